"""Points and titles, as SVG and PDF both write them."""


def xy(point: complex) -> str:
    return f"{point.real:.3f} {point.imag:.3f}"


def printable(text: str) -> str:
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)

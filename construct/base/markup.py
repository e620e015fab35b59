"""The small markup of labels and sentences.

`$v_{CB}$` is mathematics, `*text*` is bold and `over` makes a fraction. Quantities travel as tokens, because
only the sheet knows its units and scales. Users' own text passes through `literal`, so it is never markup.
"""

import math
import re
from collections.abc import Mapping
from functools import lru_cache

from msgspec import Struct

NBSP = "\u00a0"
INCH = 25.4
_TOKEN = re.compile("\x02(.*?)\x03")
OPENS_FRACTION = "\x04"
FRACTION = re.compile("\x04(.*?)\x05(.*?)\x06")
_SHOWN = {
    "m/s2": "m/s²",
    "m/s3": "m/s³",
    "rad/s2": "rad/s²",
    "rad/s3": "rad/s³",
    "Nm": f"N{NBSP}m",
    "kg m": f"kg{NBSP}m",
    "kg m2": f"kg{NBSP}m²",
    "kg/m3": "kg/m³",
    "mm2": "mm²",
    "deg": "°",
    "units": "",
}
_IN_INCHES = {
    "mm": ("in", 1 / INCH),
    "m/s": ("ft/s", 1 / 0.3048),
    "m/s2": ("ft/s²", 1 / 0.3048),
    "m/s3": ("ft/s³", 1 / 0.3048),
    "mm/rad": ("in/rad", 1 / INCH),
    "mm/rad²": ("in/rad²", 1 / INCH),
    "mm/rad³": ("in/rad³", 1 / INCH),
    "N": ("lbf", 1 / 4.4482216152605),
    "Nm": (f"lbf{NBSP}ft", 1 / 1.3558179483314),
    "J": (f"ft{NBSP}lbf", 1 / 1.3558179483314),
    "W": (f"ft{NBSP}lbf/s", 1 / 1.3558179483314),
    "kW": ("hp", 1 / 0.74569987158),
    "kg": ("lb", 1 / 0.45359237),
    "kg m": (f"lb{NBSP}ft", 1 / (0.45359237 * 0.3048)),
    "kg m2": (f"lb{NBSP}ft²", 1 / (0.45359237 * 0.3048**2)),
    "kg/m3": ("lb/in³", 0.0254**3 / 0.45359237),
    "MPa": ("psi", 1e6 * 0.0254**2 / 4.4482216152605),
    "mm2": ("in²", 1 / INCH**2),
}


class Span(Struct, frozen=True):
    text: str
    math: bool = False
    bold: bool = False
    level: int = 0  # -1 subscript, +1 superscript

    @property
    def script(self) -> str:
        """The sign that raises or lowers it."""
        return "^" if self.level > 0 else "_"

    @property
    def italic(self) -> bool:
        return self.math and not self.text.isdigit()


def number(value: float, figures: int = 4) -> str:
    """A value to four significant figures, with a true minus sign and no trailing zeros."""
    if value == 0 or not math.isfinite(value):
        return "0" if value == 0 else "∞"
    if not 1e-7 <= abs(value) < 1e10:
        return f"{value:.{figures - 1}e}".replace("-", "−")
    places = figures - 1 - math.floor(math.log10(abs(value)))
    text = f"{round(value, places):.{max(places, 0)}f}"
    return (text.rstrip("0").rstrip(".") if "." in text else text).replace("-", "−")


def read_number(value: float) -> str:
    """A value that comes from a drawing: three figures, with any noughts that are among them."""
    text = number(value, 3)
    if not value or "e" in text or "∞" in text:
        return text
    missing = 3 - len(text.lstrip("−0.").replace(".", ""))
    return text + ("." if missing > 0 and "." not in text else "") + "0" * missing


def shown_unit(unit: str, *, inches: bool) -> tuple[str, float]:
    """How a unit is lettered, and the factor from stored values to lettered ones."""
    return _IN_INCHES[unit] if inches and unit in _IN_INCHES else (_SHOWN.get(unit, unit), 1.0)


@lru_cache(maxsize=4096)  # a layout letters each value several times
def amount(value: float, unit: str, *, inches: bool = False, drawn: bool = False) -> str:
    name, factor = shown_unit(unit, inches=inches)
    figures = read_number(value * factor) if drawn else number(value * factor)
    return figures + (name if name in ("", "°", "%") else NBSP + name)


def q(value: float, unit: str = "mm", *, drawn: bool = False) -> str:
    """A quantity, to be lettered in the sheet's units. One that is `drawn` comes from the drawing."""
    return f"\x02q|{float(value)!r}|{unit}|{'drawn' if drawn else ''}\x03"


def over(top: str, bottom: str) -> str:
    """A quotient. A table sets it as a fraction, and anything else with a stroke."""
    return f"\x04{top}\x05{bottom}\x06"


def in_line(text: str) -> str:
    """Markup with its fractions written on one line."""

    def term(part: str) -> str:
        return f"({part})" if re.search(f"[ {NBSP}]", part) else part

    return FRACTION.sub(lambda found: f"{term(found[1])}/{term(found[2])}", text)


def coordinates(at: complex) -> str:
    return f"({q(at.real)}, {q(at.imag)})"


def degrees(radians: float) -> str:
    return amount(round(math.degrees(radians), 9), "deg")


def arm(length: float, *, drawn: bool = False) -> str:
    """A length in the unit that speeds use (m or ft), for working such as v = ω r."""
    return f"\x02arm|{float(length)!r}|mm|{'drawn' if drawn else ''}\x03"


# Working that goes from a mass to a force, or back. In SI units they letter nothing.
TO_FORCE, TO_MASS = (f"\x02slugs|32.174||{sign}\x03" for sign in "÷×")


def scaled(value: float, unit: str, scale: str) -> str:
    """A value as a ruler reading times the named scale: "4.85 cm × 0.05 m/s per cm"."""
    return f"\x02scaled|{float(value)!r}|{unit}|{scale}\x03"


def derived_scale(scale: str, factor: float, unit: str) -> str:
    """A scale that is another's times a factor: "1 cm = 0.5 m/s"."""
    return f"\x02derived|{float(factor)!r}|{unit}|{scale}\x03"


def _by_ruler(value: float, unit: str, scale: float, *, inches: bool) -> str:
    # A length is read in millimetres and times a ratio; anything else goes by the centimetre.
    ruler, size = ("in", INCH) if inches else ("mm", 1.0) if unit == "mm" else ("cm", 10.0)
    length = value / scale / size
    # To a tenth of a millimetre, but never under three figures, so that the working multiplies out.
    places = max(1 if ruler == "mm" else 2, 2 - math.floor(math.log10(length or 1)))
    reading = f"{length:.{min(places, 6)}f}{NBSP}{ruler}"
    if unit == "mm":
        return f"{reading} × {number(scale)}" if scale > 1 - 1e-9 else f"{reading} ÷ {number(1 / scale)}"
    return f"{reading} × {amount(scale * size, unit, inches=inches)}{NBSP}per{NBSP}{ruler}"


def resolve(text: str, *, inches: bool = False, scales: Mapping[str, float] | None = None) -> str:
    """Letter the quantities in `text`. `scales` holds real units per paper millimetre."""

    def letter(token: re.Match[str]) -> str:
        form, digits, unit, key = token[1].split("|")
        value = float(digits)
        if form == "arm":
            length, unit = (value / 304.8, "ft") if inches else (value / 1000, "m")
            return amount(length, unit, drawn=bool(key))
        if form == "slugs":
            return f" {key} {number(value)}{NBSP}lb/slug" if inches else ""
        if form == "derived":
            ruler, size = ("in", INCH) if inches else ("cm", 10.0)
            known = scales and key in scales and amount(scales[key] * size * value, unit, inches=inches)
            return f"1{NBSP}{ruler} = {known}" if known else "as graduated"
        if form == "scaled" and scales and key in scales:
            return _by_ruler(value, unit, scales[key], inches=inches)
        return amount(value, unit, inches=inches, drawn=bool(key))

    return _TOKEN.sub(letter, text) if "\x02" in text else text


def without_values(text: str, blank: str, *, drawn_only: bool = False) -> str:
    """Markup with a blank for each quantity; or only for those that come from the drawing."""
    return _TOKEN.sub(
        lambda token: token[0] if drawn_only and not token[1].endswith("drawn") else blank, text
    )


def literal(text: str) -> str:
    """Users' text, escaped so that it is lettered exactly as typed."""
    printable = "".join(c if c.isprintable() or c in "\u200c\u200d" else " " for c in text)
    return re.sub(r"([\\$*])", r"\\\1", printable)


@lru_cache(maxsize=4096)
def sym(name: str) -> str:
    """A point or link name as mathematics: O2A becomes $O_{2}A$."""
    return "$" + re.sub(r"(\d+)(['′″]*)", r"\2_{\1}", name) + "$"


def joined(*symbols: str) -> str:
    """Symbols run together, as two points name a line: $a$ and $b$ become $ab$."""
    return "".join(symbols).replace("$$", "")


def plural(noun: str, count: int) -> str:
    return noun if count == 1 else f"{noun}s"


def sub(letter: str, below: object, above: str = "") -> str:
    """A symbol with a subscript, and perhaps a superscript."""
    return f"${letter}{f'^{{{above}}}' if above else ''}_{{{below}}}$"


@lru_cache(maxsize=8192)
def spans(text: str) -> tuple[Span, ...]:
    """Split resolved markup into runs of one style."""
    found: list[Span] = []
    in_math = bold = False
    for piece in re.findall(r"\\.|[$*]|[_^]\{[^}$]*\}|[_^][^\\$*]|[^\\$*_^]+|.", in_line(text)):
        if piece == "$":
            in_math = not in_math
            continue
        if piece == "*":
            bold = not bold
            continue
        level = 0
        if piece[0] == "\\":
            piece = piece[-1]
        elif in_math and piece[0] in "_^":
            level, piece = -1 if piece[0] == "_" else 1, piece[1:].strip("{}")
        piece = piece.replace("'", "′") if in_math else piece
        if found and (found[-1].math, found[-1].bold, found[-1].level) == (in_math, bold, level):
            piece = found.pop().text + piece
        found.append(Span(piece, in_math, bold, level))
    return tuple(found)


def plain(text: str) -> str:
    """Resolved markup as ordinary text, for a terminal or a screen reader."""
    parts = []
    for span in spans(text):
        bare = not span.level or (span.level < 0 and span.text.isdigit())
        parts.append(span.text if bare else span.script + span.text)
    return "".join(parts).replace(NBSP, " ")

"""PDF and PNG through self-contained wheels, for machines without libcairo."""

from construct.export.pdf import pdf
from construct.export.svg import to_svg
from construct.sheet.primitives import Page

__all__ = ["pdf", "png"]


def png(page: Page, dpi: float) -> bytes:
    import resvg_py

    svg = to_svg(page)
    for side, length in (("width", page.width), ("height", page.height)):  # resvg wants them in pixels
        svg = svg.replace(f'{side}="{length:g}mm"', f'{side}="{length * dpi / 25.4:.4f}"', 1)
    return bytes(resvg_py.svg_to_bytes(svg, skip_system_fonts=True))

"""PNG through a self-contained wheel, for machines without libcairo."""

import resvg_py

from construct.export.svg import to_svg
from construct.sheet.primitives import Page


def png(page: Page, dpi: float) -> bytes:
    svg = to_svg(page)
    for side, length in (("width", page.width), ("height", page.height)):  # resvg wants them in pixels
        svg = svg.replace(f'{side}="{length:g}mm"', f'{side}="{length * dpi / 25.4:.4f}"', 1)
    return bytes(resvg_py.svg_to_bytes(svg, skip_system_fonts=True))

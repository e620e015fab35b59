"""PDF and PNG through self-contained wheels, for machines without libcairo."""

from collections.abc import Iterable

from construct.export.svg import to_svg
from construct.sheet.lettering import shape
from construct.sheet.primitives import Page, Text


def _sized(svg: str, page: Page, per_mm: float) -> str:
    """The SVG with its size in the renderer's own units, which it takes for pixels or points."""
    svg = svg.replace(f'width="{page.width:g}mm"', f'width="{page.width * per_mm:.4f}"', 1)
    return svg.replace(f'height="{page.height:g}mm"', f'height="{page.height * per_mm:.4f}"', 1)


def pdfs(pages: Iterable[Page]) -> list[bytes]:
    """A document for each page."""
    import svg2pdf_py

    documents = []
    for page in pages:
        fonts = svg2pdf_py.FontDatabase()
        texts = (item for item in page.items if isinstance(item, Text))
        for path in sorted({run.font.path for text in texts for run in shape(text.markup).runs}):
            fonts.load_font_file(str(path))
        documents.append(svg2pdf_py.svg_to_pdf(_sized(to_svg(page, "searchable"), page, 72 / 25.4), fonts))
    return documents


def png(page: Page, dpi: float) -> bytes:
    import resvg_py

    return bytes(resvg_py.svg_to_bytes(_sized(to_svg(page), page, dpi / 25.4), skip_system_fonts=True))

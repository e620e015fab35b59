"""PDF and PNG through self-contained wheels, for machines without libcairo."""

import io
from collections.abc import Iterable
from typing import Any

from construct.base.errors import InputError
from construct.export.svg import to_svg
from construct.sheet.lettering import shape
from construct.sheet.primitives import Page, Text


def _sized(svg: str, page: Page, per_mm: float) -> str:
    """The SVG with its size in the renderer's own units, which it takes for pixels or points."""
    svg = svg.replace(f'width="{page.width:g}mm"', f'width="{page.width * per_mm:.4f}"', 1)
    return svg.replace(f'height="{page.height:g}mm"', f'height="{page.height * per_mm:.4f}"', 1)


def _in_order(entry: Any) -> None:
    """Sort a PDF dictionary, and those within it."""
    if isinstance(entry := entry.get_object(), dict):
        for key in sorted(entry):
            entry[key] = dict.pop(entry, key)
            if key != "/Parent":
                _in_order(entry[key])


def _repeatable(document: bytes, title: str) -> bytes:
    """The converter lists a page's resources in a different order on every run."""
    from pypdf import PdfReader, PdfWriter

    page, writer, output = PdfReader(io.BytesIO(document)).pages[0], PdfWriter(), io.BytesIO()
    _in_order(page["/Resources"])
    writer.add_page(page)
    writer.add_metadata({"/Title": title})
    writer.write(output)
    return output.getvalue()


def pdfs(pages: Iterable[Page]) -> list[bytes]:
    """A document for each page."""
    try:
        import svg2pdf_py
    except ImportError:
        raise InputError(
            "on this machine a PDF needs the cairo library; install it (brew install cairo, "
            "or apt install libcairo2), or save as .svg or .png"
        ) from None

    documents = []
    for page in pages:
        fonts = svg2pdf_py.FontDatabase()
        texts = (item for item in page.items if isinstance(item, Text))
        for path in sorted({run.font.path for text in texts for run in shape(text.markup).runs}):
            fonts.load_font_file(str(path))
        document = svg2pdf_py.svg_to_pdf(_sized(to_svg(page, "searchable"), page, 72 / 25.4), fonts)
        documents.append(_repeatable(document, page.title))
    return documents


def png(page: Page, dpi: float) -> bytes:
    import resvg_py

    return bytes(resvg_py.svg_to_bytes(_sized(to_svg(page), page, dpi / 25.4), skip_system_fonts=True))

"""How results and sheets show themselves in a notebook."""

import base64
import html
from collections.abc import Sequence


def html_table(header: Sequence[str], rows: Sequence[Sequence[str]], notes: Sequence[str] = ()) -> str:
    lines = (
        "".join(f'<{tag} style="text-align:left">{html.escape(cell)}</{tag}>' for cell in row)
        for tag, row in [("th", header), *(("td", row) for row in rows)]
    )
    table = "<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>"
    return table + "".join(f"<p>{html.escape(note)}</p>" for note in notes)


def bundle(drawings: list[bytes], descriptions: list[str], document: bytes | None) -> dict[str, str]:
    """SVG pages by media type. The PDF is for a notebook that is rendered through LaTeX."""
    shown = {"image/svg+xml": drawings[0].decode()}
    if len(drawings) > 1:
        shown["text/html"] = "\n".join(
            f'<img style="max-width:100%" alt="{html.escape(description)}" '
            f'src="data:image/svg+xml;base64,{base64.b64encode(data).decode()}">'
            for description, data in zip(descriptions, drawings, strict=True)
        )
    if document:
        shown["application/pdf"] = base64.b64encode(document).decode()
    return shown

"""Rebuild docs/gallery.md and its pictures from examples/: python docs/make_gallery.py"""

import tempfile
import tomllib
from pathlib import Path

from PIL import Image

import construct

DOCS = Path(__file__).resolve().parent
COLUMNS = 3


def picture(sheet, path, width):
    """A sheet's first page in a few colours, which keeps the file small."""
    with tempfile.TemporaryDirectory() as scratch:
        page = Image.open(sheet.save(Path(scratch) / "page.png", dpi=130)[0]).convert("RGB")
    page.thumbnail((width, width), Image.Resampling.LANCZOS)
    page.quantize(24 if width > 1000 else 8, Image.Quantize.MAXCOVERAGE).save(path, optimize=True)


def main():
    folder, cells = DOCS / "gallery", []
    folder.mkdir(exist_ok=True)
    for old in folder.glob("*.png"):
        old.unlink()
    for path in sorted((DOCS.parent / "examples").glob("*.toml"), key=lambda path: path.stem):
        title = tomllib.loads(path.read_text("utf-8"))["title"]
        picture(construct.load(path).draw(), folder / f"{path.stem}.png", 560)
        cells.append(f"![{title}](gallery/{path.stem}.png)<br>[{title}](../examples/{path.name})")
    picture(
        construct.load(DOCS.parent / "examples/four-bar.toml").draw(methods="polygons"),
        DOCS / "sheet.png",
        1800,
    )
    rows = [f"| {' | '.join(cells[n : n + COLUMNS])} |" for n in range(0, len(cells), COLUMNS)]
    head = [
        "# Gallery",
        "",
        "The first page of each example. `python docs/make_gallery.py` rebuilds this page.",
        "",
    ]
    (DOCS / "gallery.md").write_text(
        "\n".join([*head, "|" + " |" * COLUMNS, "|" + "---|" * COLUMNS, *rows, ""]), "utf-8"
    )


if __name__ == "__main__":
    main()

"""Rebuild the gallery and the manual's pictures: python docs/make_pictures.py"""

import re
import shutil
import tempfile
import tomllib
from pathlib import Path

from PIL import Image

import construct

DOCS = Path(__file__).resolve().parent
EXAMPLES = DOCS.parent / "examples"
COLUMNS = 3
# A worked file, and under it the link to its picture.
WORKED = re.compile(r"```toml\n# ([\w-]+)\.toml\n([^`]*)```\n\n!\[[^]]*\]\(pictures/\1\.png\)")


def picture(sheet, path, width, page=0):
    """One page of a sheet in a few colours, which keeps the file small."""
    with tempfile.TemporaryDirectory() as scratch:
        image = Image.open(sheet.save(Path(scratch) / "page.png", dpi=130)[page]).convert("RGB")
    image.thumbnail((width, width), Image.Resampling.LANCZOS)
    image.quantize(24 if width > 1000 else 8, Image.Quantize.MAXCOVERAGE).save(path, optimize=True)


def emptied(folder):
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    return folder


def gallery():
    folder, cells = emptied(DOCS / "gallery"), []
    for path in sorted(EXAMPLES.glob("*.toml"), key=lambda path: path.stem):
        title = tomllib.loads(path.read_text("utf-8"))["title"]
        picture(construct.load(path).draw(), folder / f"{path.stem}.png", 560)
        cells.append(f"![{title}](gallery/{path.stem}.png)<br>[{title}](../examples/{path.name})")
    rows = [f"| {' | '.join(cells[n : n + COLUMNS])} |" for n in range(0, len(cells), COLUMNS)]
    head = "# Gallery\n\nThe first page of each example. `python docs/make_pictures.py` rebuilds this page.\n"
    lines = [head, "|" + " |" * COLUMNS, "|" + "---|" * COLUMNS, *rows, ""]
    (DOCS / "gallery.md").write_text("\n".join(lines), "utf-8")


def worked_files():
    """Of each, the page that has the most views."""
    folder = emptied(DOCS / "pictures")
    for page in DOCS.glob("*.md"):
        for name, text in WORKED.findall(page.read_text("utf-8")):
            table = tomllib.loads(text)
            sheet = construct.problem(table.pop("kind"), **table).draw()
            pages = [view["page"] for view in sheet.to_dict()["views"]]
            picture(sheet, folder / f"{name}.png", 1200, max(pages, key=pages.count) - 1)


if __name__ == "__main__":
    gallery()
    worked_files()
    picture(construct.load(EXAMPLES / "four-bar.toml").draw(methods="polygons"), DOCS / "sheet.png", 1800)

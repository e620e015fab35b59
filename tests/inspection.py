"""Looking at pages by geometry, as a reader would by eye; and other small helpers."""

import os
import tomllib
from pathlib import Path

import pytest
import shapely

from construct import InputError
from construct.base.markup import plain
from construct.sheet.primitives import Text, extent


def _line(item):
    points = extent(item)
    return shapely.linestrings(points.real, points.imag)


def faults(page, *, framed=True):
    """Lettering on other lettering or on a result line, and anything outside the border."""
    texts = [item for item in page.items if isinstance(item, Text) and item.markup.strip()]
    hulls = [shapely.convex_hull(_line(text)) for text in texts]
    tree = shapely.STRtree(hulls)
    found = [f"{texts[a].markup} on {texts[b].markup}" for a, b in tree.query(hulls, "intersects").T if a < b]
    strong = [_line(item) for item in page.items if not isinstance(item, Text) and item.pen == "result"]
    found += (
        [f"{texts[n].markup} on a result line" for n in tree.query(strong, "intersects")[1]] if strong else []
    )
    border = next((item for item in page.items if item.pen == "border"), None)
    limit = shapely.box(*_line(border).bounds) if framed else shapely.box(0, 0, page.width, page.height)
    inside = limit.buffer(0.01, join_style="mitre")
    shapes = hulls + [
        _line(item) for item in page.items if not isinstance(item, Text) and item.pen != "border"
    ]
    return found + [f"{shape.bounds} is outside" for shape in shapes if not inside.covers(shape)]


def pages_of(sheet):
    return sheet._contents.pages


def lettering(sheet):
    return [plain(item.markup) for page in pages_of(sheet) for item in page.items if isinstance(item, Text)]


def values(problem, **options):
    return {name: answer.value for name, answer in problem.solve(**options).items()}


def refusal(work, *arguments, **options):
    """The message with which some work is refused."""
    with pytest.raises(InputError) as caught:
        work(*arguments, **options)
    return str(caught.value)


ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
CASES = ROOT / "tests" / "cases"
FOUR_BAR = {"frame": 120, "crank": 30, "coupler": 120, "rocker": 60, "angle": 60, "speed": "100 rpm cw"}
ALL_EXAMPLES = sorted(EXAMPLES.glob("*.toml"))
ONE_OF_EACH_KIND = list(
    {tomllib.loads(path.read_text("utf-8"))["kind"]: path for path in ALL_EXAMPLES}.values()
)
# For the slower tests of examples. CI asks for them all.
SAMPLED = ALL_EXAMPLES if os.environ.get("EVERY_EXAMPLE") else ONE_OF_EACH_KIND

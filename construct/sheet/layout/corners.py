"""A table that stands in the corner that a slanting view leaves empty."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from construct.geometry.plane import Points
from construct.sheet.layout.packing import Front, Size
from construct.sheet.primitives import Box

WORTHWHILE = 0.2  # of the table's area: how much of it must be in the view's own box


class Nest(NamedTuple):
    """The two cells, about the view's top left corner."""

    view: Box
    table: Box

    @property
    def whole(self) -> Box:
        lefts, tops, rights, bottoms = zip(self.view, self.table, strict=True)
        return Box(min(lefts), min(tops), max(rights), max(bottoms))

    @property
    def size(self) -> Size:
        whole = self.whole
        return whole.width, whole.height


def _overlap(a: Box, b: Box) -> float:
    across, down = min(a.right, b.right) - max(a.left, b.left), min(a.bottom, b.bottom) - max(a.top, b.top)
    return max(across, 0.0) * max(down, 0.0)


def nests(view: Box, outline: Points, tables: Front, *, table_first: bool) -> list[Nest]:
    """A table that is read first takes the top right corner. One that follows takes a bottom corner."""
    hull, places = shapely.convex_hull(shapely.linestrings(outline.real, outline.imag)), []
    for width, height in tables[:4]:
        outs = [share * width for share in (0.0, 0.3, 0.6)]
        places += [(view.right - width + out, width, height) for out in outs]
        places += [] if table_first else [(view.left - out, width, height) for out in outs]
    strips = [shapely.clip_by_rect(hull, left, -1e4, left + width, 1e4) for left, width, _ in places]
    found = []
    for (left, width, height), (_, top, _, bottom) in zip(
        places, shapely.bounds(np.array(strips)).tolist(), strict=True
    ):
        y = min(view.top, top - height) if table_first else max(view.bottom - height, bottom)
        table = Box(left, y, left + width, y + height)
        if not math.isnan(top) and _overlap(view, table) > WORTHWHILE * width * height:
            found.append(Nest(view, table))
    return found

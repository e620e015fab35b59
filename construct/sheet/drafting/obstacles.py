"""What is on the paper of one view, and so in the way of a label."""

from itertools import chain
from typing import Any

import numpy as np
import shapely
from msgspec import Struct
from msgspec.structs import replace

from construct.geometry.plane import Points, Reals
from construct.geometry.window import as_points
from construct.sheet.primitives import Box, Item, Layer, Ring, Shape, Text, extent, traced

CLEARANCE = 0.62  # round a label's ink
APART = 0.3  # between the hulls of two labels
DEEP = 1.5
HEAVY = 0.15  # more, to each side of the heaviest pen
BARRED = 1000.0


class Taken(Struct):
    """Lettering or a leader that is already on the paper."""

    box: Box
    shape: shapely.Geometry
    level: bool = False
    leader: bool = False


def _near(taken: list[Taken], box: Box) -> list[Taken]:
    left, top, right, bottom = box
    return [
        each
        for each in taken
        if left < each.box.right + APART
        and right > each.box.left - APART
        and top < each.box.bottom
        and bottom > each.box.top
    ]


def _pairs(points: Points | list[complex]) -> Reals:
    return np.asarray(points, complex).view(float).reshape(-1, 2)


def _segment(ends: list[complex]) -> Any:
    return shapely.linestrings(_pairs(ends))


def _lines(pieces: list[list[complex]]) -> Any:
    """A line string through each run of points."""
    owners = np.repeat(np.arange(len(pieces)), [len(piece) for piece in pieces])
    return shapely.linestrings(_pairs(list(chain.from_iterable(pieces))), indices=owners) if pieces else []


class Outline:
    """A label's hull, about its origin."""

    def __init__(self, upright: Points, way: complex) -> None:
        self.way, self.upright = way, Box.round(upright)
        self.points, self.middle = upright * way, self.upright.centre * way
        self.edges = self.upright if way == 1 else Box.round(self.points)

    def at(self, origins: list[complex]) -> Any:
        """A polygon for each origin."""
        return shapely.polygons(_pairs(np.add.outer(origins, self.points)).reshape(len(origins), -1, 2))

    def middle_from(self, way: complex) -> complex:
        """From the side or the corner that faces a spot to the middle, when it stands off that way."""
        local = way / self.way * 3
        x, y = max(-1.0, min(local.real, 1.0)), max(-1.0, min(local.imag, 1.0))
        return complex(x * self.upright.width, y * self.upright.height) / 2 * self.way


class Obstacles:
    def __init__(self, items: list[Item], box: Box, clear_of: Box | None = None) -> None:
        self.items, self.box = items, box
        self.taken = [Taken(clear_of, shapely.box(*clear_of), level=True)] if clear_of else []
        self.owners: list[int] = []  # the item that each line in the tree is part of
        pieces, costs, solids = [], [], []
        for index, item in enumerate(items):
            if item.layer == Layer.FILL:
                continue
            if isinstance(item, Text):
                around = Box.round(extent(item)).inset(-CLEARANCE)
                self.taken.append(Taken(around, shapely.box(*around), level=True))
                continue
            points = traced(item)
            if item.fill and len(points) > 3:
                solids.append(points)
            else:
                # Short pieces keep the tree's boxes tight round long curves.
                cut = [points[n : n + 9] for n in range(0, len(points) - 1, 8)]
                pieces += cut
                self.owners += [index] * len(cut)
                cost = BARRED if item.layer != Layer.THIN else 0.4 if item.pen == "grid" else 2.2
                costs += [cost] * len(cut)
        lines = list(_lines(pieces))
        for number, owner in enumerate(self.owners):
            if items[owner].pen == "answer":  # the heaviest pen takes up room of its own
                lines[number] = lines[number].buffer(HEAVY, quad_segs=1)
        self.tree = shapely.STRtree([*lines, *shapely.convex_hull(_lines(solids))])
        self.costs = costs + [BARRED] * len(solids)

    def _hits(self, shape: shapely.Geometry) -> list[float]:
        """The cost of each line or symbol that a shape touches."""
        return [self.costs[n] for n in self.tree.query(shape, "intersects").tolist()]

    def obstruction(self, outline: Outline, origins: list[complex], about: list[Taken]) -> list[float]:
        """What stands in the way of a label at each origin."""
        costs, possible = [BARRED] * len(origins), []
        for n, origin in enumerate(origins):
            if self.box.holds(edges := outline.edges.moved(origin)):
                near = _near(about, edges)
                # Level lettering nearly fills its box, so a deep overlap of boxes needs no closer look.
                if not (
                    near and outline.way == 1 and any(each.level for each in _near(near, edges.inset(DEEP)))
                ):
                    possible.append((n, near))
        if not possible:
            return costs
        shapes, hits = outline.at([origins[n] for n, _ in possible]), [0.0] * len(possible)
        for which, what in self.tree.query(shapes, "intersects").T.tolist():
            hits[which] += self.costs[what]
        for (n, near), shape, cost in zip(possible, shapes, hits, strict=True):
            if cost < BARRED and not any(shapely.dwithin(each.shape, shape, APART) for each in near):
                costs[n] = cost
        return costs

    def leader_cost(self, start: complex, end: complex, about: list[Taken]) -> float:
        line = _segment([start, end])
        crossed = [each for each in _near(about, Box(*line.bounds)) if line.intersects(each.shape)]
        return sum(0.1 if cost < BARRED else 1.2 for cost in self._hits(line)) + sum(
            7.0 if each.leader else BARRED for each in crossed
        )

    def nearer_line(self, middle: complex, own: shapely.Geometry, *, curves: bool) -> bool:
        """Whether a label would stand nearer to some strong line than to its own; or to any other curve."""
        point = shapely.Point(middle.real, middle.imag)
        # Its own line must not count as another, even if it is of the heaviest pen.
        near = self.tree.query(point, "dwithin", point.distance(own) - HEAVY - 0.02).tolist()
        items = [(self.costs[n], self.items[self.owners[n]]) for n in near if n < len(self.owners)]
        return any(
            (cost >= BARRED and item.pen != "hatch")
            or (curves and (isinstance(item, Ring) or len(traced(item)) > 4))
            for cost, item in items
            if not isinstance(item, Text)
        )

    def strong_lines_across(self, start: complex, end: complex) -> int:
        return self._hits(_segment([start, end])).count(BARRED)

    def about(self, box: Box) -> list[Taken]:
        return _near(self.taken, box)

    def take(self, outline: Outline, origin: complex, leader: list[complex]) -> None:
        self.taken.append(Taken(outline.edges.moved(origin), outline.at([origin])[0], level=outline.way == 1))
        if leader:
            line = _segment(leader)
            self.taken.append(Taken(Box(*line.bounds), line, leader=True))

    def cleared(self) -> list[Item]:
        """The view's items, with thin lines broken where they pass behind a label."""
        behind: dict[int, set[int]] = {}
        labels = [each.shape for each in self.taken if not each.leader]
        for label, line in self.tree.query(labels, "intersects").T.tolist() if labels else ():
            if self.costs[line] < BARRED:
                behind.setdefault(self.owners[line], set()).add(label)
        kept: list[Item] = []
        for index, item in enumerate(self.items):
            if index in behind and not isinstance(item, Text):
                kept += _broken(item, shapely.union_all([labels[n] for n in sorted(behind[index])]))
            else:
                kept.append(item)
        return kept


def _broken(item: Shape | Ring, gaps: shapely.Geometry) -> list[Item]:
    if isinstance(item, Shape):
        points = extent(item)
        left = shapely.get_parts(shapely.difference(shapely.linestrings(points.real, points.imag), gaps))
        return [
            replace(item, points=as_points(piece).tolist(), closed=False)
            for piece in left
            if piece.length > 0.4
        ]
    angles = item.start + np.linspace(0, item.sweep, int(abs(item.sweep) * item.radius * 4) + 2)
    points = item.centre + item.radius * np.exp(1j * angles)
    clear = ~shapely.contains_xy(gaps, points.real, points.imag)
    edges = np.flatnonzero(np.diff(np.concatenate([[False], clear, [False]]))).reshape(-1, 2)
    return [
        replace(item, start=float(angles[a]), sweep=float(angles[b - 1] - angles[a]))
        for a, b in edges
        if b - a > 2
    ]

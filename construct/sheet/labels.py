"""Automatic label placement.

Each label's shape is the hull of its glyph outlines. It tries places ever further from its
anchor and takes the cheapest. It may never touch another label, a strong line or a symbol;
a thin line costs a little, and is broken behind it. Far from the anchor it gets a leader.
"""

from itertools import chain
from operator import itemgetter
from typing import Any

import numpy as np
import shapely
from msgspec import Struct
from msgspec.structs import replace

from construct.geometry.plane import Points, Reals, dot, unit
from construct.geometry.window import as_points
from construct.sheet.lettering import hull
from construct.sheet.primitives import Box, Item, Layer, Ring, Shape, Text, extent, traced

CLEARANCE = 0.55
APART = 0.3  # between the hulls of two labels
NEAR = (0.35, 1.2, 2.4)
LED = ((4.5, 7.0, 10.0), (13.5, 18.0, 24.0), (31.0, 40.0, 52.0, 68.0))
COMPASS = np.exp(2j * np.pi * np.arange(16) / 16)
FINE_COMPASS = np.exp(2j * np.pi * (np.arange(24) + 0.3) / 24).tolist()
BARRED = 1000.0


class Request(Struct):
    """A label, and the spots from which it may stand off in the matching direction."""

    markup: str
    spots: Points
    ways: Points
    costs: Reals
    clear: float = 0.3  # the radius of what is drawn at the spot
    step: int = 0
    rank: int = 1  # lower ranks choose first
    optional: bool = False
    pen: str = ""
    way: complex = 1  # the direction of its baseline
    fuller: "Request | None" = None  # a longer wording, used instead where it has a good place

    @staticmethod
    def around(markup: str, at: complex, clear: float, away: complex, weight: float = 1.0) -> "Request":
        costs = weight * (1 - (COMPASS * np.conj(unit(away))).real)
        return Request(markup, np.full(len(COMPASS), at), COMPASS, costs, clear)


class Place(Struct):
    cost: float
    origin: complex = 0j
    leader: list[complex] = []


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
        self.points = upright * way
        self.edges = self.upright if way == 1 else Box.round(self.points)
        self._shapes: dict[complex, Any] = {}

    def at(self, origin: complex) -> Any:
        if origin not in self._shapes:
            self._shapes[origin] = shapely.polygons(_pairs(self.points + origin))
        return self._shapes[origin]

    def middle_from(self, way: complex) -> complex:
        """From the side or the corner that faces a spot to the middle, when it stands off that way."""
        local = way / self.way * 3
        x, y = max(-1.0, min(local.real, 1.0)), max(-1.0, min(local.imag, 1.0))
        return complex(x * self.upright.width, y * self.upright.height) / 2 * self.way


class Placer:
    """Places labels one after another among the items of one view."""

    def __init__(self, items: list[Item], box: Box, size: float, anchors: list[complex]) -> None:
        self.items, self.box, self.size, self.anchors = items, box, size, anchors
        self.taken: list[tuple[Box, shapely.Geometry, bool]] = []  # labels, and leaders (True)
        self.owners: list[int] = []  # the item that each line in the tree is part of
        pieces, costs, solids = [], [], []
        for index, item in enumerate(items):
            if item.layer == Layer.FILL:
                continue
            if isinstance(item, Text):
                around = Box.round(extent(item)).inset(-CLEARANCE)
                self.taken.append((around, shapely.box(*around), False))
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
        self.tree = shapely.STRtree([*_lines(pieces), *shapely.convex_hull(_lines(solids))])
        self.costs = costs + [BARRED] * len(solids)

    def _hits(self, shape: shapely.Geometry) -> list[float]:
        """The cost of each line or symbol that a shape touches."""
        return [self.costs[n] for n in self.tree.query(shape, "intersects").tolist()]

    def _near(self, box: Box) -> list[tuple[shapely.Geometry, bool]]:
        left, top, right, bottom = box
        return [
            (shape, leader)
            for (a, b, c, d), shape, leader in self.taken
            if left < c + APART and right > a - APART and top < d and bottom > b
        ]

    def _obstruction(self, outline: Outline, origin: complex) -> float:
        """What stands in the way of a label there."""
        edges = outline.edges.moved(origin)
        if not self.box.holds(edges):
            return BARRED
        shape = outline.at(origin)
        if any(shapely.dwithin(other, shape, APART) for other, _ in self._near(edges)):
            return BARRED
        return sum(self._hits(shape))

    def _leader_cost(self, start: complex, end: complex) -> float:
        line = _segment([start, end])
        crossed = [leader for other, leader in self._near(Box(*line.bounds)) if line.intersects(other)]
        return sum(0.1 if cost < BARRED else 1.2 for cost in self._hits(line)) + sum(
            3.0 if leader else 60.0 for leader in crossed
        )

    def _best(self, request: Request, outline: Outline, gaps: tuple[float, ...], best: Place) -> Place:
        """The cheapest place at some distances, if it beats the best so far."""
        stands = list(zip(request.costs.tolist(), request.spots.tolist(), request.ways.tolist(), strict=True))
        if led := gaps[0] > NEAR[-1]:
            liked = sorted(stands, key=itemgetter(0))[:3]
            stands = [
                (4 + 0.6 * (1 - dot(way, liked[0][2])), spot, way)
                for spot in dict.fromkeys(spot for _, spot, _ in liked)
                for way in FINE_COMPASS
            ]
        rate = 0.35 if led else 0.9
        tries = [(liking + gap * rate, gap, spot, way) for gap in gaps for liking, spot, way in stands]
        # What is in the way only adds to a cost, so most places need never be looked at.
        for cost, gap, spot, way in sorted(tries, key=itemgetter(0)):
            if cost >= best.cost:
                break
            touch = spot + way * (request.clear + gap - 0.5 * abs(way.real * way.imag) * (request.way == 1))
            middle = touch + outline.middle_from(way)
            origin, start = middle - outline.upright.centre * request.way, spot + way * request.clear
            if request.rank == 0 and not led:
                # A name that is nearer to another point than to its own would mislead.
                own = abs(middle - spot) - 0.3
                cost += 7 * any(abs(middle - other) < own for other in self.anchors)
            if cost >= best.cost or (cost := cost + self._obstruction(outline, origin)) >= best.cost:
                continue
            if led:
                cost += self._leader_cost(start + (touch - start) * 0.15, touch)
            elif request.rank and gap > NEAR[0]:
                # A label beyond another strong line would seem to be that line's.
                across = _segment([spot + 0.3 * (touch - spot), touch + 0.2 * (middle - touch)])
                cost += 5.0 * self._hits(across).count(BARRED)
            if cost < best.cost:
                best = Place(cost, origin, [start, touch] * led)
        return best

    def _anywhere(self, request: Request, outline: Outline) -> Place:
        xs, ys = np.arange(self.box.left, self.box.right, 2.5), np.arange(self.box.top, self.box.bottom, 2.5)
        origins, spot = (xs[:, None] + 1j * ys).ravel(), complex(request.spots[np.argmin(request.costs)])
        best = Place(BARRED)
        for origin in origins[np.argsort(np.abs(origins - spot), kind="stable")].tolist():
            if (cost := abs(origin - spot) / 10) >= best.cost:
                break
            if (cost := cost + self._obstruction(outline, origin)) < best.cost:
                corners = origin + outline.points
                best = Place(cost, origin, [spot, complex(corners[np.argmin(np.abs(corners - spot))])])
        return best

    def place(self, request: Request) -> list[Item]:
        if request.fuller and (in_full := self.place(request.fuller)):
            return in_full
        outline = Outline(hull(request.markup, self.size, CLEARANCE), request.way)
        worst = BARRED if not request.optional else 5.5 if request.way == 1 else 6.5
        best = self._best(request, outline, NEAR[:1], Place(worst))
        for gaps in (NEAR[1:],) if request.optional else (NEAR[1:], *LED):
            floor = 0.9 * gaps[0] if gaps[0] <= NEAR[-1] else 4 + 0.35 * gaps[0]
            if best.cost > floor + 0.8:
                best = self._best(request, outline, gaps, best)
        if best.cost >= BARRED:
            best = self._anywhere(request, outline)
        if best.cost >= worst:  # there is no room; the tables still give what this would have said
            return []
        self.taken.append((outline.edges.moved(best.origin), outline.at(best.origin), False))
        items: list[Item] = [
            Text(best.origin, request.markup, self.size, request.way, step=request.step, pen=request.pen)
        ]
        if best.leader:
            line = _segment(best.leader)
            self.taken.append((Box(*line.bounds), line, True))
            items.append(Shape(best.leader, pen="dimension", layer=Layer.THIN, step=request.step))
        return items

    def cleared(self) -> list[Item]:
        """The view's items, with thin lines broken where they pass behind a label."""
        behind: dict[int, set[int]] = {}
        labels = [shape for _, shape, leader in self.taken if not leader]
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


def place_labels(requests: list[Request], items: list[Item], box: Box, size: float) -> list[Item]:
    """The items with their labels added."""
    placer = Placer(items, box, size, [complex(r.spots[0]) for r in requests if r.rank == 0])
    ordered = sorted(requests, key=lambda request: (request.optional, request.rank))
    labels = [item for request in ordered for item in placer.place(request)]
    return placer.cleared() + labels

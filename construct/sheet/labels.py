"""Automatic label placement.

Each label's shape is the hull of its glyph outlines. It tries places ever further from its
anchor and takes the cheapest. It may never touch another label, a strong line or a symbol;
a thin line costs a little, and is broken behind it. Far from the anchor it gets a leader.
"""

import numpy as np
import shapely
from msgspec import Struct
from msgspec.structs import replace

from construct.geometry.plane import Points, Reals, unit
from construct.geometry.window import as_points
from construct.sheet.lettering import hull
from construct.sheet.primitives import Box, Item, Layer, Ring, Shape, Text, extent

CLEARANCE = 0.55
NEAR = (0.35, 1.2, 2.4)
LED = ((4.5, 7.0, 10.0), (13.5, 18.0, 24.0), (31.0, 40.0, 52.0, 68.0))
COMPASS = np.exp(2j * np.pi * np.arange(16) / 16)
FINE_COMPASS = np.exp(2j * np.pi * (np.arange(24) + 0.3) / 24)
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


def _polygons(outlines: Points) -> np.ndarray:
    return np.asarray(shapely.polygons(np.stack([outlines.real, outlines.imag], axis=-1)))


def _segments(starts: Points, ends: Points) -> np.ndarray:
    both = np.stack([starts, ends], axis=-1)
    return np.asarray(shapely.linestrings(np.stack([both.real, both.imag], axis=-1)))


class Placer:
    """Places labels one after another among the items of one view."""

    def __init__(self, items: list[Item], box: Box, size: float) -> None:
        self.box, self.size = box, size
        self.taken = np.zeros((0, 4))
        self.placed: list[shapely.Geometry] = []  # labels and leaders, whose boxes are in `taken`
        self.labels: list[shapely.Geometry] = []
        self.anchors: Points = np.zeros(0, complex)
        self.items = items
        self.owners: list[int] = []  # the item that each line in the tree is part of
        pieces, costs, solids = [], [], []
        for index, item in enumerate(items):
            if item.layer == Layer.FILL:
                continue
            points = extent(item)
            if isinstance(item, Text):
                self._take(np.array(Box.round(points).inset(-CLEARANCE).corners()))
            elif item.fill and len(points) > 3:
                solids.append(shapely.convex_hull(shapely.linestrings(points.real, points.imag)))
            else:
                # Short pieces keep the tree's boxes tight round long curves.
                cut = [points[n : n + 9] for n in range(0, len(points) - 1, 8)]
                pieces += cut
                self.owners += [index] * len(cut)
                cost = BARRED if item.layer != Layer.THIN else 0.4 if item.pen == "grid" else 2.2
                costs += [cost] * len(cut)
        lines: list[shapely.Geometry] = []
        if pieces:
            flat = np.concatenate(pieces)
            owners = np.repeat(np.arange(len(pieces)), [len(piece) for piece in pieces])
            lines = list(np.asarray(shapely.linestrings(flat.real, flat.imag, indices=owners)))
        self.tree = shapely.STRtree(np.array([*lines, *solids], object))
        self.costs = np.array(costs + [BARRED] * len(solids))

    def _take(self, outline: Points) -> None:
        self.taken = np.vstack([self.taken, Box.round(outline)])
        leader = len(outline) == 2
        self.placed.append((_segments(outline[:1], outline[1:]) if leader else _polygons(outline[None]))[0])
        self.labels += self.placed[-1:] * (not leader)

    def _hits(self, shapes: np.ndarray, costs: Reals) -> Reals:
        which, what = self.tree.query(shapes, predicate="intersects")
        return np.bincount(which, costs[what], len(shapes)).astype(float)

    def _obstruction(self, outline: Points, origins: Points) -> Reals:
        """What stands in the way of a label at each origin."""
        edges = Box.round(outline)
        left, right = origins.real + edges.left, origins.real + edges.right
        top, bottom = origins.imag + edges.top, origins.imag + edges.bottom
        box, taken = self.box, self.taken.T[:, :, None]
        free = (left >= box.left) & (right <= box.right) & (top >= box.top) & (bottom <= box.bottom)
        close = (left < taken[2] + 0.3) & (right > taken[0] - 0.3) & (top < taken[3]) & (bottom > taken[1])
        cost = np.full(len(origins), BARRED)
        if free.any():
            shapes = _polygons(origins[free, None] + outline)
            cost[free] = self._hits(shapes, self.costs)
            earlier, which = np.nonzero(close[:, free])
            if len(which):
                touching = shapely.dwithin(np.array(self.placed, object)[earlier], shapes[which], 0.3)
                cost[free] += BARRED * np.bincount(which, touching, len(shapes))
        return cost

    def _leader_cost(self, starts: Points, ends: Points) -> Reals:
        lines = _segments(starts, ends)
        cost = self._hits(lines, np.where(self.costs < BARRED, 0.1, 1.2))
        others = shapely.STRtree(self.placed)
        which, what = others.query(lines, predicate="intersects")
        return cost + np.bincount(
            which, np.where(shapely.area(others.geometries[what]) > 0, 60.0, 3.0), len(lines)
        )

    def _best(
        self, request: Request, outline: Points, gaps: tuple[float, ...]
    ) -> tuple[float, complex, Points]:
        """The cheapest place at some distances: its cost, its origin and its leader."""
        spots, ways, liking = request.spots, request.ways, request.costs
        led = gaps[0] > NEAR[-1]
        if led:
            favourites = np.array(list(dict.fromkeys(spots[np.argsort(liking, kind="stable")[:3]])))
            spots, ways = np.repeat(favourites, len(FINE_COMPASS)), np.tile(FINE_COMPASS, len(favourites))
            liking = 0.6 * (1 - (ways * np.conj(request.ways[np.argmin(liking)])).real)
        upright = Box.round(outline / request.way)
        centre = upright.centre * request.way
        # The side or the corner of the label that faces its spot is what stands off from it.
        local = ways / request.way * 3
        reach = (
            np.clip(local.real, -1, 1) * upright.width + 1j * np.clip(local.imag, -1, 1) * upright.height
        ) / 2
        gap = np.array(gaps)[:, None]
        touch = spots + ways * (
            request.clear + gap - 0.5 * np.abs(ways.real * ways.imag) * (request.way == 1)
        )
        touch, middles = touch.ravel(), (touch + reach * request.way).ravel()
        cost = (liking + gap * (0.35 if led else 0.9)).ravel() + self._obstruction(outline, middles - centre)
        spots = np.tile(spots, len(gaps))
        if led:
            starts = spots + np.tile(ways, len(gaps)) * request.clear
            if (usable := cost < BARRED).any():
                cost[usable] += 4 + self._leader_cost(
                    starts[usable] + (touch - starts)[usable] * 0.15, touch[usable]
                )
        elif request.rank == 0 and len(self.anchors):
            # A name that is nearer to another point than to its own would mislead.
            nearest = np.abs(middles[:, None] - self.anchors).min(1)
            cost += 7 * (nearest < np.abs(middles - spots) - 0.3)
        elif gaps[0] > NEAR[0] and (usable := cost < BARRED).any():
            # A label beyond another strong line would seem to be that line's.
            across = _segments(
                (spots + 0.3 * (touch - spots))[usable], touch[usable] + 0.2 * (middles - touch)[usable]
            )
            cost[usable] += self._hits(across, np.where(self.costs < BARRED, 0.0, 5.0))
        best = int(np.argmin(cost))
        leader = np.array([starts[best], touch[best]]) if led else np.zeros(0, complex)
        return float(cost[best]), complex(middles[best] - centre), leader

    def _anywhere(self, request: Request, outline: Points) -> tuple[float, complex, Points]:
        xs, ys = np.arange(self.box.left, self.box.right, 2.5), np.arange(self.box.top, self.box.bottom, 2.5)
        origins = (xs[:, None] + 1j * ys).ravel()
        spot = request.spots[np.argmin(request.costs)]
        nearest_first = origins[np.argsort(np.abs(origins - spot), kind="stable")]
        for origins in np.array_split(nearest_first, len(nearest_first) // 400 + 1):
            if (cost := self._obstruction(outline, origins) + np.abs(origins - spot) / 10).min() < BARRED:
                break
        origin = complex(origins[np.argmin(cost)])
        end = origin + outline[np.argmin(np.abs(origin + outline - spot))]
        return float(cost.min()), origin, np.array([spot, end])

    def place(self, request: Request) -> list[Item]:
        if request.fuller and (in_full := self.place(request.fuller)):
            return in_full
        outline = hull(request.markup, self.size, CLEARANCE) * request.way
        best = self._best(request, outline, NEAR[:1])
        for gaps in (NEAR[1:],) if request.optional else (NEAR[1:], *LED):
            floor = 0.9 * gaps[0] if gaps[0] <= NEAR[-1] else 4 + 0.35 * gaps[0]
            if best[0] > floor + 0.8:
                best = min(best, self._best(request, outline, gaps), key=lambda found: found[0])
        if request.optional and best[0] > (5.5 if request.way == 1 else 6.5):
            return []
        if best[0] >= BARRED:
            best = self._anywhere(request, outline)
        cost, origin, leader = best
        if cost >= BARRED:  # the view is full; the tables still give what this would have said
            return []
        self._take(outline + origin)
        items: list[Item] = [
            Text(origin, request.markup, self.size, request.way, step=request.step, pen=request.pen)
        ]
        if len(leader):
            self._take(leader)
            items.append(Shape(leader.tolist(), pen="dimension", layer=Layer.THIN, step=request.step))
        return items

    def cleared(self) -> list[Item]:
        """The view's items, with thin lines broken where they pass behind a label."""
        behind: dict[int, set[int]] = {}
        for label, line in self.tree.query(self.labels, predicate="intersects").T if self.labels else ():
            if self.costs[line] < BARRED:
                behind.setdefault(self.owners[line], set()).add(label)
        kept: list[Item] = []
        for index, item in enumerate(self.items):
            if index in behind and not isinstance(item, Text):
                kept += _broken(item, shapely.union_all([self.labels[n] for n in sorted(behind[index])]))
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
    placer = Placer(items, box, size)
    placer.anchors = np.array([request.spots[0] for request in requests if request.rank == 0], complex)
    ordered = sorted(requests, key=lambda request: (request.optional, request.rank))
    labels = [item for request in ordered for item in placer.place(request)]
    return placer.cleared() + labels

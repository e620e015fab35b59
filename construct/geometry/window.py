"""The part of the plane that a view shows, so that a far point does not shrink it to a dot."""

from collections.abc import Iterable

import numpy as np
import shapely

from construct.geometry.plane import Points, Ruled, bounds, dot, span


class Window:
    def __init__(self, low: complex, high: complex) -> None:
        self.low, self.high = low, high

    @staticmethod
    def round(
        core: Iterable[complex],
        others: Iterable[complex],
        growth: float,
        margin: float = 0.1,
        aspect: float = 1.0,
    ) -> "Window":
        """A box round `core` and as many `others` as keep it within `growth` times the core's size.

        Size is reckoned on paper that is `aspect` times as wide as it is high.
        """

        def size(points: list[complex]) -> float:
            return span(complex(at.real / aspect, at.imag) for at in points)

        kept = list(core)
        middle, most = sum(bounds(kept)) / 2, growth * size(kept)
        for point in sorted(others, key=lambda at: abs(at - middle)):
            if size([*kept, point]) <= most:
                kept.append(point)
        low, high = bounds(kept)
        extra = margin * span(kept) * (1 + 1j)
        return Window(low - extra, high + extra)

    def holds(self, point: complex) -> bool:
        return self.low.real <= point.real <= self.high.real and self.low.imag <= point.imag <= self.high.imag

    def chord(self, line: Ruled) -> tuple[float, float] | None:
        """How far back and forward a line runs inside the window."""
        reach = abs(line.through - self.low) + abs(self.high - self.low)
        pieces = self.clip(line.through + line.way * np.array([-reach, reach]))
        if not pieces:
            return None
        back, forth = sorted(dot(complex(end) - line.through, line.way) for end in pieces[0][[0, -1]])
        return back, forth

    def _box(self) -> tuple[float, float, float, float]:
        return self.low.real, self.low.imag, self.high.real, self.high.imag

    def clip(self, curve: Points) -> list[Points]:
        """The pieces of an open curve that lie inside."""
        if len(curve) < 2:
            return []
        inside = shapely.clip_by_rect(
            shapely.LineString(np.column_stack([curve.real, curve.imag])), *self._box()
        )
        return [as_points(piece) for piece in shapely.get_parts(inside) if not piece.is_empty]

    def clip_area(self, outline: Points) -> list[Points]:
        """The pieces of a closed outline's inside that lie in the window."""
        area = shapely.make_valid(shapely.Polygon(np.column_stack([outline.real, outline.imag])))
        inside = shapely.get_parts(shapely.intersection(area, shapely.box(*self._box())))
        return [
            as_points(piece.exterior) for piece in inside if isinstance(piece, shapely.Polygon) and piece.area
        ]


def face_round(outline: Points, inside: complex) -> Points:
    """A closed curve with its loops cut off: the boundary of the region that holds `inside`."""
    ring = shapely.LinearRing(np.column_stack([outline.real, outline.imag]))
    if ring.is_simple:
        return outline
    faces = shapely.get_parts(shapely.polygonize([shapely.node(ring)]))
    face = min(faces, key=shapely.Point(inside.real, inside.imag).distance)
    edge = as_points(face.exterior)[:-1]
    edge = (
        edge
        if face.exterior.is_ccw == (np.sum((np.conj(outline) * np.roll(outline, -1)).imag) > 0)
        else edge[::-1]
    )
    return np.roll(edge, -int(np.argmin(np.abs(edge - outline[0]))))


def thinned(curve: Points, share: float = 4e-5) -> Points:
    """A curve with no more points than a drawing needs."""
    line = shapely.linestrings(curve.real, curve.imag)
    return as_points(
        shapely.simplify(line, share * max(np.ptp(curve.real), np.ptp(curve.imag)), preserve_topology=False)
    )


def as_points(geometry: shapely.Geometry | np.ndarray) -> Points:
    xs, ys = shapely.get_coordinates(geometry).T
    return np.asarray(xs + 1j * ys, complex)

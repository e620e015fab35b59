"""A closed curve as a few circular arcs and straight lines, as a cutting machine wants it."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from construct.geometry.plane import Points

CORNER = math.radians(12)  # a sharper turn at one point of a curve is meant, and is kept
WIDEST = 0.5  # of a bulge: an arc turns through 106° at most


class Vertex(NamedTuple):
    at: complex
    bulge: float  # of the arc to the next: the tangent of a quarter of its turn, anticlockwise


def _fitted(points: Points) -> tuple[float, float]:
    """The bulge of the arc through a run's ends that lies nearest to it, and the most that it strays."""
    if len(points) == 2:
        return 0.0, 0.0
    half = (points[-1] - points[0]) / 2
    if not half:
        return 0.0, math.inf
    # With the ends at −1 and 1, an arc is where y cos t + (x² + y² − 1) sin t / 2 is nought, for half its
    # turn t; and near the arc, that is the distance from it.
    local = (np.concatenate([points, (points[:-1] + points[1:]) / 2]) - points[0]) / half - 1
    heights, powers = -local.imag, (np.abs(local) ** 2 - 1) / 2
    own = slice(len(points))
    turn = math.atan2(-float(heights[own] @ powers[own]), float(powers[own] @ powers[own]))
    bulge = math.tan(turn / 2)
    if abs(bulge) > WIDEST or np.abs(local.real).max() > 1 + 1e-9:
        return bulge, math.inf
    return bulge, float(np.abs(heights * math.cos(turn) + powers * math.sin(turn)).max() * abs(half))


def _cuts(run: Points, tolerance: float) -> list[int]:
    """Where a smooth run is cut into arcs, each as long as it can be."""

    def fits(first: int, last: int) -> bool:
        return _fitted(run[first : last + 1])[1] <= tolerance

    cuts, end = [0], len(run) - 1
    while not fits(cuts[-1], end):
        good, bad = cuts[-1] + 1, end
        while bad - good > 1:
            middle = (good + bad) // 2
            good, bad = (middle, bad) if fits(cuts[-1], middle) else (good, middle)
        cuts.append(good)
    if len(cuts) > 1:  # what is left over may be a sliver, so the last two share their length
        gone = np.cumsum(np.abs(np.diff(run[cuts[-2] :])))
        shared = min(cuts[-2] + 1 + int(np.searchsorted(gone, gone[-1] / 2)), cuts[-1])
        cuts[-1] = shared if fits(cuts[-2], shared) and fits(shared, end) else cuts[-1]
    return [*cuts, end]


def _breaks(points: Points) -> list[int]:
    """The corners; and the ends of each stretch at one radius from the origin, such as a land or a dwell."""
    ahead, radii = np.roll(points, -1) - points, np.abs(points)
    level = np.abs(np.roll(radii, -1) - radii) < 1e-11 * radii.max()
    level &= np.roll(level, 1) | np.roll(level, -1)
    sharp = np.abs(np.angle(ahead / np.roll(ahead, 1))) > CORNER
    return np.flatnonzero(sharp | (level != np.roll(level, 1))).tolist() or [0]


def _without_slivers(vertices: list[Vertex], shortest: float) -> list[Vertex]:
    """Each piece that is too short gives way to its middle point."""
    kept: list[Vertex] = []
    for vertex in vertices:
        if kept and abs(vertex.at - kept[-1].at) < shortest:
            kept[-1] = Vertex((kept[-1].at + vertex.at) / 2, vertex.bulge)
        else:
            kept.append(vertex)
    if abs(kept[0].at - kept[-1].at) < shortest:
        kept[0] = Vertex((kept[0].at + kept.pop().at) / 2, kept[0].bulge)
    return kept


def as_arcs(outline: Points, tolerance: float) -> list[Vertex]:
    """Within a tolerance of a closely sampled outline, with no piece much shorter than that tolerance."""
    size = max(float(np.ptp(outline.real)), float(np.ptp(outline.imag)))
    tolerance = min(tolerance, 1e-3 * size)
    points = outline[np.abs(outline - np.roll(outline, 1)) > 1e-9 * size]
    breaks, twice, vertices = _breaks(points), np.tile(points, 2), []
    for start, end in pairwise([*breaks, breaks[0] + len(points)]):
        run = twice[start : end + 1]
        for first, last in pairwise(_cuts(run, 0.55 * tolerance)):
            vertices.append(Vertex(complex(run[first]), _fitted(run[first : last + 1])[0]))
    return _without_slivers(vertices, 0.8 * tolerance)

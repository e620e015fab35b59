"""The loops between two lines of a turning moment diagram, and the planimeter that measures them."""

import math
from itertools import pairwise

import numpy as np

from construct.base.markup import q, scaled
from construct.board.results import Result
from construct.board.view import View
from construct.geometry.plane import Points, tidied
from construct.machines.flywheels.diagram import Trace

SLIVER = 1e-6  # a loop with less than this share of the largest's area is only rounding error


def cuts(excess: Trace) -> list[float]:
    """The cycle's two ends, and between them each angle at which the excess torque changes sign."""
    xs, ys = excess.angles, excess.torques
    at = np.flatnonzero(ys[:-1] * ys[1:] < 0)
    xs = np.insert(xs, at + 1, xs[at] + (xs[at + 1] - xs[at]) * ys[at] / (ys[at] - ys[at + 1]))
    ys = np.insert(ys, at + 1, 0.0)
    strips = np.diff(xs) * (ys[:-1] + ys[1:])
    firsts = np.append(0, np.flatnonzero(np.diff(np.sign(strips))) + 1)
    areas, ends = np.add.reduceat(strips, firsts), xs[np.append(firsts[1:], len(strips))]
    kept = np.abs(areas) > SLIVER * np.abs(areas).max()
    runs = pairwise(zip(areas[kept], ends[kept], strict=True))
    return [0.0, *(float(end) for (area, end), (following, _) in runs if area * following < 0), excess.period]


def outline(upper: Trace, lower: Trace, start: float, end: float) -> Points:
    """Along one line and back along the other."""
    return np.append(upper.between(start, end).points, lower.between(start, end).points[::-1])


def _triangle_height(corners: Points, area: float) -> float:
    """Its height, if an outline is a triangle on a level base. Else nought."""
    base, height = float(np.ptp(corners.real)), float(np.ptp(corners.imag))
    few = len(corners) <= 7
    return height if few and math.isclose(abs(area), math.radians(base) * height / 2) else 0.0


def planimeter(view: View, name: str, symbol: str, corners: Points) -> Result:
    """The work that an outline encloses: positive if it runs clockwise. A hand errs in its mean height."""
    base = math.radians(float(np.ptp(corners.real)))
    size = base * float(np.abs(corners.imag).max())
    area = tidied(math.radians(float((corners * np.roll(corners, -1).conj()).imag.sum())) / 2, size)
    apex = _triangle_height(corners, area)
    area += base * view.hand.stray(view.scale.key)
    ruler = scaled(apex or abs(area) / base, view.scale.unit, view.scale.key)
    working = f"{'−' if area < 0 else ''}{'0.5 × ' if apex else ''}{q(base, 'rad', drawn=True)} × {ruler}"
    return Result(
        name=name,
        value=area,
        source="measured",
        drawn=True,
        unit="J",
        symbol=symbol,
        working=working if area else "",
    )

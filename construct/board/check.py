"""Holding a drawing to the analytic model: every result, whole, and every plotted curve."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from construct.base.errors import DisagreementError
from construct.board import fits
from construct.board.results import Result
from construct.board.view import View
from construct.geometry.plane import cross, polar, unit

TOLERANCE = 1e-5  # relative; away from toggles the two agree to 1e-9
FAR = 100.0  # times the mechanism's size; past that, a point is known better by direction than by distance


class Bearing(NamedTuple):
    degrees: float


class AtInfinity(NamedTuple):
    way: complex


# A complex number is a whole vector if its result has a direction, and otherwise a position.
Exact = float | complex | Bearing | AtInfinity


def _typical(pairs: list[tuple[Result, Exact]]) -> dict[str, float]:
    """For each unit, the size against which a value that ought to be nought is judged."""
    sizes: dict[str, float] = {"mm": 1.0, "deg": 1.0, "": 1.0, "m/s": 1e-6}
    for result, exact in pairs:
        if isinstance(exact, int | float | complex) and isinstance(result.value, int | float):
            sizes[result.unit] = max(sizes.get(result.unit, 0.0), abs(exact))
    # Some points are instant centres, which may be far off; so it is the middle one that gives a length.
    places = sorted(abs(result.value) for result, _ in pairs if isinstance(result.value, complex))
    sizes["mm"] = max(sizes["mm"], places[len(places) // 2] if places else 0.0)
    sizes["rad/s2"] = max(sizes.get("rad/s2", 0.0), sizes.get("rad/s", 0.0) ** 2)
    sizes["m/s2"] = max(sizes.get("m/s2", 0.0), sizes.get("rad/s", 0.0) * sizes.get("m/s", 0.0))
    lever, force, torque = sizes["mm"] / 1000, sizes.get("N", 0.0), sizes.get("Nm", 0.0)
    return sizes | {"N": max(force, 1e-3 * torque / lever), "Nm": max(torque, 1e-3 * force * lever)}


def _point_gap(result: Result, exact: complex | AtInfinity, size: float) -> float:
    """Between two points, either of which may be far off or at infinity."""
    drawn = result.value
    if isinstance(drawn, complex) and isinstance(exact, complex):
        reach = max(abs(exact), size)
        return abs(drawn - exact) / reach / max(1.0, min(abs(drawn), reach) / (FAR * size))
    ways = (
        drawn if isinstance(drawn, complex) else polar(math.radians(result.direction or 0.0)),
        exact if isinstance(exact, complex) else exact.way,
    )
    nearness = max(
        (size / max(abs(at), size) for at in (drawn, exact) if isinstance(at, complex)), default=0.0
    )
    return abs(cross(unit(ways[0]), unit(ways[1]))) + nearness


def _gap(result: Result, exact: Exact, size: float) -> float:
    if isinstance(exact, Bearing):
        return abs(math.radians(math.remainder(result.number - exact.degrees, 360)))
    if isinstance(result.value, complex | None) and isinstance(exact, complex | AtInfinity):
        return _point_gap(result, exact, size or 1.0)
    if isinstance(exact, AtInfinity) or not isinstance(result.value, int | float):
        return math.inf
    drawn = result.number if result.direction is None else result.vector
    return abs(drawn - exact) / (max(abs(exact), size) or 1.0)


def mismatches(results: Iterable[Result], exact: Mapping[str, Exact]) -> dict[str, float]:
    """How far each result is from the model's, relative to values of its kind."""
    pairs = [(result, exact[result.name]) for result in results if result.name in exact]
    typical, found = _typical(pairs), dict[str, float]()
    for result, value in pairs:
        gap = _gap(result, value, typical.get(result.unit, 0.0))
        found[result.name] = max(found.get(result.name, 0.0), math.inf if math.isnan(gap) else gap)
    return found


def verify(gaps: Mapping[str, float], views: Iterable[View]) -> None:
    """Refuse to go on when the drawing and the model disagree."""
    for name, gap in gaps.items():
        if gap > TOLERANCE:
            raise DisagreementError(f"the construction and the analytic check disagree on {name}")
    for view in views:
        if not all(fit.miss(stretched=view.is_graph) <= fits.TOLERANCE for fit in view.fits):
            raise DisagreementError(f"a curve of the {view.name} view misses what was constructed for it")

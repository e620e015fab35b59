"""What a pencil can do: each step's error, carried through the construction to each value."""

import math
from collections.abc import Callable, Mapping

import numpy as np
from msgspec import Struct, field

from construct.base.errors import InputError
from construct.board.hand import Hand
from construct.board.record import Board
from construct.checking.answers.hands import Nudged, Steady
from construct.geometry.plane import Points
from construct.problems.settings import FixedScale
from construct.sheet.drafting.footprint import Footprint
from construct.sheet.layout.dials import fixed_value
from construct.sheet.layout.fitting import FOLLOW_SPACE
from construct.sheet.scales import FORMER, ladder
from construct.sheet.style import load_style

EXERCISE_BOOK = 100.0  # the most that a view measures there, in mm
# Errors spread evenly within the pencil's limits have 0.58 of those limits as their standard
# deviation, so this many root-sum-square limits is three standard deviations.
COVERAGE = 1.75
SHARE = 0.02  # small enough that no nudge changes the order of the construction
Run = Callable[[Hand], Board]


def drawing_scales(board: Board, given: Mapping[str, FixedScale], *, inches: bool) -> dict[str, float]:
    """The student's scales, and for the other views those that would fit an exercise book."""
    found, style = dict[str, float](), load_style()
    for view in board.views():
        sizes = Footprint.of(view, style).extents()
        for scale, size in zip((view.across, view.scale), sizes, strict=True):
            size = size if view.is_graph else max(sizes)
            key = "space" if scale.key in FOLLOW_SPACE and scale.key not in given else scale.key
            if key in given:
                found[scale.key] = fixed_value(scale, given, key)
            elif scale.unit and size > 1e-15:
                fitting = [
                    option
                    for option in ladder(size, scale.unit, inches=inches, steps=FORMER)
                    if size / option <= EXERCISE_BOOK
                ]
                found[scale.key] = max(found.get(scale.key, 0.0), fitting[-1])
    return found


class Spread(Struct):
    """How each result and each named point moves when one step errs, for every step."""

    values: dict[str, float] = field(default_factory=dict)  # sums of squares
    points: list[dict[tuple[str, str], complex]] = field(default_factory=list)

    def band(self, name: str) -> float:
        return COVERAGE * math.sqrt(self.values.get(name, 0.0))

    def shifts(self, view: str, first: str, second: str) -> Points:
        """How far one point may move from another, for each step. The root sum of their squares is a band."""
        moved = [moves.get((view, second), 0j) - moves.get((view, first), 0j) for moves in self.points]
        return np.array([COVERAGE * shift for shift in moved], complex)

    def deviations(self, view: str, point: str) -> Points:
        """How far a point moves for one standard deviation of each step's error."""
        return np.array([moves.get((view, point), 0j) / math.sqrt(3) for moves in self.points], complex)


def spread_of(run: Run, scales: Mapping[str, float]) -> Spread:
    def measures(board: Board) -> tuple[dict[str, float | complex], dict[tuple[str, str], complex]]:
        values = {
            name: r.value for name, r in board.results().items() if isinstance(r.value, float | complex)
        }
        return values, {(view.name, name): at for view in board.views() for name, at in view.points.items()}

    steady, spread = Steady(), Spread()
    sound = run(steady)
    results, (values, points) = sound.results(), measures(sound)
    for move in range(steady.moves):
        try:
            moved_values, moved_points = measures(run(Nudged(scales, move, SHARE, steady)))
        except (InputError, ArithmeticError, ValueError):
            continue  # at the very edge of closing, even a nudge may be too much
        for name in values.keys() & moved_values.keys():
            moved = moved_values[name]
            moved = results[name].nearest(moved) if isinstance(moved, float) else moved
            if math.isfinite(change := abs(moved - values[name]) / SHARE):
                spread.values[name] = spread.values.get(name, 0.0) + change**2
        shifts = {key: (moved_points[key] - at) / SHARE for key, at in points.items() if key in moved_points}
        spread.points.append(
            {key: shift for key, shift in shifts.items() if shift and math.isfinite(abs(shift))}
        )
    return spread

"""The strong lines and named points of a view, which a line's label must not seem to belong to."""

import numpy as np

from construct.geometry.plane import Reals, unit

BESIDE = 5.0  # mm, within which a line that runs alongside could claim a label
AT = 1.8  # mm, within which a leader would seem to point at something else


class Neighbours:
    """Everything about one line, in its own axes: it runs from nought along +x. There are few enough of
    them that plain loops are quicker than arrays.
    """

    def __init__(
        self, a: complex, b: complex, lines: list[tuple[complex, complex]], points: list[complex]
    ) -> None:
        self.length, back = abs(b - a), unit(b - a).conjugate()
        local = (((start - a) * back, (end - a) * back) for start, end in lines)
        self.lines = [
            (start, end)
            for start, end in local
            if min(start.imag, end.imag) < BESIDE and max(start.imag, end.imag) > -BESIDE
        ]
        self.points = [at for point in points if abs((at := (point - a) * back).imag) < AT]

    @property
    def is_divided(self) -> bool:
        """Whether a named point lies on it, away from its ends."""
        return any(abs(at.imag) < 0.6 and 3 < at.real < self.length - 3 for at in self.points)

    def doubt(self, distances: list[float], left: float) -> Reals:
        """How readily a label could be another line's: at each distance on one side, then on the other."""
        alongside = [
            (start, end - start)
            for start, end in self.lines
            if abs((end - start).imag) < 0.3 * abs((end - start).real)
        ]
        costs = np.zeros((2, len(distances)))
        for number, x in enumerate(distances if alongside else ()):
            gaps = [
                (left * (start.imag + (x - start.real) * run.imag / run.real), abs(run))
                for start, run in alongside
                if 0 < (x - start.real) / run.real < 1
            ]
            shared = any(abs(gap) < 0.01 and length < self.length - 0.1 for gap, length in gaps)
            for row, side in enumerate((1, -1)) if gaps else ():
                costs[row, number] = 4.0 * any(0.01 < side * gap < BESIDE for gap, _ in gaps) + 3.0 * shared
        return costs.ravel()

    def crossings(self, distances: list[float]) -> list[float]:
        """The cost of each spot from which a leader would seem to point at another line, or at a point."""
        runs = [(start, end - start) for start, end in self.lines if abs((end - start).imag) > 0.01]

        def is_crowded(x: float) -> bool:
            feet = (start + run * min(max(((x - start) / run).real, 0), 1) for start, run in runs)
            return any(abs(x - at) < AT for at in (*self.points, *feet))

        return [2.5 * is_crowded(x) for x in distances]

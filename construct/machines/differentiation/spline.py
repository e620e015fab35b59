"""The fair curve through some points: a cubic spline, as a draughtsman's batten would bend."""

import numpy as np

from construct.geometry.plane import Reals


def _bends(xs: Reals, ys: Reals, *, cyclic: bool) -> Reals:
    """The second derivative at each point."""
    count, gaps, slopes = len(xs), np.diff(xs), np.diff(ys) / np.diff(xs)
    rows, sides = np.zeros((count, count)), np.zeros(count)
    for n in range(1, count - 1):
        rows[n, n - 1 : n + 2] = gaps[n - 1], 2 * (gaps[n - 1] + gaps[n]), gaps[n]
        sides[n] = 6 * (slopes[n] - slopes[n - 1])
    if cyclic:
        rows[0, [-2, 0, 1]] = gaps[-1], 2 * (gaps[-1] + gaps[0]), gaps[0]
        rows[-1, [0, -1]], sides[0] = (1, -1), 6 * (slopes[0] - slopes[-1])
    elif count == 3:  # a parabola
        rows[0, :2] = rows[-1, -2:] = 1, -1
    else:  # one cubic serves for the first two gaps, and one for the last two
        rows[0, :3] = gaps[1], -gaps[0] - gaps[1], gaps[0]
        rows[-1, -3:] = gaps[-1], -gaps[-2] - gaps[-1], gaps[-2]
    return np.asarray(np.linalg.solve(rows, sides), float)


class Spline:
    """Through three points or more. A cyclic one's last point is its first, a cycle later."""

    def __init__(self, xs: Reals, ys: Reals, *, cyclic: bool) -> None:
        self.xs, self.ys, self.cyclic = xs, ys, cyclic
        self.bends = _bends(xs, ys, cyclic=cyclic)

    def __call__(self, at: Reals, order: int = 0) -> Reals:
        """Its heights, or their first or second derivative."""
        xs, ys, bends = self.xs, self.ys, self.bends
        cycles, within = np.divmod(at - xs[0], xs[-1] - xs[0]) if self.cyclic else (0.0, at - xs[0])
        n = np.clip(np.searchsorted(xs - xs[0], within) - 1, 0, len(xs) - 2)
        gap, x = xs[n + 1] - xs[n], within - (xs[n] - xs[0])
        slope = (ys[n + 1] - ys[n]) / gap - gap * (2 * bends[n] + bends[n + 1]) / 6
        change = (bends[n + 1] - bends[n]) / gap
        if order == 2:
            return np.asarray(bends[n] + change * x)
        if order == 1:
            return np.asarray(slope + x * (bends[n] + x * change / 2))
        return np.asarray(
            ys[n] + cycles * (ys[-1] - ys[0]) + x * (slope + x * (bends[n] / 2 + x * change / 6))
        )

"""The model of a table of readings: its differences, or the derivatives of the fair curve through it."""

import numpy as np
from msgspec import Struct

from construct.geometry.plane import Reals
from construct.geometry.search import Function
from construct.machines.differentiation.curves import ANGULAR, LINEAR, PER_UNIT, WORDS, Base, Curves, Trace
from construct.machines.differentiation.spline import Spline


class Readings(Struct, frozen=True, kw_only=True):
    base: Base
    places: Reals  # along the base
    values: Reals
    angular: bool
    cyclic: bool

    def _trace(self, order: int, at: Function, sites: Reals) -> Trace:
        key = (("angle", "omega", "alpha") if self.angular else "sva")[order]
        title = WORDS[order]
        ends = self.places if self.cyclic else sites
        return Trace(
            key,
            f"Angular {title}" if self.angular else title.capitalize(),
            (ANGULAR if self.angular else LINEAR)[order],
            at,
            sites,
            (float(ends[0]), float(ends[-1])),
        )

    def _factor(self, order: int) -> float:
        """From a derivative along the base to a rate in its own unit."""
        return self.base.per_second**order / PER_UNIT["deg" if self.angular else "mm"] if order else 1.0

    def _by_tangents(self, order: int) -> Trace:
        curve = Spline(self.places, self.values, cyclic=self.cyclic)
        return self._trace(order, lambda at: self._factor(order) * curve(at, order), self.places)

    def _by_chords(self, order: int) -> Trace:
        """Each difference belongs to the middle of its interval."""
        xs, ys = self.places, self.values
        for _ in range(order):
            xs, ys = (xs[:-1] + xs[1:]) / 2, np.diff(ys) / np.diff(xs)
            if self.cyclic:
                xs, ys = np.append(xs, xs[0] + np.ptp(self.places)), np.append(ys, ys[0])
        curve = Spline(xs, ys * self._factor(order), cyclic=self.cyclic)
        return self._trace(order, curve, xs[:-1] if self.cyclic and order else xs)

    def curves(self, *, by_chords: bool, at: tuple[float, ...]) -> Curves:
        trace = self._by_chords if by_chords else self._by_tangents
        return Curves(self.base, (trace(0), trace(1), trace(2)), by_chords, self.cyclic, at)

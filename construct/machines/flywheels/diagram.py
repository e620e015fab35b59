"""Torques over a cycle, as the lines that are drawn for them. Angles are in degrees and torques in N m."""

from collections.abc import Sequence
from functools import cached_property
from typing import Literal

import numpy as np
from msgspec import Struct
from msgspec.structs import replace
from numpy.typing import ArrayLike

from construct.geometry.plane import Points, Reals
from construct.geometry.search import Function

PLACES = 9  # angles are rounded, so that two jumps at one angle are seen to be so
ASIDE = 2e-9  # degrees to one side of a corner: just more than that rounding


class Trace(Struct, frozen=True):
    """Points from 0° to the end of a period, joined straight. Two at one angle make a jump."""

    angles: Reals
    torques: Reals
    law: Function | None = None  # what the points were plotted from, if they are not themselves the data

    @staticmethod
    def through(angles: ArrayLike, torques: ArrayLike, law: Function | None = None) -> "Trace":
        return Trace(np.round(np.asarray(angles, float), PLACES), np.asarray(torques, float), law)

    @staticmethod
    def steady(torque: float, period: float) -> "Trace":
        return Trace.through([0, period], [torque, torque])

    @property
    def period(self) -> float:
        return float(self.angles[-1])

    @property
    def points(self) -> Points:
        return np.asarray(self.angles + 1j * self.torques, complex)

    @property
    def mean(self) -> float:
        return float(np.diff(self.angles) @ (self.torques[1:] + self.torques[:-1])) / 2 / self.period

    def times(self, factor: float) -> "Trace":
        law = self.law
        return Trace(self.angles, factor * self.torques, (lambda x: factor * law(x)) if law else None)

    def beside(self, angles: Reals, side: Literal["left", "right"]) -> Reals:
        """The line's heights just to one side of some angles."""
        if self.law:  # chords would leave a false ripple where several cylinders' waves cancel
            return self.law((angles + (ASIDE if side == "right" else -ASIDE)) % self.period)
        after = np.clip(np.searchsorted(self.angles, angles, side), 1, len(self.angles) - 1)
        run = self.angles[after] - self.angles[after - 1]
        share = np.divide(angles - self.angles[after - 1], run, out=np.zeros(len(angles)), where=run > 0)
        return np.asarray(self.torques[after - 1] * (1 - share) + self.torques[after] * share)

    def between(self, start: float, end: float) -> "Trace":
        """A stretch of the line. Its angles stay as they were."""
        inside, ends = (self.angles > start) & (self.angles < end), np.array([start, end])
        first, last = self.beside(ends, "right")[0], self.beside(ends, "left")[1]
        return Trace(np.r_[start, self.angles[inside], end], np.r_[first, self.torques[inside], last])

    def delayed(self, phase: float, cycle: float) -> "Trace":
        """The line over a whole cycle, for a crank that comes so many degrees later."""
        starts = phase % self.period + self.period * np.arange(-1, round(cycle / self.period))
        repeated = Trace.through((starts[:, None] + self.angles).ravel(), np.tile(self.torques, len(starts)))
        law, whole = self.law, repeated.between(0.0, cycle)
        return replace(whole, law=lambda x: law((x - phase) % self.period)) if law else whole


def added(traces: Sequence[Trace]) -> Trace:
    """Ordinate by ordinate, at every corner that any of them has."""
    angles = np.unique(np.concatenate([trace.angles for trace in traces]))
    before = np.sum([trace.beside(angles, "left") for trace in traces], axis=0)
    after = np.sum([trace.beside(angles, "right") for trace in traces], axis=0)
    faint = 1e-9 * max(float(np.abs(trace.torques).max()) for trace in traces)
    before, after = (np.where(np.abs(sums) > faint, sums, 0.0) for sums in (before, after))
    jumps = np.abs(after - before) > faint
    kept = np.column_stack([jumps, np.ones_like(jumps)])
    kept[0], kept[-1] = (False, True), (True, False)
    return Trace(np.column_stack([angles, angles])[kept], np.column_stack([before, after])[kept])


class Diagram(Struct, frozen=True, dict=True):
    """The driving torque and the resisting load. One that is None is steady, at the other's mean."""

    cycle: float
    torque: Trace | None
    load: Trace | None = None
    phases: tuple[float, ...] = (0.0,)  # of the cylinders; or of the machines, if only the load varies
    advice: str = ""  # on how to plot it

    @staticmethod
    def sampled(
        angles: ArrayLike, torques: ArrayLike, *, driving: bool = True, phases: Sequence[float] = (0.0,)
    ) -> "Diagram":
        """From one cylinder's or machine's torque, at angles from 0° to the cycle's end, both included."""
        trace = Trace.through(angles, torques)
        return Diagram(trace.period, trace if driving else None, None if driving else trace, tuple(phases))

    @property
    def single(self) -> Trace:
        """What each cylinder or machine gives."""
        trace = self.torque or self.load
        assert trace is not None
        return trace

    @cached_property
    def cylinders(self) -> list[Trace]:
        return [self.single.delayed(phase, self.cycle) for phase in self.phases]

    @cached_property
    def resultant(self) -> Trace:
        return added(self.cylinders)

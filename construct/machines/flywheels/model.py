"""The flywheel's energy by quadrature of the torques themselves, with no use of what is drawn."""

import numpy as np

from construct.geometry.plane import Reals
from construct.machines.flywheels.diagram import ASIDE, PLACES, Diagram, Trace

NODES, WEIGHTS = np.polynomial.legendre.leggauss(3)
TIED = 2e-5  # energies that differ by less than this share of the fluctuation are equal


def _value(trace: Trace, angles: Reals) -> Reals:
    within = angles % trace.period
    return trace.law(within) if trace.law else np.interp(within, trace.angles, trace.torques)


class Model:
    def __init__(self, diagram: Diagram) -> None:
        self.diagram = diagram
        laid = [(diagram.single, phase) for phase in diagram.phases]
        laid += [(diagram.load, 0.0)] if diagram.torque and diagram.load else []
        corners = [
            (trace.angles + phase + turn) % diagram.cycle
            for trace, phase in laid
            for turn in np.arange(0, diagram.cycle, trace.period)
        ]
        self.corners: Reals = np.unique(np.round(np.r_[np.concatenate(corners), 0, diagram.cycle], PLACES))
        starts, ends = self.corners[:-1], self.corners[1:]
        self.work = float(self._integral(starts, ends, whole=True).sum())
        self.mean = self.work / float(np.radians(diagram.cycle))
        self._stored = np.append(0, np.cumsum(self._integral(starts, ends)))
        self._probes = np.sort(np.r_[starts + ASIDE, ends - ASIDE]).clip(ASIDE, diagram.cycle - ASIDE)
        self.excesses = self.excess(self._probes)
        self.crossings = self._crossings()
        self._levels = np.r_[self._stored, self.energy(self.crossings)]
        self.fluctuation = float(np.ptp(self._levels))

    def _varying(self, angles: Reals) -> Reals:
        diagram = self.diagram
        return np.asarray(sum(_value(diagram.single, angles - phase) for phase in diagram.phases))

    def excess(self, angles: Reals) -> Reals:
        """Of the driving torque over the load."""
        torque, load = self.diagram.torque, self.diagram.load
        if torque is None:
            return self.mean - self._varying(angles)
        return self._varying(angles) - (_value(load, angles) if load else self.mean)

    def _integral(self, starts: Reals, ends: Reals, *, whole: bool = False) -> Reals:
        half = (ends - starts) / 2
        angles = (starts + half)[:, None] + half[:, None] * NODES
        values = (self._varying if whole else self.excess)(angles.ravel()).reshape(angles.shape)
        return np.asarray(np.radians(half) * (values @ WEIGHTS))

    def _crossings(self) -> Reals:
        changes = np.flatnonzero(self.excesses[:-1] * self.excesses[1:] < 0)
        low, high = self._probes[changes], self._probes[changes + 1]
        for _ in range(36):
            middle = (low + high) / 2
            same = self.excess(middle) * self.excesses[changes] > 0
            low, high = np.where(same, middle, low), np.where(same, high, middle)
        return low

    def energy(self, angles: Reals) -> Reals:
        """What the flywheel has gained since 0°."""
        before = np.searchsorted(self.corners, angles, "right").clip(1) - 1
        return np.asarray(self._stored[before] + self._integral(self.corners[before], angles))

    def extreme(self, sign: int, near: float) -> float:
        """Where the energy is greatest, or for a sign of -1 least. Of equal places, that `near` an angle."""
        places = np.r_[self.corners, self.crossings]
        # Where the torque runs along the load's line, the speed is steady and any angle is as good.
        if np.abs(self.excess(near + np.array([-ASIDE, ASIDE]))).min() <= 1e-5 * np.abs(self.excesses).max():
            places = np.append(places, near)
        best = places[sign * self.energy(places) >= (sign * self._levels).max() - TIED * self.fluctuation]
        return float(best[np.argmin(np.abs(best - near))])

"""The part of a cycle that a problem asks to see."""

import math

import numpy as np
from msgspec import Struct, field

from construct.base.errors import InputError
from construct.geometry.plane import TURN, Reals
from construct.linkages.analysis.mechanism import Mechanism
from construct.machines.flywheels.wheel import Wheel


class Flywheel(Struct, frozen=True):
    """What is to be found from a linkage's turning moment diagram."""

    wheel: Wheel
    phases: tuple[float, ...] = (0.0,)  # of an engine's cylinders, in degrees
    wanted: bool = False  # the diagram is drawn without being asked for
    phrases: dict[str, str] = field(default_factory=dict)
    lacks: dict[str, str] = field(default_factory=dict)
    load: float | None = None  # a resisting torque, for its acceleration in the one position that is drawn


class Tracing(Struct, frozen=True):
    """What a problem asks to see over a cycle."""

    points: tuple[str, ...] = ()
    centrodes: int | None = None
    straight: str | None = None
    plots: tuple[str | int, ...] = ()  # points, and links by their numbers
    sweep: tuple[float, float] | None = None  # a part of the driver's range
    move: float | None = None  # of the driver, from its position
    positions: int | tuple[float, ...] = ()  # for the polygons: how many, or which
    flywheel: Flywheel = field(default_factory=lambda: Flywheel(Wheel()))


class Sweep(Struct, frozen=True):
    """The driver's positions from `low` to `high`."""

    low: float
    high: float
    words: str
    limited: bool = False  # its ends are the driver's limits, where speeds are infinite
    period: float = 0.0  # after which the motion repeats, if it does

    def inset(self, share: float) -> "Sweep":
        """Drawn in from the driver's limits by a share of the range, if it runs to them."""
        margin = share * (self.high - self.low) if self.limited else 0.0
        return Sweep(self.low + margin, self.high - margin, self.words, period=self.period)

    def evenly(self, count: int) -> Reals:
        return np.linspace(self.low, self.high, count)

    def first_grid(self) -> Reals:
        """To begin sampling with. Points move fastest near a limit, so it crowds the ends."""
        if not self.limited:
            return self.evenly(721)
        shares = (1 - np.cos(np.linspace(0, math.pi, 721))) / 2
        return np.asarray(self.low * (1 - shares) + self.high * shares)

    def holding(self, position: float) -> float | None:
        """A position as the sweep reckons it, if the sweep passes through it."""
        if self.period:
            position = self.low + (position - self.low) % self.period
        return position if self.low <= position <= self.high else None


def sweep_of(mechanism: Mechanism, tracing: Tracing) -> Sweep:
    """The part asked for, or all that the driver can reach."""
    cycle, turning = mechanism.cycle, mechanism.linkage.lead.turning
    period = cycle.high - cycle.low if cycle.whole else 0.0
    if tracing.sweep is None:
        if cycle.whole:
            return Sweep(0.0, period, "right round", period=period)
        if cycle.endless:
            reach = TURN if turning else 2 * mechanism.linkage.size
            low = cycle.start - (reach if (mechanism.linkage.lead.speed or 1) < 0 else 0)
            return Sweep(low, low + reach, "through one turn" if turning else "onwards")
        return Sweep(cycle.low, cycle.high, "from one limit to the other", limited=True)
    low, high = sorted(tracing.sweep)
    for shift in (0, TURN, -TURN) if turning else (0,):
        if cycle.whole or cycle.low < low + shift < high + shift < cycle.high:
            return Sweep(low + shift, high + shift, "through the part asked for", period=period)
    factor, suffix = (180 / math.pi, "°") if turning else (1, " mm")
    raise InputError(
        f"sweep: the driver can only move from {cycle.low * factor:.2f}{suffix} to "
        f"{cycle.high * factor:.2f}{suffix}; keep the sweep inside that",
        "sweep",
    )

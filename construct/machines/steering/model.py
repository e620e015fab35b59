"""The analytic model of a steering gear.

The vehicle heads along +y and turns left. The origin is midway between the pivots.
"""

import math

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from construct.geometry.plane import Reals
from construct.geometry.search import bisect, edge, roots

SHARPEST = math.radians(75)  # lock
STEEPEST = math.radians(60)  # of an arm, from the length of the vehicle


class Gear(Struct, frozen=True, kw_only=True):
    davis: bool  # its arms are slotted and its rod slides; otherwise it is Ackermann's four-bar
    wheelbase: float
    pivots: float
    arm: float  # from a pivot to the rod, with the wheels straight
    arm_angle: float  # positive if it makes the inner wheel turn the further
    ahead: bool  # the rod is in front of the axle

    @property
    def side(self) -> int:
        """+1 if the arms stand where they lean inwards: behind for Ackermann, and ahead for Davis."""
        return 1 if self.ahead == self.davis else -1

    @property
    def inner_arm(self) -> complex:
        """From its pivot, with the wheels straight."""
        reach = math.cos(self.arm_angle) * (1 if self.ahead else -1)
        return self.arm * complex(self.side * math.sin(self.arm_angle), reach)

    @property
    def rod(self) -> float:
        return self.pivots - 2 * self.inner_arm.real

    def outer(self, inner: Reals) -> Reals:
        """The outer wheel's angle; not a number where the gear cannot close."""
        lean = self.arm_angle
        if self.davis:
            return np.arctan2(np.sin(inner), np.cos(inner) + 2 * math.tan(lean) * np.sin(inner))
        # Freudenstein's equation, as p sin x + q cos x = r for the outer arm's lean x.
        reach = self.side * self.arm
        p, q = self.pivots - reach * np.sin(lean + inner), reach * np.cos(lean + inner)
        r = (p**2 + q**2 + reach**2 - self.rod**2) / (2 * reach)
        with np.errstate(invalid="ignore"):
            return np.asarray(lean + np.arctan2(q, p) - np.arcsin(r / np.hypot(p, q)))

    def correct(self, inner: Reals) -> Reals:
        """The outer angle at which all four wheels roll about one point."""
        return np.arctan2(np.sin(inner), np.cos(inner) + self.pivots / self.wheelbase * np.sin(inner))

    def error(self, inner: Reals) -> Reals:
        return self.outer(inner) - self.correct(inner)

    @property
    def true(self) -> bool:
        """Whether it steers correctly at every lock."""
        return self.davis and math.isclose(
            2 * math.tan(self.arm_angle), self.pivots / self.wheelbase, rel_tol=1e-9
        )

    @property
    def reach(self) -> float:
        """The sharpest lock up to which the outer wheel keeps turning with the inner."""

        def follows(inner: Reals) -> np.ndarray:
            outer = self.outer(inner)
            slanting = np.maximum(np.abs(self.arm_angle - inner), np.abs(self.arm_angle + outer))
            return (self.outer(inner + 1e-3) > outer) & (not self.davis or slanting < math.radians(80))

        return edge(follows, 0.0, SHARPEST + 1e-6)

    def correct_locks(self) -> list[float]:
        """Besides straight ahead."""
        return [] if self.davis else roots(self.error, np.linspace(0.01, self.reach, 200))

    def arm_angle_for(self, inner: float) -> float | None:
        """That which makes the steering correct at a lock, with arms of this length."""
        if self.davis:
            return math.atan(self.pivots / (2 * self.wheelbase))

        def error(angle: float) -> float:
            return float(replace(self, arm_angle=angle).error(np.array([inner]))[0])

        found = bisect(lambda angle: error(angle) > 0, 0.0, STEEPEST, 50)
        return found if abs(error(found)) < 1e-9 and replace(self, arm_angle=found).reach >= inner else None

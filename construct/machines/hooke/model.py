"""The analytic model of shafts coupled by Hooke's joints, all in one plane.

The driver's turn is reckoned from where its fork lies in that plane.
"""

import math

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from construct.geometry.plane import Reals
from construct.geometry.search import edge, summit

EVEN = 1e-5  # a driven speed that varies by less than this share is steady


class Joint(Struct, frozen=True):
    angle: float  # between its shafts
    flat: bool = True  # its driving fork starts in the plane of the shafts, and not square to it

    @property
    def factor(self) -> float:
        """The tangent of the driver's turn over that of the driven shaft's."""
        return math.cos(self.angle) if self.flat else 1 / math.cos(self.angle)


class Coupling(Struct, frozen=True, kw_only=True):
    joints: tuple[Joint, ...]
    speed: float | None = None
    turn: float | None = None  # of the driver, at the instant asked about
    inertia: float = 0.0  # on the driven shaft
    resistance: float = 0.0  # a steady torque on it

    @property
    def double(self) -> bool:
        return len(self.joints) > 1

    @property
    def factor(self) -> float:
        return math.prod(joint.factor for joint in self.joints)

    @property
    def steady(self) -> bool:
        return abs(self.factor - 1) < EVEN

    @property
    def first(self) -> "Coupling":
        """The driver and the shaft next to it."""
        return replace(self, joints=self.joints[:1])

    def from_other_fork(self) -> "Coupling":
        return replace(self, joints=tuple(replace(joint, flat=not joint.flat) for joint in self.joints))

    def motion(self, turns: Reals) -> tuple[Reals, Reals, Reals]:
        """The driven shaft's turn, speed and acceleration, by passing them through each joint in order."""
        speed, acceleration = np.full(len(turns), self.speed or 1.0), np.zeros(len(turns))
        for joint in self.joints:
            arm = joint.factor * np.cos(turns) + 1j * np.sin(turns)
            rate = (-joint.factor * np.sin(turns) + 1j * np.cos(turns)) / arm
            acceleration = rate.imag * acceleration - (rate**2).imag * speed**2
            turns, speed = np.angle(arm), rate.imag * speed
        return turns, speed, acceleration

    def speeds(self, turns: Reals) -> Reals:
        return self.motion(turns)[1]

    def accelerations(self, turns: Reals) -> Reals:
        return np.zeros(len(turns)) if self.steady else self.motion(turns)[2]

    def driving_torques(self, turns: Reals) -> Reals:
        """With no friction, power in is power out."""
        driven = self.resistance + self.inertia * self.accelerations(turns)
        return driven * self.speeds(turns) / (self.speed or 1.0)

    def extremes(self) -> tuple[float, float]:
        """The greatest and least driven speeds."""
        return summit(self.speeds, 0, math.pi)[1], -summit(lambda at: -self.speeds(at), 0, math.pi)[1]

    def equal_turn(self) -> float:
        """The first at which the driven shaft keeps pace with the driver."""
        return edge(lambda at: (self.speeds(at) > (self.speed or 1.0)) == (self.factor < 1), 0, math.pi / 2)

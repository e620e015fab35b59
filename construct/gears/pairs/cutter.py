"""A rack cutter set to one blank, and the fillet that its rounded tip leaves as the two roll together.

Points are about the blank's centre, with the middle of a gap on +x.
"""

import math
from functools import cached_property

import numpy as np
from msgspec import Struct

from construct.geometry.plane import Points, Reals
from construct.geometry.search import edge

SHALLOWEST = 0.05  # of the pitch radius: a root is never drawn nearer to the centre


def involute(angle: float) -> float:
    return math.tan(angle) - angle


class Cutter(Struct, frozen=True, kw_only=True, dict=True):
    teeth: int  # of the blank
    module: float
    pressure_angle: float
    shift: float  # of its middle line, outwards from the pitch circle, in modules
    depth: float  # from its middle line to its tips
    rounding: float = 0.0  # the radius at its tips

    @property
    def pitch(self) -> float:
        return self.teeth * self.module / 2

    @property
    def base(self) -> float:
        return self.pitch * math.cos(self.pressure_angle)

    @property
    def thickness(self) -> float:
        """Of the tooth that it leaves, along the pitch circle."""
        return self.module * (math.pi / 2 + 2 * self.shift * math.tan(self.pressure_angle))

    @property
    def reach(self) -> float:
        """Its depth, or less if its teeth come to a point before that."""
        return min(self.depth, math.pi * self.module / 4 / math.tan(self.pressure_angle))

    @property
    def root(self) -> float:
        return self.pitch + self.shift * self.module - self.reach

    @property
    def roundest(self) -> float:
        """The radius at which the two corners of a tip run into one."""
        land = math.pi * self.module / 4 - self.reach * math.tan(self.pressure_angle)
        return max(land, 0.0) * math.cos(self.pressure_angle) / (1 - math.sin(self.pressure_angle))

    @property
    def corner(self) -> complex:
        """The centre of a rounded corner, with the cutter's tooth in the middle of the gap."""
        aside = (self.roundest - self.rounding) * (1 - math.sin(self.pressure_angle))
        return complex(self.root + self.rounding, aside / math.cos(self.pressure_angle))

    @property
    def straight(self) -> float:
        """From its middle line to where its straight flank ends."""
        return self.reach - self.rounding * (1 - math.sin(self.pressure_angle))

    @property
    def least_shift(self) -> float:
        """That which brings the end of the straight flank to the interference point."""
        return (self.straight - self.pitch * math.sin(self.pressure_angle) ** 2) / self.module

    @property
    def undercuts(self) -> bool:
        return self.shift < self.least_shift - 1e-9

    def half_angle(self, radius: float) -> float:
        """Half the angle that an involute tooth takes up at a radius."""
        obliquity = math.acos(min(1.0, self.base / radius))
        return self.thickness / (2 * self.pitch) + involute(self.pressure_angle) - involute(obliquity)

    def roll(self, slants: Reals) -> Reals:
        """The blank's turn when a corner cuts with its normal at a slant to the radius.

        That normal must then pass through the pitch point.
        """
        return (self.corner.imag - (self.pitch - self.corner.real) * np.tan(slants)) / self.pitch

    def carried(self, points: Points | complex, rolls: Reals | float) -> Points:
        """Points of the cutter, once its pitch line has rolled round the blank through an angle."""
        return np.asarray(np.exp(1j * rolls) * (points - 1j * self.pitch * rolls))

    def fillet(self, slants: Reals) -> Points:
        return self.carried(self.corner - self.rounding * np.exp(-1j * slants), self.roll(slants))

    @cached_property
    def last_slant(self) -> float:
        """Where the fillet runs into the involute, or cuts across it."""
        end = math.pi / 2 - self.pressure_angle

        def cuts_deeper(slants: Reals) -> np.ndarray:
            points = self.fillet(slants)
            flank = np.array([math.pi / self.teeth - self.half_angle(radius) for radius in np.abs(points)])
            return (np.abs(points) < self.base) | (np.angle(points) > flank)

        return edge(cuts_deeper, 0.0, end) if self.undercuts else end

    @property
    def form(self) -> float:
        """The radius at which the involute begins."""
        return max(self.base, float(abs(self.fillet(np.array([self.last_slant]))[0])))

    def leaves_teeth(self, tip: float) -> bool:
        """Whether they keep a root, a neck and some involute below a radius."""
        if self.root < SHALLOWEST * self.pitch or self.form >= tip:
            return False
        return bool(np.angle(self.fillet(np.linspace(0, self.last_slant, 65))).max() < math.pi / self.teeth)

"""The analytic model of two involute gears in mesh. The pinion drives."""

import math

from msgspec import Struct
from msgspec.structs import replace

from construct.gears.pairs.cutter import Cutter, involute
from construct.geometry.search import bisect

CLEARANCE = 0.25  # modules
FEWEST, MOST = 4, 2000  # teeth on a wheel


class Wheel(Struct, frozen=True):
    """One wheel, reckoned from the circle on which it rolls with its mate.

    Its teeth point outwards if `facing` is +1, and inwards if it is -1.
    """

    teeth: int
    module: float
    pressure_angle: float
    addendum: float
    dedendum: float
    facing: int = 1
    cutter: Cutter | None = None  # with none, its teeth and its gaps are equally wide
    generated: bool = False  # its roots are as the cutter leaves them, where that is possible

    @property
    def cut(self) -> bool:
        """Whether it has a rack's fillets. If not, its flanks run on radially below the base circle."""
        if not (self.generated and self.cutter and self.facing > 0):
            return False
        return self.cutter.leaves_teeth(min(self.tip, self.point))

    @property
    def pitch(self) -> float:
        return self.teeth * self.module / 2

    @property
    def base(self) -> float:
        return self.pitch * math.cos(self.pressure_angle)

    @property
    def tip(self) -> float:
        return self.pitch + self.facing * self.addendum

    @property
    def root(self) -> float:
        return self.pitch - self.facing * self.dedendum

    @property
    def thickness(self) -> float:
        """Of an outward tooth, or a ring's gap, along the pitch circle."""
        return 2 * self.pitch * self.half_angle(self.pitch)

    @property
    def flank_length(self) -> float:
        """Along the line of action, from the pitch point to where the involute begins."""
        start = self.cutter.form if self.cutter and self.cut else self.base
        return self.pitch * math.sin(self.pressure_angle) - math.sqrt(max(0.0, start**2 - self.base**2))

    def half_angle(self, radius: float) -> float:
        """Half the angle that an outward tooth, or a ring's gap, takes up at a radius."""
        if self.cutter:
            return self.cutter.half_angle(radius)
        obliquity = math.acos(min(1.0, self.base / radius))
        return math.pi / (2 * self.teeth) + involute(self.pressure_angle) - involute(obliquity)

    @property
    def point(self) -> float:
        """The radius at which an outward tooth's flanks meet."""
        return bisect(lambda radius: self.half_angle(radius) > 0, self.pitch, 4 * self.pitch)

    @property
    def tip_thickness(self) -> float:
        half = self.half_angle(self.tip)
        return 2 * self.tip * (half if self.facing > 0 else math.pi / self.teeth - half)

    @property
    def contact_length(self) -> float:
        """Along the line of action, from the pitch point to this wheel's addendum circle."""
        return self.facing * (
            math.sqrt(self.tip**2 - self.base**2) - self.pitch * math.sin(self.pressure_angle)
        )

    def with_whole_tips(self) -> "Wheel":
        """The wheel with its addendum cut to where its teeth come to a point, if they do."""
        if self.tip_thickness > 0:
            return self
        thick = bisect(lambda size: replace(self, addendum=size).tip_thickness > 0, 0.0, self.addendum)
        return replace(self, addendum=thick)

    def addendum_for(self, length: float) -> float:
        """The inverse of `contact_length`."""
        reach = self.pitch * math.sin(self.pressure_angle) + self.facing * length
        return self.facing * (math.hypot(self.base, reach) - self.pitch)


class Pair(Struct, frozen=True):
    """As it works. At centres other than the standard, its cutters have another module and angle."""

    teeth: tuple[int, int]  # the gear's are nought for a rack
    module: float
    pressure_angle: float
    addenda: tuple[float, float]
    internal: bool = False
    cutters: tuple[Cutter, Cutter] | None = None
    cut: bool = False  # the roots are as the cutters leave them

    @property
    def off_standard(self) -> bool:
        """Whether the wheels roll on other circles than they were cut on."""
        return bool(self.cutters and self.cutters[0].module != self.module)

    @property
    def shifted(self) -> bool:
        return any(cutter.shift for cutter in self.cutters or ())

    @property
    def centre_distance(self) -> float:
        return abs(self.centres[0] - self.centres[1])

    @property
    def rack(self) -> bool:
        return not self.teeth[1]

    def wheel(self, index: int) -> Wheel:
        facing = -1 if index and self.internal else 1
        teeth, cutter = self.teeth[index], self.cutters[index] if self.cutters else None
        dedendum = self.addenda[1 - index] + CLEARANCE * self.module
        if cutter:
            dedendum = cutter.depth + facing * (
                teeth * self.module / 2 - cutter.pitch - cutter.shift * cutter.module
            )
        return Wheel(
            teeth, self.module, self.pressure_angle, self.addenda[index], dedendum, facing, cutter, self.cut
        )

    @property
    def wheels(self) -> list[Wheel]:
        """The pinion, and the gear unless that is a rack."""
        return [self.wheel(0)] if self.rack else [self.wheel(0), self.wheel(1)]

    @property
    def names(self) -> tuple[str, str]:
        """What a sheet calls them."""
        if self.rack:
            return "pinion", "rack"
        return "pinion", "ring" if self.internal else "gear"

    @property
    def centres(self) -> tuple[complex, complex]:
        """With the pitch point as the origin."""
        return 1j * self.wheel(0).pitch, 1j * self.wheel(1).pitch * (1 if self.internal else -1)

    @property
    def true_path(self) -> tuple[float, float]:
        """The approach and recess in which flanks touch: short of the roots and of pointed tips."""
        pinion, gear = (wheel.with_whole_tips() for wheel in (self.wheel(0), self.wheels[-1]))
        rack = min(self.addenda[1], self.rack_point)
        approach = rack / math.sin(self.pressure_angle) if self.rack else gear.contact_length
        return min(approach, self.flanks[0]), min(pinion.contact_length, self.flanks[1])

    @property
    def rack_point(self) -> float:
        """How far above the pitch line a rack's teeth would come to a point."""
        return (self.circular_pitch - self.wheel(0).thickness) / 2 / math.tan(self.pressure_angle)

    @property
    def flanks(self) -> tuple[float, float]:
        """The longest approach and recess for which there is involute."""
        return self.wheel(0).flank_length, math.inf if self.rack or self.internal else self.wheel(
            1
        ).flank_length

    @property
    def loses_contact(self) -> bool:
        """Whether the path of contact runs off the foot of an involute."""
        return max(self.approach - self.flanks[0], self.recess - self.flanks[1]) > 1e-6 * self.module

    @property
    def approach(self) -> float:
        return self.addenda[1] / math.sin(self.pressure_angle) if self.rack else self.wheel(1).contact_length

    @property
    def recess(self) -> float:
        return self.wheel(0).contact_length

    @property
    def limits(self) -> tuple[float, float]:
        """The longest approach and recess that are free of interference."""
        first, second = (self.wheel(index).pitch * math.sin(self.pressure_angle) for index in (0, 1))
        return first, math.inf if self.rack or self.internal else second

    def addenda_for(self, approach: float, recess: float) -> tuple[float, float]:
        gear = approach * math.sin(self.pressure_angle) if self.rack else self.wheel(1).addendum_for(approach)
        return self.wheel(0).addendum_for(recess), gear

    def as_made(self, addenda: tuple[float, float]) -> tuple[float, float]:
        """Some addenda, reckoned from the circles that the wheels were cut on."""
        first, second = (
            size + wheel.facing * (wheel.pitch - (wheel.cutter or wheel).pitch)
            for size, wheel in zip(addenda, map(self.wheel, (0, 1)), strict=True)
        )
        return first, second

    @property
    def interferes(self) -> tuple[bool, bool]:
        """Whether the gear's tips dig into the pinion, and the pinion's into the gear."""
        return self.approach > self.limits[0] * (1 + 1e-9), self.recess > self.limits[1] * (1 + 1e-9)

    @property
    def tips_foul(self) -> bool:
        """Whether a pinion's tips strike a ring's as they leave the mesh."""
        if not self.internal:
            return False
        pinion, ring = self.wheel(0), self.wheel(1)
        apart, spread = ring.pitch - pinion.pitch, ring.tip**2 - pinion.tip**2
        cosines = (spread - apart**2) / (2 * apart * pinion.tip), (spread + apart**2) / (2 * apart * ring.tip)
        if max(map(abs, cosines)) > 1:
            return True
        lag, lead = (
            involute(math.acos(wheel.base / wheel.tip)) - involute(self.pressure_angle)
            for wheel in (pinion, ring)
        )
        return (math.acos(cosines[0]) + lag) * pinion.teeth / ring.teeth - lead < math.acos(cosines[1])

    @property
    def fouls(self) -> bool:
        """Whether the teeth interfere in any way."""
        return any(self.interferes) or self.tips_foul

    @property
    def overlaps(self) -> bool:
        """Whether they interfere, with no undercut to make room."""
        return self.tips_foul or (self.fouls and not self.cut)

    @property
    def speed_ratio(self) -> float:
        """The pinion's teeth over the gear's: negative for a ring, nought for a rack."""
        return 0.0 if self.rack else self.teeth[0] / self.teeth[1] * (-1 if self.internal else 1)

    @property
    def circular_pitch(self) -> float:
        return math.pi * self.module

    @property
    def base_pitch(self) -> float:
        return self.circular_pitch * math.cos(self.pressure_angle)


def limiting_teeth(speed_ratio: float, pressure_angle: float, addenda: tuple[float, float]) -> float:
    """The teeth on a pinion, as a fraction, at which interference just begins, for addenda in modules."""
    square = math.sin(pressure_angle) ** 2

    def least(ratio: float, addendum: float) -> float:
        return 2 * addendum * (1 + math.sqrt(1 + ratio * (ratio + 2) * square)) / ((ratio + 2) * square)

    counts = [least(speed_ratio, addenda[1])]
    if speed_ratio > 0:
        counts.append(least(1 / speed_ratio, addenda[0]) * speed_ratio)
    return max(counts) - 1e-9

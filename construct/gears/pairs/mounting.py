"""Wheels as they are cut and mounted: their shifts, and the centre distance that they work at.

At any distance, two involute wheels roll on pitch circles that divide it as their teeth do. So they act as
a standard pair would with another module and pressure angle, and are drawn and measured as that pair.
"""

import math

from msgspec.structs import replace

from construct.gears.pairs.cutter import Cutter, involute
from construct.gears.pairs.model import CLEARANCE, Pair
from construct.geometry.search import bisect

USUAL_ROUNDING = 0.38  # modules, at the tips of a standard rack


def _facing(pair: Pair) -> int:
    return -1 if pair.internal else 1


def _shift_per_involute(pair: Pair) -> float:
    return (pair.teeth[1] + _facing(pair) * pair.teeth[0]) / (2 * math.tan(pair.pressure_angle))


def distance_at(pair: Pair, angle: float) -> float:
    """Between the centres of a standard pair's wheels, when they work at another pressure angle."""
    return pair.centre_distance * math.cos(pair.pressure_angle) / math.cos(angle)


def angle_at(pair: Pair, distance: float) -> float:
    """The inverse of `distance_at`. It is nought where the base circles meet."""
    return math.acos(min(1.0, distance_at(pair, 0.0) / distance))


def tight_distance(pair: Pair, shifts: tuple[float, float]) -> float:
    """That which leaves no backlash."""
    total = shifts[1] + _facing(pair) * shifts[0]
    if abs(total) < 1e-12:
        return pair.centre_distance
    wanted = involute(pair.pressure_angle) + total / _shift_per_involute(pair)
    return distance_at(pair, bisect(lambda angle: involute(angle) < wanted, 0.0, 1.5))


def total_shift(pair: Pair, distance: float) -> float:
    """The inverse of `tight_distance`: the sum of the shifts, or a ring's less its pinion's."""
    return (involute(angle_at(pair, distance)) - involute(pair.pressure_angle)) * _shift_per_involute(pair)


def cutters_for(pair: Pair, rounding: float | None) -> tuple[Cutter, Cutter]:
    """With no shift. Unless it is given, the rounding is the most that keeps within the clearance."""
    sine, found = math.sin(pair.pressure_angle), []
    for teeth, mate in zip(pair.teeth, pair.addenda[::-1], strict=True):
        cutter = Cutter(
            teeth=teeth,
            module=pair.module,
            pressure_angle=pair.pressure_angle,
            shift=0.0,
            depth=mate + CLEARANCE * pair.module,
        )
        usual = min(USUAL_ROUNDING * pair.module, max(0.0, cutter.reach - mate) / (1 - sine))
        found.append(replace(cutter, rounding=min(usual if rounding is None else rounding, cutter.roundest)))
    return found[0], found[1]


def mounted(pair: Pair, cutters: tuple[Cutter, Cutter], distance: float | None, *, topped: bool) -> Pair:
    """A standard pair with its cutters' shifts, at a distance or else with no backlash.

    Shifted wheels close up by less than their shifts. Their tips are `topped` by the difference, to keep
    the clearance.
    """
    shifts, facing = (cutters[0].shift, cutters[1].shift), _facing(pair)
    stretch, topping = 1.0, 0.0
    if not pair.rack:
        tight = tight_distance(pair, shifts)
        stretch = (distance or tight) / pair.centre_distance
        if topped and not pair.internal:
            topping = sum(shifts) * pair.module - (tight - pair.centre_distance)
    first, second = (
        addendum - topping + sign * (cutter.shift * pair.module - (stretch - 1) * cutter.pitch)
        for addendum, cutter, sign in zip(pair.addenda, cutters, (1, facing), strict=True)
    )
    angle = pair.pressure_angle if stretch == 1 else angle_at(pair, stretch * pair.centre_distance)
    return replace(
        pair, module=stretch * pair.module, pressure_angle=angle, addenda=(first, second), cutters=cutters
    )


def clear_of_ring(pair: Pair) -> Pair:
    """A ring's tips work further down the pinion's flanks than a rack's, and may need a smaller fillet."""
    assert pair.cutters
    cutter, sine = pair.cutters[0], math.sin(pair.cutters[0].pressure_angle)
    if not pair.internal or pair.interferes[0]:
        return pair
    straight = cutter.shift * cutter.module + sine * (cutter.pitch * sine - (pair.limits[0] - pair.approach))
    rounding = min(cutter.rounding, max(0.0, cutter.reach - straight) / (1 - sine))
    return replace(pair, cutters=(replace(cutter, rounding=rounding), pair.cutters[1]))

"""What may be wrong with a pair: interference, pointed teeth and too little contact."""

import math

from msgspec.structs import replace

from construct.base.markup import degrees, number, q
from construct.board.canvas import Label, Point
from construct.board.record import Part
from construct.board.results import calculated
from construct.gears.pairs.action import Action
from construct.gears.pairs.model import Pair, limiting_teeth
from construct.geometry.search import bisect


def _warn_of_teeth(part: Part, pair: Pair) -> None:
    if pair.tips_foul:
        part.warn(
            "Interference: the pinion's tips strike the ring's as they leave the mesh. "
            "Make the difference in teeth larger, or the addenda smaller."
        )
    for name, wheel in zip(pair.names, pair.wheels, strict=False):
        if wheel.tip_thickness <= 0:
            where = (
                f" at an addendum of {q(wheel.point - (wheel.cutter or wheel).pitch)}"
                if wheel.facing > 0
                else ""
            )
            part.warn(
                f"The {name}'s teeth come to a point{where}, so they never reach the addendum "
                f"circle, and the real path of contact is shorter."
            )
    if pair.rack and pair.addenda[1] >= pair.rack_point:
        part.warn(
            "The rack's teeth come to a point below its addendum line, so the real path of contact is "
            "shorter."
        )
    if (ratio := (pair.approach + pair.recess) / pair.base_pitch) < 1:
        part.warn(
            f"The contact ratio is only {number(ratio)}: one pair of teeth lets go before the next engages."
        )


def _give_cures(part: Part, pair: Pair) -> str:
    """The fewest teeth and the least pressure angle, for standard wheels. Gives the cures in words."""
    if pair.shifted or pair.off_standard:
        return "more shift"
    modules = pair.addenda[0] / pair.module, pair.addenda[1] / pair.module
    fewest = math.ceil(limiting := limiting_teeth(pair.speed_ratio, pair.pressure_angle, modules))
    part.give(
        calculated("teeth_min", fewest, "", "Fewest pinion teeth", working=f"{number(limiting)}, rounded up")
    )
    if not any(pair.interferes):
        return ""
    least = bisect(
        lambda angle: not any(replace(pair, pressure_angle=angle).interferes), 1.2, pair.pressure_angle
    )
    part.give(calculated("pressure_angle_min", math.degrees(least), "deg", "Least pressure angle"))
    return f"{fewest} pinion teeth or a pressure angle of {degrees(least)}"


def give_faults(part: Part, mesh: Action, ends: tuple[Point, Point]) -> None:
    """`ends` are those of the path of contact."""
    pair, names = mesh.pair, mesh.pair.names
    largest = pair.as_made(pair.addenda_for(*(min(limit, 1e9) for limit in pair.limits)))
    part.give(
        calculated("interference", pair.fouls, "", "Interference"),
        calculated("addendum_max_gear", largest[1], "mm", f"Largest {names[1]} addendum"),
    )
    if math.isfinite(pair.limits[1]):
        part.give(calculated("addendum_max_pinion", largest[0], "mm"))
    cures = _give_cures(part, pair)
    for index in (index for index in (0, 1) if pair.interferes[index]):
        tip, foot = ends[index], mesh.feet[index]
        harm = (
            f", into the {names[index]}'s undercut"
            if pair.wheel(index).cut
            else f" and dig into the {names[index]}'s flanks"
        )
        part.warn(
            f"Interference: the {names[1 - index]}'s tips pass {foot.symbol}{harm}, so the path beyond "
            f"{foot.symbol} is not true contact. Cut that addendum to {q(largest[1 - index])}, or use "
            f"{cures}."
        )
        mesh.view.segment(tip, foot, role="warning")
        mesh.view.mark(
            (tip + foot) / 2, Label("interference" if pair.overlaps else "no contact", kind="warning")
        )
    _warn_of_teeth(part, pair)

"""What follows from how a pair is cut and mounted: thickness, backlash, undercut and the true contact."""

import math

from construct.base.markup import degrees, number, over, q
from construct.board.record import Part
from construct.board.results import Result, calculated, plotted
from construct.gears.pairs.contact import NAMES
from construct.gears.pairs.cutter import Cutter, involute
from construct.gears.pairs.model import Pair
from construct.geometry.plane import tidied

WORKING_ANGLE = "working_pressure_angle"


def _listed(*results: Result, wanted: bool) -> tuple[Result, ...]:
    """Results that are always given, but stand on the sheet only where they are of interest."""
    for result in results:
        result.symbol = result.symbol if wanted else ""
    return results


def give_working_angle(part: Part, pair: Pair) -> None:
    """It is calculated, since half a millimetre in a drawn base circle would put it out by degrees."""
    assert pair.cutters
    standard = pair.centre_distance * pair.cutters[0].module / pair.module
    cosine = over(f"{q(standard)} × cos {degrees(pair.cutters[0].pressure_angle)}", q(pair.centre_distance))
    angle = calculated(
        WORKING_ANGLE, math.degrees(pair.pressure_angle), "deg", "Working pressure angle $φ_w$"
    )
    angle.working = f"arccos {cosine}"
    part.give(angle)
    part.grounds.append(WORKING_ANGLE)


def _give_backlash(part: Part, pair: Pair, cutters: tuple[Cutter, Cutter]) -> None:
    """Along the working pitch circles. It is checked against the gap less the tooth."""
    facing, angle = -1 if pair.internal else 1, cutters[0].pressure_angle
    shifts = (cutters[1].shift + facing * cutters[0].shift) / (pair.teeth[1] + facing * pair.teeth[0])
    more, less = (involute(pair.pressure_angle), involute(angle) + 2 * math.tan(angle) * shifts)[::facing]
    backlash = calculated("backlash", 2 * pair.centre_distance * tidied(more - less, 1), "mm", "Backlash")
    backlash.uses = (WORKING_ANGLE,)
    if backlash.number:
        tight = "$φ_0$" if shifts else "$φ$"
        terms = " − ".join(("inv $φ_w$", f"inv {tight}")[::facing])
        meant = " and $φ_0$ is the angle of a tight mesh" if shifts else ""
        part.say(f"The backlash is 2 × centre distance × ({terms}), where inv $φ$ = tan $φ$ − $φ${meant}.")
        backlash.working = f"2 × {q(pair.centre_distance)} × ({number(more, 6)} − {number(less, 6)})"
    normal = backlash.number * math.cos(pair.pressure_angle)
    part.give(backlash, calculated("backlash_normal", normal, "mm", uses=[backlash]))
    pinion, gear = (wheel.thickness for wheel in pair.wheels)
    part.expect({"backlash": (gear if pair.internal else pair.circular_pitch - gear) - pinion})


def _give_sizes(part: Part, pair: Pair, index: int, cutter: Cutter) -> None:
    name, said, wheel = NAMES[index], pair.names[index], pair.wheel(index)
    width = cutter.thickness if wheel.facing > 0 else math.pi * cutter.module - cutter.thickness
    thickness = calculated(f"tooth_thickness_{name}", width, "mm", f"Tooth thickness, {said}")
    if cutter.shift:
        angle, sign = degrees(cutter.pressure_angle), "+" if wheel.facing * cutter.shift > 0 else "−"
        gain = over(f"2 × {number(abs(cutter.shift))} × sin {angle}", f"cos {angle}")
        thickness.working = f"{q(cutter.module)} × ({over('π', '2')} {sign} {gain})"
    rolling = calculated(f"working_radius_{name}", wheel.pitch, "mm", f"Working pitch radius, {said}")
    shift = calculated(f"shift_{name}", cutter.shift, "", f"Shift, {said}")
    tip = calculated(f"outside_radius_{name}", wheel.tip, "mm", f"Tip radius, {said}")
    part.give(
        *_listed(rolling, wanted=pair.off_standard),
        *_listed(shift, tip, thickness, wanted=bool(cutter.shift)),
        calculated(f"root_radius_{name}", wheel.root, "mm"),
    )


def _give_undercut(part: Part, made: Pair, cutters: tuple[Cutter, Cutter], *, listed: bool) -> bool:
    outward = [index for index, wheel in enumerate(made.wheels) if wheel.facing > 0]
    thinned = " and ".join(made.names[index] for index in outward if cutters[index].undercuts)
    undercut = calculated("undercut", bool(thinned), "", "Undercut by a rack", remark=thinned)
    pinion = cutters[0]
    least = calculated("shift_min", pinion.least_shift, "", "Least pinion shift", remark="for no undercut")
    if abs(least.number) > 0.05:  # or the two terms cancel past the figures that are lettered
        reach = over(f"{pinion.teeth} × (sin {degrees(pinion.pressure_angle)})²", "2")
        least.working = f"{number(pinion.straight / pinion.module)} − {reach}"
    part.give(*_listed(undercut, wanted=listed or bool(thinned)), *_listed(least, wanted=listed))
    for index in (index for index in outward if made.wheel(index).cut):
        form = plotted(
            f"form_radius_{NAMES[index]}", cutters[index].form, "mm", "Pinion's involute begins at"
        )
        part.give(*_listed(form, wanted=listed and not index))
    return bool(thinned)


def give_as_cut(part: Part, pair: Pair, made: Pair, *, listed: bool) -> None:
    """`made` is the pair with its roots as they are cut, which the sheet's may not be."""
    assert pair.cutters
    for index, cutter in enumerate(pair.cutters[: len(pair.wheels)]):
        _give_sizes(part, pair, index, cutter)
    if pair.off_standard:
        _give_backlash(part, pair, pair.cutters)
    else:
        angle = math.degrees(pair.pressure_angle)
        part.give(calculated("backlash", 0.0, "mm"), calculated(WORKING_ANGLE, angle, "deg"))
    undercut = _give_undercut(part, made, pair.cutters, listed=listed)
    # Tips that run into a fillet would jam, so that is told even where the sheet leaves the fillets out.
    short = made.cut and made.loses_contact and (pair.cut or not (undercut or pair.fouls))
    true = max(0.0, sum(made.true_path))
    path = plotted("path_of_contact_true", true, "mm", "Path on the involutes")
    ratio = plotted("contact_ratio_true", true / pair.base_pitch, "", "True contact ratio")
    part.give(*_listed(path, ratio, wanted=short))
    if short:
        cause = "The undercut takes away" if undercut else "The tips run into the fillets, below"
        part.warn(
            f"{cause} the foot of the involute. Of the path of {q(pair.approach + pair.recess)}, only "
            f"{q(true)} is true contact: a contact ratio of {number(ratio.number)}."
        )

"""The procedure of the gear-mesh sheet, in words."""

from collections.abc import Collection

from construct.base.markup import degrees, number, q
from construct.gears.pairs.model import Pair


def mesh_steps(pair: Pair) -> tuple[str, str, str, str]:
    """For the pitch circles, the line of action, the path of contact and the teeth."""
    radii, angle = " and ".join(q(wheel.pitch) for wheel in pair.wheels), degrees(pair.pressure_angle)
    action = f"Through $P$ draw the line of action, at {angle} to the common tangent."
    cuts = (
        f"The {pair.names[1]}'s cuts the line of action at $K$, where contact begins; "
        "the pinion's at $L$, where it ends."
    )
    turned = (
        "turned to where they interfere most." if pair.overlaps else "with one pair just coming into contact."
    )
    feet = (
        "Perpendiculars from the centres meet it at the interference points $M$ and $N$, "
        "and give the base circles."
    )
    flanks = f"Draw the teeth as involutes of the base circles, {turned}"
    if pair.off_standard:
        return (
            f"Set the centres {q(pair.centre_distance)} apart. The pitch point $P$ divides that distance as "
            "the "
            f"teeth do, so the working pitch circles have radii {radii}.",
            "No mounting changes the base circles, so cos $φ_w$ = cos $φ$ × standard centres/working "
            "centres. "
            f"{action} {feet}",
            f"Draw the addendum circles. {cuts}",
            flanks,
        )
    if pair.rack:
        return (
            f"Draw the pitch circle, of radius $mT$/2 = {radii}, touching the pitch line at the pitch point "
            "$P$.",
            f"{action} The perpendicular from $O_1$ meets it at the interference point $M$, and gives the "
            "base circle.",
            f"Draw the addendum circle and line. {cuts}",
            f"Draw the pinion's teeth as involutes and the rack's straight, {turned}",
        )
    return (
        f"Draw the pitch circles, of radius $mT$/2 = {radii}, touching at the pitch point $P$.",
        f"{action} {feet}",
        f"Draw the addendum circles. {cuts}",
        flanks,
    )


def mounting_words(standard: Pair, pair: Pair, sought: Collection[str], *, tight: bool) -> str:
    """How a standard pair comes to work as it does. What is `sought` may be "centres", "min" or "?"."""
    assert pair.cutters
    total = "($x_2$ − $x_1$)/($T_2$ − $T_1$)" if pair.internal else "($x_1$ + $x_2$)/($T_1$ + $T_2$)"
    rule = f"With no backlash, inv $φ_w$ = inv $φ$ + 2 tan $φ$ {total}, where inv $φ$ = tan $φ$ − $φ$."
    sentences = []
    if "min" in sought:
        sentences.append(
            "The least shift brings the end of the cutter's straight flank to the interference point."
        )
    if "?" in sought:
        shifts = " and ".join(number(cutter.shift) for cutter in pair.cutters)
        sentences.append(
            f"The centres fix the working pressure angle $φ_w$. {rule} So the shifts are {shifts}."
        )
    elif "centres" in sought and pair.off_standard:
        sentences += [rule] if tight else []
        sentences.append(
            f"At $φ_w$ = {degrees(pair.pressure_angle)}, the centre distance is "
            f"{q(standard.centre_distance)} × "
            f"cos $φ$/cos $φ_w$ = {q(pair.centre_distance)}."
        )
    topping = standard.wheel(0).tip + pair.cutters[0].shift * standard.module - pair.wheel(0).tip
    if topping > 1e-6 * pair.module:
        sentences.append(
            f"The shifts add up to {q(topping)} more than the centres of a tight mesh move, so the tips are "
            "shortened by that, to keep the clearance."
        )
    return " ".join(sentences)

"""The results that the reactions give: the forces at pins and guides, and the drive."""

import math
from collections.abc import Collection, Sequence

from msgspec.structs import replace

from construct.base.markup import degrees, sub, sym
from construct.board.results import Result, calculated, calculated_turning, calculated_vector, direction_of
from construct.geometry.plane import dot, tidied
from construct.linkages.forces.pairs import Pair, name_of
from construct.linkages.forces.statics import Reaction, Statics, symbol_of
from construct.linkages.model.joints import Cylinder


def _give(statics: Statics, result: Result) -> None:
    result.uses += tuple(statics.part.grounds)
    statics.part.give(result)
    statics.part.grounds.append(result.name)


def _force(reaction: Reaction, name: str) -> Result:
    """As the first body of its pair puts it on the second."""
    pair, found = reaction.pair, reaction.force or calculated_vector("", 0j, "N")
    vector = found.vector * (1 if reaction.on == pair.second else -1)
    ends = [(pair.first + 1, pair.second + 1), (pair.second + 1, pair.first + 1)]
    return replace(
        found,
        name=name,
        symbol=f"{symbol_of(pair, pair.second)} at {sym(pair.point)}",
        direction=direction_of(vector),
        mutual=True,
        also=tuple(f"F{between}{a}{b}" for a, b in ends for between in ("", "_")),
    )


def _give_slide(statics: Statics, reaction: Reaction, name: str) -> None:
    pair, whole = reaction.pair, _force(reaction, name)
    normal, guide = pair.seat(statics.pose).way, name.replace("reaction", "guide")
    lean = abs(math.asin(dot(statics.seats[pair].way, 1j * normal)))
    if lean:
        _give(statics, whole)
        symbol = symbol_of(pair, pair.second)
        for own, letter, way, ratio in (
            (guide, "N", normal, "cos"),
            (name.replace("reaction", "friction"), "f", 1j * normal, "sin"),
        ):
            working = f"{symbol} {ratio} $φ$ = {whole.size} × {ratio} {degrees(lean)}"
            part = calculated_vector(
                own, way * dot(whole.vector, way), "N", sub(letter, pair.point), working=working, uses=[whole]
            )
            _give(statics, replace(part, mutual=True))
    else:
        _give(statics, replace(whole, name=guide))
    knowns = reaction.acting_on(pair.second)
    moment = sum(known.wrench.moment(statics.centre(pair)) for known in knowns)
    if tidied(moment, 1e3 * whole.number * statics.linkage.size / 1000):
        # Where the force is drawn off its pin instead, the couple is not listed.
        symbol = f"{symbol_of(pair, pair.second, letter='M')} at {sym(pair.point)}" if reaction.couple else ""
        couple = reaction.couple or calculated_turning("", moment, "Nm", uses=[whole])
        _give(
            statics,
            replace(couple, name=name.replace("reaction", "guide_couple"), value=moment, symbol=symbol),
        )


def _give_drive(statics: Statics, reaction: Reaction, name: str) -> None:
    pair = reaction.pair
    symbol = symbol_of(pair, pair.second)
    if pair.form == "torque":
        couple = reaction.couple or calculated_turning("", 0.0, "Nm")
        _give(statics, replace(couple, name=name, symbol=f"Driving torque {symbol}"))
    else:
        force = _force(reaction, name)
        along = dot(force.vector, pair.seat(statics.pose).way)
        _give(statics, drive_force(pair.joint, replace(force, value=along, symbol=f"Driving force {symbol}")))


def drive_force(slide: object, force: Result) -> Result:
    """A driving force has the sign of its driver's own travel, and says so in words."""
    words = (
        ("pushing", "so it pulls")
        if isinstance(slide, Cylinder)
        else ("along its line", "so it acts backwards")
    )
    return replace(
        force, direction=None, mutual=False, also=(), remark=words[force.number < 0] if force.number else ""
    )


def _give_reversed(statics: Statics, pair: Pair, name: str) -> None:
    """F₃₂, if that is asked for in place of F₂₃."""
    if not (asked := statics.part.board.wished(f"F_?{pair.second + 1}{pair.first + 1}")):
        return
    force = next(
        (r for r in statics.part.results if r.name in (name, name.replace("reaction", "guide"))), None
    )
    if force and force.mutual:
        symbol = f"Force {symbol_of(pair, pair.first)} at {sym(pair.point)}"
        working = f"{symbol_of(pair, pair.second)} reversed"
        back = calculated_vector(asked[0][0], -force.vector, "N", symbol, working=working, uses=[force])
        statics.part.give(replace(back, mutual=True))


def give_reaction(statics: Statics, reaction: Reaction, pairs: Sequence[Pair]) -> None:
    pair, name = reaction.pair, name_of(reaction.pair, pairs)
    if pair.drives:
        _give_drive(statics, reaction, name)
    elif pair.form == "slide":
        _give_slide(statics, reaction, name)
    else:
        _give(statics, _force(reaction, name))
    _give_reversed(statics, pair, name)


def give_shared_pins(statics: Statics, pairs: Sequence[Pair]) -> None:
    """Where more than two links share a pin, the force on each; and the greatest of those."""
    found, pins = {r.name: r for r in statics.part.results}, [pair for pair in pairs if pair.form == "pin"]
    for point in dict.fromkeys(pair.point for pair in pins if name_of(pair, pairs) != f"force_{pair.point}"):
        here, results = {pair: found[name_of(pair, pairs)] for pair in pins if pair.point == point}, []
        for body in sorted({body for pair in here for body in (pair.first, pair.second)}):
            own = {pair: force for pair, force in here.items() if body in (pair.first, pair.second)}
            vector = sum(force.vector * (1 if body == pair.second else -1) for pair, force in own.items())
            working = " + ".join(symbol_of(pair, body) for pair in own) + ", as vectors"
            symbol = f"Pin {sym(point)} on link {body + 1}" if len(own) > 1 else ""
            force = calculated_vector(
                f"force_{point}_{body + 1}", vector, "N", symbol, working=working, uses=own.values()
            )
            results.append(replace(force, mutual=True))
        greatest = max(result.number for result in results)
        statics.part.give(
            *results, calculated(f"force_{point}", greatest, "N", f"Greatest at {sym(point)}", uses=results)
        )


def give_axial(statics: Statics, pairs: Sequence[Pair], loaded: Collection[int]) -> None:
    """The force in each strut or tie that is asked about. The `loaded` links are neither."""
    for index in statics.linkage.links:
        if (name := f"axial_{statics.linkage.bodies[index].name}") not in statics.part.board.wishes:
            continue
        found = {result.name: result for result in statics.part.results}
        own = [pair for pair in pairs if index in (pair.first, pair.second)]
        ends = list(dict.fromkeys(pair.point for pair in own))
        if len(ends) == 2 and index not in loaded and all(pair.form == "pin" for pair in own):
            forces = {pair: found[name_of(pair, pairs)] for pair in own if pair.point == ends[0]}
            whole = sum(force.vector * (1 if pair.second == index else -1) for pair, force in forces.items())
            pull = dot(whole, statics.pose.points[ends[0]] - statics.pose.points[ends[1]])
            remark = "" if not whole else "tension" if pull > 0 else "compression"
            working = " + ".join(symbol_of(pair, index) for pair in forces)
            axial = calculated(name, abs(whole), "N", working=working, uses=forces.values(), remark=remark)
            statics.part.give(axial, step=max(force.step for force in forces.values()))

"""A group's reactions: found for each loaded member alone, and then added."""

from collections.abc import Sequence

from construct.base.errors import listing
from construct.board.results import calculated_turning, calculated_vector
from construct.linkages.forces.case import Case
from construct.linkages.forces.equilibrium import balanced
from construct.linkages.forces.force_polygon import ForcePolygon
from construct.linkages.forces.free_body import words_for
from construct.linkages.forces.known import summed
from construct.linkages.forces.loaded import Loaded
from construct.linkages.forces.pairs import Group, Member, Pair
from construct.linkages.forces.statics import Reaction, Statics, end_in, symbol_of
from construct.linkages.forces.unloaded import find_lines


def _balance(case: Case, member: Member) -> bool:
    unknowns = sum(case.seats[pair].unknowns for pair in case.unknown(member))
    if not 0 < unknowns <= 3:
        return False
    case.begin(member)
    Loaded(case, member).solve()
    return True


def _by_equations(case: Case) -> None:
    """Where links close a loop among themselves, none can be taken first. One force then starts them off."""
    statics, pairs = case.statics, [pair for pair in case.group.pairs if pair not in case.found]
    seats = {pair: statics.seats[pair] for pair in case.group.pairs}
    loads = [known.wrench for known in statics.loads_on(case.loaded)]
    pair = min(
        (pair for pair in pairs if seats[pair].through), key=lambda pair: not end_in(pair, case.loaded)
    )
    force = balanced(case.group.members, seats, loads, statics.pose)[pair].force
    result = calculated_vector("", force, "N", working="from the equations of equilibrium")
    case.found[pair] = Reaction(pair, pair.second, seats[pair].at, result)
    statics.part.step(
        f"No link can now be taken alone. Solving their equations of equilibrium together gives "
        f"{symbol_of(pair, pair.second, case.prime)} = {result.size}."
    )


def _solved(case: Case) -> Case:
    members = case.group.members
    while len(case.found) < len(case.group.pairs):
        if not any((_balance if case.is_reached(member) else find_lines)(case, member) for member in members):
            _by_equations(case)
    case.show_found()
    return case


def _added(statics: Statics, pair: Pair, cases: Sequence[Case]) -> Reaction:
    parts = [known for case in cases for known in case.found[pair].acting_on(pair.second, case.prime)]
    forces, at = [known for known in parts if known.force], statics.seats[pair].at
    reaction, symbol = Reaction(pair, pair.second, at), symbol_of(pair, pair.second)
    if forces[1:]:
        view = statics.force_view(f"sum-{pair.first + 1}-{pair.second + 1}", f"The sum for {symbol}", forces)
        polygon = ForcePolygon(view, pair.point)
        polygon.lay(forces)
        reaction.force = polygon.side(polygon.first, polygon.last, symbol)
    elif forces:
        working, uses = forces[0].symbol, [forces[0].result]
        reaction.force = calculated_vector("", forces[0].force, "N", working=working, uses=uses)
    if not statics.seats[pair].through:
        moments = [known.wrench.moment(at) for known in parts]
        working = summed((value, known.symbol) for value, known in zip(moments, parts, strict=True))
        uses = [known.result for known in parts]
        reaction.couple = calculated_turning("", sum(moments), "Nm", working=working, uses=uses)
    return reaction


def reactions_in(statics: Statics, group: Group) -> list[Reaction]:
    loaded = [member for member in sorted(group.members) if statics.loads_on(member)]
    names = [words_for(statics.linkage, member) for member in loaded or group.members]
    if not loaded:
        statics.part.step(f"No load reaches {listing(names)}, so the forces there are nought.")
        return [Reaction(pair, pair.second, statics.seats[pair].at) for pair in group.pairs]
    seats = {pair: statics.seats[pair] for pair in group.pairs}
    if len(loaded) == 1:
        return list(_solved(Case(statics, group, loaded[0], seats)).found.values())
    plan = (f"in case {number}, only {name} is" for number, name in enumerate(names, 1))
    statics.part.step(f"More than one link is loaded, so superpose: {'; '.join(plan)}.")
    cases = [
        _solved(Case(statics, group, member, dict(seats), "'" * number))
        for number, member in enumerate(loaded, 1)
    ]
    statics.part.step("Add the cases: at each joint lay their forces head to tail, and measure the sum.")
    return [_added(statics, pair, cases) for pair in group.pairs]

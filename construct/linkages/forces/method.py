"""The method of free bodies: from the loads, link by link, back to the driver."""

from collections.abc import Sequence

from msgspec.structs import replace

from construct.base.markup import sym
from construct.board.canvas import Scale
from construct.board.record import Board, Part
from construct.board.results import calculated, calculated_vector
from construct.geometry.plane import dot
from construct.linkages.analysis.mechanism import Mechanism
from construct.linkages.forces.applied import Applying
from construct.linkages.forces.equilibrium import Friction, equilibrium, friction_in
from construct.linkages.forces.exact import exact_forces, has_inertia
from construct.linkages.forces.force_polygon import ForcePolygon
from construct.linkages.forces.free_body import spare_letters
from construct.linkages.forces.known import total
from construct.linkages.forces.pairs import Group, Pair, Seat
from construct.linkages.forces.readings import give_axial, give_reaction, give_shared_pins
from construct.linkages.forces.statics import Reaction, Statics
from construct.linkages.forces.superposition import reactions_in
from construct.linkages.model.joints import Cylinder
from construct.linkages.space.diagram import redraw
from construct.linkages.space.driving import mark_angle


def loaded_mechanism(part: Part, mechanism: Mechanism) -> Applying:
    """The mechanism with the loads that are given, ready for its inertia forces."""
    view = part.view("loads", "The mechanism and its loads", Scale("loads", "mm", 110))
    pose = redraw(part, view, mechanism, numbered=True)
    for driver in mechanism.linkage.drivers:
        mark_angle(view, mechanism, driver)
    applying = Applying(part, view, mechanism, pose)
    applying.given()
    return applying


def _seats(applying: Applying, pairs: Sequence[Pair]) -> dict[Pair, Seat]:
    """Which side each friction angle and circle is taken on depends on the forces, so a trial comes first."""
    part, pose, loading = applying.part, applying.pose, applying.linkage.loading
    if not loading.rubs or part.slips("friction-left-out"):
        return {pair: pair.seat(pose) for pair in pairs}
    movement, sense = applying.movement, -1 if part.slips("friction-reversed") else 1
    found = {pair: friction_in(pair, loading, pose, movement) for pair in pairs}
    times = 2 if loading.circles and part.slips("diameter-for-radius") else 1
    frictions = {
        pair: Friction(sense * lean, sense * times * radius) for pair, (lean, radius) in found.items()
    }
    part.step("Find roughly, without friction, which way each force acts.")
    if loading.friction:
        part.say("At a slide, lean the reaction by the friction angle $φ$, against the sliding.")
    if loading.circles:
        part.say(
            "At a pin, the force touches the friction circle, on the side where its moment opposes the "
            "turning."
        )
    for point, radius in loading.circles.items():
        part.give(replace(calculated(f"friction_circle_{point}", radius, "mm"), series="friction_circles"))
    for pair in (pair for pair in pairs if found[pair] == Friction()):
        if pair.point in {"pin": loading.circles, "slide": loading.friction, "contact": loading.friction}.get(
            pair.form, ()
        ):
            part.warn(
                f"Nothing slips at {sym(pair.point)} at this instant, so its friction is taken as nought."
            )
    return equilibrium(frictions, [known.wrench for known in applying.knowns], pose).seats


def _in_cylinder(statics: Statics, push: Pair) -> Reaction:
    """What the oil must do is read from the force on the rod's pin."""
    knowns, way = statics.loads_on((push.second,)), statics.seats[push].way
    statics.part.say("The cylinder must exert this force along its own line.")
    working = "".join(f"{known.symbol} along the cylinder" for known in knowns)
    force = calculated_vector(
        "", -way * dot(total(knowns), way), "N", working=working, uses=[k.result for k in knowns]
    )
    return Reaction(push, push.second, statics.seats[push].at, force)


def _solve(statics: Statics, group: Group, pairs: Sequence[Pair]) -> None:
    if pushes := [p for p in group.pairs if p.form == "push" and isinstance(p.joint, Cylinder)]:
        give_reaction(statics, _in_cylinder(statics, pushes[0]), pairs)
        return
    for reaction in reactions_in(statics, group):
        pair = reaction.pair
        give_reaction(statics, reaction, pairs)
        statics.loads += reaction.acting_on(pair.first) + reaction.acting_on(pair.second)


def _shaking_force(statics: Statics, applying: Applying) -> None:
    part, knowns, symbol = statics.part, applying.inertia, "$F_s$"
    part.grounds = [known.result.name for known in knowns]
    with part.aside():
        part.step("The shaking force on the frame is the sum of the inertia forces.")
        if len(knowns) > 1:
            polygon = ForcePolygon(statics.force_view("shaking", "Shaking force", knowns), "s")
            part.say(f"Lay off {polygon.lay(knowns)}, and measure the resultant.")
            force = polygon.side(polygon.first, polygon.last, symbol)
        else:
            working, uses = "".join(known.symbol for known in knowns), [known.result for known in knowns]
            force = calculated_vector("", total(knowns), "N", working=working, uses=uses)
        part.give(replace(force, name="shaking_force", symbol=f"Shaking force {symbol}"))


def free_bodies(board: Board, mechanism: Mechanism, groups: Sequence[Group]) -> None:
    linkage, pairs = mechanism.linkage, [pair for group in groups for pair in group.pairs]
    part = board.part("forces", "Inertia force analysis" if has_inertia(linkage) else "Static force analysis")
    applying = loaded_mechanism(part, mechanism)
    applying.inertias(offset=True)
    applying.view.note = "$F_{23}$ is the force of link 2 on link 3."
    statics = Statics(
        part, linkage, applying.pose, list(applying.knowns), _seats(applying, pairs), spare_letters(linkage)
    )
    for group in groups:
        _solve(statics, group, pairs)
    give_shared_pins(statics, pairs)
    give_axial(statics, pairs, {known.body for known in applying.knowns})
    if has_inertia(linkage):
        _shaking_force(statics, applying)
    if any(pair.form == "teeth" for pair in pairs):
        part.warn("Gears are taken to press along their common tangent only, with no pressure angle.")
    part.expect(lambda: exact_forces(mechanism, pairs))

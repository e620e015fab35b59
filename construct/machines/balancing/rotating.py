"""The sheet for rotating masses: the two views, the table, and each solution's polygons."""

import math
import re
from collections.abc import Sequence

from msgspec.structs import replace

from construct.base.errors import listing
from construct.base.markup import arm, degrees, q, sub
from construct.board.check import Exact
from construct.board.record import Board, Part
from construct.board.results import calculated, plotted, sense
from construct.geometry.plane import heading, polar
from construct.machines.balancing import shaft_model
from construct.machines.balancing.closing import SYMBOLS, Closing, product, symbol_for
from construct.machines.balancing.figures import EndView, Planes, bearing_of
from construct.machines.balancing.leftover import leftover, spun
from construct.machines.balancing.plans import Plan, mirror_of
from construct.machines.balancing.shaft import MOMENT, UNBALANCE, Mass, Shaft, lettered, planes_of
from construct.machines.speeds import as_read


def sought(each: Mass) -> list[str]:
    """The results that are a mass's unknowns, without its name."""
    size = "mass" if each.radius else "radius" if each.mass else "unbalance"
    return [size if key == "size" else key for key in each.unknowns]


def _row(each: Mass, reference: float | None) -> tuple[str, ...]:
    name = each.name
    mass = q(each.mass, "kg") if each.mass else sub("m", name)
    radius = arm(each.radius) if each.radius else sub("r", name)
    factors = [mass, radius] if each.size is None else [q(each.size, UNBALANCE)]
    if not (each.mass or each.radius):
        mass = radius = "–"
        factors = [product(name, "mr")] if each.size is None else factors
    angle = sub("θ", name) if each.angle is None else bearing_of(each.angle)
    row = lettered(name), angle, mass, radius, " × ".join(factors)
    if reference is None:
        return row
    if each.plane == reference:
        return *row, "0 (R.P.)", "0"
    if each.plane is None:
        return *row, sub("l", name), " × ".join([*factors, sub("l", name)])
    lever = each.lever(reference)
    moment = f"{row[-1]} × {arm(1000 * lever)}" if each.size is None else q(each.size * lever, MOMENT)
    return *row, arm(1000 * lever), moment


def tabulate(part: Part, masses: Sequence[Mass], reference: float | None, first: str = "Plane") -> None:
    """With no reference plane, there are no couples."""
    header = (first, "Angle", "$m$", "$r$", "$mr$", *(() if reference is None else ("$l$", "$mrl$")))
    part.step("Tabulate $mr$, which is the force over $ω$².")
    if reference is not None:
        part.say("With $l$ from the reference plane, $mrl$ is likewise the couple.")
    table = part.table("masses", "Forces" if reference is None else "Forces and couples", header)
    table.rows += [_row(each, reference) for each in sorted(masses, key=lambda m: (m.plane is None, m.plane))]


def _by_equations(closing: Closing, shaft: Shaft, plan: Plan) -> None:
    closing.part.step(
        "Whichever plane is taken, each polygon has three unknowns or more, so neither can be closed alone. "
        "Solve Σ$mr$ = 0 and Σ$mrl$ = 0 together, and draw the polygons as a check."
    )
    for given, each in zip(shaft.masses, plan.masses, strict=True):
        values = {
            "mass": (each.mass, "kg"),
            "radius": (each.radius, "mm"),
            "unbalance": (each.size, UNBALANCE),
            "angle": (math.degrees(each.angle or 0.0), "deg"),
            "plane": (each.plane, "mm"),
        }
        for key in sought(given):
            symbol = symbol_for(key, each.name) if key in SYMBOLS else product(each.name, "mr")
            closing.give(plotted(f"{key}_{each.name}", *values[key], symbol)).bearing = key == "angle"
        closing.masses[each.name] = each
    closing.by_couples(plan.reference, other=False)
    closing.by_forces(other=False)
    for result in closing.found:  # so that a question for just one of them keeps the check
        result.step = len(closing.part.board.steps)


def solve(closing: Closing, shaft: Shaft, plan: Plan) -> list[Mass]:
    """Find the unknowns. Gives the masses as the model has them."""
    if plan.polygons:
        plan.carry_out(closing)
    elif shaft.unknowns:
        _by_equations(closing, shaft, plan)
    if not closing.part.board.hand.exact:
        return list(plan.masses)
    masses = shaft_model.nearest_balance(shaft, list(closing.masses.values()), couples=plan.complete)
    exact = shaft_model.exact(shaft, masses, plan.reference)
    closing.part.expect({name + closing.suffix: value for name, value in exact.items()})
    return masses


def step_of(closing: Closing, name: str, *keys: str) -> int:
    """The step by which some of a mass's unknowns have been found."""
    names = {f"{key}_{name}{closing.suffix}" for key in keys}
    return max((result.step for result in closing.found if result.name in names), default=0)


def _place_found(closing: Closing, shaft: Shaft, end: EndView, planes: Planes | None) -> None:
    for given in shaft.masses:
        each = closing.masses[given.name]
        if step := step_of(closing, each.name, "angle", "radius"):
            with end.view.in_step(step):
                end.place(each, found=True, angle_found=given.angle is None)
        if planes and given.plane is None and each.plane is not None:
            with planes.view.in_step(step_of(closing, each.name, "plane")):
                planes.found(each.name, each.plane)


def _end_view(closing: Closing, shaft: Shaft, plan: Plan) -> EndView:
    name, title = "end" + closing.suffix.replace("_", "-"), closing.titled("Angular positions")
    end = EndView(closing.part, name, title, plan.masses)
    for each in shaft.masses:
        if not {"angle", "radius"} & {*sought(each)}:
            end.place(each, found=False, angle_found=False)
    return end


def _centrifugal(closing: Closing, shaft: Shaft) -> None:
    part, found = closing.part, {result.name: result for result in closing.found}
    with part.aside():
        part.step("The centrifugal force of each mass is its $mr$ times $ω$².")
        for name, each in closing.masses.items():
            size = found.get(f"unbalance_{name}") or calculated("", each.size, UNBALANCE)
            force = closing.give(spun(f"force_{name}", f"Force {sub('F', name)}", size, shaft.omega))
            force.series = "forces"


def _mirrored(first: Closing, shaft: Shaft, plan: Plan, line: float) -> None:
    part, closing = first.part, Closing(first.part, shaft.masses, 2)
    part.step(f"The mirror image in the line at {bearing_of(line)} balances too, with all else the same.")
    exact = shaft_model.exact(shaft, plan.masses, plan.reference)
    expected: dict[str, Exact] = {}
    for angle in (result for result in first.found if result.bearing):
        value = math.degrees(heading(polar(2 * line - math.radians(angle.number))))
        whole = value + angle.number
        working = f"{degrees(math.radians(round(whole, 6)))} − {angle.size}" if value > 10 else ""
        image = closing.give(
            calculated(angle.name, value, "deg", angle.symbol, working=working, uses=[angle])
        )
        image.bearing, expected[image.name] = True, exact[angle.name]
    part.expect(expected)


def _as_read(part: Part, shaft: Shaft) -> Shaft:
    radii = {each.radius for each in shaft.masses}
    masses = shaft.masses
    if None not in radii and len(radii) > 1 and part.slips("radius-left-out"):
        radius = masses[0].radius or 0.0
        masses = tuple(replace(m, radius=radius, size=m.mass and m.mass * radius / 1000) for m in masses)
    return replace(shaft, masses=masses, omega=as_read(part, shaft.omega))


def _between(closing: Closing) -> None:
    """The distance or the angle between two masses, if that is asked for."""
    found = {result.name: result for result in closing.found}
    for wish in closing.part.board.wished(r"(plane|angle)_(\w+)_from_(\w+)"):
        key, *names = wish.groups()
        if not closing.masses.keys() >= {*names}:
            continue
        one, other = (getattr(closing.masses[name], key) or 0.0 for name in names)
        uses = [found[f"{key}_{name}"] for name in names if f"{key}_{name}" in found]
        words = " and ".join(map(lettered, names))
        if key == "plane":
            gap = calculated(wish[0], abs(one - other), "mm", f"Between planes {words}", uses=uses)
        else:
            turn = math.degrees(math.remainder(one - other, math.tau))
            remark = f"{lettered(names[0])} is {sense(turn)} of {lettered(names[1])}" if turn else ""
            gap = calculated(wish[0], abs(turn), "deg", f"Angle between {words}", uses=uses, remark=remark)
            gap.equally = (360 - abs(turn),)
        closing.part.give(gap, step=max((each.step for each in uses), default=1))


def _other_directions(part: Part, mirror: float | None) -> None:
    """The forces that go with a second solution are right too."""
    forces = {r.name: r for r in part.results if r.unit == "N" and r.direction is not None}
    for name, force in forces.items():
        others = [other.vector for other in forces.values() if re.fullmatch(f"{name}_\\d+", other.name)]
        force.equally = (*others, *([] if mirror is None else [force.vector.conjugate() * polar(2 * mirror)]))


def _group(part: Part, shaft: Shaft, count: int) -> None:
    """So that to ask for an unknown is to ask for it in every solution; or in the only one, for them all."""
    names = {f"{key}_{each.name}" for each in shaft.masses for key in sought(each)}
    found = {result.name: result for result in part.results}
    for result in part.results:
        if result.name in names:
            result.series = result.name if count > 1 else "balance"
        elif (stem := result.name.rpartition("_")[0]) in names:
            result.series = stem
            found[stem].equally += (result.number,)


def rotating_masses(board: Board, shaft: Shaft, plans: Sequence[Plan]) -> None:
    part = board.part("layout", "Couple and force polygons" if not shaft.flat else "Force polygon")
    shaft, (plan, *others) = _as_read(part, shaft), plans
    reach = [*planes_of(plan.masses), *shaft.bearings.values(), plan.reference]
    planes, first = None, Closing(part, shaft.masses, both=bool(others))
    part.step("Draw the masses at their radii and angles, as seen from the end of the shaft.")
    if max(reach) > min(reach):
        names = [each.name for each in shaft.masses if each.plane == plan.reference]
        names += [name for name, plane in shaft.bearings.items() if plane == plan.reference]
        where = f"that of {listing(map(lettered, names))}" if names else f"the one at {q(plan.reference)}"
        part.say(f"Draw their planes from the side, and take {where} as the reference plane.")
        planes = Planes(part, reach, plan.reference)
        planes.given(shaft.masses, shaft.bearings)
    end = _end_view(first, shaft, plan)
    tabulate(part, shaft.masses, plan.reference if planes else None, "Plane" if planes else "Mass")
    solve(first, shaft, plan)
    _place_found(first, shaft, end, planes)
    if (line := mirror_of(shaft, plans)) is not None:
        _mirrored(first, shaft, others.pop(), line)
    if shaft.omega and (plan.complete or (shaft.flat and shaft.unknowns) or board.wished(r"forces|force_.+")):
        _centrifugal(first, shaft)
    if not plan.complete:
        leftover(first, shaft, plan.reference)
    _between(first)
    for number, other in enumerate(others, 2):
        part.step(f"The data allow another solution, number {number}. Work through it in the same way.")
        closing = Closing(part, shaft.masses, number)
        end = _end_view(closing, shaft, other)
        solve(closing, shaft, other)
        _place_found(closing, shaft, end, None)
        if not other.complete:
            leftover(closing, shaft, other.reference)
    _group(part, shaft, len(plans))
    _other_directions(part, line)

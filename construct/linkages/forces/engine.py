"""The engine: from the piston effort, through the rod, to the turning moment."""

import math
from collections.abc import Mapping, Sequence

from msgspec import Struct
from msgspec.structs import replace

from construct.base.markup import amount, arm, joined, over, q
from construct.board import measure
from construct.board.canvas import Point, Scale, named
from construct.board.check import Exact
from construct.board.record import Board, Part
from construct.board.results import Result, calculated, calculated_turning, calculated_vector
from construct.geometry.plane import dot, tidied, turned, unit
from construct.linkages.analysis.mechanism import Mechanism
from construct.linkages.forces.applied import Applying
from construct.linkages.forces.exact import exact_forces, sense_of
from construct.linkages.forces.known import Known, show, summed, total
from construct.linkages.forces.method import loaded_mechanism
from construct.linkages.forces.pairs import Group
from construct.linkages.model.linkage import Linkage
from construct.linkages.paths.sweep import Flywheel
from construct.machines.flywheels.acceleration import against_load
from construct.machines.speeds import RPM

CRANK, ROD, PISTON = 1, 2, 3
SYMBOLS = {
    "piston_effort": ("Piston effort", "$F_P$"),
    "rod_thrust": ("Thrust in the rod", "$F_Q$"),
    "side_thrust": ("Side thrust", "$F_N$"),
    "crank_effort": ("Crank effort", "$F_T$"),
    "bearing_thrust": ("Thrust on the bearings", "$F_B$"),
    "turning_moment": ("Turning moment", "$T$"),
}


def is_plain(linkage: Linkage) -> bool:
    """Whether only the piston is loaded, so that the rod's force is along the rod."""
    loading = linkage.loading
    on_piston = all(load.body == PISTON and load.point for load in loading.loads)
    return on_piston and not loading.rubs and all(mass.body == PISTON for mass in loading.masses)


class Ways(Struct):
    """The direction in which each force is positive, as it is in a working stroke."""

    piston_effort: complex
    rod_thrust: complex
    side_thrust: complex  # of the piston on its guide
    crank_effort: complex
    bearing_thrust: complex

    @staticmethod
    def of(linkage: Linkage, at: Mapping[str, complex]) -> "Ways":
        (o, c), p = (at[name] for name in linkage.bodies[CRANK].ends), at[linkage.slides[0].point]
        way, sense = linkage.slides[0].way, sense_of(linkage)
        inwards = way if dot(way, c - p) > 0 else -way
        return Ways(inwards, unit(c - p), 1j * sense * inwards, 1j * sense * unit(c - o), unit(o - c))


def _named(name: str, result: Result, value: float) -> Result:
    remark = "tension" if name == "rod_thrust" and value < 0 else ""
    return replace(
        result, name=name, symbol=" ".join(SYMBOLS[name]), value=value, direction=None, remark=remark
    )


def _piston_effort(part: Part, knowns: Sequence[Known], inwards: complex) -> Result:
    terms = [(tidied(dot(known.force, inwards), abs(known.force)), known) for known in knowns]
    names = summed((value, known.symbol) for value, known in terms)
    sizes = summed((value, replace(known, force=complex(value)).size) for value, known in terms)
    part.step("The piston effort $F_P$ is the sum of the loads on the piston, towards the crank.")
    effort = calculated("", 0.0, "N", working=f"{names} = {sizes}", uses=[known.result for known in knowns])
    effort = _named(
        "piston_effort",
        effort,
        tidied(sum(value for value, _ in terms), max((abs(v) for v, _ in terms), default=0.0)),
    )
    part.give(effort)
    part.grounds.append(effort.name)
    return effort


def _turning_moment(part: Part, linkage: Linkage, effort: Result) -> Result:
    radius = linkage.bodies[CRANK].length(*linkage.bodies[CRANK].ends)
    part.step("The turning moment is the crank effort times the crank's radius.")
    moment = calculated(
        "", 0.0, "Nm", working=f"$F_T$ × $r$ = {effort.stated()[0]} × {arm(radius)}", uses=[effort]
    )
    part.give(moment := _named("turning_moment", moment, effort.number * radius / 1000))
    return moment


def _triangles(part: Part, applying: Applying, effort: Result, ways: Ways) -> dict[str, Result]:
    """The rod's thrust is the long side of both."""
    view = part.view("engine", "Force triangles", Scale("force", "N", 90, 150))
    (c, p), found = (applying.pose.points[name] for name in applying.linkage.bodies[ROD].ends), {}

    def side(name: str, tail: Point, head: Point, at: complex, way: complex) -> None:
        view.vector(tail, head, SYMBOLS[name][1])
        force = measure.vector("", "", tail, head)
        found[name] = _named(name, force, dot(force.vector, way))
        part.give(found[name])
        shown = Known(ROD, SYMBOLS[name][1], at, force, force.vector)
        show(applying.view, shown, "component", valued=False)

    part.step()
    o = view.mark(0j, named("o", "pole"))
    a = view.lay_off(o, effort.number * ways.piston_effort, named("a"))
    view.vector(o, a, "$F_P$", role="given")
    b = view.meet(view.rule(o, ways.rod_thrust, label="∥ rod"), view.rule(a, ways.side_thrust), named("b"))
    view.right_angle(a, o, b)
    part.say(
        f"Lay off {joined(o.symbol, a.symbol)} = $F_P$ along the line of stroke. A line through $a$ square "
        "to it meets one "
        "through $o$ parallel to the rod at $b$. Then $ob$ is the thrust in the rod, and $ba$ that on the "
        "guide."
    )
    side("rod_thrust", o, b, c, ways.rod_thrust)
    side("side_thrust", b, a, p, ways.side_thrust)
    part.step(
        "Resolve $ob$ square to the crank and along it: $oc$ is the crank effort, and $cb$ the thrust on "
        "the bearings."
    )
    corner = view.meet(
        view.rule(o, ways.crank_effort, label="⊥ crank"), view.rule(b, ways.bearing_thrust), named("c")
    )
    view.right_angle(corner, o, b)
    side("crank_effort", o, corner, c, ways.crank_effort)
    side("bearing_thrust", corner, b, c, ways.bearing_thrust)
    return found


def _as_in_any_linkage(part: Part, applying: Applying, found: Mapping[str, Result], ways: Ways) -> None:
    """The same forces under the names that the free bodies give them. A question for them gets those."""
    linkage, thrust, side = applying.linkage, found["rod_thrust"], found["side_thrust"]
    (o, c), p = linkage.bodies[CRANK].ends, linkage.slides[0].point
    across = side.number + dot(total(applying.knowns), ways.side_thrust)
    forces = [
        calculated_vector(f"force_{pin}", -thrust.number * ways.rod_thrust, "N", uses=[thrust])
        for pin in (o, c, p)
    ]
    forces.append(calculated_vector(f"guide_{p}", -across * ways.side_thrust, "N", uses=[side]))
    moment = found["turning_moment"]
    drive = calculated_turning("torque_drive", -sense_of(linkage) * moment.number, "Nm", uses=[moment])
    if not part.board.wishes:
        part.give(*(replace(force, mutual=True) for force in forces), drive)
    elif part.board.wished("torque_drive"):
        part.give(replace(drive, symbol="Driving torque $T_2$", working="$T$ reversed"))


def _reversal_speed(part: Part, applying: Applying, inwards: complex) -> None:
    """The inertia force grows as ω², until it outweighs the other loads."""
    lead, inertia = applying.linkage.lead, -dot(total(applying.inertia), inwards)
    loads = dot(total(applying.knowns), inwards) + inertia
    if not part.board.wished("reversal_speed") or lead.acceleration or loads * inertia <= 0:
        return
    with part.aside():
        part.step(
            "The inertia force grows as $ω$². The rod's thrust reverses when it equals the other loads."
        )
        omega, sizes = abs(lead.speed or 0.0), (q(abs(each), "N", drawn=True) for each in (loads, inertia))
        speed = omega * math.sqrt(loads / inertia)
        part.give(
            calculated(
                "reversal_speed",
                speed,
                "rad/s",
                "Speed of reversal",
                working=f"{q(omega, 'rad/s')} × √({over(*sizes)})",
                uses=[known.result for known in applying.knowns],
                remark=amount(speed * RPM, "rpm", drawn=True),
            )
        )


def _exact(mechanism: Mechanism, groups: Sequence[Group]) -> dict[str, Exact]:
    linkage, exact = (
        mechanism.linkage,
        exact_forces(mechanism, [pair for group in groups for pair in group.pairs]),
    )
    ways, (c, p) = Ways.of(linkage, mechanism.pose.points), linkage.bodies[ROD].ends

    def along(name: str, way: complex) -> float:
        force = exact[name]
        assert isinstance(force, complex)
        return -dot(force, way)

    drive = exact["torque_drive"]
    assert isinstance(drive, float)
    effort = along(f"force_{p}", ways.piston_effort)
    return exact | {
        "piston_effort": effort,
        "rod_thrust": along(f"force_{p}", ways.rod_thrust),
        "side_thrust": -along(f"force_{p}", ways.side_thrust),
        "crank_effort": along(f"force_{c}", ways.crank_effort),
        "bearing_thrust": along(f"force_{c}", ways.bearing_thrust),
        "turning_moment": -sense_of(linkage) * drive,
    }


def _from_free_bodies(part: Part, linkage: Linkage) -> None:
    """With a heavy rod or with friction, each is a component of a force that the free bodies have given."""
    found, (c, p) = {result.name: result for result in part.results}, linkage.bodies[ROD].ends
    ways = Ways.of(linkage, part.views()[0].points)
    part.step("Resolve the forces at the rod's two ends, for those that an engine's are known by.")
    for name, pin, way, words in (
        ("piston_effort", p, ways.piston_effort, "along the stroke"),
        ("rod_thrust", p, ways.rod_thrust, "along the rod"),
        ("side_thrust", p, -ways.side_thrust, "square to the stroke"),
        ("crank_effort", c, ways.crank_effort, "square to the crank"),
        ("bearing_thrust", c, ways.bearing_thrust, "along the crank"),
    ):
        force = found[f"force_{pin}"]
        angle = abs(turned(-force.vector, way))
        working = (
            f"{force.symbol}, {words} = {force.size} × cos {amount(round(math.degrees(angle), 3), 'deg')}"
        )
        component = calculated("", 0.0, "N", working=working, uses=[force])
        part.give(_named(name, component, -dot(force.vector, way)))
    drive = found["torque_drive"]
    moment = calculated("", 0.0, "Nm", working="$T_2$ reversed", uses=[drive])
    part.give(_named("turning_moment", moment, -sense_of(linkage) * drive.number))


def engine(board: Board, mechanism: Mechanism, groups: Sequence[Group], flywheel: Flywheel) -> None:
    linkage = mechanism.linkage
    if is_plain(linkage):
        part = board.part("engine", "Forces in the engine")
        applying = loaded_mechanism(part, mechanism)
        applying.inertias(offset=False)
        ways = Ways.of(linkage, applying.pose.points)
        found = _triangles(part, applying, _piston_effort(part, applying.knowns, ways.piston_effort), ways)
        found["turning_moment"] = _turning_moment(part, linkage, found["crank_effort"])
        _as_in_any_linkage(part, applying, found, ways)
        _reversal_speed(part, applying, ways.piston_effort)
    else:
        part = next(part for part in board.parts if part.method == "forces")
        _from_free_bodies(part, linkage)
    if flywheel.load is not None:
        moment = next(result for result in part.results if result.name == "turning_moment")
        against_load(part, moment, flywheel.load, flywheel.wheel)
    part.expect(lambda: _exact(mechanism, groups))

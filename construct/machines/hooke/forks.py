"""The projection of the two forks: a joint seen along its driving shaft, and the driven fork's true turn."""

import math

import numpy as np

from construct.base.markup import degrees
from construct.board import measure
from construct.board.canvas import SMALL, Label, Point, Scale, named
from construct.board.check import Bearing
from construct.board.handles import Round
from construct.board.marks import Angle, Curve
from construct.board.record import Part
from construct.board.results import Result
from construct.board.view import View
from construct.geometry.plane import TURN, arc_points, heading, polar
from construct.machines.hooke.model import Coupling, Joint
from construct.machines.hooke.shafts import angle_symbol

RADIUS = 40.0  # of the cross: any will do


def _true_arm(view: View, circle: Round, seen: Point, tilt: complex) -> Point:
    """The driven arm's plane is turned flat about the upright diameter: each width grows by 1/cos α."""
    edge_on, level = view.datum(0j, tilt, role="construction"), view.datum(0j, 1, role="construction")
    below = view.meet(view.rule(seen, 1j), edge_on, SMALL)
    swung = view.mark(complex(math.copysign(abs(below), below.real)))
    level.reach(swung)
    view.arc_between(0j, below, swung, role="construction")
    wide = view.meet(view.rule(swung, 1j), view.rule(seen, 1), named("F", "small", away_from=0j))
    view.segment(0j, wide)
    return view.on_circle(circle, wide, named("D", away=1j * math.copysign(1, wide.imag)))


def _joint(part: Part, view: View, joint: Joint, turn: float, symbols: tuple[str, str, str]) -> Result:
    """`symbols` are those of the angle between the shafts and of the turns in and out."""
    start, (between, given, found) = 0.0 if joint.flat else math.pi / 2, symbols
    centre = view.mark(0j, named("O", "pin"))
    circle = view.circle(centre, RADIUS, role="component")
    for way in (1, 1j):
        view.segment(-1.1 * RADIUS * way, 1.1 * RADIUS * way, role="centre")
    arm = view.direction(polar(start + turn))
    driving = view.on_circle(circle, arm, named("A", away_from=0j))
    view.segment(view.on_circle(circle, -arm, Label()), driving, role="given")
    view.add(Angle(0j, start, turn % TURN, given, 0.3 * RADIUS))
    seen = view.on_circle(circle, 1j * arm, named("E", "small", away=-1j * (1j * arm).imag + 2j * arm))
    view.segment(centre, seen)
    # The slanting line is put on the side away from the arm, where there is room.
    lean = -joint.angle if seen.real * seen.imag > 0 else joint.angle
    tilt = view.direction(polar(lean)) * math.copysign(1, seen.real)
    rim = view.on_circle(circle, tilt)
    view.segment(centre, rim)
    view.add(Angle(0j, 0 if seen.real > 0 else math.pi, lean, between, 0.5 * RADIUS))
    minor = view.drop(rim, view.datum(0j, 1), SMALL)
    true = _true_arm(view, circle, seen, tilt)
    # Narrowed again, it is on the ellipse. That holds even for a level arm, which a projector would not cut.
    end = view.mark(complex(true.real * abs(minor) / circle.radius, true.imag), named("C", away=-true.real))
    view.segment(true, end)
    view.segment(view.mark(-end, Label()), end, role="given")
    view.segment(centre, true, role="ghost")
    ring = arc_points(0j, RADIUS, 0, TURN, 721)
    ellipse = np.asarray(ring.real * math.cos(joint.angle) + 1j * ring.imag)
    view.curve(Curve(ellipse, "component"), through=[minor, end])
    result = measure.bearing("", centre, true)
    result.value = math.degrees(heading(polar(math.radians(result.number) - start - math.pi / 2)))
    view.add(Angle(0j, start + math.pi / 2, math.radians(result.number), found, 0.62 * RADIUS, found=True))
    return result


def _sentence(coupling: Coupling, index: int, symbols: tuple[str, str, str]) -> str:
    between, given, found = symbols
    if index:
        start = "level" if coupling.joints[1].flat else "upright"
        return (
            f"Repeat for the second joint, whose arm $OA$ starts {start} and turns {given}. Measure {found}."
        )
    return (
        f"Look along the driver. Its fork moves on a circle, and the next on an ellipse, narrower by cos "
        f"{between}. Turn the arm $OA$ through {given}; the other arm is seen square to it, along $OE$. "
        f"Project $E$ to a line at {between}, swing that point to the level diameter, and project it back "
        f"to $F$, level with $E$. $OF$ cuts the circle at $D$, the true place of the arm's end $C$. "
        f"Measure its turn {found}."
    )


def projection(part: Part, coupling: Coupling, turn: float) -> None:
    """The driven shaft's turn, for one of the driver's."""
    names = ["intermediate", "driven"][-len(coupling.joints) :]
    letters = ["$θ$", "$ψ$", "$φ$"] if coupling.double else ["$θ$", "$φ$"]
    reached = turn
    for index, (joint, name) in enumerate(zip(coupling.joints, names, strict=True)):
        title = (
            f"Forks of the {('first', 'second')[index]} joint"
            if coupling.double
            else "Projection of the forks"
        )
        view = part.view(f"forks{'-2' * index}", title, Scale("forks", "mm", 100, 185))
        view.states_scale = False
        view.note = f"Along the {'intermediate shaft' if index else f'driver, at $θ$ = {degrees(turn)}'}"
        symbols = angle_symbol(coupling, index), letters[index], letters[index + 1]
        part.step(_sentence(coupling, index, symbols))
        result = _joint(part, view, joint, reached, symbols)
        result.name, result.symbol = f"{name}_angle", f"{name.capitalize()} shaft's turn {symbols[2]}"
        result.remark = "" if coupling.turn is not None else f"at $θ$ = {degrees(turn)}"
        part.give(result)
        passed = coupling if name == "driven" else coupling.first
        part.expect({result.name: Bearing(math.degrees(passed.motion(np.array([turn]))[0][0]))})
        reached = math.radians(result.number)

"""The sheet for a Hooke's joint."""

import math

from msgspec.structs import replace

from construct.base.markup import number
from construct.board.canvas import Label
from construct.board.record import Board, Part
from construct.board.results import calculated
from construct.geometry.plane import TURN, polar
from construct.machines.hooke import dynamics, speeds
from construct.machines.hooke.forks import projection
from construct.machines.hooke.limit import Limit, in_rpm
from construct.machines.hooke.model import Coupling
from construct.machines.hooke.shafts import shafts

USUAL_TURN = math.radians(55)  # at which the forks are shown, if no instant is asked about


def _give_limit(part: Part, coupling: Coupling, limit: Limit) -> None:
    part.step(limit.working)
    working = f"arccos {number(limit.cosine, 6)}"
    found = calculated(
        "shaft_angle_max", math.degrees(limit.angle), "deg", "Greatest shaft angle", working=working
    )
    part.give(found)
    if limit.angle == coupling.joints[0].angle:  # the rest is drawn for this angle
        found.also = ("shaft_angle",)
        part.grounds.append(found.name)
    if coupling.speed:
        part.give(calculated("omega_drive", coupling.speed, "rad/s", remark=in_rpm(coupling.speed)))


def hooke_sheet(board: Board, coupling: Coupling, limit: Limit | None) -> None:
    part = board.part("layout", "Speeds through the joint" + "s" * coupling.double)
    if coupling.speed and part.slips("rpm-as-rad/s"):
        coupling = replace(coupling, speed=coupling.speed * 60 / TURN)
    if part.slips("other-fork"):
        coupling = coupling.from_other_fork()
    if limit:
        _give_limit(part, coupling, limit)
    shafts(part, coupling)
    with part.aside():
        projection(part, coupling, USUAL_TURN if coupling.turn is None else coupling.turn)
    with part.aside():
        drawn = speeds.triangles(part, coupling)
        speeds.give_extremes(part, coupling, drawn)
        equal = None if coupling.steady else speeds.equal_speeds(part, coupling, drawn)
        view, fit = speeds.polar_diagram(part, coupling, drawn, equal)
        polar_step = view.now
    if coupling.turn is not None:
        with part.aside():
            speed = dynamics.at_the_instant(part, coupling, coupling.turn)
        with view.in_step(polar_step):
            way = polar(coupling.turn)
            fit.through.append(
                tip := view.along(0j, way, speed.number, Label("at $θ$", away=way, optional=True))
            )
            view.segment(0j, tip, role="component")
    with part.aside():
        peak = dynamics.greatest_acceleration(part, coupling) if coupling.speed else calculated("", 0.0)
        if coupling.inertia or coupling.resistance:
            dynamics.greatest_torques(part, coupling, peak)

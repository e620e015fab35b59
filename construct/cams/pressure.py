"""The greatest pressure angle, drawn and measured."""

import math

from construct.base.markup import amount, degrees, q
from construct.board import measure
from construct.board.canvas import Label, Point
from construct.board.record import Part
from construct.board.results import Result, calculated
from construct.board.view import View
from construct.cams.model.disc import Cam
from construct.geometry.plane import dot, tidied, unit


def measure_pressure_angle(
    view: View, at: Point, ways: tuple[complex, complex], reach: float, *, greatest: bool = True
) -> Result:
    """Between the follower's path and the common normal, each drawn `reach` long."""
    path, normal = ways
    ends = [view.mark(at + unit(way) * reach) for way in (path, normal * math.copysign(1, dot(normal, path)))]
    for end in ends:
        view.segment(at, end, role="component")
    corner = ends[0], at, ends[1]
    name, symbol = ("pressure_angle_max", "$φ_m$") if greatest else ("pressure_angle_at", "$φ$")
    return measure.angle(name, f"Pressure angle {symbol}", corner, caption=f"{symbol} =", radius=0.85 * reach)


def _face_width(part: Part, cam: Cam) -> None:
    low, high = (tidied(end, cam.follower.base) for end in cam.face)
    origin = "pivot" if cam.follower.pivot_distance else "stem"
    part.step(
        f"The pressure angle of a flat face is nought. The cam touches the face from {q(low)} to {q(high)} "
        f"from the {origin}, so it must be that wide."
    )
    part.give(
        calculated("pressure_angle_max", 0.0, "deg"),
        calculated("face_width", high - low, "mm", "Least face width", working=f"{q(high)} − ({q(low)})"),
    )


def pressure_angle(part: Part, view: View, cam: Cam) -> None:
    follower = cam.follower
    if follower.flat:
        _face_width(part, cam)
        return
    exact, angle, piece = part.board.hand.separately(
        "steepest", lambda: cam.motion.greatest(follower.pressure_angle)
    )
    rows, turn = piece.at(angle)[:, None], complex(follower.back(angle))
    place, way = (complex(value[0]) * turn for value in follower.trace(rows[0])[:2])
    part.step(
        "The pressure angle is greatest where the cam has turned "
        f"{amount(round(math.degrees(angle), 1), 'deg')}."
    )
    at, reach = view.prick(place, Label()), 0.2 * (follower.prime + cam.height)
    if follower.pivot_distance:
        normal = view.direction(complex(follower.normal(rows)[0]) * turn)
        view.segment(at - normal * (follower.radius + reach), at, role="component")
        part.say("Draw the normal to the pitch curve there; measure its angle to the follower's path.")
    else:  # the common normal goes through the instant centre of cam and follower
        slope = tidied(float(rows[1, 0]), cam.height)
        centre = view.along(0j, follower.sense * turn, slope, Label("$I$", kind="small"))
        view.segment(0j, centre)
        normal = view.segment(centre, at, role="component").way
        part.say(
            f"Set off $OI$ = |d$s$/d$θ$| = {q(abs(slope))} from $O$, square to the follower, and join $I$ "
            "to the trace point. That is the normal; measure its angle to the follower's path."
        )
    result = measure_pressure_angle(
        view, at, (way, normal), reach + (follower.radius if follower.kind == "roller" else 0)
    )
    result.remark = f"at $θ$ = {degrees(round(angle, 4))}"
    part.give(result, calculated("pressure_angle_max_at", math.degrees(angle), "deg"))
    part.expect({"pressure_angle_max": math.degrees(min(exact, math.pi - exact))})

"""The sheet for a steering gear: its proportions, one lock, and the error over the range."""

import math

import numpy as np
from msgspec import Struct

from construct.base.markup import degrees, number, over, q
from construct.board.canvas import Label, Scale
from construct.board.graph import graph
from construct.board.record import Board, Part
from construct.board.results import calculated, plotted
from construct.geometry.plane import Reals
from construct.geometry.sampling import sampled
from construct.geometry.search import summit
from construct.machines.steering.gear import at_a_lock
from construct.machines.steering.model import Gear
from construct.machines.steering.plan import axes_produced, turning_radii


class Steering(Struct, frozen=True, kw_only=True):
    gear: Gear
    inner: float
    full_lock: float
    design_lock: float  # at which the steering should be correct
    track: float | None
    given: str  # what fixes the arms' angle: "arm_angle", "track_rod", or nothing if it is to be found
    finds_wheelbase: bool


def _proportions(part: Part, steering: Steering) -> None:
    gear, given = steering.gear, steering.given
    lean = degrees(abs(gear.arm_angle))
    angle = calculated(
        "arm_angle", math.degrees(gear.arm_angle), "deg", "Arm angle $α$" if given == "track_rod" else ""
    )
    rod = calculated("track_rod", gear.rod, "mm", uses=[angle])
    if given == "track_rod":
        inset, depth = abs(gear.inner_arm.real), abs(gear.inner_arm.imag)
        part.step(
            f"Each arm spans half the difference between the axle and the rod, {q(inset)}, and holds the rod "
            f"{q(depth)} from the axle. That gives its angle $α$."
        )
        angle.working = f"arctan {over(q(math.copysign(inset, gear.arm_angle)), q(depth))}"
    else:
        sign = "−" if gear.inner_arm.real > 0 else "+"
        rod.symbol, rod.working = "Track rod", f"{q(gear.pivots)} {sign} 2 × {q(gear.arm)} × sin {lean}"
        if given:
            part.step("The rod joins the ends of the arms, which gives its length.")
        else:
            angle.uses = ("arm_angle_correct",)
    part.give(angle, rod)


def _correct_arms(part: Part, steering: Steering) -> None:
    gear, lock = steering.gear, steering.design_lock
    best, symbol = gear.arm_angle_for(lock), "Arm angle for correct steering"
    rule = "Steering is correct if cot $φ$ − cot $θ$ = $c$/$b$."
    usual = f"arctan {over(q(gear.pivots), f'2 × {q(gear.wheelbase)}')}"
    if gear.davis:
        part.step(
            f"{rule} Davis's gear makes that difference 2 tan $α$ at every lock, so tan $α$ should be "
            "$c$/2$b$."
        )
        if steering.finds_wheelbase:
            working = over(
                f"{q(gear.pivots)} × cos {degrees(gear.arm_angle)}", f"2 × sin {degrees(gear.arm_angle)}"
            )
            part.give(calculated("wheelbase", gear.wheelbase, "mm", "Wheelbase $b$", working=working))
        part.give(calculated("arm_angle_correct", math.degrees(best or 0), "deg", symbol, working=usual))
        return
    outer = float(gear.correct(np.array([lock]))[0])
    short = math.atan2(math.sin(lock) - math.sin(outer), 2 - math.cos(lock) - math.cos(outer))
    part.step(
        f"{rule} Ackermann's gear meets that at only one lock each way. For $θ$ = {degrees(lock)}, very "
        "short arms would "
        f"need tan $α$ = (sin $θ$ − sin $φ$)/(2 − cos $θ$ − cos $φ$), or $α$ = {degrees(short)}; "
        + ("for these arms, refine that by trial." if best else "arms as long as these cannot do it.")
    )
    if best:
        part.give(
            plotted(
                "arm_angle_correct", math.degrees(best), "deg", symbol, remark=f"at $θ$ = {degrees(lock)}"
            )
        )
    part.give(calculated("arm_angle_approximate", math.degrees(short), "deg"))


def _stations(full_lock: float) -> Reals:
    """In degrees, from nought."""
    last = round(math.degrees(full_lock), 6)
    pitch = next(each for each in (0.5, 1, 2, 5, 10) if last / each <= 10)
    return np.append(np.arange(0, last - 0.3 * pitch, pitch), last)


def _over_the_range(part: Part, steering: Steering) -> None:
    gear, stations = steering.gear, _stations(steering.full_lock)
    part.step(f"Repeat for other locks up to {degrees(steering.full_lock)}, and tabulate the error.")

    def error(inner: Reals) -> Reals:
        return np.asarray(np.round(np.degrees(gear.error(np.radians(inner))), 9) + 0.0, float)

    locks = np.radians(stations[1:])
    columns = (
        stations[1:],
        np.degrees(gear.outer(locks)),
        np.degrees(gear.correct(locks)),
        error(stations[1:]),
    )
    at = summit(lambda inner: np.abs(error(inner)), 0, stations[-1])[0]
    worst = plotted("error_max", float(error(np.array([at]))[0]), "deg", "Greatest error")
    part.give(worst)
    part.board.series = lambda: dict(
        zip(("inner_deg", "outer_deg", "correct_deg", "error_deg"), map(list, columns), strict=True)
    )
    if not gear.true:
        part.say("Plot it against the inner wheel's angle.")
        worst.remark = f"at $θ$ = {q(at, 'deg')}"
        part.give(plotted("error_max_at", at, "deg"))
        plot = graph(
            part, "error-graph", "Error against the inner angle", "deg", Scale("lock", "deg", 90, 200)
        )
        curve = sampled(lambda x: x + 1j * error(x), np.linspace(0, stations[-1], 65), 1e-5, stretched=True)[
            1
        ]
        plot.axes(curve.imag.min(), curve.imag.max(), stations.tolist())
        plot.trace(curve)
        plot.peak(complex(at, worst.number))
        for lock in map(math.degrees, gear.correct_locks()[:1]):
            part.give(plotted("correct_at", lock, "deg", "Steering is correct at $θ$"))
            if lock <= stations[-1]:
                plot.mark(complex(lock), Label(f"correct at {q(lock, 'deg')}", kind="other", away=1 + 1j))
    table = part.table("locks", "Over the range", ("Inner $θ$", "Outer $φ$", "Correct $φ_c$", "Error"))
    table.rows += [
        (f"{number(inner)}°", *(q(round(value, 2) + 0.0, "deg") for value in rest))
        for inner, *rest in zip(*columns, strict=True)
    ]


def steering_sheet(board: Board, steering: Steering) -> None:
    part, gear = board.part("layout", "The gear at a lock"), steering.gear
    # With the wheels exchanged, the angle is given to the one on the outside of a turn to the right.
    inner = -steering.inner if part.slips("inner-for-outer") else steering.inner
    if not steering.given:
        _correct_arms(part, steering)
    _proportions(part, steering)
    if steering.given:
        with part.aside():
            _correct_arms(part, steering)
    with part.aside():
        locked = at_a_lock(part, gear, inner)
        plan = axes_produced(part, gear, inner, locked, steering.track)
        turning_radii(part, gear, plan, inner, steering.track)
    with part.aside():
        _over_the_range(part, steering)

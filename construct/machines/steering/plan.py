"""The vehicle in plan, with the wheels' axes produced: the correct angle, the error, and the radii."""

import math
from typing import NamedTuple

import numpy as np

from construct.base.markup import degrees, q
from construct.board import measure
from construct.board.canvas import Label, Point, Scale, named
from construct.board.marks import Angle
from construct.board.record import Part
from construct.board.results import calculated
from construct.board.view import View
from construct.geometry.plane import polar, turned
from construct.geometry.window import Window
from construct.machines.steering.gear import STUB, Locked
from construct.machines.steering.model import Gear

FAR = 3.0  # wheelbases: a centre further off than this is only pointed to


class Plan(NamedTuple):
    view: View
    pivots: tuple[Point, Point]
    wheels: list[Point]  # inner and outer, at the front and then at the rear
    centre: Point


def _wheel(view: View, gear: Gear, start: complex, stub: complex, axis: complex) -> Point:
    size = min(0.11 * gear.wheelbase, 0.25 * gear.pivots)
    corners = (
        start + stub + axis * size * complex(0.27 * x, y) for x, y in ((1, 1), (-1, 1), (-1, -1), (1, -1))
    )
    view.outline(*corners, role="component", closed=True, fill="shade")
    view.segment(start, start + stub, role="given")
    return view.mark(start + stub, Label(kind="small"))


def _vehicle(view: View, gear: Gear, locked: Locked) -> tuple[tuple[Point, Point], tuple[complex, complex]]:
    """Gives the pivots, and the points of the rear axle behind them."""
    first = view.mark(complex(-gear.pivots / 2), named("A", "pin", away=1 + 1j * (-1) ** gear.ahead))
    second = view.along(first, 1, gear.pivots, named("B", "pin", away=-1 + 1j * (-1) ** gear.ahead))
    back = -1j * view.length(gear.wheelbase)
    view.segment(first, second, role="given")
    view.segment(first + back, second + back, role="given")
    view.segment(0j, back, role="centre")
    view.outline(first, *locked.ends, second, role="component")
    return (first, second), (first + back, second + back)


def axes_produced(part: Part, gear: Gear, inner: float, locked: Locked, track: float | None) -> Plan:
    view = part.view("plan", "The wheels' axes produced", Scale("plan", "mm", 170))
    stub = STUB * gear.pivots if track is None else (track - gear.pivots) / 2
    if abs(math.tan(inner)) < 1 / FAR:
        room = gear.pivots + stub + 0.3 * gear.wheelbase
        view.window = Window(
            complex(-1.6 * gear.wheelbase - room, -1.3 * gear.wheelbase), complex(room, room)
        )
    part.step(
        "Draw the vehicle in plan, with its front wheels at $θ$ and $φ$. Produce the inner wheel's axis to "
        "meet the rear axle's at $I$."
    )
    (first, second), rear = _vehicle(view, gear, locked)
    axes = view.direction(polar(inner)), polar(math.copysign(math.radians(locked.outer.number), inner))
    wheels = [
        _wheel(view, gear, start, side * stub * axis, axis)
        for start, side, axis in (
            (first, -1, axes[0]),
            (second, 1, axes[1]),
            (rear[0], -1, 1),
            (rear[1], 1, 1),
        )
    ]
    view.dimension(wheels[3], complex(wheels[3].real), side=-1.5)
    axle = view.datum(rear[0], 1)
    centre = view.meet(view.datum(first, axes[0], role="construction"), axle, named("I", "other", away=-1j))
    if view.shows(centre):
        view.add(Angle(complex(centre), 0, inner, f"$θ$ = {degrees(inner)}", 0.55 * abs(first - centre)))
    part.step(
        "All four wheels would roll about $I$ if the outer wheel's axis were $BI$. Measure its angle $φ_c$, "
        "the correct one, and the error: its angle with the real axis."
    )
    ideal = view.datum(second, centre - second, role="ghost")
    ideal.reach(centre)
    behind = view.mark(complex(second - math.copysign(gear.pivots, inner)))
    corner, radius = (behind, second, centre), 0.6 * gear.pivots
    if view.shows(centre):  # the same angle, where there is more room for it
        corner, radius = (
            (view.mark(centre + math.copysign(gear.pivots, inner)), centre, second),
            0.3 * abs(first - centre),
        )
    correct = measure.angle("outer_correct", "Correct angle $φ_c$", corner, caption="$φ_c$ =", radius=radius)
    real = view.mark(second - math.copysign(gear.pivots, inner) * axes[1])
    error = measure.angle("error", "Error, $φ$ − $φ_c$", (centre, second, real), caption=None)
    error.value = math.copysign(error.number, inner * turned(centre - second, real - second)) + 0.0
    error.uses = ("outer", "outer_correct")
    if abs(error.number) < 1e-7:
        error.value = 0.0
    elif view.shows(centre):
        part.say("That axis meets the rear one at $J$ instead.")
        view.meet(view.datum(second, axes[1], role="construction"), axle, named("J", away=-1j))
    error.remark = ("correct steering", "turned too far", "not turned enough")[int(np.sign(error.number))]
    part.give(correct, error)
    locks = np.array([inner])
    part.expect(
        lambda: {
            "outer_correct": math.degrees(gear.correct(locks)[0]),
            "error": math.degrees(gear.error(locks)[0]),
        }
    )
    return Plan(view, (first, second), wheels, centre)


def turning_radii(part: Part, gear: Gear, plan: Plan, inner: float, track: float | None) -> None:
    """For correct steering, in which each front wheel is on the line from the centre through its pivot."""
    part.step("Measure the turning radii from $I$, as they are with correct steering.")
    middle = plan.view.midpoint(plan.wheels[2], plan.wheels[3], named("M", "small", away=-1j))
    run = gear.wheelbase / math.tan(inner)
    part.give(measure.length("turning_radius", "Radius, middle of rear axle", plan.centre, middle))
    part.expect({"turning_radius": run + gear.pivots / 2})
    if track is None:
        return
    stub = (track - gear.pivots) / 2
    part.say(f"Each wheel is {q(stub)} outside its pivot.")
    for n, (word, sign) in enumerate((("inner", -1), ("outer", 1))):
        pivot = measure.length(f"radius_{word}_pivot", f"Radius, {word} pivot", plan.centre, plan.pivots[n])
        working = f"{pivot.size} {'+' if sign > 0 else '−'} {q(stub)}"
        front = calculated(
            f"radius_{word}_front",
            pivot.number + sign * stub,
            "mm",
            f"Radius, {word} front wheel",
            working=working,
            uses=[pivot],
        )
        rear = measure.length(
            f"radius_{word}_rear", f"Radius, {word} rear wheel", plan.centre, plan.wheels[2 + n]
        )
        part.give(pivot, front, rear)
        across = run + n * gear.pivots
        slant = math.hypot(across, gear.wheelbase)
        part.expect(
            {pivot.name: slant, front.name: slant + sign * stub, rear.name: abs(across + sign * stub)}
        )

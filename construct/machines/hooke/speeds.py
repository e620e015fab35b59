"""The greatest and least driven speeds by right triangles, where speeds are equal, and the polar diagram."""

import math
from typing import NamedTuple

import numpy as np

from construct.base.markup import degrees, number, over, q
from construct.board import measure
from construct.board.canvas import SMALL, Label, Point, Scale, named
from construct.board.fits import Fit
from construct.board.handles import Straight, furthest_towards
from construct.board.marks import Angle, Curve
from construct.board.record import Part
from construct.board.results import Result, calculated
from construct.board.view import View
from construct.geometry.plane import TURN, polar
from construct.geometry.sampling import sampled
from construct.geometry.window import thinned
from construct.machines.hooke.limit import in_rpm
from construct.machines.hooke.model import Coupling
from construct.machines.hooke.shafts import angle_symbol


class Triangles(NamedTuple):
    view: View
    pole: Point
    driver: Point
    stages: list[tuple[Point, Point]]  # for each shaft after the driver: its speeds at 0° and at 90°


def _scale(coupling: Coupling) -> Scale:
    """With no speed given, the driver's is the unit."""
    return Scale("speeds", "rad/s" if coupling.speed else "units", 140, 200)


def factor_words(coupling: Coupling) -> str:
    if not coupling.double:
        return "cos $α$"
    return f"cos $α_1${' ' if coupling.joints[1].flat else '/'}cos $α_2$"


def _carried(view: View, start: Point, onto: Straight, label: Label, *, faster: bool) -> Point:
    """A speed taken to the next ray: over the cosine by a perpendicular to its own, or times it by a drop."""
    if not faster:
        return view.drop(start, onto, label)
    end = view.meet(view.rule(start, 1j * start), onto, label)
    view.right_angle(start, 0j, end)
    return end


def _first_ray(symbol: str) -> str:
    return (
        f"Draw a ray at {symbol} to it. The perpendicular at $p$ cuts the ray at $a$, and that from $p$ "
        "meets "
        f"it at $b$: $oa$ = $ω$/cos {symbol} is the speed passed on at $θ$ = 0, and $ob$ = $ω$ cos {symbol} "
        "that at 90°."
    )


def _second_ray(*, crossed: bool) -> str:
    forks, ways = ("at right angles", "grows") if crossed else ("in one plane", "shrinks")
    return (
        "For the second joint, draw a ray at $α_2$ to the last, and carry $a$ and $b$ to it by "
        "perpendiculars, "
        f"as $c$ and $d$. The intermediate shaft's forks are {forks}, so the greater speed {ways}."
    )


def triangles(part: Part, coupling: Coupling) -> Triangles:
    view, speed = part.view("speeds", "Extreme and equal speeds", _scale(coupling)), coupling.speed or 1.0
    size = q(speed, "rad/s") if coupling.speed else "taken as 1"
    part.step(f"Set off the driver's speed $ω$, {size}, as $op$.")
    pole = view.mark(0j, named("o", "pole", away=-1 + 1j))
    driver = view.along(pole, 1, speed, named("p", away=1 - 1j))
    view.segment(pole, driver, role="given")
    stages, heading = [(driver, driver)], 0.0
    for index, joint in enumerate(coupling.joints):
        symbol, names = angle_symbol(coupling, index), ("ab", "cd")[index]
        bend = joint.angle if joint.flat == coupling.joints[0].flat else -joint.angle
        part.step(_second_ray(crossed=bend > 0) if index else _first_ray(symbol))
        ray = view.rule(pole, polar(heading + bend), role="component")
        view.add(Angle(0j, heading, bend, symbol, (0.45 + 0.15 * index) * speed))
        heading += bend
        first, second = (
            _carried(view, start, ray, named(name, away=1j * ray.way), faster=faster)
            for start, name, faster in zip(stages[-1], names, (joint.flat, not joint.flat), strict=True)
        )
        stages.append((first, second))
    return Triangles(view, pole, driver, stages[1:])


def _extremes(part: Part, coupling: Coupling, pole: Point, ends: tuple[Point, Point], shaft: str) -> None:
    """`shaft` is in the results' names, unless it is the driven one."""
    speed, cosine = coupling.speed, min(coupling.factor, 1 / coupling.factor)
    points = ends if coupling.factor <= 1 else ends[::-1]
    infix, whose = (f"_{shaft}", f"{shaft} ") if shaft else ("", "")
    rows = zip(
        ("max", "min"), ("Greatest", "Least"), points, (1 / cosine, cosine), coupling.extremes(), strict=True
    )
    for key, word, point, ratio, exact in rows:
        if speed:
            found = measure.length(f"omega{infix}_{key}", f"{word} {whose}speed", pole, point)
            found.remark = f"by formula, {in_rpm(speed * ratio)}"
            part.give(found, calculated(f"ratio{infix}_{key}", found.number / speed, uses=[found]))
        else:
            found = measure.length(f"ratio{infix}_{key}", f"{word} {whose}speed ratio", pole, point)
            found.unit = ""
            part.give(found)
        part.expect({f"ratio{infix}_{key}": exact / (speed or 1.0), found.name: exact})


def give_extremes(part: Part, coupling: Coupling, drawn: Triangles) -> None:
    part.say("Measure the greatest and least speeds.")
    if coupling.double:
        _extremes(part, coupling.first, drawn.pole, drawn.stages[0], "intermediate")
    _extremes(part, coupling, drawn.pole, drawn.stages[-1], "")
    low, high = sorted((coupling.factor, 1 / coupling.factor))
    working = "" if coupling.steady else f"{over('1', number(low, 6))} − {number(low, 6)}"
    if not coupling.double:
        angle = degrees(coupling.joints[0].angle)
        working = over(f"(sin {angle})²", f"cos {angle}")
    share = 0.0 if coupling.steady else high - low
    spread = calculated("fluctuation", share, "", "Fluctuation of speed", working=working)
    spread.remark = q(100 * share, "%") + (f", or {in_rpm(share * coupling.speed)}" if coupling.speed else "")
    part.give(spread)
    if coupling.speed:
        part.give(calculated("omega_range", share * coupling.speed, "rad/s", uses=[spread]))


def equal_speeds(part: Part, coupling: Coupling, drawn: Triangles) -> Result:
    """By a mean proportional."""
    view, pole, driver, slow = drawn.view, drawn.pole, drawn.driver, drawn.stages[-1][1]
    part.step(
        f"The speeds are equal where tan²$θ$ = {factor_words(coupling)}. Produce $po$ to $n$, with $on$ = "
        f"$o{slow.symbol[1:]}. The semicircle on $np$ cuts the perpendicular at $o$ in $h$; measure the "
        "angle "
        "$oph$."
    )
    end = view.along(pole, -1, abs(slow), named("n", away=-1))
    view.segment(pole, end)
    half = view.circle_through(view.midpoint(end, driver), driver, towards=-1j, spread=math.pi)
    foot = view.meet(view.rule(pole, -1j), half, named("h", away=-1j), pick=furthest_towards(-1j))
    view.segment(driver, foot, role="component")
    found = measure.angle("equal_at", "Speeds are equal at", (pole, driver, foot), radius=0.35 * abs(driver))
    found.equally = 180 - found.number, 180 + found.number, 360 - found.number
    found.remark = "also {}, {} and {}".format(*(q(at, "deg", drawn=True) for at in found.equally))
    part.give(found)
    exact = math.degrees(coupling.equal_turn())
    part.expect({found.name: exact})
    for n, (start, sign) in enumerate(((180, -1), (180, 1), (360, -1)), 2):
        part.give(calculated(f"equal_at_{n}", start + sign * found.number, "deg", uses=[found]))
        part.expect({f"equal_at_{n}": start + sign * exact})
    return found


def _speed_curve(view: View, coupling: Coupling, ends: tuple[Point, Point], role: str, label: str) -> Fit:
    """Through its speeds at each quarter turn."""
    tips = [view.along(0j, 1j**n, abs(ends[n % 2]), SMALL) for n in range(4)]
    if not view.hand.exact:  # no value is read from the curve
        return Fit([], [], [])
    points = sampled(lambda at: coupling.speeds(at) * np.exp(1j * at), np.linspace(0, TURN, 73))[1]
    near = complex(coupling.speeds(np.array([3.4]))[0] * polar(3.4))
    return view.curve(Curve(thinned(points), role, label, near=near), through=tips)


def polar_diagram(part: Part, coupling: Coupling, drawn: Triangles, equal: Result | None) -> tuple[View, Fit]:
    view = part.view("polar", "Polar speed diagram", _scale(coupling))
    fast, slow = drawn.stages[-1]
    part.step(
        "For the polar diagram, each speed is a radius at the angle $θ$. The driver's is a circle. Set off "
        f"$o{fast.symbol[1:]} at 0° and 180°, and $o{slow.symbol[1:]} at 90° and 270°, and draw the driven "
        "shaft's curve through them."
    )
    pole, speed = view.mark(0j, Label(key="o", kind="pole")), abs(drawn.driver)
    circle = view.circle(pole, speed, role="component", label="driver", near=polar(1.25, speed))
    reach = 1.08 * max(abs(end) for stage in drawn.stages for end in stage)
    for n in range(4):
        tip = 1j**n * (reach if n % 2 == (coupling.factor > 1) else 1.08 * speed)
        view.segment(pole, tip, role="centre")
        view.mark(tip, Label(f"{90 * n}°", kind="none", away=1j**n))
    if coupling.double:
        _speed_curve(view, coupling.first, drawn.stages[0], "ghost", "intermediate" * coupling.steady)
        view.note = "" if coupling.steady else "Dashed: the intermediate shaft"
    fit = _speed_curve(view, coupling, drawn.stages[-1], "result", "driven" * (not coupling.steady))
    if equal:
        part.say("It cuts the circle at 1, 2, 3 and 4, where the speeds are equal.")
        way = polar(math.radians(equal.number))
        for n, each in enumerate((way, -way.conjugate(), -way, way.conjugate()), 1):
            fit.through.append(point := view.on_circle(circle, each, Label(str(n), kind="other", away=each)))
            view.segment(pole, point)
        view.add(Angle(0j, 0, -math.radians(equal.number), equal.size, 0.3 * speed, found=True))
    else:
        part.say("The second joint undoes the first, so this curve is the driver's circle.")
    return view, fit

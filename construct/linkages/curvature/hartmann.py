"""Hartmann's construction: a ray turns about the centre of curvature, and carries the pole's velocity too."""

import math

from construct.base.markup import degrees, joined, sub
from construct.board.canvas import Label, Point
from construct.board.marks import Line
from construct.board.record import Part
from construct.geometry.plane import Ruled, foot, unit
from construct.linkages.curvature.figure import Figure, Study
from construct.linkages.curvature.inflection import check_radii, draw_circle


def _gauge(study: Study) -> float:
    """The angle that each velocity subtends at the pole: a round one that keeps them all in the figure."""
    motion = study.motion
    pole = motion.pole or 0j
    furthest = max(
        abs(at - pole)
        for at in (motion.b, motion.c, motion.inflection_pole, *(study.at[name] for name in study.points))
    )
    most = math.degrees(math.atan(max(motion.size, 0.4 * abs(motion.b - pole)) / furthest))
    return math.radians(next((angle for angle in (45, 30, 20, 15, 10, 5, 2, 1) if angle <= most), most))


def _arrow(figure: Figure, tail: Point, head: Point, symbol: str) -> None:
    view = figure.view
    if view.shows(tail) and view.shows(head) and not view.same(tail, head):
        view.add(Line(complex(tail), complex(head), "component", symbol, arrow=True))


def _velocity(figure: Figure, pole: Point, name: str, gauge: float) -> Point:
    """The head of a coupler point's."""
    view, point = figure.view, figure.view.points[name]
    head = view.lay_off(point, 1j * math.tan(gauge) * (point - pole), Label(kind="small"))
    _arrow(figure, point, head, sub("v", name))
    view.join(pole, head, role="grid")
    return head


def _pole_velocity(figure: Figure, pole: Point, gauge: float) -> Point:
    part, view, (a, _, _, d), names = figure.part, figure.view, figure.joints, figure.study.names[1:3]
    velocities, parts = ([sub(letter, name) for name in names] for letter in "vu")
    part.step(
        f"Let the coupler turn at any speed. Draw {velocities[0]} and {velocities[1]} square to their rays, "
        f"so that each subtends {degrees(gauge)} at {pole.symbol}."
    )
    heads = [_velocity(figure, pole, name, gauge) for name in names]
    part.step(
        f"Join {a.symbol} and {d.symbol} to their heads. These lines cut off {parts[0]} and {parts[1]} on "
        f"the perpendiculars to the rays at {pole.symbol}. They are components of the pole's velocity $u$, "
        "so perpendiculars at their heads meet at its head."
    )
    lines = []
    for pivot, head, ray, symbol in zip((a, d), heads, figure.rays(), parts, strict=True):
        component = view.meet(view.join(pivot, head), view.rule(pole, 1j * ray.way), Label(kind="small"))
        _arrow(figure, pole, component, symbol)
        lines.append(view.rule(component, ray.way))
    head = view.meet(lines[0], lines[1], Label(kind="small"))
    _arrow(figure, pole, head, "$u$")
    return head


def _centre(figure: Figure, pole: Point, head: Point, name: str, gauge: float) -> None:
    part, view, point, label = figure.part, figure.view, figure.view.points[name], figure.centre_label(name)
    own, component = sub("v", name), sub("u", name)
    part.step(
        f"Draw {own} likewise, and {component}, the component of $u$ square to the ray "
        f"{joined(pole.symbol, point.symbol)}. The line through their heads cuts the ray at {label.symbol}."
    )
    ray, moving = view.join(pole, point), _velocity(figure, pole, name, gauge)
    across = view.drop(head, view.rule(pole, 1j * ray.way), Label(kind="small"))
    _arrow(figure, pole, across, component)
    figure.give_centre(name, view.meet(view.join(moving, across), ray, label))


def _inflection_circle(first_figure: Figure, drawn_pole: Point, drawn_head: Point, gauge: float) -> None:
    part, study = first_figure.part, first_figure.study
    part.step()
    figure = first_figure.again(drawn_head)
    view, velocity = figure.view, drawn_head - drawn_pole
    pole, head = view.mark(drawn_pole, study.label("I")), view.mark(drawn_head)
    for ray in figure.rays():
        ray.reach(pole)
    _arrow(figure, pole, head, "$u$")
    slope = view.rule(head, velocity * (1 + 1j / math.tan(gauge)))
    far = view.meet(view.rule(pole, 1j * velocity), slope, study.label("J", away_from=pole))
    part.say(
        f"Draw the linkage again, with $u$, which lies along the pole tangent. On the normal to it, find the "
        f"inflection pole {far.symbol}: the coupler's point whose velocity is $u$, so that $u$ subtends "
        f"{degrees(gauge)} there."
    )
    draw_circle(figure, pole, far)
    check_radii(figure, pole, far)


def _room(study: Study, gauge: float) -> list[complex]:
    """Where the pole, the centres and the heads of the velocities will be."""
    pole, spin = study.motion.pole or 0j, 1j * math.tan(gauge)
    head, points = (
        pole + spin * (study.motion.inflection_pole - pole),
        [study.at[name] for name in (*study.names[1:3], *study.points)],
    )
    components = (foot(head, Ruled(pole, 1j * unit(at - pole))) for at in points)
    return [pole, head, *study.centres, *components, *(at + spin * (at - pole) for at in points)]


def by_hartmann(part: Part, study: Study) -> None:
    gauge = _gauge(study)
    figure = Figure.begin(part, study, "Hartmann's construction", _room(study, gauge))
    pole = figure.pole()
    head = _pole_velocity(figure, pole, gauge)
    for name in study.points:
        with part.aside():
            if study.is_ordinary(name):
                _centre(figure, pole, head, name, gauge)
            else:
                figure.give_special(name)
    _inflection_circle(figure, pole, head, gauge)

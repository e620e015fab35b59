"""Bobillier's construction. When one of two rays turns, their collineation axis turns as far."""

import cmath
import math

from construct.base.markup import joined
from construct.board.canvas import Point
from construct.board.marks import Angle
from construct.board.record import Part
from construct.geometry.plane import Ruled, cross, crossing, turned, unit
from construct.linkages.curvature.figure import Figure, Study
from construct.linkages.curvature.inflection import check_radii, circle_through

SLIM = 0.02  # radians: lines that cross at less than this fix no point for a pencil


def _meeting(a: complex, b: complex, c: complex, d: complex) -> complex | None:
    first, second = Ruled(a, unit(b - a)), Ruled(c, unit(d - c))
    return crossing(first, second) if abs(cross(first.way, second.way)) > SLIM else None


def _axis_point(study: Study, name: str) -> tuple[int, complex] | None:
    """The side link that best serves to pair a point with, and where the pair's axis is met."""
    motion, point, found = study.motion, study.at[name], []
    pole, centre = motion.pole or 0j, motion.centre(point) or 0j
    for end, (pivot, pin) in enumerate(((motion.a, motion.b), (motion.d, motion.c))):
        at = _meeting(pin, point, pivot, centre)
        if at is not None and _meeting(pivot, at, pole, point) is not None and _meeting(pole, at, pin, point):
            spread = abs(cross(unit(pin - pole), unit(point - pole)))
            found.append((abs(at - point) / motion.size + 0.2 / max(spread, 1e-9), end, at))
    return min(found)[1:] if found else None


def bobillier_points(study: Study) -> list[complex] | None:
    """Those that the construction must reach. None if it fails in this position."""
    motion = study.motion
    pole, first = motion.pole or 0j, _meeting(motion.b, motion.c, motion.a, motion.d)
    if (
        first is None
        or min(abs(pole - at) for at in (motion.a, motion.b, motion.c, motion.d)) < SLIM * motion.size
    ):
        return None
    pairs = [_axis_point(study, name) for name in study.points if study.is_ordinary(name)]
    return None if None in pairs else [pole, first, *(pair[1] for pair in pairs if pair)]


def _centre(figure: Figure, pole: Point, first: Point, name: str) -> None:
    part, view, study, (a, b, c, d) = figure.part, figure.view, figure.study, figure.joints
    end, _ = _axis_point(study, name) or (0, 0j)
    (pivot, pin, other), point = ((a, b, c), (d, c, b))[end], view.points[name]
    label = study.label("Q", name, away_from=pole)
    rays = [joined(pole.symbol, each.symbol) for each in (other, point, first)]
    part.step(
        f"Draw the ray {rays[1]}. Turn the axis {rays[2]} about {pole.symbol} through $β$, the angle from "
        f"{rays[0]} to {rays[1]}, in the same sense. It then meets "
        f"{joined(pin.symbol, point.symbol)} at {label.symbol}."
    )
    ray, turn = view.join(pole, point), math.remainder(turned(other - pole, point - pole), math.pi)
    axis = view.rule(pole, (first - pole) * cmath.exp(1j * turn))
    second = view.meet(axis, view.join(pin, point), label)
    # Each mark ends on a line as it is drawn, and starts on the other, produced if need be.
    for stop, share in ((point, 0.3), (second, 0.2)) if view.shows(pole) else ():
        radius, start = share * study.motion.size, unit(stop - pole) * cmath.exp(-1j * turn)
        view.add(Angle(complex(pole), cmath.phase(start), turn, "$β$", radius))
        view.segment(pole, pole + 1.15 * radius * start)
    centre = figure.centre_label(name)
    part.step(f"{joined(second.symbol, pivot.symbol)} cuts the ray {rays[1]} at {centre.symbol}.")
    figure.give_centre(name, view.meet(view.join(second, pivot), ray, centre))


def _inflection_circle(first_figure: Figure, drawn_pole: Point, drawn_first: Point) -> None:
    part, study = first_figure.part, first_figure.study
    part.step()
    motion = study.motion
    rough = crossing(
        Ruled(motion.pole or 0j, unit(motion.d - motion.a)), Ruled(motion.b, unit(motion.c - motion.b))
    )
    figure = first_figure.again(rough)
    view, (a, b, c, d), rays = figure.view, figure.joints, figure.rays()
    pole = view.mark(drawn_pole, study.label("I"))
    across = view.meet(view.rule(pole, d - a), view.drawn_line(b, c), study.label("W"))
    parallel = view.rule(across, drawn_first - drawn_pole)
    feet = []
    for ray, name in zip(rays, study.names[1:3], strict=True):
        ray.reach(pole)
        feet.append(view.meet(parallel, ray, study.label("J", name)))
    part.say(
        f"Draw the linkage again. A parallel to {joined(a.symbol, d.symbol)} through {pole.symbol} meets "
        f"{joined(b.symbol, c.symbol)} at {across.symbol}. A parallel to the axis "
        f"{joined(pole.symbol, drawn_first.symbol)} through {across.symbol} cuts the rays at their "
        f"inflection points, {feet[0].symbol} and {feet[1].symbol}."
    )
    check_radii(figure, pole, circle_through(figure, pole, feet))


def by_bobillier(part: Part, study: Study) -> None:
    room = [*(bobillier_points(study) or ()), *study.centres]
    figure = Figure.begin(part, study, "Bobillier's construction", room)
    view, pole, (a, b, c, d), label = figure.view, figure.pole(), figure.joints, study.label("Q")
    part.step(
        f"{joined(b.symbol, c.symbol)} and {joined(a.symbol, d.symbol)} meet at {label.symbol}. "
        f"{joined(pole.symbol, label.symbol)} is the collineation axis of the two rays."
    )
    first = view.meet(view.drawn_line(b, c), view.join(a, d), label)
    view.join(pole, first, role="centre")
    for name in study.points:
        with part.aside():
            if study.is_ordinary(name):
                _centre(figure, pole, first, name)
            else:
                figure.give_special(name)
    _inflection_circle(figure, pole, first)

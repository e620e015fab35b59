"""The inflection circle, and Euler and Savary's equation, which finds a radius of curvature from it."""

from collections.abc import Sequence

from construct.base.markup import joined, over, q, sub
from construct.board import measure
from construct.board.canvas import SMALL, Point
from construct.board.record import Part
from construct.board.results import Result, calculated
from construct.linkages.curvature.figure import Figure, Study


def draw_circle(figure: Figure, pole: Point, far: Point) -> None:
    part, view, motion = figure.part, figure.view, figure.study.motion
    diameter = joined(pole.symbol, far.symbol)
    part.say(f"The circle on {diameter} as diameter is the inflection circle; measure {diameter}.")
    view.join(pole, far, role="centre")
    middle = view.midpoint(pole, far, SMALL)
    view.circle(middle, abs(far - pole) / 2, role="component")
    part.give(
        measure.length("inflection_diameter", "Inflection circle's diameter", pole, far),
        measure.position("inflection_pole", f"Inflection pole {far.symbol}", far),
    )
    exact = motion.inflection_pole
    part.expect({"inflection_diameter": abs(exact - (motion.pole or 0j)), "inflection_pole": exact})


def circle_through(figure: Figure, pole: Point, feet: Sequence[Point]) -> Point:
    """From the inflection points of the two rays. It gives the inflection pole."""
    view, label = figure.view, figure.study.label("J", away_from=pole)
    figure.part.step(
        f"Perpendiculars to the rays at {feet[0].symbol} and {feet[1].symbol} meet at the inflection pole "
        f"{label.symbol}."
    )
    first, second = (view.rule(foot, 1j * ray.way) for foot, ray in zip(feet, figure.rays(), strict=True))
    far = view.meet(first, second, label)
    for foot in (foot for foot in feet if view.shows(foot) and not view.same(foot, pole)):
        view.right_angle(foot, pole, far)
    draw_circle(figure, pole, far)
    return far


def radius_from_circle(figure: Figure, pole: Point, far: Point, name: str) -> tuple[Point, Result]:
    """A point's own inflection point, and the radius of its path."""
    part, view, point = figure.part, figure.view, figure.view.points[name]
    label = figure.study.label("J", name, away_from=(pole + far) / 2)
    ray, reach = joined(pole.symbol, point.symbol), joined(point.symbol, label.symbol)
    part.step(
        f"The ray {ray} cuts the circle at {label.symbol}. By Euler and Savary's equation, "
        f"{sub('ρ', name)} = {ray}²/{reach}."
    )
    foot = view.drop(far, view.join(pole, point), label)
    first = measure.length(f"ray_{name}", ray, pole, point, line="")
    second = measure.length(f"inflection_distance_{name}", reach, point, foot, line="")
    radius = calculated(
        f"euler_savary_{name}",
        first.number**2 / second.number,
        "mm",
        f"{sub('ρ', name)} by Euler–Savary",
        working=f"{over(f'{ray}²', reach)} = {over(f'({first.size})²', second.size)}",
        uses=[first, second],
    )
    part.give(first, second, radius)
    motion, at = figure.study.motion, figure.study.at[name]
    exact = abs(at - (motion.pole or 0j))
    part.expect({first.name: exact, second.name: exact**2 / abs(at - (motion.centre(at) or 0j))})
    return foot, radius


def check_radii(figure: Figure, pole: Point, far: Point) -> None:
    for name in filter(figure.study.is_ordinary, figure.study.points):
        with figure.part.aside():
            radius_from_circle(figure, pole, far, name)
            figure.part.say("This checks the construction.")


def by_euler_savary(part: Part, study: Study) -> None:
    figure = Figure.begin(
        part, study, "Inflection circle and centre of curvature", study.centres, circle=True
    )
    view, pole, (a, b, c, d), feet = figure.view, figure.pole(), figure.joints, list[Point]()
    part.step("By Euler and Savary's equation, set off")
    for pivot, pin, name, ray in zip((a, d), (b, c), study.names[1:3], figure.rays(), strict=True):
        distance, label = measure.distance(pole, pin) ** 2 / abs(pin - pivot), study.label("J", name)
        side = -1 if part.slips("inflection-wrong-side") else 1
        feet.append(view.along(pin, side * (pivot - pin), distance, label))
        ray.reach(feet[-1])
        lines = (
            joined(pin.symbol, label.symbol),
            joined(pole.symbol, pin.symbol),
            joined(pivot.symbol, pin.symbol),
        )
        part.say(
            f"{lines[0]} = {lines[1]}²/{lines[2]} = {q(distance, drawn=True)} towards {pivot.symbol}"
            + ("." if feet[1:] else ", and")
        )
    far = circle_through(figure, pole, feet)
    for name in study.points:
        with part.aside():
            if not study.is_ordinary(name):
                figure.give_special(name)
                continue
            (foot, radius), point = radius_from_circle(figure, pole, far, name), view.points[name]
            label = figure.centre_label(name)
            part.step(f"Set that off from {point.symbol} towards {foot.symbol}, to {label.symbol}.")
            centre = view.along(point, foot - point, radius.number, label)
            view.join(point, centre)
            figure.give_centre(name, centre)

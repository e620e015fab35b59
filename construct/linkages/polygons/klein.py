"""Klein's construction for a slider-crank whose crank turns steadily."""

import math
from collections.abc import Callable

from msgspec import Struct, field
from msgspec.structs import replace

from construct.base.markup import arm, joined, over, plain, q, sym
from construct.board import measure
from construct.board.canvas import SMALL, Label, Point, Scale, named
from construct.board.check import Exact
from construct.board.handles import Round, Straight, left_of
from construct.board.record import Board, Part
from construct.board.results import Result, calculated_turning, calculated_vector
from construct.board.view import View
from construct.geometry.plane import TURN, cross, unit
from construct.linkages.analysis.exact import exact_motion
from construct.linkages.analysis.mechanism import Mechanism
from construct.linkages.model.linkage import Linkage
from construct.linkages.space.diagram import redraw
from construct.linkages.space.driving import (
    ACCELERATION,
    VELOCITY,
    Order,
    driver_rate,
    mark_angle,
    mark_rates,
)

CRANK, ROD = 1, 2


class Triangle(Struct):
    """The slider-crank's three points, and the third corner of its velocity triangle."""

    o: Point
    c: Point
    p: Point
    m: Point


def free_label(view: View, letter: str, away: complex = 0j) -> Label:
    """A letter that the problem has taken gets a prime."""
    while letter in view.points:
        letter += "'"
    return named(letter, away=away)


def line_of(*points: Point) -> str:
    return joined(*(point.symbol for point in points))


def velocity_triangle(part: Part, view: View, mechanism: Mechanism) -> Triangle:
    linkage = mechanism.linkage
    redraw(part, view, mechanism)
    mark_angle(view, mechanism, linkage.lead)
    mark_rates(part, view, linkage, linkage.lead, VELOCITY)
    o, c, p = (view.points[name] for name in (*linkage.bodies[CRANK].ends, linkage.bodies[ROD].ends[1]))
    part.step()
    m = view.meet(
        view.rule(o, 1j * linkage.slides[0].way), view.drawn_line(c, p), free_label(view, "M", c - p)
    )
    view.outline(o, m, c, role="component")
    part.say(
        f"Through {o.symbol} draw a line square to the line of stroke. The rod {line_of(p, c)}, produced "
        f"if need be, cuts it at {m.symbol}. {line_of(o, c, m)} is the velocity triangle."
    )
    return Triangle(o, c, p, m)


def _circles(
    part: Part, view: View, crank: float, corners: tuple[Point, Point, Point]
) -> tuple[Round, Round]:
    c, p, m = corners
    part.step(f"With centre {c.symbol} and radius {line_of(c, m)}, draw Klein's circle.")
    klein = view.circle(c, abs(m - c))
    part.step(f"Draw a second circle on {line_of(c, p)} as its diameter.")
    rod, middle = abs(p - c), view.midpoint(c, p, SMALL)
    # On a long rod the whole circle would dwarf the figure that is measured, so only its near side is drawn.
    spread = TURN if rod < 3.4 * crank else 4 * math.asin(min(klein.radius / rod, 1)) + 0.5
    return klein, view.circle_through(middle, c, towards=c - p, spread=spread)


def by_arithmetic(
    part: Part, view: View, ends: tuple[Point, Point, Point], label: Label
) -> tuple[Straight, Point]:
    """For where a construction's lines fail to cross."""
    c, p, m = ends
    corner = view.along(c, p - c, abs(m - c) ** 2 / abs(p - c), label)
    view.drawn_line(c, p).reach(corner)
    part.say(f"Set off {line_of(c, corner)} = {line_of(c, m)}²/{line_of(c, p)} along the rod.")
    return view.rule(corner, 1j * (p - c)), corner


def _chord(
    part: Part, view: View, circles: tuple[Round, Round], rod: Straight, ends: tuple[Point, Point, Point]
) -> tuple[Straight, Point]:
    """The circles' common chord, and where it cuts the rod."""
    (klein, on_rod), (c, p, m) = circles, ends
    label = free_label(view, "Q", rod.way + 1j * c.imag)
    part.step()
    if klein.radius > abs(p - c):
        part.say("The circles do not meet.")
        return by_arithmetic(part, view, (c, p, m), label)
    first = view.meet(klein, on_rod, free_label(view, "K", 1j * rod.way), pick=left_of(c, p))
    second = view.meet(klein, on_rod, free_label(view, "L", -1j * rod.way), pick=left_of(p, c))
    # The two points may be too close to rule through, so a set square gives the direction.
    chord = view.rule((first + second) / 2, 1j * rod.way)
    chord.reach(first, second)
    corner = view.meet(chord, rod, label)
    part.say(
        f"The circles meet at {first.symbol} and {second.symbol}. Their common chord cuts the rod at "
        f"{corner.symbol}."
    )
    return chord, corner


def by_circles(part: Part, view: View, triangle: Triangle) -> tuple[Straight, Point]:
    """Klein's way to the point Q of the rod, and the line square to the rod there."""
    o, c, p, m = triangle.o, triangle.c, triangle.p, triangle.m
    return _chord(part, view, _circles(part, view, abs(c - o), (c, p, m)), view.drawn_line(c, p), (c, p, m))


Way = Callable[[Part, View, Triangle], tuple[Straight, Point]]


def quadrilateral(
    part: Part, view: View, linkage: Linkage, triangle: Triangle, way: Way = by_circles
) -> tuple[Point, Point]:
    """Gives its other two corners, Q and N."""
    o, c, p, stroke = triangle.o, triangle.c, triangle.p, linkage.slides[0].way
    chord, corner = way(part, view, triangle)
    part.step()
    crank = unit(c - o) / stroke
    n = view.meet(
        chord, view.rule(o, stroke), free_label(view, "N", stroke * (unit(crank.real) - 1j * crank.imag))
    )
    view.right_angle(corner, corner + p - c, n)
    view.outline(c, corner, n, o, role="result", closed=True, fill="tint")
    view.segment(c, n, role="component")
    offset = abs(linkage.slides[0].origin) > 1e-6 * linkage.size
    line = f"the line through {o.symbol} parallel to the stroke" if offset else "the line of stroke"
    part.say(
        f"The line through {corner.symbol} square to the rod meets {line} at {n.symbol}. "
        f"{line_of(c, corner, n, o)} is the acceleration quadrilateral."
    )
    return corner, n


def _side(a: Point, b: Point) -> Result:
    line = line_of(a, b)
    return measure.length(f"klein_{plain(line).replace('′', '')}", line, a, b, line="")


class KleinResults(Struct):
    part: Part
    linkage: Linkage
    figure: Triangle
    omega: Result
    sides: list[Result] = field(default_factory=list)  # the five that are listed

    def vector(self, name: str, symbol: str, side: tuple[Point, Point], order: Order) -> Result:
        """A velocity is ω times a side, turned a right angle; an acceleration ω² times one, reversed."""
        (tail, head), omega = side, self.omega.number
        listed = (each for each in self.sides if each.reading and {each.reading.a, each.reading.b} == {*side})
        length = next(listed, None) or _side(tail, head)
        vector = (1j * omega) ** order.number * unit(head - tail) * length.number / 1000
        speed = q(abs(omega), "rad/s")
        factor = (
            f"$ω$ × {line_of(*side)} = {speed}"
            if order is VELOCITY
            else f"$ω^2$ × {line_of(*side)} = ({speed})²"
        )
        working = f"{factor} × {arm(length.number, drawn=True)}"
        result = calculated_vector(
            name, vector, order.unit, symbol, working=working, uses=[length, self.omega]
        )
        result.reading = length.reading
        self.part.give(result)
        return result

    def rod_rate(self, across: Result, order: Order) -> None:
        rod, way = self.linkage.bodies[ROD], self.figure.p - self.figure.c
        length = rod.length(*rod.ends)
        rate = math.copysign(1000 * across.number / length, cross(way, across.vector))
        symbol = self.part.notation.rate(order.greek, rod.name, ROD + 1)
        working = f"{over(across.symbol, sym(rod.name))} = {over(across.size, arm(length))}"
        self.part.give(
            calculated_turning(
                f"{order.rate}_{rod.name}", rate, order.rate_unit, symbol, working=working, uses=[across]
            )
        )

    def _measure(self, *sides: tuple[Point, Point]) -> None:
        self.sides += (measured := [_side(*side) for side in sides])
        self.part.give(*measured)

    def velocities(self) -> None:
        f, part, term, (c, p) = self.figure, self.part, self.part.notation.term, self.linkage.bodies[ROD].ends
        part.step("Measure the sides of the triangle. Each velocity is $ω$ times its side.")
        self._measure((f.o, f.m), (f.c, f.m))
        part.give(replace(self.omega, symbol=""))
        self.vector(f"v_{c}", term("v", c), (f.o, f.c), VELOCITY)
        self.vector(f"v_{p}", term("v", p), (f.o, f.m), VELOCITY)
        self.rod_rate(self.vector(f"v_{p}{c}", term("v", p, c), (f.c, f.m), VELOCITY), VELOCITY)

    def accelerations(self, corner: Point, n: Point) -> None:
        f, part, term, (c, p) = self.figure, self.part, self.part.notation.term, self.linkage.bodies[ROD].ends
        part.step("Measure the sides of the quadrilateral. Each acceleration is $ω^2$ times its side.")
        self._measure((f.c, corner), (corner, n), (n, f.o))
        part.give(driver_rate(part, self.linkage, self.linkage.lead, ACCELERATION, {}))
        self.vector(f"a_{c}", term("a", c), (f.o, f.c), ACCELERATION)
        self.vector(f"a_{p}", term("a", p), (f.o, n), ACCELERATION)
        self.vector(f"a_radial_{p}{c}", term("a", p, c, "r"), (f.c, corner), ACCELERATION)
        across = self.vector(f"a_tangential_{p}{c}", term("a", p, c, "t"), (corner, n), ACCELERATION)
        self.rod_rate(across, ACCELERATION)
        if f"a_{p}{c}" in part.board.wishes or f"a_{c}{p}" in part.board.wishes:
            self.vector(f"a_{p}{c}", term("a", p, c), (f.c, n), ACCELERATION)

    def of_rod_points(self, view: View, end: Point, order: Order) -> None:
        """`end` is the slider's image."""
        for name in self.linkage.bodies[ROD].bases:
            with self.part.aside():
                self.of_rod_point(view, name, end, order)

    def of_rod_point(self, view: View, name: str, end: Point, order: Order) -> Result:
        f, part, point = self.figure, self.part, view.points[name]
        local = self.linkage.bodies[ROD].points.get(
            name, 1 + 0j
        )  # one that a construction adds is on the rod
        on_rod, shape = abs(local.imag) < 1e-9 * abs(local), (point - f.c) / (f.p - f.c)
        if not on_rod and part.slips("mirrored-image", name):
            shape = shape.conjugate()
        part.step()
        image = view.similar(f.c, end, shape, free_label(view, name + "'" * order.number))
        view.segment(f.o, image, role="component")
        view.outline(f.c, image, end, role="construction")
        if on_rod:
            part.say(
                f"Mark {image.symbol} on {line_of(f.c, end)} as {point.symbol} divides {line_of(f.c, f.p)}, "
                f"and join it to {f.o.symbol}."
            )
            if order is ACCELERATION:
                view.join(point, image)
        else:
            part.say(
                f"On {line_of(f.c, end)} build {line_of(f.c, end, image)} similar to "
                f"{line_of(f.c, f.p, point)}, "
                f"and join {line_of(image, f.o)}."
            )
        return self.vector(
            f"{order.letter}_{name}", part.notation.term(order.letter, name), (f.o, image), order
        )


def exact_sides(mechanism: Mechanism, sides: list[Result]) -> dict[str, Exact]:
    exact, (c, p) = exact_motion(mechanism), mechanism.linkage.bodies[ROD].ends
    omega = abs(mechanism.linkage.lead.speed or 0.0)
    terms = (
        (f"v_{p}", 1),
        (f"v_{p}{c}", 1),
        (f"a_radial_{p}{c}", 2),
        (f"a_tangential_{p}{c}", 2),
        (f"a_{p}", 2),
    )
    for side, (name, power) in zip(sides, terms, strict=True):
        vector = exact[name]
        assert isinstance(vector, complex)
        exact[side.name] = 1000 * abs(vector) / omega**power
    return exact


def begun(part: Part, mechanism: Mechanism, name: str, title: str) -> tuple[View, KleinResults]:
    """As far as the velocity triangle, which is the same in Klein's construction and in its rivals."""
    linkage = mechanism.linkage
    # What is measured lies round the crank, so that should be about 40 mm long on the paper.
    crank, rod = (linkage.bodies[index].length(*linkage.bodies[index].ends) for index in (CRANK, ROD))
    view = part.view(name, title, Scale("klein", "mm", min(max(40 * (crank + rod) / crank, 110), 220)))
    triangle = velocity_triangle(part, view, mechanism)
    results = KleinResults(part, linkage, triangle, driver_rate(part, linkage, linkage.lead, VELOCITY, {}))
    results.velocities()
    return view, results


def klein(board: Board, mechanism: Mechanism, name: str = "klein", way: Way = by_circles) -> None:
    """Or a rival's construction, which differs only in its `way` to Q."""
    part, linkage = board.part(name, f"{name.capitalize()}'s construction"), mechanism.linkage
    view, results = begun(part, mechanism, name, part.title)
    triangle = results.figure
    results.of_rod_points(view, triangle.m, VELOCITY)
    corner, n = quadrilateral(part, view, linkage, triangle, way)
    results.accelerations(corner, n)
    results.of_rod_points(view, n, ACCELERATION)
    part.expect(lambda: exact_sides(mechanism, results.sides))

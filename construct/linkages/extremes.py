"""Quick-return extremes: both limit positions, the two crank angles, the swing and the stroke."""

import cmath
import math
from functools import partial

import numpy as np

from construct.base.markup import amount, q, sym
from construct.geometry.graph import axes, peak, trace
from construct.geometry.marks import (
    Angle,
    Block,
    Circle,
    Compass,
    Dimension,
    Dot,
    Guide,
    Line,
    Pivot,
    Square,
    Turn,
)
from construct.geometry.plane import (
    TURN,
    Reals,
    Ruled,
    circles_meet,
    cross,
    ends,
    heading,
    line_meets_circle,
    turned,
    unit,
)
from construct.geometry.record import Board, Part, Reading, Result, Scale
from construct.geometry.search import summit
from construct.linkages.figure import clear_side
from construct.linkages.mechanism import Mechanism
from construct.linkages.named import FourBar, SliderCrank, SlottedLever

ROLES = ("given", "ghost")


def limit_name(name: str, number: int) -> str:
    """A point's name in limit position 1 or 2."""
    return sym(f"{name}{number}" if len(name) == 1 else name + "'" * number)


class Extremes:
    """What every quick-return sheet shares. The first limit is drawn in full, the second dashed."""

    def __init__(self, board: Board, speed: float | None) -> None:
        # A design's extremes are its proof, and stand on its page.
        designed = board.parts and board.parts[-1].method == "design"
        self.part = (
            board.parts[-1] if designed else board.part("extremes", "Extreme positions and time ratio")
        )
        self.part.title += ", proved by its extremes" * bool(designed)
        self.view = self.part.view(
            "extremes", "Extreme positions", Scale("extremes", "mm", 90 if designed else 100)
        )
        self.speed = speed
        self.slow = (0.0, math.pi)  # the crank's direction as the slow stroke starts, and its length

    def ground(self, name: str, at: complex, ways: list[complex]) -> None:
        self.view.add(Pivot(at, clear_side(ways)), Dot(at, sym(name), "pin"))
        self.view.points[name] = at

    def pins(self, name: str, points: list[complex], away: complex = 0j) -> None:
        for number, at in enumerate(points, 1):
            self.view.add(Dot(at, limit_name(name, number), "pin", at - away))
            self.view.points[f"{name}_{number}"] = at

    def bars(self, starts: list[complex], stops: list[complex], link: int) -> None:
        self.view.add(*(Line(a, b, role, link=link) for a, b, role in zip(starts, stops, ROLES, strict=True)))

    def ram(self, name: str, points: list[complex]) -> None:
        left, right = ends(points, 1)
        self.view.add(Guide(left, right), *(Block(at, 1) for at in points))
        self.pins(name, points, (left + right) / 2 - 0.3j * abs(right - left))

    def stroke(self, name: str, points: list[complex], side: float) -> None:
        self.part.step(f"Measure the stroke {limit_name(name, 1)}{limit_name(name, 2)}.")
        result = self.view.read(
            "stroke", "Stroke", points[0], points[1], limit_name(name, 1) + limit_name(name, 2)
        )
        self.view.add(Dimension(*ends(points, 1), f"stroke {result.stated()[0]}", side))
        self.part.give(result)

    def swing(self, pivot: complex, tips: list[complex]) -> None:
        self.part.step("Measure the angle of swing.")
        angle, sweep = self.view.protract(pivot, tips[0], tips[1]), turned(tips[0] - pivot, tips[1] - pivot)
        self.view.add(
            Angle(
                pivot, cmath.phase(tips[0] - pivot), sweep, amount(angle, "deg"), 0.3 * abs(tips[0] - pivot)
            )
        )
        self.part.give(Result("swing", angle, "deg", "Swing"))

    def timing(self, centre: complex, pins: list[complex]) -> None:
        view, part, radius = self.view, self.part, abs(pins[0] - centre)
        inverted = part.slips("time-ratio-inverted")
        part.step(
            "Measure the two angles between the crank's positions. At a steady speed, "
            "the times of the strokes are in their ratio."
        )
        quick = view.protract(centre, pins[0], pins[1]) * part.board.hand.misreads(view.name, "return_angle")
        first, second = pins if cross(pins[0] - centre, pins[1] - centre) >= 0 else pins[::-1]
        start, slow = heading(first - centre), 360 - quick
        view.add(Angle(centre, start, math.radians(quick), f"return {amount(quick, 'deg')}", 0.62 * radius))
        view.add(Angle(centre, start, -math.radians(slow), f"cutting {amount(slow, 'deg')}", 0.48 * radius))
        if self.speed:
            view.add(
                Turn(
                    centre, cmath.rect(1, start - math.radians(slow) * 0.3), self.speed, "$ω$", 1.14 * radius
                )
            )
        self.slow = heading((first if (self.speed or 1) < 0 else second) - centre), math.radians(slow)
        part.give(
            Result(
                "return_angle",
                quick,
                "deg",
                "Return angle",
                reading=Reading(view.name, centre, centre, "return_angle"),
            ),
            Result("cutting_angle", slow, "deg", "Cutting angle", f"360° − {amount(quick, 'deg')}"),
            Result(
                "time_ratio",
                (slow / quick) ** (-1 if inverted else 1),
                "",
                "Time ratio",
                f"{amount(slow, 'deg')}/{amount(quick, 'deg')}",
            ),
        )
        for name, angle in (("cutting", slow), ("return", quick)) if self.speed else ():
            part.give(
                Result(
                    f"{name}_time",
                    math.radians(angle) / abs(self.speed or 1),
                    "s",
                    f"{name.capitalize()} time",
                    "angle/$ω$",
                )
            )

    def crank_positions(
        self, names: tuple[str, ...], crank: float, far: complex, near: complex
    ) -> list[complex]:
        """Crank and rod in line: stretched out to the far limit, and folded at the near one."""
        self.part.step(
            f"Join both to {sym(names[0])}. The lines cut the crank circle at "
            f"{limit_name(names[1], 1)} and {limit_name(names[1], 2)}."
        )
        pins = [unit(far) * crank, -unit(near) * crank]
        self.view.add(Circle(0j, crank, "centre"))
        self.bars([0j, 0j], pins, 2)
        self.view.add(Line(pins[0], far, "given", link=3), Line(0j, near, "ghost", link=3))
        self.pins(names[1], pins)
        return pins


def crank_rocker(board: Board, bar: FourBar, speed: float | None) -> Part:
    sheet, (a, _, c, d), pivot = Extremes(board, speed), bar.names, complex(bar.frame)
    part, view = sheet.part, sheet.view
    part.step(f"Mark the fixed points {sym(a)} and {sym(d)}, {q(bar.frame)} apart.")
    sheet.ground(a, 0j, [1j * bar.side])
    sheet.ground(d, pivot, [1j * bar.side])
    view.add(Line(0j, pivot, "centre"))
    reaches = bar.coupler + bar.crank, bar.coupler - bar.crank
    part.step(
        f"The rocker stops when crank and coupler are in line. Cut the path of {sym(c)} "
        f"with arcs about {sym(a)} of coupler + crank = "
        f"{q(reaches[0])} and coupler − crank = {q(reaches[1])}, "
        f"at {limit_name(c, 1)} and {limit_name(c, 2)}."
    )
    tips = [
        view.prick(circles_meet(0j, view.length(r), pivot, bar.rocker, left=bar.side > 0)) for r in reaches
    ]
    sweep = turned(tips[0] - pivot, tips[1] - pivot)
    extra = math.copysign(0.12, sweep)
    view.add(
        Circle(
            pivot, bar.rocker, "centre", start=cmath.phase(tips[0] - pivot) - extra, sweep=sweep + 2 * extra
        )
    )
    view.add(*(Compass(0j, tip) for tip in tips))
    sheet.bars([pivot, pivot], tips, 4)
    sheet.pins(c, tips, pivot)
    sheet.timing(0j, sheet.crank_positions(bar.names, bar.crank, tips[0], tips[1]))
    sheet.swing(pivot, tips)
    board.exact |= bar.extremes()
    return part


def _dead_centres(sheet: Extremes, engine: SliderCrank, pivot: str, slider: str, crank: str) -> list[complex]:
    view, reaches = sheet.view, (engine.rod + engine.crank, engine.rod - engine.crank)
    sheet.part.step(
        f"{sym(slider)} stops when {crank} and rod are in line. Cut its line of stroke "
        f"with arcs about {sym(pivot)} of rod + {crank} = "
        f"{q(reaches[0])} and rod − {crank} = {q(reaches[1])}, "
        f"at {limit_name(slider, 1)} and {limit_name(slider, 2)}."
    )
    line = Ruled(1j * view.length(engine.offset), engine.side)
    stops = [view.prick(line_meets_circle(line, 0j, view.length(reach), ahead=True)) for reach in reaches]
    view.add(Line(line.through, stops[0], "centre", overrun=True), *(Compass(0j, stop) for stop in stops))
    view.add(Dimension(0j, line.through, q(abs(engine.offset)), 0))
    return stops


def slider_crank(board: Board, engine: SliderCrank, mechanism: Mechanism) -> None:
    sheet, (o, _, p) = Extremes(board, mechanism.linkage.driver.speed), engine.names
    apart = f", {q(abs(engine.offset))} from it" if engine.offset else " through it"
    sheet.part.step(f"Mark the crank's centre {sym(o)}, and draw the line of stroke{apart}.")
    sheet.ground(o, 0j, [1j * (engine.offset or 1)])
    stops = _dead_centres(sheet, engine, o, p, "crank")
    sheet.ram(p, stops)
    sheet.timing(0j, sheet.crank_positions(engine.names, engine.crank, stops[0], stops[1]))
    sheet.stroke(p, stops, 1.6)
    board.exact |= engine.extremes()
    ram_speed(sheet, mechanism, p, "Slider")


def _crank_and_pivot(board: Board, lever: SlottedLever, mechanism: Mechanism) -> tuple[Extremes, complex]:
    sheet = Extremes(board, mechanism.linkage.driver.speed)
    centre = 1j * sheet.view.length(lever.centres)
    sheet.part.step(
        f"Mark the pivot $A$, and the crank's centre $C$ {q(lever.centres)} above it. "
        f"Draw the crank circle, of radius {q(lever.crank)}."
    )
    sheet.ground("A", 0j, [1j])
    sheet.ground("C", centre, [-1j])
    sheet.view.add(
        Line(0j, centre + 1j * lever.crank, "centre", overrun=True), Circle(centre, lever.crank, "centre")
    )
    return sheet, centre


def slotted_lever(board: Board, lever: SlottedLever, mechanism: Mechanism) -> None:
    sheet, centre = _crank_and_pivot(board, lever, mechanism)
    part, view = sheet.part, sheet.view
    part.step(
        "The lever stops when it touches the crank circle. A circle on $AC$ as diameter "
        "cuts that at the points of contact, $B_1$ and $B_2$."
    )
    radius = view.length(lever.crank)
    pins = [
        view.prick(circles_meet(centre / 2, abs(centre) / 2, centre, radius, left=side))
        for side in (True, False)
    ]
    view.add(Circle(centre / 2, abs(centre) / 2), *(Square(pin, -pin, centre - pin) for pin in pins))
    sheet.bars([centre, centre], pins, 2)
    sheet.pins("B", pins, centre)
    part.step(
        "Draw the lever through each"
        + (f", {q(lever.arm)} long, to $P_1$ and $P_2$." if lever.lever else ".")
    )
    tips = [unit(pin) * view.length(lever.arm) for pin in pins]
    sheet.bars([0j, 0j], [max(pair, key=abs) for pair in zip(tips, pins, strict=True)], 3)
    view.add(*(Block(pin, unit(pin)) for pin in pins))
    if lever.lever:
        sheet.pins("P", tips, 1j * tips[0].imag)
        view.add(Circle(0j, lever.arm, "centre", start=cmath.phase(tips[1]), sweep=turned(tips[1], tips[0])))
    sheet.timing(centre, pins)
    sheet.swing(0j, pins)
    board.exact |= lever.extremes()
    if lever.rod:
        part.step(
            f"Arcs of the rod's length, {q(lever.rod)}, about $P_1$ and $P_2$ "
            f"cut the ram's line at $R_1$ and $R_2$."
        )
        line = Ruled(1j * lever.ram_height, 1)
        stops = [view.prick(line_meets_circle(line, tip, view.length(lever.rod), ahead=True)) for tip in tips]
        view.add(*(Compass(tip, stop) for tip, stop in zip(tips, stops, strict=True)))
        sheet.bars(tips, stops, 4)
        sheet.ram("R", stops)
        sheet.stroke("R", stops, 1.6)
    elif lever.lever:
        sheet.stroke("P", tips, 1.6)
    if lever.lever:
        ram_speed(sheet, mechanism, "R" if lever.rod else "P", "Ram")


def whitworth(board: Board, lever: SlottedLever, mechanism: Mechanism) -> None:
    sheet, centre = _crank_and_pivot(board, lever, mechanism)
    part, view = sheet.part, sheet.view
    if lever.rod:
        stops = _dead_centres(sheet, lever.ram, "A", "R", "lever")
        sheet.ram("R", stops)
    else:
        part.step(
            "The ram stops when the lever lies along its line of stroke. "
            "Draw that through $A$, square to $AC$."
        )
        stops = [view.rule(0j, 1).way * lever.arm] * 2
        view.add(Line(-stops[0], stops[0], "centre", overrun=True))
    part.step(
        "Lay the lever along each line. Produced through $A$, it cuts the crank circle at $B_1$ and $B_2$."
    )
    tips = [unit(stops[0]) * view.length(lever.arm), -unit(stops[1]) * view.length(lever.arm)]
    pins = [
        view.prick(line_meets_circle(Ruled(0j, -unit(tip)), centre, lever.crank, ahead=True)) for tip in tips
    ]
    sheet.bars(pins, tips if lever.lever else [0j, 0j], 3)
    sheet.bars([centre, centre], pins, 2)
    view.add(*(Block(pin, unit(pin)) for pin in pins))
    sheet.pins("B", pins, centre)
    if lever.lever:
        view.add(Circle(0j, lever.arm, "centre"))
        sheet.pins("P", tips, 1j * lever.arm)
    if lever.rod:
        sheet.bars(tips, stops, 4)
    sheet.timing(centre, pins)
    board.exact |= lever.extremes()
    if lever.lever:
        sheet.stroke(*(("R", stops, 1.6) if lever.rod else ("P", tips, -1.8)))
        ram_speed(sheet, mechanism, "R" if lever.rod else "P", "Ram")


def ram_speed(sheet: Extremes, mechanism: Mechanism, point: str, noun: str) -> None:
    """The ram's speed over one turn of the crank, from the start of the slow stroke."""
    part, speed, (start, slow) = sheet.part, sheet.speed, sheet.slow
    if not speed:
        return
    stroke = next(result.value for result in part.results if result.name == "stroke")
    assert isinstance(stroke, float)

    def velocity(angles: Reals, way: float = 1.0) -> Reals:
        motion = mechanism.cycle.motion(start + math.copysign(1, speed) * np.radians(angles), speed)
        return np.asarray(way * motion.point(point, 1).real / 1000)

    sliding = any(slide.point == point for slide in mechanism.linkage.slides)
    title = f"{noun} speed" if sliding else f"{noun} speed, taken as that of {sym(point)} along the stroke"
    view = part.view(
        "ram-speed", title, Scale("ram-speed", "m/s", 38, 80), Scale("ram-angle", "deg", 110, 190)
    )
    part.step(
        f"Plot the {noun.lower()}'s computed speed against the crank's turn "
        f"from the start of the cutting stroke."
    )
    angles, turning = np.linspace(0, 360, 241), math.degrees(slow)
    speeds = velocity(angles)
    sign = math.copysign(1, speeds[angles < turning].sum())
    axes(view, (sign * speeds).min(), (sign * speeds).max(), list(np.arange(0, 361, 60.0)))
    trace(view, angles, sign * speeds)
    for name, low, high, way in (("cutting", 0.0, turning, 1), ("return", turning, 360.0, -1)):
        at, top = summit(partial(velocity, way=way * sign), low, high, 61)
        mean = stroke / 1000 * abs(speed) * 360 / TURN / (high - low)
        peak(view, at, way * top, f"peak {q(top, 'm/s')}")
        view.add(Line(complex(low, way * mean), complex(high, way * mean), "ghost", f"mean {q(mean, 'm/s')}"))
        part.give(
            Result(f"v_mean_{name}", mean, "m/s", f"Mean {name} speed", "stroke/time"),
            Result(f"v_max_{name}", top, "m/s", f"Peak {name} speed"),
        )

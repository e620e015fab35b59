"""A function generator by relative poles: the points about which the input turns, as the output sees it."""

import cmath
import math
from collections.abc import Sequence

from construct.base.markup import degrees, joined
from construct.board import measure
from construct.board.canvas import Label, Point
from construct.board.handles import Straight
from construct.board.marks import Angle, Dimension
from construct.board.record import Part
from construct.geometry.plane import dot, polar, unit
from construct.geometry.window import Window
from construct.linkages.synthesis.compass_figure import Figure
from construct.linkages.synthesis.coordination import INPUT, OUTPUT
from construct.linkages.synthesis.free_choice import Choice


def _mark_half(figure: Figure, end: int, number: int, pole: Point, half: float) -> None:
    """The angle at a pivot, on the side of it that the pole is."""
    view, pivot = figure.view, figure.pivots[end]
    reach = (0.16 * number - 0.14) * figure.wanted.size
    start = unit(pole - pivot) * polar(half)
    if not view.same(pole, pivot):
        radius = min(reach, 0.8 * abs(pole - pivot))
        if figure.wanted.frame is None or dot(start, figure.pivots[1 - end] - pivot) < 0:
            view.segment(pivot, pivot + 1.2 * radius * start, role="centre")
        view.add(
            Angle(complex(pivot), cmath.phase(start), -half, f"{figure.step_symbol(end, number)}/2", radius)
        )


def _pole(figure: Figure, number: int, steps: tuple[float, float]) -> Point:
    part, view, a, name = figure.part, figure.view, figure.pivots[0], f"R1{number}"
    halves = [step if part.slips("whole-angle-at-pole") else step / 2 for step in steps]
    first, second = (
        f"{figure.step_symbol(end, number)}/2 = {figure.step_size(end, -steps[end] / 2)}"
        for end in (INPUT, OUTPUT)
    )
    label = Label(f"$R_{{1{number}}}$", name, "other")
    if figure.wanted.frame is None:
        part.step(
            f"At {a.symbol} set off {first} from the normal to the stroke, and draw a parallel to that "
            f"normal {second}: both against the motion. They meet at the relative pole {label.symbol}."
        )
        start = view.along(a, -1, halves[OUTPUT])
        lines = view.rule(a, 1j * polar(-halves[INPUT])), view.rule(start, 1j)
    else:
        d = figure.pivots[1]
        part.step(
            f"From {joined(a.symbol, d.symbol)}, against the motion, set off {first} at {a.symbol} and "
            f"{second} at {d.symbol}. The lines meet at the relative pole {label.symbol}."
        )
        lines = view.rule(a, polar(-halves[INPUT])), view.rule(d, polar(-halves[OUTPUT]))
    pole = view.meet(*lines, label)
    for end in range(len(figure.pivots)):
        _mark_half(figure, end, number, pole, halves[end])
    if figure.wanted.frame is None and halves[OUTPUT]:
        side = math.copysign(0.5 + 0.8 * number, -halves[OUTPUT] * pole.imag)
        half = f"{figure.step_symbol(OUTPUT, number)}/2"
        view.add(Dimension(complex(start), complex(a), half, side))
    part.give(measure.position(f"pole_1{number}", f"Pole {label.symbol}", pole))
    return pole


def _line_from(figure: Figure, pole: Point, pin: Point, steps: tuple[float, float]) -> Straight:
    """The coupler subtends at a pole what the frame does: half of the relative turn."""
    view, end = figure.view, figure.choice.end
    turn = steps[INPUT] - (0 if figure.wanted.frame is None else steps[OUTPUT])
    angle = math.remainder(turn / 2 * (1 if end == INPUT else -1), math.pi)
    figure.part.step(
        f"At {pole.symbol} the {figure.coupler} subtends the angle between the lines that fixed it. So from "
        f"{joined(pole.symbol, pin.symbol)} set off {figure.step_size(INPUT, angle)}."
    )
    view.join(pole, pin)
    line = view.rule(pole, (pin - pole) * polar(angle))
    if view.shows(pole):
        other = figure.choice.generator.design.pins[0][1 - end]
        radius = 0.45 * min(abs(pin - pole), abs(other - pole))
        if dot(line.way, other - pole) < 0:
            line.reach(pole + radius * line.way)
        view.add(Angle(complex(pole), cmath.phase(pin - pole), angle, degrees(abs(angle)), radius))
    return line


def by_relative_poles(part: Part, choice: Choice, names: Sequence[str]) -> None:
    figure = Figure.begin(part, "Construction by relative poles", choice, names)
    wanted = figure.wanted
    exact = {f"pole_1{n}": move.pole or 0j for n, move in enumerate(wanted.relative(INPUT), 2)}
    feet = [complex(-step / 2) for step in wanted.steps(OUTPUT)] if wanted.frame is None else []
    core = [*figure.pivots, *choice.generator.design.pins[0], *feet]
    figure.view.window = Window.round(core, exact.values(), 3, margin=0.25)
    steps = list(zip(wanted.steps(INPUT), wanted.steps(OUTPUT), strict=True))
    poles = [_pole(figure, number, pair) for number, pair in enumerate(steps, 2)]
    part.expect(exact)
    pin = figure.chosen_pin()
    lines = [_line_from(figure, pole, pin, pair) for pole, pair in zip(poles, steps, strict=True)]
    figure.measure(pin, figure.second_pin(pin, lines))

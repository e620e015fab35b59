"""A function generator by inversion: one link is held still, and the frame is moved the other way."""

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise

from construct.base.errors import listing
from construct.base.markup import joined, sym
from construct.board.canvas import Label, Point
from construct.board.handles import Straight
from construct.board.marks import Angle, Dimension
from construct.board.record import Part
from construct.board.view import View
from construct.geometry.plane import polar
from construct.linkages.synthesis.compass_figure import Figure
from construct.linkages.synthesis.free_choice import Choice


def bisectors(view: View, path: Sequence[Point], towards: complex) -> tuple[list[Straight], str]:
    """Of the chords between a point's positions, and their names. Their right angles face `towards`."""
    lines = [view.bisector(a, b) for a, b in pairwise(path)]
    for line, start in zip(lines, path, strict=False):
        view.right_angle(line.line.through, towards, start)
    chords = listing(joined(a.symbol, b.symbol) for a, b in pairwise(path))
    return lines, f"perpendicular bisector{'s' if lines[1:] else ''} of {chords}"


def _later_positions(figure: Figure, first: Point) -> list[Point]:
    view, end, found = figure.view, figure.choice.end, list[Point]()
    steps = list(enumerate(figure.wanted.steps(end), 2))
    sizes = listing(f"{figure.step_symbol(end, n)} = {figure.step_size(end, step)}" for n, step in steps)
    figure.part.step()
    for number, step in steps:
        label, symbol = figure.label(end, number), figure.step_symbol(end, number)
        if figure.wanted.pivot(end) is None:
            found.append(view.along(first, 1, step, label))
            view.segment(first, found[-1], role="centre")
            view.add(
                Dimension(complex(first), complex(found[-1]), symbol, math.copysign(number - 0.5, -step))
            )
            continue
        pivot = figure.pivots[end]
        found.append(view.lay_off(pivot, (first - pivot) * polar(step), label))
        view.segment(pivot, found[-1], role="ghost", link=2 + 2 * end)
        radius = (0.3 * number - 0.25) * abs(first - pivot)
        view.add(Angle(complex(pivot), cmath.phase(first - pivot), step, symbol, radius))
    figure.part.say(f"Move the {figure.noun(end)} through {sizes}, to {listing(at.symbol for at in found)}.")
    return found


def _inverted(figure: Figure, pin: Point, number: int, step: float) -> Point:
    part, view, held = figure.part, figure.view, 1 - figure.choice.end
    own, symbol = figure.label(figure.choice.end, number), figure.step_symbol(held, number)
    primed = sym(own.key + "'") if own.key[-1].isdigit() else f"({own.symbol})"
    label, back = Label(primed, f"{own.key}_inverted", away=own.away), -step
    if part.slips("inversion-with-rotation"):
        back = step
    part.step(f"Hold the {figure.noun(held)} in position 1." if number == 2 else "")
    if figure.wanted.pivot(held) is None:
        part.say(f"Move {pin.symbol} back through {symbol}, {figure.step_size(held, -step)}, to {primed}.")
        found = view.lay_off(pin, back, label)
        view.segment(pin, found, label=symbol)
        return found
    pivot = figure.pivots[held]
    part.say(
        f"Turn {joined(pivot.symbol, pin.symbol)} back about {pivot.symbol} through {symbol}, "
        f"{figure.step_size(held, -step)}, to {primed}."
    )
    found = view.lay_off(pivot, (pin - pivot) * polar(back), label)
    view.segment(pivot, pin)
    view.segment(pivot, found)
    view.add(Angle(complex(pivot), cmath.phase(pin - pivot), back, f"−{symbol}", abs(pin - pivot)))
    return found


def by_inversion(part: Part, choice: Choice, names: Sequence[str]) -> None:
    figure, held = Figure.begin(part, "Construction by inversion", choice, names), 1 - choice.end
    first = figure.chosen_pin()
    later = zip(_later_positions(figure, first), figure.wanted.steps(held), strict=True)
    path = [first, *(_inverted(figure, pin, number, step) for number, (pin, step) in enumerate(later, 2))]
    part.step()
    lines, words = bisectors(figure.view, path, choice.generator.design.pins[0][held])
    part.say(f"The {figure.coupler} keeps its length, so draw the {words}.")
    figure.measure(first, figure.second_pin(first, lines))

"""The sheet of a function generator: its precision points, design, positions, test and error."""

import math
from collections.abc import Callable, Sequence

from construct.base.markup import degrees, q
from construct.board import measure
from construct.board.canvas import Point, Scale, named
from construct.board.marks import Angle
from construct.board.record import Board, Part
from construct.board.results import calculated
from construct.board.view import View
from construct.geometry.plane import TURN, polar, unit
from construct.linkages.synthesis.coordination import INPUT, OUTPUT, Generator
from construct.linkages.synthesis.equations import solve_equations, starting_settings
from construct.linkages.synthesis.free_choice import ARMS, Choice
from construct.linkages.synthesis.precision_points import letter_of, precision_points
from construct.linkages.synthesis.precision_positions import (
    COUNTS,
    draw_side_link,
    draw_side_links,
    draw_slider,
    draw_stroke,
    examine,
    give_class,
    give_frame,
    give_lengths,
    pin_label,
    role_of,
)
from construct.linkages.synthesis.structural_error import error_curve, errors_left

Compass = Callable[[Part, Choice, Sequence[str]], None]
Lines = dict[str, tuple[Point, Point]]


def _mark_start(view: View, pivot: Point, generator: Generator, end: int) -> None:
    arm, angle = (generator.crank, generator.arm)[end], float(generator.settings[end][0])
    angle = angle % TURN if generator.leads[end] else angle
    view.segment(pivot, pivot + 0.25 * abs(arm), role="centre")
    view.add(Angle(complex(pivot), 0, angle, f"${letter_of(generator.wanted, end)}_1$"))
    if arm < 0:
        view.segment(pivot, pivot + polar(angle, 0.25 * abs(arm)))


def _in_positions(part: Part, generator: Generator, names: Sequence[str]) -> Lines:
    """Draw the linkage in each, and give its links in the first."""
    design, count = generator.design, generator.wanted.count
    title = f"The linkage in its {COUNTS.get(count, count)} positions"
    view = part.view("space", title, Scale("space", "mm", 95))
    output, coupler = ("slider", "rod") if design.d is None else ("rocker", "coupler")
    part.step(
        f"Set off the crank and the {output} in each position. The {coupler} measures the same in "
        f"{'both' if count == 2 else 'all of them'}."
    )
    a = view.mark(0j, named(names[0], "pin"))
    d = view.along(a, 1j, generator.arm) if design.d is None else view.mark(design.d, named(names[3], "pin"))
    pins = []
    for n, (b, c) in enumerate(design.pins, 1):
        away = 1j if design.d is None else c - b
        pins.append(
            (
                view.lay_off(a, b, pin_label(names[1], n, unit(b) + 0.6 * unit(b - c))),
                view.along(d, 1, c.real, pin_label(names[2], n, away))
                if design.d is None
                else view.lay_off(d, c - d, pin_label(names[2], n, unit(c - d) + 0.6 * unit(away))),
            )
        )
        view.segment(*pins[-1], role=role_of(n), link=3)
        part.witness(measure.length(coupler, "", *pins[-1]))
    part.expect(design.lengths | {coupler: generator.coupler})
    _mark_start(view, a, generator, INPUT)
    lines = {"crank": (a, pins[0][0]), coupler: pins[0]}
    if design.d is None:
        draw_side_link(view, a, [b for b, _ in pins], 2)
        draw_stroke(view, a, [c for _, c in pins], found=True)
        draw_slider(view, pins)
        return lines
    draw_side_links(view, (a, d), pins)
    _mark_start(view, d, generator, OUTPUT)
    return lines | {"rocker": (d, pins[0][1])}


def _warn_of_leads(part: Part, generator: Generator) -> None:
    """Of links that are not where they were stated to be."""
    wanted = generator.wanted
    for end, arm in enumerate((generator.crank, generator.arm)):
        lead = generator.leads[end] if wanted.stated[end] else 0.0
        if wanted.pivot(end) is None:
            if abs(lead) > 1e-6 * wanted.size:
                side = "left" if lead < 0 else "right"
                part.warn(f"The slider's pin is {q(abs(lead))} to the {side} of its stated positions.")
        elif arm < 0 or abs(lead) > math.pi - 1e-6:
            part.warn(
                f"The {ARMS[end]} comes out negative: it points the other way, 180° from its stated angle."
            )
        elif abs(lead) > 1e-6:
            part.warn(
                f"The {ARMS[end]} stands {degrees(abs(lead))} {'clockwise' if lead < 0 else 'anticlockwise'} "
                "of its stated angles, which are then those of a line fixed to it."
            )


def _finish(part: Part, generator: Generator, reached: Generator) -> None:
    _warn_of_leads(part, generator)
    examine(part, reached.design)
    if function := generator.wanted.function:
        error_curve(part, generator, function, through=reached is generator)


def by_compass(board: Board, construction: Compass, choice: Choice, names: Sequence[str]) -> None:
    part, generator = board.part("layout", "Function generator"), choice.generator
    if generator.wanted.function:
        precision_points(part, generator.wanted)
    construction(part, choice, names)
    _in_positions(part, generator, names)
    _finish(part, generator, generator)


def by_calculation(
    board: Board, generator: Generator, solutions: Sequence[Generator], names: Sequence[str]
) -> None:
    """`solutions` are all the linkages through four or five positions. Without any, those are only neared."""
    part, wanted = board.part("layout", "Function generator"), generator.wanted
    nearly = wanted.count > 3 and not solutions
    precision_points(part, wanted)
    if solutions:
        starting_settings(part, generator, solutions)
    solve_equations(part, generator, nearly=nearly)
    reached = generator.as_reached() if nearly else generator
    lines = _in_positions(part, reached, names)
    if wanted.frame:
        give_frame(part, wanted.frame)
    lengths = give_lengths(part, lines)
    for length, signed in zip(lengths[::2], (generator.crank, generator.arm), strict=False):
        length.equally = (-length.number,) if signed < 0 else ()  # as the equation gives it
    give_class(part, reached.design, lengths)
    if wanted.frame is None:
        part.give(calculated("offset", generator.arm, "mm", "Offset"))
    if nearly:
        errors_left(part, generator)
    _finish(part, generator, reached)

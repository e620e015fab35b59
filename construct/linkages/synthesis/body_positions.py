"""A guided body on the paper: in its given positions, and as the coupler of the four-bar found for it."""

from collections.abc import Sequence

from msgspec import Struct
from msgspec.structs import replace

from construct.base.markup import sym
from construct.board import measure
from construct.board.canvas import UNMARKED, Point, Scale, named
from construct.board.record import Part
from construct.board.view import View
from construct.geometry.plane import unit
from construct.linkages.synthesis.defects import Design
from construct.linkages.synthesis.guidance import Guidance
from construct.linkages.synthesis.precision_positions import (
    COUNTS,
    draw_side_links,
    give_class,
    give_lengths,
    pin_label,
    role_of,
)

Line = tuple[Point, Point]


class Drawn(Struct):
    """A four-bar in its positions."""

    view: View
    pivots: Line
    pins: Sequence[Line]

    @property
    def design(self) -> Design:
        return Design(*self.pivots, self.pins)


def draw_body(view: View, guidance: Guidance) -> list[Line]:
    """Its line in each position."""
    lines = []
    for number, (start, end) in enumerate(guidance.lines, 1):
        first, second = (
            replace(pin_label(letter, number, away), kind="pin" if guidance.by_pins else "dot")
            if letter
            else UNMARKED
            for letter, away in zip(guidance.letters, (start - end, end - start), strict=True)
        )
        lines.append((view.mark(start, first), view.mark(end, second)))
        view.segment(start, end, role="result", link=3)
    return lines


def carry_pins(view: View, guidance: Guidance, lines: Sequence[Line], first: Sequence[complex]) -> list[Line]:
    """The two pins in every position, each standing to the body's line as it does in the first."""
    (start, end), pins = guidance.lines[0], list[Line]()
    for number, line in enumerate(lines, 1):
        turn = unit((line[1] - line[0]) / (end - start))
        b, c = (
            view.similar(
                *line, (pin - start) / (end - start), pin_label(letter, number, turn * (pin - other))
            )
            for letter, pin, other in zip(guidance.names[1:3], first, first[::-1], strict=True)
        )
        fill = "tint" if number == 1 else ""
        view.outline(b, line[0], c, role=role_of(number), closed=True, fill=fill, link=3)
        pins.append((b, c))
    return pins


def in_positions(
    part: Part, guidance: Guidance, pivots: Sequence[complex], first: Sequence[complex]
) -> Drawn:
    count = COUNTS[len(guidance.lines)]
    view = part.view("space", f"The linkage in its {count} positions", Scale("space", "mm", 110))
    b, c = map(sym, guidance.names[1:3])
    part.step(f"Carry the pins {b} and {c} with the body into each position, and join them to the pivots.")
    pins = carry_pins(view, guidance, draw_body(view, guidance), first)
    a, d = (view.mark(at, named(name, "pin")) for at, name in zip(pivots, guidance.names[::3], strict=True))
    draw_side_links(view, (a, d), pins)
    for b_at, c_at in pins:
        part.witness(measure.length("crank", "", a, b_at))
        part.witness(measure.length("rocker", "", d, c_at))
    return Drawn(view, (a, d), pins)


def measure_links(part: Part, pivots: Line, pins: Line, exact: Design) -> None:
    (a, d), (b, c) = pivots, pins
    lengths = give_lengths(part, {"frame": (a, d), "crank": (a, b), "coupler": (b, c), "rocker": (d, c)})
    give_class(part, Design(a, d, [pins]), lengths)
    part.expect(exact.lengths)

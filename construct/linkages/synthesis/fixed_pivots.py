"""A body's moving pins for given fixed pivots, by inversion: the body is held, and the frame moves."""

from collections.abc import Sequence

from construct.base.errors import listing
from construct.base.markup import joined, q, sym
from construct.board import measure
from construct.board.canvas import Label, Point, Scale, named
from construct.board.handles import nearest_to
from construct.board.record import Part
from construct.board.view import View
from construct.geometry.plane import unit
from construct.linkages.synthesis.body_positions import Drawn, Line, draw_body, in_positions, measure_links
from construct.linkages.synthesis.defects import Design
from construct.linkages.synthesis.displacements import Displacement
from construct.linkages.synthesis.guidance import Guidance
from construct.linkages.synthesis.inversion import bisectors
from construct.linkages.synthesis.precision_positions import draw_side_link, pin_label


def _inverted(part: Part, view: View, lines: Sequence[Line], pivot: Point, name: str) -> list[Point]:
    """The pivot as the body sees it in each position, drawn with the body in the first."""
    path = [pivot]
    for number, line in enumerate(lines[1:], 2):
        seen, held = (lines[0], line) if part.slips("inversion-with-rotation") else (line, lines[0])
        key = name + "'" * (number - 1)
        label = Label(sym(key), key, away_from=lines[0][0])
        at = view.lay_off(held[0], (pivot - seen[0]) * Displacement.between(seen, held).turn, label)
        view.segment(seen[0], pivot, role="grid")
        view.segment(held[0], at, role="grid")
        view.arc(held[0], abs(at - held[0])).reach(at)
        path.append(at)
    return path


def _pin(part: Part, guidance: Guidance, design: Design, lines: list[Line], *, view: View, end: int) -> Point:
    name, letter, rough = guidance.names[3 * end], guidance.names[1 + end], design.pins[0][end]
    pivot = view.points[name]
    part.step()
    path = _inverted(part, view, lines, pivot, name)
    joins = listing(joined(start.symbol, pivot.symbol) for start, _ in lines[1:])
    part.say(
        f"Hold the body in position 1. From {lines[0][0].symbol} set off {joins}, "
        f"{'each ' if lines[2:] else ''}at the same angle to the body as it has in its own position, to "
        f"{listing(at.symbol for at in path[1:])}."
    )
    part.step()
    found, words = bisectors(view, path, rough)
    label = pin_label(letter, 1, unit(rough - pivot) + unit(rough - design.pins[0][1 - end]))
    if len(found) == 2:
        part.say(f"The {words} meet at the moving pin {label.symbol}.")
        pin = view.meet(found[0], found[1], label)
    else:
        length = design.lengths[("crank", "rocker")[end]]
        part.say(
            f"Any point on the {words} will do for the moving pin {label.symbol}. "
            f"Take the one {q(length)} from {pivot.symbol}."
        )
        pin = view.meet(found[0], view.arc(pivot, length), label, pick=nearest_to(rough))
    part.give(measure.position(f"pin_{letter}", f"Pin {pin.symbol}", pin))
    part.expect({f"pin_{letter}": rough})
    return pin


def for_fixed_pivots(part: Part, guidance: Guidance, design: Design) -> Drawn:
    view = part.view("design", "Construction by inversion", Scale("design", "mm", 130))
    part.step("Draw the body in each of its given positions, and mark the fixed pivots.")
    lines, places = draw_body(view, guidance), (design.a, design.d or 0j)
    a, d = (view.mark(at, named(name, "pin")) for at, name in zip(places, guidance.names[::3], strict=True))
    b, c = (_pin(part, guidance, design, lines, view=view, end=end) for end in (0, 1))
    part.step("Join the pins to the pivots and to the body. This is the linkage in position 1; measure it.")
    draw_side_link(view, a, [b], 2)
    draw_side_link(view, d, [c], 4)
    view.segment(b, c, role="given", link=3)
    view.outline(b, lines[0][0], c, role="component", link=3)
    view.segment(a, d, role="centre")
    measure_links(part, (a, d), (b, c), design)
    return in_positions(part, guidance, (a, d), (b, c))

"""The sheet of a body's guidance. With its pins given, the pivots are found by perpendicular bisectors."""

import math
from collections.abc import Callable
from itertools import pairwise

from construct.base.markup import q, sym
from construct.board import measure
from construct.board.canvas import Label, Point, Scale, named
from construct.board.handles import Straight, nearest_to
from construct.board.record import Board, Part
from construct.board.results import calculated_turning
from construct.board.view import View
from construct.geometry.plane import cross, polar, turned
from construct.geometry.window import Window
from construct.linkages.synthesis.body_positions import Drawn, carry_pins, draw_body, measure_links
from construct.linkages.synthesis.defects import Design
from construct.linkages.synthesis.dyad import Dyad, add_dyad
from construct.linkages.synthesis.guidance import Guidance
from construct.linkages.synthesis.inversion import bisectors
from construct.linkages.synthesis.precision_positions import (
    COUNTS,
    draw_side_link,
    draw_side_links,
    examine,
    role_of,
    spare_letters,
)

Construction = Callable[[Part, Guidance, Design], Drawn]


def _pivot(part: Part, view: View, name: str, path: list[Point], exact: complex) -> tuple[Point, Straight]:
    """The pivot, and the first bisector through it."""
    part.step()
    lines, words = bisectors(view, path, exact)
    if len(path) == 3:
        part.say(f"The {words} meet at the fixed pivot {sym(name)}.")
        pivot = view.meet(lines[0], lines[1], named(name, "pin"))
    else:
        length = abs(exact - path[0])
        part.say(
            f"Any point on the {words} will do for the pivot {sym(name)}. "
            f"Take the one {q(length)} from {path[0].symbol}."
        )
        pivot = view.meet(lines[0], view.arc(path[0], length), named(name, "pin"), pick=nearest_to(exact))
    sweep = sum(turned(a - pivot, b - pivot) for a, b in pairwise(path))
    view.circle_through(
        pivot, path[0], role="centre", towards=(path[0] - pivot) * polar(sweep / 2), spread=abs(sweep)
    )
    part.give(measure.position(f"pivot_{name}", f"Pivot {sym(name)}", pivot))
    part.expect({f"pivot_{name}": exact})
    return pivot, lines[0]


def _pole(part: Part, view: View, guidance: Guidance, lines: list[Straight]) -> Point:
    (letter,), move = spare_letters([*guidance.names, *guidance.letters], "P"), guidance.moves[0]
    part.step(
        f"The two bisectors meet at the pole {sym(letter)}, about which one turn would carry "
        "the coupler from one position to the other."
    )
    pole = view.meet(lines[0], lines[1], Label(sym(letter), kind="other"))
    part.give(
        measure.position("pole", f"Pole {pole.symbol}", pole),
        calculated_turning("rotation", math.degrees(turned(1, move.turn)), "deg", "Turn about it"),
    )
    part.expect({"pole": move.pole or 0j})
    return pole


def for_moving_pins(part: Part, guidance: Guidance, design: Design) -> Drawn:
    view, names = part.view("space", "Construction", Scale("space", "mm", 110)), guidance.names
    part.step(f"Draw the {'coupler' if guidance.by_pins else 'body'} in each of its given positions.")
    pins = draw_body(view, guidance)
    if not guidance.by_pins:
        part.step(
            f"Mark the pins {sym(names[1])} and {sym(names[2])} on it, and carry them into each position."
        )
        pins = carry_pins(view, guidance, pins, design.pins[0])
    a, first = _pivot(part, view, names[0], [b for b, _ in pins], design.a)
    d, second = _pivot(part, view, names[3], [c for _, c in pins], design.d or 0j)
    (b1, c1), (b2, c2) = design.pins[:2]
    if len(pins) == 2 and abs(cross(b2 - b1, c2 - c1)) > 1e-9 * abs(b2 - b1) * abs(c2 - c1):
        view.window = Window.round(view.points.values(), [], 1, margin=1.0)
        _pole(part, view, guidance, [first, second])
        view.window = None
    part.step("Join the pivots to the coupler, and measure the links.")
    draw_side_links(view, (a, d), pins)
    measure_links(part, (a, d), pins[0], design)
    return Drawn(view, (a, d), pins)


def guide(
    board: Board, construction: Construction, guidance: Guidance, design: Design, dyad: Dyad | None
) -> None:
    count = len(guidance.lines)
    part = board.part("layout", f"Synthesis for {COUNTS[count]} positions")
    drawn, end = construction(part, guidance, design), int(dyad is not None and dyad.on == "rocker")
    if design.lengths["frame"] < 1e-9 * design.lengths["coupler"]:
        part.warn(
            "Both pivots fall on one point: the coupler simply turns about it, and no four-bar is needed."
        )
    elif end:
        examine(part, drawn.design.from_the_rocker(), "rocker")
    else:
        examine(part, drawn.design)
    if dyad:
        add_dyad(
            part, drawn.view, dyad, drawn.pivots[end], {1: drawn.pins[0][end], count: drawn.pins[-1][end]}
        )


def rock_about_pole(board: Board, guidance: Guidance, dyad: Dyad) -> None:
    """Two positions need no coupler: the body itself may be the rocker."""
    part = board.part("layout", "A rocker for two positions")
    view = part.view("space", "Construction", Scale("space", "mm", 110))
    part.step("Draw the body in both of its given positions.")
    lines = draw_body(view, guidance)
    part.step("Draw the perpendicular bisector of the move of each end of its line.")
    found = [bisectors(view, [line[end] for line in lines], dyad.pivot)[0][0] for end in (0, 1)]
    pole = _pole(part, view, guidance, found)
    part.say("Pivot the body there, as a rocker.")
    draw_side_link(view, pole, [start for start, _ in lines], 4)
    for number, line in enumerate(lines, 1):
        view.outline(line[0], pole, line[1], role=role_of(number), fill="tint" if number == 1 else "", link=4)
    add_dyad(part, view, dyad, pole, {1: lines[0][0], 2: lines[1][0]})

"""The polygons in several positions of the driver: all at one scale, with their table."""

import math
import re
from collections.abc import Sequence
from functools import partial

from msgspec.structs import replace

from construct.base.errors import InputError
from construct.base.markup import amount, joined, q, sym
from construct.board.canvas import Label, Scale
from construct.board.derived import derive
from construct.board.marks import Curve, Dot, Line, Mark, moved
from construct.board.record import Board, Part
from construct.board.results import Result
from construct.board.view import View
from construct.board.vocabulary import POINT, symbol_of
from construct.geometry.plane import bounds
from construct.linkages.analysis.mechanism import Mechanism
from construct.linkages.polygons.method import polygons
from construct.linkages.space.driving import ACCELERATION, VELOCITY, Order
from construct.linkages.space.locating import Locating
from construct.linkages.space.skeleton import Skeleton

MOST_COLUMNS = 7
MOST_APART = 4  # polygons that are drawn side by side


def _place(mechanism: Mechanism) -> str:
    lead = mechanism.linkage.lead
    return amount(lead.stated(mechanism.position), "deg") if lead.turning else q(mechanism.position)


def instants(mechanism: Mechanism, wanted: int | Sequence[float]) -> list[Mechanism]:
    """The mechanism in some stated positions, or in so many that are evenly spaced."""
    cycle, lead = mechanism.cycle, mechanism.linkage.lead
    if not isinstance(wanted, int):
        positions = [
            cycle.low + (at - cycle.low) % math.tau if lead.turning and not cycle.whole else at
            for at in wanted
        ]
    elif cycle.whole:
        start = lead.reckoning[0] if lead.position is None else lead.position
        positions = [start + math.copysign(math.tau, lead.speed or 1) * n / wanted for n in range(wanted)]
    else:
        positions = [cycle.low + (cycle.high - cycle.low) * (n + 0.5) / wanted for n in range(wanted)]
    found = []
    for number, position in enumerate(positions, 1):
        if not (cycle.whole or cycle.low < position < cycle.high):
            unit = "°" if lead.turning else " mm"
            raise InputError(
                f"positions.{number}: the driver can only move from {lead.stated(cycle.low):.2f}{unit} to "
                f"{lead.stated(cycle.high):.2f}{unit}; keep inside that",
                "positions",
            )
        found.append(mechanism.moved(position))
        if not found[-1].is_driven:
            raise InputError(
                f"positions.{number}: this is a change point, where the velocities are undefined; move it a "
                "little",
                "positions",
            )
    return found


def _space_diagram(part: Part, mechanisms: list[Mechanism]) -> None:
    linkage = mechanisms[0].linkage
    view = part.view("space", "Space diagram", Scale("space", "mm", 90 + 2 * len(mechanisms)))
    part.step(f"Construct the mechanism in each of its {len(mechanisms)} positions, and number them.")
    for number, mechanism in enumerate(mechanisms, 1):
        pose = part.board.hand.separately(f"position {number}", Locating(view.scratch(), mechanism).run)
        skeleton = Skeleton(view, linkage, pose)
        if number == 1:
            skeleton.frame()
        skeleton.bare("given" if number == 1 else "construction", blocks=number == 1)
        for name in linkage.moving_points:
            pivot = next(filter(None, map(linkage.pivot_of, linkage.holders[name])), name)
            words = sym(f"{name}{number}") if name.isalpha() else str(number)
            label = Label(
                words, f"{name}_{number}", "small", away_from=skeleton.at[pivot], optional=number > 1
            )
            view.mark(skeleton.at[name], label)


def _essentials(view: View) -> list[Mark]:
    """A polygon without its construction lines and its values, which the table has."""
    return [
        replace(mark, value="", label="") if isinstance(mark, Line) else mark
        for _, mark in view.marks
        if isinstance(mark, Dot | Curve) or (isinstance(mark, Line) and mark.role != "construction")
    ]


def _on_one_pole(part: Part, order: Order, drawn: list[View]) -> None:
    """Many polygons, laid over one another. Each image is numbered for its position."""
    view = part.view(order.word, f"{order.word.capitalize()} polygons", Scale(order.word, order.unit, 110))
    view.note = "All from one pole"
    for number, polygon in enumerate(drawn, 1):
        for mark in _essentials(polygon):
            if isinstance(mark, Line) and mark.role == "result":
                view.segment(
                    mark.a, mark.b, role="component" if mark.a and mark.b else "construction", link=mark.link
                )
        for key, at in polygon.points.items():
            if any(
                isinstance(dot, Dot) and dot.kind == "dot" and dot.label == at.symbol
                for _, dot in polygon.marks
            ):
                words = (
                    joined(at.symbol, f"$_{{{number}}}$")
                    if "_" not in at.symbol
                    else f"{at.symbol}({number})"
                )
                view.mark(at, Label(words, f"{key}_{number}", "small", away_from=0j))
    view.add(*(mark for _, mark in drawn[0].marks if isinstance(mark, Dot) and mark.kind == "pole"))


def _side_by_side(part: Part, order: Order, drawn: list[View], captions: list[str]) -> None:
    boxes = [bounds(view.points.values()) for view in drawn]
    width, height = (max(getattr(high - low, axis) for low, high in boxes) for axis in ("real", "imag"))
    gap = 0.3 * max(width, height)
    cell = complex(width + gap, height + 1.3 * gap)
    columns = 2 if len(drawn) == 4 and width > height else len(drawn)
    view = part.view(
        order.word, f"{order.word.capitalize()} polygons", Scale(order.word, order.unit, 60 * columns)
    )
    for number, (polygon, (low, high), caption) in enumerate(zip(drawn, boxes, captions, strict=True)):
        middle = complex(number % columns * cell.real, -(number // columns) * cell.imag)
        shift = middle - (low + high) / 2
        view.add(*(moved(mark, shift) for mark in _essentials(polygon)))
        view.add(Dot(middle + 0.5j * (height + 0.55 * gap), caption, "none", 1j))
        for name, at in polygon.points.items():
            view.points[f"{name}_{number + 1}"] = view.mark(at + shift)


def _of_order(result: Result, order: Order) -> bool:
    return result.unit in (order.unit, order.rate_unit)


def _cell(result: Result) -> str:
    value, words = result.stated()
    return f"{value} {words.replace('anticlockwise', 'ccw').replace('clockwise', 'cw')}"


def _tabulate(part: Part, order: Order, boards: list[Board], places: list[str]) -> None:
    results = [board.results() for board in boards]
    first = {name: result for name, result in results[0].items() if _of_order(result, order)}
    usual = [name for name in first if re.fullmatch(rf"[va]_{POINT}|(omega|alpha)_{POINT}{POINT}", name)]
    changing = [
        name for name in usual if any(abs(each[name].number - first[name].number) > 1e-9 for each in results)
    ]
    columns = [name for name in first if name in part.board.wishes] or changing
    for start in range(0, len(columns), MOST_COLUMNS):
        names = columns[start : start + MOST_COLUMNS]
        header = ("No.", "Driver", *(first[name].symbol or symbol_of(name, part.notation) for name in names))
        table = part.table(
            f"{order.word}-table-{start // MOST_COLUMNS + 1}", order.plural.capitalize(), header
        )
        for number, (place, found) in enumerate(zip(places, results, strict=True), 1):
            table.rows.append((str(number), place, *(_cell(found[name]) for name in names)))
    for number, (board, found) in enumerate(zip(boards, results, strict=True), 1):
        for name in (name for name in first if name in found):
            part.give(
                replace(found[name], name=f"{name}_{number}", series=name, symbol="", uses=(), reading=None)
            )
            part.expect({f"{name}_{number}": board.exact[name]} if name in board.exact else {})


def _alone(board: Board, mechanism: Mechanism) -> Board:
    """One position's construction, on paper of its own."""
    rough = Board(board.notation, board.hand)
    rough.wishes = board.wishes
    derive(polygons(rough, mechanism))
    if board.hand.exact:
        rough.verify()
    return rough


def in_several_positions(board: Board, mechanism: Mechanism, wanted: int | Sequence[float]) -> None:
    mechanisms = board.hand.separately("instants", partial(instants, mechanism, wanted))
    part = board.part("positions", f"The polygons in {len(mechanisms)} positions")
    part.brief = True
    _space_diagram(part, mechanisms)
    if mechanism.linkage.lead.speed is None:
        part.title = f"The mechanism in {len(mechanisms)} positions"
        return
    boards = [
        board.hand.separately(f"polygons {number}", partial(_alone, board, each))
        for number, each in enumerate(mechanisms, 1)
    ]
    places = list(map(_place, mechanisms))
    captions = [f"*{number}*  ({place})" for number, place in enumerate(places, 1)]
    for order in (VELOCITY, ACCELERATION):
        part.step(
            f"Draw the {order.word} polygon for each position, all to one scale. Measure them, and fill in "
            "the table."
        )
        drawn = [next(view for view in each.views() if view.name == order.word) for each in boards]
        if len(drawn) > MOST_APART:
            _on_one_pole(part, order, drawn)
        else:
            _side_by_side(part, order, drawn, captions)
        _tabulate(part, order, boards, places)

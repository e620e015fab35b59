"""Cutting a construction down to what a question asks."""

from bisect import bisect_right
from collections.abc import Collection, Sequence

from construct.board.marks import Arrow, Dot, Line
from construct.board.record import DERIVED, Answer, Board, Part, Table
from construct.board.results import Result
from construct.board.view import View
from construct.board.vocabulary import in_words, symbol_of


def _chain(board: Board, asked: Collection[str]) -> list[Result]:
    """The results asked for, by every method that gives them, and all that they are worked out from."""
    waiting = [(part, result) for part in board.parts for result in part.results if result.name in asked]
    chain: dict[int, Result] = {}
    while waiting:
        part, result = waiting.pop()
        if id(result) not in chain:
            chain[id(result)] = result
            for name in result.uses:
                holders = ((each, r) for each in (part, *board.parts) for r in each.results if r.name == name)
                waiting += filter(None, [next(holders, None)])
    return list(chain.values())


def _steps_kept(part: Part, needed: set[int]) -> set[int]:
    """Every main step up to the last that is needed; and of each aside, all up to its own last."""
    last = {step.aside: step.number for step in part.steps if step.number in needed}
    last[0] = max(last.values(), default=0)
    return {step.number for step in part.steps if step.number <= last.get(step.aside, 0)}


def _with_a_drawing(board: Board, needed: set[int]) -> set[int]:
    """The steps to keep. An answer that is all arithmetic still gets the first figure of its part."""
    kept = {number for part in board.parts for number in _steps_kept(part, needed)}
    if any(step in kept for view in board.views() for step, _ in view.marks):
        return kept
    for part in (part for part in board.parts if _steps_kept(part, needed)):
        if figure := next((view for view in part.views() if view.marks), None):
            return kept | _steps_kept(part, needed | {step for step, _ in figure.marks})
    return kept


def _cut_view(view: View, dropped: set[int]) -> None:
    lost = {mark.at for step, mark in view.marks if step in dropped and isinstance(mark, Dot)}
    view.marks = [(step, mark) for step, mark in view.marks if step not in dropped]
    lost -= {mark.at for _, mark in view.marks if isinstance(mark, Dot)}
    view.points = {name: at for name, at in view.points.items() if at not in lost}


def _cut(board: Board, kept: set[int]) -> None:
    dropped, numbers = {step.number for step in board.steps} - kept, sorted(kept)
    for part in board.parts:
        part.steps = [step for step in part.steps if step.number in kept]
        part.results = [result for result in part.results if result.step in kept]
        for view in part.views():
            _cut_view(view, dropped)
            view.marks = [(bisect_right(numbers, step), mark) for step, mark in view.marks]
        for blocks in (part.blocks, part.appendix):
            blocks[:] = [b for b in blocks if (b.marks if isinstance(b, View) else b.step not in dropped)]
            for table in (block for block in blocks if isinstance(block, Table)):
                table.step = bisect_right(numbers, table.step)
        for result in part.results:
            result.step = bisect_right(numbers, result.step)
    board.parts = [part for part in board.parts if part.steps]
    board.steps[:] = [step for step in board.steps if step.number in kept]
    for number, step in enumerate(board.steps, 1):
        step.number = number


def _stress(part: Part, result: Result) -> None:
    """Ink the vector that an answer is, or is read from, with the heaviest pen."""
    reading = result.reading
    for view in part.views():
        read_here = reading is not None and reading.view == view.name and bool(reading.name)
        ends = {reading.a, reading.b} if reading and read_here else set()
        marks = [
            mark
            for _, mark in view.marks
            if isinstance(mark, Line | Arrow)
            and (mark.label == result.symbol != "" or (isinstance(mark, Line) and {mark.a, mark.b} == ends))
        ]
        for mark in marks:
            mark.role = "answer"
        if not marks and reading and len(ends) == 2 and all(map(view.shows, ends)):
            label = result.symbol if result.direction is not None else ""
            pointed = bool(label) and result.unit == view.scale.unit
            line = Line(
                complex(reading.a), complex(reading.b), "answer", label if pointed else "", arrow=pointed
            )
            view.marks.append((result.step, line))


def _in_working_order(results: list[Result]) -> list[Result]:
    """Each result after those that it is worked out from."""
    named, ordered = {result.name: result for result in results}, dict[int, Result]()
    begun = set[int]()

    def take(result: Result) -> None:
        if id(result) not in begun:
            begun.add(id(result))
            for name in (name for name in result.uses if name in named):
                take(named[name])
            ordered[id(result)] = result

    for result in results:
        take(result)
    return list(ordered.values())


def _quieten(view: View) -> None:
    """Beside a vector that is asked for, the others are only working."""
    lines = [mark for _, mark in view.marks if isinstance(mark, Line)]
    if any(line.role == "answer" and line.arrow for line in lines):
        for line in (line for line in lines if line.role == "result"):
            line.role = "component"


def prune(board: Board, asked: Sequence[tuple[str, str]], drawings: Collection[str]) -> None:
    """`asked` pairs each wish with a result; `drawings` names any views that are asked for themselves."""
    wish_for = {name: wish for wish, name in asked}
    chain = _chain(board, wish_for)
    needed = {result.step for result in chain}
    needed |= {step for view in board.views() if view.name in drawings for step, _ in view.marks}
    _cut(board, _with_a_drawing(board, needed))
    results = board.results()
    board.answers = [
        Answer(
            in_words(wish if wish in results[name].also else name, results[name], board.notation),
            results[name],
        )
        for name, wish in wish_for.items()
    ]
    board.data = [row for row in board.data if row[0] not in DERIVED]
    for part in board.parts:
        part.results = _in_working_order(part.results)
        for result in part.results:
            if not any(result is link for link in chain):
                result.symbol = ""
            elif result.name in wish_for:
                result.symbol = result.symbol or symbol_of(result.name, board.notation)
                _stress(part, result)
        for view in part.views():
            _quieten(view)

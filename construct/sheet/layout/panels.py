"""A construction as a row of panels in reading order: data, views, results, procedure."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property

from msgspec import Struct, field
from msgspec.structs import replace

from construct.base.markup import NBSP, resolve, without_values
from construct.board.record import Answer, Board, Part, Table
from construct.board.results import Result
from construct.board.view import View
from construct.sheet.layout.loops import by_loops
from construct.sheet.layout.view_panel import Scales, ViewPanel
from construct.sheet.style import Style
from construct.sheet.tables import TablePanel

BLANK = "…" * 6
LAST = ("procedure", "answers")
RIVALS = ("klein", "ritterhaus", "bennett")
SHORT_TITLES = {
    "centres": "instant centres",
    **{name: f"{name.capitalize()}'s construction" for name in RIVALS},
}
SOURCE_SIGNS = {"measured": "•", "calculated": "◦", "plotted": "∼"}


Panel = ViewPanel | TablePanel


def result_row(result: Result) -> tuple[str, ...]:
    """Its source, symbol, working, value, and the words after it."""
    value, words = result.stated()
    equals = "" if isinstance(result.value, str | bool) else f"={NBSP}"
    working = f"={NBSP}{result.working}" if result.working else ""
    return result.source, result.symbol, working, f"{equals}*{value}*", words


def answer_row(answer: Answer) -> tuple[str, ...]:
    result = answer.result
    value, words = result.stated()
    symbol = f"{result.symbol}{NBSP}={NBSP}" if re.fullmatch(r"\$[^$]*\$", result.symbol) else ""
    return answer.words, f"{symbol}*{value}*", words


def left_blank(table: Table) -> Table:
    """A table without the values that are found, for a reader to fill in."""
    if table.name == "results":
        return replace(table, rows=[(*row[:2], "", f"={NBSP}{BLANK}", "") for row in table.rows])
    if table.name == "answers":
        return replace(table, rows=[(row[0], BLANK, "") for row in table.rows])
    in_words = table.name in ("procedure", "notes")
    return replace(
        table,
        rows=[tuple(without_values(cell, "…", drawn_only=in_words) for cell in row) for row in table.rows],
    )


def own_tables(part: Part, blocks: Iterable[View | Table]) -> list[View | Table]:
    blank = part.board.values_hidden
    return [left_blank(block) if blank and isinstance(block, Table) else block for block in blocks]


def tables_after(part: Part) -> list[tuple[Table, list[int]]]:
    """A part's results, notes, procedure and answers, with the step that each row belongs to."""
    listed = [result for result in part.results if result.symbol]
    steps = [(f"{step.number}.", step.sentence) for step in part.steps]
    tables = [
        (Table("results", "Results", [result_row(r) for r in listed], wraps=2), [r.step for r in listed]),
        (
            Table("notes", "Notes", [(note,) for note in part.notes], wraps=0),
            [part.steps[-1].number if part.steps else 0] * len(part.notes),
        ),
        (Table("procedure", part.steps_title, list(steps), wraps=1), [step.number for step in part.steps]),
    ]
    if part is part.board.parts[-1]:
        rows = list(map(answer_row, part.board.answers))
        tables.append((Table("answers", "Answers", rows), [len(part.board.steps)] * len(rows)))
    if part.board.values_hidden:
        tables = [(left_blank(table), numbers) for table, numbers in tables]
    return [(table, numbers) for table, numbers in tables if table.rows]


def tables_before(board: Board) -> list[Table]:
    """The question, if it is worded, and the data."""
    tables = [Table("question", "Question", [(board.question,)] if board.question else [], wraps=0)]
    return [table for table in (*tables, Table("data", "Data", board.data, wraps=1)) if table.rows]


class Panels(Struct, dict=True):
    """Makes some parts' panels. Tables quote ruler readings, so they are made anew once scales are known."""

    parts: list[Part]
    style: Style
    inches: bool
    close: bool = False  # room is short
    shown_as: dict[View, list[View]] = field(default_factory=dict)  # a view, marked, and then its details

    @property
    def board(self) -> Board:
        return self.parts[0].board

    @cached_property
    def views(self) -> dict[View, list[ViewPanel]]:
        found = {}
        for part, view in [(each, view) for each in self.parts for view in each.views()]:
            shown = self.shown_as.get(view) or by_loops(view)
            found[view] = [ViewPanel(each, self.style, inches=self.inches) for each in shown]
            for panel in found[view]:
                panel.part = self.board.parts.index(part)
        return found

    @cached_property
    def _after(self) -> dict[Part, list[tuple[Table, list[int]]]]:
        return {part: tables_after(part) for part in self.parts}

    def _table(self, part: Part, table: Table, steps: list[int], scales: Scales) -> TablePanel:
        rows = [tuple(resolve(cell, inches=self.inches, scales=scales) for cell in row) for row in table.rows]
        title = table.title
        if table.name in ("results", "procedure") and len(self.parts) > 1:  # they may share a page
            title += f": {SHORT_TITLES.get(part.method, part.method.replace('-', ' '))}"
        panel = TablePanel(table.name, title, table.header, rows, steps, table.wraps, self.style)
        panel.part = self.board.parts.index(part)
        if table.name == "results":
            used = {row[0] for row in rows}
            key = "   ".join(f"{sign} {word}" for word, sign in SOURCE_SIGNS.items() if word in used)
            signed = [(SOURCE_SIGNS[source], *rest) for source, *rest in rows]
            return replace(panel, rows=signed, key=key, gap=1.8, narrowest=55 if self.close else 100)
        if table.name == "answers":
            return replace(panel, margin=2.5)
        return replace(panel, gap=1.8) if table.name == "procedure" else panel

    def _of_part(self, part: Part, scales: Scales) -> Iterator[Panel]:
        def panels(blocks: Iterable[View | Table]) -> Iterator[Panel]:
            for block in blocks:
                if isinstance(block, View):
                    yield from self.views[block]
                elif block.rows:
                    yield self._table(part, block, [block.step] * len(block.rows), scales)

        after = [self._table(part, table, steps, scales) for table, steps in self._after[part]]
        yield from panels(tables_before(self.board) if part is self.board.parts[0] else ())
        yield from panels(own_tables(part, part.blocks))
        yield from (panel for panel in after if panel.name not in LAST)
        yield from panels(own_tables(part, part.appendix))
        yield from (panel for panel in after if panel.name in LAST)

    def in_order(self, scales: Scales) -> list[Panel]:
        return [panel for part in self.parts for panel in self._of_part(part, scales)]

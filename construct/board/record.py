"""The record of a construction: its steps, views, tables and results.

A `Board` holds one `Part` per method. Everything that is drawn, written or checked comes from it.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from msgspec import Struct, field

from construct.base.markup import plain, resolve
from construct.board.canvas import Scale, Step
from construct.board.check import Exact, mismatches, verify
from construct.board.glossary import Glossary
from construct.board.hand import Hand
from construct.board.notation import NOTATIONS, Notation
from construct.board.results import Result
from construct.board.view import View
from construct.geometry.plane import Points

DERIVED = ("Class", "Mobility")  # rows of the data that a question would not give


class Table(Struct):
    name: str
    title: str
    rows: list[tuple[str, ...]] = field(default_factory=list)
    header: tuple[str, ...] = ()
    wraps: int = -1  # the column whose text may run on to more lines
    step: int = 0  # from which it is shown


class Answer(NamedTuple):
    words: str
    result: Result


class Part:
    """One method's share of a sheet. It starts on a page of its own."""

    def __init__(self, board: "Board", method: str, title: str) -> None:
        self.board = board
        self.method = method
        self.title = title
        self.blocks: list[View | Table] = []
        self.appendix: list[View | Table] = []  # what stands between the results and the procedure
        self._filling = self.blocks
        self.results: list[Result] = []
        self.steps: list[Step] = []
        self.notes: list[str] = []
        self.steps_title = "Procedure"
        self.grounds: list[str] = list(board.grounds)  # the results that what is measured next rests on
        self.brief = False  # it should keep to one page, even at smaller scales
        self._aside = 0

    @property
    def notation(self) -> Notation:
        return self.board.notation

    def view(self, name: str, title: str, scale: Scale, across: Scale | None = None) -> View:
        view = View(name, title, (scale, across or scale), self.board.hand, self.board.steps)
        self._filling.append(view)
        return view

    def sketch(self, name: str, title: str, least: float, most: float) -> View:
        """A view that is not to scale, between `least` and `most` millimetres in size."""
        return self.view(name, title, Scale(name, "", least, most))

    def table(self, name: str, title: str, header: Sequence[str] = (), wraps: int = -1) -> Table:
        table = Table(name, title, [], tuple(header), wraps, len(self.board.steps))
        self._filling.append(table)
        return table

    def views(self) -> list[View]:
        return [block for block in self.blocks + self.appendix if isinstance(block, View)]

    def start_appendix(self) -> None:
        """Views and tables from here on are of second rank, and come after the results."""
        self._filling = self.appendix

    def step(self, sentence: str = "") -> None:
        """Begin a step. Marks and results that follow belong to it."""
        step = Step(len(self.board.steps) + 1, sentence, self._aside)
        self.board.steps.append(step)
        self.steps.append(step)

    @contextmanager
    def aside(self) -> Iterator[None]:
        """Steps that no others build on, so that a question that does not need them can go without."""
        before = self._aside
        self._aside = before or len(self.board.steps) + 1  # one within another is part of it
        yield
        self._aside = before

    def say(self, sentence: str) -> None:
        """Add a sentence to the current step."""
        self.steps[-1].sentence = f"{self.steps[-1].sentence} {sentence}".strip()

    def slips(self, slip: str, subject: str = "") -> bool:
        """Whether the hand makes a classic slip here."""
        return self.board.hand.slips(slip, subject)

    def give(self, *results: Result, step: int = 0) -> None:
        """Give results in the current step, or in an earlier one."""
        for result in results:
            result.step = step or len(self.board.steps)
            if result.source != "calculated":
                result.uses += tuple(self.grounds)
            self.results.append(result)

    def witness(self, result: Result) -> None:
        """A second finding of a result, which is checked like the first but not given."""
        self.board.witnesses.append(result)

    def expect(self, values: Mapping[str, Exact] | Callable[[], Mapping[str, Exact]]) -> None:
        """What the analytic model says that some results should be. Only an exact hand is held to it."""
        if self.board.hand.exact:
            self.board.exact.update(values() if callable(values) else values)

    def warn(self, sentence: str) -> None:
        """Put a warning on this part's page, and among the problem's warnings.

        A second line is advice on what to type, which has no place on the sheet.
        """
        self.notes.append(sentence.partition("\n")[0])
        self.board.warn(sentence.replace("\n", " "))


class Board:
    """A whole construction."""

    def __init__(self, notation: Notation = NOTATIONS["british"], hand: Hand | None = None) -> None:
        self.notation = notation
        self.hand = hand or Hand()
        self.inches = False  # it will be lettered in those, so its graduations must be round in them
        self.title = ""
        self.data: list[tuple[str, ...]] = []  # the givens, as (name, value) in markup
        self.question = ""  # as it was set, in markup
        self.sought = ""  # all that it asks for, in words
        self.drawings: list[str] = []  # the titles of the views that it asks for
        self.values_hidden = False  # what is found is left blank, to be filled in
        self.glossary = Glossary()
        self.wishes: list[str] = []  # the results that are asked for; some are found only then
        self.answers: list[Answer] = []
        self.grounds: list[str] = []  # the results that every later part rests on
        self.parts: list[Part] = []
        self.steps: list[Step] = []
        self.warnings: list[str] = []
        self.exact: dict[str, Exact] = {}  # from the analytic solver, to check against
        self.witnesses: list[Result] = []
        self.outlines: dict[str, Callable[[], Points]] = {}  # closed curves to cut, in mm
        self.series: Callable[[], Mapping[str, Sequence[float]]] | None = None  # columns for a CSV

    def part(self, method: str, title: str) -> Part:
        self.parts.append(Part(self, method, title))
        return self.parts[-1]

    def warn(self, sentence: str) -> None:
        if sentence not in self.warnings:
            self.warnings.append(sentence)

    def wished(self, pattern: str) -> list[re.Match[str]]:
        return list(filter(None, (re.fullmatch(pattern, wish) for wish in self.wishes)))

    def views(self) -> list[View]:
        return [view for part in self.parts for view in part.views()]

    def every_result(self) -> list[Result]:
        """A result that two methods find is here twice."""
        return [result for part in self.parts for result in part.results]

    def results(self) -> dict[str, Result]:
        """Each result once, from the first method that finds it."""
        found: dict[str, Result] = {}
        for result in self.every_result():
            found.setdefault(result.name, result)
        return found

    def mismatches(self) -> dict[str, float]:
        return mismatches([*self.every_result(), *self.witnesses], self.exact)

    def verify(self) -> None:
        verify(self.mismatches(), self.views())

    def plain_warnings(self, *, inches: bool) -> list[str]:
        return [plain(resolve(sentence, inches=inches)) for sentence in self.warnings]

"""A problem: the way in for programs."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from construct.api.results import Results
from construct.problems import fields as f
from construct.problems.settings import METHOD, METHODS
from construct.statements.statement import Statement

if TYPE_CHECKING:
    from construct.api.report import Report
    from construct.api.sheet import Sheet


def solve(statement: Statement, methods: str | Sequence[str] | None) -> Results:
    with f.at("methods"):
        chosen = f.several(METHOD, 1, len(METHODS)).read(methods, "") if methods else None
    return Results(statement.kind.name, statement.answer(chosen), inches=statement.inches)


class Problem:
    """A problem whose data are sound. Get one from `load` or `problem`."""

    def __init__(self, statement: Statement) -> None:
        self._statement = statement
        self.kind = statement.kind.name

    def solve(self, *, methods: str | Sequence[str] | None = None) -> Results:
        """The values measured off the construction. If `find` asks for some, `asked` names those."""
        return solve(self._statement, methods)

    def draw(
        self,
        *,
        paper: str | None = None,
        style: str | Path | None = None,
        methods: str | Sequence[str] | None = None,
        scales: Mapping[str, str] | None = None,
        view: str | None = None,
        step: int | str | None = None,
        width: float | str | None = None,
        lettering: float | str | None = None,
        transparent: bool = False,
        animate: bool = False,
        only: str | None = None,
        hide: str | Sequence[str] | None = None,
    ) -> "Sheet":
        """The sheet, or a figure from it. The arguments are the options of `construct draw`."""
        options = {name: value for name, value in locals().items() if name != "self"}
        from construct.api.drawing import draw
        from construct.api.sheet import Sheet

        return Sheet(draw(self._statement, options))

    def check(self, answers: str | Path | Mapping[str, Any], *, tolerance: str | None = None) -> "Report":
        """Judge the answers in a file, or in a mapping with a file's keys."""
        from construct.api.report import Report, check

        return Report(check(self._statement, answers, {"tolerance": tolerance}))

    def __repr__(self) -> str:
        return f"<Problem: {self._statement.data['title'] or self._statement.subject.title}>"


def load(path: str | Path) -> Problem:
    """Read a problem file."""
    return Problem(Statement.from_file(path))


def problem(kind: str, /, **data: Any) -> Problem:
    """A problem from the keys that its file would have."""
    return Problem(Statement.of({"kind": kind, **data}))

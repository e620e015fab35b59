"""A problem as stated: its table of values, read against its kind's fields."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from construct.base.errors import InputError, listing
from construct.base.markup import literal
from construct.board.compounds import taken_apart
from construct.board.hand import Hand
from construct.board.notation import NOTATIONS
from construct.board.pruning import prune
from construct.board.record import Board
from construct.board.subject import Subject
from construct.board.vocabulary import spelt
from construct.kinds import KINDS, Kind
from construct.problems import fields as f
from construct.problems.fields import Data, Field
from construct.problems.reading import decode, located, merged, parse, read_bytes
from construct.problems.settings import LENGTH_UNIT, SETTINGS
from construct.statements.asking import found_on, methods_needed
from construct.statements.wording import worded

KIND = f.choice({kind.name: kind.spellings for kind in KINDS.values()})


def kind_named(typed: Any) -> Kind:
    try:
        return KINDS[KIND.read(typed, "")]
    except InputError as error:
        raise InputError(str(error).replace("unknown word", "unknown kind"), "kind") from None


def _entry(table: dict[str, Any], *keys: str) -> Any:
    return next((value for key, value in table.items() if f.fold(key) in keys), None)


def kind_of(table: dict[str, Any]) -> Kind:
    if (typed := _entry(table, "kind")) is None:
        raise InputError(
            f'kind is missing; start with a line such as kind = "four-bar". The kinds are {listing(KINDS)}'
        )
    return kind_named(typed)


class Statement(Struct, frozen=True):
    table: dict[str, Any]
    kind: Kind
    data: Data
    subject: Subject
    source: str = ""  # the file's name, for messages
    text: str = ""
    wording: str = ""  # the question as it was set
    wishes: tuple[str, ...] = ()  # the proper names of what is asked

    @staticmethod
    def of(table: dict[str, Any], source: str = "", text: str = "") -> "Statement":
        try:
            kind = kind_of(table)
            with f.at("units"):
                units = LENGTH_UNIT.read(_entry(table, "units", "unit") or "mm", "")
            data = f.read_table(table, [Field("kind", KIND, ""), *kind.fields, *SETTINGS], units)
            subject = kind.prepare(data)
            wording = worded(data["question"] or "", table, kind.fields, units)
            statement = Statement(table, kind, data, subject, source, text, wording)
            return statement.also_asking(statement.asked)
        except InputError as error:
            raise located(error, source, text) from None

    @staticmethod
    def from_text(text: str, source: str = "", changes: dict[str, Any] | None = None) -> "Statement":
        try:
            table = parse(text)
        except InputError as error:
            raise located(error, source) from None
        return Statement.of(merged(table, changes or {}), source, text)

    @staticmethod
    def from_file(path: str | Path, changes: dict[str, Any] | None = None) -> "Statement":
        source, raw = "" if str(path) == "-" else str(path), read_bytes(path)
        try:
            text = decode(raw)
        except InputError as error:
            raise located(error, source) from None
        return Statement.from_text(text, source, changes)

    def changed(self, changes: dict[str, Any]) -> "Statement":
        return Statement.of(merged(self.table, changes)) if changes else self

    @property
    def inches(self) -> bool:
        return bool(
            self.data["display"] == "inches" if self.data["display"] else self.data["units"] in ("in", "ft")
        )

    @property
    def asked(self) -> list[str]:
        """What `find` asks for, one thing to an entry."""
        listed = self.data["find"] if isinstance(self.data["find"], list) else []
        return [each for typed in listed for each in taken_apart(typed)]

    def also_asking(self, names: Iterable[str]) -> "Statement":
        """The same problem, with any results among these that are found only on request."""
        return replace(self, wishes=(*self.wishes, *(spelt(name, self.subject.glossary) for name in names)))

    def _carried_out(self, methods: list[str] | None, hand: Hand | None = None) -> Board:
        board = Board(NOTATIONS[self.data["notation"]], hand)
        board.wishes, board.question = list(self.wishes), literal(self.wording)
        board.inches = self.inches
        self.subject.construct(board, methods)
        if isinstance(self.data["find"], str) and self.data["find"]:
            board.data.append(("Find", literal(self.data["find"])))
        if board.hand.exact:
            board.verify()
        return board

    @contextmanager
    def _locating(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise located(error, self.source, self.text) from None

    def construct(self, methods: list[str] | None = None, hand: Hand | None = None) -> Board:
        """Carry out some methods whole. With an exact hand, the work is checked against the model."""
        with self._locating():
            return self._carried_out(methods or self.data["methods"], hand)

    def methods(self, named: list[str] | None = None) -> list[str]:
        """Those that the question needs; or if it asks nothing, those named or else the kind's own."""
        named = named or self.data["methods"]
        if not self.asked:
            return list(dict.fromkeys(named or self.subject.default))
        with self._locating():
            return methods_needed(self.subject, self.asked, named or [], self._carried_out)

    def answer(self, named: list[str] | None = None) -> Board:
        """The construction, cut down to what `find` asks for if it asks for anything."""
        board = self.construct(chosen := self.methods(named))
        if self.asked:
            found = found_on(board, self.asked)
            asked = [
                (spelt(typed, board.glossary), n) for typed, names in found.results.items() for n in names
            ]
            prune(board, asked, [name for names in found.drawings.values() for name in names])
            board.drawings = [view.title for view in found.views(board)]
            board.sought = found.in_words(board)
            idle = [name for name in named or self.data["methods"] or () if name not in chosen]
            for name in (name for name in idle if name != "polygons" or "velocity" not in chosen):
                board.warn(f"The {name} method gives nothing that is asked for, so it is not drawn.")
        return board


def template(kind: Kind) -> str:
    """A problem file that draws as it stands, with every other key as a comment."""

    def entry(field: Field) -> str:
        lines = f"{field.key} = {field.example}".split("\n")
        lines = lines if field.required or field.starter else [f"# {line}" for line in lines]
        if len(lines) == 1 and len(lines[0]) < 34:
            return f"{lines[0]:<34}  # {field.help}"
        return "\n".join([f"# {field.help[0].upper()}{field.help[1:]}:", *lines])

    ordered = sorted(kind.fields, key=lambda field: not (field.required or field.starter))
    own = [entry(field) for field in ordered]
    own.insert(sum(field.required or field.starter for field in ordered), "\n# Optional")
    head = [f"# {kind.summary[0].upper()}{kind.summary[1:]}.", f'kind = "{kind.name}"', ""]
    return "\n".join([*head, *own, "\n# The sheet", *map(entry, SETTINGS)]) + "\n"

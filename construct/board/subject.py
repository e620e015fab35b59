"""A problem whose data have been read and found sound, ready to be constructed."""

from collections.abc import Callable, Mapping, Sequence

from msgspec import Struct, field
from msgspec.structs import replace

from construct.base.errors import InputError, listing
from construct.board.derived import derive
from construct.board.glossary import Glossary
from construct.board.record import Board

Method = Callable[[Board], None]


def as_method(construction: Callable[..., object], *arguments: object) -> Method:
    """A construction as a method: it takes the board first, and what it returns is dropped."""

    def method(board: Board) -> None:
        construction(board, *arguments)

    return method


class Subject(Struct):
    title: str
    data: list[tuple[str, ...]]
    methods: dict[str, Method | str]  # each one's construction, or the reason why it does not apply
    default: list[str]
    warnings: list[str] = field(default_factory=list)
    frames: Callable[[int], list["Subject"]] | None = None  # itself at so many instants of a cycle
    hints: list[str] = field(default_factory=list)  # on what is not drawn; idle if something else is asked
    glossary: Glossary = field(default_factory=Glossary)
    usual: list[str] = field(default_factory=list)  # the methods to try for a result, if not the default
    lacks: dict[str, str] = field(default_factory=dict)  # why results, by their pattern, cannot be found
    rests_on: dict[str, str] = field(default_factory=dict)  # a method that must come before another
    model: object = None  # for what takes a problem up again, as a sketch does
    mistaken: dict[str, Callable[[], "Subject"]] = field(
        default_factory=dict
    )  # as a slip would read its data

    @staticmethod
    def single(
        title: str, data: list[tuple[str, ...]], method: Method, warnings: Sequence[str] = ()
    ) -> "Subject":
        return Subject(title, data, {"layout": method}, ["layout"], list(warnings))

    def needing(
        self, data: Mapping[str, object], keys: Mapping[str, str], phrases: Mapping[str, str]
    ) -> "Subject":
        """With the key that each pattern of results needs, and other words for some results."""
        lacks = {pattern: f"it needs {key}, so add that" for pattern, key in keys.items() if not data[key]}
        return replace(self, lacks=lacks, glossary=Glossary(phrases=dict(phrases)))

    def _after(self, method: str) -> list[str]:
        """A method, after all that it rests on."""
        return [*self._after(self.rests_on[method]), method] if method in self.rests_on else [method]

    def construct(self, board: Board, methods: Sequence[str] | None = None) -> Board:
        for slip, misread in self.mistaken.items():
            if board.hand.slips(slip, ""):
                return replace(misread(), mistaken={}).construct(board, methods)
        board.title, board.data, board.glossary = self.title, list(self.data), self.glossary
        chosen = list(dict.fromkeys(each for name in methods or self.default for each in self._after(name)))
        if {"velocity", "polygons"} <= set(chosen):  # the one is the first half of the other
            chosen.remove("velocity")
        for name in chosen:
            method = self.methods.get(name, "it is not one of this kind's methods")
            if isinstance(method, str):
                usable = [
                    other for other, found in self.methods.items() if callable(found) and other != "layout"
                ]
                advice = f"Use {listing(usable, 'or')}" if usable else "Leave the method out"
                raise InputError(f"{name} does not apply: {method}. {advice}", "methods")
            method(board)
            derive(board.parts[-1])
        for warning in self.warnings + ([] if board.wishes else self.hints):
            board.parts[0].warn(warning)
        return board

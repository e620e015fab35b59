"""A force polygon: forces laid head to tail, and closed."""

from collections.abc import Iterator, Sequence
from itertools import count

from construct.base.errors import listing
from construct.base.markup import joined, sub
from construct.board import measure
from construct.board.canvas import Label, Point
from construct.board.marks import DotKind
from construct.board.results import Result
from construct.board.view import View
from construct.linkages.forces.known import Known


def _letters() -> Iterator[str]:
    yield from "abcdefghjklmnpqrstuvw"
    yield from (f"z{'′' * n}" for n in count())


class ForcePolygon:
    """Its corners are lettered with a `tag`, which tells them from those of the other polygons."""

    def __init__(self, view: View, tag: str) -> None:
        self.view, self.tag, self.letters = view, tag, _letters()
        self.first = self.last = view.mark(0j, self._label("o", "pole"))

    def _label(self, letter: str, kind: DotKind = "small") -> Label:
        return Label(sub(letter, self.tag), letter + self.tag, kind)

    def _corner(self) -> Label:
        return self._label(next(self.letters))

    def lay(self, knowns: Sequence[Known]) -> str:
        """Lay off forces from the last corner. Gives the words for that."""
        sides = []
        for known in (known for known in knowns if known.force):
            tail, self.last = self.last, self.view.lay_off(self.last, known.force, self._corner())
            self.view.vector(tail, self.last, known.symbol, role="component")
            sides.append(f"{joined(tail.symbol, self.last.symbol)} = {known.symbol}")
        return listing(sides)

    def side(self, tail: Point, head: Point, symbol: str, *, role: str = "result") -> Result:
        self.view.vector(tail, head, symbol, role=role)
        return measure.vector("", symbol, tail, head)

    def closing(self, symbol: str) -> Result:
        return self.side(self.last, self.first, symbol)

    def corner(self, tail: Point, head: Point, ways: tuple[complex, complex]) -> Point:
        """Where a line through `tail` in one direction meets a line through `head` in another."""
        return self.view.meet(self.view.rule(tail, ways[0]), self.view.rule(head, ways[1]), self._corner())

    def closed_by(self, symbols: tuple[str, str], ways: tuple[complex, complex]) -> tuple[Result, Result]:
        """Two forces whose directions are known."""
        corner = self.corner(self.last, self.first, ways)
        return self.side(self.last, corner, symbols[0]), self.side(corner, self.first, symbols[1])

"""Forces and couples that are known on the drawing, and how they are shown."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from msgspec import Struct

from construct.base.markup import q
from construct.board.marks import Arrow, Curve, Line, Ram, Turn
from construct.board.results import Result
from construct.board.view import View
from construct.geometry.plane import TURN, dot, polar, tidied, unit
from construct.linkages.forces.equilibrium import Wrench


class Known(Struct, eq=False):
    """A force on a body, with a point of its line of action; or a couple on it."""

    body: int
    symbol: str
    at: complex
    result: Result  # its size
    force: complex = 0j
    couple: float = 0.0
    point: str = ""  # of the body, whose velocity gives its power

    @property
    def wrench(self) -> Wrench:
        return Wrench(self.body, self.at, self.force, self.couple)

    @property
    def size(self) -> str:
        value, unit_name = (self.force, "N") if self.force else (self.couple, "Nm")
        return q(abs(value), unit_name, drawn=self.result.drawn)


def total(knowns: Iterable[Known]) -> complex:
    forces = [known.force for known in knowns]
    whole = sum(forces, 0j)
    return whole if tidied(abs(whole), max(map(abs, forces), default=0.0)) else 0j


def _arrows_at(view: View, at: complex) -> Iterator[complex]:
    """The directions in which forces' arrows lie from a point."""
    for _, mark in view.marks:
        if isinstance(mark, Arrow) and view.same(mark.at, at):
            yield unit(mark.way) * (-1 if mark.force == "push" else 1)


def _ways_taken(view: View, at: complex) -> Iterator[complex]:
    """Those, and the directions in which links leave it."""
    yield from _arrows_at(view, at)
    for _, mark in view.marks:
        if isinstance(mark, Curve) and mark.fill:  # a plate, which an arrow at its edge should keep off
            middle = complex(mark.points.mean())
            if 0 < abs(middle - at) <= 1.01 * max(abs(mark.points - middle)):
                yield unit(middle - at)
        if isinstance(mark, Ram) or (isinstance(mark, Line | Curve) and mark.role == "given"):
            for a, b in pairwise(mark.points.tolist() if isinstance(mark, Curve) else [mark.a, mark.b]):
                if abs(a - at) + abs(b - at) < 1.02 * abs(b - a):
                    yield from (unit(end - at) for end in (a, b) if abs(end - at) > 0.1 * abs(b - a))


def show(view: View, known: Known, role: str, *, valued: bool = True) -> None:
    """A force's arrow starts at its point; or ends there, if it would otherwise run along a link."""
    if not view.hand.inks:
        return
    label, taken = (
        f"{known.symbol} = {known.size}" if valued else known.symbol,
        [*_ways_taken(view, known.at)],
    )

    def crowding(way: complex) -> float:
        return max((dot(way, other) for other in taken), default=0.0)

    if known.force:
        pushes = crowding(unit(known.force)) > max(0.6, crowding(-unit(known.force)))
        side = unit(known.force) * (-1 if pushes else 1)
        crowd = sum(dot(side, way) > 0.99 for way in _arrows_at(view, known.at))
        aside = (crowd + 1) // 2 * (-1) ** crowd * dot(side, unit(known.force))
        view.add(Arrow(known.at, known.force, label, role, force="push" if pushes else "pull", aside=aside))
    elif known.couple:
        side = min((1j * polar(n * TURN / 12) for n in range(12)), key=lambda way: round(crowding(way), 3))
        view.add(Turn(known.at, side, known.couple, label, couple=True))


def summed(terms: Iterable[tuple[float, str]]) -> str:
    """Working for a sum, from each term's value and the words for its size."""
    ordered = sorted((term for term in terms if term[0]), key=lambda term: term[0] < 0)
    text = " ".join(f"{'+' if value > 0 else '−'} {words}" for value, words in ordered)
    return text.removeprefix("+ ") if text.startswith("+") else text.replace("− ", "−", 1) or "0"

"""A polygon of forces or of couples: its known sides laid head to tail, and the sides that close it."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from construct.base.errors import InputError
from construct.base.markup import joined, q
from construct.board import measure
from construct.board.canvas import Label, Point, Scale, named
from construct.board.handles import Round, Straight, furthest_towards, left_of
from construct.board.record import Part
from construct.board.results import Result
from construct.geometry.plane import cross
from construct.machines.balancing.shaft import MOMENT, lettered

CLOSE = 1e-8  # of a polygon's size
CORNERS = "abcdefghijklmn"  # at the heads of numbered sides


class Stuck(InputError):
    """A polygon does not fix its unknowns, though another may."""


class Unclosed(InputError):
    """No values of the unknowns close a polygon."""


class Side(NamedTuple):
    name: str  # of its mass
    symbol: str
    length: float | None  # negative if it runs against its `way`
    way: complex | None

    @property
    def unknowns(self) -> int:
        return (self.length is None) + (self.way is None)


class Polygon:
    def __init__(self, part: Part, name: str, title: str, scale: Scale) -> None:
        self.part, self.view = part, part.view(name, title, scale)
        self.prime = "'" if scale.unit == MOMENT else ""
        self.word = "couple" if self.prime else "force"
        self.start = self.end = self.view.mark(0j, self._label("o", pole=True))

    def _label(self, name: str, *, pole: bool = False) -> Label:
        if name.isdecimal():  # a line from 4 to o would read as forty
            name = CORNERS[int(name) - 1] if int(name) <= len(CORNERS) else f"p{name}"
        return named(name.lower() + self.prime, "pole" if pole else "small")

    def lay(self, sides: Iterable[Side]) -> None:
        for side in sides:
            if side.length and side.way:
                head = self.view.lay_off(self.end, side.length * side.way, self._label(side.name))
                self.view.vector(self.end, head, side.symbol, role="given")
                self.end = head

    def resultant(self, name: str, symbol: str, label: str) -> Result:
        """From the pole to the end of what is laid."""
        result = measure.vector(name, symbol, self.start, self.end)
        self.view.vector(self.start, self.end, label)
        if self.view.same(self.start, self.end):
            result.remark, self.view.note = "it closes", "It closes"
        return result

    def _require(self, gap: float, why: str) -> None:
        # No hand but an exact one can be expected to close a polygon that has no freedom left.
        if self.view.hand.exact and gap > CLOSE * self.view.size:
            raise Unclosed(f"the {self.word} polygon cannot close: {why}", "masses")

    def _close_with_one(self, side: Side) -> None:
        gap = self.start - self.end
        if side.way is not None:
            self._require(abs(cross(side.way, gap)), f"its gap is not in line with {side.name}")
        if side.length is not None:
            self._require(abs(abs(gap) - abs(side.length)), f"its gap is not as long as {side.name}'s side")
        line = joined(self.end.symbol, self.start.symbol)
        self.part.step(f"Close the polygon. The side {line} is that of mass {lettered(side.name)}.")

    def _locus(self, side: Side, through: Point) -> tuple[Straight | Round, str]:
        name = lettered(side.name)
        if side.way is not None:
            words = f"through {through.symbol} draw a line parallel to the radius of {name}"
            return self.view.rule(through, side.way), words
        radius = abs(side.length or 0.0)
        words = f"about {through.symbol} strike an arc of {q(radius, self.view.scale.unit)} for {name}"
        return self.view.arc(through, radius), words

    def _close_with_two(self, first: Side, second: Side, *, other: bool, both: bool) -> Point:
        view, names = self.view, f"{first.name} and {second.name}"
        ways = [side.way for side in (first, second) if side.way is not None]
        if len(ways) == 2 and abs(cross(*ways)) < CLOSE:
            raise Stuck(f"{names} are in line, so the {self.word} polygon cannot tell them apart", "masses")
        if not ways and view.same(self.start, self.end):
            raise Stuck(f"the {self.word} polygon closes without {names}, so it cannot fix them", "masses")
        self.part.step()
        (one, from_end), (two, from_start) = self._locus(first, self.end), self._locus(second, self.start)
        sign = -1 if other else 1
        prefer = furthest_towards(ways[0]) if ways else left_of(self.start, self.end)
        corner = view.meet(one, two, self._label(first.name), pick=lambda at: sign * prefer(at))
        self.part.say(f"{from_end[0].upper()}{from_end[1:]}, and {from_start}. They meet at {corner.symbol}.")
        for locus in (one, two):
            if isinstance(locus, Round):
                gap = abs(abs(corner - locus.centre) - locus.radius)
                self._require(gap, f"the sides of {names} do not reach each other")
        if both and len(ways) < 2:
            second_corner = view.meet(one, two, Label(kind="small"), pick=lambda at: -sign * prefer(at))
            view.outline(self.end, second_corner, self.start, role="ghost")
            view.note = "Dashed: the other way to close it"
        return corner

    def close(self, sides: Sequence[Side], *, other: bool, both: bool) -> list[tuple[Point, Point]]:
        """The tail and the head of each side that has an unknown.

        Where an arc is met twice, `other` picks the second meeting, and `both` shows the one not picked.
        """
        if sum(side.unknowns for side in sides) > 2:
            raise Stuck(f"the {self.word} polygon has more than two unknowns", "masses")
        corners = [self.end, self.start]
        if not sides:
            self._require(abs(self.end - self.start), "none of the unknowns is in it")
            self.part.say("It closes.")
            return []
        if len(sides) == 1:
            self._close_with_one(sides[0])
        else:
            corners.insert(1, self._close_with_two(sides[0], sides[1], other=other, both=both))
        ends = list(pairwise(corners))
        for side, (tail, head) in zip(sides, ends, strict=True):
            self.view.vector(tail, head, side.symbol)
        return ends

"""One member drawn by itself, with the lines of action and the arms of the forces on it."""

import math
from collections.abc import Iterator, Sequence
from itertools import count

from construct.base.markup import arm, sym
from construct.board import measure
from construct.board.canvas import Point, named
from construct.board.handles import Straight
from construct.board.marks import Dimension
from construct.board.view import View
from construct.geometry.plane import NOUGHT, Ruled, cross, crossing, span, tidied
from construct.linkages.forces.known import Known, show, summed
from construct.linkages.forces.pairs import Member
from construct.linkages.model.linkage import Linkage

SHALLOW = math.sin(math.radians(6))  # lines that cross at less than this do not fix a point well


def words_for(linkage: Linkage, member: Member) -> str:
    body = linkage.bodies[member[0]]
    if body.role == "barrel":
        return f"the cylinder {sym(body.name)}"
    return f"block {member[0] + 1}" if body.is_block else f"link {member[0] + 1}"


def spare_letters(linkage: Linkage) -> Iterator[str]:
    names = (f"{letter}{n or ''}" for n in count() for letter in "OUVWYZJ")
    taken = {name[0] for name in linkage.holders}  # O beside O₂ would be taken for a pivot
    return (name for name in names if not linkage.has_point(name) and name not in taken)


class FreeBody:
    """`view` has the body on it already. Its `tag` is its link's number."""

    def __init__(
        self,
        view: View,
        linkage: Linkage,
        middle: complex,
        *,
        words: str = "",
        tag: str = "",
        letters: Iterator[str] | None = None,
    ) -> None:
        self.view, self.middle, self.words, self.tag = view, middle, words, tag
        self.size = max(span(view.points.values()), 0.5 * linkage.size)
        self.lines: dict[Ruled, Straight] = {}
        self.letters = letters or spare_letters(linkage)

    def show(self, knowns: Sequence[Known], role: str) -> None:
        for known in knowns:
            show(self.view, known, role)

    def line(self, line: Ruled) -> Straight:
        """A line of action, carried over from where it was found."""
        if line not in self.lines:
            self.lines[line] = self.view.datum(line.through, line.way, role="construction")
        return self.lines[line]

    def meeting(self, first: Ruled, second: Ruled) -> complex | None:
        """Where two lines cross, if they do so cleanly and on the paper."""
        if abs(cross(first.way, second.way)) < SHALLOW:
            return None
        at = crossing(first, second)
        return at if abs(at - self.middle) < 1.5 * self.size else None

    def meet(self, first: Ruled, second: Ruled) -> Point:
        at = crossing(first, second)
        if marked := [point for point in self.view.points.values() if abs(point - at) < 1e-6 * self.size]:
            for line in (first, second):
                self.line(line).reach(at)
            return marked[0]
        name = next(self.letters)
        return self.view.meet(self.line(first), self.line(second), named(name))

    def point(self, at: complex) -> Point:
        """A point to take moments about."""
        if marked := [point for point in self.view.points.values() if abs(point - at) < 1e-6 * self.size]:
            return marked[0]
        name = next(self.letters)
        return self.view.mark(at, named(name, "small"))

    def arm(self, about: Point, line: Ruled) -> float:
        """The distance to a line of action, positive if a force along it turns anticlockwise."""
        lever = cross(line.through - about, line.way)
        if abs(lever) < 1e3 * NOUGHT * self.size:
            return 0.0
        end = self.view.drop(about, self.line(line))
        length = measure.length("", "", about, end)
        self.view.add(Dimension(complex(about), complex(end), length.size, 0, found=True, movable=True))
        return math.copysign(length.number, lever)

    def moment(self, about: Point, knowns: Sequence[Known]) -> tuple[float, str]:
        """In N m and anticlockwise; and the working for its size."""
        terms = []
        for known in knowns:
            lever = self.arm(about, line_of(known)) if known.force else 0.0
            words = f"{known.size} × {arm(abs(lever), drawn=True)}" if known.force else known.size
            terms.append((abs(known.force) * lever / 1000 + known.couple, words))
        values = [value for value, _ in terms]
        moment = tidied(sum(values), 1e3 * max(map(abs, values), default=0.0))
        return moment, summed((math.copysign(1, moment) * value, words) for value, words in terms)


def line_of(known: Known) -> Ruled:
    return Ruled(complex(known.at), known.force / abs(known.force))

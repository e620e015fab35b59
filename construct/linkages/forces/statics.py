"""What the constructions for each member share: the free bodies, the polygons and what is found."""

import math
from collections.abc import Iterator, Sequence

from msgspec import Struct

from construct.base.markup import sub
from construct.board.canvas import Scale
from construct.board.record import Part
from construct.board.results import Result
from construct.board.view import View
from construct.linkages.forces.free_body import FreeBody, words_for
from construct.linkages.forces.known import Known
from construct.linkages.forces.pairs import Member, Pair, Seat
from construct.linkages.model.bodies import Pose
from construct.linkages.model.linkage import Linkage
from construct.linkages.space.skeleton import Skeleton, middle_of


def symbol_of(pair: Pair, on: int, prime: str = "", letter: str = "F") -> str:
    """F₂₃ is the force of link 2 on link 3."""
    prime = ("", "′", "″", "‴", "⁗")[len(prime)]
    if pair.drives:
        return sub(("T" if pair.form == "torque" else "P") + prime, pair.second + 1)
    by = pair.first + pair.second - on
    return sub(letter + prime, f"{by + 1}{',' if max(by, on) > 8 else ''}{on + 1}")


class Reaction(Struct):
    """What a pair puts on one of its bodies: a force through a point, a couple, or both."""

    pair: Pair
    on: int
    at: complex
    force: Result | None = None
    couple: Result | None = None

    def acting_on(self, body: int, prime: str = "") -> list[Known]:
        sense, knowns = 1 if body == self.on else -1, []
        if self.force and self.force.number:
            symbol = symbol_of(self.pair, body, prime)
            knowns.append(Known(body, symbol, self.at, self.force, sense * self.force.vector))
        if self.couple and self.couple.number:
            symbol = symbol_of(self.pair, body, prime, "M")
            knowns.append(Known(body, symbol, self.at, self.couple, couple=sense * self.couple.number))
        return knowns


def end_in(pair: Pair, member: Member) -> int | None:
    """Which of a pair's bodies is in a member."""
    return next((body for body in (pair.second, pair.first) if body in member), None)


class Statics(Struct):
    part: Part
    linkage: Linkage
    pose: Pose
    loads: list[Known]  # with the reactions from groups that are solved
    # A first trial gives each slide's friction angle its side, and each friction circle's point of touching.
    seats: dict[Pair, Seat]
    letters: Iterator[str]  # for the points that are found
    usual_force: float = 0.0

    def loads_on(self, member: Member) -> list[Known]:
        return [known for known in self.loads if known.body in member]

    def centre(self, pair: Pair) -> complex:
        return pair.seat(self.pose).at

    def freed(self, member: Member, loads: Sequence[Known], case: int = 0) -> FreeBody:
        """A member by itself, with some loads: all of them, or those of one case among several."""
        words, tag = words_for(self.linkage, member), str(member[0] + 1)
        pairs = [pair for pair in self.seats if (pair.first in member) != (pair.second in member)]
        # Nothing is measured on a plain strut or tie, so it may be small.
        plain = len(pairs) == 2 and not loads and not self.linkage.loading.circles
        scale = (
            Scale("two-force", "mm", 30, 60)
            if plain and not any(p.drives for p in pairs)
            else Scale("bodies", "mm", *((110, 320) if self.linkage.loading.circles else (70, 150)))
        )
        name, title = f"body-{tag}", f"Free body of {words}"
        if case:
            name, title = f"{name}-{case}", f"{title}, case {case}"
        view = self.part.view(name, title, scale)
        Skeleton(view, self.linkage, self.pose).freed(member)
        middle = middle_of(self.linkage, self.pose, member[0])
        body = FreeBody(view, self.linkage, middle, words=words, tag=tag, letters=self.letters)
        body.show(loads, "component")
        for pair in (pair for pair in self.seats if pair.form == "pin" and end_in(pair, member)):
            if radius := abs(self.seats[pair].at - self.centre(pair)):
                view.circle_through(self.centre(pair), self.centre(pair) + radius, role="component")
        return body

    def force_view(self, name: str, title: str, knowns: Sequence[Known]) -> View:
        """Polygons share one scale, but for those that it would leave too small or too large."""
        size = sum(abs(known.force) for known in knowns) or 1.0
        self.usual_force = self.usual_force or size
        steps = round(math.log(size / self.usual_force, 5))
        key = "force" if not steps else f"force-{'large' if steps > 0 else 'small'}-{abs(steps)}"
        return self.part.view(name, title, Scale(key, "N", 80, 150))

"""One loading of a group of members, while its reactions are being found."""

import math

from msgspec import Struct, field

from construct.board.results import Result
from construct.geometry.plane import Ruled, cross, foot, polar, unit
from construct.linkages.forces.force_polygon import ForcePolygon
from construct.linkages.forces.free_body import FreeBody, words_for
from construct.linkages.forces.known import Known
from construct.linkages.forces.pairs import Group, Member, Pair, Seat
from construct.linkages.forces.statics import Reaction, Statics, end_in, symbol_of


class Case(Struct):
    """Only one member is loaded. Among several cases, each marks its forces with its own `prime`."""

    statics: Statics
    group: Group
    loaded: Member
    seats: dict[Pair, Seat]  # narrowed as lines of action are found
    prime: str = ""
    found: dict[Pair, Reaction] = field(default_factory=dict)
    bodies: dict[Member, FreeBody] = field(default_factory=dict)

    def loads_on(self, member: Member) -> list[Known]:
        return self.statics.loads_on(member) if member == self.loaded else []

    def body(self, member: Member) -> FreeBody:
        """A member's free body, which is drawn in the step that first needs it."""
        if member not in self.bodies:
            self.bodies[member] = self.statics.freed(member, self.loads_on(member), len(self.prime))
        return self.bodies[member]

    def show_found(self) -> None:
        for pair, reaction in self.found.items():
            for member, drawn in self.bodies.items():
                if body := end_in(pair, member):
                    drawn.show(reaction.acting_on(body, self.prime), "result")

    def unknown(self, member: Member) -> list[Pair]:
        return [pair for pair in self.group.pairs if end_in(pair, member) and pair not in self.found]

    def is_reached(self, member: Member) -> bool:
        """Whether anything is known to act on it, even a force of nought."""
        return member == self.loaded or any(end_in(pair, member) for pair in self.found)

    def known(self, member: Member) -> list[Known]:
        knowns = self.loads_on(member)
        for pair, reaction in self.found.items():
            if body := end_in(pair, member):
                knowns += reaction.acting_on(body, self.prime)
        return knowns

    def symbol(self, pair: Pair, member: Member) -> str:
        return symbol_of(pair, end_in(pair, member) or 0, self.prime)

    def line(self, pair: Pair) -> Ruled:
        return Ruled(self.seats[pair].at, self.seats[pair].way)

    def narrow(self, pair: Pair, line: Ruled) -> None:
        """Take a line of action, with the point of it that is nearest to the joint."""
        self.seats[pair] = Seat(foot(self.statics.centre(pair), line), line.way)

    def _passing(self, pair: Pair, way: complex) -> tuple[complex, float]:
        """A pin's centre, and how far to its left the force passes as one looks about one way.

        Among several cases, each force goes through the point where their sum touches the friction circle.
        """
        centre, touch = self.statics.centre(pair), self.statics.seats[pair].at
        return (
            (touch, 0.0)
            if self.prime
            else (centre, math.copysign(abs(touch - centre), cross(way, touch - centre)))
        )

    def touching(self, pair: Pair, towards: Pair | complex) -> Ruled:
        """The line from a pin to a point or another pin. It touches any friction circles."""
        way = (self.statics.centre(towards) if isinstance(towards, Pair) else towards) - self.statics.centre(
            pair
        )
        start, first = self._passing(pair, way)
        end, second = self._passing(towards, way) if isinstance(towards, Pair) else (towards, 0.0)
        way = unit(end - start) * polar(math.asin(min(max((second - first) / abs(end - start), -1), 1)))
        return Ruled(start + 1j * way * first, way)

    def parallel(self, pair: Pair, way: complex) -> Ruled:
        """The line at a pin in a given direction."""
        start, aside = self._passing(pair, way)
        return Ruled(start + 1j * unit(way) * aside, unit(way))

    def find(
        self, pair: Pair, member: Member, force: Result | None = None, couple: Result | None = None
    ) -> None:
        self.found[pair] = Reaction(pair, end_in(pair, member) or 0, self.seats[pair].at, force, couple)

    def begin(self, member: Member) -> None:
        """Start a step on one member."""
        words = words_for(self.statics.linkage, member)
        self.statics.part.step(
            f"*{words[0].upper()}{words[1:]}{f', case {len(self.prime)}' if self.prime else ''}.*"
        )

    def polygon(self, member: Member) -> ForcePolygon:
        body, number = self.body(member), len(self.prime)
        # One member has a polygon in more than one case only if it is ternary.
        again = any(view.name == f"forces-{body.tag}" for view in self.statics.part.views())
        name = f"forces-{body.tag}-{number}" if again else f"forces-{body.tag}"
        title = f"Forces on {body.words}" + (f", case {number}" if number else "")
        view = self.statics.force_view(name, title, self.known(member))
        return ForcePolygon(view, body.tag + (str(number) if again else ""))

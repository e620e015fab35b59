"""The equilibrium of one member under known forces: by concurrence, by Culmann's line, or by moments."""

from functools import cached_property
from itertools import combinations

from construct.base.errors import listing
from construct.base.markup import arm, joined, over, q, sub, sym
from construct.board.canvas import Point
from construct.board.results import Result, calculated_turning, calculated_vector, sense
from construct.geometry.plane import Ruled, cross, crossing, tidied, unit
from construct.linkages.forces.case import Case
from construct.linkages.forces.force_polygon import ForcePolygon
from construct.linkages.forces.free_body import SHALLOW, line_of
from construct.linkages.forces.known import Known, total
from construct.linkages.forces.pairs import Member, Pair


class Loaded:
    """A member that has known forces on it, and no more than three unknowns."""

    def __init__(self, case: Case, member: Member) -> None:
        self.case, self.member, self.statics, self.part = case, member, case.statics, case.statics.part
        self.knowns = case.known(member)
        self.body = case.body(member)
        self.laid = 0  # how many of the known forces are in the polygon

    @property
    def forces(self) -> list[Known]:
        return [known for known in self.knowns if known.force]

    def symbol(self, pair: Pair) -> str:
        return self.case.symbol(pair, self.member)

    @cached_property
    def polygon(self) -> ForcePolygon:
        return self.case.polygon(self.member)

    def lay(self) -> None:
        if waiting := self.forces[self.laid :]:
            self.part.say(f"In its force polygon, lay off {self.polygon.lay(waiting)}.")
            self.laid = len(self.forces)

    def find(self, pair: Pair, force: Result) -> None:
        self.case.find(pair, self.member, force)
        self.knowns += self.case.found[pair].acting_on(self.case.found[pair].on, self.case.prime)

    # The known forces as one.

    def resultant_line(self) -> Ruled | None:
        """Their line of action, if it can be had from a meeting of lines on the paper."""
        lines, whole = [line_of(known) for known in self.forces], total(self.forces)
        if len(lines) < len(self.knowns) or not whole:
            return None
        if all(
            abs(cross(line.way, lines[0].through - line.through)) < 1e-9 * self.body.size for line in lines
        ):
            return Ruled(lines[0].through, unit(whole))
        at = self.body.meeting(*lines) if len(lines) == 2 else None
        return None if at is None else Ruled(at, unit(whole))

    def resultant(self) -> tuple[Ruled, str]:
        """Draw that line. Gives it, and the name of the force along it."""
        self.lay()
        if len(self.forces) == 1:
            return line_of(self.forces[0]), self.forces[0].symbol
        line, symbol, polygon = self.resultant_line(), sub("R", self.body.tag), self.polygon
        assert line
        lines = [line_of(known) for known in self.forces]
        apart = len(lines) == 2 and self.body.meeting(*lines) is not None
        point = self.body.meet(*lines) if apart else self.body.point(line.through)
        whole = polygon.side(polygon.first, polygon.last, symbol, role="ghost")
        self.part.say(f"Their resultant {symbol} acts through {point.symbol}.")
        return Ruled(complex(point), self.body.view.direction(whole.vector)), symbol

    # Closing the polygon.

    def close(self, pair: Pair) -> None:
        """The one force that is left balances all the others."""
        symbol, forces = self.symbol(pair), self.forces
        if len(forces) > 1:
            self.lay()
            self.find(pair, self.polygon.closing(symbol))
            self.part.say(
                f"{joined(self.polygon.last.symbol, self.polygon.first.symbol)} closes it, and is {symbol}."
            )
        else:
            working = "".join(f"{known.symbol} reversed" for known in forces)
            uses = [known.result for known in forces]
            self.find(pair, calculated_vector("", -total(forces), "N", working=working, uses=uses))
            self.part.say(
                f"{symbol} is equal and opposite to {forces[0].symbol}." if forces else f"{symbol} is nought."
            )

    def close_with(self, first: Pair, second: Pair) -> None:
        """Two forces whose directions are known."""
        ways = self.case.seats[first].way, self.case.seats[second].way
        whole = total(self.forces)
        for idle, other, way in ((first, second, ways[1]), (second, first, ways[0])):
            if not tidied(cross(whole, way), 1e3 * abs(whole)):
                self.find(idle, calculated_vector("", 0j, "N"))
                self.part.say(f"Nothing calls on {self.symbol(idle)}, so it is nought.")
                self.close(other)
                return
        self.lay()
        symbols = self.symbol(first), self.symbol(second)
        for pair, force in zip((first, second), self.polygon.closed_by(symbols, ways), strict=True):
            self.find(pair, force)
        self.part.say(f"Close the polygon with lines parallel to {listing(symbols)}, and measure them.")

    # Moments.

    def by_moments(self, pair: Pair, about: Point) -> None:
        """A force along a known line, from moments about a point that the other unknowns pass through."""
        line, symbol = self.case.line(pair), self.symbol(pair)
        (moment, working), lever = self.body.moment(about, self.knowns), self.body.arm(about, line)
        moments = calculated_turning("", moment, "Nm", uses=[known.result for known in self.knowns])
        size = q(abs(moment), "Nm", drawn=True)
        quotient = over(size, arm(abs(lever), drawn=True))
        force = calculated_vector(
            "",
            -1000 * moment / lever * line.way,
            "N",
            working=f"moment about {about.symbol} ÷ arm = {quotient}",
            uses=[moments],
        )
        force.drawn = True
        self.part.say(
            f"Measure the arms about {about.symbol}. The known moment is "
            f"{working + ' = ' if '×' in working else ''}"
            f"{size} {sense(moment)}, and {symbol} = {force.size} balances it."
        )
        self.find(pair, force)

    def balancing_couple(self, about: complex) -> Result:
        point = self.body.point(about)
        moment, working = self.body.moment(point, self.knowns)
        couple = calculated_turning("", -moment, "Nm", working=working)
        couple.drawn = True
        return couple

    def place_slide(self, pair: Pair) -> None:
        """A slide's force acts wherever it must to balance the moments."""
        reaction = self.case.found[pair]
        moments = [known.wrench.moment(reaction.at) for known in self.knowns]
        scale = sum(abs(known.force) for known in self.knowns) * self.body.size / 1000
        if not tidied(sum(moments), 1e3 * scale):
            return
        others = [line_of(known) for known in self.forces if known.result is not reaction.force]
        if (
            len(others) == 2
            and len(self.forces) == len(self.knowns) == 3
            and self.body.meeting(*others) is not None
        ):
            reaction.at = point = self.body.meet(*others)
            self.part.say(f"{self.symbol(pair)} acts through {point.symbol}, where the other two meet.")
            return
        reaction.couple = self.balancing_couple(reaction.at)
        self.part.say(
            f"By moments about {sym(pair.point)}, the slide also exerts a couple of {reaction.couple.size}."
        )

    # Each number of unknown forces.

    def three_forces(self, along: Pair, pin: Pair) -> None:
        line, load = self.case.line(along), self.resultant_line()
        at = load and self.body.meeting(load, line)
        third = None if at is None else self.case.touching(pin, at)
        if self.case.seats[pin].way or not third or abs(cross(third.way, line.way)) < SHALLOW:
            self.by_moments(along, self.body.point(self.case.seats[pin].at))
            self.close(pin)
            return
        load, name = self.resultant()
        point = self.body.meet(load, line)
        third = self.case.touching(pin, point)
        self.case.narrow(pin, third)
        self.body.line(third).reach(point)
        self.part.say(
            f"The lines of {name} and {self.symbol(along)} meet at {point.symbol}, so {self.symbol(pin)} "
            f"passes through {point.symbol} too."
        )
        self.close_with(along, pin)

    def _culmann(self, alone: Pair, others: list[Pair]) -> None:
        load, name = self.resultant()
        first, second = (
            self.body.meet(load, self.case.line(alone)),
            self.body.meet(*map(self.case.line, others)),
        )
        way, polygon = (
            self.body.view.join(first, second, role="ghost", label="Culmann's line").way,
            self.polygon,
        )
        symbols, ways = [self.symbol(pair) for pair in others], [self.case.seats[pair].way for pair in others]
        corner = polygon.corner(polygon.last, polygon.first, (self.case.seats[alone].way, way))
        self.find(alone, polygon.side(polygon.last, corner, self.symbol(alone)))
        polygon.view.segment(corner, polygon.first, role="ghost")
        polygon.last = corner
        for pair, force in zip(
            others, polygon.closed_by((symbols[0], symbols[1]), (ways[0], ways[1])), strict=True
        ):
            self.find(pair, force)
        self.part.say(
            f"The lines of {name} and {self.symbol(alone)} meet at {first.symbol}, and those of "
            f"{listing(symbols)} "
            f"at {second.symbol}. The two resultants balance along {joined(first.symbol, second.symbol)}, "
            f"Culmann's line. Close a triangle with it for {self.symbol(alone)}, and then resolve it into "
            "the other two."
        )

    def four_forces(self, pairs: list[Pair]) -> None:
        load, lines = self.resultant_line(), {pair: self.case.line(pair) for pair in pairs}
        choices = [(next(p for p in pairs if p not in two), list(two)) for two in combinations(pairs, 2)]

        def openness(choice: tuple[Pair, list[Pair]]) -> float:
            """The sine of the sharpest angle that Culmann's line makes; nought if it is not to be had."""
            alone, (first, second) = lines[choice[0]], (lines[pair] for pair in choice[1])
            start, end = load and self.body.meeting(load, alone), self.body.meeting(first, second)
            if start is None or end is None or abs(end - start) < 0.1 * self.body.size:
                return 0.0
            return min(abs(cross(unit(end - start), line.way)) for line in (alone, first, second))

        if openness(best := max(choices, key=openness)) > SHALLOW:
            self._culmann(*best)
            return

        def remoteness(choice: tuple[Pair, list[Pair]]) -> float:
            first, second = (lines[pair] for pair in choice[1])
            parallel = abs(cross(first.way, second.way)) < 1e-9
            return float("inf") if parallel else abs(crossing(first, second) - self.body.middle)

        alone, others = min(choices, key=remoteness)
        self.by_moments(alone, self.body.meet(*(lines[pair] for pair in others)))
        self.close_with(*others)

    def two_unknown(self, first: Pair, second: Pair) -> None:
        seats = self.case.seats
        if seats[second].way and abs(cross(seats[first].way, seats[second].way)) > (
            SHALLOW if seats[second].is_line else 0.0
        ):
            self.close_with(first, second)
        else:
            self.three_forces(first, second)

    def solve(self) -> None:
        seats = self.case.seats
        unknown = sorted(self.case.unknown(self.member), key=lambda pair: seats[pair].unknowns)
        pairs = [pair for pair in unknown if not seats[pair].is_couple]
        if len(pairs) == 3:
            self.four_forces(pairs)
        elif len(pairs) == 2 < len(unknown):
            self.close_with(*pairs)
        elif len(pairs) == 2:
            self.two_unknown(*pairs)
        elif pairs:
            self.close(pairs[0])
        for pair in unknown:
            if seats[pair].is_couple:
                couple = self.balancing_couple(seats[pair].at)
                self.case.find(pair, self.member, couple=couple)
                self.part.say(f"The couple that balances the moments is {self.symbol(pair)} = {couple.size}.")
            elif not seats[pair].through:
                self.place_slide(pair)

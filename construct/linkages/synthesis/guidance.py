"""A body's given positions, and the four-bars that guide it through them, by calculation."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import permutations

import numpy as np
from msgspec import Struct

from construct.base.errors import InputError
from construct.geometry.plane import Points, Reals, bounds, span
from construct.geometry.search import summit
from construct.linkages.synthesis.burmester import burmester_links, circle_points, links_from
from construct.linkages.synthesis.defects import Design, Pins
from construct.linkages.synthesis.displacements import Displacement, Pair, undone


class Guidance(Struct, frozen=True, dict=True):
    """A side link is a pair: its fixed pivot, and its pin in position 1."""

    lines: Pins  # one line of the body, in each position
    letters: Sequence[str]  # for the ends of that line; the second has none if only its angle is given
    names: Sequence[str]  # of the four-bar

    @cached_property
    def moves(self) -> list[Displacement]:
        return [Displacement.between(self.lines[0], line) for line in self.lines[1:]]

    @cached_property
    def size(self) -> float:
        return span(end for line in self.lines for end in line)

    @cached_property
    def middle(self) -> complex:
        return sum(bounds(end for line in self.lines for end in line)) / 2

    @property
    def by_pins(self) -> bool:
        """Whether the line is the coupler itself."""
        return tuple(self.letters) == tuple(self.names[1:3])

    def path(self, point: complex) -> list[complex]:
        return [point, *(move.of(point) for move in self.moves)]

    def design(self, crank: Pair, rocker: Pair) -> Design:
        return Design(crank[0], rocker[0], list(zip(self.path(crank[1]), self.path(rocker[1]), strict=True)))

    def best(self, options: Sequence[tuple[Pair, Pair]]) -> Design | None:
        """The links should also be about as long as the body's moves, and near it."""

        def merit(design: Design) -> float:
            points = (design.a, design.d or 0j, *design.pins[0], *self.lines[0], *self.lines[-1])
            whole, least = span(points), min(design.lengths.values())
            return design.merit - 20 * math.log(whole / self.size) - 20 * math.log(whole / least)

        designs = (self.design(*links) for links in options)
        return max((each for each in designs if math.isfinite(each.merit)), key=merit, default=None)

    def centre_points(self, angles: Reals) -> tuple[Points, Points]:
        """For four positions: the pivots that will serve, on lines at some angles from a pole."""
        poles = [pole for move in self.moves if (pole := move.pole) is not None]
        if not poles:
            raise InputError(
                "the body does not turn, so four positions fix no links; give three", "positions"
            )
        pole = min(poles, key=lambda at: abs(at - self.middle))
        return circle_points(undone(self.moves), pole, self.size * np.exp(1j * angles))

    def _nearest_centre_point(self, rough: complex) -> complex:
        def nearest_of(branch: int) -> complex:
            def nearness(angles: Reals) -> Reals:
                return -np.abs(self.centre_points(angles)[branch] - rough)

            angle = summit(nearness, 0, math.pi, 3601)[0]
            return complex(self.centre_points(np.array([angle]))[branch][0])

        return min(map(nearest_of, (0, 1)), key=lambda at: abs(at - rough))

    def _spread_centre_points(self) -> list[complex]:
        """Some all along the curve, more closely near the body."""
        curve = np.concatenate(self.centre_points(np.linspace(0, math.pi, 720, endpoint=False)))
        kept: list[complex] = []
        for at in curve[np.abs(curve - self.middle) < 8 * self.size].tolist():
            if not kept or abs(at - kept[-1]) > 0.15 * (0.5 * self.size + abs(at - self.middle)):
                kept.append(at)
        return kept

    @cached_property
    def burmester_links(self) -> list[Pair]:
        """For five positions: every side link that there is."""
        return burmester_links(undone(self.moves), self.middle, self.size)

    def calculated(self, rough: Pair | None) -> Design:
        """For four or five positions: the best four-bar, or the one with its pivots nearest to two places."""
        if len(self.lines) == 5:
            links = self.burmester_links
        else:
            pivots = list(map(self._nearest_centre_point, rough)) if rough else self._spread_centre_points()
            links = links_from(undone(self.moves), pivots, self.size)
        options = [(crank, rocker) for crank, rocker in permutations(links, 2)]
        if rough:
            options = sorted(options, key=lambda o: abs(o[0][0] - rough[0]) + abs(o[1][0] - rough[1]))[:1]
        if design := self.best(options):
            return design
        raise InputError(
            f"no four-bar guides the body exactly through these {len(self.lines)} positions; "
            f"{'move the pivots further apart, ' if rough else ''}change a position, or leave one out",
            "positions",
        )

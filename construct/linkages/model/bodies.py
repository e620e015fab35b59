"""Rigid bodies, and where they stand: wholly (a pose), or as far as is known (a placing)."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
from msgspec import Struct, field

FRAME = 0
# A number or an array of numbers: the same arithmetic serves one position and a whole sweep.
Many = Any

# An equivalent link or block stands in for a sliding contact. A spacer keeps a rolling contact together, and
# serves only to find positions.
Role = Literal["", "barrel", "rod", "equivalent", "spacer"]


class Body(Struct):
    """A link. Its points are in its own axes, with its first end at the origin and its second on +x."""

    name: str
    points: dict[str, complex]
    bases: dict[str, tuple[str, str]] = field(default_factory=dict)  # what each further point is set off from
    is_block: bool = False  # it has one point, and takes its angle from a slide
    role: Role = ""

    @property
    def is_real(self) -> bool:
        return self.role not in ("equivalent", "spacer")

    @property
    def ends(self) -> tuple[str, str]:
        first, second, *_ = self.points
        return first, second

    def length(self, a: str, b: str) -> float:
        return abs(self.points[b] - self.points[a])


class Twist(NamedTuple):
    """Two bodies that turn together: the second's x axis lies along `way` in the first's axes."""

    first: int
    second: int
    way: complex


class Group(NamedTuple):
    """The first of the bodies that turn with a body, and the body's x axis in that leader's axes."""

    leader: int
    way: complex


class Pose(Struct):
    """A linkage in one position."""

    points: dict[str, complex]
    turns: list[complex]  # each body's x axis
    origins: list[complex]

    def place(self, body: int, local: complex) -> complex:
        return self.origins[body] + self.turns[body] * local


class Placing:
    """A linkage while it is being put together, in one position or in an array of them."""

    def __init__(self, bodies: Sequence[Body], groups: Sequence[Group]) -> None:
        self.bodies, self.groups = bodies, groups
        self.points: dict[str, Many] = dict(bodies[FRAME].points)
        self.turns: dict[int, Many] = {FRAME: 1 + 0j}  # of each group's leader, as unit vectors
        self.origins: dict[int, Many] = {FRAME: 0j}

    def turn(self, body: int) -> Many:
        leader, way = self.groups[body]
        return self.turns[leader] if way == 1 else self.turns[leader] * way

    def set_turn(self, body: int, turn: Many) -> None:
        leader, way = self.groups[body]
        self.turns[leader] = turn * (1 / np.abs(turn)) * (1 / way)  # dividing complex arrays is slow

    def align(self, body: int, first: str, second: str) -> None:
        """Take a body's angle from two of its points."""
        local = self.bodies[body].points
        self.set_turn(body, (self.points[second] - self.points[first]) * (1 / (local[second] - local[first])))

    def arm(self, body: int, start: str, end: str) -> Many:
        """The vector between two points of a body whose angle is known."""
        local = self.bodies[body].points
        return self.turn(body) * (local[end] - local[start])

    def place(self, body: int, point: str) -> None:
        """Put down a body of known angle by one known point."""
        local, turn = self.bodies[body].points, self.turn(body)
        self.origins[body] = self.points[point] - turn * local[point]
        for name, at in local.items():
            if name not in self.points:
                self.points[name] = self.origins[body] + turn * at

    def pose(self) -> Pose:
        return Pose(
            {name: complex(self.points[name]) for body in self.bodies for name in body.points},
            [complex(self.turn(body)) for body in range(len(self.bodies))],
            [complex(self.origins[body]) for body in range(len(self.bodies))],
        )

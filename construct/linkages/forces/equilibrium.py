"""The analytic check on forces: three equations for each moving body, solved all together."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from construct.base.errors import InputError
from construct.geometry.plane import Reals, cross, dot, polar, unit
from construct.linkages.analysis.solver import Motion
from construct.linkages.forces.pairs import Member, Pair, Seat
from construct.linkages.model.bodies import FRAME, Pose
from construct.linkages.model.loading import Loading

STILL = 1e-9  # of the fastest link's or slider's speed
TRIALS = 40


class Wrench(NamedTuple):
    """A force at a point, with a couple. They are in N, mm and N m."""

    body: int
    at: complex
    force: complex = 0j
    couple: float = 0.0

    def moment(self, about: complex) -> float:
        return self.couple + cross(self.at - about, self.force) / 1000


class Movement:
    """Which way each body is moving, at one position of a motion."""

    def __init__(self, motion: Motion, at: int = 0, sense: float = 1.0) -> None:
        linkage = motion.solver.linkage
        bodies, self.size = range(len(linkage.bodies)), linkage.size
        self.origins = [complex(motion.origin(body)[at]) for body in bodies]
        self.speeds = [sense * complex(motion.origin(body, 1)[at]) for body in bodies]
        self.omegas = [sense * float(motion.angle(body, 1)[at]) for body in bodies]
        self.least = STILL * max(*map(abs, self.speeds), *(abs(omega) * self.size for omega in self.omegas))

    def _sign(self, speed: float) -> float:
        return math.copysign(1, speed) if abs(speed) > self.least else 0.0

    def velocity(self, body: int, at: complex) -> complex:
        return self.speeds[body] + 1j * self.omegas[body] * (at - self.origins[body])

    def sliding(self, first: int, second: int, at: complex, way: complex) -> float:
        """Whether the second body moves over the first that way, the other way, or not at all."""
        return self._sign(dot(self.velocity(second, at) - self.velocity(first, at), way))

    def turning(self, first: int, second: int) -> float:
        return self._sign((self.omegas[second] - self.omegas[first]) * self.size)

    def opposes(self, wrench: Wrench) -> bool:
        along = self.sliding(FRAME, wrench.body, wrench.at, unit(wrench.force)) if wrench.force else 0.0
        return along + self.turning(FRAME, wrench.body) * wrench.couple < 0


class Friction(NamedTuple):
    """How a pair resists the second body's motion on the first. Each value has that motion's sign."""

    lean: float = 0.0  # the friction angle
    radius: float = 0.0  # of the friction circle

    def seated(self, seat: Seat, force: complex) -> Seat:
        """Where and how the reaction must act, if it is near to some force."""
        if self.radius:
            return seat._replace(at=seat.at + 1j * unit(force) * self.radius)
        return seat._replace(way=seat.way * polar(math.copysign(1, dot(force, seat.way)) * self.lean))


def friction_in(pair: Pair, loading: Loading, pose: Pose, movement: Movement) -> Friction:
    if pair.form == "pin":
        return Friction(
            radius=loading.circles.get(pair.point, 0.0) * movement.turning(pair.first, pair.second)
        )
    if pair.form in ("slide", "contact") and pair.point in loading.friction:
        seat = pair.seat(pose)
        sense = movement.sliding(pair.first, pair.second, seat.at, -1j * seat.way)
        return Friction(lean=sense * math.atan(loading.friction[pair.point]))
    return Friction()


def _units(pair: Pair, seat: Seat) -> list[Wrench]:
    """The reactions of unit size that a seat's own is made of."""
    ways = [seat.way] if seat.way else [1, 1j] if seat.through else []
    forces = [Wrench(pair.second, seat.at, way) for way in ways]
    return forces if seat.through else [*forces, Wrench(pair.second, seat.at, couple=1.0)]


def balanced(
    members: Sequence[Member], seats: Mapping[Pair, Seat], loads: Sequence[Wrench], pose: Pose
) -> dict[Pair, Wrench]:
    """The reactions that hold some members in equilibrium, each on its pair's second body."""
    rows = {body: row for row, member in enumerate(members) for body in member}

    def column(wrench: Wrench, body: int) -> Reals:
        found = np.zeros((len(members), 3))
        if body in rows:
            about = pose.origins[members[rows[body]][0]]
            found[rows[body]] = wrench.force.real, wrench.force.imag, wrench.moment(about)
        return found.ravel()

    units = [(pair, each) for pair, seat in seats.items() for each in _units(pair, seat)]
    matrix = np.array([column(each, pair.second) - column(each, pair.first) for pair, each in units]).T
    sizes = np.linalg.solve(matrix, -sum((column(load, load.body) for load in loads), np.zeros(len(matrix))))
    found = {pair: Wrench(pair.second, seat.at) for pair, seat in seats.items()}
    for (pair, each), size in zip(units, sizes.tolist(), strict=True):
        so_far = found[pair]
        found[pair] = so_far._replace(
            force=so_far.force + size * each.force, couple=so_far.couple + size * each.couple
        )
    return found


class Equilibrium(NamedTuple):
    reactions: dict[Pair, Wrench]  # each on its pair's second body
    seats: dict[Pair, Seat]  # with friction


def equilibrium(frictions: Mapping[Pair, Friction], loads: Sequence[Wrench], pose: Pose) -> Equilibrium:
    """Friction depends on the forces, so each trial seats the reactions as the last one found them."""
    smooth = seats = {pair: pair.seat(pose) for pair in frictions}
    bodies = {body for pair in seats for body in (pair.first, pair.second)} - {FRAME}
    for _ in range(TRIALS):
        try:
            found = balanced([(body,) for body in sorted(bodies)], seats, loads, pose)
        except np.linalg.LinAlgError:
            break
        before, least = seats, 1e-11 * max(abs(each.force) for each in found.values())
        seats = {
            pair: frictions[pair].seated(seat, found[pair].force)
            if abs(found[pair].force) > least
            else before[pair]
            for pair, seat in smooth.items()
        }
        moves = (abs(seats[p].at - before[p].at) + abs(seats[p].way - before[p].way) for p in seats)
        if max(moves) < 1e-10:
            return Equilibrium(found, before)
    raise InputError(
        "the linkage is self-locking here: friction grows as fast as the effort, so no effort can move it "
        "this way. Lessen the friction, or change the position",
        "friction",
    )

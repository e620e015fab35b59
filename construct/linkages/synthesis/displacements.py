"""A body's finite displacements, and the calculation of a link that keeps its length through them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from construct.geometry.plane import Ruled, dot, line_meets_circle, polar, unit

Pair = tuple[complex, complex]


class Displacement(NamedTuple):
    """It takes the point z to turn × z + shift."""

    turn: complex = 1
    shift: complex = 0j

    @staticmethod
    def about(centre: complex, angle: float) -> "Displacement":
        return Displacement(polar(angle), centre * (1 - polar(angle)))

    @staticmethod
    def between(first: Pair, second: Pair) -> "Displacement":
        """From one position of a line to another."""
        turn = unit((second[1] - second[0]) / (first[1] - first[0]))
        return Displacement(turn, second[0] - turn * first[0])

    def of(self, point: complex) -> complex:
        return self.turn * point + self.shift

    def undone(self) -> "Displacement":
        return Displacement(1 / self.turn, -self.shift / self.turn)

    def then(self, other: "Displacement") -> "Displacement":
        return Displacement(other.turn * self.turn, other.of(self.shift))

    @property
    def pole(self) -> complex | None:
        """The point that stays where it is. A translation has none."""
        return self.shift / (1 - self.turn) if abs(1 - self.turn) > 1e-9 else None


Moves = Sequence[Displacement]  # from position 1 to each later one


def undone(moves: Moves) -> list[Displacement]:
    """The frame's moves, as the body sees them."""
    return [move.undone() for move in moves]


def centre_for(moves: Moves, pin: complex) -> complex | None:
    """The point that a pin keeps its distance from. None if its positions are in line, or coincide."""
    chords = np.array([move.of(pin) - pin for move in moves])
    rows = np.column_stack([chords.real, chords.imag])
    (x, y), _, _, sizes = np.linalg.lstsq(rows, np.abs(chords) ** 2 / 2, rcond=None)
    return pin + complex(x, y) if sizes[1] > 1e-4 * sizes[0] > 1e-12 * abs(pin) else None


def centres_on(move: Displacement, pin: complex, locus: Ruled | tuple[complex, float]) -> list[complex]:
    """As `centre_for`, with two positions: those on a line, or on a circle given by centre and radius."""
    chord = move.of(pin) - pin
    if abs(chord) < 1e-6 * (abs(pin) + abs(move.shift)) or not chord:
        return []
    middle, way = pin + chord / 2, unit(chord)
    if isinstance(locus, Ruled):
        slope = dot(locus.way, way)
        reach = dot(middle - locus.through, way)
        return [locus.through + locus.way * reach / slope] if abs(slope) > 1e-4 else []
    centre, radius = locus
    if abs(dot(middle - centre, way)) > radius * (1 + 1e-9):
        return []
    return [line_meets_circle(Ruled(middle, 1j * way), centre, radius, ahead=side) for side in (True, False)]

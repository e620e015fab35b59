"""A designed linkage in its positions, and whether its crank can really drive it through them."""

import cmath
import math
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, pairwise

from msgspec import Struct

from construct.geometry.plane import TURN, heading, polar, turned
from construct.linkages.model.named import FourBar
from construct.linkages.synthesis.displacements import Pair

Pins = Sequence[Pair]  # B and C in each position
GOOD_TRANSMISSION = 55.0  # degrees; more is not worth ill-matched links


class Design(Struct, frozen=True, dict=True):
    a: complex
    d: complex | None  # None for a slider, which runs along x
    pins: Pins
    travel: Sequence[float] = ()  # the crank's angles in turn, if it has no choice of the way round

    def from_the_rocker(self) -> "Design":
        assert self.d is not None
        return Design(self.d, self.a, [(c, b) for b, c in self.pins])

    @cached_property
    def lengths(self) -> dict[str, float]:
        b, c = self.pins[0]
        if self.d is None:
            return {"crank": abs(b - self.a), "rod": abs(c - b)}
        lines = {"frame": self.d - self.a, "crank": b - self.a, "coupler": c - b, "rocker": c - self.d}
        return {name: abs(line) for name, line in lines.items()}

    @property
    def bar(self) -> FourBar:
        frame, crank, coupler, rocker = self.lengths.values()
        return FourBar(frame, crank, coupler, rocker)

    @cached_property
    def transmissions(self) -> list[float]:
        """In each position, in degrees. It is positive on the open branch, or with a slider to the right."""
        return [math.degrees(turned(b - c, -1j if self.d is None else self.d - c)) for b, c in self.pins]

    @property
    def worst_transmission(self) -> float:
        """How near a position comes to a dead point, in degrees."""
        return min(90 - abs(90 - abs(angle)) for angle in self.transmissions)

    @property
    def is_open(self) -> bool:
        """The branch that most positions are on."""
        return sum(math.copysign(1, angle) for angle in self.transmissions) + self.transmissions[0] / 360 > 0

    @property
    def strays(self) -> list[int]:
        """The positions on the other branch, from 1. One at a dead point is on both."""
        sines = (math.sin(math.radians(angle)) * (1 if self.is_open else -1) for angle in self.transmissions)
        return [number for number, sine in enumerate(sines, 1) if sine < -1e-6]

    def _jams(self, start: float, end: float) -> bool:
        """Whether the crank meets a limit between two of its angles."""
        low, high = sorted((start, end))
        # The crank pin is nearest to the output's path, and furthest, when in line with its normal.
        normal = math.pi / 2 if self.d is None else cmath.phase(self.d - self.a)
        first = normal + math.pi * math.ceil((low - normal) / math.pi)
        angles = [low, high, *(angle for angle in (first, first + math.pi) if angle < high)]
        pins = [self.a + polar(angle, self.lengths["crank"]) for angle in angles]
        if self.d is None:
            return max(abs((b - self.pins[0][1]).imag) for b in pins) > self.lengths["rod"] * (1 + 1e-9)
        bar, diagonals = self.bar, [abs(self.d - b) for b in pins]
        folds = min(diagonals) < abs(bar.coupler - bar.rocker) * (1 - 1e-9)
        return folds or max(diagonals) > (bar.coupler + bar.rocker) * (1 + 1e-9)

    @cached_property
    def _angles(self) -> list[float]:
        return [cmath.phase(b - self.a) for b, _ in self.pins]

    @cached_property
    def blocked(self) -> bool:
        """Whether a limit position stands between two of the positions."""
        if self.travel:
            return self._jams(min(self.travel), max(self.travel))
        start = self._angles[0]
        ahead = (start + (angle - start) % TURN for angle in self._angles[1:])
        return any(self._jams(start, end) and self._jams(start, end - TURN) for end in ahead)

    @cached_property
    def run(self) -> list[float]:
        """The crank's angles as it turns one way through the positions in order. None, if it cannot."""
        steps = [heading(polar(b - a)) for a, b in pairwise(self._angles)]
        ways = (steps, [step - TURN for step in steps])
        options = [list(accumulate(way, initial=self._angles[0])) for way in ways]
        clear = [run for run in options if abs(run[-1] - run[0]) < TURN and not self._jams(run[0], run[-1])]
        return min(clear, key=lambda run: abs(run[-1] - run[0]), default=[])

    @property
    def branch_defect(self) -> bool:
        return bool(self.strays) or self.blocked

    @property
    def order_defect(self) -> bool:
        if self.travel:
            return list(self.travel) not in (sorted(self.travel), sorted(self.travel, reverse=True))
        return not (self.run or self.blocked)

    @cached_property
    def merit(self) -> float:
        """To choose among designs: no defect, then good transmission angles and links of like size."""
        lengths = list(self.lengths.values())
        if self.d is None:  # a slider's stroke stands for the frame
            lengths.append(max(abs(c - self.pins[0][1]) for _, c in self.pins))
        if min(lengths) < 1e-4 * max(lengths):
            return -math.inf
        faults = self.branch_defect + self.order_defect
        return (
            min(self.worst_transmission, GOOD_TRANSMISSION)
            - 20 * math.log(max(lengths) / min(lengths))
            - 1000 * faults
        )

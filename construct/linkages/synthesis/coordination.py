"""What a function generator must do, and a linkage that does it."""

import cmath
import math
from functools import cached_property

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from construct.geometry.plane import Reals, polar
from construct.linkages.synthesis.defects import Design
from construct.linkages.synthesis.displacements import Displacement, Pair
from construct.problems.formula import Formula

INPUT, OUTPUT = 0, 1  # the linkage's two ends


class Function(Struct, frozen=True, dict=True):
    """What is to be generated. `formula` takes x as the problem states it."""

    formula: Formula
    x: tuple[float, float]
    input: tuple[float, float]
    output: tuple[float, float]
    chosen: list[float] | None  # precision points; None for Chebyshev's
    count: int = 3

    @property
    def spacing(self) -> Reals:
        """The angles round a semicircle that project onto Chebyshev's points."""
        return math.pi * (np.arange(self.count) + 0.5) / self.count

    @property
    def precision(self) -> Reals:
        low, high = self.x
        return np.array(self.chosen or (low + high) / 2 - (high - low) / 2 * np.cos(self.spacing))

    @cached_property
    def y(self) -> Reals:
        return self.formula(np.array(self.x))

    @property
    def gain(self) -> float:
        """The output's move for one unit of y."""
        return float((self.output[1] - self.output[0]) / (self.y[1] - self.y[0]))

    def settings(self, x: Reals) -> tuple[Reals, Reals]:
        crank = self.input[0] + (x - self.x[0]) * (self.input[1] - self.input[0]) / (self.x[1] - self.x[0])
        return crank, self.output[0] + (self.formula(x) - self.y[0]) * self.gain


class Coordination(Struct, frozen=True):
    """The crank turns about the origin. A rocker's pivot is on +x, and a slider runs parallel to x."""

    frame: float | None  # None for a slider-crank
    settings: tuple[Reals, Reals]  # of the input and the output, in each position
    stated: tuple[bool, bool]  # for each: its settings are given, and not just its moves from the first
    function: Function | None = None

    @property
    def count(self) -> int:
        return len(self.settings[INPUT])

    @property
    def size(self) -> float:
        """The frame; or about the crank that a slider's moves call for."""
        turn, stroke = (float(np.ptp(each)) for each in self.settings)
        return self.frame or stroke / min(turn, 1.0)

    def pivot(self, end: int) -> complex | None:
        return 0j if end == INPUT else None if self.frame is None else complex(self.frame)

    def steps(self, end: int) -> list[float]:
        """From position 1 to each later one."""
        return [float(each - self.settings[end][0]) for each in self.settings[end][1:]]

    def moves(self, end: int) -> list[Displacement]:
        pivot = self.pivot(end)
        return [
            Displacement(1, step) if pivot is None else Displacement.about(pivot, step)
            for step in self.steps(end)
        ]

    def relative(self, end: int) -> list[Displacement]:
        """The moves of one end's link, as seen from the other's."""
        pairs = zip(self.moves(end), self.moves(1 - end), strict=True)
        return [own.then(other.undone()) for own, other in pairs]

    def through(self, first: Pair) -> "Generator":
        """The linkage that has its two pins so in position 1."""
        (b, c), starts = first, [float(each[0]) for each in self.settings]
        crank_lead = cmath.phase(b * polar(-starts[INPUT]))
        if self.frame is None:
            return Generator(self, abs(b), abs(c - b), c.imag, (crank_lead, c.real - starts[OUTPUT]))
        rocker = (c - self.frame) * polar(-starts[OUTPUT])
        return Generator(self, abs(b), abs(c - b), abs(rocker), (crank_lead, cmath.phase(rocker)))


class Generator(Struct, frozen=True, dict=True):
    wanted: Coordination
    crank: float  # a negative arm points the other way
    coupler: float
    arm: float  # the rocker, or the slider's offset
    leads: tuple[float, float] = (0.0, 0.0)  # by which each link is ahead of its setting

    @property
    def settings(self) -> tuple[Reals, Reals]:
        """Those of the links themselves."""
        inputs, outputs = self.wanted.settings
        return inputs + self.leads[INPUT], outputs + self.leads[OUTPUT]

    def pins(self, angle: float, output: float) -> Pair:
        frame = self.wanted.frame
        c = complex(output, self.arm) if frame is None else frame + polar(output, self.arm)
        return polar(angle, self.crank), c

    @cached_property
    def design(self) -> Design:
        inputs, function = self.settings[INPUT], self.wanted.function
        travel = np.array(function.input) + self.leads[INPUT] if function else inputs
        return Design(
            0j,
            self.wanted.pivot(OUTPUT),
            [self.pins(*pair) for pair in zip(*self.settings, strict=True)],
            (travel + (math.pi if self.crank < 0 else 0)).tolist(),
        )

    def error(self, inputs: Reals, outputs: Reals) -> Reals:
        """The output reached less the one wanted; NaN where the linkage does not close."""
        b, wanted = self.crank * np.exp(1j * (inputs + self.leads[INPUT])), outputs + self.leads[OUTPUT]
        side = 1 if self.design.is_open else -1
        with np.errstate(invalid="ignore", divide="ignore"):
            if self.wanted.frame is None:
                return np.asarray(
                    b.real + side * np.sqrt(self.coupler**2 - (b.imag - self.arm) ** 2) - wanted
                )
            diagonal = b - self.wanted.frame
            cosine = (np.abs(diagonal) ** 2 + self.arm**2 - self.coupler**2) / np.abs(2 * diagonal * self.arm)
            return np.asarray(
                np.angle(diagonal * self.arm * np.exp(-1j * (side * np.arccos(cosine) + wanted)))
            )

    def as_reached(self) -> "Generator":
        """With the outputs that it truly gives, for a linkage that only comes near those wanted."""
        inputs, outputs = self.wanted.settings
        settings = inputs, outputs + self.error(inputs, outputs)
        return replace(self, wanted=replace(self.wanted, settings=settings))

"""One of the three diagrams. All are drawn to the displacement's scale, so heights pass between them."""

import math

import numpy as np

from construct.base.markup import NBSP, number, q, shown_unit
from construct.board.canvas import Label, Point, Scale
from construct.board.marks import Curve, Line, Tick
from construct.board.record import Part
from construct.geometry.plane import Reals
from construct.geometry.sampling import sampled
from construct.machines.differentiation.curves import PER_UNIT, WORDS, Curves, Trace

UP, ACROSS = "displacement", "base"  # the keys of the two scales
SUFFIXES = {"deg": "°", "s": f"{NBSP}s"}
FLAT = 1e-4  # of the displacement's height: a curve that is lower than this is its base line


def round_below(value: float, steps: tuple[float, ...] = (1, 2, 2.5, 4, 5)) -> float:
    decade = 10.0 ** math.floor(math.log10(value) + 1e-9)
    return max(step * decade for step in steps if step * decade <= value * (1 + 1e-8))


def _values(trace: Trace) -> Reals:
    return trace.at(np.linspace(*trace.span, 361))


class Diagram:
    """The displacement, or the rate of the diagram before it."""

    def __init__(self, part: Part, curves: Curves, source: "Diagram | None" = None) -> None:
        self.order: int = source.order + 1 if source else 0
        self.curves, self.trace, self.stations = curves, curves.traces[self.order], curves.traces[0].sites
        self.shown = shown_unit(self.trace.unit, inches=part.board.inches)[1]
        self.width, self.points = float(np.ptp(self.stations)), list[Point]()
        values = _values(self.trace)
        low, high = float(values.min()), float(values.max())
        # The value at its base line: nought, unless the whole displacement lies far from that.
        self.datum = 0.0 if source or max(low, -high) <= 0.5 * (high - low) else low
        low, high = min(low - self.datum, 0.0), max(high - self.datum, 0.0)
        self.size: float = source.size if source else high - low or 1.0  # of the displacement's diagram
        self.times: list[float] = []  # the distance of each pole so far
        self.worth = 1.0  # of its own quantity, for each unit of height
        if source:
            per_second = source.worth / PER_UNIT.get(source.trace.unit, 1.0)
            self.times = [*source.times, self._pole_time((high - low) / per_second)]
            self.worth = per_second / self.times[-1]
        self.flat = high - low < FLAT * self.size * self.worth
        self.low, self.high = (0.0, 0.0) if self.flat else (low / self.worth, high / self.worth)
        up, across = Scale(UP, curves.traces[0].unit, 72, 120), Scale(ACROSS, curves.base.unit, 300, 380)
        self.view = part.view(f"{WORDS[self.order]}-curve", self.trace.title, up, across)
        self.view.lined_up, self.view.states_scale = "column", not source

    def _pole_time(self, spread: float) -> float:
        """A round time that makes this curve about as tall as the first, if the pole is not too far off."""
        longest = self.width / self.curves.base.per_second / 3
        return round_below(min(1.25 * self.size / spread, longest) if spread else longest)

    @property
    def pole_distance(self) -> float:
        """Along the base."""
        return self.times[-1] * self.curves.base.per_second

    @property
    def grid(self) -> Reals:
        return np.linspace(*self.trace.span, 361)

    def heights(self, at: Reals) -> Reals:
        """As the model has them."""
        return np.zeros(len(at)) if self.flat else (self.trace.at(at) - self.datum) / self.worth

    def as_drawn(self, height: float) -> float:
        """With what a set square adds to a ray, on a diagram three times as wide as it is high."""
        if self.flat or abs(height) < 1e-7 * (self.high - self.low):
            height = 0.0
        run = self.pole_distance * 3 * self.size / self.width
        return height + self.view.hand.skew() * (run + height**2 / run)

    def frame(self) -> None:
        """An ordinate at each reading, and graduations at the right."""
        low, high, (left, right) = (
            self.low,
            max(self.high, self.low + 0.2 * self.size),
            self.stations[[0, -1]],
        )
        foot = low - 0.16 * self.size if low < -0.01 * self.size else low  # room for a trough's label
        self.view.add(Line(complex(left), complex(right), "component"))
        for x in self.stations:
            self.view.add(
                Line(complex(x, foot), complex(x, high), "component" if x == left else "grid"),
                Tick(complex(x, foot), -1j, number(round(x, 9)) + SUFFIXES.get(self.curves.base.unit, "")),
            )
        first, last = ((self.datum + end * self.worth) / self.division for end in (low, high))
        for n in range(math.ceil(first - 1e-6), math.floor(last + 1e-6) + 1):
            height = (n * self.division - self.datum) / self.worth
            self.view.add(Tick(complex(right, height), 1, q(n * self.division, self.trace.unit)))
        # The sheet leaves room only for a short number beside a graduation, so an unseen point asks for more.
        self.view.add(Curve(np.array([right + 0.08 * self.width], complex), ""))

    @property
    def division(self) -> float:
        """The round amount between its graduations."""
        return round_below(self.shown * self.size * self.worth / 2.5, (1, 2, 5)) / self.shown

    def plot(self, number: int, x: float, height: float) -> Point:
        label = Label(f"{number}{('', '′', '″')[self.order]}", kind="small", away=1j, optional=True)
        self.points.append(self.view.along(complex(x), 1j, height, label))
        return self.points[-1]

    def fair(self) -> None:
        """The model's curve, which is checked to pass through the points."""
        if self.view.hand.exact:
            curve = sampled(lambda at: at + 1j * self.heights(at), self.grid, 1e-5, stretched=True)[1]
            self.view.curve(Curve(curve), through=self.points)

"""Carrying out a plan by calculation: where arcs and lines meet, for one input or for an array of them."""

from collections.abc import Sequence

import numpy as np

from construct.linkages.analysis.plan import Aim, Align, Close, Drive, Meet, Operation, Place, Swing
from construct.linkages.model.bodies import Many, Placing
from construct.linkages.model.drivers import Crank
from construct.linkages.model.joints import Slide
from construct.linkages.model.linkage import Linkage
from construct.linkages.model.loci import Arc, Track

TOUCH = 1e-12


def _root(square: Many, margin: Many) -> Many:
    """The square root, taking a miss within rounding error as a touch."""
    return np.sqrt(np.where(margin < -TOUCH, np.nan, np.maximum(square, 0.0)))


def offset_of(linkage: Linkage, aim: Aim) -> float:
    """Across the slot, the target keeps this distance from the guide's pivot."""
    slide, slider = aim.slide, linkage.bodies[aim.slide.body].points
    on_guide = (slide.origin - linkage.bodies[slide.guide].points[aim.pivot]) / slide.way
    return (on_guide + slide.facing * (slider[aim.target] - slider[slide.point])).imag


class Assembling(Placing):
    """The result of a plan. Where the linkage cannot close, its points are NaN.

    Each two-way choice has a sign, and a *margin*: positive where its loci cross, nought where they touch.
    """

    def __init__(
        self, linkage: Linkage, position: Many, signs: Sequence[Many], trials: Sequence[Many]
    ) -> None:
        self.linkage, self.size = linkage.locked(position), linkage.size
        super().__init__(self.linkage.bodies, linkage.groups)
        self.inputs, self.signs, self.trials = linkage.set_to(position), signs, trials
        self.margins: list[Many] = []
        self.misfit: Many = 0.0  # of the last trial

    def _meet(self, meet: Meet) -> Many:
        if isinstance(meet.first, Track) and isinstance(meet.second, Track):
            (a, u), (b, v) = meet.first.line(self, meet.point), meet.second.line(self, meet.point)
            skew = (np.conj(u) * v).imag
            return a + u * (np.conj(b - a) * v).imag / np.where(np.abs(skew) < 1e-9, np.nan, skew)
        assert isinstance(meet.first, Arc) and meet.choice is not None
        (centre, radius), sign = meet.first.circle(self, meet.point), self.signs[meet.choice]
        if isinstance(meet.second, Track):
            through, way = meet.second.line(self, meet.point)
            local = (centre - through) * np.conj(way)
            self.margins.append(1 - (local.imag / radius) ** 2)
            return through + way * (local.real + sign * radius * _root(self.margins[-1], self.margins[-1]))
        other, reach = meet.second.circle(self, meet.point)
        gap = other - centre
        apart = gap.real**2 + gap.imag**2
        heron = ((radius + reach) ** 2 - apart) * (apart - (radius - reach) ** 2)
        self.margins.append(heron / (radius + reach) ** 4)
        spread = np.where(apart < TOUCH**2 * radius**2 * 1e4, np.nan, 2 * apart)
        shape = apart + (radius**2 - reach**2) + 1j * sign * _root(heron, self.margins[-1])
        return centre + gap * shape * (1 / spread)

    def _aim(self, aim: Aim) -> None:
        offset, reach = offset_of(self.linkage, aim), self.points[aim.target] - self.points[aim.pivot]
        square = np.abs(reach) ** 2 - offset**2
        self.margins.append(square / self.size**2)
        along = self.signs[aim.choice] * _root(square, self.margins[-1])
        blind = np.where(np.abs(reach) < 1e-10 * self.size, np.nan, 1.0)
        self.set_turn(aim.slide.guide, blind * reach / (along + 1j * offset) / aim.slide.way)

    def _close(self, aside: int | Slide) -> Many:
        if isinstance(aside, Slide):
            through, way = aside.track(self.bodies, aside.body, aside.point).line(self, aside.point)
            return ((self.points[aside.point] - through) * np.conj(way)).imag
        a, b = self.linkage.pins_of(aside)
        return np.abs(self.points[b] - self.points[a]) - self.bodies[aside].length(a, b)

    def _drive(self, number: int) -> None:
        driver, position = self.linkage.setters[number], self.inputs[number]
        if isinstance(driver, Crank):
            self.set_turn(driver.body, np.exp(1j * position) * (1 / driver.axis))
        elif (slide := self.linkage.slides[driver.slide]).on_frame:
            self.points[slide.point] = slide.origin + slide.way * position

    def do(self, operation: Operation) -> None:
        match operation:
            case Drive(number):
                self._drive(number)
            case Place(body, point):
                self.place(body, point)
            case Align(body, first, second):
                self.align(body, first, second)
            case Meet():
                self.points[operation.point] = self._meet(operation)
            case Aim():
                self._aim(operation)
            case Swing(body, _, trial):
                self.set_turn(body, np.exp(1j * self.trials[trial]))
            case Close():
                self.misfit = self._close(operation.aside)

    def closed(self) -> Many:
        """Where the linkage closes."""
        return np.isfinite(sum(self.points.values()) + sum(self.turns.values()))


def carry_out(
    linkage: Linkage,
    operations: Sequence[Operation],
    position: Many,
    signs: Sequence[Many],
    trials: Sequence[Many] = (),
) -> Assembling:
    done = Assembling(linkage, position, signs, trials)
    with np.errstate(invalid="ignore", divide="ignore"):
        for operation in operations:
            done.do(operation)
    return done

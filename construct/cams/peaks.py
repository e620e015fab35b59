"""The follower's greatest velocity, acceleration and jerk in each segment, and its motion at one angle."""

import math
from fractions import Fraction
from functools import partial

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from construct.base.markup import arm, number, over, q, sub
from construct.board.record import Part
from construct.board.results import calculated
from construct.cams.model.motion import Motion, Segment
from construct.geometry.plane import TURN, tidied

POWERS = {1: "", 2: "²", 3: "³"}


class Rates(Struct, frozen=True):
    """Turns derivatives by cam angle into those by time, or leaves them so where there is no speed."""

    omega: float | None
    swinging: bool = False

    def unit(self, order: int) -> str:
        if order == 0:
            return "deg" if self.swinging else "mm"
        if self.omega is None:
            return ("rad/rad" if self.swinging else "mm/rad") + POWERS[order]
        return ("rad/s" if self.swinging else "m/s") + (str(order) if order > 1 else "")

    def factor(self, order: int) -> float:
        if order == 0:
            return math.degrees(1) if self.swinging else 1.0
        return 1.0 if self.omega is None else abs(self.omega) ** order / (1 if self.swinging else 1000)

    def names(self, order: int) -> tuple[str, str]:
        """A derivative's key and its letter."""
        if self.omega is None:
            return ("s", "ds", "d2s", "d3s")[order], "s" + "'" * order
        if self.swinging:
            return ("s", "omega", "alpha", "j")[order], "ψωαj"[order]
        return "svaj"[order], "svaj"[order]

    def as_taken(self, part: Part) -> "Rates":
        """The rates as the hand takes the speed from the data."""
        return (
            replace(self, omega=self.omega * 60 / TURN) if self.omega and part.slips("rpm-as-rad/s") else self
        )


def _constant(factor: float) -> tuple[str, str]:
    """A law's constant as the top and bottom of a fraction, with π kept where it has one."""
    for power, sign in enumerate(("", "π", "π²", "π³")):
        ratio = Fraction(factor / math.pi**power).limit_denominator(8)
        if math.isclose(ratio * math.pi**power, factor, rel_tol=1e-7):
            top, bottom = (str(whole) if whole > 1 else "" for whole in ratio.as_integer_ratio())
            return top + sign, bottom
    return number(factor), ""


def _working(segment: Segment, rates: Rates, order: int, size: float) -> str:
    """A peak as so many times h(ω/β)ⁿ."""
    top, bottom = _constant(size * segment.span**order / abs(segment.lift))
    if rates.swinging:
        lift = q(abs(segment.lift), "rad")
    else:
        lift = arm(abs(segment.lift)) if rates.omega else q(abs(segment.lift))

    def raised(amount: str) -> str:
        return f"({amount}){POWERS[order]}" if order > 1 else amount

    power = f"^{order}" if order > 1 else ""
    formula = over(f"{top}$hω{power}$" if rates.omega else f"{top}$h$", f"{bottom}$β{power}$")
    above = top, lift, raised(q(abs(rates.omega), "rad/s")) if rates.omega else ""
    below = bottom, raised(q(segment.span, "rad"))
    return f"{formula} = {over(*(' × '.join(filter(None, terms)) for terms in (above, below)))}"


def _peak(motion: Motion, order: int, segment: int) -> tuple[float, bool]:
    """Its size, and whether a sudden change makes it infinite."""
    return motion.peak(order, segment)[0], motion.unbounded(order, segment)


def segment_peaks(
    part: Part, motion: Motion, rates: Rates, orders: tuple[int, ...], reach: float = 0.0
) -> None:
    """Each segment's greatest values. `reach` is an oscillating arm's length, for the speed of its end."""
    for count, segment in enumerate(motion.segments, 1):
        for order in orders:
            key, letter = rates.names(order)
            size, sudden = part.board.hand.separately(
                f"peak {order} of {count}", partial(_peak, motion, order, count - 1)
            )
            symbol = f"{count}. {segment.word.capitalize()}: {sub(letter, 'm')}" if segment.law else ""
            result = calculated(f"{key}_max_{count}", size * rates.factor(order), rates.unit(order), symbol)
            if segment.law and sudden:
                result.value, result.remark = None, "at a sudden change"
            elif segment.law and size:
                result.working = _working(segment, rates, order, size)
            result.series = f"{key}_max" if segment.law else ""
            part.give(result)
            if rates.swinging and rates.omega and reach and order < 3:
                linear, of_end = (
                    None if result.value is None else result.number * reach / 1000,
                    Rates(rates.omega),
                )
                part.give(
                    calculated(
                        f"{of_end.names(order)[0]}_max_{count}", linear, of_end.unit(order), uses=[result]
                    )
                )


def at_angle(part: Part, motion: Motion, rates: Rates, angle: float | None) -> None:
    """The follower's motion at one cam angle that the problem asks about."""
    if angle is None:
        return
    for order, value in enumerate(motion.at(angle % TURN)[:3]):
        key, letter = rates.names(order)
        size = tidied(float(value), np.abs(motion.samples[order]).max()) * rates.factor(order)
        part.give(
            calculated(f"{key}_at", size, rates.unit(order), f"${letter}$ at {q(math.degrees(angle), 'deg')}")
        )

"""A torque over a cycle as it is typed: points, a formula, or a formula for each stretch of the cycle."""

import math
import re
from collections.abc import Mapping
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from msgspec import Struct

from construct.base.errors import InputError, quoted
from construct.base.markup import amount, literal, q
from construct.geometry.plane import Points, Reals
from construct.geometry.sampling import FINE, sampled
from construct.machines.flywheels.diagram import PLACES, Trace
from construct.problems import fields as f
from construct.problems.fields import Field
from construct.problems.formula import Formula, parse_formula
from construct.problems.quantities import LARGEST, Quantity, quantity

LONGEST_CYCLE = 2160.0
MOST_POINTS = 1500
MOST_STATED = 12
STEP = 1 / 16  # degrees between a formula's first samples


class Law(NamedTuple):
    text: str
    formula: Formula
    end: float = 0.0  # in degrees; nought if it holds throughout


class Typed(Struct, frozen=True):
    """Points or laws. Bare numbers have no unit yet."""

    points: tuple[tuple[float, Quantity], ...] = ()
    laws: tuple[Law, ...] = ()

    @property
    def end(self) -> float:
        return self.points[-1][0] if self.points else self.laws[-1].end


def in_degrees(radians: float) -> float:
    return round(math.degrees(radians), PLACES)


def _law(typed: Any, units: str) -> Law:
    text = re.sub(r"^\s*[A-Za-z]\w?\s*=\s*", "", f.TEXT.read(typed, units))
    bare = re.sub(r"(?i)θ|theta", " x ", text)
    return Law(text, parse_formula(re.sub(r"([\d.]+)\s*(?:°|deg\b)", r"(\1*pi/180)", bare)))


def _point(typed: Any, units: str) -> tuple[float, Quantity]:
    if not isinstance(typed, list | tuple) or len(typed) != 2:
        raise InputError(f"{quoted(typed)} is no point; write [angle, torque], such as [90, 1500]")
    return in_degrees(f.ANGLE.read(typed[0], units)), quantity(typed[1], "", "torque")


STRETCH = f.table(
    Field("to", f.angle_within(1, LONGEST_CYCLE), "the angle at which it ends", "180", required=True),
    Field("formula", f.Reader(_law), "in x", '"900 * sin(x)"', required=True),
)


def _torque(typed: Any, units: str) -> Typed:
    if not isinstance(typed, list | tuple):
        if re.search(r"(?i)[\d\s](k?N[ .·-]?m|lbf?[ .·-]?(ft|in))\s*$", str(typed)):
            raise InputError(
                f"{quoted(typed)} has a unit; "
                + (
                    "write the formula without it, and add torque_unit if it is not N m"
                    if re.search("(?i)sin|cos", str(typed))
                    else "leave out a steady torque, which follows from the other"
                )
            )
        return Typed(laws=(_law(typed, units),))
    if typed and isinstance(typed[0], Mapping):
        stretches = f.several(STRETCH, 1, 12).read(typed, units)
        laws = tuple(each["formula"]._replace(end=in_degrees(each["to"])) for each in stretches)
        if any(first.end >= second.end for first, second in pairwise(laws)):
            raise InputError("the stretches are out of order; make each one end after the one before")
        return Typed(laws=laws)
    points = f.several(f.Reader(_point), 2, MOST_POINTS).read(typed, units)
    angles = [angle for angle, _ in points]
    if angles[0] or angles != sorted(angles) or not 1 <= angles[-1] <= LONGEST_CYCLE:
        raise InputError(
            f"the angles must rise from 0° to the end of the cycle, at most {LONGEST_CYCLE:g}°; "
            "put the points in order, starting at 0"
        )
    return Typed(points=tuple(points))


TORQUE = f.Reader(_torque)


def _period(law: Law) -> float:
    """The fewest whole turns after which a formula repeats."""
    angles = np.linspace(0.1, 6.1, 37)
    first = law.formula(angles)
    for turns in range(1, round(LONGEST_CYCLE / 360) + 1):
        again = law.formula(angles + turns * math.tau)
        if np.allclose(
            again, first, rtol=0, atol=1e-9 * np.nanmax(np.abs(np.append(first, 0))), equal_nan=True
        ):
            return 360.0 * turns
    raise InputError(
        f"{quoted(law.text)} does not repeat within {LONGEST_CYCLE:g}°; take x in radians, or add cycle"
    )


def _plotted(law: Law, start: float, end: float) -> Points:
    grid = np.linspace(start, end, math.ceil((end - start) / STEP) + 1)
    first = law.formula(np.radians(grid))
    if (np.abs(first) <= LARGEST).all():
        # Without its mean, so that a slight ripple is sampled as truly as a great one.
        mean = 1j * first.mean()
        _, points = sampled(lambda x: x + 1j * law.formula(np.radians(x)) - mean, grid, FINE, stretched=True)
        if (np.abs(points.imag) <= 2 * np.ptp(first) + 1e-9 * abs(mean)).all():
            return np.asarray(points + mean, complex)
    raise InputError(f"{quoted(law.text)} has no finite value somewhere in the cycle; mend it")


def trace_of(typed: Typed, unit: float, cycle: float | None) -> Trace:
    """`unit` is that of bare numbers, in N m."""
    if cycle and typed.end and typed.end != cycle:
        raise InputError(
            f"it ends at {typed.end:g}°, but the cycle is {cycle:g}°; carry it on to the cycle's end"
        )
    if typed.points:
        torques = [each.value * (1.0 if each.dimension else unit) for _, each in typed.points]
        return Trace.through([angle for angle, _ in typed.points], torques)
    ends = [law.end or cycle or _period(law) for law in typed.laws]
    spans = zip(typed.laws, [0.0, *ends], ends, strict=False)
    points = np.concatenate([_plotted(law, start, end) for law, start, end in spans])

    def value(angles: Reals) -> Reals:
        values = [law.formula(np.radians(angles)) for law in typed.laws]
        return np.select([angles < end for end in ends], values, values[-1])

    return Trace.through(points.real, points.imag, value).times(unit)


def stated(typed: Typed, trace: Trace, unit: str) -> str:
    """For the sheet's data."""
    if typed.laws:
        texts = (
            literal(re.sub(r"\s*\*\s*(?=[a-z(])", " ", law.text).replace("*", "×")) for law in typed.laws
        )
        ends = (f" up to {amount(law.end, 'deg')}" if law.end else "" for law in typed.laws)
        laws = (re.sub(r"(?<![a-wyz])x(?![a-z])|theta", "θ", text).replace("-", "−") for text in texts)
        return "; ".join(map("".join, zip(laws, ends, strict=True))).replace("θ", "$θ$") + f", in {unit}"
    if len(typed.points) > MOST_STATED:
        return f"{len(typed.points)} points, as plotted"
    return ", ".join(f"{q(at.imag, 'Nm')} at\u00a0{amount(at.real, 'deg')}" for at in trace.points.tolist())

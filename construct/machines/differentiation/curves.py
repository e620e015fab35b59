"""What the construction works on: a displacement curve, and the rates that a model expects of it."""

import math
from typing import NamedTuple

from msgspec import Struct

from construct.geometry.plane import Reals
from construct.geometry.search import Function

WORDS = ("displacement", "velocity", "acceleration")
# The units of a displacement and of its two rates, and how many of the first make a metre or a radian.
LINEAR, ANGULAR = ("mm", "m/s", "m/s2"), ("deg", "rad/s", "rad/s2")
PER_UNIT = {"mm": 1000.0, "deg": math.degrees(1)}


class Trace(NamedTuple):
    """One of the three curves."""

    key: str  # that its results' names start with
    title: str
    unit: str
    at: Function
    sites: Reals  # where its points are plotted or constructed
    span: tuple[float, float]  # over which it is known


class Base(NamedTuple):
    """What the curves are plotted against."""

    words: str
    unit: str  # s, deg or mm
    per_second: float
    from_rpm: bool = False


class Curves(Struct, frozen=True):
    base: Base
    traces: tuple[Trace, Trace, Trace]
    by_chords: bool = False  # from point to point; or else by a tangent at each
    cyclic: bool = False  # the motion repeats, so the last chord of velocity runs on into the next cycle
    at: tuple[float, ...] = ()  # where the rates are asked for

    @property
    def line(self) -> str:
        return "chord" if self.by_chords else "tangent"

    @property
    def first_number(self) -> int:
        """A tangent has its point's number, and a chord that of the point that it ends at."""
        return 1 if self.by_chords else 0

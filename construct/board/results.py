"""Results. Each is measured off a view, calculated from the data and other results, or plotted."""

import math
from collections.abc import Iterable
from typing import Literal, NamedTuple

from msgspec import Struct

from construct.base.markup import amount, number, q
from construct.geometry.plane import heading, polar, tidied

Value = float | complex | bool | str | None
Source = Literal["measured", "calculated", "plotted"]


class Reading(NamedTuple):
    """The line of a view that a result was measured from."""

    view: str
    a: complex
    b: complex
    name: str = ""  # as a student would write it, such as "dc"


class Result(Struct, kw_only=True):
    """One answer: its JSON key and value, and its line in the table of results."""

    name: str
    value: Value
    source: Source
    unit: str = ""
    symbol: str = ""  # with none, the result is not listed on the sheet
    working: str = ""
    direction: float | None = None  # degrees
    turning: bool = False  # the sign is a sense of rotation
    bearing: bool = False  # a direction in degrees, so that 359 is next to 0
    mutual: bool = False  # a force between two bodies, whose direction may be given for either
    drawn: bool = False  # it is measured, or worked out from what is; so it has three figures
    remark: str = ""
    reading: Reading | None = None
    uses: tuple[str, ...] = ()  # the results that it is worked out from
    also: tuple[str, ...] = ()  # other names that it answers to
    equally: tuple[float | complex, ...] = ()  # other values or vectors that are as right
    series: str = ""  # its name without its number, if it is found at each of several positions
    step: int = 0

    @property
    def number(self) -> float:
        assert isinstance(self.value, int | float), self.name
        return float(self.value)

    @property
    def vector(self) -> complex:
        assert self.direction is not None, self.name
        return polar(math.radians(self.direction), self.number)

    @property
    def size(self) -> str:
        """Its value without a sign, for working."""
        return q(abs(self.number), self.unit, drawn=self.drawn)

    def nearest(self, angle: float) -> float:
        """A value, taken round by whole turns to lie beside this one if this is a bearing."""
        if self.bearing and isinstance(self.value, float):
            return self.value + math.remainder(angle - self.value, 360)
        return angle

    def stated(self, *, in_full: bool = False) -> tuple[str, str]:
        """The value as markup, and the words that go after it."""
        value, words, drawn = self.value, self.remark, self.drawn and not in_full
        if isinstance(value, bool):
            return ("yes" if value else "no"), words
        if value is None or isinstance(value, str):
            return value or "infinite", words
        if isinstance(value, complex):
            x, y = (q(tidied(part, abs(value)), self.unit, drawn=drawn) for part in (value.real, value.imag))
            return f"({x}, {y})", words
        if self.turning:
            return q(abs(value), self.unit, drawn=drawn), words or sense(value)
        if self.direction is not None and value and not words:
            words = f"at {amount(round(self.direction, 0 if drawn else 1) % 360, 'deg')}"
        whole_turn = self.bearing and number(value, 3 if drawn else 4) == "360"
        return q(0.0 if whole_turn else value, self.unit, drawn=drawn), words


def sense(rate: float) -> str:
    if rate == 0:
        return ""
    return "anticlockwise" if rate > 0 else "clockwise"


def direction_of(vector: complex) -> float:
    return math.degrees(heading(vector)) if vector else 0.0


def calculated(
    name: str,
    value: Value,
    unit: str = "",
    symbol: str = "",
    *,
    working: str = "",
    uses: Iterable[Result] = (),
    remark: str = "",
) -> Result:
    """A value from the data, or from the results that it `uses`. A nameless one stands for its sources."""
    uses = list(uses)
    return Result(
        name=name,
        value=value,
        drawn=any(each.drawn for each in uses),
        source="calculated",
        unit=unit,
        symbol=symbol,
        working=working,
        remark=remark,
        uses=tuple(name for each in uses for name in ([each.name] if each.name else each.uses)),
    )


def calculated_vector(
    name: str, vector: complex, unit: str, symbol: str = "", *, working: str = "", uses: Iterable[Result] = ()
) -> Result:
    result = calculated(name, abs(vector), unit, symbol, working=working if vector else "", uses=uses)
    result.direction = direction_of(vector)
    return result


def calculated_turning(
    name: str, value: float, unit: str, symbol: str = "", *, working: str = "", uses: Iterable[Result] = ()
) -> Result:
    """An angular speed, a torque or the like: anticlockwise is positive."""
    result = calculated(name, value or 0.0, unit, symbol, working=working if value else "", uses=uses)
    result.turning = True
    return result


def plotted(name: str, value: Value, unit: str = "", symbol: str = "", *, remark: str = "") -> Result:
    """A value of a curve or a point that is plotted from the model, and not constructed."""
    return Result(name=name, value=value, source="plotted", unit=unit, symbol=symbol, remark=remark)

"""The verdict on one answer, and on a set of them."""

import math
from collections.abc import Mapping

from msgspec import Struct, field
from msgspec.structs import replace

from construct.board.canvas import Step
from construct.board.record import Board
from construct.board.results import Result, Value, direction_of
from construct.checking.answers.handwriting import Heading
from construct.checking.answers.reading import Given, Ruler
from construct.geometry.plane import polar
from construct.problems import fields as f
from construct.problems.settings import FixedScale

UNSETTLED = 0.25  # a band wider than this share of its value says little


class Verdict(Struct, eq=False):
    given: Given
    result: Result  # the right one; for a ruler reading, in real units
    per: float  # real units to one of the answer's: the scale, for a ruler reading
    tolerance: float
    ok: bool = False
    hint: str | None = None
    follows: str | None = None  # the earlier answer through which alone this is wrong
    settled: bool = True  # a drawing can settle this value

    @property
    def unit(self) -> str:
        return "mm" if isinstance(self.given.target, Ruler) else self.result.unit

    @property
    def word(self) -> str:
        return "right" if self.ok else "follow-through" if self.follows else "wrong"

    def add_hint(self, sentence: str) -> None:
        self.hint = f"{self.hint or ''} {sentence}".strip() or None

    def expected(self, result: Result | None = None) -> Value:
        value = (result or self.result).value
        return value / self.per if isinstance(value, float) else value

    @property
    def stated(self) -> Value:
        """The answer, with the right sign if it gave none."""
        value, exact = self.given.value, self.result.value
        return (
            math.copysign(value, exact)
            if isinstance(value, float) and isinstance(exact, float) and not self.given.signed
            else value
        )

    def ratio(self, result: Result | None = None) -> float | None:
        """The answer's size over a result's, if both have one."""
        given, wanted = self.given.value, self.expected(result)
        if isinstance(given, float) and isinstance(wanted, float) and given and wanted:
            return None if self.result.bearing else abs(given / wanted)
        return None

    def band(self, wanted: float | complex, *, shrinks: bool = False) -> float:
        """The band round another value than the right one. It grows with a larger value."""
        exact, growth = self.expected(), 1.0
        if isinstance(exact, float | complex) and abs(exact) > self.tolerance and not self.result.bearing:
            growth = abs(wanted / exact)
        return max(self.tolerance * (growth if growth > 1 or shrinks else 1), 1e-9)

    def miss(self, result: Result | None, factor: float = 1.0, *, size_only: bool = False) -> float:
        """How far the answer is from a result times a factor, in bands."""
        if result is None:
            return math.inf
        given, wanted = self.given.value, self.expected(result)
        if isinstance(given, str) or isinstance(wanted, str):
            return 0.0 if f.fold(given) == f.fold(wanted) else math.inf
        if given is None or wanted is None or isinstance(wanted, int):
            return 0.0 if given == wanted else math.inf
        wanted *= factor
        given = result.nearest(given) if isinstance(given, float) else given
        band = self.band(wanted, shrinks=factor != 1)
        whole = (
            isinstance(wanted, complex)
            or result.bearing
            or (self.given.signed and not (size_only or result.mutual))
        )
        gap = abs(given - wanted) if whole else abs(abs(given) - abs(wanted))
        heading = self.given.heading
        if heading and result.direction is not None and abs(wanted) > band and not size_only:
            turn = abs(math.remainder(heading.degrees - result.direction, 180 if result.mutual else 360))
            return max(gap / band, max(turn - heading.slack, 0) / (1 + math.degrees(band / abs(wanted))))
        return gap / band


class Cause(Struct, frozen=True):
    """A slip, in words, and the first step that it spoils."""

    name: str
    words: str
    step: Step


class Marking(Struct):
    verdicts: list[Verdict]
    board: Board
    scales: dict[str, FixedScale]
    causes: list[Cause] = field(default_factory=list)  # one or two, that the evidence singles out
    possible: list[Cause] = field(default_factory=list)  # that merely fit
    certain: str = ""  # what holds, whatever the cause
    further: str = ""  # the name of the reading that would tell most,
    advice: str = ""  # and why
    slipped: Board | None = None  # the construction as the student seems to have drawn it
    unreadable: dict[str, str] = field(default_factory=dict)

    @property
    def ok(self) -> bool:
        return all(verdict.ok for verdict in self.verdicts) and not self.unreadable

    @property
    def findings(self) -> list[str]:
        """What can be said when no one slip can be named."""
        possible = "; or ".join(cause.words for cause in self.possible)
        return list(
            filter(None, [self.certain, possible and f"Possible, but not proved: {possible}.", self.advice])
        )


def _meant(result: Result, stated: float, heading: Heading | None) -> Result:
    """Of several values or vectors that are equally right, the one that a student has found."""

    def other(value: float | complex) -> Result:
        if isinstance(value, complex):
            return replace(result, value=abs(value), direction=direction_of(value))
        return replace(result, value=value)

    def gap(each: Result) -> float:
        if heading and each.direction is not None:
            return abs(polar(math.radians(heading.degrees), stated) - each.vector)
        return abs(each.nearest(stated) - each.number)

    return min([result, *map(other, result.equally)], key=gap)


def lookup(board: Board, results: Mapping[str, Result], given: Given) -> Result | None:
    if not isinstance(given.target, Ruler):
        result = results.get(given.target)
        return (
            _meant(result, given.value, given.heading)
            if result and result.equally and isinstance(given.value, float)
            else result
        )
    try:
        return given.target.on(board)
    except (KeyError, StopIteration):
        return None

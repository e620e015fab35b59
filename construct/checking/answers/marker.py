"""Marking a set of answers against the band that each one deserves."""

import math
import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cached_property
from itertools import zip_longest
from typing import Any

from msgspec.structs import replace

from construct.base.errors import InputError
from construct.base.markup import plain
from construct.board.hand import Hand
from construct.board.record import Board
from construct.board.results import Result, sense
from construct.board.view import View
from construct.board.vocabulary import POINT, spelt
from construct.checking.answers.answer_file import is_about_the_student
from construct.checking.answers.diagnosis import Diagnosis
from construct.checking.answers.hands import STRAY
from construct.checking.answers.reading import Given, Ruler, read_answer, target_of
from construct.checking.answers.reruns import Reruns
from construct.checking.answers.tolerance import COVERAGE, Spread, drawing_scales, spread_of
from construct.checking.answers.verdicts import UNSETTLED, Marking, Verdict, lookup
from construct.geometry.plane import unit
from construct.problems.quantities import EXAMPLE_UNITS, meaning_of, quantity
from construct.problems.settings import FixedScale
from construct.sheet.layout.compose import Setup, all_scales, lay_out, scales_by_key
from construct.sheet.layout.fitting import FOLLOW_SPACE
from construct.sheet.scales import FORMER, ladder
from construct.sheet.scales import statement as scale_words
from construct.sheet.style import load_style
from construct.statements.asking import methods_needed
from construct.statements.statement import Statement

ROUNDING = 0.01  # the least band: a value worked to three figures, with π as 3.14
ALIKE = 2.0  # mm of paper: drawings whose points are all this near have the same bands
POLYGON_SCALES = {"space", "velocity", "acceleration"}
OTHER_UNITS = {"speed": ["mm/s", "cm/s", "in/s"], "acceleration": ["mm/s2", "cm/s2", "in/s2"]}


class Marker:
    """Marks answers to one problem at one set of scales. What it works out, it keeps for the next student."""

    def __init__(
        self,
        statement: Statement,
        scales: Mapping[str, FixedScale],
        methods: list[str] | None = None,
        *,
        keys: Collection[str] = (),
    ) -> None:
        """`keys` are those of the answers to come, since some results are found only on request."""
        self.statement, self.named = statement.also_asking(keys), methods
        statement = self.statement
        # A student may give more than was asked, so each method is carried out whole.
        usual = methods or statement.data["methods"] or statement.subject.default
        every = [*statement.methods(methods), *usual]
        # The polygons alone will do, unless another method gives an answer, or may have been used for one.
        if (
            keys
            and every[0] in ("velocity", "polygons")
            and "klein" not in every
            and scales.keys() <= POLYGON_SCALES
        ):
            self._take_up([name for name in every if name in ("velocity", "polygons")], scales)
            if all(self.knows(key) or is_about_the_student(key) for key in keys):
                return
        self._take_up(every, scales)
        if more := self._methods_giving([key for key in keys if not self.knows(key)]):
            self._take_up([*self.methods, *more], scales)

    def _methods_giving(self, keys: list[str]) -> list[str]:
        """The further methods that some answers need."""
        found: list[str] = []
        for name in {spelt(key, self.board.glossary) for key in keys}:
            if re.fullmatch(rf"[a-z_]+_(?:{POINT})+_(?:max|min|zero|greatest)(?:_at)?", name):
                with suppress(InputError):
                    found += methods_needed(self.statement.subject, [name], [], self.statement.construct)
        return sorted(found)

    def _take_up(self, methods: list[str], scales: Mapping[str, FixedScale]) -> None:
        statement, whole = self.statement, "polygons" in methods
        self.methods = list(dict.fromkeys("polygons" if whole and m == "velocity" else m for m in methods))
        self.board = statement.construct(self.methods)
        self.results = self.board.results()
        self.scales = scales_by_key(self.board, scales)
        self.drawn = drawing_scales(self.board, self.scales, inches=statement.inches)
        self._spreads: dict[tuple[str, bool], Spread] = {}
        self._reruns: dict[tuple[str, ...], Reruns] = {}
        self._alike: Marker | None = None

    def borrow_from(self, other: "Marker") -> bool:
        """Take the bands of another problem's drawing, if a pencil could hardly tell the two apart."""
        if (self.methods, self.drawn, self.scales) != (other.methods, other.drawn, other.scales):
            return False
        for own, theirs in zip_longest(self.board.views(), other.board.views()):
            if not (own and theirs) or own.points.keys() != theirs.points.keys():
                return False
            reach = ALIKE * self.drawn.get(own.scale.key, math.inf)
            if any(abs(at - theirs.points[name]) > reach for name, at in own.points.items() if own.shows(at)):
                return False
        self._alike = other
        return True

    def reruns(self, methods: Collection[str] | None = None) -> Reruns:
        """Of some of its methods only, to save the work of the rest."""
        chosen = tuple(name for name in self.methods if methods is None or name in methods)
        if chosen not in self._reruns:
            self._reruns[chosen] = Reruns(
                lambda hand: self.run(hand, list(chosen)), inches=self.statement.inches
            )
            self._reruns[chosen].alike = self._alike.reruns(chosen) if self._alike else None
        return self._reruns[chosen]

    def run(self, hand: Hand, methods: list[str] | None = None) -> Board:
        return self.statement.construct(methods or self.methods, hand)

    @cached_property
    def ruler_scales(self) -> dict[str, float]:
        """A ruler reading is at the student's scale where that is given, and otherwise at the sheet's."""
        statement = self.statement
        setup = Setup(load_style(), statement.data["paper"], statement.data["scales"], statement.inches)
        usual = statement.construct(self.named)
        sheet = all_scales(lay_out(usual, setup))
        if not self.drawn.keys() <= sheet.keys():
            sheet = all_scales(lay_out(self.board, setup)) | sheet
        if statement.asked:
            sheet |= all_scales(lay_out(statement.answer(self.named), setup))
        return sheet | {key: scale for key, scale in self.drawn.items() if self.has_scale(key)}

    def has_scale(self, key: str) -> bool:
        """Whether the student stated this scale, or one that it follows."""
        return key in self.scales or (key in FOLLOW_SPACE and "space" in self.scales)

    def methods_for(self, method: str) -> list[str]:
        """The methods to run for one part. A design and its extremes share a part."""
        return [
            name for name in self.methods if name == method or (method, name) == ("design", "extremes")
        ] or self.methods

    def spread(self, method: str, *, ruled: bool) -> Spread:
        if self._alike and not ruled:
            return self._alike.spread(method, ruled=False)
        if (method, ruled) not in self._spreads:
            self._spreads[method, ruled] = spread_of(
                lambda hand: self.run(hand, self.methods_for(method)),
                self.ruler_scales if ruled else self.drawn,
            )
        return self._spreads[method, ruled]

    def method_of(self, view: str) -> str:
        return next(
            part.method
            for part in self.board.parts
            if any(block.name == view for block in part.blocks + part.appendix)
        )

    def _at_a_former_scale(self, verdicts: list[Verdict], view: View) -> None:
        """Pass a view's ruler readings if they all fit one scale that a sheet may once have had."""
        own = [v for v in verdicts if isinstance(v.given.target, Ruler) and v.given.target.view == view.name]
        if all(verdict.ok for verdict in own) or self.has_scale(view.scale.key):
            return
        now, unit, inches = own[0].per, view.scale.unit, self.statement.inches
        scales = [
            each
            for each in ladder(100 * now, unit, inches=inches, steps=FORMER)
            if 1 / 2.7 < each / now < 2.7
        ]
        # One reading alone would fit too many scales by chance, so it is tried only at those given up.
        given_up = set(scales) - set(ladder(100 * now, unit, inches=inches))
        for scale in scales if len(own) > 1 else given_up:
            trials = [replace(verdict, per=scale) for verdict in own]
            if all(trial.miss(trial.result) <= 1 for trial in trials):
                words = plain(scale_words(scale, unit, inches=inches))
                for verdict in own:
                    verdict.per, verdict.ok = scale, True
                    verdict.hint = (
                        f"This is right at {words}, which an earlier sheet may have had. State your scale."
                    )
                return

    def _methods_used(self, name: str, shown: Collection[str]) -> list[str]:
        """The methods by which a student may have found a result, given the scales `shown`."""
        giving = [(part, r) for part in self.board.parts for r in part.results if r.name == name]
        evident = [
            part.method
            for part, result in giving
            for view in part.views()
            if view.scale.key in shown and view.scale.key != "space"
            if not result.reading or result.reading.view == view.name
        ]
        # Instant centres can be far less exact, so they count only if there is a sign that they were used.
        likely = [part.method for part, _ in giving if part.method != "centres"]
        return evident or likely or ["centres"]

    def _band(self, given: Given, result: Result, per: float, shown: Collection[str]) -> float:
        if isinstance(target := given.target, Ruler):
            points = self._view(target.view).points
            spread = self.spread(self.method_of(target.view), ruled=True)
            shifts = spread.shifts(target.view, target.first, target.second)
            along = unit(points[target.second] - points[target.first])
            return math.hypot(*(shifts / along).real / per, COVERAGE * STRAY)
        return max(
            self.spread(method, ruled=False).band(target) for method in self._methods_used(target, shown)
        )

    def _view(self, name: str) -> View:
        return next(view for view in self.board.views() if view.name == name)

    def _verdict(self, given: Given, percent: float | None, shown: Collection[str]) -> Verdict:
        result, target = lookup(self.board, self.results, given), given.target
        assert result is not None
        per = self.ruler_scales[self._view(target.view).scale.key] if isinstance(target, Ruler) else 1.0
        verdict = Verdict(given, result, per, 0.0, hint=given.note or None)
        if isinstance(result.value, float | complex):
            size = abs(result.value) / per
            if percent is None:
                verdict.tolerance = max(self._band(given, result, per, shown), ROUNDING * size)
                measurable = isinstance(result.value, float) and not result.bearing and size > 0
                verdict.settled = not measurable or verdict.tolerance <= UNSETTLED * size
            else:  # a percentage of nought is taken of values of its kind
                alike = (r.value for r in self.results.values() if r.unit == result.unit)
                largest = max((abs(value) for value in alike if isinstance(value, float)), default=0.0)
                verdict.tolerance = percent * (size or largest / per)
        verdict.ok = verdict.miss(result) <= 1 + 1e-9
        if not verdict.ok and given.unitless:
            _ask_for_unit(verdict)
        if not verdict.settled:
            share = verdict.tolerance * per / abs(result.number)
            verdict.add_hint(f"A drawing at these scales cannot settle this value: its band is ±{share:.0%}.")
        if verdict.ok and result.turning and result.value and not given.signed:
            verdict.add_hint(f"The size is right. State its sense too: {sense(result.number)}.")
        return verdict

    def knows(self, key: str) -> bool:
        return target_of(key, self.board, self.results) is not None

    def _scales_shown(self, answers: list[Given]) -> set[str]:
        """The scales of the views that there is a sign of the student having drawn."""
        rulers = (each.target for each in answers if isinstance(each.target, Ruler))
        centres = ["centres"] if any(re.fullmatch(r"I[\d_]+", str(each.target)) for each in answers) else []
        return {*self.scales, *centres, *(self._view(ruler.view).scale.key for ruler in rulers)}

    def _diagnose(self, marking: Marking) -> None:
        last = max(verdict.result.step for verdict in marking.verdicts)
        # Later methods cannot bear on these answers, and steps keep their numbers without them.
        count = sum(part.steps[0].number <= last for part in self.board.parts)
        whole = len(self.methods) != len(self.board.parts)
        Diagnosis(self.reruns(None if whole else self.methods[:count]), marking).make()

    def mark(
        self, answers: Mapping[str, Any], percent: float | None = None, *, diagnose: bool = True
    ) -> Marking:
        """An answer that cannot be read is noted, and the rest are still marked."""
        marking, read = Marking([], self.board, self.scales), []
        for key, typed in answers.items():
            if self.knows(key) or not is_about_the_student(key):
                with _noting(key, marking):
                    read.append(
                        read_answer(key, typed, self.board, self.results, self.statement.data["units"])
                    )
        shown = self._scales_shown(read)
        for given in read:
            with _noting(given.key, marking):
                marking.verdicts.append(self._verdict(given, percent, shown))
        for view in self.board.views():
            self._at_a_former_scale(marking.verdicts, view)
        if diagnose and not all(verdict.ok for verdict in marking.verdicts):
            self._diagnose(marking)
        return marking


@contextmanager
def _noting(key: str, marking: Marking) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        marking.unreadable[key] = f"{key}: {error}"


def _ask_for_unit(verdict: Verdict) -> None:
    """Refuse to fail a bare number that some other unit would make right."""
    dimension, size = meaning_of(verdict.result.unit) or ("share", 1.0)
    for name in EXAMPLE_UNITS[dimension].split(", ") + OTHER_UNITS.get(dimension, []):
        if verdict.miss(verdict.result, size / quantity(f"1 {name}", dimension).value) <= 1:
            raise InputError(f"it has no unit, and could be in {name}; write its unit")

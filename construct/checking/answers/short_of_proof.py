"""What can be said of wrong answers without naming a slip, and what to read next."""

from collections.abc import Sequence

from construct.base.errors import listing
from construct.base.markup import amount, plain
from construct.board.results import Result
from construct.checking.answers.reruns import Reruns
from construct.checking.answers.theories import Theory
from construct.checking.answers.verdicts import Marking, Verdict

TELLS_APART = 0.15  # the share by which two values must differ


def _view_of(verdict: Verdict) -> str:
    return verdict.result.reading.view if verdict.result.reading else ""


def _suspect_steps(marking: Marking, verdicts: Sequence[Verdict]) -> tuple[list[Verdict], int, int]:
    """The right answers that come before the first wrong one, and the steps between."""
    last = next(verdict for verdict in verdicts if not verdict.ok).result.step
    part = next(part for part in marking.board.parts if part.steps[-1].number >= last)
    sound = [
        verdict
        for verdict in verdicts
        if verdict.ok and verdict.settled and verdict.result.drawn
        if part.steps[0].number <= verdict.result.step < last
    ]
    return sound, (sound[-1].result.step + 1 if sound else part.steps[0].number), last


def what_is_certain(marking: Marking, verdicts: Sequence[Verdict]) -> str:
    """`verdicts` are in the order of their steps."""
    (sound, first, last), sentences = _suspect_steps(marking, verdicts), []
    origin = next(verdict for verdict in verdicts if not verdict.ok)
    if followers := [verdict.given.key for verdict in verdicts if verdict.follows == origin.given.key]:
        sentences.append(
            f"{listing([origin.given.key, *followers])} agree with each other, so they are one error."
        )
    where = f"step {last}" if first == last else f"steps {first} to {last}"
    if not sound:
        return " ".join([*sentences, f"The first error lies in {where}."])
    spoiled = {_view_of(verdict) for verdict in verdicts if not verdict.ok}
    views = {view.name: _in_a_sentence(plain(view.title)) for view in marking.board.views()}
    titles = list(
        dict.fromkeys(views[name] for name in map(_view_of, sound) if name in views.keys() - spoiled)
    )
    so = f"{listing(titles)} {'is' if len(titles) == 1 else 'are'} right and " if titles else ""
    keys = listing(verdict.given.key for verdict in sound)
    sentences.append(
        f"{keys} {'is' if len(sound) == 1 else 'are'} right, so {so}the first error lies in {where}."
    )
    return " ".join(sentences)


def _in_a_sentence(title: str) -> str:
    """A view's title, with its article unless it is named after someone."""
    return (
        title
        if title.split()[0].endswith("'s")
        else f"the {title[0].lower()}{title[1:]}".replace("the the ", "the ")
    )


def _differ(first: Result | None, second: Result | None) -> float:
    if not (first and second and isinstance(first.value, float) and isinstance(second.value, float)):
        return 0.0
    return abs(first.value - second.value) / (max(abs(first.value), abs(second.value)) or 1.0)


def _between_rivals(
    unread: list[Result], reruns: Reruns, rivals: list[Theory], *, chance: bool
) -> Result | None:
    """The result on which the likeliest slip differs most from its rivals, and from no slip at all."""
    drawings = [rerun[1] for each in rivals[:4] if each.mistake and (rerun := reruns.after(each.mistake))]
    if not drawings or not unread:
        return None

    def telling(result: Result) -> tuple[int, bool, float]:
        first, *others = (drawing.get(result.name) for drawing in drawings)
        gaps = [_differ(first, other) for other in (*others, *([result] if chance else []))]
        return sum(gap > TELLS_APART for gap in gaps), bool(result.symbol), sum(min(gap, 0.5) for gap in gaps)

    best = max(unread, key=telling)
    return best if telling(best)[0] else None


def further_reading(
    marking: Marking, reruns: Reruns, rivals: list[Theory], verdicts: Sequence[Verdict]
) -> tuple[str, str]:
    """The name of the one further reading that would tell most, and a sentence that asks for it."""
    given = {verdict.result.name for verdict in verdicts}
    lines = {verdict.result.reading[:3] for verdict in verdicts if verdict.result.reading}
    unread = [
        result
        for result in marking.board.results().values()
        if result.name not in given and isinstance(result.value, float) and result.value
        if (result.symbol or result.name.startswith("a_radial"))
        and not (result.reading and result.reading[:3] in lines)
    ]
    if best := _between_rivals(unread, reruns, rivals, chance=not marking.causes):
        right = amount(abs(best.number), best.unit, inches=reruns.inches, drawn=True)
        return best.name, f"Your value of {best.name} would settle it; the right one is {plain(right)}."
    if marking.causes:
        return "", ""
    origin = next(verdict for verdict in verdicts if not verdict.ok)
    reading, (_, first, last) = origin.result.reading, _suspect_steps(marking, verdicts)
    if reading and reading.a != reading.b and reading.name not in (*given, "", origin.given.key):
        return reading.name, (
            f"The ruler reading {reading.name}, with your scale, would settle whether that line is drawn "
            "wrongly or only read wrongly."
        )
    if earlier := [result for result in unread if first <= result.step <= last and result.drawn]:
        middle = earlier[(len(earlier) - 1) // 2]
        return middle.name, f"Your value of {middle.name}, from step {middle.step}, would narrow it down."
    return "", ""

"""Which constructions a question needs, and why it cannot be answered if it cannot."""

import re
from collections.abc import Callable, Sequence

from msgspec import Struct, field

from construct.base.errors import InputError, close_to, listing, quoted
from construct.base.markup import plain, resolve
from construct.board.phrases import KNOWN, likeness, meanings
from construct.board.record import Board
from construct.board.subject import Subject
from construct.board.view import View
from construct.board.vocabulary import POINT, find_name, spelt
from construct.problems.settings import METHODS

MOST_LISTED = 20


class Found(Struct):
    """What one board gives of a question, under the words in which each thing was asked."""

    results: dict[str, list[str]] = field(default_factory=dict)  # several, if there are several positions
    drawings: dict[str, list[str]] = field(default_factory=dict)

    @property
    def wishes(self) -> set[str]:
        return {*self.results, *self.drawings}

    def views(self, board: Board) -> list[View]:
        return [view for view in board.views() if any(view.name in each for each in self.drawings.values())]

    def in_words(self, board: Board) -> str:
        """All that is asked, as one sentence of a question."""
        views = board.drawings
        things = dict.fromkeys(answer.words.partition(", position")[0] for answer in board.answers)
        words = (
            each if each.startswith(("Coriolis", "Grashof")) else each[0].lower() + each[1:]
            for each in (*views, *things)
        )
        return "; ".join(words)


def found_on(board: Board, wishes: Sequence[str]) -> Found:
    found, results = Found(), board.results()
    for typed in wishes:
        said, name = set(meanings(typed)), spelt(typed, board.glossary)
        views = [
            view.name
            for view in board.views()
            if name == view.name or likeness(said, set(meanings(plain(view.title))))
        ]
        group = board.glossary.groups.get(name, "")
        if each := [r.name for r in results.values() if r.series == name or re.fullmatch(group, r.name)]:
            found.results[typed] = each
        elif meant := find_name(typed, results, board.glossary):
            found.results[typed] = [meant[0]]
        elif views:
            found.drawings[typed] = views
    return found


def _refusal(typed: str, subject: Subject, boards: list[Board]) -> InputError:
    name, points = spelt(typed, subject.glossary), subject.glossary.points
    asked = f"find: {quoted(typed)}"
    named = re.findall(POINT, " ".join(re.findall(rf"(?<![^\W_])(?:{POINT})+(?![^\W_])", name)))
    if points and not re.fullmatch(r"I[\d_]+", name) and (absent := [n for n in named if n not in points]):
        return InputError(
            f"{asked} names {absent[0]}, but the points are {listing(points)}; add it to points",
            "find",
        )
    for pattern, reason in subject.lacks.items():
        if re.fullmatch(pattern, name, re.IGNORECASE):
            return InputError(f"{asked} cannot be found: {reason}", "find")
    listed = list(dict.fromkeys(r.name for board in boards for r in board.every_result() if r.symbol))
    if " " not in typed and (close := close_to(name, listed)):
        return InputError(f'{asked} is not understood; did you mean "{close}"?', "find")
    known = (
        f"{result.name} {plain(resolve(result.symbol))}"
        for board in boards
        for result in board.every_result()
    )
    words = {
        *KNOWN,
        *meanings(
            " ".join(
                [
                    *known,
                    *subject.glossary.phrases,
                    *subject.glossary.lettered,
                    *subject.glossary.nouns,
                    *points,
                ]
            )
        ),
    }
    strange = [word for word in typed.split() if not set(meanings(word)) <= words and not word.isupper()]
    why = f"the word {quoted(strange[0])} is not understood here" if strange else "it names no one result"
    # The likeliest come first.
    listed.sort(key=lambda each: -len(set(meanings(typed)) & set(meanings(each))))
    some = f"{', '.join(listed[:MOST_LISTED])} and others" if len(listed) > MOST_LISTED else listing(listed)
    return InputError(f"{asked} cannot be answered: {why}. Ask by a name, such as {some}", "find")


def methods_needed(
    subject: Subject, wishes: Sequence[str], named: Sequence[str], run: Callable[[list[str]], Board]
) -> list[str]:
    """Each method named that gives something asked, and for all else the usual one."""
    # The polygons go on to the accelerations only if those are asked for.
    named = [each for name in named for each in (("velocity", name) if name == "polygons" else (name,))]
    named = [name for name in named if name != "velocity" or name in subject.methods]
    usual = [name for name in subject.usual or subject.default if callable(subject.methods.get(name))]
    first = ["design"] if callable(subject.methods.get("design")) else []  # all else rests on a design
    gives: dict[str, set[str]] = {}
    missing, boards = set(wishes), []
    for method in dict.fromkeys([*named, *first, *usual]):
        if missing or method in named:
            boards.append(run([method]))
            given = found_on(boards[-1], wishes).wishes
            if given & missing or (given and method in named and method != "polygons"):
                gives[method] = given
            missing -= given
    if missing:
        raise _refusal(next(typed for typed in wishes if typed in missing), subject, boards)
    for method in [name for name in gives if name not in named]:
        if gives[method] <= set().union(*(given for other, given in gives.items() if other != method)):
            del gives[method]
    return sorted({*first, *gives}, key=list(METHODS).index)

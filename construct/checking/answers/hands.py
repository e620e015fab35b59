"""Hands that are not exact. A construction rerun with one shows what that error does to each answer."""

import math
from collections.abc import Callable, Collection, Mapping
from typing import Any, cast

from construct.board.hand import EVERY, Done, Hand

STRAY = 0.5  # mm on the paper, at each step
SKEW = math.radians(0.5)


class Steady(Hand):
    """Makes no error, but counts its chances to, and notes each slip that it could have made."""

    exact = False

    def __init__(self) -> None:
        self.moves = 0
        self.chances: dict[tuple[str, str], None] = {}
        self.terms: dict[str, None] = {}  # that it could have worked out wrongly
        self.pieces: dict[str, tuple[Any, int]] = {}  # each as it was done, and the moves that it took

    def stray(self, scale: str) -> float:
        self.moves += 1
        return 0.0

    def skew(self) -> float:
        self.moves += 1
        return 0.0

    def miscalculates(self, term: str) -> float:
        self.terms[term] = None
        return 1.0

    def slips(self, slip: str, subject: str) -> bool:
        self.chances[slip, subject] = None
        return False

    def separately(self, name: str, work: Callable[[], Done]) -> Done:
        before, done = self.moves, work()
        self.pieces[name] = done, self.moves - before
        return done


class Nudged(Hand):
    """Errs in just one of its moves, by a share of what a pencil may."""

    exact = False
    inks = False

    def __init__(self, scales: Mapping[str, float], move: int, share: float, steady: Steady) -> None:
        self.scales, self.left, self.share, self.steady = scales, move, share, steady

    def _now(self) -> float:
        self.left -= 1
        return self.share if self.left == -1 else 0.0

    def stray(self, scale: str) -> float:
        return self._now() * STRAY * self.scales.get(scale, 0.0)

    def skew(self) -> float:
        return self._now() * SKEW

    def separately(self, name: str, work: Callable[[], Done]) -> Done:
        done, moves = self.steady.pieces[name]
        if 0 <= self.left < moves:
            return work()
        self.left -= moves
        return cast(Done, done)


class Slipping(Hand):
    """Makes some classic slips, misreads some lines and miscalculates some terms, each by a factor."""

    exact = False

    def __init__(
        self,
        made: Collection[tuple[str, str]] = (),
        *,
        misread: Mapping[tuple[str, str], float] | None = None,
        miscalculated: Mapping[str, float] | None = None,
        inks: bool = True,
    ) -> None:
        self.made, self.misread, self.miscalculated = made, misread or {}, miscalculated or {}
        self.inks = inks

    def slips(self, slip: str, subject: str) -> bool:
        return (slip, subject) in self.made or (slip, EVERY) in self.made

    def misreads(self, view: str, line: str) -> float:
        return self.misread.get((view, line), 1.0)

    def miscalculates(self, term: str) -> float:
        return self.miscalculated.get(term, 1.0)

"""The hand that holds the instruments."""

from collections.abc import Callable
from typing import TypeVar

Done = TypeVar("Done")
# What a slip may concern, besides one link or point.
EVERY = "*"
DRIVEN = "driven"  # every link but the driver


class Hand:
    """An exact hand. Checking reruns a construction with hands that waver, or make a classic slip."""

    exact = True
    inks = True  # a rerun that is wanted only for its numbers need leave no marks

    def stray(self, scale: str) -> float:
        """The error in one length set off or read at the named scale, in real units."""
        return 0.0

    def skew(self) -> float:
        """The error in one direction set or read, in radians."""
        return 0.0

    def misreads(self, view: str, line: str) -> float:
        """The factor by which a named line or angle is read wrongly."""
        return 1.0

    def miscalculates(self, term: str) -> float:
        """The factor by which a term, given in words, is worked out wrongly."""
        return 1.0

    def slips(self, slip: str, subject: str) -> bool:
        """Whether this hand makes the named slip here."""
        return False

    def separately(self, name: str, work: Callable[[], Done]) -> Done:
        """Do a piece that no earlier move bears on. A rerun that errs elsewhere need not do it again."""
        return work()

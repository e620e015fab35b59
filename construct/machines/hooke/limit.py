"""The backwards question: the greatest angle between the shafts for a limit on the driven speed."""

import math

from msgspec import Struct

from construct.base.markup import number, over, q


class Limit(Struct, frozen=True):
    cosine: float  # of the greatest angle
    working: str  # in words

    @property
    def angle(self) -> float:
        return math.acos(self.cosine)


def in_rpm(speed: float) -> str:
    return q(speed * 30 / math.pi, "rpm")


def for_fluctuation(share: float) -> Limit:
    """`share` is the greatest less the least speed, over the driver's."""
    cosine = (math.hypot(share, 2) - share) / 2
    return Limit(
        cosine,
        f"The driven speed ranges over 1/cos $α$ − cos $α$ of the driver's, and this may be $q$ = "
        f"{number(share)}. So at the limit cos²$α$ + $q$ cos $α$ = 1, and cos $α$ = {number(cosine)}.",
    )


def for_speeds(speed: float, greatest: float | None, least: float | None) -> Limit:
    """The tighter of two bounds decides."""
    bounds = [(speed / greatest, over(in_rpm(speed), in_rpm(greatest)))] if greatest else []
    bounds += [(least / speed, over(in_rpm(least), in_rpm(speed)))] if least else []
    cosine, quotient = max(bounds)
    return Limit(
        cosine,
        f"The driven speed runs from $ω$ cos $α$ to $ω$/cos $α$, so at the limit cos $α$ = {quotient} = "
        f"{number(cosine)}.",
    )

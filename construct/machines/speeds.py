"""A shaft's speed, as a hand may mistake it."""

import math

from construct.board.record import Part

RPM = 30 / math.pi  # in one radian a second


def as_read(part: Part, omega: float) -> float:
    return omega * RPM if omega and part.slips("rpm-as-rad/s") else omega

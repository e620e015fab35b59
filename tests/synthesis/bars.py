"""Four-bars worked out here, with nothing from the package."""

import cmath
import math

from construct.checking.answers.hands import Slipping
from construct.checking.answers.reading import written

LINKS = ("frame", "crank", "coupler", "rocker")


def arm(length, degrees):
    return cmath.rect(length, math.radians(degrees))


def angle_of(vector):
    return math.degrees(cmath.phase(vector))


def pins(lengths, degrees, side=1):
    """B and C, with A at the origin and D on +x."""
    frame, crank, coupler, rocker = lengths
    b = arm(crank, degrees)
    diagonal = abs(frame - b)
    spread = math.acos((coupler**2 + diagonal**2 - rocker**2) / (2 * coupler * diagonal))
    return b, b + cmath.rect(coupler, cmath.phase(frame - b) + side * spread)


def crank_rocker(rng):
    return rng.uniform(95, 120), rng.uniform(25, 40), rng.uniform(90, 120), rng.uniform(70, 95)


def slip_named(problem, slip, *names):
    """What the checker makes of the answers that a slip leads to."""
    results = problem._statement.construct(None, Slipping([(slip, "")])).results()
    report = problem.check({name: written(results[name]) for name in names}).to_dict()
    return report["slip"] and report["slip"]["name"]

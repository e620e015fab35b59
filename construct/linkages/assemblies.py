"""Every way that a linkage can be put together at one input, and the choice among them."""

import math
from dataclasses import dataclass
from itertools import combinations, product

import numpy as np

from construct.base.errors import InputError, listing
from construct.base.markup import amount, number, sym
from construct.geometry.plane import TURN, Reals, cross, dot, span
from construct.geometry.search import edge, roots
from construct.linkages.model import Linkage, Pose
from construct.linkages.plan import Aim, Arc, Close, Meet, Plan, Swing
from construct.linkages.positions import Assembling, Many


@dataclass(frozen=True)
class Assembly:
    signs: tuple[float, ...]
    trials: tuple[float, ...]
    pose: Pose


MOST_KEPT = 64  # part-built assemblies; only a chain of over 14 links can have more
Partial = tuple[tuple[float, ...], tuple[float, ...]]  # the signs and trial angles chosen so far


def _choices(plan: Plan, stop: int) -> int:
    return sum(isinstance(op, Meet | Aim) and op.choice is not None for op in plan.operations[:stop])


def _trial_angles(linkage: Linkage, plan: Plan, stop: int, position: float, start: Partial) -> list[float]:
    def misfit(angles: Reals) -> Reals:
        done = Assembling(linkage, plan.operations[:stop], position, start[0], (*start[1], angles))
        return np.asarray(done.misfit + 0 * angles)

    grid = np.linspace(0.0123, TURN + 0.0123, 1441)
    closes = np.isfinite(misfit(grid))
    # A root may hide between the last grid point and the end of the trial locus.
    ends = [
        edge(
            lambda angles: np.isfinite(misfit(angles)),
            *(grid[[n, n + 1] if closes[n] else [n + 1, n]].tolist()),
        )
        for n in np.flatnonzero(closes[:-1] != closes[1:])
    ]
    found = roots(misfit, np.sort(np.append(grid, ends)))
    return [angle for angle in found if abs(misfit(np.array([angle]))[0]) < 1e-6 * linkage.size]


def _built(linkage: Linkage, plan: Plan, position: float) -> tuple[list[Partial], int]:
    """The choices that close as far as any do, and how many operations that is."""
    kept: list[Partial] = [((), ())]
    trying = False
    for stop, operation in enumerate(plan.operations, 1):
        trying = isinstance(operation, Swing) or (trying and not isinstance(operation, Close))
        if trying or not isinstance(operation, Meet | Aim | Close):
            continue
        fresh = list(product((1.0, -1.0), repeat=_choices(plan, stop) - len(kept[0][0])))
        grown = [(signs + more, trials) for signs, trials in kept for more in fresh]
        if isinstance(operation, Close):
            grown = [
                (each[0], (*each[1], angle))
                for each in grown
                for angle in _trial_angles(linkage, plan, stop, position, each)
            ]
        if not grown:
            return kept, stop - 1
        signs, trials = (list(np.array([each[n] for each in grown]).T) for n in (0, 1))
        done = Assembling(linkage, plan.operations[:stop], position, signs, trials)
        misses = sum(
            (np.abs(done.points[p] - at) ** 2 for p, at in linkage.near.items() if p in done.points),
            np.zeros(len(grown)),
        )
        closing = np.flatnonzero(done.closed() & np.isfinite(misses))
        if not len(closing):
            return grown, stop - 1
        kept = [grown[n] for n in sorted(closing[np.argsort(misses[closing], kind="stable")][:MOST_KEPT])]
    return kept, len(plan.operations)


def assemblies(linkage: Linkage, plan: Plan, position: float) -> list[Assembly]:
    kept, reached = _built(linkage, plan, position)
    built = (
        Assembling(linkage, plan.operations, position, *each)
        for each in kept
        if reached == len(plan.operations)
    )
    found = [Assembly(tuple(done.signs), tuple(done.trials), done.pose()) for done in built if done.closed()]
    distinct = {
        tuple(np.round(np.array(list(each.pose.points.values())) / linkage.size + 0.123456789j, 6)): each
        for each in reversed(found)
    }
    return list(distinct.values())[::-1]


def _awkwardness(linkage: Linkage, pose: Pose) -> tuple[int, int, int, float]:
    """Least for the assembly that a textbook would draw: open, with its blocks on their links."""
    at, size = pose.points, linkage.size
    folded = sum(abs(a - b) < 1e-6 * size for a, b in combinations(at.values(), 2))
    astray = 0
    for slide in (s for s in linkage.slides if s.guide):
        a, b = (at[name] for name in slide.line)
        astray += dot(at[slide.point] - a, b - a) < 0
    bars = [(at[a], at[b]) for a, b in (linkage.bodies[k].ends for k in linkage.links)]
    bars += combinations(linkage.fixed.values(), 2)

    def straddles(a: complex, b: complex, c: complex, d: complex) -> bool:
        return cross(b - a, c - a) * cross(b - a, d - a) < -1e-9 * size**4

    crossings = sum(
        straddles(*one, *other) and straddles(*other, *one) for one, other in combinations(bars, 2)
    )
    return folded, astray, crossings, -sum(point.imag + 0.5 * point.real for point in at.values())


def choose(linkage: Linkage, found: list[Assembly]) -> tuple[Assembly, str]:
    """The assembly meant, and a warning if the data leave that open."""
    if wanted := linkage.wanted:
        return max(found, key=lambda each: wanted(each.pose.points)), ""
    misses = [sum(abs(each.pose.points[p] - at) ** 2 for p, at in linkage.near.items()) for each in found]
    tied = [
        each for each, miss in zip(found, misses, strict=True) if miss <= min(misses) + 1e-9 * linkage.size**2
    ]
    best, *others = sorted(tied, key=lambda each: _awkwardness(linkage, each.pose))
    if not others:
        return best, ""
    here, there = best.pose.points, others[0].pose.points
    differing = [name for name in here if abs(here[name] - there[name]) > 1e-5 * linkage.size][:3]

    def place(point: complex) -> str:
        return ", ".join(number(round(part, 6), 3) for part in (point.real, point.imag))

    drawn = listing(f"{sym(name)} at ({place(here[name])})" for name in differing)
    near = ", ".join(f"{name} = [{place(there[name])}]" for name in differing).replace("−", "-")
    return best, (
        f"The linkage can be assembled in {len(tied)} ways here. The one drawn has {drawn}, in mm. "
        f"For another, give near = {{ {near} }}."
    )


def _input_grid(linkage: Linkage, count: int) -> Reals:
    if linkage.driver.slide is None:
        return np.linspace(0, TURN, count)
    slide = linkage.slides[linkage.driver.slide]
    reach = sum(span(body.points.values()) for body in linkage.bodies if body.points)
    reach += max((abs(point - slide.origin) for point in linkage.fixed.values()), default=0.0)
    return np.linspace(-1.01 * reach, 1.01 * reach, count)


def _is_large(plan: Plan) -> bool:
    """Whether there are too many assemblies to try them all at every input."""
    return plan.trials > 1 or plan.choices > 6 - 2 * plan.trials


def _closes(linkage: Linkage, plan: Plan, positions: Reals) -> Many:
    """Whether any assembly exists at each input."""
    if _is_large(plan):
        return np.array([bool(assemblies(linkage, plan, float(position))) for position in positions])
    anywhere = np.zeros(len(positions), bool)
    angles = np.linspace(0, TURN, 361)[:, None]
    for signs in product((1.0, -1.0), repeat=plan.choices):
        done = Assembling(linkage, plan.operations, positions, signs, [angles])
        if plan.trials:
            misfit = np.where(done.closed(), done.misfit, np.nan)
            anywhere |= (misfit[1:] * misfit[:-1] <= 0).any(0)
        else:
            anywhere |= done.closed()
    return anywhere


def workable_ranges(linkage: Linkage, plan: Plan) -> list[tuple[float, float]]:
    grid = _input_grid(linkage, 19 if _is_large(plan) else 181 if plan.trials else 1441)
    good = _closes(linkage, plan, grid)

    def limit(inside: int, outside: int) -> float:
        if plan.trials or _is_large(plan) or not 0 <= outside < len(grid):
            return float(grid[inside])
        return edge(
            lambda positions: _closes(linkage, plan, positions), float(grid[inside]), float(grid[outside])
        )

    changes = np.flatnonzero(np.diff(np.concatenate([[False], good, [False]]))).tolist()
    ranges = [(limit(a, a - 1), limit(b - 1, b)) for a, b in zip(changes[::2], changes[1::2], strict=True)]
    if len(ranges) > 1 and good[0] and good[-1] and linkage.driver.slide is None:
        ranges[0] = (ranges.pop()[0] - TURN, ranges[0][1])
    return ranges


def _obstacle(linkage: Linkage, plan: Plan, position: float) -> str:
    """Why the linkage does not close, in lengths."""
    if plan.trials:
        return "no position of its links closes every loop"
    kept, reached = _built(linkage, plan, position)
    if reached == len(plan.operations):
        return "two of its points fall together"
    op, done = plan.operations[reached], Assembling(linkage, plan.operations[:reached], position, *kept[0])
    if isinstance(op, Aim):
        return f"{op.target} is too near {op.pivot} to fix the line of {linkage.bodies[op.slide.guide].name}"
    if not isinstance(op, Meet) or not isinstance(op.first, Arc):
        return "two of its guides are parallel"
    centre, radius = done.circle(op.first, op.point)
    first = f"{linkage.bodies[op.first.body].name} ({amount(radius, 'mm')})"
    if not isinstance(op.second, Arc):
        through, way = done.line(op.second, op.point)
        return (
            f"{first} must be at least {amount(abs(cross(way, centre - through)), 'mm')} "
            f"to reach the line of {op.point}"
        )
    other, reach = done.circle(op.second, op.point)
    both, apart = (
        f"{first} and {linkage.bodies[op.second.body].name} ({amount(reach, 'mm')})",
        abs(other - centre),
    )
    if apart < 1e-9 * radius and abs(radius - reach) < 1e-9 * radius:
        return (
            f"{op.first.centre} falls on {op.second.centre}, so {both} can "
            f"swing freely and {op.point} is undefined"
        )
    rule = "add up to at least" if apart > radius + reach else "differ by at most"
    return (
        f"{both} must {rule} {amount(apart, 'mm')}, the distance {op.first.centre}{op.second.centre}, "
        f"to meet at {op.point}"
    )


def cannot_close(linkage: Linkage, plan: Plan, position: float) -> InputError:
    driver, ranges = linkage.driver, workable_ranges(linkage, plan)
    why = _obstacle(linkage, plan, position).replace("\u00a0", " ")
    if not ranges:
        return InputError(f"the linkage cannot close in any position: here {why}. Change those lengths")

    def stated(low: float, high: float) -> str:
        if driver.slide is None:
            low, high = sorted(math.degrees(end - driver.zero) * driver.sense for end in (low, high))
            turns = 360 * math.floor((low + high) / 720 + 0.25)
            low, high = low - turns, high - turns
        # Rounded inwards, so that the limits quoted do work.
        ends = math.ceil(low * 100 - 1e-6) / 100, math.floor(high * 100 + 1e-6) / 100
        return " to ".join(f"{end:g}{'°' if driver.slide is None else ' mm'}" for end in ends)

    within = listing((stated(*each) for each in ranges), "or")
    about = "about " if plan.trials or _is_large(plan) else ""
    return InputError(
        f"the linkage cannot close in this position: {why}. With these lengths, "
        f"give {driver.key} from {about}{within}",
        driver.key,
    )

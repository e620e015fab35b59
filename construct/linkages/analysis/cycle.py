"""Following one assembly through its whole range of motion, without ever jumping to another."""

import math

import numpy as np
from msgspec import Struct, field

from construct.geometry.plane import TURN, Points, Reals
from construct.geometry.search import edge, summit
from construct.linkages.analysis.assembling import TOUCH, Assembling, carry_out
from construct.linkages.analysis.branches import Assembly
from construct.linkages.analysis.plan import Plan
from construct.linkages.analysis.solver import Motion, Solver
from construct.linkages.model.drivers import Piston
from construct.linkages.model.joints import Cylinder
from construct.linkages.model.linkage import Linkage

STEPS_PER_TURN = 720
MOST_TURNS = 6  # in which a geared linkage is looked at, to see if it repeats
BLUR = 4e-3  # so near a change point, rates are interpolated: the equations there are singular
HAIR = 1e-7  # on a change point itself a kite is undefined, so it is taken this far past


class Cycle(Struct):
    """The lead driver's range from `low` to `high`. It is `whole` if it then repeats."""

    linkage: Linkage
    plan: Plan
    solver: Solver
    start: float
    assembly: Assembly
    low: float = 0.0
    high: float = 0.0
    whole: bool = False
    endless: bool = False  # it neither repeats nor comes to a limit, as a wheel on a road does not
    # At a change point two assemblies cross, and the smooth way on is the other sign of that choice.
    flips: list[tuple[int, float]] = field(default_factory=list)
    trail: dict[float, Reals] = field(default_factory=dict)  # coordinates on the way, with no closed form

    @property
    def unit(self) -> float:
        """The move of the driver that counts as much as a radian."""
        return 1.0 if self.linkage.lead.turning else self.linkage.size * len(self.linkage.bodies) / TURN

    @property
    def creeps(self) -> bool:
        """It has no closed form, so it is followed by small steps."""
        return bool(self.plan.trials or self.linkage.settings)

    def _within_travel(self, distance: float) -> float:
        """Cut short where a driven block would leave its link, or a ram would close up to nothing."""
        linkage = self.linkage
        for driver, at, ratio in zip(
            linkage.drivers, linkage.inputs(self.start), linkage.gearing, strict=True
        ):
            if isinstance(driver, Piston) and ratio and not (slide := linkage.slides[driver.slide]).on_frame:
                ram = isinstance(slide, Cylinder)
                ends = (0.5 * at, 2 * at) if ram else (0.0, linkage.bodies[slide.guide].length(*slide.line))
                reach = (max(*ends, at) if ratio * distance > 0 else min(*ends, at)) - at
                distance = (
                    min(distance, reach / ratio, key=abs) if linkage.drivers[1:] or not ram else distance
                )
        return distance

    def _repeats(self, turns: int) -> bool:
        nudge = 0.0 if self.creeps else 0.005  # off the start, which may be a change point
        first, last = self.solver.terms(*self.coordinates(self.start + nudge + np.array([0, turns * TURN])))[
            1
        ].T
        return bool(np.allclose(first, last, atol=1e-5))

    def explore(self) -> None:
        """Find the range."""
        turning, geared = self.linkage.lead.turning, len(self.linkage.setters) > 1

        def walk(turns: float) -> float:
            distance = self._within_travel(turns * TURN * self.unit)
            return (
                self.start if not distance else self._creep(distance) if self.creeps else self._walk(distance)
            )

        tried = 0
        for turns in (1, MOST_TURNS if geared else 2) if turning else (2,):
            self.low, self.high = self.start, walk(turns)
            done = math.floor((self.high - self.start) / TURN + 1e-9) if turning else 0
            if period := next((each for each in range(tried + 1, done + 1) if self._repeats(each)), 0):
                self.high, self.whole = self.start + period * TURN, True
                return
            if (tried := done) < turns:
                break
        self.low = walk(-2)
        self.endless = geared and self.high - self.low > (4 * TURN - 1e-6) * self.unit

    def _assembling(self, positions: Reals) -> Assembling:
        signs: list[Reals | float] = list(self.assembly.signs)
        for choice, at in self.flips:
            signs[choice] = signs[choice] * np.where((positions - at) * (at - self.start) > 0, -1.0, 1.0)
        return carry_out(self.linkage, self.plan.operations, positions, signs)

    def _cut_at_limit(self, choice: int, grid: Reals) -> Reals:
        """A grid cut short where one choice's loci part, with its change points noted on the way."""

        def margin(positions: Reals) -> Reals:
            return np.broadcast_to(self._assembling(positions).margins[choice], positions.shape)

        values = margin(grid)
        before, here, after = np.append(np.inf, values[:-2]), values[:-1], values[1:]
        dips = np.flatnonzero((here <= before) & (here < after) & (here < 2e-3) & (here > -TOUCH))
        outside = next(iter(np.flatnonzero(values < -TOUCH)), len(grid))
        for n in dips[dips < outside]:
            at, depth = summit(lambda positions: -margin(positions), grid[max(n - 1, 0)], grid[n + 1], 49)
            if abs(at - self.start) < HAIR * self.unit:
                continue
            if depth > TOUCH:  # a gap too narrow for the grid to see
                outside = max(n, 1)
                grid = np.append(grid[:outside], at)
                break
            if depth > -TOUCH:
                self.flips.append((choice, at))
        if outside == len(grid):
            return grid
        end = edge(lambda positions: margin(positions) >= 0, grid[max(outside - 1, 0)], grid[outside])
        return np.append(grid[:outside], end)

    def _walk(self, distance: float) -> float:
        """How far the driver can go towards `start + distance`."""
        self.flips = [flip for flip in self.flips if (flip[1] - self.start) * distance < 0]
        count = max(8, round(abs(distance) / self.unit / TURN * STEPS_PER_TURN))
        grid = self.start + distance * np.append(0, np.arange(count + 3) + 0.37) / count
        for choice in range(self.plan.choices):
            grid = self._cut_at_limit(choice, grid)
        # Two guides that come parallel send their meeting point to infinity.
        points, far = self._assembling(grid).points, 6 * self.linkage.size * len(self.linkage.bodies)
        beyond = np.zeros(len(grid), bool)
        for name, start in self.assembly.pose.points.items():
            beyond |= np.abs(points[name] - start) > far
        if beyond.any():
            grid = grid[: np.argmax(beyond)]
        return self.start + min(float(grid[-1]) - self.start, distance, key=abs)

    def _creep(self, distance: float) -> float:
        """As `_walk`, by small Newton steps, for linkages that have no closed form."""
        solver, pose = self.solver, self.assembly.pose
        x = solver.driven_to(solver.coordinates(pose.turns, pose.origins), self.start)
        self.trail[self.start] = x[:, 0]
        gone, full = 0.0, math.copysign(self.unit * TURN / 240, distance)
        step, slope = full, np.zeros_like(x)
        while abs(gone) < abs(distance) - 1e-12 and abs(step) > 1e-11 * self.unit:
            step = min(step, distance - gone, key=abs)
            guess = x + slope * step
            guess[solver.driven] = x[solver.driven] + step * np.array(self.linkage.gearing)[:, None]
            found, closed = solver.settle(guess)
            if closed and self._follows(x, found):
                slope, x, gone = (found - x) / step, found, gone + step
                self.trail[self.start + gone] = x[:, 0]
                step = min(2 * step, full, key=abs)
            else:
                step /= 2
        return self.start + gone

    def _follows(self, before: Reals, after: Reals) -> bool:
        """Whether one position is near another, with no toggle between them."""
        solver = self.solver
        first, second = (solver.scaled_jacobian(x)[:, solver.free] for x in (before, after))
        near = np.abs((after - before)[:, 0] / solver.units).max() < 0.06
        same_way_round = np.linalg.det(np.linalg.lstsq(first, second, rcond=None)[0]) > 0
        return bool(near and same_way_round)

    def coordinates(self, positions: Reals) -> tuple[Reals, Points | None]:
        """With the direction of each angle among them, where assembling gives that."""
        if self.whole and (self.creeps or self.flips or self.linkage.drivers[1:]):
            positions = self.low + (positions - self.low) % (self.high - self.low)
        if self.creeps:
            known = sorted(self.trail)
            rows = np.array([self.trail[position] for position in known]).T
            return self.solver.settle(np.array([np.interp(positions, known, row) for row in rows]), 20)[
                0
            ], None
        for _, at in self.flips:
            positions = np.where(np.abs(positions - at) < HAIR * self.unit, at + HAIR * self.unit, positions)
        done, bodies = self._assembling(positions), range(len(self.linkage.bodies))
        turns = [done.turn(k) for k in bodies]
        return self.solver.coordinates(turns, [done.origins[k] for k in bodies]), self.solver.axes(turns)

    def _at_speed(self, positions: Reals, speeds: list[float]) -> Motion:
        coordinates, axes = self.coordinates(positions)
        return self.solver.motion(coordinates, speeds, axes=axes)

    def places(self, positions: Reals) -> Motion:
        """Where everything is at each of the driver's positions, right up to its limits."""
        return self.solver.at_rest(self.coordinates(positions)[0])

    def motion(self, positions: Reals, speed: float) -> Motion:
        """The motion at each of the driver's positions, at a steady speed."""
        blur, speeds = BLUR * self.unit, [speed * ratio for ratio in self.linkage.gearing]
        before, after = positions.copy(), positions.copy()
        for _, at in self.flips:
            past = positions - at
            if self.whole:
                past = (past + blur) % (self.high - self.low) - blur
            near = np.abs(past) < blur
            before[near], after[near] = (positions - past - blur)[near], (positions - past + blur)[near]
        motion = self._at_speed(before, speeds)
        if len(blurred := np.flatnonzero(before != after)):
            other = self._at_speed(after[blurred], speeds)
            share, exact = (positions - before)[blurred] / (2 * blur), self.places(positions[blurred])
            for order in (1, 2):
                motion.coordinates[order][:, blurred] *= 1 - share
                motion.coordinates[order][:, blurred] += share * other.coordinates[order]
                motion.terms[order][:, blurred] *= 1 - share
                motion.terms[order][:, blurred] += share * other.terms[order]
            motion.coordinates[0][:, blurred], motion.terms[0][:, blurred] = (
                exact.coordinates[0],
                exact.terms[0],
            )
        return motion

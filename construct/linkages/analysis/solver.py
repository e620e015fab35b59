"""The analytic solver: vector loops, differentiated and solved. It is the check on the constructions.

The coordinates are one angle for each group of bodies that turn together and one distance for
each joint that travels. Every point is then a fixed sum of terms r·exp(iθ), and so is every loop.
A rolling contact adds one equation, which is linear in the coordinates.
All arrays run over positions in their last axis.
"""

from collections.abc import Sequence

import numpy as np
from msgspec import Struct

from construct.geometry.plane import Points, Reals, cross
from construct.linkages.model.bodies import FRAME, Many, Pose
from construct.linkages.model.contacts import Contact, Face
from construct.linkages.model.drivers import Crank, Driver
from construct.linkages.model.joints import Closure, Joint
from construct.linkages.model.linkage import Linkage


def _rows(values: Sequence[Many], kind: type) -> Many:
    """Numbers and arrays as the rows of one array."""
    rows: Many = np.empty((len(values), max(map(np.size, values))), kind)
    for row, value in zip(rows, values, strict=True):
        row[:] = value
    return rows


class Motion(Struct):
    """Coordinates and terms, each with as many derivatives in time as were found. Lengths are in mm."""

    solver: "Solver"
    coordinates: tuple[Reals, ...]
    terms: tuple[Points, ...]

    def _sum(self, form: Points, order: int) -> Points:
        return np.asarray(form @ self.terms[order])

    def point(self, name: str, order: int = 0) -> Points:
        body = self.solver.linkage.holders[name][0]
        return self.on_body(body, self.solver.linkage.bodies[body].points[name], order)

    def on_body(self, body: int, local: complex, order: int = 0) -> Points:
        """The point that is at `local` in a body's own axes."""
        return self._sum(self.solver.origins[body] + self.solver.arm(body, local), order)

    def origin(self, body: int, order: int = 0) -> Points:
        return self._sum(self.solver.origins[body], order)

    def angle(self, body: int, order: int = 0) -> Reals:
        leader, way = self.solver.linkage.groups[body]
        angle = self.coordinates[order][self.solver.index[leader]]
        return np.asarray(angle + np.angle(way) if order == 0 else angle)

    def travel(self, joint: Joint, order: int = 0) -> Reals:
        return np.asarray(self.coordinates[order][self.solver.index[joint]])

    def pose(self, at: int = 0) -> Pose:
        bodies = range(len(self.solver.linkage.bodies))
        return Pose(
            {name: complex(self.point(name)[at]) for name in self.solver.linkage.holders},
            [complex(np.exp(1j * self.angle(body)[at])) for body in bodies],
            [complex(self.origin(body)[at]) for body in bodies],
        )


class Solver:
    def __init__(self, linkage: Linkage, pose: Pose | None = None) -> None:
        """Without a `pose` to say which way they face, its rolling contacts may slip."""
        self.linkage = linkage
        closures = [(joint, each) for joint in linkage.joints for each in joint.closures(linkage.bodies)]
        self.travelling = {joint: closure for joint, closure in closures if closure.travel}
        self.leaders = sorted({group.leader for group in linkage.groups})
        keys: list[int | Joint] = [*self.leaders, *self.travelling]
        self.index = {key: n for n, key in enumerate(keys)}
        self.angles = len(self.leaders)
        # For each term, the angle that it turns with.
        guides = (linkage.groups[closure.first].leader for closure in self.travelling.values())
        self.turning = [*range(self.angles), *(self.index[leader] for leader in guides)]
        self.driven = [self._coordinate_of(driver) for driver in linkage.drivers]
        self.free = [n for n in range(1, len(keys)) if n not in self.driven]
        self.units = np.array([1.0] * self.angles + [linkage.size] * len(self.travelling))
        self.origins: dict[int, Points] = {FRAME: np.zeros(len(keys), complex)}
        self.loops = self._close_loops(closures)
        rows = [self._rolling_row(each, pose) for each in linkage.contacts if each.rolling and pose]
        self.rolling = np.array(rows, float).reshape(len(rows), len(keys))
        self.phases = np.zeros((len(rows), 1))  # what each of those sums is

    def _rolling_row(self, contact: Contact, pose: Pose) -> Reals:
        """What rolling keeps constant: the arc rolled on one body, less that on the other."""
        linkage, row, touch = self.linkage, np.zeros(len(self.index)), contact.touch(pose)
        own, other = (self.index[linkage.groups[body].leader] for body in contact.bodies)
        if isinstance(contact.other, Face):
            slide = linkage.slides[contact.keeper]
            carried = 1 if contact.disc.centre in linkage.bodies[slide.body].points else -1
            row[self.index[slide]] = carried * round(cross(slide.direction(pose), touch.normal))
            np.add.at(row, [own, other], [touch.radius, -touch.radius])
        else:
            bridge, radii = (
                self.index[linkage.groups[contact.keeper].leader],
                (touch.radius, 1 / touch.curvature),
            )
            np.add.at(row, [own, other, bridge], [*radii, -sum(radii)])
        return row

    def phase_at(self, x: Reals) -> None:
        """Take the rolling contacts to be rightly in step at these coordinates."""
        self.phases = self.rolling @ x

    def _coordinate_of(self, driver: Driver) -> int:
        if isinstance(driver, Crank):
            return self.index[self.linkage.groups[driver.body].leader]
        return self.index[self.linkage.slides[driver.slide]]

    def arm(self, body: int, local: complex) -> Points:
        """A vector that is fixed in a body, as a sum of terms."""
        leader, way = self.linkage.groups[body]
        form = np.zeros(len(self.index), complex)
        form[self.index[leader]] = way * local
        return form

    def _gap(self, joint: Joint, closure: Closure) -> Points:
        """From the origin of a closure's first body to that of its second."""
        gap = self.arm(closure.first, closure.on_first) - self.arm(closure.second, closure.on_second)
        if closure.travel:
            gap[self.index[joint]] = self.linkage.groups[closure.first].way * closure.travel
        return gap

    def _close_loops(self, closures: list[tuple[Joint, Closure]]) -> Points:
        """Reach each body's origin from the frame. Each closure left over closes a loop."""
        waiting = [(each.first, each.second, self._gap(joint, each)) for joint, each in closures]
        loops, origins = [], self.origins
        while waiting:
            a, b, gap = waiting.pop(next(n for n, (a, b, _) in enumerate(waiting) if {a, b} & origins.keys()))
            if a in origins and b in origins:
                loops.append(origins[a] + gap - origins[b])
            elif a in origins:
                origins[b] = origins[a] + gap
            else:
                origins[a] = origins[b] - gap
        return np.array(loops, complex).reshape(len(loops), len(self.index))

    def coordinates(self, turns: Sequence[Many], origins: Sequence[Many]) -> Reals:
        """From each body's x axis and origin."""
        values = [np.angle(turns[leader]) for leader in self.leaders]
        for first, on_first, second, on_second, travel in self.travelling.values():
            local = (origins[second] + turns[second] * on_second - origins[first]) / turns[first]
            values.append(((local - on_first) / travel).real)
        return np.asarray(_rows(values, float))

    def axes(self, turns: Sequence[Many]) -> Points:
        """The direction of each angle among the coordinates, from each body's x axis."""
        return np.asarray(_rows([turns[leader] for leader in self.leaders], complex))

    def driven_to(self, x: Reals, position: float) -> Reals:
        """Coordinates with every driver set just as the data say."""
        linkage, x = self.linkage, x.copy()
        for driver, index, value in zip(linkage.drivers, self.driven, linkage.inputs(position), strict=True):
            lag = np.angle(driver.axis * linkage.groups[driver.body].way) if isinstance(driver, Crank) else 0
            x[index] = value - lag
        return x

    def terms(self, x: Reals, axes: Points | None = None) -> tuple[Points, Points]:
        """Each term's direction, and the term itself. Known `axes` save the sines and cosines."""
        ways = np.exp(1j * x[: self.angles]) if axes is None else axes
        if not self.travelling:
            return ways, ways
        ways = ways[self.turning]
        terms = ways.copy()
        terms[self.angles :] *= x[self.angles :]
        return ways, terms

    def _equations(self, terms: Points, slips: Reals) -> Reals:
        sums = self.loops @ terms
        return np.concatenate([sums.real, sums.imag, slips])

    def misfit(self, x: Reals) -> float:
        """By how much the worst loop fails to close, in mm."""
        return float(
            np.abs(self._equations(self.terms(x)[1], self.rolling @ x - self.phases)).max(initial=0.0)
        )

    def _jacobian(self, ways: Points, terms: Points) -> Reals:
        """Indexed by equation, coordinate and position."""
        # Each of the first terms turns with its own angle. Each of the rest turns with its guide's, and
        # slides.
        columns = 1j * self.loops[..., None] * terms
        for n in range(self.angles, len(terms)):
            columns[:, self.turning[n]] += columns[:, n]
            columns[:, n] = self.loops[:, n, None] * ways[n]
        rolling = np.broadcast_to(self.rolling[..., None], (len(self.rolling), *terms.shape))
        return np.concatenate([columns.real, columns.imag, rolling])

    def _solve(self, jacobian: Reals, wanted: Reals) -> Reals:
        if len(jacobian) == len(self.free) == 2:  # Cramer's rule is several times faster over a sweep
            a, b, c, d = (row[column] for row in jacobian for column in self.free)
            determinant = a * d - b * c
            return np.array(
                [(d * wanted[0] - b * wanted[1]) / determinant, (a * wanted[1] - c * wanted[0]) / determinant]
            )
        rows = jacobian[:, self.free]
        matrices, sides = rows.transpose(2, 0, 1), wanted.T[..., None]
        if len(rows) == len(self.free):
            return np.asarray(np.linalg.solve(matrices, sides)[..., 0].T)
        # Redundant links give more equations than unknowns. They agree, so least squares is exact.
        return np.asarray((np.linalg.pinv(np.nan_to_num(matrices)) @ sides)[..., 0].T)

    def settle(self, start: Reals, rounds: int = 8) -> tuple[Reals, bool]:
        """Newton's method with the drivers held. Also says whether every loop closed."""
        x, size = start.copy(), max(self.linkage.size, np.abs(self.loops).max(initial=0.0))
        size = max(size, np.abs(self.rolling).max(initial=0.0) * np.abs(x[: self.angles]).max())
        best, least = x.copy(), np.full(x.shape[1], np.inf)
        with np.errstate(all="ignore"):
            for _ in range(rounds + 1):
                ways, terms = self.terms(x)
                gaps = self._equations(terms, self.rolling @ x - self.phases)
                # Beside a toggle a further round may do harm, so each position keeps its best.
                worst = np.abs(gaps).max(axis=0, initial=0.0)
                better = (worst < least) & (least >= 1e-14 * size)
                best[:, better], least[better] = x[:, better], worst[better]
                if least.max() < 1e-14 * size:
                    break
                try:
                    x[self.free] -= self._solve(self._jacobian(ways, terms), gaps)
                except np.linalg.LinAlgError:
                    break
        return best, bool(least.max() < 1e-13 * size)

    def scaled_jacobian(self, x: Reals) -> Reals:
        """At one position, with angles and distances on an equal footing."""
        return np.asarray(self._jacobian(*self.terms(x))[..., 0] * self.units / self.linkage.size)

    def at_rest(self, x: Reals) -> Motion:
        """Positions alone, which are finite even where velocities are not."""
        return Motion(self, (x,), (self.terms(x)[1],))

    def _derivatives(self, first: Reals, ways: Points, terms: Points) -> tuple[Points, Points]:
        """The terms' velocities, and the part of their accelerations that comes from velocities alone."""
        omega, slides = first[self.turning], slice(self.angles, None)
        spin = 1j * omega
        velocity = spin * terms
        inertial = spin * velocity
        velocity[slides] += first[slides] * ways[slides]
        inertial[slides] += 2j * omega[slides] * first[slides] * ways[slides]
        return velocity, inertial

    def coasting(self, x: Reals, rates: Reals) -> Motion:
        """The motion in which every coordinate changes steadily at a known rate."""
        ways, terms = self.terms(x)
        return Motion(self, (x, rates, np.zeros_like(x)), (terms, *self._derivatives(rates, ways, terms)))

    def motion(
        self,
        x: Reals,
        speeds: Sequence[float],
        accelerations: Sequence[float] = (),
        axes: Points | None = None,
    ) -> Motion:
        """The motion for the drivers' speeds and accelerations."""
        ways, terms = self.terms(x, axes)
        jacobian, slides = self._jacobian(ways, terms), slice(self.angles, None)

        def rates(given: Sequence[float], known: Reals | float) -> Reals:
            found = np.zeros_like(x)
            for index, rate in zip(self.driven, given, strict=False):
                found[index] = rate
                known = known + jacobian[:, index] * rate
            found[self.free] = self._solve(jacobian, -np.asarray(known))
            return found

        first = rates(speeds, 0.0)
        velocity, acceleration = self._derivatives(first, ways, terms)
        second = rates(
            accelerations, self._equations(acceleration, np.zeros((len(self.rolling), x.shape[1])))
        )
        acceleration += 1j * second[self.turning] * terms
        acceleration[slides] += second[slides] * ways[slides]
        return Motion(self, (x, first, second), (terms, velocity, acceleration))

"""The loads put on the drawing: those given, gas, weights, and each link's inertia force."""

import math
from collections.abc import Mapping
from itertools import pairwise

from msgspec import Struct, field

from construct.base.markup import TO_FORCE, over, q, sub, sym
from construct.board.canvas import SMALL
from construct.board.marks import Dimension
from construct.board.record import Part
from construct.board.results import Result, calculated, calculated_turning, calculated_vector
from construct.board.view import View
from construct.geometry.plane import unit
from construct.linkages.analysis.mechanism import Mechanism
from construct.linkages.forces.equilibrium import Movement
from construct.linkages.forces.exact import exact_inertia, has_inertia, movement_of
from construct.linkages.forces.known import Known, show
from construct.linkages.model.bodies import FRAME, Pose
from construct.linkages.model.linkage import Linkage
from construct.linkages.model.loading import GRAVITY, Gas, Mass
from construct.linkages.space.locating import as_understood
from construct.linkages.space.skeleton import middle_of

FAR_OFFSET = 0.8  # of the linkage's size; past it, an inertia couple is left as a couple


def gas_load(part: Part, gas: Gas, position: float) -> Result:
    """Towards the crank."""
    area, pressure = f"π/4 × ({q(gas.bore)})²", q(gas.pressure(position) / 1e6, "MPa")
    working = f"$p$ × $A$ = {pressure} × {area}"
    if gas.crank_side:
        annulus = f"π/4 × (({q(gas.bore)})² − ({q(gas.piston_rod)})²)" if gas.piston_rod else area
        working = f"{pressure} × {area} − {q(gas.crank_side / 1e6, 'MPa')} × {annulus}"
    thrust = float(gas.thrust(position)) * (4 if part.slips("diameter-for-radius") else 1)
    return calculated("gas_load", thrust, "N", "Gas load $F_G$", working=working)


def rate_of(linkage: Linkage, body: int, rate: str, motion: Mapping[str, Result]) -> Result:
    """A body's "omega" or "alpha". A block turns with its guide."""
    mates = (k for k in linkage.links if linkage.groups[k].leader == linkage.groups[body].leader)
    return next((motion[f"{rate}_{linkage.bodies[k].name}"] for k in mates), calculated("", 0.0, "rad/s"))


class Applying(Struct):
    """Puts the loads on a view of the whole mechanism."""

    part: Part
    view: View
    mechanism: Mechanism
    pose: Pose
    knowns: list[Known] = field(default_factory=list)
    inertia: list[Known] = field(default_factory=list)  # those of them that are inertia forces

    @property
    def linkage(self) -> Linkage:
        return self.mechanism.linkage

    @property
    def movement(self) -> Movement:
        return movement_of(as_understood(self.part, self.mechanism))

    def put(self, known: Known) -> None:
        if known.force or known.couple:
            self.knowns.append(known)
            show(self.view, known, "result")
        if known.result.name and not known.result.step:
            self.part.give(known.result)
            self.part.grounds.append(known.result.name)

    def _force(
        self, body: int, point: str, symbol: str, force: complex, result: Result | None = None
    ) -> Known:
        size = result or calculated("", abs(force), "N")
        return Known(body, symbol, self.pose.points[point], size, force, point=point)

    def _clear_place(self, body: int) -> complex:
        """For a couple's arrow: the middle of the longest stretch of a link that has no point on it."""
        own = self.linkage.bodies[body]
        if own.is_block:
            return middle_of(self.linkage, self.pose, body)
        a, b = (self.pose.points[name] for name in own.ends)
        shares = sorted(min(max(at.real / own.length(*own.ends), 0.0), 1.0) for at in own.points.values())
        return a + (b - a) * sum(max(pairwise(shares), key=lambda two: round(two[1] - two[0], 6))) / 2

    def _couple(self, body: int, symbol: str, result: Result) -> Known:
        return Known(body, symbol, self._clear_place(body), result, couple=result.number)

    def given(self) -> None:
        part, loading = self.part, self.linkage.loading
        if loading.loads or loading.gas or loading.drags or loading.gravity:
            part.step("Mark the loads on the mechanism.")
        for load in loading.loads:
            known = (
                self._force(load.body, load.point, load.symbol, load.force)
                if load.point
                else self._couple(load.body, load.symbol, calculated("", load.couple, "Nm"))
            )
            if load.resisting and not self.movement.opposes(known.wrench):
                part.say(f"{load.symbol} does not act on this stroke.")
            else:
                self.put(known)
        if gas := loading.gas:
            thrust = gas_load(part, gas, self.mechanism.position)
            self.put(self._force(gas.body, gas.point, "$F_G$", gas.inwards * thrust.number, thrust))
        for number, drag in loading.drags.items():
            slide = self.linkage.slides[number]
            sense = self.movement.sliding(FRAME, slide.body, self.pose.points[slide.point], slide.way)
            sense *= -1 if part.slips("friction-reversed") else 1
            self.put(self._force(slide.body, slide.point, sub("R", slide.point), -sense * drag * slide.way))
        for mass in loading.masses if loading.gravity and not part.slips("weight-left-out") else ():
            symbol, working = (
                sub("W", mass.body + 1),
                f"$m g$ = {q(mass.mass, 'kg')} × {q(GRAVITY, 'm/s2')}{TO_FORCE}",
            )
            weight = calculated(f"weight_{mass.name}", GRAVITY * mass.mass, "N", symbol, working=working)
            self.put(self._force(mass.body, mass.centre, symbol, -1j * weight.number, weight))

    def inertia_force(self, mass: Mass, motion: Mapping[str, Result]) -> Known:
        part, symbol = self.part, sub("F", f"i{mass.body + 1}")
        still = calculated_vector("", 0j, "m/s2")
        acceleration = still if mass.centre in self.linkage.fixed else motion[f"a_{mass.centre}"]
        sense = 1 if part.slips("inertia-not-reversed") else 0 if part.slips("inertia-left-out") else -1
        term = part.notation.term("a", mass.centre)
        result = calculated_vector(
            f"inertia_force_{mass.name}",
            sense * mass.mass * acceleration.vector,
            "N",
            symbol,
            working=f"$m$ × {term} = {q(mass.mass, 'kg')} × {acceleration.size}{TO_FORCE}",
            uses=[acceleration],
        )
        return self._force(mass.body, mass.centre, symbol, result.vector, result)

    def _inertia_couple(self, mass: Mass, motion: Mapping[str, Result]) -> Result:
        alpha = rate_of(self.linkage, mass.body, "alpha", motion)
        turning = bool(mass.inertia and alpha.number)
        wrong = (
            by
            for slip, by in (("offset-wrong-side", -1), ("offset-left-out", 0))
            if turning and self.part.slips(slip)
        )
        return calculated_turning(
            f"inertia_couple_{mass.name}",
            -mass.inertia * alpha.number * math.prod(wrong),
            "Nm",
            sub("T", f"i{mass.body + 1}") if turning else "",
            working=f"$I$ × $α$ = {q(mass.inertia, 'kg m2')} × {alpha.size}{TO_FORCE}",
            uses=[alpha],
        )

    def _offset(self, mass: Mass, force: Known, couple: Result) -> None:
        """Move an inertia force aside, so that its moment about the centre of mass is the inertia couple."""
        part, view, symbol = self.part, self.view, sub("h", mass.body + 1)
        offset = calculated(
            f"inertia_offset_{mass.name}",
            1000 * abs(couple.number) / force.result.number,
            "mm",
            symbol,
            working=f"{over('$I α$', '$m a$')} = {over(couple.size, force.size)}",
            uses=[force.result, couple],
        )
        part.give(force.result, couple, offset)
        part.grounds.append(offset.name)
        centre, side = force.at, -1j * unit(force.force) * math.copysign(1, couple.number)
        force.at = view.on_circle(view.circle(centre, offset.number), side, SMALL)
        view.add(Dimension(centre, complex(force.at), symbol, 0, found=True))
        part.say(
            f"Draw it touching a circle of radius {symbol} = {offset.size} about {sym(mass.centre)}, on the "
            f"side that makes its moment oppose\u00a0$α$."
        )

    def inertias(self, *, offset: bool) -> None:
        """From the accelerations that are on the board already. Without `offset`, couples are left so."""
        part, motion = self.part, self.part.board.results()
        for mass in self.linkage.loading.masses if has_inertia(self.linkage) else ():
            force, couple = self.inertia_force(mass, motion), self._inertia_couple(mass, motion)
            part.step(
                f"The inertia force of link {mass.body + 1} is {force.symbol} = {force.result.size}, "
                "opposite "
                f"to the acceleration of {sym(mass.centre)}."
                if force.force
                else f"The centre of mass of link {mass.body + 1} has no acceleration."
            )
            reach = FAR_OFFSET * self.linkage.size / 1000 * abs(force.force)
            if offset and 0 < abs(couple.number) < reach:
                self._offset(mass, force, couple)
            else:
                self.put(self._couple(mass.body, couple.symbol, couple))
                part.say(
                    f"Its inertia couple {couple.symbol} = {couple.size} opposes $α$."
                    if couple.number
                    else ""
                )
            self.put(force)
            self.inertia += [force] if force.force else []
        part.expect(lambda: exact_inertia(self.mechanism))

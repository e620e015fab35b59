"""A connecting rod as two masses, and the inertia torque on Klein's construction."""

import math

from msgspec import Struct
from msgspec.structs import replace

from construct.base.markup import TO_FORCE, arm, joined, over, q, sub, sym
from construct.board import measure
from construct.board.canvas import Point, Scale, named
from construct.board.check import Exact
from construct.board.record import Board, Part
from construct.board.results import Result, calculated, calculated_turning, calculated_vector
from construct.geometry.plane import Ruled, tidied, unit
from construct.linkages.analysis.mechanism import Mechanism
from construct.linkages.forces.applied import Applying
from construct.linkages.forces.engine import CRANK, PISTON, ROD
from construct.linkages.forces.exact import Applied, exact_inertia
from construct.linkages.forces.free_body import FreeBody
from construct.linkages.forces.known import Known
from construct.linkages.model.linkage import Linkage
from construct.linkages.model.loading import Loading, Mass
from construct.linkages.polygons.klein import KleinResults, begun, exact_sides, quadrilateral
from construct.linkages.space.diagram import redraw
from construct.linkages.space.driving import ACCELERATION


class Rod(Struct):
    """Its centre of mass is `big` from the crank pin and `small` from the piston's, in mm."""

    mass: Mass
    ends: tuple[str, str]
    big: float
    small: float
    letter: str  # for the place of the second mass

    @staticmethod
    def of(linkage: Linkage) -> "Rod | str":
        """Or else why its mass cannot be put as two."""
        body, mass = linkage.bodies[ROD], next((m for m in linkage.loading.masses if m.body == ROD), None)
        if not mass or not mass.inertia:
            return "it needs the rod's mass, centre and gyration, so add those to masses"
        centre, length = body.points[mass.centre], body.length(*body.ends)
        if abs(centre.imag) > 1e-9 * length or not 0 < centre.real < length:
            return "the rod's centre of mass must be on the line between its ends"
        letter = next(letter for letter in "DFHJUVW" if not linkage.has_point(letter))
        return Rod(mass, body.ends, centre.real, length - centre.real, letter)

    @property
    def gyration(self) -> float:
        return 1000 * math.sqrt(self.mass.inertia / self.mass.mass)

    @property
    def excess(self) -> float:
        """By how much masses at its two ends have more inertia than it has, in kg m²."""
        return self.mass.mass * self.big * self.small / 1e6 - self.mass.inertia


def _share(rod: Rod, name: str, at: str, distances: tuple[Result, Result]) -> Result:
    """The mass at one of two places. `distances` are from the centre to the other, and to this."""
    other, own = distances
    lengths = over(other.size, f"{other.size} + {own.size}")
    value, symbol = (
        rod.mass.mass * other.number / (other.number + own.number),
        sub("m", at, "′" * name.startswith("end")),
    )
    return calculated(
        name, value, "kg", symbol, working=f"{q(rod.mass.mass, 'kg')} × {lengths}", uses=distances
    )


def _two_masses(part: Part, rod: Rod) -> dict[str, Result]:
    view, (big, small) = part.view("rod", "Equivalent masses", Scale("rod", "mm", 90, 150)), rod.ends
    part.step(f"Draw the rod, with its centre of mass {sym(rod.mass.centre)}.")
    c = view.mark(0j, named(big, "pin", away=-1j))
    g = view.along(c, 1, rod.big, named(rod.mass.centre, away=-1j))
    p = view.along(g, 1, rod.small, named(small, "pin", away=-1j))
    line = view.segment(c, p, role="given", link=ROD + 1)
    top = view.lay_off(g, 1j * rod.gyration, named("X", "small", away=1j))
    view.segment(g, top, role="component", label=f"$k$ = {q(rod.gyration)}")
    view.segment(top, p)
    d = view.meet(view.rule(top, 1j * (p - top)), line, named(rod.letter, away=-1j))
    view.right_angle(top, p, d)
    view.dimension(d, g, side=-1.2, found=True)
    view.dimension(g, p, side=-1.2)
    part.step(
        f"Erect {joined(g.symbol, top.symbol)} = $k$ square to it. A line through {top.symbol} square to "
        f"{joined(top.symbol, p.symbol)} meets the rod at {d.symbol}, so that {joined(g.symbol, d.symbol)} × "
        f"{joined(g.symbol, p.symbol)} = $k^2$. Masses at {d.symbol} and {p.symbol} are equivalent to the "
        "rod."
    )
    to_d = measure.length("equivalent_distance", joined(g.symbol, d.symbol), g, d)
    to_c, to_p = calculated("", rod.big, "mm"), calculated("", rod.small, "mm")
    masses = [
        _share(rod, "equivalent_mass", rod.letter, (to_p, to_d)),
        _share(rod, f"equivalent_mass_{small}", small, (to_d, to_p)),
    ]
    for result in (to_d, *masses):
        part.give(replace(result, series="equivalent_masses"))
    inner = rod.mass.mass * rod.small**2 / (rod.small**2 + rod.gyration**2)
    part.expect(
        {to_d.name: rod.gyration**2 / rod.small, masses[0].name: inner, masses[1].name: rod.mass.mass - inner}
    )
    with part.aside():
        part.step(
            "If the two masses are put at the rod's ends instead, share them by moments about its centre."
        )
        part.give(
            _share(rod, f"end_mass_{big}", big, (to_p, to_c)),
            _share(rod, f"end_mass_{small}", small, (to_c, to_p)),
        )
    return {"distance": to_d, "inner": masses[0], "outer": masses[1]}


def _correction(part: Part, rod: Rod, klein: KleinResults) -> None:
    found, name = {result.name: result for result in part.results}, "".join(rod.ends)
    alpha, omega = found[f"alpha_{name}"], found[f"omega_{name}"]
    part.step(
        "Masses at the ends have the wrong inertia, and need a correction couple $m$($ab$ − $k^2$)$α$, "
        "where $a$ and $b$ are their distances from the centre."
    )
    sizes = f"{arm(rod.big)} × {arm(rod.small)} − ({arm(rod.gyration)})²"
    working = f"{q(rod.mass.mass, 'kg')} × ({sizes}) × {alpha.size}{TO_FORCE}"
    couple = calculated_turning(
        "correction_couple",
        rod.excess * alpha.number,
        "Nm",
        "Correction couple",
        working=working,
        uses=[alpha],
    )
    working = f"{couple.size} × {over(omega.size, klein.omega.size)}"
    on_shaft = couple.number * omega.number / klein.omega.number
    part.give(
        couple,
        calculated_turning(
            "correction_torque",
            on_shaft,
            "Nm",
            "Its torque on the crank",
            working=working,
            uses=[couple, omega],
        ),
    )


def _place_rod_force(
    applying: Applying, body: FreeBody, rod: Rod, force: Known, at_d: tuple[complex, Result]
) -> bool:
    """The two masses' inertia forces meet on the line of stroke, so the rod's passes through that point."""
    place, acceleration = at_d
    stroke = Ruled(applying.pose.points[rod.ends[1]], applying.linkage.slides[0].way)
    line = Ruled(place, unit(acceleration.vector))
    if not acceleration.number or body.meeting(line, stroke) is None:
        return False
    force.at = point = body.meet(line, stroke)
    applying.part.say(
        f"A line through {sym(rod.letter)} parallel to its acceleration meets the line of stroke at "
        f"{point.symbol}. "
        f"The rod's inertia force {force.symbol} passes through {point.symbol}."
    )
    return True


def _inertia_loads(applying: Applying, body: FreeBody, rod: Rod, two: dict[str, Result], a_d: Result) -> None:
    part, motion, at = applying.part, applying.part.board.results(), applying.pose.points
    (c, p), g = (at[name] for name in rod.ends), at[rod.mass.centre]
    d = applying.view.along(g, c - p, two["distance"].number, named(rod.letter))
    part.step("Each inertia force is its mass times its acceleration, reversed.")
    for mass in applying.linkage.loading.masses:
        force = applying.inertia_force(mass, motion)
        if mass.body == PISTON or _place_rod_force(applying, body, rod, force, (d, a_d)):
            applying.put(force)
            continue
        part.give(force.result)
        part.say(f"Take the rod's in two parts, at {sym(rod.letter)} and {sym(rod.ends[1])}.")
        for name, place, share, rate in (
            (rod.letter, d, two["inner"], a_d),
            (rod.ends[1], p, two["outer"], motion[f"a_{rod.ends[1]}"]),
        ):
            size = calculated_vector("", -share.number * rate.vector, "N", uses=[share, rate])
            applying.put(Known(ROD, sub("F", f"i{name}"), place, size, size.vector))


def _torque(applying: Applying, body: FreeBody, uses: list[Result]) -> None:
    part, linkage, knowns = applying.part, applying.linkage, applying.knowns
    o, c, p = (body.view.points[name] for name in (*linkage.bodies[CRANK].ends, linkage.slides[0].point))
    across = Ruled(complex(p), 1j * linkage.slides[0].way)
    part.step()
    (moment, working), lever = body.moment(c, knowns), body.arm(c, across)
    side = calculated_vector("", -1000 * moment / lever * across.way, "N")
    side.drawn = True
    part.say(
        f"Take moments about {c.symbol} for the rod and the piston: the guide's force is "
        f"$N$ = {over(working, arm(abs(lever), drawn=True))} = {side.size}."
    )
    applying.put(Known(PISTON, "$N$", complex(p), side, side.vector))
    part.step(f"The inertia torque on the crankshaft is the moment of all these forces about {o.symbol}.")
    moment, working = body.moment(o, knowns)
    uses = [*uses, *(known.result for known in knowns)]
    part.give(
        calculated_turning("inertia_torque", moment, "Nm", "Inertia torque", working=working, uses=uses)
    )


def _exact(mechanism: Mechanism, rod: Rod) -> dict[str, Exact]:
    motion, place = mechanism.motion, rod.big - rod.gyration**2 / rod.small
    couple = rod.excess * float(motion.angle(ROD, 2)[0])
    return exact_inertia(mechanism) | {
        f"a_{rod.letter}": complex(motion.on_body(ROD, place, 2)[0]) / 1000,
        "correction_couple": couple,
        "correction_torque": couple * float(motion.angle(ROD, 1)[0] / motion.angle(CRANK, 1)[0]),
        "inertia_torque": -float(Applied.on(mechanism).ideal_drive()[0]),
    }


def _acceleration_of_d(part: Part, klein: KleinResults, rod: Rod, distance: Result, n: Point) -> Result:
    figure = klein.figure
    view, share = part.views()[-1], (rod.big - distance.number) / (rod.big + rod.small)
    view.similar(figure.c, figure.p, complex(tidied(share, 1)), named(rod.letter))
    return klein.of_rod_point(view, rod.letter, n, ACCELERATION)


def equivalent_masses(board: Board, mechanism: Mechanism, rod: Rod) -> None:
    linkage, lead = mechanism.linkage, mechanism.linkage.lead
    turning = lead.position is not None and bool(lead.speed) and not lead.acceleration
    part = board.part(
        "equivalent", "Inertia torque by Klein's construction" if turning else "Equivalent masses"
    )
    two = _two_masses(part, rod)
    if not turning:
        return
    # Only the inertia of the rod and the piston, and their weights, are in question.
    masses = [mass for mass in linkage.loading.masses if mass.body != CRANK]
    mechanism = replace(
        mechanism, linkage=replace(linkage, loading=Loading(masses=masses, gravity=linkage.loading.gravity))
    )
    view, klein = begun(part, mechanism, "inertia", "Klein's construction")
    corner, n = quadrilateral(part, view, linkage, klein.figure)
    klein.accelerations(corner, n)
    with part.aside():
        _correction(part, rod, klein)
    klein.of_rod_point(view, rod.mass.centre, n, ACCELERATION)
    a_d = _acceleration_of_d(part, klein, rod, two["distance"], n)
    view = part.view("inertia-forces", "Inertia forces", Scale("loads", "mm", 130))
    applying = Applying(part, view, mechanism, redraw(part, view, mechanism))
    applying.given()
    body = FreeBody(view, linkage, (view.points[rod.ends[0]] + view.points[rod.ends[1]]) / 2)
    _inertia_loads(applying, body, rod, two, a_d)
    _torque(applying, body, [a_d, two["distance"]])
    part.expect(lambda: exact_sides(mechanism, klein.sides) | _exact(mechanism, rod))

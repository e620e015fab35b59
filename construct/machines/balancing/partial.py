"""One cylinder, with a mass opposite its crank that balances some of its reciprocating mass."""

import math

import numpy as np
from msgspec.structs import replace

from construct.base.markup import TO_FORCE, amount, arm, degrees, number, over, q
from construct.board import measure
from construct.board.canvas import Point, Scale, named
from construct.board.marks import Angle, Curve
from construct.board.record import Board, Part
from construct.board.results import Result, calculated
from construct.board.view import View
from construct.geometry.plane import TURN, polar, tidied
from construct.machines.balancing.engine import Engine
from construct.machines.balancing.figures import cylinders_view
from construct.machines.speeds import as_read

SHOWN_AT = math.radians(50)  # if no crank angle is asked about


def _fraction(part: Part, engine: Engine) -> Result:
    """The share of the reciprocating mass that is balanced."""
    (piston,), crank, radius = engine.cylinders, arm(engine.crank), engine.balance_radius
    mass, revolving = q(piston.mass or 0.0, "kg"), q(engine.revolving, "kg")
    share = (engine.counterweight - engine.revolving * engine.crank / 1000) / abs(piston.vector)
    fraction = calculated("balance_fraction", tidied(share, 1), "")
    rule = "$B$ at the radius $b$ balances the revolving mass and a fraction $c$ of the reciprocating mass"
    if engine.fraction is not None and radius:
        part.step(f"The mass {rule}.")
        balanced = f"{number(engine.fraction)} × {mass}"
        balanced = f"({revolving} + {balanced})" if engine.revolving else balanced
        working = over(f"{balanced} × {crank}", arm(radius))
        part.give(
            calculated(
                "balance_mass",
                1000 * engine.counterweight / radius,
                "kg",
                "Balance mass $B$",
                working=working,
            )
        )
    elif engine.fraction is None and (engine.counterweight or engine.revolving):
        part.step(
            f"The mass {rule}. That gives $c$." if radius else "The revolving mass counts as a negative $c$."
        )
        terms = [f"{q(1000 * engine.counterweight / radius, 'kg')} × {arm(radius)}" if radius else ""]
        terms += [f"{revolving} × {crank}"] if engine.revolving else []
        fraction.symbol, fraction.working = (
            "Fraction balanced $c$",
            over(" − ".join(terms).strip(), f"{mass} × {crank}"),
        )
    part.give(fraction)
    return fraction


def _polygon(part: Part, view: View, engine: Engine, force: Result) -> tuple[Point, Point]:
    """Gives the pole, and the end of the force that is left."""
    axis, crank = engine.axes[0], engine.cylinders[0].angle or 0.0
    part.step(
        f"From a pole $o$, lay off $F$ along the crank, at $θ$ = {degrees(crank - axis)}, as $op$. Its part "
        "$oq$ "
        "along the line of stroke is the primary force."
    )
    pole = view.mark(0j, named("o", "pole"))
    tip = view.lay_off(pole, polar(crank, force.number), named("p", "small"))
    view.vector(pole, tip, "$F$", role="component")
    view.add(Angle(0j, axis, (crank - axis) % TURN, "$θ$"))
    stroke = view.datum(pole, polar(axis))
    stroke.reach(*(side * polar(axis, force.number) for side in (-0.4, 1)))
    end = view.drop(tip, stroke, named("q", "small"))
    view.vector(pole, end, "primary", role="given")
    spin = engine.omega**2
    if turning := tidied(engine.revolving * engine.crank / 1000 - engine.counterweight, engine.counterweight):
        part.step(
            f"From $q$, lay off what is left of the revolving forces, {q(abs(turning) * spin, 'N')} "
            f"{'along' if turning > 0 else 'opposite to'} the crank, as $qs$. Then $os$ is the unbalanced "
            "force."
        )
        start, end = end, view.lay_off(end, polar(crank, turning * spin), named("s", "small"))
        view.vector(start, end, "$cF$", role="given")
        view.vector(pole, end, "$R$")
        locus = Curve(engine.shaking(1, 0, np.linspace(0, TURN, 721)), "ghost")
        view.curve(locus, through=[end])
        view.note = "Dashed: the path of $s$ in one turn"
    return pole, end


def _greatest(part: Part, engine: Engine, force: Result, fraction: Result) -> None:
    part.step(
        "In a turn, the force left reaches (1 − $c$) $F$ along the line of stroke and $c$ $F$ across it."
    )
    share, stated = fraction.number, number(fraction.number)
    stated = f"({stated})" if share < 0 else stated
    along, across = (
        calculated(
            name,
            tidied(abs(times), 1) * force.number,
            "N",
            symbol,
            working=f"{terms} × {force.size}",
            uses=[force, fraction],
        )
        for name, symbol, times, terms in (
            (
                "force_along_max",
                "Greatest along the stroke",
                1 - share,
                f"(1 − {stated})" if share <= 1 else f"({stated} − 1)",
            ),
            ("force_across_max", "Greatest across it", share, number(abs(share))),
        )
    )
    most = max(along.number, across.number)
    part.give(
        along, across, calculated("primary_force", most, "N", "Greatest primary force", uses=[along, across])
    )
    if engine.ratio:
        with part.aside():
            part.step("The secondary force reaches $F$/$n$. No mass that turns with the crank can lessen it.")
            value = force.number / (1.0 if part.slips("secondary-not-divided") else engine.ratio)
            working = over(force.size, number(engine.ratio))
            part.give(
                calculated(
                    "secondary_force", value, "N", "Greatest secondary force", working=working, uses=[force]
                )
            )
            if engine.angle is not None:
                now = calculated(
                    "secondary_force_instant",
                    abs(along_stroke := tidied(value * math.cos(2 * engine.angle), value)),
                    "N",
                    f"Secondary force at {degrees(engine.angle)}",
                    working=f"{q(value, 'N')} × cos {degrees(2 * engine.angle)}" if along_stroke else "",
                    uses=[force],
                )
                now.direction = math.degrees(engine.axes[0] + (math.pi if along_stroke < 0 else 0)) % 360
                part.give(now)


def partial_balance(board: Board, engine: Engine) -> None:
    part = board.part("layout", "The forces on one crank")
    (piston,), angle = engine.cylinders, SHOWN_AT if engine.angle is None else engine.angle
    engine = replace(
        engine, omega=as_read(part, engine.omega), cylinders=(replace(piston, angle=engine.axes[0] + angle),)
    )
    part.step("Draw the engine with its crank at $θ$ from the inner dead centre.")
    cylinders_view(part, replace(engine, angle=angle))
    fraction = _fraction(part, engine)
    part.step(
        "The reciprocating mass $m$, if it turned with the crank pin, would have a force $F$ = $m$ $r$ $ω$²."
    )
    working = f"{q(piston.mass or 0.0, 'kg')} × {arm(engine.crank)} × ({q(engine.omega, 'rad/s')})²{TO_FORCE}"
    force = calculated(
        "reciprocating_force", abs(piston.vector) * engine.omega**2, "N", "Force $F$", working=working
    )
    part.give(force)
    with part.aside():
        view = part.view(
            "force", f"Forces at $θ$ = {amount(math.degrees(angle), 'deg')}", Scale("force", "N", 90, 160)
        )
        pole, end = _polygon(part, view, engine, force)
        if engine.angle is not None:
            left = measure.vector("residual_force", "Unbalanced force $R$", pole, end)
            left.uses, left.also = (force.name, fraction.name), ("primary_force_instant",)
            part.give(left)
    _greatest(part, engine, force, fraction)
    part.expect(lambda: (exact := engine.exact()) | {"residual_force": exact["primary_force_instant"]})

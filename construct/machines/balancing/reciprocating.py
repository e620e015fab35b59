"""The primary and secondary forces and couples of an engine, by imaginary cranks and their polygons."""

import math
from typing import NamedTuple

from msgspec.structs import replace

from construct.base.markup import arm, over, q
from construct.board.canvas import Scale
from construct.board.check import Exact
from construct.board.marks import Turn
from construct.board.record import Board, Part
from construct.board.results import Result, calculated
from construct.geometry.plane import polar
from construct.machines.balancing.closing import Closing, product
from construct.machines.balancing.engine import ORDERS, Engine
from construct.machines.balancing.figures import Planes, cranks, cylinders_view
from construct.machines.balancing.plans import Plan
from construct.machines.balancing.polygon import Polygon, Side
from construct.machines.balancing.rotating import solve, tabulate
from construct.machines.balancing.shaft import MOMENT, UNBALANCE, Mass, Shaft, planes_of
from construct.machines.balancing.shaking import Shaking
from construct.machines.speeds import as_read

RULES = {
    (
        1,
        "",
    ): "Draw the primary cranks, which are the real ones. Each piston's primary force is the part, along "
    "the line of stroke, of the force of its mass turning at its crank pin.",
    (2, ""): "Draw the secondary cranks, each at twice its real crank's angle from the line of stroke.",
    (1, "direct"): "Put half of each reciprocating mass on a direct crank, which is its real one.",
    (
        1,
        "reverse",
    ): "Put the other half on a reverse crank: the image of the direct one in its own line of stroke.",
    (
        2,
        "direct",
    ): "Draw each secondary direct crank at twice the real one's angle from its own line of stroke.",
    (2, "reverse"): "Draw each secondary reverse crank as far to the other side of that line.",
}


class Cranks(NamedTuple):
    """A set that turns as one. An in-line engine needs only one for each order, and that has no `way`."""

    order: int
    way: str
    masses: list[tuple[Mass, str]]  # each with the symbol of its m r

    def words(self, *last: str) -> str:
        return " ".join(filter(None, (ORDERS[self.order], self.way, *last)))


def _cranks(part: Part, engine: Engine, order: int, way: str) -> Cranks:
    part.step(RULES[order, way])
    times = 1 if order == 2 and part.slips("secondary-not-doubled") else order
    times, share, masses = times * (-1 if way == "reverse" else 1), 0.5 if way else 1.0, []
    for each, axis in zip(engine.cylinders, engine.axes, strict=True):
        angle = axis + times * ((each.angle or 0.0) - axis)
        masses.append(
            (
                replace(each, size=share * abs(each.vector), angle=angle),
                "½" * bool(way) + product(each.name, "m") + "$r$",
            )
        )
    found = Cranks(order, way, masses)
    title = found.words("cranks")
    view = cranks(
        part,
        title.replace(" ", "-"),
        title.capitalize(),
        {each.name: each.angle or 0.0 for each, _ in masses},
        engine,
    )
    view.add(Turn(0j, polar(engine.axes[0] + 0.8), times, "$ω$" if order == 1 else "2$ω$", 0.6))
    extras = (
        ("r", "revolving", engine.revolving * engine.crank / 1000),
        ("b", "balance", -engine.counterweight),
    )
    for letter, words, size in extras if (order, way) == (1, "direct") else ():
        if size:
            part.say(f"The {words} mass turns with it, and counts in full.")
            masses += [(replace(each, name=letter + each.name, size=size), words) for each in engine.throws]
    return found


def _resultant(part: Part, engine: Engine, turning: Cranks, what: str) -> Result:
    title, letters = turning.words(what, "polygon"), "mr" if what == "force" else "mrl"
    part.step(f"Draw the {title}, with each ${letters}$ parallel to its crank, and measure the resultant.")
    # Each has a scale of its own, since a reverse polygon may fold up far smaller than the direct one.
    name = turning.words(what).replace(" ", "-")
    scale = Scale(name, UNBALANCE if what == "force" else MOMENT, 48, 100)
    polygon, sides = Polygon(part, name, title.capitalize(), scale), []
    for each, symbol in turning.masses:
        lever = each.lever(engine.reference) if what == "couple" else 1.0
        lever = abs(lever) if lever < 0 and part.slips("couple-sign-ignored") else lever
        label = symbol + product(each.name, "l") if what == "couple" and "$" in symbol else symbol
        sides.append(
            Side(each.name, label.replace("$$", ""), (each.size or 0.0) * lever, polar(each.angle or 0.0))
        )
    polygon.lay(sides)
    name = turning.words("unbalance" if what == "force" else "moment").replace(" ", "_")
    resultant = polygon.resultant(name, f"{turning.words().capitalize()} Σ${letters}$", f"Σ${letters}$")
    if resultant.number and engine.zero:
        resultant.remark = (
            f"at {q(round((resultant.direction or 0.0) - math.degrees(engine.zero)) % 360, 'deg')}"
        )
    part.give(resultant)
    return resultant


def _order(part: Part, engine: Engine, order: int, *, balanced: bool) -> None:
    """If it is `balanced` already, its polygons have been drawn."""
    sets = [_cranks(part, engine, order, way) for way in (("",) if engine.in_line else ("direct", "reverse"))]
    for what, unit in (("force", "N"), ("couple", "Nm"))[: 2 if engine.placed else 1]:
        if balanced or (what == "couple" and engine.flat):
            remark = "in balance" if balanced else "all in one plane"
            part.give(calculated(f"{ORDERS[order]}_{what}", 0.0, unit, remark=remark))
            continue
        with part.aside():
            sums = [_resultant(part, engine, turning, what) for turning in sets]
            spin = "$ω$²" + ("/$n$" if order == 2 else "")
            shaking = Shaking(part, engine, order, what)
            part.say(
                f"{'The sum of the two, times' if len(sums) == 2 else 'That, times'} {spin}, is the greatest "
                f"{what}."
            )
            shaking.greatest(sums)
            if engine.angle is not None:
                shaking.at_instant(sums)


def _counterweight(part: Part, engine: Engine) -> None:
    direct, reverse = (
        next(r for r in part.results if r.name == f"primary_{way}_unbalance") for way in ("direct", "reverse")
    )
    with part.aside():
        part.step(
            "A mass opposite the crank can cancel the primary direct resultant. The reverse one is left."
        )
        mass, working = (
            1000 * direct.number / engine.balance_radius,
            over(direct.size, arm(engine.balance_radius)),
        )
        left, spin = reverse.number * engine.omega**2, f"{reverse.size} × ({q(engine.omega, 'rad/s')})²"
        part.give(
            calculated("balance_mass", mass, "kg", "Balance mass $B$", working=working, uses=[direct]),
            calculated(
                "residual_force",
                left,
                "N",
                "Primary force then left",
                working=spin if left else "",
                uses=[reverse],
            ),
        )


def _exact(engine: Engine, part: Part) -> dict[str, Exact]:
    found = engine.exact()
    exact: dict[str, Exact] = dict(found)
    for order in engine.orders:
        word, factor = ORDERS[order], engine.omega**2 / (engine.ratio if order == 2 else 1)
        for what, drawn in (("force", "unbalance"), ("couple", "moment")):
            exact[f"{word}_{drawn}"] = 2 * found[f"{word}_{what}_direct"] / factor
            exact |= {
                f"{word}_{way}_{drawn}": found[f"{word}_{what}_{way}"] / factor
                for way in ("direct", "reverse")
            }
            if peak := next((r for r in part.results if r.name == f"{word}_{what}_at"), None):
                exact[peak.name] = engine.peak(
                    found[f"{word}_{what}_direct"], found[f"{word}_{what}_reverse"], order, peak.number
                )
    if engine.balance_radius:
        exact["balance_mass"] = (
            1000 * abs(found["primary_force_direct"]) / engine.omega**2 / engine.balance_radius
        )
        exact["residual_force"] = abs(found["primary_force_reverse"])
    return exact


def engine_balance(board: Board, engine: Engine, plan: Plan | None) -> None:
    """With a `plan`, some masses and crank angles are first found for primary balance."""
    part = board.part(
        "layout", "Primary and secondary polygons" if engine.in_line else "Direct and reverse cranks"
    )
    part.brief = True
    engine = true = replace(engine, omega=as_read(part, engine.omega))
    part.step()
    if not engine.in_line:
        part.say("Draw the lines of stroke, with the cranks in one position.")
        cylinders_view(part, engine)
    if not engine.flat:
        part.say("Draw the cylinders' planes, and mark the reference plane.")
        Planes(part, [*planes_of(engine.cylinders), engine.reference], engine.reference).given(
            engine.cylinders, {}
        )
    part.say(
        "Take the cranks' angles from the line of stroke; $θ$ is that of crank 1."
        if engine.in_line
        else "$θ$ is the angle of crank 1 from its line of stroke."
    )
    listed = [m if m.angle is None else replace(m, angle=m.angle - engine.zero) for m in engine.cylinders]
    tabulate(part, listed, None if engine.flat else engine.reference, "Cylinder")
    if plan:
        closing = Closing(part, engine.cylinders)
        true = replace(engine, cylinders=tuple(solve(closing, Shaft(masses=engine.cylinders), plan)))
        engine = replace(engine, cylinders=tuple(closing.masses.values()))
        part.grounds = [result.name for result in closing.found]
    for order in engine.orders:
        _order(part, engine, order, balanced=bool(plan) and order == 1)
    if engine.balance_radius and not engine.counterweight:
        _counterweight(part, engine)
    for result in part.results:
        result.series = (
            "shaking"
            if result.name.endswith(("_force", "_couple")) and result.name != "residual_force"
            else ""
        )
    part.expect(lambda: _exact(true, part))

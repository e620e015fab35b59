"""The primary and secondary forces and couples of an engine, by imaginary cranks and their polygons."""

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

from msgspec.structs import replace

from construct.base.markup import amount, arm, number, over, q
from construct.board.canvas import Scale
from construct.board.check import Exact
from construct.board.marks import Turn
from construct.board.record import Board, Part
from construct.board.results import Result, calculated, calculated_vector
from construct.geometry.plane import polar, tidied
from construct.machines.balancing.closing import Closing, product
from construct.machines.balancing.engine import ORDERS, Engine
from construct.machines.balancing.figures import Planes, cranks, cylinders_view
from construct.machines.balancing.plans import Plan
from construct.machines.balancing.polygon import Polygon, Side
from construct.machines.balancing.rotating import solve, tabulate
from construct.machines.balancing.shaft import MOMENT, UNBALANCE, Mass, Shaft, planes_of
from construct.machines.speeds import as_read

SCALES = {"force": Scale("force", UNBALANCE, 42, 100), "couple": Scale("couple", MOMENT, 42, 100)}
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
    polygon, sides = (
        Polygon(part, turning.words(what).replace(" ", "-"), title.capitalize(), SCALES[what]),
        [],
    )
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


class Shaking:
    """One order's force or couple, from the resultants of its one or two sets of cranks."""

    def __init__(self, part: Part, engine: Engine, order: int, what: str) -> None:
        self.part, self.engine, self.order = part, engine, order
        self.name, self.words = f"{ORDERS[order]}_{what}", f"{ORDERS[order]} {what}"
        self.unit = "N" if what == "force" else "Nm"
        self.ratio = engine.ratio if order == 2 and not part.slips("secondary-not-divided") else 1.0
        self.factor = engine.omega**2 / self.ratio

    def _spun(self, ending: str, symbol: str, size: float, terms: str, uses: Sequence[Result]) -> Result:
        spin = f"({q(self.engine.omega, 'rad/s')})²"
        working = f"{terms} × {over(spin, number(self.ratio)) if self.order == 2 else spin}"
        size = tidied(size, max(each.number for each in uses))
        result = calculated(
            self.name + ending,
            size * self.factor,
            self.unit,
            symbol,
            working=working if size else "",
            uses=uses,
        )
        self.part.give(result)
        return result

    def greatest(self, sums: Sequence[Result]) -> None:
        sizes = [each.size for each in sorted(sums, key=lambda each: -each.number) if each.number]
        terms = f"({' + '.join(sizes)})" if len(sizes) > 1 else "".join(sizes)
        most = self._spun("", f"Greatest {self.words}", sum(each.number for each in sums), terms, sums)
        if len(sums) == 2:
            symbol, least = f"Least {self.words}" * (len(sizes) > 1), abs(sums[0].number - sums[1].number)
            self._spun("_min", symbol, least, f"({' − '.join(sizes)})", sums)
        if len(sizes) < len(sums):
            most.remark = "steady in size" if sizes else "in balance"
            return
        # It is greatest when the resultant lies along the line of stroke, or the two along each other.
        first, engine = cmath.phase(sums[0].vector), self.engine
        behind = (cmath.phase(sums[1].vector) - first) / 2 if len(sums) == 2 else engine.axes[0] - first
        now = (engine.cylinders[0].angle or 0.0) - engine.axes[0]
        at = round(math.degrees(now + behind / self.order), 6) % (180 / self.order)
        most.remark = f"at $θ$ = {q(at, 'deg', drawn=True)} and every {180 // self.order}° on"
        symbol = f"Crank angle for greatest {self.words}" if self.part.board.wished(f"{self.name}_at") else ""
        self.part.give(calculated(f"{self.name}_at", at, "deg", symbol, uses=sums))

    def at_instant(self, sums: Sequence[Result]) -> None:
        self.part.say(
            "As drawn, it is "
            + ("their sum as vectors." if len(sums) == 2 else "the part along the line of stroke.")
        )
        vector, axis = sum((each.vector for each in sums), 0j), polar(self.engine.axes[0])
        vector = vector if len(sums) == 2 else (vector / axis).real * axis
        symbol = f"{self.words.capitalize()} at $θ$ = {amount(math.degrees(self.engine.angle or 0.0), 'deg')}"
        result = self._spun("_instant", symbol, abs(vector), q(abs(vector), sums[0].unit, drawn=True), sums)
        result.direction = calculated_vector("", vector if result.number else 0j, "").direction


def _order(part: Part, engine: Engine, order: int, *, balanced: bool) -> None:
    """If it is `balanced` already, its polygons have been drawn."""
    sets = [_cranks(part, engine, order, way) for way in (("",) if engine.in_line else ("direct", "reverse"))]
    for what in () if balanced else ("force", "couple") if engine.placed else ("force",):
        if what == "couple" and engine.flat:
            part.give(calculated(f"{ORDERS[order]}_couple", 0.0, "Nm", remark="all in one plane"))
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


def _exact(engine: Engine) -> dict[str, Exact]:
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
    part.expect(lambda: _exact(true))

"""From the resultants of an engine's polygons to the forces and couples that shake it."""

import cmath
import math
from collections.abc import Sequence

from msgspec.structs import replace

from construct.base.markup import TO_FORCE, amount, number, over, q
from construct.board.record import Part
from construct.board.results import Result, calculated, calculated_vector
from construct.geometry.plane import polar, tidied
from construct.machines.balancing.engine import ORDERS, Engine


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
        working = f"{terms} × {over(spin, number(self.ratio)) if self.order == 2 else spin}{TO_FORCE}"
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
        if self.name == "primary_force" and self.engine.counterweight:
            most.also = ("residual_force",)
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
        if len(sums) == 2:
            most.remark += (
                f", along the line at {amount(round(math.degrees(first + behind), 1) % 180, 'deg')}"
            )
        symbol = f"Crank angle for greatest {self.words}" if self.part.board.wished(f"{self.name}_at") else ""
        later = tuple(at + 180 / self.order * n for n in range(1, 2 * self.order))
        self.part.give(replace(calculated(f"{self.name}_at", at, "deg", symbol, uses=sums), equally=later))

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

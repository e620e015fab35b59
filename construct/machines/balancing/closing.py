"""Finding a shaft's unknowns, two at a time, by closing its couple polygon and its force polygon."""

import math
from collections.abc import Sequence

from msgspec.structs import replace

from construct.base.markup import arm, joined, over, q, sub
from construct.board import measure
from construct.board.canvas import Point, Scale
from construct.board.record import Part
from construct.board.results import Result, calculated
from construct.geometry.plane import dot, polar
from construct.machines.balancing.polygon import Polygon, Side, Stuck, Unclosed
from construct.machines.balancing.shaft import MOMENT, UNBALANCE, Mass, lettered

FORCES, COUPLES = Scale("force", UNBALANCE, 75, 170), Scale("couple", MOMENT, 75, 170)
SYMBOLS = {"mass": ("Mass", "m"), "radius": ("Radius", "r"), "angle": ("Angle", "θ"), "plane": ("Plane", "z")}


def product(name: str, letters: str) -> str:
    """Such as m r l, for one mass."""
    return "$" + "".join(f"{letter}_{{{name}}}" for letter in letters) + "$"


def symbol_for(key: str, name: str) -> str:
    word, letter = SYMBOLS[key]
    return f"{word} {sub(letter, name)}"


class Closing:
    """One solution's polygons. Its `masses` are filled in as their unknowns are found."""

    def __init__(self, part: Part, masses: Sequence[Mass], number: int = 1, *, both: bool = False) -> None:
        self.part, self.number, self.both = part, number, both
        self.masses = {each.name: each for each in masses}
        self.suffix = f"_{number}" if number > 1 else ""
        self.found: list[Result] = []
        self.reference = 0.0
        self._moments: dict[str, tuple[Result, float]] = {}  # with their signs, while a plane is unknown

    def titled(self, words: str) -> str:
        return f"{words}, solution {self.number}" if words and self.number > 1 else words

    def give(self, result: Result) -> Result:
        result.name, result.symbol = result.name + self.suffix, self.titled(result.symbol)
        self.part.give(result)
        self.found.append(result)
        return result

    def _polygon(self, scale: Scale, sides: list[Side], how: str) -> Polygon:
        """With its known sides laid."""
        self.part.grounds = [result.name for result in self.found if result.symbol]
        self.part.step()
        name, title = scale.key + self.suffix.replace("_", "-"), f"{scale.key.capitalize()} polygon"
        polygon = Polygon(self.part, name, self.titled(title), scale)
        polygon.lay(side for side in sides if not side.unknowns)
        self.part.say(f"From a pole {polygon.start.symbol}, lay off each known {how}")
        return polygon

    def _lever(self, each: Mass) -> float:
        lever = each.lever(self.reference)
        return abs(lever) if lever < 0 and self.part.slips("couple-sign-ignored") else lever

    def force_polygon(self) -> tuple[Polygon, list[Side]]:
        """With the sides that are still to be found."""
        sides = [
            Side(name, product(name, "mr"), each.size, None if each.angle is None else polar(each.angle))
            for name, each in self.masses.items()
        ]
        how = "$mr$ head to tail, parallel to its radius and outwards."
        return self._polygon(FORCES, sides, how), [side for side in sides if side.unknowns]

    def couple_polygon(self, reference: float) -> tuple[Polygon, list[Side]]:
        self.reference, sides = reference, []
        for name, each in self.masses.items():
            if each.plane != reference:
                length = None if each.size is None or each.plane is None else each.size * self._lever(each)
                way = None if each.angle is None else polar(each.angle)
                sides.append(Side(name, product(name, "mrl"), length, way))
        behind = any(each.plane is not None and each.plane < reference for each in self.masses.values())
        how = "$mrl$ head to tail, parallel to its radius" + (
            ": inwards where $l$ is negative." if behind else "."
        )
        return self._polygon(COUPLES, sides, how), [side for side in sides if side.unknowns]

    def _direction(self, name: str, tail: Point, head: Point, *, alone: bool) -> None:
        """The mass lies the way from `tail` to `head`. Its side may close the polygon `alone`."""
        each = self.masses[name]
        if each.angle is None:
            if alone and self.part.slips("balance-along-resultant"):
                tail, head = head, tail
            angle = measure.bearing(f"angle_{name}", tail, head)
            angle.symbol, angle.remark = (
                symbol_for("angle", name),
                f"along {joined(tail.symbol, head.symbol)}",
            )
            if tail.canvas.same(tail, head):
                angle.value, angle.remark = 0.0, "or any other"
            self.masses[name] = replace(each, angle=math.radians(self.give(angle).number))
        elif self.part.board.hand.exact and dot(head - tail, polar(each.angle)) < -1e-9 * tail.canvas.size:
            raise Unclosed(
                f"{name} would need a negative mass; turn its angle by 180°, or make that unknown", "masses"
            )

    def _size(self, name: str, size: Result) -> None:
        given = self.masses[name]
        each = self.masses[name] = given.sized(self.give(size).number)
        if given.radius:
            key, value, unit, known = "mass", each.mass, "kg", arm(given.radius)
        elif given.mass:
            key, value, unit, known = "radius", each.radius, "mm", q(given.mass, "kg")
        else:
            return
        working = over(size.size, known) if value else ""
        self.give(
            calculated(f"{key}_{name}", value, unit, symbol_for(key, name), working=working, uses=[size])
        )

    def _planes(self) -> None:
        """Of each mass whose couple and whose m r are now both known."""
        for name, (moment, sign) in self._moments.items():
            each = self.masses[name]
            if each.size is None or each.plane is not None:
                continue
            if not each.size:
                raise Stuck(f"{name} is not needed for balance, so nothing fixes its plane", "masses")
            self.part.say(
                f"The couple of {lettered(name)} over its $mr$ is its distance from the reference plane."
            )
            sizes = [result for result in self.found if result.name == f"unbalance_{name}{self.suffix}"]
            plane = self.reference + sign * 1000 * moment.number / each.size
            start = f"{q(self.reference)} {'+' if sign > 0 else '−'} " if self.reference else "−" * (sign < 0)
            working = start + over(moment.size, q(each.size, UNBALANCE, drawn=bool(sizes)))
            symbol = symbol_for("plane", name)
            self.give(
                calculated(f"plane_{name}", plane, "mm", symbol, working=working, uses=[moment, *sizes])
            )
            self.masses[name] = replace(each, plane=plane)

    def by_forces(self, *, other: bool) -> None:
        polygon, sides = self.force_polygon()
        for side, (tail, head) in zip(sides, polygon.close(sides, other=other, both=self.both), strict=True):
            if side.length is None:
                self._size(side.name, measure.length(f"unbalance_{side.name}", side.symbol, tail, head))
            self._direction(side.name, tail, head, alone=len(sides) == 1)
        self._planes()

    def _loose_couple(self, side: Side, tail: Point, head: Point, *, behind: bool) -> None:
        """A couple whose plane is unknown. If its angle is too, the mass may be on either side."""
        moment = self.give(measure.length(f"moment_{side.name}", side.symbol, tail, head))
        if side.way is not None:
            behind = dot(head - tail, side.way) < 0
        elif not moment.number:
            raise Stuck(f"{side.name} has no couple, so that does not fix its angle", "masses")
        else:
            self._direction(side.name, *((head, tail) if behind else (tail, head)), alone=True)
            self.part.say(
                f"Take {lettered(side.name)} to point {'against' if behind else 'along'} it, with $l$ "
                f"{'negative' if behind else 'positive'}, which lets the force polygon close."
            )
        self._moments[side.name] = moment, -1.0 if behind else 1.0

    def by_couples(self, reference: float, *, other: bool) -> None:
        polygon, sides = self.couple_polygon(reference)
        for side, (tail, head) in zip(sides, polygon.close(sides, other=other, both=self.both), strict=True):
            each = self.masses[side.name]
            if each.plane is None:
                self._loose_couple(side, tail, head, behind=other)
                continue
            lever = self._lever(each)
            if each.size is None:
                moment = self.give(measure.length(f"moment_{side.name}", side.symbol, tail, head))
                size = calculated(
                    f"unbalance_{side.name}",
                    moment.number / abs(lever),
                    UNBALANCE,
                    product(side.name, "mr"),
                    working=over(moment.size, arm(1000 * abs(lever))) if moment.number else "",
                    uses=[moment],
                )
                self._size(side.name, size)
            if lever < 0:
                self.part.say(f"{lettered(side.name)} has a negative $l$, so it points against its side.")
            self._direction(side.name, *((tail, head) if lever > 0 else (head, tail)), alone=len(sides) == 1)
        self._planes()

"""Two or three positions leave a function generator some choices. The data make them, or else merit does."""

import math
from collections.abc import Iterator, Mapping
from typing import Literal, NamedTuple

from msgspec import Struct

from construct.base.errors import InputError
from construct.geometry.plane import Ruled, polar
from construct.linkages.synthesis.coordination import INPUT, OUTPUT, Coordination, Generator
from construct.linkages.synthesis.displacements import centre_for, centres_on
from construct.linkages.synthesis.freudenstein import fitted
from construct.problems.quantities import UNITS

ARMS = ("crank", "rocker")
SHARES = (0.3, 0.4, 0.5, 0.6, 0.8, 1.0, 1.25)  # of the problem's size: the lengths that are tried


class Locus(NamedTuple):
    """With two positions, what picks the second pin from its bisector."""

    kind: Literal["arm", "coupler", "direction", "offset"]
    size: float


class Choice(Struct, frozen=True):
    """One pin is chosen, and the other is constructed."""

    end: int  # of the chosen pin
    pin: complex  # in position 1
    locus: Locus | None
    generator: Generator


def rounded(length: float, units: str = "mm") -> float:
    """To two figures, in a problem's own units."""
    size = UNITS[units][1]
    return float(f"{length / size:.2g}") * size


class Chooser(Struct, frozen=True):
    wanted: Coordination
    given: Mapping[str, float]  # any of crank, rocker, coupler and offset
    units: str

    @property
    def end(self) -> int:
        wanted, given = self.wanted, self.given
        if wanted.count == 3 and given:
            return INPUT if "crank" in given else OUTPUT
        if wanted.frame is None:
            from_crank = wanted.stated[INPUT] and ("crank" in given or not wanted.stated[OUTPUT])
            return INPUT if from_crank or {"crank", "coupler"} <= given.keys() else OUTPUT
        both = {"rocker", "coupler"} <= given.keys()
        return OUTPUT if both or wanted.stated == (False, True) else INPUT

    @property
    def by_equation(self) -> bool:
        """Whether the one choice left must be made so that the other link lies at its stated settings."""
        return self.wanted.count == 3 and all(self.wanted.stated) and not self.given

    @property
    def is_free(self) -> bool:
        """Whether the data would allow other choices."""
        return len(self._pins()) > 1 or (self.wanted.count == 2 and len(self._loci()) > 1)

    def _lengths(self, key: str) -> list[float]:
        if key in self.given:
            return [self.given[key]]
        return [rounded(share * self.wanted.size, self.units) for share in SHARES]

    def _pins(self) -> list[complex]:
        wanted, end = self.wanted, self.end
        if self.by_equation:
            return [fitted(wanted).design.pins[0][end]]
        first = [float(wanted.settings[end][0])] if wanted.stated[end] else []
        if (pivot := wanted.pivot(end)) is None:
            reaches = (0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4)
            places = first or [rounded(each * wanted.size, self.units) for each in reaches]
            return [complex(place, self.given.get("offset", 0.0)) for place in places]
        step = 15 if wanted.count == 3 else 30
        angles = first or [math.radians(angle) for angle in range(step, 360, step) if angle != 180]
        return [pivot + polar(angle, length) for angle in angles for length in self._lengths(ARMS[end])]

    def _loci(self) -> list[Locus]:
        wanted, other = self.wanted, 1 - self.end
        key = "offset" if wanted.pivot(other) is None else ARMS[other]
        if "coupler" in self.given:
            if key in self.given:
                raise InputError(
                    f"two positions cannot keep both the {key} and the coupler here; leave one out", key
                )
            return [Locus("coupler", self.given["coupler"])]
        if key == "offset":
            return [Locus("offset", self.given.get("offset", 0.0))]
        if wanted.stated[other] and key not in self.given:
            return [Locus("direction", float(wanted.settings[other][0]))]
        return [Locus("arm", length) for length in self._lengths(key)]

    def _partners(self) -> Iterator[tuple[complex, Locus | None, complex]]:
        moves, pivot = self.wanted.relative(self.end), self.wanted.pivot(1 - self.end) or 0j
        for pin in self._pins():
            if len(moves) == 2 and (centre := centre_for(moves, pin)) is not None:
                yield pin, None, centre
            for locus in self._loci() if len(moves) == 1 else ():
                shapes: dict[str, Ruled | tuple[complex, float]] = {
                    "arm": (pivot, locus.size),
                    "coupler": (pin, locus.size),
                    "direction": Ruled(pivot, polar(locus.size)),
                    "offset": Ruled(1j * locus.size, 1),
                }
                yield from ((pin, locus, at) for at in centres_on(moves[0], pin, shapes[locus.kind]))

    def best(self) -> Choice:
        end = self.end
        choices = [
            Choice(end, pin, locus, self.wanted.through((pin, other) if end == INPUT else (other, pin)))
            for pin, locus, other in self._partners()
        ]

        def merit(choice: Choice) -> float:
            # Other things being equal, the linkage stands upright and open, and points as it is told to.
            design, leads = choice.generator.design, choice.generator.leads
            upright = sum(pin.imag > 0 for pair in design.pins for pin in pair) / len(design.pins)
            turning = [
                n for n in (INPUT, OUTPUT) if self.wanted.stated[n] and self.wanted.pivot(n) is not None
            ]
            return design.merit + 8 * (upright + design.is_open + sum(math.cos(leads[n]) for n in turning))

        if usable := [choice for choice in choices if math.isfinite(merit(choice))]:
            return max(usable, key=lambda choice: round(merit(choice), 6))
        raise InputError(
            "no linkage of finite size passes through these positions with these data; "
            f"change {'the ' + next(iter(self.given)) + ' or ' if self.given else ''}a starting angle",
            next(iter(self.given), "input"),
        )

"""Masses that turn with a shaft. None stands for what is to be found."""

from collections.abc import Iterable

from msgspec import Struct, field
from msgspec.structs import replace

from construct.base.markup import sym
from construct.geometry.plane import polar

UNBALANCE, MOMENT = "kg m", "kg m2"  # the units of m r, and of m r l


def lettered(name: str) -> str:
    """A mass's name, or a cylinder's number, as markup."""
    return name if name[0].isdigit() else sym(name)


class Mass(Struct, frozen=True, kw_only=True):
    name: str
    mass: float | None = None
    radius: float | None = None
    size: float | None  # mass times radius, in kg m
    angle: float | None
    plane: float | None = 0.0

    @property
    def unknowns(self) -> list[str]:
        return [key for key in ("size", "angle", "plane") if getattr(self, key) is None]

    @property
    def vector(self) -> complex:
        assert self.size is not None and self.angle is not None
        return polar(self.angle, self.size)

    def lever(self, reference: float) -> float:
        """Its distance from a plane, in metres."""
        assert self.plane is not None
        return (self.plane - reference) / 1000

    def sized(self, size: float) -> "Mass":
        """With its mass or its radius found, if the other is known."""
        if self.radius and self.mass is None:
            return replace(self, size=size, mass=1000 * size / self.radius)
        if self.mass and self.radius is None:
            return replace(self, size=size, radius=1000 * size / self.mass)
        return replace(self, size=size)


def planes_of(masses: Iterable[Mass]) -> list[float]:
    """Those that are known, in order along the shaft."""
    return sorted({each.plane for each in masses if each.plane is not None})


class Shaft(Struct, frozen=True, kw_only=True):
    masses: tuple[Mass, ...]
    omega: float = 0.0
    bearings: dict[str, float] = field(default_factory=dict)  # none, or two with their planes
    reference: float | None = None  # the plane to take couples about, if the question names one

    @property
    def unknowns(self) -> list[tuple[int, str]]:
        return [(number, key) for number, each in enumerate(self.masses) for key in each.unknowns]

    @property
    def flat(self) -> bool:
        """Whether all the masses are in one plane."""
        return len({each.plane for each in self.masses}) == 1

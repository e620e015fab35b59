"""What acts on a linkage besides its driver: loads, masses, gas pressure and friction."""

import math

import numpy as np
from msgspec import Struct, field

from construct.linkages.model.bodies import Many

GRAVITY = 9.81


class Load(Struct, frozen=True, kw_only=True):
    """A force at a point of a body, in N; or with no point, a couple on it, in N m."""

    body: int
    symbol: str
    point: str = ""
    force: complex = 0j
    couple: float = 0.0
    resisting: bool = False  # it acts only while it opposes the motion, as a cutting force does


class Mass(Struct, frozen=True, kw_only=True):
    name: str  # a link's, or a block's point
    body: int
    centre: str
    mass: float
    inertia: float = 0.0  # about its centre, in kg m²


class Gas(Struct, frozen=True, kw_only=True):
    """Pressures on a piston, in Pa. That on its cover side may be a table against the crank's angle."""

    body: int
    point: str
    inwards: complex  # towards the crank
    bore: float
    cover: tuple[float, ...]
    degrees: tuple[float, ...] = ()  # past inner dead centre
    crank_side: float = 0.0
    piston_rod: float = 0.0  # its diameter
    dead_centre: float = 0.0  # the crank's position there,
    sense: float = 1.0  # and the way that it turns

    @property
    def cycle(self) -> float:
        """In degrees."""
        return self.degrees[-1] if self.degrees else 360.0

    def pressure(self, position: Many) -> Many:
        if not self.degrees:
            return self.cover[0]
        turned = np.round(np.degrees((position - self.dead_centre) * self.sense), 9)
        return np.interp(turned % self.cycle, self.degrees, self.cover)

    def thrust(self, position: Many) -> Many:
        """Towards the crank, in N."""
        piston, rod = (math.pi * (diameter / 1000) ** 2 / 4 for diameter in (self.bore, self.piston_rod))
        return self.pressure(position) * piston - self.crank_side * (piston - rod)


class Loading(Struct):
    loads: list[Load] = field(default_factory=list)
    masses: list[Mass] = field(default_factory=list)
    gravity: bool = False
    gas: Gas | None = None
    friction: dict[str, float] = field(default_factory=dict)  # the coefficient at a slide or a contact
    drags: dict[int, float] = field(default_factory=dict)  # a stated force of friction, by a slide's number
    circles: dict[str, float] = field(default_factory=dict)  # the radius of a pin's friction circle
    impending: float = 0.0  # the sense in which a driver with no speed is about to move
    output: str | int | None = None  # a slider's point or a link, for the mechanical advantage

    @property
    def is_loaded(self) -> bool:
        return bool(self.loads or self.masses or self.gas or self.drags)

    @property
    def rubs(self) -> bool:
        """Whether it has friction that depends on the forces."""
        return bool(self.friction or self.circles)

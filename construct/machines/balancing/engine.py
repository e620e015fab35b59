"""An engine's reciprocating masses, and their forces summed piston by piston with no cranks imagined."""

import math
from functools import partial

import numpy as np
from msgspec import Struct

from construct.geometry.plane import TURN, Points, Reals, tidied, turned
from construct.geometry.search import summit
from construct.machines.balancing.shaft import Mass

ORDERS = {1: "primary", 2: "secondary"}


class Engine(Struct, frozen=True, kw_only=True):
    """It turns anticlockwise. Its cylinders are masses at their crank pins, in the position that is drawn."""

    cylinders: tuple[Mass, ...]
    axes: tuple[float, ...]  # from the shaft towards each cylinder's head
    omega: float
    crank: float
    ratio: float = 0.0  # of the rod to the crank; nought if it is not known
    reference: float = 0.0
    revolving: float = 0.0  # the mass at each crank pin
    counterweight: float = 0.0  # opposite each crank, in kg m
    balance_radius: float = 0.0
    fraction: float | None = None  # of the reciprocating mass, if that is what fixed the counterweight
    angle: float | None = None  # of the first crank from its line of stroke, if the forces there are asked
    placed: bool = True  # the cylinders' planes are known

    @property
    def orders(self) -> tuple[int, ...]:
        return (1, 2) if self.ratio else (1,)

    @property
    def in_line(self) -> bool:
        """Whether every force acts along one line of stroke."""
        parallel = all(abs(math.remainder(axis - self.axes[0], TURN)) < 1e-9 for axis in self.axes)
        return parallel and not (self.revolving or self.counterweight)

    @property
    def zero(self) -> float:
        """The direction that the sheet gives cranks' angles from."""
        return self.axes[0] if self.in_line else 0.0

    @property
    def flat(self) -> bool:
        return all(each.plane == self.reference for each in self.cylinders)

    @property
    def throws(self) -> list[Mass]:
        """The first cylinder on each crank pin."""
        pins = {
            (round((each.angle or 0.0) / TURN % 1, 9) % 1, each.plane): each for each in self.cylinders[::-1]
        }
        return sorted(pins.values(), key=self.cylinders.index)

    def shaking(self, order: int, power: int, turns: Reals) -> Points:
        """The force after the shaft has turned on by some angles; or for a `power` of 1, the couple."""
        total = np.zeros(len(turns), complex)
        for each, axis in zip(self.cylinders, self.axes, strict=True):
            along = np.cos(order * (turns + (each.angle or 0.0) - axis)) / (self.ratio if order == 2 else 1)
            total += abs(each.vector) * each.lever(self.reference) ** power * along * np.exp(1j * axis)
        turning = self.revolving * self.crank / 1000 - self.counterweight
        for each in self.throws if order == 1 else ():
            total += (
                turning * each.lever(self.reference) ** power * np.exp(1j * (turns + (each.angle or 0.0)))
            )
        return np.asarray(total * self.omega**2)

    def _size(self, order: int, power: int, sign: int, turns: Reals) -> Reals:
        return np.asarray(sign * np.abs(self.shaking(order, power, turns)))

    def peak(self, direct: complex, reverse: complex, order: int, near: float) -> float:
        """The first crank's angle when two opposed vectors line up, in degrees: the one `near` another."""
        now = (self.cylinders[0].angle or 0.0) - self.axes[0]
        angle = math.degrees(now + turned(direct, reverse) / (2 * order))
        return near + math.remainder(angle - near, 180 / order)

    def exact(self) -> dict[str, float | complex]:
        found: dict[str, float | complex] = {}
        typical = 10 * self.omega**2 * sum(abs(each.vector) for each in self.cylinders)
        for order in self.orders:
            for power, what in enumerate(("force", "couple")):
                name = f"{ORDERS[order]}_{what}"
                for sign, ending in ((1, ""), (-1, "_min")):
                    size = sign * summit(partial(self._size, order, power, sign), -0.1, math.pi + 0.1)[1]
                    found[name + ending] = tidied(size, typical)
                # A vector that turns with the shaft, and one that turns against it, by Fourier's rule.
                now, later = self.shaking(order, power, np.array([0, math.pi / 2 / order])).tolist()
                vectors = {
                    "_instant": now,
                    "_direct": (now - 1j * later) / 2,
                    "_reverse": (now + 1j * later) / 2,
                }
                found |= {name + key: z if tidied(abs(z), typical) else 0j for key, z in vectors.items()}
        return found

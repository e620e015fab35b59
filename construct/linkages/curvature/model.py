"""A four-bar's coupler to the second order, from its loop equation. No link is taken as the driver."""

from functools import cached_property

import numpy as np
from msgspec import Struct

from construct.geometry.plane import cross

FLAT = 1e-7  # of the linkage's size, or in radians: less is rounding error


class CouplerMotion(Struct, frozen=True, dict=True):
    a: complex
    b: complex
    c: complex
    d: complex

    @cached_property
    def _loop(self) -> tuple[complex, complex, complex]:
        return self.b - self.a, self.c - self.b, self.d - self.c

    @property
    def size(self) -> float:
        return max(map(abs, self._loop))

    @cached_property
    def _omegas(self) -> list[float]:
        """Of the crank, the coupler and the rocker, to any one scale."""
        crank, coupler, rocker = (link / self.size for link in self._loop)
        return [cross(coupler, rocker), cross(rocker, crank), cross(crank, coupler)]

    @cached_property
    def _alphas(self) -> list[float]:
        radial = sum(omega**2 * link for omega, link in zip(self._omegas, self._loop, strict=True))
        across = 1j * np.array(self._loop)
        found = np.linalg.lstsq([across.real, across.imag], [radial.real, radial.imag], rcond=None)[0]
        return [float(alpha) for alpha in found]

    @property
    def at_change_point(self) -> bool:
        return max(map(abs, self._omegas)) < 1e-5

    @property
    def _rate(self) -> float:
        return max(map(abs, self._omegas))

    def velocity(self, point: complex) -> complex:
        return 1j * (self._omegas[0] * self._loop[0] + self._omegas[1] * (point - self.b))

    def acceleration(self, point: complex) -> complex:
        crank, coupler = (1j * self._alphas[n] - self._omegas[n] ** 2 for n in (0, 1))
        return crank * self._loop[0] + coupler * (point - self.b)

    @cached_property
    def pole(self) -> complex | None:
        """None while the coupler does not turn."""
        turning = abs(self._omegas[1]) > FLAT * self._rate
        return self.b + 1j * self.velocity(self.b) / self._omegas[1] if turning else None

    @property
    def inflection_pole(self) -> complex:
        """The far end of the inflection circle's diameter through the pole."""
        assert self.pole is not None
        return self.pole + self.acceleration(self.pole) / self._omegas[1] ** 2

    def at_cusp(self, point: complex) -> bool:
        return abs(self.velocity(point)) < FLAT * self._rate * self.size

    def centre(self, point: complex) -> complex | None:
        """Of the curvature of a point's path. None where the path is straight."""
        if self.at_cusp(point):
            return point
        velocity = self.velocity(point)
        bend = cross(velocity, self.acceleration(point))
        straight = abs(bend) * self.size < FLAT * abs(velocity) ** 3
        return None if straight else point + 1j * velocity * abs(velocity) ** 2 / bend

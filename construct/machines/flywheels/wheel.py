"""The flywheel that holds a fluctuation of energy: its inertia or its speeds, and its mass."""

import math

from msgspec import Struct
from msgspec.structs import replace

from construct.base.markup import TO_MASS, amount, arm, number, over, q
from construct.board.record import Part
from construct.board.results import Result, calculated
from construct.machines.flywheels.rim import Rim, rim_radius, rim_section
from construct.machines.speeds import RPM, as_read


class Wheel(Struct, frozen=True, kw_only=True):
    """What is known of a flywheel. Nought stands for what is not."""

    omega: float = 0.0  # the mean
    fluctuation: float = 0.0  # greatest less least speed, over the mean
    inertia: float = 0.0
    mass: float = 0.0
    gyration: float = 0.0
    rim: Rim | None = None
    alpha_at: float | None = None  # degrees

    def as_read(self, part: Part) -> "Wheel":
        return replace(self, omega=as_read(part, self.omega))

    def exact(self, energy: float) -> dict[str, float]:
        """From the kinetic energies at the two extreme speeds."""
        inertia = self.inertia or self.mass * (self.gyration / 1000) ** 2
        if self.fluctuation:
            fast, slow = (self.omega * (1 + side * self.fluctuation / 2) for side in (1, -1))
            inertia = 2 * energy / (fast**2 - slow**2)
        if not inertia:
            return {}
        swing = energy / (2 * inertia * self.omega)
        found = {"inertia": inertia, "fluctuation": 2 * swing / self.omega}
        found |= {"omega_max": self.omega + swing, "omega_min": self.omega - swing}
        if self.rim:
            return found | self.rim.exact(inertia, self.omega, self.gyration / 1000)
        if self.gyration:
            return found | {"mass": 1e6 * inertia / self.gyration**2}
        return found | ({"gyration": math.sqrt(1e6 * inertia / self.mass)} if self.mass else {})


def _inertia_needed(part: Part, wheel: Wheel, energy: Result) -> Result:
    part.step("Δ$E$ = $I$ $ω$² $C_s$, where $C_s$ is the range of speed over the mean. That gives $I$.")
    share = wheel.fluctuation / (2 if part.slips("half-fluctuation") else 1)
    below = f"({q(wheel.omega, 'rad/s')})² × {number(share)}"
    inertia = calculated(
        "inertia",
        energy.number / (wheel.omega**2 * share),
        "kg m2",
        "Moment of inertia $I$",
        working=over(energy.size, below) + TO_MASS,
        uses=[energy],
    )
    part.give(inertia)
    return inertia


def inertia_given(part: Part, wheel: Wheel) -> Result:
    if wheel.inertia:
        return calculated("inertia", wheel.inertia, "kg m2")
    part.say("The flywheel has $I$ = $m$ $k$².")
    return calculated(
        "inertia",
        wheel.mass * (wheel.gyration / 1000) ** 2,
        "kg m2",
        "Moment of inertia $I$",
        working=f"{q(wheel.mass, 'kg')} × ({arm(wheel.gyration)})²",
    )


def _speeds(part: Part, wheel: Wheel, energy: Result) -> Result:
    """Gives the inertia that they were found from."""
    part.step("Δ$E$ = $I$ $ω$² $C_s$ gives $C_s$, the range of speed over the mean.")
    inertia, omega = inertia_given(part, wheel), q(wheel.omega, "rad/s")
    share = energy.number / (inertia.number * wheel.omega**2) / (2 if part.slips("half-fluctuation") else 1)
    fluctuation = calculated(
        "fluctuation",
        share,
        "",
        "Fluctuation of speed $C_s$",
        working=over(energy.size, f"{inertia.size} × ({omega})²") + TO_MASS,
        uses=[energy, inertia],
        remark=f"±{amount(50 * share, '%', drawn=True)}",
    )
    part.give(inertia, fluctuation)
    if share >= 2:
        part.warn("The flywheel holds too little energy at this speed, so the shaft would stop.")
        return inertia
    with part.aside():
        part.step("The speed swings by half of $C_s$ to each side of the mean.")
        for name, words, side in (("omega_max", "Greatest speed", 1), ("omega_min", "Least speed", -1)):
            value = wheel.omega * (1 + side * share / 2)
            working = f"{omega} × (1 {'+' if side > 0 else '−'} {number(share / 2, 3)})"
            speed = calculated(name, value, "rad/s", words, working=working, uses=[fluctuation])
            # Three figures would hide the swing, and the fourth comes from the data.
            speed.drawn, speed.remark = False, amount(value * RPM, "rpm")
            part.give(speed)
    return inertia


def _mass(part: Part, wheel: Wheel, inertia: Result) -> None:
    if wheel.rim:
        rim_section(part, wheel.rim, inertia, rim_radius(part, wheel.rim, wheel.omega, wheel.gyration))
    elif wheel.gyration and not wheel.mass:
        part.step("The mass is $I$ over the square of the radius of gyration $k$.")
        mass, working = (
            inertia.number / (wheel.gyration / 1000) ** 2,
            over(inertia.size, f"({arm(wheel.gyration)})²"),
        )
        part.give(calculated("mass", mass, "kg", "Mass $m$", working=working, uses=[inertia]))
    elif wheel.mass and not wheel.gyration:
        part.step("The radius of gyration $k$ is the root of $I$ over the mass.")
        radius, working = (
            1000 * math.sqrt(inertia.number / wheel.mass),
            f"√({over(inertia.size, q(wheel.mass, 'kg'))})",
        )
        part.give(
            calculated("gyration", radius, "mm", "Radius of gyration $k$", working=working, uses=[inertia])
        )


def size_wheel(part: Part, wheel: Wheel, energy: Result) -> Result | None:
    """All that the data allow. Gives the moment of inertia, if that is known."""
    if not (wheel.fluctuation or wheel.inertia or wheel.mass):
        return None
    inertia = (_inertia_needed if wheel.fluctuation else _speeds)(part, wheel, energy)
    with part.aside():
        _mass(part, wheel, inertia)
    return inertia

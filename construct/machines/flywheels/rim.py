"""A flywheel as a thin rim: its diameter from the hoop stress, and its section from its mass."""

import math

from msgspec import Struct

from construct.base.markup import TO_FORCE, TO_MASS, arm, number, over, q
from construct.board.canvas import Scale
from construct.board.marks import Dimension
from construct.board.record import Part
from construct.board.results import Result, calculated


class Rim(Struct, frozen=True, kw_only=True):
    """Nought stands for what is not given."""

    stress: float = 0.0  # Pa
    speed: float = 0.0
    density: float = 0.0
    ratio: float = 0.0  # width over thickness
    share: float = 1.0  # of the moment of inertia; the arms and the hub have the rest

    def exact(self, inertia: float, omega: float, radius: float) -> dict[str, float]:
        """From the kinetic energy of a ring. Its `radius` is in metres, or nought if it is not given."""
        speed = omega * radius or self.speed or math.sqrt(self.stress / self.density)
        found = {"mass": self.share * inertia * (omega / speed) ** 2}
        if self.density:
            found["rim_area"] = 1e6 * found["mass"] * omega / (math.tau * speed * self.density)
        if self.ratio:
            found["rim_width"] = math.sqrt(found["rim_area"] * self.ratio)
            found["rim_thickness"] = found["rim_area"] / found["rim_width"]
        return found


def rim_radius(part: Part, rim: Rim, omega: float, radius: float) -> Result:
    """Gives the mean diameter: from the radius if that is given, or else from the speed allowed."""
    turning, density = q(omega, "rad/s"), q(rim.density, "kg/m3")
    if radius:
        part.step("The rim's speed is $v$ = $ω$ $D_m$/2, where $D_m$ is its mean diameter.")
        value, working = omega * radius / 1000, f"{turning} × {arm(radius)}"
    elif rim.stress:
        part.step(
            "The hoop stress $σ$ = $ρ$ $v$² limits the rim's speed $v$, and so its mean diameter $D_m$."
        )
        value = math.sqrt(rim.stress / rim.density)
        working = f"√({over(q(rim.stress / 1e6, 'MPa'), density)}{TO_MASS})"
    else:
        part.step("The rim's speed $v$ gives its mean diameter $D_m$.")
        value, working = rim.speed, ""
    speed = calculated("rim_speed", value, "m/s", "Rim speed $v$" if working else "", working=working)
    diameter = calculated(
        "rim_diameter",
        2000 * value / omega,
        "mm",
        "" if radius else "Mean diameter $D_m$",
        working=over(f"2 × {speed.size}", turning),
        uses=[speed],
    )
    part.give(speed, diameter)
    if rim.density and not rim.stress:
        stress, working = rim.density * value**2 / 1e6, f"{density} × ({speed.size})²{TO_FORCE}"
        part.give(calculated("rim_stress", stress, "MPa", "Hoop stress $σ$", working=working, uses=[speed]))
    return diameter


def _draw(part: Part, width: Result, thickness: Result, diameter: Result) -> None:
    view = part.view("rim", "Section of the rim", Scale("rim", "mm", 30, 70))
    across, up = width.number, 1j * thickness.number
    view.outline(0j, across, across + up, up, role="result", closed=True, fill="shade")
    view.join(up / 2, across + up / 2, role="centre")
    view.add(
        Dimension(0j, across, width.size, -1, found=True),
        Dimension(0j, up, thickness.size, 1, found=True),
    )
    view.note = f"The chain line is at $D_m$ = {diameter.size}"


def rim_section(part: Part, rim: Rim, inertia: Result, diameter: Result) -> None:
    radius, whole = diameter.number / 2, rim.share == 1
    part.step(f"The rim's mass, at the radius $D_m$/2, gives {'all' if whole else number(rim.share)} of $I$.")
    mass = calculated(
        "mass",
        rim.share * inertia.number / (radius / 1000) ** 2,
        "kg",
        "Mass of the rim $m$",
        working=over(inertia.size if whole else f"{number(rim.share)} × {inertia.size}", f"({arm(radius)})²"),
        uses=[inertia, diameter],
    )
    part.give(mass)
    if not (rim.density and mass.number):
        return
    part.step("The rim's mass is π$D_m$ times the density $ρ$ times the area of its section.")
    area = calculated(
        "rim_area",
        1e9 * mass.number / (math.pi * diameter.number * rim.density),
        "mm2",
        "Area of section",
        working=over(mass.size, f"π × {arm(diameter.number)} × {q(rim.density, 'kg/m3')}"),
        uses=[mass, diameter],
    )
    part.give(area)
    if rim.ratio:
        ratio = number(rim.ratio)
        part.step(f"The width $b$ is {ratio} times the thickness $t$, so the area is {ratio}$t$².")
        deep, working = math.sqrt(area.number / rim.ratio), f"√({over(area.size, ratio)})"
        thickness = calculated("rim_thickness", deep, "mm", "Thickness $t$", working=working, uses=[area])
        working = f"{ratio} × {thickness.size}"
        width = calculated(
            "rim_width", rim.ratio * deep, "mm", "Width $b$", working=working, uses=[thickness]
        )
        thickness.series = width.series = "rim_section"
        part.give(thickness, width)
        _draw(part, width, thickness, diameter)
        if deep > radius / 2:
            part.warn(
                "The rim is too thick beside its radius to be taken as thin, so its size is only rough."
            )

"""The keys that describe a flywheel, for any problem that has a turning moment diagram."""

import math
import re
from typing import Any

from construct.base.errors import InputError, quoted
from construct.base.markup import amount, degrees, number, q
from construct.machines.flywheels.rim import Rim
from construct.machines.flywheels.wheel import Wheel
from construct.problems import fields as f
from construct.problems.fields import Data, Field
from construct.problems.quantities import Quantity, quantity

Rows = list[tuple[str, ...]]
EITHER_SIDE = re.compile(r"\s*(?:±|\+\s*/?\s*[-−])")


def _fluctuation(typed: Any, units: str) -> Quantity:
    """The whole range, as a share of the mean speed or as a speed."""
    sides = EITHER_SIDE.match(typed) if isinstance(typed, str) else None
    given = quantity(typed[sides.end() :] if sides else typed, "", "share", "angular speed")
    whole = given.value * (2 if sides else 1)
    if whole <= 0 or (whole >= 1 and given.dimension != "angular speed"):
        raise InputError(
            f'{quoted(typed)} is no fluctuation of speed; give one between 0 and 100%, as "3%" or "±1.5%"'
        )
    return Quantity(whole, given.dimension)


WHEEL = (
    Field(
        "fluctuation",
        f.Reader(_fluctuation, "%"),
        'greatest less least speed, over the mean; "±1.5%" is 3%',
        '"2%"',
        aliases=("speed_fluctuation",),
    ),
    Field(
        "inertia",
        f.positive("inertia", "kg m2"),
        "the flywheel's, instead of fluctuation",
        '"40 kg m2"',
        aliases=("moment_of_inertia", "flywheel_inertia"),
    ),
    Field(
        "flywheel_mass",
        f.positive("mass", "kg"),
        "with gyration, instead of inertia; or alone, to find gyration",
        '"250 kg"',
    ),
    Field(
        "gyration",
        f.LENGTH,
        "the flywheel's radius of gyration, for its mass",
        '"400 mm"',
        aliases=("radius_of_gyration",),
    ),
    Field("rim_radius", f.LENGTH, "mean radius of a thin rim, instead of gyration", '"600 mm"'),
    Field("rim_diameter", f.LENGTH, "instead of rim_radius", '"1.2 m"', aliases=("mean_diameter",)),
    Field(
        "rim_stress",
        f.positive("pressure", "MPa"),
        "the hoop stress allowed, which fixes the rim's diameter",
        '"6 MPa"',
        aliases=("hoop_stress",),
    ),
    Field("rim_speed", f.positive("speed", "m/s"), "the speed allowed, instead of rim_stress", '"25 m/s"'),
    Field(
        "rim_density",
        f.positive("density", "kg/m3"),
        "of the rim's metal, for its section",
        '"7200 kg/m3"',
        aliases=("density",),
    ),
    Field("rim_ratio", f.real(0.05, 20), "the rim's width over its thickness", "2"),
    Field(
        "rim_share", f.real(0.1, 1), "the share of the inertia that is the rim's; all if left out", '"90%"'
    ),
    Field("alpha_at", f.ANGLE, "a crank angle at which to find the flywheel's acceleration", '"60 deg"'),
)
RIM_KEYS = tuple(field.key for field in WHEEL if field.key.startswith("rim_"))
PHRASES = {
    "mean torque": "torque_mean",
    "mean turning moment": "torque_mean",
    "mean resisting torque": "torque_mean",
    "average torque": "torque_mean",
    "work done per cycle": "work",
    "work done": "work",
    "power of engine": "power",
    "power of motor": "power",
    "maximum torque": "torque_max",
    "maximum turning moment": "torque_max",
    "minimum torque": "torque_min",
    "minimum turning moment": "torque_min",
    "energy supplied by flywheel": "energy_fluctuation",
    "energy stored by flywheel": "energy_fluctuation",
    "maximum fluctuation of energy": "energy_fluctuation",
    "fluctuation of energy": "energy_fluctuation",
    "coefficient of fluctuation of energy": "energy_coefficient",
    "coefficient of fluctuation of speed": "fluctuation",
    "fluctuation of speed": "fluctuation",
    "percentage fluctuation of speed": "fluctuation",
    "percentage variation of speed": "fluctuation",
    "energy at each crossing": "energy",
    "moment of inertia": "inertia",
    "moment of inertia of flywheel": "inertia",
    "mass moment of inertia of flywheel": "inertia",
    "mass of flywheel": "mass",
    "weight of flywheel": "mass",
    "mass of rim": "mass",
    "mass of flywheel rim": "mass",
    "radius of gyration": "gyration",
    "maximum speed": "omega_max",
    "minimum speed": "omega_min",
    "crank angle at maximum speed": "fastest_at",
    "crank angle at minimum speed": "slowest_at",
    "angular acceleration": "alpha",
    "angular acceleration of flywheel": "alpha",
    "acceleration of flywheel": "alpha",
    # A retardation is read as an acceleration, so the greatest of each is given.
    "maximum acceleration": "alpha_extremes",
    "maximum angular acceleration": "alpha_extremes",
    "maximum angular acceleration of flywheel": "alpha_extremes",
    "diameter of rim": "rim_diameter",
    "mean diameter of rim": "rim_diameter",
    "diameter of flywheel": "rim_diameter",
    "cross section of rim": "rim_section",
    "hoop stress": "rim_stress",
}


def phrases_for(wheel: Wheel) -> dict[str, str]:
    """A question may repeat the angle at which it wants the acceleration."""
    if wheel.alpha_at is None:
        return PHRASES
    words = (words for words, name in PHRASES.items() if name == "alpha")
    return PHRASES | {f"{each} {wheel.alpha_at:g} {unit}": "alpha" for each in words for unit in ("", "deg")}


def wheel_lacks(wheel: Wheel) -> dict[str, str]:
    """Why results, by their pattern, cannot be found for this wheel. The first that fits is the reason."""
    rim, sized = wheel.rim or Rim(), wheel.fluctuation or wheel.inertia or wheel.mass
    needs = {
        "power": (wheel.omega, "speed"),
        "inertia|mass|gyration|rim_.*|alpha.*": (sized, "fluctuation or inertia"),
        "fluctuation|omega_m..": (sized and not wheel.fluctuation, "inertia in place of fluctuation"),
        "mass": (wheel.gyration or wheel.rim, "gyration"),
        "gyration": (wheel.mass, "flywheel_mass"),
        "alpha|torque_excess": (wheel.alpha_at is not None, "alpha_at"),
        "rim_.*": (wheel.rim, "rim_stress, rim_speed or rim_radius"),
        "rim_(area|stress|width|thickness|section)": (rim.density, "rim_density"),
        "rim_(width|thickness|section)": (rim.ratio, "rim_ratio"),
    }
    return {pattern: f"it needs {keys}, so give that" for pattern, (had, keys) in needs.items() if not had}


def _rim(data: Data) -> Rim | None:
    given = [key for key in RIM_KEYS if data[key] is not None]
    if not given:
        return None
    if not f.one_of(data, "gyration", "rim_radius", "rim_diameter", "rim_stress", "rim_speed"):
        raise InputError("the rim's size is not fixed; add rim_stress, rim_speed or rim_radius", given[0])
    if data["rim_stress"] or data["rim_ratio"]:
        f.need(data, "rim_density", why='for the rim, such as rim_density = "7200 kg/m3"')
    return Rim(
        stress=data["rim_stress"] or 0.0,
        speed=data["rim_speed"] or 0.0,
        density=data["rim_density"] or 0.0,
        ratio=data["rim_ratio"] or 0.0,
        share=data["rim_share"] or 1.0,
    )


def _rows(data: Data, wheel: Wheel) -> Rows:
    share = wheel.fluctuation
    stated = {
        "fluctuation": ("Fluctuation $C_s$", f"{amount(100 * share, '%')}, or ±{amount(50 * share, '%')}"),
        "inertia": ("Flywheel $I$", q(wheel.inertia, "kg m2")),
        "flywheel_mass": ("Flywheel's mass $m$", q(wheel.mass, "kg")),
        "gyration": ("Radius of gyration $k$", q(wheel.gyration)),
        "rim_radius": ("Rim's mean radius", q(wheel.gyration)),
        "rim_diameter": ("Rim's mean diameter $D_m$", q(2 * wheel.gyration)),
        "alpha_at": ("Crank angle", degrees(data["alpha_at"] or 0.0)),
    }
    if rim := wheel.rim:
        stated |= {
            "rim_stress": ("Hoop stress $σ$", q(rim.stress / 1e6, "MPa")),
            "rim_speed": ("Rim speed $v$", q(rim.speed, "m/s")),
            "rim_density": ("Density $ρ$", q(rim.density, "kg/m3")),
            "rim_ratio": ("Rim's width", f"{number(rim.ratio)} × its thickness"),
            "rim_share": ("Rim's share of $I$", amount(100 * rim.share, "%")),
        }
    return [row for key, row in stated.items() if data[key] is not None]


def _check(data: Data, wheel: Wheel) -> None:
    given = [field.key for field in WHEEL if data[field.key] is not None and field.key != "alpha_at"]
    if given and not wheel.omega:
        raise InputError(f"{given[0]} needs the shaft's mean speed; add speed", given[0])
    if wheel.mass and (wheel.gyration or wheel.rim):
        if rival := f.one_of(data, "fluctuation", "inertia"):
            raise InputError(
                f"the flywheel's mass and size already fix its inertia; leave out {rival}", rival
            )
        if loose := next((key for key in ("rim_stress", "rim_speed", "rim_share") if data[key]), None):
            raise InputError(f"{loose} is for finding the flywheel's mass; leave out one of the two", loose)
    elif given and not f.one_of(data, "fluctuation", "inertia"):
        advice = "gyration or fluctuation" if wheel.mass else "fluctuation or inertia"
        raise InputError(f"{given[0]} does not fix the flywheel alone; add {advice}", given[0])
    if wheel.fluctuation >= 1:
        raise InputError("the fluctuation is as great as the mean speed; lessen it", "fluctuation")


def wheel_of(data: Data, omega: float) -> tuple[Wheel, Rows]:
    """The flywheel on a shaft of some mean speed, which may be nought, and its rows for the sheet's data."""
    given, omega = data["fluctuation"] or Quantity(0.0, ""), abs(omega)
    wheel = Wheel(
        omega=omega,
        fluctuation=given.value / (omega if omega and given.dimension == "angular speed" else 1.0),
        inertia=data["inertia"] or 0.0,
        mass=data["flywheel_mass"] or 0.0,
        gyration=f.radius(data, "rim") or data["gyration"] or 0.0,
        rim=_rim(data),
        alpha_at=None if data["alpha_at"] is None else round(math.degrees(data["alpha_at"]), 9),
    )
    _check(data, wheel)
    return wheel, _rows(data, wheel)

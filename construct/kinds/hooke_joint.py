"""Two shafts coupled by a Hooke's joint, or three by two of them."""

import math
import re
from typing import Any

from construct.base.errors import InputError
from construct.base.markup import degrees, q
from construct.board.subject import Subject, as_method
from construct.geometry.plane import TURN
from construct.machines.hooke.limit import Limit, for_fluctuation, for_speeds, in_rpm
from construct.machines.hooke.method import hooke_sheet
from construct.machines.hooke.model import Coupling, Joint
from construct.problems import fields as f
from construct.problems.fields import Data, Field
from construct.problems.quantities import Quantity, quantity

LEAST, STEEPEST = 0.5, 60  # degrees between two shafts
SPEED = f.positive("angular speed", "rpm")


def _shaft_angle(typed: Any, units: str) -> float:
    """Books also give the obtuse angle between the shafts."""
    angle = f.angle_within(0, 180).read(typed, units)
    acute = float(min(angle, math.pi - angle))
    if not LEAST - 1e-9 <= math.degrees(acute) <= STEEPEST + 1e-9:
        raise InputError(f"the shafts must be from {LEAST}° to {STEEPEST}° out of line; give such an angle")
    return acute


def _fluctuation(typed: Any, units: str) -> Quantity:
    """From least to greatest. One that is given either way, as ±6%, is doubled."""
    bare = re.sub(r"^\s*(?:±|\+/?-)", "", typed) if isinstance(typed, str) else typed
    found = quantity(bare, "", "share", "angular speed")
    if found.value <= 0:
        raise InputError('give a fluctuation above nought, such as "12%" or "80 rpm"')
    return Quantity(found.value * (1 if bare == typed else 2), found.dimension)


FIELDS = (
    Field(
        "shaft_angle",
        f.several(f.Reader(_shaft_angle, "deg"), 1, 2),
        "between the shafts; or [first, second] for a double joint",
        '"20 deg"',
        aliases=("shaft_angles", "inclination"),
        starter=True,
    ),
    Field("speed", SPEED, "of the driving shaft, steady", '"500 rpm"', starter=True),
    Field(
        "angle",
        f.ANGLE,
        "the driver's turn from where its fork is in the plane of the shafts",
        '"30 deg"',
        aliases=("theta",),
    ),
    Field("double", f.FLAG, "two joints at the same angle, with an intermediate shaft", "true"),
    Field(
        "forks",
        f.choice(
            {
                "in line": "parallel same_plane in_one_plane aligned 0",
                "crossed": "perpendicular at_right_angles square 90",
            }
        ),
        "how the intermediate shaft's two forks stand; in line if left out",
        '"crossed"',
    ),
    Field(
        "fluctuation",
        f.Reader(_fluctuation),
        'to find the greatest shaft angle: the whole range of driven speed, as "12%", "±6%" or "80 rpm"',
        '"12%"',
        aliases=("variation",),
    ),
    Field(
        "greatest_speed",
        SPEED,
        "instead of fluctuation: the most for the driven shaft",
        '"530 rpm"',
        aliases=("max_speed",),
    ),
    Field(
        "least_speed",
        SPEED,
        "instead of fluctuation: the least for the driven shaft",
        '"470 rpm"',
        aliases=("min_speed",),
    ),
    Field(
        "inertia", f.positive("inertia", "kg m2"), "of all that turns with the driven shaft", '"1.2 kg m2"'
    ),
    Field("mass", f.positive("mass", "kg"), "instead of inertia, with gyration", '"40 kg"'),
    Field(
        "gyration", f.LENGTH, "radius of gyration of that mass", '"150 mm"', aliases=("radius_of_gyration",)
    ),
    Field(
        "torque",
        f.positive("torque", "Nm"),
        "steady, resisting the driven shaft",
        '"180 Nm"',
        aliases=("resisting_torque", "load"),
    ),
)
_OF_DRIVEN = {
    "maximum speed": "omega_max",
    "minimum speed": "omega_min",
    "maximum acceleration": "alpha_max",
    "speed": "omega_driven",
    "acceleration": "alpha_driven",
    "fluctuation of speed": "fluctuation",
    "total fluctuation of speed": "fluctuation",
    "variation of speed": "fluctuation",
    "coefficient of fluctuation of speed": "fluctuation",
    "angle turned": "driven_angle",
    "maximum torque": "torque_max",
    "angle for maximum acceleration": "alpha_max_at",
    "position for maximum acceleration": "alpha_max_at",
}
PHRASES = {
    f"{angular} {words} {whose}": name
    for words, name in _OF_DRIVEN.items()
    for angular in ("", "angular")
    for whose in ("", "driven shaft", "output shaft")
}
PHRASES |= {
    f"{where} {words}": "equal_at"
    for where in ("", "angle", "angles", "position", "positions", "angle turned by driving shaft")
    for words in ("equal speeds", "speeds are equal", "speeds of shafts are equal", "velocity ratio is unity")
}
PHRASES |= {
    f"{most} {angle}": "shaft_angle_max"
    for most in ("maximum", "permissible", "maximum permissible")
    for angle in ("angle between shafts", "shaft angle", "inclination of shafts", "angle")
}
PHRASES |= {
    "angle between shafts": "shaft_angle",
    "maximum speed of intermediate shaft": "omega_intermediate_max",
    "minimum speed of intermediate shaft": "omega_intermediate_min",
    "speed of driving shaft": "omega_drive",
    "velocity ratio": "ratio",
    "maximum velocity ratio": "ratio_max",
    "minimum velocity ratio": "ratio_min",
    "torque": "torque_drive",
    "driving torque": "torque_drive",
    "torque on driving shaft": "torque_drive",
    "torque on driven shaft": "torque_driven",
    "maximum torque on driving shaft": "torque_drive_max",
    "polar diagram": "polar",
}


def _speed(data: Data) -> float | None:
    """The driver's. The greatest and least driven speeds have it as their geometric mean."""
    greatest, least, speed = data["greatest_speed"], data["least_speed"], data["speed"]
    if greatest and least and not speed:
        speed = math.sqrt(greatest * least)
    if (greatest or least) and not speed:
        f.need(data, "speed", why="or give both greatest_speed and least_speed")
    if (greatest and greatest <= speed) or (least and least >= speed):
        key = "greatest_speed" if greatest and greatest <= speed else "least_speed"
        raise InputError(
            "the driver's speed must lie between least_speed and greatest_speed; check them", key
        )
    return speed and float(speed)


def _limit(data: Data, speed: float | None) -> Limit | None:
    key = f.one_of(data, "fluctuation", "greatest_speed") or f.one_of(data, "fluctuation", "least_speed")
    if not key:
        return None
    if key == "fluctuation":
        f.one_of(data, "fluctuation", "least_speed")
        given = data[key]
        if absolute := given.dimension == "angular speed":
            f.need(data, "speed", why="to set the fluctuation against")
        limit = for_fluctuation(given.value / (data["speed"] if absolute else 1))
    else:
        limit = for_speeds(speed or 1.0, data["greatest_speed"], data["least_speed"])
    if not LEAST <= math.degrees(limit.angle) <= STEEPEST:
        raise InputError(
            f"that allows {math.degrees(limit.angle):.3g}° between the shafts, but joints are drawn from "
            f"{LEAST}° to {STEEPEST}°; check the value and its unit",
            key,
        )
    return limit


def _joints(data: Data, limit: Limit | None) -> tuple[Joint, ...]:
    if not limit:
        f.need(data, "shaft_angle", why='or a limit to find it from, such as fluctuation = "12%"')
    angles = data["shaft_angle"] or [limit and limit.angle]
    if len(angles) == 1 and not (data["double"] or data["forks"]):
        return (Joint(angles[0]),)
    if data["double"] is False:
        raise InputError("two shaft angles, or forks, make a double joint; leave double out", "double")
    if limit:
        raise InputError(
            "a limit on the driven speed is for a single joint; leave it out, and give shaft_angle",
            "shaft_angle",
        )
    return Joint(angles[0]), Joint(angles[-1], flat=data["forks"] == "crossed")


def _inertia(data: Data) -> float:
    f.one_of(data, "inertia", "mass")
    if data["mass"] or data["gyration"]:
        f.need(data, "mass", "gyration", why="since the inertia is mass × gyration²")
        return float(data["mass"] * (data["gyration"] / 1000) ** 2)
    return float(data["inertia"] or 0.0)


def _rows(data: Data, coupling: Coupling) -> list[tuple[str, ...]]:
    angles = " and ".join(degrees(joint.angle) for joint in coupling.joints)
    rows: list[tuple[str, ...]] = [
        (
            "Shaft angles" if coupling.double else "Shaft angle $α$",
            angles if data["shaft_angle"] else "to be found",
        )
    ]
    if coupling.double:
        rows.append(("Intermediate forks", "at right angles" if coupling.joints[1].flat else "in one plane"))
    if speed := coupling.speed:
        mean = "" if data["speed"] else "√(greatest × least) = "
        rows.append(("Driver's speed $ω$", f"{mean}{in_rpm(speed)} = {q(speed, 'rad/s')}"))
    if coupling.turn is not None:
        rows.append(("Driver's turn $θ$", degrees(coupling.turn)))
    if given := data["fluctuation"]:
        size = in_rpm(given.value) if given.dimension == "angular speed" else q(100 * given.value, "%")
        rows.append(("Fluctuation allowed", f"{size} in all"))
    bounds = (word for word in ("greatest", "least") if data[f"{word}_speed"])
    rows += [(f"{word.capitalize()} speed allowed", in_rpm(data[f"{word}_speed"])) for word in bounds]
    if coupling.inertia:
        made = f"{q(data['mass'], 'kg')} × ({q(data['gyration'])})² = " if data["mass"] else ""
        rows.append(("Driven inertia $I$", made + q(coupling.inertia, "kg m2")))
    return rows + ([("Resisting torque", q(coupling.resistance, "Nm"))] if coupling.resistance else [])


def prepare(data: Data) -> Subject:
    speed, inertia = _speed(data), _inertia(data)
    limit = _limit(data, speed)
    if inertia and not speed:
        f.need(data, "speed", why="for the inertia to be accelerated")
    coupling = Coupling(
        joints=_joints(data, limit),
        speed=speed,
        turn=None if data["angle"] is None else data["angle"] % TURN,
        inertia=inertia,
        resistance=data["torque"] or 0.0,
    )
    title = "Double Hooke's joint" if coupling.double else "Hooke's joint"
    subject = Subject.single(title, _rows(data, coupling), as_method(hooke_sheet, coupling, limit))
    given = {
        "speed": speed,
        "angle": coupling.turn is not None,
        "inertia or torque": inertia or coupling.resistance,
        "fluctuation": limit,
        "double = true": coupling.double,
    }
    needs = {
        "(omega|alpha)_.*": "speed",
        "torque.*": "inertia or torque",
        "ratio|.*_driven|torque_drive": "angle",
        "shaft_angle_max": "fluctuation",
        ".*intermediate.*": "double = true",
    }
    subject = subject.needing(given, needs, PHRASES)
    if coupling.steady:
        subject.lacks["equal_at.*|alpha_m.._at"] = "the driven shaft turns steadily, at the driver's speed"
    return subject

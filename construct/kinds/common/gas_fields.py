"""The keys for the gas in an engine's cylinder."""

import math
from itertools import pairwise
from typing import Any

from construct.base.errors import InputError
from construct.base.markup import amount, q
from construct.linkages.model.linkage import Linkage
from construct.linkages.model.loading import Gas
from construct.problems import fields as f
from construct.problems.fields import Data, Field
from construct.problems.quantities import quantity

PRESSURE = f.Reader(lambda typed, units: quantity(typed, "pressure").value, "MPa")


def _reading(typed: Any, units: str) -> tuple[float, float]:
    angle, pressure = f.several(f.AS_TYPED, 2, 2).read(typed, units)
    return round(math.degrees(f.ANGLE.read(angle, units)), 9), PRESSURE.read(pressure, units)


def _pressure(typed: Any, units: str) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """The crank's angles, if it is a table; and the pressures."""
    if not isinstance(typed, list):
        return (), (PRESSURE.read(typed, units),)
    angles, pressures = zip(*f.several(f.Reader(_reading), 2, 400).read(typed, units), strict=True)
    if angles[0] or angles[-1] not in (360, 720) or any(a >= b for a, b in pairwise(angles)):
        raise InputError("a table's angles must rise from 0 to 360, or to 720 for four strokes; mend them")
    return angles, pressures


FIELDS = (
    Field(
        "bore",
        f.LENGTH,
        "the cylinder's diameter",
        '"80 mm"',
        aliases=("piston_diameter", "cylinder_diameter"),
    ),
    Field(
        "pressure",
        f.Reader(_pressure, "MPa"),
        "on the piston, towards the crank; or a list of [degrees past inner dead centre, pressure]",
        '"0.9 MPa"',
        aliases=("cover_pressure", "cover_end_pressure", "gas_pressure"),
    ),
    Field(
        "crank_end_pressure",
        PRESSURE,
        "on the piston's other side",
        '"50 kPa"',
        aliases=("crank_pressure", "back_pressure"),
    ),
    Field("piston_rod", f.LENGTH, "its diameter, which that pressure does not act on", '"20 mm"'),
    Field("cylinders", f.whole(1, 16), "how many, firing evenly, for the turning moment diagram", "4"),
)


def add_gas(linkage: Linkage, data: Data, inwards: complex, dead_centre: float) -> list[tuple[str, ...]]:
    if all(data[field.key] is None for field in FIELDS):
        return []
    f.need(data, "bore", "pressure", why="for the gas load")
    if data["piston_rod"]:
        f.need(data, "crank_end_pressure", why="since piston_rod changes only the area that it acts on")
        if data["piston_rod"] >= data["bore"]:
            raise InputError("piston_rod is as wide as the bore; check both", "piston_rod")
    (angles, pressures), slide, lead = data["pressure"], linkage.slides[0], linkage.lead
    if angles[-1:] == (720,) and (data["angle"] is not None or data["when"]):
        raise InputError(
            "with four strokes the crank's angle does not say which it is on; give from_idc", "pressure"
        )
    linkage.loading.gas = Gas(
        body=slide.body,
        point=slide.point,
        inwards=inwards,
        bore=data["bore"],
        cover=pressures,
        degrees=angles,
        crank_side=data["crank_end_pressure"] or 0.0,
        piston_rod=data["piston_rod"] or 0.0,
        dead_centre=dead_centre,
        sense=math.copysign(1, lead.speed or linkage.loading.impending or 1.0),
    )
    greatest = q(max(pressures) / 1e6, "MPa")
    rows = {
        "bore": ("Bore", q(data["bore"])),
        "pressure": ("Pressure", f"from a table, up to {greatest}" if angles else greatest),
        "crank_end_pressure": ("At the crank end", q((data["crank_end_pressure"] or 0.0) / 1e6, "MPa")),
        "piston_rod": ("Piston rod", f"{q(data['piston_rod'] or 0.0)} diameter"),
        "cylinders": ("Cylinders", amount(data["cylinders"] or 1, "")),
    }
    return [row for key, row in rows.items() if data[key] is not None]

"""The areas of a turning moment diagram as they are typed, and the scales that they were measured at."""

import re
from collections.abc import Mapping
from typing import Any

from construct.base.errors import InputError, quoted
from construct.base.markup import INCH, degrees, q
from construct.machines.flywheels.areas import Worth
from construct.problems import fields as f
from construct.problems.fields import Data, Field
from construct.problems.quantities import Quantity, quantity

AREA = f.Reader(lambda typed, units: quantity(typed, "", "area", "energy"), "mm2")
FOUR_STROKES = ("suction", "compression", "expansion", "exhaust")
OTHER_NAMES = {"suction": ("intake", "induction"), "expansion": ("power", "working")}
NAMED_STROKES = f.table(
    *(
        Field(name, AREA, "its area or work", "100", Quantity(0.0, ""), aliases=OTHER_NAMES.get(name, ()))
        for name in FOUR_STROKES
    )
)


def _strokes(typed: Any, units: str) -> list[Quantity]:
    """In order, with their signs; or by name, when all but the expansion take work in."""
    if not isinstance(typed, Mapping):
        listed: list[Quantity] = f.several(AREA, 2, 8).read(typed, units)
        return listed
    return [
        Quantity(abs(each.value) * (1 if name == "expansion" else -1), each.dimension)
        for name, each in ((name, NAMED_STROKES.read(typed, units)[name]) for name in FOUR_STROKES)
    ]


def _scale(typed: Any, units: str) -> tuple[Quantity, Quantity]:
    sides = re.split(r"\s*(?:=|\bto\b)\s*", str(typed).strip())
    if len(sides) != 2:
        raise InputError(
            f'{quoted(typed)} is no scale; write "1 mm = 500 Nm", "1 mm = 3 deg" or "1 mm2 = 20 J"'
        )
    paper = quantity(sides[0], "length", "area")
    real = quantity(sides[1], *(("energy",) if paper.dimension == "area" else ("torque", "angle")))
    if min(paper.value, real.value) <= 0:
        raise InputError(f"{quoted(typed)} is no scale; make both sides more than nought")
    return paper, real


STROKES = f.Reader(_strokes)
LOOPS = f.several(f.Reader(lambda typed, units: None if typed == "?" else AREA.read(typed, units)), 2, 40)
AREA_SCALES = f.several(f.Reader(_scale), 1, 2)


def worth_of(data: Data) -> tuple[Worth | None, list[tuple[str, ...]]]:
    """With its row for the sheet's data."""
    if not data["area_scales"]:
        return None, []
    scales = {real.dimension: (paper.value, real.value) for paper, real in data["area_scales"]}
    if "energy" in scales and len(data["area_scales"]) == 1:
        area, work = scales["energy"]
        return Worth(area, work), [("Scale given", f"{q(area, 'mm2')} = {q(work, 'J')}")]
    if set(scales) != {"torque", "angle"}:
        raise InputError(
            'give one scale of torque and one of angle, as ["1 mm = 500 Nm", "1 mm = 3 deg"]; '
            'or one of area, as "1 mm2 = 20 J"',
            "area_scales",
        )
    (up, torque), (across, angle) = scales["torque"], scales["angle"]
    words = f"{q(up)} = {q(torque, 'Nm')} up, {q(across)} = {degrees(angle)} across"
    return Worth(up * across, torque * angle, torque), [("Scales given", words)]


def sizes_of(data: Data, key: str) -> tuple[list[float], str]:
    """Some areas in mm², works in J or bare numbers; and that unit. One left as "?" closes the sum."""
    given = [each for each in data[key] if each is not None]
    kinds = {each.dimension or "area" for each in given if each.value}
    if not kinds:
        raise InputError("these are all nought; give the areas", key)
    if len(kinds) > 1 or (kinds == {"energy"} and data["area_scales"]):
        raise InputError("give them all as areas, with area_scales; or all as work in J, without", key)
    unit = "J" if kinds == {"energy"} else "mm2" if data["area_scales"] else ""
    bare = {"in": INCH, "ft": INCH, "cm": 10.0}.get(data["units"], 1.0) ** 2 if unit == "mm2" else 1.0
    sizes = [each.value * (1.0 if each.dimension else bare) for each in given]
    if len(data[key]) > len(given) + 1:
        raise InputError('only one area can be found from the others; leave just one as "?"', key)
    if None in data[key]:
        sizes.insert(data[key].index(None), -sum(sizes))
    return sizes, unit

"""An engine's cylinders: listed one by one, or laid out from their number, arrangement and firing order."""

import math
import re
from itertools import accumulate
from typing import Any

from construct.base.errors import InputError, quoted
from construct.geometry.plane import TURN
from construct.kinds.common.shaft_fields import MOST_CYLINDERS, or_unknown
from construct.problems import fields as f
from construct.problems.fields import Data, Field

UPRIGHT = math.pi / 2
COLUMNS = (
    Field(
        "crank_angle",
        or_unknown(f.DIRECTION),
        'its crank\'s, anticlockwise from +x; or "?"',
        "120",
        aliases=("angle",),
    ),
    Field("axis", f.DIRECTION, "its line of stroke, from the shaft to the head; 90 if left out", "90"),
    Field("plane", f.DISTANCE, "its distance along the shaft from any origin", "100"),
    Field("mass", or_unknown(f.positive("mass", "kg")), 'its own reciprocating mass, or "?"', '"2 kg"'),
)
LISTED = f.several(f.table(*COLUMNS), 1, MOST_CYLINDERS)


def _blank(count: int) -> list[Data]:
    return [dict.fromkeys(column.key for column in COLUMNS) for _ in range(count)]


def _cylinders(typed: Any, units: str) -> list[Data]:
    if isinstance(typed, list | tuple | dict):
        return list(LISTED.read(typed, units))
    return _blank(f.whole(1, MOST_CYLINDERS).read(typed, units))


def _firing_order(typed: Any, units: str) -> list[int]:
    text = f.TEXT.read(" ".join(map(str, typed)) if isinstance(typed, list | tuple) else typed, units)
    numbers = re.findall(r"\d+", text, re.ASCII)
    order = [int(each) for each in (numbers if len(numbers) > 1 else re.findall(r"\d", text, re.ASCII))]
    if not 2 <= len(order) <= MOST_CYLINDERS or sorted(order) != list(range(1, len(order) + 1)):
        raise InputError(f'{quoted(typed)} is no firing order; name each cylinder once, as "1-3-4-2"')
    return order


LAYOUT = (
    Field(
        "cylinders",
        f.Reader(_cylinders, columns=COLUMNS, rows="listed"),
        "a list of them, or just how many; one if left out",
        "[{ crank_angle = 0, plane = 0 }, { crank_angle = 120, plane = 100 }, "
        "{ crank_angle = 240, plane = 200 }]",
        starter=True,
    ),
    Field("firing_order", f.Reader(_firing_order), "with cycle, instead of the crank angles", '"1-3-2"'),
    Field(
        "cycle",
        f.choice({"two-stroke": "2 2-stroke 360", "four-stroke": "4 4-stroke 720"}),
        "whether all fire, at equal intervals, in one turn or in two",
        '"four-stroke"',
    ),
    Field(
        "spacing",
        f.several(f.LENGTH, 1, MOST_CYLINDERS - 1),
        "between neighbouring cylinders, instead of their planes: one for all, or a list",
        "110",
        aliases=("pitch",),
    ),
    Field(
        "vee_angle",
        f.angle_within(1, 180),
        "between two cylinders on one crank; with a list of cranks, each has such a pair",
        '"90 deg"',
        aliases=("v_angle",),
    ),
    Field("radial", f.FLAG, "whether the cylinders stand evenly round one crank", "true"),
)


def _fill(entries: list[Data], column: str, values: list[float], key: str) -> None:
    """Set one column of every cylinder from a key that stands for it."""
    if len(values) != len(entries):
        raise InputError(
            f"{key} is for {len(values)} cylinders, but there are {len(entries)}; make them agree", key
        )
    if any(entry[column] is not None for entry in entries):
        raise InputError(f"{key} fixes each cylinder's {column}; keep one of the two", key)
    for entry, value in zip(entries, values, strict=True):
        entry[column] = value


def _banks(data: Data) -> list[float]:
    """The two lines of stroke of a V."""
    return [UPRIGHT + side * data["vee_angle"] / 2 for side in (-1, 1)]


def _in_pairs(data: Data, cranks: list[Data]) -> list[Data]:
    """A V of two cylinders on each crank that is listed."""
    f.one_of(data | {"radial": data["radial"] or None}, "radial", "vee_angle", "firing_order", "spacing")
    if 2 * len(cranks) > MOST_CYLINDERS:
        raise InputError(
            f"that is past the limit of {MOST_CYLINDERS} cylinders; list each crank once, not each cylinder",
            "cylinders",
        )
    entries = [dict(crank) for crank in cranks for _ in range(2)]
    _fill(entries, "axis", _banks(data) * len(cranks), "vee_angle")
    return entries


def _on_one_crank(data: Data, entries: list[Data]) -> None:
    key, count = "radial" if data["radial"] else "vee_angle", len(entries)
    f.one_of(data | {"radial": data["radial"] or None}, "radial", "vee_angle", "firing_order")
    if data["radial"]:
        if count < 2:
            raise InputError(
                "a radial engine has several cylinders; say how many, as cylinders = 5", "cylinders"
            )
        _fill(entries, "axis", [UPRIGHT + TURN * number / count for number in range(count)], key)
    else:
        _fill(entries, "axis", _banks(data), key)
    _fill(entries, "crank_angle", [0.0] * count, key)


def _by_firing(data: Data, entries: list[Data]) -> None:
    """Each crank comes to its own dead centre one interval after the one before."""
    f.need(data, "cycle", why='as "two-stroke" or "four-stroke", for the interval between firings')
    order = data["firing_order"]
    interval = (2 if data["cycle"] == "four-stroke" else 1) * TURN / len(order)
    _fill(entries, "crank_angle", [-interval * order.index(n + 1) for n in range(len(order))], "firing_order")
    for entry in entries:
        entry["crank_angle"] += UPRIGHT if entry["axis"] is None else entry["axis"]


def laid_out(data: Data) -> list[Data]:
    """Every cylinder with its crank angle. Its axis, plane or mass may still be None."""
    count = 2 if data["vee_angle"] else len(data["firing_order"] or [1])
    entries = [dict(entry) for entry in data["cylinders"] or _blank(count)]
    if data["cycle"]:
        f.need(data, "firing_order", why="for the cycle to have any effect")
    if data["vee_angle"] and all(entry["crank_angle"] is not None for entry in entries):
        entries = _in_pairs(data, entries)
    elif data["radial"] or data["vee_angle"]:
        _on_one_crank(data, entries)
    elif data["firing_order"]:
        _by_firing(data, entries)
    elif all(
        entry["crank_angle"] is None and (entry["axis"] is not None or len(entries) == 1) for entry in entries
    ):
        _fill(entries, "crank_angle", [0.0] * len(entries), "cylinders")  # they share one crank
    if gaps := data["spacing"]:
        gaps = gaps * max(len(entries) - 1, 1) if len(gaps) == 1 else gaps
        _fill(entries, "plane", list(accumulate(gaps, initial=0.0)), "spacing")
    for column in ("crank_angle", "axis", "plane"):
        lacking = [number for number, entry in enumerate(entries, 1) if entry[column] is None]
        if lacking and (len(lacking) < len(entries) or column == "crank_angle"):
            others = ", or give firing_order, vee_angle or radial" if len(lacking) == len(entries) else ""
            raise InputError(f"cylinder {lacking[0]} has no {column}; add it{others}", "cylinders")
    return entries

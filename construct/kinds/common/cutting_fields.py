"""The keys for how a gear pair is cut and mounted: shifts, the cutter's tips and the working distance."""

import math
from typing import Any

from msgspec.structs import replace

from construct.base.errors import InputError
from construct.base.markup import degrees, number, q
from construct.gears.pairs import mounting
from construct.gears.pairs.cutter import Cutter
from construct.gears.pairs.model import Pair
from construct.gears.pairs.sentences import mounting_words
from construct.problems import fields as f
from construct.problems.fields import Data, Field
from construct.problems.quantities import quantity

MOST_SHIFT = 3.0  # modules
ROUNDED_OFF = 1e-3  # a centre distance so near to the tight one, as a share, is taken for it
MOUNTS = ("centre_distance", "centre_increase", "working_pressure_angle")


def _shift(typed: Any, units: str) -> Any:
    if str(typed).strip() == "?":
        return "?"
    return "min" if f.fold(typed) in ("min", "minimum", "least") else quantity(typed, "", "modules", "length")


CUTTING_FIELDS = (
    Field(
        "shift",
        f.several(f.Reader(_shift), 1, 2),
        'profile shift in modules, the pinion\'s or [pinion, gear]; "min" just avoids undercut, "?" suits '
        "the centres",
        "[0.4, -0.4]",
        aliases=("profile_shift", "correction", "addendum_modification"),
    ),
    Field(
        "centre_increase",
        f.measured("", "length", "share"),
        'how far the centres are drawn apart: a length, or "2%"',
        '"1.5 mm"',
    ),
    Field(
        "working_pressure_angle",
        f.angle_within(5, 45),
        "instead of centre_increase, to find the centre distance",
        '"22 deg"',
        aliases=("operating_pressure_angle",),
    ),
    Field(
        "roots",
        f.choice({"cut": "generated hobbed", "radial": "plain"}),
        "cut shows the rack at work, and any undercut; radial leaves out the fillets",
        '"cut"',
    ),
    Field(
        "cutter_radius",
        f.measured("", "length", "modules"),
        "at the tips of the rack that cuts the teeth",
        '"0.25 module"',
        aliases=("cutter_tip_radius",),
    ),
)


def _cutters(pair: Pair, data: Data) -> tuple[Cutter, Cutter]:
    if (given := data["cutter_radius"]) is None:
        return mounting.cutters_for(pair, None)
    if data["roots"] == "radial":
        raise InputError("radial roots have no fillet; leave out cutter_radius or roots", "cutter_radius")
    radius = (
        given.value * pair.module if given.dimension == "modules" else f.millimetres(given, data["units"])
    )
    cutters = mounting.cutters_for(pair, radius)
    most = min(cutter.roundest for cutter in cutters[: 1 if pair.rack or pair.internal else 2])
    if not 0 <= radius <= most:
        raise InputError(
            f"the cutter's tips have room for a radius from 0 to {most:.3g} mm; give such a one",
            "cutter_radius",
        )
    return cutters


def _distance(pair: Pair, data: Data, tight: float) -> float | None:
    """That which is asked for, if any."""
    match f.one_of(data, *MOUNTS[1:]):
        case "centre_increase":
            given = data["centre_increase"]
            return tight + float(
                given.value * tight if given.dimension == "share" else f.millimetres(given, data["units"])
            )
        case "working_pressure_angle":
            return mounting.distance_at(pair, data["working_pressure_angle"])
    return data["centre_distance"] and float(data["centre_distance"])


def _shifts(pair: Pair, data: Data, cutters: tuple[Cutter, Cutter]) -> tuple[float, float]:
    typed = data["shift"] or []
    if (pair.rack and len(typed) > 1) or (pair.internal and typed[1:] == ["min"]):
        raise InputError(
            'a rack has no shift of its own, and a ring no "min"; give only the pinion\'s', "shift"
        )

    def size(given: Any, cutter: Cutter) -> float | None:
        if isinstance(given, str):
            return max(0.0, cutter.least_shift) if given == "min" else None
        return float(given.value / (pair.module if given.dimension == "length" else 1))

    first, second = [*map(size, typed, cutters), 0.0, 0.0][:2]
    if first is None or second is None:
        if pair.rack or not (distance := _distance(pair, data, pair.centre_distance)):
            raise InputError(
                'a shift of "?" is found from the centres of two wheels; add centre_distance', "shift"
            )
        f.one_of(data, *MOUNTS)
        total, facing = mounting.total_shift(pair, distance), -1 if pair.internal else 1
        if first is None:
            first = facing * (total / 2 if second is None else total - second)
        second = total - facing * first
    if max(abs(first), abs(second)) > MOST_SHIFT:
        raise InputError(
            f"that makes a shift of over {MOST_SHIFT:g} modules; check it, and the centres", "shift"
        )
    return first, -first if pair.rack else second


def _working_distance(
    pair: Pair, data: Data, shifts: tuple[float, float], warnings: list[str]
) -> float | None:
    key = next((key for key in MOUNTS[::-1] if data[key]), "")
    if pair.rack:
        if key:
            raise InputError(
                f"a rack has no centre, and its pressure angle never changes; leave {key} out", key
            )
        return None
    tight = mounting.tight_distance(pair, shifts)
    if mounting.angle_at(pair, tight) < math.radians(1):
        raise InputError(
            "with these shifts the teeth are too thin to mesh tightly; make them larger", "shift"
        )
    distance = None if "?" in (data["shift"] or ()) else _distance(pair, data, tight)
    if distance is None or math.isclose(distance, tight, rel_tol=1e-9):
        return None
    stated = data["centre_distance"]
    if stated and math.isclose(stated, tight, rel_tol=ROUNDED_OFF):
        if key != "centre_distance":
            return _checked(pair, distance, tight, key)
        if not math.isclose(stated, tight, rel_tol=1e-5):
            warnings.append(
                f"The centre distance is taken as {q(tight)}, which leaves no backlash.\n"
                "For so small a change, use centre_increase."
            )
        return None
    f.one_of(data, *MOUNTS)
    return _checked(pair, distance, tight, key)


def _checked(pair: Pair, distance: float, tight: float, key: str) -> float:
    if (distance > tight) == pair.internal:
        raise InputError(
            f"these teeth and this module make the centre distance {tight:.5g} mm, and they jam at "
            f'{distance:.5g} mm; leave {key} out, or add shift = ["?", "?"]',
            key,
        )
    if distance <= mounting.distance_at(pair, math.radians(1)):
        raise InputError(
            f"at {distance:.5g} mm the base circles have no common tangent; keep nearer to {tight:.5g} mm",
            key,
        )
    return distance


def _check_mesh(pair: Pair, data: Data) -> None:
    key = next(key for key in ("shift", *MOUNTS[::-1]) if data[key])
    advice = (
        "use less shift" if key == "shift" else f"keep nearer to the standard centres, or leave {key} out"
    )
    for name, addendum in zip(pair.names, pair.addenda, strict=True):
        if addendum <= 1e-3 * pair.module:
            raise InputError(
                f"the {name}'s tips do not reach the pitch point, and such a mesh is not drawn; {advice}", key
            )
    if pair.internal and pair.wheel(1).tip <= pair.wheel(1).base:
        raise InputError("the ring's teeth would reach inside its base circle; give the ring more shift", key)
    if any(wheel.thickness <= 0 for wheel in pair.wheels):
        raise InputError(f"the teeth come to a point inside their working pitch circle; {advice}", key)
    if any(pair.wheel(index).dedendum < pair.addenda[1 - index] for index in (0, 1)):
        raise InputError(
            "one wheel's tips would strike the other's roots; use less shift, or a smaller addendum", key
        )


def cut_and_mounted(pair: Pair, data: Data, found: dict[str, str], warnings: list[str]) -> Pair:
    """A standard pair as it works, with its roots as they are cut. `found` gains any working."""
    plain = _cutters(pair, data)
    shifts = _shifts(pair, data, plain)
    cutters = replace(plain[0], shift=shifts[0]), replace(plain[1], shift=shifts[1])
    distance = _working_distance(pair, data, shifts, warnings)
    if data["shift"] or distance:
        if "addenda" in found:
            raise InputError(
                "addenda are found only for standard wheels at standard centres; give the addendum",
                "addendum",
            )
        made = mounting.mounted(pair, cutters, distance, topped=not data["addendum"])
        _check_mesh(made, data)
        sought = {each for each in data["shift"] or () if isinstance(each, str)}
        sought |= {"centres"} if data["working_pressure_angle"] or not distance else set()
        if words := mounting_words(pair, made, sought, tight=not distance):
            found["mounting"] = words
    else:
        made = replace(pair, cutters=cutters)
    made = made if data["cutter_radius"] else mounting.clear_of_ring(made)
    made = replace(made, cut=data["roots"] != "radial")
    spoilt = [
        name
        for name, wheel in zip(made.names, made.wheels, strict=False)
        if wheel.facing > 0 and not wheel.cut
    ]
    if spoilt and (data["roots"] == "cut" or data["cutter_radius"] or any(shifts)) and made.cut:
        raise InputError(
            f"a rack would cut the {spoilt[0]}'s teeth away; give it more teeth or more shift, or roots = "
            '"radial"',
            "roots",
        )
    return made


def cutting_rows(data: Data, module: float) -> list[tuple[str, ...]]:
    def size(given: Any, bare: str) -> str:
        if isinstance(given, str):
            return "the least" if given == "min" else "to be found"
        if given.dimension == "share":
            return q(100 * given.value, "%")
        if (given.dimension or bare) == "length":
            return q(f.millimetres(given, data["units"]))
        return number(given.value) if bare == "modules" else q(given.value * module)

    rows: list[tuple[str, ...]] = []
    if shifts := data["shift"]:
        rows.append(
            (
                "Shifts $x$" if shifts[1:] else "Pinion's shift $x$",
                " and ".join(size(each, "modules") for each in shifts),
            )
        )
    if data["centre_increase"]:
        rows.append(("Centres drawn apart", size(data["centre_increase"], "length")))
    if data["working_pressure_angle"]:
        rows.append(("Working angle $φ_w$", degrees(data["working_pressure_angle"])))
    if data["cutter_radius"]:
        rows.append(("Cutter's tip radius", size(data["cutter_radius"], "length")))
    return rows

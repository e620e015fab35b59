"""Two involute gears in mesh: external, internal, or a pinion on a rack."""

import math
from fractions import Fraction
from typing import Any

from msgspec.structs import replace

from construct.base.errors import InputError
from construct.base.markup import INCH, degrees, number, q
from construct.gears.mesh import Mesh
from construct.gears.pair import FEWEST, MOST, Pair, fewest_teeth
from construct.geometry.record import sense as sense_word
from construct.geometry.search import bisect
from construct.geometry.subject import Subject, as_method
from construct.problems import fields as f
from construct.problems.fields import Data, Field
from construct.problems.quantities import quantity

BACKWARDS = ("contact_ratio", "arc_of_contact", "path_share")
COUNT = f.whole(FEWEST, MOST)


def _count(typed: Any, units: str) -> int | str:
    words = {"min": "min", "fewest": "min", "minimum": "min", "rack": "rack"}
    return words.get(f.fold(typed)) or int(COUNT.read(typed, units))


def _addendum(typed: Any, units: str) -> Any:
    if f.fold(typed) in ("max", "maximum", "largest"):
        return "max"
    found = quantity(typed, "", "length", "modules")
    if found.unit == "m":
        raise InputError(
            f'"{typed}" could be metres or modules; write "{found.typed:g} module", or give it in mm'
        )
    if found.value <= 0:
        raise InputError("give an addendum above nought")
    return found


FIELDS = (
    Field(
        "teeth",
        f.several(f.Reader(_count), 1, 2),
        '[pinion, gear]; the gear may be "rack", and the pinion "min" for the fewest',
        "[20, 40]",
        starter=True,
    ),
    Field("module", f.LENGTH, "pitch diameter over teeth", '"10 mm"', starter=True),
    Field(
        "pressure_angle",
        f.angle_within(5, 40),
        "of the teeth",
        '"20 deg"',
        math.radians(20),
        aliases=("obliquity",),
        starter=True,
    ),
    Field(
        "addendum",
        f.one_or_two(f.Reader(_addendum, "mm")),
        'one, or [pinion, gear]: a length, "0.8 module", or "max"',
        '"1 module"',
        aliases=("addenda",),
        starter=True,
    ),
    Field(
        "speed",
        f.measured("angular speed", "speed", words=f.SENSES, unit="rpm"),
        "pinion's; in m/s it is the pitch line's",
        '"900 rpm"',
        starter=True,
    ),
    Field("internal", f.FLAG, "the gear is a ring", "true", False),
    Field("rack", f.FLAG, "the gear is a rack", "true", False),
    Field("diametral_pitch", f.real(0.05, 500), "instead of module: teeth to an inch of diameter", "4"),
    Field("circular_pitch", f.LENGTH, "instead of module", '"20 mm"'),
    Field(
        "ratio",
        f.real(0.001, 1000),
        "gear's teeth over pinion's",
        "3",
        aliases=("gear_ratio", "velocity_ratio"),
    ),
    Field("centre_distance", f.LENGTH, "to find the teeth, or the module", '"200 mm"', aliases=("centres",)),
    Field("contact_ratio", f.real(0.1, 20), "to find equal addenda", "1.75"),
    Field("arc_of_contact", f.LENGTH, "to find equal addenda", '"44 mm"'),
    Field(
        "path_share",
        f.real(0.01, 1),
        "to find the addenda: approach and recess as a share of the most possible",
        '"50%"',
    ),
)


def _module(data: Data) -> float | None:
    key = f.one_of(data, "module", "diametral_pitch", "circular_pitch")
    return (
        None
        if key is None
        else float(
            {"module": data[key], "diametral_pitch": INCH / data[key], "circular_pitch": data[key] / math.pi}[
                key
            ]
        )
    )


def _addenda(data: Data, module: float) -> tuple[float, float]:
    """Those that are given outright; one module for any that are not."""
    sizes = [
        module
        if given in (None, "max")
        else given.value * module
        if given.dimension == "modules"
        else f.millimetres(given, data["units"])
        for given in data["addendum"] or (None, None)
    ]
    return sizes[0], sizes[1]


def _teeth(data: Data, module: float | None, notes: list[str]) -> tuple[int, int]:
    """The pinion's teeth and the gear's, which are nought for a rack."""
    pinion, gear = [*(data["teeth"] or []), None, None][:2]
    rack, facing = data["rack"] or gear == "rack", -1 if data["internal"] else 1
    if (
        pinion == "rack"
        or gear == "min"
        or (rack and (isinstance(gear, int) or data["internal"] or data["ratio"] or data["centre_distance"]))
    ):
        raise InputError(
            'teeth are [pinion, gear]; a rack is [20, "rack"], with no ratio, centre_distance or internal',
            "teeth",
        )
    if rack or gear:
        if pinion is None or (pinion == "min" and gear and not rack):
            raise InputError('give teeth = [pinion, gear], or teeth = "min" with a ratio', "teeth")
        if gear and data["ratio"] and not math.isclose(gear / pinion, data["ratio"], rel_tol=5e-3):
            raise InputError(f"these teeth make the ratio {gear / pinion:.4g}; leave the ratio out", "ratio")
        if pinion != "min":
            return int(pinion), 0 if rack else int(gear or 0)
    else:
        f.need(data, "ratio", why="or give teeth = [pinion, gear]")
    ratio = Fraction(data["ratio"] or 0).limit_denominator(200)
    if data["internal"] and ratio <= 1:
        raise InputError("a ring must be larger than its pinion; give a ratio above 1", "ratio")
    if pinion == "min":
        first, second = (size / (module or 1) for size in _addenda(data, module or 1))
        least = max(
            FEWEST,
            fewest_teeth(float(facing / ratio) if ratio else 0.0, data["pressure_angle"], (first, second)),
        )
        pinion = math.ceil(least / ratio.denominator) * ratio.denominator
    elif pinion is None:
        if not (module and data["centre_distance"]):
            raise InputError(
                "to find the teeth from a ratio, add the module and the centre_distance", "teeth"
            )
        exact = 2 * data["centre_distance"] / module / float(ratio + facing)
        pinion = max(1, round(exact / ratio.denominator)) * ratio.denominator
        if not math.isclose(exact, pinion):
            notes.append(
                f"No whole teeth give that ratio at that centre distance. The nearest make the distance "
                f"{q(pinion * float(ratio + facing) * module / 2)}."
            )
            data["centre_distance"] = None
    if (
        (pinion * ratio).denominator > 1
        or not FEWEST <= pinion <= MOST
        or not (rack or FEWEST <= pinion * ratio <= MOST)
    ):
        raise InputError(
            f"that makes {pinion} and {float(pinion * ratio):.6g} teeth, but each must be a whole "
            f"number from {FEWEST} to {MOST}; change the ratio or the size",
            "ratio",
        )
    return pinion, int(pinion * ratio)


def _with_addenda(pair: Pair, data: Data, notes: list[str]) -> Pair:
    key = f.one_of(data, "addendum", *BACKWARDS)
    pinion, ring = pair.wheel(0), pair.wheel(1)
    deepest = min(0.9 * pinion.pitch, ring.pitch - ring.base if pair.internal else math.inf)
    if key in ("contact_ratio", "arc_of_contact"):
        path = data[key] * (pair.base_pitch if key == "contact_ratio" else math.cos(pair.pressure_angle))

        def short(size: float) -> bool:
            trial = replace(pair, addenda=(size, size))
            return bool(trial.approach + trial.recess < path)

        if short(deepest * (1 - 1e-9)):
            raise InputError(
                "no addendum gives so much contact with these wheels; ask for less, or use more teeth", key
            )
        return replace(pair, addenda=(size := bisect(short, 0.0, deepest * (1 - 1e-9)), size))
    approach, recess = (limit * (data["path_share"] or 1) for limit in pair.limits)
    largest = pair.addenda_for(approach, min(recess, 1e9))
    wanted = [key == "path_share" or given == "max" for given in data["addendum"] or (None, None)]
    if wanted[0] and math.isinf(recess):
        largest = min(largest[1], pinion.point - pinion.pitch), largest[1]
        notes.append(
            f"Interference sets no limit on the pinion's addendum here, so it is taken as {q(largest[0])}."
        )
    first, second = (
        most if free else size for most, free, size in zip(largest, wanted, pair.addenda, strict=True)
    )
    if pair.internal and second > deepest:
        raise InputError(
            f"the ring's teeth would reach inside its base circle, where there is no involute; "
            f"cut its addendum to {deepest:.4g} mm or less",
            "addendum",
        )
    if max(first, second) > 20 * pair.module + 3 * pinion.pitch * any(wanted) + ring.pitch * any(wanted):
        raise InputError("this addendum is over 20 modules; check its unit", "addendum")
    return replace(pair, addenda=(first, second))


def prepare(data: Data) -> Subject:
    data, module, notes = dict(data), _module(data), list[str]()
    teeth = _teeth(data, module, notes)
    if data["internal"] and teeth[1] <= teeth[0]:
        raise InputError("a ring must have more teeth than its pinion; give teeth = [pinion, ring]", "teeth")
    if distance := data["centre_distance"]:
        fitting = 2 * distance / (teeth[1] + teeth[0] * (-1 if data["internal"] else 1))
        if module and not math.isclose(module, fitting, rel_tol=1e-3):
            raise InputError(
                f"these teeth and this module make the centre distance "
                f"{distance * module / fitting:.5g} mm; leave it out",
                "centre_distance",
            )
        module = module or fitting
    if module is None:
        in_modules = all(given != "max" and given.dimension == "modules" for given in data["addendum"] or ())
        if "min" not in (data["teeth"] or ()) or not in_modules:
            raise InputError('module is missing; add it, such as module = "10 mm"', "module")
        module = 10.0
        notes.append(
            f"No module is given, so the gears are drawn with one of {q(module)}. "
            f"The fewest teeth do not depend on it."
        )
    pair = _with_addenda(
        Pair(teeth, module, data["pressure_angle"], _addenda(data, module), data["internal"]), data, notes
    )
    if data["addendum"] and min(pair.addenda) < 0.3 * module:
        notes.append(
            "The addendum is very small. A bare number is a length; "
            'for a share of the module, write "1 module".'
        )
    speed = data["speed"]
    omega = (
        abs(speed.value) * (1000 / pair.wheel(0).pitch if speed.dimension == "speed" else 1)
        if speed
        else None
    )
    sense = math.copysign(1, speed.signed) if speed else 1.0
    rows: list[tuple[str, ...]] = [
        ("Teeth", f"{teeth[0]} and {teeth[1] or 'a rack'}{', internal' * pair.internal}"),
        ("Module $m$", q(module)),
    ]
    rows += [
        ("Pressure angle $φ$", degrees(pair.pressure_angle)),
        ("Addenda", f"{q(pair.addenda[0])} and {q(pair.addenda[1])}"),
    ]
    rows += [
        (key.replace("_", " ").capitalize(), number(data[key]))
        for key in ("ratio", "contact_ratio", "path_share", "diametral_pitch")
        if data[key]
    ]
    rows += [
        (key.replace("_", " ").capitalize(), q(data[key]))
        for key in ("centre_distance", "arc_of_contact")
        if data[key]
    ]
    if omega:
        rows.append(("Pinion speed", f"{q((omega or 0) * 30 / math.pi, 'rpm')} {sense_word(sense)}"))
    title = "Rack and pinion" if pair.rack else "Internal gear pair" if pair.internal else "Spur gear pair"
    subject = Subject.single(title, rows, as_method(Mesh, pair, omega, sense))
    subject.warnings = notes
    asked = {
        "Teeth": len(data["teeth"] or ()) < 2 or "min" in data["teeth"],
        "Addenda": "max" in (data["addendum"] or ()) or any(data[key] for key in BACKWARDS),
    }
    subject.derived = tuple(name for name, unknown in asked.items() if unknown)
    return subject

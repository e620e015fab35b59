"""Two involute gears in mesh: external, internal, or a pinion on a rack."""

import math
from fractions import Fraction
from functools import partial
from typing import Any

from msgspec import Struct, field
from msgspec.structs import replace

from construct.base.errors import InputError
from construct.base.markup import INCH, degrees, number, q
from construct.board.results import sense as sense_word
from construct.board.subject import Subject, as_method
from construct.gears.pairs import sizing
from construct.gears.pairs.mesh import Drive, mesh
from construct.gears.pairs.model import FEWEST, MOST, Pair
from construct.gears.pairs.turning import frames
from construct.kinds.common.cutting_fields import CUTTING_FIELDS, cut_and_mounted, cutting_rows
from construct.problems import fields as f
from construct.problems.fields import Data, Field
from construct.problems.quantities import quantity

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


PHRASES = {
    "number of pairs of teeth in contact": "contact_ratio",
    "minimum number of teeth on pinion": "teeth_min",
    "minimum number of teeth to avoid interference": "teeth_min",
    "minimum number of teeth on pinion to avoid interference": "teeth_min",
    "angle turned by pinion": "action_pinion",
    "angle turned by gear": "action_gear",
    "velocity of sliding at engagement": "sliding_engagement",
    "velocity of sliding at disengagement": "sliding_disengagement",
    "velocity of sliding": "sliding",
    "maximum velocity of sliding": "sliding_greatest",
    "operating pressure angle": "working_pressure_angle",
    "new pressure angle": "working_pressure_angle",
    "actual pressure angle": "working_pressure_angle",
    "working centre distance": "centre_distance",
    "minimum shift to avoid undercut": "shift_min",
    "minimum profile shift to avoid undercutting": "shift_min",
    "undercutting": "undercut",
}
PHRASES |= {
    f"tooth thickness of {wheel} {where}": f"tooth_thickness_{wheel}"
    for wheel in ("pinion", "gear")
    for where in ("", "at pitch circle")
}
PHRASES |= {f"{word} pitch radii": "working_radii" for word in ("operating", "working", "new")}
PLACES = {"": "", "pitch point": "_pitch"} | dict.fromkeys(
    ("engagement", "beginning of contact"), "_engagement"
)
PLACES |= dict.fromkeys(("disengagement", "end of contact"), "_disengagement")
PHRASES |= {
    f"ratio of sliding to rolling {velocity} {place}": f"sliding_ratio{ending}"
    for place, ending in PLACES.items()
    for velocity in ("", "velocity")
}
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
    Field("internal", f.FLAG, "the gear is a ring", "true", default=False),
    Field("rack", f.FLAG, "the gear is a rack", "true", default=False),
    Field("diametral_pitch", f.real(0.05, 500), "instead of module: teeth to an inch of diameter", "4"),
    Field("circular_pitch", f.LENGTH, "instead of module", '"20 mm"'),
    Field(
        "ratio",
        f.real(0.001, 1000),
        "gear's teeth over pinion's",
        "3",
        aliases=("gear_ratio", "velocity_ratio"),
    ),
    Field(
        "centre_distance",
        f.LENGTH,
        "to find the teeth or the module; with both, the working distance",
        '"200 mm"',
        aliases=("centres",),
    ),
    Field("contact_ratio", f.real(0.1, 20), "to find equal addenda", "1.75"),
    Field("arc_of_contact", f.LENGTH, "to find equal addenda", '"44 mm"'),
    Field(
        "path_share",
        f.real(0.01, 1),
        "to find the addenda: approach and recess as a share of the most possible",
        '"50%"',
    ),
    *CUTTING_FIELDS,
)


class _Working(Struct):
    found: dict[str, str] = field(default_factory=dict)  # how the "teeth" and the "addenda" were worked out
    warnings: list[str] = field(default_factory=list)


def _given_module(data: Data) -> float | None:
    match f.one_of(data, "module", "diametral_pitch", "circular_pitch"):
        case "diametral_pitch":
            return float(INCH / data["diametral_pitch"])
        case "circular_pitch":
            return float(data["circular_pitch"] / math.pi)
    return data["module"] and float(data["module"])


def _given_addenda(data: Data, module: float) -> tuple[float, float]:
    """Those that are given outright; one module for any that are not."""

    def size(given: Any) -> float:
        if given in (None, "max"):
            return module
        return (
            float(given.value * module)
            if given.dimension == "modules"
            else f.millimetres(given, data["units"])
        )

    first, second = data["addendum"] or (None, None)
    return size(first), size(second)


def _given_teeth(data: Data) -> tuple[Any, int | None]:
    """The pinion's: a count, "min" or None. The gear's: a count, nought for a rack, or None."""
    pinion, gear = [*(data["teeth"] or []), None, None][:2]
    rack = data["rack"] or gear == "rack"
    of_a_wheel = isinstance(gear, int) or data["internal"] or data["ratio"] or data["centre_distance"]
    if pinion == "rack" or gear == "min" or (rack and of_a_wheel):
        raise InputError(
            'teeth are [pinion, gear]; a rack is [20, "rack"], with no ratio, centre_distance or internal',
            "teeth",
        )
    if (rack and pinion is None) or (pinion == "min" and gear and not rack):
        raise InputError('give teeth = [pinion, gear], or teeth = "min" with a ratio', "teeth")
    if gear and data["ratio"] and not math.isclose(gear / pinion, data["ratio"], rel_tol=5e-3):
        raise InputError(f"these teeth make the ratio {gear / pinion:.4g}; leave the ratio out", "ratio")
    if not (rack or gear):
        f.need(data, "ratio", why="or give teeth = [pinion, gear]")
    return pinion, 0 if rack else gear


def _teeth(data: Data, module: float | None, working: _Working) -> tuple[int, int]:
    pinion, gear = _given_teeth(data)
    if isinstance(pinion, int) and gear is not None:
        return pinion, gear
    ratio, facing = Fraction(data["ratio"] or 0).limit_denominator(200), -1 if data["internal"] else 1
    if data["internal"] and ratio <= 1:
        raise InputError("a ring must be larger than its pinion; give a ratio above 1", "ratio")
    if pinion == "min":
        first, second = (size / (module or 1) for size in _given_addenda(data, module or 1))
        pinion, working.found["teeth"] = sizing.fewest_teeth(
            ratio, facing, data["pressure_angle"], (first, second)
        )
    elif pinion is None:
        if not (module and data["centre_distance"]):
            raise InputError(
                "to find the teeth from a ratio, add the module and the centre_distance", "teeth"
            )
        pinion, working.found["teeth"] = sizing.teeth_for_centres(
            ratio, facing, module, data["centre_distance"]
        )
        nearest = pinion * float(ratio + facing) * module / 2
        if not (math.isclose(nearest, data["centre_distance"]) or "?" in (data["shift"] or ())):
            working.warnings.append(
                "No whole teeth give that ratio at that centre distance. The nearest make the distance "
                f"{q(nearest)}."
            )
            data["centre_distance"] = None
    counts = [pinion] if gear == 0 else [pinion, pinion * ratio]
    if not all(count.denominator == 1 and FEWEST <= count <= MOST for count in counts):
        raise InputError(
            f"that makes {pinion} and {float(pinion * ratio):.6g} teeth, but each must be a whole "
            f"number from {FEWEST} to {MOST}; change the ratio or the size",
            "ratio",
        )
    return pinion, int(pinion * ratio)


def _module(data: Data, given: float | None, teeth: tuple[int, int], working: _Working) -> float:
    if given:
        return given
    if (distance := data["centre_distance"]) and not data["shift"]:
        return float(2 * distance / (teeth[1] - teeth[0] if data["internal"] else teeth[1] + teeth[0]))
    in_modules = all(each != "max" and each.dimension == "modules" for each in data["addendum"] or ())
    if "min" not in (data["teeth"] or ()) or not in_modules:
        raise InputError('module is missing; add it, such as module = "10 mm"', "module")
    working.warnings.append(
        f"No module is given, so the gears are drawn with one of {q(10)}. The fewest teeth do not depend on "
        "it."
    )
    return 10.0


def _with_addenda(pair: Pair, data: Data, working: _Working) -> Pair:
    key = f.one_of(data, "addendum", "contact_ratio", "arc_of_contact", "path_share")
    if key in ("contact_ratio", "arc_of_contact"):
        pair, working.found["addenda"] = sizing.equal_addenda(pair, key, data[key])
        return pair
    wanted = [key == "path_share" or given == "max" for given in data["addendum"] or (None, None)]
    largest = sizing.largest_addenda(pair, data["path_share"])
    first, second = (
        most if free else size for most, free, size in zip(largest, wanted, pair.addenda, strict=True)
    )
    if wanted[0] and math.isinf(pair.limits[1]):
        working.warnings.append(
            f"Interference sets no limit on the pinion's addendum here, so it is taken as {q(first)}."
        )
    if pair.internal and not data["shift"] and second > (deepest := sizing.deepest_addendum(pair)):
        raise InputError(
            f"the ring's teeth would reach inside its base circle, where there is no involute; "
            f"cut its addendum to {deepest:.4g} mm or less",
            "addendum",
        )
    if any(size > 20 * pair.module for size, free in zip((first, second), wanted, strict=True) if not free):
        raise InputError("this addendum is over 20 modules; check its unit", "addendum")
    pair = replace(pair, addenda=(first, second))
    if any(wanted):
        working.found["addenda"] = sizing.largest_working(pair, data["path_share"])
    return pair


def _teeth_words(data: Data, pair: Pair, working: _Working) -> str:
    if "teeth" in working.found:
        words = ("the fewest" if data["teeth"] else "to be found") + (", on a rack" if pair.rack else "")
    elif len(data["teeth"]) < 2 and not pair.rack:
        words = f"{pair.teeth[0]} on the pinion"
    else:
        words = f"{pair.teeth[0]} and {pair.teeth[1] or 'a rack'}"
    return f"{words}, internal" if pair.internal else words


def _rows(data: Data, pair: Pair, drive: Drive, working: _Working) -> list[tuple[str, ...]]:
    """`pair` is the standard one, before any shift."""
    speed = data["speed"]
    typed = zip(data["addendum"] or (None, None), pair.addenda, strict=True)
    addenda = " and ".join("the largest" if given == "max" else q(size) for given, size in typed)
    rows: list[tuple[str, ...]] = [
        ("Teeth", _teeth_words(data, pair, working)),
        ("Module $m$", q(pair.module)),
        ("Pressure angle $φ$", degrees(pair.pressure_angle)),
        (
            "Addenda" + ", unshifted" * drive.pair.shifted,
            addenda if data["addendum"] or "addenda" not in working.found else "to be found",
        ),
    ]
    for key in (
        "ratio",
        "contact_ratio",
        "path_share",
        "diametral_pitch",
        "centre_distance",
        "arc_of_contact",
    ):
        if data[key]:
            is_length = key in ("centre_distance", "arc_of_contact")
            rows.append(
                (key.replace("_", " ").capitalize(), q(data[key]) if is_length else number(data[key]))
            )
    rows += cutting_rows(data, pair.module)
    if drive.omega:
        given = f"{q(abs(speed.value), 'm/s')} at the pitch line = " if speed.dimension == "speed" else ""
        rows.append(
            ("Pinion speed", f"{given}{q(drive.omega * 30 / math.pi, 'rpm')} {sense_word(drive.sense)}")
        )
    return rows


def prepare(data: Data) -> Subject:
    data, given, working = dict(data), _given_module(data), _Working()
    teeth = _teeth(data, given, working)
    if data["internal"] and teeth[1] <= teeth[0]:
        raise InputError("a ring must have more teeth than its pinion; give teeth = [pinion, ring]", "teeth")
    module = _module(data, given, teeth, working)
    pair = Pair(teeth, module, data["pressure_angle"], _given_addenda(data, module), data["internal"])
    pair = _with_addenda(pair, data, working)
    if data["addendum"] and min(pair.addenda) < 0.3 * module:
        working.warnings.append(
            'The addendum is very small.\nA bare number is a length; for a share of the module, write "1 '
            'module".'
        )
    if data["shift"] and "min" in (data["teeth"] or ()):
        raise InputError(
            'the fewest teeth are found with no shift; give the teeth, and shift = "min"', "shift"
        )
    made = cut_and_mounted(pair, data, working.found, working.warnings)
    shows_cutter = (
        made.cut and bool(data["roots"] or data["shift"] or data["cutter_radius"]) and made.wheel(0).cut
    )
    # A textbook's question takes the involute to reach the base circle, so an undercut is not forced on it.
    drawn = replace(made, cut=False) if made.loses_contact and not shows_cutter else made
    omega, sense = None, 1.0
    if speed := data["speed"]:
        omega = abs(speed.value) * (1000 / made.wheel(0).pitch if speed.dimension == "speed" else 1)
        sense = math.copysign(1, speed.signed)
    drive = Drive(drawn, omega, sense, working.found, made, shows_cutter)
    title = {"rack": "Rack and pinion", "ring": "Internal gear pair", "gear": "Spur gear pair"}[pair.names[1]]
    subject = Subject.single(
        title, _rows(data, pair, drive, working), as_method(mesh, drive), working.warnings
    )
    subject.frames, subject.model = partial(frames, title, drive), drive
    subject = subject.needing(data, {"(?!.*ratio).*(sliding|velocity|speed).*": "speed"}, PHRASES)
    subject.glossary.groups["working_radii"] = "working_radius_.+"
    return subject

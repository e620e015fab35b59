"""Numbers and units as people type them."""

import math
import re

from msgspec import Struct

from construct.base.errors import InputError, listing, quoted
from construct.problems.typography import plain_quantity

LARGEST = 1e9
POUND, POUND_FORCE = 0.45359237, 4.4482216152605  # in kg and N
KILOGRAM_FORCE = 9.80665


def _units(dimension: str, *rows: tuple[float, str]) -> dict[str, tuple[str, float]]:
    return {name: (dimension, factor) for factor, names in rows for name in names.split()}


# Each spelling, folded by `_fold`, with its dimension and its size in the stored unit.
UNITS = {
    **_units(
        "length",
        (1, "mm millimetre millimeter"),
        (10, "cm centimetre centimeter"),
        (1000, "m metre meter"),
        (25.4, "in inch inche \" ''"),
        (304.8, "ft foot feet"),
    ),
    **_units("angle", (math.pi / 180, "deg degree °"), (1, "rad radian")),
    **_units("turns", (2 * math.pi, "rev revolution turn")),
    **_units("time", (1, "s sec second"), (1e-3, "ms millisecond")),
    **_units(
        "angular speed",
        (math.pi / 30, "rpm rev/min r/min"),
        (2 * math.pi, "rps rev/s hz"),
        (1, "rad/s"),
        (1 / 60, "rad/min"),
        (math.pi / 180, "deg/s °/s"),
    ),
    **_units(
        "speed",
        (1, "m/s"),
        (0.01, "cm/s"),
        (0.001, "mm/s"),
        (1 / 60, "m/min"),
        (1 / 3.6, "km/h"),
        (0.0254, "in/s ips"),
        (0.3048, "ft/s fps"),
        (0.00508, "ft/min fpm"),
    ),
    **_units("angular acceleration", (1, "rad/s2"), (math.pi / 180, "deg/s2"), (2 * math.pi, "rev/s2")),
    **_units(
        "acceleration", (1, "m/s2"), (0.01, "cm/s2"), (0.001, "mm/s2"), (0.0254, "in/s2"), (0.3048, "ft/s2")
    ),
    **_units("jerk", (1, "m/s3"), (0.3048, "ft/s3")),
    **_units(
        "force",
        (1, "n newton"),
        (1000, "kn"),
        (1e6, "mn"),
        (KILOGRAM_FORCE, "kgf kg"),
        (POUND_FORCE, "lbf lb"),
    ),
    **_units(
        "torque",
        (1, "nm"),
        (1000, "knm"),
        (0.001, "nmm"),
        (0.01, "ncm"),
        (KILOGRAM_FORCE, "kgfm"),
        (0.0980665, "kgfcm"),
        (1.3558179483314, "lbfft lbft ftlb ftlbf"),
        (0.1129848290276, "lbfin lbin inlb inlbf"),
    ),
    **_units("power", (1, "w watt"), (1000, "kw"), (745.69987158, "hp")),
    **_units("energy", (1, "j joule"), (1000, "kj")),
    **_units(
        "mass", (1, "kilogram"), (0.001, "g gram"), (1000, "t tonne"), (POUND, "lbm"), (POUND / 16, "oz")
    ),
    **_units("unbalance", (1, "kgm"), (0.01, "kgcm"), (0.001, "kgmm"), (POUND / 16 * 0.0254, "ozin")),
    **_units(
        "inertia",
        (1, "kgm2"),
        (1e-4, "kgcm2"),
        (1e-6, "kgmm2"),
        (1000, "tm2 tonnem2"),
        (POUND * 0.3048**2, "lbft2"),
        (POUND * 0.0254**2, "lbin2"),
        (POUND_FORCE * 0.3048, "slugft2 lbffts2 lbfts2"),
        (POUND_FORCE * 0.0254, "lbfins2 lbins2 inlbs2 blobin2"),
        (KILOGRAM_FORCE, "kgfms2"),
    ),
    **_units(
        "pressure",
        (1, "pa n/m2"),
        (1e3, "kpa kn/m2"),
        (1e6, "mpa mn/m2 n/mm2"),
        (1e4, "n/cm2"),
        (1e5, "bar"),
        (98066.5, "kgf/cm2"),
        (POUND_FORCE / 0.0254**2, "psi lbf/in2"),
    ),
    # A pound or a kilogram over anything is spelt as the force is, since `_fold` makes it so.
    **_units("density", (1, "kgf/m3"), (1000, "g/cm3 t/m3"), (POUND / 0.0254**3, "lbf/in3")),
    **_units("area", (1, "mm2"), (100, "cm2"), (645.16, "in2")),
    **_units("share", (0.01, "% percent")),
    **_units("modules", (1, "module")),
}
# What a spelling means where its first meaning does not fit.
OTHER_MEANINGS = (
    _units("mass", (1, "kg"), (POUND, "lb")),
    _units("energy", (1, "nm"), (1000, "knm"), (1.3558179483314, "lbfft lbft ftlb ftlbf")),
    _units("unbalance", (POUND * 0.0254, "lbin")),
)
EXAMPLE_UNITS = {
    "length": "mm, cm, m, in, ft",
    "angle": "deg, rad",
    "turns": "rev",
    "time": "s",
    "angular speed": "rpm, rad/s",
    "speed": "m/s, ft/s",
    "angular acceleration": "rad/s2",
    "acceleration": "m/s2, ft/s2",
    "jerk": "m/s3",
    "force": "N, kN, lbf",
    "torque": "Nm, lbf ft",
    "power": "kW, hp",
    "energy": "J, kJ",
    "mass": "kg, g, lb, tonne",
    "unbalance": "kg m, oz in",
    "inertia": "kg m2, lb ft2",
    "pressure": "MPa, kPa, bar, psi, N/mm2",
    "density": "kg/m3",
    "area": "mm2, in2",
    "share": "%",
    "modules": "modules",
}
_WORDS = {
    "ccw": r"(?:anti|counter)[- ]?clock[- ]?wise|c\.?c\.?w\.?|a\.?c\.?w\.?",
    "cw": r"clock[- ]?wise|c\.?w\.?",
    "increasing": r"increasing|accelerating|speeding up",
    "decreasing": r"decreasing|retard(?:ing|ation)|decelerati(?:ng|on)|slowing(?: down)?",
}
_WORD = re.compile(
    r"[\s,(]*(?<![a-z])(?:" + "|".join(f"(?P<{k}>{v})" for k, v in _WORDS.items()) + r")\)?\.?$"
)
_DECIMAL = r"(?:\d+(?:\.\d*)?|\.\d+)"
_SEXAGESIMAL = re.compile(rf"(\d+) ?(?:°|deg) ?({_DECIMAL}) ?'(?: ?({_DECIMAL}) ?(?:\"|''))?$")
_FEET_AND_INCHES = re.compile(rf"(\d+) ?(?:ft|feet|foot)\.? ?({_DECIMAL}) ?in(?:ch|ches|\.)?$")
SHARES = {"half": "1/2", "one half": "1/2", "one third": "1/3", "two thirds": "2/3", "three quarters": "3/4"}
_FRACTION = re.compile(rf"(?:(\d+)[ -])?({_DECIMAL}) ?/ ?({_DECIMAL})")
_NUMBER = re.compile(r"(?:\d[\d.,]*|\.\d+)(?: \d{3}(?![\d/])(?:[.,]\d+)?)*(?:e[-+]?\d+)?")


class Quantity(Struct, frozen=True):
    """A value in stored units (mm, rad, s, m/s, N), with the words that came with it."""

    value: float
    dimension: str  # empty for a bare number
    word: str = ""  # cw, ccw, increasing or decreasing
    unit: str = ""
    typed: float = 0.0  # the number before its unit was applied

    @property
    def signed(self) -> float:
        return -self.value if self.word == "cw" else self.value


def _fold(unit: str) -> str:
    unit = re.sub(r"[\s.^·*]", "", re.sub(r"\bper\b", "/", unit))
    unit = re.sub(r"/?s-([123])$", r"/s\1", unit).replace("/s1", "/s")
    unit = re.sub(r"/sec(?:ond)?s?", "/s", unit).replace("/s/s", "/s2").replace("/minute", "/min")
    top, slash, bottom = unit.replace("-", "").replace("sec2", "s2").partition("/")
    if top not in UNITS and top.endswith("s"):
        top = top[:-1]
    if slash and top in UNITS:  # "radians/s" is rad/s: take the first spelling of that unit
        top = next(name for name, meaning in UNITS.items() if meaning == UNITS[top])
    return top + slash + bottom


def is_unit(typed: str) -> bool:
    return _fold(plain_quantity(typed).lower()) in UNITS


def meaning_of(unit: str) -> tuple[str, float] | None:
    """The dimension and the size of a result's unit. Among results, a kilogram is a mass."""
    return ("mass", 1.0) if unit == "kg" else UNITS.get(_fold(unit.lower()))


def _decimal(digits: str, typed: str) -> float:
    digits = digits.replace(" ", "")
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        raise InputError(
            f"{quoted(typed)} could mean {digits.replace(',', '')} or {digits.replace(',', '.')}; "
            "write the one you mean"
        )
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", digits):
        digits = digits.replace(",", "")
    elif re.fullmatch(r"[1-9]\d{0,2}(\.\d{3})+,\d+", digits):
        digits = digits.replace(".", "")
    try:
        return float(digits.replace(",", "."))
    except ValueError:
        raise InputError(f"{quoted(typed)} is not a number; write one such as 12.5") from None


def _leading_number(text: str, typed: str) -> tuple[float, str]:
    if found := _SEXAGESIMAL.match(text):
        return float(found[1]) + float(found[2]) / 60 + float(found[3] or 0) / 3600, "deg"
    if found := _FEET_AND_INCHES.match(text):
        return 12 * float(found[1]) + float(found[2]), "in"
    if found := _FRACTION.match(SHARES.get(text.replace("-", " "), text)):
        text = found.string
        if not float(found[3]):
            raise InputError(f"{quoted(typed)} divides by nought; write a proper number")
        return float(found[1] or 0) + float(found[2]) / float(found[3]), text[found.end() :]
    if found := _NUMBER.match(text):
        return _decimal(found[0], typed), text[found.end() :]
    raise InputError(f"{quoted(typed)} does not start with a number; write the number first, then its unit")


def _from_text(typed: str, wanted: tuple[str, ...]) -> Quantity:
    if len(typed) > 100:
        raise InputError(f"{quoted(typed)} is too long for a quantity; write a number and its unit")
    text = " ".join(plain_quantity(typed).lower().split())
    if odd := next((c for c in text if c.isnumeric() and not c.isdecimal()), None):
        raise InputError(
            f'the "{odd}" in {quoted(typed)} is not a plain digit; write the number out in full, then its '
            "unit"
        )
    word = ""
    if found := _WORD.search(text):
        word, text = str(found.lastgroup), text[: found.start()]
    sign = -1 if text.startswith("-") else 1
    size, rest = _leading_number(text[1:].lstrip() if text[:1] in ("+", "-") else text, typed)
    unit = _fold(rest)
    meanings = [table[unit] for table in (UNITS, *OTHER_MEANINGS) if unit in table]
    fitting = (meaning for meaning in meanings if meaning[0] in wanted)
    dimension, factor = next(fitting, ("unknown", 1.0)) if unit else ("", 1.0)
    if word and sign < 0 and size:
        raise InputError(f'{quoted(typed)} has both a minus sign and "{word}"; keep one of them')
    return Quantity(sign * size * factor, dimension, word, unit, sign * size)


def quantity(typed: object, *dimensions: str, words: tuple[str, ...] = ()) -> Quantity:
    """Read a quantity that must have one of `dimensions`. An empty one allows a bare number."""
    if isinstance(typed, str):
        found = _from_text(typed, dimensions)
    elif hasattr(typed, "__float__") and not isinstance(typed, bool) and not hasattr(typed, "__len__"):
        size = math.inf if isinstance(typed, int) and abs(typed) > LARGEST else float(typed)
        found = Quantity(size, "", typed=size)
    elif isinstance(typed, list | tuple):
        raise InputError(f"{quoted(typed)} is a list, but this takes one value; give one")
    else:
        raise InputError(f"{quoted(typed)} is not a quantity; write a number with its unit")
    if not abs(found.value) <= LARGEST:
        raise InputError(f"{quoted(typed)} is out of range; use a number below {LARGEST:.0e}")
    if found.value and abs(found.value) < 1e-12:
        found = Quantity(0.0, found.dimension, found.word, found.unit)
    if found.dimension not in dimensions:
        allowed = listing(", ".join(EXAMPLE_UNITS[d] for d in dimensions if d).split(", "), "or")
        fault = "needs its unit" if not found.dimension else "has a unit that does not fit here"
        raise InputError(f"{quoted(typed)} {fault}; use {allowed or 'a plain number'}")
    if found.word and found.word not in words:
        advice = f"use {listing(words, 'or')}" if words else "leave it out"
        raise InputError(f'"{found.word}" has no meaning in {quoted(typed)}; {advice}')
    return found

"""The keys that every kind of problem takes: its units, its paper and its title block."""

import re
from typing import Any

from msgspec import Struct

from construct.base.errors import InputError, quoted
from construct.problems import fields as f
from construct.problems.fields import Field, Reader
from construct.problems.quantities import EXAMPLE_UNITS, UNITS, quantity

FORMAT = 1
PAPERS = {
    "A4": (297.0, 210.0),
    "A3": (420.0, 297.0),
    "A2": (594.0, 420.0),
    "A1": (841.0, 594.0),
    "Letter": (279.4, 215.9),
    "Tabloid": (431.8, 279.4),
}
METHODS = {  # in the order in which they stand on a sheet
    "design": "",
    "position": "space",
    "positions": "",
    "velocity": "velocities velocity_polygon",
    "polygons": "polygon relative_velocity",
    "auxiliary": "auxiliary_point auxiliary_points",
    "centres": "centre instant_centres instantaneous_centres kennedy",
    "klein": "klien klein's klien's kleins",
    "ritterhaus": "ritterhaus's",
    "bennett": "bennett's bennet",
    "forces": "force statics free_bodies force_polygons",
    "engine": "crank_effort",
    "virtual-work": "power",
    "equivalent": "equivalent_masses inertia_torque",
    "extremes": "quick_return limits",
    "move": "",
    "layout": "profile",
    "mobility": "kutzbach grashof",
    "inversions": "",
    "paths": "coupler_curve centrodes",
    "motion": "plots",
    "torque": "turning_moment",
    "differentiation": "graphical_differentiation",
    "curvature": "bobillier inflection_circle",
    "cognates": "roberts",
    "loop": "loop_closure complex",
}
MAX_ASKED = 60
MAX_CHANGES = 60
MAX_QUESTION = 1500
METHOD = f.choice(METHODS)


class Paper(Struct, frozen=True):
    name: str
    width: float
    height: float


class FixedScale(Struct, frozen=True):
    """A scale that the user chose: stored units per millimetre of paper."""

    value: float
    dimension: str


def _paper(typed: Any, units: str) -> Paper:
    words = f.fold(typed).split("_")
    upright = words[-1] == "portrait"
    name = f.choice(dict.fromkeys(PAPERS, "")).read(
        "_".join(w for w in words if w not in ("portrait", "landscape")), units
    )
    long, short = PAPERS[name]
    return Paper(name, short, long) if upright else Paper(name, long, short)


def _scale(typed: Any, units: str) -> FixedScale:
    if isinstance(typed, FixedScale):
        return typed
    text = "1:1" if f.fold(typed) == "full_size" else str(typed)
    sides = re.split(r"\s*(?:[:=∶]|\bto\b)\s*", text.strip())
    if len(sides) != 2:
        raise InputError(f'{quoted(typed)} is no scale; write "1:2" or "1 cm = 0.5 m/s"')
    paper, real = quantity(sides[0], "", "length"), quantity(sides[1], "", *EXAMPLE_UNITS)
    if bool(paper.dimension) != bool(real.dimension) or min(paper.value, real.value) <= 0:
        raise InputError(f'{quoted(typed)} is no scale; write "1:2", or give both sides a unit')
    # Degrees are the stored unit of a scale, as they are of a result.
    per = UNITS["deg"][1] if real.dimension == "angle" else 1.0
    return FixedScale(real.value / per / paper.value, real.dimension or "length")


def _format(typed: Any, units: str) -> int:
    if f.whole(1, 10**6).read(typed, units) > FORMAT:
        raise InputError(f"this file is newer than this release, which reads format {FORMAT}; upgrade")
    return FORMAT


def _find(typed: Any, units: str) -> str | list[str]:
    """A list asks for results. One string is only stated."""
    reader = f.several(f.TEXT, 1, MAX_ASKED) if isinstance(typed, list | tuple) else f.TEXT
    wanted: str | list[str] = reader.read(typed, units)
    return wanted


def _question(typed: Any, units: str) -> str:
    if isinstance(typed, dict | list) or len(str(typed)) > MAX_QUESTION:
        raise InputError(f"give text in quotes, up to the limit of {MAX_QUESTION} characters")
    return " ".join(str(typed).split())


SIDES = {"right": 1, "above right": 1 + 1j, "above": 1j, "above left": -1 + 1j, "left": -1}
SIDES |= {"below left": -1 - 1j, "below": -1j, "below right": 1 - 1j}


def _side(typed: Any, units: str) -> complex:
    """A word for the side of a mark, or [right, up] from it in millimetres of paper."""
    if isinstance(typed, list):
        return complex(*f.several(f.real(-60, 60), 2, 2).read(typed, units))
    way = complex(SIDES[f.choice(dict.fromkeys(SIDES, "")).read(typed, units)])
    return 0.35 * way / abs(way)


def _names(typed: Any, units: str) -> list[str]:
    entries = f.several(f.TEXT, 0, MAX_CHANGES).read(typed, units)
    return [name.strip() for entry in entries for name in entry.split(",") if name.strip()]


NAMES = Reader(_names)
SIDE = Field("side", Reader(_side), "above, below left and so on; or [right, up] in mm of paper", '"above"')
LABEL = f.table(Field("text", f.TEXT, "its new words", '"crank pin"'), SIDE)
NOTE = f.table(
    Field("at", f.TEXT, "the mark that it points to", '"B"', required=True),
    Field("text", f.TEXT, "its words", '"crank pin"', required=True),
    SIDE,
)
PAPER = Reader(_paper, options=(*PAPERS, *(f"{name} portrait" for name in PAPERS)))
SCALES = f.keyed(Reader(lambda typed, units: f.fold(typed).replace("_", "-")), Reader(_scale), 40)
FORMAT_FIELD = Field("format", Reader(_format), "version of the file format", "1")
LENGTH_UNIT = f.choice(
    {
        "mm": "millimetres millimeters",
        "cm": "centimetres centimeters",
        "m": "metres meters",
        "in": "inch inches",
        "ft": "foot feet",
    }
)
SETTINGS = (
    Field("title", f.TEXT, "title of the sheet", '"Question 3"'),
    Field(
        "find", Reader(_find), "a list of the results wanted; the sheet then answers just those", '["v_C"]'
    ),
    Field(
        "question",
        Reader(_question),
        "its wording, to head the sheet; {key} stands for that key's value",
        '"Answer from your drawing."',
    ),
    Field("units", LENGTH_UNIT, "unit of lengths given as bare numbers", '"mm"', "mm", aliases=("unit",)),
    Field("paper", PAPER, "A4 to A1, Letter or Tabloid; add portrait to stand it up", '"A4"'),
    Field("scales", SCALES, "scales to keep, by view", '{ space = "1:2" }', {}, aliases=("scale",)),
    Field(
        "methods",
        f.several(METHOD, 1, len(METHODS)),
        "for a linkage, the constructions to draw",
        '["polygons"]',
        aliases=("method",),
    ),
    Field("style", f.TEXT, "a shipped style, or a style file", '"colour"'),
    Field(
        "notation",
        f.choice({"british": "indian uk", "american": "us"}),
        "radial and lettered links, or normal and numbered links",
        '"american"',
        "british",
    ),
    Field(
        "display",
        f.choice({"si": "metric", "inches": "in inch imperial us"}),
        "units on the sheet; inches if the file's units are in or ft",
        '"inches"',
    ),
    Field(
        "hide",
        NAMES,
        "values, construction, dimensions, labels, scale, or any mark by its name",
        '["values"]',
        [],
    ),
    Field("stress", NAMES, "lines to draw heaviest, by name", '["v_C"]', []),
    Field(
        "labels",
        f.keyed(f.TEXT, LABEL, MAX_CHANGES),
        "labels to reword or move",
        '{ B = { side = "above" } }',
        {},
    ),
    Field(
        "notes", f.several(NOTE, 0, MAX_CHANGES), "notes on leaders", '[{ at = "B", text = "crank pin" }]', []
    ),
    Field("name", f.TEXT, "for the title block", '"Your name"'),
    Field("roll_number", f.TEXT, "for the title block", '"42"', aliases=("roll", "roll_no")),
    Field("course", f.TEXT, "for the title block", '"Theory of Machines"'),
    Field("date", f.TEXT, "for the title block", '"20 December 2026"'),
    Field("variant", f.whole(1, 1000), "its number in a problem set, for a worksheet's markers", "3"),
    Field(
        "vary",
        f.AS_TYPED,
        "for a problem set, a range for any key",
        "{ KEY = { from = 20, to = 40, step = 5 } }",
    ),
    FORMAT_FIELD,
)

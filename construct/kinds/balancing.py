"""Rotating masses, in one plane or in several."""

import re
from collections.abc import Mapping
from itertools import combinations
from string import ascii_uppercase
from typing import Any

from msgspec.structs import replace

from construct.base.errors import InputError, quoted, unknown
from construct.base.markup import q
from construct.board.glossary import Glossary
from construct.board.subject import Subject, as_method
from construct.kinds.common.shaft_fields import SOLUTION, SPEED, UNKNOWN, chosen, known, or_unknown, speed_row
from construct.machines.balancing.figures import bearing_of
from construct.machines.balancing.rotating import rotating_masses, sought
from construct.machines.balancing.shaft import UNBALANCE, Mass, Shaft, lettered
from construct.problems import fields as f
from construct.problems.fields import Data, Field

MOST_MASSES = 12
BALANCE_WORDS = ("", "mass of", "angle of", "position of", "angular position of")


def _name(typed: Any, units: str) -> str:
    name = str(typed).strip().upper()
    if name == "O":
        raise InputError("O is kept for the polygons' pole; use another letter")
    return name if re.fullmatch(r"[1-9]\d?", name, re.ASCII) else str(f.POINT_NAME.read(typed, units))


def _named(item: f.Reader, letters: str) -> f.Reader:
    """A table by name; or a list, which takes some letters in turn."""
    keyed = f.keyed(f.Reader(_name), item, len(letters))

    def read(typed: Any, units: str) -> Any:
        if isinstance(typed, list | tuple):
            typed = dict(
                zip(letters, f.several(f.AS_TYPED, 1, len(letters)).read(typed, units), strict=False)
            )
        return keyed.read(typed, units)

    return replace(keyed, read=read)


MASS = f.table(
    Field("mass", or_unknown(f.positive("mass", "kg")), 'or "?"', '"12 kg"'),
    Field("radius", or_unknown(f.LENGTH), 'of its centre, or "?"', "80", aliases=("eccentricity",)),
    Field("angle", or_unknown(f.DIRECTION), 'anticlockwise from +x, or "?"', "60", required=True),
    Field("plane", or_unknown(f.DISTANCE), 'its distance along the shaft from any origin, or "?"', "300"),
    Field(
        "unbalance",
        or_unknown(f.positive("unbalance", UNBALANCE)),
        'mass × radius, instead of those two; or "?"',
        '"0.4 kg m"',
        aliases=("mr",),
    ),
)
FIELDS = (
    Field(
        "masses",
        _named(MASS, ascii_uppercase[:MOST_MASSES]),
        'each by its name, with "?" for two unknowns in one plane or four in several',
        '{ A = { mass = "8 kg", radius = 90, angle = 0 }, B = { mass = "6 kg", radius = 70, angle = 110 }, '
        'X = { mass = "?", radius = 100, angle = "?" } }',
        required=True,
    ),
    Field("radius", f.LENGTH, "of every mass that does not give its own", "100"),
    Field("speed", SPEED, "the shaft's, for the forces", '"300 rpm"'),
    Field(
        "bearings",
        _named(f.DISTANCE, "LM"),
        "the planes of two bearings, for their reactions",
        "{ L = 0, M = 900 }",
    ),
    Field(
        "reference",
        f.AS_TYPED,
        "the plane to take couples about, by name or by distance; else one is chosen",
        '"X"',
        aliases=("reference_plane",),
    ),
    SOLUTION,
)


def _mass(name: str, entry: Data, radius: float | None) -> Mass:
    if entry["unbalance"] is None:
        entry = entry | {"radius": entry["radius"] or radius}
        f.need(entry, "mass", "radius", why='or write "?" to find it')
    elif entry["mass"] not in (None, UNKNOWN) and entry["radius"] not in (None, UNKNOWN):
        raise InputError("the mass and the radius fix the unbalance; leave one of the three out", "unbalance")
    plane = 0.0 if entry["plane"] is None else known(entry["plane"])
    mass, radius = known(entry["mass"]), known(entry["radius"])
    size = mass * radius / 1000 if mass and radius else known(entry["unbalance"])
    if size and UNKNOWN in (entry["mass"], entry["radius"]):
        raise InputError(
            "with the unbalance given, the mass and the radius are not needed; leave them out", "unbalance"
        )
    each = Mass(name=name, mass=mass, radius=radius, size=None, angle=known(entry["angle"]), plane=plane)
    return each.sized(size) if size else each


def _masses(data: Data) -> tuple[Mass, ...]:
    entries: Mapping[str, Data] = data["masses"]
    if not entries:
        raise InputError("there are no masses; give at least one", "masses")
    placed = any(entry["plane"] is not None for entry in entries.values()) or data["bearings"]
    if data["radius"] and all(entry["radius"] or entry["unbalance"] for entry in entries.values()):
        raise InputError("every mass has its own radius; leave this one out", "radius")
    masses = []
    for name, entry in entries.items():
        with f.at("masses"), f.at(name):
            if placed:
                f.need(entry, "plane", why="to say where it is along the shaft")
            masses.append(_mass(name, entry, data["radius"]))
    return tuple(masses)


def _bearings(data: Data) -> dict[str, float]:
    bearings = data["bearings"] or {}
    if data["bearings"] is not None and len(set(bearings.values())) != 2:
        raise InputError("give two bearings in different planes, such as { L = 0, M = 900 }", "bearings")
    if shared := [name for name in bearings if name in data["masses"]]:
        raise InputError(f"{shared[0]} names both a mass and a bearing; rename one", "bearings")
    return bearings


def _reference(data: Data, masses: tuple[Mass, ...]) -> float | None:
    typed, planes = data["reference"], {each.name: each.plane for each in masses}
    if typed is None:
        return None
    if data["bearings"]:
        raise InputError("couples are taken about the first bearing; leave reference out", "reference")
    if all(entry["plane"] is None for entry in data["masses"].values()):
        raise InputError("the masses have no planes; give those, or leave reference out", "reference")
    with f.at("reference"):
        if not isinstance(typed, str) or not (typed.strip()[:1].isalpha() or typed in planes):
            return float(f.DISTANCE.read(typed, data["units"]))
        if (name := typed.strip().upper()) not in planes:
            raise unknown("mass", typed, planes)
        if planes[name] is None:
            raise InputError(f"the plane of {quoted(typed)} is unknown; name one that is known")
        return planes[name]


def _row(each: Mass, *, placed: bool) -> tuple[str, ...]:
    size = (
        f"{q(each.mass, 'kg') if each.mass else 'mass ?'} at {q(each.radius) if each.radius else 'radius ?'}"
    )
    if not (each.mass or each.radius):
        size = f"$mr$ = {q(each.size, UNBALANCE) if each.size else '?'}"
    words = [size, "angle ?" if each.angle is None else bearing_of(each.angle)]
    words += [f"plane {'?' if each.plane is None else q(each.plane)}"] if placed else []
    return lettered(each.name), ", ".join(words)


def _phrases(shaft: Shaft) -> dict[str, str]:
    phrases = {
        "unbalanced force": "unbalanced_force",
        "out of balance force": "unbalanced_force",
        "shaking force": "unbalanced_force",
        "unbalanced couple": "unbalanced_couple",
        "out of balance couple": "unbalanced_couple",
        "centrifugal forces": "forces",
    }
    phrases |= dict.fromkeys(
        ("bearing reactions", "reactions at bearings", "dynamic bearing reactions"), "reactions"
    )
    on_bearings = (
        f"{dynamic} {word} on bearings" for dynamic in ("", "dynamic") for word in ("loads", "forces")
    )
    phrases |= dict.fromkeys((*on_bearings, "bearing loads"), "loads")
    phrases |= dict.fromkeys(
        (
            "angular positions",
            "angular settings",
            "angular positions of masses",
            "angular settings of masses",
            "angular positions of pulleys",
        ),
        "angles",
    )
    for one, other in combinations([each.name for each in shaft.masses], 2):
        ways = ("distance between planes", "distance from plane", "distance from", "distance between")
        phrases |= {f"{words} {one} {other}": f"plane_{other}_from_{one}" for words in ways}
        phrases |= {
            f"{words} {one} {other}": f"angle_{other}_from_{one}" for words in ("angle between", "angle from")
        }
    for noun in ("balance mass", "balance masses", "balancing mass", "balancing masses"):
        phrases |= {f"{words} {noun}": "balance" for words in BALANCE_WORDS}
    for name in (each.name for each in shaft.masses):
        for words in (
            "angular position of",
            "angular position of mass",
            "angle of mass",
            "angular setting of",
        ):
            phrases[f"{words} {name}"] = f"angle_{name}"
        for words in ("position of plane", "positions of planes", "plane of mass", "axial position of"):
            phrases[f"{words} {name}"] = f"plane_{name}"
        if shaft.flat:
            phrases[f"position of {name}"] = f"angle_{name}"
    # What is left of "positions of planes A and D" when it is taken apart.
    phrases |= {
        f"positions of {each.name}": f"plane_{each.name}" for each in shaft.masses if each.plane is None
    }
    for name in shaft.bearings:
        phrases[f"reaction at bearing {name}"] = f"reaction_{name}"
        ways = ("force on", "load on", "dynamic load on", "dynamic force on")
        phrases |= {f"{words} bearing {name}": f"load_{name}" for words in ways}
    return phrases


def _lacks(shaft: Shaft, *, balanced: bool) -> dict[str, str]:
    lacks = (
        {"unbalanced?_.*|reaction.*|load.*": "the shaft is in balance once its unknowns are found"}
        if balanced
        else {}
    )
    if not shaft.bearings:
        lacks["reaction.*|load.*"] = "it needs bearings, so add those"
    if not shaft.omega:
        lacks["unbalanced_.*|reaction.+|load.*|force.*"] = "it needs speed, so add that"
    given = [
        f"{key}_{each.name}"
        for each in shaft.masses
        for key in ("mass", "radius", "angle", "plane")
        if key not in sought(each)
    ]
    return lacks | {
        "|".join(given): 'it is not an unknown; write "?" for it',
        "balance": "ask for each unknown by its name",
    }


def prepare(data: Data) -> Subject:
    masses, speed = _masses(data), data["speed"]
    shaft = Shaft(
        masses=masses,
        omega=speed.value if speed else 0.0,
        bearings=_bearings(data),
        reference=_reference(data, masses),
    )
    plans, warnings = chosen(shaft, data["solution"], "masses"), []
    balanced = plans[0].complete or bool(shaft.flat and shaft.unknowns)
    if balanced and shaft.bearings:
        raise InputError(
            "the unknowns balance the shaft, so its bearings carry no turning load; leave out the bearings, "
            "or the balance masses",
            "bearings",
        )
    if shaft.unknowns and not (balanced or shaft.bearings):
        warnings.append(
            "Two unknowns can balance only the forces, so the balance is static and a couple is left.\n"
            'For complete balance, write "?" for four.'
        )
    rows = [_row(each, placed=data["masses"][each.name]["plane"] is not None) for each in masses]
    rows += [(f"Bearing {lettered(name)}", f"plane {q(plane)}") for name, plane in shaft.bearings.items()]
    rows += [speed_row("Speed $ω$", speed)] if speed else []
    subject = Subject.single(
        "Balancing of rotating masses", rows, as_method(rotating_masses, shaft, plans), warnings
    )
    return replace(
        subject,
        lacks=_lacks(shaft, balanced=balanced),
        glossary=Glossary(
            phrases=_phrases(shaft),
            groups={"angles": r"angle_[A-Z\d]+(_\d)?"},
            origins={each.name: each.plane for each in masses if each.plane is not None} | shaft.bearings,
            zeros={each.name: each.angle for each in masses if each.angle is not None},
        ),
    )

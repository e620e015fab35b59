"""A four-bar or a slider-crank whose output is a function of its crank's angle."""

from typing import Any

import numpy as np
from msgspec.structs import replace

from construct.base.errors import InputError, listing
from construct.base.markup import q
from construct.board.subject import Method, Subject, as_method
from construct.kinds.common import coordination_fields
from construct.linkages.synthesis.coordination import INPUT, Coordination, Generator
from construct.linkages.synthesis.free_choice import Chooser
from construct.linkages.synthesis.freudenstein import exact_generators, fitted
from construct.linkages.synthesis.function_generation import by_calculation, by_compass
from construct.linkages.synthesis.inversion import by_inversion
from construct.linkages.synthesis.precision_positions import design_glossary
from construct.linkages.synthesis.relative_poles import by_relative_poles
from construct.problems import fields as f
from construct.problems.fields import Data, Field

COMPASS = {"inversion": by_inversion, "poles": by_relative_poles}
SIZES = ("crank", "coupler", "rocker", "offset")
WAYS = {
    "freudenstein": "freudenstein's equation analytical calculation",
    "inversion": "inversion_method graphical",
    "poles": "pole relative_pole relative_poles relative_pole_method",
    "least-squares": "least_square",
}


def _names(typed: Any, units: str) -> tuple[str, ...]:
    found: tuple[str, ...] = f.POINT_NAMES.read(typed, units)
    return found if len(found) == 3 else f.names(4).read(typed, units)


FIELDS = (
    *coordination_fields.FIELDS,
    Field(
        "by",
        f.choice(WAYS),
        "how to design it; by the equation if that settles it, or else by inversion",
        '"inversion"',
        aliases=("construction",),
    ),
    Field("crank", f.LENGTH, "the length AB to use, where there is a choice", '"40 mm"'),
    Field("coupler", f.LENGTH, "the length BC, likewise", '"110 mm"', aliases=("rod", "connecting_rod")),
    Field("rocker", f.LENGTH, "the length DC, likewise", '"70 mm"'),
    Field(
        "offset",
        f.DISTANCE,
        "of a slider's line above the crank's centre, likewise",
        '"20 mm"',
        aliases=("eccentricity",),
    ),
    Field("solution", f.whole(1, 4), "with four or five positions: which linkage; 1 is the best", "2"),
    Field("names", f.Reader(_names), "letters for A, B, C and a rocker's D", '"O2 A B O4"', tuple("ABCD")),
)


def _way(data: Data, wanted: Coordination, given: dict[str, float]) -> str:
    settled = wanted.count > 3 or (wanted.count == 3 and all(wanted.stated) and not given)
    way: str = data["by"] or (
        "least-squares" if wanted.count > 5 else "freudenstein" if settled else "inversion"
    )
    counts = {"freudenstein": range(3, 6), "least-squares": range(4, 100)}
    if wanted.count not in counts.get(way, (2, 3)):
        usable = listing([name for name in WAYS if wanted.count in counts.get(name, (2, 3))], "or")
        raise InputError(f"by: {way} does not suit {wanted.count} positions; use {usable}", "by")
    if way not in COMPASS and given:
        key = next(iter(given))
        raise InputError(f"{key}: the equation finds it, so leave it out", key)
    if not all(wanted.stated) and (way == "least-squares" or (way, wanted.count) == ("freudenstein", 3)):
        raise InputError(
            f"the {way} method needs to know where both links start; add the first value of input, and of "
            f"{'output' if wanted.frame else 'slider'}",
            "by",
        )
    return way


def _calculated(data: Data, wanted: Coordination) -> tuple[Generator, list[Generator]]:
    """The linkage, and with four or five exact positions, all that there are."""
    if wanted.count not in (4, 5) or data["by"] == "least-squares":
        generator = fitted(wanted)
        if wanted.count > 3 and np.isnan(generator.error(*wanted.settings)).any():
            raise InputError(
                "the linkage that fits best does not close in every position; change a starting angle",
                "input",
            )
        return generator, []
    solutions, number = exact_generators(wanted), data["solution"] or 1
    if number > len(solutions):
        raise InputError(f"solution: these positions have only {len(solutions)}; ask for no more", "solution")
    return solutions[number - 1], solutions


def _sized(data: Data, wanted: Coordination) -> tuple[Coordination, dict[str, float]]:
    """Where the angles settle a four-bar's shape, any one link gives its size. Else a length is a choice."""
    given = {key: data[key] for key in SIZES if data[key] is not None}
    if wanted.frame and "offset" in given:
        raise InputError("offset is for a slider; leave it out, or give slider in place of output", "offset")
    shaped = wanted.count > 3 or (wanted.count == 3 and all(wanted.stated))
    if not (wanted.frame and shaped and len(given) == 1) or data["frame"]:
        return wanted, given
    ((key, length),) = given.items()
    return replace(wanted, frame=wanted.frame * length / _calculated(data, wanted)[0].design.lengths[key]), {}


def _by_compass(data: Data, chooser: Chooser, way: str) -> tuple[Method, list[str]]:
    wanted, given = chooser.wanted, chooser.given
    if wanted.count == 3 and ("coupler" in given or len(given) > 1):
        key = "coupler" if "coupler" in given else list(given)[1]
        free = f"the crank or the {'rocker' if wanted.frame else 'offset'}"
        raise InputError(f"{key}: three positions leave only one length free, {free}; leave it out", key)
    if way == "poles" and any(move.pole is None for move in wanted.relative(INPUT)):
        raise InputError(
            'by: input and output turn alike, so a relative pole is at infinity; use by = "inversion"', "by"
        )
    choice, notes = chooser.best(), list[str]()
    if chooser.by_equation:
        notes.append(
            "The first pin is placed by Freudenstein's equation, so that both links lie as they are stated."
        )
    elif chooser.is_free:
        notes.append(
            "The data leave a choice, which is made for a good transmission angle. Other linkages would do."
        )
    return as_method(by_compass, COMPASS[way], choice, data["names"]), notes


def prepare(data: Data) -> Subject:
    wanted, given = _sized(data, coordination_fields.coordination_of(data))
    names, way = data["names"], _way(data, wanted, given)
    if wanted.frame and len(names) < 4:
        raise InputError("names: a four-bar has four points; name them all, as ABCD", "names")
    if data["solution"] and (way != "freudenstein" or wanted.count == 3):
        raise InputError("solution is only for four or five exact positions; leave it out", "solution")
    if way in COMPASS:
        method, notes = _by_compass(data, Chooser(wanted, given, data["units"]), way)
    else:
        method, notes = as_method(by_calculation, *_calculated(data, wanted), names), []
    scaled = not given and any(data[key] for key in SIZES)
    rows: list[tuple[str, ...]] = [("Frame", q(wanted.frame))] if wanted.frame and not scaled else []
    rows += [(key.capitalize(), q(data[key])) for key in SIZES if data[key] is not None]
    rows += coordination_fields.coordination_rows(data, wanted)
    title = f"{'Four-bar' if wanted.frame else 'Slider-crank'} function generator"
    subject = Subject.single(title, rows, method, notes)
    return replace(subject, glossary=design_glossary(names, slider=not wanted.frame))

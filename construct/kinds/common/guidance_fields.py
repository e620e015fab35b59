"""The positions of a guided body, each by two of its points, or by one and an angle."""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import combinations

from msgspec.structs import replace

from construct.base.errors import InputError
from construct.base.markup import coordinates, degrees, q
from construct.geometry.plane import heading, polar, span, unit
from construct.linkages.synthesis.displacements import Pair
from construct.linkages.synthesis.guidance import Guidance
from construct.linkages.synthesis.precision_positions import pin_label
from construct.problems import fields as f
from construct.problems.fields import Data, Field

MOST = 5
COLUMNS = (
    Field("B", f.POSITION, "one pin of the coupler", "[0, 60]"),
    Field("C", f.POSITION, "the other", "[80, 60]"),
    Field("P", f.POSITION, "instead of those: any point of the body", "[40, 80]"),
    Field("angle", f.DIRECTION, "instead of a second point: the slope of the body", "20"),
)
POSITIONS = Field(
    "positions",
    f.Reader(lambda typed, units: typed, columns=COLUMNS, rows="listed"),
    "two to five, each with two points of the body, or one and its angle",
    "[\n  { B = [0, 50], angle = 32 },\n  { B = [30, 62], angle = 20 },\n  { B = [62, 52], angle = 15 },\n]",
    required=True,
)


def _letters(typed: Sequence[object]) -> tuple[str, str]:
    """Of the points that the positions give."""
    keys = [str(key).strip().upper() for table in typed if isinstance(table, Mapping) for key in table]
    first, second, *_ = (*dict.fromkeys(key for key in keys if re.fullmatch(f.POINT, key, re.ASCII)), "", "")
    return first or "P", second


def _lines(data: Data, letters: Sequence[str], *, pins: bool) -> tuple[list[Pair], list[str]]:
    point, _, _, angle = COLUMNS
    columns = [replace(point, key=letter, required=letter == letters[0]) for letter in letters if letter]
    with f.at("positions"):
        positions = f.several(f.table(*columns, angle), 2, MOST).read(data["positions"], data["units"])
    (near, far), lines, notes = letters, list[Pair](), list[str]()
    length = data["coupler"]
    if not length and positions[0].get(far) is not None:
        length = abs(positions[0][far] - positions[0][near])
    elif not (length or far):  # any length will show the body's angle
        length = 0.5 * span(each[near] for each in positions) or 50.0
    for count, position in enumerate(positions, 1):
        with f.at(f"positions.{count}"):
            form, start = f.one_of(position, *letters[1:] if far else (), "angle"), position[near]
            if form is None or not length:
                raise InputError(
                    f"give {far} apart from {near}; or give the angle of {near}{far}, and the coupler's "
                    "length"
                    if pins
                    else f"give a second point apart from {near}, or the body's angle"
                )
            given = position[far] if form == far else start + polar(position["angle"], length)
            if not math.isclose(abs(given - start), length, rel_tol=0.01):
                raise InputError(
                    f"{near}{far} is {abs(given - start):.5g} mm here but {length:.5g} mm at first; "
                    f"a coupler is rigid, so correct {far}"
                )
            lines.append((start, start + length * unit(given - start)))
            if (gap := abs(lines[-1][1] - given)) > 1e-4 * length:
                notes.append(
                    f"{pin_label(far, count, 0).symbol} is moved {q(gap)} along the coupler, to keep its "
                    "length."
                )
    return lines, notes


def _names(data: Data, letters: Sequence[str]) -> list[str]:
    """Points that are given keep their letters, and those to be found give way."""
    names = list(data["names"])
    for key, places in (("pivots", (0, 3)), ("pins", (1, 2))):
        if data[key] and set(data[key]) != {names[n] for n in places}:
            names[places[0]], names[places[1]] = data[key]
        if clash := set(data[key] or ()) & set(letters):
            raise InputError(
                f"{key}: {clash.pop()} is also a point in positions; give it another letter", key
            )
    given = {*letters, *(data["pivots"] or ()), *(data["pins"] or ())}
    kept = (0, 3) if data["pivots"] else (1, 2) if data["pins"] else ()
    for place in (place for place in range(4) if place not in kept and names[place] in given):
        names[place] = next(each for each in "EFGHKLMNST" if each not in {*given, *names})
    return names


def guidance_of(data: Data) -> tuple[Guidance, list[str]]:
    for key in ("pivots", "pins"):
        if data[key] is not None and len(data[key]) != 2:
            raise InputError(f"{key}: give two, as in {{ A = [0, 0], D = [100, 0] }}", key)
    with f.at("positions"):
        typed = f.several(f.AS_TYPED, 2, MOST).read(data["positions"], "")
    any_points, rocks = _letters(typed), (data["dyad"] or {}).get("on") == "body"
    pins = not (f.one_of(data, "pivots", "pins") or rocks or len(typed) > 3)
    if pins and any_points[0] not in data["names"][1:3]:
        raise InputError(
            f"positions: {any_points[0]} is not a pin of the coupler. Add pivots or pins; or give the pins "
            f"{data['names'][1]} and {data['names'][2]} here, or their own letters in names",
            "positions",
        )
    by_length = data["coupler"] and any_points == (data["names"][1], "")
    letters = data["names"][1:3] if pins or by_length else any_points
    if data["coupler"] and not letters[1]:
        raise InputError(
            "coupler: the distance between the pins follows from the other data; leave it out", "coupler"
        )
    lines, notes = _lines(data, letters, pins=pins)
    guidance = Guidance(lines, letters, data["names"] if pins else _names(data, letters))
    for (m, first), (n, second) in combinations(enumerate(lines, 1), 2):
        if not pins and abs(first[0] - second[0]) + abs(first[1] - second[1]) < f.SHORTEST:
            raise InputError(f"positions: numbers {m} and {n} are the same; leave one out", "positions")
    return guidance, notes


def guidance_rows(guidance: Guidance) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = []
    for n, (start, end) in enumerate(guidance.lines, 1):
        first, second = guidance.letters
        angle = "" if second else f", at {degrees(math.remainder(heading(end - start), math.tau))}"
        rows.append((pin_label(first, n, 0).symbol, coordinates(start) + angle))
        rows += [(pin_label(second, n, 0).symbol, coordinates(end))] if second else []
    return rows

"""A student's answers, read against the results that they claim to be."""

import math
import re
from collections.abc import Mapping
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from construct.base.errors import InputError, listing, quoted, unknown
from construct.base.markup import plain, shown_unit
from construct.board.record import Board
from construct.board.results import Reading, Result, Value, direction_of
from construct.board.view import View
from construct.board.vocabulary import POINT, find_name, spelt
from construct.checking.answers.handwriting import ROUGHLY, Heading, Written, last_of_working, read_written
from construct.problems import fields as f
from construct.problems.quantities import is_unit, meaning_of, quantity
from construct.problems.reading import typed_value

INFINITE = ("infinite", "infinity", "inf", "∞", "at_infinity")
NOTHING = ("nil", "zero", "nought", "none", "balanced")
SET_OFF = r"(?i)clock|c\.?w\b| from "


class Ruler(Struct, frozen=True):
    """A line between two named points of a view, read with a ruler."""

    view: str
    first: str
    second: str

    def on(self, board: Board) -> Result:
        view = next(view for view in board.views() if view.name == self.view)
        a, b = view.points[self.first], view.points[self.second]
        twins = (r for part in board.parts for r in part.results if r.reading and r.reading.view == self.view)
        twin = next((r for r in twins if r.reading and {r.reading.a, r.reading.b} == {a, b}), None)
        name = twin.reading.name if twin and twin.reading else ""
        step = max((n for n, mark in view.marks if getattr(mark, "at", None) in (a, b)), default=0)
        factor = board.hand.misreads(self.view, name) if name else 1.0
        return Result(
            name=self.first + self.second,
            value=abs(b - a) * factor,
            source="measured",
            unit=view.scale.unit,
            reading=Reading(self.view, a, b, name),
            step=step,
        )


class Given(Struct, frozen=True):
    """One answer. A ruler reading is in millimetres of paper; all else is in its result's unit."""

    key: str
    target: str | Ruler
    value: Value
    signed: bool = False  # it states a sense or a sign
    heading: Heading | None = None
    note: str = ""  # on how it was read
    unitless: bool = False  # its unit was assumed


def _as_ruler(key: str, views: list[View]) -> Ruler | None:
    key = re.sub(r"(?i)^(?:length (?:of )?)?(?:vector |line )?", "", key)
    text = re.sub(r"[\s_-]", "", key.translate(str.maketrans("′’‘", "'''")).replace("″", "''"))
    for view in (view for view in views if view.measurable):
        names = {name.replace("_", ""): name for name in view.points}
        for cut in range(1, len(text)):
            if (
                text[:cut] in names
                and text[cut:] in names
                and text[:cut] != text[cut:]
                and not text.isdigit()
            ):
                return Ruler(view.name, names[text[:cut]], names[text[cut:]])
    return None


def _is_length(typed: Any) -> bool:
    try:
        quantity(read_written(typed).size if isinstance(typed, str) else typed, "", "length")
    except InputError:
        return False
    return True


def target_of(
    key: str, board: Board, results: Mapping[str, Result], typed: Any = 0
) -> tuple[str | Ruler, bool] | None:
    """What a key asks about, and whether its two points are typed the other way round.

    Where a key such as "ac" could be a line or an acceleration, the unit of what is `typed` tells which.
    """
    named = key in results or re.match(r"(?i)(v|a|omega|alpha)_", key)
    ruler = None if named else _as_ruler(key, board.views())
    if ruler and _is_length(typed):
        return ruler, False
    return find_name(key, results, board.glossary) or ((ruler, False) if ruler else None)


def _not_understood(key: str, board: Board, results: Mapping[str, Result]) -> InputError:
    stem = {"velocity": "v", "speed": "v", "acceleration": "a", "f": "a"}
    stem |= {"angular_velocity": "omega", "angular_speed": "omega", "angular_acceleration": "alpha"}
    name = spelt(key, board.glossary)
    name = stem.get(name.lower(), name)
    listed = {each: result for each, result in results.items() if result.symbol}
    meant = [each for each, result in listed.items() if each.startswith(f"{name}_") or result.series == name]
    if meant:
        return InputError(f"which is meant: {listing(meant[:12], 'or')}? Write that name")
    return unknown("answer", key, listed or results)


def _number(written: Written, result: Result, units: str) -> tuple[float, bool]:
    """A size in its result's unit, and whether that unit had to be assumed."""
    unit, size, meaning = result.unit, written.size, meaning_of(result.unit)
    if unit and not meaning:  # a derivative by cam angle, such as mm/rad
        found = quantity(re.sub(r"/\s*rad.*", "", size), "", "length", "angle")
        return (f.millimetres(found, units) if unit.startswith("mm") else found.value), False
    if not result.unit and ":" in size:
        return float(f.real(0, 1e9).read(size, units)), False
    dimension, factor = meaning or ("share", 1.0)
    if dimension.startswith("angular"):  # the radian goes without saying
        size = re.sub(
            r"(?<=\d) ?(?:1? ?/ ?(s.*)|(s(?:ec)?\^?-[12]))$",
            lambda m: f" rad/{m[1]}" if m[1] else f" rad {m[2]}",
            size,
        )
    found = quantity(size, dimension, "")
    if dimension == "length":
        return f.millimetres(found, units), False
    if found.dimension:
        return found.value / factor, False
    if result.name.startswith("efficiency") and found.value > 1:
        return found.value / 100, False  # it can only be a percentage
    value = found.value / shown_unit(result.unit, inches=units in ("in", "ft"))[1]
    return value, bool(value) and dimension not in ("angle", "share")


def _heading(written: Written, result: Result, board: Board) -> Heading | None:
    """The way that an answer is said to go."""
    if not written.towards:
        return written.heading
    points, own = board.views()[0].points, re.search(f"_({POINT})", result.name)
    if not own or not {own[1], written.towards} <= points.keys() or own[1] == written.towards:
        raise InputError(f"it cannot go towards {written.towards}; give its direction as an angle")
    way = points[written.towards] - points[own[1]]
    return Heading(direction_of(-way if written.away else way), ROUGHLY)


def _signed(written: Written, value: float, result: Result, heading: Heading | None) -> float | None:
    """A value with the sign that its words give it. None, if it has no such words."""
    axis = {"_x": 0, "_y": 90}.get(result.name[-2:])
    if written.sense and not result.turning:
        raise InputError(f'"{written.sense}" has no meaning for this value; leave it out')
    if written.sense == "ccw" and value < 0:
        raise InputError("it has a minus sign and is said to be anticlockwise; keep the one you mean")
    if written.sense:
        return abs(value) if written.sense == "ccw" else -abs(value)
    if heading and axis is not None and abs(along := math.cos(math.radians(heading.degrees - axis))) > 0.5:
        return math.copysign(value, along)
    if heading and result.direction is None:
        raise InputError("it gives a direction, which this value has not; leave it out")
    return None


def _set_off(typed: str, board: Board) -> float:
    """An angle with its sense or its zero, which may be a part's: "145° clockwise from A"."""
    found, zero = re.fullmatch(r"(.*) from (?:the )?(?:mass |crank )?(\w+)", typed), 0.0
    if found and found[2].upper() in board.glossary.zeros:
        typed, zero = found[1], board.glossary.zeros[found[2].upper()]
    return math.degrees(zero + f.DIRECTION.read(typed, "")) % 360


def _from_a_plane(typed: str, result: Result, board: Board, units: str) -> float | None:
    """Such as "377 mm to the left of B". With no side named, it is taken on the right one."""
    found = re.fullmatch(
        r"(?i)(.*?) (?:from|(?:to the )?(left|right) of) (?:plane )?(\w+)", last_of_working(typed)
    )
    if not found or (origin := board.glossary.origins.get(found[3].upper())) is None:
        return None
    distance = f.millimetres(quantity(found[1], "", "length"), units)
    side = {"left": -1.0, "right": 1.0}.get((found[2] or "").lower(), result.number - origin)
    return origin + (distance if distance < 0 else math.copysign(distance, side))


def _as_one_number(typed: str, result: Result) -> str:
    if result.name == "fluctuation" and (half := re.fullmatch(r"\s*(?:±|\+/?-)\s*([\d.]+)\s*%\s*", typed)):
        return f"{2 * quantity(half[1], '').value}%"
    if result.equally and result.unit == "deg":  # a list of them all is judged by its first
        return re.split(r"(?<=°),| and ", typed)[0]
    return "0" if f.fold(typed) in NOTHING else typed


def _with_what_it_has(written: Written, result: Result) -> Written:
    """An engine's forces and turning moment are signed by the working stroke, so their ways go unjudged."""
    if written.sense and result.unit == "Nm" and not result.turning:
        return replace(written, sense="", unjudged=written.sense)
    if written.heading and result.unit == "N" and result.direction is None:
        return replace(written, heading=None, unjudged=f"at {written.heading.degrees:g}°")
    return written


def _sized(key: str, typed: Any, result: Result, board: Board, units: str) -> Given:
    if isinstance(typed, bool | list | dict):
        quantity(typed, "")  # for its refusal
    if result.bearing and result.name.startswith("angle_") and re.search(SET_OFF, str(typed)):
        return Given(key, result.name, _set_off(last_of_working(typed), board), signed=True)
    if (
        result.name.startswith("plane_")
        and (plane := _from_a_plane(str(typed), result, board, units)) is not None
    ):
        return Given(key, result.name, plane, signed=True)
    written = _with_what_it_has(read_written(_as_one_number(str(typed), result)), result)
    (value, unitless), heading = _number(written, result, units), _heading(written, result, board)
    worded = _signed(written, value, result, heading)
    signed = worded is not None or value < 0 or written.size.startswith("+") or result.bearing
    value = value if worded is None else worded
    notes = [f"The words {quoted(written.unjudged)} are not judged."] if written.unjudged else []
    if unitless:
        notes.append(f"State its unit, {plain(shown_unit(result.unit, inches=units in ('in', 'ft'))[0])}.")
    # A linear value is a size; a sign on it says only which way the student took as positive.
    linear = result.direction is not None
    return Given(
        key,
        result.name,
        abs(value) if linear else value,
        signed,
        heading if linear else None,
        " ".join(notes),
        unitless,
    )


def read_answer(key: str, typed: Any, board: Board, results: Mapping[str, Result], units: str) -> Given:
    found = target_of(key, board, results, typed)
    if not found and (aside := re.fullmatch(r"(.+?) ?[(\[]([^()]*)[)\]]", key)):
        # What follows a name in brackets is its unit, or another name for it.
        found = target_of(aside[1], board, results, typed)
        if is_unit(aside[2]) and (
            bare := re.fullmatch(r"([-+−]?[\d.]+)( *\(?a?c?cw.*| .*clockwise.*)?", str(typed))
        ):
            typed = f"{bare[1]} {aside[2]}{bare[2] or ''}"
    if not found:
        raise _not_understood(key, board, results)
    target, swapped = found
    if isinstance(target, Ruler):
        reading = quantity(read_written(typed).size if isinstance(typed, str) else typed, "", "length")
        return Given(key, target, abs(f.millimetres(reading, "in" if units in ("in", "ft") else "mm")))
    result = results[target]
    if f.fold(typed) in INFINITE:
        return Given(key, target, None)
    if isinstance(result.value, bool):
        return Given(key, target, f.FLAG.read(typed, units))
    if isinstance(result.value, str):
        return Given(key, target, f.TEXT.read(typed, units))
    if isinstance(result.value, complex) or (result.value is None and result.unit == "mm"):
        if isinstance(typed, str):
            typed = typed_value(f"[{last_of_working(typed).strip('()[]')}]")
        return Given(key, target, f.POSITION.read(typed, units))
    given = _sized(key, typed, result, board, units)
    if swapped and given.heading:
        return replace(given, heading=given.heading._replace(degrees=given.heading.degrees + 180))
    return given


def written(result: Result) -> str:
    """A result as an answer that `read_answer` takes."""
    value = result.value
    if isinstance(value, complex):
        return f"[{value.real:.6g} mm, {value.imag:.6g} mm]"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if value is None or isinstance(value, str):
        return value or "infinite"
    if result.turning and value:
        return f"{abs(value):.6g} {result.unit} {'ccw' if value > 0 else 'cw'}"
    return f"{value:.6g} {result.unit}".strip()

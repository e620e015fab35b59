"""A table of displacements, to be differentiated twice by drawing."""

import math
from typing import Any

import numpy as np

from construct.base.errors import InputError
from construct.base.markup import q
from construct.board.record import Board
from construct.board.results import plotted
from construct.board.subject import Subject, as_method
from construct.geometry.plane import Reals
from construct.machines.differentiation.curves import Base, Curves
from construct.machines.differentiation.method import differentiate
from construct.machines.differentiation.readings import Readings
from construct.problems import fields as f
from construct.problems.fields import Data, Field
from construct.problems.quantities import Quantity, quantity

FEWEST, MOST = 5, 49  # readings


def _seconds(typed: Any, units: str) -> float:
    return quantity(typed, "", "time").value


FIELDS = (
    Field(
        "displacements",
        f.several(f.DISTANCE, FEWEST, MOST),
        "the readings, in order",
        "[0, 7, 25, 48, 67, 78, 80]",
        aliases=("displacement", "readings", "lifts"),
        starter=True,
    ),
    Field(
        "interval",
        f.measured("time", "angle"),
        "between readings: a time, or a crank angle",
        '"0.05 s"',
        aliases=("step",),
        starter=True,
    ),
    Field(
        "rotations",
        f.several(f.ANGLE, FEWEST, MOST),
        "instead of displacements: angles turned",
        "[0, 4, 14, 27, 36, 40]",
        aliases=("angular_displacements",),
    ),
    Field(
        "times",
        f.several(f.Reader(_seconds, "s"), FEWEST, MOST),
        "instead of interval: each reading's, in seconds",
        "[0, 0.1, 0.2, 0.4, 0.5, 0.6, 0.7]",
        aliases=("time",),
    ),
    Field(
        "angles",
        f.several(f.ANGLE, FEWEST, MOST),
        "instead of interval: the crank's at each reading",
        "[0, 30, 60, 90, 120, 150, 180]",
        aliases=("crank_angles",),
    ),
    Field(
        "speed",
        f.positive("angular speed", "rpm"),
        "of the crank, if the readings are against its angle",
        '"120 rpm"',
    ),
    Field(
        "by",
        f.choice({"chords": "chord", "tangents": "tangent"}),
        "which lines the rays are parallel to",
        '"tangents"',
        "chords",
    ),
    Field("cyclic", f.FLAG, "the motion repeats; so taken if the readings close in a whole turn", "true"),
    Field(
        "at",
        f.several(f.measured("", "time", "angle"), 1, 6),
        "times or crank angles at which to read the curves",
        '"0.12 s"',
        [],
    ),
)


def _phrases(velocity: str, acceleration: str) -> dict[str, str]:
    found = {"displacement curve": "displacement-curve"}
    for word, key in (("velocity", velocity), ("acceleration", acceleration)):
        for words in (word, f"angular {word}")[: 1 + (key not in "va")]:
            found |= {words: key, f"maximum {words}": f"{key}_greatest", f"minimum {words}": f"{key}_min"}
            found |= {
                f"{where} of maximum {words}": f"{key}_greatest_at" for where in ("time", "crank angle")
            }
            drawings = ("curve", "graph", "diagram", "time curve", "time graph", "time diagram")
            found |= {f"{words} {drawing}": f"{word}-curve" for drawing in drawings}
    return found


def _places(data: Data, count: int) -> tuple[Reals, bool]:
    """Along the base, and whether they are times."""
    key = f.one_of(data, "interval", "times", "angles")
    if not key:
        raise InputError(
            'say when the readings were taken: add interval = "0.05 s" or "30 deg", or times, or angles',
            "interval",
        )
    timed = key == "times" or (key == "interval" and data[key].dimension == "time")
    places = data[key].value * np.arange(count) if key == "interval" else np.array(data[key])
    if len(places) != count:
        raise InputError(f"there are {count} readings but {len(places)} {key}; give one for each", key)
    if np.diff(places).min() <= max(1e-3 * np.ptp(places), 1e-6 * np.abs(places).max(), 1e-6):
        raise InputError(f"each reading must come clearly after the one before; check the {key}", key)
    return (places if timed else np.round(np.degrees(places), 9)), timed


def _base(data: Data, *, timed: bool) -> Base:
    if not timed:
        f.need(data, "speed", why="to turn crank angles into times")
        return Base("the crank angle", "deg", math.degrees(data["speed"]), from_rpm=True)
    if data["speed"]:
        raise InputError("readings against time need no speed; leave it out, or give crank angles", "speed")
    return Base("time", "s", 1.0)


def _readings(data: Data) -> Readings:
    key = f.one_of(data, "displacements", "rotations")
    if not key:
        raise InputError(
            "displacements is missing; add it, such as displacements = [0, 7, 25, 48, 67]", "displacements"
        )
    angular = key == "rotations"
    values = np.array(data[key]) * (math.degrees(1) if angular else 1)
    if np.ptp(values) <= max(1e-6 * np.abs(values).max(), 1e-4):
        raise InputError(
            "the readings hardly change, so there is no motion to draw; check them and their unit", key
        )
    places, timed = _places(data, len(values))
    gained = float(values[-1] - values[0])
    closes = abs(math.remainder(gained, 360) if angular else gained) < 1e-9
    if data["cyclic"] and not closes:
        raise InputError(
            "a motion that repeats must end where it began; add the first reading again at the end", "cyclic"
        )
    whole_turn = not timed and abs(math.remainder(np.ptp(places), 360)) < 1e-6
    cyclic = closes and whole_turn if data["cyclic"] is None else data["cyclic"]
    return Readings(
        base=_base(data, timed=timed), places=places, values=values, angular=angular, cyclic=cyclic
    )


def _place(given: Quantity, base: Base) -> float:
    """A bare number is in the base's own unit."""
    if given.dimension == "angle" and base.unit == "s":
        raise InputError('the readings are against time; give a time, such as at = "0.1 s"', "at")
    if given.dimension == "time":
        return given.value * base.per_second
    return math.degrees(given.value) if given.dimension else given.value


def _sheet(board: Board, curves: Curves) -> None:
    for peak in differentiate(board, "layout", curves):
        where = plotted(f"{peak.result.name}_at", peak.at, curves.base.unit)
        where.uses, where.also = (peak.result.name,), tuple(f"{name}_at" for name in peak.result.also)
        board.parts[-1].give(where, step=peak.result.step)


def prepare(data: Data) -> Subject:
    readings = _readings(data)
    base = readings.base
    curves = readings.curves(
        by_chords=data["by"] == "chords", at=tuple(_place(each, base) for each in data["at"])
    )
    first, velocity, acceleration = curves.traces
    low, high = acceleration.span
    if any(not low - 1e-9 <= at <= high + 1e-9 for at in curves.at):
        advice = (
            ', or use by = "tangents" to reach the ends' if curves.by_chords and not curves.cyclic else ""
        )
        raise InputError(
            f"the curves are found only from {low:.4g} to {high:.4g} {base.unit}; keep at within "
            f"that{advice}",
            "at",
        )
    when = ", ".join(q(x, base.unit) for x in readings.places)
    if data["interval"]:
        when = f"every {q(readings.places[1], base.unit)}, from 0 to {q(readings.places[-1], base.unit)}"
    rows: list[tuple[str, ...]] = [
        (first.title, ", ".join(q(value, first.unit) for value in readings.values)),
        (
            "Times" if base.unit == "s" else "Crank angles",
            when + ("; then it repeats" if readings.cyclic else ""),
        ),
    ]
    rows += [("Crank speed", q(data["speed"] * 30 / math.pi, "rpm"))] if data["speed"] else []
    subject = Subject.single("Velocity and acceleration from displacement", rows, as_method(_sheet, curves))
    return subject.needing(data, {"v|a|omega|alpha": "at"}, _phrases(velocity.key, acceleration.key))

"""The fields that say what a function generator must do: a function, or positions of its two ends."""

import math
import re
from typing import Any

import numpy as np

from construct.base.errors import InputError
from construct.base.markup import degrees, literal, number, q
from construct.board.results import sense
from construct.geometry.plane import Reals
from construct.linkages.synthesis.coordination import INPUT, OUTPUT, Coordination, Function
from construct.problems import fields as f
from construct.problems.fields import Data, Field
from construct.problems.formula import parse_formula
from construct.problems.quantities import Quantity

MOST = 9
USUAL_FRAME = 100.0
VALUE = f.measured("", "angle")


def _precision(typed: Any, units: str) -> int | list[Quantity]:
    listed = not isinstance(typed, str) and hasattr(typed, "__iter__")
    found: int | list[Quantity] = (f.several(VALUE, 2, MOST) if listed else f.whole(2, MOST)).read(
        typed, units
    )
    return found


FIELDS = (
    Field(
        "function",
        f.TEXT,
        "y as arithmetic in x; log is to base 10, and ln is natural",
        '"log(x)"',
        aliases=("y",),
        starter=True,
    ),
    Field(
        "x",
        f.several(VALUE, 2, 2),
        'its range; for sin and the like, ["0 deg", "90 deg"]',
        "[1, 2]",
        starter=True,
    ),
    Field(
        "input",
        f.several(f.DIRECTION, 1, MOST),
        "crank's first and last angle; with no function, its angle in each position",
        '["90 deg", "150 deg"]',
        starter=True,
    ),
    Field(
        "output", f.several(f.DIRECTION, 1, MOST), "rocker's, likewise", '["30 deg", "90 deg"]', starter=True
    ),
    Field(
        "slider",
        f.several(f.DISTANCE, 1, MOST),
        "instead of output: a slider's positions along x, from the crank's centre",
        "[130, 110, 80]",
    ),
    Field(
        "input_turns",
        f.several(f.TURNED, 1, MOST - 1),
        "crank's turns from position 1, whose angle input may then give",
        '["40 deg cw", "90 deg cw"]',
    ),
    Field(
        "output_turns", f.several(f.TURNED, 1, MOST - 1), "rocker's, likewise", '["25 deg cw", "50 deg cw"]'
    ),
    Field(
        "slider_moves",
        f.several(f.DISTANCE, 1, MOST - 1),
        "slider's, likewise; to the right is positive",
        "[30, 70]",
    ),
    Field(
        "frame",
        f.LENGTH,
        "between the fixed pivots; 100 mm if nothing gives the size",
        '"100 mm"',
        starter=True,
    ),
    Field(
        "precision",
        f.Reader(_precision),
        "values of x, or how many of Chebyshev's; three if left out",
        "[1.1, 1.5, 1.9]",
        aliases=("precision_points",),
    ),
)


def _keys(data: Data) -> list[tuple[str, str]]:
    """For each end, the key of its settings and that of its moves."""
    slider = next((key for key in ("slider", "slider_moves") if data[key]), None)
    for key in ("output", "output_turns", "frame", "rocker") if slider else ():
        f.one_of(data, str(slider), key)
    return [("input", "input_turns"), ("slider", "slider_moves") if slider else ("output", "output_turns")]


def _settings(data: Data, key: str, moves: str) -> Reals:
    given = data[key] or [0.0]
    if data[moves] and given[1:]:
        raise InputError(f"beside {moves}, give {key} for position 1 only, or leave it out", key)
    if not (data[moves] or given[1:]):
        example = '["30 deg", "50 deg", "80 deg"]' if key != "slider" else "[130, 110, 80]"
        raise InputError(f"{key} needs two values or more, such as {key} = {example}; or add {moves}", key)
    return np.array([given[0], *(given[0] + move for move in data[moves])] if data[moves] else given, float)


def _range(data: Data) -> tuple[float, list[float]]:
    """How many radians a unit of x is, if it is an angle; and its two ends and any precision points."""
    # An x in degrees stays so on the sheet, and becomes radians only inside the function.
    per = math.radians(1) if any(end.unit in ("deg", "degree", "°") for end in data["x"]) else 1.0
    points = data["precision"] if isinstance(data["precision"], list) else ()
    values = [value.value / per if value.dimension else value.value for value in (*data["x"], *points)]
    low, high, *chosen = values
    if (
        math.isclose(low, high, abs_tol=1e-9)
        or len(set(chosen)) < len(chosen)
        or not all(min(low, high) <= x <= max(low, high) for x in chosen)
    ):
        raise InputError(
            "give a range of x with two different ends, and any precision points as different values "
            "inside it",
            "x",
        )
    if (
        per == 1
        and not data["x"][1].dimension
        and abs(high - low) > 10
        and re.search("(?i)(?<!a)(sin|cos|tan)(?!h)", data["function"])
    ):
        raise InputError(
            f'this range could be in degrees or radians; write "{high:g} deg" or "{high:g} rad"', "x"
        )
    return per, values


def _function(data: Data, ranges: list[Reals], keys: list[str]) -> Function:
    f.need(data, "function", "x", why="or give only the input and the output, in each position")
    for key, ends in zip(keys, ranges, strict=True):
        if len(ends) != 2:
            raise InputError(f"with a function, give {key} as two values: the first and the last", key)
        if not 1e-3 < abs(ends[1] - ends[0]) <= (math.inf if key == "slider" else math.tau):
            what = "positions" if key == "slider" else "angles, at most a turn apart"
            raise InputError(f"{key}: give two different {what}", key)
    with f.at("function"):
        formula = parse_formula(data["function"])
    per, (low, high, *chosen) = _range(data)
    crank, output = ((float(first), float(last)) for first, last in ranges)
    count = len(chosen) or data["precision"] or 3
    function = Function(lambda x: formula(x * per), (low, high), crank, output, chosen or None, count)
    xs = np.append(np.linspace(low, high, 241), function.precision)
    if len(bad := xs[~(np.abs(function.formula(xs)) < 1e12)]):
        raise InputError(
            f"the function has no finite value at x = {bad[0]:.6g}; change the range of x", "function"
        )
    if math.isclose(*function.y, rel_tol=1e-9, abs_tol=1e-12):
        raise InputError(
            "the function has the same value at both ends of the range, "
            "so y cannot be scaled to the output; change the range",
            "x",
        )
    return function


def _check_positions(wanted: Coordination, key: str) -> None:
    if len(wanted.settings[OUTPUT]) != wanted.count:
        raise InputError(
            f"the input has {wanted.count} positions but the {key} has {len(wanted.settings[OUTPUT])}; "
            "give as many of each",
            key,
        )
    ways = np.exp(1j * wanted.settings[INPUT])
    if np.count_nonzero(np.abs(ways[:, None] - ways) < 1e-4) > wanted.count:
        raise InputError("the crank is at the same angle in two positions; give different ones", "input")
    if np.ptp(wanted.settings[OUTPUT]) < 1e-4:
        raise InputError(f"the {key} does not move; give it different positions", key)


def coordination_of(data: Data) -> Coordination:
    keys = _keys(data)
    inputs, outputs = (_settings(data, *pair) for pair in keys)
    function = None
    if data["function"] or data["x"] or data["precision"]:
        function = _function(data, [inputs, outputs], [key for key, _ in keys])
        inputs, outputs = function.settings(function.precision)
    elif not data["input_turns"] and len(set(np.sign(np.diff(inputs)))) > 1:
        inputs = np.unwrap(inputs)  # 350°, 10° and 30° go forwards
    frame = None if keys[OUTPUT][0] == "slider" else data["frame"] or USUAL_FRAME
    stated = bool(data["input"]), bool(data[keys[OUTPUT][0]])
    wanted = Coordination(frame, (inputs, outputs), stated, function)
    _check_positions(wanted, keys[OUTPUT][0])
    return wanted


def coordination_rows(data: Data, wanted: Coordination) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = []
    if wanted.function:
        rows.append(("Function", f"$y$ = {literal(data['function'].rpartition('=')[2].strip())}"))
        rows.append(("$x$", " to ".join(map(number, wanted.function.x))))
    for key, moves in _keys(data):
        letter, words = {"input": "θ", "output": "ψ", "slider": "s"}[key], q if key == "slider" else degrees
        if data[key]:
            below = "_1" if data[moves] else ""
            rows.append(
                (
                    f"{key.capitalize()} ${letter}{below}$",
                    (" to " if wanted.function else ", ").join(map(words, data[key])),
                )
            )
        for n, move in enumerate(data[moves] or (), 2):
            symbol = f"Δ${letter}$" if wanted.function else f"${letter}_{{1{n}}}$"
            way = ("to the right" if move > 0 else "to the left") if key == "slider" else sense(move)
            rows.append((f"{key.capitalize()} {symbol}", f"{words(abs(move))} {way if move else ''}".strip()))
    return rows

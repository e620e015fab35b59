"""What is measured off a mesh, and what follows: paths and arcs of contact, angles of action and sliding."""

import math
from collections.abc import Collection
from typing import NamedTuple

from construct.base.markup import arm, degrees, over, q
from construct.board import measure
from construct.board.canvas import Point
from construct.board.record import Part
from construct.board.results import Result, calculated
from construct.gears.pairs.action import Action
from construct.gears.pairs.model import Pair
from construct.geometry.plane import TURN

NAMES = ("pinion", "gear")  # in the keys of results; on the sheet the gear may be a rack or a ring


class Paths(NamedTuple):
    approach: Result
    recess: Result
    whole: Result


def give_sizes(part: Part, whole: Action, found: Collection[str]) -> None:
    """Teeth and addenda are listed only if they were to be `found`."""
    pair = whole.pair
    for name, wheel in zip(NAMES, pair.wheels, strict=False):
        part.give(
            calculated(f"teeth_{name}", wheel.teeth, "", f"Teeth, {name}" if "teeth" in found else ""),
            calculated(f"pitch_radius_{name}", (wheel.cutter or wheel).pitch, "mm"),
            calculated(f"tip_thickness_{name}", max(wheel.tip_thickness, 0.0), "mm"),
        )
    for index, (centre, foot) in enumerate(zip(whole.centres, whole.feet, strict=True)):
        name = f"base_radius_{NAMES[index]}"
        part.give(measure.length(name, f"Base radius, {pair.names[index]}", centre, foot))
        part.expect({name: pair.wheel(index).base})
    for name, said, size in zip(NAMES, pair.names, pair.as_made(pair.addenda), strict=True):
        part.give(
            calculated(f"addendum_{name}", size, "mm", f"Addendum, {said}" if "addenda" in found else "")
        )
    part.give(calculated("module", (pair.wheel(0).cutter or pair).module, "mm"))
    if not pair.rack:
        part.give(calculated("centre_distance", pair.centre_distance, "mm", "Centre distance"))


def _exact(pair: Pair) -> dict[str, float]:
    """By way of the arcs that the pitch circles roll through."""
    paths = {"approach": pair.approach, "recess": pair.recess, "of_contact": pair.approach + pair.recess}
    arcs = {word: path / math.cos(pair.pressure_angle) for word, path in paths.items()}
    found = {f"path_{word}": path for word, path in paths.items()} | {
        f"arc_{word}": arc for word, arc in arcs.items()
    }
    for name, wheel in zip(NAMES, pair.wheels, strict=False):
        found[f"action_{name}"] = math.degrees(arcs["of_contact"] / wheel.pitch)
        found |= {
            f"{word}_angle_{name}": math.degrees(arcs[word] / wheel.pitch) for word in ("approach", "recess")
        }
    return found | {"contact_ratio": arcs["of_contact"] / pair.circular_pitch}


def give_contact(part: Part, pair: Pair, points: tuple[Point, Point, Point]) -> Paths:
    (start, pitch, end), cosine = points, math.cos(pair.pressure_angle)
    angle, module = ("$φ_w$", "$m$ cos $φ$/cos $φ_w$") if pair.off_standard else ("$φ$", "$m$")
    approach, recess, whole = paths = Paths(
        measure.length("path_approach", "Path of approach", start, pitch),
        measure.length("path_recess", "Path of recess", pitch, end),
        measure.length("path_of_contact", "Path of contact", start, end),
    )
    arc = calculated(
        "arc_of_contact",
        whole.number / cosine,
        "mm",
        "Arc of contact",
        working=f"{over('$KL$', f'cos {angle}')} = {over(whole.size, f'cos {degrees(pair.pressure_angle)}')}",
        uses=[whole],
    )
    circular = calculated(
        "circular_pitch",
        pair.circular_pitch,
        "mm",
        "Circular pitch",
        working=f"π{module} = π × {q(pair.module)}",
    )
    ratio = arc.number / circular.number
    part.give(
        *paths,
        arc,
        calculated("arc_approach", approach.number / cosine, "mm", uses=[approach]),
        calculated("arc_recess", recess.number / cosine, "mm", uses=[recess]),
        circular,
        calculated("base_pitch", pair.base_pitch, "mm"),
        calculated(
            "contact_ratio",
            ratio,
            "",
            "Contact ratio",
            working=f"{over('arc', 'circular pitch')} = {over(arc.size, circular.size)}",
            uses=[arc, circular],
        ),
    )
    for name, said, wheel in zip(NAMES, pair.names, pair.wheels, strict=False):
        action, symbol = math.degrees(whole.number / wheel.base), f"Angle of action, {said}"
        working = f"{over(arc.size, q(wheel.pitch))} × {over('180°', 'π')}"
        part.give(calculated(f"action_{name}", action, "deg", symbol, working=working, uses=[arc]))
        for word, path in (("approach", approach), ("recess", recess)):
            part.give(
                calculated(f"{word}_angle_{name}", math.degrees(path.number / wheel.base), "deg", uses=[path])
            )
    part.expect(lambda: _exact(pair))
    return paths


def give_sliding(part: Part, pair: Pair, paths: Paths, omega: float | None) -> None:
    if omega and part.slips("rpm-as-rad/s"):
        omega *= 60 / TURN
    radius, closing, from_whole_path = (
        pair.wheel(0).pitch,
        1 + pair.speed_ratio,
        part.slips("sliding-from-whole-path"),
    )
    rates = "$ω_1$" if pair.rack else f"($ω_1$ {'−' if pair.internal else '+'} $ω_2$)"
    if omega:
        working = f"$ω_1r$ = {q(omega, 'rad/s')} × {arm(radius)}"
        part.give(
            calculated(
                "pitch_line_velocity", omega * radius / 1000, "m/s", "Pitch-line speed", working=working
            )
        )
    part.give(calculated("sliding_ratio_pitch", 0.0))
    ends = (
        ("engagement", "K", paths.approach, pair.approach),
        ("disengagement", "L", paths.recess, pair.recess),
    )
    for word, point, own, exact in ends:
        path = paths.whole if from_whole_path else own
        ratio = calculated(f"sliding_ratio_{word}", closing * path.number / radius, uses=[path])
        ratio.series = "sliding_ratio"
        part.give(ratio)
        part.expect({f"sliding_ratio_{word}": closing * exact / radius})
        if omega:
            working = f"{rates}$P{point}$ = {q(omega * closing, 'rad/s')} × {arm(path.number, drawn=True)}"
            speed = omega * closing * path.number / 1000
            result = calculated(
                f"sliding_{word}", speed, "m/s", f"Sliding at ${point}$", working=working, uses=[path]
            )
            result.also = ("sliding_greatest",) if exact == max(pair.approach, pair.recess) else ()
            result.series = "sliding"
            part.give(result)
            part.expect({f"sliding_{word}": omega * closing * exact / 1000})

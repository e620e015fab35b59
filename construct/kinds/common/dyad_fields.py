"""The field that asks for a driving dyad, and the choices that it leaves."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from construct.base.errors import InputError
from construct.geometry.plane import cross, turned
from construct.linkages.synthesis.defects import Design
from construct.linkages.synthesis.dyad import Dyad
from construct.linkages.synthesis.free_choice import rounded
from construct.linkages.synthesis.guidance import Guidance
from construct.linkages.synthesis.precision_positions import spare_letters
from construct.problems import fields as f
from construct.problems.fields import Data, Field

MOST_SWING = math.radians(150)
TABLE = f.table(
    Field(
        "on",
        f.choice({"crank": "input", "rocker": "output", "body": "pole"}),
        "the link that it drives; a body is pivoted at its pole",
        '"rocker"',
    ),
    Field("at", f.LENGTH, "from that link's pivot to the dyad's pin", '"40 mm"'),
    Field("coupler", f.LENGTH, "the dyad's own", '"90 mm"'),
)


def _dyad(typed: Any, units: str) -> Data | None:
    if not isinstance(typed, Mapping) and not f.FLAG.read(typed, units):
        return None
    found: Data = TABLE.read(typed if isinstance(typed, Mapping) else {}, units)
    return found


DYAD = Field(
    "dyad",
    f.Reader(_dyad),
    "true adds a crank and coupler to drive it to and fro; or a table with any of on, at and coupler",
    '{ on = "crank", at = "30 mm" }',
    aliases=("driver_dyad", "driving_dyad"),
)


def _settled(
    data: Data, guidance: Guidance, on: str, pivot: complex, path: Sequence[complex], *, clear_of: complex
) -> Dyad:
    arms = [at - pivot for at in path]
    swing = turned(arms[0], arms[-1])
    within = all(cross(arms[0], arm) * swing >= 0 <= cross(arm, arms[-1]) * swing for arm in arms[1:-1])
    if not (within and 1e-3 < abs(swing) < MOST_SWING):
        raise InputError(
            f"dyad: the {on} does not swing from its first position to its last, through any other, in less "
            f"than {math.degrees(MOST_SWING):.0f}°; drive another link, or leave the dyad out",
            "dyad",
        )
    at = data["dyad"]["at"] or rounded(0.6 * abs(arms[0]), data["units"])
    crank = at * abs(math.sin(swing / 2))
    coupler = data["dyad"]["coupler"] or rounded(max(4 * crank, at), data["units"])
    if coupler <= 1.001 * crank:
        raise InputError(
            f"dyad: its coupler must be longer than its crank, {crank:.4g} mm; lengthen it", "dyad"
        )
    letters = spare_letters([*guidance.names, *guidance.letters, "P"], "GHO")
    return Dyad(on, pivot, (path[0], path[-1]), at, coupler, clear_of, letters)


def dyad_for(data: Data, guidance: Guidance, design: Design) -> Dyad | None:
    """Unless it is told which, it drives the crank; or the rocker, if only that is free of defects."""
    if not data["dyad"]:
        return None
    turned_round = design.from_the_rocker()
    sound = [not (each.branch_defect or each.order_defect) for each in (design, turned_round)]
    on = data["dyad"]["on"] or ("rocker" if sound == [False, True] else "crank")
    driven = design if on == "crank" else turned_round
    others = (driven.d or 0j, *(c for _, c in driven.pins))
    return _settled(
        data, guidance, on, driven.a, [b for b, _ in driven.pins], clear_of=sum(others) / len(others)
    )


def dyad_at_pole(data: Data, guidance: Guidance) -> Dyad:
    (first, second), *later = guidance.lines
    move = guidance.moves[0]
    chords = move.of(first) - first, move.of(second) - second
    if later[1:] or move.pole is None or abs(cross(*chords)) < 1e-4 * guidance.size**2:
        raise InputError(
            "dyad: a body can be a rocker only with two positions, whose bisectors cross; "
            'use on = "crank", or give other points of the body',
            "dyad",
        )
    return _settled(data, guidance, "body", move.pole, guidance.path(first), clear_of=guidance.middle)

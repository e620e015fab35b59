"""A four-bar that carries its coupler through two to five given positions."""

from itertools import combinations, product

from msgspec.structs import replace

from construct.base.errors import InputError
from construct.base.markup import coordinates, q, sym
from construct.board.subject import Method, Subject, as_method
from construct.geometry.plane import cross, dot
from construct.kinds.common.dyad_fields import DYAD, dyad_at_pole, dyad_for
from construct.kinds.common.guidance_fields import POSITIONS, guidance_of, guidance_rows
from construct.linkages.synthesis.centre_points import from_centre_points
from construct.linkages.synthesis.coupler_guidance import (
    Construction,
    for_moving_pins,
    guide,
    rock_about_pole,
)
from construct.linkages.synthesis.defects import Design
from construct.linkages.synthesis.displacements import Moves, Pair, centre_for, centres_on, undone
from construct.linkages.synthesis.fixed_pivots import for_fixed_pivots
from construct.linkages.synthesis.free_choice import ARMS, SHARES, rounded
from construct.linkages.synthesis.guidance import Guidance
from construct.linkages.synthesis.precision_positions import COUNTS, design_glossary, pin_label
from construct.problems import fields as f
from construct.problems.fields import Data, Field

PLACES = f.keyed(f.POINT_NAME, f.POSITION, 2)
BELOW = 1e-6 - 1j
FIELDS = (
    POSITIONS,
    Field("coupler", f.LENGTH, "length BC, for positions given by angle", '"90 mm"', starter=True),
    Field(
        "pivots",
        PLACES,
        "the fixed pivots, if the pins are to be found; with four or five positions, roughly",
        "{ A = [10, 0], D = [130, 10] }",
        aliases=("fixed_pivots", "fixed"),
    ),
    Field(
        "pins",
        PLACES,
        "the moving pins in position 1, if the positions give other points",
        "{ E = [-10, 40], F = [70, 70] }",
        aliases=("moving_pivots",),
    ),
    Field("crank", f.LENGTH, "with two positions: the length AB to use", '"70 mm"'),
    Field("rocker", f.LENGTH, "with two positions: the length DC to use", '"70 mm"'),
    DYAD,
    Field("names", f.names(4), "letters for the four-bar's A, B, C and D", '"O2 A B O4"', tuple("ABCD")),
)


def _chord(data: Data, moves: Moves, at: complex, letter: str, key: str) -> float:
    """The longest between the positions of a pin, or of a pivot as the body sees it. They must fix a link."""
    path = [at, *(move.of(at) for move in moves)]
    chords = [abs(a - b) for a, b in combinations(path, 2)]
    source = f.one_of(data, "pivots", "pins") or "positions"
    seen, other = (
        (", as the body sees it,", "move it")
        if data["pivots"]
        else ("", "choose another point of the coupler")
    )
    if min(chords) < f.SHORTEST:
        raise InputError(
            f"{letter}{seen} is in the same place in two positions, so it has no bisector; {other}", source
        )
    if len(path) == 3 and abs(cross(path[1] - path[0], path[2] - path[0])) < 2e-3 * max(chords) ** 2:
        raise InputError(
            f"the positions of {letter}{seen} lie in a line, so it needs a slider, not a {key}; {other}",
            source,
        )
    if data[key] and len(path) == 2 and data[key] < chords[0] / 2:
        raise InputError(f"{key}: it must be at least {chords[0] / 2:.4g} mm to reach both positions", key)
    return max(chords)


def _other_ends(moves: Moves, at: complex, lengths: list[float]) -> list[complex]:
    """Of the links from one point. With two positions, those of some lengths."""
    if len(moves) == 2:
        return [end for end in [centre_for(moves, at)] if end is not None]
    return [end for length in lengths for end in centres_on(moves[0], at, (at, length))]


def _no_link(key: str) -> InputError:
    return InputError(f"the {key} would have no finite length; change a position a little", "positions")


def _for_pins(data: Data, guidance: Guidance) -> Design:
    letters, links = guidance.names[1:3], list[Pair]()
    pins = [data["pins"][letter] for letter in letters] if data["pins"] else guidance.lines[0]
    if (coupler := abs(pins[1] - pins[0])) < f.SHORTEST:
        raise InputError("pins: the two are in one place; move one of them", "pins")
    for pin, letter, key in zip(pins, letters, ARMS, strict=True):
        chord = _chord(data, guidance.moves, pin, letter, key)
        if not (
            pivots := _other_ends(
                guidance.moves, pin, [data[key] or rounded(max(1.2 * chord, 0.8 * coupler))]
            )
        ):
            raise _no_link(key)
        links.append((max(pivots, key=lambda at: dot(at, BELOW)), pin))
    return guidance.design(*links)


def _for_pivots(data: Data, guidance: Guidance) -> Design:
    moves, options = undone(guidance.moves), []
    for letter, key in zip(guidance.names[::3], ARMS, strict=True):
        pivot = data["pivots"][letter]
        reach = max(_chord(data, moves, pivot, letter, key), abs(pivot - guidance.lines[0][0]))
        lengths = [data[key]] if data[key] else [rounded(share * reach, data["units"]) for share in SHARES]
        options.append([(pivot, pin) for pin in _other_ends(moves, pivot, lengths)])
    if design := guidance.best(list(product(options[0], options[1]))):
        return design
    raise InputError(
        "pivots: these give a link of no length, or of no finite one; move one of them", "pivots"
    )


def _designed(data: Data, guidance: Guidance) -> tuple[Construction, Design]:
    count = len(guidance.lines)
    for key in ("pins", *ARMS) if count > 3 else ARMS if count == 3 else ():
        if data[key]:
            raise InputError(f"{key}: {COUNTS[count]} positions fix it, so leave it out", key)
    if count > 3:
        a, d = (data["pivots"] and data["pivots"][letter] for letter in guidance.names[::3])
        return from_centre_points, guidance.calculated((a, d) if data["pivots"] else None)
    if data["pivots"]:
        return for_fixed_pivots, _for_pivots(data, guidance)
    return for_moving_pins, _for_pins(data, guidance)


def _method(data: Data, guidance: Guidance) -> Method:
    if data["dyad"] and data["dyad"]["on"] == "body":
        for key in ("pivots", "pins", *ARMS):
            if data[key]:
                raise InputError(
                    f"{key}: a body that rocks about its pole has no side links; leave it out", key
                )
        return as_method(rock_about_pole, guidance, dyad_at_pole(data, guidance))
    construction, design = _designed(data, guidance)
    return as_method(guide, construction, guidance, design, dyad_for(data, guidance, design))


def prepare(data: Data) -> Subject:
    guidance, notes = guidance_of(data)
    rows, near = guidance_rows(guidance), " near" if len(guidance.lines) > 3 else ""
    rows += [(f"Pivot {sym(name)}{near}", coordinates(at)) for name, at in (data["pivots"] or {}).items()]
    rows += [
        (f"Pin {pin_label(name, 1, 0).symbol}", coordinates(at)) for name, at in (data["pins"] or {}).items()
    ]
    rows += [(key.capitalize(), q(data[key])) for key in ARMS if data[key]]
    subject = Subject.single("Four-bar for given coupler positions", rows, _method(data, guidance), notes)
    lacks = {"dyad.*": "it needs dyad = true, so add that"} if not data["dyad"] else {}
    return replace(subject, glossary=design_glossary(guidance.names), lacks=lacks)

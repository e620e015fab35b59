"""The working of Freudenstein's equation, as a sheet sets it out."""

import math
from collections.abc import Sequence

from construct.base.errors import listing
from construct.base.markup import degrees, number, q
from construct.board.record import Part
from construct.board.results import calculated
from construct.geometry.plane import TURN, Reals, tidied
from construct.linkages.synthesis.coordination import INPUT, OUTPUT, Generator
from construct.linkages.synthesis.freudenstein import coefficients, equations, kept_end
from construct.linkages.synthesis.precision_points import letter_of, setting_words
from construct.linkages.synthesis.precision_positions import COUNTS

FOUR_BAR = (
    "$K_1$ = frame/crank, $K_2$ = frame/rocker and "
    "$K_3$ = (crank² − coupler² + rocker² + frame²)/(2 crank × rocker)"
)
SLIDER_CRANK = "$K_1$ = 2 crank, $K_2$ = 2 crank × offset and $K_3$ = crank² − rod² + offset²"


def _starts(generator: Generator) -> list[float]:
    """Where each link itself is in position 1."""
    angle, output = (float(each[0]) for each in generator.settings)
    return [angle % TURN, output % TURN if generator.wanted.frame else output]


def starting_settings(part: Part, generator: Generator, solutions: Sequence[Generator]) -> None:
    """Four or five equations agree only if one or both links start where they must."""
    wanted = generator.wanted
    ends = [end for end in (INPUT, OUTPUT) if wanted.count == 5 or end != (kept_end(wanted) or INPUT)]
    symbols = [f"${letter_of(wanted, end)}_1$" for end in (INPUT, OUTPUT)]
    part.step(
        f"Three coefficients cannot satisfy {COUNTS[wanted.count]} equations, so keep the moves from "
        f"position 1, but take {listing(symbols[end] for end in ends)} as unknown too. Eliminating the "
        f"coefficients leaves a {'quadratic' if wanted.count == 4 else 'cubic'}."
    )
    if wanted.count == 4 and kept_end(wanted) is None:
        part.say(f"{symbols[INPUT]} is chosen as {degrees(_starts(generator)[INPUT])}.")
    elif len(solutions) == 1:
        part.say("It gives one linkage.")
    else:
        part.say(f"It gives {len(solutions)} linkages; take number {solutions.index(generator) + 1}.")
        header = ("No.", *symbols, *(name.capitalize() for name in generator.design.lengths), "Defect")
        table = part.table("solutions", "Solutions", header)
        for n, each in enumerate(solutions, 1):
            design = each.design
            starts = (setting_words(wanted, end, start) for end, start in enumerate(_starts(each)))
            fault = "branch" if design.branch_defect else "order" if design.order_defect else "none"
            table.rows.append((str(n), *starts, *map(q, design.lengths.values()), fault))
    angle, output = _starts(generator)
    part.give(calculated("crank_angle", math.degrees(angle), "deg", f"Crank angle {symbols[INPUT]}"))
    if wanted.frame:
        part.give(calculated("rocker_angle", math.degrees(output), "deg", f"Rocker angle {symbols[OUTPUT]}"))
    else:
        part.give(calculated("slider_position", output, "mm", f"Slider position {symbols[OUTPUT]}"))


def _row(factors: Reals, right: float, units: Sequence[str]) -> tuple[str, ...]:
    first, second, third, right = (round(float(each), 12) for each in (*factors, right))
    signs = ["−" if each < 0 else "+" for each in (second, third)]
    terms = f"{q(first, units[0])} $K_1$", f"{signs[0]} {number(abs(second))} $K_2$", f"{signs[1]} $K_3$"
    return *terms, f"= {q(right, units[1])}"


def solve_equations(part: Part, generator: Generator, *, nearly: bool) -> None:
    """If they can only be `nearly` satisfied, by least squares."""
    frame, count = generator.wanted.frame, generator.wanted.count
    how = "solve by least squares" if nearly else "solve" if count == 3 else "solve any three"
    part.step(
        f"Write Freudenstein's equation for the {COUNTS.get(count, count)} positions, and {how} for "
        f"{FOUR_BAR if frame else SLIDER_CRANK}."
    )
    if frame:
        header, units = ("$K_1$ cos $ψ$", "− $K_2$ cos $θ$", "+ $K_3$", "= cos($θ$ − $ψ$)"), ("", "", "")
    else:
        header, units = ("$K_1 s$ cos $θ$", "+ $K_2$ sin $θ$", "− $K_3$", "= $s$²"), ("mm", "mm2", "mm2")
    rows, rights = equations(frame, *generator.settings)
    table = part.table("freudenstein", "Freudenstein's equation", header)
    table.rows += (_row(row, right, units) for row, right in zip(rows, rights, strict=True))
    if nearly:
        part.say(
            "Multiply each equation by its factor of one coefficient and add, to get three normal equations."
        )
        table = part.table("normal", "Normal equations", ("$K_1$", "$K_2$", "$K_3$", "Sum"))
        sums = zip(rows.T @ rows, rows.T @ rights, strict=True)
        table.rows += (tuple(number(round(each, 12), 6) for each in (*row, right)) for row, right in sums)
    found = coefficients(frame, *generator.settings).tolist()
    for n, (k, unit) in enumerate(zip(found, units, strict=True), 1):
        part.give(calculated(f"K{n}", tidied(k, max(map(abs, found))), unit, f"$K_{n}$"))
        part.grounds.append(f"K{n}")

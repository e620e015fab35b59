"""A function generator by calculation: Freudenstein's equation, for three positions or more."""

import math

import numpy as np
from msgspec.structs import replace

from construct.base.errors import InputError
from construct.geometry.plane import TURN, Reals
from construct.linkages.synthesis.burmester import burmester_links, circle_points, links_from
from construct.linkages.synthesis.coordination import INPUT, OUTPUT, Coordination, Generator
from construct.linkages.synthesis.displacements import Pair


def equations(frame: float | None, inputs: Reals, outputs: Reals) -> tuple[Reals, Reals]:
    """The factors of K1, K2 and K3 in each position, and the right-hand sides.

    A four-bar has K1 cos ψ − K2 cos θ + K3 = cos(θ − ψ), and a slider-crank K1 s cos θ + K2 sin θ − K3 = s².
    """
    ones = np.ones(len(inputs))
    if frame is None:
        return np.column_stack([outputs * np.cos(inputs), np.sin(inputs), -ones]), outputs**2
    return np.column_stack([np.cos(outputs), -np.cos(inputs), ones]), np.cos(inputs - outputs)


def coefficients(frame: float | None, inputs: Reals, outputs: Reals) -> Reals:
    """By least squares, which is exact if the equations agree."""
    return np.asarray(np.linalg.lstsq(*equations(frame, inputs, outputs), rcond=None)[0], float)


def fitted(wanted: Coordination) -> Generator:
    """The linkage whose links lie at the stated settings: exactly for three, and nearly for more."""
    frame, size, (inputs, outputs) = wanted.frame, wanted.size, wanted.settings
    outputs = outputs if frame else outputs / size
    k1, k2, k3 = k = coefficients(frame, inputs, outputs).tolist()
    least = min(abs(k1), abs(k2)) if frame else abs(k1)
    if np.linalg.cond(equations(frame, inputs, outputs)[0]) > 1e9 or least < 1e-4 or max(map(abs, k)) > 1e4:
        raise InputError(
            f"these positions fix no {'four-bar' if frame else 'slider-crank'} of finite size; "
            "change a starting angle or a range",
            "input",
        )
    crank, arm = (1 / k1, 1 / k2) if frame else (k1 / 2, k2 / k1)
    square = crank**2 + arm**2 + (1 - 2 * crank * arm * k3 if frame else -k3)
    if square < 1e-12:
        raise InputError(
            "these positions need a coupler of no length; change a starting angle or a range", "input"
        )
    return Generator(wanted, size * crank, size * math.sqrt(square), size * arm)


def kept_end(wanted: Coordination) -> int | None:
    """With four positions, the link that keeps its stated angles."""
    return next(
        (end for end in (INPUT, OUTPUT) if wanted.stated[end] and wanted.pivot(end) is not None), None
    )


def _for_four(wanted: Coordination) -> list[Generator]:
    kept = kept_end(wanted)
    end = kept or INPUT
    # With no starting angle given, round ones are tried.
    starts = np.arange(0, TURN / 2, TURN / 72) if kept is None else wanted.settings[end][:1]
    moves, pivot = wanted.relative(end), wanted.pivot(end) or 0j
    pins = np.concatenate(
        circle_points(moves, pivot, np.asarray(wanted.size * np.exp(1j * starts), complex))
    ).tolist()
    links: list[Pair] = links_from(moves, pins, wanted.size)
    found = [wanted.through(link if end == INPUT else link[::-1]) for link in links]
    return found if kept is None else [_as_stated(each, kept) for each in found]


def _as_stated(generator: Generator, end: int) -> Generator:
    """A link that lies along its stated line has no lead, though it may point the other way."""
    sign, (crank_lead, rocker_lead) = math.copysign(1, math.cos(generator.leads[end])), generator.leads
    if end == INPUT:
        return replace(generator, crank=sign * generator.crank, leads=(0.0, rocker_lead))
    return replace(generator, arm=sign * generator.arm, leads=(crank_lead, 0.0))


def exact_generators(wanted: Coordination) -> list[Generator]:
    """Every linkage through four or five positions, the best first. Starting angles are unknowns too."""
    if wanted.count == 4:
        found = _for_four(wanted)
    else:
        found = [wanted.through(link) for link in burmester_links(wanted.relative(INPUT), 0j, wanted.size)]
    if usable := [each for each in found if math.isfinite(each.design.merit)]:
        return sorted(usable, key=lambda each: -each.design.merit)
    raise InputError(
        f"no linkage passes exactly through these {wanted.count} positions; change a starting angle or "
        'a range, or add by = "least-squares" to come near them',
        "input",
    )

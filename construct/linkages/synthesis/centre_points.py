"""A four-bar for four or five positions of a body, from Burmester's calculated points."""

import math

import numpy as np

from construct.base.markup import coordinates, q, sym
from construct.board.marks import Curve
from construct.board.record import Part
from construct.board.results import calculated
from construct.geometry.sampling import runs
from construct.geometry.window import Window, thinned
from construct.linkages.synthesis.body_positions import Drawn, in_positions, measure_links
from construct.linkages.synthesis.defects import Design
from construct.linkages.synthesis.guidance import Guidance


def _centre_point_curve(drawn: Drawn, guidance: Guidance) -> None:
    window = Window.round(drawn.view.points.values(), [], 1, margin=0.12)
    first, second = guidance.centre_points(np.linspace(0, math.pi, 20001))
    # Where the line from the pole leaves the curve, its two meetings run together.
    edges = np.flatnonzero(np.diff(np.isfinite(first)))
    joins = [np.array([first[n], second[n]]) for edge in edges for n in (edge, edge + 1)]
    pieces = [
        Curve(thinned(piece), "construction")
        for branch in (first, second, *joins)
        for run in runs(branch, np.abs(branch - guidance.middle) < 3 * abs(window.high - window.low))
        for piece in window.clip(run)
    ]
    if pieces:
        max(pieces, key=lambda piece: np.ptp(piece.points.real)).label = "centre-point curve"
    drawn.view.curve(*pieces)


def from_centre_points(part: Part, guidance: Guidance, design: Design) -> Drawn:
    a, b, c, d = guidance.names
    part.step(
        "A side link keeps its length, which gives one equation for each move from position 1, in the "
        "coordinates of its pivot and its pin."
    )
    if len(guidance.lines) == 4:
        part.say(
            "Three equations leave the pivot free on a cubic, the centre-point curve. Take the two fixed "
            "pivots on it, and solve for their pins."
        )
    else:
        links = guidance.burmester_links
        part.say(f"Four equations leave a quartic, which gives {len(links)} links. Take two.")
        table = part.table("burmester", "Burmester's points", ("Pivot", "Pin in position 1", "Length", "As"))
        for pivot, pin in links:
            name = {design.a: a + b, design.d: d + c}.get(pivot)
            table.rows.append(
                (coordinates(pivot), coordinates(pin), q(abs(pin - pivot)), sym(name) if name else "")
            )
    pivots = design.a, design.d or 0j
    for word, letters, places in (("pivot", (a, d), pivots), ("pin", (b, c), design.pins[0])):
        for letter, at in zip(letters, places, strict=True):
            part.give(calculated(f"{word}_{letter}", at, "mm", f"{word.capitalize()} {sym(letter)}"))
    drawn = in_positions(part, guidance, pivots, design.pins[0])
    if len(guidance.lines) == 4 and drawn.view.hand.inks:
        _centre_point_curve(drawn, guidance)
    part.say("Measure the links.")
    measure_links(part, drawn.pivots, drawn.pins[0], design)
    return drawn

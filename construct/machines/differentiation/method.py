"""The construction: rays from a pole, parallel to chords or tangents, cut off the heights of the next curve.

The pole distance is kept as a time, τ. A ray then rises as far as the curve would in that time, whatever
scales the sheet chooses, and each derived scale is the one before it over τ.
"""

from itertools import pairwise

import numpy as np

from construct.base.markup import q, scaled
from construct.board.canvas import SMALL, named
from construct.board.marks import Dimension
from construct.board.record import Board, Part
from construct.board.results import Result
from construct.machines.differentiation.curves import WORDS, Curves
from construct.machines.differentiation.diagram import ACROSS, Diagram
from construct.machines.differentiation.values import Peak, Reader, tabulate


def _displacement(part: Part, curves: Curves) -> Diagram:
    diagram = Diagram(part, curves)
    title = diagram.trace.title[0].lower() + diagram.trace.title[1:]
    part.step(f"Plot the {title} against {curves.base.words}, and draw a fair curve through the points.")
    diagram.view.note = f"Across: {curves.base.words}"
    diagram.frame()
    for n, (x, height) in enumerate(zip(diagram.stations, diagram.heights(diagram.stations), strict=True)):
        diagram.plot(n, x, height)
    diagram.fair()
    return diagram


def _chords(source: Diagram) -> list[float]:
    """Gives their slopes."""
    points = source.points
    if source.curves.cyclic and source.order:  # the first point again, in the next cycle
        points = [*points, source.view.mark(points[0] + source.width, SMALL)]
    source.view.outline(*points, role="construction")
    return [(b - a).imag / (b - a).real for a, b in pairwise(points)]


def _tangents(source: Diagram) -> list[float]:
    """Gives their slopes, as a mirror finds them: from the curve close by, not from the model's rates."""
    sites, near = source.trace.sites, 1e-5 * source.width
    wide, narrow = (
        (source.heights(sites + h) - source.heights(sites - h)) / (2 * h) for h in (near, near / 2)
    )
    slopes: list[float] = (2 * narrow - wide).tolist()  # true even where a spline's pieces join
    for point, slope in zip(source.points, slopes, strict=True):
        half = complex(1, slope) / np.hypot(1 / (0.06 * source.width), slope / (0.25 * source.size))
        ends = (point - half * (point.real > sites[0]), point + half * (point.real < sites[-1]))
        source.view.segment(*ends)
    return slopes


def _rays(part: Part, source: Diagram, diagram: Diagram) -> list[float]:
    """Gives the heights that they cut off on the axis."""
    view, order, distance, curves = diagram.view, diagram.order, diagram.pole_distance, diagram.curves
    first = (
        "Join each point to the next by a chord." if curves.by_chords else "Draw the tangent at each point."
    )
    part.step(
        f"{first} Below, on the base line for {WORDS[order]}, take a pole $P_{order}$ at $τ_{order}$ = "
        f"{q(diagram.times[-1], 's')} from the axis: that is, {scaled(distance, curves.base.unit, ACROSS)}. "
        f"From it draw a ray parallel to each {curves.line}, to cut the axis."
    )
    diagram.frame()
    left = complex(diagram.stations[0])
    pole = view.mark(left - distance, named(f"P{order}", "pole", away=-1))
    view.segment(pole, left, role="component")
    slopes = _chords(source) if curves.by_chords else _tangents(source)
    rises = [diagram.as_drawn(slope * distance) for slope in slopes]
    for rise in rises:
        view.segment(pole, view.mark(left + 1j * rise, SMALL))
    below = 1j * min(0.0, *rises)
    view.add(Dimension(pole + below, left + below, f"$τ_{order}$", -0.5))
    view.segment(pole, pole + below, role="dimension")
    return rises


def _projected(part: Part, diagram: Diagram, rises: list[float]) -> list[Result]:
    curves, found = diagram.curves, []
    where = "the middle of its interval" if curves.by_chords else "the ordinate of its point"
    part.step(
        f"Project each cut across to {where}, and draw the {WORDS[diagram.order]} curve. Its scale is the "
        "last "
        f"one divided by $τ_{diagram.order}$."
    )
    for n, (x, rise) in enumerate(zip(diagram.trace.sites, rises, strict=True), curves.first_number):
        point = diagram.plot(n, x, rise)
        diagram.view.segment(complex(diagram.stations[0], rise), point)
        diagram.view.segment(complex(x), point)
        found.append(Reader(part, diagram).read(f"{diagram.trace.key}_{curves.line}_{n}", "", point))
    diagram.fair()
    return found


def _only_velocity(board: Board, curves: Curves) -> bool:
    """The second differentiation starts on the velocity diagram, so pruning could not take all of it away."""
    wished = board.wished(rf"(?:displacement|velocity)-curve|{curves.traces[1].key}(?:_.*)?")
    return 0 < len(wished) == len(board.wishes)


def differentiate(board: Board, method: str, curves: Curves) -> list[Peak]:
    """Draw the three curves as a part of the board. Gives the peaks of the two rates."""
    part = board.part(method, "Graphical differentiation")
    source, readings, peaks = _displacement(part, curves), [], list[Peak]()
    for _ in range(1 if _only_velocity(board, curves) else 2):
        diagram = Diagram(part, curves, source)
        readings.append((diagram, _projected(part, diagram, _rays(part, source, diagram))))
        reader, source = Reader(part, diagram), diagram
        reader.give_scale()
        peaks += reader.peaks()
        reader.give_asked()
    tabulate(part, readings)
    return peaks

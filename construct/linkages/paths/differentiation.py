"""Graphical differentiation of a mechanism's displacement curve, checked against the solver's rates."""

import math
from functools import partial

import numpy as np

from construct.base.markup import q, sym
from construct.board.record import Board
from construct.geometry.plane import Reals
from construct.linkages.analysis.mechanism import Mechanism
from construct.linkages.paths.graphs import SHORT_OF_LIMITS, usual_subject
from construct.linkages.paths.quantities import Quantity, of_link, of_point
from construct.linkages.paths.sweep import Sweep, Tracing, sweep_of
from construct.machines.differentiation.curves import LINEAR, WORDS, Base, Curves, Trace
from construct.machines.differentiation.method import differentiate

INTERVALS = 12


def _along_an_axis(mechanism: Mechanism, sweep: Sweep, name: str) -> list[Quantity]:
    """A point on a curved path is followed across or up, whichever way it travels further."""
    cycle, speed = mechanism.cycle, mechanism.linkage.lead.speed or 1.0
    path = cycle.places(sweep.evenly(73)).point(name)
    axis, letter, word = (
        (1, "x", "Horizontal") if np.ptp(path.real) >= np.ptp(path.imag) else (1j, "y", "Vertical")
    )

    def part(order: int, positions: Reals) -> Reals:
        whole = (
            cycle.motion(positions, speed).point(name, order) / 1000
            if order
            else cycle.places(positions).point(name)
        )
        return np.asarray((whole / axis).real)

    return [
        Quantity(
            f"{key}_{name}_{letter}", f"{word} {title} of {sym(name)}", LINEAR[order], partial(part, order)
        )
        for order, (key, title) in enumerate(zip("sva", WORDS, strict=True))
    ]


def _quantities(mechanism: Mechanism, sweep: Sweep, subject: str | int) -> list[Quantity]:
    if isinstance(subject, int):
        return of_link(mechanism, sweep, subject)
    sliding = any(slide.point == subject and slide.on_frame for slide in mechanism.linkage.slides)
    return (of_point if sliding else _along_an_axis)(mechanism, sweep, subject)


def differentiated(board: Board, mechanism: Mechanism, tracing: Tracing) -> None:
    """Time runs to the right, so the base is how far the driver has moved in its own sense."""
    lead, whole = mechanism.linkage.lead, sweep_of(mechanism, tracing)
    sweep, speed = whole.inset(SHORT_OF_LIMITS), lead.speed or 1.0
    unit, per_position = ("deg", math.degrees(1)) if lead.turning else ("mm", 1.0)
    start, width = sweep.low if speed > 0 else sweep.high, (sweep.high - sweep.low) * per_position
    sites = np.linspace(0, width, INTERVALS + 1)

    def trace(quantity: Quantity) -> Trace:
        def at(moved: Reals) -> Reals:
            return quantity.at(start + moved / math.copysign(per_position, speed))

        return Trace(quantity.key, quantity.title, quantity.unit, at, sites, (0.0, width))

    subject = tracing.plots[0] if tracing.plots else usual_subject(mechanism.linkage)
    displacement, velocity, acceleration = map(trace, _quantities(mechanism, whole, subject))
    words = f"the driver's {'turn' if lead.turning else 'travel'} from {q(lead.stated(start), unit)}"
    base = Base(words, unit, abs(speed) * per_position, from_rpm=lead.turning)
    differentiate(board, "differentiation", Curves(base, (displacement, velocity, acceleration)))
    if whole.limited:
        board.parts[-1].notes.append(
            f"The driver cannot turn right round. The curves stop {SHORT_OF_LIMITS:.0%} short of its limits."
        )

"""A gap of the pinion as its cutter makes it: the rack's positions, and the outline that they leave."""

import math

import numpy as np

from construct.base.markup import q
from construct.board.canvas import SMALL, Label, Point, Scale
from construct.board.marks import Curve, Dot, Note
from construct.board.record import Part
from construct.board.view import View
from construct.gears.pairs import teeth
from construct.gears.pairs.cutter import Cutter
from construct.gears.pairs.model import Wheel
from construct.geometry.plane import Points, arc_points, polar
from construct.geometry.window import Window, thinned

POSITIONS = 6  # of the cutter, to each side of the middle one


def _cutting_tooth(cutter: Cutter, top: float) -> Points:
    """One tooth of the rack, as far out as the radius `top`."""
    tip = arc_points(cutter.corner, cutter.rounding, math.pi, cutter.pressure_angle - math.pi / 2, 13)
    half = np.append(tip, tip[-1] + (top - tip[-1].real) * complex(1, math.tan(cutter.pressure_angle)))
    return np.concatenate([half[::-1].conj(), half])


def _fillet_points(view: View, cutter: Cutter) -> list[Point]:
    """Each is on the line from the pitch point through the centre of the cutter's corner."""
    inward, found = cutter.pitch - cutter.corner.real, []
    if abs(inward) < 1e-3 * cutter.module:  # the two points are one, and the corner is only stamped in
        return []
    for roll in cutter.roll(cutter.last_slant * np.array([0.45, 0.8, 0.95])):
        pitch = view.mark(1j * polar(roll, cutter.pitch), SMALL)
        centre = view.mark(1j * complex(cutter.carried(cutter.corner, roll)))
        found.append(view.along(centre, inward * (centre - pitch), cutter.rounding, SMALL))
        view.segment(pitch, found[-1], role="dimension")
    return found


def _blank(view: View, wheel: Wheel, cutter: Cutter) -> list[Points]:
    """A gap between two teeth, with the view cut down to it. Gives their outline."""
    half = min(1.45 * math.pi / wheel.teeth, 1.0)
    low = complex(-wheel.tip * math.sin(half), cutter.root * math.cos(half) - 0.4 * cutter.module)
    view.window = window = Window(low, complex(-low.real, wheel.tip + 0.5 * cutter.module))
    edge = 1j * polar(math.pi / wheel.teeth) * teeth.outline(wheel, 96, range(-2, 2))
    view.add(*(Curve(piece, "", fill="tint") for piece in window.clip_area(np.append(edge, 0j))))
    circles = (cutter.pitch, "pitch", "centre", 1), (cutter.base, "base", "construction", -1)
    for radius, word, role, side in circles:
        view.circle_through(0j, radius, role=role)
        for start, sweep in window.arcs(0j, radius)[:1]:
            view.add(Dot(polar(start if side > 0 else start + sweep, radius), word, "none", side))
    tooth = _cutting_tooth(cutter, wheel.tip + 0.3 * cutter.module)
    furthest = 0.8 * math.pi / wheel.teeth + 0.5 * math.sqrt(1 - (cutter.root / wheel.tip) ** 2)
    for n in range(-POSITIONS, POSITIONS + 1):
        pieces = window.clip(1j * cutter.carried(tooth, furthest * n / POSITIONS))
        view.add(*(Curve(piece, "construction" if n else "component") for piece in pieces))
    return window.clip(edge)


def generation(part: Part, wheel: Wheel) -> None:
    cutter = wheel.cutter
    assert cutter
    view = part.view("cutting", "The pinion, as the rack cuts it", Scale("cutting", "mm", 165, 260))
    side = "outside" if cutter.shift > 0 else "inside"
    moved = (
        f", with its middle line {q(abs(cutter.shift) * cutter.module)} {side} that" if cutter.shift else ""
    )
    part.step(
        f"Roll the cutter on the pinion's circle of radius {q(cutter.pitch)}{moved}. Its flanks leave the "
        f"involutes. Its corners, of radius {q(cutter.rounding)}, leave the fillets: each cuts on the line "
        "from the rolling point through its centre."
    )
    if not part.board.hand.exact:  # no value is read from it
        return
    edges = _blank(view, wheel, cutter)
    view.curve(*(Curve(thinned(edge, 2e-5)) for edge in edges), through=_fillet_points(view, cutter))
    form, neck = 1j * cutter.fillet(cutter.last_slant * np.array([1, 0.85])).conj()
    view.mark(complex(form), Label("$F$", "F", away=1))
    view.add(Note(complex(neck), "undercut" if cutter.undercuts else "fillet"))
    view.note = "The involute begins at $F$"

"""A sketch of the shafts and their forks, in the plane of the shafts."""

import cmath
from itertools import pairwise

import numpy as np

from construct.base.markup import degrees
from construct.board.canvas import Label
from construct.board.marks import Angle, Curve
from construct.board.record import Part
from construct.board.view import View
from construct.geometry.plane import arc_points, polar
from construct.machines.hooke.model import Coupling

SHAFT = 4.6  # the length of each, in half-widths of a fork


def angle_symbol(coupling: Coupling, index: int) -> str:
    return f"$α_{index + 1}$" if coupling.double else "$α$"


def _fork(view: View, cross: complex, back: complex, *, flat: bool) -> None:
    """One that is square to the paper is seen edge on, with its arm of the cross as a pin."""
    if flat:
        bow = arc_points(cross + 0.3 * back, 1, cmath.phase(back) - np.pi / 2, np.pi)
        ends = cross - 1j * back, cross + 1j * back
        view.add(Curve(np.concatenate([ends[:1], bow, ends[1:]]), "given"))
        view.segment(*ends, role="component")
        for end in ends:
            view.mark(end, Label(kind="pin"))
    else:
        corners = (0.2j, 1.3 + 0.2j, 1.3 - 0.2j, -0.2j)
        view.outline(*(cross + back * at for at in corners), role="given", closed=True, fill="shade")
        view.mark(cross, Label(kind="pin"))


def shafts(part: Part, coupling: Coupling) -> None:
    view = part.sketch("shafts", "The shafts, at $θ$ = 0", 95 if coupling.double else 70, 125)
    part.step(
        "Sketch the shafts in their own plane, with the driving fork lying in it. "
        "The driver's turn $θ$ is reckoned from there."
    )
    ways, ends = [1 + 0j], [complex(-SHAFT), 0j]
    for index, joint in enumerate(coupling.joints):
        bend, cross = joint.angle * (-1) ** index, ends[-1]
        ways.append(ways[-1] * polar(bend))
        ends.append(cross + ways[-1] * SHAFT * (1.35 if coupling.double and not index else 1))
        _fork(view, cross, -ways[-2], flat=joint.flat)
        _fork(view, cross, ways[-1], flat=not joint.flat)
        view.segment(cross, cross + 3.6 * ways[-2], role="centre")
        label = f"{angle_symbol(coupling, index)} = {degrees(joint.angle)}"
        view.add(Angle(cross, cmath.phase(ways[-2]), bend, label, 3.2))
    names = ["driver", *["intermediate"] * coupling.double, "driven"]
    for index, ((start, end), way) in enumerate(zip(pairwise(ends), ways, strict=True)):
        first, last = start + 1.3 * way * (index > 0), end - 1.3 * way * (index < len(coupling.joints))
        view.segment(first, last, role="answer")
        view.mark(
            (first + last) / 2, Label(names[index], kind="none", away=1j * way * (1 if index == 1 else -1))
        )

"""The two views of a shaft: its planes from the side, and its masses or cranks from the end."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise

from construct.base.markup import amount, q, sub
from construct.board.canvas import Label, Scale
from construct.board.marks import Angle, Block, Circle, Dimension, Dot, Pivot
from construct.board.record import Part
from construct.board.view import View
from construct.geometry.plane import TURN, Ruled, heading, line_meets_circle, polar, unit
from construct.machines.balancing.engine import Engine
from construct.machines.balancing.shaft import Mass, lettered


def outwards(way: complex) -> complex:
    """The side for a caption at the end of a ray. One that is fully to the side has room kept for it."""
    return math.copysign(1, way.real) if abs(way.real) > 0.6 * abs(way) else way


def bearing_of(angle: float) -> str:
    return amount(round(math.degrees(heading(polar(angle))), 6), "deg")


def _weight(view: View, centre: complex, radius: float, role: str) -> None:
    view.add(Circle(centre, radius, role, fill="shade"))


class Planes:
    """The shaft from the side, with a line across it for each plane."""

    def __init__(self, part: Part, reach: Sequence[float], reference: float) -> None:
        """It will have to `reach` some planes, not all of which are known yet."""
        self.view = part.view("planes", "Planes", Scale("planes", "mm", 85, 135))
        self.half, self.reference = 0.12j * (max(reach) - min(reach)), reference
        self.view.join(min(reach), max(reach), role="centre")
        self._rows = 1

    def _line(self, plane: float, names: Sequence[str], role: str) -> None:
        self.view.segment(plane - self.half, plane + self.half, role=role)
        for name in names:
            self.view.mark(plane + self.half, Label(lettered(name), name, "none", 1j))

    def given(self, masses: Sequence[Mass], bearings: Mapping[str, float]) -> None:
        view, planes = self.view, {each.plane for each in masses if each.plane is not None}
        for plane in sorted(planes):
            self._line(plane, [each.name for each in masses if each.plane == plane], "given")
        for name, plane in bearings.items():
            view.add(Pivot(complex(plane)))
            view.mark(plane, Label(lettered(name), name, "pin", 1j))
        stops = sorted({*planes, *bearings.values(), self.reference})
        for plane in sorted({*stops} - planes):
            view.segment(
                plane - self.half, plane + self.half * (plane not in bearings.values()), role="centre"
            )
        view.mark(self.reference + 0.55 * self.half, Label("R.P.", kind="none", away=1 + 0.1j))
        view.note = "R.P. is the reference plane; $l$ is positive to its right"
        for left, right in pairwise(stops):
            view.add(Dimension(left - self.half, right - self.half, q(right - left), -0.8))

    def found(self, name: str, plane: float) -> None:
        self._line(plane, [name], "result")
        left, right = sorted((plane, self.reference))
        self._rows += 1
        label = q(right - left, drawn=True)
        self.view.add(Dimension(left - self.half, right - self.half, label, 0.2 - self._rows, found=True))


class EndView:
    """The masses at their radii and angles."""

    def __init__(self, part: Part, name: str, title: str, masses: Sequence[Mass]) -> None:
        """A mass that is known only by its m r has just a direction."""
        radii = [each.radius for each in masses if each.radius]
        self.view = part.view(name, title, Scale("end", "mm" if radii else "", 62, 120))
        self.reach = 1.2 * max(radii, default=1.0)
        self.view.mark(0j, Label(kind="pin"))
        self.view.segment(0j, self.reach, role="centre")
        self._arcs = 0

    def place(self, each: Mass, *, found: bool, angle_found: bool) -> None:
        assert each.angle is not None
        view, way = self.view, polar(each.angle)
        view.segment(0j, self.reach * way)
        if each.radius:
            role = "result" if found else "given"
            view.segment(0j, each.radius * way, role=role)
            _weight(view, each.radius * way, 0.06 * self.reach, role)
            view.mark(each.radius * way, Label(key=each.name, kind="small"))
        angle = q(math.degrees(each.angle), "deg", drawn=True) if angle_found else bearing_of(each.angle)
        away = way * polar(0.01) if angle_found else outwards(way)
        view.mark(self.reach * way, Label(f"{lettered(each.name)} at {angle}", kind="none", away=away))
        if angle_found:
            self._arcs += 1
            radius, label = self.reach * (0.1 + 0.16 * self._arcs), sub("θ", each.name)
            view.add(Angle(0j, 0.0, each.angle % TURN, label, radius))


def cranks(part: Part, name: str, title: str, angles: Mapping[str, float], engine: Engine) -> View:
    """Cranks from the end, with the lines of stroke. Those that coincide share a label."""
    view = part.view(name, title, Scale("cranks", "", 34, 56))
    view.states_scale = False
    view.circle_through(0j, 1)
    for axis in dict.fromkeys(engine.axes):
        view.segment(-polar(axis) * engine.in_line, polar(axis), role="centre")
    view.mark(0j, Label(kind="pin"))
    together: dict[str, list[str]] = {}
    for each, angle in angles.items():
        together.setdefault(bearing_of(angle - engine.zero), []).append(each)
    for bearing, names in together.items():
        way = polar(angles[names[0]])
        view.segment(0j, way, role="given")
        view.mark(way, Label(kind="dot"))
        view.mark(
            1.04 * way,
            Label(f"{', '.join(map(lettered, names))} at {bearing}", kind="none", away=outwards(way)),
        )
    return view


def cylinders_view(part: Part, engine: Engine) -> View:
    """The cranks, rods and pistons from the end. With no length of rod, they are only sketched."""
    crank, rod = engine.crank, engine.crank * (engine.ratio or 3.5)
    several = len(engine.cylinders) > 1
    scale = Scale("cylinders", "mm" if engine.ratio else "", *((52, 130) if several else (130, 240)))
    view = part.view("cylinders", "Cylinders and cranks" if several else "Engine", scale)
    view.circle_through(0j, crank, role="centre")
    heads: dict[str, list[str]] = {}
    for each, axis in zip(engine.cylinders, engine.axes, strict=True):
        way, pin = polar(axis), polar(each.angle or 0.0, crank)
        piston = line_meets_circle(Ruled(0j, way), pin, rod, ahead=True)
        view.outline(0j, pin, piston, role="given")
        view.add(Block(piston, way), Dot(piston, kind="pin"), Dot(pin, kind="pin"))
        heads.setdefault(bearing_of(axis), []).append(each.name)
    for axis, names in ((engine.axes[int(names[0]) - 1], names) for names in heads.values()):
        end = polar(axis, 1.25 * (crank + rod))
        view.segment(0j, end, role="centre")
        view.mark(end, Label(", ".join(names) * several, kind="none", away=end))
    for each in engine.throws if engine.counterweight and engine.balance_radius else ():
        centre = -polar(each.angle or 0.0, engine.balance_radius)
        view.segment(0j, centre, role="result")
        _weight(view, centre, 0.25 * crank, "result")
        view.mark(centre + 0.25 * crank * unit(centre), Label("$B$", kind="none", away=centre))
    view.mark(0j, Label(kind="pin"))
    if engine.angle:
        view.add(Angle(0j, engine.axes[0], engine.angle % TURN, "$θ$", crank * (1.25 if several else 0.6)))
    return view

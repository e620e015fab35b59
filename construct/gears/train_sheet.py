"""The gear-train sheet: pitch circles, a side schematic and the velocity diagram."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from construct.base.errors import listing
from construct.base.markup import literal, q
from construct.gears.arrangement import Arrangement
from construct.gears.train import Train
from construct.gears.train_tables import fraction, tabulate
from construct.geometry.marks import Circle, Curve, Dot, Guide, Line, Turn
from construct.geometry.plane import TURN, polar
from construct.geometry.record import Board, Part, Result, Scale, View


@dataclass(frozen=True)
class Solved:
    train: Train
    layout: Arrangement
    speeds: dict[str, Fraction]
    unit: str
    radians: float  # in one of that unit; per second, unless the unit is a number of turns
    torques: dict[str, Fraction]
    found_teeth: list[str]
    output: str | None

    def planets(self, carrier: str) -> list[str]:
        return [name for name in self.train.gears if self.train.carrier(name) == carrier]


def _pitch_circles(part: Part, solved: Solved) -> None:
    """One end view; or, where several arms would hide one another, one for each."""
    train = solved.train
    part.step("Draw the pitch circles to scale along a line of centres, each touching its mates.")
    if len(train.carriers) < 2:
        _end_view(part.view("train", "Pitch circles", Scale("train", "mm", 85)), solved, list(train.gears))
        return
    for number, arm in enumerate(dict.fromkeys(map(train.arm, train.meshes)), 1):
        names = [
            name
            for name in train.gears
            if any(name in mesh and train.arm(mesh) == arm for mesh in train.meshes)
        ]
        title = f"Pitch circles about {literal(arm)}" if arm else "Pitch circles on fixed axes"
        _end_view(
            part.view("train" + f"-{number}" * (number > 1), title, Scale("train", "mm", 85)), solved, names
        )


def _end_view(view: View, solved: Solved, names: list[str]) -> None:
    train, layout = solved.train, solved.layout
    for link, name in enumerate(names, 2):
        gear = train.gears[name]
        centre, radius, carrier = layout.centre[name], layout.radius[name], train.carrier(name)
        view.add(Circle(centre, radius, "given"), Dot(centre, kind="pin"))
        view.points[name] = centre
        way = polar((0.35, math.pi - 0.35, -0.5, math.pi + 0.5)[link % 4])
        label = f"*{literal(name)}* ({gear.teeth})"
        if solved.speeds[name]:
            view.add(
                Turn(
                    centre, way, float(solved.speeds[name]), label, radius * (1.1 if gear.internal else 0.68)
                )
            )
        else:
            view.add(Dot(centre + way * radius, f"{label}, fixed", "none", way * -train.sign(name)))
        count = (
            max(other.count for other in train.gears.values() if other.carrier == carrier) if carrier else 1
        )
        for turn in (polar(TURN * n / count) for n in range(1, count)):
            hub = layout.centre[carrier]
            view.add(
                Circle(hub + (centre - hub) * turn, radius, "ghost"),
                Line(hub, hub + (centre - hub) * turn, "ghost"),
            )
    for carrier in filter(None, dict.fromkeys(map(train.carrier, names))):
        hub = layout.centre[carrier]
        reach = [layout.centre[name] for name in solved.planets(carrier)]
        view.add(
            *(
                Line(hub, at, "result", literal(carrier) * (n == 0))
                for n, at in enumerate(dict.fromkeys(reach))
            )
        )
        view.add(*(Circle(hub, abs(at - hub), "centre") for at in reach))
        if solved.speeds[carrier]:
            view.add(Turn(hub, reach[0] - hub, float(solved.speeds[carrier]), "", 0.72 * abs(reach[0] - hub)))
    tops = [layout.centre[name].imag + side * layout.radius[name] for name in names for side in (-1, 1)]
    view.add(Line(1j * min(tops), 1j * max(tops), "centre", overrun=True))


def _schematic(part: Part, solved: Solved) -> None:
    """Each gear edge on in its own plane, with the shafts and arms that join them."""
    train, layout = solved.train, solved.layout
    view = part.view("schematic", "Side view", Scale("train", "mm", 85))
    view.note = "Widths are not to scale"
    part.step("Project a side view, with each set of gears in mesh in a plane of its own.")
    height = float(np.ptp([layout.centre[n].imag + s * r for n, r in layout.radius.items() for s in (-1, 1)]))
    gap = height * min(0.42, 1.1 / (max(layout.plane.values()) + 1))
    half, thick = min(0.03 * height, 0.12 * gap), 0.025 * height
    x = {name: plane * gap for name, plane in layout.plane.items()}
    hubs: dict[str, float] = dict(x)  # where each member meets its own axis

    def slab(left: float, right: float, low: float, high: float, link: int) -> None:
        corners = np.array(
            [complex(left, low), complex(right, low), complex(right, high), complex(left, high)]
        )
        view.add(Curve(corners, "component", closed=True, fill="shade" if link % 2 else "tint", link=link))

    def onwards(name: str, default: int) -> int:
        mates = [x[other] for other in x if other != name and train.shaft[other] == train.shaft[name]]
        here = x.get(name, max((x[planet] for planet in solved.planets(name)), default=0.0))
        return default if not mates or here in mates else 1 if max(mates) > here else -1

    for link, (name, gear) in enumerate(train.gears.items(), 2):
        y, radius = layout.centre[name].imag, layout.radius[name]
        if not gear.internal:
            slab(x[name] - half, x[name] + half, y - radius, y + radius, link)
            view.add(Dot(complex(x[name] + half, y + 0.55 * radius), f"*{literal(name)}*", "none", 1))
            continue
        hubs[name] = x[name] + onwards(name, -1) * 0.42 * gap
        for side in (1, -1):
            rim = y + side * (radius + thick)
            slab(x[name] - half, x[name] + half, y + side * radius, rim, link)
            if solved.speeds[name]:
                view.add(
                    Curve(
                        np.array(
                            [
                                complex(x[name], rim),
                                complex(hubs[name], rim),
                                complex(hubs[name], y + side * thick),
                            ]
                        ),
                        "component",
                        link=link,
                    )
                )
            else:
                view.add(
                    Guide(
                        complex(x[name] + side * 2.5 * half, rim),
                        complex(x[name] - side * 2.5 * half, rim),
                        "ground",
                    )
                )
        view.add(Dot(complex(x[name] + half, y + radius + thick / 2), f"*{literal(name)}*", "none", 1))
    for carrier in train.carriers:
        planets, side, y = solved.planets(carrier), onwards(carrier, 1), layout.centre[carrier].imag
        web = x.get(carrier, side * max(side * x[name] for name in planets) + side * 0.27 * gap)
        hubs.setdefault(carrier, web)
        for name in planets:
            pin = layout.centre[name].imag
            view.add(
                Curve(
                    np.array([complex(x[name] - side * 2 * half, pin), complex(web, pin), complex(web, y)]),
                    "result",
                )
            )
        if carrier not in x:
            view.add(
                Dot(complex(web, y + 0.5 * (pin - y)), f"*{literal(carrier)}*", "none", side),
                Line(complex(web, y), complex(web + side * 0.2 * gap, y), "result"),
            )
    _shafts(view, solved, hubs, gap, thick)


def _shafts(view: View, solved: Solved, hubs: dict[str, float], gap: float, thick: float) -> None:
    train, layout = solved.train, solved.layout
    for shaft in dict.fromkeys(train.shaft.values()):
        names = [name for name in train.members if train.shaft[name] == shaft]
        rings = [name for name in names if name in train.gears and train.gears[name].internal]
        y, stops = layout.centre[shaft].imag, [hubs[name] for name in names]
        if rings and not solved.speeds[shaft]:
            continue
        if len(names) == 1 and (shaft in train.carriers or train.carrier(shaft)):
            continue
        spare = 0.3 * gap * (len(names) == 1)
        # A shaft that passes through another member's hub is drawn as a sleeve round it.
        others = (
            hubs[n]
            for n in hubs
            if train.shaft[n] != shaft and train.axis[n] == train.axis[shaft] and solved.speeds[n]
        )
        sleeve = bool(rings) or any(min(stops) < stop < max(stops) for stop in others)
        for level in (y + thick, y - thick) if sleeve else (y,):
            view.add(
                Line(
                    complex(min(stops) - spare * (1 if rings else 2.4), level),
                    complex(max(stops) + spare * 0.4 * (not rings), level),
                    "component" if sleeve else "result",
                )
            )
    for y in {layout.centre[name].imag for name in train.members if not train.carrier(name)}:
        view.add(
            Line(
                complex(min(hubs.values()) - 0.8 * gap, y),
                complex(max(hubs.values()) + 0.5 * gap, y),
                "centre",
            )
        )


class VelocityDiagram:
    """Along the line of centres each member's velocity is a straight line, and gears agree at their pitch
    point.
    """

    def __init__(self, part: Part, solved: Solved) -> None:
        self.part, self.solved, self.train = part, solved, solved.train
        turns = solved.unit == "rev"
        title = "Travel along the line of centres" if turns else "Velocities along the line of centres"
        self.view = part.view(
            "velocity", title, Scale("train", "mm", 85), Scale("velocity", "mm" if turns else "m/s", 45, 130)
        )
        self.gain = -solved.radians / (1 if turns else 1000)  # anticlockwise carries the top to the left
        self.y = {name: at.imag for name, at in solved.layout.centre.items()}
        self.lines: dict[str, tuple[complex, float]] = {}  # a point on each shaft's line, and its slope
        low, high = (
            pick(self.y[n] + s * r for n, r in solved.layout.radius.items() for s in (-1, 1))
            for pick in (min, max)
        )
        part.step(
            "Beside them draw the line of centres. Across it, each member's "
            "velocity varies along a straight line."
        )
        self.view.add(Line(1j * low, 1j * high, "centre", overrun=True))
        while waiting := [
            shaft for shaft in dict.fromkeys(self.train.shaft.values()) if shaft not in self.lines
        ]:
            given = {self.train.shaft[name] for name in self.train.given}
            ready = [s for s in waiting if len(self._known(s)) > 1] or [
                s for s in waiting if s in given and self._known(s)
            ]
            shaft = (ready or [s for s in waiting if self._known(s)])[0]
            self._draw(shaft, "given" if shaft in given else "from the table")
        self._pitch_points()

    def _contacts(self, shaft: str) -> list[tuple[float, str]]:
        """The heights at which a shaft moves with another: its pitch points, and its planets' pins."""
        train, radius, found = self.train, self.solved.layout.radius, []
        for a, b in (
            pair for mesh in train.meshes for pair in (mesh, mesh[::-1]) if train.shaft[pair[0]] == shaft
        ):
            side = math.copysign(1, self.y[b] - self.y[a]) * train.sign(b)
            found.append((self.y[a] + side * radius[a], train.shaft[b]))
        for name in train.gears:
            if (carrier := train.carrier(name)) and shaft in (train.shaft[name], train.shaft[carrier]):
                found.append((self.y[name], train.shaft[carrier if train.shaft[name] == shaft else name]))
        return found

    def _at(self, shaft: str, y: float) -> complex:
        point, slope = self.lines[shaft]
        return complex(point.real + slope * (y - point.imag), y)

    def _known(self, shaft: str) -> list[complex]:
        points = [1j * self.y[shaft]] * (not self.train.carrier(shaft))
        points += [self._at(other, y) for y, other in self._contacts(shaft) if other in self.lines]
        return list({round(point.imag, 6): point for point in reversed(points)}.values())[::-1]

    def _draw(self, shaft: str, source: str) -> None:
        first, *others = self._known(shaft)
        name = listing(literal(member) for member in self.train.members if self.train.shaft[member] == shaft)
        heights = [first.imag, self.y[shaft], *(y for y, _ in self._contacts(shaft))]
        if others:
            slope = (others[0] - first).real / (others[0] - first).imag
            self.part.step(f"Two points of {name} now have known velocities. Draw its line through them.")
        else:
            slope = float(self.solved.speeds[shaft]) * self.gain
            self.part.step(f"Draw the line of {name} with the slope of its speed ({source}).")
        self.lines[shaft] = first, slope
        if self.solved.speeds[shaft]:
            self.view.add(
                Line(
                    self._at(shaft, min(heights)),
                    self._at(shaft, max(heights)),
                    "result",
                    f"*{name}*",
                    link=2 + self.train.members.index(shaft),
                )
            )

    def _pitch_points(self) -> None:
        points = {
            (round(y, 6), round(self._at(shaft, y).real, 9))
            for shaft in self.lines
            for y in (self.y[shaft], *(y for y, _ in self._contacts(shaft)))
        }
        for y, speed in sorted(points):
            label = q(abs(speed), self.view.across.unit)
            self.view.add(
                Line(1j * y, complex(speed, y), "component", label, arrow=True, value=label),
                Dot(complex(speed, y), kind="small"),
            )

    def speed(self, name: str) -> float:
        return self.lines[self.train.shaft[name]][1] / self.gain


def train_sheet(board: Board, solved: Solved) -> None:
    part, train = board.part("layout", "Gear train"), solved.train
    if solved.found_teeth:
        counts = listing(f"{literal(name)} has {train.gears[name].teeth}" for name in solved.found_teeth)
        part.step(
            f"Gears in mesh share a module, and meshes between the same axes share a centre distance. "
            f"With the speeds, that means {counts} teeth."
        )
    part.give(
        *(
            Result(
                f"teeth_{name}", gear.teeth, "", f"Teeth of {literal(name)}" * (name in solved.found_teeth)
            )
            for name, gear in train.gears.items()
        )
    )
    _pitch_circles(part, solved)
    _schematic(part, solved)
    diagram = VelocityDiagram(part, solved) if solved.layout.in_line else None
    if diagram is None:
        part.notes.append(
            "The pitch points are not all on one line of centres, so the speeds come from the table alone."
        )
    tabulate(part, train, solved.speeds)
    flipped = -1 if part.slips("wrong-sense") else 1
    for name, exact in solved.speeds.items():
        measured = diagram.speed(name) if diagram else float(exact)
        # The drawing confirms the fraction, which is then reported without its rounding error.
        value = (
            float(exact)
            if abs(measured - exact) <= 1e-9 * max(map(abs, solved.speeds.values())) or name in train.given
            else measured
        )
        working = fraction(abs(exact)) * (1 < exact.denominator < 10**5)
        part.give(
            Result(
                f"n_{name}",
                value * flipped + 0.0,
                solved.unit,
                f"Speed of {literal(name)}",
                working,
                turning=True,
            )
        )
        board.exact[f"n_{name}"] = float(exact)
    source = next((name for name, speed in train.given.items() if speed and name != solved.output), None)
    if source and solved.output and solved.speeds[solved.output]:
        ratio = solved.speeds[source] / solved.speeds[solved.output]
        part.give(
            Result(
                "speed_ratio",
                float(ratio),
                "",
                f"Ratio {literal(source)} to {literal(solved.output)}",
                fraction(ratio) * (ratio.denominator > 1),
            )
        )
    if solved.torques:
        part.step(
            "With no friction, the torques from outside do no net work in any motion of the train. "
            "That gives the output and holding torques."
        )
    for name, torque in solved.torques.items():
        part.give(
            Result(
                f"torque_{name}",
                float(torque),
                "Nm",
                f"{'Torque' if solved.speeds[name] else 'Holding torque'} on {literal(name)}",
                turning=True,
            )
        )

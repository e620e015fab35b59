"""A turning moment diagram that is known only by the areas of its loops. Its shape can only be sketched."""

import math
from itertools import accumulate, pairwise

import numpy as np
from msgspec import Struct

from construct.base.markup import over, q, sym
from construct.board.canvas import Label, Scale
from construct.board.marks import Curve, Line
from construct.board.record import Board, Part
from construct.board.results import Result, calculated
from construct.machines.flywheels.energy import (
    FLUCTUATION,
    add_up,
    energy_coefficient,
    energy_graph,
    letter,
    signed,
)
from construct.machines.flywheels.wheel import Wheel, size_wheel

ACROSS = Scale("cycle", "", 170, 260)
SHARES = np.linspace(0, 1, 41)  # of a loop's base


class Worth(Struct, frozen=True):
    """The work that some area of the question's own paper stands for."""

    area: float  # mm²
    work: float
    torque: float = 0.0  # along that area's height, if it comes from two scales

    def result(self, part: Part) -> Result:
        if not self.torque:
            return calculated("area_scale", self.work, "J")
        part.step("Multiply the two scales, with the angle in radians, for the work that an area stands for.")
        angle = self.work / self.torque
        return calculated(
            "area_scale",
            math.degrees(self.work) if part.slips("degrees-for-radians") else self.work,
            "J",
            f"Work of {q(self.area, 'mm2')}",
            working=f"{q(self.torque, 'Nm')} × {q(angle, 'rad')}",
        )


class Areas(Struct, frozen=True):
    loops: list[float]  # above the mean line is positive; in mm² if they have a worth, and else in J
    worth: Worth | None = None
    power: float = 0.0
    cycle: float = 360.0

    @property
    def fluctuation(self) -> float:
        """The largest sum of any run of loops."""
        ends = range(len(self.loops) + 1)
        most = max(abs(sum(self.loops[start:end])) for end in ends for start in range(end))
        return most * (self.worth.work / self.worth.area if self.worth else 1.0)


def _sketch(part: Part, loops: list[Result]) -> list[float]:
    """Each loop is half a wave, with its area in true proportion. Gives the crossings."""
    part.step("Sketch the loops in order about the mean line, and letter the crossings.")
    view = part.view("turning-moment", "Turning moment diagram", Scale("turning-moment", "", 50, 90), ACROSS)
    view.lined_up, view.note = "column", "Only the areas are given, so the shapes are a guess"
    largest = max(abs(loop.number) for loop in loops)
    places = list(accumulate((max(abs(loop.number) / largest, 0.02) ** 0.4 for loop in loops), initial=0.0))
    for loop, (start, end) in zip(loops, pairwise(places), strict=True):
        height = loop.number / largest / (end - start)
        wave = start + (end - start) * SHARES + 1j * height * np.sin(math.pi * SHARES)
        view.add(Curve(wave, fill="tint" if height > 0 else "shade"))
        view.mark(complex(wave[len(wave) // 2]), Label(signed(loop), kind="none", away=1j * height))
    view.add(Line(0j, complex(places[-1]), "given", "mean"))
    for number, place in enumerate(places):
        view.mark(place, Label(sym(letter(number)), letter(number), "small"))
    return places


def _work(part: Part, areas: Areas, omega: float) -> Result:
    part.step("The mean torque is the power over the speed. Times the cycle's angle, it is a cycle's work.")
    working = over(q(areas.power, "W"), q(omega, "rad/s"))
    mean = calculated("torque_mean", areas.power / omega, "Nm", "Mean torque", working=working)
    turned = math.radians(360 if areas.cycle != 360 and part.slips("one-turn-cycle") else areas.cycle)
    working = f"{mean.size} × {q(turned, 'rad')}"
    work = calculated("work", mean.number * turned, "J", "Work per cycle", working=working, uses=[mean])
    part.give(mean, work)
    return work


def from_areas(board: Board, areas: Areas, wheel: Wheel) -> None:
    part = board.part("layout", "Turning moment diagram")
    wheel, unit = wheel.as_read(part), "mm2" if areas.worth else "J"
    loops = [calculated(f"loop_{number}", area, unit) for number, area in enumerate(areas.loops, 1)]
    places = _sketch(part, loops)
    part.give(*loops)
    worth = [areas.worth.result(part)] if areas.worth else []
    part.give(*worth)
    levels = add_up(part, loops, areas.loops)
    span, working = levels.span(part, loops)
    if areas.worth:
        working = f"({working})" if "+" in working else working
        working += f" × {over(worth[0].size, q(areas.worth.area, 'mm2'))}"
        span *= worth[0].number / areas.worth.area
    energy = calculated("energy_fluctuation", span, "J", FLUCTUATION, working=working, uses=loops + worth)
    part.give(energy)
    eased = (1 - np.cos(math.pi * SHARES)) / 2
    pieces = [
        start + (end - start) * SHARES + 1j * (level.number + loop.number * eased)
        for (start, end), level, loop in zip(pairwise(places), levels.energies, loops, strict=False)
    ]
    graph = energy_graph(part, ACROSS, np.concatenate(pieces), places, levels)
    graph.view.add(Line(0j, complex(places[-1]), "component"))
    table = part.table("energies", "Energy at each crossing", ("Point", "Loop before it", "Energy", ""))
    for number, before in enumerate(["", *map(signed, loops)]):
        point, *level = levels.row(number)
        table.rows.append((point, before, *level))
    if areas.power:
        with part.aside():
            energy_coefficient(part, energy, _work(part, areas, wheel.omega))
    size_wheel(part, wheel, energy)
    part.expect(lambda: {"energy_fluctuation": areas.fluctuation, **wheel.exact(areas.fluctuation)})

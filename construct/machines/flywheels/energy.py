"""From the loops of a diagram to the energy at each crossing, and its greatest fluctuation."""

from collections.abc import Sequence
from itertools import accumulate, groupby
from string import ascii_uppercase
from typing import NamedTuple

from construct.base.markup import amount, over, sym
from construct.board.canvas import Label, Scale
from construct.board.graph import Graph
from construct.board.marks import Dimension, Line
from construct.board.record import Part
from construct.board.results import Result, calculated
from construct.geometry.plane import Points, tidied

LETTERS = ascii_uppercase.replace("E", "").replace("I", "").replace("O", "")  # those have other meanings
FLUCTUATION = "Fluctuation of energy Δ$E$"


def letter(number: int) -> str:
    """Of a crossing, counted from nought."""
    rounds, place = divmod(number, len(LETTERS))
    return f"{LETTERS[place]}{rounds or ''}"


def signed(result: Result) -> str:
    return f"{'−' if result.number < 0 else '+'}{result.size}"


class Levels(NamedTuple):
    """The energy at each lettered point, over that at the first; and which points are the extremes."""

    energies: list[Result]
    highest: int
    lowest: int

    def stated(self, number: int) -> str:
        energy = self.energies[number]
        return f"$E$ {signed(energy)[0]} {energy.size}" if energy.number else "$E$"

    def row(self, number: int) -> tuple[str, str, str]:
        words = {self.highest: "greatest", self.lowest: "least"}.get(number, "")
        return sym(letter(number)), self.stated(number), f"*{words}*" if words else ""

    def level_with(self, number: int) -> list[int]:
        """The other points that have the same energy as one."""
        values = [energy.number for energy in self.energies]
        close = 1e-5 * (max(values) - min(values))
        return [n for n, value in enumerate(values) if n != number and abs(value - values[number]) <= close]

    def span(self, part: Part, loops: Sequence[Result]) -> tuple[float, str]:
        """The greatest less the least, and its working."""
        if part.slips("largest-loop"):
            runs = [sum(run) for _, run in groupby((loop.number for loop in loops), lambda area: area > 0)]
            if len(runs) % 2 and len(runs) > 1:  # the last runs on into the first
                runs[0] += runs.pop()
            return max(map(abs, runs)), ""
        top, bottom = self.energies[self.highest], self.energies[self.lowest]
        terms = top.size if top.number else "", bottom.size if bottom.number else ""
        return top.number - bottom.number, " + ".join(filter(None, terms))


def add_up(part: Part, loops: Sequence[Result], true_areas: Sequence[float]) -> Levels:
    """The extremes go by the `true_areas`, so that a wavering hand does not choose among equal ones."""
    part.step(
        f"Let $E$ be the flywheel's energy at {sym(letter(0))}. Add the loops in turn for the energy at "
        "each crossing. The greatest less the least is the fluctuation of energy Δ$E$."
    )
    size, energies = max(abs(loop.number) for loop in loops), []
    for number, total in enumerate(accumulate((loop.number for loop in loops), initial=0.0)):
        name, value = f"energy_{letter(number)}", tidied(total, 1e4 * size)
        symbol = f"Energy at {sym(letter(number))}, less $E$" if part.board.wished(f"energy|{name}") else ""
        energies.append(calculated(name, value, loops[0].unit, symbol, uses=loops[:number]))
        energies[-1].series = "energy"
    part.give(*energies)
    true = list(accumulate(true_areas[:-1], initial=0.0))
    highest, lowest = (
        next(n for n, level in enumerate(true) if abs(level - extreme) <= 1e-6 * max(map(abs, true_areas)))
        for extreme in (max(true), min(true))
    )
    return Levels(energies, highest, lowest)


def energy_graph(part: Part, across: Scale, curve: Points, angles: Sequence[float], levels: Levels) -> Graph:
    """The energies set up under their crossings, with a curve through them."""
    scale = Scale("energy", "J" if across.unit else "", 30, 55)
    graph = Graph(part.view("energy", "Energy of the flywheel, above or below $E$", scale, across))
    graph.view.lined_up = "column"
    graph.trace(curve)
    for number, (angle, energy) in enumerate(zip(angles, levels.energies, strict=True)):
        rising = energy.number > levels.energies[number - 1 if number else 1].number
        name = letter(number).lower()
        graph.view.segment(angle, complex(angle, energy.number))
        graph.mark(complex(angle, energy.number), Label(sym(name), name, "small", 1j if rising else -1j))
    ends = [complex(angles[n], levels.energies[n].number) for n in (levels.lowest, levels.highest)]
    low, high = (complex(angles[-1], end.imag) for end in ends)
    graph.view.add(Line(ends[0], low), Line(ends[1], high), Dimension(low, high, "Δ$E$", -1.0, found=True))
    return graph


def energy_coefficient(part: Part, fluctuation: Result, work: Result) -> None:
    share = fluctuation.number / abs(work.number)
    with part.aside():
        part.step("The coefficient of fluctuation of energy is Δ$E$ over the work of a cycle.")
        part.give(
            calculated(
                "energy_coefficient",
                share,
                "",
                "Coefficient of energy $C_E$",
                working=over(fluctuation.size, work.size),
                uses=[fluctuation, work],
                remark=amount(100 * share, "%", drawn=True),
            )
        )

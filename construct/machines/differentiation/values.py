"""What is read off a derived diagram: its scale, its points, its peaks and any values asked for."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from construct.base.markup import derived_scale, number, over, q, scaled
from construct.board import measure
from construct.board.canvas import Label, Point
from construct.board.marks import DotKind
from construct.board.record import Part
from construct.board.results import Result, calculated
from construct.geometry.plane import TURN, Reals
from construct.geometry.search import summit_among
from construct.machines.differentiation.curves import WORDS
from construct.machines.differentiation.diagram import UP, Diagram


class Peak(NamedTuple):
    result: Result
    at: float  # along the base


class Reader(Struct):
    part: Part
    diagram: Diagram

    def _working(self, height: float) -> str:
        times = " × ".join(q(time, "s") for time in self.diagram.times)
        quotient = over(scaled(abs(height), self.diagram.view.scale.unit, UP), times)
        return f"−{quotient}" if height < 0 else quotient

    def _scale(self) -> float:
        """What a height is taken to be worth. A slip here leaves the drawing as it is."""
        diagram, worth = self.diagram, self.diagram.worth
        if diagram.curves.base.from_rpm and self.part.slips("rpm-as-rad/s"):
            worth *= (60 / TURN) ** diagram.order
        return worth * math.prod(diagram.times) if self.part.slips("pole-distance-left-out") else worth

    def read(self, name: str, symbol: str, point: Point) -> Result:
        diagram, result = self.diagram, measure.ordinate(name, symbol, point)
        result.working = self._working(result.number) if result.number else ""
        result.value, result.unit = result.number * self._scale(), diagram.trace.unit
        self.part.give(result)
        self.part.expect(lambda: {name: float(diagram.heights(np.array([point.real]))[0]) * diagram.worth})
        return result

    def _off_the_curve(self, x: float, kind: DotKind, away: complex) -> Point:
        diagram = self.diagram
        height = diagram.as_drawn(float(diagram.heights(np.array([x]))[0]))
        words = q(height * diagram.worth, diagram.trace.unit, drawn=True)
        return diagram.view.along(complex(x), 1j, height, Label(words, kind=kind, away=away))

    def give_scale(self) -> None:
        """As the height that stands for one graduation."""
        diagram, order = self.diagram, self.diagram.order
        times, time = "$τ_1τ_2$" if order > 1 else "$τ_1$", diagram.times[-1]
        stated = derived_scale(diagram.view.scale.key, diagram.worth, diagram.trace.unit)
        diagram.view.note = (
            f"Scale {stated} up: the displacement's ÷ {times}, with $τ_{order}$ = {q(time, 's')}"
        )
        scale = calculated(f"scale_{diagram.trace.key}", diagram.division, diagram.trace.unit)
        scale.symbol, scale.remark = f"{WORDS[order].capitalize()} scale", "for that height"
        scale.working = self._working(diagram.division / diagram.worth)
        self.part.give(calculated(f"pole_time_{order}", time, "s"), scale)

    def peaks(self) -> list[Peak]:
        diagram, trace, found = self.diagram, self.diagram.trace, []
        self.part.say("Measure its greatest and least heights.")

        def height(sign: int, at: Reals) -> Reals:
            """Rounded, so that the peak of a level stretch is its start."""
            return np.asarray(sign * np.round(diagram.heights(at) / diagram.size, 13))

        for sign, key, word in ((1, "max", "greatest"), (-1, "min", "least")):
            x = summit_among(partial(height, sign), diagram.grid)[0]
            point = self._off_the_curve(x, "dot", 1j * sign)
            result = self.read(f"{trace.key}_{key}", f"{trace.title}, {word}", point)
            shown = round(x / diagram.width, 5) * diagram.width
            result.remark = f"at {q(shown, diagram.curves.base.unit, drawn=True)}"
            found.append(Peak(result, x))
        top, bottom = (peak.result for peak in found)
        (bottom if -bottom.number > top.number * (1 + 1e-7) else top).also = (f"{trace.key}_greatest",)
        return found

    def give_asked(self) -> None:
        trace, places = self.diagram.trace, self.diagram.curves.at
        for n, x in enumerate(places, 1):
            point = self._off_the_curve(x, "other", 1 + 1j)
            self.diagram.view.segment(complex(x), point, role="component")
            symbol = f"{trace.title} at {q(x, self.diagram.curves.base.unit)}"
            result = self.read(f"{trace.key}_{n}" if places[1:] else trace.key, symbol, point)
            result.series = trace.key if places[1:] else ""


def tabulate(part: Part, readings: list[tuple[Diagram, list[Result]]]) -> None:
    """Chords put the points of the two curves at different places, so each then has a column of those."""
    header, columns, curves = ["No."], list[list[str]](), readings[0][0].curves
    for diagram, results in readings:
        if curves.by_chords or not columns:
            header.append("At")
            columns.append([q(round(x, 9), curves.base.unit) for x in diagram.trace.sites])
        header.append(diagram.trace.title.partition(" of ")[0])
        columns.append([result.stated()[0] for result in results])
    table = part.table("stations", "Values at the points", header)
    for n in range(len(columns[0])):
        cells = (column[n] if n < len(column) else "" for column in columns)
        table.rows.append((number(n + curves.first_number), *cells))

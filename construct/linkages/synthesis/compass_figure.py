"""What the two compass constructions of a function generator begin and end with."""

import cmath
import math
from collections.abc import Sequence

from msgspec import Struct, field

from construct.base.errors import listing
from construct.base.markup import degrees, joined, q
from construct.board import measure
from construct.board.canvas import Label, Point, Scale, named
from construct.board.check import Bearing
from construct.board.handles import Round, Straight, nearest_to
from construct.board.record import Part
from construct.board.view import View
from construct.geometry.plane import polar, unit
from construct.linkages.synthesis.coordination import INPUT, OUTPUT, Coordination
from construct.linkages.synthesis.free_choice import ARMS, Choice
from construct.linkages.synthesis.precision_points import letter_of
from construct.linkages.synthesis.precision_positions import (
    draw_side_link,
    draw_slider,
    draw_stroke,
    give_class,
    give_frame,
    give_lengths,
    pin_label,
)


class Figure(Struct):
    """The calculated linkage serves only to say which meeting is meant, and where a label is clear."""

    part: Part
    view: View
    choice: Choice
    names: Sequence[str]
    pivots: list[Point] = field(default_factory=list)

    @staticmethod
    def begin(part: Part, title: str, choice: Choice, names: Sequence[str]) -> "Figure":
        view = part.view("design", title, Scale("design", "mm", 120))
        figure, frame = Figure(part, view, choice, names), choice.generator.wanted.frame
        part.step()
        figure.pivots.append(a := view.mark(0j, named(names[0], "pin")))
        if frame is None:
            part.say(f"Mark the crank's centre {a.symbol}. The slider will run along $x$.")
        else:
            figure.pivots.append(d := view.along(a, 1, frame, named(names[3], "pin")))
            part.say(f"Mark the fixed pivots {a.symbol} and {d.symbol}, {q(frame)} apart.")
            view.segment(a, d, role="centre")
            give_frame(part, frame)
        return figure

    @property
    def wanted(self) -> Coordination:
        return self.choice.generator.wanted

    @property
    def coupler(self) -> str:
        return "coupler" if self.wanted.frame else "rod"

    def noun(self, end: int) -> str:
        return "slider" if self.wanted.pivot(end) is None else ARMS[end]

    def step_symbol(self, end: int, number: int) -> str:
        return f"${letter_of(self.wanted, end)}_{{1{number}}}$"

    def step_size(self, end: int, step: float) -> str:
        if self.wanted.pivot(end) is None:
            return f"{q(abs(step))} to the {'left' if step < 0 else 'right'}"
        return f"{degrees(abs(step))} {'clockwise' if step < 0 else 'anticlockwise'}"

    def label(self, end: int, number: int) -> Label:
        pins, pivot = self.choice.generator.design.pins[number - 1], self.wanted.pivot(end)
        away = 1j if pivot is None else unit(pins[end] - pivot) + 0.5 * unit(pins[end] - pins[1 - end])
        return pin_label(self.names[1 + end], number, away)

    def chosen_pin(self) -> Point:
        view, end, at = self.view, self.choice.end, self.choice.pin
        label = self.label(end, 1)
        self.part.step()
        if end == OUTPUT and self.wanted.frame is None:
            start = view.along(self.pivots[0], 1j, at.imag)
            pin = view.along(start, 1, at.real, label)
            draw_stroke(view, self.pivots[0], [pin], found=False)
            self.part.say(
                f"Take the slider's pin {pin.symbol} at $x$ = {q(at.real)}, on a line of stroke "
                + (f"{q(abs(at.imag))} from" if at.imag else "through")
                + f" {self.pivots[0].symbol}."
            )
            return pin
        pivot, arm = self.pivots[end], at - (self.wanted.pivot(end) or 0j)
        self.part.say(
            f"Take the {self.noun(end)} {joined(pivot.symbol, label.symbol)} = {q(abs(arm))}, "
            f"at {degrees(cmath.phase(arm) % math.tau)}."
        )
        pin = view.lay_off(pivot, arm, label)
        draw_side_link(view, pivot, [pin], 2 + 2 * end)
        return pin

    def _locus(self, chosen: Point) -> tuple[Straight | Round, str]:
        view, locus, other = self.view, self.choice.locus, 1 - self.choice.end
        assert locus
        if locus.kind == "offset":
            start = view.along(self.pivots[0], 1j, locus.size)
            return view.datum(start, 1), "the one on the line of stroke"
        centre = chosen if locus.kind == "coupler" else self.pivots[other]
        if locus.kind == "direction":
            words = f"the one on the line through {centre.symbol} at {degrees(locus.size)}"
            return view.rule(centre, polar(locus.size)), words
        return view.arc(centre, locus.size), f"the one {q(locus.size)} from {centre.symbol}"

    def second_pin(self, chosen: Point, lines: Sequence[Straight]) -> Point:
        """Where two lines meet; or with two positions, a point of the one."""
        other = 1 - self.choice.end
        label, rough = self.label(other, 1), self.choice.generator.design.pins[0][other]
        if len(lines) == 2:
            self.part.say(f"The two lines meet at {label.symbol}.")
            return self.view.meet(lines[0], lines[1], label)
        locus, words = self._locus(chosen)
        self.part.say(f"Any point of this line will do for {label.symbol}. Take {words}.")
        return self.view.meet(lines[0], locus, label, pick=nearest_to(rough))

    def measure(self, chosen: Point, second: Point) -> None:
        part, view, a, design = self.part, self.view, self.pivots[0], self.choice.generator.design
        b, c = (chosen, second) if self.choice.end == INPUT else (second, chosen)
        lines = {"crank": (a, b), self.coupler: (b, c)}
        lines |= {} if design.d is None else {"rocker": (self.pivots[1], c)}
        joins = listing(joined(start.symbol, stop.symbol) for start, stop in lines.values())
        part.step(f"Join {joins}. This is the linkage in position 1; measure it.")
        view.segment(b, c, role="result", link=3)
        for end, pivot in enumerate(self.pivots):
            if end != self.choice.end:
                draw_side_link(view, pivot, [(b, c)[end]], 2 + 2 * end)
        lengths = give_lengths(part, lines)
        angles = {"crank_angle": (a, b)} | ({} if design.d is None else {"rocker_angle": lines["rocker"]})
        for (name, line), letter in zip(angles.items(), "θψ", strict=False):
            part.give(bearing := measure.bearing(name, *line))
            bearing.symbol = f"{name.partition('_')[0].capitalize()} angle ${letter}_1$"
        exact_b, exact_c = design.pins[0]
        part.expect(design.lengths | {"offset": exact_c.imag, "slider_position": exact_c.real})
        arms = {"crank_angle": exact_b, "rocker_angle": exact_c - (design.d or 0j)}
        part.expect({name: Bearing(math.degrees(cmath.phase(arm))) for name, arm in arms.items()})
        if design.d is None:
            draw_slider(view, [(b, c)])
            part.give(
                measure.ordinate("offset", "Offset", c),
                measure.ordinate("slider_position", "Slider position $s_1$", c, axis=1),
            )
        give_class(part, design, lengths)

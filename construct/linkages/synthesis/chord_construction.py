"""The construction of a crank's centre from the chord between the output's two limits."""

import cmath
import math

from msgspec import Struct
from msgspec.structs import replace

from construct.base.markup import degrees, joined, over, q, sym
from construct.board import measure
from construct.board.canvas import SMALL, Label, Point, named
from construct.board.handles import Round, Straight, furthest_towards, nearest_to
from construct.board.marks import Angle
from construct.board.record import Board, Part
from construct.board.results import calculated
from construct.board.view import View
from construct.geometry.plane import TURN, polar, turned, unit
from construct.geometry.window import Window
from construct.linkages.extremes.strokes import limit_label
from construct.linkages.synthesis.chord_design import ChordDesign
from construct.linkages.synthesis.precision_positions import LENGTHS, examine_limits, give_lengths
from construct.linkages.synthesis.time_ratio import begin_design


def crank_and_rod(part: Part, view: View, centre: Point, limits: tuple[Point, Point], rod: str) -> None:
    """At the far limit they are stretched out in line, and at the near one folded."""
    lines = [joined(centre.symbol, end.symbol) for end in limits]
    part.step(f"Measure {lines[0]} = {rod} + crank and {lines[1]} = {rod} − crank.")
    far, near = measure.distance(centre, limits[0]), measure.distance(centre, limits[1])
    view.segment(centre, limits[0], role="result", label=q(far, drawn=True))
    view.segment(centre, limits[1], role="ghost", label=q(near, drawn=True))
    view.circle(centre, abs(far - near) / 2, role="centre")
    sweep = turned(limits[0] - centre, limits[1] - centre)
    view.add(Angle(complex(centre), cmath.phase(limits[0] - centre), sweep, "$θ$", 0.6 * near))
    for name, sign, length in (("crank", "−", (far - near) / 2), (rod, "+", (far + near) / 2)):
        sizes = f" {sign} ".join(q(each, drawn=True) for each in (far, near))
        working = f"{over(f'{lines[0]} {sign} {lines[1]}', '2')} = {over(sizes, '2')}"
        part.give(
            replace(
                calculated(name, length, "mm", name.capitalize(), working=working), drawn=True, series=LENGTHS
            )
        )


class _Chord(Struct):
    """The calculated centre serves only to say which of two meetings is meant, and how much circle to ink."""

    part: Part
    view: View
    design: ChordDesign
    far: Point
    near: Point
    pivot: Point | None

    def circle(self, advance: float) -> Round:
        view, far, near, (centre, side) = self.view, self.far, self.near, self.design.solution
        self.part.step(
            "From both, set off 90° − $θ$ to the chord. The lines meet at the centre "
            "of a circle on which the chord subtends $θ$."
        )
        lean = side * (math.pi / 2 - advance)
        if abs(lean) < 1e-6:  # the two lines are the chord itself
            middle = view.midpoint(far, near, SMALL)
        else:
            middle = view.meet(view.rule(far, -polar(-lean)), view.rule(near, polar(lean)), SMALL)
        view.add(Angle(complex(far), math.pi, turned(-1, middle - far), degrees(abs(lean))))
        sweep = -side * (-side * turned(far - middle, centre - middle) % TURN + 0.15)
        return view.circle_through(
            middle, far, towards=(far - middle) * polar(sweep / 2), spread=abs(sweep) + 0.3
        )

    def _by_crank_or_rod(self, circle: Round, label: Label) -> Point:
        view, design, far, (centre, side) = self.view, self.design, self.far, self.design.solution
        by_crank = design.given == "crank"
        self.part.step(
            f"About $H$, the middle of the {'minor' if by_crank else 'major'} arc, draw a circle through "
            f"{far.symbol}. Cut it at $E$ with an arc of twice the {design.given}, {q(2 * design.size)}, "
            f"about {far.symbol}. The line {joined(far.symbol, '$E$')} cuts the first circle at "
            f"{label.symbol}."
        )
        rough, way = far + unit(centre - far) * 2 * design.size, 1j * (-side if by_crank else side)
        # A point so far off that it would dwarf the figure is only pointed to.
        view.window = Window.round([far, self.near, centre, rough, circle.centre], [], 1, margin=0.45)
        bisector = view.datum((far + self.near) / 2, way, role="construction")
        helper = view.meet(bisector, circle, Label("$H$", kind="small"), pick=furthest_towards(way))
        view.window = None
        second = view.arc_between(helper, far, rough, role="construction", past=0.05)
        mark = view.meet(second, view.arc(far, 2 * design.size), Label("$E$"), pick=nearest_to(rough))
        return view.meet(view.join(far, mark), circle, label, pick=nearest_to(centre))

    def centre(self, locus: Round | Straight) -> Point:
        view, design, label = self.view, self.design, named(self.design.names[0], "pin")
        rough, words = (
            design.solution.centre,
            "the circle" if isinstance(locus, Round) else "the chord produced",
        )
        if design.given == "offset":
            self.part.step(
                f"A parallel to the stroke at the offset, {q(abs(design.size))}, "
                f"cuts {words} at the crank's centre {label.symbol}."
            )
            start = view.along(self.far, -1j, design.size)
            view.dimension(self.far, start)
            return view.meet(view.datum(start, -1, role="construction"), locus, label, pick=nearest_to(rough))
        if design.given != "frame" and isinstance(locus, Round):
            return self._by_crank_or_rod(locus, label)
        about = (
            self.pivot
            if design.given == "frame" and self.pivot is not None
            else view.midpoint(self.far, self.near)
        )
        self.part.step(
            f"An arc of the {design.given}, {q(design.size)}, about "
            f"{about.symbol or 'the middle of the chord'} cuts {words} at the crank's centre {label.symbol}."
        )
        return view.meet(view.arc(about, design.size), locus, label, pick=nearest_to(rough))

    def measure(self, centre: Point) -> None:
        part, view = self.part, self.view
        crank_and_rod(part, view, centre, (self.far, self.near), "rod" if self.pivot is None else "coupler")
        if self.pivot is None:
            part.give(measure.ordinate("offset", "Offset", centre, axis=-1j))
        else:
            view.segment(centre, self.pivot, role="centre")
            give_lengths(part, {"frame": (centre, self.pivot)})


def chord_construction(board: Board, design: ChordDesign) -> None:
    part, view, advance = begin_design(board, design.ratio)
    part.step()
    far, near = (
        view.mark(at, replace(limit_label(design.names[2], number), away=away, away_from=None))
        for number, at, away in ((1, design.far, 1 + 1j), (2, design.near, -1 + 1j))
    )
    pivot, chord = None, view.join(near, far)
    if design.pivot is None:
        part.say(f"Mark the ends of the stroke, {far.symbol} and {near.symbol}, {q(abs(far - near))} apart.")
    else:
        pivot = view.mark(design.pivot, Label(sym(design.names[3]), kind="pin", away=-1j))
        part.say(
            f"Draw the rocker about {pivot.symbol} in its two extreme positions, ending at {far.symbol} and "
            f"{near.symbol}."
        )
        view.segment(pivot, far, role="given", link=4)
        view.segment(pivot, near, role="ghost", link=4)
        swing = turned(far - pivot, near - pivot)
        view.add(Angle(design.pivot, cmath.phase(far - pivot), swing, degrees(swing)))
    figure = _Chord(part, view, design, far, near, pivot)
    figure.measure(centre := figure.centre(figure.circle(advance) if advance else chord))
    examine_limits(part, centre, pivot, far, near)
    part.expect(design.lengths)

"""A driving dyad: a crank and a coupler that swing a rocker between two positions, in equal times."""

import math
from collections.abc import Sequence

from msgspec import Struct

from construct.base.markup import joined, over, q, sym
from construct.board import measure
from construct.board.canvas import SMALL, Point, named
from construct.board.record import Part
from construct.board.results import calculated
from construct.board.view import View
from construct.geometry.plane import dot, polar, turned, unit
from construct.linkages.model.named import FourBar
from construct.linkages.synthesis.displacements import Pair
from construct.linkages.synthesis.precision_positions import draw_side_link, pin_label, role_of


class Dyad(Struct, frozen=True):
    on: str  # the link that it drives
    pivot: complex  # that link's
    tips: Pair  # a point of that link, at the two ends of its swing
    at: float  # from the pivot towards that point, to the dyad's pin
    coupler: float
    clear_of: complex  # its crank is put on the side away from here
    letters: Sequence[str]  # for its pin on the link, its crank pin and its pivot

    @property
    def swing(self) -> float:
        return turned(self.tips[0] - self.pivot, self.tips[1] - self.pivot)

    @property
    def _middle(self) -> complex:
        """The rocker's direction in mid-swing."""
        return unit(self.tips[0] - self.pivot) * polar(self.swing / 2)

    @property
    def way(self) -> complex:
        """Along the chord, towards the crank."""
        return 1j * self._middle * math.copysign(1, dot(1j * self._middle, self.pivot - self.clear_of))

    def exact(self) -> dict[str, float | complex]:
        height = self.at * math.cos(self.swing / 2)
        return {
            "dyad_crank": self.at * abs(math.sin(self.swing / 2)),
            "dyad_coupler": self.coupler,
            "dyad_frame": math.hypot(height, self.coupler),
            "dyad_pivot": self.pivot + height * self._middle + self.coupler * self.way,
        }


def add_dyad(part: Part, view: View, dyad: Dyad, pivot: Point, tips: dict[int, Point]) -> None:
    """`tips` are the ends of the swing, by the numbers of their positions."""
    pin, crank_pin, centre = dyad.letters
    part.step()
    ends = [
        view.along(pivot, tip - pivot, dyad.at, pin_label(pin, number, tip - pivot + dyad.way * dyad.at))
        for number, tip in tips.items()
    ]
    for (number, tip), end in zip(tips.items(), ends, strict=True):
        if dyad.at > abs(tip - pivot):
            view.segment(tip, end, role=role_of(number))
    chord = joined(ends[0].symbol, ends[1].symbol)
    part.say(
        f"To drive the {dyad.on}, take a pin on it {q(dyad.at)} from {pivot.symbol}. Mark it in the first "
        f"and the last position, and measure the chord {chord}. The driving crank is half of that."
    )
    line, whole = view.join(*ends), measure.length("dyad_chord", "Chord", *ends)
    length = whole.number / (1 if part.slips("stroke-for-crank") else 2)
    crank = calculated(
        "dyad_crank", length, "mm", "Driving crank", working=over(whole.size, "2"), uses=[whole]
    )
    part.give(whole, crank)
    part.step(
        f"Produce the chord, and put the driving crank's centre {sym(centre)} on it, {q(dyad.coupler)} from "
        "its middle. The two strokes then take equal times. Draw the crank circle, and measure the links."
    )
    way = line.way * math.copysign(1, dot(line.way, dyad.way))
    shaft = view.along(
        view.midpoint(ends[0], ends[1], SMALL), way, dyad.coupler, named(centre, "pin", away=1j)
    )
    circle = view.circle(shaft, length, role="centre")
    pins = [
        view.on_circle(circle, end - other, pin_label(crank_pin, number, 1j + unit(end - other)))
        for number, end, other in zip(tips, ends, ends[::-1], strict=True)
    ]
    line.reach(*pins)
    draw_side_link(view, shaft, pins, 6)
    view.segment(pins[0], ends[0], role="given", link=5)
    coupler = measure.length("dyad_coupler", "Its coupler", pins[0], ends[0])
    frame = measure.length("dyad_frame", "Its frame", shaft, pivot)
    grashof = FourBar(frame.number, crank.number, coupler.number, dyad.at).grashof
    part.give(
        measure.position("dyad_pivot", f"Pivot {shaft.symbol}", shaft),
        coupler,
        frame,
        calculated("dyad_grashof", grashof, "", "Its Grashof class", uses=[crank, coupler, frame]),
    )
    for result in (crank, coupler, frame):
        result.series = "dyad"
    exact = dyad.exact()
    part.expect(exact | {"dyad_chord": 2 * exact["dyad_crank"]})

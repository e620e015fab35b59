"""A crank-rocker from its frame and the two limit positions of its rocker."""

import math

from msgspec import Struct

from construct.base.markup import degrees, joined, q
from construct.board.canvas import Scale, named
from construct.board.marks import Angle, Pivot
from construct.board.record import Board
from construct.geometry.plane import polar
from construct.linkages.extremes.strokes import limit_label
from construct.linkages.space.skeleton import clear_side
from construct.linkages.synthesis.chord_construction import crank_and_rod
from construct.linkages.synthesis.precision_positions import draw_side_link, examine_limits


class RockerLimits(Struct, frozen=True):
    frame: float
    rocker: float
    angles: tuple[float, float]  # from the frame produced, and less than a half turn; the far limit first
    names: tuple[str, ...]

    def lengths(self) -> dict[str, float]:
        """By the cosine rule."""
        far, near = (
            math.sqrt(self.frame**2 + self.rocker**2 + 2 * self.frame * self.rocker * math.cos(angle))
            for angle in self.angles
        )
        return {"crank": (far - near) / 2, "coupler": (far + near) / 2}


def from_limits(board: Board, limits: RockerLimits) -> None:
    part = board.part("design", "Design from the rocker's limits")
    view, names = part.view("design", "Design construction", Scale("design", "mm", 90)), limits.names
    part.step()
    a = view.mark(0j, named(names[0], "pin", away=-1))
    d = view.along(a, 1, limits.frame, named(names[3], "pin", away=-1 - 1j * limits.angles[0]))
    part.say(f"Mark the fixed pivots {a.symbol} and {d.symbol}, {q(limits.frame)} apart.")
    view.add(Pivot(0j, clear_side([1j * limits.angles[0]])))
    view.segment(a, d + 0.6 * limits.rocker, role="centre")
    part.step()
    far, near = (
        view.lay_off(d, polar(angle, limits.rocker), limit_label(names[2], number, d))
        for number, angle in enumerate(limits.angles, 1)
    )
    first, second = (degrees(abs(angle)) for angle in limits.angles)
    part.say(
        f"Draw the rocker, {q(limits.rocker)} long, in its limits {joined(d.symbol, far.symbol)} and "
        f"{joined(d.symbol, near.symbol)}, at {first} and {second} to {joined(a.symbol, d.symbol)} produced."
    )
    draw_side_link(view, d, (far, near), 4)
    view.arc_between(d, far, near, role="centre", past=0.12)
    for angle, words, share in zip(limits.angles, (first, second), (0.25, 0.5), strict=True):
        view.add(Angle(complex(d), 0, angle, words, share * limits.rocker))
    crank_and_rod(part, view, a, (far, near), "coupler")
    examine_limits(part, a, d, far, near)
    part.expect(limits.lengths)

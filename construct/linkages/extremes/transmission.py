"""A four-bar's transmission angle, which is least and greatest where its diagonal BD is."""

from itertools import pairwise

from construct.base.markup import sym
from construct.board import measure
from construct.board.canvas import Label, Point, Scale
from construct.board.handles import left_of
from construct.board.marks import Pivot
from construct.board.record import Part
from construct.board.view import View
from construct.linkages.analysis.mechanism import Mechanism
from construct.linkages.model.named import FourBar
from construct.linkages.space.locating import Locating


def _position(view: View, bar: FourBar, diagonal: float, prime: str) -> tuple[Point, Point]:
    """B and C, when B is `diagonal` from D. Arcs cannot fix a flat triangle, so that is set off in line."""
    pivot, (b, c) = complex(bar.frame), (Label(sym(name + prime), kind="pin") for name in bar.names[1:3])
    above = left_of(0j, pivot) if bar.side > 0 else left_of(pivot, 0j)
    if diagonal in (abs(bar.frame - bar.crank), bar.frame + bar.crank):
        pin = view.along(0j, -1 if diagonal == bar.frame + bar.crank else 1, bar.crank, b)
    else:
        pin = view.meet(view.arc(0j, bar.crank), view.arc(pivot, diagonal), b, pick=above)
    if diagonal < 1e-9:
        return pin, view.along(pivot, 1j, bar.rocker, c)
    if diagonal in (abs(bar.coupler - bar.rocker), bar.coupler + bar.rocker):
        folded_back = diagonal == bar.coupler - bar.rocker
        return pin, view.along(pivot, pivot - pin if folded_back else pin - pivot, bar.rocker, c)
    side = left_of(pin, pivot) if bar.side > 0 else left_of(pivot, pin)
    return pin, view.meet(view.arc(pin, bar.coupler), view.arc(pivot, bar.rocker), c, pick=side)


def transmission(part: Part, bar: FourBar, mechanism: Mechanism) -> None:
    view, (a, b, c, d) = (
        part.view(
            "transmission",
            "Transmission angle",
            Scale("transmission", "mm", 60, 300 if part.board.wishes else 150),
        ),
        bar.names,
    )
    part.step(
        f"The transmission angle $μ$, between coupler and rocker, is least and greatest when {sym(b)} is "
        f"nearest to and furthest from {sym(d)}. Draw those positions and measure it."
    )
    centre, pivot = (
        view.mark(at, Label(sym(name), kind="pin")) for name, at in ((a, 0j), (d, complex(bar.frame)))
    )
    view.add(Pivot(0j, -1j * bar.side), Pivot(complex(pivot), -1j * bar.side))
    view.segment(centre, pivot, role="centre")
    limits = ("min", "least", "given", ""), ("max", "greatest", "ghost", "'")
    for (key, word, role, prime), diagonal in zip(limits, bar.diagonals, strict=True):
        pin, tip = _position(view, bar, diagonal, prime)
        for link, ends in enumerate(pairwise((centre, pin, tip, pivot)), 2):
            view.segment(*ends, role=role, link=link)
        part.give(measure.angle(f"transmission_angle_{key}", f"$μ$ {word}", (pin, tip, pivot)))
        part.expect({f"transmission_angle_{key}": bar.transmission(diagonal)})
    if mechanism.linkage.lead.position is not None:
        Locating(given := view.scratch(), mechanism).run()  # as it stands in the space diagram
        corner = given.points[b], given.points[c], given.points[d]
        if part.board.wished("transmission_angle"):
            part.step("Draw the linkage in its given position too, and measure $μ$ there.")
            pin, tip = (
                view.mark(at, Label(sym(f"{name}''"), kind="pin"))
                for name, at in zip((b, c), corner, strict=False)
            )
            for link, ends in enumerate(pairwise((centre, pin, tip, pivot)), 2):
                view.segment(*ends, role="result", link=link)
            corner = pin, tip, pivot
        part.give(measure.angle("transmission_angle", "$μ$ as given", corner))
        at = mechanism.pose.points
        part.expect({"transmission_angle": bar.transmission(abs(at[d] - at[b]))})

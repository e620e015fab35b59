"""Roberts's cognates: the two other four-bars whose coupler point traces the same curve."""

from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from construct.base.markup import sym
from construct.board import measure
from construct.board.canvas import Point, Scale, named
from construct.board.marks import Pivot
from construct.board.record import Board, Part
from construct.board.results import calculated
from construct.board.view import View
from construct.linkages.analysis.mechanism import Mechanism
from construct.linkages.model.named import FourBar
from construct.linkages.space.diagram import redraw
from construct.linkages.space.skeleton import clear_side
from construct.linkages.synthesis.coupler_curve import draw_path
from construct.linkages.synthesis.precision_positions import spare_letters

LINKS = ("frame", "crank", "coupler", "rocker")


def _draw(view: View, bar: Sequence[complex], point: complex) -> None:
    a, b, c, d = bar
    view.segment(a, b, role="given", link=2)
    view.outline(b, point, c, role="given", closed=True, fill="tint", link=3)
    view.segment(d, c, role="given", link=4)


def _parallelograms(
    view: View, at: Mapping[str, Point], letters: Sequence[str], shape: complex, steps: Sequence[int]
) -> list[list[Point]]:
    """Each cognate's joints, found in three `steps`. `at` has the four-bar's, and its coupler point."""
    a, b, c, d, e = at.values()
    labels = [named(letter, "pin", away_from=e) for letter in letters]
    with view.in_step(steps[0]):
        f, h = view.lay_off(a, e - b, labels[0]), view.lay_off(d, e - c, labels[2])
        view.outline(a, f, e, h, d, role="component")
    with view.in_step(steps[1]):
        g, k = view.similar(f, e, shape, labels[1]), view.similar(e, h, shape, labels[3])
        view.outline(f, g, e, role="component", fill="tint")
        view.outline(e, k, h, role="component", fill="tint")
    with view.in_step(steps[2]):
        o = view.lay_off(g, k - e, labels[4])
        view.outline(g, o, k, role="component")
    return [[a, f, g, o], [d, h, k, o]]


def _alone(part: Part, mechanism: Mechanism, number: int, joints: Mapping[str, Point], point: str) -> None:
    """`joints` has the cognate's four, and then its coupler point."""
    title = f"{('First', 'Second')[number - 1]} cognate"
    view = part.view(f"cognate-{number}", title, Scale("cognate", "mm", 65))
    middle = sum(joints.values()) / len(joints)
    part.step(f"Draw the {title.lower()}, {sym(''.join(list(joints)[:4]))}, by itself, and measure it.")
    a, b, c, d, e = (
        view.mark(at, named(name, "dot" if name == point else "pin", away_from=middle))
        for name, at in joints.items()
    )
    _draw(view, (a, b, c, d), e)
    view.segment(a, d, role="centre")
    view.add(Pivot(complex(a), clear_side([b - a])), Pivot(complex(d), clear_side([c - d])))
    draw_path(view, mechanism, point, "construction")
    lengths = [
        replace(
            measure.length(f"cognate_{number}_{link}", f"{link.capitalize()} {number}", *ends),
            series="cognates",
        )
        for link, ends in zip(LINKS, ((a, d), (a, b), (b, c), (d, c)), strict=True)
    ]
    frame, crank, coupler, rocker = (each.number for each in lengths)
    grashof = FourBar(frame, crank, coupler, rocker).grashof
    part.give(*lengths, calculated(f"cognate_{number}_grashof", grashof, "", f"Class {number}", uses=lengths))


def _cayley(part: Part, bar: FourBar, point: str, letters: Sequence[str], shape: complex) -> None:
    view = part.view("cayley", "Cayley's diagram", Scale("cayley", "mm", 70, 130))
    part.step(
        "As a check, pull the links out straight. The same parallelograms give Cayley's diagram, "
        "in which every link has its true length."
    )
    places = (
        0,
        bar.crank,
        bar.crank + bar.coupler,
        bar.crank + bar.coupler + bar.rocker,
        bar.crank + shape * bar.coupler,
    )
    at = {
        name: view.mark(
            complex(place), named(name, "pin", away=-1j * shape.imag * (-1 if name == point else 1))
        )
        for name, place in zip((*bar.names, point), places, strict=True)
    }
    _draw(view, list(at.values())[:4], at[point])
    for number, (a, b, c, d) in enumerate(_parallelograms(view, at, letters, shape, [view.now] * 3), 1):
        for link, ends in zip(LINKS[1:], ((a, b), (b, c), (d, c)), strict=True):
            part.witness(measure.length(f"cognate_{number}_{link}", "", *ends))


def _exact(bar: FourBar, shape: complex) -> dict[str, float]:
    """Each cognate has the four-bar's own links, in another order and to another scale."""
    orders = (bar.coupler, bar.crank, bar.rocker), (bar.coupler, bar.rocker, bar.crank)
    return {
        f"cognate_{number}_{link}": abs(scale) * length
        for number, scale, order in zip((1, 2), (shape, 1 - shape), orders, strict=True)
        for link, length in zip(LINKS, (bar.frame, *order), strict=True)
    }


def cognates(board: Board, mechanism: Mechanism, bar: FourBar, point: str) -> None:
    part, exact = board.part("cognates", "Roberts's cognates"), mechanism.pose.points
    view = part.view("roberts", "Roberts's diagram", Scale("cognates", "mm", 130))
    a, b, c, d = bar.names
    letters = f, g, h, k, o = spare_letters(exact, "FGHKO")
    shape = (exact[point] - exact[b]) / (exact[c] - exact[b])
    redraw(part, view, mechanism)
    part.say(f"Trace the path of {sym(point)}.")
    draw_path(view, mechanism, point, "construction")
    part.step(f"Complete the parallelograms {sym(a + b + point + f)} and {sym(d + c + point + h)}.")
    part.step(
        f"Make {sym(f + point + g)} and {sym(point + h + k)} similar to the coupler "
        f"{sym(b + c + point)}, in the same sense."
    )
    part.step(
        f"Complete the parallelogram {sym(g + point + k + o)}. {sym(o)} is the third fixed pivot, for "
        f"{sym(a + d + o)} is also similar to the coupler."
    )
    at = {name: view.points[name] for name in (*bar.names, point)}
    found = _parallelograms(view, at, letters, shape, [step.number for step in part.steps[-3:]])
    third = found[0][3]
    view.add(Pivot(complex(third), clear_side([joints[2] - third for joints in found])))
    view.outline(at[a], third, at[d], role="centre", closed=True)
    part.give(measure.position("cognate_pivot", f"Pivot {third.symbol}", third))
    for number, (names, joints) in enumerate(zip(((a, f, g, o), (d, h, k, o)), found, strict=True), 1):
        with part.aside():
            _alone(part, mechanism, number, dict(zip(names, joints, strict=True)) | {point: at[point]}, point)
    if abs(shape.imag) > 0.1:  # a flatter one cannot be read
        _cayley(part, bar, point, letters, shape)
    part.expect(_exact(bar, shape) | {"cognate_pivot": exact[a] + shape * (exact[d] - exact[a])})

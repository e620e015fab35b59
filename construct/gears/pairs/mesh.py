"""The gear-mesh sheet: circles, line of action, and teeth in contact."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from construct.base.markup import q
from construct.board.canvas import SMALL, Label, Point, Scale
from construct.board.handles import Straight
from construct.board.marks import Curve, Dot
from construct.board.record import Board
from construct.board.view import View
from construct.gears.pairs import teeth
from construct.gears.pairs.action import Action
from construct.gears.pairs.as_cut import give_as_cut, give_working_angle
from construct.gears.pairs.contact import NAMES, give_contact, give_sizes, give_sliding
from construct.gears.pairs.faults import give_faults
from construct.gears.pairs.generation import generation
from construct.gears.pairs.involute import string_construction
from construct.gears.pairs.model import Pair
from construct.gears.pairs.sentences import mesh_steps
from construct.geometry.plane import Points, dot
from construct.geometry.window import Window, as_points, thinned

FILLS = ("tint", "shade")
MOST_SHOWN_WHOLE = 130  # teeth on both wheels together


class Drive(Struct, frozen=True):
    """A pair, and how it is driven. `found` has any working for the "teeth", "addenda" and "mounting"."""

    pair: Pair
    omega: float | None
    sense: float
    found: Mapping[str, str]
    made: Pair  # with its roots as they are cut, which would hide an interference that is to be shown
    shows_cutter: bool

    def bodies(self, along: float, reach: float, count: int) -> list[Points]:
        """A clockwise pinion is the mirror image of an anticlockwise one."""
        return [
            body if self.sense > 0 else -body.conj() for body in teeth.in_mesh(self.pair, along, reach, count)
        ]


def window_of(pair: Pair) -> Window:
    half = max(pair.approach, pair.recess) + 0.75 * pair.circular_pitch
    depth = max(max(pair.addenda) + 2.2 * pair.module, 0.42 * half)
    return Window(complex(-half, -depth), complex(half, depth))


def contacts_from(view: View, pair: Pair, line: Straight, first: complex) -> list[Point]:
    """Flanks touch on the line of action, a base pitch apart."""
    (approach, recess), along = pair.true_path, dot(first, line.way)
    steps = range(
        -int((approach + along) / pair.base_pitch + 1e-6), int((recess - along) / pair.base_pitch) + 1
    )
    true = (n * pair.base_pitch for n in steps if -approach - 1e-9 <= along + n * pair.base_pitch <= recess)
    return [view.along(first, line.way, distance, SMALL) for distance in true]


def _mark_bad_teeth(view: View, window: Window, pair: Pair, bodies: list[Points]) -> None:
    for piece in teeth.overlaps(*bodies) if pair.fouls else ():
        if piece.area > 1e-4 * pair.module**2:
            view.add(
                *(Curve(each, "warning", closed=True) for each in window.clip_area(as_points(piece.exterior)))
            )
    for wheel, centre, body in zip(pair.wheels, pair.centres, bodies, strict=False):
        if wheel.tip_thickness <= 0 and wheel.facing > 0:
            tips = body[np.abs(body - centre) > wheel.point * (1 - 1e-7)]
            view.mark(complex(tips[np.argmin(np.abs(tips))]), Label("pointed", kind="warning"))


def _teeth(whole: View, view: View, drive: Drive, line: Straight, start: Point) -> None:
    """The flanks inked are the exact ones. They are checked to pass through the points of contact."""
    pair, window = drive.pair, window_of(drive.pair)
    along = teeth.deepest_overlap(pair) if pair.overlaps else -min(pair.approach, pair.flanks[0])
    if not (pair.rack or pair.internal) and sum(pair.teeth) <= MOST_SHOWN_WHOLE:
        reach = 4 * sum(wheel.pitch for wheel in pair.wheels)
        for body, fill in zip(drive.bodies(along, reach, 6), FILLS, strict=True):
            whole.add(Curve(body, "dimension", closed=True, fill=fill))
    bodies = drive.bodies(along, window.high.real, 96)
    contacts = contacts_from(view, pair, line, start if along == -pair.approach else along * line.way)
    for link, (body, fill) in enumerate(zip(bodies, FILLS, strict=True), 2):
        view.add(*(Curve(thinned(piece, 3e-5), "", fill=fill) for piece in window.clip_area(body)))
        edges = window.clip(np.append(body, body[0]))
        view.curve(*(Curve(thinned(edge, 2e-5), "given", link=link) for edge in edges), through=contacts)
    _mark_bad_teeth(view, window, pair, bodies)
    view.add(
        Dot(1j * window.high.imag, "pinion", "none", 1j),
        Dot(1j * window.low.imag, pair.names[1], "none", -1j),
    )


def _at_the_cutters_angle(pair: Pair) -> Pair:
    """The slip of drawing the working circles, but with the line of action at the angle of the teeth."""
    return replace(pair, pressure_angle=(pair.wheel(0).cutter or pair).pressure_angle)


def mesh(board: Board, drive: Drive) -> None:
    part, pair = board.part("layout", "Teeth in mesh"), drive.pair
    if pair.off_standard and part.slips("standard-pressure-angle"):
        pair = _at_the_cutters_angle(pair)
    for sentence in drive.found.values():
        part.step(sentence)
    whole = Action(
        part.view("gears", "Circles and line of action", Scale("gears", "mm", 65, 150)), pair, drive.sense
    )
    enlarged = Scale("mesh", "mm", 170 if drive.shows_cutter else 120)  # fillets need more room
    near = Action(part.view("mesh", "The mesh, enlarged", enlarged), pair, drive.sense)
    near.view.window = window_of(pair)
    circles, action, addenda, flanks = mesh_steps(pair)
    part.step(circles)
    whole.pitch_circles()
    pitch = near.pitch_circles()
    part.step(action)
    whole_line, line = whole.line_of_action(), near.line_of_action()
    if pair.off_standard:
        give_working_angle(part, pair)
    part.step(addenda)
    whole.path_of_contact(whole_line)
    start, end = near.path_of_contact(line)
    part.step(flanks)
    if board.hand.exact:  # a wavering hand is wanted for its values only
        _teeth(whole.view, near.view, drive, line, start)
    part.step("Measure the paths of approach $KP$ and recess $PL$. The rest follows from them.")
    give_sizes(part, whole, drive.found)
    paths = give_contact(part, pair, (start, pitch, end))
    give_sliding(part, pair, paths, drive.omega)
    near.view.note = (
        f"$KP$ = {q(paths.approach.number)}, $PL$ = {q(paths.recess.number)}. Circles: the pinion's at left"
    )
    give_faults(part, near, (start, end))
    give_as_cut(part, drive.pair, drive.made, listed=drive.shows_cutter)
    part.start_appendix()
    if drive.shows_cutter:
        generation(part, drive.made.wheel(0))
    else:
        string_construction(part, pair.wheel(0).base)
    for name, wheel in zip(NAMES, drive.made.wheels, strict=False):
        board.outlines[name] = partial(teeth.outline_to_cut, wheel)

"""The four-bar chain."""

import math
from functools import partial
from typing import Any

from construct.base.errors import InputError
from construct.base.markup import amount, degrees, q, sym
from construct.board.record import Board
from construct.board.subject import Method, Subject, as_method
from construct.geometry.plane import polar
from construct.kinds.common import coupler_point_fields as coupler_points
from construct.kinds.common import linkage_fields as m
from construct.kinds.common.position_fields import stance_of
from construct.linkages.analysis.mechanism import Mechanism
from construct.linkages.extremes.quick_returns import crank_rocker
from construct.linkages.extremes.stance import in_stance
from construct.linkages.extremes.strokes import Strokes
from construct.linkages.extremes.transmission import transmission
from construct.linkages.methods import Methods, Own, linkage_subject
from construct.linkages.mobility import grashof
from construct.linkages.mobility.kutzbach import Chain, mobility
from construct.linkages.model.named import FourBar
from construct.linkages.polygons.loop_closure import loop_closure
from construct.linkages.synthesis.chord_construction import chord_construction
from construct.linkages.synthesis.chord_design import ChordDesign
from construct.linkages.synthesis.precision_positions import design_glossary
from construct.linkages.synthesis.rocker_limits import RockerLimits, from_limits
from construct.problems import fields as f
from construct.problems.fields import Data, Field

LINKS = ("frame", "crank", "coupler", "rocker")
TITLE = "Four-bar chain"


def _length_or_unknown(typed: Any, units: str) -> float | str:
    return "?" if str(typed).strip() == "?" else float(f.LENGTH.read(typed, units))


LINK = f.Reader(_length_or_unknown, "mm")
FIELDS = (
    Field(
        "frame",
        LINK,
        'fixed link AD; "?" for any one length asks for its ranges',
        '"120 mm"',
        aliases=("ground", "fixed_link"),
        starter=True,
    ),
    Field("crank", LINK, "input link AB", '"30 mm"', aliases=("input",), starter=True),
    Field("coupler", LINK, "link BC", '"120 mm"', aliases=("connecting_rod", "rod"), starter=True),
    Field("rocker", LINK, "output link CD", '"60 mm"', aliases=("output", "follower"), starter=True),
    m.ANGLE,
    m.SPEED,
    m.ACCELERATION,
    Field(
        "branch",
        f.choice({"open": "", "crossed": "cross"}),
        "open has C to the left of the line from B to D",
        '"crossed"',
        "open",
    ),
    Field("names", f.names(4), "letters for A, B, C and D", '"O2 A B O4"', tuple("ABCD")),
    *m.EXTRAS,
    m.NEAR,
    m.TIME_RATIO,
    Field("swing", f.angle_within(0.5, 179), "to design for: the rocker's swing", '"45 deg"'),
    Field(
        "limits",
        f.several(f.DIRECTION, 2, 2),
        "to design for: the rocker's two extreme angles",
        '["75 deg", "130 deg"]',
        aliases=("limit_positions", "extreme_positions"),
    ),
    *coupler_points.FIELDS,
)


def _for_time_ratio(data: Data) -> tuple[ChordDesign, list[str]]:
    f.need(data, "rocker", "swing", why="to design a crank-rocker")
    given = f.one_of(data, "frame", "crank", "coupler")
    if m.ratio_of(data) == 1 and given == "crank":
        raise InputError(
            "with equal strokes the swing fixes the crank; give the frame or the coupler instead", "crank"
        )
    far, near = (1j * polar(side * data["swing"] / 2, data["rocker"]) for side in (-1, 1))
    size = data[given] if given else 0.0
    return ChordDesign(
        ratio=m.ratio_of(data),
        far=far,
        near=near,
        names=data["names"],
        pivot=0j,
        given=given or "",
        size=size,
    ).settled()


def _for_limits(data: Data) -> RockerLimits:
    for key in ("crank", "coupler", "time_ratio", "swing"):
        if data[key]:
            raise InputError(f"{key} follows from frame, rocker and limits; leave it out", key)
    f.need(data, "frame", "rocker", why="to design a crank-rocker from its limits")
    far, near = sorted(map(stance_of(data)[0].undone().angle, data["limits"]), key=abs)
    if far * near <= 0 or min(abs(far), abs(near - far), math.pi - abs(near)) < math.radians(0.5):
        raise InputError(
            "limits: a crank-rocker's rocker stays on one side of the line of the frame; "
            "give two different angles on one side of it",
            "limits",
        )
    if far > 0 and data["branch"] == "crossed":
        raise InputError("branch: these limits are on the open branch; leave it out", "branch")
    return RockerLimits(data["frame"], data["rocker"], (far, near), data["names"])


def _design(data: Data) -> tuple[Data, Method, m.Rows, list[str]]:
    """The data that a design finds, its construction, the rows of what it is for, and any notes."""
    if "?" in [data[link] for link in LINKS]:
        raise InputError('in a design, leave out the lengths to be found rather than giving "?"')
    if data["limits"]:
        limits = _for_limits(data)
        found: Data = {**limits.lengths(), "branch": "open" if limits.angles[0] > 0 else "crossed"}
        rows: m.Rows = [("Rocker's limits", " and ".join(map(m.angle_words, data["limits"])))]
        return found, as_method(from_limits, limits), rows, []
    design, notes = _for_time_ratio(data | {"time_ratio": data["time_ratio"] or 1.0})
    if not data["time_ratio"]:
        notes.insert(0, "The two strokes are taken to be of equal time.\nFor a quick return, add time_ratio.")
    rows = [("Time ratio", amount(design.ratio, "")), ("Swing", degrees(data["swing"]))]
    return dict(design.lengths()), as_method(chord_construction, design), rows, notes


def _rows(data: Data) -> m.Rows:
    a, b, c, d = data["names"]
    named = zip(LINKS, (a + d, a + b, b + c, c + d), strict=True)
    return [
        (f"{link.capitalize()} {sym(name)}", "to be found" if data[link] == "?" else q(data[link]))
        for link, name in named
        if data[link]
    ]


def _check_closes(bar: FourBar) -> None:
    longest = max(bar.lengths)
    rest = sum(bar.lengths) - longest
    if longest >= rest * (1 - 1e-9):
        name = LINKS[bar.lengths.index(longest)]
        raise InputError(
            f"the linkage cannot close and move: the {name} ({longest:g} mm) must be shorter than the other "
            f"three links together ({rest:g} mm). Shorten it, "
            f"or lengthen them by more than {longest - rest:g} mm",
            name,
        )


def _extremes(bar: FourBar, board: Board, mechanism: Mechanism) -> None:
    sheet = Strokes.begin(board, mechanism.linkage.lead.speed, "forward")
    with sheet.part.aside():
        crank_rocker(sheet, bar)
    with sheet.part.aside():
        transmission(sheet.part, bar, mechanism)
    with sheet.part.aside():
        grashof.grashof_results(sheet.part, bar)


def _mobility(board: Board, bar: FourBar, mechanism: Mechanism) -> None:
    part = mobility(board, Chain.of(mechanism))
    grashof.grashof_results(part, bar)
    if "transmission" not in (view.name for view in board.views()):
        in_stance(lambda _, usual: transmission(part, bar, usual), mechanism)(board)


def _methods(data: Data, bar: FourBar, design: Method | None, mechanism: Mechanism) -> Methods:
    lead = mechanism.linkage.lead
    no_quick_return = f"only a crank-rocker has a quick return, and this is a {bar.grashof} linkage"
    undriven = "it needs angle and speed" if None in (lead.position, lead.speed) else ""
    flat = "the loop's equations have no one answer at a change point" if mechanism.linkage.ties else ""
    return coupler_points.coupler_point_methods(data, bar, mechanism) | {
        "design": in_stance(lambda board, _: design(board), mechanism)
        if design
        else "it needs rocker, with swing and time_ratio or with frame and limits",
        "extremes": in_stance(partial(_extremes, bar), mechanism)
        if bar.grashof == "crank-rocker"
        else no_quick_return,
        "mobility": as_method(_mobility, bar, mechanism),
        "inversions": as_method(grashof.inversions, bar),
        "loop": undriven or flat or as_method(loop_closure, mechanism),
    }


def prepare(data: Data) -> Subject:
    rows, design, notes = _rows(data), None, list[str]()
    if data["time_ratio"] or data["swing"] or data["limits"]:
        found, design, wanted, notes = _design(data)
        data, rows = data | found, rows + wanted
    f.need(data, *LINKS, why=f'as a length, such as {LINKS[0]} = "120 mm"')
    lengths = {link: data[link] for link in LINKS}
    if unknown := [link for link in LINKS if data[link] == "?"]:
        if len(unknown) > 1:
            raise InputError(f'only one length may be "?"; give the {unknown[1]}', unknown[1])
        return Subject(
            TITLE, rows, {"mobility": as_method(grashof.length_ranges, lengths, unknown[0])}, ["mobility"]
        )
    bar = FourBar(**lengths, names=data["names"], side=1 if data["branch"] == "open" else -1)
    _check_closes(bar)
    if bar.grashof != "crank-rocker":  # then "crank" and "rocker" are only the names of the keys
        rows = [(row[0].replace("Crank", "Input").replace("Rocker", "Output"), *row[1:]) for row in rows]
    stance, layout = stance_of(data)
    linkage = m.stood(bar.linkage(), stance)
    rows += [*layout, *m.complete(linkage, data), ("Class", f"{bar.grashof}, {data['branch']}")]
    coupler_points.check_coupler_points(linkage, bar, data)
    a, b, c, d = bar.names
    nouns = {
        "input link, input": a + b,
        "coupler, connecting rod": b + c,
        "rocker, follower, output link, output": c + d,
    }
    subject = linkage_subject(
        TITLE,
        rows,
        linkage,
        m.tracing_of(linkage, data),
        Own(
            partial(_methods, data, bar, design),
            nouns,
            dict(zip(LINKS, ((a, d), (a, b), (b, c), (c, d)), strict=True)),
        ),
    )
    subject.warnings += notes
    subject.glossary.phrases |= design_glossary(bar.names).phrases if design else {}
    coupler_points.add_words(subject, data)
    return subject

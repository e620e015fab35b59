"""Any planar linkage of pins, slides, cylinders and contacts."""

import math
from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations
from typing import NamedTuple

from msgspec.structs import replace

from construct.base.errors import InputError
from construct.base.markup import coordinates, degrees, sym
from construct.board.subject import Subject, as_method
from construct.geometry.plane import polar
from construct.geometry.stance import Stance
from construct.kinds.common import contact_fields, driver_fields, force_fields
from construct.kinds.common import linkage_fields as m
from construct.kinds.common.figure_fields import (
    FIXED,
    LINKS,
    MAX_LINKS,
    Figure,
    Link,
    disagreements,
    figure_of,
)
from construct.kinds.common.position_fields import NEAR, stance_of
from construct.linkages.analysis.conditions import assemble_as_stated
from construct.linkages.analysis.mechanism import Mechanism
from construct.linkages.extremes.any_linkage import crank_and_ram, why_no_extremes
from construct.linkages.methods import Methods, Own, linkage_subject
from construct.linkages.mobility import sketching
from construct.linkages.mobility.kutzbach import Chain, mobility
from construct.linkages.model.bodies import FRAME
from construct.linkages.model.conditions import Condition
from construct.linkages.model.linkage import Guideline, Linkage
from construct.linkages.model.structure import check_connected, is_constrained
from construct.problems import fields as f
from construct.problems.fields import Data, Field

MAX_TRIANGLES = 6  # that are tried both ways round
MAX_UNDRIVEN = 16


SLIDER = f.table(
    Field("point", f.POINT_NAME, "the pin of a block", '"D"'),
    Field("through", contact_fields.PLACE, "a point of its fixed line, unless its own place is given", '"C"'),
    Field("angle", f.DIRECTION, "the slope of its fixed line", "0"),
    Field("on", f.names(2), "instead of a fixed line: the link that it slides along", '"AE"'),
    Field("link", f.names(2), "instead of a block: a link that slides lengthwise without turning", '"YZ"'),
)
FIELDS = (
    Field(
        "fixed",
        FIXED,
        'fixed points, as [x, y]; or "?" if links with angles lead there',
        "{ O = [0, 0], C = [400, -200] }",
        {},
        starter=True,
    ),
    Field(
        "links",
        LINKS,
        "lengths, BCE = [three sides] or AB = { length, angle }; links are pinned where they share a letter",
        "{ OA = 200, AB = 400, BC = 300, BD = 500 }",
        required=True,
    ),
    Field(
        "sliders",
        f.several(SLIDER, 0, MAX_LINKS),
        "blocks on fixed lines, or on links",
        '[{ point = "D", through = "C", angle = 0 }]',
        [],
        aliases=("slider",),
        starter=True,
    ),
    Field(
        "driver",
        driver_fields.DRIVERS,
        "a link with its angle, a slider with its position or a cylinder with its length; a list, if several",
        '{ link = "OA", angle = 45, speed = "210 rpm ccw" }',
        starter=True,
    ),
    Field(
        "near",
        NEAR,
        "rough positions, to pick the assembly",
        "{ B = [530, 70], D = [950, -200] }",
        {},
        starter=True,
    ),
    Field(
        "joints",
        f.keyed(f.POINT_NAME, f.POSITION, 64),
        'moving joints, as [x, y]; links is then a list, such as ["AB", "BCE"]',
        "{ A = [141, 141], B = [530, 70] }",
        {},
    ),
    *contact_fields.FIELDS,
    *m.EXTRAS,
)


def _guideline(linkage: Linkage, slider: Data) -> tuple[Guideline, str]:
    """What a slider runs on, and the words for it."""
    if slider["on"]:
        f.one_of(slider, "on", "angle")
        return linkage.line_of(*slider["on"]), f"on {sym(''.join(slider['on']))}"
    through, angle = slider["through"], slider["angle"] or 0.0
    if not isinstance(through, str):
        return Guideline(FRAME, through, polar(angle)), f"at {degrees(angle)} through {coordinates(through)}"
    if through not in linkage.fixed:
        raise InputError(
            f"{through} is not a fixed point; give through as a fixed point or as [x, y]", "through"
        )
    return Guideline(
        FRAME, linkage.fixed[through], polar(angle)
    ), f"at {degrees(angle)} through {sym(through)}"


def _add_block(linkage: Linkage, name: str, line: Guideline) -> None:
    if name in linkage.bodies[line.guide].points:
        raise InputError(
            f"{name} is a point of {linkage.bodies[line.guide].name}, so it cannot slide along it; "
            f"name a point of another link"
        )
    in_slots = (s.point for s in linkage.slides if linkage.bodies[s.body].is_block and not s.on_frame)
    if line.guide != FRAME and name in in_slots:
        raise InputError(f"{name} already slides on a moving link; give it one moving guide only")
    linkage.add_block(name, line)


def _add_slider(linkage: Linkage, slider: Data, joints: dict[str, complex]) -> tuple[str, str]:
    if slider["on"] is None and slider["through"] is None:
        slider = slider | {"through": joints.get(slider["point"] or (slider["link"] or [""])[0])}
    if f.one_of(slider, "point", "link") is None or f.one_of(slider, "on", "through") is None:
        raise InputError(
            'say what slides and on what, as { point = "D", through = "C", angle = 0 } or { point = "B", '
            'on = "AP" }'
        )
    line, words = _guideline(linkage, slider)
    if slider["point"]:
        _add_block(linkage, slider["point"], line)
        return f"Block {sym(slider['point'])}", words
    body = linkage.carrier(*slider["link"])
    if body in (FRAME, line.guide) or set(slider["link"]) != set(linkage.bodies[body].ends):
        raise InputError("name a moving link by its two ends, and a guide that is another link", "link")
    # Its results are named after its first letter, unless a block has that name already.
    taken = {slide.point for slide in linkage.slides if not slide.on_frame}
    linkage.add_slide(body, min(slider["link"], key=lambda end: end in taken), line)
    return f"Link {sym(''.join(slider['link']))}", f"slides {words}"


def _undriven(linkage: Linkage, rows: m.Rows) -> Subject:
    if len(linkage.bodies) > MAX_UNDRIVEN + 1:
        raise InputError(
            f'with no driver, the limit is {MAX_UNDRIVEN} moving links; add a driver, or use kind = "chain"',
            "links",
        )
    if linkage.contacts:
        raise InputError("a linkage with contacts needs a driver; add one", "driver")
    check_connected(linkage)
    pose, warnings = sketching.any_position(linkage), []
    if pose is None:
        warnings.append("No position was found in which these lengths close, so the chain is only sketched.")
    chain = (
        Chain(linkage, pose)
        if pose
        else Chain(*sketching.sketched(linkage, sketching.spread(linkage)), to_scale=False)
    )
    undriven = dict.fromkeys(("polygons", "centres", "paths", "motion"), "it needs a driver")
    return Subject(
        "Linkage",
        rows,
        {"mobility": as_method(mobility, chain), **undriven},
        ["mobility"],
        warnings,
        lacks={r"(v|a|omega|alpha|I).*": "it needs a driver, so add one"},
        model=chain,
    )


def _follow_figure(linkage: Linkage, figure: Figure, stance: Stance) -> None:
    """Put the driver where the figure has it: by its own joints, or else by another link's direction."""
    at = {name: stance.place(place) for name, place in figure.joints.items()}
    linkage.drivers = [
        replace(each, position=driver_fields.as_figured(linkage, each, at)) if each.position is None else each
        for each in linkage.drivers
    ]
    if linkage.lead.position is None and not linkage.drivers[1:] and not linkage.contacts:
        _by_another_link(linkage, figure, stance)


def _by_another_link(linkage: Linkage, figure: Figure, stance: Stance) -> None:
    if link := next((link for link in figure.links if link.angle is not None), None):
        angle = stance.angle(link.angle or 0.0)
        words = f"{sym(link.name)} is at {degrees(angle)}"
        linkage.condition = Condition(
            name=f"angle_{link.name}", words=words, form="direction", points=link.names, value=angle
        )


class _Built(NamedTuple):
    linkage: Linkage
    rows: m.Rows
    as_figured: bool  # it stands where its figure has it


def _built(data: Data, figure: Figure, right_handed: Sequence[Link]) -> _Built:
    linkage, (stance, layout) = figure.linkage(right_handed), stance_of(data)
    rows = figure.rows + m.add_points(linkage, data)
    for number, slider in enumerate(data["sliders"], 1):
        with f.at(f"sliders.{number}"):
            # A block may be on no link, if it is driven or is pinned to another block.
            others = [each["point"] for each in data["sliders"] if each is not slider]
            if slider["point"] not in (None, *others, *(each["slider"] for each in data["driver"] or ())):
                linkage.point(slider["point"])
            rows.append(_add_slider(linkage, slider, figure.joints))
    driver_fields.add_cylinders(linkage, data["driver"] or [])
    rows += contact_fields.add_contacts(linkage, data, figure.joints)
    with f.at("near"):
        near = {name: at for name, at in figure.joints.items() if name not in figure.fixed} | data["near"]
        linkage.near = {linkage.point(name): at for name, at in near.items()}
    linkage, rows = replace(linkage.stood(stance), in_mm=data["units"] == "mm"), rows + layout
    if data["driver"] is None:
        for key in (
            key
            for key in ("when", "move", "positions", *(each.key for each in force_fields.FIELDS))
            if data[key]
        ):
            raise InputError(f'{key} needs a driver; add one, such as driver = {{ link = "OA" }}', key)
        return _Built(linkage, rows, as_figured=False)
    rows += driver_fields.add_drivers(linkage, data["driver"])
    at, stated = {name: stance.place(place) for name, place in figure.joints.items()}, linkage.lead.position
    rolls = any(contact.rolling for contact in linkage.contacts)
    if data["when"] and (rolls or linkage.drivers[1:]):
        raise InputError("when needs one driver and nothing that rolls; give each driver's position", "when")
    if unplaced := any(each.position is None for each in linkage.drivers) and not data["when"]:
        _follow_figure(linkage, figure, stance)
    if (rolls or linkage.drivers[1:]) and (lacking := [d.key for d in linkage.drivers if d.position is None]):
        raise InputError(f"{lacking[0]} is missing; add it, or give the moving points as joints", lacking[0])
    if rolls and stated is not None and not linkage.drivers[1:]:
        figured = driver_fields.as_figured(linkage, linkage.lead, at)
        linkage.figured_at = None if figured is None or abs(figured - stated) < 1e-9 else figured
    linkage = contact_fields.set_rolling(linkage, at)
    rows += (
        m.add_condition(linkage, data) + m.add_pins(linkage, data) + force_fields.add_loading(linkage, data)
    )
    return _Built(linkage, rows, as_figured=(unplaced and stated is None) or not data["joints"])


def _with_best_hands(data: Data, figure: Figure) -> tuple[_Built, list[str]]:
    """A link that is given by its three sides goes whichever way round is nearer to `near`."""
    triangles = [link for link in figure.links if link.has_a_hand]
    if len(triangles) > MAX_TRIANGLES:
        raise InputError(
            f"links: the limit is {MAX_TRIANGLES} given by their sides; put others' points in points", "links"
        )
    choices = [hands for count in range(len(triangles) + 1) for hands in combinations(triangles, count)]
    built, misses = [_built(data, figure, hands) for hands in choices], dict[int, float]()
    for number, (linkage, _, _) in enumerate(built if triangles and data["driver"] else ()):
        with suppress(InputError):
            at = assemble_as_stated(linkage)[0].pose.points
            miss = math.hypot(*(abs(at[name] - near) for name, near in linkage.near.items()))
            misses[number] = round(miss / linkage.size, 9)
    tied = [number for number, miss in misses.items() if miss == min(misses.values())] or [0]
    doubtful = [link for link in triangles if len({link in choices[number] for number in tied}) > 1]
    return built[tied[0]], [
        f"{sym(link.name)} could be either way round. It is drawn with {sym(link.names[2])} to the "
        f"{'right' if link in choices[tied[0]] else 'left'} of {sym(''.join(link.names[:2]))}.\n"
        f"For the other, give a rough place for {link.names[2]} in near."
        for link in doubtful
    ]


def _methods(mechanism: Mechanism) -> Methods:
    return {"extremes": why_no_extremes(mechanism) or as_method(crank_and_ram, mechanism)}


def prepare(data: Data) -> Subject:
    figure = figure_of(data)
    if not 0 < len(figure.links) <= MAX_LINKS - len(data["sliders"]):
        raise InputError(
            f"give from 1 moving link up to the limit of {MAX_LINKS} links and sliders together", "links"
        )
    built, warnings = _with_best_hands(data, figure)
    linkage, rows, _ = built
    if data["driver"] is None or (data["methods"] == ["mobility"] and not is_constrained(linkage)):
        return _undriven(linkage, rows)
    if built.as_figured and (data["joints"] or any(link.angle is not None for link in figure.links)):
        at, back = assemble_as_stated(linkage)[0].pose.points, linkage.stance.undone()
        warnings += disagreements(
            figure, {name: back.place(point) for name, point in at.items()}, linkage.size
        )
    subject = linkage_subject("Linkage", rows, linkage, m.tracing_of(linkage, data), Own(_methods, {}, {}))
    subject.warnings += warnings + figure.triangle_warnings()
    return subject

"""The keys for loads and masses, which any linkage takes."""

import re
from typing import Any

from construct.base.errors import InputError, listing
from construct.base.markup import degrees, q, sub, sym
from construct.board.results import sense
from construct.geometry.plane import polar
from construct.kinds.common import cycle_fields, friction_fields
from construct.kinds.common.flywheel_fields import Rows
from construct.linkages.model.bodies import FRAME
from construct.linkages.model.linkage import Linkage
from construct.linkages.model.loading import GRAVITY, Load, Loading, Mass
from construct.problems import fields as f
from construct.problems.fields import Data, Field
from construct.problems.quantities import KILOGRAM_FORCE

MAX_LOADS = 12


def _force(typed: Any, units: str) -> float:
    if typed == "?":
        raise InputError(
            "only a driver's force can be found; type this as a linkage whose driver is the slider, and give "
            "the crank's angle as when = { angle_OC = 60 }"
        )
    return float(f.positive("force", "N").read(typed, units))


def _mass(typed: Any, units: str) -> float:
    """Older books give a weight."""
    try:
        return float(f.positive("mass", "kg").read(typed, units))
    except InputError as error:
        try:
            weight = float(f.positive("force", "N").read(typed, units))
            # A kilogram or a pound of force is the weight of just that mass.
            return weight / (KILOGRAM_FORCE if re.search(r"(?i)(kg|lb)\W?f", typed) else GRAVITY)
        except InputError:
            raise error from None


LOAD = f.table(
    Field("at", f.POINT_NAME, "the point that a force acts at", '"E"'),
    Field("force", f.Reader(_force, "N", form="value"), "its size", '"150 N"'),
    Field("angle", f.DIRECTION, "the way that it points, from +x", "240"),
    Field("on", f.POINT_NAMES, "the link that a torque acts on; or a force, at a shared pin", '"CD"'),
    Field(
        "torque",
        f.measured("torque", words=f.SENSES, unit="Nm cw"),
        "with cw or ccw",
        '"12 Nm cw"',
        aliases=("couple",),
    ),
    Field(
        "resisting",
        f.FLAG,
        "it acts only while it opposes the motion, as a cutting force does",
        "true",
        default=False,
    ),
)
MASS = f.table(
    Field("mass", f.Reader(_mass, "kg"), "or its weight", '"2 kg"', required=True, aliases=("weight",)),
    Field("centre", f.POINT_NAME, "a link's centre of mass, which is one of its points", '"G"'),
    Field("gyration", f.DISTANCE, "radius of gyration about that", "60", aliases=("radius_of_gyration",)),
    Field("inertia", f.positive("inertia", "kg m2", or_nought=True), "instead of gyration", '"0.01 kg m2"'),
)
ONE_MASS = f.Reader(
    lambda typed, units: MASS.read(typed if isinstance(typed, dict) else {"mass": typed}, units),
    columns=MASS.columns,
)
FIELDS = (
    Field(
        "loads",
        f.several(LOAD, 0, MAX_LOADS),
        "forces at points, and torques on links",
        '[{ on = "BC", torque = "12 Nm cw" }]',
        [],
        aliases=("load",),
    ),
    Field(
        "masses",
        f.keyed(f.Reader(lambda typed, units: "".join(f.POINT_NAMES.read(typed, units))), ONE_MASS, 24),
        "of links, and of blocks by their points",
        '{ BC = { mass = "2 kg", centre = "E", gyration = 40 } }',
        {},
    ),
    Field("gravity", f.FLAG, "the masses' weights act, along −y", "true", default=False),
    Field(
        "friction",
        f.keyed(f.POINT_NAME, f.Reader(friction_fields.friction), 24),
        "at slides and contacts: a coefficient, an angle or a force",
        "{ P = 0.15 }",
        {},
    ),
    Field(
        "pin_friction",
        f.Reader(
            lambda typed, units: (
                friction_fields.BY_PIN if isinstance(typed, dict) else friction_fields.COEFFICIENT
            ).read(typed, units)
        ),
        "the coefficient at every pin that has a size; or by pin, as { B = 0.1 }",
        "0.1",
    ),
    Field(
        "impending",
        f.choice(
            {
                "ccw": "anticlockwise counterclockwise",
                "cw": "clockwise",
                "forwards": "forward extending",
                "backwards": "backward retracting",
            }
        ),
        "with no speed, the way that the driver is about to move",
        '"cw"',
    ),
    Field("output", f.POINT_NAMES, "the link or slider that the mechanical advantage is for", '"BC"'),
    Field(
        "flywheel",
        cycle_fields.FLYWHEEL,
        "to size from the torque over a cycle",
        '{ fluctuation = "2%" }',
    ),
)


def _blocks_at(linkage: Linkage, point: str) -> list[int]:
    return [k for k in linkage.holders[point] if linkage.bodies[k].is_block and not linkage.bodies[k].role]


def _body(linkage: Linkage, names: tuple[str, ...]) -> int:
    """A moving link by two of its points, or a block by its one."""
    if len(names) > 1:
        body = linkage.carrier(names[0], names[1])
        if (
            body != FRAME
            and linkage.bodies[body].is_real
            and set(names) <= linkage.bodies[body].points.keys()
        ):
            return body
    elif len(blocks := _blocks_at(linkage, linkage.point(names[0]))) == 1:
        return blocks[0]
    raise InputError(
        f"{''.join(names)} is no moving link or block; name a link by two letters, or a block by its point"
    )


def _carrier(linkage: Linkage, load: Data) -> int:
    point = linkage.point(load["at"])
    if point in linkage.fixed:
        raise InputError(
            f"{point} is fixed, so a force there goes straight into the frame; put it on a moving point"
        )
    if load["on"]:
        if point not in linkage.bodies[body := _body(linkage, load["on"])].points:
            raise InputError(f"{point} is not a point of {''.join(load['on'])}; name a link that has it")
        return body
    holders = _blocks_at(linkage, point) or [
        k for k in linkage.holders[point] if linkage.bodies[k].is_real and not linkage.bodies[k].role
    ]
    if len(holders) != 1:
        links = [f'"{linkage.bodies[k].name}"' for k in linkage.holders[point] if k in linkage.links]
        raise InputError(
            f"{point} is a pin between links, so say which one is loaded: add on = {listing(links, 'or')}"
        )
    return holders[0]


def _load(linkage: Linkage, load: Data, taken: list[str]) -> tuple[Load, tuple[str, str]]:
    def symbol(letter: str, below: str) -> str:
        return next(each for n in range(MAX_LOADS) if (each := sub(letter + "'" * n, below)) not in taken)

    when = ", while it resists" if load["resisting"] else ""
    if f.one_of(load, "force", "torque") == "torque":
        f.need(load, "on", why="to say which link the torque acts on")
        f.one_of(load, "torque", "at", "angle")
        body, torque = _body(linkage, load["on"]), load["torque"].signed
        name = symbol("T", "".join(load["on"]))
        words = f"{q(abs(torque), 'Nm')} {sense(torque)}{when}"
        return Load(body=body, symbol=name, couple=torque, resisting=load["resisting"]), (
            f"Torque {name}",
            words,
        )
    f.need(load, "force", "at", "angle", why='as in { at = "E", force = "150 N", angle = 240 }')
    name, angle = symbol("P", load["at"]), load["angle"]
    words = f"{q(load['force'], 'N')} at {degrees(angle.stated)} {angle.words}".strip() + when
    force = polar(angle, load["force"])
    return Load(
        body=_carrier(linkage, load), symbol=name, point=load["at"], force=force, resisting=load["resisting"]
    ), (f"Force {name}", words)


def _one_mass(linkage: Linkage, name: str, given: Data) -> tuple[Mass, tuple[str, str]]:
    index = _body(linkage, f.POINT_NAMES.read(name, ""))
    body, mass, spread = linkage.bodies[index], given["mass"], f.one_of(given, "gyration", "inertia")
    centre = given["centre"] or (name if body.is_block else None)
    if centre not in body.points:
        example = f'points = {{ G = {{ on = "{name}", along = "50%" }} }}'
        raise InputError(f'give centre = "G", where G is a point of this link, such as {example}')
    slides_only = linkage.groups[index].leader == FRAME
    if not spread and linkage.lead.speed is not None and not body.is_block and not slides_only:
        raise InputError("a link that turns needs gyration or inertia; add one, which may be nought")
    if (given["gyration"] or 0.0) < 0:
        raise InputError("gyration is below nought; give a length")
    inertia = given["inertia"] or mass * ((given["gyration"] or 0.0) / 1000) ** 2
    words = q(mass, "kg") + ("" if body.is_block else f" at {sym(centre)}")
    words += {
        "gyration": f", $k$ = {q(given['gyration'] or 0)}",
        "inertia": f", $I$ = {q(inertia, 'kg m2')}",
        None: "",
    }[spread]
    own = name if body.is_block else body.name
    return Mass(name=own, body=index, centre=centre, mass=mass, inertia=inertia), (
        f"Mass of {sym(name)}",
        words,
    )


def _add_output(linkage: Linkage, names: tuple[str, ...]) -> None:
    body = _body(linkage, names)
    ram = next((slide.point for slide in linkage.rams if slide.body == body), None)
    if not ram and (body not in linkage.links or not linkage.pivot_of(body)):
        raise InputError("the output must be a slider on the frame, or a link with a fixed pivot; name one")
    linkage.loading.output = ram or body


def add_loading(linkage: Linkage, data: Data) -> Rows:
    """For a linkage that is complete, with its drivers and its pins."""
    loading = linkage.loading = Loading(gravity=data["gravity"])
    rows = Rows()
    for number, given in enumerate(data["loads"], 1):
        with f.at(f"loads.{number}"):
            load, row = _load(linkage, given, [each.symbol for each in loading.loads])
        loading.loads.append(load)
        rows.append(row)
    for name, given in data["masses"].items():
        with f.at(f"masses.{name}"):
            mass, row = _one_mass(linkage, name, given)
            if any(each.body == mass.body for each in loading.masses):
                raise InputError("this link has a mass already; keep one")
        loading.masses.append(mass)
        rows.append(row)
    rows += [("Gravity", f"{q(GRAVITY, 'm/s2')} downwards")] if loading.gravity else []
    rows += friction_fields.add_friction(linkage, data)
    rows += (
        []
        if data["pin_friction"] is None
        else friction_fields.add_pin_friction(linkage, data["pin_friction"])
    )
    rows += friction_fields.add_impending(linkage, data["impending"]) if data["impending"] else []
    if data["output"]:
        with f.at("output"):
            _add_output(linkage, data["output"])
    return rows + cycle_fields.flywheel_rows(linkage, data)


def check_loading(linkage: Linkage, data: Data) -> None:
    """No key may be idle."""
    loading, lead = linkage.loading, linkage.lead
    for key in ("friction", "pin_friction", "impending", "flywheel"):
        if data[key] and not loading.is_loaded:
            raise InputError(f"{key} needs something to act against; add loads or masses", key)
    if loading.gravity and not loading.masses:
        raise InputError("gravity needs masses to act on; add them", "gravity")
    rod_alone = data["kind"] == "slider-crank" and not (loading.loads or loading.gas or loading.drags)
    if loading.masses and lead.speed is None and not loading.gravity and not rod_alone:
        raise InputError("masses do nothing with no speed; add the speed, or gravity = true", "masses")
    opposed = loading.rubs or loading.drags or any(load.resisting for load in loading.loads)
    if opposed and not (lead.speed or lead.acceleration or loading.impending):
        way = "cw" if lead.turning else "forwards"
        raise InputError(
            f'friction and resistance act against the motion; add the speed, or impending = "{way}"',
            "friction",
        )

"""The slider-crank, in line or offset."""

import math
from functools import partial

from msgspec.structs import replace

from construct.base.errors import InputError
from construct.base.markup import amount, degrees, q, sym
from construct.board.subject import Subject, as_method
from construct.geometry.stance import Stance
from construct.kinds.common import gas_fields
from construct.kinds.common import linkage_fields as m
from construct.kinds.common.position_fields import stance_of
from construct.linkages.analysis.mechanism import Mechanism
from construct.linkages.extremes import quick_returns as extremes
from construct.linkages.extremes.stance import in_stance
from construct.linkages.methods import Methods, Own, linkage_subject
from construct.linkages.model.drivers import Crank
from construct.linkages.model.named import SliderCrank
from construct.linkages.polygons.klein import klein
from construct.linkages.polygons.loop_closure import loop_closure
from construct.linkages.polygons.rivals import bennett, ritterhaus
from construct.linkages.synthesis.chord_construction import chord_construction
from construct.linkages.synthesis.chord_design import ChordDesign
from construct.problems import fields as f
from construct.problems.fields import Data, Field

DEAD_CENTRES = {"from_idc": "inner", "from_odc": "outer"}
UNSTEADY = "it holds only for a crank at a steady speed, and this one accelerates"
FIELDS = (
    Field("crank", f.LENGTH, "crank OC", '"50 mm"', aliases=("crank_radius",), starter=True),
    Field(
        "rod",
        f.LENGTH,
        "connecting rod CP",
        '"200 mm"',
        aliases=("connecting_rod", "con_rod", "conrod", "coupler"),
        starter=True,
    ),
    Field("offset", f.DISTANCE, "height of the line of stroke above O", '"20 mm"', aliases=("eccentricity",)),
    m.ANGLE,
    Field(
        "from_idc",
        f.ANGLE,
        "instead of angle: the crank's turn past inner dead centre",
        '"30 deg"',
        aliases=("from_tdc",),
    ),
    Field(
        "from_odc",
        f.ANGLE,
        "instead of angle: the crank's turn past outer dead centre",
        '"30 deg"',
        aliases=("from_bdc",),
    ),
    m.SPEED,
    m.ACCELERATION,
    Field("names", f.names(3), "letters for O, C and P", '"OAB"', tuple("OCP")),
    *(
        replace(field, example=field.example.replace("ABC", "OCP").replace("BC", "CP").replace("B =", "C ="))
        for field in m.EXTRAS
    ),
    *gas_fields.FIELDS,
    m.NEAR,
    Field("stroke", f.LENGTH, "instead of crank (twice it, in line); or to design for", '"100 mm"'),
    m.TIME_RATIO,
)


def _design(data: Data) -> tuple[ChordDesign, list[str]]:
    f.need(data, "stroke", why="to design for a time ratio")
    given = f.one_of(data, "offset", "crank", "rod")
    if m.ratio_of(data) == 1 and given != "rod":
        raise InputError(
            "equal strokes need no offset and a crank of half the stroke; give only the rod", "rod"
        )
    far, size = complex(data["stroke"]), data[given] if given else 0.0
    return ChordDesign(
        ratio=m.ratio_of(data),
        far=far,
        near=0j,
        names=data["names"],
        pivot=None,
        given=given or "",
        size=size,
    ).settled()


def _from_dead_centre(engine: SliderCrank, stance: Stance, key: str, data: Data) -> Crank:
    if engine.offset and not engine.turns_fully:
        raise InputError("this crank cannot reach both dead centres; give its angle instead", key)
    zero = engine.dead_centre(inner=key == "from_idc")
    zero, sense = zero if stance.is_plain else stance.angle(zero), _sense(data)
    datum = f"past {DEAD_CENTRES[key]} dead centre"
    return Crank(body=1, position=zero + sense * data[key], zero=zero, sense=sense, key=key, datum=datum)


def _sense(data: Data) -> float:
    return (
        math.copysign(1, data["speed"].signed)
        if data["speed"]
        else -1.0
        if data["impending"] == "cw"
        else 1.0
    )


def _methods(engine: SliderCrank, design: ChordDesign | None, mechanism: Mechanism) -> Methods:
    lead = mechanism.linkage.lead
    undriven = "it needs the crank's angle and speed" if None in (lead.position, lead.speed) else ""
    unfit, stroke = undriven or (UNSTEADY if lead.acceleration else ""), mechanism.linkage.slides[0].way
    offset = (
        "it needs a line of stroke through the crankshaft" if engine.offset or not engine.turns_fully else ""
    )
    slanting = "its equations are for a level line of stroke" if stroke.imag else ""
    stuck = (
        ""
        if engine.turns_fully
        else "the crank cannot turn right round unless the rod is longer than crank + offset"
    )
    return {
        "design": in_stance(lambda board, _: chord_construction(board, design), mechanism)
        if design
        else "it needs time_ratio and stroke",
        "klein": unfit or as_method(klein, mechanism),
        "ritterhaus": unfit or as_method(klein, mechanism, "ritterhaus", partial(ritterhaus, stroke)),
        "bennett": unfit or offset or as_method(klein, mechanism, "bennett", partial(bennett, stroke)),
        "extremes": stuck or in_stance(partial(extremes.slider_crank, engine), mechanism),
        "loop": undriven or slanting or as_method(loop_closure, mechanism),
    }


def prepare(data: Data) -> Subject:
    (o, c, p), design, notes = data["names"], None, list[str]()
    named = {
        "crank": f"Crank {sym(o + c)}",
        "rod": f"Rod {sym(c + p)}",
        "offset": "Offset",
        "stroke": "Stroke",
    }
    rows: m.Rows = [(name, q(data[key])) for key, name in named.items() if data[key]]
    if data["time_ratio"]:
        design, notes = _design(data)
        data = data | design.lengths()
        rows.append(("Time ratio", amount(design.ratio, "")))
    elif f.one_of(data, "crank", "stroke") == "stroke":
        f.need(data, "rod")
        data = data | {"crank": SliderCrank.crank_for(data["stroke"], data["rod"], data["offset"] or 0.0)}
        rows.insert(0, (named["crank"], q(data["crank"])))
    f.need(data, "crank", "rod", why='as a length, such as "200 mm"')
    key = f.one_of(data, "angle", "from_idc", "from_odc")
    stance, layout = stance_of(data)
    side = _sense(data) if key in DEAD_CENTRES and stance.is_plain else 1.0
    engine = SliderCrank(data["crank"], data["rod"], data["offset"] or 0.0, data["names"], side)
    linkage = m.stood(engine.linkage(), stance)
    rows += layout
    if key in DEAD_CENTRES:
        linkage.drivers = [_from_dead_centre(engine, stance, key, data)]
        rows.append(("Crank angle", f"{degrees(data[key])} {linkage.lead.datum}"))
    rows += m.complete(linkage, data)
    rows += gas_fields.add_gas(
        linkage, data, stance.place(-side), stance.angle(engine.dead_centre(inner=True))
    )
    title = "Offset slider-crank" if engine.offset else "Slider-crank"
    nouns = {"connecting rod, con rod, rod, coupler": c + p, "crankshaft, crank shaft, main bearing": o}
    nouns["crosshead, cross head, gudgeon pin, wrist pin, piston pin"] = p
    subject = linkage_subject(
        title,
        rows,
        linkage,
        m.tracing_of(linkage, data),
        Own(partial(_methods, engine, design), nouns, {"crank": (o, c), "rod": (c, p)}, is_engine=True),
    )
    subject.warnings += notes
    if not design:
        subject.mistaken["stroke-for-crank"] = partial(
            prepare, data | {"crank": 2 * engine.crank, "stroke": None}
        )
    if key and linkage.lead.acceleration and not linkage.loading.is_loaded:
        subject.hints.append(f"Klein's construction does not apply: {UNSTEADY}.")
    return subject

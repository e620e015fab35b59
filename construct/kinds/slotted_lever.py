"""The crank and slotted lever. The Whitworth is the same chain, with a crank longer than its centres."""

import math
from functools import partial
from itertools import islice
from typing import Any

from msgspec.structs import replace

from construct.base.errors import InputError, quoted
from construct.base.markup import amount, q, sym
from construct.board.subject import Subject
from construct.geometry.stance import Stance
from construct.kinds.common import linkage_fields as m
from construct.kinds.common.position_fields import stance_of
from construct.linkages.analysis.mechanism import Mechanism
from construct.linkages.extremes import quick_returns as extremes
from construct.linkages.extremes.stance import in_stance
from construct.linkages.methods import Methods, Own, linkage_subject
from construct.linkages.model.named import LeverNames, SlottedLever
from construct.linkages.synthesis.lever_design import LeverDesign
from construct.problems import fields as f
from construct.problems.fields import Data, Field


def _names(typed: Any, units: str) -> LeverNames:
    """Those that are left out keep their usual letters."""
    given = f.POINT_NAMES.read(typed, units)
    names = LeverNames(*given[:5])
    if not 3 <= len(given) <= 5:
        raise InputError(
            f"{quoted(typed)} names {len(given)} points; name those for A, C and B, and then P and R"
        )
    spare = (letter for letter in "PRQSTUV" if letter not in given)
    return names if len(set(names)) == 5 else LeverNames(*given, *islice(spare, 5 - len(given)))


def fields(centres: int, crank: int, lever: int, rod: int, ram_height: int) -> tuple[Field, ...]:
    """The keys, with the lengths of an example."""
    return (
        Field(
            "centres",
            f.LENGTH,
            "from the lever's pivot A up to the crank's centre C",
            f'"{centres} mm"',
            aliases=("centre_distance", "frame"),
            starter=True,
        ),
        Field("crank", f.LENGTH, "crank CB", f'"{crank} mm"', aliases=("crank_radius",), starter=True),
        Field(
            "lever",
            f.LENGTH,
            "from A to the lever's end P",
            f'"{lever} mm"',
            aliases=("slotted_lever",),
            starter=True,
        ),
        Field(
            "rod", f.LENGTH, "link PR to the ram", f'"{rod} mm"', aliases=("connecting_rod",), starter=True
        ),
        Field(
            "ram_height", f.DISTANCE, "height of the ram's line above A", f'"{ram_height} mm"', starter=True
        ),
        m.ANGLE,
        m.SPEED,
        m.ACCELERATION,
        Field("names", f.Reader(_names), "letters for A, C, B, P and R", '"O1 O2 A B C"', LeverNames()),
        Field("ram", f.choice({"right": "", "left": ""}), "the ram's side of P", '"left"', "right"),
        *(
            replace(
                field,
                example=field.example.replace("ABC", "CBA")
                .replace("BC", "PR")
                .replace('"C"', '"R"')
                .replace("P =", "R ="),
            )
            for field in m.EXTRAS
        ),
        m.NEAR,
        m.TIME_RATIO,
        Field("stroke", f.LENGTH, "to design for, in place of the lever", '"400 mm"'),
    )


FIELDS = (
    *fields(300, 120, 550, 180, 560),
    Field("swing", f.angle_within(0.5, 179), "to design for, in place of the time ratio", '"45 deg"'),
)


def _design_ratio(data: Data, *, whitworth: bool) -> float | None:
    """The time ratio that a design must meet, however the data state it."""
    if data["time_ratio"]:
        f.one_of({"swing": None} | data, "time_ratio", "swing")
        return m.ratio_of(data)
    swing = data.get("swing")
    if not (swing or whitworth or (data["crank"] and data["centres"])) and data["stroke"] and data["lever"]:
        if data["stroke"] >= 2 * data["lever"]:
            raise InputError("the stroke must be less than twice the lever; lengthen the lever", "stroke")
        swing, data["lever"] = 2 * math.asin(data["stroke"] / 2 / data["lever"]), None
    return (math.pi + swing) / (math.pi - swing) if swing else None


def _design(data: Data, ratio: float, *, whitworth: bool) -> LeverDesign:
    if ratio < 1.001:
        raise InputError(
            "this mechanism always has a quick return; give a time ratio other than 1", "time_ratio"
        )
    if not f.one_of(data, "crank", "centres"):
        raise InputError("a time ratio fixes only the proportions; add the crank or the centres", "crank")
    f.one_of(data, "lever", "stroke")
    return LeverDesign(
        ratio=ratio,
        crank=data["crank"],
        centres=data["centres"],
        stroke=data["stroke"],
        whitworth=whitworth,
        names=data["names"],
    )


def _check_proportions(data: Data, *, whitworth: bool) -> None:
    f.need(data, "centres", "crank", why='as a length, such as "120 mm"')
    centres, crank = data["centres"], data["crank"]
    if (crank > centres) != whitworth or math.isclose(crank, centres):
        rule, other = ("longer", "slotted-lever") if whitworth else ("shorter", "whitworth")
        raise InputError(
            f"the crank ({crank:g} mm) must be {rule} than the centres ({centres:g} mm); "
            f'change them, or use kind = "{other}"',
            "crank",
        )


def _lever(data: Data) -> tuple[SlottedLever, list[str]]:
    if data["rod"]:
        f.need(data, "lever", why="so that the rod has somewhere to start")
    elif data["ram_height"]:
        f.need(data, "rod", why="to join the lever to the ram, or leave out ram_height")
    lengths = {key: data[key] for key in ("centres", "crank", "lever", "rod")}
    lever, warnings = SlottedLever(**lengths, ram_height=data["ram_height"] or 0.0, names=data["names"]), []
    a, p = sym(lever.names.a), sym(lever.names.p)
    if lever.rod and data["ram_height"] is None and not lever.whitworth:
        lever = replace(lever, ram_height=lever.usual_ram_height)
        warnings.append(
            f"The ram's line is not given, so it is taken {q(lever.ram_height)} above {a}, "
            f"level with the middle of the arc of {p}.\nGive ram_height to move it."
        )
    if not lever.whitworth and lever.arm < (reach := lever.centres + lever.crank):
        warnings.append(f"The block passes beyond {p}: the slot must reach {q(reach)} from {a}.")
    if lever.ram_fault and data["angle"] is None:
        raise InputError(
            f"{lever.ram_fault}. Note that lever and ram_height are measured from the pivot A; "
            "the time ratio alone needs no rod",
            "rod",
        )
    return lever, warnings + ([f"The extremes are not drawn: {lever.ram_fault}."] if lever.ram_fault else [])


def _methods(lever: SlottedLever, design: LeverDesign | None, mechanism: Mechanism) -> Methods:
    limits = in_stance(
        partial(extremes.whitworth if lever.whitworth else extremes.slotted_lever, lever), mechanism
    )
    return {
        "design": in_stance(lambda board, _: design.construct(board), mechanism)
        if design
        else "it needs time_ratio or stroke",
        "extremes": lever.ram_fault or limits,
    }


def prepare(data: Data, *, whitworth: bool = False) -> Subject:
    data, design = dict(data), None
    a, c, b, p, r = data["names"]
    links = {"centres": (a, c), "crank": (c, b), "lever": (a, p), "rod": (p, r)}
    rows: m.Rows = [
        (f"{key.capitalize()} {sym(''.join(ends))}", q(data[key])) for key, ends in links.items() if data[key]
    ]
    rows += [("Stroke", q(data["stroke"]))] if data["stroke"] else []
    if whitworth and data["ram_height"] and (data["time_ratio"] or data["stroke"]):
        raise InputError(
            "a Whitworth is designed with its ram's line through A; leave out ram_height", "ram_height"
        )
    if ratio := _design_ratio(data, whitworth=whitworth):
        design = _design(data, ratio, whitworth=whitworth)
        data |= design.lengths()
        rows.append(("Time ratio", amount(ratio, "")))
    _check_proportions(data, whitworth=whitworth)
    if not design and f.one_of(data, "lever", "stroke") == "stroke":
        ratio = SlottedLever(data["centres"], data["crank"]).extremes()["time_ratio"]
        design = _design(data | {"centres": None}, ratio, whitworth=whitworth)
        data |= design.lengths()
    lever, warnings = _lever(data)
    stance, layout = stance_of(data)
    if data["ram"] == "left":  # all else is symmetrical about the line of centres
        stance = Stance(stance.turn.conjugate(), not stance.mirrored)
    if lever.rod:
        height = lever.ram_height
        word = "from" if stance.turn != 1 else "above" if height > 0 else "below"
        rows.append(("Ram's line", f"{q(abs(height))} {word} {sym(a)}" if height else f"through {sym(a)}"))
    if not lever.lever and data["angle"] is not None:
        rows.append((f"Lever {sym(a + p)}", f"not given; drawn {q(lever.arm)}"))
    linkage = m.stood(lever.linkage(), stance)
    rows += layout
    nouns = {"slotted lever, slotted link, slotted bar, lever": a + p, "connecting rod, rod": p + r}
    rows += m.complete(linkage, data)
    title = "Whitworth quick return" if whitworth else "Crank and slotted lever"
    subject = linkage_subject(
        title, rows, linkage, m.tracing_of(linkage, data), Own(partial(_methods, lever, design), nouns, links)
    )
    subject.warnings += warnings
    return subject

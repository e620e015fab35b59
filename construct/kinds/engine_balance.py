"""The unbalanced forces and couples of a piston engine."""

import math
from collections.abc import Callable
from typing import Any

from msgspec.structs import replace

from construct.base.errors import InputError, listing
from construct.base.markup import degrees, number, q
from construct.board.glossary import Glossary
from construct.board.subject import Subject, as_method
from construct.kinds.common.cylinder_fields import LAYOUT, UPRIGHT, laid_out
from construct.kinds.common.shaft_fields import SOLUTION, SPEED, chosen, known, speed_row
from construct.machines.balancing.engine import ORDERS, Engine
from construct.machines.balancing.figures import bearing_of
from construct.machines.balancing.partial import partial_balance
from construct.machines.balancing.plans import Plan, mirror_of
from construct.machines.balancing.reciprocating import engine_balance
from construct.machines.balancing.shaft import Mass, Shaft, planes_of
from construct.problems import fields as f
from construct.problems.fields import Data, Field

GROUPS = {"masses": r"mass_\d+", "angles": r"angle_\d+"}  # all that are unknown
MASS = f.positive("mass", "kg")
FIELDS = (
    Field("speed", SPEED, "the crankshaft's", '"2000 rpm"', required=True),
    Field("crank", f.LENGTH, "its radius", "50", starter=True),
    Field("stroke", f.LENGTH, "instead of crank", "100"),
    Field("rod", f.LENGTH, "its length, for the secondary forces", "200", starter=True),
    Field("ratio", f.real(1, 100), "instead of rod, its length over the crank's", "4"),
    Field(
        "mass",
        MASS,
        "the reciprocating mass of each cylinder",
        '"1.5 kg"',
        starter=True,
        aliases=("reciprocating_mass",),
    ),
    *LAYOUT,
    Field(
        "angle", f.ANGLE, "of the first crank past its inner dead centre, for the forces there", '"30 deg"'
    ),
    Field(
        "reference", f.DISTANCE, "the plane to take couples about; else midway between the end cylinders", "0"
    ),
    Field("revolving_mass", MASS, "at each crank pin", '"2 kg"', aliases=("rotating_mass",)),
    Field(
        "balance_radius", f.LENGTH, "of a mass opposite each crank, which is found if it is not given", "70"
    ),
    Field("balance_mass", MASS, "opposite each crank", '"2 kg"'),
    Field(
        "balance_fraction",
        f.real(0, 1),
        "for one cylinder, the share of its reciprocating mass to balance, with all the revolving mass",
        '"2/3"',
        aliases=("fraction",),
    ),
    SOLUTION,
)


def _cylinders(data: Data, entries: list[Data], crank: float) -> tuple[Mass, ...]:
    if any(entry["mass"] is None for entry in entries):
        f.need(data, "mass", why='for the reciprocating parts of each cylinder, such as mass = "1.5 kg"')
    elif data["mass"]:
        raise InputError("every cylinder has its own mass; leave this one out", "mass")
    masses = [known(entry["mass"] or data["mass"]) for entry in entries]
    return tuple(
        Mass(
            name=str(place),
            mass=mass,
            radius=crank,
            size=mass and mass * crank / 1000,
            angle=known(entry["crank_angle"]),
            plane=entry["plane"] or 0.0,
        )
        for place, (entry, mass) in enumerate(zip(entries, masses, strict=True), 1)
    )


def _with_counterweight(data: Data, engine: Engine) -> Engine:
    single, key = len(engine.cylinders) == 1, f.one_of(data, "balance_mass", "balance_fraction")
    if key == "balance_mass":
        f.need(data, "balance_radius", why="for the balance mass")
        return replace(engine, counterweight=data[key] * engine.balance_radius / 1000)
    if key:
        if not single:
            raise InputError("balance_fraction is for one cylinder; for several, give balance_mass", key)
        balanced = engine.revolving * engine.crank / 1000 + data[key] * (engine.cylinders[0].size or 0.0)
        return replace(engine, counterweight=balanced, fraction=data[key])
    if engine.balance_radius and single:
        f.need(data, "balance_fraction", why='to say how much is balanced, such as balance_fraction = "2/3"')
    if engine.balance_radius and (len(engine.throws) > 1 or engine.in_line):
        raise InputError(
            "a balance mass is found only for a V or radial engine with one crank; add balance_mass",
            "balance_radius",
        )
    return engine


def _engine(data: Data) -> Engine:
    if not f.one_of(data, "crank", "stroke"):
        f.need(data, "crank", why="or give the stroke")
    crank, entries = data["crank"] or data["stroke"] / 2, laid_out(data)
    key = f.one_of(data, "rod", "ratio")
    ratio = (data["rod"] / crank if key == "rod" else data["ratio"]) or 0.0
    if key and ratio <= 1:
        raise InputError("the rod is no longer than the crank, so the crank cannot turn; lengthen it", key)
    cylinders, usual = _cylinders(data, entries, crank), UPRIGHT if len(entries) > 1 else 0.0
    planes = planes_of(cylinders)
    if data["reference"] is not None and len(planes) == 1:
        raise InputError(
            "the cylinders are in one plane, so there are no couples; leave reference out", "reference"
        )
    engine = Engine(
        cylinders=cylinders,
        axes=tuple(usual if entry["axis"] is None else float(entry["axis"]) for entry in entries),
        omega=data["speed"].value,
        crank=crank,
        ratio=ratio,
        reference=(planes[0] + planes[-1]) / 2 if data["reference"] is None else data["reference"],
        revolving=data["revolving_mass"] or 0.0,
        balance_radius=data["balance_radius"] or 0.0,
        angle=data["angle"],
    )
    # Cylinders that share a crank pin are in its plane. Others cannot be, so their planes must be given.
    pins = {(each.angle, each.plane) for each in cylinders}
    return replace(engine, placed=entries[0]["plane"] is not None or len(pins) == 1)


def _for_balance(data: Data, engine: Engine) -> tuple[Engine, list[Plan]]:
    """An engine with unknowns. Its cranks keep their angles, so the line of stroke is put at nought."""
    if not engine.in_line or len(engine.cylinders) == 1:
        raise InputError(
            '"?" is only for an in-line engine with no revolving masses; give the value', "cylinders"
        )
    for key in ("angle", "reference", "balance_radius", "balance_fraction", "balance_mass"):
        if data[key] is not None:
            raise InputError(f"{key} cannot be used while there are unknowns; find those first", key)
    shaft = Shaft(masses=engine.cylinders)
    plans = chosen(shaft, data["solution"], "cylinders")
    if not (plans[0].complete or shaft.flat):
        raise InputError(
            'primary balance of forces and couples fixes four unknowns; write "?" for two more', "cylinders"
        )
    axes = (0.0,) * len(engine.axes)
    return replace(engine, axes=axes, reference=plans[0].reference), plans[
        : None if mirror_of(shaft, plans) is None else 1
    ]


def _turned(engine: Engine) -> Engine:
    """With the first crank at the angle asked about, or else at its inner dead centre."""
    turn = engine.axes[0] + (engine.angle or 0.0) - (engine.cylinders[0].angle or 0.0)
    return replace(
        engine, cylinders=tuple(replace(each, angle=(each.angle or 0.0) + turn) for each in engine.cylinders)
    )


def _listed_rows(data: Data) -> list[tuple[str, ...]]:
    """The cranks and the masses, where the cylinders give their own."""
    entries, rows = data["cylinders"] or [], list[tuple[str, ...]]()
    if any(entry["crank_angle"] is not None for entry in entries):
        angles = (known(entry["crank_angle"]) for entry in entries)
        rows.append(("Cranks", ", ".join("?" if angle is None else bearing_of(angle) for angle in angles)))
    if any(entry["mass"] for entry in entries):
        masses = (known(entry["mass"] or data["mass"]) for entry in entries)
        rows.append(("Masses", ", ".join(q(mass, "kg") if mass else "?" for mass in masses)))
    return rows


def _rows(data: Data, engine: Engine) -> list[tuple[str, ...]]:
    rows = [speed_row("Speed $ω$", data["speed"])]
    rows.append(
        ("Crank $r$", (f"{q(data['stroke'])} stroke/2 = " if data["stroke"] else "") + q(engine.crank))
    )
    stated: dict[str, tuple[str, Callable[[Any], str]]] = {
        "rod": ("Rod", lambda rod: f"{q(rod)}, so $n$ = rod/$r$ = {number(engine.ratio)}"),
        "ratio": ("Rod over crank $n$", number),
        "mass": ("Reciprocating mass $m$", lambda mass: q(mass, "kg")),
        "revolving_mass": ("Revolving mass", lambda mass: q(mass, "kg")),
        "firing_order": ("Firing order", lambda order: f"{'–'.join(map(str, order))}, {data['cycle']}"),
        "vee_angle": ("Angle of the V", degrees),
        "balance_mass": ("Balance mass $B$", lambda mass: q(mass, "kg")),
        "balance_radius": ("Its radius $b$" if data["balance_mass"] else "Balance radius $b$", q),
        "balance_fraction": ("Fraction balanced $c$", number),
        "angle": ("Crank angle $θ$", degrees),
    }
    if len(engine.cylinders) > 1:
        lines = (
            "in line"
            if len(set(engine.axes)) == 1
            else f"on lines at {listing(map(bearing_of, engine.axes))}"
        )
        rows.append(("Cylinders", f"{len(engine.cylinders)}, {lines}"))
        rows += _listed_rows(data)
        rows += [("Planes", ", ".join(q(each.plane or 0.0) for each in engine.cylinders))] * (not engine.flat)
    return rows + [(name, write(data[key])) for key, (name, write) in stated.items() if data[key] is not None]


def _phrases(engine: Engine) -> dict[str, str]:
    phrases = {
        "balancing mass": "balance_mass",
        "counterweight": "balance_mass",
        "unbalanced force": "residual_force",
        "residual unbalanced force": "residual_force",
    }
    phrases |= {
        f"{word} masses of {which} cylinders": "masses"
        for word in ("", "reciprocating")
        for which in ("", "inner", "outer")
    }
    phrases |= {
        f"{words} {which} cranks": "angles"
        for words in ("angles of", "angular positions of")
        for which in ("", "inner", "outer")
    }
    angle = f"{math.degrees(engine.angle or 0):g}"
    instants = ["this position", "this instant", *([] if engine.angle is None else [angle, f"{angle} deg"])]
    # What is left of "primary and secondary forces and couples" when it is taken apart asks for all four.
    for word in (*ORDERS.values(), "forces", "couples"):
        phrases |= {
            f"{most} {unbalanced} {word}": "shaking"
            for most in ("", "maximum")
            for unbalanced in ("", "unbalanced")
        }
    for order in ORDERS.values():
        for what in ("force", "forces", "couple", "couples"):
            name = f"{order}_{what.removesuffix('s')}"
            for unbalanced in ("", "unbalanced", "out of balance"):
                phrases |= {f"{most} {unbalanced} {order} {what}": name for most in ("", "maximum")}
                phrases[f"minimum {unbalanced} {order} {what}"] = f"{name}_min"
                for where in ("angle", "position"):
                    phrases[f"crank {where} for maximum {unbalanced} {order} {what}"] = f"{name}_at"
                for now in instants:
                    phrases[f"{unbalanced} {order} {what} at {now}"] = f"{name}_instant"
    return phrases


def _lacks(engine: Engine) -> dict[str, str]:
    needs = {
        "secondary.*": (engine.ratio, "rod"),
        ".*_couple.*": (engine.placed, "the cylinders' planes or spacing"),
        ".*_instant": (engine.angle is not None, "angle"),
        "balance_mass": (engine.balance_radius, "balance_radius"),
        "residual_force": (engine.angle is not None, "angle")
        if len(engine.cylinders) == 1
        else (engine.balance_radius, "balance_radius"),
    }
    lacks = {pattern: f"it needs {key}, so add that" for pattern, (had, key) in needs.items() if not had}
    return lacks | {
        ".*_(force|couple)_at": "it is nought or steady in size, so it has no peak",
        ".*(hammer|swaying|tractive).*": "locomotives are not treated, except as masses on a shaft",
    }


def prepare(data: Data) -> Subject:
    engine, plans, warnings = _engine(data), list[Plan](), []
    if any(each.unknowns for each in engine.cylinders):
        engine, plans = _for_balance(data, engine)
    elif data["solution"]:
        raise InputError("there are no unknowns; leave solution out", "solution")
    else:
        engine = _turned(_with_counterweight(data, engine))
    if len(plans) > 1:
        warnings.append(
            f"There are {len(plans)} solutions, and this is the first.\nFor another, add solution = 2."
        )
    if len(engine.cylinders) == 1:
        method = as_method(partial_balance, engine)
    else:
        method = as_method(engine_balance, engine, plans[0] if plans else None)
    subject = Subject.single("Balance of an engine", _rows(data, engine), method, warnings)
    return replace(subject, lacks=_lacks(engine), glossary=Glossary(phrases=_phrases(engine), groups=GROUPS))

"""Which methods of force analysis a linkage's data allow, and the words that their results are asked by."""

import re

from msgspec import Struct

from construct.base.errors import InputError
from construct.board.glossary import Glossary
from construct.board.subject import Method, as_method
from construct.board.vocabulary import POINT
from construct.geometry.plane import TURN
from construct.linkages.analysis.mechanism import Mechanism
from construct.linkages.analysis.singular import in_line
from construct.linkages.forces.cycle import TorqueCycle
from construct.linkages.forces.engine import SYMBOLS, engine, is_plain
from construct.linkages.forces.equivalent import Rod, equivalent_masses
from construct.linkages.forces.exact import has_inertia
from construct.linkages.forces.method import free_bodies
from construct.linkages.forces.pairs import Group, groups_of
from construct.linkages.forces.virtual_work import output_of, virtual_work
from construct.linkages.model.drivers import Crank
from construct.linkages.model.linkage import Linkage
from construct.linkages.paths.sweep import Flywheel

UNLOADED = "it needs loads, so add loads or masses"
PHRASES = {
    "torque_drive": "driving torque, input torque, torque, torque on crank, torque on driver, couple, "
    "balancing torque",
    "force_drive": "driving force, input force, effort, force in cylinder",
    "mechanical_advantage": "mechanical advantage, force ratio, torque ratio",
    "shaking_force": "shaking force, force on frame",
    "piston_effort": "net force on piston, net load on gudgeon, effective force on piston",
    "rod_thrust": "thrust in connecting rod, thrust along connecting rod, force in connecting rod, force "
    "along connecting rod",
    "side_thrust": "thrust on cylinder walls, thrust on sides of cylinder walls, pressure on slide bars, "
    "reaction between piston and cylinder",
    "crank_effort": "tangential force on crank, tangential force on crankpin",
    "bearing_thrust": "load on main bearings, thrust on crankshaft bearings, thrust on main bearings",
    "turning_moment": "turning moment on crankshaft, turning moment on crank shaft, torque on crankshaft",
    "inertia_torque": "inertia torque on crankshaft, inertia torque on crank shaft",
    "equivalent_masses": "dynamically equivalent masses, dynamically equivalent system, equivalent "
    "dynamical system",
    "torque_ideal": "torque without friction, driving torque without friction, torque neglecting friction",
    "friction_circles": "friction circle, friction circles, radius of friction circle",
    "pin_forces": "forces at pins, forces at joints, constraint forces, reactions at pins",
    "bearing_reactions": "bearing reactions, bearing forces, frame reactions, ground reactions",
    "reversal_speed": "speed at which gudgeon load is reversed, speed above which gudgeon load is reversed, "
    "speed at which piston effort is zero",
    "torque_drive_max": "maximum driving torque, maximum torque",
    "torque_drive_min": "minimum driving torque, minimum torque",
}


class Offer(Struct):
    methods: dict[str, Method | str]
    default: list[str]  # nothing, if the linkage is not loaded
    rests_on: dict[str, str]  # the method whose results another takes up


def _refuse_toggle(mechanism: Mechanism) -> None:
    key = mechanism.linkage.lead.key
    raise InputError(
        f"this is a toggle position: {in_line(mechanism)[0]}, so no effort at the driver can hold a load, "
        f"and the forces would be infinite. Change {key}",
        key,
    )


def _no_cycle(mechanism: Mechanism, groups: list[Group] | str) -> str:
    linkage = mechanism.linkage
    if linkage.drivers[1:] or not linkage.lead.turning or not mechanism.cycle.whole:
        return "it is for one crank that turns right round"
    if abs(mechanism.cycle.high - mechanism.cycle.low - TURN) > 1e-9:
        return "the motion does not repeat after one turn of the crank"
    return groups if linkage.loading.rubs and isinstance(groups, str) else ""


def _of_engine(
    mechanism: Mechanism, offer: Offer, groups: list[Group] | str, unfit: str, flywheel: Flywheel
) -> None:
    linkage, loading = mechanism.linkage, mechanism.linkage.loading
    rod = Rod.of(linkage)
    offer.methods["engine"] = unfit or as_method(engine, mechanism, groups, flywheel)
    offer.methods["equivalent"] = (
        rod if isinstance(rod, str) else as_method(equivalent_masses, mechanism, rod)
    )
    if not is_plain(linkage):
        offer.rests_on["engine"] = "forces"
    elif has_inertia(linkage):
        offer.rests_on["engine"] = "polygons" if linkage.lead.acceleration else "klein"
    if not unfit and (loading.gas or flywheel.load is not None or (is_plain(linkage) and not loading.loads)):
        offer.default = ["engine", *offer.default[1:]]
    if loading.masses and not (has_inertia(linkage) or loading.gravity):
        offer.default = ["equivalent"]


def offer_for(mechanism: Mechanism, flywheel: Flywheel, *, is_engine: bool) -> Offer:
    linkage, loading, lead = mechanism.linkage, mechanism.linkage.loading, mechanism.linkage.lead
    unplaced = f"it needs the driver's position, so add {lead.key} or when" if lead.position is None else ""
    if loading.is_loaded and not unplaced and not mechanism.is_driven:
        _refuse_toggle(mechanism)
    groups = groups_of(linkage) if loading.is_loaded else UNLOADED
    unfit = groups if isinstance(groups, str) else unplaced
    no_work = unplaced or ("it is for one driver" if linkage.drivers[1:] else "")
    no_work = no_work or ("" if mechanism.is_driven else "this is a toggle position")
    no_work = no_work or ("" if loading.is_loaded or output_of(linkage) is not None else UNLOADED)
    no_cycle = _no_cycle(mechanism, groups) if loading.is_loaded else UNLOADED
    pairs = [] if isinstance(groups, str) else [pair for group in groups for pair in group.pairs]
    methods: dict[str, Method | str] = {
        "forces": unfit or as_method(free_bodies, mechanism, groups),
        "virtual-work": no_work or (unfit if loading.rubs else "") or as_method(virtual_work, mechanism),
        "torque": no_cycle or TorqueCycle(mechanism, flywheel, pairs).draw,
    }
    default = ["forces" if not unfit else "virtual-work"] if loading.is_loaded and not unplaced else []
    default += ["torque"] if loading.is_loaded and (flywheel.wanted or unplaced) else []
    offer = Offer(
        methods,
        default,
        dict.fromkeys(("forces", "virtual-work"), "polygons") if has_inertia(linkage) else {},
    )
    if loading.rubs:
        offer.rests_on["virtual-work"] = "forces"
    if is_engine:
        _of_engine(mechanism, offer, groups, unfit, flywheel)
    for name in offer.default:
        if isinstance(reason := methods[name], str):
            raise InputError(
                f"the forces cannot be found: {unfit if name == 'virtual-work' else reason}", "loads"
            )
    return offer


def add_words(glossary: Glossary, linkage: Linkage) -> None:
    """For a loaded linkage, where F is a force and no longer an acceleration."""
    glossary.phrases |= {words: name for name, phrases in PHRASES.items() for words in phrases.split(", ")}
    for joint in linkage.real_joints:
        name = f"{'force' if joint.word == 'pin' else 'guide'}_{joint.point}"
        said = (
            ("reaction", "bearing force", "bearing reaction")
            if joint.word == "pin"
            else ("normal force", "guide force")
        )
        glossary.phrases |= {f"{words} {joint.point}": name for words in said}
        glossary.symbols.setdefault(f"F{joint.point}", name)
    for mass in linkage.loading.masses:
        nouns = [noun for noun, meant in glossary.nouns.items() if meant == mass.name]
        nouns += ["reciprocating parts"] if mass.name == glossary.output else []
        for word in ("force", "couple"):
            glossary.phrases |= {f"inertia {word} {noun}": f"inertia_{word}_{mass.name}" for noun in nouns}
    glossary.groups |= {
        "pin_forces": f"force_{POINT}",
        "bearing_reactions": f"force_(?:{'|'.join(linkage.fixed)})",
    }
    if isinstance(lead := linkage.lead, Crank):
        number, ends = lead.body + 1, linkage.bodies[lead.body].ends
        glossary.symbols |= dict.fromkeys((f"T{number}", f"T1{number}"), "torque_drive")
        glossary.symbols["T"] = "torque_drive"  # but for an engine, below
        links = (str(number), "".join(ends), "".join(ends[::-1]), "crank")
        ways = ("torque", "input torque", "driving torque", "couple")
        glossary.phrases |= {f"{words} {link}": "torque_drive" for words in ways for link in links}
    if linkage.loading.gas:
        on_pin = "rod_thrust" if is_plain(linkage) else f"force_{linkage.loading.gas.point}"
        glossary.phrases |= dict.fromkeys(("load on gudgeon", "force on gudgeon"), on_pin)
        glossary.symbols |= {re.sub("[$_]", "", symbol): name for name, (_, symbol) in SYMBOLS.items()}


def lacks(reasons: dict[str, str], linkage: Linkage) -> dict[str, str]:
    """Why results cannot be found, by their pattern. `reasons` says why each method does not apply."""
    inertia = "" if has_inertia(linkage) else "it needs masses and a speed, so add those"
    found = {
        r"shaking_(moment|torque|couple)": "it is not treated; ask for the bearing reactions",
        r"reversal_speed": "it needs a steady speed, and a piston whose inertia alone opposes its load",
        r"mechanical_advantage": reasons.get("virtual-work", "it needs output, so add that"),
        r"efficiency": "" if linkage.loading.rubs else "it needs friction or pin_friction, so add that",
        r"(equivalent|end|correction)_.*|inertia_torque": reasons.get(
            "equivalent", "it needs a slider-crank at a steady speed"
        ),
        r"inertia_(force|couple|offset).*|shaking_force": inertia or "that has no mass, so add it to masses",
        "|".join(SYMBOLS): reasons.get("engine", ""),
        r"torque_(mean|drive_m.*)|energy.*|power|work": reasons.get("torque", ""),
        r"(.*_)?(force|torque|guide|reaction|friction)(_.*)?": reasons.get("forces", ""),
    }
    return {pattern: reason for pattern, reason in found.items() if reason}

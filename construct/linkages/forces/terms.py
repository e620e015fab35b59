"""The words that forces are asked for by, and which datum each kind of result needs."""

import re

from construct.board.glossary import Glossary
from construct.board.vocabulary import POINT
from construct.linkages.forces.engine import SYMBOLS, is_plain
from construct.linkages.forces.exact import has_inertia
from construct.linkages.model.drivers import Crank
from construct.linkages.model.linkage import Linkage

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
    "torque_max": "maximum driving torque",
    "torque_min": "minimum driving torque",
    "inertia_forces": "inertia force, inertia forces",
    "inertia_couples": "inertia couple, inertia couples",
}
AT_A_PIN = ("reaction", "bearing force", "bearing reaction", "reaction at pivot", "force at pivot")
AT_A_SLIDE = ("normal force", "guide force", "normal reaction", "side thrust", "reaction of guide")
IN_A_LINK = ("force", "axial force", "thrust", "tension", "compression")


def _at_joints(glossary: Glossary, linkage: Linkage, *, is_engine: bool) -> None:
    for joint in linkage.real_joints:
        point, is_pin = joint.point, joint.word == "pin"
        name = f"{'force' if is_pin else 'guide'}_{point}"
        glossary.lettered |= {f"{words} {point}": name for words in (AT_A_PIN if is_pin else AT_A_SLIDE)}
        glossary.symbols.setdefault(f"F{point}", name)
        if is_pin:
            glossary.lettered[f"radius of friction circle {point}"] = f"friction_circle_{point}"
        else:
            glossary.lettered |= {
                f"{each} force {point}": f"friction_{point}" for each in ("friction", "frictional")
            }
    if len(rams := linkage.rams) == 1 and not is_engine:
        words = ("side thrust", "side thrust on guide", "reaction of guide", "normal reaction of guide")
        glossary.phrases |= dict.fromkeys(words, f"guide_{rams[0].point}")
    for slide in linkage.slots:
        guide = linkage.bodies[slide.guide].name
        name = f"{'reaction' if slide.point in linkage.loading.friction else 'guide'}_{slide.point}"
        glossary.lettered |= {f"{words} between block and {guide}": name for words in ("force", "reaction")}
    glossary.groups["pin_forces"] = f"force_{POINT}"
    glossary.groups["bearing_reactions"] = f"force_(?:{'|'.join(linkage.fixed)})"


def _on_links(glossary: Glossary, linkage: Linkage) -> None:
    for body in (linkage.bodies[index] for index in linkage.links):
        spellings = "".join(body.ends), "".join(body.ends[::-1])
        glossary.lettered |= {
            f"{words} {each}": f"axial_{body.name}" for words in IN_A_LINK for each in spellings
        }
    for mass in linkage.loading.masses:
        nouns = [mass.name, *(["reciprocating parts"] if mass.name == glossary.output else [])]
        for words, name in (("force", "force"), ("couple", "couple"), ("torque", "couple")):
            glossary.lettered |= {f"inertia {words} {noun}": f"inertia_{name}_{mass.name}" for noun in nouns}
    glossary.groups |= {f"inertia_{word}s": f"inertia_{word}_.+" for word in ("force", "couple")}


def _at_the_driver(glossary: Glossary, linkage: Linkage) -> None:
    if isinstance(lead := linkage.lead, Crank):
        number, ends = lead.body + 1, linkage.bodies[lead.body].ends
        glossary.symbols |= dict.fromkeys(("T", f"T{number}", f"T1{number}"), "torque_drive")
        links = (str(number), "".join(ends), "".join(ends[::-1]), "crank")
        ways = ("torque", "input torque", "driving torque", "couple")
        glossary.phrases |= {f"{words} {link}": "torque_drive" for words in ways for link in links}
    else:
        glossary.phrases |= dict.fromkeys(("force on slider", "force on piston"), "force_drive")


def add_words(glossary: Glossary, linkage: Linkage, *, is_engine: bool) -> None:
    """For a loaded linkage, where F is a force and no longer an acceleration."""
    glossary.phrases |= {words: name for name, phrases in PHRASES.items() for words in phrases.split(", ")}
    glossary.symbols |= dict.fromkeys(("MA", "M.A.", "M.A"), "mechanical_advantage")
    _at_joints(glossary, linkage, is_engine=is_engine)
    _on_links(glossary, linkage)
    _at_the_driver(glossary, linkage)
    if not is_engine:  # the rod is then a link like any other
        glossary.phrases = {words: name for words, name in glossary.phrases.items() if name != "rod_thrust"}
    elif linkage.loading.gas or linkage.lead.speed:  # what a running engine gives, not what holds it
        glossary.symbols |= dict.fromkeys(("crank torque", "Crank torque"), "turning_moment")
    if gas := linkage.loading.gas:
        on_pin = "rod_thrust" if is_plain(linkage) else f"force_{gas.point}"
        glossary.phrases |= dict.fromkeys(("load on gudgeon", "force on gudgeon"), on_pin)
        glossary.symbols |= {re.sub("[$_]", "", symbol): name for name, (_, symbol) in SYMBOLS.items()}


def lacks(reasons: dict[str, str], linkage: Linkage) -> dict[str, str]:
    """Why results cannot be found, by their pattern. `reasons` says why each method does not apply."""
    inertia = "" if has_inertia(linkage) else "it needs masses and a speed, so add those"
    found = {
        r"shaking_(moment|torque|couple)": "it is not treated; ask for the bearing reactions",
        r"reversal_speed": "it needs a steady speed, and a piston whose inertia alone opposes its load",
        r"axial_.*": reasons.get(
            "forces", "that link has more than two forces on it; ask for those at its pins"
        ),
        r"mechanical_advantage": reasons.get("virtual-work", "it needs output, so add that"),
        r"efficiency": "" if linkage.loading.rubs else "it needs friction or pin_friction, so add that",
        r"(equivalent|end|correction)_.*|inertia_torque": reasons.get(
            "equivalent", "it needs a slider-crank at a steady speed"
        ),
        r"inertia_(force|couple|offset).*|shaking_force": inertia or "that has no mass, so add it to masses",
        "|".join(SYMBOLS): reasons.get("engine", ""),
        r"torque_(mean|max|min|drive_m.*)|energy.*|power|work": reasons.get("torque", ""),
        r"(.*_)?(force|torque|guide|reaction|friction)(_.*)?": reasons.get("forces", ""),
    }
    return {pattern: reason for pattern, reason in found.items() if reason}

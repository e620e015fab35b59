"""What to say of a key that a kind does not take: the one that means the same, or else what it does take."""

from collections.abc import Mapping

from construct.base.errors import InputError, close_to, listing, quoted

# Words that questions use, and the keys that may stand for each, best first.
MEANINGS = {
    "displacement travel distance piston_position when_angle": "when position",
    "coupler connecting_rod con_rod rod link": "rod coupler links",
    "crank rocker lever frame lengths bars": "links",
    "velocity omega rpm n w ω angular_velocity angular_speed": "speed speeds driver",
    "speed": "speeds driver",
    "alpha α angular_acceleration retardation deceleration": "acceleration driver",
    "acceleration": "driver",
    "theta θ crank_position position angle": "angle driver when",
    "angles steps": "positions divisions",
    "ask required unknown unknowns solve": "find",
    "pivots ground": "fixed",
    "midpoint point": "points",
    "lift rise fall dwell law stroke": "motion",
    "text statement": "question",
    "pin_diameter pin_diameters": "pins",
    "pin_radius": "pin_radii",
    "force forces torque couple": "loads",
    "mass weight inertia reciprocating_mass piston_mass rod_mass": "masses",
    "mu μ coefficient_of_friction": "friction",
    "fluctuation": "flywheel",
}


def unknown_key(typed: str, folded: str, keys: Mapping[str, str]) -> InputError:
    """`keys` gives the key for each of its spellings."""
    start, taken = f"unknown key {quoted(typed)}", list(dict.fromkeys(keys.values()))
    bare = folded.removesuffix("_length").removeprefix("length_of_")
    meant = [key for words, same in MEANINGS.items() if bare in words.split() for key in same.split()]
    if key := keys.get(bare) or next((key for key in meant if key in taken), None):
        return InputError(f'{start}; here that is given by "{key}"', typed)
    if close := close_to(folded, keys):
        return InputError(f'{start}; did you mean "{keys[close]}"?', typed)
    return InputError(f"{start}; the keys here are {listing(key for key in taken if key != 'kind')}", typed)

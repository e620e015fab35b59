"""What problems of a turning shaft share: its speed, and unknowns among its masses."""

from typing import Any

from construct.base.errors import InputError, quoted
from construct.base.markup import amount, q
from construct.machines.balancing.plans import Plan, plans_for
from construct.machines.balancing.shaft import Shaft
from construct.machines.speeds import RPM
from construct.problems import fields as f
from construct.problems.quantities import Quantity, quantity


def _speed(typed: Any, units: str) -> Quantity:
    speed = quantity(typed, "angular speed")
    if speed.value <= 0:
        raise InputError(f"{quoted(typed)} is no speed; give one above nought")
    return speed


SPEED = f.Reader(_speed, "rpm")
UNKNOWN = "?"
MOST_CYLINDERS = 16
SOLUTION = f.Field("solution", f.whole(1, 16), "which to draw, where the unknowns have more than one", "2")


def speed_row(name: str, speed: Quantity) -> tuple[str, ...]:
    """For the sheet's data."""
    in_radians = q(speed.value, "rad/s")
    return name, in_radians if speed.unit == "rad/s" else f"{amount(speed.value * RPM, 'rpm')} = {in_radians}"


def or_unknown(reader: f.Reader) -> f.Reader:
    """A value, or `UNKNOWN` for a question mark."""
    return f.Reader(
        lambda typed, units: UNKNOWN if str(typed).strip() == UNKNOWN else reader.read(typed, units),
        reader.unit,
    )


def known(value: float | str | None) -> float | None:
    return None if value is None or isinstance(value, str) else float(value)


def chosen(shaft: Shaft, solution: int | None, key: str) -> list[Plan]:
    """The plans for every solution, or for just one. `key` is that of the masses."""
    for words, part in (("mass", "size"), ("angle", "angle"), ("plane", "plane")):
        if all(part in each.unknowns for each in shaft.masses):
            advice = "give one" if part == "size" else "give one as 0, and the others are found from it"
            raise InputError(f"every {words} is unknown, so nothing fixes them; {advice}", key)
    if sum(each.plane is None for each in shaft.masses) > 2:
        raise InputError(
            "only the couples depend on the planes, so at most two can be found; give the rest", key
        )
    try:
        plans = plans_for(shaft)
    except InputError as error:
        raise InputError(str(error), key if error.key == "masses" else error.key) from None
    if solution and (solution > len(plans) or not shaft.unknowns):
        count = len(plans) if shaft.unknowns else 0
        raise InputError(f"the number of solutions is {count}; lessen solution, or leave it out", "solution")
    return [plans[solution - 1]] if solution else plans

"""The speed of a shaft whose sense does not matter."""

from typing import Any

from construct.base.errors import InputError, quoted
from construct.base.markup import amount, q
from construct.machines.flywheels.wheel import RPM
from construct.problems import fields as f
from construct.problems.quantities import Quantity, quantity


def _speed(typed: Any, units: str) -> Quantity:
    speed = quantity(typed, "angular speed")
    if speed.value <= 0:
        raise InputError(f"{quoted(typed)} is no speed; give one above nought")
    return speed


SPEED = f.Reader(_speed, "rpm")


def speed_row(name: str, speed: Quantity) -> tuple[str, ...]:
    """For the sheet's data."""
    in_radians = q(speed.value, "rad/s")
    return name, in_radians if speed.unit == "rad/s" else f"{amount(speed.value * RPM, 'rpm')} = {in_radians}"

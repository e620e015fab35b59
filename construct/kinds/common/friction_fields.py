"""Friction at a linkage's slides and pins."""

import math
from typing import Any

from construct.base.errors import InputError, listing, quoted
from construct.base.markup import amount, degrees, q, sym
from construct.board.results import sense
from construct.kinds.common.flywheel_fields import Rows
from construct.linkages.model.linkage import Linkage
from construct.problems import fields as f
from construct.problems.fields import Data
from construct.problems.quantities import Quantity, quantity

MOST_FRICTION = 1.5
COEFFICIENT = f.real(0, MOST_FRICTION)
BY_PIN = f.keyed(f.POINT_NAME, COEFFICIENT, 48)


def friction(typed: Any, units: str) -> Quantity:
    given = quantity(typed, "", "angle", "force")
    if given.dimension == "angle" and 0 <= given.value < math.pi / 2:
        given = Quantity(math.tan(given.value), "")
    if given.value < 0 or (given.dimension != "force" and given.value > MOST_FRICTION):
        raise InputError(f"{quoted(typed)} is out of range; give a coefficient from 0 to {MOST_FRICTION}")
    return given


def add_friction(linkage: Linkage, data: Data) -> Rows:
    loading, rows = linkage.loading, Rows()
    slides = {s.point: s for s in linkage.slides if s.word == "slide" and linkage.bodies[s.body].is_real}
    contacts = [contact.point for contact in linkage.contacts if not contact.rolling]
    for point, given in data["friction"].items():
        with f.at(f"friction.{point}"):
            if point not in (*slides, *contacts):
                places = (
                    f"they are at {listing([*slides, *contacts])}" if slides or contacts else "there is none"
                )
                raise InputError(
                    f"{point} is no slide or sliding contact ({places}); for a pin, use pin_friction"
                )
            if not given.dimension:
                loading.friction[point] = given.value
                words = f"$μ$ = {amount(given.value, '')}, $φ$ = {degrees(math.atan(given.value))}"
            elif point in slides and slides[point].on_frame:
                loading.drags[linkage.slides.index(slides[point])], words = given.value, q(given.value, "N")
            else:
                raise InputError("a force of friction is for a slider on the frame; give a coefficient here")
        rows.append((f"Friction at {sym(point)}", words))
    return rows


def add_pin_friction(linkage: Linkage, given: dict[str, float] | float) -> Rows:
    sizes, rows = linkage.pin_diameters, Rows()
    coefficients = given if isinstance(given, dict) else dict.fromkeys(sizes, given)
    if missing := [pin for pin in coefficients if pin not in sizes] or ([] if coefficients else ["each pin"]):
        raise InputError(
            f"pin_friction needs the size of {missing[0]}; add its diameter to pins", "pin_friction"
        )
    for pin, coefficient in coefficients.items():
        radius = linkage.loading.circles[pin] = sizes[pin] / 2 * math.sin(math.atan(coefficient))
        rows.append(
            (f"Friction circle at {sym(pin)}", f"$μ$ = {amount(coefficient, '')}, $r$ sin $φ$ = {q(radius)}")
        )
    return rows


def add_impending(linkage: Linkage, word: str) -> Rows:
    lead = linkage.lead
    if lead.speed is not None or linkage.drivers[1:]:
        raise InputError(
            "impending is for one driver with no speed; leave it out, and give the speed", "impending"
        )
    if lead.turning != (word in f.SENSES):
        raise InputError(
            f"impending: use {'cw or ccw' if lead.turning else 'forwards or backwards'} for this driver",
            "impending",
        )
    linkage.loading.impending = 1.0 if word in ("ccw", "forwards") else -1.0
    return [("About to move", sense(linkage.loading.impending) if lead.turning else word)]

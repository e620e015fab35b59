"""Which polygon to draw first, about which plane, and how many solutions there are.

Each order is tried by drawing it on rough paper.
"""

from collections.abc import Sequence
from itertools import product

from msgspec import Struct
from msgspec.structs import replace

from construct.base.errors import InputError
from construct.board.record import Board
from construct.machines.balancing.closing import Closing
from construct.machines.balancing.polygon import Stuck, Unclosed
from construct.machines.balancing.shaft import Mass, Shaft, planes_of
from construct.machines.balancing.shaft_model import alike, every_balance


class Plan(Struct, frozen=True):
    polygons: tuple[str, ...]  # "couple" and "force", in order; none if the unknowns are not found by drawing
    reference: float
    others: tuple[bool, ...] = ()  # for each polygon, whether it is closed in the second of two ways
    masses: tuple[Mass, ...] = ()  # as they come out
    complete: bool = True  # the couples balance too

    def carry_out(self, closing: Closing) -> None:
        for polygon, other in zip(self.polygons, self.others, strict=True):
            if polygon == "couple":
                closing.by_couples(self.reference, other=other)
            else:
                closing.by_forces(other=other)


def mirror_of(shaft: Shaft, plans: Sequence[Plan]) -> float | None:
    """If there are just two solutions and each is the other's image, the angle of the mirror."""
    line = next(each.angle for each in shaft.masses if each.angle is not None)
    image = [replace(each, angle=2 * line - (each.angle or 0.0)) for each in plans[0].masses]
    return line if len(plans) == 2 and alike(image, plans[1].masses) else None


def _solutions(shaft: Shaft, polygons: tuple[str, ...], reference: float) -> list[Plan]:
    """Every solution by one order of polygons."""
    found, reasons = list[Plan](), list[Unclosed]()
    for others in product((False, True), repeat=len(polygons)):
        closing = Closing(Board().part("", ""), shaft.masses)
        try:
            Plan(polygons, reference, others).carry_out(closing)
        except Unclosed as reason:
            reasons.append(reason)
            continue
        masses = tuple(closing.masses.values())
        if any(each.unknowns for each in masses):
            raise Stuck("the polygons leave an unknown free", "masses")
        if not any(alike(masses, plan.masses) for plan in found):
            found.append(Plan(polygons, reference, others, masses, complete=len(polygons) == 2))
    if not found:
        raise reasons[0]
    return found


def _references(shaft: Shaft) -> list[float]:
    """A plane rids the couple polygon of its own unknowns, so those with most come first."""
    if shaft.reference is not None:
        return [shaft.reference]
    return sorted(
        planes_of(shaft.masses),
        key=lambda plane: -sum(len(each.unknowns) for each in shaft.masses if each.plane == plane),
    )


def _complete(shaft: Shaft) -> list[Plan]:
    references = _references(shaft)
    orders = [(("couple", "force"), plane) for plane in references] + [(("force", "couple"), references[0])]
    for polygons, reference in orders:
        try:
            return _solutions(shaft, polygons, reference)
        except Stuck:
            continue
    if shaft.reference is not None:
        raise InputError(
            "couples about this plane leave too many unknowns; leave reference out, and one is chosen",
            "reference",
        )
    if len(shaft.unknowns) == 4 and (found := every_balance(shaft)):
        return [Plan((), references[0], masses=tuple(masses)) for masses in found]
    raise Stuck("these unknowns have no solution with real masses, or endlessly many", "masses")


def plans_for(shaft: Shaft) -> list[Plan]:
    """One for each solution."""
    count, most = len(shaft.unknowns), 2 if shaft.flat else 4
    rest = shaft.reference
    if rest is None:
        rest = next(iter(shaft.bearings.values()), planes_of(shaft.masses)[0])
    if not count:
        return [Plan((), rest, masses=shaft.masses, complete=False)]
    rule = f"balance in {'one plane' if shaft.flat else 'several planes'} fixes {most} unknowns"
    if count > most:
        raise InputError(f"{rule}, but there are {count}; give {count - most} more of the values", "masses")
    static = shaft.flat or (count == 2 and all(key != "plane" for _, key in shaft.unknowns))
    try:
        if not shaft.flat:
            try:
                return _complete(shaft)
            except InputError:
                if not static:
                    raise
        return _solutions(shaft, ("force",), rest)
    except (Stuck, Unclosed) as reason:
        if count < most and (shaft.flat or not static):
            raise InputError(
                f'{rule}, but there are only {count}; write "?" for {most - count} more', "masses"
            ) from None
        advice = "" if ";" in str(reason) else "; check the data, or choose other unknowns"
        raise InputError(f"{reason}{advice}", "masses") from None

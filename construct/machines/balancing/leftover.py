"""What is out of balance on a shaft whose masses are all known, and what its bearings carry."""

from construct.base.markup import TO_FORCE, arm, over, q, sub
from construct.board import measure
from construct.board.results import Result, calculated, calculated_vector
from construct.machines.balancing.closing import Closing
from construct.machines.balancing.polygon import Polygon, Side
from construct.machines.balancing.shaft import UNBALANCE, Shaft, lettered


def spun(name: str, symbol: str, source: Result, omega: float) -> Result:
    """The force of an m r, or the couple of an m r l, at a speed."""
    working = f"{source.size} × ({q(omega, 'rad/s')})²{TO_FORCE}" if source.number else ""
    unit = "N" if source.unit == UNBALANCE else "Nm"
    result = calculated(name, source.number * omega**2, unit, symbol, working=working, uses=[source])
    result.direction = source.direction if unit == "N" else None
    return result


def _resultant(closing: Closing, polygon: Polygon, omega: float) -> Result:
    name, letters = ("moment", "Σ$mrl$") if polygon.word == "couple" else ("unbalance", "Σ$mr$")
    closing.part.step(
        f"Measure the resultant, from {polygon.start.symbol} to {polygon.end.symbol}."
        + (f" Times $ω$², it is the unbalanced {polygon.word}." if omega else "")
    )
    resultant = closing.give(polygon.resultant(name, letters, letters))
    if omega:
        closing.give(spun(f"unbalanced_{polygon.word}", f"Unbalanced {polygon.word}", resultant, omega))
    return resultant


def _reactions(closing: Closing, shaft: Shaft, moment: Result, forces: Polygon | None) -> None:
    """With no polygon of `forces` left open, the two are equal and opposite."""
    part, ((near, here), (far, there)) = closing.part, shaft.bearings.items()
    part.step(
        f"The bearing {lettered(far)} must close the couple polygon. The resultant reversed, over the "
        f"distance from {lettered(near)}, is its reaction as an $mr$."
    )
    symbols = [f"{sub('R', name)}/$ω$²" for name in (near, far)]
    vector, working = -1000 * moment.vector / (there - here), over(moment.size, arm(abs(there - here)))
    second = closing.give(
        calculated_vector(f"unbalance_{far}", vector, UNBALANCE, symbols[1], working=working, uses=[moment])
    )
    if forces:
        part.step(
            f"Add that to the force polygon. The side that closes it is the reaction at {lettered(near)}."
        )
        forces.lay([Side(far, symbols[1], abs(vector), vector / (abs(vector) or 1))])
        forces.view.vector(forces.end, forces.start, symbols[0])
        first = measure.vector(f"unbalance_{near}", symbols[0], forces.end, forces.start)
        first.uses = (second.name,)
    else:
        part.say(f"The forces balance, so the reaction at {lettered(near)} is equal and opposite.")
        first = calculated_vector(f"unbalance_{near}", -vector, UNBALANCE, symbols[0], uses=[second])
    closing.give(first)
    if shaft.omega:
        part.say("Multiply each by $ω$². The load on a bearing is opposite to its reaction.")
        for name, share in ((near, first), (far, second)):
            reaction = closing.give(
                spun(f"reaction_{name}", f"Reaction {sub('R', name)}", share, shaft.omega)
            )
            reaction.series = "reactions"
            if part.board.wished(f"loads|load_{name}"):
                symbol = f"Load on bearing {lettered(name)}"
                load = calculated_vector(f"load_{name}", -reaction.vector, "N", symbol, uses=[reaction])
                closing.give(load).series = "loads"


def leftover(closing: Closing, shaft: Shaft, reference: float) -> None:
    """If the shaft had unknowns, its forces have been balanced by them."""
    part, moment, forces = closing.part, None, None
    with part.aside():
        if any(each.plane != reference for each in shaft.masses) or shaft.bearings:
            moment = _resultant(closing, closing.couple_polygon(reference)[0], shaft.omega)
    with part.aside():
        if not shaft.unknowns:
            forces = closing.force_polygon()[0]
            part.grounds = []
            _resultant(closing, forces, shaft.omega)
        if moment and shaft.bearings:
            _reactions(closing, shaft, moment, forces)

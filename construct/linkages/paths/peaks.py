"""A quantity's greatest and least values over a cycle, and where the driver then stands."""

from collections.abc import Iterable
from typing import NamedTuple

from construct.base.errors import listing
from construct.base.markup import q
from construct.board.results import Result, plotted
from construct.linkages.model.drivers import Driver
from construct.linkages.paths.quantities import Quantity


class Peak(NamedTuple):
    value: float
    positions: list[float]  # all at which it comes


def position_result(name: str, symbol: str, lead: Driver, positions: Iterable[float]) -> Result:
    """The first of some positions that the driver comes to, with a remark on the others."""
    unit = "deg" if lead.turning else "mm"
    first, *others = dict.fromkeys(round(lead.stated(at), 5) for at in sorted(positions, key=lead.lateness))
    others = [each for each in others if abs(each - first) > 1e-3]
    remark = f"also {listing(q(at, unit) for at in others[:3])}" if others else ""
    result = plotted(name, first, unit, symbol, remark=remark)
    result.bearing, result.equally = lead.turning, tuple(others)
    return result


def peak_results(quantity: Quantity, lead: Driver, top: Peak, bottom: Peak, *, is_rate: bool) -> list[Result]:
    """A rate that changes sign is greatest in size at one of its two peaks, or equally at both."""
    both_ways = is_rate and quantity.signed and bottom.value < 0
    equal = both_ways and abs(top.value + bottom.value) <= 1e-9 * abs(top.value)
    backwards = both_ways and not equal and -bottom.value > top.value
    results = []
    for key, word, peak in (("max", "greatest", top), ("min", "least", bottom)):
        name, title = f"{quantity.key}_{key}", f"{quantity.title}, {word}"
        value = plotted(name, peak.value, quantity.unit, title)
        positions = top.positions + bottom.positions if equal and peak is top else peak.positions
        where = position_result(f"{name}_at", "", lead, positions)
        where.uses, value.remark = (name,), f"driver at {q(where.number, where.unit)}"
        if peak is (bottom if backwards else top):
            value.also, where.also = (f"{quantity.key}_greatest",), (f"{quantity.key}_greatest_at",)
        elif peak is top:
            value.remark += f"; {q(-bottom.value, quantity.unit)} the other way"
        results += [value, where]
    return results

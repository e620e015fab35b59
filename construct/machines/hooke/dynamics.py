"""The driven shaft's speed and acceleration at an instant, its greatest acceleration, and the torques."""

import math

import numpy as np

from construct.base.markup import TO_FORCE, degrees, number, over, q
from construct.board.canvas import Scale
from construct.board.graph import graph
from construct.board.record import Part
from construct.board.results import Result, calculated, plotted
from construct.geometry.plane import TURN, tidied
from construct.geometry.sampling import sampled
from construct.geometry.search import summit
from construct.machines.hooke.limit import in_rpm
from construct.machines.hooke.model import Coupling
from construct.machines.hooke.speeds import factor_words


def _constants(coupling: Coupling) -> tuple[float, float]:
    """The k and e of the formulae."""
    return (1.0, 0.0) if coupling.steady else (coupling.factor, 1 - coupling.factor**2)


def _constants_words(coupling: Coupling) -> str:
    k, e = _constants(coupling)
    return f"$k$ = {factor_words(coupling)} = {number(k)} and $e$ = 1 − $k$² = {number(e)}"


def _divisor(coupling: Coupling, turn: float) -> tuple[float, str]:
    """1 − e cos²θ, and its working."""
    e = _constants(coupling)[1]
    return 1 - e * math.cos(
        turn
    ) ** 2, f"1 {'−' if e >= 0 else '+'} {number(abs(e))} × (cos {degrees(turn)})²"


def _acceleration(name: str, symbol: str, coupling: Coupling, turn: float, uses: list[Result]) -> Result:
    (k, e), speed, (divisor, below) = _constants(coupling), coupling.speed or 1.0, _divisor(coupling, turn)
    value = -(speed**2) * k * e * tidied(math.sin(2 * turn), 1) / divisor**2
    above = f"{number(-k * e)} × ({q(speed, 'rad/s')})² × sin {degrees(2 * turn)}"
    working = over(above, f"({below})²") if value else ""
    return calculated(name, value or 0.0, "rad/s2", symbol, working=working, uses=uses)


def _driven_torque(name: str, symbol: str, coupling: Coupling, acceleration: Result) -> Result:
    terms = [q(coupling.resistance, "Nm")] if coupling.resistance else []
    if coupling.inertia and acceleration.number:
        sign = "−" if acceleration.number < 0 else "+" if terms else ""
        terms.append(
            f"{sign}{' ' if terms else ''}{q(coupling.inertia, 'kg m2')} × {acceleration.size}{TO_FORCE}"
        )
    value = coupling.resistance + coupling.inertia * acceleration.number
    return calculated(name, value, "Nm", symbol, working=" ".join(terms), uses=[acceleration])


def at_the_instant(part: Part, coupling: Coupling, turn: float) -> Result:
    """Gives the driven speed, or its ratio to the driver's if that is not known."""
    speed, (divisor, below), k = coupling.speed, _divisor(coupling, turn), _constants(coupling)[0]
    part.step(
        f"With {_constants_words(coupling)}, the speed ratio at $θ$ = {degrees(turn)} is "
        "$k$/(1 − $e$ cos²$θ$)."
    )
    ratio = found = calculated("ratio", k / divisor, "", "Speed ratio", working=over(number(k), below))
    part.give(ratio)
    turns = np.array([turn])
    part.expect({"ratio": coupling.speeds(turns)[0] / (speed or 1.0)})
    acceleration = calculated("", 0.0)
    if speed:
        part.say("The acceleration is −$ω$²$ke$ sin 2$θ$/(1 − $e$ cos²$θ$)².")
        working = f"{ratio.size} × {q(speed, 'rad/s')}"
        found = calculated(
            "omega_driven", ratio.number * speed, "rad/s", "Driven speed", working=working, uses=[ratio]
        )
        found.remark = in_rpm(found.number)
        acceleration = _acceleration("alpha_driven", "Driven acceleration", coupling, turn, [])
        acceleration.remark = "slowing" if acceleration.number < 0 else ""
        part.give(found, acceleration)
        part.expect({"alpha_driven": coupling.accelerations(turns)[0]})
    if coupling.inertia or coupling.resistance:
        part.say("The driven shaft needs its load and $I$ × its acceleration; power in equals power out.")
        driven = _driven_torque("torque_driven", "Torque on driven shaft", coupling, acceleration)
        torque, working = driven.number * ratio.number, f"{q(driven.number, 'Nm')} × {ratio.size}"
        part.give(
            driven,
            calculated(
                "torque_drive", torque, "Nm", "Torque on driver", working=working, uses=[driven, ratio]
            ),
        )
        greatest = coupling.inertia * (speed or 0.0) ** 2
        part.expect({"torque_drive": tidied(coupling.driving_torques(turns)[0], greatest)})
    return found


def _peak_turn(coupling: Coupling) -> tuple[float, str]:
    """Where the driven shaft gains speed fastest, from the root of a quadratic in cos 2θ."""
    e = _constants(coupling)[1]
    g = (2 - e) / (2 * e)
    cosine = 2 * math.copysign(1, g) / (math.sqrt(g**2 + 2) + abs(g))
    half = math.acos(cosine) / 2
    return math.pi - half if e > 0 else half, (
        f"It is greatest where cos 2$θ$ = {number(cosine)}: the root of $x$² + 2$gx$ = 2, with $g$ = 1/$e$ "
        "− ½." + (f" The usual approximation, cos 2$θ$ = 1/$g$, gives {number(1 / g)}." if abs(g) > 2 else "")
    )


def greatest_acceleration(part: Part, coupling: Coupling) -> Result:
    if coupling.steady:
        part.step("The driven shaft turns steadily, so it has no acceleration.")
        part.give(peak := calculated("alpha_max", 0.0, "rad/s2", "Greatest acceleration"))
        return peak
    turn, words = _peak_turn(coupling)
    part.step(
        "Plot the driven shaft's acceleration, −$ω$²$ke$ sin 2$θ$/(1 − $e$ cos²$θ$)², where "
        f"{_constants_words(coupling)}. {words}"
    )
    where = calculated("alpha_max_at", math.degrees(turn), "deg", "Acceleration is greatest at")
    where.remark = f"retardation at {degrees(math.pi - turn)}"
    peak = _acceleration("alpha_max", "Greatest acceleration", coupling, turn, [where])
    back = calculated("alpha_min_at", 180 - where.number, "deg", uses=[where])
    where.equally, back.equally = (where.number + 180,), (back.number + 180,)
    part.give(where, peak, back)
    plot = graph(
        part, "alpha-graph", "Acceleration of the driven shaft", "rad/s2", Scale("turn", "deg", 85, 190)
    )
    plot.axes(-peak.number, peak.number, range(0, 361, 90))
    if part.board.hand.exact:
        turns = np.linspace(0, TURN, 145)
        plot.trace(
            sampled(lambda at: np.degrees(at) + 1j * coupling.accelerations(at), turns, stretched=True)[1]
        )
        plot.peak(complex(where.number, peak.number))
        plot.peak(complex(180 - where.number, -peak.number))
        at, top = summit(coupling.accelerations, 0, math.pi)
        part.expect({"alpha_max": top, "alpha_max_at": math.degrees(at)})
    return peak


def greatest_torques(part: Part, coupling: Coupling, acceleration: Result) -> None:
    part.step(
        "The torque on the driven shaft is greatest when its acceleration is. That on the driver is the "
        "driven shaft's times the speed ratio, and its greatest is found by trial round the turn."
    )
    at, top = summit(coupling.driving_torques, 0, math.pi)
    where = "" if coupling.steady else f"at {degrees(round(at, 6) % round(math.pi, 6))}"
    part.give(
        _driven_torque("torque_max", "Greatest torque, driven shaft", coupling, acceleration),
        plotted("torque_drive_max", top, "Nm", "Greatest torque, driver", remark=where),
    )

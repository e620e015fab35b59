"""The flywheel's angular acceleration, from the height between the two lines of its diagram."""

from typing import Literal

import numpy as np

from construct.base.markup import TO_MASS, amount, over, q, scaled
from construct.board.canvas import Label
from construct.board.record import Part
from construct.board.results import Result, calculated
from construct.board.view import View
from construct.geometry.plane import tidied
from construct.machines.flywheels.diagram import Trace
from construct.machines.flywheels.wheel import Wheel, inertia_given

Side = Literal["left", "right"]


def _height(trace: Trace, angle: float, side: Side) -> float:
    return float(trace.beside(np.array([angle]), side)[0])


def _excess(
    view: View, lines: tuple[Trace, Trace], place: tuple[float, Side], name: str, symbol: str
) -> Result:
    """The `place` is an angle, and the side of it that is meant if a line jumps there."""
    load, excess = (_height(line, *place) for line in lines)
    foot = view.mark(complex(place[0], load))
    top = view.mark(foot + 1j * excess, Label(kind="small"))
    view.segment(foot, top, role="component")
    value = tidied(excess, 100 * view.size) + view.hand.stray(view.scale.key)
    working = ("−" if value < 0 else "") + scaled(abs(value), "Nm", view.scale.key)
    return Result(
        name=name,
        value=value,
        source="measured",
        drawn=True,
        unit="Nm",
        symbol=symbol,
        working=working if value else "",
    )


def _alpha(name: str, symbol: str, excess: Result, inertia: Result) -> Result:
    return calculated(
        name,
        excess.number / inertia.number,
        "rad/s2",
        symbol,
        working=over(excess.stated()[0], inertia.size) + TO_MASS,
        uses=[excess, inertia],
        remark="slowing" if excess.number < 0 else "",
    )


def at_angle(
    part: Part, view: View, lines: tuple[Trace, Trace], angle: float, inertia: Result | None
) -> None:
    """`lines` are the load and the excess over it."""
    where, within = amount(angle, "deg"), angle % lines[0].period
    with part.aside():
        part.step(f"At {where}, measure the excess of the torque over the load.")
        height = _excess(view, lines, (within, "right"), "torque_excess", f"Excess torque at {where}")
        top = complex(within, sum(_height(line, within, "right") for line in lines))
        view.mark(top, Label(f"at {where}", kind="none", optional=True))
        part.give(height)
        # The greatest is checked too, as the size against which a slight one is judged.
        most = calculated("torque_excess_max", float(lines[1].torques.max()), "Nm")
        part.witness(most)
        if inertia and inertia.number:
            part.witness(_alpha("alpha_max", "", most, inertia))
            part.say("Over $I$, it is the angular acceleration.")
            part.give(_alpha("alpha", f"Acceleration $α$ at {where}", height, inertia))


def at_extremes(part: Part, view: View, lines: tuple[Trace, Trace], inertia: Result) -> None:
    excess = lines[1]
    with part.aside():
        part.step("Measure the greatest excess of torque and the greatest lack. Over $I$, each gives an $α$.")
        for sign, end, words in ((1, "max", "excess"), (-1, "min", "lack")):
            heights = sign * excess.torques
            index = int(np.argmax(heights >= heights.max() * (1 - 1e-9)))
            angle = float(excess.angles[index])
            side: Side = "left" if index and excess.angles[index - 1] < angle else "right"
            height = _excess(
                view, lines, (angle, side), f"torque_excess_{end}", f"Greatest {words} of torque"
            )
            rate = "acceleration" if sign > 0 else "retardation, as $α$"
            alpha = _alpha(f"alpha_{end}", f"Greatest {rate}", height, inertia)
            alpha.series, alpha.remark = "alpha_extremes", ""
            alpha.also = ("alpha_extremes",) if sign > 0 else ()  # in an answer, it is the greatest
            part.give(height, alpha)


def against_load(part: Part, moment: Result, load: float, wheel: Wheel) -> None:
    """In one position of an engine, whose turning `moment` has been found."""
    with part.aside():
        part.step("What the load leaves of the turning moment accelerates the flywheel.")
        inertia, working = inertia_given(part, wheel), f"{moment.stated()[0]} − {q(load, 'Nm')}"
        excess = calculated(
            "torque_excess", moment.number - load, "Nm", "Excess torque", working=working, uses=[moment]
        )
        part.give(inertia, excess, _alpha("alpha", "Flywheel's acceleration $α$", excess, inertia))

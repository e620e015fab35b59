"""The turning moment diagram to scale: its mean line, and its loops shaded and measured."""

import math
from itertools import pairwise

import numpy as np

from construct.base.errors import listing
from construct.base.markup import amount, over, q, sym
from construct.board.canvas import Label, Scale
from construct.board.check import Exact
from construct.board.graph import Graph
from construct.board.marks import Curve, Line
from construct.board.record import Board, Part
from construct.board.results import Result, calculated, plotted
from construct.board.view import View
from construct.geometry.plane import TURN, Points
from construct.geometry.window import thinned
from construct.machines.flywheels import acceleration
from construct.machines.flywheels.diagram import ASIDE, Diagram, Trace, added
from construct.machines.flywheels.energy import (
    FLUCTUATION,
    Levels,
    add_up,
    energy_coefficient,
    energy_graph,
    letter,
    signed,
)
from construct.machines.flywheels.loops import cuts, outline, planimeter
from construct.machines.flywheels.model import Model
from construct.machines.flywheels.wheel import Wheel, size_wheel

ACROSS = Scale("cycle", "deg", 210, 300)
TITLE = "Turning moment diagram"
FEW_CORNERS = 10


def _ticks(cycle: float) -> list[float]:
    step = next((step for step in (15, 30, 45, 90, 180) if cycle / step <= 8), 360)
    return [*np.arange(0, cycle - step / 3, step).tolist(), cycle]


def _thin(points: Points) -> Points:
    stretch = float(np.ptp(points.real) / (np.ptp(points.imag) or 1.0))
    even = thinned(points.real + 1j * stretch * points.imag)
    return np.asarray(even.real + 1j * even.imag / stretch, complex)


def _peaks(trace: Trace) -> list[complex]:
    """The points to letter with their heights: one at each height if there are few, or else the extremes."""
    points, size = trace.points, float(np.abs(trace.torques).max()) or 1.0
    if len(points) > FEW_CORNERS:
        points = points[[np.argmax(trace.torques), np.argmin(trace.torques)]]
    by_height = {round(at.imag / size, 6): at for at in points[::-1].tolist()}
    return [at for height, at in by_height.items() if height]


def _plot(part: Part, diagram: Diagram) -> View:
    graph = Graph(part.view("turning-moment", TITLE, Scale("turning-moment", "Nm", 96, 140), ACROSS))
    view, whole, several = graph.view, diagram.resultant, len(diagram.phases) > 1
    view.lined_up = "column"
    what, each = ("driving torque", "cylinder") if diagram.torque else ("resisting torque", "machine")
    part.step(f"Plot the {what}{f' of one {each}' if several else ''} against the crank angle.")
    part.say(diagram.advice)
    load = diagram.load.delayed(0, diagram.cycle) if diagram.torque and diagram.load else None
    heights = np.concatenate([t.torques for t in (whole, *diagram.cylinders, load or whole)])
    graph.axes(float(heights.min()), float(heights.max()), _ticks(diagram.cycle))
    for number, trace in enumerate(diagram.cylinders if several else (), 1):
        if number == 2:
            later = listing(amount(phase, "deg") for phase in diagram.phases[1:])
            part.step(f"Repeat it at {later} for the other {each}s, and add the ordinates.")
        near = complex(trace.angles[np.argmax(trace.torques)], 0.4 * trace.torques.max())
        view.add(Curve(_thin(trace.points), "ghost", str(number), near=near))
    view.note = f"Dashed: each {each} alone" if several else ""
    graph.trace(whole.points)
    for at in _peaks(whole):
        away = 1j if at.imag > whole.mean else -1j
        view.mark(at, Label(q(at.imag, "Nm"), kind="small", away=away, optional=True))
    if load:
        part.say("Plot the load over it.")
        view.add(
            Curve(_thin(load.points), "given", "load", near=complex(load.points[np.argmax(load.torques)]))
        )
    return view


def _mean_line(part: Part, view: View, diagram: Diagram, omega: float) -> tuple[Result, Trace]:
    """Gives the work of a cycle, and the mean line."""
    whole, cycle = diagram.resultant, diagram.cycle
    part.step(
        "Measure the area under the curve, which is the work of a cycle. Divide it by the cycle's angle in "
        "radians, and draw the mean line at that height."
    )
    work = planimeter(view, "work", "Work per cycle", outline(whole, Trace.steady(0, cycle), 0, cycle))
    one_turn = cycle != 360 and part.slips("one-turn-cycle")
    turned = TURN if one_turn else math.radians(cycle)
    working = over(work.stated()[0], q(turned, "rad"))
    mean = calculated("torque_mean", work.number / turned, "Nm", "Mean torque", working=working, uses=[work])
    part.give(work, mean)
    # An error in the line's height is counted in the reading of each loop.
    line = Trace.steady(whole.mean * math.radians(cycle) / turned, cycle)
    start, end = line.points.tolist()
    view.add(
        Line(start, end, "centre" if diagram.torque and diagram.load else "given", f"mean {mean.stated()[0]}")
    )
    if omega:
        with part.aside():
            part.step("The power is the mean torque times the mean speed $ω$.")
            watts, working = mean.number * omega, f"{mean.stated()[0]} × {q(omega, 'rad/s')}"
            remark = q(watts / 1000, "kW", drawn=True) if abs(watts) >= 1000 else ""
            part.give(calculated("power", watts, "W", "Power", working=working, uses=[mean], remark=remark))
    return work, line


def _give_peaks(part: Part, whole: Trace) -> None:
    for key, word, pick in (("max", "Greatest", np.argmax), ("min", "Least", np.argmin)):
        if part.board.wished(f"torque_{key}"):
            at = complex(whole.points[pick(whole.torques)])
            remark = f"at {amount(round(at.real, 1), 'deg')}"
            part.give(plotted(f"torque_{key}", at.imag, "Nm", f"{word} torque", remark=remark))


def _loops(part: Part, view: View, torque: Trace, load: Trace, angles: list[float]) -> list[Result]:
    part.step(
        "Letter the points where the torque crosses the load. Shade each loop and measure its area, as its "
        "base in radians times its mean height: it is a gain where the torque is the greater."
    )
    loops, factor = [], math.degrees(1) if part.slips("degrees-for-radians") else 1.0
    for number, (start, end) in enumerate(pairwise(angles), 1):
        corners = outline(torque, load, start, end)
        loop = planimeter(view, f"loop_{number}", "", corners)
        loop.value, loop.uses = loop.number * factor, ("torque_mean",)
        loops.append(loop)
        if view.hand.inks:
            view.add(Curve(_thin(corners), "", closed=True, fill="tint" if loop.number > 0 else "shade"))
            across = np.linspace(start, end, 23)[1:-1]
            upper, lower = torque.beside(across, "left"), load.beside(across, "left")
            middle = np.average(across + 0.5j * (upper + lower), weights=(upper - lower) ** 2 + 1e-30)
            view.mark(
                complex(middle),
                Label(signed(loop), kind="none", away=-1j * loop.number, optional=len(angles) > 8),
            )
    level = load if len(load.angles) <= len(torque.angles) else torque
    for number, angle in enumerate(angles):
        at, name = complex(angle, level.beside(np.array([angle]), "left")[0]), letter(number)
        view.mark(at, Label(sym(name), name, "small"))
    part.give(*loops)
    return loops


def _table(part: Part, angles: list[float], loops: list[Result], levels: Levels) -> None:
    header = "Point", "Angle", "Loop before it", "Area", "Energy", ""
    table = part.table("energies", "Energy at each crossing", header)
    for number, angle in enumerate(angles):
        point, *energy = levels.row(number)
        loop = (loops[number - 1].working, signed(loops[number - 1])) if number else ("", "")
        table.rows.append((point, q(angle, "deg", drawn=0 < number < len(loops)), *loop, *energy))


def _extreme_angles(part: Part, view: View, excess: Trace, angles: list[float], levels: Levels) -> None:
    with part.aside():
        part.step("The speed is greatest where the energy is, and least likewise. Read the angles there.")
        for name, words, number in (
            ("fastest", "Fastest", levels.highest),
            ("slowest", "Slowest", levels.lowest),
        ):
            # A line that is a little too high moves a shallow crossing a long way.
            heights = excess.beside((angles[number] + np.array([-1.0, 1.0])) % excess.period, "left")
            drift = view.hand.stray(view.scale.key) * 2 / (float(np.ptp(heights)) or math.inf)
            value = angles[number] + view.hand.stray(ACROSS.key) + drift
            part.give(
                Result(
                    name=f"{name}_at",
                    value=value,
                    source="measured",
                    drawn=True,
                    unit="deg",
                    symbol=f"{words} at",
                    remark=f"at {sym(letter(number))}",
                    equally=tuple(angles[other] for other in levels.level_with(number)),
                )
            )


def _exact(part: Part, model: Model, wheel: Wheel, angles: list[float]) -> dict[str, Exact]:
    drawn, levels = {result.name: result for result in part.results}, model.energy(np.array(angles))
    found = {"work": model.work, "torque_mean": model.mean, "power": model.mean * wheel.omega}
    found = {name: value if drawn["work"].number else 0.0 for name, value in found.items()}
    if "fastest_at" not in drawn:
        return {**found}
    found |= {f"loop_{number}": float(area) for number, area in enumerate(np.diff(levels), 1)}
    found |= {
        "energy_fluctuation": model.fluctuation,
        "fastest_at": model.extreme(1, drawn["fastest_at"].number),
        "slowest_at": model.extreme(-1, drawn["slowest_at"].number),
        "torque_excess_max": float(model.excesses.max()),
        "torque_excess_min": float(model.excesses.min()),
        "torque_excess": float(model.excess(np.array([(wheel.alpha_at or 0.0) + ASIDE]))[0]),
    }
    found |= {f"energy_{letter(number)}": float(level) for number, level in enumerate(levels)}
    found |= wheel.exact(model.fluctuation)
    if found["work"]:
        found["energy_coefficient"] = model.fluctuation / abs(model.work)
    if "inertia" in found:
        found |= {
            f"alpha{end}": found[f"torque_excess{end}"] / found["inertia"] for end in ("", "_max", "_min")
        }
    return {**found}


def _fluctuation(
    part: Part, view: View, lines: tuple[Trace, Trace], angles: list[float]
) -> tuple[Levels, Result]:
    """`lines` are the driving torque and the load."""
    loops = _loops(part, view, *lines, angles)
    true = [(lines[0].between(a, b), lines[1].between(a, b)) for a, b in pairwise(angles)]
    levels = add_up(part, loops, [(upper.mean - lower.mean) * upper.period for upper, lower in true])
    span, working = levels.span(part, loops)
    energy = calculated("energy_fluctuation", span, "J", FLUCTUATION, working=working, uses=loops)
    part.give(energy)
    return levels, energy


def turning_moment(
    board: Board, diagram: Diagram, wheel: Wheel, method: str = "layout", title: str = TITLE
) -> Part:
    """Add a part that draws the diagram, and finds all that the wheel's data allow."""
    part = board.part(method, title)
    part.brief = True
    wheel, view = wheel.as_read(part), _plot(part, diagram)
    work, mean = _mean_line(part, view, diagram, wheel.omega)
    _give_peaks(part, diagram.resultant)
    torque, load = (diagram.resultant, mean) if diagram.torque else (mean, diagram.resultant)
    if diagram.torque and diagram.load:
        load = diagram.load.delayed(0, diagram.cycle)
    excess, model = added([torque, load.times(-1)]), Model(diagram) if board.hand.inks else None
    angles = cuts(excess)
    if np.abs(excess.torques).max() <= 1e-7 * np.abs(diagram.single.torques).max():
        part.step("The torque equals the load throughout, so the speed is steady with no flywheel.")
        part.give(calculated("energy_fluctuation", 0.0, "J", FLUCTUATION, uses=[work]))
    else:
        levels, energy = _fluctuation(part, view, (torque, load), angles)
        if model:
            across = np.union1d(np.linspace(0, diagram.cycle, 721), angles)
            curve = across + 1j * model.energy(across)
            graph = energy_graph(part, ACROSS, curve, angles, levels)
            graph.axes(float(curve.imag.min()), float(curve.imag.max()), _ticks(diagram.cycle))
        _table(part, angles, [r for r in part.results if r.name.startswith("loop_")], levels)
        _extreme_angles(part, view, excess, angles, levels)
        if work.number:
            energy_coefficient(part, energy, work)
        inertia = size_wheel(part, wheel, energy)
        if wheel.alpha_at is not None:
            acceleration.at_angle(part, view, (load, excess), wheel.alpha_at, inertia)
        if inertia and board.wished("alpha_(max|min|extremes)|torque_excess_m.."):
            acceleration.at_extremes(part, view, (load, excess), inertia)
    if model:
        part.expect(lambda: _exact(part, model, wheel, angles))
    return part

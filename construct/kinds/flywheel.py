"""A turning moment diagram, and the flywheel that it needs."""

import math

import numpy as np
from msgspec.structs import replace

from construct.base.errors import InputError, listing
from construct.base.markup import amount, literal, number, q
from construct.board.glossary import Glossary
from construct.board.subject import Method, Subject, as_method
from construct.kinds.common import area_fields, torque_fields
from construct.kinds.common.flywheel_fields import WHEEL, Rows, phrases_for, wheel_lacks, wheel_of
from construct.kinds.common.shaft_fields import MOST_CYLINDERS, SPEED, speed_row
from construct.kinds.common.torque_fields import LONGEST_CYCLE, TORQUE, in_degrees
from construct.machines.flywheels.areas import Areas, from_areas
from construct.machines.flywheels.diagram import Diagram, Trace
from construct.machines.flywheels.turning_moment import turning_moment
from construct.machines.flywheels.wheel import Wheel
from construct.problems import fields as f
from construct.problems.fields import Data, Field
from construct.problems.quantities import Quantity, quantity

CYCLES = {"two_stroke": 360.0, "2_stroke": 360.0, "four_stroke": 720.0, "4_stroke": 720.0}
CYCLE = f.Reader(
    lambda typed, units: (
        CYCLES.get(f.fold(typed)) or in_degrees(f.angle_within(1, LONGEST_CYCLE).read(typed, units))
    ),
    "deg",
)
TORQUE_UNIT = f.Reader(lambda typed, units: (str(typed), quantity(f"1 {typed}", "torque").value))
SYMBOLS = {"P": "power", "Tmean": "torque_mean", "Nmax": "omega_max", "Nmin": "omega_min"}
# With no other masses or angles about, the flywheel's keys may go by their plain names.
PLAIN = {"flywheel_mass": "mass", "alpha_at": "angle", "rim_stress": "stress", "rim_radius": "mean_radius"}
FIELDS = (
    Field(
        "torque",
        TORQUE,
        "the driving torque: [degrees, torque] points joined straight, or a formula in x (radians)",
        "[[0, 0], [80, 2000], [180, 0], [260, 1500], [360, 0]]",
        starter=True,
        aliases=("turning_moment",),
    ),
    Field("load", TORQUE, "the resisting torque, likewise; steady if left out", '"875 + 200 * sin(x)"'),
    Field("torque_unit", TORQUE_UNIT, "of bare torques: Nm, or lbf ft in a file in inches", '"kN m"'),
    Field(
        "areas",
        area_fields.LOOPS,
        "instead of torque: the loops in order, positive above the mean line",
        "[60, -110, 95, -45]",
    ),
    Field(
        "strokes",
        area_fields.STROKES,
        "instead of torque: each stroke's area or work, drawn as a triangle",
        "[-45, -170, 680, -65]",
    ),
    Field(
        "area_scales",
        area_fields.AREA_SCALES,
        "the scales at which areas or strokes were measured",
        '["1 mm = 500 Nm", "1 mm = 3 deg"]',
    ),
    Field("energy_fluctuation", f.positive("energy", "J"), "instead of a diagram, if it is given", '"2 kJ"'),
    Field("energy_coefficient", f.real(1e-4, 10), "instead of that, its ratio to a cycle's work", "0.1"),
    Field("speed", SPEED, "the shaft's mean speed", '"150 rpm"', starter=True),
    Field(
        "speed_limits",
        f.several(SPEED, 2, 2),
        "least and greatest, instead of speed and fluctuation",
        '["148 rpm", "152 rpm"]',
    ),
    Field("power", f.positive("power", "kW"), "the diagram's heights are then only in proportion", '"20 kW"'),
    Field(
        "cycle", CYCLE, "its angle, or two-stroke or four-stroke, where the diagram does not show it", "720"
    ),
    Field("cylinders", f.whole(1, MOST_CYLINDERS), "how many like it, evenly spaced over the cycle", "3"),
    Field(
        "phases",
        f.several(f.ANGLE, 1, MOST_CYLINDERS),
        "instead of cylinders, the angle at which each starts its cycle",
        "[0, 90]",
    ),
    *(
        replace(each, aliases=(*each.aliases, PLAIN[each.key]))
        if each.key in PLAIN
        else replace(each, starter=each.key == "fluctuation")
        for each in WHEEL
    ),
)


def _imperial(data: Data) -> bool:
    return data["units"] in ("in", "ft")


def _wheel(data: Data) -> tuple[Wheel, Rows]:
    speed = data["speed"]
    rows = [speed_row("Mean speed", speed)] if speed else []
    if data["speed_limits"]:
        f.one_of(data, "speed_limits", "fluctuation")
        slow, fast = sorted(data["speed_limits"], key=lambda limit: limit.value)
        if slow.value == fast.value:
            raise InputError("no flywheel holds a speed exactly; give two different limits", "speed_limits")
        speed = speed or replace(slow, value=(slow.value + fast.value) / 2)
        if not slow.value < speed.value < fast.value:
            raise InputError("the mean speed is not between its limits; mend it or leave it out", "speed")
        rows = [
            speed_row("Least speed", slow),
            speed_row("Greatest speed", fast),
            speed_row("Mean speed", speed),
        ]
        data = data | {"fluctuation": Quantity(fast.value - slow.value, "angular speed")}
    if data["power"]:
        if not speed:
            f.need(data, "speed", why="to turn the power into a torque")
        rows.append(("Power", q(data["power"] / 1000, "kW")))
    wheel, own = wheel_of(data, speed.value if speed else 0.0)
    return wheel, rows + own


def _refuse_idle(data: Data, form: str, *keys: str) -> None:
    for key in keys:
        if data[key] is not None:
            raise InputError(f"{key} has no use with {form}; leave it out", key)


def _listed(sizes: list[float], unit: str) -> str:
    return ", ".join(("+" if size > 0 else "") + q(size, unit) for size in sizes)


def _areas(data: Data, form: str, wheel: Wheel) -> tuple[Method, Rows]:
    _refuse_idle(data, form, "load", "torque_unit", "cylinders", "phases", "alpha_at")
    cycle, worth, rows = data["cycle"] or 360.0, *area_fields.worth_of(data)
    if not data["power"]:
        _refuse_idle(data, f"{form} unless power is given", "cycle")
    if form == "areas":
        loops, unit = area_fields.sizes_of(data, form)
        if not unit:
            f.need(
                data, "area_scales", why='to turn the areas into work, as ["1 mm = 500 Nm", "1 mm = 3 deg"]'
            )
        if abs(sum(loops)) > 1e-9 * max(map(abs, loops)):
            raise InputError(
                f"the areas add up to {amount(sum(loops), unit, inches=_imperial(data))}, not to "
                "nought, so the speed would not come back to what it was. Make those below the mean line "
                'negative and check each, or write "?" for one',
                form,
            )
        rows.insert(0, ("Areas", _listed(loops, unit)))
    else:
        _refuse_idle(data, form, "area_scales")
        energy, rows = data[form], [("Fluctuation Δ$E$", q(data[form], "J"))]
        if form == "energy_coefficient":
            f.need(data, "power", why="for the work of a cycle")
            work = data["power"] / wheel.omega * math.radians(cycle)
            energy *= work
            rows = [
                ("Fluctuation Δ$E$", f"{number(data[form])} × a cycle's {q(work, 'J')} = {q(energy, 'J')}")
            ]
        loops = [energy, -energy]
    rows += [("Cycle", amount(cycle, "deg"))] if data["power"] else []
    return as_method(from_areas, Areas(loops, worth, data["power"] or 0.0, cycle), wheel), rows


def _triangles(data: Data) -> tuple[Trace, Rows]:
    """Each stroke lasts half a turn."""
    (sizes, unit), (worth, rows) = area_fields.sizes_of(data, "strokes"), area_fields.worth_of(data)
    if not (unit or data["power"]):
        raise InputError("the strokes have no size; add area_scales or power, or give each in J", "strokes")
    if data["cycle"] not in (None, 180.0 * len(sizes)):
        raise InputError(
            f"{len(sizes)} strokes make a cycle of {180 * len(sizes)}°; leave cycle out", "cycle"
        )
    heights = np.zeros(2 * len(sizes) + 1)
    heights[1::2] = np.array(sizes) * (worth.work / worth.area if worth else 1.0) / (math.pi / 2)
    row = (
        "Work of the strokes",
        _listed(sizes, unit) + ("" if unit else " in proportion") + ", each a triangle",
    )
    return Trace.through(90.0 * np.arange(len(heights)), heights), [row, *rows]


def _traces(data: Data) -> tuple[dict[str, Trace], Rows]:
    name, unit = data["torque_unit"] or TORQUE_UNIT.read("lbf ft" if _imperial(data) else "N m", "")
    traces, rows = dict[str, Trace](), Rows()
    if data["strokes"]:
        traces["torque"], rows = _triangles(data)
    else:
        _refuse_idle(data, "a torque", "area_scales")
    for key, words in (("torque", "Driving torque"), ("load", "Load")):
        if data[key]:
            with f.at(key):
                traces[key] = torque_fields.trace_of(data[key], unit, data["cycle"])
            rows.append((words, torque_fields.stated(data[key], traces[key], literal(name))))
    return traces, rows


def _phases(data: Data, period: float) -> tuple[float, ...]:
    if not data["phases"]:
        return tuple(period * number / (data["cylinders"] or 1) for number in range(data["cylinders"] or 1))
    if data["cylinders"] not in (None, len(data["phases"])):
        raise InputError(f"give one phase for each of the {data['cylinders']} cylinders", "phases")
    return tuple(map(in_degrees, data["phases"]))


def _diagram(data: Data, wheel: Wheel) -> tuple[Diagram, Rows, list[str]]:
    (traces, rows), warnings = _traces(data), []
    cycle = max(trace.period for trace in traces.values())
    if any(abs(math.remainder(cycle, trace.period)) > 1e-9 for trace in traces.values()):
        raise InputError("the torque and the load do not repeat together; give both over one cycle", "load")
    key, single = next(iter(traces.items()))
    phases, size = _phases(data, single.period), float(np.abs(single.torques).max())
    if single.mean < -1e-9 * size or (data["power"] and single.mean <= 1e-9 * size) or not size:
        raise InputError(
            "the cycle does no work, or less than none; check the signs",
            "strokes" if data["strokes"] else key,
        )
    if data["power"]:
        factor = data["power"] / wheel.omega / (single.mean * len(phases))
        traces = {name: trace.times(factor) for name, trace in traces.items()}
        if abs(factor - 1) > 0.01 and not any("in proportion" in row[1] for row in rows):
            warnings.append(f"To give the power stated, every height is multiplied by {number(factor)}.")
    if len(traces) == 2:
        driving, load = traces["torque"].mean * len(phases), traces["load"].mean
        if abs(driving - load) > 1e-7 * np.abs(traces["load"].torques).max():
            raise InputError(
                f"the mean torque is {driving:.7g} N m but the mean load is {load:.7g} N m, so the speed "
                "would not come back to what it was; make them equal, or leave out the one that is steady",
                "load",
            )
    if len(phases) > 1:
        rows.append((f"{len(phases)} cylinders", f"at {listing(amount(phase, 'deg') for phase in phases)}"))
    rows.append(("Cycle", amount(cycle, "deg")))
    advice = (
        "Each stroke's triangle has a base of π, so its height is its work over π/2."
        if data["strokes"]
        else ""
    )
    return Diagram(cycle, traces.get("torque"), traces.get("load"), phases, advice), rows, warnings


def prepare(data: Data) -> Subject:
    form = f.one_of(data, "torque", "strokes", "areas", "energy_fluctuation", "energy_coefficient")
    if not (form or data["load"]):
        raise InputError("there is no diagram; give torque, load, areas or strokes", "torque")
    wheel, wheel_rows = _wheel(data)
    lacks, warnings = wheel_lacks(wheel), list[str]()
    if form in (None, "torque", "strokes"):
        diagram, rows, warnings = _diagram(data, wheel)
        method = as_method(turning_moment, diagram, wheel)
    else:
        method, rows = _areas(data, str(form), wheel)
        lacks = {
            ".*est_at|alpha.*|torque_(excess.*|max|min)": "areas do not fix the torque at any angle"
        } | lacks
        lacks |= {"torque_mean|work|energy_coefficient": "areas about the mean line do not fix it; add power"}
    subject = Subject.single("Flywheel", rows + wheel_rows, method, warnings)
    return replace(subject, lacks=lacks, glossary=Glossary(phrases=phrases_for(wheel), symbols=SYMBOLS))

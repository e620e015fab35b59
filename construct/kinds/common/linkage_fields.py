"""What the linkage kinds share: the fields for drivers, points and pins, and reading them."""

import math
from collections.abc import Sequence
from typing import Any

from msgspec.structs import replace

from construct.base.errors import InputError
from construct.base.markup import amount, degrees, q, sym
from construct.board.results import sense
from construct.geometry.plane import TURN, circles_meet, polar
from construct.geometry.stance import Stance
from construct.kinds.common import cycle_fields, force_fields
from construct.kinds.common import position_fields as position
from construct.linkages.model.bodies import FRAME
from construct.linkages.model.drivers import Driver
from construct.linkages.model.linkage import Linkage
from construct.linkages.paths.sweep import Tracing
from construct.linkages.space.moving import move_words
from construct.problems import fields as f
from construct.problems.fields import Data, Field
from construct.problems.quantities import Quantity

Rows = list[tuple[str, ...]]
MAX_POINTS = 24
MAX_PLOTS = 6

ANGLE = Field(
    "angle",
    position.DRIVER_ANGLE,
    "crank's angle from +x, anticlockwise; or as in 45 deg cw from +y",
    '"60 deg"',
    aliases=("crank_angle",),
    starter=True,
)
SPEED = Field(
    "speed",
    f.measured("angular speed", "speed", words=f.SENSES, unit="rpm cw"),
    "crank's speed, with cw or ccw; in m/s it is the crank pin's",
    '"100 rpm cw"',
    aliases=("crank_speed",),
    starter=True,
)
ACCELERATION = Field(
    "acceleration",
    f.measured(
        "",
        "angular acceleration",
        "acceleration",
        words=(*f.SENSES, "increasing", "decreasing"),
        unit="rad/s2",
    ),
    "crank's angular acceleration, with cw, ccw, increasing or decreasing",
    '"50 rad/s2 increasing"',
    aliases=("angular_acceleration",),
)
TIME_RATIO = Field(
    "time_ratio", f.real(0.02, 50), "to design for: slow stroke over quick", "1.5", aliases=("ratio",)
)
POINT = f.table(
    Field("on", f.names(2), "the link", '"BC"', required=True),
    Field("along", f.measured("", "length", "share"), "from its first letter", '"50%"'),
    Field("angle", f.TURNED, "turned from the link's line", "30"),
    Field("distances", f.several(f.LENGTH, 2, 2), "from each letter", "[60, 80]"),
    Field(
        "side", f.choice({"left": "", "right": ""}), "looking from the first letter to the second", '"left"'
    ),
)
PLACES = f.several(POINT, 1, 4)


def _places(typed: Any, units: str) -> list[Data]:
    """A point is on one link; or where bars cross at a pin, on each of a list."""
    places: list[Data] = PLACES.read(typed, units) if isinstance(typed, list) else [POINT.read(typed, units)]
    return places


def _plots(typed: Any, units: str) -> list[tuple[str, ...]]:
    names: list[tuple[str, ...]] = f.several(f.POINT_NAMES, 1, MAX_PLOTS).read(typed, units)
    return names


NEAR = Field(
    "near", position.NEAR, "rough positions, to pick among those that when allows", "{ C = [130, 60] }", {}
)
EXTRAS = (
    Field(
        "points",
        f.keyed(f.POINT_NAME, f.Reader(_places, columns=POINT.columns), MAX_POINTS),
        "further points on the links",
        '{ E = { on = "BC", along = "50%" } }',
        {},
    ),
    Field("pins", f.keyed(f.POINT_NAME, f.LENGTH, 48), "pin diameters, for rubbing speeds", "{ B = 20 }", {}),
    Field("pin_radii", f.keyed(f.POINT_NAME, f.LENGTH, 48), "instead of pins: their radii", "{ B = 10 }", {}),
    Field("trace", f.POINT_NAMES, "points whose paths to draw", '"E"', ()),
    Field("centrodes", f.names(2), "a link whose centrodes to draw", '"BC"'),
    Field("straight", f.POINT_NAME, "a point whose straight-line error to find", '"E"'),
    Field("plot", f.Reader(_plots), "a point or a link whose motion to plot, or a list of them", '"C"', ()),
    Field(
        "sweep",
        f.several(f.measured("", "angle", "length"), 2, 2),
        "part of the driver's range, for paths and plots",
        "[90, 270]",
    ),
    *position.FIELDS,
    *force_fields.FIELDS,
)


def add_points(linkage: Linkage, data: Data) -> Rows:
    """Add the `points` in any order that their references allow."""
    waiting, rows = [(name, place) for name, places in data["points"].items() for place in places], Rows()
    while waiting:
        ready = (
            entry
            for entry in waiting
            if any(set(entry[1]["on"]) <= set(body.points) for body in linkage.bodies)
        )
        name, place = entry = next(ready, waiting[0])
        waiting.remove(entry)
        with f.at(f"points.{name}"):
            if data["kind"] != "linkage" and linkage.has_point(name):
                raise InputError(f"{name} is already a point of the mechanism; choose another name")
            rows.append((f"Point {sym(name)}", _add_point(linkage, name, place, data["units"])))
    return rows


def _add_point(linkage: Linkage, name: str, point: Data, units: str) -> str:
    a, b = point["on"]
    length = linkage.bodies[linkage.carrier(a, b)].length(a, b)
    form = f.one_of(point, "along", "distances")
    if form == "along":
        f.one_of(point, "along", "side")
        along, angle = point["along"], point["angle"] or 0.0
        reach = along.value * length if along.dimension == "share" else f.millimetres(along, units)
        if abs(reach) > f.LONGEST:
            raise InputError("along is too far; check its unit")
        linkage.add_point(name, (a, b), polar(angle, reach))
        return f"{q(reach)} from {sym(a)}" + (f", at {degrees(angle)} to " if angle else " on ") + sym(a + b)
    if form is None:
        raise InputError('say where it is, with along = "50%" or distances = [60, 80]')
    f.one_of(point, "distances", "angle")
    first, second = point["distances"]
    slack = min(first + second - length, length - abs(first - second)) / length
    if slack < -1e-9:
        raise InputError(
            f"distances of {first:g} and {second:g} mm make no triangle with {a}{b} = {length:g} mm; "
            "their sum must be at least that, and their difference at most"
        )
    if slack > 1e-9 and point["side"] is None:
        raise InputError(f'add side = "left" or "right", looking from {a} to {b}')
    offset = circles_meet(0j, first, complex(length), second, left=point["side"] != "right")
    linkage.add_point(name, (a, b), offset if slack > 1e-9 else complex(offset.real))
    return f"{q(first)} from {sym(a)}, {q(second)} from {sym(b)}"


def signed_acceleration(given: Quantity | None, speed: Quantity | None) -> float:
    if given is None or not given.value:
        return 0.0
    if speed is None:
        raise InputError(
            'an acceleration needs a speed beside it; add one, or "0 rad/s" for a start from rest', "speed"
        )
    if given.word in ("increasing", "decreasing"):
        if not (speed.value or speed.word):
            raise InputError(f'from rest, "{given.word}" gives no sense; say cw or ccw', "acceleration")
        return given.value * math.copysign(1, speed.signed) * (1 if given.word == "increasing" else -1)
    if not given.word and speed.word == "cw":
        raise InputError(
            "beside a clockwise speed, an acceleration with no sense is ambiguous; "
            "add increasing, decreasing, cw or ccw",
            "acceleration",
        )
    return given.signed


def set_rates(linkage: Linkage, data: Data) -> Rows:
    """Give a turning driver its speed and acceleration."""
    speed, acceleration, driver = data["speed"], data["acceleration"], linkage.lead
    change = signed_acceleration(acceleration, speed)
    if speed is None:
        return []
    radius = linkage.bodies[driver.body].length(*linkage.base_and_tip(driver.body)) / 1000
    omega = speed.signed / (radius if speed.dimension == "speed" else 1)
    change /= radius if change and acceleration.dimension == "acceleration" else 1
    if not (omega or change):
        raise InputError("with a speed of nought nothing moves; give a speed, or leave it out", "speed")
    linkage.drivers = [replace(driver, speed=omega, acceleration=change)]
    rows: Rows = [("Speed", speed_words(omega, speed))]
    return rows + ([("Acceleration", f"{q(abs(change), 'rad/s2')} {sense(change)}")] if change else [])


def speed_words(omega: float, typed: Quantity) -> str:
    first = (
        q(abs(typed.value), "m/s") if typed.dimension == "speed" else amount(abs(omega) * 60 / TURN, "rpm")
    )
    return (f"{first} = " if typed.unit != "rad/s" else "") + f"{q(abs(omega), 'rad/s')} {sense(omega)}"


def add_pins(linkage: Linkage, data: Data) -> Rows:
    """For a linkage that is otherwise complete."""
    rows = Rows()
    for key, word, times in (("pins", "diameter", 1), ("pin_radii", "radius", 2)):
        for name, size in data[key].items():
            with f.at(f"{key}.{name}"):
                if len(linkage.holders[linkage.point(name)]) < 2:
                    raise InputError(f"{name} joins no two links, so it has no pin; leave it out")
                if name in linkage.pin_diameters:
                    raise InputError("this pin has a diameter in pins too; keep one")
            linkage.pin_diameters[name] = times * size
            rows.append((f"Pin {sym(name)}", f"{q(size)} {word}"))
    return rows


def _moving_part(linkage: Linkage, key: str, words: Sequence[str] | None) -> str | int | None:
    """A point by its name, or a link by its number."""
    if not words:
        return None
    with f.at(key):
        found = linkage.carrier(words[0], words[-1]) if len(words) > 1 else linkage.point(words[0])
        if found == FRAME or found in linkage.fixed or len(words) > 2:
            raise InputError(f"{''.join(words)} is not a moving point or link; name one that is")
    return found


def _sweep(linkage: Linkage, data: Data) -> tuple[float, float]:
    lead = linkage.lead
    if any(end.dimension == ("length" if lead.turning else "angle") for end in data["sweep"]):
        raise InputError(
            f"sweep: give two {'angles' if lead.turning else 'lengths'} for this driver", "sweep"
        )
    low, high = (
        f.radians(end) if lead.turning else f.millimetres(end, data["units"]) for end in data["sweep"]
    )
    if not 1e-6 < abs(high - low) <= (2 * TURN if lead.turning else math.inf):
        raise InputError("sweep: give two different ends, at most two turns apart", "sweep")
    zero, sense = lead.reckoning
    return zero + sense * low, zero + sense * high


def _plotted(linkage: Linkage, wanted: Sequence[tuple[str, ...]]) -> tuple[str | int, ...]:
    # A list of two points of one link also names that link, and its ends may then be fixed.
    if [len(names) for names in wanted] == [1, 1]:
        (a,), (b,) = wanted
        if any(a != b and {a, b} <= linkage.bodies[index].points.keys() for index in linkage.links):
            wanted = [(a, b), *((end,) for end in (a, b) if end not in linkage.fixed)]
    return tuple(filter(None, (_moving_part(linkage, "plot", names) for names in wanted)))


def tracing_of(linkage: Linkage, data: Data) -> Tracing:
    force_fields.check_loading(linkage, data)
    centrodes = _moving_part(linkage, "centrodes", data["centrodes"])
    return Tracing(
        points=tuple(str(_moving_part(linkage, "trace", [name])) for name in data["trace"]),
        centrodes=centrodes if isinstance(centrodes, int) else None,
        straight=data["straight"] and str(_moving_part(linkage, "straight", [data["straight"]])),
        plots=_plotted(linkage, data["plot"]),
        move=position.move_of(linkage, data),
        positions=position.positions_of(linkage, data),
        sweep=_sweep(linkage, data) if data["sweep"] else None,
        flywheel=cycle_fields.flywheel_of(linkage, data),
    )


def at_angle(driver: Driver, angle: f.Direction) -> Driver:
    return replace(driver, position=float(angle), zero=angle.zero, sense=angle.sense, datum=angle.words)


def angle_words(angle: f.Direction) -> str:
    return f"{degrees(angle.stated)} {angle.words}".strip()


def add_condition(linkage: Linkage, data: Data) -> Rows:
    """The condition that fixes the position, and the driver's move from it."""
    rows, lead = Rows(), linkage.lead
    if data["when"]:
        if lead.position is not None:
            raise InputError(f"when and {lead.key} both fix the position; keep one of them", "when")
        linkage.condition = position.condition_of(linkage, data)
        rows.append(("Position", linkage.condition.words))
    move = position.move_of(linkage, data)
    return [*rows, ("Move", move_words(move, turning=lead.turning))] if move else rows


def stood(linkage: Linkage, stance: Stance) -> Linkage:
    """A named mechanism as it stands, with its line of stroke still running to the right or upwards."""
    linkage = linkage.stood(stance)
    linkage.slides = [
        replace(slide, way=-slide.way)
        if slide.on_frame and slide.way.real + 1e-9 * slide.way.imag < 0
        else slide
        for slide in linkage.slides
    ]
    return linkage


def complete(linkage: Linkage, data: Data) -> Rows:
    """Give a named mechanism its further points, its position and rates, its pins and its loads."""
    rows, linkage.in_mm = add_points(linkage, data), data["units"] == "mm"
    if data["angle"] is not None:
        linkage.drivers = [at_angle(linkage.lead, data["angle"])]
        rows.append(("Crank angle", angle_words(data["angle"])))
    if data["near"] and not data["when"]:
        raise InputError("near only picks among the positions that when allows; leave it out", "near")
    with f.at("near"):
        linkage.near = {linkage.point(name): at for name, at in data["near"].items()}
    rows += set_rates(linkage, data) + add_condition(linkage, data) + add_pins(linkage, data)
    return rows + force_fields.add_loading(linkage, data)


def ratio_of(data: Data) -> float:
    """The time ratio as slow over quick, however it was given."""
    return float(max(data["time_ratio"], 1 / data["time_ratio"]))

"""A train seen from the end, as pitch circles."""

import math

from msgspec.structs import replace

from construct.base.markup import literal
from construct.board.canvas import Label, Scale
from construct.board.record import Part
from construct.board.results import Result
from construct.board.view import View
from construct.gears.trains.solved import Solved
from construct.geometry.plane import TURN, polar

ARROW_ANGLES = (0.35, math.pi - 0.35, -0.5, math.pi + 0.5)


def _arrow_radius(solved: Solved, names: list[str], name: str) -> float:
    """Inside a wheel; outside a ring, unless another circle is close beyond it."""
    radius = solved.layout.radius[name]
    if not solved.train.gears[name].internal:
        return 0.68 * radius
    hemmed = any(radius < solved.layout.radius[other] < 1.3 * radius for other in names)
    return radius * (0.93 if hemmed else 1.1)


def _other_planets(view: View, solved: Solved, name: str, carrier: str) -> None:
    count = max(gear.count for gear in solved.train.gears.values() if gear.carrier == carrier)
    hub, radius = solved.layout.centre[carrier], solved.layout.radius[name]
    for n in range(1, count):
        centre = hub + (solved.layout.centre[name] - hub) * polar(TURN * n / count)
        view.circle_through(centre, centre + radius, role="ghost")
        view.segment(hub, centre, role="ghost")


def _arm(view: View, solved: Solved, carrier: str, speed: Result) -> None:
    hub = solved.layout.centre[carrier]
    pins = list(dict.fromkeys(solved.layout.centre[name] for name in solved.planets(carrier)))
    for pin in pins:
        view.segment(hub, pin, role="result", label=literal(carrier) if pin == pins[0] else "")
        view.circle_through(hub, pin, role="centre")
    view.sense_arrow(replace(speed, symbol=""), hub, 0.72 * (pins[0] - hub))


def _end_view(view: View, solved: Solved, names: list[str], speeds: dict[str, Result]) -> None:
    train, layout = solved.train, solved.layout
    view.note = "Teeth are in brackets"
    for link, name in enumerate(names, 2):
        centre, way = (
            view.mark(layout.centre[name], Label(key=name, kind="pin")),
            polar(ARROW_ANGLES[link % 4]),
        )
        circle = view.circle_through(centre, centre + layout.radius[name], role="given")
        label = f"*{literal(name)}* ({train.gears[name].teeth})"
        if speeds[name].number:
            view.sense_arrow(
                replace(speeds[name], symbol=label), centre, way * _arrow_radius(solved, names, name)
            )
        else:
            view.on_circle(circle, way, Label(f"{label}, fixed", kind="none", away=way * -train.sign(name)))
        if carrier := train.carrier(name):
            _other_planets(view, solved, name, carrier)
    for carrier in filter(None, dict.fromkeys(map(train.carrier, names))):
        _arm(view, solved, carrier, speeds[carrier])
    low, high = layout.extent(names)
    view.join(1j * low, 1j * high, role="centre")


def pitch_circles(part: Part, solved: Solved, speeds: dict[str, Result]) -> None:
    """One end view; or, where several arms would hide one another, one for each."""
    train, scale = solved.train, Scale("train", "mm", 85)
    part.step("Draw the pitch circles to scale, each touching its mates.")
    if len(train.carriers) < 2:
        _end_view(part.view("train", "Pitch circles", scale), solved, list(train.gears), speeds)
        return
    for number, arm in enumerate(dict.fromkeys(map(train.arm, train.meshes)), 1):
        meshed = {name for mesh in train.meshes if train.arm(mesh) == arm for name in mesh}
        title = f"Pitch circles about {literal(arm)}" if arm else "Pitch circles on fixed axes"
        view = part.view(f"train-{number}" if number > 1 else "train", title, scale)
        _end_view(view, solved, [name for name in train.gears if name in meshed], speeds)

"""Virtual work: the drive from the velocity polygon alone, with mechanical advantage and efficiency."""

import math
from collections.abc import Mapping

from msgspec.structs import replace

from construct.base.markup import over, q, sym
from construct.board import measure
from construct.board.canvas import SMALL, Point, Scale, named
from construct.board.record import Board, Part
from construct.board.results import Result, calculated, calculated_turning
from construct.board.view import View
from construct.geometry.plane import cross, dot, tidied, unit
from construct.linkages.analysis.mechanism import Mechanism
from construct.linkages.forces.applied import Applying, rate_of
from construct.linkages.forces.exact import Applied, sense_of
from construct.linkages.forces.known import Known, summed
from construct.linkages.forces.method import loaded_mechanism
from construct.linkages.forces.readings import drive_force
from construct.linkages.model.drivers import Crank
from construct.linkages.model.linkage import Linkage
from construct.linkages.polygons.method import polygons

TRIAL_OMEGA, TRIAL_SPEED = 10.0, 1000.0  # in rad/s and mm/s, for a driver whose speed is not given


def output_of(linkage: Linkage) -> str | int | None:
    """The one named; or else the last slider on the frame, or the last link on it, that is no driver."""
    driven = {driver.body for driver in linkage.drivers}
    rams = [slide.point for slide in linkage.rams if slide.body not in driven]
    links = [
        k for k in linkage.links if k not in driven and linkage.bodies[k].is_real and linkage.pivot_of(k)
    ]
    outputs: list[str | int] = [*links, *rams]
    return linkage.loading.output or (outputs[-1] if outputs else None)


def _moving(mechanism: Mechanism) -> Mechanism:
    """With a trial speed, if it has none."""
    linkage, lead = mechanism.linkage, mechanism.linkage.lead
    if lead.speed:
        return mechanism
    speed = sense_of(linkage) * (TRIAL_OMEGA if lead.turning else TRIAL_SPEED)
    return replace(
        mechanism, linkage=replace(linkage, drivers=[replace(lead, speed=speed, acceleration=0.0)])
    )


class _Velocities:
    """The velocity polygon: drawn here, or copied as far as is needed from one that is on the board."""

    def __init__(self, board: Board, mechanism: Mechanism) -> None:
        moving, self.linkage = _moving(mechanism), mechanism.linkage
        title = "Virtual work" if self.linkage.loading.is_loaded else "Mechanical advantage"
        self.copied = moving is mechanism and any(view.name == "velocity" for view in board.views())
        if self.copied:
            self.part, self.results = board.part("virtual-work", title), board.results()
            self.applying = loaded_mechanism(self.part, mechanism)
        else:
            self.part = polygons(board, moving, accelerations=False)
            self.part.method, self.part.title = "virtual-work", title
            self.results, space = {r.name: r for r in self.part.results}, self.part.views()[0]
            pose = replace(mechanism.pose, points=dict(space.points))
            self.applying = Applying(self.part, space, mechanism, pose)
            self.applying.given()
        if moving is not mechanism:
            self._only_a_trial(moving.linkage)
        self.applying.inertias(offset=False)

    def _only_a_trial(self, linkage: Linkage) -> None:
        """Velocities at a trial speed are no results of the problem's."""
        speed, unit_name = abs(linkage.lead.speed or 0.0), "rad/s" if linkage.lead.turning else "m/s"
        trial = q(speed if linkage.lead.turning else speed / 1000, unit_name)
        self.part.steps[
            0
        ].sentence = f"Only ratios of speeds matter, so drive it at {trial}. {self.part.steps[0].sentence}"
        for result in [result for result in self.part.results if result.unit in ("m/s", "rad/s")]:
            self.part.results.remove(result)
            self.part.witness(result)

    @property
    def view(self) -> View:
        if not self.copied:
            return next(view for view in self.part.views() if view.name == "velocity")
        if self.part.views()[-1].name != "power":
            view = self.part.view("power", "Velocities along the loads", Scale("velocity", "m/s", 80))
            view.mark(0j, named("o", "pole"))
        return self.part.views()[-1]

    def image(self, point: str) -> Point:
        view, velocity = self.view, self.results[f"v_{point}"]
        if point.lower() not in view.points or (self.copied and point == "O"):
            label = replace(
                named(self.part.notation.image(point, 1)), key=f"{point.lower()}{'1' * (point == 'O')}"
            )
            image = view.lay_off(0j, velocity.vector, label)
            view.vector(view.points["o"], image, velocity.symbol)
            return image
        return view.points[point.lower()]

    def along(self, known: Known) -> Result:
        """How fast a load's point moves along it, or its link turns."""
        if known.couple:
            return rate_of(self.linkage, known.body, "omega", self.results)
        if known.point in self.linkage.fixed or not (velocity := self.results[f"v_{known.point}"]).number:
            return calculated("", 0.0, "m/s")
        way = unit(known.force)
        if abs(cross(way, unit(velocity.vector))) > 1e-9:
            view, image = self.view, self.image(known.point)
            pole, foot = view.mark(0j), view.drop(image, view.rule(0j, way, label=f"∥ {known.symbol}"), SMALL)
            view.vector(pole, foot, "", role="component")
            velocity = replace(measure.vector("", "", pole, foot), uses=(velocity.name,))
        return calculated("", dot(velocity.vector, way), "m/s", uses=[velocity])

    def of_driver(self) -> Result:
        lead = self.linkage.lead
        if isinstance(lead, Crank):
            return rate_of(self.linkage, lead.body, "omega", self.results)
        slide = self.linkage.slides[lead.slide]
        speed = self.results[f"v_{slide.point}" if slide.on_frame else f"v_slide_{slide.point}"]
        way = slide.direction(self.applying.pose)
        return calculated("", math.copysign(speed.number, dot(speed.vector, way)), "m/s", uses=[speed])


def _drive(velocities: _Velocities, mechanism: Mechanism) -> Result:
    part, linkage = velocities.part, mechanism.linkage
    part.step(
        "Project the velocity of each load's point on the load's line. The power of a force is its size "
        "times that projection, and of a couple its size times $ω$."
    )
    rates = {known: velocities.along(known) for known in velocities.applying.knowns}
    table, powers = (
        part.table("powers", "Power of each load", ("Load", "Size", "Speed along it", "Power")),
        [],
    )
    for known, rate in rates.items():
        speed = rate.number * (math.copysign(1, known.couple) if known.couple else 1)
        powers.append(speed * abs(known.force or known.couple))
        table.rows.append(
            (known.symbol, known.size, q(speed, rate.unit, drawn=True), q(powers[-1], "W", drawn=True))
        )
    part.step("The powers of the loads and of the drive add up to nought.")
    power, rate = tidied(sum(powers), 1e3 * max(map(abs, powers), default=0.0)), velocities.of_driver()
    sizes = summed((math.copysign(1, power) * each, q(abs(each), "W", drawn=True)) for each in powers)
    word, ideal = "torque" if linkage.lead.turning else "force", linkage.loading.rubs
    name, symbol = (
        (f"{word}_ideal", f"Driving {word} with no friction")
        if ideal
        else (f"{word}_drive", f"Driving {word}")
    )
    uses = [rate, *rates.values(), *(known.result for known in rates)]
    drive = calculated_turning(
        name, -power / rate.number, "Nm", symbol, working=over(sizes, rate.size), uses=uses
    )
    if not isinstance(lead := linkage.lead, Crank):
        drive = drive_force(linkage.slides[lead.slide], replace(drive, unit="N", turning=False))
    drive.drawn = True
    # An engine's books give the ideal torque that it delivers, and others the torque that holds it.
    drive.mutual = bool(ideal)
    part.give(drive)
    part.expect(lambda: {name: float(Applied.on(mechanism).ideal_drive()[0])})
    return drive


def _efficiency_of(ideal: float, true: float, sense: float) -> float:
    """Where the loads drive, it is the driver that takes the power out."""
    top, bottom = (ideal, true) if sense * true > 0 else (true, ideal)
    return max(top / bottom, 0.0) if bottom else 0.0


def _efficiency(part: Part, ideal: Result, true: Result, sense: float) -> None:
    part.step("The efficiency is the power that comes out over the power that goes in.")
    driving, share = sense * true.number > 0, _efficiency_of(ideal.number, true.number, sense)
    remark = "the loads drive" if not driving else "" if share else "all of the power is lost in friction"
    working = "" if not share else over(ideal.size, true.size) if driving else over(true.size, ideal.size)
    part.give(
        calculated(
            "efficiency", share, "", "Efficiency $η$", working=working, uses=[ideal, true], remark=remark
        )
    )
    exact = [part.board.exact.get(each.name) for each in (ideal, true)]
    if isinstance(exact[0], float) and isinstance(exact[1], float):
        part.expect({"efficiency": _efficiency_of(exact[0], exact[1], sense)})


def _exact_advantage(mechanism: Mechanism, output: str | int, *, linear: bool) -> float:
    motion, linkage = mechanism.unit_motion(), mechanism.linkage

    def speed(of: str | int) -> float:
        if isinstance(of, int) and not linear:
            return abs(float(motion.angle(of, 1)[0]))
        return abs(complex(motion.point(of if isinstance(of, str) else linkage.base_and_tip(of)[1], 1)[0]))

    return (speed(linkage.lead.body) if linkage.lead.turning else 1.0) / speed(output)


def _speed(linkage: Linkage, of: str | int, results: Mapping[str, Result], *, linear: bool) -> Result:
    """Of a slider or a link. Beside a slider, a link is reckoned by the point at its end."""
    if isinstance(of, str):
        return results[f"v_{of}"]
    return results[f"v_{linkage.base_and_tip(of)[1]}"] if linear else rate_of(linkage, of, "omega", results)


def _advantage(velocities: _Velocities, output: str | int) -> None:
    part, linkage, lead = velocities.part, velocities.linkage, velocities.linkage.lead
    linear = isinstance(output, str) or not lead.turning
    into = (
        _speed(linkage, lead.body, velocities.results, linear=linear)
        if lead.turning
        else velocities.of_driver()
    )
    out = _speed(linkage, output, velocities.results, linear=linear)
    what = sym(output if isinstance(output, str) else linkage.bodies[output].name)
    part.step(
        "With no losses, power in equals power out. So the mechanical advantage, the "
        f"{'force' if linear else 'torque'} "
        f"at {what} over that at the driver, is the inverse ratio of their speeds."
    )
    if linear and (lead.turning or isinstance(output, int)):
        part.say("A link's force is taken at its end, square to it.")
    value = abs(into.number / out.number) if tidied(out.number, 1e3 * abs(into.number)) else None
    working = over(into.size, out.size) if value else ""
    part.give(
        calculated(
            "mechanical_advantage", value, "", "Mechanical advantage", working=working, uses=[into, out]
        )
    )
    if value:
        part.expect(
            lambda: {
                "mechanical_advantage": _exact_advantage(velocities.applying.mechanism, output, linear=linear)
            }
        )


def virtual_work(board: Board, mechanism: Mechanism) -> None:
    velocities, linkage = _Velocities(board, mechanism), mechanism.linkage
    part = velocities.part
    if linkage.loading.is_loaded:
        with part.aside():
            drive = _drive(velocities, mechanism)
            if true := linkage.loading.rubs and board.results().get(drive.name.replace("ideal", "drive")):
                _efficiency(part, drive, true, sense_of(linkage))
    if (output := output_of(linkage)) is not None:
        with part.aside():
            _advantage(velocities, output)

"""A linkage's loads and reactions as the model has them, in one position or through a cycle."""

from collections.abc import Iterator, Sequence

import numpy as np

from construct.board.check import Exact
from construct.geometry.plane import NOUGHT, Reals, dot
from construct.linkages.analysis.mechanism import Mechanism
from construct.linkages.analysis.solver import Motion
from construct.linkages.forces.equilibrium import STILL, Movement, Wrench, equilibrium, friction_in
from construct.linkages.forces.pairs import Pair, name_of
from construct.linkages.model.bodies import Many
from construct.linkages.model.linkage import Linkage
from construct.linkages.model.loading import GRAVITY, Mass


def sense_of(linkage: Linkage) -> float:
    """The way that the lead driver moves, or is about to."""
    lead = linkage.lead
    return float(np.sign(lead.speed or lead.acceleration or linkage.loading.impending or 1.0))


def has_inertia(linkage: Linkage) -> bool:
    return bool(linkage.loading.masses) and linkage.lead.speed is not None


def movement_of(mechanism: Mechanism) -> Movement:
    return Movement(mechanism.unit_motion(), sense=sense_of(mechanism.linkage))


def _inertia(mass: Mass, motion: Motion) -> tuple[Many, Many]:
    return -mass.mass * motion.point(mass.centre, 2) / 1000, -mass.inertia * motion.angle(mass.body, 2)


class Applied:
    """Every load over some positions, with its power at unit speed of the driver.

    `unit` is that motion, and `motion` the true one, if there is a speed.
    """

    def __init__(self, unit: Motion, motion: Motion | None, positions: Reals) -> None:
        self.unit, self.motion, self.positions = unit, motion, positions
        self.linkage = unit.solver.linkage
        self.loads = list(self._loads())

    def _power(self, body: int, at: Many, force: Many, couple: Many) -> Reals:
        omega = self.unit.angle(body, 1)
        velocity = self.unit.origin(body, 1) + 1j * omega * (at - self.unit.origin(body))
        return np.asarray(dot(force, velocity) / 1000 + couple * omega)

    def _loads(self) -> Iterator[tuple[int, Many, Many, Many]]:
        loading, unit, sense = self.linkage.loading, self.unit, sense_of(self.linkage)
        for load in loading.loads:
            at = unit.point(load.point) if load.point else unit.origin(load.body)
            size = abs(load.force) * self.linkage.size / 1000 + abs(load.couple)
            opposing = sense * self._power(load.body, at, load.force, load.couple) < -STILL * size
            acts = opposing if load.resisting else 1.0
            yield load.body, at, load.force * acts, load.couple * acts
        if gas := loading.gas:
            yield gas.body, unit.point(gas.point), gas.inwards * gas.thrust(self.positions), 0.0
        for number, drag in loading.drags.items():
            slide = self.linkage.slides[number]
            speed = np.round(unit.travel(slide, 1) / self.linkage.size, 9)
            yield slide.body, unit.point(slide.point), -drag * sense * np.sign(speed) * slide.way, 0.0
        for mass in loading.masses:
            if loading.gravity:
                yield mass.body, unit.point(mass.centre), -1j * GRAVITY * mass.mass, 0.0
            if self.motion:
                yield mass.body, unit.point(mass.centre), *_inertia(mass, self.motion)

    @staticmethod
    def on(mechanism: Mechanism) -> "Applied":
        motion = None if mechanism.linkage.lead.speed is None else mechanism.motion
        return Applied(mechanism.unit_motion(), motion, np.array([mechanism.position]))

    def ideal_drive(self) -> Reals:
        """By virtual work, with no friction but what is stated as a force. In N m, or for a slider in N."""
        power = sum((self._power(*load) for load in self.loads), np.zeros(len(self.positions)))
        lever = self.linkage.size / 1000
        size = sum(np.abs(force) * lever + np.abs(couple) for _, _, force, couple in self.loads)
        if not self.linkage.lead.turning:
            power, size = 1000 * power, size / lever
        return np.where(np.abs(power) > NOUGHT * size, -power, 0.0)

    def reactions(self, pairs: Sequence[Pair], index: int = 0) -> dict[Pair, Wrench]:
        def here(values: Many) -> complex:
            return complex(values[index] if np.ndim(values) else values)

        pose, movement = self.unit.pose(index), Movement(self.unit, index, sense_of(self.linkage))
        loads = [
            Wrench(body, here(at), here(force), here(couple).real) for body, at, force, couple in self.loads
        ]
        frictions = {pair: friction_in(pair, self.linkage.loading, pose, movement) for pair in pairs}
        return equilibrium(frictions, loads, pose).reactions


def exact_inertia(mechanism: Mechanism) -> dict[str, Exact]:
    found: dict[str, Exact] = {}
    shaking = 0j
    for mass in mechanism.linkage.loading.masses if has_inertia(mechanism.linkage) else ():
        force, couple = (values[0] for values in _inertia(mass, mechanism.motion))
        found |= {f"inertia_force_{mass.name}": complex(force), f"inertia_couple_{mass.name}": float(couple)}
        found |= {f"inertia_offset_{mass.name}": float(1000 * abs(couple / force))} if force else {}
        shaking += complex(force)
    return found | {"shaking_force": shaking}


def exact_forces(mechanism: Mechanism, pairs: Sequence[Pair]) -> dict[str, Exact]:
    found, pose = exact_inertia(mechanism), mechanism.pose
    for pair, reaction in Applied.on(mechanism).reactions(pairs).items():
        name, way = name_of(pair, pairs), pair.seat(pose).way
        found[name] = reaction.couple if pair.form == "torque" else reaction.force
        if pair.form == "push":
            found[name] = dot(reaction.force, way)
        elif pair.form == "slide":
            normal = way * dot(reaction.force, way)
            found[name.replace("reaction", "guide")] = normal
            found[name.replace("reaction", "friction")] = reaction.force - normal
            found[name.replace("reaction", "guide_couple")] = reaction.moment(pose.points[pair.point])
    return found

"""The torque at the crank through a whole cycle, as a turning moment diagram."""

from functools import cached_property

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from construct.base.markup import q
from construct.board.record import Board
from construct.board.results import plotted
from construct.geometry.plane import TURN, Reals
from construct.geometry.search import summits_among
from construct.linkages.analysis.mechanism import Mechanism
from construct.linkages.forces.exact import Applied, sense_of
from construct.linkages.forces.pairs import Pair
from construct.linkages.paths.peaks import position_result
from construct.linkages.paths.sweep import Flywheel
from construct.machines.flywheels.diagram import Diagram
from construct.machines.flywheels.turning_moment import turning_moment


class TorqueCycle(Struct, dict=True):
    """An engine's starts at inner dead centre, and any other's from +x. Both run the way that it turns."""

    mechanism: Mechanism
    flywheel: Flywheel
    pairs: list[Pair]  # needed only with friction

    def drive(self, positions: Reals) -> Reals:
        linkage, cycle = self.mechanism.linkage, self.mechanism.cycle
        motion = cycle.motion(positions, linkage.lead.speed) if linkage.lead.speed else None
        applied = Applied(cycle.motion(positions, 1.0), motion, positions)
        if not linkage.loading.rubs:
            return applied.ideal_drive()
        driver = next(pair for pair in self.pairs if pair.drives)
        return np.array([applied.reactions(self.pairs, n)[driver].couple for n in range(len(positions))])

    @cached_property
    def samples(self) -> tuple[Reals, Reals, Reals]:
        """The degrees turned, the crank's positions and the driving torques."""
        linkage, gas = self.mechanism.linkage, self.mechanism.linkage.loading.gas
        cycle, step = gas.cycle if gas else 360.0, 1.0 if linkage.loading.rubs else 0.25
        turned = np.union1d(np.linspace(0, cycle, round(cycle / step) + 1), gas.degrees if gas else [])
        zero = gas.dead_centre if gas else linkage.lead.reckoning[0]
        positions = zero + sense_of(linkage) * np.radians(turned)
        return turned, positions, self.drive(positions)

    @cached_property
    def peaks(self) -> list[tuple[float, float]]:
        """Where the driving torque is greatest and least, and its value there."""
        _, positions, torques = self.samples
        if self.mechanism.linkage.loading.rubs:
            return [
                (float(positions[n]), float(torques[n])) for n in (np.argmax(torques), np.argmin(torques))
            ]
        at, top = summits_among(self.drive, np.sort(positions))[0]
        low_at, depth = summits_among(lambda x: -self.drive(x), np.sort(positions))[0]
        return [(at, top), (low_at, -depth)]

    def draw(self, board: Board) -> None:
        linkage, (turned, positions, torques) = self.mechanism.linkage, self.samples
        engine, sense = linkage.loading.gas is not None, sense_of(linkage)
        diagram = Diagram.sampled(
            turned, torques * (-sense if engine else sense), driving=engine, phases=self.flywheel.phases
        )
        start = "inner dead centre" if engine or linkage.lead.reckoning[0] else "+$x$"
        advice = f"Angles are from {start}, the way that the crank turns, at a steady speed."
        part = turning_moment(
            board, replace(diagram, advice=advice), self.flywheel.wheel, "torque", "Torque over a cycle"
        )
        if engine and not board.wished("torque_drive_m.*"):  # the diagram has its peaks, the other way up
            return
        with part.aside():
            part.step(
                "Read the peaks of the torque that must be applied to one crank, anticlockwise being "
                "positive."
            )
            for (at, torque), key, word in zip(
                self.peaks, ("max", "min"), ("Greatest", "Least"), strict=True
            ):
                where = position_result(f"torque_drive_{key}_at", "", linkage.lead, [at])
                peak = plotted(f"torque_drive_{key}", torque, "Nm", f"{word} driving torque")
                later = abs(at - positions[0]) > TURN + 1e-9
                peak.remark = f"driver at {q(where.number, 'deg')}{', in its second turn' if later else ''}"
                where.uses = (peak.name,)
                part.give(peak, where)

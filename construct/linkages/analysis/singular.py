"""Toggles and change points: refusing a position on one, and warning of a position beside one."""

import math

import numpy as np

from construct.base.errors import DisagreementError, InputError, listing
from construct.base.markup import number, q
from construct.board.record import Board
from construct.geometry.plane import cross, unit
from construct.linkages.analysis.assembling import carry_out
from construct.linkages.analysis.mechanism import Mechanism
from construct.linkages.analysis.plan import Meet
from construct.linkages.model.loci import Arc

NEAR_ANGLE = math.radians(1)
NEAR_SHARE = 0.005  # of the longest link, for a slider that drives
SMALL_MARGIN = 2e-3


def in_line(mechanism: Mechanism) -> tuple[str, str]:
    """What is special about a singular position, and the point that it leaves undefined."""
    pose, bodies = mechanism.pose, mechanism.linkage.bodies
    for op in mechanism.plan.operations:
        if isinstance(op, Meet) and isinstance(op.first, Arc):
            name, way = (
                bodies[op.first.body].name,
                unit(pose.points[op.first.end] - pose.points[op.first.centre]),
            )
            if isinstance(op.second, Arc):
                if abs(cross(way, unit(pose.points[op.second.end] - pose.points[op.second.centre]))) < 1e-3:
                    return f"{name} and {bodies[op.second.body].name} lie in one line", op.point
            elif abs(cross(way, 1j * pose.turns[op.second.base] * op.second.way)) < 1e-3:
                return f"{name} is square to the line of stroke", op.point
    return "the links are at the limit of their motion", listing(mechanism.linkage.moving_points[1:])


def check_position(mechanism: Mechanism) -> None:
    """Refuse a position in which the velocities, or even the instant centres, are undefined."""
    lead = mechanism.linkage.lead
    if mechanism.at_change_point:
        why, point = in_line(mechanism)
        raise InputError(
            f"this is a change point: {why}, and the linkage can go on in two ways, so the velocity of "
            f"{point}, its acceleration and the instant centres are undefined. Change {lead.key} a little, "
            "to the side that you mean",
            lead.key,
        )
    if not mechanism.is_driven and lead.speed is not None:
        why, point = in_line(mechanism)
        raise InputError(
            f"this is a toggle position: {why}, so the driver cannot move on, and the velocity and "
            f"acceleration of {point} are undefined (infinite). Change {lead.key}, or leave out the speed "
            "to draw the position and its instant centres",
            lead.key,
        )


def check_precision(board: Board, mechanism: Mechanism) -> None:
    """Within a hair of a change point no arithmetic can give the results. That is for the data to mend."""
    if not mechanism.beside_change_point:
        return
    try:
        board.verify()
    except DisagreementError:
        key = mechanism.linkage.lead.key
        raise InputError(
            f"this is so near a change point that the results cannot be found; move {key} further from it",
            key,
        ) from None


def _plainly_clear(mechanism: Mechanism, reach: float) -> bool:
    """A quick test that spares most linkages the following of their whole cycle."""
    positions = mechanism.position + reach * np.linspace(-1, 1, 9)
    if mechanism.plan.trials or mechanism.linkage.settings:
        solver, start = mechanism.solver, mechanism.coordinates
        return all(solver.settle(solver.driven_to(start, end))[1] for end in positions[[0, -1]])
    done = carry_out(mechanism.linkage, mechanism.plan.operations, positions, mechanism.assembly.signs)
    return all(np.all(margin > SMALL_MARGIN) for margin in done.margins)


def nearness_warnings(mechanism: Mechanism) -> list[str]:
    """Beside a toggle or a change point, a hair's error in the drawing is a large one in its results."""
    turning = mechanism.linkage.lead.turning
    reach = NEAR_ANGLE if turning else NEAR_SHARE * mechanism.linkage.size
    if not mechanism.is_driven or _plainly_clear(mechanism, reach):
        return []
    cycle = mechanism.cycle
    places = [(at, "a change point, where the linkage can go on in two ways") for _, at in cycle.flips]
    if not cycle.whole:
        places += [
            (at, "a toggle position, past which the driver cannot move") for at in (cycle.low, cycle.high)
        ]
    period = cycle.high - cycle.low if cycle.whole else math.inf
    gaps = [(abs(math.remainder(at - mechanism.position, period)), what) for at, what in places]
    gap, what = min(gaps, default=(math.inf, ""))
    if gap >= reach:
        return []
    size = f"{number(math.degrees(gap), 2)}°" if turning else q(float(f"{gap:.2g}"))
    return [
        f"The driver is only {size} from {what}. The results change very fast here, "
        "and a drawing by hand cannot give them closely."
    ]

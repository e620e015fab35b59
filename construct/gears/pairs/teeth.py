"""True involute teeth. The pitch point is the origin, with the pinion's centre above it."""

import math

import numpy as np
import shapely

from construct.gears.pairs.cutter import SHALLOWEST
from construct.gears.pairs.model import Pair, Wheel
from construct.geometry.plane import TURN, Points, arc_points, polar
from construct.geometry.sampling import sampled
from construct.geometry.search import bisect


def _involute(wheel: Wheel, inner: float, outer: float, count: int) -> Points:
    """Below the base circle there is no involute, and the flank runs on radially."""
    first, last = (math.sqrt(max((radius / wheel.base) ** 2 - 1, 0)) for radius in (inner, outer))
    rolls = np.linspace(first, last, count)
    radii = ([inner] if inner < wheel.base else []) + (wheel.base * np.hypot(1, rolls)).tolist()
    return np.array([radius * np.exp(-1j * wheel.half_angle(radius)) for radius in radii])


def _flank(wheel: Wheel, count: int) -> Points:
    """From the inside outwards, below +x."""
    outer, inner = sorted((wheel.tip, wheel.root), reverse=True)
    outer, inner, half_pitch = (
        min(outer, wheel.point),
        max(inner, SHALLOWEST * wheel.pitch),
        math.pi / wheel.teeth,
    )
    if (cutter := wheel.cutter) and wheel.cut:
        fillet = sampled(cutter.fillet, np.linspace(0, cutter.last_slant, 5), 0.8 / count**2)[1]
        return np.append(fillet[:-1] * polar(-half_pitch), _involute(wheel, cutter.form, outer, count))
    if wheel.half_angle(inner) > half_pitch:  # neighbouring flanks meet before the root
        inner = bisect(lambda radius: wheel.half_angle(radius) < half_pitch, wheel.pitch, inner)
    return _involute(wheel, inner, outer, count)


def _tooth(wheel: Wheel, count: int) -> Points:
    """One pitch of outline about +x: an outward tooth, or the gap between two of a ring's."""
    flank = _flank(wheel, count)
    foot, top = -np.angle(flank[[0, -1]])
    lands = (
        arc_points(0j, abs(flank[-1]), -top, 2 * top, count // 4 + 2),
        arc_points(0j, abs(flank[0]), foot, 2 * (math.pi / wheel.teeth - foot), count // 4 + 2),
    )
    points: Points = np.concatenate([flank, lands[0][1:-1], flank[::-1].conj(), lands[1][1:-1]])
    # A land may have no width, and then one tooth's last point is the next one's first.
    following = np.append(points[1:], points[0] * polar(TURN / wheel.teeth))
    return np.compress(np.abs(points - following) > 1e-9 * wheel.module, points)


def outline(wheel: Wheel, count: int = 48, teeth: range | None = None) -> Points:
    """The wheel's outline about its own centre: whole and closed, or only some of its teeth."""
    turns = np.exp(2j * np.pi * np.array(teeth or range(wheel.teeth)) / wheel.teeth)
    return np.asarray((turns[:, None] * _tooth(wheel, count)).ravel(), complex)


def outline_to_cut(wheel: Wheel) -> Points:
    """With its chords within a micron of the curves."""
    return outline(wheel, round(max(24, 30 * math.sqrt(min(wheel.module, 200)))))


def in_mesh(pair: Pair, along: float, reach: float, count: int = 64) -> tuple[Points, Points]:
    """Both bodies, as closed outlines with teeth for `reach` either side of the pitch point.

    The pinion turns anticlockwise, and one pair of flanks touches at `along` the line of action.
    """
    pitch, either = pair.circular_pitch, math.ceil(reach / pair.circular_pitch) + 2
    # Where the driving flank crosses the pitch circles. Any backlash is left behind the tooth.
    flank = math.remainder(along / math.cos(pair.pressure_angle), pitch)
    bodies = []
    for wheel, centre in zip(pair.wheels, pair.centres, strict=False):
        some = range(-either, either + 1) if 2 * either + 1 < wheel.teeth / 2 else None
        if centre.imag > 0:
            edge = -1j * polar((flank - wheel.thickness / 2) / wheel.pitch) * outline(wheel, count, some)
        else:
            edge = 1j * polar(-(flank + wheel.thickness / 2) / wheel.pitch) * outline(wheel, count, some)
        if wheel.facing < 0:
            edge = edge if some else np.append(edge, edge[0])
            turn = np.unwrap(np.angle(edge))
            edge = np.append(
                edge,
                arc_points(0j, wheel.pitch + wheel.dedendum + 3 * reach, turn[-1], turn[0] - turn[-1], 90),
            )
        elif some:
            edge = np.append(edge, 0j)
        bodies.append(centre + edge)
    if pair.rack:
        slope, half = math.tan(pair.pressure_angle), pair.wheel(0).thickness / 2
        top, root = min(pair.addenda[1], pair.rack_point), min(pair.wheel(1).dedendum, half / slope)
        gap = np.array(
            [
                complex(side * (half + y * slope), y)
                for side, y in ((-1, top), (-1, -root), (1, -root), (1, top))
            ]
        )
        edge = (flank - half + pitch * np.arange(-either, either + 1)[:, None] + gap).ravel()
        bodies.append(np.append(edge, edge[[-1, 0]].real - 1j * (root + 3 * reach)))
    return bodies[0], bodies[1]


def overlaps(first: Points, second: Points) -> list[shapely.Polygon]:
    """Where two bodies are in the same place."""
    both = (shapely.make_valid(shapely.Polygon(np.column_stack([b.real, b.imag]))) for b in (first, second))
    return [
        piece
        for piece in shapely.get_parts(shapely.intersection_all(list(both)))
        if isinstance(piece, shapely.Polygon)
    ]


def deepest_overlap(pair: Pair) -> float:
    """The place along the line of action at which interfering teeth overlap most."""
    reach = max(pair.approach, pair.recess) + pair.circular_pitch
    places = (pair.base_pitch * n / 10 for n in range(10))
    return max(
        places, key=lambda along: max((p.area for p in overlaps(*in_mesh(pair, along, reach, 8))), default=0)
    )

"""Over a cycle: the paths of points, centrodes, straight-line error, and graphs of the motion."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from construct.base.errors import InputError
from construct.base.markup import q, sym
from construct.geometry.graph import axes, graph, peak, trace
from construct.geometry.marks import Curve, Dot, Line
from construct.geometry.plane import TURN, Points, Reals, dot, span
from construct.geometry.record import Board, Part, Result, Scale, View
from construct.geometry.search import summit
from construct.geometry.window import Window, as_points
from construct.linkages.mechanism import Mechanism
from construct.linkages.model import FRAME
from construct.linkages.solver import Motion
from construct.linkages.space import redraw


@dataclass(frozen=True)
class Tracing:
    """What a problem asks to see over a cycle."""

    points: tuple[str, ...] = ()
    centrodes: int | None = None
    straight: str | None = None
    plot: str | int | None = None  # a point, or a link
    sweep: tuple[float, float] | None = None  # a part of the driver's range


def positions(mechanism: Mechanism, tracing: Tracing, count: int, inset: float = 1e-7) -> Reals:
    """The driver's positions: over the part asked for, or over all that it can reach."""
    cycle, turning = mechanism.cycle, mechanism.linkage.driver.slide is None
    if tracing.sweep is None:
        return cycle.grid(count, inset) - (cycle.low if cycle.whole else 0)
    low, high = sorted(tracing.sweep)
    for shift in (0, TURN, -TURN) if turning else (0,):
        if cycle.whole or cycle.low < low + shift < high + shift < cycle.high:
            return np.linspace(low + shift, high + shift, count)
    factor, suffix = (180 / math.pi, "°") if turning else (1, " mm")
    raise InputError(
        f"sweep: the driver can only move from {cycle.low * factor:.2f}{suffix} to "
        f"{cycle.high * factor:.2f}{suffix}; keep the sweep inside that",
        "sweep",
    )


def _usual_points(mechanism: Mechanism) -> list[str]:
    """Points on floating links, whose paths are neither circles nor lines; failing those, all."""
    linkage = mechanism.linkage
    sliding = {slide.point for slide in linkage.slides if slide.guide == FRAME}
    floating = [
        n
        for n in linkage.moving_points
        if n not in sliding and not any(map(linkage.pivot_of, linkage.holders[n]))
    ]
    return floating or linkage.moving_points


def _centrodes(
    part: Part, view: View, mechanism: Mechanism, motion: Motion, index: int, window: Window
) -> None:
    name, pose = sym(mechanism.linkage.bodies[index].name), mechanism.pose
    part.step(
        f"Plot the instant centre of {name} on the frame (the fixed centrode) and on "
        f"{name} itself (the moving one, which rolls on it)."
    )
    omega = motion.angle(index, 1)
    with np.errstate(all="ignore"):
        arm = 1j * motion.origin(index, 1) / omega
    fixed, moving = (
        motion.origin(index) + arm,
        pose.origins[index] + pose.turns[index] * arm * np.exp(-1j * motion.angle(index)),
    )
    # The centre goes to infinity, and comes back from the other side, wherever ω changes sign.
    breaks = np.flatnonzero(omega[1:] * omega[:-1] <= 0) + 1
    for curve, role, label in ((fixed, "component", "fixed centrode"), (moving, "ghost", "moving centrode")):
        pieces = [
            p
            for run in np.split(curve, breaks)
            for p in window.clip(run[np.abs(run) < 1e6 * mechanism.linkage.size])
        ]
        pieces.sort(key=lambda piece: -np.abs(np.diff(piece)).sum())
        view.add(*(Curve(piece, role, label * (n == 0)) for n, piece in enumerate(pieces)))
    if not len(pieces):
        part.warn(f"The centrodes of {name} lie too far away to be drawn: it hardly turns.")


def _straightness(part: Part, view: View, name: str, path: Points) -> None:
    """The narrowest band that holds the path has one side along an edge of its hull."""
    hull = as_points(shapely.convex_hull(shapely.linestrings(path.real, path.imag)))
    ways = np.exp(1j * np.angle(np.diff(hull))) if len(hull) > 1 else np.ones(1, complex)
    way = complex(ways[np.argmin(np.ptp((hull * np.conj(ways)[:, None]).imag, axis=1))])
    way *= math.copysign(1, dot(way, complex(path[-1] - path[0])) or 1)
    local = path / way
    length, width = float(np.ptp(local.real)), float(np.ptp(local.imag))
    width *= width > 1e-8 * length
    corner = complex(local.real.min(), (local.imag.min() + local.imag.max()) / 2)
    part.step(
        f"Rule the straight line that lies nearest to the path of {sym(name)}. The error is "
        f"the width of the narrowest band that holds the path."
    )
    view.add(Line(corner * way, (corner + length) * way, "centre", overrun=True))
    part.give(
        Result(f"straight_length_{name}", length, "mm", "Length of the line"),
        Result(f"straight_error_{name}", width, "mm", "Straight-line error"),
    )
    if width:
        plot = graph(
            part,
            "error",
            f"Departure of {sym(name)} from the line",
            "mm",
            Scale("error-along", "mm", 90, 240),
        )
        axes(plot, -width / 2, width / 2, [0, length], " mm")
        trace(plot, local.real - corner.real, local.imag - corner.imag)
        for index in (np.argmax(local.imag), np.argmin(local.imag)):
            peak(plot, local.real[index] - corner.real, gap := local.imag[index] - corner.imag, q(gap))


def paths(board: Board, mechanism: Mechanism, tracing: Tracing) -> None:
    part, linkage = board.part("paths", "Paths over a cycle"), mechanism.linkage
    view = part.view("paths", "Paths", Scale("paths", "mm", 100))
    redraw(part, mechanism, view)
    grid = positions(mechanism, tracing, 1441)
    if not (mechanism.cycle.whole or tracing.sweep):  # points move fastest near a limit, so crowd the ends
        grid = grid[0] + (grid[-1] - grid[0]) * (1 - np.cos(np.linspace(0, math.pi, len(grid)))) / 2
    motion = mechanism.cycle.motion(grid, 1.0)
    names = [*tracing.points, *filter(None, [tracing.straight])] or (
        _usual_points(mechanism) if tracing.centrodes is None else []
    )
    extent = (
        "through the part asked for"
        if tracing.sweep
        else "right round"
        if mechanism.cycle.whole
        else "from one limit to the other"
    )
    corners = list(mechanism.pose.points.values())
    for name in dict.fromkeys(names):
        path = motion.point(name)
        # A point that runs off towards infinity, as an inversor's does, is followed only so far.
        away = np.abs(path - mechanism.pose.points[name]) > 2.5 * max(span(corners), linkage.size)
        cuts = np.flatnonzero(np.diff(away)) + 1
        runs = [
            run for run, out in zip(np.split(path, cuts), np.split(away, cuts), strict=True) if not out[0]
        ]
        part.step(f"Move the driver {extent}, and trace the path of {sym(name)}.")
        view.add(
            *(
                Curve(run[np.r_[0 : len(run) : 3, -1]], "result", f"path of {sym(name)}" * (n == 0))
                for n, run in enumerate(runs)
            )
        )
        part.give(
            Result(f"path_length_{name}", float(np.abs(np.diff(path)).sum()), "mm", f"Path of {sym(name)}")
        )
        if name == tracing.straight:
            _straightness(part, view, name, path)
    if tracing.centrodes is not None:
        _centrodes(part, view, mechanism, motion, tracing.centrodes, Window.round(corners, [], 1, margin=0.7))
        now = mechanism.cycle.motion(np.array([mechanism.position]), 1.0)
        if abs(omega := now.angle(tracing.centrodes, 1)[0]) > 1e-9:
            centre = complex(
                now.origin(tracing.centrodes)[0] + 1j * now.origin(tracing.centrodes, 1)[0] / omega
            )
            view.add(*[Dot(centre, "$I$", "other")] * Window.round(corners, [], 1, margin=0.7).holds(centre))


def _quantities(
    mechanism: Mechanism, subject: str | int, motion: Motion
) -> list[tuple[str, str, str, Reals]]:
    """Displacement, velocity and acceleration: each one's key, title, unit and values."""
    linkage = mechanism.linkage
    if isinstance(subject, int):
        name, (base, tip) = linkage.bodies[subject].name, linkage.base_and_tip(subject)
        angles = np.unwrap(np.angle(motion.point(tip) - motion.point(base)))
        return [
            (f"angle_{name}", f"Angle of {sym(base + tip)}", "deg", np.degrees(angles)),
            (f"omega_{name}", f"Angular velocity of {sym(name)}", "rad/s", motion.angle(subject, 1)),
            (f"alpha_{name}", f"Angular acceleration of {sym(name)}", "rad/s2", motion.angle(subject, 2)),
        ]
    slide = next((s for s in linkage.slides if s.point == subject and s.guide == FRAME), None)
    if slide:
        s, v, a = (motion.travel(slide, order) for order in range(3))
    else:
        s = np.append(0, np.cumsum(np.abs(np.diff(motion.point(subject)))))
        v, a = (np.abs(motion.point(subject, order)) for order in (1, 2))
    return [
        (
            f"s_{subject}",
            f"{'Displacement' if slide else 'Distance along the path'} of {sym(subject)}",
            "mm",
            s,
        ),
        (f"v_{subject}", f"{'Velocity' if slide else 'Speed'} of {sym(subject)}", "m/s", v / 1000),
        (f"a_{subject}", f"Acceleration of {sym(subject)}", "m/s2", a / 1000),
    ]


def graphs(board: Board, mechanism: Mechanism, tracing: Tracing) -> None:
    part, linkage, driver = (
        board.part("motion", "Motion over a cycle"),
        mechanism.linkage,
        mechanism.linkage.driver,
    )
    rams = [s.point for n, s in enumerate(linkage.slides) if s.guide == FRAME and n != driver.slide]
    subject = tracing.plot or (rams[-1] if rams else linkage.links[-1])
    speed, turning = driver.speed or 1.0, driver.slide is None
    grid = positions(mechanism, tracing, 721, inset=0.03)
    xs = np.degrees(grid) if turning else grid
    across = Scale("motion-across", "deg" if turning else "mm", 100, 300)
    pitch = next(
        step
        for step in (1, 2, 5, 10, 15, 30, 60, 100, 200, 500, 1e3, 1e4, 1e5, 1e6)
        if np.ptp(xs) / step <= 12.01
    )
    ticks = sorted(
        {
            float(xs[0]),
            float(xs[-1]),
            *np.arange(math.ceil(xs[0] / pitch + 0.3), xs[-1] / pitch - 0.3) * float(pitch),
        }
    )
    if not (mechanism.cycle.whole or tracing.sweep):
        part.notes.append(
            "The driver cannot turn right round. The graphs stop 3% short of its limits, "
            "where speeds become infinite."
        )
    for order, (key, title, unit_name, values) in enumerate(
        _quantities(mechanism, subject, mechanism.cycle.motion(grid, speed))
    ):
        view = graph(part, ("s-graph", "v-graph", "a-graph")[order], title, unit_name, across)
        part.step(
            f"Plot the {title[0].lower()}{title[1:]} against the driver's "
            f"{'angle' if turning else 'position'}, at a steady speed."
        )
        values = values * (np.abs(values).max() > 1e-9)
        datum = 0.0 if order else float(values.min())
        axes(view, values.min() - datum, values.max() - datum, ticks, "°" * turning)
        trace(view, xs, values - datum)
        for word, sign in (("max", 1), ("min", -1)):
            best = int(np.argmax(sign * values))
            value = float(values[best])
            if 0 < best < len(grid) - 1 and value and (order or isinstance(subject, int) or subject in rams):

                def near_peak(at: Reals, order: int = order, sign: int = sign) -> Reals:
                    return sign * _quantities(mechanism, subject, mechanism.cycle.motion(at, speed))[order][3]

                exact = sign * summit(near_peak, grid[best - 1], grid[best + 1], 9)[1]
                value += math.remainder(exact - value, 360) if unit_name == "deg" else exact - value
            view.add(Dot(complex(xs[best], value - datum), q(value, unit_name), "small", 1j * sign))
            part.give(
                Result(f"{key}_{word}", value, unit_name, f"{title}, {'greatest' if sign > 0 else 'least'}")
            )


def series(mechanism: Mechanism, tracing: Tracing) -> dict[str, Sequence[float]]:
    """Columns for a CSV of the cycle. With no speed given, it holds positions only."""
    linkage, driver = mechanism.linkage, mechanism.linkage.driver
    grid = positions(mechanism, tracing, 361, inset=1e-4)
    motion, moving = mechanism.cycle.motion(grid, driver.speed or 1.0), driver.speed is not None
    columns = {"driver_deg": np.degrees(grid)} if driver.slide is None else {"driver_mm": grid}
    for name in linkage.moving_points:
        for order, (letter, suffix) in enumerate(
            (("", "mm"), ("v", "m/s"), ("a", "m/s2"))[: 3 if moving else 1]
        ):
            vector = motion.point(name, order) / (1000 if order else 1)
            columns |= {f"{letter}x_{name}_{suffix}": vector.real, f"{letter}y_{name}_{suffix}": vector.imag}
    for index in linkage.links:
        columns |= {
            f"{key}_{suffix}": values
            for key, _, suffix, values in _quantities(mechanism, index, motion)[: 3 if moving else 1]
        }
    return {name: values.tolist() for name, values in columns.items()}

"""Graphs of displacement, velocity and acceleration over a cycle."""

import math
from functools import partial

import numpy as np
from msgspec import Struct

from construct.base.markup import q
from construct.board.canvas import Label, Scale
from construct.board.graph import Graph, graph
from construct.board.record import Board, Part
from construct.geometry.plane import Reals
from construct.geometry.sampling import runs, sampled
from construct.geometry.search import noughts, summits_among
from construct.linkages.analysis.mechanism import Mechanism
from construct.linkages.model.drivers import Piston
from construct.linkages.model.linkage import Linkage
from construct.linkages.paths.peaks import Peak, peak_results, position_result
from construct.linkages.paths.quantities import Quantity, of_link, of_point
from construct.linkages.paths.sweep import Sweep, Tracing, sweep_of

SHORT_OF_LIMITS = 0.03
PITCHES = (1, 2, 5, 10, 15, 30, 60, 100, 200, 500, 1e3, 1e4, 1e5, 1e6, 1e7)
FAINT = 1e-7  # beside the sizes that the data suggest, less than this is rounding error


def usual_subject(linkage: Linkage) -> str | int:
    """The last ram that is not a driver; failing that, the last link."""
    driving = [linkage.slides[driver.slide] for driver in linkage.drivers if isinstance(driver, Piston)]
    rams = [slide.point for slide in linkage.slides if slide.on_frame and slide not in driving]
    return rams[-1] if rams else linkage.links[-1]


def _ticks(low: float, high: float) -> list[float]:
    pitch = next(step for step in PITCHES if (high - low) / step <= 12.01)
    return sorted({low, high, *np.arange(math.ceil(low / pitch + 0.3), high / pitch - 0.3) * float(pitch)})


class _Plotter(Struct):
    part: Part
    mechanism: Mechanism
    sweep: Sweep
    suffix: str  # of its views' names, for each subject after the first

    @property
    def per_position(self) -> float:
        return math.degrees(1) if self.mechanism.linkage.lead.turning else 1.0

    def _noise(self, quantity: Quantity, order: int) -> float:
        """The size below which a value is only rounding error."""
        linkage = self.mechanism.linkage
        rate = abs(linkage.lead.speed or 1.0) / (1.0 if linkage.lead.turning else linkage.size)
        metres = linkage.size / 1000
        length = {"mm": linkage.size, "m/s": metres, "m/s2": metres, "deg": 360.0}.get(quantity.unit, 1.0)
        return FAINT * length * rate**order

    def plot(self, quantity: Quantity, order: int) -> None:
        part, turning, noise = self.part, self.mechanism.linkage.lead.turning, self._noise(quantity, order)
        grid = (self.sweep.inset(SHORT_OF_LIMITS) if order else self.sweep).first_grid()
        first = quantity.at(grid)
        # A displacement is drawn from its least value.
        datum = 0.0 if order else float(np.nanmin(first))
        still = np.nanmax(np.abs(first - datum)) < noise

        def height(positions: Reals, sign: int = 1) -> Reals:
            return np.zeros(len(positions)) if still else sign * (quantity.at(positions) - datum)

        grid, curve = sampled(lambda at: at * self.per_position + 1j * height(at), grid, stretched=True)
        across = Scale("motion-across", "deg" if turning else "mm", 100, 300)
        plot = graph(part, f"{'sva'[order]}-graph{self.suffix}", quantity.title, quantity.unit, across)
        title = quantity.title[0].lower() + quantity.title[1:]
        part.step(
            f"Plot the {title} against the driver's {'angle' if turning else 'position'}, at a steady speed."
        )
        ticks = _ticks(self.sweep.low * self.per_position, self.sweep.high * self.per_position)
        plot.axes(
            np.nanmin(curve.imag) if order else 0.0, np.nanmax(curve.imag), ticks, "°" if turning else ""
        )
        plot.trace(*runs(curve, np.isfinite(curve)))
        peaks = []
        for sign in (1, -1):
            found = summits_among(partial(height, sign=sign), grid)
            at, top = found[0]
            value = sign * top + datum if abs(sign * top + datum) > noise else 0.0
            label = Label(q(value, quantity.unit), kind="small", away=1j * sign)
            plot.mark(complex(at * self.per_position, sign * top), label)
            peaks.append(Peak(value, [each for each, _ in found]))
        part.give(*peak_results(quantity, self.mechanism.linkage.lead, *peaks, is_rate=order > 0))
        if f"{quantity.key}_zero_at" in part.board.wishes and not still:
            self._mark_noughts(plot, quantity, noughts(quantity.at, grid, noise), datum)

    def _mark_noughts(self, plot: Graph, quantity: Quantity, positions: list[float], datum: float) -> None:
        lead = self.mechanism.linkage.lead
        for at in positions:
            words = q(lead.stated(at), "deg" if lead.turning else "mm")
            plot.mark(complex(at * self.per_position, -datum), Label(words, kind="other", optional=True))
        if positions:
            name, symbol = f"{quantity.key}_zero_at", f"{quantity.title} is nought at"
            self.part.give(position_result(name, symbol, lead, positions))


def _wished(board: Board, linkage: Linkage) -> list[str | int]:
    """The points and links whose peaks are asked for."""
    links = {linkage.bodies[index].name: index for index in linkage.links}
    names = (wish[1] for wish in board.wished(r"[a-z]+_([A-Z][A-Z\d]*)_(?:max|min|greatest|zero)(?:_at)?"))
    return [links.get(name, name) for name in names if name in (*links, *linkage.moving_points)]


def graphs(board: Board, mechanism: Mechanism, tracing: Tracing) -> None:
    part, sweep = board.part("motion", "Motion over a cycle"), sweep_of(mechanism, tracing)
    subjects = [*tracing.plots, *_wished(board, mechanism.linkage)] or [usual_subject(mechanism.linkage)]
    if sweep.limited:
        part.notes.append(
            "The driver cannot turn right round. The graphs of velocity and acceleration stop 3% short "
            "of its limits, where they become infinite."
        )
    for number, subject in enumerate(dict.fromkeys(subjects), 1):
        plotter = _Plotter(part, mechanism, sweep, f"-{number}" if number > 1 else "")
        quantities = (
            of_link(mechanism, sweep, subject)
            if isinstance(subject, int)
            else of_point(mechanism, sweep, subject)
        )
        for order, quantity in enumerate(quantities):
            with part.aside():
                plotter.plot(quantity, order)

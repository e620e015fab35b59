"""How far a function generator's output is from the one wanted."""

import math

import numpy as np

from construct.base.markup import number, q
from construct.board.canvas import Label, Scale
from construct.board.graph import graph
from construct.board.record import Part
from construct.board.results import calculated, plotted
from construct.geometry.plane import Reals
from construct.geometry.sampling import runs, sampled
from construct.geometry.search import summit_among
from construct.linkages.synthesis.coordination import OUTPUT, Function, Generator
from construct.linkages.synthesis.precision_points import setting_words


def _unit(generator: Generator) -> tuple[str, float]:
    """That of the output, and how many of it make a stored one."""
    return ("deg", math.degrees(1)) if generator.wanted.frame else ("mm", 1.0)


def errors_left(part: Part, generator: Generator) -> None:
    """At each position, for a linkage that only comes near them."""
    wanted, (unit, factor) = generator.wanted, _unit(generator)
    part.step("Compare the output that is reached in each position with the one wanted.")
    table = part.table("errors", "Errors left", ("No.", "Wanted", "Reached", "Error"))
    errors = generator.error(*wanted.settings)
    for n, (output, error) in enumerate(zip(wanted.settings[OUTPUT], errors, strict=True), 1):
        settings = (setting_words(wanted, OUTPUT, each) for each in (output, output + error))
        table.rows.append((str(n), *settings, q(round(error * factor, 9), unit)))
    if not wanted.function:
        worst = int(np.argmax(np.abs(errors)))
        size, where = abs(float(errors[worst])) * factor, f"in position {worst + 1}"
        part.give(calculated("error_max", size, unit, "Greatest error", remark=where))


def error_curve(part: Part, generator: Generator, function: Function, *, through: bool) -> None:
    """The linkage passes `through` its precision points, or else only near them."""
    unit, factor = _unit(generator)

    def error(xs: Reals) -> Reals:
        return factor * generator.error(*function.settings(xs))

    low, high = sorted(function.x)
    if np.count_nonzero(np.isfinite(error(grid := np.linspace(low, high, 241)))) < 2:
        return
    if exact := np.nanmax(np.abs(error(grid))) < 1e-9:  # a parallelogram, for one, has no error to follow
        xs, curve = grid, grid + 0j
    else:
        xs, curve = sampled(lambda at: at + 1j * error(at), grid, stretched=True)
    at, size = (low, 0.0) if exact else summit_among(lambda x: np.abs(error(x)), xs)
    peak = complex(at, math.copysign(size, error(np.array([at]))[0]))
    # Beside a limit position the error is steep, and its peak may lie beyond the last sample.
    curve = np.insert(curve, np.searchsorted(xs, at), peak)
    output = "angle" if generator.wanted.frame else "position"
    title = f"Structural error of the output {output}, against $x$"
    plot = graph(part, "error", title, unit, Scale("error-across", "units", 80, 200))
    part.step(f"Find the output for each $x$, and plot how far it is from the {output} wanted.")
    plot.axes(np.nanmin(curve.imag), np.nanmax(curve.imag), np.linspace(low, high, 5).tolist(), "")
    plot.trace(*runs(np.asarray(curve, complex), np.isfinite(curve)))
    if through:
        part.say("The error is nought at the precision points.")
        for n, x in enumerate(function.precision, 1):
            plot.view.mark(complex(x), Label(f"$x_{n}$", kind="pin"))
    plot.peak(peak)
    greatest = plotted("error_max", size, unit, "Greatest error", remark=f"at $x$ = {number(at)}")
    percent = abs(100 * size / factor / (function.output[1] - function.output[0]))
    part.give(
        greatest,
        calculated("error_max_y", abs(size / factor / function.gain), "", "In $y$", uses=[greatest]),
        calculated("error_max_percent", percent, "%", "Of the range", uses=[greatest]),
    )

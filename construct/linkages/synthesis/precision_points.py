"""The positions that a function generator is to pass through: Chebyshev's spacing, and their table."""

import math

from msgspec.structs import replace

from construct.base.markup import degrees, number, q
from construct.board import measure
from construct.board.canvas import SMALL, Label, Scale
from construct.board.marks import Tick
from construct.board.record import Part
from construct.board.results import calculated
from construct.linkages.synthesis.coordination import INPUT, OUTPUT, Coordination, Function

POLYGONS = {2: "square", 3: "regular hexagon", 4: "regular octagon", 5: "regular decagon"}


def letter_of(wanted: Coordination, end: int) -> str:
    return "s" if wanted.pivot(end) is None else "θψ"[end]


def setting_words(wanted: Coordination, end: int, setting: float) -> str:
    return q(setting) if wanted.pivot(end) is None else degrees(setting)


def _spacing(part: Part, function: Function) -> None:
    if function.chosen:
        part.give(*(calculated(f"x_{n}", float(x)) for n, x in enumerate(function.precision, 1)))
        return
    view = part.view("spacing", "Chebyshev spacing", Scale("spacing", "units", 55, 110))
    polygon = POLYGONS.get(function.count, f"regular polygon of {2 * function.count} sides")
    part.step(
        f"Draw a semicircle on the range of $x$, and in it half a {polygon} with two sides square "
        "to the diameter. Its corners project onto the precision points."
    )
    low, high = map(complex, function.x)
    diameter, middle = view.segment(low, high, role="given"), (low + high) / 2
    view.add(*(Tick(end, -1j, number(end.real)) for end in (low, high)))
    rim, corners = view.circle_through(middle, low, role="component", towards=1j, spread=math.pi), []
    for n, angle in enumerate(function.spacing, 1):
        way = complex(math.copysign(1, (low - high).real) * math.cos(angle), math.sin(angle))
        corners.append(view.meet(view.datum(middle, way, role="grid"), rim, SMALL, pick=lambda at: at.imag))
        below = view.drop(
            corners[-1], diameter, Label(f"$x_{n}$", f"x{n}", away_from=2 * corners[-1].real - middle - 1j)
        )
        part.give(replace(measure.ordinate(f"x_{n}", f"$x_{n}$", below, axis=1), unit=""))
    view.outline(*corners, role="construction")
    part.expect({f"x_{n}": float(x) for n, x in enumerate(function.precision, 1)})


def precision_points(part: Part, wanted: Coordination) -> None:
    """Of a link whose start is not stated, only the moves are listed."""
    function, columns = wanted.function, {"No.": [str(n + 1) for n in range(wanted.count)]}
    if function:
        _spacing(part, function)
        for result in part.results:
            result.series = "precision_points"
        output = "the slider's position $s$" if wanted.frame is None else "the output's angle $ψ$"
        part.step(f"Scale $x$ to the input's angle $θ$, and $y$ to {output}, at each precision point.")
        columns["$x$"] = [number(x) for x in function.precision]
        columns["$y$"] = [number(y) for y in function.formula(function.precision)]
    else:
        part.step("List the input and the output in each position.")
    for end, name in ((INPUT, "input"), (OUTPUT, "output")):
        letter, settings = letter_of(wanted, end), wanted.settings[end]
        heading, zero = (
            (f"${letter}$", 0) if wanted.stated[end] else (f"${letter}$ − ${letter}_1$", settings[0])
        )
        columns[heading] = [setting_words(wanted, end, each - zero) for each in settings]
        for n, each in enumerate(settings.tolist() if wanted.stated[end] else (), 1):
            value, unit = (each, "mm") if wanted.pivot(end) is None else (math.degrees(each), "deg")
            part.give(calculated(f"{name}_{n}", value, unit))
    part.table("precision", "Precision points", list(columns)).rows += zip(*columns.values(), strict=True)

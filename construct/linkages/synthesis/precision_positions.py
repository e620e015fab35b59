"""A designed linkage drawn in its several positions, measured, and tested for running through them."""

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from construct.base.errors import listing
from construct.base.markup import amount, plural, sym
from construct.board import measure
from construct.board.canvas import Label, Point
from construct.board.glossary import Glossary
from construct.board.marks import Block, Guide, Pivot
from construct.board.record import Part
from construct.board.results import Result, calculated, direction_of
from construct.board.view import View
from construct.geometry.plane import ends, unit
from construct.linkages.space.skeleton import clear_side, hatched_side
from construct.linkages.synthesis.defects import Design, Pins

COUNTS = {2: "two", 3: "three", 4: "four", 5: "five"}
POOR_TRANSMISSION = 10.0  # degrees
LENGTHS = "lengths"  # asks for every link's


def pin_label(letter: str, number: int, away: complex) -> Label:
    name = f"{letter}{number}" if letter.isalpha() else letter + "'" * number
    return Label(sym(name), name, "pin", away)


def spare_letters(taken: Iterable[str], wished: str) -> list[str]:
    """The letters wished for, with another in place of each that is taken."""
    used = set(taken)
    others = (
        each for each in (*"MNSTUVXYZLKHGFE", *(f"Z{n}" for n in range(99))) if each not in {*used, *wished}
    )
    return [next(others) if letter in used else letter for letter in wished]


def role_of(number: int) -> str:
    return "given" if number == 1 else "ghost"


def draw_side_link(view: View, pivot: complex, path: Sequence[complex], link: int) -> None:
    view.add(Pivot(complex(pivot), clear_side([pin - pivot for pin in path])))
    for number, pin in enumerate(path, 1):
        view.segment(pivot, pin, role=role_of(number), link=link)


def draw_slider(view: View, pins: Pins) -> None:
    """Its guide, and its block in the first position."""
    first, last = ends([c for _, c in pins], 1)
    view.add(Guide(complex(first), complex(last), away=hatched_side(1, [b - c for b, c in pins])))
    view.add(Block(complex(pins[0][1]), 1, 4))


def draw_stroke(view: View, a: Point, pins: Sequence[complex], *, found: bool) -> None:
    """The line of stroke, and its offset from the crank's centre, on the side away from the slider."""
    way = 1 if sum(c.real for c in pins) < 0 else -1
    level = view.mark(a + way * 0.3 * max(abs(c - a) for c in pins))
    start = view.mark(complex(level.real, pins[0].imag))
    view.datum(start, 1).reach(*pins)
    if not view.same(level, start):
        view.segment(a, level, role="centre")
        view.dimension(level, start, side=0, found=found)


def draw_side_links(view: View, pivots: tuple[Point, Point], pins: Pins) -> None:
    view.segment(*pivots, role="centre")
    for end, (pivot, link) in enumerate(zip(pivots, (2, 4), strict=True)):
        draw_side_link(view, pivot, [pair[end] for pair in pins], link)


def give_lengths(part: Part, lines: dict[str, tuple[Point, Point]]) -> list[Result]:
    found = [
        replace(measure.length(name, name.capitalize(), *line), series=LENGTHS)
        for name, line in lines.items()
    ]
    part.give(*found)
    return found


def give_frame(part: Part, frame: float) -> None:
    part.give(replace(calculated("frame", frame, "mm", "Frame"), series=LENGTHS))


def give_class(part: Part, design: Design, lengths: Sequence[Result]) -> None:
    if design.d is not None:
        part.give(calculated("grashof", design.bar.grashof, "", "Grashof class", uses=lengths))


def _warn(part: Part, design: Design, driver: str) -> None:
    if strays := design.strays:
        part.warn(
            f"{plural('Position', len(strays))} {listing(strays)} {'lie' if strays[1:] else 'lies'} on the "
            f"other branch, so the {driver} cannot drive the linkage through all its positions without a "
            "dead point or taking it apart. Choose other data."
        )
    if design.blocked and design.travel:
        part.warn(
            "The linkage cannot be run through the whole range: it reaches a limit "
            "position on the way. Choose other angles."
        )
    elif design.blocked and not strays:
        part.warn(
            f"The {driver} cannot turn through these positions in order: it meets a limit position "
            "between them. Choose other points on the coupler."
        )
    elif design.order_defect and not strays:
        part.warn(
            f"The {driver} cannot turn through these positions in order: it would have to turn back "
            "on the way. Choose other data."
        )
    elif design.worst_transmission < POOR_TRANSMISSION and not strays:
        part.warn(
            f"One position is within {amount(POOR_TRANSMISSION, 'deg')} of a dead point, "
            "where a real linkage may stick."
        )


def _give_defects(part: Part, design: Design) -> None:
    part.give(
        replace(calculated("branch_defect", design.branch_defect, "", "Branch defect"), series="defects"),
        replace(calculated("order_defect", design.order_defect, "", "Order defect"), series="defects"),
    )


def examine_limits(part: Part, centre: complex, pivot: complex | None, far: complex, near: complex) -> None:
    """The same test, for a design from the two ends of a stroke."""
    crank = (abs(far - centre) - abs(near - centre)) / 2
    pins = [(centre + crank * unit(far - centre), far), (centre - crank * unit(near - centre), near)]
    with part.aside():
        part.step("Test the design. Both limits must be on one branch, with no dead point between them.")
        _give_defects(part, Design(centre, pivot, pins))


def examine(part: Part, design: Design, driver: str = "crank") -> None:
    """The test for branch and order defects."""
    with part.aside():
        part.step(
            f"Test the design. The {driver} must meet the positions in order and on one branch, without "
            "passing a dead point, where the transmission angle $μ$ is 0° or 180°."
        )
        table = part.table("defects", "Test of the positions", ("No.", driver.capitalize(), "$μ$", "Branch"))
        words = ("right", "left") if design.d is None else ("open", "crossed")
        for number, ((b, _), angle) in enumerate(zip(design.pins, design.transmissions, strict=True), 1):
            angles = (amount(round(each, 1), "deg") for each in (direction_of(b - design.a), abs(angle)))
            table.rows.append((str(number), *angles, words[angle < 0]))
        _give_defects(part, design)
        _warn(part, design, driver)


def design_glossary(names: Sequence[str], *, slider: bool = False) -> Glossary:
    """What questions call the links of a design."""
    a, b, c, d = (*names, "")[:4]
    coupler = "rod" if slider else "coupler"
    words = {
        "crank": ("input link", "driving link", "driver", a + b, b + a),
        coupler: ("coupler", "connecting rod", "floating link", b + c, c + b),
        "rocker": ("output link", "driven link", "follower link", c + d, d + c),
        "frame": ("ground link", "base", a + d, d + a),
        "offset": ("eccentricity",),
        "error_max": ("structural error", "maximum structural error"),
        LENGTHS: ("link lengths", "dimensions", "dimensions of the linkage", "proportions"),
        "pivots": ("fixed pivots", "positions of fixed pivots", "ground pivots"),
        "poles": ("relative poles", "relative pole"),
        "precision": ("precision points", "chebyshev precision points", "accuracy points"),
        "crank_angle": ("initial crank angle", "starting angle of crank"),
        "rotation": ("angle of rotation of coupler", "angle turned by coupler"),
        "dyad": ("driving dyad", "driver dyad"),
        "dyad_crank": ("driving crank",),
        "defects": ("branch and order defects",),
    }
    phrases = {phrase: name for name, said in words.items() for phrase in said}
    # "Lengths of the crank and the rocker" is taken apart with its plural left on each.
    links = ("frame", "crank", coupler, "rocker")
    phrases |= {f"lengths of {phrase}": name for name in links for phrase in (name, *words[name])}
    return Glossary(
        phrases=phrases, groups={"pivots": "pivot_.+", "poles": r"pole(_\d+)?", "precision": r"x_\d+"}
    )

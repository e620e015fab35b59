"""What a step leaves on the paper. Positions are in the view's real units.

A role says what a line is for, and the style sheet gives each role its pen:
given, result, answer, component, construction, centre, ghost, dimension.
"""

from typing import Any, Literal

from msgspec import Struct
from msgspec.structs import replace

from construct.geometry.plane import TURN, Points
from construct.geometry.stance import Stance


class Beside(complex):
    """A point of a graph, moved sideways by a distance at the vertical scale.

    It keeps a circle round on a diagram whose axes have different scales.
    """

    aside: float

    @staticmethod
    def of(x: float, offset: complex) -> "Beside":
        point = Beside(x, offset.imag)
        point.aside = offset.real
        return point


class Line(Struct):
    a: complex
    b: complex
    role: str = "construction"
    label: str = ""
    arrow: bool = False
    overrun: bool = False  # runs a little past both ends, with its label beyond `b`
    broken: bool = False  # ends in a break and an arrow: it goes on to somewhere off the page
    value: str = ""  # lettered after the label, where the line is long enough
    link: int = 0  # the link's number, for styles that colour links


class Circle(Struct):
    centre: complex
    radius: float
    role: str = "construction"
    label: str = ""
    start: float = 0.0
    sweep: float = TURN
    fill: str = ""
    near: complex | None = None  # where its label should be


class Compass(Struct):
    """The short arc that a compass leaves where it fixes a point."""

    centre: complex
    through: complex


class Curve(Struct):
    points: Points
    role: str = "result"
    label: str = ""
    closed: bool = False
    fill: str = ""  # "tint", "shade" or "band"
    near: complex | None = None  # where its label should be
    link: int = 0


DotKind = Literal["dot", "small", "pin", "pole", "fixed", "permanent", "other", "warning", "none"]


class Dot(Struct):
    """A labelled point. Dots that coincide share one label."""

    at: complex
    label: str = ""
    kind: DotKind = "dot"
    away: complex = 0j  # the side that the label prefers
    optional: bool = False  # the label is dropped rather than crowded


class Pivot(Struct):
    """A hatched ground bearing, on the `away` side of its pin."""

    at: complex
    away: complex = -1j
    label: str = ""


class Block(Struct):
    at: complex
    way: complex
    link: int = 0
    label: str = ""


class Guide(Struct):
    """What a block slides on: a hatched fixed guide, or a slot in a link."""

    a: complex
    b: complex
    kind: Literal["fixed", "slot", "ground"] = "fixed"
    link: int = 0
    away: complex = 0j  # the side for a fixed guide's hatching, if a rod is in the way of the usual one


class Ram(Struct):
    """A cylinder, with its barrel at `a` and its rod at `b`."""

    a: complex
    b: complex
    label: str = ""
    rod_label: str = ""
    link: int = 0


class Square(Struct):
    """A right-angle mark between two directions."""

    at: complex
    first: complex
    second: complex


class Angle(Struct):
    at: complex
    start: float
    sweep: float
    label: str
    radius: float = 0.0  # nought leaves the size to the sheet
    found: bool = False  # it is a result, and not one of the data


class Dimension(Struct):
    a: complex
    b: complex
    label: str
    side: float = 1.0  # rows to the left of the line from a to b; negative is right, nought on it
    found: bool = False
    movable: bool = False  # to whichever side keeps clear of the links


class Turn(Struct):
    """A curved arrow about a point, centred on the direction `way`."""

    at: complex
    way: complex
    sense: float
    label: str = ""
    radius: float = 0.0
    couple: bool = False  # it goes half round its point


class Arrow(Struct):
    """An arrow of a standard length that shows a direction only."""

    at: complex
    way: complex
    label: str = ""
    role: str = "component"
    force: Literal["", "pull", "push"] = ""  # a force's arrow is longer; one that pushes ends at its point
    aside: float = 0.0  # how many places to its left it stands, to keep off others along the same line


class Tick(Struct):
    """A graduation, with its number on the side `way`."""

    at: complex
    way: complex
    label: str = ""


class Note(Struct):
    """Words on a leader."""

    at: complex
    label: str


Mark = (
    Line
    | Circle
    | Compass
    | Curve
    | Dot
    | Pivot
    | Block
    | Guide
    | Ram
    | Square
    | Angle
    | Dimension
    | Turn
    | Arrow
    | Tick
    | Note
)


PLACES = ("a", "b", "at", "centre", "through", "points", "near")


def moved(mark: Mark, by: complex) -> Mark:
    shifted: dict[str, Any] = {
        name: at + by for name in PLACES if (at := getattr(mark, name, None)) is not None
    }
    return replace(mark, **shifted)


def stood(mark: Mark, stance: Stance) -> Mark:
    """A mark of a figure that is turned or mirrored."""
    vectors = (*PLACES, "away", "way", "first", "second")
    changes: dict[str, Any] = {
        name: stance.place(at) for name in vectors if (at := getattr(mark, name, None)) is not None
    }
    changes |= {
        name: stance.hand * getattr(mark, name) for name in ("sweep", "side", "sense") if hasattr(mark, name)
    }
    if isinstance(mark, Circle | Angle):
        changes["start"] = stance.angle(mark.start)
    return replace(mark, **changes)

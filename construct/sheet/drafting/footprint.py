"""The paper that a view needs, known before its scale is chosen."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from construct.base.markup import resolve
from construct.board import marks as m
from construct.board.view import View
from construct.geometry.plane import Points, arc_points, tidied, unit
from construct.sheet.lettering.shaping import shape
from construct.sheet.primitives import Box
from construct.sheet.style import Style

ROW = 8.0  # between a part and its dimension line
ANGLE_RADIUS = 11.0
ARROW_LENGTH = 13.0
FORCE_LENGTH = 17.0


class Room(NamedTuple):
    """Paper to be kept clear round a point of the view, after a shift sideways and a lift; all in mm."""

    at: complex
    reach: float
    shift: float = 0.0
    lift: float = 0.0


def _round(points: Iterable[complex], reach: float) -> list[Room]:
    return [Room(point, reach) for point in points]


def _for_line(line: m.Line, style: Style) -> list[Room]:
    overrun, text = style.symbols["overrun"], style.text["label"]
    if not line.overrun:
        return _round((line.a, line.b), 2 + 1.6 * text if line.label else 2)
    return [Room(line.a, overrun), Room(line.b, overrun * 1.9 + text if line.label else overrun)]


def _for_curve(mark: m.Circle | m.Curve) -> list[Room]:
    if isinstance(mark, m.Curve):
        points = mark.points
    elif isinstance(mark.centre, m.Beside):
        offsets = arc_points(
            complex(mark.centre.aside, mark.centre.imag), mark.radius, mark.start, mark.sweep, 9
        )
        return _round((m.Beside.of(mark.centre.real, offset) for offset in offsets), 2)
    else:
        points = arc_points(mark.centre, mark.radius, mark.start, mark.sweep, 49)
    if not len(points):
        return []
    box = Box.round(points)
    return _round((complex(box.left, box.top), complex(box.right, box.bottom)), 2)


def _for_point(mark: m.Dot | m.Tick, text: float) -> list[Room]:
    rooms = [Room(mark.at, 3 + 1.7 * text if mark.label else 2)]
    if isinstance(mark, m.Dot) and mark.kind == "none" and mark.away in (1, -1):  # a caption at the side
        rooms.append(Room(mark.at, 3, mark.away.real * shape(mark.label).width * text))
    return rooms


def _for_arc(mark: m.Angle | m.Turn, text: float) -> list[Room]:
    if not mark.radius:
        return [Room(mark.at, ANGLE_RADIUS + 1)]
    if isinstance(mark, m.Turn):
        return [Room(mark.at + unit(mark.way) * mark.radius, 9)]
    return _round(arc_points(mark.at, mark.radius, mark.start, mark.sweep, 17), text + 3)


def _for_force(arrow: m.Arrow, text: float) -> list[Room]:
    """Its far end, and its label beyond that or on either side."""
    end = unit(arrow.way) * FORCE_LENGTH * (-1 if arrow.force == "push" else 1)
    half = 0.5 * text * min(shape(resolve(arrow.label)).width, 9)
    middle = end.real + 0.45 * half * unit(end).real
    return [Room(arrow.at, 1.5 + 1.3 * text, middle + side * (half - text), end.imag) for side in (1, -1)]


def _for_symbol(mark: m.Mark, style: Style) -> list[Room]:
    sizes, text = style.symbols, style.text["label"]
    match mark:
        case m.Compass():
            return [Room(mark.through, sizes["overrun"] * 1.4)]
        case m.Pivot():
            bearing = sizes["pivot"] * 1.2 + sizes["hatch"] * 1.5
            return [Room(mark.at, bearing + text + 1 if mark.label else bearing)]
        case m.Block():
            return [Room(mark.at, sizes["block"] * 0.7)]
        case m.Ram():
            return _round((mark.a, (mark.a + mark.b) / 2, mark.b), 3 + text)
        case m.Guide():
            return _round((mark.a, mark.b), sizes["block"] * (1.25 if mark.kind == "fixed" else 0.8))
        case m.Dimension():
            return _round((mark.a, mark.b), max(abs(mark.side), 0.4) * ROW + text + 2)
        case m.Note():
            return [Room(mark.at, 8 + 2 * text)]
        case m.Arrow(force="pull" | "push"):
            return _for_force(mark, text)
        case m.Arrow():
            return [Room(mark.at, ARROW_LENGTH + 1 + (1.5 * text if mark.label else 0))]
    assert isinstance(mark, m.Square)
    return [Room(mark.at, 3)]


def _rooms(mark: m.Mark, style: Style) -> list[Room]:
    match mark:
        case m.Line():
            return _for_line(mark, style)
        case m.Circle() | m.Curve():
            return _for_curve(mark)
        case m.Dot() | m.Tick():
            return _for_point(mark, style.text["label"])
        case m.Angle() | m.Turn():
            return _for_arc(mark, style.text["label"])
    return _for_symbol(mark, style)


def _for_moved_labels(view: View, text: float) -> list[Room]:
    rooms = []
    for _, mark in view.marks:
        if isinstance(mark, m.Dot | m.Note | m.Line) and (offset := view.offsets.get(mark.label)):
            at = (mark.a + mark.b) / 2 if isinstance(mark, m.Line) else mark.at
            far = offset.real + unit(offset).real * (shape(mark.label).width * text + 3)
            rooms.append(Room(at, abs(offset.imag) + 2 * text, far))
    return rooms


class Footprint:
    """The paper that a view needs, at any scale: its marks with room for symbols and labels."""

    def __init__(self, rooms: list[Room], labelled: list[m.Dot]) -> None:
        rows = [(room.at.real, getattr(room.at, "aside", 0.0), room.at.imag, *room[1:]) for room in rooms]
        self.x, self.aside, self.y, self.reach, self.shift, self.lift = np.array(rows, float).T
        self.point_count = len({dot.at for dot in labelled if dot.kind != "none"})
        self._named = [dot.at for dot in labelled if not dot.optional]
        self._boxes: dict[tuple[float, float], Box] = {}

    @staticmethod
    def of(view: View, style: Style) -> "Footprint":
        rooms = [room for _, mark in view.marks for room in _rooms(mark, style)]
        labelled = [mark for _, mark in view.marks if isinstance(mark, m.Dot) and mark.label]
        rooms += _for_moved_labels(view, style.text["label"])
        return Footprint(rooms or [Room(0j, 0)], labelled)

    def spacing(self) -> float:
        """The usual distance from a named point to its nearest neighbour, in real units."""
        points = np.array(list(set(self._named)), complex)
        apart = np.abs(points[:, None] - points)
        apart[apart < 1e-6 * max(self.extents())] = np.inf
        return float(np.sort(apart.min(1))[len(points) // 2]) if len(points) > 4 else math.inf

    def extents(self) -> tuple[float, float]:
        """Its width and height in real units. A single point has none, whatever rounding leaves."""
        size = float(max(np.abs(self.x).max(), np.abs(self.y).max()))
        width, height = (tidied(float(np.ptp(row)), size) for row in (self.x, self.y))
        return width, height

    def corners(self, across: float, scale: float) -> Points:
        """Points round its marks on the paper, about the view's origin."""
        middles = self.x / across + self.aside / scale + self.shift - 1j * (self.y / scale + self.lift)
        return np.asarray(
            (middles[:, None] + self.reach[:, None] * np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])).ravel()
        )

    def box(self, across: float, scale: float) -> Box:
        """Its box on the paper, about the view's origin."""
        if (across, scale) not in self._boxes:
            points = np.array(
                [self.x / across + self.aside / scale + self.shift, -self.y / scale - self.lift]
            )
            low, high = (points - self.reach).min(1), (points + self.reach).max(1)
            self._boxes[across, scale] = Box(*low.tolist(), *high.tolist())
        return self._boxes[across, scale]

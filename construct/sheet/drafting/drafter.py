"""One view's marks turned into primitives at a chosen scale, with their labels placed."""

import cmath
import math
from collections.abc import Callable
from typing import Any

import numpy as np
import shapely
from msgspec.structs import replace

from construct.base.markup import joined, plain, sym
from construct.board import marks as m
from construct.board.mark_names import folded, names_of
from construct.board.view import View
from construct.geometry.plane import TURN, Points, dot, polar, unit
from construct.sheet.drafting import symbols
from construct.sheet.drafting.footprint import ANGLE_RADIUS, ARROW_LENGTH, FORCE_LENGTH, ROW
from construct.sheet.drafting.labels import Request, place_labels
from construct.sheet.drafting.neighbours import Neighbours
from construct.sheet.drafting.obstacles import Obstacles
from construct.sheet.lettering.shaping import shape
from construct.sheet.primitives import Box, Item, Layer, Placement, Ring, Shape, Text, traced
from construct.sheet.style import Style

THIN = {"construction", "centre", "dimension", "grid", "band"}
HEADS = {"answer": 1.3, "result": 1.0, "given": 1.0}  # sizes of arrowhead
TURN_RADIUS = 9.0
COUPLE_RADIUS = 6.0
ALONG = np.array([0.5, 0.38, 0.62, 0.26, 0.74, 0.15, 0.85])
SAME_POINT = 0.25
SMALL_CIRCLE = 9.0  # its name is longer than it is wide, and would seem to be another's


def _readable(way: complex) -> complex:
    """Lettering along a line reads from the bottom or the right of the sheet."""
    way *= 1 if way.real - 1e-3 * way.imag > 0 else -1
    return 1 if abs(way - 1) < 1e-9 else way


def _layer(role: str) -> Layer:
    return Layer.THIN if role in THIN else Layer.PIN if role in ("student", "warning") else Layer.STRONG


class Drafter:
    def __init__(self, placement: Placement, style: Style, box: Box, letter: Callable[[str], str]) -> None:
        self.at = placement.paper
        self.placement = placement
        self.sizes = style.symbols
        self.style = style
        self.box = box
        self.letter = letter
        self.items: list[Item] = []
        self.requests: list[Request] = []
        self.dots: list[tuple[complex, float, int, m.Dot]] = []
        self.nodes: list[complex] = []
        self.step = 0
        self.unlettered: list[str] = []

    def draw(self, view: View, clear_of: Box | None = None) -> list[Item]:
        self.view = view
        self.nodes = [self.at(mk.at) for _, mk in view.marks if isinstance(mk, m.Dot) and mk.kind == "pole"]
        lines = [mark for _, mark in view.marks if isinstance(mark, m.Line) and mark.role not in THIN]
        self.strong = [(self.at(line.a), self.at(line.b)) for line in lines]
        self.marked = [self.at(at) for at in view.points.values()]
        drafts: dict[type, Callable[[Any], None]] = {
            m.Line: self._line,
            m.Circle: self._circle,
            m.Compass: self._compass,
            m.Curve: self._curve,
            m.Dot: self._dot,
            m.Pivot: self._pivot,
            m.Block: self._block,
            m.Guide: self._guide,
            m.Ram: self._ram,
            m.Square: self._square,
            m.Angle: self._angle,
            m.Dimension: self._dimension,
            m.Turn: self._turn,
            m.Arrow: self._arrow,
            m.Tick: self._tick,
            m.Note: self._note,
        }
        for step, mark in view.marks:
            self.step = step
            first, asked, name = len(self.items), len(self.requests), next(iter(names_of(view, mark)), "")
            drafts[type(mark)](mark)
            for item in self.items[first:]:
                item.step, item.link, item.name = step, getattr(mark, "link", 0), name
            for request in self.requests[asked:]:
                self._complete(request, mark, name)
        self._name_points()
        paper = Obstacles(self.items, self.box, clear_of)
        items, self.unlettered = place_labels(self.requests, paper, self.style.text["label"])
        return items

    def _complete(self, request: Request, mark: m.Mark, name: str) -> None:
        """Give a label its mark's name, any place that the user wants, and its line for a key."""
        label, value = getattr(mark, "label", ""), getattr(mark, "value", "")
        request.offset = self.view.offsets.get(label, 0j).conjugate() or None
        request.optional = request.optional and request.offset is None
        if value and value != label:
            request.key = self.letter(f"{label} = {value}")
        elif value or isinstance(mark, m.Dimension | m.Angle):
            sector = isinstance(mark, m.Angle) and mark.radius and not mark.found
            bare = name and not sector and folded(name) not in folded(plain(request.markup))
            request.key = (
                f"{name if ' ' in name else sym(name)} = {request.markup}" if bare else request.markup
            )
        each: Request | None = request
        while each:
            each.name, each = name, each.fuller

    def _note(self, note: m.Note) -> None:
        at = self.at(note.at)
        self._name_at(note.label, at, at - self.box.centre, 0.4)
        self.requests[-1].pointing = True

    def _ask(
        self, label: str, spots: Points, ways: Points, costs: np.ndarray, *, optional: bool = False
    ) -> None:
        if label:
            self.requests.append(Request(self.letter(label), spots, ways, costs, 0.3, self.step, 1, optional))

    def _ask_beside(
        self, label: str, spots: Points, normals: Points, costs: np.ndarray, *, optional: bool = False
    ) -> None:
        """A label on either side of a line. The side that `normals` point to is preferred."""
        both = np.concatenate
        self._ask(
            label,
            both([spots, spots]),
            both([normals, -normals]),
            both([costs, costs + 0.6]),
            optional=optional,
        )

    def _ends_named(self, line: m.Line) -> str:
        """A line by its two points, if a label beside it could be taken for a part's."""
        if line.arrow and not Neighbours(self.at(line.a), self.at(line.b), [], self.marked).is_divided:
            return ""
        symbols = {complex(at): at.symbol for at in reversed(self.view.points.values())}
        return joined(symbols[line.a], symbols[line.b]) if symbols.keys() >= {line.a, line.b} else ""

    def _name_line(self, line: m.Line) -> None:
        a, b, label = self.at(line.a), self.at(line.b), line.label
        full = line.value
        if label and label != line.value and line.value:
            label = " = ".join(filter(None, [label, self._ends_named(line)]))
            full = f"{label} = {line.value}"
        elif line.value and "=" not in label and (ends := self._ends_named(line)):
            label = f"{ends} = {label}"  # away from its link, a bare length could be anything's
        # A vector too short to carry its name is still named in the tables.
        optional = abs(b - a) < 14 or line.label == line.value
        self._ask_along(label, a, b, (a + b) / 2 - self.box.centre, optional=optional, full=full)

    def _ask_along(
        self, label: str, a: complex, b: complex, outward: complex, *, optional: bool = False, full: str = ""
    ) -> None:
        """A label beside a line. Where there is room, `full` is lettered along the line instead."""
        if not label:
            return
        way = unit(b - a)
        normal, spots, costs = (
            1j * way * (1 if dot(1j * way, outward) >= 0 else -1),
            a + (b - a) * ALONG,
            abs(ALONG - 0.5) * 4,
        )
        self._ask_beside(label, spots, np.full(len(ALONG), normal), costs, optional=optional)
        brief, liking = self.requests[-1], self.requests[-1].costs
        brief.own = [a, b]
        near, left, along = (
            Neighbours(a, b, self.strong, self.marked),
            dot(1j * way, normal),
            (abs(b - a) * ALONG).tolist(),
        )
        brief.costs = liking + near.doubt(along, left) + np.tile(near.crossings(along), 2)
        full = self.letter(full)
        if full and (slack := abs(b - a) - shape(full).width * self.style.text["label"] - 7) > 0:
            distances = abs(b - a) / 2 + slack * (ALONG - 0.5) * 1.4
            spots, costs = a + way * distances, liking + near.doubt(distances.tolist(), left)
            brief.fuller = replace(
                brief, markup=full, spots=np.tile(spots, 2), costs=costs, way=_readable(way), optional=True
            )

    def _stroke(self, points: list[complex], role: str, *, closed: bool = False) -> None:
        self.items.append(Shape(points, closed=closed, pen=role, layer=_layer(role)))

    def _line(self, line: m.Line) -> None:
        a, b = self.at(line.a), self.at(line.b)
        way, length = unit(b - a), abs(b - a)
        if length < 0.05:
            return
        if line.broken:
            kink = b - way * min(9, length / 2)
            self._stroke([a, *symbols.break_mark(kink, way), b], line.role)
            self.items.append(symbols.arrowhead(b, way, self.sizes["arrow"] * 0.8, line.role))
            self._name_at(line.label, b, way, 0.5)
        elif line.overrun:
            past = way * self.sizes["overrun"]
            end = b + past * (1.9 if line.label else 1)
            self._stroke([a - past * 0.6, end], line.role)
            ways = way * np.exp(1j * np.array([0, 0.6, -0.6, 1.2, -1.2]))
            self._ask(line.label, np.full(5, end), ways, np.array([0, 0.3, 0.3, 0.8, 0.8]), optional=True)
            if line.label:  # or it would read on from its neighbour
                self.requests[-1].elbows = 2.0
        else:
            tip = b
            if line.arrow and length > 2.2:
                head = min(self.sizes["arrow"] * HEADS.get(line.role, 0.85), length * 0.55)
                gap = 1.3 if any(abs(b - node) < SAME_POINT for node in self.nodes) else 0.35
                self.items.append(symbols.arrowhead(b - way * gap, way, head, line.role))
                tip = b - way * (head * 0.8 + gap)
            self._stroke([a, tip], line.role)
            self._name_line(line)

    def _circle(self, circle: m.Circle) -> None:
        centre, radius = self.at(circle.centre), circle.radius / self.placement.scale
        if radius < 0.05:
            return
        if circle.fill:
            self.items.append(Ring(centre, radius, fill=circle.fill, layer=Layer.FILL))
        self.items.append(
            Ring(centre, radius, -circle.start, -circle.sweep, pen=circle.role, layer=_layer(circle.role))
        )
        if circle.label:
            shares = (np.arange(24) + 0.5) / 24
            ways = np.exp(-1j * (circle.start + circle.sweep * shares))
            costs = abs(shares - 0.5) * 2 if abs(circle.sweep) < TURN else abs(ways.real) * 1.5
            self._ask_on_curve(circle.label, centre + ways * radius, ways, costs, circle.near)
            self.requests[-1].optional = radius < SMALL_CIRCLE and circle.near is not None

    def _compass(self, arc: m.Compass) -> None:
        centre, through = self.at(arc.centre), self.at(arc.through)
        if (radius := abs(through - centre)) > 0.5:
            half = min(self.sizes["overrun"] * 1.4 / radius, 0.6)
            start = cmath.phase(through - centre) - half
            self.items.append(Ring(centre, radius, start, 2 * half, pen="construction", layer=Layer.THIN))

    def _curve(self, curve: m.Curve) -> None:
        place = self.placement
        points = place.origin + curve.points.real / place.across - 1j * curve.points.imag / place.scale
        if curve.fill:
            self.items.append(Shape(points.tolist(), closed=True, fill=curve.fill, layer=Layer.FILL))
        if curve.role:
            self._stroke(points.tolist(), curve.role, closed=curve.closed)
        if curve.label and len(points) > 1:
            run = np.cumsum(np.abs(np.diff(points)))
            picks = np.searchsorted(run, np.linspace(0, run[-1], 33)[:-1])
            normals = np.exp(1j * np.angle(points[picks + 1] - points[picks])) * 1j
            normals *= np.where((normals * np.conj(points[picks] - points.mean())).real < 0, -1, 1)
            spots = (points[picks] + points[picks + 1]) / 2
            self._ask_on_curve(curve.label, spots, normals, abs(normals.real), curve.near)

    def _ask_on_curve(
        self, label: str, spots: Points, normals: Points, costs: np.ndarray, near: complex | None
    ) -> None:
        """A curve's name.

        Near a chosen point it is lettered along the curve, which leaves no doubt whose it is.
        """
        costs = costs if near is None else np.abs(spots - self.at(near)) / 9
        self._ask_beside(label, spots, normals, costs)
        brief = self.requests[-1]
        brief.own = traced(next(item for item in reversed(self.items) if not isinstance(item, Text)))
        for n in np.argsort(costs, kind="stable")[:5][::-1] if near is not None else ():
            along = replace(
                brief,
                spots=spots[[n, n]],
                ways=normals[[n, n]] * [1, -1],
                costs=np.array([0, 0.6]),
                optional=True,
            )
            along.way, along.fuller = _readable(complex(1j * normals[n])), brief.fuller
            brief.fuller = along

    def _dot(self, point: m.Dot) -> None:
        at = self.at(point.at)
        items, radius = symbols.dot(at, point.kind, self.sizes)
        covered = point.kind in ("dot", "small") and any(
            abs(at - other) < SAME_POINT and mark.kind != "none" for other, _, _, mark in self.dots
        )
        self.items += [] if covered else items
        self.dots.append((at, radius, self.step, point))

    def _name_at(self, label: str, at: complex, away: complex, clear: float, *, keen: bool = False) -> None:
        if label:
            request = Request.around(self.letter(label), at, clear, away, 8 if keen else 1.5)
            request.step = self.step
            self.requests.append(request)

    def _name_points(self) -> None:
        groups: list[list[tuple[complex, float, int, m.Dot]]] = []
        for entry in self.dots:
            group = next((group for group in groups if abs(group[0][0] - entry[0]) < SAME_POINT), None)
            if group is None:
                groups.append([entry])
            else:
                group.append(entry)
        for group in groups:
            named = [entry for entry in group if entry[3].label]
            if not named:
                continue
            at, _, step, first = named[0]
            labels = list(dict.fromkeys(self.letter(entry[3].label) for entry in named))
            # A long run of names is split, so that it need not find one long gap.
            for start in range(0, len(labels), 4):
                away = first.away.conjugate() or at - self.box.centre
                clear = max(entry[1] for entry in group)
                request = Request.around(
                    ", ".join(labels[start : start + 4]), at, clear, away, 1.2 if first.away else 0.5
                )
                request.step, request.rank = step, 0
                request.optional = all(entry[3].optional for entry in named)
                request.name = next(iter(names_of(self.view, first)), "")
                wanted = (self.view.offsets.get(entry[3].label) for entry in named)
                request.offset = next((offset.conjugate() for offset in wanted if offset), None)
                request.pen = "warning" if first.kind == "warning" else ""
                self.requests.append(request)

    def _pivot(self, pivot: m.Pivot) -> None:
        self.items += symbols.pivot(self.at(pivot.at), pivot.away.conjugate(), self.sizes)
        foot = self.at(pivot.at) + pivot.away.conjugate() * (self.sizes["pivot"] + self.sizes["hatch"])
        self._name_at(pivot.label, foot, pivot.away.conjugate(), 0.5, keen=True)

    def _block(self, block: m.Block) -> None:
        self.items += symbols.block(self.at(block.at), block.way.conjugate(), self.sizes)
        # Its number keeps off the guide's hatching, where it would seem to be the frame's.
        guides = (mk for _, mk in self.view.marks if isinstance(mk, m.Guide) and mk.kind == "fixed")
        guide = next((each for each in guides if self.view.same((each.a + each.b) / 2, block.at)), None)
        away = (block.way * (1 + 0.7j)).conjugate()
        if guide:
            away = 0.3 * away - symbols.hatched_side(block.way.conjugate(), guide.away.conjugate())
        self._name_at(block.label, self.at(block.at), away, self.sizes["block"] * 0.55, keen=bool(guide))
        self.dots.append(
            (self.at(block.at), symbols.block_half_width(self.sizes) + 0.2, 0, m.Dot(0, "", "none"))
        )

    def _guide(self, guide: m.Guide) -> None:
        a, b = self.at(guide.a), self.at(guide.b)
        way = unit(guide.b - guide.a).conjugate()
        if guide.kind == "slot":
            self.items += symbols.slot(a, b, self.sizes)
        elif guide.kind == "ground":
            self.items += symbols.hatching(a, b, 1j * way, self.sizes)
        else:
            self.items += symbols.fixed_guide(a, b, way, guide.away.conjugate(), self.sizes)

    def _ram(self, ram: m.Ram) -> None:
        a, b = self.at(ram.a), self.at(ram.b)
        self.items += symbols.ram(a, b, self.sizes)
        outward = 1j * unit(b - a) * math.copysign(1, dot(1j * (b - a), (a + b) / 2 - self.box.centre))
        for label, share, clear in (
            (ram.label, 0.36, symbols.block_half_width(self.sizes)),
            (ram.rod_label, 0.8, 0.5),
        ):
            self._name_at(label, a + (b - a) * share, outward, clear)

    def _square(self, mark: m.Square) -> None:
        at = self.at(mark.at)
        arms = [self.at(mark.at + arm) - at for arm in (mark.first, mark.second)]
        if min(map(abs, arms)) > self.sizes["square"] * 1.6:
            first, second = (unit(arm) * self.sizes["square"] for arm in arms)
            self._stroke([at + first, at + first + second, at + second], "dimension")

    def _angle(self, angle: m.Angle) -> None:
        if abs(angle.sweep) < 1e-6:
            return
        at, radius = self.at(angle.at), angle.radius / self.placement.scale or ANGLE_RADIUS
        start, sweep, head = -angle.start, -angle.sweep, self.sizes["arrow"] * 0.7
        self.items.append(arc := Ring(at, radius, start, sweep, pen="dimension", layer=Layer.THIN))
        blocks = (self.at(mk.at) for _, mk in self.view.marks if isinstance(mk, m.Block))
        if any(abs(block - point) < self.sizes["block"] / 2 for block in blocks for point in arc.divided(6)):
            arc.layer = Layer.STRONG  # so that the block does not hide it
        if abs(sweep) * radius > 2.6 * head:
            for end, turn in ((start, -sweep), (start + sweep, sweep)):
                lead = math.copysign(head / radius, turn)
                self.items.append(
                    symbols.curved_arrow(Ring(at, radius, end - lead, lead, pen="dimension"), head)[1]
                )
        ways = np.exp(1j * (start + sweep * ALONG))
        self._ask_beside(angle.label, at + ways * radius, ways, abs(ALONG - 0.5) * 4)
        if angle.label and radius < 1.3 * SMALL_CIRCLE and angle.radius and not angle.found:
            self.requests[-1].optional = True  # far from so small an arc, it would stand in another's sector

    def _clearest_side(self, mark: m.Dimension, a: complex, b: complex) -> float:
        """Its own side, unless on another the links and vectors cross it less."""
        links = shapely.MultiLineString([[(p.real, p.imag) for p in ends] for ends in self.strong])
        way = unit(b - a)

        def crowding(side: float) -> float:
            ends = (end - 1j * way * side * ROW for end in (a + 2 * way, b - 2 * way))
            strip = shapely.LineString([(p.real, p.imag) for p in ends]).buffer(1.5, cap_style="flat")
            return round(links.intersection(strip).length)

        others = (-mark.side,) if mark.side else (0.6, -0.6)
        return min((mark.side, *others), key=crowding) if mark.movable else mark.side

    def _dimension(self, mark: m.Dimension) -> None:
        a, b = self.at(mark.a), self.at(mark.b)
        if abs(b - a) < 0.05:
            return
        way, head = unit(b - a), self.sizes["arrow"] * 0.75
        shift = -1j * way * self._clearest_side(mark, a, b) * ROW
        for end in (a, b) if shift else ():
            self._stroke([end + unit(shift) * 1.5, end + shift + unit(shift) * 1.5], "dimension")
        a, b = a + shift, b + shift
        inside = 1 if abs(b - a) > 2.4 * head else -1  # a short dimension has its arrows outside
        past = way * head * 1.6 if inside < 0 else 0j
        self._stroke([a - past, b + past], "dimension")
        self.items += [symbols.arrowhead(p, w * inside, head, "dimension") for p, w in ((a, -way), (b, way))]
        self._ask_along(mark.label, a, b, -1 - 1j, full=mark.label)

    def _turn(self, turn: m.Turn) -> None:
        at, radius = self.at(turn.at), turn.radius / self.placement.scale or TURN_RADIUS
        angles = (mk for _, mk in self.view.marks if isinstance(mk, m.Angle) and not mk.radius)
        if abs(radius - ANGLE_RADIUS) < 3.5 and any(each.at == turn.at for each in angles):
            radius = ANGLE_RADIUS + 3.5  # clear of the arc of the link's angle
        sweep = -math.copysign(min(14 / radius, 1.0), turn.sense)
        if turn.couple:
            radius, sweep = COUPLE_RADIUS, 3.4 * sweep
        middle = -cmath.phase(turn.way)
        self.items += symbols.curved_arrow(
            Ring(at, radius, middle - sweep / 2, sweep, pen="symbol"), self.sizes["arrow"] * 0.8
        )
        shares = np.array([0.5, 0.3, 0, -0.3, -0.5])
        ways = np.exp(1j * (middle + sweep * shares))
        tip, onward = (
            at + polar(middle + sweep / 2, radius),
            polar(middle + sweep / 2) * 1j * math.copysign(1, sweep),
        )
        spots = np.append(at + ways * (radius + 0.4), [tip, at + polar(middle - sweep / 2, radius)])
        # So short an arc does not show which way it curves.
        label = f"{turn.label} {'ccw' if turn.sense > 0 else 'cw'}" if "_" in turn.label else turn.label
        self._ask(
            label, spots, np.append(ways, [onward, -onward]), np.array([0.3, 0, 0.2, 0.3, 0.5, 0.4, 0.8])
        )

    def _arrow(self, arrow: m.Arrow) -> None:
        at, way = self.at(arrow.at), unit(arrow.way).conjugate()
        at -= 1j * way * arrow.aside * self.sizes["arrow"] * 0.8
        tail, tip = at, at + way * (FORCE_LENGTH if arrow.force else ARROW_LENGTH)
        if arrow.force == "push":
            tail, tip = at - way * FORCE_LENGTH, at - way * (self.sizes["pin"] + 0.2)
        self._stroke([tail, tip - way * 2], arrow.role)
        self.items.append(
            symbols.arrowhead(tip, way, self.sizes["arrow"] * HEADS.get(arrow.role, 0.85), arrow.role)
        )
        self._name_at(arrow.label, *((tail, -way) if arrow.force == "push" else (tip, way)), 0.5)

    def _tick(self, tick: m.Tick) -> None:
        at, way, size = self.at(tick.at), tick.way.conjugate(), self.style.text["body"]
        self._stroke([at, at + way * 1.3], "dimension")
        if tick.label:
            label = self.letter(tick.label)
            width = shape(label).width * size
            middle = at + complex(way.real * (2.2 + width / 2), way.imag * (2.2 + size / 2))
            text = Text(middle + complex(-width, size) / 2, label, size)
            # Where graduations crowd, only those that have room are numbered.
            crowded = any(
                abs(other.at.imag - text.at.imag) < size * 1.5
                and -width - 1 < text.at.real - other.at.real < shape(other.markup).width * size + 1
                for other in self.items
                if isinstance(other, Text)
            )
            if not crowded and self.box.left <= text.at.real <= self.box.right - width:
                self.items.append(text)

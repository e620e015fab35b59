"""A view on the page, with its title, its scale statement and its scale bar."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from construct.base.markup import plain, resolve
from construct.board.marks import Circle, Curve, Line
from construct.board.view import View
from construct.geometry.plane import Points, arc_points
from construct.sheet.drafting.drafter import Drafter
from construct.sheet.drafting.footprint import Footprint
from construct.sheet.lettering.shaping import shape, wrap
from construct.sheet.primitives import Box, Item, Placement, Text
from construct.sheet.scales import scale_bar, statement
from construct.sheet.style import Style
from construct.sheet.tables import heading, heading_height

Scales = Mapping[str, float]
Size = tuple[float, float]
BAR = 22.0  # the most that a scale bar measures
BESIDE = 2.0  # between a heading and a drawing that it stands beside


class Captions(NamedTuple):
    lines: list[str]
    widths: list[float]
    whole_width: float  # with the title and the bar


class ViewPanel:
    def __init__(
        self, view: View, style: Style, *, inches: bool, titled: bool = True, measure: float = 110
    ) -> None:
        self.view, self.style, self.inches, self.titled = view, style, inches, titled
        self.name, self.measure = view.name, measure  # captions wider than the measure are wrapped
        self.footprint = Footprint.of(view, style)
        self.pitch = style.text["body"] * style.text["leading"]
        self.keys = view.across.key, view.scale.key
        self.fellows: list[ViewPanel] = []  # the panels that line up, if this is one of them
        self.part = 0  # of the construction, counting from the first
        self.unlettered: list[str] = []  # the values for which its last drawing had no room
        self._captions: dict[
            tuple[float | None, ...], Captions
        ] = {}  # a layout asks at each scale many times

    @property
    def has_bar(self) -> bool:
        return bool(self.view.scale.unit) and self.view.states_scale

    def _captioned(self, scales: Scales) -> Captions:
        key = scales.get(self.keys[0]), scales.get(self.keys[1])
        if key not in self._captions:
            lines, size = self._caption_lines(scales), self.style.text["body"]
            widths = [shape(line).width * size for line in lines]
            title = shape(f"*{self.view.title}*").width * self.style.text["heading"] if self.titled else 0.0
            self._captions[key] = Captions(lines, widths, max(30.0, title, self._bar_width, *widths))
        return self._captions[key]

    def captions(self, scales: Scales) -> list[str]:
        return self._captioned(scales).lines

    def _caption_lines(self, scales: Scales) -> list[str]:
        view = self.view
        said = [
            statement(scales[s.key], s.unit, inches=self.inches) for s in (view.scale, view.across) if s.unit
        ]
        if view.is_graph and len(said) == 2:
            lines = [f"Scale {said[0]} up, {said[1]} across"]
        else:
            lines = [f"Scale {said[0]}"] if said else (["Not to scale"] if self.titled else [])
        lines = lines if view.states_scale else []
        if view.note:
            lines.append(resolve(view.note, inches=self.inches, scales=scales))
        return [piece for line in lines for piece in wrap(line, self.measure / self.style.text["body"])]

    @property
    def _bar_width(self) -> float:
        """With its lettering."""
        return BAR + 9.5 * self.style.text["body"] if self.has_bar else 0.0

    def caption_width(self, scales: Scales) -> float:
        return self._captioned(scales).whole_width

    def _bar_follows(self, scales: Scales, width: float) -> bool:
        """Whether the bar has room on the line that states the scale."""
        return not self.has_bar or self._captioned(scales).widths[0] + 4 + self._bar_width <= width

    def _head(self, scales: Scales, width: float) -> float:
        """The height of the title, the captions and the bar."""
        abreast = self.fellows if self.view.lined_up == "row" else []
        lines = max(len(panel.captions(scales)) for panel in (self, *abreast))
        lines += 0 if self._bar_follows(scales, 0.0 if abreast else width) else 1
        return (heading_height(self.style) if self.titled else 0.0) + self.pitch * lines - 1.5

    def drawing(self, scales: Scales) -> Box:
        if not self.fellows:
            return self.footprint.box(scales[self.keys[0]], scales[self.keys[1]])
        boxes = {panel: panel.footprint.box(*(scales[key] for key in panel.keys)) for panel in self.fellows}
        lefts, tops, rights, bottoms = zip(*boxes.values(), strict=True)
        if self.view.lined_up == "row":
            return boxes[self]._replace(top=min(tops), bottom=max(bottoms))
        return boxes[self]._replace(left=min(lefts), right=max(rights))

    def size(self, scales: Scales) -> Size:
        """With its heading above it."""
        box = self.drawing(scales)
        width = max(box.width, self.caption_width(scales))
        return width, box.height + self._head(scales, width)

    def sizes(self, scales: Scales) -> list[Size]:
        """A tall drawing may instead have its heading beside it."""
        box = self.drawing(scales)
        beside = box.width + BESIDE + self.caption_width(scales), max(box.height, self._head(scales, 0.0))
        return [self.size(scales), beside] if box.height > box.width else [self.size(scales)]

    def outline(self, scales: Scales) -> Points:
        """Points round all that it inks, from its top left corner, when it is just its `size`."""
        width, height = self.size(scales)
        head = self._head(scales, width)
        reach = width if self._bar_follows(scales, width) and self.has_bar else self.caption_width(scales)
        reach = min(reach, self.caption_width(scales) + 4 + self._bar_width)
        origin = self.placement(Box(0, 0, width, height), scales).origin
        marks = origin + self.footprint.corners(*(scales[key] for key in self.keys))
        return np.append(marks, Box(0, 0, reach, head).corners())

    def strokes(self, box: Box, scales: Scales) -> list[Points]:
        """Its main lines and its heading, roughly as they would be inked."""
        place, head = self.placement(box, scales), self._parts(box, scales)[0]
        runs = [np.array([0, self.caption_width(scales) + 6j]) + complex(head.left, head.top)]
        for _, mark in self.view.marks:
            if isinstance(mark, Line):
                points = np.array([mark.a, mark.b])
            elif isinstance(mark, Circle):
                points = arc_points(mark.centre, mark.radius, mark.start, mark.sweep, 13)
            elif isinstance(mark, Curve) and len(mark.points) > 1:
                points = mark.points[:: max(1, len(mark.points) // 40)]
            else:
                continue
            runs.append(place.origin + points.real / place.across - 1j * points.imag / place.scale)
        return runs

    def _parts(self, box: Box, scales: Scales) -> tuple[Box, Box]:
        """The room for the heading, and that for the drawing."""
        if self.size(scales)[1] > box.height + 0.01 and len(self.sizes(scales)) > 1:
            cut = box.left + self.caption_width(scales)
            return box._replace(right=cut), box._replace(left=cut + BESIDE + 2)
        return box, box._replace(top=box.top + self._head(scales, box.width))

    def placement(self, box: Box, scales: Scales) -> Placement:
        view, origin = self.view, self._parts(box, scales)[1].centre - self.drawing(scales).centre
        placement = Placement(
            view.name, scales[view.scale.key], scales[view.across.key], view.scale.unit, origin, box
        )
        return replace(placement, points={name: placement.paper(at) for name, at in view.points.items()})

    def captioned(self, box: Box, scales: Scales) -> list[Item]:
        view, style, size = self.view, self.style, self.style.text["body"]
        items: list[Item] = [heading(box, view.title, style)] if self.titled else []
        first = complex(box.left, box.top + (heading_height(style) - 0.8 if self.titled else 0.0) + size)
        lines, follows = self.captions(scales), self._bar_follows(scales, box.width)
        items += [Text(first + 1j * n * self.pitch, line, size) for n, line in enumerate(lines)]
        if self.has_bar:
            at = first + (self._captioned(scales).widths[0] + 4 if follows else 1j * len(lines) * self.pitch)
            items += scale_bar(
                at, scales[view.scale.key], view.scale.unit, inches=self.inches, style=style, room=BAR
            )
        return items

    def draw(self, box: Box, scales: Scales, clear_of: Box | None = None) -> tuple[list[Item], Placement]:
        """`clear_of` is the place of a table that stands in one of its corners."""
        (head, field), placement = self._parts(box, scales), self.placement(box, scales)
        room = field._replace(left=field.left - 2, right=field.right + 2)
        drafter = Drafter(placement, self.style, room, self.letter(scales))
        items = self.captioned(head, scales) + drafter.draw(self.view, clear_of)
        self.unlettered = drafter.unlettered
        for item in items:
            item.panel = self.name
        return items, placement

    def letter(self, scales: Scales) -> Callable[[str], str]:
        return lambda markup: resolve(markup, inches=self.inches, scales=scales)

    def describe(self, scales: Scales) -> str:
        points = f" Points: {', '.join(self.view.points)}." if self.view.points else ""
        return (
            f"{plain(self.view.title)}. "
            f"{''.join(f'{plain(line)}.' for line in self.captions(scales)[:1])}{points}"
        )

"""Tables and numbered text, set to whatever width they are given."""

import math
from bisect import bisect_left
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from construct.base.markup import plain
from construct.sheet.fractions import ABOVE, BELOW, has_fraction, set_line
from construct.sheet.lettering.shaping import shape, stacked_width, unwrapped_width, words, wrap
from construct.sheet.primitives import Box, Item, Layer, Shape, Text, extent
from construct.sheet.style import Style

GUTTER = 7.0
MEASURES = (62, 80, 100, 125, 160, 205)  # widths to try for the column that wraps


def heading_height(style: Style) -> float:
    return style.text["heading"] + 3.2


def heading(box: Box, title: str, style: Style) -> Text:
    return Text(complex(box.left, box.top + style.text["heading"]), f"*{title}*", style.text["heading"])


class TablePanel(Struct, dict=True):
    """A table whose text is already in the sheet's units."""

    name: str
    title: str
    header: tuple[str, ...]
    rows: list[tuple[str, ...]]
    steps: list[int]
    wraps: int
    style: Style
    gap: float = 3.5  # between columns
    narrowest: float = 60.0  # that the column that wraps may be made
    margin: float = 0.0  # inside its box, if it has one
    part: int = 0  # of the construction
    key: str = ""  # to its signs, lettered after the title

    @property
    def _title_width(self) -> float:
        return shape(f"*{self.title}*").width * self.style.text["heading"]

    @cached_property
    def size(self) -> float:
        return self.style.text["body"]

    @cached_property
    def pitch(self) -> float:
        return self.size * self.style.text["leading"]

    @cached_property
    def widths(self) -> list[float]:
        return self._widths(self.rows)

    def _widths(self, rows: list[tuple[str, ...]]) -> list[float]:
        def width(cell: str, column: int) -> float:
            return unwrapped_width(cell) if column == self.wraps else stacked_width(cell)

        count = max(map(len, [self.header, *self.rows]))
        return [
            max((width(row[n], n) for row in (self.header, *rows) if n < len(row) and row[n]), default=0)
            * self.size
            for n in range(count)
        ]

    @cached_property
    def _rigid(self) -> float:
        """The width of all but the column that wraps."""
        rigid = sum(w + self.gap for n, w in enumerate(self.widths) if n != self.wraps and w)
        return rigid - self.gap if self.wraps < 0 else rigid

    @cached_property
    def _measures(self) -> list[float]:
        if self.wraps < 0:
            return [0.0]
        full = self.widths[self.wraps]
        cells = [row[self.wraps] for row in self.rows if self.wraps < len(row)]
        longest = max((size for cell in cells for _, size in words(cell)), default=0.0) * self.size
        longest = max(
            longest, self.narrowest, shape(self.header[self.wraps]).width * self.size if self.header else 0
        )
        return [
            *(m for m in MEASURES if longest <= m < full),
            *([full] if full < 260 or longest > 200 else []),
        ]

    def _lines(self, measure: float) -> list[list[str]]:
        return [
            wrap(row[self.wraps], measure / self.size) if 0 <= self.wraps < len(row) else [""]
            for row in self.rows
        ]

    def _baselines(self, row: tuple[str, ...], lines: list[str]) -> tuple[list[float], float]:
        """Each line's baseline below where a plain row's would be, and the row's height."""
        baselines, y, size, pitch = [], 0.0, self.size, self.pitch
        for number, line in enumerate(lines):
            others = (cell for n, cell in enumerate(row) if n != self.wraps and number == 0)
            tall = any(map(has_fraction, (line, *others)))
            baselines.append(y + ABOVE * size if tall else y)
            y += pitch + (ABOVE + BELOW) * size if tall else pitch
        return baselines, y

    @cached_property
    def _has_fractions(self) -> list[bool]:
        return [has_fraction("".join(row)) for row in self.rows]

    def _row_ends(self, lines: list[list[str]]) -> list[float]:
        """How far down each row ends, after a nought for the top."""
        pitch, air = self.pitch, self.size * 0.2
        heights = (
            (self._baselines(row, own)[1] if tall else pitch * len(own)) + air
            for row, own, tall in zip(self.rows, lines, self._has_fractions, strict=True)
        )
        return [0.0, *accumulate(heights)]

    def _flow(self, ends: list[float], columns: int) -> tuple[list[int], float]:
        """The first row of each column, and the height of the tallest."""
        middles = [(a + b) / 2 for a, b in pairwise(ends)]
        starts = [bisect_left(middles, ends[-1] * k / columns + 0.1) for k in range(columns)]
        tallest = max(ends[b] - ends[a] for a, b in pairwise([*starts, len(middles)]))
        return starts, tallest + heading_height(self.style) + (self.pitch + 1.5 if self.header else 0) - 1

    def _column_counts(self) -> range:
        return range(1, 1 + max(1, min(4, len(self.rows) // 3)))

    @cached_property
    def sizes(self) -> list[tuple[float, float]]:
        """Widths and heights in which it can be set."""
        least = self._title_width + (GUTTER + shape(self.key).width * self.size if self.key else 0)
        found = []
        for measure in self._measures:
            ends = self._row_ends(self._lines(measure))
            for columns in self._column_counts():
                width = (self._rigid + measure + GUTTER) * columns - GUTTER
                border = 2 * self.margin
                found.append((max(width, least) + 0.01 + border, self._flow(ends, columns)[1] + border))
        return found

    def describe(self) -> str:
        rows = (" ".join(filter(None, map(plain, row))).rstrip(".") for row in self.rows)
        return f"{plain(self.title)}: {'; '.join(rows)}."

    def reworded(self, rows: list[tuple[str, ...]]) -> "TablePanel":
        return self if rows == self.rows else replace(self, rows=rows)

    def halves(self) -> list["TablePanel"]:
        half = len(self.rows) // 2
        more = self.title.removesuffix(", continued") + ", continued"
        return [
            replace(self, rows=self.rows[:half], steps=self.steps[:half]),
            replace(self, rows=self.rows[half:], steps=self.steps[half:], title=more),
        ]

    def _setting(self, box: Box) -> tuple[int, float, list[list[str]], list[int], float]:
        """The fewest columns that fit the box, unless that makes lines too long to read."""
        settings: list[tuple[int, float, list[list[str]], list[int], float]] = []
        for columns in self._column_counts():
            room = (box.width + GUTTER) / columns - GUTTER - self._rigid
            if room < self._measures[0] and settings:
                break
            measure = min(room, self.widths[self.wraps]) if self.wraps >= 0 else 0.0
            lines = self._lines(measure + 0.001)
            settings.append((columns, measure, lines, *self._flow(self._row_ends(lines), columns)))
            if settings[-1][-1] <= box.height + 0.01 and measure < 215:
                break
        return min(reversed(settings), key=lambda setting: max(setting[-1], box.height + 0.01))

    def blank_in(self, box: Box) -> float:
        """The area that it leaves empty below it or beside it, whichever is more."""
        columns, measure, _, _, height = self._setting(box)
        width = columns * (self._rigid + measure + 12)
        height += min(box.height - height, self.size * math.ceil(len(self.rows) / columns))
        return max(box.width * (box.height - height), box.height * (box.width - width))

    def draw(self, box: Box, *, airy: bool = True) -> list[Item]:
        items = self._lettered(box.inset(self.margin), airy=airy)
        if self.margin:
            ink = Box.round(np.concatenate([extent(item) for item in items]))
            frame = box._replace(bottom=min(box.bottom, ink.bottom + self.margin + 1))
            items.append(Shape(frame.corners(), closed=True, pen="given"))
        for item in items:
            item.panel = self.name
        return items

    def _lettered(self, box: Box, *, airy: bool) -> list[Item]:
        columns, measure, lines, starts, height = self._setting(box)
        widths = [measure if n == self.wraps else width for n, width in enumerate(self.widths)]
        column_width = min((box.width + GUTTER) / columns - GUTTER, self._rigid + measure + 25)
        gap = self.gap + max(0, min(self.gap, (column_width - self._rigid - measure) / len(widths)))
        bounds = list(zip(starts, [*starts[1:], len(self.rows)], strict=True))
        # Spare height opens the rows out a little.
        air = self.size * 0.2
        if airy:
            air += max(0, min(self.size, (box.height - height) / max(b - a for a, b in bounds)))
        items: list[Item] = [title := heading(box, self.title, self.style)]
        if self.key:
            items.append(Text(title.at + self._title_width + GUTTER, self.key, self.size))
        for column, (first, last) in enumerate(bounds):
            x, y = (
                box.left + column * (column_width + GUTTER),
                box.top + heading_height(self.style) + self.size,
            )
            # Each column of rows closes up to its own cells, so that a value stays near its name.
            own = self._widths(self.rows[first:last]) if columns > 1 else widths
            lefts = [0.0, *accumulate(min(a, b) + gap if b else 0 for a, b in zip(widths, own, strict=True))]
            if self.header:
                items += [
                    Text(complex(x + lefts[n], y), cell, self.size)
                    for n, cell in enumerate(self.header)
                    if cell
                ]
                under = complex(x, y + self.size * 0.85)
                items.append(Shape([under, under + lefts[-1] - gap], pen="rule", layer=Layer.THIN))
                y += self.pitch + 1.5
            for index in range(first, last):
                baselines, depth = self._baselines(self.rows[index], lines[index])
                for n, cell in enumerate(self.rows[index]):
                    # What follows the wrapped column carries on from its last line.
                    skip = len(lines[index]) - 1 if n > self.wraps >= 0 else 0
                    for k, line in enumerate(lines[index] if n == self.wraps else [cell], skip):
                        items += set_line(
                            complex(x + lefts[n], y + baselines[k]), line, self.size, self.steps[index]
                        )
                y += depth + air
        return items

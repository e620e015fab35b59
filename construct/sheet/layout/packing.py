"""Packing panels onto a page in reading order.

The page is cut in two, across or down, and each piece again, so that earlier panels are always
above or to the left of later ones. Every run of panels has a *front*: the sizes it can take
that no other size beats in both width and height.
"""

from bisect import bisect_right
from collections.abc import Iterable, Sequence

from construct.sheet.primitives import Box

Size = tuple[float, float]
Front = tuple[Size, ...]  # widths rising, heights falling
MOST_ON_A_PAGE = 11


class Packer:
    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self.first_height = height  # the first page has a deeper title block
        self.nested: dict[tuple[Front, ...], list[Size]] = {}  # further sizes of a pair that share a cell
        self._fronts: dict[tuple[Front, ...], Front] = {}
        self._cells: dict[tuple[tuple[Front, ...], Box], list[Box]] = {}

    def pruned(self, sizes: Iterable[Size]) -> Front:
        """The sizes that fit the page and are not beaten."""
        kept: list[Size] = []
        lowest = self.height + 0.5
        for size in sorted(sizes):
            if size[0] <= self.width and size[1] <= lowest - 0.5:
                kept.append(size)
                lowest = size[1]
        return tuple(kept)

    def front(self, panels: tuple[Front, ...]) -> Front:
        """The front of a run of panels. It is empty when they cannot share a page."""
        if len(panels) == 1:
            return panels[0]
        if (known := self._fronts.get(panels)) is None:
            sizes = list(self.nested.get(panels, ()))
            if self.front(panels[1:]) and self.front(panels[:-1]):
                for cut in range(1, len(panels)):
                    first, second = self.front(panels[:cut]), self.front(panels[cut:])
                    sizes += _beside(first, second) + _above(first, second)
            known = self._fronts[panels] = self.pruned(sizes)
        return known

    def fits(self, panels: Sequence[Front], run: range) -> bool:
        front = self.front(tuple(panels[run.start : run.stop]))
        return bool(front) and (run.start > 0 or front[-1][1] <= self.first_height)

    def arrange(self, panels: tuple[Front, ...], box: Box) -> list[Box]:
        """Cells for panels that fit the box, with spare room spread evenly."""
        if (panels, box) not in self._cells:
            self._cells[panels, box] = self._cut(panels, box, 4)[1]
        return self._cells[panels, box]

    def _cut(self, panels: tuple[Front, ...], box: Box, effort: int) -> tuple[float, list[Box]]:
        """The cost of the spare room, and the cells. At each cut, `effort` ways are tried."""
        if len(panels) == 1:
            return _waste(panels[0], box), [box]
        cuts, (left, top, right, bottom), width, height = [], box, box.width, box.height
        for cut in range(1, len(panels)):
            first, second = self.front(panels[:cut]), self.front(panels[cut:])
            a, b = _least_width(first, height), _least_width(second, height)
            if a + b <= width + 1e-6:
                x = left + width * a / (a + b)
                cuts.append((cut, Box(left, top, x, bottom), Box(x, top, right, bottom)))
            a, b = _least_height(first, width), _least_height(second, width)
            if a + b <= height + 1e-6:
                y = top + height * a / (a + b)
                cuts.append((cut, Box(left, top, right, y), Box(left, y, right, bottom)))
        if not cuts:  # they fit only with one in the other's corner
            return _waste(self.front(panels), box), [box, box]
        cuts.sort(
            key=lambda c: _waste(self.front(panels[: c[0]]), c[1]) + _waste(self.front(panels[c[0] :]), c[2])
        )
        tried = []
        for cut, one, other in cuts[:effort]:
            before = self._cut(panels[:cut], one, max(1, effort - 1))
            after = self._cut(panels[cut:], other, max(1, effort - 1))
            tried.append((before[0] + after[0], before[1] + after[1]))
        return min(tried, key=lambda found: found[0])

    def length(self, panels: Sequence[Front]) -> tuple[int, float]:
        """The fewest pages that some panels take; and, to choose among equals, how much waits after each."""
        pages, start, progress = 0, 0, 0.0
        while start < len(panels):
            stop = start + 1
            while stop < min(len(panels), start + MOST_ON_A_PAGE) and self.fits(
                panels, range(start, stop + 1)
            ):
                stop += 1
            pages, start = pages + 1, stop
            progress += sum(min(w * h for w, h in front) for front in panels[start:])
        return pages, progress

    def paginations(
        self, panels: Sequence[Front], loads: Sequence[float], keep: int = 4
    ) -> list[list[range]]:
        """Some ways to deal the panels out over the fewest pages, the most evenly loaded first."""
        best: list[list[tuple[int, float, list[range]]]] = [[(0, 0.0, [])]]
        for end in range(1, len(panels) + 1):
            options = []
            for start in range(end - 1, max(end - MOST_ON_A_PAGE - 1, -1), -1):
                if not self.fits(panels, range(start, end)):
                    break
                load = sum(loads[start:end]) ** 2
                options += [
                    (pages + 1, cost + load, [*runs, range(start, end)]) for pages, cost, runs in best[start]
                ]
            options.sort(key=lambda option: option[:2])
            best.append([option for option in options[:keep] if option[0] == options[0][0]])
        return [runs for _, _, runs in best[-1]]


def _beside(first: Front, second: Front) -> list[Size]:
    sizes, i, j = [], 0, 0
    while i < len(first) and j < len(second):
        (wa, ha), (wb, hb) = first[i], second[j]
        sizes.append((wa + wb, ha if ha > hb else hb))
        if ha >= hb:
            i += 1
        if hb >= ha:
            j += 1
    return sizes


def _above(first: Front, second: Front) -> list[Size]:
    sizes, i, j = [], len(first) - 1, len(second) - 1
    while i >= 0 and j >= 0:
        (wa, ha), (wb, hb) = first[i], second[j]
        sizes.append((wa if wa > wb else wb, ha + hb))
        if wa >= wb:
            i -= 1
        if wb >= wa:
            j -= 1
    return sizes


def _least_width(front: Front, height: float) -> float:
    return next((w for w, h in front if h <= height + 1e-6), float("inf"))


def _least_height(front: Front, width: float) -> float:
    fitting = bisect_right(front, (width + 1e-6, float("inf")))
    return front[fitting - 1][1] if fitting else float("inf")


def _waste(front: Front, box: Box) -> float:
    """Empty area, counted the more heavily the emptier the cell."""
    width, height = box.width, box.height
    area, fits = width * height, [w * h for w, h in front if w <= width + 1e-6 and h <= height + 1e-6]
    used = sum(fits) / len(fits) if fits else 0.0
    return (area - used) ** 2 / (used + 0.2 * area)

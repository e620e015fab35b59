"""Choosing the scales and the pages for some parts of a construction."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from construct.base.errors import InputError
from construct.problems.settings import FixedScale, Paper
from construct.sheet.layout.blanks import largest_blank
from construct.sheet.layout.corners import Nest, nests
from construct.sheet.layout.dials import Dial, dials_for, fixed_value
from construct.sheet.layout.groups import Block, Group, grouped, may_swap
from construct.sheet.layout.packing import Front, Packer
from construct.sheet.layout.panels import Panel, Panels
from construct.sheet.layout.view_panel import ViewPanel
from construct.sheet.primitives import Box
from construct.sheet.scales import statement
from construct.sheet.tables import TablePanel

PADDING = 3.0
SMALLER = (0.8, 0.65, 0.5)  # shares of their floors, to which an answer's views shrink in turn to save a page
MOST_BLANK = 0.22
FEW_PLANS, MANY_PLANS = 3, 12  # that are tried; the more, only if the few leave a great blank
CORNER_TABLES = ("data", "radial", "notes", "centre-table")
# These views redraw the mechanism, so they follow a scale fixed for `space` where it fits.
FOLLOW_SPACE = ("centres", "klein", "extremes", "move", "paths", "cam", "loads", "bodies")


class DoesNotFit(InputError):
    """A fixed scale, or the lettering, is too large for the paper."""


class Room(NamedTuple):
    """The paper, and the part of it that panels share: on a layout's first page, and on its others."""

    paper: Paper
    first: Box
    later: Box

    @property
    def small(self) -> bool:
        return self.later.width < 350

    def field(self, page: int) -> Box:
        return self.later if page else self.first


class Cell(NamedTuple):
    panel: Panel
    box: Box
    outer: Box  # the same, unless it shares its cell
    clear_of: Box | None = None  # the table in a view's corner


class Plan(NamedTuple):
    smallest: float  # the size of the view that is worst off, as a share of what it likes
    emptiest: float  # the share of its page that the least filled one uses
    runs: list[range]
    fronts: list[Front]
    indices: list[int]
    blank: float = 0.0  # the largest that it leaves, as a share of a page

    @property
    def merit(self) -> float:
        return self.emptiest + 0.4 * self.smallest


class Layout:
    """The scales of some parts, and the cell of each panel on each of their pages."""

    def __init__(self, panels: Panels, room: Room, dials: dict[str, Dial]) -> None:
        self.panels, self.room, self.dials = panels, room, dials
        self.packer = Packer(room.later.width, room.later.height)
        self.packer.first_height = room.first.height
        self.pages: list[list[Cell]] = []
        self._view_fronts: dict[tuple[object, tuple[float, ...]], Front] = {}
        self._tables: dict[int, Front] = {}
        self._nests: dict[tuple[Front, ...], list[Nest]] = {}

    @staticmethod
    def of(panels: Panels, room: Room, fixed: Mapping[str, FixedScale]) -> "Layout":
        views = [panel for shown in panels.views.values() for panel in shown]
        roominess = max(1.0, room.later.width / 390)
        layout = Layout(panels, room, dials_for(views, fixed, inches=panels.inches, roominess=roominess))
        for view in views:
            layout._fit_alone(view, fixed, room.field(0 if view is views[0] else 1).height)
        layout._fill()
        return layout

    def _fill(self) -> None:
        # Tables are first measured with the widest readings that a ruler could give.
        draft = self._splitting(
            self.panels.in_order({key: dial.options[-1] / 1.01 for key, dial in self.dials.items()})
        )
        self._tables = {id(panel): self._front(panel) for panel in draft if isinstance(panel, TablePanel)}
        blocks = grouped(draft, PADDING, self._fit_together)
        if self.room.small:
            blocks = self._reordered(blocks)
        plan = self._choose(blocks)
        self._turn_to(plan.indices)
        self.pages = self._pages(self._rows_of(self.panels.in_order(self.scales), blocks), plan)

    def _pages(self, blocks: list[Block], plan: Plan) -> list[list[Cell]]:
        return [
            self._page(
                blocks[run.start : run.stop], plan.fronts[run.start : run.stop], self.room.field(number)
            )
            for number, run in enumerate(plan.runs)
        ]

    def _blank(self, blocks: list[Block], plan: Plan) -> float:
        """The largest blank that a plan would leave, as a share of a page."""
        self._turn_to(plan.indices)
        page, blanks = self.room.later.width * self.room.later.height, [0.0]
        for cells in self._pages(blocks, plan):
            for panel, box, outer, _ in (
                c for c in cells if c.outer.width * c.outer.height > MOST_BLANK * page
            ):
                if isinstance(panel, ViewPanel):
                    tables = [c.box.corners() for c in cells if c.outer == outer and c.panel is not panel]
                    ink = panel.strokes(inner(box), self.scales) + [
                        np.array(each)[[0, 2, 1, 3]] for each in tables
                    ]
                    blanks.append(largest_blank(outer, ink))
                elif box == outer:
                    blanks.append(panel.blank_in(inner(box)))
        return max(blanks) / page

    def _reordered(self, blocks: list[Block]) -> list[Block]:
        """Where it saves a page, a table or a small view changes places with its neighbour."""
        start = self._indices
        self._shrink(1.0)

        def length(order: list[Block]) -> tuple[int, float]:
            return self.packer.length(self._fronts(order))

        best, shortest = blocks, (natural := length(blocks))
        for number in range(len(blocks) - 1):
            if may_swap(*best[number : number + 2]):
                trial = [*best[:number], best[number + 1], best[number], *best[number + 2 :]]
                if (found := length(trial)) < shortest:
                    best, shortest = trial, found
        self._turn_to(start)
        return best if shortest[0] < natural[0] else blocks

    @property
    def scales(self) -> dict[str, float]:
        return {key: dial.value for key, dial in self.dials.items()}

    @property
    def _indices(self) -> list[int]:
        return [dial.index for dial in self.dials.values()]

    def _turn_to(self, indices: list[int]) -> None:
        for dial, index in zip(self.dials.values(), indices, strict=True):
            dial.index = index

    def _nested(self, pair: list[Block], fronts: list[Front], cell: Box) -> list[Cell]:
        nest = next(
            each
            for each in self._nests[tuple(fronts)]
            if each.size[0] <= cell.width + 1e-3 and each.size[1] <= cell.height + 1e-3
        )
        shift = cell.centre - nest.whole.centre
        view, table = nest.view.moved(shift), nest.table.moved(shift)
        return [
            Cell(panel, table, cell) if isinstance(panel, TablePanel) else Cell(panel, view, cell, table)
            for panel in pair
            if not isinstance(panel, Group)
        ]

    def _page(self, blocks: list[Block], fronts: list[Front], field: Box) -> list[Cell]:
        boxes, cells = self.packer.arrange(tuple(fronts), field), list[Cell]()
        for number, (block, box) in enumerate(zip(blocks, boxes, strict=True)):
            if boxes[number + 1 : number + 2] == [box]:
                cells += self._nested(blocks[number : number + 2], fronts[number : number + 2], box)
            elif isinstance(block, Group):
                cells += [Cell(member, own, own) for member, own in block.cells(box, self.scales)]
            elif boxes.count(box) == 1:
                cells.append(Cell(block, box, box))
        return cells

    def _front(self, block: Block) -> Front:
        if isinstance(block, TablePanel):
            return self._tables.get(id(block)) or self._padded(block.sizes)
        views = tuple(member.view for member in block.members) if isinstance(block, Group) else block.view
        key = views, tuple(self.dials[key].value for key in block.keys)
        if key not in self._view_fronts:
            sizes = block.sizes(self.scales)
            self._view_fronts[key] = (
                self.packer.pruned(sizes) if isinstance(block, Group) else self._padded(sizes)
            )
        return self._view_fronts[key]

    def _fronts(self, blocks: list[Block]) -> list[Front]:
        """Each block's front, with the packer told of any table that can stand in a view's corner."""
        fronts = list(map(self._front, blocks))
        for (first, second), pair in zip(pairwise(blocks), pairwise(fronts), strict=True):
            table, view = (first, second) if isinstance(first, TablePanel) else (second, first)
            small = isinstance(table, TablePanel) and table.name in CORNER_TABLES
            if small and isinstance(view, ViewPanel) and all(pair) and pair not in self._nests:
                cell = Box(0, 0, *view.size(self.scales)).inset(-PADDING)
                found = nests(cell, view.outline(self.scales), self._front(table), table_first=table is first)
                self._nests[pair], self.packer.nested[pair] = found, [nest.size for nest in found]
        return fronts

    def _padded(self, sizes: list[tuple[float, float]]) -> Front:
        return self.packer.pruned((w + 2 * PADDING, h + 2 * PADDING) for w, h in sizes)

    def _fit_alone(self, panel: ViewPanel, fixed: Mapping[str, FixedScale], height: float) -> None:
        def fits() -> bool:
            return any(size[1] <= height for size in self._front(panel))

        key = panel.view.scale.key
        dial = self.dials[key]
        if key in FOLLOW_SPACE and "space" in fixed and key not in fixed:
            self.dials[key] = Dial(dial.scale, dial.extent, [fixed_value(dial.scale, fixed, "space")])
            if not fits():
                self.dials[key] = dial
        while not fits():
            wide, tall = panel.size(self.scales)
            too_wide = wide + 2 * PADDING > self.room.later.width
            dial = self.dials[panel.view.across.key if too_wide else key]
            if dial.index == 0:
                stated = statement(dial.value, dial.scale.unit, inches=panel.inches)
                raise DoesNotFit(
                    f"{f'at {stated} ' if dial.scale.key in fixed else ''}the {panel.name} view needs "
                    f"{wide:.0f} × {tall:.0f} mm, more than {self.room.paper.name} paper has; choose larger "
                    "paper or a smaller scale",
                    f"scales.{dial.scale.key}",
                )
            dial.index -= 1

    def _fit_together(self, group: Group) -> bool:
        """Whether a group fits a page, if need be with its graphs smaller."""
        dials = [self.dials[key] for key in dict.fromkeys(group.keys) if self.dials[key].minor]
        before = self._indices
        while not self._on_any_page(group) and (yielding := [dial for dial in dials if dial.may_shrink()]):
            max(yielding, key=lambda dial: dial.size / dial.scale.least).index -= 1
        if self._on_any_page(group):
            return True
        self._turn_to(before)
        return False

    def _on_any_page(self, block: Block) -> bool:
        return self.packer.fits([self._front(block)], range(1))

    def _splitting(self, panels: list[Panel]) -> list[Panel]:
        """The panels, with any table that is too long for a page cut into pieces."""
        pieces: list[Panel] = []
        for panel in panels:
            if isinstance(panel, ViewPanel) or self._on_any_page(panel):
                pieces.append(panel)
            elif len(panel.rows) > 1:
                pieces += self._splitting(list(panel.halves()))
            else:
                raise DoesNotFit(
                    f"the {panel.name} table is too wide for {self.room.paper.name} paper; "
                    "choose larger paper or smaller lettering",
                    "paper",
                )
        return pieces

    @staticmethod
    def _rows_of(whole: list[Panel], draft: list[Block]) -> list[Block]:
        """The drafted panels, with their tables' final wording."""
        rows = {
            (panel.part, panel.name): iter(panel.rows) for panel in whole if isinstance(panel, TablePanel)
        }
        return [
            panel.reworded([next(rows[panel.part, panel.name]) for _ in panel.rows])
            if isinstance(panel, TablePanel)
            else panel
            for panel in draft
        ]

    def _plans(self, blocks: list[Block], start: list[int], some: range) -> Iterator[Plan]:
        """Ways to fill the pages, from the given scales upwards."""
        page = self.room.later.width * self.room.later.height

        def areas(fronts: list[Front]) -> list[float]:
            return [min(w * h for w, h in front) / page for front in fronts]

        self._turn_to(start)
        first = self._fronts(blocks)
        loads = [
            area * (1 if isinstance(p, TablePanel) else 2.5)
            for p, area in zip(blocks, areas(first), strict=True)
        ]
        for runs in self.packer.paginations(first, loads, some.stop)[some.start :]:
            self._turn_to(start)
            fronts = self._grown(blocks, first, runs)
            emptiest = min(sum(areas(fronts)[run.start : run.stop]) for run in runs)
            smallest = min(
                [d.size / d.scale.least for d in self.dials.values() if not d.minor and len(d.options) > 1]
                + [1.7]
            )
            yield Plan(smallest, emptiest, runs, fronts, self._indices)

    def _shrink(self, share: float) -> None:
        """Make every view as small as a share of its floor allows."""
        for dial in self.dials.values():
            while dial.may_shrink(share):
                dial.index -= 1

    def _best(self, blocks: list[Block], start: list[int], share: float | None = None) -> Plan:
        """The best plan from some scales or smaller ones upwards. It leaves no great blank if it can."""
        self._turn_to(start)
        if share:
            self._shrink(share)
        start, tried = self._indices, list[Plan]()
        for some in (range(FEW_PLANS), range(FEW_PLANS, MANY_PLANS)):
            for plan in sorted(self._plans(blocks, start, some), key=lambda each: -each.merit):
                tried.append(plan._replace(blank=self._blank(blocks, plan)))
                if tried[-1].blank <= MOST_BLANK:
                    return tried[-1]
        return min(tried, key=lambda plan: plan.blank)

    def _choose(self, blocks: list[Block]) -> Plan:
        start = self._indices
        best = self._best(blocks, start, 1.0 if self.room.small else None)  # on small paper every page counts
        if len(best.runs) > 1 and not self.room.small:
            # Views a little smaller than they like to be are better than a half-empty page, and
            # better than parting them over two.
            other = self._best(blocks, start, 1.0)
            sparse, shorter = (
                best.emptiest < 0.62 or best.blank > MOST_BLANK,
                len(other.runs) < len(best.runs),
            )
            if (sparse and other.merit > best.merit) or (shorter and (sparse or other.smallest > 0.7)):
                best = other
        for share in SMALLER if self.panels.close else ():
            if len(best.runs) > 1 and len((other := self._best(blocks, start, share)).runs) < len(best.runs):
                best = other
        return best

    def _grown(self, blocks: list[Block], fronts: list[Front], runs: list[range]) -> list[Front]:
        """Enlarge the smallest view, again and again, for as long as every page still fits."""
        growing = list(self.dials.values())
        while growing := [dial for dial in growing if dial.index + 1 < len(dial.options)]:
            dial = min(growing, key=lambda d: (d.minor, d.size / d.scale.least))
            dial.index += 1
            trial = self._fronts(blocks)
            if all(self.packer.fits(trial, run) for run in runs):
                fronts = trial
            else:
                dial.index -= 1
                growing.remove(dial)
        return fronts


def inner(cell: Box) -> Box:
    return cell.inset(PADDING)

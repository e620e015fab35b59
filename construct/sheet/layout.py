"""Choosing the scales and the pages for one part of a construction."""

from collections.abc import Mapping
from dataclasses import dataclass

from construct.base.errors import InputError
from construct.geometry.record import Scale
from construct.problems.quantities import UNITS
from construct.problems.settings import FixedScale, Paper
from construct.sheet.frame import field
from construct.sheet.packing import Front, Packer
from construct.sheet.panels import Panel, Panels, ViewPanel
from construct.sheet.primitives import Box
from construct.sheet.scales import ladder, statement
from construct.sheet.tables import TablePanel

PADDING = 3.5
# These views redraw the mechanism, so they follow a scale fixed for `space` where it fits.
FOLLOW_SPACE = ("centres", "klein", "extremes", "paths", "cam")


class DoesNotFit(InputError):
    """A fixed scale, or the lettering, is too large for the paper."""


@dataclass
class Dial:
    """One scale while it is being chosen."""

    scale: Scale
    extent: float
    options: list[float]  # smallest drawing first
    index: int = 0

    @property
    def value(self) -> float:
        return self.options[self.index]

    @property
    def size(self) -> float:
        return self.extent / self.value


def fixed_value(scale: Scale, fixed: Mapping[str, FixedScale], key: str) -> float:
    """The user's scale for a view, if it is of the view's kind."""
    wanted = UNITS[scale.unit.lower()][0] if scale.unit.lower() in UNITS else "length"
    if fixed[key].dimension != wanted:
        example = statement(2, scale.unit or "mm", False)
        raise InputError(f'scales.{key}: this is not a scale of {wanted}; write it as "{example}"', f"scales.{key}")
    return fixed[key].value


def _dials(views: list[ViewPanel], fixed: Mapping[str, FixedScale], inches: bool, roominess: float) -> dict[str, Dial]:
    extents: dict[str, tuple[Scale, float]] = {}
    for panel in views:
        for scale, extent in zip((panel.view.across, panel.view.scale), panel.footprint.extents(), strict=True):
            first, most = extents.get(scale.key, (scale, 0.0))
            extents[scale.key] = first, max(most, extent)
    dials = {}
    for key, (scale, extent) in extents.items():
        if key in fixed:
            options = [fixed_value(scale, fixed, key)]
        elif extent < 1e-15:
            options = [1.0]
        elif scale.unit:
            options = ladder(extent, scale.unit, inches)
        else:
            options = [extent / (scale.least * 1.15**n) for n in range(-4, 16)]
        options = [s for s in options if extent / s <= scale.most * roominess] or options[:1]
        start = next((n for n, s in enumerate(options) if extent / s >= scale.least - 0.01), len(options) - 1)
        dials[key] = Dial(scale, extent, options, start)
    return dials


class Layout:
    """The scales of one part, and the cell of each panel on each of its pages."""

    def __init__(self, panels: Panels, paper: Paper, fixed: Mapping[str, FixedScale]) -> None:
        self.field, self.paper = field(paper), paper
        self.packer = Packer(self.field.width, self.field.height)
        views = list(panels.views.values())
        self.dials = _dials(views, fixed, panels.inches, max(1.0, paper.width / 420))
        for view in views:
            self._fit_alone(view, fixed)
        # Tables are first measured with the widest readings that a ruler could give.
        draft = self._splitting(panels.in_order({key: dial.options[-1] / 1.01 for key, dial in self.dials.items()}))
        fronts = [self._front(panel) for panel in draft]
        loads = [
            min(w * h for w, h in front) * (2.5 if isinstance(panel, ViewPanel) else 1)
            for panel, front in zip(draft, fronts, strict=True)
        ]
        runs = self.packer.paginate(fronts, loads)
        self._grow(draft, fronts, runs)
        final = self._rows_of(panels.in_order(self.scales), draft)
        self.pages = [
            list(zip(final[run.start : run.stop], self.packer.arrange(tuple(fronts[run.start : run.stop]), self.field)[1], strict=True))
            for run in runs
        ]

    @property
    def scales(self) -> dict[str, float]:
        return {key: dial.value for key, dial in self.dials.items()}

    def _front(self, panel: Panel) -> Front:
        sizes = [panel.size(self.scales)] if isinstance(panel, ViewPanel) else panel.sizes
        return self.packer.pruned((w + 2 * PADDING, h + 2 * PADDING) for w, h in sizes)

    def _fit_alone(self, panel: ViewPanel, fixed: Mapping[str, FixedScale]) -> None:
        key = panel.view.scale.key
        dial = self.dials[key]
        if key in FOLLOW_SPACE and "space" in fixed and key not in fixed:
            self.dials[key] = Dial(dial.scale, dial.extent, [fixed_value(dial.scale, fixed, "space")])
            if not self._front(panel):
                self.dials[key] = dial
        while not self._front(panel):
            width, height = panel.size(self.scales)
            too_wide = width + 2 * PADDING > self.field.width
            dial = self.dials[panel.view.across.key if too_wide else key]
            if dial.index == 0:
                cause = f"at {statement(dial.value, dial.scale.unit, panel.inches)} " * (dial.scale.key in fixed)
                raise DoesNotFit(
                    f"{cause}the {panel.name} view needs {width:.0f} × {height:.0f} mm, more than "
                    f"{self.paper.name} paper has; choose larger paper or a smaller scale",
                    f"scales.{dial.scale.key}",
                )
            dial.index -= 1

    def _splitting(self, panels: list[Panel]) -> list[Panel]:
        """The panels, with any table that is too long for a page cut into pieces."""
        pieces: list[Panel] = []
        for panel in panels:
            if isinstance(panel, ViewPanel) or self._front(panel):
                pieces.append(panel)
            elif len(panel.rows) > 1:
                pieces += self._splitting(list(panel.halves()))
            else:
                raise DoesNotFit(
                    f"the {panel.name} table is too wide for {self.paper.name} paper; "
                    "choose larger paper or smaller lettering",
                    "paper",
                )
        return pieces

    @staticmethod
    def _rows_of(whole: list[Panel], draft: list[Panel]) -> list[Panel]:
        """The drafted panels, with their tables' final wording."""
        rows = {panel.name: iter(panel.rows) for panel in whole if isinstance(panel, TablePanel)}
        return [
            panel.reworded([next(rows[panel.name]) for _ in panel.rows]) if isinstance(panel, TablePanel) else panel
            for panel in draft
        ]

    def _grow(self, panels: list[Panel], fronts: list[Front], runs: list[range]) -> None:
        """Enlarge the smallest view, again and again, for as long as every page still fits."""
        growing = list(self.dials.values())
        while growing := [dial for dial in growing if dial.index + 1 < len(dial.options)]:
            dial = min(growing, key=lambda d: d.size / d.scale.least)
            dial.index += 1
            trial = [
                self._front(p) if isinstance(p, ViewPanel) and dial.scale.key in (p.view.scale.key, p.view.across.key) else front
                for p, front in zip(panels, fronts, strict=True)
            ]
            if all(self.packer.front(tuple(trial[run.start : run.stop])) for run in runs):
                fronts[:] = trial
            else:
                dial.index -= 1
                growing.remove(dial)


def inner(cell: Box) -> Box:
    return cell.inset(PADDING)

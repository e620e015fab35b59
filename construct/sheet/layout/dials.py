"""The scales that a layout may choose among, and where each would like to start."""

from collections.abc import Mapping
from itertools import combinations

from msgspec import Struct

from construct.base.errors import InputError
from construct.board.canvas import Scale
from construct.problems.quantities import meaning_of
from construct.problems.settings import FixedScale
from construct.sheet.layout.view_panel import ViewPanel
from construct.sheet.scales import ladder, statement

ELBOW_ROOM = 12.0  # between neighbouring named points
MANY_POINTS = 11
MEASURED_VIEWS = ("space", "velocity", "acceleration")
MEASURABLE = 70.2  # the least that those should be from one named point to another, in mm


class Dial(Struct):
    """One scale while it is being chosen."""

    scale: Scale
    extent: float
    options: list[float]  # smallest drawing first
    index: int = 0
    minor: bool = False  # graphs and sketches take only the room that constructions leave
    floor: float = 0.0  # the size below which it could not well be read and measured

    @property
    def value(self) -> float:
        return self.options[self.index]

    @property
    def size(self) -> float:
        return self.extent / self.value

    def may_shrink(self, share: float = 1.0) -> bool:
        """Whether the next smaller drawing is at least a share of its floor."""
        return self.index > 0 and self.extent / self.options[self.index - 1] >= share * self.floor


def dimension_of(scale: Scale) -> str:
    meaning = meaning_of(scale.unit)
    return meaning[0] if meaning else "length"


def fixed_value(scale: Scale, fixed: Mapping[str, FixedScale], key: str) -> float:
    """The user's scale for a view, if it is of the view's kind."""
    if fixed[key].dimension != (wanted := dimension_of(scale)):
        example = statement(2, scale.unit or "mm", inches=False)
        raise InputError(
            f'scales.{key}: this is not a scale of {wanted}; write it as "{example}"', f"scales.{key}"
        )
    return fixed[key].value


def _wants(panel: ViewPanel) -> list[Dial]:
    """What one view asks of each of its scales."""
    view, footprint = panel.view, panel.footprint
    if not view.measurable:
        pairs = zip((view.across, view.scale), footprint.extents(), strict=True)
        return [Dial(scale, extent, [], minor=True, floor=0.6 * scale.least) for scale, extent in pairs]
    # A figure whose points crowd together needs more paper than its outline suggests.
    least, extent = view.scale.least, max(footprint.extents())
    wanted = ELBOW_ROOM * extent / footprint.spacing()
    liked, floor = max(least, min(wanted, 1.8 * least, 215)), max(0.58 * least, min(least, 50))
    if (
        footprint.point_count >= MANY_POINTS and wanted > 120
    ):  # labels among many points have fewer ways to stand
        liked = max(least, min(1.35 * wanted, 210))
        floor = 0.5 * liked
    reach = max((abs(a - b) for a, b in combinations(view.points.values(), 2)), default=0.0)
    if view.name in MEASURED_VIEWS and reach:
        floor = max(floor, MEASURABLE * extent / reach)
    return [Dial(view.scale._replace(least=max(liked, floor)), extent, [], floor=floor)]


def _options(dial: Dial, fixed: Mapping[str, FixedScale], *, inches: bool) -> list[float]:
    scale, extent = dial.scale, dial.extent
    if scale.key in fixed:
        return [fixed_value(scale, fixed, scale.key)]
    if extent < 1e-15:
        return [1.0]
    if scale.unit:
        return ladder(extent, scale.unit, inches=inches)
    return [extent / (scale.least * 1.15**n) for n in range(-4, 16)]


def dials_for(
    views: list[ViewPanel], fixed: Mapping[str, FixedScale], *, inches: bool, roominess: float
) -> dict[str, Dial]:
    dials: dict[str, Dial] = {}
    for want in (want for panel in views for want in _wants(panel)):
        dial = dials.setdefault(want.scale.key, want)
        dial.scale, dial.minor = (
            max(dial.scale, want.scale, key=lambda each: each.least),
            dial.minor and want.minor,
        )
        dial.extent, dial.floor = max(dial.extent, want.extent), max(dial.floor, want.floor)
    for dial in dials.values():
        options = _options(dial, fixed, inches=inches)
        dial.options = [s for s in options if dial.extent / s <= dial.scale.most * roominess] or options[:1]
        # Round scales are far apart, so one that is a little under what it likes will do.
        enough = max(0.85 * dial.scale.least, dial.floor)
        large = (n for n, s in enumerate(dial.options) if dial.extent / s >= enough - 0.01)
        dial.index = next(large, len(dial.options) - 1)
    return dials

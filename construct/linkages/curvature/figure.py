"""What every construction of a path's curvature shares: the linkage, its pole, and the centre's results."""

import math
from collections.abc import Sequence

from msgspec import Struct

from construct.base.markup import joined, q, sub, sym
from construct.board import measure
from construct.board.canvas import Label, Point, Scale
from construct.board.handles import Straight
from construct.board.record import Part
from construct.board.results import calculated, direction_of
from construct.board.view import View
from construct.geometry.plane import Ruled, foot, span, unit
from construct.geometry.window import Window
from construct.linkages.analysis.mechanism import Mechanism
from construct.linkages.curvature.model import CouplerMotion
from construct.linkages.model.bodies import Pose
from construct.linkages.space.diagram import redraw
from construct.linkages.space.skeleton import Skeleton
from construct.linkages.synthesis.coupler_curve import draw_path, rough_path
from construct.linkages.synthesis.precision_positions import spare_letters

GROWTH = 3.2  # times the linkage's size: a point further off is only pointed to
CIRCLE_GROWTH = 6.0  # in a view of the inflection circle, which is often far larger than the linkage


class Study(Struct, frozen=True):
    """The coupler points whose paths are asked about."""

    mechanism: Mechanism
    names: Sequence[str]  # of the four-bar
    points: Sequence[str]

    @property
    def at(self) -> dict[str, complex]:
        return self.mechanism.pose.points

    @property
    def motion(self) -> CouplerMotion:
        a, b, c, d = (self.at[name] for name in self.names)
        return CouplerMotion(a, b, c, d)

    @property
    def centres(self) -> list[complex]:
        return [at for name in self.points if (at := self.motion.centre(self.at[name])) is not None]

    def is_ordinary(self, name: str) -> bool:
        """Whether a point's centre of curvature is neither at infinity nor at the point itself."""
        motion, at = self.motion, self.at[name]
        return motion.centre(at) is not None and not motion.at_cusp(at)

    def window(
        self, needed: Sequence[complex], wished: Sequence[complex] = (), growth: float = GROWTH
    ) -> Window:
        """Round the linkage, with room for as many points as there can be; first for those `needed`."""
        core = list(self.at.values())
        held = [*core, *filter(Window.round(core, needed, growth, margin=1e-6).holds, needed)]
        return Window.round(held, wished, growth * span(core) / span(held), margin=0.1)

    def circle_room(self) -> tuple[list[complex], list[complex]]:
        """The points that the inflection circle's construction needs, and the bounds of the circle."""
        motion = self.motion
        pole, far = motion.pole or 0j, motion.inflection_pole
        rays = (motion.b - motion.a, motion.c - motion.d, *(self.at[name] - pole for name in self.points))
        rim = [(pole + far) / 2 + way * abs(far - pole) / 2 for way in (1, 1j, -1, -1j)]
        return [pole, far, *(foot(far, Ruled(pole, unit(ray))) for ray in rays)], rim

    def label(self, wished: str, below: str = "", *, away_from: complex | None = None) -> Label:
        """For a point of the construction, by a letter that the linkage has not taken."""
        if below:
            return Label(sub(wished, below), f"{wished}_{below}", away_from=away_from)
        letter = dict(zip("IJQW", spare_letters(self.at, "IJQW"), strict=True))[wished]
        return Label(sym(letter), letter, "other" if wished == "I" else "dot", away_from=away_from)


class Figure(Struct):
    part: Part
    view: View
    study: Study
    pose: Pose

    @staticmethod
    def begin(
        part: Part, study: Study, title: str, needed: Sequence[complex], *, circle: bool = False
    ) -> "Figure":
        """With room for the points `needed`, and then for the inflection `circle` or else for the paths."""
        view = part.view("curvature", title, Scale("curvature", "mm", 130))
        pose = redraw(part, view, study.mechanism)
        if circle:
            feet, rim = study.circle_room()
            view.window = study.window([*needed, *feet], rim, CIRCLE_GROWTH)
        else:
            view.window = study.window(
                needed, [at for n in study.points for at in rough_path(study.mechanism, n)]
            )
        return Figure(part, view, study, pose)

    def again(self, needed: complex) -> "Figure":
        """The linkage drawn a second time, for its inflection circle."""
        view = self.part.view("inflection", "Inflection circle", Scale("inflection", "mm", 110))
        Skeleton(view, self.study.mechanism.linkage, self.pose).whole()
        feet, rim = self.study.circle_room()
        view.window = self.study.window([needed, *feet], rim, CIRCLE_GROWTH)
        return Figure(self.part, view, self.study, self.pose)

    @property
    def joints(self) -> list[Point]:
        return [self.view.points[name] for name in self.study.names]

    def rays(self) -> tuple[Straight, Straight]:
        a, b, c, d = self.joints
        return self.view.drawn_line(a, b), self.view.drawn_line(d, c)

    def pole(self) -> Point:
        a, b, c, d = (joint.symbol for joint in self.joints)
        label = self.study.label("I")
        self.part.step(
            f"{joined(a, b)} and {joined(d, c)} meet at the pole {label.symbol}, "
            "the coupler's instant centre."
        )
        return self.view.meet(*self.rays(), label)

    def centre_label(self, name: str) -> Label:
        return self.study.label("O", name, away_from=self.view.points[name])

    def give_centre(self, name: str, centre: Point) -> None:
        part, view, point = self.part, self.view, self.view.points[name]
        part.say(f"This is the centre of curvature; measure {joined(centre.symbol, point.symbol)}.")
        radius = measure.length(f"curvature_radius_{name}", sub("ρ", name), centre, point)
        draw_path(view, self.study.mechanism, name, "ghost")
        if view.shows(centre):
            view.segment(centre, point, role="result", label=radius.symbol)
        spread = min(0.6 * math.pi, 0.7 * self.study.motion.size / abs(point - centre))
        view.circle_through(centre, point, role="component", towards=point - centre, spread=spread)
        part.give(radius, measure.position(f"curvature_centre_{name}", f"Centre {centre.symbol}", centre))
        self._expect(name)

    def give_special(self, name: str) -> None:
        """For a point that is not ordinary."""
        part, motion, at = self.part, self.study.motion, self.study.at[name]
        symbol, cusp = self.centre_label(name).symbol, motion.at_cusp(at)
        part.step(
            f"{sym(name)} is at the pole, so its path has a cusp there, with a radius of {q(0)}."
            if cusp
            else f"{sym(name)} is at an inflection of its path, which is straight there: "
            "it has no centre of curvature."
        )
        draw_path(self.view, self.study.mechanism, name, "ghost")
        centre = calculated(f"curvature_centre_{name}", at if cusp else None, "mm", f"Centre {symbol}")
        centre.direction = None if cusp else direction_of(1j * motion.velocity(at))
        part.give(calculated(f"curvature_radius_{name}", 0.0 if cusp else None, "mm", sub("ρ", name)), centre)

    def _expect(self, name: str) -> None:
        at = self.study.at[name]
        centre = self.study.motion.centre(at)
        assert centre is not None
        radius = abs(centre - at)
        self.part.expect(
            {
                f"curvature_centre_{name}": centre,
                f"curvature_radius_{name}": radius,
                f"euler_savary_{name}": radius,
            }
        )

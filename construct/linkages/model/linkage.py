"""A planar linkage: rigid bodies, the joints between them and the drivers that move them."""

import cmath
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from msgspec import Struct, field
from msgspec.structs import replace

from construct.base.errors import InputError, unknown
from construct.geometry.plane import dot, span, unit
from construct.geometry.stance import Stance
from construct.linkages.model.bodies import FRAME, Body, Group, Many, Placing, Pose, Role, Twist
from construct.linkages.model.conditions import Condition
from construct.linkages.model.contacts import Contact, Disc, Face
from construct.linkages.model.drivers import Crank, Driver, Piston
from construct.linkages.model.joints import Cylinder, Joint, Pin, Slide
from construct.linkages.model.loading import Loading
from construct.linkages.model.loci import POLE

MANY_LINKS = 8  # past this, a whole polygon or all the instant centres would be a tangle


class Guideline(NamedTuple):
    """A line of a body, in its axes, for something to slide along."""

    guide: int
    origin: complex
    way: complex
    names: tuple[str, ...] = ()


class Linkage(Struct, dict=True):
    """Links are numbered from 1 as they stand in `bodies`: the frame, the links, the blocks, each ram's
    barrel and rod, and last whatever stands in for a contact.

    Read the cached properties only once the linkage is complete.
    """

    bodies: list[Body]
    slides: list[Slide] = field(default_factory=list)
    drivers: list[Driver] = field(default_factory=lambda: [Crank(body=1)])
    discs: list[Disc] = field(default_factory=list)
    contacts: list[Contact] = field(default_factory=list)
    # Rolling leaves the position to the figure. For each such contact, one of these says how it stands.
    settings: list[Driver] = field(default_factory=list)
    figured_at: float | None = None  # the lead's position in that figure, if it is to roll on from there
    pin_diameters: dict[str, float] = field(default_factory=dict)
    near: dict[str, complex] = field(default_factory=dict)
    wanted: Callable[[dict[str, complex]], float] | None = None  # greatest for the assembly meant
    assumed: frozenset[str] = frozenset()  # points drawn at a guess, of which no result is given
    in_mm: bool = True  # its file takes bare numbers for millimetres
    crossed: bool = False  # a loop with equal opposite sides is not meant for a parallelogram
    ties: tuple[Twist, ...] = ()  # bodies that are kept parallel, besides those that slide
    condition: Condition | None = None  # that fixes the lead driver's position
    stance: Stance = field(default_factory=Stance)  # in which it has been stood
    loading: Loading = field(default_factory=Loading)

    @staticmethod
    def of(fixed: dict[str, complex], links: dict[tuple[str, str], float]) -> "Linkage":
        bodies = [Body(a + b, {a: 0j, b: complex(length)}) for (a, b), length in links.items()]
        return Linkage([Body("frame", dict(fixed)), *bodies])

    @property
    def fixed(self) -> dict[str, complex]:
        return self.bodies[FRAME].points

    @property
    def lead(self) -> Driver:
        """The first driver, by whose position a cycle is reckoned."""
        return self.drivers[0]

    @property
    def gearing(self) -> list[float]:
        """Each driver's speed over the lead's."""
        lead, *others = self.drivers
        return [1.0, *((other.speed or 0.0) / (lead.speed or 1.0) for other in others)]

    def inputs(self, position: Many) -> list[Many]:
        """Every driver's position when the lead is at `position`, all having kept their speeds."""
        if not self.drivers:
            return []
        moved = position - (self.lead.position or 0.0)
        others = zip(self.drivers[1:], self.gearing[1:], strict=True)
        return [position, *((driver.position or 0.0) + ratio * moved for driver, ratio in others)]

    @property
    def setters(self) -> list[Driver]:
        """All that fixes its position."""
        return [*self.drivers, *self.settings]

    def set_to(self, position: Many) -> list[Many]:
        """The position of each of its setters."""
        return [*self.inputs(position), *(setting.position for setting in self.settings)]

    def position_in(self, pose: Pose, driver: Driver) -> float:
        if isinstance(driver, Crank):
            return cmath.phase(pose.turns[driver.body] * driver.axis)
        slide = self.slides[driver.slide]
        return dot(pose.points[slide.point] - pose.place(slide.guide, slide.origin), slide.direction(pose))

    def set_as(self, pose: Pose) -> "Linkage":
        """With its settings as a pose has them."""
        settings = [replace(each, position=self.position_in(pose, each)) for each in self.settings]
        return replace(self, settings=settings) if settings else self

    def locked(self, position: Many) -> "Linkage":
        """With each slider that is set along a moving link made a point of that link."""
        bodies, gone = list(self.bodies), []
        for setter, travel in zip(self.setters, self.set_to(position), strict=True):
            if isinstance(setter, Piston) and not (slide := self.slides[setter.slide]).on_frame:
                guide = bodies[slide.guide]
                points = guide.points | {slide.point: slide.origin + slide.way * travel}
                bodies[slide.guide] = replace(guide, points=points, is_block=False)
                gone.append(slide)
        if not gone:
            return self
        slides = [replace(slide, locked=True) if slide in gone else slide for slide in self.slides]
        return replace(self, bodies=bodies, slides=slides)

    @property
    def real_count(self) -> int:
        """How many links it has, with the frame."""
        return sum(body.is_real for body in self.bodies)

    @property
    def rams(self) -> list[Slide]:
        """Its sliders on fixed guides."""
        return [slide for slide in self.slides if slide.on_frame and self.bodies[slide.body].is_real]

    @property
    def cylinders(self) -> list[Cylinder]:
        return [slide for slide in self.slides if isinstance(slide, Cylinder)]

    @property
    def slots(self) -> list[Slide]:
        """The slides on moving links that the polygons go through, each with a point under its slider."""
        return [
            s for s in self.slides if not s.on_frame and self.bodies[s.body].role not in ("rod", "spacer")
        ]

    def piston_of(self, slide: Slide) -> Piston | None:
        return next(
            (d for d in self.drivers if isinstance(d, Piston) and self.slides[d.slide] == slide), None
        )

    @cached_property
    def holders(self) -> dict[str, list[int]]:
        """The bodies that each point belongs to."""
        found: dict[str, list[int]] = {}
        for index, body in enumerate(self.bodies):
            for name in body.points:
                found.setdefault(name, []).append(index)
        return found

    @cached_property
    def joints(self) -> list[Joint]:
        """A pin wherever bodies share a point, and then the slides."""
        pins = [Pin(name, tuple(bodies)) for name, bodies in self.holders.items() if len(bodies) > 1]
        return [*pins, *(slide for slide in self.slides if not slide.locked)]

    @cached_property
    def real_joints(self) -> list[Joint]:
        """Those of the mechanism itself, without what stands in for its contacts."""
        holders = {
            name: tuple(k for k in bodies if self.bodies[k].is_real) for name, bodies in self.holders.items()
        }
        pins = [Pin(name, bodies) for name, bodies in holders.items() if len(bodies) > 1]
        return [*pins, *(slide for slide in self.slides if self.bodies[slide.body].is_real)]

    @cached_property
    def joints_on(self) -> list[list[Joint]]:
        """The joints of each body."""
        return [[joint for joint in self.joints if body in joint.bodies] for body in range(len(self.bodies))]

    def pins_of(self, body: int) -> list[str]:
        return [name for name in self.bodies[body].points if len(self.holders[name]) > 1]

    @cached_property
    def size(self) -> float:
        spans = (span(body.points.values()) for body in self.bodies if body.points)
        return max(0.0, *spans, *(disc.radius for disc in self.discs)) or 1.0

    @cached_property
    def groups(self) -> list[Group]:
        """The bodies that turn together, as those do that slide on one another."""
        found = [Group(index, 1) for index in range(len(self.bodies))]
        twists = [*(twist for slide in self.slides for twist in slide.twists()), *self.ties]
        for first, second, way in twists:
            kept, merged = found[first].leader, found[second].leader
            turn = found[first].way * way / found[second].way
            if merged < kept:
                kept, merged, turn = merged, kept, 1 / turn
            if merged != kept:
                found = [Group(kept, old.way * turn) if old.leader == merged else old for old in found]
        return found

    def stood(self, stance: Stance) -> "Linkage":
        """The same links, turned or mirrored. Its drivers keep their angles and senses."""

        def moved(body: int, at: complex) -> complex:
            if body == FRAME:
                return complex(stance.place(at))
            return at.conjugate() if stance.mirrored else at

        def wanted(at: dict[str, complex]) -> float:
            return (
                self.wanted({name: stance.undone().place(z) for name, z in at.items()})
                if self.wanted
                else 0.0
            )

        return replace(
            self,
            bodies=[
                replace(body, points={name: moved(index, at) for name, at in body.points.items()})
                for index, body in enumerate(self.bodies)
            ],
            slides=[
                replace(s, origin=moved(s.guide, s.origin), way=moved(s.guide, s.way)) for s in self.slides
            ],
            contacts=[
                replace(
                    c,
                    other=face._replace(origin=moved(face.body, face.origin), way=moved(face.body, face.way)),
                )
                if isinstance(face := c.other, Face)
                else c
                for c in self.contacts
            ],
            near={name: stance.place(at) for name, at in self.near.items()},
            wanted=wanted if self.wanted else None,
            stance=stance,
        )

    def placing(self) -> Placing:
        """The frame alone, for the rest to be put on."""
        return Placing(self.bodies, self.groups)

    @property
    def links(self) -> list[int]:
        """The moving links that are not blocks."""
        moving = list(enumerate(self.bodies))[1:]
        return [index for index, body in moving if not body.is_block and body.role != "spacer"]

    @property
    def moving_points(self) -> list[str]:
        return [name for name in self.holders if name not in self.fixed]

    def has_point(self, name: str) -> bool:
        return any(name in body.points for body in self.bodies)

    def carrier(self, a: str, b: str) -> int:
        """The body that has both points."""
        for index, body in enumerate(self.bodies):
            if a in body.points and b in body.points:
                return index
        raise unknown("link", a + b, (self.bodies[index].name for index in self.links))

    def point(self, name: str) -> str:
        if not self.has_point(name):
            raise unknown("point", name, dict.fromkeys(name for body in self.bodies for name in body.points))
        return name

    def add_point(self, name: str, on: tuple[str, str], offset: complex) -> None:
        """A point at `offset` from the first of two points, with +x towards the second."""
        body = self.bodies[self.carrier(*on)]
        start = body.points[on[0]]
        local = start + unit(body.points[on[1]] - start) * offset
        for other, where in body.points.items():
            if other == name:
                raise InputError(f"{name} is already a point of {body.name}; choose another name")
            if abs(where - local) < 1e-6:
                raise InputError(f"{name} falls on {other}; move it, or use {other} itself")
        body.points[name], body.bases[name] = local, on

    def line_of(self, a: str, b: str) -> Guideline:
        guide = self.carrier(a, b)
        points = self.bodies[guide].points
        return Guideline(guide, points[a], unit(points[b] - points[a]), (a, b))

    def _name_under(self, point: str, guide: int) -> str:
        """B3 is the point of link 3 that coincides with B."""
        number = guide + 1
        while self.has_point(f"{point}{number}"):
            number *= 11
        return f"{point}{number}"

    def add_slide(self, body: int, point: str, line: Guideline) -> None:
        under = POLE if line.guide == FRAME else self._name_under(point, line.guide)
        self.slides.append(
            Slide(
                body=body,
                point=point,
                guide=line.guide,
                origin=line.origin,
                way=line.way,
                line=line.names,
                under=under,
            )
        )

    def with_slide_at(self, slide: Slide, point: str) -> "Linkage":
        """The same linkage, with a link's slide on a moving guide reckoned at the link's other end."""
        other = replace(slide, point=point, under=self._name_under(point, slide.guide))
        return replace(self, slides=[other if each == slide else each for each in self.slides])

    def add_cylinder(self, first: str, second: str) -> None:
        barrel = len(self.bodies)
        self.bodies.append(Body(first + second, {first: 0j}, is_block=True, role="barrel"))
        self.bodies.append(Body(f"the rod at {second}", {second: 0j}, is_block=True, role="rod"))
        self.slides.append(
            Cylinder(
                body=barrel + 1,
                point=second,
                guide=barrel,
                origin=0j,
                way=1 + 0j,
                line=(first, second),
                under=first,
            )
        )

    def add_block(self, point: str, line: Guideline, role: Role = "") -> None:
        self.bodies.append(Body(f"block {point}", {point: 0j}, is_block=True, role=role))
        self.add_slide(len(self.bodies) - 1, point, line)

    def pivot_of(self, index: int) -> str | None:
        return next((name for name in self.bodies[index].points if name in self.fixed), None)

    def base_and_tip(self, index: int) -> tuple[str, str]:
        """A link's ends, with its fixed pivot first if it has one."""
        first, second = self.bodies[index].ends
        pivot = self.pivot_of(index)
        return (first, second) if pivot in (None, first) else (str(pivot), first)

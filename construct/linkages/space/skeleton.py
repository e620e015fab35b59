"""A linkage dressed in its symbols: bearings, links, slots and blocks, between points already found."""

from collections.abc import Iterable

import numpy as np
from msgspec import Struct

from construct.base.markup import q, sym
from construct.board.canvas import Label, named
from construct.board.marks import Block, Circle, Curve, Guide, Line, Pivot, Ram
from construct.board.view import View
from construct.geometry.plane import Ruled, bounds, cross, dot, ends, foot, unit
from construct.linkages.model.bodies import FRAME, Pose
from construct.linkages.model.contacts import Contact, Face
from construct.linkages.model.joints import Cylinder, Slide
from construct.linkages.model.linkage import Linkage


def clear_side(ways: list[complex]) -> complex:
    """The side of a pivot for its bearing: below, unless a link is in the way."""
    sides = (-1j, 1j, -1 + 0j, 1 + 0j)
    crowding = {side: max((dot(side, unit(way)) for way in ways if way), default=-1.0) for side in sides}
    return next((side for side in sides if crowding[side] < 0.6), min(sides, key=lambda side: crowding[side]))


def hatched_side(way: complex, rods: Iterable[complex]) -> complex:
    """Nought, for the usual side, if no rod leaves the line steeply enough to cross the hatching."""
    lean = sum(cross(way, unit(rod)) for rod in rods if abs(cross(way, unit(rod))) > 0.12)
    return -1j * way * lean


def _ways_from(linkage: Linkage, pose: Pose, name: str) -> list[complex]:
    """The directions in which links leave a point."""
    at, links = pose.points, [k for k in linkage.holders[name] if k != FRAME]
    ways = [
        at[other] - at[name] for k in links if linkage.bodies[k].is_real for other in linkage.bodies[k].points
    ]
    ways += [at[end] - at[name] for ram in linkage.cylinders if name in ram.line for end in ram.line]
    for slide in (slide for slide in linkage.slots if linkage.bodies[slide.body].is_real):
        if slide.point == name:
            ways += [slide.direction(pose), -slide.direction(pose)]
        elif slide.guide in links:
            ways.append(at[slide.point] - at[name])
    return [unit(way) for way in ways if abs(way) > 1e-9]


def middle_of(linkage: Linkage, pose: Pose, body: int) -> complex:
    names = next((ram.line for ram in linkage.cylinders if body in ram.bodies), linkage.bodies[body].points)
    return sum(pose.points[name] for name in names) / len(names)


def joint_label(linkage: Linkage, pose: Pose, name: str) -> Label:
    """A point's name, on the side that its links leave free."""
    outwards = unit(pose.points[name] - sum(bounds(pose.points.values())) / 2)
    away = 0.2 * outwards - sum(_ways_from(linkage, pose, name))
    return named(
        name, "pin" if sum(linkage.bodies[k].is_real for k in linkage.holders[name]) > 1 else "dot", away=away
    )


class Skeleton(Struct):
    """Draws a linkage piece by piece, so that a construction can put each in its own step."""

    view: View
    linkage: Linkage
    pose: Pose
    numbered: bool = False
    lengths: bool = False  # links are lettered with their lengths, unless they are numbered

    @property
    def at(self) -> dict[str, complex]:
        return self.pose.points

    def _number(self, index: int) -> str:
        return f"*{index + 1}*" if self.numbered else ""

    def point(self, name: str) -> None:
        if name not in self.view.points:
            self.view.mark(self.at[name], joint_label(self.linkage, self.pose, name))

    def bearings(self) -> None:
        for name in self.linkage.fixed:
            if any(self.linkage.bodies[k].is_real for k in self.linkage.holders[name][1:]):
                side = clear_side(_ways_from(self.linkage, self.pose, name))
                self.view.add(Pivot(self.at[name], side, self._number(FRAME)))
            self.point(name)
        self.discs(FRAME)

    def stroke_start(self, slide: Slide) -> complex:
        """Where a line of stroke is drawn from: opposite the fixed point that is nearest to its slider."""
        line = Ruled(self.at[slide.point], slide.way)
        feet = [foot(self.at[name], line) for name in self.linkage.fixed]
        return min(feet, key=lambda at: abs(at - line.through), default=slide.origin)

    def frame(self) -> None:
        self.bearings()
        for slide in (slide for slide in self.linkage.slides if slide.on_frame):
            self.view.datum(self.stroke_start(slide), slide.way).reach(self.at[slide.point])

    def _line(self, a: complex, b: complex, index: int, label: str) -> None:
        value = "" if self.numbered else label
        self.view.add(Line(a, b, "given", label, value=value, link=index + 1))

    def _slot(self, slide: Slide, a: complex, b: complex, label: str) -> None:
        """The bar from `a` to `b`, opened into a slot round its block."""
        way, block = unit(b - a), self.at[slide.point]
        reach = 0.17 * max(abs(b - a), self.linkage.size * 0.7)
        offsets = (self.at[name] - block for name in self.linkage.bodies[slide.guide].points)
        pins = [dot(offset, way) for offset in offsets if abs(cross(way, offset)) < 1e-6]
        lead = trail = reach
        if slide.travel:
            stops = (self.pose.place(slide.guide, slide.origin + slide.way * end) for end in slide.travel)
            low, high = sorted(dot(stop - block, way) for stop in stops)
            trail, lead = 0.3 * reach - low, 0.3 * reach + high
        start = block + way * max([-trail, *(0.9 * pin for pin in pins if pin < 0)])
        stop = block + way * min([lead, *(0.9 * pin for pin in pins if pin > 0)])
        self.view.add(Guide(start, stop, "slot", slide.guide + 1))
        pieces = sorted([(a, start), (stop, b)], key=lambda piece: dot(piece[1] - piece[0], way))
        for (first, last), name in zip(pieces, ("", label), strict=True):
            if dot(last - first, way) > 0:
                self._line(first, last, slide.guide, name)

    def _guided(self, index: int) -> list[Slide]:
        """The slides on a link."""
        return [s for s in self.linkage.slots if s.guide == index and self.linkage.bodies[s.body].is_real]

    def _bar(self, index: int, a: str, b: str, label: str = "") -> set[str]:
        """Draw all of a link that lies on the line through two of its points, and name what does."""
        linkage, local = self.linkage, self.linkage.bodies[index].points
        along = {name for name in local if self._in_line(index, a, b, name)}
        slides = [s for s in self._guided(index) if along.issuperset(s.line)]
        stops = [self.at[name] for name in (*sorted(along), *(s.point for s in slides))]
        faces = (c for c in linkage.contacts if isinstance(c.other, Face) and c.other.body == index)
        stops += [
            c.touch(self.pose).at
            for c in faces
            if isinstance(c.other, Face) and along.issuperset(c.other.names)
        ]
        first, last = ends(stops, self.at[b] - self.at[a])
        slotted = [s for s in slides if s.point not in linkage.fixed and linkage.bodies[s.body].is_block]
        if len(slotted) == 1:
            self._slot(slotted[0], first, last, label)
        else:
            self._line(first, last, index, label)
        return along

    def _in_line(self, index: int, a: str, b: str, name: str) -> bool:
        local = self.linkage.bodies[index].points
        return abs(cross(unit(local[b] - local[a]), local[name] - local[a])) < 1e-6 * self.linkage.size

    def _caption(self, index: int) -> str:
        body = self.linkage.bodies[index]
        if self.numbered or not self.lengths:
            return self._number(index)
        a, b = body.ends
        # On a bar that carries other points or a block, a bare length could be read as a part's.
        divided = any(self._in_line(index, a, b, name) for name in body.bases)
        guiding = bool(self._guided(index))
        return (f"{sym(a + b)} = " if divided or guiding else "") + q(body.length(a, b))

    def _link(self, index: int) -> None:
        body = self.linkage.bodies[index]
        drawn = self._bar(index, *body.ends, self._caption(index))
        for slide in self._guided(index):
            if not drawn.issuperset(slide.line):
                drawn |= self._bar(index, slide.line[0], slide.line[1])
        for name, (a, b) in body.bases.items():
            if self._in_line(index, a, b, name):
                if name not in drawn:
                    drawn |= self._bar(index, a, b)
            elif not drawn.issuperset((name, a, b)):
                corners = np.array([self.at[a], self.at[name], self.at[b]])
                self.view.add(Curve(corners, "given", fill="tint", link=index + 1))

    def _free_side(self, slide: Slide) -> complex:
        """The side of a fixed guide that its slider's rods keep away from."""
        ends = list(self.linkage.bodies[slide.body].points)[:2]
        rods = [way for name in ends for way in _ways_from(self.linkage, self.pose, name)]
        return hatched_side(slide.way, rods)

    def _slider(self, slide: Slide) -> None:
        body, way = self.linkage.bodies[slide.body], slide.direction(self.pose)
        if body.is_block:
            block = Block(self.at[slide.point], way, slide.body + 1, self._number(slide.body))
        else:  # a long link is shown with its block at mid-length, clear of its pins
            block = Block(sum(self.at[name] for name in body.ends) / 2, way, slide.body + 1)
        self.view.add(block)
        if slide.on_frame:
            half = way * 0.03 * self.linkage.size
            self.view.add(Guide(block.at - half, block.at + half, away=self._free_side(slide)))

    def _ram(self, cylinder: Cylinder) -> None:
        a, b = (self.at[name] for name in cylinder.line)
        caption = q(abs(b - a), drawn=not self.view.hand.exact) if self.lengths and not self.numbered else ""
        self.view.add(
            Ram(
                a, b, self._number(cylinder.guide) or caption, self._number(cylinder.body), cylinder.guide + 1
            )
        )

    def discs(self, index: int, role: str = "given") -> None:
        """A link's circles. Those that roll as gears are pitch circles."""
        geared = {
            each
            for contact in self.linkage.contacts
            if contact.held
            for each in (contact.disc, contact.other)
        }
        for disc in (disc for disc in self.linkage.discs if disc.body == index):
            solid = (
                role == "given"
                and disc not in geared
                and not any(c.inside and c.other == disc for c in self.linkage.contacts)
            )
            label = f"radius {q(disc.radius)}" if self.lengths and not self.numbered else ""
            pen = role if role != "given" else "component"
            self.view.add(Circle(self.at[disc.centre], disc.radius, pen, label, fill="tint" if solid else ""))

    def contact(self, contact: Contact) -> None:
        """Its point, with any fixed line that it is on."""
        touch, face = contact.touch(self.pose), contact.other
        if isinstance(face, Face) and face.body == FRAME:
            half = -1.4j * touch.normal * touch.radius
            self.view.add(Guide(touch.at - half, touch.at + half, "ground"))
        self.view.mark(touch.at, named(contact.point, "dot", away=-touch.normal + 0.8j * touch.normal))

    def body(self, index: int) -> None:
        body = self.linkage.bodies[index]
        if body.is_real and not body.is_block:
            self._link(index)
        self.discs(index)
        for slide in (slide for slide in self.linkage.slides if slide.body == index and body.is_real):
            if isinstance(slide, Cylinder):
                self._ram(slide)
            else:
                self._slider(slide)
        for name in self.linkage.bodies[index].points:
            self.point(name)

    def freed(self, member: Iterable[int]) -> None:
        """Some bodies by themselves, with nothing of the frame."""
        for index in member:
            self.body(index)
        self.view.marks = [
            (n, mk) for n, mk in self.view.marks if not (isinstance(mk, Guide) and mk.kind == "fixed")
        ]

    def bare(self, role: str, *, blocks: bool = True) -> None:
        """Its links as plain lines, for a figure that has it in several positions."""
        linkage = self.linkage
        for index in linkage.links:
            body = linkage.bodies[index]
            if not body.is_real:
                continue
            self.discs(index, role)
            riders = [s.point for s in self._guided(index) if {*s.line} == {*body.ends}]
            a, b = (self.at[name] for name in body.ends)
            self.view.segment(
                *ends([a, b, *(self.at[name] for name in riders)], b - a), role=role, link=index + 1
            )
            for name, (first, second) in body.bases.items():
                slot = next((slide.line for slide in self._guided(index) if name in slide.line), None)
                corners = slot if slot and not {*slot} - {first, name, second} else (first, name, second)
                self.view.outline(*(self.at[corner] for corner in corners), role=role, link=index + 1)
        for ram in linkage.cylinders:
            self.view.segment(*(self.at[name] for name in ram.line), role=role, link=ram.guide + 1)
        for slide in (*linkage.rams, *(s for k in linkage.links for s in self._guided(k))) if blocks else ():
            self.view.add(Block(self.at[slide.point], slide.direction(self.pose), slide.body + 1))

    def whole(self) -> None:
        self.frame()
        for index in range(1, len(self.linkage.bodies)):
            self.body(index)
        for contact in self.linkage.contacts:
            self.contact(contact)

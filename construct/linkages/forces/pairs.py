"""The pairs that forces pass through, and the order in which groups of links can be solved."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Literal, NamedTuple

from msgspec import Struct

from construct.linkages.model.bodies import FRAME, Pose
from construct.linkages.model.contacts import Contact
from construct.linkages.model.drivers import Crank
from construct.linkages.model.joints import Slide
from construct.linkages.model.linkage import Linkage

LARGEST_GROUP = 4
MOST_LINKS = 16


class Seat(NamedTuple):
    """What is known beforehand of a reaction: a point of its line, its direction, or both.

    With neither, it is a couple.
    """

    at: complex
    way: complex = 0j
    through: bool = True  # its line must pass through `at`

    @property
    def is_line(self) -> bool:
        return self.through and bool(self.way)

    @property
    def is_couple(self) -> bool:
        return not self.through and not self.way

    @property
    def unknowns(self) -> int:
        return 1 if self.is_line or self.is_couple else 2


class Pair(Struct, frozen=True):
    """Two bodies that press on one another. Its reaction is reckoned as that of the first on the second."""

    first: int
    second: int
    point: str
    form: Literal["pin", "slide", "contact", "rolling", "teeth", "torque", "push"]
    joint: Slide | Contact | None = None

    @property
    def drives(self) -> bool:
        return self.form in ("torque", "push")

    def seat(self, pose: Pose) -> Seat:
        """As it is without friction."""
        if isinstance(self.joint, Contact):
            touch = self.joint.touch(pose)
            return Seat(touch.at, {"contact": 1, "rolling": 0, "teeth": 1j}[self.form] * touch.normal)
        at = pose.points[self.point]
        if isinstance(self.joint, Slide):
            way = self.joint.direction(pose)
            return Seat(at, way) if self.form == "push" else Seat(at, 1j * way, through=False)
        return Seat(at, through=self.form == "pin")

    @property
    def unknowns(self) -> int:
        return 2 if self.form in ("pin", "slide", "rolling") else 1


Member = tuple[int, ...]  # a body; or two that a driver holds together, as a ram's barrel and rod


class Group(NamedTuple):
    """Members whose equilibrium just settles the reactions on them, once earlier groups are solved."""

    members: list[Member]
    pairs: list[Pair]


def _other_pairs(linkage: Linkage) -> Iterator[Pair]:
    """All but the pins."""
    for slide in (slide for slide in linkage.slides if linkage.bodies[slide.body].is_real):
        yield Pair(slide.guide, slide.body, slide.point, "slide", slide)
    for contact in linkage.contacts:
        first, second = sorted(contact.bodies)
        if contact.rolling:
            yield Pair(first, second, contact.point, "teeth" if contact.held else "rolling", contact)
        else:
            yield Pair(first, second, contact.point, "contact", contact)
    for driver in linkage.drivers:
        if isinstance(driver, Crank):
            yield Pair(FRAME, driver.body, linkage.base_and_tip(driver.body)[0], "torque")
        else:
            slide = linkage.slides[driver.slide]
            yield Pair(slide.guide, slide.body, slide.point, "push", slide)


def _pins_on(linkage: Linkage, inside: set[int], left: set[int]) -> Iterator[Pair]:
    """Where several links share a pin, it is taken to be part of one that is solved later."""
    for name, holders in linkage.holders.items():
        own = [body for body in holders if body in inside]
        host, *others = [body for body in holders if body in left - inside] + own or [FRAME]
        yield from (Pair(min(host, body), max(host, body), name, "pin") for body in others if body in inside)


def _next_group(linkage: Linkage, members: Sequence[Member], pairs: Sequence[Pair]) -> Group | None:
    left = {FRAME, *(body for member in members for body in member)}
    for size in range(1, LARGEST_GROUP + 1):
        for chosen in combinations(members[::-1], size):
            inside = {body for member in chosen for body in member}
            own = [pair for pair in pairs if {pair.first, pair.second} & inside]
            own += _pins_on(linkage, inside, left)
            if sum(pair.unknowns for pair in own) == 3 * size:
                return Group(list(chosen), own)
    return None


def groups_of(linkage: Linkage) -> list[Group] | str:
    """From the far end of the linkage back to its driver; or else why that cannot be done."""
    bodies = [index for index, body in enumerate(linkage.bodies) if index != FRAME and body.is_real]
    if len(bodies) >= MOST_LINKS:
        return f"free bodies are drawn for at most {MOST_LINKS} links"
    pairs = list(_other_pairs(linkage))
    pins = sum(len(joint.bodies) - 1 for joint in linkage.real_joints if joint.word == "pin")
    if sum(pair.unknowns for pair in pairs) + 2 * pins > 3 * len(bodies):
        return "the linkage has a redundant link, so statics cannot say how its joints share the load"
    # A slider that is driven along a link goes with that link, and is taken off it last of all.
    driven = [(pair.first, pair.second) for pair in pairs if pair.form == "push" and pair.first != FRAME]
    last = [Group([both[1:]], [p for p in pairs if (p.first, p.second) == both]) for both in driven]
    riders, groups = {rider for _, rider in driven}, list[Group]()
    members = [(k, *(rider for guide, rider in driven if guide == k)) for k in bodies if k not in riders]
    pairs = [pair for pair in pairs if (pair.first, pair.second) not in driven]
    while members:
        if not (group := _next_group(linkage, members, pairs)):
            return f"more than {LARGEST_GROUP} of its links would have to be solved together"
        groups.append(group)
        members = [member for member in members if member not in group.members]
        pairs = [pair for pair in pairs if pair not in group.pairs]
    return groups + last


def name_of(pair: Pair, pairs: Sequence[Pair]) -> str:
    """The name of its reaction among the results."""
    word = {"slide": "reaction", "torque": "torque", "push": "force"}.get(pair.form, "force")
    if pair.drives:
        several = sum(each.drives for each in pairs) > 1
        return f"{word}_drive_{pair.second + 1}" if several else f"{word}_drive"
    alike = [each for each in pairs if each.point == pair.point and each.form == pair.form]
    return f"{word}_{pair.point}" + (f"_{pair.first + 1}_{pair.second + 1}" if alike[1:] else "")

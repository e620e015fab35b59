"""The gear drawn straight and at a lock, to find the outer wheel's angle."""

import math
from typing import NamedTuple

import numpy as np

from construct.base.markup import degrees, q
from construct.board import measure
from construct.board.canvas import Label, Point, Scale, named
from construct.board.handles import left_of
from construct.board.marks import Angle, Block, Guide
from construct.board.record import Part
from construct.board.results import Result
from construct.board.view import View
from construct.geometry.plane import cross, polar, turned, unit
from construct.machines.steering.model import Gear

STUB = 0.13  # the length drawn for a stub axle, over the distance between the pivots


class Frame(NamedTuple):
    """Each pair is the inner side's and the outer's."""

    pivots: tuple[Point, Point]
    straight: tuple[Point, Point]  # the ends of the rod, with the wheels straight


class Locked(NamedTuple):
    ends: tuple[Point, Point]  # of the rod
    outer: Result


def _straight(part: Part, view: View, gear: Gear) -> Frame:
    where = "ahead of" if gear.ahead else "behind"
    part.step(
        f"Draw the axle $AB$, and the gear with the wheels straight: arms of {q(gear.arm)} {where} it, at "
        f"$α$ = {degrees(abs(gear.arm_angle))} to the vehicle's length, and the rod $C_0D_0$."
    )
    first = view.mark(complex(-gear.pivots / 2), named("A", "pin", away=-gear.inner_arm))
    second = view.along(first, 1, gear.pivots, named("B", "pin", away=-gear.inner_arm.imag * 1j - 50))
    view.segment(first, second, role="given")
    view.dimension(first, second, side=-1.6 if gear.ahead else 1.6)
    ends = []
    for pivot, arm, name, out in (
        (first, gear.inner_arm, "C0", -1),
        (second, -gear.inner_arm.conjugate(), "D0", 1),
    ):
        ends.append(
            view.lay_off(
                pivot, arm, named(name, "small", away=1j * arm.imag + gear.arm * (1 if gear.davis else -1))
            )
        )
        view.segment(pivot, ends[-1], role="ghost")
        view.segment(pivot, pivot + out * 1.25 * STUB * gear.pivots, role="centre")
    view.segment(*ends, role="ghost")
    return Frame((first, second), (ends[0], ends[1]))


def _ackermann(part: Part, view: View, gear: Gear, frame: Frame, arm: complex) -> tuple[Point, Point]:
    (first, second), (start, end) = frame
    part.say(
        f"Its arm turns as far, to $C$. With centre $C$ and the rod's length, {q(gear.rod)}, cut the arc "
        "of the other arm at $D$."
    )
    inner = view.along(first, arm, gear.arm, named("C", "pin", away=arm))
    side = left_of(inner, second) if cross(second - start, end - start) > 0 else left_of(second, inner)
    outer = view.meet(
        view.arc(inner, gear.rod), view.arc(second, gear.arm), named("D", "pin", away=arm), pick=side
    )
    for pivot, before, after in ((first, start, inner), (second, end, outer)):
        view.arc_between(pivot, before, after, role="construction")
        view.segment(pivot, after, role="result")
    view.segment(inner, outer, role="result")
    return inner, outer


def _davis(part: Part, view: View, gear: Gear, frame: Frame, arm: complex) -> tuple[Point, Point]:
    (first, second), (start, end) = frame
    part.say(
        "Its slotted arm turns as far, and cuts the line of the rod at $C$. The rod slides along itself, so "
        "set off $D_0D$ = $C_0C$, and draw the other arm through $D$."
    )
    line = view.drawn_line(start, end)
    inner = view.meet(view.datum(first, arm, role="construction"), line, named("C", "pin", away=-1))
    outer = view.along(end, 1, (inner - start).real, named("D", "pin", away=-1 + 1j * arm.imag))
    for pivot, pin in ((first, inner), (second, outer)):
        way = unit(pin - pivot)
        view.segment(pivot, pin + 0.4 * gear.arm * way, role="result")
        view.add(Block(complex(pin), way))
    view.segment(inner, outer, role="result")
    for share in (0.35, 0.65):
        guide = inner + (outer - inner) * share
        view.add(Block(guide, 1), Guide(guide - 0.002 * gear.rod, guide + 0.002 * gear.rod))
    return inner, outer


def at_a_lock(part: Part, gear: Gear, inner: float) -> Locked:
    view, stub = part.view("gear", "The gear at the lock", Scale("gear", "mm", 220)), STUB * gear.pivots
    view.note = "Dashed: with the wheels straight"
    frame = (first, second), (start, end) = _straight(part, view, gear)
    part.step(f"Turn the inner stub axle through $θ$ = {degrees(abs(inner))}.")
    turn = view.direction(polar(inner))
    view.segment(first, first - stub * turn, role="result")
    view.add(Angle(complex(first), math.pi, inner, f"$θ$ = {degrees(abs(inner))}", 0.9 * stub))
    ends = (_davis if gear.davis else _ackermann)(part, view, gear, frame, unit(start - first) * turn)
    part.step("The outer stub axle has turned as far as its arm. Draw it, and measure its angle $φ$.")
    tip = view.mark(second + polar(turned(end - second, ends[1] - second), stub), Label(kind="none"))
    view.segment(second, tip, role="result")
    corner = view.mark(second + stub), second, tip
    outer = measure.angle("outer", "Outer wheel's angle $φ$", corner, caption="$φ$ =", radius=0.9 * stub)
    part.give(outer)
    part.expect(lambda: {"outer": math.degrees(gear.outer(np.array([inner]))[0])})
    return Locked(ends, outer)

"""Ritterhaus's and Bennett's constructions, which reach Klein's point Q with a set square alone."""

import math

from construct.board.canvas import Point
from construct.board.handles import Straight, furthest_towards
from construct.board.record import Part
from construct.board.view import View
from construct.geometry.plane import cross, unit
from construct.linkages.polygons.klein import Triangle, by_arithmetic, free_label, line_of

SHALLOW = math.sin(math.radians(4))


def ritterhaus(stroke: complex, part: Part, view: View, triangle: Triangle) -> tuple[Straight, Point]:
    """Two pairs of similar triangles make CQ to CM as CM is to CP."""
    o, c, p, m = triangle.o, triangle.c, triangle.p, triangle.m
    label = free_label(view, "Q", unit(p - c) + 1j * unit(c - o).imag)
    part.step()
    if abs(cross(unit(c - o), unit(p - o))) < SHALLOW:
        part.say("So near a dead centre, Ritterhaus's lines do not cross cleanly.")
        return by_arithmetic(part, view, (c, p, m), label)
    k = view.meet(view.rule(m, p - o), view.drawn_line(o, c), free_label(view, "K", c - o))
    part.say(
        f"Through {m.symbol} draw a line parallel to {line_of(o, p)}. It meets the crank, produced if need "
        "be, "
        f"at {k.symbol}."
    )
    part.step()
    corner = view.meet(view.rule(k, 1j * stroke), view.drawn_line(c, p), label)
    part.say(
        f"Through {k.symbol} draw a line square to the line of stroke. It meets the rod at {corner.symbol}."
    )
    return view.rule(corner, 1j * (p - c)), corner


def bennett(stroke: complex, part: Part, view: View, triangle: Triangle) -> tuple[Straight, Point]:
    """Its point L is crank² ÷ rod from the crank pin, and so serves for every position."""
    o, c, p = triangle.o, triangle.c, triangle.p
    line, rod = view.datum(o, stroke), view.drawn_line(c, p)
    # The trial position is on the far side of the stroke, clear of the rest.
    side = -1j * stroke * math.copysign(1, cross(stroke, c - o))
    part.step()
    pin = view.along(o, side, abs(c - o), free_label(view, "C1", side))
    slider = view.meet(
        view.arc(pin, abs(p - c)), line, free_label(view, "P1", -side), pick=furthest_towards(p - o)
    )
    view.segment(o, pin, role="ghost")
    foot = view.drop(o, view.segment(pin, slider, role="ghost"), free_label(view, "L1", side))
    part.say(
        f"Draw the mechanism with its crank square to the stroke, as {line_of(o, pin, slider)}, and drop "
        f"{line_of(o, foot)} square to the rod."
    )
    part.step()
    point = view.along(c, p - c, abs(foot - pin), free_label(view, "L", -side))
    part.say(f"On the rod itself, mark {point.symbol} so that {line_of(c, point)} = {line_of(pin, foot)}.")
    part.step()
    k = view.meet(view.rule(point, 1j * (p - c)), line, free_label(view, "K", side))
    corner = view.meet(view.rule(k, 1j * stroke), rod, free_label(view, "Q", -side - unit(p - c)))
    view.right_angle(point, p, k)
    view.right_angle(k, p, corner)
    part.say(
        f"Draw {line_of(point, k)} square to the rod, to meet the line of stroke at {k.symbol}; then "
        f"{line_of(k, corner)} square to the stroke, to meet the rod at {corner.symbol}."
    )
    return view.rule(corner, 1j * (p - c)), corner

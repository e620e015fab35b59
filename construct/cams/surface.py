"""The cam's working surface, and its faults.

The curve inked is the exact one. It is checked to touch every roller or face drawn at the stations.
"""

from typing import NamedTuple

import numpy as np

from construct.base.markup import degrees, q
from construct.board.canvas import Label, Point
from construct.board.handles import Round, Straight
from construct.board.marks import Curve
from construct.board.record import Part
from construct.board.results import calculated
from construct.board.view import View
from construct.cams.model import profile
from construct.cams.model.disc import Cam
from construct.geometry.plane import TURN, Points, tidied, unit
from construct.geometry.sampling import runs
from construct.geometry.window import distances, face_round, thinned


class Placed(NamedTuple):
    """A station as it is laid out."""

    angle: float
    at: Point  # the trace point
    way: complex  # in which it is travelling


class Surface(NamedTuple):
    envelope: Points  # every point of contact
    cut: Points  # the same without its loops


def crest_of(cam: Cam) -> complex:
    """Curves are named where the cam is highest, since there they are furthest apart."""
    top = max(cam.motion.segments, key=lambda segment: (segment.level + min(segment.lift, 0), segment.level))
    return complex(
        unit(cam.follower.start) * cam.follower.back(top.start if top.lift else top.start + top.span / 2)
    )


def _sentence(cam: Cam) -> str:
    if cam.follower.flat:
        return "At each station draw the follower's face. The profile is the curve that touches every face."
    if cam.follower.radius:
        return (
            "Join the stations by the pitch curve, and draw the "
            f"{'roller' if cam.follower.kind == 'roller' else 'face'} about each. The profile is the curve "
            "that touches them all, not one through the radial lines."
        )
    return "Join the stations by a smooth curve, with an arc about $O$ for each dwell. This is the profile."


def _follower_at(view: View, cam: Cam, station: Placed) -> Straight | Round:
    follower = cam.follower
    if follower.flat:
        face, spare = (
            view.rule(station.at, 1j * station.way),
            0.16j * station.way * (follower.base + cam.height),
        )
        face.reach(cam.contact(station.angle) - spare, cam.contact(station.angle) + spare)
        return face
    spread = (
        TURN if follower.radius < 0.6 * follower.base else min(2.0, 1.2 * follower.base / follower.radius)
    )
    return view.circle(station.at, follower.radius, towards=-station.at, spread=spread)


def draw_surface(part: Part, view: View, cam: Cam, placed: list[Placed], base: Round) -> Surface | None:
    follower, crest = cam.follower, crest_of(cam)
    part.step(_sentence(cam))
    if not part.board.hand.exact:  # a wavering hand is wanted for its values only
        return None
    envelope = profile.envelope(follower, cam.motion)
    cut, stations = face_round(envelope, 0j), [station.at for station in placed]
    if follower.radius:
        pitch = thinned(profile.pitch_curve(follower, cam.motion))
        near = crest * (follower.prime + cam.height)
        view.curve(Curve(pitch, "centre", "pitch curve", closed=True, near=near), through=stations)
    ink = Curve(
        thinned(cut),
        "result",
        "cam profile",
        closed=True,
        fill="tint",
        near=crest * (follower.base + cam.height),
    )
    if follower.kind == "knife-edge":
        view.curve(ink, through=stations, touching=[base])
    else:
        # Where the cam is undercut, the point that the follower should touch has been cut away.
        lost = distances(
            np.array([cam.contact(station.angle) for station in placed]), [np.append(cut, cut[0])]
        )
        followers = [_follower_at(view, cam, station) for station in placed]
        reached = [
            each
            for each, gap in zip(followers, lost, strict=True)
            if gap < 5e-5 * follower.prime or cut is envelope
        ]
        view.curve(ink, touching=[base, *reached])
    part.board.outlines["profile"] = lambda: cut
    part.board.series = lambda: {"x": cut.real.tolist(), "y": cut.imag.tolist()}
    return Surface(envelope, cut)


def _warn_of_undercut(part: Part, cam: Cam, angle: float) -> None:
    cure = profile.least_base(cam.follower, cam.motion, None, 0.0)
    remedy = (
        f"A base radius above {q(cure)} cures it."
        if cure
        else "No base radius cures it with this arm; lengthen the segment."
    )
    part.warn(
        f"The cam is undercut near {degrees(round(angle, 3))}: the envelope loops, so the profile that "
        f"can be cut has a cusp, and the follower falls short of its motion. {remedy}"
    )
    if cure:
        part.give(calculated("base_radius_cure", cure, "mm", "Base radius to cure it"))


def give_curvature(part: Part, view: View, cam: Cam, surface: Surface | None) -> None:
    follower, corners = cam.follower, profile.corners(cam.motion)
    sharpness, angle, piece = part.board.hand.separately(
        "sharpest", lambda: cam.motion.greatest(follower.sharpness)
    )
    radius = tidied(follower.curvature_radius(sharpness), follower.base)
    undercut = follower.kind != "knife-edge" and (radius < -1e-9 * follower.base or bool(corners))
    least = calculated(
        "curvature_radius_min", min(radius, 0.0) if corners else radius, "mm", "Least convex radius"
    )
    part.give(
        least,
        calculated("undercut", undercut, "", "Undercut", uses=[least]),
        calculated("base_radius", follower.base, "mm"),
    )
    cusps = [cam.contact(corner) for corner in corners]
    if corners:
        effect = (
            "which the follower cannot trace exactly" if undercut else "where the acceleration is infinite"
        )
        part.warn(
            f"The velocity drops suddenly at {', '.join(map(degrees, corners))}, so the profile has "
            f"a cusp there, {effect}. No base radius cures this: round the ends of the uniform velocity."
        )
    if undercut and radius < 0:
        _warn_of_undercut(part, cam, angle)
        cusps.append(complex((follower.contact(piece.at(angle)[:, None]) * follower.back(angle))[0]))
    if surface:
        view.add(
            *(
                Curve(loop, "warning")
                for loop in runs(surface.envelope, ~np.isin(surface.envelope, surface.cut))
            )
        )
        for near in cusps:
            cusp = complex(surface.cut[np.argmin(np.abs(surface.cut - near))])
            view.mark(cusp, Label("undercut" if undercut else "cusp", kind="warning", away_from=0j))

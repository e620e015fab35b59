"""A coupler point's path, for a construction to be drawn against."""

import numpy as np

from construct.base.markup import sym
from construct.board.marks import Curve
from construct.board.view import View
from construct.geometry.sampling import sampled
from construct.geometry.window import thinned
from construct.linkages.analysis.mechanism import Mechanism
from construct.linkages.paths.sweep import Tracing, sweep_of


def rough_path(mechanism: Mechanism, name: str) -> list[complex]:
    """Enough of its points to leave room for it."""
    points = mechanism.cycle.places(sweep_of(mechanism, Tracing()).evenly(37)).point(name)
    return [complex(at) for at in points[np.isfinite(points)]]


def draw_path(view: View, mechanism: Mechanism, name: str, role: str) -> None:
    """As much of it as the view shows. It is checked to pass through the point as drawn."""
    if not view.hand.inks:
        return
    grid = sweep_of(mechanism, Tracing()).first_grid()
    path = thinned(sampled(lambda positions: mechanism.cycle.places(positions).point(name), grid)[1])
    pieces = [Curve(piece, role) for piece in (view.window.clip(path) if view.window else [path])]
    for piece in sorted(pieces, key=lambda piece: -len(piece.points))[:1]:
        piece.label = f"path of {sym(name)}"
        piece.near = complex(piece.points[np.argmax(np.abs(piece.points - view.points[name]))])
    view.curve(*pieces, through=[view.points[name]])

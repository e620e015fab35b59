"""The curvature of coupler points' paths, by whichever construction suits the position."""

from construct.base.markup import joined, q, sub
from construct.board import measure
from construct.board.canvas import SMALL
from construct.board.record import Board, Part
from construct.board.results import calculated
from construct.geometry.plane import dot
from construct.linkages.curvature.bobillier import bobillier_points, by_bobillier
from construct.linkages.curvature.figure import Figure, Study
from construct.linkages.curvature.hartmann import by_hartmann
from construct.linkages.curvature.inflection import by_euler_savary

CONSTRUCTIONS = {"bobillier": by_bobillier, "hartmann": by_hartmann, "euler-savary": by_euler_savary}


def _across_parallels(figure: Figure, name: str) -> None:
    part, view, (a, b, c, d), point = figure.part, figure.view, figure.joints, figure.view.points[name]
    label = figure.centre_label(name)
    part.step()
    normal = view.rule(point, a - b)
    crossing = view.meet(normal, view.drawn_line(b, c), SMALL)
    share = ((crossing - b) / (c - b)).real
    first, second = measure.distance(a, b), measure.distance(d, c) * (1 if dot(a - b, d - c) > 0 else -1)
    radius = 1 / ((1 - share) / first + share / second)
    part.say(
        f"The normal through {point.symbol} cuts {joined(b.symbol, c.symbol)} at "
        f"$t$ = {q(share, '', drawn=True)} of its length. "
        f"So 1/{sub('ρ', name)} = (1 − $t$)/{joined(a.symbol, b.symbol)} "
        f"{'+' if second > 0 else '−'} $t$/{joined(d.symbol, c.symbol)}, reckoned in the sense "
        f"{joined(b.symbol, a.symbol)}. Set off {q(abs(radius), drawn=True)} to {label.symbol}."
    )
    centre = view.along(point, normal.way, radius, label)
    normal.reach(centre)
    figure.give_centre(name, centre)


def _in_translation(part: Part, study: Study) -> None:
    figure = Figure.begin(part, study, "Centre of curvature", study.centres)
    part.step(
        "The side links are parallel, so the pole is at infinity and the coupler is not turning. Every "
        "path's normal is parallel to them, and the curvature changes evenly from one normal to the next."
    )
    part.give(calculated("inflection_diameter", None, "mm", "Inflection circle's diameter"))
    for name in study.points:
        with part.aside():
            if study.is_ordinary(name):
                _across_parallels(figure, name)
            else:
                figure.give_special(name)


def curvature(board: Board, study: Study, way: str | None) -> None:
    """With no `way` named, Bobillier's construction is used if its points are within reach."""
    part = board.part("curvature", "Path curvature")
    if study.motion.pole is None:
        _in_translation(part, study)
        return
    points = bobillier_points(study)
    if way == "bobillier" and points is None:
        part.warn(
            "Bobillier's lines are parallel or coincide in this position, so Hartmann's construction is used."
        )
        way = "hartmann"
    within_reach = points is not None and all(map(study.window(points).holds, points[1:]))
    CONSTRUCTIONS[way or ("bobillier" if within_reach else "hartmann")](part, study)

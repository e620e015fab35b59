"""The fields that ask about a four-bar's coupler points: their paths' curvature, and their cognates."""

from collections.abc import Sequence

from construct.base.errors import InputError
from construct.board.subject import Subject, as_method
from construct.linkages.analysis.mechanism import Mechanism
from construct.linkages.curvature.figure import Study
from construct.linkages.curvature.method import curvature
from construct.linkages.methods import Methods
from construct.linkages.model.linkage import Linkage
from construct.linkages.model.named import FourBar
from construct.linkages.synthesis.cognates import cognates
from construct.problems import fields as f
from construct.problems.fields import Data, Field

FIELDS = (
    Field("curvature", f.POINT_NAMES, "coupler points whose centres of curvature to find", '"E"', ()),
    Field(
        "curvature_by",
        f.choice({"bobillier": "bobillier's", "hartmann": "hartmann's", "euler-savary": "equation"}),
        "the construction for that; Bobillier's if its points are within reach",
        '"hartmann"',
    ),
    Field(
        "cognates", f.POINT_NAME, "a coupler point, for the two other four-bars that trace its path", '"E"'
    ),
)
NO_CURVATURE = 'it needs a coupler point, so name one, as in curvature = "E"'
NO_COGNATES = 'it needs a coupler point, so name one, as in cognates = "E"'


def _check_on_coupler(linkage: Linkage, bar: FourBar, key: str, names: Sequence[str]) -> None:
    _, b, c, _ = bar.names
    for name in names:
        if name in (b, c) or name not in linkage.bodies[linkage.carrier(b, c)].points:
            raise InputError(
                f"{key}: {name} is not a point of the coupler apart from its pins; add one, as in "
                "points = "
                f'{{ {"E" if linkage.has_point(name) else name} = {{ on = "{b}{c}", along = "50%" }} }}',
                key,
            )


def check_coupler_points(linkage: Linkage, bar: FourBar, data: Data) -> None:
    _check_on_coupler(linkage, bar, "curvature", data["curvature"])
    _check_on_coupler(linkage, bar, "cognates", [data["cognates"]] if data["cognates"] else [])
    if data["curvature_by"] and not data["curvature"]:
        raise InputError(f"curvature_by: {NO_CURVATURE}", "curvature_by")
    if data["curvature"] and data["angle"] is None and not data["when"]:
        raise InputError("curvature: it is found in one position, so add angle or when", "curvature")


def coupler_point_methods(data: Data, bar: FourBar, mechanism: Mechanism) -> Methods:
    study = Study(mechanism, bar.names, data["curvature"])
    if study.points and study.motion.at_change_point:
        raise InputError(
            "curvature: the links are all in line here, so the coupler has two ways to go; change the angle",
            "curvature",
        )
    return {
        "curvature": as_method(curvature, study, data["curvature_by"]) if study.points else NO_CURVATURE,
        "cognates": as_method(cognates, mechanism, bar, data["cognates"])
        if data["cognates"]
        else NO_COGNATES,
    }


def add_words(subject: Subject, data: Data) -> None:
    """What questions call these results, and why they cannot be found without their keys."""
    points, phrases = data["curvature"], subject.glossary.phrases
    for name in points:
        subjects = [f"{path} {point} {name}" for path in ("", "path of") for point in ("", "coupler")]
        for said in subjects + (["", "path", "coupler path", "coupler curve"] if len(points) == 1 else []):
            phrases |= {
                f"{word} of curvature of {said}": f"curvature_{word}_{name}" for word in ("radius", "centre")
            }
    phrases |= dict.fromkeys(
        ("inflection circle", "diameter of the inflection circle"), "inflection_diameter"
    )
    phrases |= dict.fromkeys(("cognate linkages", "Roberts cognates", "two cognates"), "cognates")
    lacks = {} if points else {".*(curvature|inflection|euler).*": NO_CURVATURE}
    subject.lacks = lacks | ({} if data["cognates"] else {".*cognate.*": NO_COGNATES}) | subject.lacks

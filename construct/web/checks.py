"""Checking answers and photos for the page."""

from typing import TYPE_CHECKING, Any

from construct.api.report import Checked, check, marked_sheet, marking_dict, verdict_rows
from construct.base.errors import InputError
from construct.base.extras import need
from construct.checking.answers.answer_file import settings_of
from construct.checking.answers.marker import Marker
from construct.checking.answers.verdicts import Marking
from construct.problems import fields as f
from construct.problems.settings import PAPER
from construct.web.requests import Json, bytes_of, entry, filled, scales_of, statement_of, text_of
from construct.web.sheets import shown

if TYPE_CHECKING:
    from construct.checking.photos.misses import PhotoCheck


def checked_of(request: Json) -> Checked:
    answers, scales = filled(entry(request, "answers", dict)), scales_of(request)
    return check(
        statement_of(text_of(request)), answers, {"scales": scales, "tolerance": request.get("tolerance")}
    )


def _without_answers(marking: Marking) -> Json:
    """For practice: each mark, and where to look, but no right value."""
    causes = [
        f"This fits a slip: {cause.words}. Look again at step {cause.step.number}."
        for cause in marking.causes
    ]
    return {
        "ok": marking.ok,
        "rows": [{"key": verdict.given.key, "mark": verdict.word} for verdict in marking.verdicts],
        "answers": {
            verdict.given.key: {"ok": verdict.ok, "hint": verdict.given.note} for verdict in marking.verdicts
        },
        "findings": causes or list(filter(None, [marking.certain])),
        "unread": marking.unreadable,
    }


def check_answers(request: Json) -> Json:
    checked = checked_of(request)
    rows = [
        dict(zip(("key", "given", "exact", "band", "mark"), row, strict=True))
        for row in verdict_rows(checked)
    ]
    if request.get("practice"):
        return _without_answers(checked.marking)
    marked = marked_sheet(checked, {})
    return marking_dict(checked.marking) | {
        "rows": rows,
        "sheet": shown(marked, {"page": request.get("page")}, inches=checked.statement.inches),
    }


def _pixels(pairs: Any) -> list[complex]:
    return [complex(*pair) for pair in f.several(f.several(f.real(-1e5, 1e5), 2, 2), 0, 4).read(pairs, "")]


def _photo_reply(checked: "PhotoCheck") -> Json:
    from construct.api.photos import data_url

    return checked.to_dict() | {
        "picture": data_url(checked.picture("jpg")),
        "size": checked.page.grey.shape[::-1],
    }


def photo_corners(request: Json) -> Json:
    """A preview to click on. With the problem's text, a photo of its worksheet is checked at once."""
    need("photo")
    from construct.api.photos import Worksheets, preview
    from construct.checking.photos.markers import find_worksheet
    from construct.checking.photos.pictures import open_photo

    picture = open_photo(bytes_of(request, "file"))
    if "text" in request and (sighting := find_worksheet(picture.grey)):
        return {
            "report": _photo_reply(Worksheets(statement_of(text_of(request)).table).check(picture, sighting))
        }
    return preview(picture)


def photo_check(request: Json) -> Json:
    need("photo")
    from construct.checking.photos.own_paper import Showing, check_own_paper
    from construct.checking.photos.pictures import open_photo

    marker = Marker(statement_of(text_of(request)), settings_of({"scales": scales_of(request)})["scales"])
    corners, paper = (
        _pixels(entry(request, "corners", list, [])),
        PAPER.read(entry(request, "paper", str), ""),
    )
    if len(corners) not in (0, 4):
        raise InputError("place all four corners of the page")
    clicks = entry(request, "points", dict)
    points = dict(zip(clicks, _pixels(list(clicks.values())), strict=True))
    showing = Showing(entry(request, "view", str), points, corners or None, paper)
    return _photo_reply(check_own_paper(marker, open_photo(bytes_of(request, "file")), showing))

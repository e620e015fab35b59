"""Checking photos: of a worksheet, of a student's own paper, or of a whole class's worksheets."""

import base64
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from msgspec import Struct, field
from msgspec.structs import replace
from PIL import Image

from construct.api.batch import run_all
from construct.api.drawing import OPTIONS, setup_for
from construct.api.results import FORMAT
from construct.base.errors import ConstructError, InputError
from construct.base.extras import PHOTO_FILES
from construct.checking.classes.students import with_data
from construct.checking.photos.flat_page import find_corners, whole_picture
from construct.checking.photos.markers import Sighting, find_worksheet
from construct.checking.photos.misses import PhotoCheck, picture_bytes
from construct.checking.photos.pictures import (
    MAX_BYTES,
    MAX_PAGES,
    MAX_PDF_BYTES,
    Picture,
    open_photo,
    page_count,
)
from construct.checking.photos.worksheets import WorksheetChecker
from construct.export.spreadsheet import Cell
from construct.problems import fields as f
from construct.problems.reading import read_bytes
from construct.sheet.fiducials import Code
from construct.sheet.layout.compose import scales_by_key

BUNDLE = 8  # photos to a job


class Worksheets(Struct):
    """Checks photos of one problem's worksheets, or of its variants'."""

    table: dict[str, Any]
    options: dict[str, Any] = field(default_factory=dict)  # the scales and methods that they were drawn with
    key: Mapping[str, tuple[str, ...]] | None = None
    checkers: dict[Code, WorksheetChecker] = field(default_factory=dict)

    def check(self, picture: Picture, sighting: Sighting) -> PhotoCheck:
        if (code := sighting.code) not in self.checkers:
            if self.key is not None and code.variant and str(code.variant) not in self.key:
                raise InputError(
                    f"this worksheet is variant {code.variant}, which is not in the key; give its set's"
                )
            table = {name: value for name, value in self.table.items() if f.fold(name) != "style"}
            statement = with_data(table, (self.key or {}).get(str(code.variant), ()))
            options = f.read_table(self.options, OPTIONS, "mm")
            setup = setup_for(statement, options)
            setup = replace(setup, scales=scales_by_key(statement.answer(options["methods"]), setup.scales))
            self.checkers[code] = WorksheetChecker(statement, setup, code, options["methods"])
        return self.checkers[code].check(picture, sighting)


def read_photo(path: str | Path) -> bytes:
    return read_bytes(path, MAX_PDF_BYTES if Path(path).suffix.lower() == ".pdf" else MAX_BYTES)


def data_url(jpeg: bytes) -> str:
    return "data:image/jpeg;base64," + base64.b64encode(jpeg).decode()


def preview(picture: Picture) -> dict[str, Any]:
    """A photo made small enough to show, with its size and its page's corners."""
    found, small, whole = (
        find_corners(picture.grey),
        Image.fromarray(picture.grey),
        whole_picture(picture.grey),
    )
    size, corners = small.size, found if found is not None else whole.mean() + 0.9 * (whole - whole.mean())
    small.thumbnail((2400, 2400))
    return {
        "picture": data_url(picture_bytes(small, "jpg")),
        "size": size,
        "found": found is not None,
        "corners": [[at.real, at.imag] for at in corners.tolist()],
    }


def pages_in(path: Path) -> list[tuple[Path, int]]:
    """Each photo in a folder, or each page of a PDF, counted from nought."""
    files = (
        sorted(each for each in path.iterdir() if each.suffix.lower() in PHOTO_FILES)
        if path.is_dir()
        else [path]
    )
    files = [each for each in files if not each.name.startswith(".") or each == path]
    if not 0 < len(files) <= MAX_PAGES:
        raise InputError(
            f"{path} has {len(files)} photos; give a folder with from 1 up to the limit of {MAX_PAGES}"
        )

    def count(file: Path) -> int:
        try:
            return page_count(read_photo(file)) if file.suffix.lower() == ".pdf" else 1
        except InputError:
            return 1  # its fault is told when it is opened

    return [(file, page) for file in files for page in range(count(file))]


def _check_some(job: tuple[Worksheets, list[tuple[Path, int]], bool]) -> list[tuple[dict[str, Any], bytes]]:
    worksheets, pages, pictured = job
    done = []
    for file, page in pages:
        entry: dict[str, Any] = {"file": file.name, "page": page + 1}
        try:
            picture = open_photo(read_photo(file), page)
            if not (sighting := find_worksheet(picture.grey)):
                raise InputError("no worksheet is seen in it; take it again, or check it alone with --point")
            checked = worksheets.check(picture, sighting)
            done.append(
                (entry | checked.to_dict() | {"error": None}, checked.picture("pdf") if pictured else b"")
            )
        except InputError as error:
            unjudged: dict[str, Any] = {
                "ok": None,
                "verdict": "not judged",
                "variant": None,
                "points": {},
                "notes": [],
            }
            done.append((entry | unjudged | {"error": str(error)}, b""))
    return done


class PhotoMarks(Struct):
    entries: list[dict[str, Any]]
    pictures: list[bytes]  # a marked page of PDF for each that could be checked

    @staticmethod
    def of(worksheets: Worksheets, pages: list[tuple[Path, int]], *, pictured: bool) -> "PhotoMarks":
        size = min(BUNDLE, -(-len(pages) // 2))
        jobs = [(worksheets, pages[start : start + size], pictured) for start in range(0, len(pages), size)]
        marks = PhotoMarks([], [])
        for done in run_all(_check_some, jobs, "photo", size):
            if isinstance(done, ConstructError):
                raise done
            marks.entries += [entry for entry, _ in done]
            marks.pictures += [picture for _, picture in done if picture]
        return marks

    @property
    def ok(self) -> bool:
        return all(entry["ok"] for entry in self.entries)

    def to_dict(self) -> dict[str, Any]:
        return {"format": FORMAT, "ok": self.ok, "students": self.entries}

    def _rows(self) -> Iterator[list[Cell]]:
        for entry in self.entries:
            points = entry["points"]
            marks = [point["mark"] for point in points.values()]
            counts = [marks.count(word) for word in ("right", "follow-through", "wrong", "not judged")]
            notes = [
                f"{name} is {point['miss']:.1f} mm off."
                for name, point in points.items()
                if point["mark"] == "wrong"
            ]
            notes += [*entry["notes"], *([f"Not marked: {entry['error']}."] if entry["error"] else [])]
            yield [
                entry["file"],
                entry["page"],
                entry["variant"] or "",
                entry["verdict"],
                *counts,
                " ".join(notes),
            ]

    def table(self) -> list[list[Cell]]:
        counts = ("right", "follow-through", "wrong", "not judged")
        return [["file", "page", "variant", "verdict", *counts, "notes"], *self._rows()]

"""A drawn sheet or figure, and saving it in each format."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from msgspec import Struct, field

from construct.api.results import Results
from construct.base.errors import InputError, listing, quoted
from construct.base.extras import need
from construct.base.markup import plural
from construct.board.record import Board
from construct.export import render
from construct.export.files import numbered, write_all
from construct.sheet.primitives import Page

FORMATS = ("pdf", "svg", "png", "gif", "tex", "dxf", "pptx", "md", "csv")


class Contents(Struct, frozen=True):
    """What a sheet holds."""

    pages: list[Page]
    board: Board
    results: Results
    warnings: list[str]
    written: Callable[[str], str]  # the procedure and results, as "md" or "tex"
    seconds: float = 0.0  # for each page, if the pages are frames to be played
    outlines: list[str] = field(default_factory=list)  # to go with the pages in a DXF
    text_only: bool = False


def check_format(path: Path) -> str:
    extension = path.suffix.lower().removeprefix(".")
    if extension not in FORMATS:
        raise InputError(
            f"{quoted(path.name)} has no known extension; "
            f"end it in {listing((f'.{name}' for name in FORMATS), 'or')}"
        )
    return extension


def _slides(pages: list[Page], dpi: float | None) -> bytes:
    if not pages[0].sentence:
        raise InputError("a .pptx has a slide for each step; add --step all")
    need("office")
    from construct.export.powerpoint import to_pptx

    return to_pptx(pages, dpi or 160)


def encode(
    contents: Contents, extension: str, dpi: float | None = None, *, live_text: bool = False
) -> list[bytes]:
    """The file in one format: one for each page, where the format holds only one."""
    pages, board = contents.pages, contents.board
    if extension == "md" or (contents.text_only and extension == "tex"):
        return [contents.written(extension).encode()]
    if contents.text_only:
        raise InputError("the text alone is written as .md or .tex; use one of those")
    if extension == "pptx":
        return [_slides(pages, dpi)]
    match extension:
        case "svg" | "gif" if contents.seconds:
            return [render.encode_frames(pages, contents.seconds, extension, dpi, live_text=live_text)]
        case "pdf" | "png" | "svg":
            return render.encode_pages(pages, extension, dpi, live_text=live_text)
        case "gif":
            raise InputError("a GIF is for moving pictures; add --animate or --step all, or save a .png")
        case "tex":
            from construct.export.tikz import to_tikz

            return [to_tikz(page).encode() for page in pages]
        case "dxf":
            need("office")
            from construct.export.dxf import to_dxf

            alone = len(pages) == 1 and contents.outlines and not pages[0].views
            return [
                to_dxf([] if alone else pages, {name: board.outlines[name]() for name in contents.outlines})
            ]
    from construct.export.spreadsheet import columns_csv

    if board.series and not (contents.outlines and "profile" not in contents.outlines):
        return [columns_csv(board.series())]
    if not contents.outlines:
        raise InputError(
            "a CSV holds a cam's profile, a gear's outline or a linkage's cycle, "
            "and this drawing has none; use --json for its values"
        )
    points = board.outlines[contents.outlines[0]]()
    return [columns_csv({"x": points.real.tolist(), "y": points.imag.tolist()})]


def files_for(
    contents: Contents, path: Path, dpi: float | None = None, *, live_text: bool = False
) -> dict[Path, bytes]:
    return {
        numbered(path, page): data
        for page, data in enumerate(encode(contents, check_format(path), dpi, live_text=live_text), 1)
    }


def described(contents: Contents) -> dict[str, Any]:
    views = [
        {"name": view.name, "page": number, "scale": view.scale, "unit": view.unit}
        | ({"scale_x": view.across} if view.across != view.scale else {})
        | {"points": {name: [at.real, at.imag] for name, at in view.points.items()}}
        for number, page in enumerate(contents.pages, 1)
        for view in page.views
    ]
    return contents.results.to_dict() | {"views": views, "warnings": list(contents.warnings)}


class Sheet:
    """Drawn pages. In a notebook it displays itself."""

    def __init__(self, contents: Contents) -> None:
        self._contents = contents
        self.results = contents.results
        self.warnings = contents.warnings

    def save(self, path: str | Path, *, dpi: float | None = None, live_text: bool = False) -> list[Path]:
        """Write the format that the extension names, and give the paths written."""
        files = files_for(self._contents, Path(path), dpi, live_text=live_text)
        write_all(files)
        return list(files)

    def to_dict(self) -> dict[str, Any]:
        """What `construct draw --json` prints."""
        return described(self._contents)

    def __repr__(self) -> str:
        pages = self._contents.pages
        return f"<Sheet: {pages[0].title}, {len(pages)} {plural('page', len(pages))}>"

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, Any]:
        from construct.api.notebook import bundle

        contents = self._contents
        if contents.text_only:
            return {"text/markdown": contents.written("md")}
        document = None if contents.seconds else encode(contents, "pdf")[0]
        return bundle(encode(contents, "svg"), [page.description for page in contents.pages], document)

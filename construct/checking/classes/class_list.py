"""A class's answers as rows of cells, from a CSV or an xlsx as spreadsheets save them."""

import csv
import io
import re
import zipfile
from collections.abc import Callable
from itertools import zip_longest
from pathlib import Path

from msgspec import Struct

from construct.base.errors import InputError, quoted
from construct.base.extras import need
from construct.problems.quantities import is_unit
from construct.problems.reading import decode, read_bytes

MAX_BYTES = 10_000_000
MAX_ROWS = 10_000
MAX_COLUMNS = 500
HEADER_WITHIN = 30  # rows


class ClassList(Struct):
    header: list[str]
    rows: list[tuple[int, list[str]]]  # each with its number in the file
    decimal_comma: bool = False
    note: str = ""


def _cell(value: object) -> str:
    text = "" if value is None else f"{value:.12g}" if isinstance(value, float) else str(value)
    return " ".join(text.replace("\u200b", "").replace("\ufeff", "").split())


def _workbook(raw: bytes) -> list[list[list[str]]]:
    need("office")
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > 10 * MAX_BYTES:
                raise InputError(
                    f"it unpacks to more than the limit of {10 * MAX_BYTES // 10**6} MB; "
                    f"save just the answers"
                )
        book = load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
        return [
            [
                list(map(_cell, row))
                for row in sheet.iter_rows(
                    max_row=MAX_ROWS + HEADER_WITHIN + 1,
                    max_col=min(sheet.max_column or MAX_COLUMNS, MAX_COLUMNS),
                    values_only=True,
                )
            ]
            for sheet in book.worksheets[:20]
        ]
    except InputError:
        raise
    except Exception:  # a damaged workbook fails in any of openpyxl's parsers
        raise InputError(
            "this is not a workbook that can be read; save it again as .xlsx or as CSV"
        ) from None


def _text(raw: bytes, encoding: str | None) -> tuple[str, str]:
    """A CSV's text, and a note if its code page had to be assumed."""
    try:
        text = decode(raw, encoding or "cp1252")
    except LookupError:
        raise InputError(
            f"{quoted(encoding)} is not an encoding; use a name such as cp1252 or cp1251"
        ) from None
    assumed = (
        not encoding
        and not text.isascii()
        and 0 not in raw[:200]
        and raw.decode("utf-8", "replace").count("\ufffd") > 0
    )
    return text, (
        "it is not UTF-8, and was read as cp1252. If names look wrong, give --encoding" if assumed else ""
    )


def _with_units(header: list[str], below: list[str]) -> list[str] | None:
    """The header with the row below it joined on, if that row holds only units."""
    units = [cell.strip("()[] ") for cell in below]
    if not all(is_unit(unit) for unit in units if unit) or not any(units[1:]) or units[0]:
        return None
    return [
        f"{heading} ({unit})" if unit and not heading.endswith((")", "]")) else heading
        for heading, unit in zip_longest(header, units[: len(header)], fillvalue="")
    ]


def read_class(path: str | Path, score: Callable[[list[str]], int], encoding: str | None = None) -> ClassList:
    """`score` says how many of a row's cells are headings that can be used; the best row is the header."""
    raw, note = read_bytes(path, MAX_BYTES), ""
    try:
        if raw.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError("this is an old .xls workbook; save it as .xlsx or as CSV")
        if raw.startswith(b"PK\x03\x04"):
            grids = [(grid, False) for grid in _workbook(raw)]
        else:
            text, note = _text(raw, encoding)
            grids = [
                (_rows(text, delimiter), delimiter == ";")
                for delimiter in ",;\t|"
                if delimiter == "," or delimiter in text[:20_000]
            ]
        rated = [
            (score(row), -n, -k)
            for k, (grid, _) in enumerate(grids)
            for n, row in enumerate(grid[:HEADER_WITHIN])
            if len(row) <= MAX_COLUMNS
        ]
        best, start, which = max(rated, default=(0, 0, 0))
        if not best:
            raise InputError(
                "no row names an answer; give it a header such as name, v_C, omega_CD, "
                'or say what a column is, as --column "Q1=v_C (m/s)"'
            )
        grid, commas = grids[-which]
        rows = [
            (n, row)
            for n, row in enumerate(grid, 1)
            if n > 1 - start and any(cell.strip("`") for cell in row) and row != grid[-start]
        ]
        header = grid[-start]
        if rows and (with_units := _with_units(header, rows[0][1])):
            header, rows = with_units, rows[1:]
        if not 0 < len(rows) <= MAX_ROWS:
            raise InputError(
                f"it has {len(rows)} rows under its header; give from 1 up to the limit of {MAX_ROWS}"
            )
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return ClassList(header, rows, commas, note and f"{path}: {note}")


def _rows(text: str, delimiter: str) -> list[list[str]]:
    """Rows of cells. A quote that is never closed spoils its own line and no other."""
    lines, rows, start = text.split("\n"), list[list[str]](), 0
    while start < len(lines) and len(rows) <= 2 * MAX_ROWS:
        for stop in range(start + 1, start + 7):
            try:
                cells = next(
                    csv.reader(
                        io.StringIO("\n".join(lines[start:stop])),
                        delimiter=delimiter,
                        skipinitialspace=True,
                        strict=True,
                    ),
                    [],
                )
                break
            except csv.Error:
                continue
        else:
            cells, stop = (
                [re.sub(r'^\s*"|"\s*$', "", cell) for cell in lines[start].split(delimiter)],
                start + 1,
            )
        rows += [list(map(_cell, cells)), *[[]] * (stop - start - 1)]
        start = stop
    return rows

"""CSV and xlsx. Text stays text: a cell can never become a formula."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence

from construct.base.extras import need

Cell = str | int | float


def columns_csv(columns: Mapping[str, Sequence[float]]) -> bytes:
    rows = (
        ",".join(f"{round(value, 9) + 0.0:.10g}" for value in row)
        for row in zip(*columns.values(), strict=True)
    )
    return "\n".join([",".join(columns), *rows, ""]).encode()


def guarded(cell: Cell) -> Cell:
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def rows_csv(rows: Iterable[Sequence[Cell]]) -> bytes:
    output = io.StringIO()
    csv.writer(output).writerows(map(guarded, row) for row in rows)
    return output.getvalue().encode("utf-8-sig")  # the mark tells Excel that this is UTF-8


def rows_xlsx(sheets: Mapping[str, Iterable[Sequence[Cell]]]) -> bytes:
    """A workbook, from each sheet's name and rows."""
    import zipfile
    from datetime import datetime

    need("office")
    from openpyxl import Workbook
    from openpyxl.writer.excel import ExcelWriter

    book = Workbook()
    book.remove(book.worksheets[0])
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for down, row in enumerate(rows, 1):
            for across, value in enumerate(row, 1):
                cell = sheet.cell(
                    down, across, "".join(filter(str.isprintable, value)) if isinstance(value, str) else value
                )
                if isinstance(value, str):
                    cell.data_type = "s"
        sheet.freeze_panes = "A2"
    # Fixed dates, in the workbook and in its archive, keep the bytes the same from run to run.
    book.properties.created = book.properties.modified = datetime(2000, 1, 1)
    dated, output = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(dated, "w")).save()
    with zipfile.ZipFile(dated) as source, zipfile.ZipFile(output, "w") as archive:
        for name in source.namelist():
            archive.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return output.getvalue()

"""Tables as CSV and XLSX files. What people typed is never run as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import time
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from openpyxl.cell import Cell

Value = str | float | time | None
Rows = Sequence[Sequence[Value]]

_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]")
_COORDINATES = re.compile(r"-[\d.]+, -?[\d.]+")
# Control codes would steer a terminal, and a workbook may not hold them or the two non-characters.
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\ufffe\uffff]+")
_NOT_IN_A_TITLE = re.compile(r"[\[\]:*?/\\]")
_LONGEST_TITLE, _NARROWEST, _WIDEST = 31, 8, 60


class Worksheet(NamedTuple):
    """Its first row is bold.

    One that is `frozen` at a cell can be filtered too, and a `charted` one has bars.
    """

    title: str
    rows: Rows
    widths: Iterable[float] | None = None
    frozen: str | None = None
    charted: bool = False


def printable(text: str) -> str:
    """The text with a space for each run of control characters."""
    return _CONTROLS.sub(" ", text)


def csv_file(rows: Rows) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(map(_csv_field, row) for row in rows)
    # Without a byte order mark, Excel reads UTF-8 as the local code page.
    return text.getvalue().encode("utf-8-sig")


def xlsx_file(sheets: Iterable[Worksheet]) -> bytes:
    # Loading openpyxl takes a part of a time limit that only a workbook should pay.
    from openpyxl import Workbook
    from openpyxl.chart import BarChart, Reference
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    for title, rows, widths, frozen, charted in sheets:
        sheet = book.create_sheet(_NOT_IN_A_TITLE.sub(" ", printable(title))[:_LONGEST_TITLE] or None)
        for column, width in enumerate(widths or _widths(rows), 1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        if frozen:
            sheet.freeze_panes = frozen
            sheet.auto_filter.ref = f"A1:{get_column_letter(len(rows[0]))}{len(rows)}"
        if charted:
            chart = BarChart()
            chart.add_data(Reference(sheet, 2, 1, len(rows[0]), len(rows)), titles_from_data=True)
            chart.set_categories(Reference(sheet, 1, 2, 1, len(rows)))
            chart.title, chart.legend, chart.width, chart.varyColors = title, None, 22, False
            chart.x_axis.delete = chart.y_axis.delete = False
            sheet.add_chart(chart, "D2")
        for number, row in enumerate(rows):
            sheet.append([_cell(sheet, value, bold=number == 0) for value in row])
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _widths(rows: Rows) -> list[float]:
    columns = range(max(map(len, rows), default=0))
    longest = (max(len(str(row[at] or "")) for row in rows if at < len(row)) for at in columns)
    return [min(max(it + 2, _NARROWEST), _WIDEST) for it in longest]


def _csv_field(value: Value) -> Value:
    """CSV cannot mark a field as text. An apostrophe in front is what spreadsheets take for that."""
    if isinstance(value, time):
        return f"{value:%H:%M}"
    if not isinstance(value, str):
        return value
    text = printable(value)
    return f"'{text}" if _FORMULA.match(text) and not _COORDINATES.fullmatch(text) else text


def _cell(sheet: object, value: Value, *, bold: bool) -> "Cell | Value":
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font

    if not isinstance(value, str | time):
        return value
    cell = WriteOnlyCell(sheet, printable(value) if isinstance(value, str) else value)  # type: ignore[arg-type]
    if isinstance(value, time):
        cell.number_format = "hh:mm"
    else:
        cell.data_type = "s"
        if _FORMULA.match(value):
            # Keeps it text even when somebody edits the cell.
            cell.quotePrefix = True
    if bold:
        cell.font = Font(bold=True)
    return cell

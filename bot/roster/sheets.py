"""The cells of a CSV file or a workbook as text, whatever the file is called."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import NamedTuple

from bot.roster import workbooks
from bot.roster.encodings import decode
from bot.roster.workbooks import Values

MOST_MEGABYTES = 20
MOST_UNPACKED_MEGABYTES = 200
MOST_ROWS = 100_000
# Allowed on top, for the header and any title above it.
HEADER_ROWS = 50
MOST_COLUMNS = 500
MOST_LINE_BYTES = 100_000

_MEGABYTE = 1 << 20
# Excel's own last row. Formatting can leave a sheet with that many empty ones.
_LAST_ROW = 1 << 20
_LAST_YEAR_OF_BARE_TIMES = 1904
_DELIMITERS = ",;\t|"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_INVISIBLE = re.compile("[\0-\x08\x0b-\x1f\x7f\ufeff\u200b\u200e\u200f]")
_SPACES = re.compile(r"[^\S\n]+")
# How spreadsheets and their exports keep 007 from becoming 7.
_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'([-+=@\d].*)""")


class Row(NamedTuple):
    """`number` is what a spreadsheet shows beside it. `width` counts the empty cells at its end too."""

    number: int
    cells: list[str]
    width: int
    hidden: bool = False


class Sheet(NamedTuple):
    """A text file's one sheet has no name."""

    name: str
    rows: Iterator[Row]


class Sheets(NamedTuple):
    """Each worksheet of a workbook, or a text file as each delimiter would divide it. No row is empty."""

    readings: Iterator[Sheet]
    is_text: bool
    guessed_encoding: str | None = None


def open_sheets(path: Path) -> Sheets:
    """A ValueError, now or while reading, has a message that continues the file's name."""
    with path.open("rb") as file:
        data = file.read(MOST_MEGABYTES * _MEGABYTE + 1)
    if len(data) > MOST_MEGABYTES * _MEGABYTE:
        raise ValueError(f"is larger than the limit of {MOST_MEGABYTES} MB")
    if data.startswith(_OLD_EXCEL):
        return _workbook(workbooks.xls_sheets(data))
    if data.startswith(b"PK\x03\x04"):
        if workbooks.unpacked_bytes(data) > MOST_UNPACKED_MEGABYTES * _MEGABYTE:
            raise ValueError(f"unpacks to more than the limit of {MOST_UNPACKED_MEGABYTES} MB")
        return _workbook(workbooks.zipped_sheets(data))
    if max(data.count(b"\n"), data.count(b"\r")) > 2 * _LAST_ROW:
        raise ValueError(f"has more rows than the limit of {MOST_ROWS:,}")
    if max(map(len, data.splitlines()), default=0) > MOST_LINE_BYTES:
        raise ValueError(f"has a line longer than the limit of {MOST_LINE_BYTES:,} bytes")
    text, guess = decode(data)
    return Sheets(
        (Sheet("", _rows(_records(text, delimiter))) for delimiter in _DELIMITERS),
        is_text=True,
        guessed_encoding=guess,
    )


def _workbook(sheets: workbooks.Worksheets) -> Sheets:
    return Sheets((Sheet(name, _rows(values)) for name, values in sheets), is_text=False)


def _rows(records: Iterable[Values]) -> Iterator[Row]:
    count = 0
    for number, record, hidden in records:
        cells = [_as_text(value) for value in record]
        width = len(cells)
        while cells and not cells[-1]:
            cells.pop()
        count += bool(cells)
        if count > MOST_ROWS + HEADER_ROWS or number > _LAST_ROW:
            raise ValueError(f"has more rows than the limit of {MOST_ROWS:,}")
        if len(cells) > MOST_COLUMNS:
            raise ValueError(f"has more columns in row {number} than the limit of {MOST_COLUMNS}")
        if cells:
            yield Row(number, cells, width, hidden)


def _records(text: str, delimiter: str) -> Iterator[Values]:
    lines = io.StringIO(text.replace("\r\r\n", "\n"), newline=None).readlines()
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    first = 0
    try:
        for number, record in enumerate(reader, 1):
            if reader.line_num > first + 1:
                # A cell may hold line breaks, but a stray quote must not swallow the rows after it.
                next(csv.reader(lines[first : reader.line_num], reader.dialect, strict=True))
            first = reader.line_num
            yield Values(number, record)
    except csv.Error:
        raise ValueError(
            f'has a quote (") that is not closed, or an overlong cell, in line {first + 1}'
        ) from None


def _as_text(value: object) -> str:
    match value:
        case None:
            return ""
        case float():
            return f"{value:.10f}".rstrip("0").rstrip(".")
        case datetime() if value.time() == time.min and value.year > _LAST_YEAR_OF_BARE_TIMES:
            return str(value.date())
        case datetime() if value.year > _LAST_YEAR_OF_BARE_TIMES:
            return f"{value + timedelta(seconds=0.5):%Y-%m-%d %H:%M:%S}"
        case datetime() | time():
            # A time is stored as a share of a day, so 08:30 can come back as 08:29:59.999.
            moment = value if isinstance(value, datetime) else datetime.combine(date.min, value)
            return f"{moment + timedelta(seconds=0.5):%H:%M:%S}"
        case timedelta():
            return "{}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    text = unicodedata.normalize("NFC", _SPACES.sub(" ", _INVISIBLE.sub("", str(value)))).strip()
    return (kept[1] or kept[2] or "") if (kept := _KEPT_AS_TEXT.fullmatch(text)) else text

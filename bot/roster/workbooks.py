"""The visible sheets of an XLSX, XLS or ODS workbook, as rows of values."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import IO, Any, NamedTuple
from xml.etree import ElementTree

# Beyond this, the cells that an ODS row says are repeated are only its formatting.
_WIDEST_ODS_ROW = 1024
_ODS = {
    prefix: f"{{urn:oasis:names:tc:opendocument:xmlns:{prefix}:1.0}}"
    for prefix in ("table", "office", "text", "style")
}
_ODS_DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")
_XLSX_ROW = re.compile(rb"<(?:\w+:)?row\s[^>]*hidden=\"(?:1|true)\"[^>]*>")


class Values(NamedTuple):
    """One row. It is `hidden` by hand or by a filter."""

    number: int
    values: Sequence[object]
    hidden: bool = False


Worksheets = Iterator[tuple[str, Iterator[Values]]]


def unpacked_bytes(data: bytes) -> int:
    with _readable():
        return sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())


def zipped_sheets(data: bytes) -> Worksheets:
    """Of XLSX, the active sheet comes first."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    with _readable():
        if "mimetype" in archive.namelist():
            yield from _ods_sheets(archive.open("content.xml"))
        else:
            yield from _xlsx_sheets(data, archive)


def xls_sheets(data: bytes) -> Worksheets:
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())
    except Exception as error:  # xlrd lets through whatever its unpacking raises.
        raise ValueError("is a damaged old Excel file, or has a password; save it without one") from error

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        return None if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    for sheet in (it for it in book.sheets() if not it.visibility):
        hidden = {number for number, row in sheet.rowinfo_map.items() if row.hidden}
        with _readable():
            rows = [
                Values(at + 1, list(map(value, sheet.row(at))), at in hidden) for at in range(sheet.nrows)
            ]
        yield sheet.name, iter(rows)


def _xlsx_sheets(data: bytes, archive: zipfile.ZipFile) -> Worksheets:
    import openpyxl

    # It warns of every feature that it does not keep, such as a drop-down list.
    warnings.filterwarnings("ignore", module="openpyxl")
    workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    shown = [sheet for sheet in workbook.worksheets if sheet.sheet_state == "visible"]
    for sheet in sorted(shown, key=lambda sheet: sheet is not workbook.active):
        yield sheet.title, _xlsx_rows(sheet, _hidden_rows(archive, sheet.title))


def _xlsx_rows(sheet: Any, hidden: set[int]) -> Iterator[Values]:
    # Some programs state a size that is too small, and the rest of the sheet would be lost.
    sheet.reset_dimensions()
    with _readable():
        for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
            yield Values(number, values, number in hidden)


def _hidden_rows(archive: zipfile.ZipFile, title: str) -> set[int]:
    """openpyxl tells these only if it loads every cell with its style, which takes many times the memory."""
    book, links = (
        ElementTree.fromstring(archive.read(it)) for it in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
    )
    sheet = next(it for it in book.iter() if it.tag.endswith("}sheet") and it.get("name") == title)
    link = next(value for name, value in sheet.items() if name.endswith("}id"))
    target = next(it.get("Target", "") for it in links if it.get("Id") == link)
    rows = _XLSX_ROW.findall(archive.read(target[1:] if target.startswith("/") else f"xl/{target}"))
    return {int(found[1]) for row in rows if (found := re.search(rb'\sr="(\d+)"', row))}


def _ods_sheets(content: IO[bytes]) -> Worksheets:
    """The libraries for ODS either drop which rows are hidden, or load every repeated empty cell."""
    table, style = _ODS["table"], _ODS["style"]
    hidden_styles, rows, number = set(), list[Values](), 0
    for _, element in ElementTree.iterparse(content):
        if element.tag == f"{style}style" and any(it.get(f"{table}display") == "false" for it in element):
            hidden_styles.add(element.get(f"{style}name"))
        elif element.tag == f"{table}table-row":
            values, repeats = _ods_values(element), int(element.get(f"{table}number-rows-repeated", 1))
            is_hidden = element.get(f"{table}visibility", "visible") != "visible"
            # A row that is repeated adds nobody new.
            rows += [Values(number + 1, values, is_hidden)] if any(values) else []
            number += repeats
            element.clear()
        elif element.tag == f"{table}table":
            if element.get(f"{table}style-name") not in hidden_styles:
                yield element.get(f"{table}name", ""), iter(rows)
            rows, number = [], 0


def _ods_values(row: ElementTree.Element) -> list[object]:
    values: list[object] = []
    for cell in row:
        repeats = int(cell.get(f"{_ODS['table']}number-columns-repeated", 1))
        values += [_ods_value(cell)] * min(repeats, _WIDEST_ODS_ROW - len(values))
    return values


def _ods_value(cell: ElementTree.Element) -> object:
    office, text = _ODS["office"], _ODS["text"]
    if duration := _ODS_DURATION.fullmatch(cell.get(f"{office}time-value", "")):
        return timedelta(hours=int(duration[1]), minutes=int(duration[2]), seconds=float(duration[3]))
    if moment := cell.get(f"{office}date-value"):
        return datetime.fromisoformat(moment)
    if number := cell.get(f"{office}value"):
        return float(number)
    for space in cell.iter(f"{text}s"):
        space.text = " "
    return cell.get(f"{office}boolean-value") or "\n".join(
        "".join(it.itertext()) for it in cell.findall(f"{text}p")
    )


@contextmanager
def _readable() -> Iterator[None]:
    try:
        yield
    except Exception as error:  # The readers let through whatever zipfile, zlib and the XML parser raise.
        raise ValueError(
            "is damaged or is not an XLSX workbook, nor XLS or ODS; save it as XLSX or CSV"
        ) from error

"""Gives each row of a roster, alias table or trips file its cells by the name of their column."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple

from bot.parsing.values import quoted
from bot.roster.header_row import ColumnDoubt, Header, find_header
from bot.roster.layout import Layout
from bot.roster.sheets import HEADER_ROWS, Row, Sheet, open_sheets
from geo.addresses.text.folding import fold

# A column is judged by its first so many cells.
_ROWS_SAMPLED = 200
_OVERFLOW = "the row has more cells than the header; put quotes around a value that holds a comma"


class Record(NamedTuple):
    """One row's cells, by the name of their column, and all of them as `written`.

    `overflow` says so if the cells may not be under their own headings.
    """

    row: int
    cells: Mapping[str, str]
    overflow: str | None
    hidden: bool = False
    written: Sequence[str] = ()


class Table(NamedTuple):
    """The rows below one sheet's header. `columns` has the heading of each column that was recognised."""

    sheet: str
    headings: list[str]
    columns: dict[str, str]
    records: list[Record]
    guessed_encoding: str | None


class Tables(NamedTuple):
    """Every sheet that has such a table, and why each that nearly has one does not."""

    found: list[Table]
    unread: dict[str, str]


def read_table(path: Path, layout: Layout) -> Table:
    """The first table in the file. Raises ValueError, naming the file, if it has none."""
    return read_tables(path, layout).found[0]


def read_tables(
    path: Path,
    layout: Layout,
    *,
    chosen: Mapping[str, str] = MappingProxyType({}),
    optional: Collection[str] = (),
    only_sheets: Collection[str] = (),
) -> Tables:
    """`chosen` gives the headings of some columns, and `optional` required ones that may be missing."""
    with _naming(f"the {layout.noun} {path}"):
        sheets = open_sheets(path)
        started = [_start(it, layout, chosen, optional) for it in _selected(sheets.readings, only_sheets)]
        headed = sorted((it for it in started if it.header), key=lambda it: it.merit, reverse=True)
        if not headed or headed[0].fault:
            raise _cause(headed[0] if headed else None, started)
        usable = headed[:1] if sheets.is_text else [it for it in started if it.header and not it.fault]
        found = [it.table(sheets.is_text, sheets.guessed_encoding) for it in usable]
    unread = {it.name: str(it.fault) for it in headed if it.fault and it.merit[1] > 1 and not sheets.is_text}
    return Tables(found, unread)


class _Started(NamedTuple):
    """A sheet whose first rows have been read, as far as they could be."""

    name: str
    header: Header | None
    rows: Iterator[Row]
    error: ValueError | None

    @property
    def fault(self) -> ValueError | None:
        return self.error or (self.header.doubt if self.header else None)

    @property
    def merit(self) -> tuple[bool, int]:
        return self.header.merit if self.header else (False, 0)

    def table(self, is_text: bool, encoding: str | None) -> Table:
        assert self.header is not None
        top, _, positions, _ = self.header
        records = [
            Record(
                row.number,
                {column: row.cells[at] for column, at in positions.items() if at < len(row.cells)},
                _OVERFLOW if is_text and len(row.cells) > top.width else None,
                row.hidden,
                row.cells,
            )
            for row in self.rows
            if row.cells != top.cells
        ]
        return Table(
            self.name, top.cells, {it: top.cells[at] for it, at in positions.items()}, records, encoding
        )


def _start(sheet: Sheet, layout: Layout, chosen: Mapping[str, str], optional: Collection[str]) -> _Started:
    first, error = list[Row](), None
    try:
        first.extend(islice(sheet.rows, HEADER_ROWS + _ROWS_SAMPLED))
    except ValueError as raised:
        error = raised
    header = find_header(first, layout, chosen, optional)
    return _Started(sheet.name, header, chain(first[header.below if header else 0 :], sheet.rows), error)


def _cause(closest: _Started | None, started: Sequence[_Started]) -> ValueError:
    """An error in dividing a text one way counts only if no other way comes close to a header."""
    errors = [it.error for it in started if it.error]
    if closest and closest.fault and (closest.merit[1] > 1 or not errors):
        return closest.fault
    return next(iter(errors), ValueError("is empty"))


def _selected(sheets: Iterator[Sheet], names: Collection[str]) -> list[Sheet]:
    found, wanted = list(sheets), {fold(it).strip(): it for it in names}
    for key, name in wanted.items():
        if all(fold(it.name).strip() != key for it in found):
            others = ", ".join(quoted(it.name) for it in found if it.name)
            raise ValueError(f"has no sheet {quoted(name)}" + (others and f", only {others}"))
    return [it for it in found if not wanted or fold(it.name).strip() in wanted]


@contextmanager
def _naming(subject: str) -> Iterator[None]:
    try:
        yield
    except ColumnDoubt as doubt:
        raise ColumnDoubt(f"{subject} {doubt}", doubt.column, doubt.headings) from doubt
    except ValueError as error:
        raise ValueError(f"{subject} {error}") from error

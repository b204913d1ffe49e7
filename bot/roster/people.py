"""Finds the people in a roster's sheets: one row for each, in plain columns, or why a row is left out."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from bot.parsing.values import parse_day_seconds, quoted
from bot.roster import answers, cell_kinds
from bot.roster.layout import Layout
from bot.roster.plain_cells import full_name, plain_cells
from bot.roster.table import Record, Table, read_tables
from geo.addresses.text.folding import fold, fold_alphanumeric
from locales.catalogues import SOURCE
from matching.commuter import Habit

LAYOUT = Layout(
    "roster",
    "roster",
    required=("home", "work", "arrive"),
    places=("home", "work"),
    unlisted=tuple(Habit),
    fits=cell_kinds.fits,
    guess=cell_kinds.guess,
    remedies={
        "home": 'name its heading with --column home="…"',
        "work": 'give one workplace with --work PLACE, or name its heading with --column work="…"',
        "arrive": 'give one time with --arrive-by TIME, or name its heading with --column arrive="…"',
    },
)
ANSWERED_AGAIN = "the same person answered again"
_LONGEST_JOURNEY_SECONDS = 3 * 3600
_A_DEPARTURE = re.compile("depart|leav|abfahrt|salida|отъезд|выезд|出发")
_SET_ASIDE = re.compile(r"\b(?:old|leavers?|left|former|archived?|backup|copy|example|sample)\b")
_A_PREFERENCE = re.compile(
    r"prefer|\bonly\b|avoid|never|mind\b|wheelchair|accessib|disab|allerg|smok|\bpets?\b|comfortable"
)


@dataclass(frozen=True)
class Person:
    """One row. It has a `fault` if a cell cannot be read, and is `left_out` if it is not meant to be."""

    sheet: str
    record: Record
    member: str
    name: str
    cells: Mapping[str, str]
    fault: str | None = None
    left_out: str | None = None

    @property
    def row(self) -> int:
        return self.record.row


@dataclass(frozen=True)
class People:
    """`remarks` say what was guessed or not read."""

    rows: list[Person]
    tables: list[Table]
    remarks: list[str] = field(default_factory=list)


def read_people(
    path: Path, *, defaults: Mapping[str, str], columns: Mapping[str, str], sheets: Collection[str] = ()
) -> People:
    """Raises ValueError if the file as a whole is unusable. See `read_roster` for the rest."""
    if unknown := columns.keys() - LAYOUT.names:
        raise ValueError(
            f"--column: there is no column {quoted(min(unknown))}; choose from {', '.join(LAYOUT.names)}"
        )
    tables, unread = read_tables(path, LAYOUT, chosen=columns, optional=defaults, only_sheets=sheets)
    found = People([], [], [f"sheet {quoted(name)} was not read: it {why}" for name, why in unread.items()])
    for table in (it for it in tables if it.records):
        table = _without_leaving_home(table, found.remarks) if "leave" not in columns else table
        rows = list(_people(table, defaults))
        if found.tables and not sheets and (why := _why_set_aside(table, rows, found.rows)):
            found.remarks.append(f"sheet {quoted(table.sheet)} was not read: {why}; --sheet chooses sheets")
            continue
        found.tables.append(table)
        found.rows.extend(_distinct_from(rows, found.rows))
        found.remarks.extend(_remarks(table))
    if not found.rows:
        raise ValueError(f"the roster {path} has a header and no commuters")
    return replace(found, rows=_latest_answers(found.rows))


def _people(table: Table, defaults: Mapping[str, str]) -> Iterator[Person]:
    language = answers.language_of_days(
        [it.cells["days"] for it in table.records[:200] if it.cells.get("days")]
    )
    with suppress(ValueError):
        # As in a workbook with the sheets "Drivers" and "Passengers".
        defaults = {**defaults, "role": answers.role(table.sheet)} if len(table.sheet) > 1 else defaults
    for record in table.records:
        name = full_name(record.cells)
        member = record.cells.get("id") or name or record.cells.get("email") or str(record.row)
        person = Person(
            table.sheet, record, member, name or member, {}, record.overflow, _why_left_out(record)
        )
        try:
            cells = plain_cells(record.cells, table.columns, language or SOURCE)
        except ValueError as error:
            cells, person = dict(record.cells), replace(person, fault=person.fault or str(error))
        # A workplace may be given in parts.
        given = {
            column.partition("_")[0] for column, text in cells.items() if text and column.startswith("work")
        }
        yield replace(
            person, cells={**{key: it for key, it in defaults.items() if key not in given}, **cells}
        )


def _why_left_out(record: Record) -> str | None:
    if record.hidden:
        return "the row is hidden or filtered out"
    with suppress(ValueError):
        if not answers.yes_or_no(record.cells.get("consent", "")):
            return "they did not agree to take part"
    return None


def _without_leaving_home(table: Table, remarks: list[str]) -> Table:
    """A departure shortly before the arrival is from home."""
    gaps = []
    for record in table.records[:200] if "leave" in table.columns else ():
        with suppress(ValueError):
            gaps.append(
                parse_day_seconds(record.cells.get("arrive", ""))
                - parse_day_seconds(record.cells.get("leave", ""))
            )
    heading = table.columns.get("leave", "leave")
    is_from_home = heading != "leave" and _A_DEPARTURE.search(fold(heading))
    if not is_from_home or 2 * sum(0 < it < _LONGEST_JOURNEY_SECONDS for it in gaps) <= len(gaps):
        return table
    remarks.append(
        f"{quoted(heading)} comes shortly before the arrival, so it is when people leave home, and no trip "
        "home is "
        f'planned; --column leave="{heading}" reads it as the end of work'
    )

    def renamed(cells: Mapping[str, str]) -> dict[str, str]:
        return {"leaves_home" if column == "leave" else column: it for column, it in cells.items()}

    return table._replace(
        columns=renamed(table.columns), records=[it._replace(cells=renamed(it.cells)) for it in table.records]
    )


def _why_set_aside(table: Table, rows: Sequence[Person], earlier: Sequence[Person]) -> str | None:
    if _SET_ASIDE.search(fold(table.sheet)):
        return "its name says that it is not current"
    names = {it.name for it in earlier if it.name != str(it.row)}
    return "it has the same people" if 2 * sum(it.name in names for it in rows) > len(rows) else None


def _distinct_from(rows: Sequence[Person], earlier: Sequence[Person]) -> list[Person]:
    """Each sheet may number its people from 1."""
    taken = {it.member for it in earlier}
    if not any(it.member in taken and it.member.isdecimal() for it in rows):
        return list(rows)
    return [replace(it, member=f"{it.sheet} {it.member}") for it in rows]


def _latest_answers(rows: Sequence[Person]) -> list[Person]:
    """Who is there twice has the same name, and the same email or home. In a form, the name is enough."""
    latest: dict[str, Person] = {}
    kept = []
    for person in reversed(rows):
        cells, name = person.record.cells, fold_alphanumeric(full_name(person.record.cells))
        home = (
            ""
            if "submitted" in cells
            else "|".join(it for column, it in cells.items() if column.startswith("home"))
        )
        email = cells.get("email", "").lower()
        key = f"{email}|{name}" if "@" in email else name and f"{name}|{fold_alphanumeric(home)}"
        later = latest.setdefault(key, person) if key and not person.record.hidden else person
        kept.append(
            person if later is person else replace(person, left_out=f"{ANSWERED_AGAIN} in row {later.row}")
        )
    return kept[::-1]


def _remarks(table: Table) -> Iterator[str]:
    where = f"sheet {quoted(table.sheet)}: " if table.sheet else ""
    if table.guessed_encoding:
        yield f"the roster was read as {table.guessed_encoding}; if names look wrong, save it as UTF-8"
    unused = [it for it in table.headings if it and it not in table.columns.values()]
    if unused:
        yield f"{where}columns not used: {', '.join(map(quoted, unused))}"
    for heading in unused:
        at = table.headings.index(heading)
        if _A_PREFERENCE.search(fold(heading)) and (
            count := sum(any(it.written[at : at + 1]) for it in table.records)
        ):
            yield f"{where}{quoted(heading)} looks like a preference, and is not honoured (answers: {count})"

"""Reads a roster. A row that cannot be used is set aside with its cause, and the rest are kept."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from bot.parsing.values import quoted
from bot.roster.commuters import filled, read_commuter
from bot.roster.midnight import a_day_later, due_after_midnight
from bot.roster.places import PlaceFinder, Reaches, place_text
from bot.roster.table import Layout, Record, Table, read_table
from geo.addresses import Geocoder, Match, Precision, Problem
from geo.place import Place
from geo.sphere import metres_between
from matching.commuter import Commuter, Habit

_LAYOUT = Layout(
    "roster", "roster", required=("home", "work", "arrive"), places=("home", "work"), unlisted=tuple(Habit)
)
_SCORE_WORTH_A_LOOK = 0.9
_FARTHEST_COMMUTE_METRES = 300_000.0
_HOW_PLACED = {
    Precision.EXACT: "was read as",
    Precision.ESTIMATED: "is not mapped, and was placed by its neighbours as",
    Precision.STREET: "was placed at the middle of",
}


@dataclass(frozen=True)
class Entry:
    """A usable row of a roster. `day` is 1 if its times were moved a day on, to follow the late evening's."""

    row: int
    name: str
    commuter: Commuter
    home: Place
    work: Place
    day: int = 0


@dataclass(frozen=True)
class Skipped:
    """A row that was left out, and why."""

    row: int
    member: str
    reason: str


@dataclass(frozen=True)
class Note:
    """Something that was guessed or left unused. Without a row, it concerns the whole file."""

    row: int | None
    text: str

    def __str__(self) -> str:
        return self.text if self.row is None else f"row {self.row}: {self.text}"


@dataclass(frozen=True)
class Roster:
    """Rows are numbered as a spreadsheet shows them. Each is either an entry or skipped."""

    entries: tuple[Entry, ...]
    skipped: tuple[Skipped, ...]
    notes: tuple[Note, ...]

    @property
    def commuters(self) -> tuple[Commuter, ...]:
        return tuple(entry.commuter for entry in self.entries)


def read_roster(
    path: Path,
    geocoder: Geocoder,
    *,
    reaches: Reaches | None = None,
    describe: bool = True,
    defaults: Mapping[str, str] | None = None,
) -> Roster:
    """Raises ValueError if the file as a whole is unusable.

    `reaches` says whether a point is on the roads. Without `describe`, coordinates get no street names.
    `defaults` are read in place of empty cells, by column.
    """
    table = read_table(path, _LAYOUT)
    if not table.records:
        raise ValueError(f"the roster {path} has a header and no commuters")
    finder = PlaceFinder(geocoder, reaches, describe=describe)
    entries, skipped, notes = [], [], list(_file_notes(table))
    first_rows: dict[str, int] = {}
    for record in table.records:
        member = record.cells.get("id") or record.cells.get("name") or str(record.row)
        try:
            if first_rows.setdefault(member, record.row) != record.row:
                raise ValueError(f"duplicate id {quoted(member)}: row {first_rows[member]} has it too")
            entry, remarks = _entry(
                record._replace(cells=filled(record.cells, defaults or {})), member, finder
            )
        except ValueError as error:
            skipped.append(Skipped(record.row, member, str(error)))
        else:
            entries.append(entry)
            notes += remarks
    swapped = {} if geocoder.has_map else {row.row: row for row in _swapped_among(entries)}
    entries = [entry for entry in entries if entry.row not in swapped]
    moved = due_after_midnight([entry.commuter for entry in entries])
    entries = [
        replace(entry, commuter=a_day_later(entry.commuter), day=1) if entry.commuter.id in moved else entry
        for entry in entries
    ]
    notes += _unknown_members(entries, set(first_rows))
    return Roster(
        tuple(entries), tuple(sorted([*skipped, *swapped.values()], key=lambda row: row.row)), tuple(notes)
    )


def _entry(record: Record, member: str, finder: PlaceFinder) -> tuple[Entry, list[Note]]:
    if record.overflow:
        raise ValueError(record.overflow)
    places, notes = [], []
    for column in _LAYOUT.places:
        try:
            match = finder.find(text := place_text(record.cells, column))
        except ValueError as error:
            raise ValueError(f"{column} {error}") from error
        places.append(match.place)
        if _is_worth_a_look(match):
            notes.append(
                Note(
                    record.row,
                    f"{column} {quoted(text)} {_HOW_PLACED[match.precision]} {quoted(match.place.label)}",
                )
            )
    home, work = places
    if home.point == work.point:
        raise ValueError("home and work are the same place")
    commuter = read_commuter(member, record.cells, home.point, work.point)
    return Entry(record.row, record.cells.get("name") or member, commuter, home, work), notes


def _is_worth_a_look(match: Match) -> bool:
    return match.precision is not Precision.EXACT or match.score < _SCORE_WORTH_A_LOOK


def _file_notes(table: Table) -> Iterator[Note]:
    if table.guessed_encoding:
        yield Note(
            None, f"the roster was read as {table.guessed_encoding}; if names look wrong, save it as UTF-8"
        )
    if table.unused_headers:
        yield Note(None, f"columns not used: {', '.join(map(quoted, table.unused_headers))}")


def _swapped_among(entries: Sequence[Entry]) -> Iterator[Skipped]:
    """With no map to be off, a swapped pair shows by lying among the others only when turned round."""
    if not entries:
        return
    points = np.array([(entry.home.point, entry.work.point) for entry in entries])
    middle = np.quantile(points.reshape(-1, 2), 0.5, axis=0, method="lower")
    is_far, would_be_far = (
        metres_between(pairs, middle) > _FARTHEST_COMMUTE_METRES for pairs in (points, points[..., ::-1])
    )
    for row, column in np.argwhere(is_far & ~would_be_far):
        entry = entries[row]
        yield Skipped(
            entry.row, entry.commuter.id, f"{_LAYOUT.places[column]} cannot be used: {Problem.SWAPPED}"
        )


def _unknown_members(entries: Sequence[Entry], members: set[str]) -> Iterator[Note]:
    for entry in entries:
        for column, named in (
            ("never_with", entry.commuter.never_with),
            ("favourites", entry.commuter.favourites),
        ):
            for member in sorted(named - members):
                yield Note(entry.row, f"{column} names {quoted(member)}, which is no id of the roster")

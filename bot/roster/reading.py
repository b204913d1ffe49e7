"""Reads a roster. A row that cannot be used is set aside with its cause, and the rest are kept."""

from calendar import day_name
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self

import numpy as np

from bot.parsing.values import quoted
from bot.roster.commuters import read_commuter
from bot.roster.entry import Entry
from bot.roster.midnight import a_day_later, due_after_midnight
from bot.roster.people import LAYOUT, People, Person, read_people
from bot.roster.places import PlaceFinder, Reaches, place_text
from bot.roster.preferences import unmeetable, with_ids_for_names
from geo.addresses import Geocoder, Match, Precision, Problem
from geo.sphere import metres_between
from matching.commuter import Commuter

__all__ = ["Entry", "Note", "Roster", "Skipped", "on_one_day", "read_roster"]

_SCORE_WORTH_A_LOOK = 0.9
_FARTHEST_COMMUTE_METRES = 300_000.0
_HOW_PLACED = {
    Precision.EXACT: "was read as",
    Precision.ESTIMATED: "is not mapped, and was placed by its neighbours as",
    Precision.STREET: "was placed at the middle of",
}


@dataclass(frozen=True)
class Skipped:
    """A row that was left out, and why. `member` is its id."""

    row: int
    member: str
    reason: str
    sheet: str
    name: str

    @classmethod
    def of(cls, entry: Entry, reason: str) -> Self:
        return cls(entry.row, entry.commuter.id, reason, entry.sheet, entry.name)


@dataclass(frozen=True)
class Note:
    """Something that was guessed or left unused. Without a row, it concerns the whole file.

    With `unmet`, it is a preference that cannot be honoured.
    """

    row: int | None
    text: str
    unmet: bool = False

    def __str__(self) -> str:
        return self.text if self.row is None else f"row {self.row}: {self.text}"


@dataclass(frozen=True)
class Roster:
    """Rows are numbered as a spreadsheet shows them. Each is either an entry or skipped."""

    entries: tuple[Entry, ...]
    skipped: tuple[Skipped, ...]
    notes: tuple[Note, ...]
    people: People = field(default_factory=lambda: People([], []), compare=False, repr=False)

    @property
    def commuters(self) -> tuple[Commuter, ...]:
        return tuple(entry.commuter for entry in self.entries)

    @property
    def reading(self) -> list[str]:
        """For each sheet, a line on which heading was read as which column."""
        return [
            f"Read {f'sheet {quoted(table.sheet)}' if table.sheet else 'the roster'} as: "
            + ", ".join(
                column if column == it else f"{column} = {quoted(it)}" for column, it in table.columns.items()
            )
            for table in self.people.tables
        ]


def read_roster(
    path: Path,
    geocoder: Geocoder,
    *,
    reaches: Reaches | None = None,
    describe: bool = True,
    defaults: Mapping[str, str] | None = None,
    columns: Mapping[str, str] | None = None,
    sheets: Collection[str] = (),
    most_rows: int | None = None,
) -> Roster:
    """Raises ValueError if the file as a whole is unusable.

    `reaches` says whether a point is on the roads. Without `describe`, coordinates get no street names.
    `defaults` are read in place of empty cells, by column. `columns` gives headings, or "" for a column that
    is not to be read. Only the named `sheets` are read, if any are.
    """
    people = read_people(path, defaults=defaults or {}, columns=columns or {}, sheets=sheets)
    if most_rows and len(people.rows) > most_rows:
        raise ValueError(f"the roster {path} has more rows than the limit of {most_rows:,}")
    finder = PlaceFinder(geocoder, reaches, describe=describe)
    entries, skipped, notes = [], [], [Note(None, it) for it in people.remarks]
    first_rows: dict[str, Person] = {}
    for person in people.rows:
        sheet = f"sheet {quoted(person.sheet)}: " if len(people.tables) > 1 else ""
        try:
            if person.left_out:
                notes.append(Note(person.row, f"{sheet}left out: {person.left_out}"))
                raise ValueError(person.left_out)
            if (first := first_rows.setdefault(person.member, person)) is not person:
                raise ValueError(f"duplicate id {quoted(person.member)}: row {first.row} has it too")
            entry, remarks = _entry(person, finder)
        except ValueError as error:
            skipped.append(Skipped(person.row, person.member, f"{sheet}{error}", person.sheet, person.name))
        else:
            entries.append(entry)
            notes += [Note(person.row, sheet + it) for it in remarks]
    swapped = {} if geocoder.has_map else {row.member: row for row in _swapped_among(entries)}
    entries = [entry for entry in entries if entry.commuter.id not in swapped]
    moved = due_after_midnight([entry.commuter for entry in entries])
    entries = [
        replace(entry, commuter=a_day_later(entry.commuter), day=1) if entry.commuter.id in moved else entry
        for entry in entries
    ]
    entries, remarks_by_row = with_ids_for_names(entries, people.rows)
    notes += [Note(*it, unmet=True) for it in (*remarks_by_row, *unmeetable(entries))]
    left = sorted([*skipped, *swapped.values()], key=lambda row: row.row)
    return Roster(tuple(entries), tuple(left), tuple(notes), people)


def on_one_day(roster: Roster, weekday: int | None) -> Roster:
    """Only those who travel on that weekday. With none given, it is the day on which most do."""
    counts = Counter(day for entry in roster.entries for day in entry.days or ())
    if not counts:
        return roster
    chosen = max(sorted(counts), key=counts.__getitem__) if weekday is None else weekday
    name, absent = day_name[chosen], [it for it in roster.entries if it.days and chosen not in it.days]
    skipped = [Skipped.of(it, f"does not travel on {name}") for it in absent]
    note = Note(None, f"people travel on different days, and this plan is for {name}; --day chooses another")
    return replace(
        roster,
        entries=tuple(it for it in roster.entries if not it.days or chosen in it.days),
        skipped=tuple(sorted([*roster.skipped, *skipped], key=lambda row: row.row)),
        notes=(
            *roster.notes,
            *([note] if weekday is None and len({it.days for it in roster.entries}) > 1 else []),
        ),
    )


def _entry(person: Person, finder: PlaceFinder) -> tuple[Entry, list[str]]:
    if person.fault:
        raise ValueError(person.fault)
    places, remarks = [], []
    for column in LAYOUT.places:
        try:
            match = finder.find(text := place_text(person.cells, column))
        except ValueError as error:
            raise ValueError(f"{column} {error}") from error
        places.append(match.place)
        if _is_worth_a_look(match):
            remarks.append(
                f"{column} {quoted(text)} {_HOW_PLACED[match.precision]} {quoted(match.place.label)}"
            )
    home, work = places
    if home.point == work.point:
        raise ValueError("home and work are the same place")
    commuter = read_commuter(person.member, person.cells, home.point, work.point)
    days = frozenset(int(it) - 1 for it in person.cells.get("days", ""))
    return Entry(
        person.row, person.name, commuter, home, work, days=days or None, sheet=person.sheet
    ), remarks


def _is_worth_a_look(match: Match) -> bool:
    return match.precision is not Precision.EXACT or match.score < _SCORE_WORTH_A_LOOK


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
        yield Skipped.of(entries[row], f"{LAYOUT.places[column]} cannot be used: {Problem.SWAPPED}")

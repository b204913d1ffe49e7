"""Reads an uploaded roster into what each of its people would be invited with. Call it off the event loop."""

import hashlib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import time
from pathlib import Path
from tempfile import TemporaryDirectory

from bot.core.region import Region
from bot.features.profile.editing import MOST_FLEX_MINUTES, MOST_SEATS, USUAL_SEATS
from bot.roster.commuters import read_commuter
from bot.roster.header_row import ColumnDoubt
from bot.roster.people import Person
from bot.roster.places import place_text
from bot.roster.preferences import naming
from bot.roster.reading import Entry, Roster, read_roster
from geo.addresses.text.folding import fold
from geo.place import Place, Point
from matching.commuter import DAY_SECONDS, Commuter, Role
from storage.models.member import END_OF_DAY, Commute, Hours, Preferences, SavedPlace
from storage.people.roster_rows import Answers

MOST_ROWS = 5000
USUAL_DAYS = frozenset(range(5))
_TYPED = ("role", "seats", "days", "arrive", "leave", "flex_minutes")


@dataclass(frozen=True)
class Upload:
    """A file, and the organiser's corrections to how it is read. `asking` is the column being corrected."""

    file_id: str
    file_name: str
    columns: dict[str, str] = field(default_factory=dict)
    defaults: dict[str, str] = field(default_factory=dict)
    asking: str | None = None
    headings: list[str] = field(default_factory=list)
    # By an invitee's key, the number of the cluster that the preview put them in.
    first: dict[str, int] = field(default_factory=dict)


@dataclass(frozen=True)
class Invitee:
    """One row. It has an `entry` if it is whole, and `answers` unless it is not meant to be invited."""

    person: Person
    key: str
    entry: Entry | None
    answers: Answers | None
    never_with: frozenset[str]
    remark: str


def read(
    region: Region, aliases: Mapping[str, Place], upload: Upload, content: bytes
) -> tuple[Roster, list[Invitee]]:
    """Raises `ColumnDoubt`, or ValueError for a file that cannot be used."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "roster")
        path.write_bytes(content)
        try:
            roster = read_roster(
                path,
                region.geocoder(aliases),
                reaches=region.roads.reaches,
                defaults=upload.defaults,
                columns=upload.columns,
                most_rows=MOST_ROWS,
            )
        except ColumnDoubt:
            raise
        except ValueError as error:
            raise ValueError(str(error).replace(str(path), upload.file_name)) from error
    return roster, _invitees(roster)


def _invitees(roster: Roster) -> list[Invitee]:
    entries = {(it.sheet, it.row): it for it in roster.entries}
    reasons = {(it.sheet, it.row): it.reason for it in roster.skipped}
    people = roster.people.rows
    keys, taken = dict[tuple[str, int], str](), set[str]()
    for person in (it for it in people if not it.left_out):
        keys[person.sheet, person.row] = _key(person, taken)
        taken.add(keys[person.sheet, person.row])
    by_id = {it.member: key for it in people if (key := keys.get((it.sheet, it.row)))}
    ids_named, found = naming(people), []
    for person in people:
        place = person.sheet, person.row
        entry = entries.get(place)
        blocked = frozenset(by_id[it] for it in ids_named(person.cells.get("never_with", "")) if it in by_id)
        answers = None if person.left_out else _whole(entry) if entry else _partial(person)
        found.append(Invitee(person, keys.get(place, ""), entry, answers, blocked, reasons.get(place, "")))
    return found


def _key(person: Person, taken: set[str]) -> str:
    """The same in the next upload, where a form's numbers and the rows' order may have changed."""
    email, has_name = person.cells.get("email", ""), person.name != person.member or "id" not in person.cells
    who = email if "@" in email else person.name if has_name else person.member
    options = (fold(it) for it in (who, f"{who} {person.member}", f"{who} {person.sheet} {person.row}"))
    return next(key for it in options if (key := hashlib.sha256(it.encode()).hexdigest()[:32]) not in taken)


def _whole(entry: Entry) -> Answers:
    one = entry.commuter
    home, work = (
        SavedPlace(it.label, it.area, (float(it.point.lat), float(it.point.lon)))
        for it in (entry.home, entry.work)
    )
    commute = Commute(
        one.role if one.seats else Role.PASSENGER,
        min(one.seats, MOST_SEATS) or USUAL_SEATS,
        home,
        work,
        entry.days or USUAL_DAYS,
        Hours(
            END_OF_DAY if one.arrive == DAY_SECONDS and not entry.day else _clock(one.arrive),
            _clock(one.leave),
        ),
        min(one.flex_seconds // 60, MOST_FLEX_MINUTES),
    )
    return Answers(entry.name, commute, _preferences(one))


def _preferences(one: Commuter) -> Preferences:
    return Preferences(
        gender=one.gender,
        same_gender=one.same_gender,
        age=one.age,
        age_range=one.age_range,
        habits=frozenset(one.habits),
        avoids=frozenset(one.avoids),
        max_metres=None if one.max_metres is None else round(one.max_metres),
        max_extra_minutes=None if one.max_extra_seconds is None else round(one.max_extra_seconds / 60),
        avoid_tolls=one.avoid_tolls,
        walk_metres=round(one.walk_metres) or None,
        usual_walk=True,
    )


def _partial(person: Person) -> Answers:
    typed = {key: person.cells[key] for key in _TYPED if key in person.cells}
    for key in ("home", "work"):
        with suppress(ValueError):
            typed[key] = place_text(person.cells, key)
    preferences = Preferences()
    with suppress(ValueError):
        # A bad address must not cost somebody their preferences.
        preferences = _preferences(
            read_commuter(
                "",
                {**person.cells, "arrive": "0", "leave": "", "role": "", "seats": ""},
                Point(0, 0),
                Point(0, 1),
            )
        )
    return Answers(person.name, None, preferences, {} if person.record.overflow else dict(typed))


def _clock(seconds: int | None) -> time | None:
    return None if seconds is None else time(*divmod(seconds % DAY_SECONDS // 60, 60))

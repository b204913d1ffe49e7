"""A file of trips, read as tolerantly as a roster."""

import re
import zipfile
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

from bot.parsing.values import parse_number, parse_time, quoted
from bot.roster.layout import Layout
from bot.roster.places import place_text
from bot.roster.table import Record, read_table
from geo.addresses.text.coordinates import read_coordinates
from geo.traffic.profile import slot_of
from geo.traffic.trips import Trip

T = TypeVar("T")

_MOMENT = re.compile(
    r"(\d{1,4})([-/.])(\d\d?)\2(\d{1,4})\.?[ T,_]+(.+?)(?:(?<=:\d\d)[.,]\d+)?\s*(Z|UTC|[-+]\d\d(?::?\d\d)?)?",
    re.IGNORECASE,
)
_NAMED_MONTH = re.compile(r"(\d\d?)[ -]([a-z]{3})[a-z]*[ -](\d{4}),? (.+)", re.IGNORECASE)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
# A date whose format was lost: the days since a spreadsheet's day zero.
_SERIAL, _DAY_ZERO = re.compile(r"[3-6]\d{4}[.,]\d+"), datetime.fromisoformat("1899-12-30")
_BARE_DATE = re.compile(r"^\d{4}-\d\d-\d\d$")
_CLOCK_DURATION = re.compile(r"(\d+):([0-5]\d):([0-5]\d)")
# No trip takes under ten seconds, so 1.260 is twenty-one minutes.
_THOUSANDS = re.compile(r"^([1-9])[.,'’\s](\d{3})(?![\de])", re.IGNORECASE)
_PLAIN_SECONDS = re.compile(r"([^a-z]*\d(?:e[+-]?\d+)?)\s*(?:s|secs?|seconds?)?", re.IGNORECASE)
_DECIMAL_PAIR = re.compile(r"(-?\d+\.\d+), (-?\d+\.\d+)")


class TripsFile(NamedTuple):
    """By the row's number, in order: each trip, or what is wrong with the row."""

    rows: dict[int, Trip | str]
    has_utc_times: bool


def read_trips(path: Path, *, measured: bool) -> TripsFile:
    """With `measured`, the column `seconds` is needed; without, it is ignored."""
    required = ("from", "to", "depart", "seconds") if measured else ("from", "to", "depart")
    records = read_table(path, Layout("trips file", "trips", required, places=("from", "to"))).records
    if zipfile.is_zipfile(path):
        records = list(map(_with_midnight, records))
    moments = [found for record in records if (found := _MOMENT.fullmatch(record.cells.get("depart", "")))]
    try:
        month_first = _is_month_first(moments)
    except ValueError as error:
        raise ValueError(f"the trips file {path} {error}") from None
    rows: dict[int, Trip | str] = {}
    for record in records:
        try:
            rows[record.row] = _trip(record, measured=measured, month_first=month_first)
        except ValueError as error:
            rows[record.row] = str(error)
    return TripsFile(rows, any((found[6] or "").upper() in ("Z", "UTC") for found in moments))


def _with_midnight(record: Record) -> Record:
    """A workbook's cell cannot tell a day from its first second, and is read as the day alone."""
    depart = record.cells.get("depart", "")
    return record._replace(cells={**record.cells, "depart": _BARE_DATE.sub(r"\g<0> 00:00", depart)})


def _trip(record: Record, *, measured: bool, month_first: bool) -> Trip:
    if record.overflow:
        raise ValueError(record.overflow)

    def read(column: str, parse: Callable[[str], T]) -> T:
        try:
            return parse(_text(record.cells, column))
        except ValueError as error:
            raise ValueError(f"{column} {error}") from error

    return Trip(
        start=read("from", _point),
        end=read("to", _point),
        depart=read("depart", partial(_moment, month_first=month_first)),
        seconds=read("seconds", _seconds) if measured else None,
    )


def _text(cells: Mapping[str, str], column: str) -> str:
    if column in ("from", "to"):
        return place_text(cells, column)
    if not cells.get(column):
        raise ValueError("is empty")
    return cells[column]


def _point(text: str) -> tuple[float, float]:
    """Numbers that are no place on the globe are kept: they are off the map, like any other."""
    if pair := _DECIMAL_PAIR.fullmatch(text):
        return float(pair[1]), float(pair[2])
    if not (point := read_coordinates(text)):
        raise ValueError(f"{quoted(text)} is not a latitude and a longitude")
    return point


def _seconds(text: str) -> float:
    if clock := _CLOCK_DURATION.fullmatch(text):
        return 3600.0 * int(clock[1]) + 60 * int(clock[2]) + int(clock[3])
    plain = _PLAIN_SECONDS.fullmatch(_THOUSANDS.sub(r"\1\2", text))
    if not plain or (seconds := parse_number(plain[1])) <= 0:
        raise ValueError(f"{quoted(text)} is not a number of seconds above zero")
    return seconds


def _moment(text: str, *, month_first: bool) -> datetime:
    """The clock as it is written, whatever zone follows it."""
    with suppress(ValueError):
        if found := _MOMENT.fullmatch(text):
            return datetime.combine(_date(found, month_first=month_first), parse_time(found[5]))
        if found := _NAMED_MONTH.fullmatch(text):
            day = date(int(found[3]), _MONTHS.index(found[2].lower()) + 1, int(found[1]))
            return datetime.combine(day, parse_time(found[4]))
        if _SERIAL.fullmatch(text):
            return _DAY_ZERO + timedelta(seconds=round(float(text.replace(",", ".")) * 86_400))
        if "T" in text:
            return datetime.fromisoformat(text).replace(tzinfo=None)
    raise ValueError(f"{quoted(text)} is not a date and a time; write it like 2027-01-12T07:30")


def _date(found: re.Match[str], *, month_first: bool) -> date:
    first, second, third = int(found[1]), int(found[3]), int(found[4])
    if len(found[1]) > 2:
        return date(first, second, third)
    year = third if len(found[4]) > 2 else 2000 + third
    return date(year, first, second) if month_first else date(year, second, first)


def _is_month_first(moments: Sequence[re.Match[str]]) -> bool:
    """Whether 03/04/2027 is in March. If no other row tells, and it matters, the file is refused."""
    unclear = [found for found in moments if len(found[1]) <= 2 and found[2] != "."]
    month_first = any(int(found[3]) > 12 for found in unclear)
    day_first = any(int(found[1]) > 12 for found in unclear)
    if month_first == day_first:
        for found in unclear:
            if month_first or _is_another_kind_of_day_if_swapped(found):
                raise ValueError(
                    f"does not show whether day or month comes first in {quoted(found[0])}; "
                    "write dates like 2027-01-12T07:30"
                )
    return month_first


def _is_another_kind_of_day_if_swapped(found: re.Match[str]) -> bool:
    try:
        one, other = (_date(found, month_first=order).weekday() for order in (True, False))
    except ValueError:
        return False
    return slot_of(0, one) != slot_of(0, other)

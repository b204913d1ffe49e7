"""The plan as a spreadsheet with one row for each person."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import time

from bot.reports.figures import figures, headline, remarks
from bot.reports.outcome import Outcome
from bot.reports.text import HOLDS_HOMES, short_clock
from bot.roster.reading import Entry
from bot.summaries.tables import Value, Worksheet, csv_file, xlsx_file
from matching.car import Car
from matching.commuter import Direction, ReturnCar

Row = dict[str, Value]

# Each column with its width in a workbook.
COLUMNS = {
    "row": 7,
    "id": 12,
    "name": 20,
    "status": 11,
    "car": 7,
    "driver": 20,
    "shares_with": 32,
    "home": 30,
    "work": 30,
    "leaves_home": 15,
    "reaches_work": 15,
    "leaves_work": 15,
    "reaches_home": 16,
    "extra_minutes": 16,
    "extra_minutes_home": 22,
    "alone_{length}": 12,
    "reason": 70,
    "spare_minutes": 16,
}
# These follow only in a plan in which people may change cars, or somebody walks.
_RETURN_COLUMNS = {"car_home": 11, "driver_home": 20}
_POINT_COLUMNS = {
    Direction.TO_WORK: ("picked_up_at", "dropped_off_at"),
    Direction.TO_HOME: ("picked_up_going_home", "dropped_off_going_home"),
}
_TRIP_COLUMNS = {
    Direction.TO_WORK: ("leaves_home", "reaches_work", "extra_minutes"),
    Direction.TO_HOME: ("leaves_work", "reaches_home", "extra_minutes_home"),
}


def to_csv(outcome: Outcome) -> bytes:
    return csv_file(_table(outcome, _columns(outcome)))


def to_xlsx(outcome: Outcome) -> bytes:
    columns = _columns(outcome)
    totals: list[Sequence[Value]] = [[headline(outcome)], *figures(outcome), *zip(remarks(outcome))]
    totals += [[HOLDS_HOMES], *([str(note)] for note in outcome.notes)]
    people = Worksheet("People", _table(outcome, columns), columns.values(), frozen="D2")
    return xlsx_file([people, Worksheet("Summary", totals, (20, 18, 70))])


def _columns(outcome: Outcome) -> dict[str, int]:
    trips = [(way, trip) for car in outcome.plan.cars for way in Direction if (trip := car.trip(way))]
    walked = {way for way, trip in trips if any(stop.meeting_point for stop in trip.stops)}
    points = {column: 44 for way in Direction if way in walked for column in _POINT_COLUMNS[way]}
    return COLUMNS | (_RETURN_COLUMNS if outcome.plan.return_car is ReturnCar.ANY else {}) | points


def _table(outcome: Outcome, columns: Collection[str]) -> list[Sequence[Value]]:
    header = [column.format(length=outcome.units.length) for column in columns]
    return [header, *([row.get(column) for column in columns] for row in _rows(outcome))]


def _rows(outcome: Outcome) -> Iterator[Row]:
    for index, car in enumerate(outcome.plan.cars):
        for entry in outcome.members(car):
            if _first(outcome.seats[entry.commuter.id]) == index:
                yield _person(outcome, entry) | _seat(outcome, entry)
    for member, reason in outcome.alone.items():
        yield _person(outcome, outcome.entries[member]) | {"status": "alone", "reason": reason}
    for skipped in outcome.left_out:
        yield {
            "row": skipped.row,
            "id": skipped.member,
            "name": skipped.name,
            "status": "skipped",
            "reason": skipped.reason,
        }


def _person(outcome: Outcome, entry: Entry) -> Row:
    metres = outcome.leg_alone(entry.commuter.id, entry.commuter.directions[0]).metres
    return {
        "row": entry.row,
        "id": entry.commuter.id,
        "name": entry.name,
        "home": entry.home.label,
        "work": entry.work.label,
        "alone_{length}": round(outcome.units.number(metres), 1) if math.isfinite(metres) else None,
    }


def _first(seats: Mapping[Direction, int]) -> int:
    return next(seats[way] for way in Direction if way in seats)


def _seat(outcome: Outcome, entry: Entry) -> Row:
    member, cars = entry.commuter.id, outcome.plan.cars
    seats = outcome.seats[member]
    first = cars[_first(seats)]
    company = {other for way, index in seats.items() for other in _aboard(cars[index], way)} - {member}
    others = (
        it for index in dict.fromkeys([_first(seats), *seats.values()]) for it in outcome.members(cars[index])
    )
    row: Row = {
        "status": "driver" if member == first.driver else "passenger",
        "car": _first(seats) + 1,
        "driver": outcome.entries[first.driver].name,
        "shares_with": ", ".join(
            {it.commuter.id: it.name for it in others if it.commuter.id in company}.values()
        ),
        "spare_minutes": outcome.spare_minutes(first, member),
    }
    for direction, index in seats.items():
        if journey := outcome.journey(cars[index], member, direction):
            sets_out, arrives, extra = _TRIP_COLUMNS[direction]
            row[sets_out] = time.fromisoformat(short_clock(journey.sets_out))
            row[arrives] = time.fromisoformat(short_clock(journey.arrives))
            row[extra] = round(journey.extra_seconds / 60, 1) or 0
            for column, point in zip(_POINT_COLUMNS[direction], journey.points, strict=True):
                row[column] = f"{point.label} ({point.walk_metres:,.0f} m on foot)" if point else None
        if direction is Direction.TO_HOME:
            row |= {"car_home": index + 1, "driver_home": outcome.entries[cars[index].driver].name}
    return row


def _aboard(car: Car, direction: Direction) -> tuple[str, ...]:
    trip = car.trip(direction)
    return (car.driver, *trip.passengers) if trip else ()

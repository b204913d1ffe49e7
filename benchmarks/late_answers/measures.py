"""What members got in one week of a run."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date, time, timedelta
from itertools import pairwise
from typing import NamedTuple

from benchmarks.late_answers.people import BEDTIME, WAKING_TIME, Person, moment
from benchmarks.late_answers.screens import Event, Kind
from benchmarks.late_answers.town import History
from matching.commuter import Direction, Role
from storage.models.ride import RideState

# How the bot words a warning that a member has no car home.
NO_WAY_HOME = re.compile(
    r"\b(no|not|nobody|without|can’t|cannot|couldn’t|haven’t|own|looking for)\b[^.\n]{0,60}\b(home|back)\b",
    re.IGNORECASE,
)
_MESSAGES = (Kind.RING, Kind.SILENT, Kind.EDIT)


class Week(NamedTuple):
    """Counts, which add up over runs. Passengers are those who have no car and do answer."""

    passengers: int
    passenger_days: int
    days_without_ride: int
    cars: int
    cars_changed: int
    calm_cars: int
    calm_cars_changed: int
    rings: int
    night_rings: int
    taps: int
    without_way_home: int
    unwarned: int

    @classmethod
    def total(cls, weeks: Sequence["Week"]) -> "Week":
        return cls(*map(sum, zip(*weeks, strict=True)))


def measure(history: History, days: Sequence[date]) -> Week:
    """A week's messages are those from the Saturday before it, since that is when it is arranged."""
    passengers = [it for it in history.people if it.commute.role is Role.PASSENGER and not it.silent]
    cars = _cars(history)
    carried = {key: {member for car in found for member in car[1:]} for key, found in cars.items()}
    wanted = [(it.id, day) for it in passengers for day in days if day not in it.cancels]
    events = [
        event
        for person in passengers
        for event in history.events[person.id]
        if days[0] - timedelta(days=2) <= event.at.date() <= days[-1]
    ]
    rings = [it.at.time() for it in events if it.kind is Kind.RING]
    stranded = [
        (person, day)
        for person in history.people
        for day in days
        if person.id in carried.get((day, Direction.TO_WORK), set())
        and person.id not in carried.get((day, Direction.TO_HOME), set())
    ]
    changes = _changes(history, cars, days)
    return Week(
        passengers=len(passengers),
        passenger_days=len(wanted),
        days_without_ride=sum(key not in carried.get((day, Direction.TO_WORK), ()) for key, day in wanted),
        cars=changes.total(),
        cars_changed=changes[True, True] + changes[False, True],
        calm_cars=changes[True, True] + changes[True, False],
        calm_cars_changed=changes[True, True],
        rings=len(rings),
        night_rings=sum(not WAKING_TIME <= at < BEDTIME for at in rings),
        taps=sum(it.kind is Kind.ACCEPT for it in events),
        without_way_home=len(stranded),
        unwarned=sum(not _was_warned(person, day, history.events[person.id]) for person, day in stranded),
    )


Cars = dict[tuple[date, str], list[tuple[int, ...]]]


def _cars(history: History) -> Cars:
    """Who travelled together on each day and trip, the driver first."""
    cars: Cars = defaultdict(list)
    for ride in history.rides:
        for direction in Direction if ride.state in (RideState.CONFIRMED, RideState.DONE) else ():
            aboard = tuple(seat.member_id for seat in ride.agreed if direction in seat.directions)
            if len(aboard) > 1 and aboard[0] == ride.driver_id:
                cars[ride.date, direction].append(aboard)
    return cars


def _changes(history: History, cars: Cars, days: Sequence[date]) -> Counter[tuple[bool, bool]]:
    """Counts each trip's cars by whether no cancellation touched them, and whether the next day changed them.

    A car is its people, so taking turns at the wheel is no change.
    """
    counts: Counter[tuple[bool, bool]] = Counter()
    for before, day in pairwise(history.days):
        upset = history.upset[before] | history.upset[day]
        for direction in Direction if day in days else ():
            now = [set(car) for car in cars[day, direction]]
            for car in map(set, cars[before, direction]):
                touched = car.union(*(other for other in now if other & car))
                counts[upset.isdisjoint(touched), car not in now] += 1
    return counts


def _was_warned(person: Person, day: date, events: Sequence[Event]) -> bool:
    """Before leaving work, by a message that came since the eve began or that names the date."""
    eve, named = moment(day - timedelta(days=1), time()), re.compile(rf"\b{day.day} {day:%b}")
    arrive, leave = person.commute.arrive or time.min, person.commute.leave or time.max
    leaves = moment(day + timedelta(days=leave <= arrive), leave)
    return any(
        it.kind in _MESSAGES
        and it.at < leaves
        and (it.at >= eve or named.search(it.text))
        and NO_WAY_HOME.search(it.text)
        for it in events
    )

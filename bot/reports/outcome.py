"""Everything that a report may tell."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bot.planning.emissions import Emissions
from bot.planning.large_network import TablesOnDemand
from bot.planning.network import RoadTables
from bot.planning.routing import Routing
from bot.reports.text import Units
from bot.roster.reading import Entry, Note, Skipped
from geo.map import Map
from geo.place import Place
from geo.roads.driving import Driving
from geo.roads.source import Roads
from matching.car import Action, Car, Stop, Trip
from matching.commuter import DAY_SECONDS, Direction, Location, MeetingPoint, Role
from matching.network import Leg
from matching.plan import Plan

_DAY_NAMES = {-1: "day before", 1: "next day"}


class Journey(NamedTuple):
    """One member's part of one trip, from door to door."""

    sets_out: float
    arrives: float
    extra_seconds: float
    points: tuple[MeetingPoint | None, MeetingPoint | None]


@dataclass(frozen=True)
class Outcome:
    """The result of `carpool match`: the plan, with the roster and roads that it was made from.

    `alone` gives each reason in words. With a `driver`, the plan is theirs and leaves the others out.
    `long_walks` has the metres from door to kerb of each place where that is far, for each way of driving.
    """

    roster_name: str
    entries: Mapping[str, Entry]
    plan: Plan
    alone: Mapping[str, str]
    skipped: Sequence[Skipped]
    network: RoadTables | TablesOnDemand
    roads: Roads
    stranded_weight: float
    map: Map | None = None
    routing: Routing = field(default_factory=Routing)
    units: Units = field(default_factory=Units)
    emissions: Emissions = field(default_factory=Emissions)
    price_per_km: float = 0.0
    driver: str | None = None
    removed: Mapping[str, int] = field(default_factory=dict)
    filtered: Sequence[Skipped] = ()
    notes: Sequence[Note] = ()
    long_walks: Mapping[Location, Mapping[Driving, float]] = field(default_factory=dict)

    def members(self, car: Car) -> list[Entry]:
        return [self.entries[member] for member in (car.driver, *car.passengers)]

    def leg_alone(self, member: str, direction: Direction) -> Leg:
        return self.network.alone(self.entries[member].commuter, direction)

    def journey(self, car: Car, member: str, direction: Direction) -> Journey | None:
        trip = car.trip(direction)
        stops = [stop for stop in (trip.stops if trip else ()) if stop.member == member]
        if not stops:
            return None
        gets_in, gets_out = stops
        start, end = gets_in.time - gets_in.walk_seconds, gets_out.time + gets_out.walk_seconds
        extra = end - start - self.leg_alone(member, direction).seconds
        return Journey(start, end, extra, (gets_in.meeting_point, gets_out.meeting_point))

    @cached_property
    def seats(self) -> dict[str, dict[Direction, int]]:
        """For everybody in a car, the index of that car on each of their trips."""
        seats: dict[str, dict[Direction, int]] = {}
        for index, car in enumerate(self.plan.cars):
            for direction, trip in trips_of(car):
                for member in (car.driver, *trip.passengers):
                    seats.setdefault(member, {})[direction] = index
        return seats

    @property
    def metres_apart(self) -> float:
        """What all who share would cover, each alone, on all their trips."""
        return sum(self.leg_alone(member, way).metres for member, ways in self.seats.items() for way in ways)

    def place(self, stop: Stop, direction: Direction) -> Place:
        entry = self.entries[stop.member]
        gets_in = stop.action in (Action.START, Action.PICKUP)
        return entry.home if gets_in == (direction is Direction.TO_WORK) else entry.work

    def day(self, car: Car, stop: Stop) -> int:
        """-1 for a stop on the evening before the car's first member is due, and 1 on the morning after."""
        return round(stop.time) // DAY_SECONDS - min(entry.day for entry in self.members(car))

    def spare_minutes(self, car: Car, member: str) -> int | None:
        """Whole minutes between the member's expected arrival at work and when they are due."""
        seconds = car.spare_seconds(self.entries[member].commuter)
        return None if seconds is None else round(seconds) // 60

    def stop_text(self, car: Car, stop: Stop, direction: Direction) -> str:
        """The place of a stop, and what else a timetable says about it."""
        ends_at_work = direction is Direction.TO_WORK and stop.action in (Action.DROPOFF, Action.END)
        spare = ends_at_work and self.spare_minutes(car, stop.member)
        point = stop.meeting_point
        walk = self.long_walks.get(stop.car_location, {}).get(self._driving(car, direction))
        notes = [
            _DAY_NAMES.get(max(-1, min(self.day(car, stop), 1))),
            point and f"{point.walk_metres:,.0f} m on foot",
            spare and f"{spare} min to spare",
            walk and f"the car stops {walk:,.0f} m away",
        ]
        told = ", ".join(note for note in notes if note)
        return (point or self.place(stop, direction)).label + (told and f" ({told})")

    def line(self, car: Car, direction: Direction, trip: Trip) -> NDArray[np.float64]:
        """The roads of that trip as (lat, lon) points."""
        driving = self._driving(car, direction)
        return self.roads.route(
            [stop.car_location for stop in trip.stops], self.routing.cost, driving=driving
        )

    def walk(self, stop: Stop) -> NDArray[np.float64]:
        """From the door to the stop's meeting point."""
        return self.roads.walk(stop.location, stop.car_location)

    def _driving(self, car: Car, direction: Direction) -> Driving:
        return self.network.driving(self.entries[car.driver].commuter, direction)

    @property
    def stranded(self) -> int:
        """How many have neither a car nor a seat."""
        return sum(self.entries[member].commuter.role is Role.PASSENGER for member in self.alone)

    @property
    def left_out(self) -> list[Skipped]:
        """Rows that could not be used or that a filter removed, in the roster's order."""
        return sorted([*self.skipped, *self.filtered], key=lambda skipped: skipped.row)


def trips_of(car: Car) -> Iterator[tuple[Direction, Trip]]:
    """The trip to work comes first."""
    return ((direction, trip) for direction in Direction if (trip := car.trip(direction)))

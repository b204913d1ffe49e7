"""A pool with its timetable."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Generic

from matching.commuter import Commuter, Direction, Id, Location, MeetingPoint


class Action(StrEnum):
    """What happens at a stop. The start and the end are the driver's."""

    START = "start"
    PICKUP = "pickup"
    DROPOFF = "dropoff"
    END = "end"


@dataclass(frozen=True)
class Stop(Generic[Id]):
    """One member getting in or out.

    `location` is the member's own place, and the car stops there unless there is a `meeting_point`.
    `time` is when the car is expected, on the scale of `Commuter.arrive`.
    """

    member: Id
    action: Action
    location: Location
    time: float
    meeting_point: MeetingPoint | None = None

    @property
    def car_location(self) -> Location:
        return self.meeting_point.location if self.meeting_point else self.location

    @property
    def walk_seconds(self) -> float:
        return self.meeting_point.walk_seconds if self.meeting_point else 0.0


@dataclass(frozen=True)
class Trip(Generic[Id]):
    """One way. `seconds` is driving time, stops and waiting aside."""

    stops: tuple[Stop[Id], ...]
    cost: float
    seconds: float
    metres: float

    @property
    def passengers(self) -> tuple[Id, ...]:
        """In the order that they are picked up."""
        return tuple(stop.member for stop in self.stops if stop.action is Action.PICKUP)


@dataclass(frozen=True)
class Car(Generic[Id]):
    """A driver, their passengers and the timetable of each trip.

    A trip is None when the driver does not make it. `passengers` are those of either trip.
    """

    driver: Id
    passengers: tuple[Id, ...]
    to_work: Trip[Id] | None
    to_home: Trip[Id] | None

    @classmethod
    def of(cls, driver: Id, trips: Mapping[Direction, Trip[Id]]) -> "Car[Id]":
        """The car that makes these trips. Passengers are listed as they are first picked up."""
        to_work, to_home = trips.get(Direction.TO_WORK), trips.get(Direction.TO_HOME)
        passengers = dict.fromkeys(rider for trip in (to_work, to_home) if trip for rider in trip.passengers)
        return cls(driver, tuple(passengers), to_work, to_home)

    def trip(self, direction: Direction) -> Trip[Id] | None:
        return self.to_work if direction is Direction.TO_WORK else self.to_home

    def spare_seconds(self, member: Commuter[Id]) -> float | None:
        """How long before they are due the member is expected at work, if this car takes them there."""
        stops = self.to_work.stops if self.to_work else ()
        times = [stop.time + stop.walk_seconds for stop in stops if stop.member == member.id]
        return member.arrive - times[-1] if times and member.arrive is not None else None

"""A pool with its timetable."""

from dataclasses import dataclass
from enum import StrEnum

from matching.commuter import Direction, Location


class Action(StrEnum):
    START = "start"
    PICKUP = "pickup"
    DROPOFF = "dropoff"
    END = "end"


@dataclass(frozen=True)
class Stop:
    """`time` is when the member gets in or out, on the scale of `Commuter.arrive`."""

    member: str
    action: Action
    location: Location
    time: float


@dataclass(frozen=True)
class Trip:
    """One way. `seconds` is driving time, stops and waiting aside."""

    stops: tuple[Stop, ...]
    cost: float
    seconds: float
    metres: float


@dataclass(frozen=True)
class Car:
    """A trip is None when the driver does not make it."""

    driver: str
    passengers: tuple[str, ...]
    to_work: Trip | None
    to_home: Trip | None

    def trip(self, direction: Direction) -> Trip | None:
        return self.to_work if direction is Direction.TO_WORK else self.to_home

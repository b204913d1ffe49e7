"""What the engine knows about one person on one day."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Generic

from typing_extensions import TypeVar

Location = tuple[float, float]
# A member's id: text in a roster, a number in the bot. The engine only tests ids for equality.
Id = TypeVar("Id", bound=str | int, default=str)

# Picking up or dropping off, counted once for consecutive stops at one spot.
STOP_SECONDS = 60.0
DAY_SECONDS = 86_400
# The most meeting points that the search takes for one door.
MOST_POINTS = 7
MOST_WALK_METRES = 1500
# What a walk must spare the car, in metres of driving: so much for walking at all, and more for each metre.
WALK_CHARGE_METRES = 60.0
CHARGE_PER_METRE_WALKED = 0.2


class Role(StrEnum):
    """Whether a member drives, rides, or will do either."""

    DRIVER = "driver"
    PASSENGER = "passenger"
    EITHER = "either"


class Gender(StrEnum):
    FEMALE = "female"
    MALE = "male"
    OTHER = "other"


class Habit(StrEnum):
    """Someone who has it and someone who avoids it never share a car.

    The value names its column in a roster and its form in the chat, and is stored, so it never changes.
    """

    SMOKING = "smoking"


class Direction(StrEnum):
    """Which of the day's two trips."""

    TO_WORK = "to_work"
    TO_HOME = "to_home"


_TRIPS = (((), (Direction.TO_HOME,)), ((Direction.TO_WORK,), (Direction.TO_WORK, Direction.TO_HOME)))


class ReturnCar(StrEnum):
    """Whether a passenger goes home in the car that took them to work, or in any."""

    SAME = "same"
    ANY = "any"


@dataclass(frozen=True)
class MeetingPoint:
    """A place where a car can stop for a passenger, and their walk between it and their door."""

    label: str
    location: Location
    walk_metres: float
    walk_seconds: float


@dataclass(frozen=True)
class Commuter(Generic[Id]):
    """One member's places, times, limits and preferences.

    Times are seconds after the midnight that starts the day, so a night shift leaves after 86,400.

    Without `arrive` there is no trip to work, and without `leave` no trip home. As a passenger they get in
    and out at their doors, or at any of `home_points` and `work_points`, which are within `walk_metres`.
    """

    id: Id
    home: Location
    work: Location
    arrive: int | None
    leave: int | None = None
    role: Role = Role.EITHER
    seats: int = 3
    flex_seconds: int = 1200
    max_extra_seconds: int | None = None
    max_metres: float | None = None
    gender: Gender | None = None
    same_gender: bool = False
    habits: frozenset[Habit] = frozenset()
    avoids: frozenset[Habit] = frozenset()
    age: int | None = None
    age_range: tuple[int, int] | None = None
    avoid_tolls: bool = False
    # None is a community like any other: members share a car only if they have one in common.
    communities: frozenset[str] | None = None
    never_with: frozenset[Id] = frozenset()
    favourites: frozenset[Id] = frozenset()
    # A further limit on extra time, which holds only while the member is the driver.
    max_driving_extra_seconds: int | None = None
    walk_metres: float = 0.0
    home_points: tuple[MeetingPoint, ...] = ()
    work_points: tuple[MeetingPoint, ...] = ()
    # For one who only rides: no car stops at their home, if that has any points.
    hides_home: bool = False

    @property
    def directions(self) -> tuple[Direction, ...]:
        """The trips this commuter makes. The first is the one that is priced."""
        return _TRIPS[self.arrive is not None][self.leave is not None]

    def ends(self, direction: Direction) -> tuple[Location, Location]:
        return (self.home, self.work) if direction is Direction.TO_WORK else (self.work, self.home)

    def points(self, direction: Direction) -> tuple[tuple[MeetingPoint, ...], tuple[MeetingPoint, ...]]:
        """Where they may get in, and where out, besides their doors."""
        home, work = self.home_points, self.work_points
        return (home, work) if direction is Direction.TO_WORK else (work, home)

    @property
    def may_drive(self) -> bool:
        """Whether they could carry anybody."""
        return self.role is not Role.PASSENGER and self.seats > 0

    @property
    def walks(self) -> bool:
        return bool(self.home_points or self.work_points)

    @property
    def places(self) -> tuple[Location, ...]:
        """Everywhere that a car may stop for them."""
        if not self.walks:
            return self.home, self.work
        return (self.home, self.work, *(point.location for point in self.home_points + self.work_points))

"""A ride as stored. Directions and actions are the plain strings of the engine's enums."""

import math
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from enum import StrEnum

from storage.models.member import SavedPlace


class RideState(StrEnum):
    PROPOSED = "proposed"
    CONFIRMED = "confirmed"
    DONE = "done"
    CANCELLED = "cancelled"


class SeatState(StrEnum):
    # Reserved for a passenger who is not asked until each of their drivers has accepted.
    HELD = "held"
    OFFERED = "offered"
    ACCEPTED = "accepted"
    DECLINED = "declined"
    EXPIRED = "expired"
    WITHDRAWN = "withdrawn"


class Progress(StrEnum):
    """How far a passenger's pickup has come."""

    WAITING = "waiting"
    CAR_NEAR = "near"
    CAR_THERE = "there"
    NOT_HERE = "not-here"
    ABOARD = "aboard"


@dataclass(frozen=True)
class Seat:
    """A place in the car, the driver's too.

    `revision` counts changes to what its member is asked to accept.
    """

    id: str
    member_id: int
    state: SeatState
    directions: frozenset[str]
    revision: int = 0

    @property
    def taken(self) -> bool:
        return self.state in (SeatState.HELD, SeatState.OFFERED, SeatState.ACCEPTED)

    @property
    def accepted(self) -> bool:
        return self.state is SeatState.ACCEPTED


@dataclass(frozen=True)
class Drive:
    """What it takes to drive from one place to another. `cents` is in the currency's smallest unit."""

    metres: int
    seconds: int
    cents: int


@dataclass(frozen=True)
class Kerb:
    """Where the car stops for a door that is `metres` away. `place` is None if the roads do not tell."""

    metres: int
    place: SavedPlace | None


@dataclass(frozen=True)
class Meeting:
    """A meeting point at which the car stops in place of a door, and the walk between the two.

    `kind` and `names` are the map's, from which the point is worded in each member's language.
    """

    kind: str
    names: tuple[str, ...]
    point: tuple[float, float]
    walk_metres: int
    walk_seconds: int


@dataclass(frozen=True)
class Timing:
    """What a trip's times rest on, for comparing them with what happened.

    For each stop in order, `driven` holds the seconds of driving that lead up to it, before any correction
    that the community has learnt, and `stood` the seconds spent at earlier stops. `level` is the traffic's.
    """

    level: int
    driven: tuple[int, ...]
    stood: tuple[int, ...]


@dataclass(frozen=True)
class Visit:
    """When and where a member gets in and out on one trip, and what that trip would take alone.

    `order` holds the positions of those two stops in the car's route, and `kerbs` where the car stops for
    each, unless that is at the door. `due` is when the member must be at work, on a trip there.

    At an end with one of the `meetings` the car stops there, and the member's own place is theirs alone to
    see. `detour_cents` is what the car would spend on a detour for this member alone; it is None in a ride
    that was priced before detours were charged.

    On a provisional trip, `public` holds the two stops that the times and costs were worked out for.
    """

    member_id: int
    origin: SavedPlace
    destination: SavedPlace
    gets_in: datetime
    gets_out: datetime
    order: tuple[int, int]
    alone: Drive
    late_minutes: int = 0
    due: datetime | None = None
    kerbs: tuple[Kerb | None, Kerb | None] = (None, None)
    meetings: tuple[Meeting | None, Meeting | None] = (None, None)
    detour_cents: int | None = None
    progress: Progress = Progress.WAITING
    public: tuple[SavedPlace, SavedPlace] | None = None

    @property
    def car_points(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """What the car is routed to, for getting in and for getting out."""
        return (self.meetings[0] or self.origin).point, (self.meetings[1] or self.destination).point

    @property
    def timed_points(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """What the times and costs were worked out for."""
        return (self.public[0].point, self.public[1].point) if self.public else self.car_points

    @property
    def sets_out(self) -> datetime:
        """When the member leaves their door."""
        return self.gets_in - _walk(self.meetings[0])

    @property
    def arrives(self) -> datetime:
        """When the member is at the far door, if they walk there from a meeting point."""
        return self.gets_out + _walk(self.meetings[1])


def _walk(meeting: Meeting | None) -> timedelta:
    """In whole minutes, so that the times on a card add up."""
    return timedelta(minutes=math.ceil(meeting.walk_seconds / 60) if meeting else 0)


@dataclass(frozen=True)
class SharedTrip:
    """One way with at least one passenger. The driver's visit comes first."""

    direction: str
    visits: tuple[Visit, ...]
    drive: Drive
    timing: Timing | None = None

    @property
    def provisional(self) -> bool:
        """Whether the times and costs are those between public points, and not between doors."""
        return self.visits[0].public is not None

    @property
    def starts(self) -> datetime:
        return self.visits[0].gets_in

    @property
    def ends(self) -> datetime:
        return self.visits[0].gets_out

    @property
    def detour(self) -> timedelta:
        """The driver's time beyond driving alone."""
        return max(self.ends - self.starts - timedelta(seconds=self.visits[0].alone.seconds), timedelta())

    def visit_of(self, member_id: int) -> Visit | None:
        return next((visit for visit in self.visits if visit.member_id == member_id), None)


@dataclass(frozen=True)
class Ride:
    """A pool on a date.

    The driver's seat comes first; seats given up stay, so old buttons can be explained.
    """

    id: str
    community_id: str
    date: date
    driver_id: int
    capacity: int
    currency: str
    seats: tuple[Seat, ...]
    trips: tuple[SharedTrip, ...] = ()
    state: RideState = RideState.PROPOSED
    standing: bool = False
    version: int = 0

    @property
    def open(self) -> bool:
        return self.state in (RideState.PROPOSED, RideState.CONFIRMED)

    @property
    def driver(self) -> Seat:
        return self.seats[0]

    @property
    def taken(self) -> tuple[Seat, ...]:
        return tuple(seat for seat in self.seats if seat.taken)

    @property
    def passengers(self) -> tuple[Seat, ...]:
        return tuple(seat for seat in self.seats[1:] if seat.taken)

    @property
    def agreed(self) -> tuple[Seat, ...]:
        """The seats of those who may know each other's details: both sides have accepted."""
        accepted = tuple(seat for seat in self.seats if seat.accepted)
        return accepted if self.driver.accepted and len(accepted) > 1 else ()

    def seat(self, seat_id: str) -> Seat | None:
        return next((seat for seat in self.seats if seat.id == seat_id), None)

    def seat_of(self, member_id: int) -> Seat | None:
        return next((seat for seat in self.taken if seat.member_id == member_id), None)

    def trip(self, direction: str) -> SharedTrip | None:
        return next((trip for trip in self.trips if trip.direction == direction), None)

    def meet(self, one_id: int, other_id: int) -> bool:
        """Whether the two members are ever in the car together."""
        pairs = ((trip.visit_of(one_id), trip.visit_of(other_id)) for trip in self.trips)
        return any(a and b and a.order[0] < b.order[1] and b.order[0] < a.order[1] for a, b in pairs)

    def visits_of(self, member_id: int) -> dict[str, Visit]:
        return {trip.direction: visit for trip in self.trips if (visit := trip.visit_of(member_id))}

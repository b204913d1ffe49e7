"""A ride as one of its members may see it. Views show nothing else, so the privacy rule lives here.

Until both sides have accepted, another member is a first name and a public point.
"""

from dataclasses import dataclass
from datetime import date, datetime
from functools import partial

from bot.features.balances import cost_split
from geo.blocks import blur
from geo.place import Point
from matching.car import Action
from matching.commuter import Direction
from storage.models.ride import Kerb, Meeting, Ride, Seat, SharedTrip, Visit


@dataclass(frozen=True)
class Person:
    """What may be shown of another member."""

    name: str
    phone: str | None = None
    email: str | None = None
    car: str | None = None


@dataclass(frozen=True)
class ShownStop:
    """A stop as one member may see it.

    Unless `exact`, the place is an area, the point is blurred, and the kerb and the meeting point are
    withheld. At a `meeting` point, nothing in it tells of the member's own door.
    """

    member_id: int
    action: Action
    at: datetime
    place: str
    point: Point
    exact: bool
    kerb: Kerb | None = None
    meeting: Meeting | None = None

    @property
    def car_point(self) -> Point:
        """Where to send the car."""
        return Point(*self.kerb.place.point) if self.kerb and self.kerb.place else self.point


@dataclass(frozen=True)
class RideView:
    """A ride as the member in `seat` may see it at `now`."""

    ride: Ride
    seat: Seat
    people: dict[int, Person]
    now: datetime
    today: date
    # The member's own trips of that day that are in no car, and that they have not given up.
    uncovered: frozenset[Direction]
    # Whether the member has any trip left that day.
    travels: bool
    estimated: bool
    navigation: str
    takes_turns: bool
    goes_home: bool
    # Whether this is the member's regular car.
    regular: bool

    @property
    def drives(self) -> bool:
        return self.seat.member_id == self.ride.driver_id

    @property
    def agreed(self) -> bool:
        return self.seat in self.ride.agreed

    @property
    def driver(self) -> Person:
        return self.people[self.ride.driver_id]

    @property
    def trips(self) -> list[SharedTrip]:
        """The member's trips that are not over."""
        return [
            trip for trip in self.ride.trips if trip.visit_of(self.seat.member_id) and trip.ends > self.now
        ]

    @property
    def share_cents(self) -> int:
        return cost_split.shares(self.ride).get(self.seat.member_id, 0)

    def visit(self, trip: SharedTrip) -> Visit:
        """The member's own part of one of their trips."""
        return self.ride.visits_of(self.seat.member_id)[trip.direction]

    def stops(self, trip: SharedTrip) -> list[ShownStop]:
        """In the order driven. Only the driver ever gets another member's exact places."""
        known = {seat.member_id for seat in self.ride.agreed if self.drives} | {self.seat.member_id}
        stops = {}
        for visit in trip.visits:
            driving = visit.member_id == self.ride.driver_id
            actions = (Action.START, Action.END) if driving else (Action.PICKUP, Action.DROPOFF)
            for end, at in enumerate((visit.gets_in, visit.gets_out)):
                show = _exact_stop if visit.member_id in known else partial(self._vague_stop, trip)
                stops[visit.order[end]] = show(visit, end, actions[end], at)
        return [stops[position] for position in sorted(stops)]

    def _vague_stop(
        self, trip: SharedTrip, visit: Visit, end: int, action: Action, at: datetime
    ) -> ShownStop:
        """A stop in the block of the member's own workplace is shown as one with it."""
        own, work_end = trip.visit_of(self.seat.member_id), int(trip.direction == Direction.TO_WORK)
        point = visit.timed_points[end]
        if own and not own.meetings[work_end] and own.timed_points[work_end] == point:
            work = (own.origin, own.destination)[work_end]
            return ShownStop(
                visit.member_id, action, at, work.label, Point(*work.point), True, own.kerbs[work_end]
            )
        area = (visit.public or (visit.origin, visit.destination))[end].area
        return ShownStop(visit.member_id, action, at, area, blur(point), exact=False)


def _exact_stop(visit: Visit, end: int, action: Action, at: datetime) -> ShownStop:
    point, meeting = Point(*visit.car_points[end]), visit.meetings[end]
    if meeting:
        return ShownStop(visit.member_id, action, at, "", point, exact=True, meeting=meeting)
    label = (visit.origin, visit.destination)[end].label
    return ShownStop(visit.member_id, action, at, label, point, exact=True, kerb=visit.kerbs[end])

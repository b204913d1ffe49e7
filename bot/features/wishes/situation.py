"""What a member's words may be about: their rides, the trip at hand, and what they have been asked."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import NamedTuple, Self

from bot.core import workdays
from bot.core.members import commute_of
from bot.core.unit_of_work import UnitOfWork
from bot.features.rides.publish import FINISH_AFTER
from bot.features.rides.two_cars import Place
from matching.commuter import Direction, Role
from storage.models.member import Commute, Member
from storage.models.ride import SeatState, SharedTrip, Visit
from storage.people import members
from storage.people.communities import Community
from storage.rides import rides

# From this long before a trip, words that ask for nothing go to the car.
AROUND = timedelta(hours=1)
# Lateness is known sooner.
SOON = timedelta(hours=3)


class OwnTrip(NamedTuple):
    """A trip that both sides have accepted, with the member's part in it."""

    place: Place
    trip: SharedTrip
    visit: Visit

    @property
    def drives(self) -> bool:
        return self.visit.member_id == self.place.ride.driver_id


@dataclass(frozen=True)
class Situation:
    """`places` are the member's seats that they have heard of, and `names` the first names in those cars."""

    member: Member
    community: Community
    now: datetime
    places: list[Place]
    names: dict[int, str]

    @classmethod
    async def of(cls, unit: UnitOfWork, member: Member, community: Community) -> Self:
        places = [
            Place(ride, seat)
            for ride in await unit.read(rides.open_for, member.id)
            if (seat := ride.seat_of(member.id)) and seat.state is not SeatState.HELD
        ]
        others = await unit.read(members.get_many, {it.member_id for ride, _ in places for it in ride.agreed})
        return cls(member, community, unit.now, places, {key: it.first_name for key, it in others.items()})

    @property
    def commute(self) -> Commute:
        return commute_of(self.member)

    @property
    def today(self) -> date:
        return workdays.today(self.community.zone, self.now)

    @property
    def next_day(self) -> date:
        """What a message without a date is about."""
        return next(workdays.days_ahead(self.commute, self.community, self.now), self.today)

    def role_on(self, day: date) -> Role:
        return Role(self.commute.role_on(day))

    def trips_ahead(self, day: date) -> frozenset[Direction]:
        return workdays.trips_ahead(self.commute, day, self.community, self.now)

    def next_trip(self, within: timedelta = timedelta.max) -> OwnTrip | None:
        """The one under way, or else the first that starts `within` that time."""
        trips = (
            OwnTrip(place, trip, visit)
            for place in self.places
            if place.seat in place.ride.agreed
            for trip in place.ride.trips
            if (visit := trip.visit_of(self.member.id))
            if self.now < trip.ends + FINISH_AFTER and trip.starts - self.now <= within
        )
        return min(trips, key=lambda it: it.trip.starts, default=None)

    def companions(self, dates: list[date], trip: Direction | None = None) -> list[str]:
        """Who counts on the member then: their drivers, or their passengers."""
        ids = (
            other.member_id
            for ride, seat in self.places
            if ride.date in dates and seat in ride.agreed
            for other in (ride.agreed[1:] if seat is ride.driver else [ride.driver])
            if (self.trips_ahead(ride.date) & seat.directions & other.directions)
            & ({trip} if trip else {*Direction})
        )
        return [self.names[key] for key in dict.fromkeys(ids)]

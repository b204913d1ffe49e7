"""A snapshot of one date: who travels, who is free, and how the engine should see them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import Any, Self

from bot import week
from bot.context import Context, new_id
from matching.commuter import Commuter, Direction, Gender, Habit, Role
from storage import communities, days, members, rides
from storage.communities import Community
from storage.days import Traveller, Wait
from storage.member import Commute, Member
from storage.ride import Ride, Seat, SeatState

# Inside `Day`, `date` names the field.
Date = date
# A trip that starts sooner than this is neither offered nor routed again.
NOTICE = timedelta(minutes=5)
# One request weighs this many of the nearest members, which bounds its time in a community of any size.
MOST_CANDIDATES = 1000


def commute_of(member: Member) -> Commute:
    if member.commute is None:
        raise LookupError("the member has not finished registering")
    return member.commute


async def neighbours(context: Context, member: Member, most: int = MOST_CANDIDATES) -> list[int]:
    """The candidates whose commutes are nearest the member's, from all their communities."""
    joined = [each.id for each in await context.unit.read(communities.of_member, member.id)]
    return await context.unit.read(members.nearest_candidates, joined, commute_of(member), most)


@dataclass(frozen=True)
class Day:
    """`rides` are the open ones, by driver. Everybody seated in them is among the `travellers`."""

    community: Community
    date: date
    now: datetime
    travellers: Mapping[int, Traveller]
    rides: Mapping[int, Ride]

    @classmethod
    async def load(
        cls, context: Context, community: Community, day: Date, member_ids: Collection[int]
    ) -> Self:
        travellers = await context.unit.read(days.travellers, day, member_ids)
        driven = {it.ride_id for one in travellers.values() for it in one.bookings.values() if it.driving}
        found = [ride for ride in await context.unit.read(rides.get_many, driven) if ride.open]
        if seated := {seat.member_id for ride in found for seat in ride.seats} - travellers.keys():
            travellers |= await context.unit.read(days.travellers, day, seated)
        whole = {
            ride.driver_id: ride for ride in found if all(it.member_id in travellers for it in ride.seats)
        }
        return cls(community, day, context.now, travellers, whole)

    @classmethod
    async def around(
        cls, context: Context, community: Community, day: Date, member: Member, most: int = MOST_CANDIDATES
    ) -> Self:
        """The member and the candidates near them."""
        return await cls.load(context, community, day, [member.id, *await neighbours(context, member, most)])

    @classmethod
    async def of(cls, context: Context, ride: Ride) -> Self:
        community = await context.community(ride.community_id)
        return await cls.load(context, community, ride.date, [seat.member_id for seat in ride.seats])

    @cached_property
    def planned(self) -> bool:
        """Whether the evening run for this date has fallen due."""
        zone = self.community.zone
        return week.today(zone, week.next_occurrence(self.community.run_time, zone, self.now)) >= self.date

    def member(self, member_id: int) -> Member:
        return self.travellers[member_id].member

    def commute(self, member_id: int) -> Commute:
        return commute_of(self.member(member_id))

    def trips(self, member_id: int) -> dict[Direction, datetime]:
        return week.trips_on(self.commute(member_id), self.date, self.community.zone)

    def ahead(self, member_id: int) -> frozenset[Direction]:
        return week.trips_ahead(self.commute(member_id), self.date, self.community.zone, self.now)

    def last_use(self, member_id: int) -> datetime:
        """After this, news about the member's day is of no use to them."""
        return max(self.trips(member_id).values()) + timedelta(minutes=self.commute(member_id).flex_minutes)

    def changing(self, member_id: int, **fields: Any) -> Self:
        """The day as it would be if these things were true of a traveller."""
        changed = replace(self.travellers[member_id], **fields)
        return replace(self, travellers={**self.travellers, member_id: changed})

    def without_name(self, member_id: int) -> Self:
        """For the last messages about someone who is being erased."""
        return self.changing(member_id, member=replace(self.member(member_id), name="", unreachable=True))

    def wanted(self, member_id: int) -> frozenset[Direction]:
        return self.ahead(member_id).difference(self.travellers[member_id].sitting_out)

    def all_ahead(self, member_id: int) -> bool:
        """Whether the member has neither made nor given up any of their trips."""
        return self.wanted(member_id) == self.trips(member_id).keys()

    def unbooked(self, member_id: int) -> frozenset[Direction]:
        return self.wanted(member_id).difference(self.travellers[member_id].bookings)

    def is_candidate(self, member_id: int) -> bool:
        """Those in a standing pool are kept for it until the evening run, unless they have asked for more."""
        traveller = self.travellers[member_id]
        kept = traveller.in_standing_pool and not (self.planned or traveller.waiting or traveller.bookings)
        return traveller.member.candidate and not kept

    def role(self, member_id: int) -> Role:
        """Someone who will do either has settled it once they have a seat, or have left for work."""
        role, traveller = Role(self.commute(member_id).role), self.travellers[member_id]
        if role is not Role.EITHER:
            return role
        if bookings := traveller.bookings.values():
            return Role.DRIVER if any(booking.driving for booking in bookings) else Role.PASSENGER
        if self.all_ahead(member_id):
            return role
        return Role.PASSENGER if traveller.waiting and traveller.waiting.without_car else Role.DRIVER

    def free(self, member_id: int) -> Commuter | None:
        """The member with the trips that they could still be matched for."""
        if not self.member(member_id).may_ride or member_id in self.rides:
            return None
        return self.commuter(member_id, self.unbooked(member_id), self.role(member_id))

    def free_candidates(self) -> list[Commuter]:
        return [free for key in self.travellers if self.is_candidate(key) and (free := self.free(key))]

    def place_in_line(self, commuter: Commuter, cause: str) -> Wait:
        return Wait(int(commuter.id), self.date, cause, self.now, without_car=commuter.role is Role.PASSENGER)

    def seated(self, ride: Ride, seat: Seat) -> Commuter | None:
        """A seat's member with those of its trips that can still be routed."""
        directions = seat.directions - self.fixed_directions(ride)
        if seat.member_id != ride.driver_id:
            return self.commuter(seat.member_id, directions, Role.PASSENGER)
        driver = self.commuter(seat.member_id, directions, Role.DRIVER)
        return driver and replace(driver, seats=min(driver.seats, ride.capacity))

    def fixed_directions(self, ride: Ride) -> frozenset[str]:
        """Trips that are under way or over, or that somebody has reported late for."""
        return frozenset(
            trip.direction
            for trip in ride.trips
            if trip.starts < self.now + NOTICE or any(visit.late_minutes for visit in trip.visits)
        )

    def empty_ride(self, driver_id: int, state: SeatState) -> Ride:
        seat = Seat(new_id(), driver_id, state, frozenset(self.unbooked(driver_id)))
        capacity = self.commute(driver_id).seats
        return Ride(
            new_id(), self.community.id, self.date, driver_id, capacity, self.community.currency, (seat,)
        )

    def commuter(self, member_id: int, directions: Collection[str], role: Role) -> Commuter | None:
        seconds = {way: self.seconds(at) for way, at in self.trips(member_id).items() if way in directions}
        if not seconds:
            return None
        traveller, commute = self.travellers[member_id], self.commute(member_id)
        wishes = traveller.member.preferences
        return Commuter(
            id=str(member_id),
            home=commute.home.point,
            work=commute.work.point,
            arrive=seconds.get(Direction.TO_WORK),
            leave=seconds.get(Direction.TO_HOME),
            role=role,
            seats=commute.seats,
            flex_seconds=commute.flex_minutes * 60,
            max_extra_seconds=None if wishes.max_extra_minutes is None else wishes.max_extra_minutes * 60,
            max_metres=wishes.max_metres,
            gender=Gender(wishes.gender) if wishes.gender else None,
            same_gender=wishes.same_gender,
            habits=frozenset(map(Habit, wishes.habits)),
            avoids=frozenset(map(Habit, wishes.avoids)),
            age=wishes.age,
            age_range=wishes.age_range,
            avoid_tolls=wishes.avoid_tolls,
            communities=traveller.communities,
            never_with=frozenset(map(str, traveller.never_with)),
            favourites=frozenset(map(str, traveller.favourites)),
        )

    def seconds(self, moment: datetime) -> int:
        return round((moment - self._origin).total_seconds())

    def moment(self, seconds: float) -> datetime:
        return self._origin + timedelta(seconds=round(seconds))

    @cached_property
    def _origin(self) -> datetime:
        # Counting back from noon keeps rush hours right on the days when the clocks change in the night.
        return week.moment(self.date, time(12), self.community.zone) - timedelta(hours=12)

"""A snapshot of one date: who travels, who is free, and how the engine should see them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import Any, Self

from bot.core import workdays
from bot.core.communities import community_by_id
from bot.core.ids import new_id
from bot.core.member_memo import Derived, MemberMemo
from bot.core.members import commute_of
from bot.core.notifications import localizer_for
from bot.core.public_places import public_ends, public_places, sites_of
from bot.core.unit_of_work import UnitOfWork
from bot.features.meeting_points.points import walk_metres
from bot.features.punctuality.learning import traffic_of
from bot.features.rides import driver_limit
from bot.planning.routing import Routing
from geo.blocks import Blocks, blur
from geo.place import Point
from locales.localizer import Localizer
from matching.commuter import Commuter, Direction, Gender, Habit, Role
from storage.models.member import Commute, Hours, Member, SavedPlace
from storage.models.ride import Progress, Ride, Seat, SeatState
from storage.people import communities, members
from storage.people.communities import Community
from storage.rides import days
from storage.rides.days import MemberDay
from storage.rides.waitlist import WaitlistEntry

# Inside `Day`, `date` names the field.
Date = date
# A trip that starts sooner than this is neither offered nor routed again.
NOTICE = timedelta(minutes=5)
# One request weighs this many of the nearest members, which bounds its time in a community of any size.
MOST_CANDIDATES = 1000
# For searches that nobody is waiting for, of which there may be hundreds.
NEIGHBOURS = 150
# Allowed on each drive between public points for the way to the doors, so that these seldom break a limit.
DOOR_SECONDS = 30
_METRES_PER_SECOND = 5


async def neighbours(unit: UnitOfWork, member: Member, most: int = MOST_CANDIDATES) -> list[int]:
    """The candidates whose commutes are nearest the member's, from all their communities."""
    joined = [each.id for each in await unit.read(communities.of_member, member.id)]
    return await unit.read(
        members.nearest_candidates, joined, public_ends(unit.region.blocks, commute_of(member)), most
    )


@dataclass(frozen=True)
class Day:
    """Some members of a community and their rides on one date, as read at one moment.

    `rides` are the open ones, by driver. Everybody seated in them is among the `travellers`. For one
    search, the drivers in `allowed_minutes` give that much extra time in place of their usual limit.

    The engine sees everybody at their public points, so nothing that it answers can give a door away.
    `exact_stops` says when a day may be `at_doors` instead, with every limit loosened by `slack_seconds`.
    """

    community: Community
    date: date
    now: datetime
    routing: Routing
    blocks: Blocks
    memo: MemberMemo
    sites: Mapping[Point, SavedPlace]
    travellers: Mapping[int, MemberDay]
    rides: Mapping[int, Ride]
    allowed_minutes: Mapping[int, int] = field(default_factory=dict)
    at_doors: bool = False
    slack_seconds: int = 0

    @classmethod
    async def load(
        cls, unit: UnitOfWork, community: Community, day: Date, member_ids: Collection[int]
    ) -> Self:
        """Those members, the rides that they drive, and everybody seated in them."""
        routing = replace(
            unit.region.routing,
            traffic=await traffic_of(unit, community.id),
            day=day,
            leg_seconds=DOOR_SECONDS,
        )
        snapshot = await unit.read(days.snapshot, day, member_ids)
        region = unit.region
        sites = sites_of(region, community)
        return cls(community, day, unit.now, routing, region.blocks, region.memo, sites, *snapshot)

    @classmethod
    async def around(
        cls, unit: UnitOfWork, community: Community, day: Date, member: Member, most: int = MOST_CANDIDATES
    ) -> Self:
        """The member and the candidates near them."""
        return await cls.load(unit, community, day, [member.id, *await neighbours(unit, member, most)])

    @classmethod
    async def of(cls, unit: UnitOfWork, ride: Ride, others: Collection[int] = ()) -> Self:
        """The ride's date, with its members and those `others`."""
        community = await community_by_id(unit, ride.community_id)
        return await cls.load(unit, community, ride.date, [*others, *(seat.member_id for seat in ride.seats)])

    @cached_property
    def planned(self) -> bool:
        """Whether the evening run for this date has fallen due."""
        zone = self.community.zone
        return (
            workdays.today(zone, workdays.next_occurrence(self.community.run_time, zone, self.now))
            >= self.date
        )

    def member(self, member_id: int) -> Member:
        return self.travellers[member_id].member

    def community_of(self, member_id: int) -> Community:
        """The one whose clock and units the member lives by, which need not be the one being matched."""
        return self.travellers[member_id].latest_community or self.community

    def localizer(self, member_id: int) -> Localizer:
        return localizer_for(self.member(member_id), self.community_of(member_id))

    def commute(self, member_id: int) -> Commute:
        return commute_of(self.member(member_id))

    def public_places(self, member_id: int) -> tuple[SavedPlace, SavedPlace]:
        """A block with a workplace that the organiser has named has its public point there."""
        home, work = public_places(self.blocks, commute := self.commute(member_id))
        return home, self.sites.get(blur(commute.work.point), work)

    def doors(self, member_id: int) -> tuple[SavedPlace, SavedPlace]:
        """Home and work. They are for the member themselves, and for the driver whom they have accepted."""
        commute = self.commute(member_id)
        return commute.home, commute.work

    def hours(self, member_id: int) -> Hours | None:
        return workdays.hours_on(self.commute(member_id), self.date, self.community_of(member_id))

    def trips(self, member_id: int) -> Mapping[Direction, datetime]:
        derived = self._derived(member_id)
        if derived.trips is None:
            derived.trips = workdays.trips_on(
                self.commute(member_id), self.date, self.community_of(member_id)
            )
        return derived.trips

    def ahead(self, member_id: int) -> frozenset[Direction]:
        if member_id not in self._ahead:
            flex_minutes = self.commute(member_id).flex_on(self.date)
            self._ahead[member_id] = workdays.still_ahead(self.trips(member_id), flex_minutes, self.now)
        return self._ahead[member_id]

    def last_use(self, member_id: int) -> datetime:
        """After this, news about the member's day is of no use to them."""
        return max(self.trips(member_id).values()) + timedelta(
            minutes=self.commute(member_id).flex_on(self.date)
        )

    def assuming(self, member_id: int, **fields: Any) -> Self:
        """The day as it would be if these things were true of a traveller."""
        changed = replace(self.travellers[member_id], **fields)
        return replace(self, travellers={**self.travellers, member_id: changed})

    def at_their_doors(self, slack_seconds: int = 0) -> Self:
        routing = replace(self.routing, leg_seconds=0)
        return replace(self, routing=routing, at_doors=True, slack_seconds=slack_seconds)

    def without_name(self, member_id: int) -> Self:
        """For the last messages about someone who is being erased."""
        return self.assuming(member_id, member=replace(self.member(member_id), name="", unreachable=True))

    def wanted(self, member_id: int) -> frozenset[Direction]:
        return self.ahead(member_id).difference(self.travellers[member_id].sitting_out)

    def all_ahead(self, member_id: int) -> bool:
        """Whether the member has neither made nor given up any of their trips."""
        return self.wanted(member_id) == self.trips(member_id).keys()

    def is_regular(self, ride: Ride, member_id: int) -> bool:
        """Whether the ride is that member's regular car."""
        return any(seat.member_id in self.travellers[member_id].partners for seat in ride.taken)

    def left_at_work(self, member_id: int) -> bool:
        """Whether the member has or had a shared car to work, and none home."""
        traveller = self.travellers[member_id]
        there, back = (traveller.bookings.get(way) for way in Direction)
        needs = Direction.TO_HOME in self.trips(member_id) and Direction.TO_HOME not in traveller.sitting_out
        has_car = there is not None and there.driving and self.stated_role(member_id) is not Role.PASSENGER
        return needs and back is None and there is not None and not (has_car or there.held)

    def unbooked(self, member_id: int) -> frozenset[Direction]:
        return self.wanted(member_id).difference(self.travellers[member_id].bookings)

    def is_candidate(self, member_id: int) -> bool:
        """Until the evening run, nobody gets two offers at once, and regulars are kept for their car.

        One who has a seat in it, or has asked for more, may be offered what is left.
        """
        traveller = self.travellers[member_id]
        kept = bool(traveller.partners) and not (self.planned or traveller.waiting or traveller.bookings)
        return traveller.member.candidate and not kept and (self.planned or not traveller.busy)

    def stated_role(self, member_id: int) -> Role:
        return Role(self.commute(member_id).role_on(self.date))

    def role(self, member_id: int) -> Role:
        """Someone who will do either has settled it once they have a seat, or have left for work."""
        role, traveller = self.stated_role(member_id), self.travellers[member_id]
        if role is not Role.EITHER:
            return role
        if bookings := traveller.bookings.values():
            return Role.DRIVER if any(booking.driving for booking in bookings) else Role.PASSENGER
        if self.all_ahead(member_id):
            return role
        return Role.PASSENGER if traveller.waiting and traveller.waiting.without_car else Role.DRIVER

    def free(self, member_id: int) -> Commuter[int] | None:
        """The member with the trips that they could still be matched for."""
        if not self.member(member_id).may_ride or member_id in self.rides:
            return None
        return self.commuter(member_id, self.unbooked(member_id), self.role(member_id))

    def free_candidates(self) -> list[Commuter[int]]:
        return [free for key in self.travellers if self.is_candidate(key) and (free := self.free(key))]

    def waitlist_entry(self, commuter: Commuter[int], cause: str) -> WaitlistEntry:
        return WaitlistEntry(
            commuter.id, self.date, cause, self.now, without_car=commuter.role is Role.PASSENGER
        )

    def seated(self, ride: Ride, seat: Seat) -> Commuter[int] | None:
        """A seat's member with those of its trips that can still be routed."""
        directions = seat.directions - self.fixed_directions(ride)
        if seat.member_id != ride.driver_id:
            return self.commuter(seat.member_id, directions, Role.PASSENGER)
        driver = self.commuter(seat.member_id, directions, Role.DRIVER)
        driver = driver and replace(driver, seats=min(driver.seats, ride.capacity))
        return driver and driver_limit.in_ride(driver, ride, at_doors=self.at_doors, slack=self.slack_seconds)

    def fixed_directions(self, ride: Ride) -> frozenset[str]:
        """Trips that are under way or over, or that somebody has reported late for."""
        return frozenset(
            trip.direction
            for trip in ride.trips
            if trip.starts < self.now + NOTICE
            or any(visit.late_minutes or visit.progress is not Progress.WAITING for visit in trip.visits)
        )

    def empty_ride(self, driver_id: int, state: SeatState = SeatState.OFFERED) -> Ride:
        seat = Seat(new_id(), driver_id, state, frozenset(self.unbooked(driver_id)))
        capacity = self.commute(driver_id).seats
        return Ride(
            new_id(), self.community.id, self.date, driver_id, capacity, self.community.currency, (seat,)
        )

    def commuter(self, member_id: int, directions: Collection[str], role: Role) -> Commuter[int] | None:
        known, trips = self._derived(member_id).commuters, frozenset(directions)
        key = trips, role, self.allowed_minutes.get(member_id), self.at_doors, self.slack_seconds
        if key not in known:
            known[key] = self._commuter(member_id, trips, role)
        return known[key]

    def _derived(self, member_id: int) -> Derived:
        if member_id not in self._checked:
            it = self.travellers[member_id]
            basis = (
                it.member,
                it.communities,
                it.latest_community,
                it.never_with,
                it.favourites,
                self.community,
            )
            self._checked[member_id] = self.memo.of(member_id, self.date, basis)
        return self._checked[member_id]

    @cached_property
    def _checked(self) -> dict[int, Derived]:
        return {}

    @cached_property
    def _ahead(self) -> dict[int, frozenset[Direction]]:
        return {}

    def _commuter(self, member_id: int, directions: Collection[str], role: Role) -> Commuter[int] | None:
        seconds = {way: self.seconds(at) for way, at in self.trips(member_id).items() if way in directions}
        if not seconds:
            return None
        traveller, commute = self.travellers[member_id], self.commute(member_id)
        preferences = traveller.member.preferences
        at_the_wheel = self.allowed_minutes.get(member_id, self.usual_minutes(member_id))
        home, work = self.doors(member_id) if self.at_doors else self.public_places(member_id)
        # The engine's times are at the kerb, and the member's at the door.
        walk, slack = work.walk_seconds, self.slack_seconds
        seconds = {way: at - walk if way is Direction.TO_WORK else at + walk for way, at in seconds.items()}
        return Commuter(
            id=member_id,
            home=home.point,
            work=work.point,
            arrive=seconds.get(Direction.TO_WORK),
            leave=seconds.get(Direction.TO_HOME),
            role=role,
            seats=commute.seats,
            flex_seconds=commute.flex_on(self.date) * 60 + slack,
            max_extra_seconds=None
            if preferences.max_extra_minutes is None
            else preferences.max_extra_minutes * 60 + slack,
            max_driving_extra_seconds=None if at_the_wheel is None else 60 * at_the_wheel,
            max_metres=preferences.max_metres and preferences.max_metres + slack * _METRES_PER_SECOND,
            gender=Gender(preferences.gender) if preferences.gender else None,
            same_gender=preferences.same_gender,
            habits=frozenset(map(Habit, preferences.habits)),
            avoids=frozenset(map(Habit, preferences.avoids)),
            age=preferences.age,
            age_range=preferences.age_range,
            avoid_tolls=preferences.avoid_tolls,
            communities=traveller.communities,
            never_with=traveller.never_with,
            favourites=traveller.favourites,
            walk_metres=0 if role is Role.DRIVER else walk_metres(preferences, self.community_of(member_id)),
        )

    def usual_minutes(self, member_id: int) -> int | None:
        usual = driver_limit.usual_minutes(self.member(member_id).preferences, self.community_of(member_id))
        return (
            usual
            if usual is None
            else max(usual, self.commute(member_id).driving_minutes_by_date.get(self.date, 0))
        )

    def seconds(self, moment: datetime) -> int:
        return round((moment - self._origin).total_seconds())

    def moment(self, seconds: float) -> datetime:
        return self._origin + timedelta(seconds=round(seconds))

    @cached_property
    def _origin(self) -> datetime:
        # Counting back from noon keeps rush hours right on the days when the clocks change in the night.
        return workdays.moment(self.date, time(12), self.community.zone) - timedelta(hours=12)

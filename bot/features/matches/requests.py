"""A member asks for a match."""

import asyncio
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import islice

from bot.core import workdays
from bot.core.errors import Refusal, RefusedError
from bot.core.members import commute_of
from bot.core.unit_of_work import UnitOfWork
from bot.features.matches import detours, search
from bot.features.matches.best_offer import best_offers, could_get_to_work
from bot.features.matches.no_match_views import NoMatch
from bot.features.matches.waitlist import seat_anybody
from bot.features.meeting_points.points import any_known
from bot.features.rides.day import Day
from bot.features.rides.publish import publish_day
from bot.features.standing_pools import pools
from matching.commuter import Commuter, Direction, Role
from matching.plan import Cause, Reason
from storage.models.member import Member
from storage.models.ride import Ride
from storage.people import communities
from storage.people.communities import Community
from storage.rides import days, rides, waitlist
from storage.rides.waitlist import WaitlistEntry

# Unless the member names the day, one whose first trip is nearer than this is taken as begun.
TOO_SOON = timedelta(minutes=30)
DAYS_OFFERED = 6


@dataclass(frozen=True)
class Offered:
    """The offer is on its way."""


@dataclass(frozen=True)
class AlreadyRiding:
    """The member's trips of that day all have a car."""

    rides: list[Ride]


@dataclass(frozen=True)
class NotTravelling:
    """The member has no trip left that day."""


Outcome = Offered | AlreadyRiding | NotTravelling | NoMatch


def coming_days(member: Member, community: Community, unit: UnitOfWork) -> list[date]:
    """The next few dates on which the member has a trip."""
    return list(islice(workdays.days_ahead(commute_of(member), community.zone, unit.now), DAYS_OFFERED))


async def waitlist_entries(unit: UnitOfWork, member: Member, community: Community) -> list[WaitlistEntry]:
    """The coming days for which the member is on the waitlist."""
    first = workdays.today(community.zone, unit.now) - workdays.DAY
    found = await unit.read(waitlist.of_member, member.id, first)
    return [it for it in found if workdays.trips_ahead(commute_of(member), it.date, community.zone, unit.now)]


async def days_still_open(unit: UnitOfWork, member: Member, community: Community) -> list[date]:
    """The days on the waitlist for which the member has heard of no car on some trip."""
    found = []
    for wait in await waitlist_entries(unit, member, community):
        day = await Day.load(unit, community, wait.date, [member.id])
        told = {way for way, it in day.travellers[member.id].bookings.items() if not it.held}
        if day.wanted(member.id) - told:
            found.append(wait.date)
    return found


async def usual_day(unit: UnitOfWork, member: Member, community: Community) -> date | None:
    """The next day not yet begun, unless the member got a lift to work and has no way home."""
    for day in coming_days(member, community, unit):
        if min(workdays.trips_on(commute_of(member), day, community.zone).values()) > unit.now + TOO_SOON:
            return day
        snapshot = await Day.load(unit, community, day, [member.id])
        traveller = snapshot.travellers[member.id]
        needs_lift = snapshot.role(member.id) is Role.PASSENGER and snapshot.unbooked(member.id)
        if needs_lift and traveller.bookings:
            return day
    return None


async def team_sizes(unit: UnitOfWork, member: Member, community: Community, when: date) -> range:
    """The numbers of passengers that the member could choose between, if they are free to drive that day."""
    day = await Day.load(unit, community, when, [member.id])
    free = day.assuming(member.id, sitting_out=frozenset()).free(member.id)
    return range(1, free.seats + 1) if free and free.role is not Role.PASSENGER else range(0)


async def ask(
    unit: UnitOfWork,
    member: Member,
    community: Community,
    when: date,
    *,
    size: int | None = None,
    home: bool = True,
) -> Outcome:
    """Offer the member the best pool or car, or put them on the waitlist with the reason.

    Without `home`, they will find their own way back.
    """
    if member.suspended:
        raise RefusedError(Refusal.SUSPENDED)
    if not await unit.read(communities.of_member, member.id):
        raise RefusedError(Refusal.NO_COMMUNITY)
    if not workdays.trips_ahead(commute_of(member), when, community.zone, unit.now):
        return NotTravelling()
    if await unit.read(days.sits_out, when, member.id):
        unit.write(days.clear_sit_outs, when, member.id, list(Direction))
    if not home:
        unit.write(days.sit_out, when, member.id, [Direction.TO_HOME])
    day = await Day.around(unit, community, when, member)
    traveller = day.travellers[member.id]
    booked = await unit.read(rides.get_many, {it.ride_id for it in traveller.bookings.values()})
    commuter = day.free(member.id)
    if commuter is None and any(it.held for it in traveller.bookings.values()):
        await publish_day(unit, day, member.id, [], by=member.id)
        return Offered()
    if commuter is None:
        return AlreadyRiding([ride for ride in booked if ride.open])
    if traveller.in_standing_pool and await pools.confirm_on_request(unit, member, community, when):
        return Offered()
    turned_down = await unit.read(days.turned_down_by, when, member.id)
    outcome = await match(unit, day, commuter, size=size, by=member.id)
    if isinstance(outcome, NoMatch) and turned_down:
        # A driver who asks again would rather have those whom they turned down than nobody.
        unit.write(days.clear_refusals, when, member.id)
        return await ask(unit, member, community, when, size=size, home=home)
    return outcome


async def match(
    unit: UnitOfWork, day: Day, commuter: Commuter[int], *, size: int | None = None, by: int | None = None
) -> Offered | NoMatch:
    """Offer a free member their best option, or put them on the waitlist with the reason."""
    if offers := await asyncio.to_thread(best_offers, unit.region, day, commuter, size):
        await offer(unit, day, commuter, offers, by=by)
        return Offered()
    drives = commuter.role is not Role.PASSENGER and size is None
    if drives and await seat_anybody(unit, day, commuter.id, day.free_candidates(), by=by):
        return Offered()
    return await leave_waiting(unit, day, commuter, size=size)


async def leave_waiting(
    unit: UnitOfWork,
    day: Day,
    commuter: Commuter[int],
    *,
    size: int | None = None,
    reason: Reason | None = None,
) -> NoMatch:
    """Put a member for whom nothing was found on the waitlist, and ask a driver who nearly fits."""
    reason = reason or await asyncio.to_thread(search.reason_for, unit.region, day, commuter)
    unit.write(waitlist.add, day.waitlist_entry(commuter, reason.cause))
    community, bookings = day.community_of(commuter.id), day.travellers[commuter.id].bookings
    undecided = day.member(commuter.id).preferences.walk_metres is None and not commuter.walk_metres
    other_car = await unit.read(rides.get_many, {it.ride_id for it in bookings.values()}) if bookings else []
    seats = [seat for ride in other_car if ride.open and (seat := ride.seat_of(commuter.id))]
    return NoMatch(
        day.date,
        commuter.role,
        tuple(commuter.directions),
        reason,
        size,
        to_work_only=await asyncio.to_thread(could_get_to_work, unit.region, day, commuter),
        driver_asked=await detours.ask_for(unit, day, commuter),
        could_walk=undecided and commuter.role is not Role.DRIVER and any_known(unit.region, community),
        seat_to_work=next(
            (it.id for it in seats if Direction.TO_WORK in it.directions & day.ahead(commuter.id)), None
        ),
    )


async def offer(
    unit: UnitOfWork,
    day: Day,
    commuter: Commuter[int],
    offers: list[Ride],
    *,
    by: int | None = None,
    bulk: bool = False,
) -> None:
    """Whatever the offers leave uncovered, the member waits on the waitlist for."""
    own = [seat for ride in offers if (seat := ride.seat_of(commuter.id))]
    await publish_day(unit, day, commuter.id, offers, by=by, bulk=bulk)
    if set(commuter.directions).difference(*(seat.directions for seat in own)):
        unit.write(waitlist.add, day.waitlist_entry(commuter, Cause.TAKEN))

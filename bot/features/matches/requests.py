"""A member asks for a match."""

import asyncio
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from enum import Enum, auto
from itertools import islice

from bot.core import workdays
from bot.core.errors import Refusal, RefusedError
from bot.core.members import commute_of
from bot.core.unit_of_work import UnitOfWork
from bot.features.matches import concessions, driver_requests, later_home, search, views
from bot.features.matches.best_offer import best_offers, could_get_to_work
from bot.features.matches.no_match_views import NoMatch, no_match
from bot.features.matches.waitlist import seat_anybody
from bot.features.meeting_points.points import any_known
from bot.features.rides import day_cards
from bot.features.rides.day import Day
from bot.features.rides.day_cards import CardUpdate
from bot.features.standing_pools import daily
from matching.commuter import Commuter, Direction, Role
from matching.plan import Reason
from storage.models.member import Member
from storage.models.ride import Ride
from storage.people import communities
from storage.people.communities import Community
from storage.rides import days, waitlist
from storage.rides.waitlist import WaitlistEntry

# Unless the member names the day, one whose first trip is nearer than this is taken as begun.
TOO_SOON = timedelta(minutes=30)
DAYS_OFFERED = 6
STILL_AT_WORK_FOR = timedelta(hours=2)


class Outcome(Enum):
    """What came of a request. But for `NOT_TRAVELLING`, the day's card says it."""

    SEARCHED = auto()
    ALREADY_RIDING = auto()
    NOT_TRAVELLING = auto()


def coming_days(member: Member, community: Community, unit: UnitOfWork) -> list[date]:
    """The next few dates on which the member has a trip."""
    return list(islice(workdays.days_ahead(commute_of(member), community, unit.now), DAYS_OFFERED))


async def waitlist_entries(unit: UnitOfWork, member: Member, community: Community) -> list[WaitlistEntry]:
    """The coming days for which the member is on the waitlist."""
    first = workdays.today(community.zone, unit.now) - workdays.DAY
    found = await unit.read(waitlist.of_member, member.id, first)
    return [it for it in found if workdays.trips_ahead(commute_of(member), it.date, community, unit.now)]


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
    commute, today = commute_of(member), workdays.today(community.zone, unit.now)
    for when in (today - workdays.DAY, today):
        leaves = workdays.trips_on(commute, when, community).get(Direction.TO_HOME)
        if (
            leaves is None
            or commute.role_on(when) == Role.DRIVER
            or unit.now > leaves + later_home.LONGEST_WAIT
        ):
            continue
        if (await Day.load(unit, community, when, [member.id])).left_at_work(member.id) and (
            unit.now < leaves + STILL_AT_WORK_FOR
            or later_home.departures(await Day.around(unit, community, when, member), member.id)
        ):
            return when
    coming, soon = coming_days(member, community, unit), unit.now + TOO_SOON
    return next((day for day in coming if not workdays.has_begun(commute, day, community, soon)), None)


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
    only: Direction | None = None,
) -> Outcome:
    """Offer the member the best pool or car, or put them on the waitlist with the reason.

    With `only`, they will make the other trip by themselves.
    """
    if member.suspended:
        raise RefusedError(Refusal.SUSPENDED)
    if not await unit.read(communities.of_member, member.id):
        raise RefusedError(Refusal.NO_COMMUNITY)
    if await unit.read(days.sits_out, when, member.id):
        unit.write(days.clear_sit_outs, when, member.id, list(Direction))
    if only:
        unit.write(days.sit_out, when, member.id, [way for way in Direction if way is not only])
    for driver_id in await daily.drivers_of(unit, member.id):
        await daily.confirm(unit, driver_id, when)
    day = _with_busy_drivers(await Day.around(unit, community, when, member))
    commuter, bookings = day.free(member.id), day.travellers[member.id].bookings
    if day.left_at_work(member.id):
        commuter = commuter or day.commuter(member.id, [Direction.TO_HOME], Role.PASSENGER)
    elif not day.ahead(member.id):
        return Outcome.NOT_TRAVELLING
    card = day_cards.update_for(unit, day, member.id)
    card.anew = True
    if commuter and not await find(unit, day, commuter, size=size, asked=True):
        if await unit.read(days.turned_down_by, when, member.id):
            # A driver who asks again would rather have those whom they turned down than nobody.
            unit.write(days.clear_refusals, when, member.id)
            return await ask(unit, member, community, when, size=size, only=only)
        await leave_waiting(unit, day, commuter, size=size)
    elif card.place is None and (commuter or any(it.held for it in bookings.values())):
        card.notice = card.notice or views.driver_asked(day.localizer(member.id), when)
    elif card.place is None:
        return Outcome.ALREADY_RIDING
    return Outcome.SEARCHED


def _with_busy_drivers(day: Day) -> Day:
    """For a member who asks, a driver need not have settled another date first."""
    drivers = {key for key, it in day.travellers.items() if it.busy and day.stated_role(key) is Role.DRIVER}
    return replace(
        day,
        travellers={**day.travellers, **{key: replace(day.travellers[key], busy=False) for key in drivers}},
    )


async def find(
    unit: UnitOfWork,
    day: Day,
    commuter: Commuter[int],
    *,
    size: int | None = None,
    asked: bool = False,
    lost_car: bool = False,
    bulk: bool = False,
) -> bool:
    """Set a free member's best option going, by asking its drivers first. Returns whether there is one."""
    offers = []
    if day.wanted(commuter.id).issuperset(commuter.directions):
        offers = await asyncio.to_thread(best_offers, unit.region, day, commuter, size, asked=asked)
    stranded = day.left_at_work(commuter.id)
    if offers:
        await driver_requests.propose(unit, day, commuter, offers, lost_car=lost_car, bulk=bulk)
        if (asked or lost_car) and _lacks_way_to_work(commuter, offers):
            card = day_cards.update_for(unit, day, commuter.id)
            card.notice = (
                None if card.place else views.only_driver_home_asked(day.localizer(commuter.id), day.date)
            )
        return True
    if stranded and (asked or day.planned):
        return await later_home.offer_later(unit, day, commuter.id)
    drives = asked and commuter.role is not Role.PASSENGER and size is None
    return drives and await seat_anybody(unit, day, commuter.id, day.free_candidates())


def _lacks_way_to_work(commuter: Commuter[int], offers: Sequence[Ride]) -> bool:
    seated = {way for ride in offers if (seat := ride.seat_of(commuter.id)) for way in seat.directions}
    return Direction.TO_WORK in commuter.directions and Direction.TO_WORK not in seated


async def leave_waiting(
    unit: UnitOfWork,
    day: Day,
    commuter: Commuter[int],
    *,
    size: int | None = None,
    reason: Reason | None = None,
) -> CardUpdate:
    """Put a member for whom nothing was found on the waitlist, and the reason on their card.

    Somebody who nearly fits is asked.
    """
    reason = reason or await asyncio.to_thread(search.reason_for, unit.region, day, commuter)
    unit.write(waitlist.add, day.waitlist_entry(commuter, reason.cause))
    community, stranded = day.community_of(commuter.id), day.left_at_work(commuter.id)
    undecided = day.member(commuter.id).preferences.walk_metres is None and not commuter.walk_metres
    driver_asked = await driver_requests.ask_for_minutes(unit, day, commuter)
    is_open = not (reason.help or driver_asked or stranded or size)
    outcome = NoMatch(
        day.date,
        commuter.role,
        tuple(commuter.directions),
        reason,
        size,
        to_work_only=await asyncio.to_thread(could_get_to_work, unit.region, day, commuter),
        driver_asked=driver_asked,
        miss=await concessions.pursue(unit, day, commuter.id) if is_open else None,
        could_walk=undecided and commuter.role is not Role.DRIVER and any_known(unit.region, community),
        ride_to_work_ahead=stranded and Direction.TO_WORK in day.ahead(commuter.id),
        ride_home_text=community.ride_home_text if stranded else "",
    )
    card = day_cards.update_for(unit, day, commuter.id)
    card.notice = no_match(day.localizer(commuter.id), outcome, day.commute(commuter.id))
    return card

"""Repairs rides when members leave or change, and finds cars for those who lost one."""

import asyncio
from datetime import date
from functools import partial

from bot.core import jobs
from bot.core.communities import community_of
from bot.core.notifications import localizer_for, notify
from bot.core.region import Region
from bot.core.unit_of_work import UnitOfWork
from bot.features.matches import no_match_views, requests, search, waitlist, whole_day
from bot.features.matches.best_offer import best_offers
from bot.features.rides import states
from bot.features.rides.day import Day, neighbours
from bot.features.rides.publish import publish
from bot.features.rides.timetable import arrange
from matching.commuter import Direction, Role
from storage.models.member import Member
from storage.models.ride import Ride, SeatState
from storage.people import members
from storage.rides import rides


async def load_day(unit: UnitOfWork, before: Ride, after: Ride) -> Day:
    """The day that `leave` needs: the ride's members and, if a seat can be offered on, its candidates."""
    seat_freed = after.passengers != before.passengers
    if seat_freed and after.driver.state in (SeatState.OFFERED, SeatState.ACCEPTED):
        driver = await unit.read(members.get, before.driver_id)
        return await Day.of(unit, before, await neighbours(unit, driver) if driver else ())
    return await Day.of(unit, before)


async def leave(
    unit: UnitOfWork,
    day: Day,
    before: Ride,
    after: Ride,
    member_id: int,
    *,
    by: int | None = None,
    untold: int | None = None,
) -> None:
    """Commit a member's giving up of trips. Those who remain stay, and a freed seat is offered on."""
    refilled = await asyncio.to_thread(_refill, unit.region, day, before, after, member_id)
    await publish(unit, day, before, refilled, by=by, leaver=member_id, untold=untold)


async def review(unit: UnitOfWork, member_id: int) -> None:
    """Check a member's rides against what they have changed, and see whom they could now take."""
    member = await unit.read(members.get, member_id)
    if member is None or member.commute is None:
        return
    for ride in await unit.read(rides.open_for, member_id):
        # Each commits alone, so that a conflict over one ride does not repeat the search for all.
        await unit.run_separately(partial(_review_ride, ride_id=ride.id, member_id=member_id))
    for wait in await requests.waitlist_entries(unit, member, await community_of(unit, member)):
        unit.schedule(jobs.rematch(member_id, wait.date, unit.now, expected=False))
    if member.candidate and member.commute.role != Role.PASSENGER:
        await waitlist.fill_from_waitlist(unit, member_id)


async def rematch(unit: UnitOfWork, member_id: int, when: date, *, expected: bool, unconfirmed: bool) -> None:
    """Look for another car for someone who lost theirs or is waiting.

    A ride to work that is left without a way home stands only if the whole day had been agreed.
    """
    member = await unit.read(members.get, member_id)
    if member is None or not member.may_ride:
        return
    community = await community_of(unit, member)
    day = await Day.around(unit, community, when, member)
    commuter = day.free(member_id) if member_id in day.travellers else None
    if commuter is None or not (expected or day.is_candidate(member_id)):
        return
    is_half = expected and commuter.role is Role.PASSENGER and day.travellers[member_id].bookings
    if is_half and not await asyncio.to_thread(best_offers, unit.region, day, commuter):
        needs_way_home = unconfirmed and Direction.TO_HOME in commuter.directions
        if await whole_day.take_back_half(unit, day, member_id, even_if_agreed=needs_way_home):
            return
    outcome = await requests.match(unit, day, commuter)
    wait = day.travellers[member_id].waiting
    newly_carless = commuter.role is Role.PASSENGER and wait is not None and not wait.without_car
    if (expected or newly_carless) and isinstance(outcome, no_match_views.NoMatch):
        message = no_match_views.no_match(localizer_for(member, community), outcome, day.commute(member_id))
        notify(unit, member, community, message, about=when, stale_at=day.last_use(member_id))


async def _review_ride(unit: UnitOfWork, ride_id: str, member_id: int) -> None:
    ride = await unit.read(rides.get, ride_id)
    seat = ride.seat_of(member_id) if ride and ride.open else None
    if ride is None or seat is None:
        return
    day = await Day.of(unit, ride)
    if lost := (seat.directions - _still_wanted(day, ride, day.member(member_id))) - _over(day, ride):
        after = states.give_up(ride, seat, lost, SeatState.DECLINED)
        await leave(unit, await load_day(unit, ride, after), ride, after, member_id)
    elif (arranged := await asyncio.to_thread(arrange, unit.region, day, ride, doubtful=member_id)) != ride:
        await publish(unit, day, ride, arranged)


def _refill(region: Region, day: Day, before: Ride, after: Ride, leaver: int) -> Ride:
    ride = arrange(region, day, after)
    vacancies = len(before.passengers) - len(ride.passengers)
    if leaver == ride.driver_id or not vacancies or ride.driver.state is SeatState.HELD:
        return ride
    free = [it for it in day.free_candidates() if it.id != leaver]
    on_waitlist = [it for it in free if it.role is Role.PASSENGER and day.travellers[it.id].waiting]
    newcomers = states.state_for_newcomer(before)
    for candidates in (on_waitlist, free):
        for option in search.best_pools(
            region, day, ride, candidates, newcomers=newcomers, at_most=vacancies
        ):
            return option.ride
    return ride


def _still_wanted(day: Day, ride: Ride, member: Member) -> frozenset[str]:
    seat, role = ride.seat_of(member.id), day.commute(member.id).role
    wrong_role = role == (Role.PASSENGER if member.id == ride.driver_id else Role.DRIVER)
    unwilling = member.paused and not (seat and seat.accepted)
    if wrong_role or unwilling or not member.may_ride:
        return frozenset()
    return frozenset(day.trips(member.id))


def _over(day: Day, ride: Ride) -> frozenset[str]:
    return frozenset(trip.direction for trip in ride.trips if trip.ends <= day.now)

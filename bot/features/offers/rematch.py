"""Repairs rides when members leave or change, and finds cars for those who lost one."""

import asyncio
from datetime import date
from functools import partial

from bot.core.communities import community_of
from bot.core.region import Region
from bot.core.unit_of_work import UnitOfWork
from bot.features.matches import look_ahead, requests, search, waitlist, whole_day
from bot.features.matches.views import driver_asked
from bot.features.rides import day_cards, states
from bot.features.rides.day import MOST_CANDIDATES, NEIGHBOURS, Day, neighbours
from bot.features.rides.day_cards import Sound
from bot.features.rides.exact_stops import arrange
from bot.features.rides.publish import publish
from bot.features.rides.views import changes as changes_views
from matching.commuter import Direction, Role
from storage.models.member import Member
from storage.models.ride import Ride, SeatState
from storage.people import communities, members
from storage.rides import rides
from storage.rides.waitlist import UNTOLD


async def load_day(unit: UnitOfWork, before: Ride, after: Ride) -> Day:
    """The day that `leave` needs: the ride's members and, if a seat can be offered on, its candidates."""
    seat_freed = after.passengers != before.passengers
    if seat_freed and after.driver.state in (SeatState.OFFERED, SeatState.ACCEPTED):
        driver = await unit.read(members.get, before.driver_id)
        return await Day.of(unit, before, await neighbours(unit, driver) if driver else ())
    return await Day.of(unit, before)


async def leave(unit: UnitOfWork, day: Day, before: Ride, after: Ride, member_id: int) -> None:
    """Commit a member's giving up of trips. Those who remain stay, and a freed seat is offered on."""
    refilled = await asyncio.to_thread(_refill, unit.region, day, before, after, member_id)
    await publish(unit, day, before, refilled, leaver=member_id)


async def review(unit: UnitOfWork, member_id: int) -> None:
    """Check a member's rides against what they have changed, and see whom they could now take."""
    member = await unit.read(members.get, member_id)
    if member is None or member.commute is None:
        return
    for ride in await unit.read(rides.open_for, member_id):
        # Each commits alone, so that a conflict over one ride does not repeat the search for all.
        await unit.run_separately(partial(_review_ride, ride_id=ride.id, member_id=member_id))
    for wait in await requests.waitlist_entries(unit, member, await community_of(unit, member)):
        # In order, so that the first day's offer is there to keep the later days from getting their own.
        await unit.run_separately(
            partial(rematch, member_id=member_id, when=wait.date, expected=False, unconfirmed=False)
        )
    await look_ahead.look_ahead(unit, member_id)
    if member.candidate and {member.commute.role, *member.commute.role_by_date.values()} != {Role.PASSENGER}:
        await waitlist.fill_from_waitlist(unit, member_id)


async def rematch(unit: UnitOfWork, member_id: int, when: date, *, expected: bool, unconfirmed: bool) -> None:
    """Look for another car for someone who lost theirs or is waiting.

    A ride to work that is left without a way home stands only if the whole day had been agreed.
    """
    member = await unit.read(members.get, member_id)
    if member is None or not member.may_ride:
        return
    community = await community_of(unit, member)
    day = await Day.around(unit, community, when, member, MOST_CANDIDATES if expected else NEIGHBOURS)
    commuter = day.free(member_id) if member_id in day.travellers else None
    if commuter is None:
        return
    traveller, say = day.travellers[member_id], day.localizer(member_id)
    wanted = expected or day.is_candidate(member_id)
    found = wanted and await requests.find(unit, day, commuter, lost_car=expected)
    if not found and commuter.role is Role.PASSENGER and traveller.bookings:
        needs_way_home = unconfirmed and Direction.TO_HOME in commuter.directions
        if await whole_day.take_back_half(unit, day, member_id, even_if_agreed=needs_way_home):
            return
    card, wait = day_cards.update_for(unit, day, member_id), traveller.waiting
    is_news = commuter.role is Role.PASSENGER and wait and (wait.cause == UNTOLD or not wait.without_car)
    if found and card.place is None:
        card.notice = card.notice or driver_asked(say, when)
    elif not found and (expected or (wanted and day.planned and is_news)):
        await requests.leave_waiting(unit, day, commuter)
        card.sound = Sound.NONE if expected else Sound.BY_DAY
    elif not found and wanted and (unconfirmed or await day_cards.has_card(unit, member_id, when)):
        # It may say that a driver is being asked.
        await requests.leave_waiting(unit, day, commuter)
    name = await _who_dropped_out(unit, member_id, when) if expected else None
    # With no name it would read as if the trip that stands were off too.
    if name or (expected and all(it.held for it in traveller.bookings.values())):
        card.news.insert(0, changes_views.ride_off(say, when, name))


async def _who_dropped_out(unit: UnitOfWork, member_id: int, when: date) -> str | None:
    for ride in await unit.read(rides.on_date, member_id, when):
        if ride.driver.state is SeatState.DECLINED and (
            driver := await unit.read(members.get, ride.driver_id)
        ):
            return driver.first_name if driver.may_ride and driver.id != member_id else None
    return None


async def _review_ride(unit: UnitOfWork, ride_id: str, member_id: int) -> None:
    ride = await unit.read(rides.get, ride_id)
    seat = ride.seat_of(member_id) if ride and ride.open else None
    if ride is None or seat is None:
        return
    day = await Day.of(unit, ride)
    # Somebody in no community leaves outright, so that they are not promised another car.
    belongs = await unit.read(communities.of_member, member_id)
    wanted = _still_wanted(day, ride, day.member(member_id)) if belongs else frozenset()
    if lost := (seat.directions - wanted) - _over(day, ride):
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
    # A regular car is changed only for somebody who has no ride.
    for candidates in (on_waitlist,) if day.is_regular(before, before.driver_id) else (on_waitlist, free):
        for option in search.best_pools(region, day, ride, candidates, at_most=vacancies):
            return option.ride
    return ride


def _still_wanted(day: Day, ride: Ride, member: Member) -> frozenset[str]:
    seat, role = ride.seat_of(member.id), day.stated_role(member.id)
    wrong_role = role == (Role.PASSENGER if member.id == ride.driver_id else Role.DRIVER)
    # A regular car's later days were never asked for one by one.
    is_ended = ride.standing and not day.planned and (member.paused or not day.travellers[member.id].partners)
    unwilling = is_ended or (member.paused and not (seat and seat.accepted))
    if wrong_role or unwilling or not member.may_ride:
        return frozenset()
    return frozenset(day.trips(member.id))


def _over(day: Day, ride: Ride) -> frozenset[str]:
    return frozenset(trip.direction for trip in ride.trips if trip.ends <= day.now)

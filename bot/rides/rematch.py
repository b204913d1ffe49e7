"""Mending rides when people leave or change, and finding cars for those who lost one."""

import asyncio
from dataclasses import replace
from datetime import date
from functools import partial

from bot.context import Context, voice_for
from bot.region import Region
from bot.rides import due, line, requests, search, states
from bot.rides.day import Day
from bot.rides.publish import publish
from bot.rides.timetable import arrange
from bot.views import no_match
from matching.commuter import Role
from storage import members, rides
from storage.member import Member
from storage.ride import Ride, SeatState


async def leave(
    context: Context,
    before: Ride,
    after: Ride,
    member_id: int,
    *,
    by: int | None = None,
    unnamed: bool = False,
) -> Ride:
    """Commit a member's giving up of trips. Those who remain stay, and a freed seat is offered on."""
    day = await _day_for(context, before, after)
    if (kept := after.seat_of(member_id)) and (had := before.seat(kept.id)):
        # The unit's reads do not see what it is about to store.
        given_up = day.travellers[member_id].sitting_out | (had.directions - kept.directions)
        day = day.changing(member_id, sitting_out=given_up)
    if unnamed:
        day = day.without_name(member_id)
    mended = await asyncio.to_thread(_mend, context.region, day, before, after, member_id)
    return await publish(context, day, before, mended, by=by, leaver=member_id)


async def review(context: Context, member_id: int) -> None:
    """Check a member's rides against what they have changed, and see whom they could now take."""
    member = await context.unit.read(members.get, member_id)
    if member is None or member.commute is None:
        return
    for ride in await context.unit.read(rides.open_for, member_id):
        # Apart, so that mending one ride sees whom mending another has taken.
        await context.deployment.perform(partial(_review_ride, ride_id=ride.id, member_id=member_id))
    for wait in await requests.waits(context, member, await context.community_of(member)):
        context.unit.schedule(due.rematch(member_id, wait.date, context.now, expected=False))
    if member.candidate and member.commute.role != Role.PASSENGER:
        await line.serve_line(context, member_id)


async def rematch(context: Context, member_id: int, when: date, *, expected: bool) -> None:
    """Look for another car for someone who lost theirs or is waiting."""
    member = await context.unit.read(members.get, member_id)
    if member is None or not member.may_ride:
        return
    community = await context.community_of(member)
    day = await Day.around(context, community, when, member)
    commuter = day.free(member_id) if member_id in day.travellers else None
    if commuter is None or not (expected or day.is_candidate(member_id)):
        return
    outcome = await requests.match(context, day, commuter)
    wait = day.travellers[member_id].waiting
    newly_carless = commuter.role is Role.PASSENGER and wait is not None and not wait.without_car
    if (expected or newly_carless) and isinstance(outcome, no_match.NoMatch):
        message = no_match.no_match(voice_for(member, community), outcome, day.commute(member_id))
        context.notify(member, community, message, about=when, stale_at=day.last_use(member_id))


async def _review_ride(context: Context, ride_id: str, member_id: int) -> None:
    ride = await context.unit.read(rides.get, ride_id)
    seat = ride.seat_of(member_id) if ride and ride.open else None
    if ride is None or seat is None:
        return
    day = await Day.of(context, ride)
    if lost := (seat.directions - _still_wanted(day, ride, day.member(member_id))) - _over(day, ride):
        await leave(context, ride, states.give_up(ride, seat, lost, SeatState.DECLINED), member_id)
    elif (
        arranged := await asyncio.to_thread(arrange, context.region, day, ride, doubtful=member_id)
    ) != ride:
        await publish(context, day, ride, arranged)


async def _day_for(context: Context, before: Ride, after: Ride) -> Day:
    """The ride's own members and, if a seat can be offered on, the candidates for it."""
    day = await Day.of(context, before)
    if (
        after.driver.state not in (SeatState.OFFERED, SeatState.ACCEPTED)
        or after.passengers == before.passengers
    ):
        return day
    around = await Day.around(context, day.community, before.date, day.member(before.driver_id))
    return replace(around, travellers={**around.travellers, **day.travellers})


def _mend(region: Region, day: Day, before: Ride, after: Ride, leaver: int) -> Ride:
    ride = arrange(region, day, after)
    vacancies = len(before.passengers) - len(ride.passengers)
    if leaver == ride.driver_id or not vacancies or ride.driver.state is SeatState.HELD:
        return ride
    free = [it for it in day.free_candidates() if int(it.id) != leaver]
    in_line = [it for it in free if it.role is Role.PASSENGER and day.travellers[int(it.id)].waiting]
    newcomers = states.state_for_newcomer(before)
    for candidates in (in_line, free):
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

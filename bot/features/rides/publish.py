"""Committing a change to a ride, with the due work and the messages that follow from it.

Every use case ends here. Consequences come from the ride before and after, so no path can forget one.
"""

import asyncio
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from itertools import permutations

from bot.core import jobs
from bot.core.ids import new_id
from bot.core.members import refresh_boards
from bot.core.unit_of_work import UnitOfWork
from bot.features.balances import cost_split
from bot.features.rides import consent, notifications, states
from bot.features.rides.day import Day
from bot.features.rides.exact_stops import arrange, is_agreed
from bot.features.rides.two_cars import release_held
from matching.commuter import Direction, Role
from matching.plan import Cause
from storage.models.ride import Ride, RideState, Seat, SeatState
from storage.people import companions, members
from storage.people.companions import Companion
from storage.rides import days, rides, waitlist
from storage.rides.waitlist import WaitlistEntry

# Late arrivals are still reported, and cancelled for, until this long after the timetable ends.
FINISH_AFTER = timedelta(minutes=15)


async def publish(
    unit: UnitOfWork,
    day: Day,
    before: Ride | None,
    after: Ride,
    *,
    leaver: int | None = None,
    bulk: bool = False,
) -> Ride:
    """`leaver` gave up trips, and is not matched anew."""
    if before and not is_agreed(before) and is_agreed(after) and any(it.provisional for it in after.trips):
        after = await _at_doors(unit, day, before, after)
    after, released = await release_held(unit, day, consent.ask_again(before, after, unit.now))
    after = _revised(before, replace(states.settle(after), version=after.version + 1))
    unit.write(rides.save, after)
    seen = {seat.member_id: day.member(seat.member_id).version for seat in after.taken}
    unit.at_commit(members.require_unchanged, seen)
    for seat in after.seats:
        if seat.member_id in day.travellers:
            refresh_boards(unit, day.member(seat.member_id))
    _note_agreements(unit, day, before, after)
    _schedule_travel(unit, after)
    if before:
        _rematch_displaced(unit, day, before, after, leaver)
    _offer_room(unit, before, after, leaver)
    notifications.notify_members(unit, day, before, after, leaver=leaver, bulk=bulk)
    for other in released:
        # An earlier one of these may have changed that ride.
        ride = await unit.read(rides.get, other.ride.id)
        if ride and other.seat in ride.seats:
            await publish(unit, await Day.of(unit, ride), ride, ride, bulk=bulk)
    return after


async def publish_all(unit: UnitOfWork, day: Day, offers: Sequence[Ride], *, bulk: bool = False) -> None:
    """The rides of one member's offer, each in place of what its driver has in the day."""
    for ride in offers:
        await publish(unit, day, day.rides.get(ride.driver_id), ride, bulk=bulk)


async def _at_doors(unit: UnitOfWork, day: Day, before: Ride, after: Ride) -> Ride:
    """Whoever turns out not to fit, such as across a river from their public point, is not offered again."""
    newest = next((it.member_id for it in after.passengers if it not in before.agreed), None)
    exact = await asyncio.to_thread(arrange, unit.region, day, after, doubtful=newest)
    for seat in (it for it in after.passengers if it not in exact.passengers):
        for ahead in range(1 + unit.settings.days_ahead):
            unit.write(days.refuse, after.date + timedelta(days=ahead), after.driver_id, seat.member_id)
    return exact


def _revised(before: Ride | None, after: Ride) -> Ride:
    for seat in after.taken:
        if before and before.seat(seat.id) and _terms(before, seat) != _terms(after, seat):
            after = states.with_seat(after, replace(seat, revision=seat.revision + 1))
    return after


def _terms(ride: Ride, seat: Seat) -> object:
    return states.stops_of(ride, seat), cost_split.shares(ride).get(seat.member_id)


def _note_agreements(unit: UnitOfWork, day: Day, before: Ride | None, after: Ride) -> None:
    known = {seat.id for seat in before.agreed} if before else set()
    for one, other in permutations(after.agreed, 2):
        if not {one.id, other.id} <= known:
            unit.write(companions.add, Companion(new_id(), one.member_id, other.member_id))
    for seat in after.agreed:
        if seat.id not in known and day.unbooked(seat.member_id) <= seat.directions:
            unit.write(waitlist.remove, after.date, seat.member_id)


def _schedule_travel(unit: UnitOfWork, ride: Ride) -> None:
    if ride.trips:
        unit.schedule(jobs.finish(ride.id, ride.trips[-1].ends + FINISH_AFTER))
    else:
        unit.unschedule(jobs.key(jobs.JobKind.FINISH, ride.id))
    lead = timedelta(minutes=unit.settings.reminder_minutes)
    for direction in Direction:
        trip = ride.trip(direction)
        if trip is None or ride.state is not RideState.CONFIRMED or not lead:
            unit.unschedule(jobs.key(jobs.JobKind.REMIND, ride.id, direction))
        elif trip.starts - lead > unit.now and not any(visit.late_minutes for visit in trip.visits):
            unit.schedule(jobs.remind(ride.id, direction, trip.starts - lead))


def _rematch_displaced(unit: UnitOfWork, day: Day, before: Ride, after: Ride, leaver: int | None) -> None:
    for old in before.passengers:
        member_id, new = old.member_id, after.seat_of(old.member_id)
        lost = old.directions - new.directions if new else old.directions
        if member_id == leaver or not lost:
            continue
        wait, heard = day.travellers[member_id].waiting, old.state is not SeatState.HELD
        carless = day.stated_role(member_id) is Role.PASSENGER
        cause = Cause.TAKEN if heard else wait.cause if wait else waitlist.UNTOLD
        without_car = carless or not day.all_ahead(member_id)
        unit.write(waitlist.add, WaitlistEntry(member_id, after.date, cause, unit.now, without_car))
        unit.write(days.clear_sit_outs, after.date, member_id, lost)
        unconfirmed = old not in before.agreed and wait is None
        unit.schedule(jobs.rematch(member_id, after.date, unit.now, expected=heard, unconfirmed=unconfirmed))


def _offer_room(unit: UnitOfWork, before: Ride | None, after: Ride, leaver: int | None) -> None:
    freed = before and _places(before) - _places(after)
    just_accepted = after.driver.accepted and not (before.driver.accepted if before else after.standing)
    # While an answer was awaited, the driver was offered no other date.
    settled = before and before.agreed != before.taken and after.agreed == after.taken
    if after.driver_id != leaver and (freed or settled or (just_accepted and states.free_directions(after))):
        unit.schedule(jobs.fill_from_waitlist(after.driver_id, unit.now))


def _places(ride: Ride) -> set[tuple[str, str]]:
    return {(seat.id, direction) for seat in ride.passengers for direction in seat.directions}

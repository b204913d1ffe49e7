"""Committing a change to a ride, with the due work and the messages that follow from it.

Every use case ends here. Consequences come from the ride before and after, so no path can forget one.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from itertools import permutations

from bot.core import jobs
from bot.core.ids import new_id
from bot.core.unit_of_work import UnitOfWork
from bot.features.balances import cost_split
from bot.features.rides import consent, notifications, states
from bot.features.rides.day import Day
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
    by: int | None = None,
    leaver: int | None = None,
    bulk: bool = False,
    untold: int | None = None,
) -> Ride:
    """`by` is the member who is waiting for a reply; `leaver` gave up trips, and is not matched anew.

    The `untold` member hears of this together with the change to their other car, which is to follow.
    """
    after = consent.ask_again(before, after, unit.now)
    after = _revised(before, replace(states.settle(after), version=after.version + 1))
    unit.write(rides.save, after)
    seen = {seat.member_id: day.member(seat.member_id).version for seat in after.taken}
    unit.at_commit(members.require_unchanged, seen)
    _note_agreements(unit, day, before, after)
    _schedule_travel(unit, after)
    if before:
        _rematch_displaced(unit, day, before, after, leaver)
        _offer_room(unit, before, after, leaver)
    await notifications.notify_members(
        unit, day, before, after, by=by, leaver=leaver, bulk=bulk, untold=untold
    )
    return after


async def publish_day(
    unit: UnitOfWork,
    day: Day,
    member_id: int,
    offers: Sequence[Ride],
    *,
    by: int | None = None,
    bulk: bool = False,
) -> None:
    """Offer a member their seats in these rides, and any that are held for them, in one message."""
    changes = [(day, day.rides.get(ride.driver_id), ride) for ride in offers]
    held_in = {it.ride_id for it in day.travellers[member_id].bookings.values() if it.held}
    for ride in await unit.read(rides.get_many, held_in) if held_in else ():
        if (seat := ride.seat_of(member_id)) and seat.state is SeatState.HELD:
            changes.append(
                (await Day.of(unit, ride), ride, states.move_seats(ride, [seat], SeatState.OFFERED))
            )
    for left, change in reversed(list(enumerate(changes))):
        await publish(unit, *change, by=by, bulk=bulk, untold=member_id if left else None)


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
        on_waitlist = day.travellers[member_id].waiting is not None
        carless = day.commute(member_id).role == Role.PASSENGER
        # The evening run passes over whoever is held, so they are still owed its answer.
        if expected := old.state is not SeatState.HELD or (carless and day.planned and not on_waitlist):
            without_car = carless or not day.all_ahead(member_id)
            wait = WaitlistEntry(member_id, after.date, Cause.TAKEN, unit.now, without_car)
            unit.write(waitlist.add, wait)
            unit.write(days.clear_sit_outs, after.date, member_id, lost)
        if expected or on_waitlist:
            unconfirmed = old not in before.agreed and not on_waitlist
            unit.schedule(
                jobs.rematch(member_id, after.date, unit.now, expected=expected, unconfirmed=unconfirmed)
            )


def _offer_room(unit: UnitOfWork, before: Ride, after: Ride, leaver: int | None) -> None:
    freed = _places(before) - _places(after)
    just_accepted = after.driver.accepted and not before.driver.accepted
    if after.driver_id != leaver and (freed or (just_accepted and states.free_directions(after))):
        unit.schedule(jobs.fill_from_waitlist(after.driver_id, unit.now))


def _places(ride: Ride) -> set[tuple[str, str]]:
    return {(seat.id, direction) for seat in ride.passengers for direction in seat.directions}

"""A trip that did not happen is not charged. Either side can say so, and the other can contest it."""

from dataclasses import replace
from datetime import date, timedelta

from bot.core.errors import Refusal, RefusedError
from bot.core.ids import new_id
from bot.core.notifications import tell, tell_admins, topic_from
from bot.core.unit_of_work import UnitOfWork
from bot.features.balances import cost_split
from bot.features.companions import admin_views
from bot.features.kerb import views
from bot.features.kerb.views import TakenTrip
from bot.features.rides.day import Day
from storage.models.member import Member
from storage.models.ride import Ride, RideState
from storage.people import balances, members, reports
from storage.people.balances import Debt
from storage.people.reports import Report
from storage.rides import missed_trips, rides
from storage.rides.missed_trips import MissedTrip

# The organiser hears of whoever fails to come on this many days within so long, and of each further one.
REPEATED = 2
COUNTED_FOR = timedelta(days=30)


async def trips_on(unit: UnitOfWork, member: Member, when: date) -> list[TakenTrip]:
    """The member's trips of a date that have begun and are not reported, once for each other side."""
    found = []
    for ride in await unit.read(rides.on_date, member.id, when):
        reported = {(it.direction, it.passenger_id) for it in await unit.read(missed_trips.of_ride, ride.id)}
        people = await unit.read(members.get_many, [seat.member_id for seat in ride.agreed])
        for seat in ride.agreed[1:]:
            other = people.get(seat.member_id if member.id == ride.driver_id else ride.driver_id)
            for way, visit in ride.visits_of(seat.member_id).items():
                is_own = member.id in (ride.driver_id, seat.member_id)
                if other and is_own and visit.gets_in <= unit.now and (way, seat.member_id) not in reported:
                    found.append(TakenTrip(seat.id, way, other.name))
    return found


async def report(unit: UnitOfWork, member: Member, seat_id: str, direction: str) -> None:
    """`seat_id` is the passenger's, whichever side says it."""
    ride = await unit.read(rides.with_seat, seat_id)
    seat = ride.seat(seat_id) if ride else None
    if ride is None or seat is None or member.id not in (ride.driver_id, seat.member_id):
        raise RefusedError(Refusal.OLD_BUTTON)
    if (seat_id, direction) not in {it[:2] for it in await trips_on(unit, member, ride.date)}:
        raise RefusedError(Refusal.ALREADY_DONE)
    day = await Day.of(unit, ride)
    missed = await note(unit, day, ride, direction, seat.member_id, member.id)
    # A new version, so that the ride cannot be finished unaware of this.
    unit.write(rides.save, replace(ride, version=ride.version + 1))
    if ride.state is RideState.DONE:
        cents = cost_split.trip_cents(ride, seat.member_id, direction)
        unit.write(balances.charge, Debt(ride.driver_id, seat.member_id, ride.currency, cents))
    other = day.member(missed.other_id)
    await tell(
        unit, other, lambda say: views.missed_claimed(say, member.name, missed), topic=topic_from(member.id)
    )


async def note(
    unit: UnitOfWork, day: Day, ride: Ride, direction: str, passenger_id: int, reporter_id: int
) -> MissedTrip:
    """Keep a report, and pass a repeated one on to the organiser."""
    if any(
        (it.direction, it.passenger_id) == (direction, passenger_id)
        for it in await unit.read(missed_trips.of_ride, ride.id)
    ):
        raise RefusedError(Refusal.ALREADY_DONE)
    other_id = passenger_id if reporter_id == ride.driver_id else ride.driver_id
    missed = MissedTrip(new_id(), ride.id, ride.date, direction, passenger_id, reporter_id, other_id)
    before = await unit.read(missed_trips.days_absent, other_id, ride.date - COUNTED_FOR)
    unit.write(missed_trips.add, missed)
    count = await unit.read(missed_trips.days_absent, other_id, ride.date - COUNTED_FOR)
    if count > before and count >= REPEATED:
        text = views.no_shows(day.localizer(reporter_id), count, COUNTED_FOR.days)
        await _file(unit, day.member(reporter_id), day.member(other_id), text)
    return missed


async def contest(unit: UnitOfWork, member: Member, missed_id: str) -> None:
    """It then no longer counts as a no-show, and goes to the organiser. The trip stays uncharged."""
    missed = await unit.read(missed_trips.get, missed_id)
    ride = await unit.read(rides.get, missed.ride_id) if missed else None
    if missed is None or ride is None or missed.other_id != member.id:
        raise RefusedError(Refusal.OLD_BUTTON)
    if missed.contested:
        raise RefusedError(Refusal.ALREADY_DONE)
    day = await Day.of(unit, ride)
    unit.write(missed_trips.contest, missed.id)
    await _file(
        unit, member, day.member(missed.reporter_id), views.contested(day.localizer(member.id), missed)
    )


async def _file(unit: UnitOfWork, reporter: Member, about: Member, text: str) -> None:
    filed = Report(new_id(), reporter.id, about.id, text, unit.now)
    unit.write(reports.add, filed)
    await tell_admins(
        unit,
        lambda say: admin_views.report(say, filed, reporter.name, about.name),
        topic=topic_from(reporter.id),
    )

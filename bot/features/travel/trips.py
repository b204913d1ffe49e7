"""Reminds a car of its trip, passes on its members' messages, and finishes the ride."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta

from bot.core import jobs
from bot.core.errors import Refusal, RefusedError
from bot.core.messages.message import Message
from bot.core.notifications import notify, topic_from
from bot.core.unit_of_work import UnitOfWork
from bot.features.balances.ledger import record_ride
from bot.features.companions.views import opinion_request
from bot.features.punctuality import timing
from bot.features.rides import cards, notifications, states
from bot.features.rides.day import Day
from bot.features.rides.pictures import trip_picture
from bot.features.rides.publish import FINISH_AFTER, publish
from bot.features.rides.seats import own_seat
from bot.features.rides.views.ride_view import RideView
from bot.features.rides.views.signals import LATE_MINUTES, Signal
from bot.features.travel import views
from locales.localizer import Localizer
from matching.commuter import Direction
from storage.models.member import Member
from storage.models.ride import Ride, RideState, Seat, SeatState, SharedTrip
from storage.people import companions
from storage.rides import rides
from storage.rides.taps import TapKind


async def agreed_view(unit: UnitOfWork, member: Member, seat_id: str) -> tuple[Day, RideView]:
    """The day and the view of a ride that both sides have accepted."""
    ride, seat = await own_seat(unit, member, seat_id)
    if seat not in ride.agreed:
        raise RefusedError(Refusal.NOT_CONFIRMED)
    day = await Day.of(unit, ride)
    return day, cards.view_of(unit, day, ride, seat)


async def remind(unit: UnitOfWork, ride_id: str, direction: str) -> None:
    ride = await unit.read(rides.get, ride_id)
    trip = ride.trip(direction) if ride and ride.state is RideState.CONFIRMED else None
    if ride is None or trip is None:
        return
    unit.at_commit(rides.require_unchanged, ride)
    day = await Day.of(unit, ride)
    for seat in ride.agreed:
        if (visit := trip.visit_of(seat.member_id)) and visit.gets_in > unit.now:
            member, ride_view = day.member(seat.member_id), cards.view_of(unit, day, ride, seat)
            message = views.reminder(day.localizer(member.id), ride_view, trip)
            message = replace(message, picture=await trip_picture(unit, day, ride_view, trip))
            _send(unit, day, member, message, visit.gets_in, notifications.topic_of(seat))


async def signal(unit: UnitOfWork, member: Member, seat_id: str, direction: str, kind: Signal) -> Message:
    """Tell the car that the member is on the way or at the pickup, and note when. Returns their reply."""
    day, ride_view = await agreed_view(unit, member, seat_id)
    ride, trip = ride_view.ride, _current_trip(unit, ride_view, direction)
    tap = TapKind.LEFT if kind is Signal.ON_MY_WAY else TapKind.AT_PICKUP
    await timing.note_tap(unit, ride, trip, member.id, tap)
    _tell_others(unit, day, ride, member, lambda say, _: views.signalled(say, member.name, kind), trip)
    return views.signal_sent(day.localizer(member.id), ride_view, trip)


async def report_late(
    unit: UnitOfWork, member: Member, seat_id: str, direction: str, minutes: int
) -> Message:
    """Be `minutes` late in all.

    A car that has set out waits, so every later stop moves; any other sets out later.
    """
    day, ride_view = await agreed_view(unit, member, seat_id)
    trip = _current_trip(unit, ride_view, direction)
    own = trip.visit_of(member.id)
    if own is None or minutes != own.late_minutes + LATE_MINUTES:
        raise RefusedError(Refusal.ALREADY_DONE)
    delay = timedelta(minutes=LATE_MINUTES)
    first_moved = 0 if trip.starts > unit.now else own.order[0]
    visits = tuple(
        replace(
            visit,
            gets_in=visit.gets_in + delay * (visit.order[0] >= first_moved),
            gets_out=visit.gets_out + delay * (visit.order[1] >= first_moved),
            late_minutes=minutes if visit is own else visit.late_minutes,
        )
        for visit in trip.visits
    )
    later = replace(trip, visits=visits)
    trips = tuple(later if each is trip else each for each in ride_view.ride.trips)
    ride = replace(ride_view.ride, trips=trips, version=ride_view.ride.version + 1)
    unit.write(rides.save, ride)
    unit.schedule(jobs.finish(ride.id, trips[-1].ends + FINISH_AFTER))
    _tell_others(
        unit,
        day,
        ride,
        member,
        lambda say, theirs: views.late(say, theirs, later, member.name, minutes),
        later,
    )
    return views.late_noted(day.localizer(member.id), replace(ride_view, ride=ride), later)


async def relay(unit: UnitOfWork, member: Member, seat_id: str, text: str) -> None:
    """Pass a message to the car, so that nobody needs anybody's number."""
    day, ride_view = await agreed_view(unit, member, seat_id)
    _tell_others(
        unit, day, ride_view.ride, member, lambda say, theirs: views.relayed(say, theirs, member.name, text)
    )


async def finish(unit: UnitOfWork, ride_id: str) -> None:
    """Book the shares and the savings, and ask first-time companions about each other."""
    ride = await unit.read(rides.get, ride_id)
    if ride is None or not ride.open:
        return
    day = await Day.of(unit, ride)
    # After a long downtime an offer may not have expired yet.
    if unanswered := [seat for seat in ride.taken if not seat.accepted]:
        ended = states.move_seats(ride, unanswered, SeatState.WITHDRAWN)
        await publish(unit, day, ride, states.without_absent(ended))
        return
    driven = replace(ride.driver, directions=frozenset(trip.direction for trip in ride.trips))
    done = states.move_ride(states.with_seat(ride, driven), RideState.DONE)
    unit.write(rides.save, replace(done, version=ride.version + 1))
    # A day in two cars is counted with its first.
    morning = {key: it.bookings.get(Direction.TO_WORK) for key, it in day.travellers.items()}
    record_ride(unit, done, counted={key for key, it in morning.items() if it and it.ride_id != ride.id})
    for seat in done.agreed:
        await _ask_opinions(unit, day, done, seat)


def _send(
    unit: UnitOfWork, day: Day, member: Member, message: Message, stale_at: datetime | None, topic: str
) -> None:
    community = day.community_of(member.id)
    notify(unit, member, community, message, about=day.date, stale_at=stale_at, topic=topic)


def _current_trip(unit: UnitOfWork, ride_view: RideView, direction: str) -> SharedTrip:
    trip = ride_view.ride.trip(direction)
    if trip is None or not trip.visit_of(ride_view.seat.member_id) or trip.ends + FINISH_AFTER <= unit.now:
        raise RefusedError(Refusal.RIDE_OVER)
    return trip


def _tell_others(
    unit: UnitOfWork,
    day: Day,
    ride: Ride,
    sender: Member,
    show: Callable[[Localizer, RideView], Message],
    trip: SharedTrip | None = None,
) -> None:
    stale_at = trip.ends + FINISH_AFTER if trip else None
    for seat in ride.agreed:
        if seat.member_id != sender.id and (trip is None or trip.visit_of(seat.member_id)):
            member = day.member(seat.member_id)
            message = show(day.localizer(member.id), cards.view_of(unit, day, ride, seat))
            _send(unit, day, member, message, stale_at, topic_from(sender.id))


async def _ask_opinions(unit: UnitOfWork, day: Day, ride: Ride, seat: Seat) -> None:
    member = day.member(seat.member_id)
    known = await unit.read(companions.of_member, member.id)
    for other in ride.agreed:
        companion = known.get(other.member_id)
        if companion and companion.opinion is None and ride.meet(member.id, other.member_id):
            # Silence counts as "fine", so the question comes once.
            unit.write(companions.rate, companion.id, companions.Opinion.FINE)
            say, name = day.localizer(member.id), day.member(other.member_id).name
            message = opinion_request(say, companion, name, with_money=other.member_id == ride.driver_id)
            notify(
                unit,
                member,
                day.community_of(member.id),
                message,
                bulk=True,
                topic=topic_from(other.member_id),
            )

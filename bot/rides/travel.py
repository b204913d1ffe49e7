"""The day of the ride: reminders, word from the road, and closing the books."""

from collections.abc import Callable
from dataclasses import replace
from datetime import timedelta

from bot import fares
from bot.context import Context, topic_from, voice_for
from bot.message import Message
from bot.refusal import RefusedError, Why
from bot.rides import cards, due, news, states
from bot.rides.answers import own_seat
from bot.rides.day import Day
from bot.rides.publish import FINISH_AFTER, publish
from bot.views import travel as view
from bot.views.companions import opinion_request
from bot.views.sheet import Sheet
from bot.views.travel import LATE_MINUTES, Signal
from locales.voice import Voice
from storage import accounts, companions, figures, rides
from storage.accounts import Debt, Tally
from storage.member import Member
from storage.ride import Ride, RideState, Seat, SeatState, SharedTrip

PASSENGERS_CARRIED = "passengers carried"
METRES_SAVED = "metres saved"


async def agreed_sheet(context: Context, member: Member, seat_id: str) -> tuple[Day, Sheet]:
    ride, seat = await own_seat(context, member, seat_id)
    if seat not in ride.agreed:
        raise RefusedError(Why.NOT_CONFIRMED)
    day = await Day.of(context, ride)
    return day, cards.sheet_of(context, day, ride, seat)


async def remind(context: Context, ride_id: str, direction: str) -> None:
    ride = await context.unit.read(rides.get, ride_id)
    trip = ride.trip(direction) if ride and ride.state is RideState.CONFIRMED else None
    if ride is None or trip is None:
        return
    context.unit.write(rides.require_unchanged, ride)
    day = await Day.of(context, ride)
    for seat in ride.agreed:
        if (visit := trip.visit_of(seat.member_id)) and visit.gets_in > context.now:
            member, sheet = day.member(seat.member_id), cards.sheet_of(context, day, ride, seat)
            message = view.reminder(voice_for(member, day.community), sheet, trip)
            if sheet.drives:
                message = replace(message, picture=await cards.route_picture(context, day, sheet, trip))
            context.notify(
                member,
                day.community,
                message,
                about=ride.date,
                stale_at=visit.gets_in,
                topic=news.topic_of(seat),
            )


async def signal(context: Context, member: Member, seat_id: str, direction: str, kind: Signal) -> None:
    day, sheet = await agreed_sheet(context, member, seat_id)
    trip = _current_trip(context, sheet, direction)
    _tell_others(
        context, day, sheet.ride, member, lambda say, _: view.signalled(say, member.name, kind), trip
    )


async def report_late(
    context: Context, member: Member, seat_id: str, direction: str, minutes: int
) -> Message:
    """Be `minutes` late in all.

    A car that has set out waits, so every later stop moves; any other sets out later.
    """
    day, sheet = await agreed_sheet(context, member, seat_id)
    trip = _current_trip(context, sheet, direction)
    own = trip.visit_of(member.id)
    if own is None or minutes != own.late_minutes + LATE_MINUTES:
        raise RefusedError(Why.ALREADY_DONE)
    delay = timedelta(minutes=LATE_MINUTES)
    first_moved = 0 if trip.starts > context.now else own.order[0]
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
    trips = tuple(later if each is trip else each for each in sheet.ride.trips)
    ride = replace(sheet.ride, trips=trips, version=sheet.ride.version + 1)
    context.unit.write(rides.save, ride)
    context.unit.schedule(due.finish(ride.id, trips[-1].ends + FINISH_AFTER))
    _tell_others(
        context,
        day,
        ride,
        member,
        lambda say, theirs: view.late(say, theirs, later, member.name, minutes),
        later,
    )
    return view.late_noted(voice_for(member, day.community), replace(sheet, ride=ride), later)


async def relay(context: Context, member: Member, seat_id: str, text: str) -> None:
    """Pass a message to the car, so that nobody needs anybody's number."""
    day, sheet = await agreed_sheet(context, member, seat_id)
    _tell_others(
        context, day, sheet.ride, member, lambda say, theirs: view.relayed(say, theirs, member.name, text)
    )


async def finish(context: Context, ride_id: str) -> None:
    """Book the shares and the savings, and ask first-time companions about each other."""
    ride = await context.unit.read(rides.get, ride_id)
    if ride is None or not ride.open:
        return
    day = await Day.of(context, ride)
    # After a long downtime an offer may not have expired yet.
    if unanswered := [seat for seat in ride.taken if not seat.accepted]:
        ended = states.move_seats(ride, unanswered, SeatState.WITHDRAWN)
        await publish(context, day, ride, states.without_absent(ended))
        return
    driven = replace(ride.driver, directions=frozenset(trip.direction for trip in ride.trips))
    done = states.move_ride(states.with_seat(ride, driven), RideState.DONE)
    context.unit.write(rides.save, replace(done, version=ride.version + 1))
    _book(context, done)
    for seat in done.agreed:
        await _ask_opinions(context, day, done, seat)


def _current_trip(context: Context, sheet: Sheet, direction: str) -> SharedTrip:
    trip = sheet.ride.trip(direction)
    if trip is None or not trip.visit_of(sheet.seat.member_id) or trip.ends + FINISH_AFTER <= context.now:
        raise RefusedError(Why.RIDE_OVER)
    return trip


def _tell_others(
    context: Context,
    day: Day,
    ride: Ride,
    sender: Member,
    show: Callable[[Voice, Sheet], Message],
    trip: SharedTrip | None = None,
) -> None:
    stale_at = trip.ends + FINISH_AFTER if trip else None
    for seat in ride.agreed:
        if seat.member_id != sender.id and (trip is None or trip.visit_of(seat.member_id)):
            member = day.member(seat.member_id)
            message = show(voice_for(member, day.community), cards.sheet_of(context, day, ride, seat))
            context.notify(
                member,
                day.community,
                message,
                about=ride.date,
                stale_at=stale_at,
                topic=topic_from(sender.id),
            )


def _book(context: Context, ride: Ride) -> None:
    shares, alone, metres = fares.shares(ride), fares.alone_cents(ride), fares.alone_metres(ride)
    saved = fares.split(fares.saved_metres(ride), metres)
    for member_id in metres:
        drove = member_id == ride.driver_id
        saved_cents = alone[member_id] - shares[member_id]
        tally = Tally(
            member_id,
            ride.currency,
            int(drove),
            int(not drove),
            metres[member_id],
            saved[member_id],
            saved_cents,
        )
        context.unit.write(accounts.add_tally, tally)
        if not drove:
            context.unit.write(
                accounts.charge, Debt(member_id, ride.driver_id, ride.currency, shares[member_id])
            )
    counts = {PASSENGERS_CARRIED: len(ride.passengers), METRES_SAVED: fares.saved_metres(ride)}
    context.unit.write(figures.add, ride.community_id, ride.date, counts)


async def _ask_opinions(context: Context, day: Day, ride: Ride, seat: Seat) -> None:
    member = day.member(seat.member_id)
    known = await context.unit.read(companions.of_member, member.id)
    for other in ride.agreed:
        companion = known.get(other.member_id)
        if companion and companion.opinion is None and ride.meet(member.id, other.member_id):
            # Silence counts as "fine", so the question comes once.
            context.unit.write(companions.rate, companion.id, companions.Opinion.FINE)
            say, name = voice_for(member, day.community), day.member(other.member_id).name
            message = opinion_request(say, companion, name, with_money=other.member_id == ride.driver_id)
            context.notify(member, day.community, message, bulk=True, topic=topic_from(other.member_id))

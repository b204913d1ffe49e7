"""Reminds a car of its trip, passes on its members' messages, and finishes the ride."""

from dataclasses import replace

from bot.core import jobs
from bot.core.errors import Refusal, RefusedError
from bot.core.notifications import notify, topic_from
from bot.core.unit_of_work import UnitOfWork
from bot.features.balances.ledger import record_ride
from bot.features.balances.tally import count_ride
from bot.features.companions.views import opinion_request
from bot.features.punctuality import timing
from bot.features.rides import cards, day_cards, states
from bot.features.rides.day import Day
from bot.features.rides.day_cards import Sound
from bot.features.rides.publish import FINISH_AFTER, publish
from bot.features.rides.seats import own_seat
from bot.features.rides.two_cars import Place
from bot.features.rides.views.ride_view import RideView
from bot.features.rides.views.signals import Signal
from bot.features.travel import views
from matching.commuter import Direction, Role
from storage.models.member import Member
from storage.models.ride import Progress, Ride, RideState, Seat, SeatState, SharedTrip
from storage.people import companions
from storage.rides import missed_trips, rides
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
            card = day_cards.update_for(unit, day, seat.member_id)
            card.place, card.sound, card.with_pin = Place(ride, seat), Sound.REMINDER, True
    if trip is not ride.trips[-1]:
        unit.schedule(jobs.at_work(ride.id, trip.ends + timing.COUNT_AFTER))


async def show_trip_home(unit: UnitOfWork, ride_id: str) -> None:
    """Once an arrival can no longer be tapped, the cards that were shown for the road lose its buttons."""
    ride = await unit.read(rides.get, ride_id)
    if ride is None or ride.state is not RideState.CONFIRMED:
        return
    unit.at_commit(rides.require_unchanged, ride)
    day = await Day.of(unit, ride)
    for seat in ride.agreed:
        home = day.travellers[seat.member_id].bookings.get(Direction.TO_HOME)
        if Direction.TO_WORK in seat.directions and home and not home.held and day.ahead(seat.member_id):
            card = day_cards.update_for(unit, day, seat.member_id)
            card.place, card.bulk, card.only_edit = Place(ride, seat), True, True


async def signal(
    unit: UnitOfWork, member: Member, seat_id: str, direction: str, kind: Signal, *, words: str = ""
) -> None:
    """Tell the car that the member is on the way or at the pickup, perhaps in their own `words`, and note
    when.
    """
    day, ride_view = await agreed_view(unit, member, seat_id)
    ride, trip = ride_view.ride, current_trip(unit, ride_view, direction)
    unit.at_commit(rides.require_unchanged, ride)
    tap = TapKind.LEFT if kind is Signal.ON_MY_WAY else TapKind.AT_PICKUP
    await timing.note_tap(unit, ride, trip, member.id, tap)
    # Only a car at the kerb needs somebody to do something, and only whoever is fetched next.
    waiting = [it for it in trip.visits[1:] if it.progress is not Progress.ABOARD]
    next_stop = min(waiting, key=lambda it: abs(it.gets_in - unit.now)).car_points[0] if waiting else None
    for seat in ride.agreed:
        if visit := trip.visit_of(seat.member_id):
            card, say = day_cards.update_for(unit, day, seat.member_id), day.localizer(seat.member_id)
            card.place = Place(ride, seat)
            if seat.member_id == member.id:
                card.news.append(views.signal_sent(say, ride_view, direction))
            elif kind is Signal.ON_MY_WAY or not ride_view.drives:
                card.news.append(
                    views.signalled(say, member.name, kind, words if seat is ride.driver else "")
                )
            elif visit in waiting and visit.car_points[0] == next_stop:
                card.news.append(views.signalled(say, member.name, kind, words))
                card.sound = Sound.ANY_TIME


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
    counted = {key for key, it in morning.items() if it and it.ride_id != ride.id}
    record_ride(unit, done, counted, await unit.read(missed_trips.of_ride, ride.id))
    without_car = {it.member_id for it in done.passengers if day.stated_role(it.member_id) is Role.PASSENGER}
    await count_ride(unit, done, counted, without_car)
    unit.schedule(jobs.close_cards(ride.id, ride.trips[-1].ends + timing.COUNT_AFTER))
    for seat in done.agreed:
        await _ask_opinions(unit, day, done, seat)
    _show_done(unit, day, done, may_arrive=True)


async def close_cards(unit: UnitOfWork, ride_id: str) -> None:
    if ride := await unit.read(rides.get, ride_id):
        _show_done(unit, await Day.of(unit, ride), ride, may_arrive=False)


def _show_done(unit: UnitOfWork, day: Day, ride: Ride, *, may_arrive: bool) -> None:
    for seat in ride.agreed:
        unit.remove(seat.member_id, day_cards.pin_key(ride.date))
        unit.remove(seat.member_id, day_cards.live_key(ride.date))
        if day.left_at_work(seat.member_id) and (not may_arrive or day.travellers[seat.member_id].waiting):
            # Their card says that they have no way home, and must go on saying it.
            continue
        card, view = day_cards.update_for(unit, day, seat.member_id), cards.view_of(unit, day, ride, seat)
        card.left, card.bulk, card.only_edit = Place(ride, seat), True, True
        card.last_word = views.done(day.localizer(seat.member_id), view, may_arrive=may_arrive)


def current_trip(unit: UnitOfWork, ride_view: RideView, direction: str) -> SharedTrip:
    """The member's trip that a button names, unless it is over."""
    trip = ride_view.ride.trip(direction)
    if trip is None or not trip.visit_of(ride_view.seat.member_id) or trip.ends + FINISH_AFTER <= unit.now:
        raise RefusedError(Refusal.RIDE_OVER)
    return trip


async def _ask_opinions(unit: UnitOfWork, day: Day, ride: Ride, seat: Seat) -> None:
    member = day.member(seat.member_id)
    known = await unit.read(companions.of_member, member.id)
    for other in ride.agreed:
        companion = known.get(other.member_id)
        if companion and companion.opinion is None and ride.meet(member.id, other.member_id):
            # Silence counts as "fine", so the question comes once.
            unit.write(companions.rate, companion.id, companions.Opinion.FINE)
            say, name = day.localizer(member.id), day.member(other.member_id).name
            message = opinion_request(say, companion, name)
            notify(
                unit,
                member,
                day.community_of(member.id),
                replace(message, silent=True),
                bulk=True,
                topic=topic_from(other.member_id),
            )

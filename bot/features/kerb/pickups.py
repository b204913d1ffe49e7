"""Who is late, who is in the car, and who is left behind. The driver decides."""

import asyncio
from collections.abc import Callable
from dataclasses import replace
from datetime import timedelta
from functools import partial

from markupsafe import Markup

from bot.core import jobs
from bot.core.errors import Refusal, RefusedError
from bot.core.notifications import notify, topic_from
from bot.core.unit_of_work import UnitOfWork
from bot.features.kerb import missed, views
from bot.features.rides import day_cards, states
from bot.features.rides.day import Day
from bot.features.rides.day_cards import CardUpdate, Sound
from bot.features.rides.exact_stops import arrange
from bot.features.rides.publish import FINISH_AFTER, publish
from bot.features.rides.two_cars import Place
from bot.features.rides.views.signals import MOST_LATE_MINUTES, Pickup
from bot.features.travel.trips import agreed_view, current_trip
from locales.localizer import Localizer
from storage.models.member import Member
from storage.models.ride import Progress, Ride, Seat, SeatState, SharedTrip, Visit
from storage.rides import days, rides


async def report_late(unit: UnitOfWork, member: Member, seat_id: str, direction: str, minutes: int) -> None:
    """Be `minutes` late in all. A passenger can only ask for that."""
    day, view = await agreed_view(unit, member, seat_id)
    ride, trip = view.ride, current_trip(unit, view, direction)
    if not _is_later(view.visit(trip), minutes):
        raise RefusedError(Refusal.ALREADY_DONE)
    if view.drives:
        _delay(unit, day, ride, trip, view.visit(trip), minutes)
        return
    unit.at_commit(rides.require_unchanged, ride)
    driver, topic = day.member(ride.driver_id), topic_from(member.id)
    question = views.wait_question(
        day.localizer(driver.id), member.name, Place(ride, view.seat), trip, minutes
    )
    notify(
        unit,
        driver,
        day.community_of(driver.id),
        question,
        about=day.date,
        stale_at=trip.ends,
        topic=topic,
        wakes=True,
    )
    show(unit, day, ride, view.seat, lambda say: views.wait_asked(say, driver.name))


async def answer_wait(
    unit: UnitOfWork, driver: Member, seat_id: str, direction: str, passenger_seat: str, minutes: int
) -> None:
    """With no `minutes`, the car keeps its times."""
    day, ride, trip, seat, visit = await _passenger(unit, driver, seat_id, direction, passenger_seat)
    if not minutes:
        unit.at_commit(rides.require_unchanged, ride)
        show(unit, day, ride, seat, lambda say: views.wait_refused(say, driver.name, visit), Sound.ANY_TIME)
    elif _is_later(visit, minutes):
        _delay(unit, day, ride, trip, visit, minutes)
    else:
        raise RefusedError(Refusal.ALREADY_DONE)


async def note_pickup(
    unit: UnitOfWork, driver: Member, seat_id: str, direction: str, passenger_seat: str, what: Pickup
) -> None:
    day, ride, trip, seat, visit = await _passenger(unit, driver, seat_id, direction, passenger_seat)
    if visit.progress is Progress.ABOARD:
        raise RefusedError(Refusal.ALREADY_DONE)
    if what is Pickup.LEAVING:
        if unit.now < visit.gets_in:
            raise RefusedError(Refusal.NOT_DUE_YET)
        await _leave_behind(unit, day, Place(ride, seat), direction)
        return
    is_aboard = what is Pickup.PICKED_UP
    ride = save_progress(
        unit, ride, trip, {seat.member_id: Progress.ABOARD if is_aboard else Progress.NOT_HERE}
    )
    show(
        unit,
        day,
        ride,
        ride.driver,
        lambda say: views.pickup_noted(say, day.member(seat.member_id).name, what),
    )
    if is_aboard:
        unit.remove(seat.member_id, day_cards.live_key(ride.date))
        day_cards.update_for(unit, day, seat.member_id).place = Place(ride, seat)
    else:
        show(unit, day, ride, seat, lambda say: views.looked_for(say, driver.name), Sound.ANY_TIME)


def save_progress(unit: UnitOfWork, ride: Ride, trip: SharedTrip, progress: dict[int, Progress]) -> Ride:
    visits = tuple(replace(it, progress=progress.get(it.member_id, it.progress)) for it in trip.visits)
    return _save(unit, ride, replace(trip, visits=visits))


def show(
    unit: UnitOfWork,
    day: Day,
    ride: Ride,
    seat: Seat,
    news: Callable[[Localizer], Markup],
    sound: Sound = Sound.NONE,
) -> CardUpdate:
    """Head a member's card with word from the road."""
    card = day_cards.update_for(unit, day, seat.member_id)
    card.place, card.sound = Place(ride, seat), sound
    card.news.append(news(day.localizer(seat.member_id)))
    return card


async def _passenger(
    unit: UnitOfWork, driver: Member, seat_id: str, direction: str, passenger_seat: str
) -> tuple[Day, Ride, SharedTrip, Seat, Visit]:
    day, view = await agreed_view(unit, driver, seat_id)
    trip, seat = current_trip(unit, view, direction), view.ride.seat(passenger_seat)
    if (
        not view.drives
        or seat is None
        or seat not in view.ride.agreed[1:]
        or not (visit := trip.visit_of(seat.member_id))
    ):
        raise RefusedError(Refusal.OLD_BUTTON)
    return day, view.ride, trip, seat, visit


def _is_later(visit: Visit, minutes: int) -> bool:
    return 0 < minutes - visit.late_minutes <= MOST_LATE_MINUTES


def _delay(unit: UnitOfWork, day: Day, ride: Ride, trip: SharedTrip, own: Visit, minutes: int) -> None:
    """A car that has set out waits, so every later stop moves; any other sets out later."""
    delay = timedelta(minutes=minutes - own.late_minutes)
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
    ride = _save(unit, ride, replace(trip, visits=visits))
    unit.schedule(jobs.finish(ride.id, ride.trips[-1].ends + FINISH_AFTER))
    name, driver_name = (day.member(key).name for key in (own.member_id, ride.driver_id))
    to_others = partial(views.late, name=name, minutes=minutes)
    is_driver = own.member_id == ride.driver_id
    to_own = views.lateness_told if is_driver else partial(views.will_wait, driver_name=driver_name)
    for seat in ride.agreed:
        if visit := trip.visit_of(seat.member_id):
            is_waiting = visit.progress is not Progress.ABOARD and visit.order[0] >= first_moved
            show(
                unit,
                day,
                ride,
                seat,
                to_own if seat.member_id == own.member_id else to_others,
                Sound.ANY_TIME if is_waiting else Sound.NONE,
            )


def _save(unit: UnitOfWork, ride: Ride, trip: SharedTrip) -> Ride:
    trips = tuple(trip if it.direction == trip.direction else it for it in ride.trips)
    saved = replace(ride, trips=trips, version=ride.version + 1)
    unit.write(rides.save, saved)
    return saved


async def _leave_behind(unit: UnitOfWork, day: Day, place: Place, direction: str) -> None:
    ride, seat = place
    report = await missed.note(unit, day, ride, direction, seat.member_id, ride.driver_id)
    after = await asyncio.to_thread(
        arrange, unit.region, day, states.give_up(ride, seat, [direction], SeatState.WITHDRAWN)
    )
    unit.write(days.sit_out, ride.date, seat.member_id, [direction])
    day = day.assuming(seat.member_id, sitting_out=day.travellers[seat.member_id].sitting_out | {direction})
    await publish(unit, day, ride, after, leaver=seat.member_id)
    unit.remove(seat.member_id, day_cards.live_key(ride.date))
    card, community = day_cards.update_for(unit, day, seat.member_id), day.community_of(seat.member_id)
    card.news, card.left, card.sound = [], None, Sound.ANY_TIME
    card.notice = views.left_behind(
        day.localizer(seat.member_id), day.member(ride.driver_id).name, report, community.ride_home_text
    )

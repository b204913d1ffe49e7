"""An offer that is not answered in time goes to the next in line too, and the first yes has it."""

import asyncio
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

from bot.core import jobs
from bot.core.communities import community_by_id
from bot.core.members import save_member
from bot.core.region import Region
from bot.core.unit_of_work import UnitOfWork
from bot.features.offers import answers, views
from bot.features.rides import day_cards, notifications, states
from bot.features.rides.day import Day
from bot.features.rides.exact_stops import arrange, offerable
from bot.features.rides.publish import publish, publish_all
from bot.features.rides.two_cars import Place, other_place
from bot.features.rides.views import changes as changes_views
from matching.commuter import Direction, Role
from storage.models.member import Member
from storage.models.ride import Ride, SeatState
from storage.rides import days, rides, waitlist

# Telegram drops button presses after 150 s, so silence during an outage is not a refusal.
GRACE = timedelta(minutes=10)


async def expire(unit: UnitOfWork, seat_id: str) -> None:
    """Free an unanswered seat, or ask again if an outage may have swallowed the answer."""
    ride = await unit.read(rides.with_seat, seat_id)
    seat = ride.seat(seat_id) if ride else None
    if ride is None or seat is None or seat.state is not SeatState.OFFERED:
        return
    day, deadline = await Day.of(unit, ride), notifications.answer_deadline(ride, seat)
    if unit.now < min(unit.context.telegram.online_since + GRACE, deadline):
        unit.at_commit(rides.require_unchanged, ride)
        notifications.ask(unit, day, ride, seat)
        return
    other = await other_place(unit, ride, seat)
    places = [*([other] if other and other.seat.state is SeatState.OFFERED else []), Place(ride, seat)]
    member, ahead = day.member(seat.member_id), await unit.read(rides.open_for, seat.member_id)
    # Whoever has a ride standing has nothing to say from day to day, and so is not taken for gone.
    is_silent = unit.now < deadline and not any(
        (it := own.seat_of(member.id)) and it.accepted for own in ahead
    )
    if is_silent:
        save_member(unit, replace(member, silent=True))
    elif member.id == ride.driver_id:
        unit.write(days.sit_out, ride.date, member.id, list(Direction))
    for car, _ in places if not is_silent and member.id != ride.driver_id else ():
        unit.write(days.refuse, ride.date, car.driver_id, member.id)
    if member.id != ride.driver_id and (waiting := day.commuter(member.id, seat.directions, Role.PASSENGER)):
        entry = day.waitlist_entry(waiting, waitlist.UNTOLD)
        unit.write(waitlist.add, replace(entry, without_car=day.stated_role(member.id) is Role.PASSENGER))
    await answers.give_up(unit, places, list(Direction), SeatState.EXPIRED)
    card, say = day_cards.update_for(unit, day, member.id), day.localizer(member.id)
    card.only_edit = not day.left_at_work(member.id)
    if is_silent and card.notice:
        card.notice = changes_views.left_out(say, card.notice)


async def late_yes(unit: UnitOfWork, member: Member, place: Place, *, regular: bool) -> None:
    """Give the member what had lapsed, if it is still free or only on offer to somebody slower."""
    ride, seat = place
    places = [place] if member.id == ride.driver_id else await _lapsed_together(unit, place)
    unit.write(days.clear_sit_outs, ride.date, member.id, list(Direction))
    for car, _ in places:
        unit.write(days.allow, ride.date, car.driver_id, member.id)
    if member.id == ride.driver_id:
        seated = await _drive_after_all(unit, place, regular=regular)
    else:
        await answers.note_terms(unit, places, regular=regular)
        seated = await _ride_after_all(unit, member, places)
    if not seated:
        day = await Day.of(unit, ride)
        card = day_cards.update_for(unit, day, member.id)
        card.notice = views.too_late(day.localizer(member.id), ride.date, drives=seat is ride.driver)
        unit.schedule(jobs.review(member.id, unit.now))


async def _lapsed_together(unit: UnitOfWork, place: Place) -> list[Place]:
    ride, seat = place
    others = (
        Place(other, it)
        for other in await unit.read(rides.on_date, seat.member_id, ride.date)
        for it in other.seats[1:]
        if (it.member_id, it.state) == (seat.member_id, SeatState.EXPIRED)
        and it.directions.isdisjoint(seat.directions)
    )
    return [place, *[it for it in others if it.ride.driver_id != ride.driver_id][:1]]


async def _ride_after_all(unit: UnitOfWork, member: Member, places: Sequence[Place]) -> bool:
    first = places[0].ride
    community = await community_by_id(unit, first.community_id)
    day = await Day.load(unit, community, first.date, [member.id, *(it.ride.driver_id for it in places)])
    free = day.free(member.id)
    needed = set(free.directions) if free and free.role is not Role.DRIVER else set()
    useful = [it for it in places if it.seat.directions <= needed]
    if not useful or Direction.TO_HOME in needed.difference(*(it.seat.directions for it in useful)):
        return False
    offers = [await asyncio.to_thread(_seated_again, unit.region, day, it) for it in useful]
    if all(offers):
        await publish_all(unit, day, list(filter(None, offers)))
    return all(offers)


def _seated_again(region: Region, day: Day, place: Place) -> Ride | None:
    old, seat = place
    ride = day.rides.get(old.driver_id)
    if ride is None:
        # The car was called off only for want of this answer, so its driver's yes stands.
        driver = day.free(old.driver_id) if old.driver_id in day.travellers else None
        if old.driver.state is not SeatState.WITHDRAWN or not driver or driver.role is Role.PASSENGER:
            return None
        ride = day.empty_ride(old.driver_id, SeatState.ACCEPTED)
    if not ride.driver.accepted or not day.member(old.driver_id).active:
        return None
    earlier = {it.id for it in old.seats[: old.seats.index(seat)]}
    slower = [it for it in ride.passengers if not it.accepted and it.id not in earlier]
    for count in range(len(slower) + 1):
        room = states.move_seats(ride, slower[len(slower) - count :], SeatState.WITHDRAWN)
        room = arrange(region, day, room) if count else room
        if seat.directions <= states.free_directions(room) and (
            fuller := offerable(
                region, day, states.add_passenger(room, seat.member_id, seat.directions, SeatState.ACCEPTED)
            )
        ):
            return fuller
    return None


async def _drive_after_all(unit: UnitOfWork, place: Place, *, regular: bool) -> bool:
    """Those who were held for this driver come back, unless another driver has said yes to them since."""
    old = place.ride
    wanted = {it.member_id: it.directions for it in old.seats[1:] if it.state is SeatState.WITHDRAWN}
    day = await Day.of(unit, old)
    driver = day.free(old.driver_id)
    if driver is None or driver.role is Role.PASSENGER:
        return False
    ride = day.empty_ride(old.driver_id, SeatState.ACCEPTED)
    elsewhere: list[Place] = []
    for key, trips in wanted.items():
        bookings = day.travellers[key].bookings
        cars = await unit.read(rides.get_many, {it.ride_id for way, it in bookings.items() if way in trips})
        held = [Place(car, it) for car in cars if (it := car.seat_of(key)) and it.state is SeatState.HELD]
        is_free = len(held) == len(cars) and all(
            not car.driver.accepted and it.directions <= trips for car, it in held
        )
        is_whole = trips <= day.wanted(key) and day.wanted(key) - trips <= bookings.keys()
        if is_free and is_whole and day.member(key).candidate and day.role(key) is not Role.DRIVER:
            fuller = await asyncio.to_thread(
                offerable, unit.region, day, states.add_passenger(ride, key, trips)
            )
            ride, elsewhere = fuller or ride, [*elsewhere, *(held if fuller else ())]
    if not ride.passengers:
        return False
    for car, seat in elsewhere:
        await _withdraw(unit, car.id, seat.id)
    await answers.note_terms(unit, [Place(ride, ride.driver)], regular=regular)
    await publish(unit, await Day.of(unit, ride), None, ride)
    return True


async def _withdraw(unit: UnitOfWork, ride_id: str, seat_id: str) -> None:
    ride = await unit.read(rides.get, ride_id)
    if ride and (seat := ride.seat(seat_id)) and seat.taken:
        day, after = await Day.of(unit, ride), states.move_seats(ride, [seat], SeatState.WITHDRAWN)
        await publish(
            unit, day, ride, await asyncio.to_thread(arrange, unit.region, day, after), leaver=seat.member_id
        )

"""Passes a driver's live location on to those whom they have yet to pick up. No position is stored."""

import asyncio
import math
from collections.abc import Sequence
from datetime import timedelta
from itertools import accumulate, pairwise

from bot.core.messages.message import Location, Message
from bot.core.region import Region
from bot.core.unit_of_work import UnitOfWork
from bot.features.kerb import pickups, views
from bot.features.rides import day_cards
from bot.features.rides.day import Day
from bot.features.rides.day_cards import Sound
from bot.features.rides.two_cars import Place
from geo.errors import MapError
from geo.place import Point
from geo.sphere import metres_between
from matching.commuter import STOP_SECONDS, Direction, Role
from storage.models.member import Member
from storage.models.ride import Progress, Ride, SharedTrip, Visit
from storage.rides import rides

SHARED_FROM = timedelta(minutes=45)
SHARED_UNTIL = timedelta(minutes=15)
LIVE_SECONDS = 2 * 3600
NEAR_SECONDS = 180
# A car that came this close to a stop, and is then this far from it, has picked its passenger up.
AT_STOP_METRES, GONE_METRES = 80, 300


async def move(unit: UnitOfWork, driver: Member, point: Point | None) -> bool:
    """With no `point`, sharing has stopped. Returns whether the driver has a trip to share it with."""
    found = _trip_now(unit, driver.id, await unit.read(rides.open_for, driver.id))
    if found is None:
        return False
    ride, trip = found
    day, agreed = await Day.of(unit, ride), {seat.member_id: seat for seat in ride.agreed[1:]}
    waiting = sorted(
        (it for it in trip.visits if it.member_id in agreed and it.progress is not Progress.ABOARD),
        key=lambda visit: visit.order,
    )
    seconds = (
        await asyncio.to_thread(_seconds_to, unit.region, day, ride, trip, point, waiting) if point else {}
    )
    progress = {it.member_id: _progress(it, point, seconds.get(it.member_id)) for it in waiting}
    if any(progress[it.member_id] is not it.progress for it in waiting):
        ride = pickups.save_progress(unit, ride, trip, progress)
    else:
        unit.at_commit(rides.require_unchanged, ride)
    for visit in waiting:
        member_id, key = visit.member_id, day_cards.live_key(ride.date)
        card = day_cards.update_for(unit, day, member_id)
        card.place = Place(ride, agreed[member_id])
        if point is None or progress[member_id] is Progress.ABOARD:
            unit.remove(member_id, key)
            continue
        moving = Message("", location=Location(*point, live_seconds=LIVE_SECONDS), silent=True)
        unit.show(member_id, key, moving, stale_at=unit.now + timedelta(minutes=1))
        if member_id in seconds:
            card.news.append(
                views.minutes_away(day.localizer(member_id), driver.first_name, seconds[member_id])
            )
        if visit.progress is Progress.WAITING and progress[member_id] is not Progress.WAITING:
            card.sound = Sound.ANY_TIME
    return True


def _trip_now(unit: UnitOfWork, driver_id: int, own: Sequence[Ride]) -> tuple[Ride, SharedTrip] | None:
    trips = (
        (ride, trip) for ride in own if ride.driver_id == driver_id and ride.agreed for trip in ride.trips
    )
    return next(
        (it for it in trips if it[1].starts - SHARED_FROM <= unit.now < it[1].ends + SHARED_UNTIL), None
    )


def _progress(visit: Visit, point: Point | None, seconds: float | None) -> Progress:
    if point is None or seconds is None:
        return visit.progress
    kerb = visit.kerbs[0]
    metres = metres_between(point, kerb.place.point if kerb and kerb.place else visit.car_points[0])
    if visit.progress is Progress.CAR_THERE:
        return Progress.ABOARD if metres > GONE_METRES else visit.progress
    if visit.progress is Progress.NOT_HERE or seconds > NEAR_SECONDS:
        return visit.progress
    return Progress.CAR_THERE if metres < AT_STOP_METRES else Progress.CAR_NEAR


def _seconds_to(
    region: Region, day: Day, ride: Ride, trip: SharedTrip, point: Point, waiting: Sequence[Visit]
) -> dict[int, float]:
    """By way of the earlier pickups, and never before the car is due to set out."""
    driver = day.commuter(ride.driver_id, [trip.direction], Role.DRIVER)
    if driver is None or not waiting:
        return {}
    driving = day.routing.driving(driver, Direction(trip.direction), region.roads)
    # A car that has reached a stop will not come back to it.
    stops = [point, *(point if it.progress is Progress.CAR_THERE else it.car_points[0] for it in waiting)]
    try:
        table = region.roads.table(stops, day.routing.cost, driving=driving).seconds
    except MapError:
        return {}
    legs = (
        table.item(a, b) + STOP_SECONDS * (a > 0 and stops[a] != stops[b])
        for a, b in pairwise(range(len(stops)))
    )
    is_parked = metres_between(point, trip.visits[0].origin.point) < GONE_METRES
    wait = max((trip.starts - day.now).total_seconds(), 0) if is_parked else 0
    reached = zip(waiting, accumulate(legs), strict=True)
    return {visit.member_id: wait + it for visit, it in reached if math.isfinite(it)}

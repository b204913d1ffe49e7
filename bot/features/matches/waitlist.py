"""Offers a driver's free seats to the members on the waitlist."""

import asyncio
from collections.abc import Sequence
from dataclasses import replace

from bot.core import workdays
from bot.core.members import commute_of
from bot.core.region import Region
from bot.core.unit_of_work import UnitOfWork
from bot.features.matches import detours, reach, search
from bot.features.matches.best_offer import Offer, in_two_cars
from bot.features.rides import states
from bot.features.rides.day import NEIGHBOURS, Day, neighbours
from bot.features.rides.publish import publish, publish_day
from matching.commuter import Commuter, Direction, Role
from storage.models.ride import Ride
from storage.people import communities, members
from storage.rides import waitlist

# Each takes a search of its own.
MOST_TRIED_IN_TWO_CARS = 5


async def fill_from_waitlist(unit: UnitOfWork, driver_id: int) -> None:
    """Fill the driver's free seats on every date that has a waitlist."""
    driver = await unit.read(members.get, driver_id)
    joined = await unit.read(communities.of_member, driver_id)
    if driver is None or not driver.candidate or not joined:
        return
    first = workdays.today(joined[0].zone, unit.now) - workdays.DAY
    waitlists = await unit.read(waitlist.by_date, [each.id for each in joined], first)
    near = set(await neighbours(unit, driver)) if waitlists else set()
    for when, everybody in waitlists.items():
        waiting_ids = [key for key in everybody if key in near and key != driver_id]
        if not waiting_ids or not workdays.trips_ahead(commute_of(driver), when, joined[0].zone, unit.now):
            continue
        day = await Day.load(unit, joined[0], when, [driver_id, *waiting_ids])
        if driver_id in day.travellers:
            free = (day.free(key) for key in waiting_ids if key in day.travellers and day.is_candidate(key))
            waiting = [it for it in free if it]
            if not await seat_anybody(unit, day, driver_id, waiting):
                await detours.ask_driver(unit, day, driver_id, waiting)


async def seat_anybody(
    unit: UnitOfWork,
    day: Day,
    driver_id: int,
    waiting: Sequence[Commuter[int]],
    *,
    by: int | None = None,
) -> bool:
    """Give a driver's free seats to whoever fits, for the day or for one trip.

    People without a car come first, and then the order of `waiting` counts.
    """
    riders = sorted(
        (it for it in waiting if it.role is not Role.DRIVER), key=lambda it: it.role is not Role.PASSENGER
    )
    ride, halves = await asyncio.to_thread(_fill, unit.region, day, driver_id, riders)
    if ride:
        await publish(unit, day, day.rides.get(driver_id), _asking(day, ride), by=by)
        return True
    for rider in halves[:MOST_TRIED_IN_TWO_CARS]:
        others = await Day.around(unit, day.community, day.date, day.member(rider.id), NEIGHBOURS)
        others = replace(
            others, travellers={**others.travellers, **day.travellers}, rides={**others.rides, **day.rides}
        )
        if offer := await asyncio.to_thread(_with_another_car, unit.region, others, driver_id, rider):
            offers = [_asking(day, it) if it.driver_id == driver_id else it for it in offer.rides]
            await publish_day(unit, others, rider.id, offers, by=by)
            return True
    return False


def _asking(day: Day, ride: Ride) -> Ride:
    return ride if ride.driver_id in day.rides else states.ask_everybody(ride)


def _fill(
    region: Region, day: Day, driver_id: int, riders: Sequence[Commuter[int]]
) -> tuple[Ride | None, list[Commuter[int]]]:
    """The ride with all who need no other car, and those who might fit on one trip of their two."""
    halves = [
        half
        for it in riders
        if len(it.directions) > 1
        for way in Direction
        if (half := day.commuter(it.id, [way], it.role))
    ]
    in_reach = reach.passengers_for(region, day, driver_id, [*riders, *halves])
    ride, trips = None, {it.id: it for it in riders}
    for rider in in_reach:
        is_whole = rider.directions == trips[rider.id].directions
        if is_whole and (option := search.best_car(region, day, rider, [driver_id])):
            ride = option.ride
            day = replace(day, rides={**day.rides, driver_id: ride})
    return ride, list({it.id: trips[it.id] for it in in_reach if len(trips[it.id].directions) > 1}.values())


def _with_another_car(region: Region, day: Day, driver_id: int, rider: Commuter[int]) -> Offer | None:
    own, others = {driver_id}, reach.drivers_for(region, day, rider) - {driver_id}
    for there, back in ((own, others), (others, own)):
        if offer := in_two_cars(region, day, rider, {Direction.TO_WORK: there, Direction.TO_HOME: back}):
            return offer
    return None

"""Offers a driver's free seats to the members on the waitlist."""

import asyncio
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from bot.core import workdays
from bot.core.members import commute_of
from bot.core.region import Region
from bot.core.unit_of_work import UnitOfWork
from bot.features.matches import driver_requests, reach, search
from bot.features.matches.best_offer import Offer, in_two_cars
from bot.features.rides.day import NEIGHBOURS, Day, neighbours
from matching.commuter import Commuter, Direction, Role
from storage.models.ride import Ride
from storage.people import communities, members
from storage.people.communities import Community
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
        if waiting_ids and workdays.trips_ahead(commute_of(driver), when, joined[0], unit.now):
            # Each date commits alone, and so sees whom an earlier one has asked.
            await unit.run_separately(
                partial(
                    _fill_date, community=joined[0], when=when, driver_id=driver_id, waiting_ids=waiting_ids
                )
            )


async def _fill_date(
    unit: UnitOfWork, community: Community, when: date, driver_id: int, waiting_ids: Sequence[int]
) -> None:
    day = await Day.load(unit, community, when, [driver_id, *waiting_ids])
    if driver_id not in day.travellers or not (driver_id in day.rides or day.is_candidate(driver_id)):
        return
    free = (day.free(key) for key in waiting_ids if key in day.travellers and day.is_candidate(key))
    waiting = [it for it in free if it]
    if not await seat_anybody(unit, day, driver_id, waiting):
        told = [
            it for it in waiting if (wait := day.travellers[it.id].waiting) and wait.cause != waitlist.UNTOLD
        ]
        await driver_requests.ask_driver(unit, day, driver_id, told)


async def seat_anybody(unit: UnitOfWork, day: Day, driver_id: int, waiting: Sequence[Commuter[int]]) -> bool:
    """Give a driver's free seats to whoever fits, for the day or for one trip.

    People without a car come first, and then the order of `waiting` counts. A regular car takes only them.
    """
    before = day.rides.get(driver_id)
    is_regular = before is not None and day.is_regular(before, driver_id)
    roles = (Role.PASSENGER,) if is_regular else (Role.PASSENGER, Role.EITHER)
    riders = [it for role in roles for it in waiting if it.role is role]
    whole, halves = await asyncio.to_thread(_in_reach, unit.region, day, driver_id, riders)
    ride, seated = await asyncio.to_thread(
        _fill, unit.region, day, driver_id, whole, most=1 if is_regular else None
    )
    if ride:
        await driver_requests.propose(unit, day, seated[0], [ride])
        return True
    for rider in halves[:MOST_TRIED_IN_TWO_CARS]:
        near = await neighbours(unit, day.member(rider.id), NEIGHBOURS)
        others = await Day.load(unit, day.community, day.date, [rider.id, driver_id, *near])
        if offer := await asyncio.to_thread(_with_another_car, unit.region, others, driver_id, rider):
            await driver_requests.propose(unit, others, rider, offer.rides)
            return True
    return False


def _in_reach(
    region: Region, day: Day, driver_id: int, riders: Sequence[Commuter[int]]
) -> tuple[list[Commuter[int]], list[Commuter[int]]]:
    """Those who might fit on all their trips, and those who might on one trip of two."""
    halves = [
        half
        for it in riders
        if len(it.directions) > 1
        for way in Direction
        if (half := day.commuter(it.id, [way], it.role))
    ]
    fitting = {
        (it.id, it.directions) for it in reach.passengers_for(region, day, driver_id, [*riders, *halves])
    }
    return (
        [it for it in riders if (it.id, it.directions) in fitting],
        [
            it
            for it in riders
            if len(it.directions) > 1 and any((it.id, (way,)) in fitting for way in Direction)
        ],
    )


def _fill(
    region: Region, day: Day, driver_id: int, riders: Sequence[Commuter[int]], most: int | None
) -> tuple[Ride | None, list[Commuter[int]]]:
    ride = None
    seated: list[Commuter[int]] = []
    for rider in riders:
        if len(seated) != most and (option := search.best_car(region, day, rider, [driver_id])):
            ride, seated = option.ride, [*seated, rider]
            day = replace(day, rides={**day.rides, driver_id: ride})
    return ride, seated


def _with_another_car(region: Region, day: Day, driver_id: int, rider: Commuter[int]) -> Offer | None:
    own, others = {driver_id}, reach.drivers_for(region, day, rider) - {driver_id}
    for there, back in ((own, others), (others, own)):
        if offer := in_two_cars(region, day, rider, {Direction.TO_WORK: there, Direction.TO_HOME: back}):
            return offer
    return None

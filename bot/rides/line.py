"""Offering a seat that has appeared to those who wait for one."""

import asyncio
from collections.abc import Sequence
from dataclasses import replace

from bot import week
from bot.context import Context
from bot.region import Region
from bot.rides import reach, search, states
from bot.rides.day import Day, commute_of, neighbours
from bot.rides.publish import publish
from matching.commuter import Commuter, Role
from storage import communities, days, members
from storage.ride import Ride


async def serve_line(context: Context, driver_id: int) -> None:
    """Fill the driver's free seats on every date that has a line."""
    driver = await context.unit.read(members.get, driver_id)
    joined = await context.unit.read(communities.of_member, driver_id)
    if driver is None or not driver.candidate or not joined:
        return
    first = week.today(joined[0].zone, context.now) - week.DAY
    lines = await context.unit.read(days.lines, [each.id for each in joined], first)
    near = set(await neighbours(context, driver)) if lines else set()
    for when, whole_line in lines.items():
        line = [key for key in whole_line if key in near and key != driver_id]
        if not line or not week.trips_ahead(commute_of(driver), when, joined[0].zone, context.now):
            continue
        day = await Day.load(context, joined[0], when, [driver_id, *line])
        before = day.rides.get(driver_id)
        if after := await asyncio.to_thread(_fill, context.region, day, driver_id, line):
            await publish(context, day, before, after if before else states.ask_everybody(after))


def _fill(region: Region, day: Day, driver_id: int, line: Sequence[int]) -> Ride | None:
    """People without a car come first, and among them whoever has waited longest."""
    if driver_id not in day.travellers:
        return None
    waiting = [
        it for key in line if key in day.travellers and day.is_candidate(key) and (it := day.free(key))
    ]
    waiting.sort(key=lambda it: it.role is not Role.PASSENGER)
    wishes = [wish for commuter in waiting for wish in _wishes(day, commuter)]
    ride = None
    for wish in reach.passengers_for(region, day, driver_id, wishes):
        if option := search.best_car(region, day, wish, [driver_id]):
            ride = option.ride
            day = replace(day, rides={**day.rides, driver_id: ride})
    return ride


def _wishes(day: Day, commuter: Commuter) -> list[Commuter]:
    """All their trips or, for someone without a car, either one."""
    if commuter.role is Role.DRIVER:
        return []
    if commuter.role is Role.EITHER or len(commuter.directions) == 1:
        return [commuter]
    return [
        commuter,
        *(it for way in commuter.directions if (it := day.commuter(int(commuter.id), [way], commuter.role))),
    ]

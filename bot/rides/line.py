"""Offering a seat that has appeared to those who wait for one."""

import asyncio
from collections.abc import Sequence
from dataclasses import replace

from bot import week
from bot.context import Context
from bot.region import Region
from bot.rides import search, states
from bot.rides.day import MOST_CANDIDATES, Day
from bot.rides.publish import publish
from matching.commuter import Commuter, Role
from storage import communities, days
from storage.ride import Ride


async def serve_line(context: Context, driver_id: int) -> None:
    """Fill the driver's free seats on every date that has a line."""
    joined = await context.unit.read(communities.of_member, driver_id)
    if not joined:
        return
    first = week.today(joined[0].zone, context.now) - week.DAY
    for when, line in (await context.unit.read(days.lines, [each.id for each in joined], first)).items():
        day = await Day.load(context, joined[0], when, [driver_id, *line[:MOST_CANDIDATES]])
        if driver_id not in day.travellers or not day.member(driver_id).candidate or not day.ahead(driver_id):
            continue
        before = day.rides.get(driver_id)
        if after := await asyncio.to_thread(_fill, context.region, day, driver_id, line[:MOST_CANDIDATES]):
            await publish(context, day, before, after if before else states.ask_everybody(after))


def _fill(region: Region, day: Day, driver_id: int, line: Sequence[int]) -> Ride | None:
    """People without a car come first, and among them whoever has waited longest."""
    waiting = [
        it for key in line if key in day.travellers and day.is_candidate(key) and (it := day.free(key))
    ]
    ride = None
    for commuter in sorted(waiting, key=lambda it: it.role is not Role.PASSENGER):
        for wish in _wishes(day, commuter):
            if option := search.best_car(region, day, wish, [driver_id]):
                ride = option.ride
                day = replace(day, rides={**day.rides, driver_id: ride})
                break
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

"""Who passes a driver's filters, and how many each filter removes."""

import asyncio
from collections import Counter
from dataclasses import replace
from datetime import date

from bot.context import Context
from bot.region import Region
from bot.rides.corridors import outside_corridor, own_route
from bot.rides.day import Day
from bot.views.matches import Candidate, Candidates, Removed
from geo.pictures import Kind, Marker, blur, draw
from geo.place import Point
from matching.commuter import Commuter, Habit, Role
from matching.filters import Filter, clash, may_overlap
from storage.communities import Community
from storage.member import Member

LISTED = 12
UNSHOWN = (Filter.BLOCK, Filter.COMMUNITY)


async def candidates(context: Context, member: Member, community: Community, when: date) -> Candidates | None:
    day = await Day.around(context, community, when, member)
    driver = day.commuter(member.id, day.ahead(member.id), Role.DRIVER)
    return await asyncio.to_thread(_survey, context.region, day, driver) if driver else None


def _survey(region: Region, day: Day, driver: Commuter) -> Candidates:
    own = day.rides.get(int(driver.id))
    aboard = [it for seat in (own.passengers if own else ()) if own and (it := day.seated(own, seat))]
    riders = [
        it for it in (*aboard, *day.free_candidates()) if it.role is not Role.DRIVER and it.id != driver.id
    ]
    outside = outside_corridor(region, day, driver, riders)
    removed: Counter[Removed | Filter | Habit] = Counter()
    passing = []
    for rider in riders:
        # Whoever blocked the driver counts as travelling at another time, so no figure gives a block away.
        blocked = clash(driver, rider) in UNSHOWN
        found = clash(replace(driver, never_with=frozenset()), replace(rider, never_with=frozenset()))
        if found and found not in UNSHOWN:
            removed[found] += 1
        elif rider.id in outside:
            removed[Removed.CORRIDOR] += 1
        elif blocked or not may_overlap(driver, rider):
            removed[Removed.SCHEDULE] += 1
        else:
            passing.append(int(rider.id))
    nearest = {key: day.commute(key) for key in passing[:LISTED]}
    listed = [
        Candidate(day.member(key).first_name, it.home.area, it.work.area) for key, it in nearest.items()
    ]
    markers = [Marker(Point(*driver.home), kind=Kind.HOME), Marker(Point(*driver.work), kind=Kind.WORK)]
    for number, commute in enumerate(nearest.values(), start=1):
        markers.append(Marker(blur(Point(*commute.home.point)), str(number), Kind.PICKUP, vague=True))
    picture = draw(
        region.map,
        route=own_route(region, driver),
        markers=markers,
        miles=day.community.distance_unit == "mi",
    )
    return Candidates(day.date, len(passing), listed, removed, picture)

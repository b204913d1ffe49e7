"""Who passes a driver's filters, and how many each filter removes."""

import asyncio
from collections import Counter
from dataclasses import replace
from datetime import date

from bot.core.region import Region
from bot.core.unit_of_work import UnitOfWork
from bot.features.matches.views import Candidate, Candidates
from bot.features.rides.corridors import outside_corridor, own_route
from bot.features.rides.day import Day
from geo.pictures import Kind, Marker, draw
from geo.place import Point
from matching.candidates import filter_candidates
from matching.commuter import Commuter, Role
from storage.models.member import Member
from storage.people.communities import Community

LISTED = 12


async def candidates(unit: UnitOfWork, member: Member, community: Community, when: date) -> Candidates | None:
    """Who passes a driver's filters on a date, with a picture. None if the driver has no trip left."""
    day = await Day.around(unit, community, when, member)
    driver = day.commuter(member.id, day.ahead(member.id), Role.DRIVER)
    return await asyncio.to_thread(_list_candidates, unit.region, day, driver) if driver else None


def _list_candidates(region: Region, day: Day, driver: Commuter[int]) -> Candidates:
    own = day.rides.get(driver.id)
    aboard = [it for seat in (own.passengers if own else ()) if own and (it := day.seated(own, seat))]
    riders = [
        it for it in (*aboard, *day.free_candidates()) if it.role is not Role.DRIVER and it.id != driver.id
    ]
    outside = outside_corridor(region, day, driver, riders)
    removed = filter_candidates(riders, driver, outside_pickup_area=outside, one_way_lifts=True, private=True)
    passing = [it.id for it in riders if it.id not in removed]
    nearest = {key: day.public_places(key) for key in passing[:LISTED]}
    listed = [
        Candidate(day.member(key).first_name, home.area, work.area) for key, (home, work) in nearest.items()
    ]
    start, end = (Point(*it.point) for it in day.doors(driver.id))
    markers = [Marker(start, kind=Kind.HOME), Marker(end, kind=Kind.WORK)]
    for number, (home, _) in enumerate(nearest.values(), start=1):
        markers.append(Marker(Point(*home.point), str(number), Kind.PICKUP, vague=True))
    picture = draw(
        region.map,
        route=own_route(region, day, replace(driver, home=start, work=end)),
        markers=markers,
        miles=day.community.distance_unit == "mi",
    )
    return Candidates(day.date, len(passing), listed, Counter(removed.values()), picture)

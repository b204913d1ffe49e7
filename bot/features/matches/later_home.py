"""A way home for somebody who is left at work, in any car that has yet to leave."""

import asyncio
from dataclasses import replace
from datetime import datetime, timedelta

from bot.core.members import commute_of, save_member
from bot.core.region import Region
from bot.core.unit_of_work import UnitOfWork
from bot.features.matches import reach
from bot.features.matches.best_offer import as_passenger
from bot.features.rides.day import NOTICE, Day
from bot.features.rides.publish import publish_all
from matching.commuter import Direction, Role
from storage.models.member import DateOverride, Hours, Member
from storage.models.ride import Ride

LONGEST_WAIT = timedelta(hours=8)
MOST_TIMES_TRIED = 12


def departures(day: Day, member_id: int) -> list[datetime]:
    """The later times at which somebody with a car leaves work, the soonest first."""
    own = day.trips(member_id)[Direction.TO_HOME]
    times = {
        max(leaves, day.now + NOTICE).replace(second=0, microsecond=0)
        + timedelta(minutes=leaves < day.now + NOTICE)
        for key in day.travellers
        if key != member_id and day.role(key) is not Role.PASSENGER and Direction.TO_HOME in day.wanted(key)
        if (leaves := day.trips(key)[Direction.TO_HOME]) < own + LONGEST_WAIT
    }
    return sorted(it for it in times if it > own)


async def offer_later(unit: UnitOfWork, day: Day, member_id: int) -> bool:
    """Offer the first car that fits if the member waits. Their departure that day moves to its time."""
    found = await asyncio.to_thread(_first_fit, unit.region, day, member_id)
    if found:
        member, offers = found
        await publish_all(unit, day.assuming(member_id, member=save_member(unit, member)), offers)
    return found is not None


def _first_fit(region: Region, day: Day, member_id: int) -> tuple[Member, list[Ride]] | None:
    member, zone = day.member(member_id), day.community_of(member_id).zone
    commute = commute_of(member)
    hours = day.hours(member_id)
    for leaves in departures(day, member_id)[:MOST_TIMES_TRIED] if hours else ():
        change = DateOverride(
            day.date, day.date, Hours(hours.arrive if hours else None, leaves.astimezone(zone).time())
        )
        waiting = replace(member, commute=replace(commute, changes=(*commute.changes, change)))
        later = day.assuming(member_id, member=waiting)
        passenger = later.commuter(member_id, [Direction.TO_HOME], Role.PASSENGER)
        if passenger and (
            offer := as_passenger(region, later, passenger, reach.drivers_for(region, later, passenger))
        ):
            return waiting, offer.rides
    return None

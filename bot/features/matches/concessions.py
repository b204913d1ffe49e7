"""Finds a member's nearest miss, and asks the other side when it is they who would have to give."""

import asyncio
from dataclasses import replace
from datetime import timedelta

from bot.core.members import save_member
from bot.core.notifications import notify
from bot.core.unit_of_work import UnitOfWork
from bot.features.matches import near_miss_views
from bot.features.matches.near_miss import NearMiss, nearest_miss
from bot.features.rides.day import Day

# Whatever they answer, nobody is asked about two dates that are closer than this.
NOT_AGAIN_FOR = timedelta(days=14)


async def pursue(unit: UnitOfWork, day: Day, member_id: int) -> NearMiss | None:
    """None too if it all depends on somebody who must be left in peace."""
    miss = await asyncio.to_thread(nearest_miss, unit.region, day, member_id)
    if miss is None or not miss.other:
        return miss
    other = day.member(miss.other_id)
    if other.last_asked and abs(day.date - other.last_asked.date) < NOT_AGAIN_FOR:
        return miss if other.last_asked == miss.other and not miss.own else None
    if not miss.own:
        save_member(unit, replace(other, last_asked=miss.other))
        request = near_miss_views.request(day.localizer(other.id), miss.other, day.commute(other.id))
        first_trip = min(day.trips(other.id)[way] for way in day.ahead(other.id))
        notify(unit, other, day.community_of(other.id), request, stale_at=first_trip)
    return miss

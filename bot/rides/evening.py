"""The evening run: plan a community's next day, and offer the plan car by car.

Each car commits alone, checked against what is true by then. A run that is cut short starts again with those
who are still free, so nobody is asked twice.
"""

import asyncio
from collections import Counter
from dataclasses import dataclass
from datetime import date
from functools import partial
from itertools import combinations, islice

from bot import week
from bot.context import Context, voice_for
from bot.region import Region
from bot.rides import due, regulars, requests, search, states
from bot.rides.day import Day, commute_of
from bot.rides.day_plan import MEMORY, plan_day
from bot.rides.publish import publish
from bot.rides.timetable import offerable
from bot.views import no_match
from matching.commuter import Commuter, Role
from matching.plan import Cause, Reason
from storage import days, figures, members, standing
from storage.communities import Community
from storage.ride import Ride, SeatState

TRAVELLERS = "travellers"
MATCHED = "matched"
# Nobody is waiting for these searches and there may be hundreds, so each weighs fewer candidates.
NEIGHBOURS = 150
# A car of five passengers has this many parts, and a full minibus thousands.
PARTS_TRIED = 31


@dataclass(frozen=True)
class Result:
    day: date
    travellers: int
    matched: int


def schedule(context: Context, community: Community) -> None:
    at = week.next_occurrence(community.run_time, community.zone, context.now)
    context.unit.schedule(due.evening(community.id, at))


async def run_as_scheduled(context: Context, community_id: str) -> None:
    """After downtime only the latest missed run happens, and only for those who have not set out yet."""
    community = await context.community(community_id)
    upcoming = week.next_occurrence(community.run_time, community.zone, context.now)
    await run(context, community, week.today(community.zone, upcoming))
    schedule(context, community)


async def run(context: Context, community: Community, when: date) -> Result:
    perform = context.deployment.perform
    for driver_id, passenger_ids in (await context.unit.read(standing.pools_in, community.id)).items():
        await perform(
            partial(
                regulars.ride_again,
                community=community,
                when=when,
                driver_id=driver_id,
                passenger_ids=passenger_ids,
            )
        )
    member_ids = await context.unit.read(members.candidates, community.id)
    plan = await plan_day(context, community, when, len(member_ids))
    for pool in plan.pools:
        await perform(partial(_offer_car, community=community, when=when, pool=pool))
    for key in await _still_free(context, community, when, plan.free):
        await perform(
            partial(_look_after, community=community, when=when, member_id=key, reason=plan.reasons.get(key))
        )
    return await _count(context, community, when, member_ids)


async def _offer_car(context: Context, community: Community, when: date, pool: list[int]) -> None:
    day = await Day.load(context, community, when, pool)
    if ride := await asyncio.to_thread(_what_remains, context.region, day, *pool):
        await publish(context, day, None, ride, bulk=True)


def _what_remains(region: Region, day: Day, driver_id: int, *passenger_ids: int) -> Ride | None:
    """The fullest part of a planned car that can be offered, given who has changed or left since."""
    free = {int(it.id): it for it in day.free_candidates()}
    if driver_id not in free or free[driver_id].role is Role.PASSENGER:
        return None
    riders = [free[key] for key in passenger_ids if key in free and free[key].role is not Role.DRIVER]
    parts = (part for size in range(len(riders), 0, -1) for part in combinations(riders, size))
    for part in islice(parts, PARTS_TRIED):
        ride = day.empty_ride(driver_id, SeatState.OFFERED)
        for rider in part:
            ride = states.add_passenger(ride, int(rider.id), rider.directions, SeatState.OFFERED)
        if offer := offerable(region, day, ride):
            return offer
    return None


async def _still_free(context: Context, community: Community, when: date, planned: list[int]) -> list[int]:
    """Those without a car first, and drivers last, because the others may yet be put in their cars."""
    day = await Day.load(context, community, when, planned)
    roles = {int(it.id): it.role for it in await asyncio.to_thread(day.free_candidates)}
    alone = [key for key in planned if key in roles]
    return sorted(alone, key=lambda key: (roles[key] is not Role.PASSENGER, roles[key] is Role.DRIVER))


async def _look_after(
    context: Context, community: Community, when: date, member_id: int, reason: Reason | None
) -> None:
    """The plan knows neither cars formed before it nor one-way lifts, so those are tried before giving up."""
    member = await context.unit.read(members.get, member_id)
    if member is None or not member.candidate:
        return
    # Those who could ride have had their turn, so there is nobody to find for someone who only drives.
    settled = reason and commute_of(member).role == Role.DRIVER
    day = await Day.around(context, community, when, member, 0 if settled else NEIGHBOURS)
    if member_id not in day.travellers or (commuter := day.free(member_id)) is None:
        return
    if offers := await asyncio.to_thread(requests.best_offers, context.region, day, commuter):
        await requests.offer(context, day, commuter, offers, bulk=True)
        return
    reason = reason or await asyncio.to_thread(search.reason_for, context.region, day, commuter)
    context.unit.write(days.wait, day.place_in_line(commuter, reason.cause))
    if not await _already_knows(context, day, commuter, reason):
        outcome = no_match.NoMatch(when, commuter.role, tuple(commuter.directions), reason)
        message = no_match.no_match(voice_for(member, community), outcome, day.commute(member_id))
        context.notify(member, community, message, about=when, bulk=True, stale_at=day.last_use(member_id))


async def _already_knows(context: Context, day: Day, commuter: Commuter, reason: Reason) -> bool:
    """Someone without a car hears it once for each day. The others hear only when the reason is new."""
    if day.travellers[int(commuter.id)].waiting:
        return True
    recent = await context.unit.read(days.waits_of, int(commuter.id), day.date - MEMORY)
    return commuter.role is not Role.PASSENGER and any(wait.cause == reason.cause for wait in recent)


async def _count(context: Context, community: Community, when: date, member_ids: list[int]) -> Result:
    day = await Day.load(context, community, when, member_ids)
    travelling = [key for key in member_ids if key in day.travellers and day.trips(key)]
    unmatched = {key for key in travelling if not day.travellers[key].bookings}
    waits = await context.unit.read(days.waits_on, day.date)
    causes = Counter(wait.cause for wait in waits if wait.member_id in unmatched)
    result = Result(day.date, len(travelling), len(travelling) - len(unmatched))
    counts = {TRAVELLERS: result.travellers, MATCHED: result.matched} | {
        cause: causes[cause] for cause in Cause
    }
    context.unit.write(figures.replace, day.community.id, day.date, counts)
    return result

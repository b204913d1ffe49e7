"""The evening run: plan a community's next day, and offer the plan car by car.

Each car commits alone, checked against what is true by then. A run that is cut short starts again with those
who are still free, so nobody is asked twice.
"""

import asyncio
from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial
from itertools import combinations

from bot import week
from bot.context import Context, voice_for
from bot.region import Region
from bot.rides import due, line, regulars, requests, states
from bot.rides.corridors import with_corridors
from bot.rides.day import Day
from bot.rides.publish import publish
from bot.rides.solver_process import Task, plan_apart
from bot.rides.timetable import offerable
from bot.views import no_match
from matching.car import Car
from matching.commuter import Commuter, Role
from matching.plan import Cause, Plan, Reason
from storage import accounts, days, figures, members, rides, standing
from storage.communities import Community
from storage.days import Wait
from storage.ride import Ride, SeatState

TRAVELLERS = "travellers"
MATCHED = "matched"
MEMORY = timedelta(days=7)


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
    day = await Day.load(context, community, when, member_ids)
    free = await asyncio.to_thread(_not_set_out, context.region, day)
    plan = await _plan(context, day, free) if free else None
    reasons = {int(it.id): Reason(Cause.TAKEN, None) for it in free}
    if plan:
        for car in plan.cars:
            await perform(partial(_offer_car, community=community, when=when, car=car))
        reasons |= {int(alone.member): alone.reason for alone in plan.alone}
    await _look_after(context, day, reasons)
    return await _count(context, day, member_ids)


def _not_set_out(region: Region, day: Day) -> list[Commuter]:
    free = day.free_candidates()
    return with_corridors(
        region, day, [it for it in free if day.ahead(int(it.id)) == day.trips(int(it.id)).keys()]
    )


async def _plan(context: Context, day: Day, free: list[Commuter]) -> Plan:
    ids = {int(it.id) for it in free}
    recent = await context.unit.read(rides.between, day.date - MEMORY, day.date - week.DAY)
    latest = {ride.driver_id: ride for ride in recent if ride.agreed and ride.driver_id in ids}
    pools = [
        (str(driver_id), passengers)
        for driver_id, ride in latest.items()
        if (passengers := tuple(str(seat.member_id) for seat in ride.agreed[1:] if seat.member_id in ids))
    ]
    balances = await context.unit.read(accounts.driving_balances, ids)
    return await plan_apart(
        Task(context.settings, free, pools, {str(key): it for key, it in balances.items()})
    )


async def _offer_car(context: Context, community: Community, when: date, car: Car) -> None:
    day = await Day.load(context, community, when, [int(key) for key in (car.driver, *car.passengers)])
    if ride := await asyncio.to_thread(_what_remains, context.region, day, car):
        await publish(context, day, None, ride, bulk=True)


def _what_remains(region: Region, day: Day, car: Car) -> Ride | None:
    """The fullest part of a planned car that can be offered, given who has changed or left since."""
    free = {it.id: it for it in day.free_candidates()}
    if car.driver not in free or free[car.driver].role is Role.PASSENGER:
        return None
    riders = [free[key] for key in car.passengers if key in free and free[key].role is not Role.DRIVER]
    for size in range(len(riders), 0, -1):
        for chosen in combinations(riders, size):
            ride = day.empty_ride(int(car.driver), SeatState.OFFERED)
            for rider in chosen:
                ride = states.add_passenger(ride, int(rider.id), rider.directions, SeatState.OFFERED)
            if offer := offerable(region, day, ride):
                return offer
    return None


async def _look_after(context: Context, planned: Day, reasons: dict[int, Reason]) -> None:
    """Those left alone get a seat outside the plan if there is one, or the reason and a place in line."""
    perform, community, when = context.deployment.perform, planned.community, planned.date
    day = await Day.load(context, community, when, reasons.keys())
    alone = [int(it.id) for it in day.free_candidates() if int(it.id) in reasons]
    for member_id in sorted(alone, key=lambda key: day.role(key) is not Role.PASSENGER):
        await perform(
            partial(
                _leave_alone, community=community, when=when, member_id=member_id, reason=reasons[member_id]
            )
        )
    for ride in planned.rides.values():
        if alone and len(ride.passengers) < ride.capacity:
            await perform(partial(line.serve_line, driver_id=ride.driver_id))


async def _leave_alone(
    context: Context, community: Community, when: date, member_id: int, reason: Reason
) -> None:
    day = await Day.load(context, community, when, [member_id])
    commuter = day.free(member_id) if member_id in day.travellers and day.is_candidate(member_id) else None
    if commuter is None:
        return
    member = day.member(member_id)
    outcome: requests.Outcome = no_match.NoMatch(when, commuter.role, tuple(commuter.directions), reason)
    if commuter.role is Role.PASSENGER:
        outcome = await requests.match(
            context, await Day.around(context, community, when, member), commuter, bulk=True
        )
    else:
        context.unit.write(days.wait, Wait(member_id, when, reason.cause, context.now))
    if isinstance(outcome, no_match.NoMatch) and not await _already_knows(
        context, day, commuter, outcome.reason
    ):
        message = no_match.no_match(voice_for(member, community), outcome, day.commute(member_id))
        context.notify(member, community, message, about=when, bulk=True, stale_at=day.last_use(member_id))


async def _already_knows(context: Context, day: Day, commuter: Commuter, reason: Reason) -> bool:
    """Someone without a car hears it once for each day. The others hear only when the reason is new."""
    if day.travellers[int(commuter.id)].waiting_since:
        return True
    recent = await context.unit.read(days.waits_of, int(commuter.id), day.date - MEMORY)
    return commuter.role is not Role.PASSENGER and any(wait.cause == reason.cause for wait in recent)


async def _count(context: Context, planned: Day, member_ids: list[int]) -> Result:
    day = await Day.load(context, planned.community, planned.date, member_ids)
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

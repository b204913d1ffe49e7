"""The evening run: plan a community's next day, and offer the plan car by car.

Each car commits alone, checked against what is true by then. A run that is cut short starts again with those
who are still free, so nobody is asked twice.
"""

import asyncio
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from itertools import combinations, islice

from bot.core import workdays
from bot.core.communities import community_by_id, schedule_evening_run
from bot.core.members import commute_of
from bot.core.region import Region
from bot.core.unit_of_work import UnitOfWork
from bot.features.evening.batches import run_each
from bot.features.evening.day_plan import LOOK_BACK, Pool, plan_day
from bot.features.evening.shortages import shortages
from bot.features.matches import requests, search, whole_day
from bot.features.matches.look_ahead import look_ahead
from bot.features.matches.views import driver_asked, only_driver_home_asked
from bot.features.rides import day_cards, states
from bot.features.rides.day import NEIGHBOURS, Day
from bot.features.rides.day_cards import Sound
from bot.features.rides.exact_stops import offerable
from bot.features.rides.publish import publish
from bot.features.rides.two_cars import Place
from bot.features.standing_pools import daily
from matching.commuter import Commuter, Direction, Role
from matching.plan import Cause, Reason
from storage.models.ride import Ride, SeatState
from storage.people import communities, members
from storage.people.communities import Community
from storage.rides import daily_counts, rides, standing_pools, waitlist
from storage.rides.waitlist import WaitlistEntry

TRAVELLERS = "travellers"
MATCHED = "matched"
MEMBERS = "members"
# A car of five passengers has this many parts, and a full minibus thousands.
PARTS_TRIED = 31


@dataclass(frozen=True)
class RunResult:
    """How many of a community travel on a date, and how many of those have a pool."""

    day: date
    travellers: int
    matched: int


async def run_as_scheduled(unit: UnitOfWork, community_id: str) -> None:
    """After downtime only the latest missed run happens, and only for those who have not set out yet."""
    community = await community_by_id(unit, community_id)
    upcoming = workdays.next_occurrence(community.run_time, community.zone, unit.now)
    await run_for_date(unit, community, workdays.today(community.zone, upcoming))
    schedule_evening_run(unit, community)


async def run_for_date(unit: UnitOfWork, community: Community, when: date) -> RunResult:
    """Confirm standing pools, plan the rest, and send each member an offer or a reason."""
    last = when + max(unit.settings.days_ahead - 1, 0) * workdays.DAY
    drivers = await unit.read(standing_pools.drivers_in, community.id)
    for day in dict.fromkeys([when, last]):
        await run_each(unit, [partial(daily.confirm, driver_id=key, when=day) for key in drivers])
    member_ids = await unit.read(members.candidates, community.id)
    plan = await plan_day(unit, community, when, len(member_ids))
    await run_each(unit, [partial(_offer_car, community=community, when=when, pool=it) for it in plan.pools])
    half_held = await _half_held(unit, community, when, member_ids)
    await run_each(unit, [partial(whole_day.complete, member_id=key, when=when) for key in half_held])
    explain = partial(_match_or_explain, community=community, when=when)
    alone = await _still_free(unit, community, when, plan.free)
    await run_each(unit, [partial(explain, member_id=key, reason=plan.reasons.get(key)) for key in alone])
    await _show_cards(unit, community, when, member_ids)
    await _look_further(unit, when, member_ids)
    return await _count(unit, community, when, member_ids)


async def _offer_car(unit: UnitOfWork, community: Community, when: date, pool: Pool) -> None:
    driver_id, passengers = pool
    day = await Day.load(unit, community, when, [driver_id, *passengers])
    if ride := await asyncio.to_thread(_fullest_offer, unit.region, day, *pool):
        await publish(unit, day, None, ride, bulk=True)


def _fullest_offer(
    region: Region, day: Day, driver_id: int, planned: Mapping[int, Sequence[Direction]]
) -> Ride | None:
    """The fullest part of a planned car that can be offered, given who has changed or left since."""
    free = {it.id: it for it in day.free_candidates()}
    if driver_id not in free or free[driver_id].role is Role.PASSENGER:
        return None
    riders = {
        key: ways
        for key in planned
        if key in free
        and free[key].role is not Role.DRIVER
        and (ways := set(free[key].directions).intersection(planned[key]))
    }
    parts = (part for size in range(len(riders), 0, -1) for part in combinations(riders, size))
    for part in islice(parts, PARTS_TRIED):
        ride = day.empty_ride(driver_id)
        for key in part:
            ride = states.add_passenger(ride, key, riders[key])
        if offer := offerable(region, day, ride):
            return offer
    return None


async def _half_held(unit: UnitOfWork, community: Community, when: date, member_ids: list[int]) -> list[int]:
    """Read from the rides, so that a run that was cut short leaves nobody held."""
    day = await Day.load(unit, community, when, member_ids)
    held = (seat for ride in day.rides.values() for seat in ride.passengers if seat.state is SeatState.HELD)
    return sorted({seat.member_id for seat in held if day.unbooked(seat.member_id)})


async def _still_free(unit: UnitOfWork, community: Community, when: date, planned: list[int]) -> list[int]:
    """Those without a car first, and drivers last, because the others may yet be put in their cars."""
    day = await Day.load(unit, community, when, planned)
    roles = {it.id: it.role for it in await asyncio.to_thread(day.free_candidates)}
    alone = [key for key in planned if key in roles]
    return sorted(alone, key=lambda key: (roles[key] is not Role.PASSENGER, roles[key] is Role.DRIVER))


async def _match_or_explain(
    unit: UnitOfWork, community: Community, when: date, member_id: int, reason: Reason | None
) -> None:
    """The plan does not know the cars formed before it, so those are tried before giving up."""
    member = await unit.read(members.get, member_id)
    if member is None or not member.candidate:
        return
    # Those who could ride have had their turn, so there is nobody to find for someone who only drives.
    settled = reason and commute_of(member).role_on(when) == Role.DRIVER
    day = await Day.around(unit, community, when, member, 0 if settled else NEIGHBOURS)
    if member_id not in day.travellers or (commuter := day.free(member_id)) is None:
        return
    if await requests.find(unit, day, commuter, bulk=True):
        return
    reason = reason or await asyncio.to_thread(search.reason_for, unit.region, day, commuter)
    recent = await unit.read(waitlist.of_member, member_id, when - LOOK_BACK)
    card = await requests.leave_waiting(unit, day, commuter, reason=reason)
    card.bulk = True
    if _already_knows(day, commuter, reason, recent):
        card.only_edit = True
    else:
        # Only somebody without a car has to do anything about it.
        card.anew, card.sound = True, Sound.BY_DAY if commuter.role is Role.PASSENGER else Sound.NONE


async def _show_cards(unit: UnitOfWork, community: Community, when: date, member_ids: list[int]) -> None:
    """Pin tomorrow's card, without a sound, for those whose ride was arranged earlier."""
    day = await Day.load(unit, community, when, member_ids)
    await run_each(unit, [partial(_show_ride, ride_id=ride.id) for ride in day.rides.values()])


async def _look_further(unit: UnitOfWork, when: date, member_ids: list[int]) -> None:
    """Another day has come into view, for those who have no car."""
    if unit.settings.days_ahead:
        found = await unit.read(members.get_many, member_ids)
        carless = [key for key, it in found.items() if commute_of(it).role_on(when) == Role.PASSENGER]
        await run_each(unit, [partial(look_ahead, member_id=key) for key in carless])


async def _show_ride(unit: UnitOfWork, ride_id: str) -> None:
    ride = await unit.read(rides.get, ride_id)
    if ride is None or not ride.open:
        return
    unit.at_commit(rides.require_unchanged, ride)
    day = await Day.of(unit, ride)
    for seat in ride.taken:
        is_carless = day.stated_role(seat.member_id) is Role.PASSENGER
        if seat.accepted and not (is_carless and day.unbooked(seat.member_id)):
            card = day_cards.update_for(unit, day, seat.member_id)
            card.place, card.bulk = Place(ride, seat), True
        elif seat.state is SeatState.HELD and is_carless:
            card = day_cards.update_for(unit, day, seat.member_id)
            view = (
                only_driver_home_asked if Direction.TO_WORK in day.unbooked(seat.member_id) else driver_asked
            )
            card.notice, card.bulk = view(day.localizer(seat.member_id), day.date), True


def _already_knows(
    day: Day, commuter: Commuter[int], reason: Reason, recent: Sequence[WaitlistEntry]
) -> bool:
    """Someone without a car hears it again after any day with a ride. The others only for a new reason."""
    if (wait := day.travellers[commuter.id].waiting) and wait.cause != waitlist.UNTOLD:
        return True
    if commuter.role is not Role.PASSENGER:
        return any(wait.cause == reason.cause for wait in recent)
    earlier = (day.date - back * workdays.DAY for back in range(1, LOOK_BACK.days + 1))
    last_day = next(
        (it for it in earlier if workdays.hours_on(day.commute(commuter.id), it, day.community)), None
    )
    was_told = any(wait.date == last_day and wait.cause != waitlist.UNTOLD for wait in recent)
    # A regular car that fails is news on any day.
    return was_told and not day.travellers[commuter.id].partners


async def _count(unit: UnitOfWork, community: Community, when: date, member_ids: list[int]) -> RunResult:
    day = await Day.load(unit, community, when, member_ids)
    travelling = [key for key in member_ids if key in day.travellers and day.trips(key)]
    unmatched = {key for key in travelling if not day.travellers[key].bookings}
    waits = await unit.read(waitlist.on_date, day.date)
    causes = Counter(wait.cause for wait in waits if wait.member_id in unmatched)
    result = RunResult(day.date, len(travelling), len(travelling) - len(unmatched))
    counts = {TRAVELLERS: result.travellers, MATCHED: result.matched} | {
        cause: causes[cause] for cause in Cause
    }
    counts |= await asyncio.to_thread(shortages, unit.region, day, unmatched)
    counts[MEMBERS] = await unit.read(communities.registered, community.id)
    unit.write(daily_counts.replace, day.community.id, day.date, counts)
    return result

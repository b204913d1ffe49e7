"""Who should share with whom on one date. The solver's process reads the members for itself.

Loading a town takes seconds of Python, which in the bot's own process would hold up every chat.
"""

import asyncio
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import partial
from itertools import product

from bot import week
from bot.clock import JumpingClock
from bot.context import Context, Deployment
from bot.planning.network import build_network
from bot.planning.sources import open_executor
from bot.region import Region, open_bare_region
from bot.rides import reach
from bot.rides.corridors import with_corridors
from bot.rides.day import Day
from bot.rides.search import STRANDED_WEIGHT
from bot.rides.solver_process import run_apart
from bot.settings import Settings
from matching.commuter import Commuter, Role
from matching.plan import Reason
from storage import accounts, members, rides
from storage.communities import Community
from storage.database import Database, backend_for

# How far back a pool counts as regular, and a reason for being alone as known.
MEMORY = timedelta(days=7)
# So few are loaded in a moment, which may show that the solver need not be started at all.
_FEW = 100


@dataclass(frozen=True)
class Task:
    commuters: Sequence[Commuter]
    regulars: Sequence[tuple[str, Sequence[str]]] = ()
    driving_balance: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class DayPlan:
    """`free` are all who were weighed. Each of the `pools` has its driver first."""

    free: list[int]
    pools: list[list[int]] = field(default_factory=list)
    reasons: dict[int, Reason] = field(default_factory=dict)


async def plan_day(context: Context, community: Community, when: date, member_count: int) -> DayPlan:
    if member_count <= _FEW:
        free = (await _load_task(context, community, when)).commuters
        if not _anybody_could_share(free):
            return DayPlan([int(it.id) for it in free])
    return await run_apart(partial(_load_and_solve, context.settings, community, when, context.now))


def solve(settings: Settings, task: Task, region: Region | None = None) -> DayPlan:
    # Imported here, so that the bot's own process never loads the LP solver.
    from matching.community import plan_community

    free = [int(it.id) for it in task.commuters]
    if not _anybody_could_share(task.commuters):
        return DayPlan(free)
    region = region or open_bare_region(settings)
    with open_executor(settings) as executor:
        plan = plan_community(
            task.commuters,
            build_network(task.commuters, region.roads, region.routing),
            stranded_weight=STRANDED_WEIGHT,
            time_limit=settings.run_seconds,
            regulars=task.regulars,
            driving_balance=task.driving_balance,
            executor=executor,
        )
    pools = [[int(key) for key in (car.driver, *car.passengers)] for car in plan.cars]
    return DayPlan(free, pools, {int(it.member): it.reason for it in plan.alone})


def _load_and_solve(settings: Settings, community: Community, when: date, now: datetime) -> DayPlan:
    region = open_bare_region(settings)

    async def load() -> Task:
        async with Database(backend_for(settings.database)) as database:
            deployment = Deployment(settings, region, database, JumpingClock(now), lambda: now)
            return await deployment.perform(partial(_load_task, community=community, when=when))

    return solve(settings, asyncio.run(load()), region)


async def _load_task(context: Context, community: Community, when: date) -> Task:
    day = await Day.load(context, community, when, await context.unit.read(members.candidates, community.id))
    free = await asyncio.to_thread(_not_set_out, context.region, day)
    ids = {int(it.id) for it in free}
    last_drivers = await context.unit.read(rides.last_drivers, when - MEMORY, when - week.DAY)
    pools = defaultdict(list)
    for member_id, driver_id in last_drivers.items():
        if member_id in ids and member_id != driver_id:
            pools[str(driver_id)].append(str(member_id))
    balances = await context.unit.read(accounts.driving_balances, ids)
    return Task(free, list(pools.items()), {str(key): it for key, it in balances.items()})


def _not_set_out(region: Region, day: Day) -> list[Commuter]:
    free = [it for it in day.free_candidates() if day.ahead(int(it.id)) == day.trips(int(it.id)).keys()]
    return with_corridors(region, day, free)


def _anybody_could_share(free: Sequence[Commuter]) -> bool:
    drivers = [it for it in free if it.role is not Role.PASSENGER]
    riders = [it for it in free if it.role is not Role.DRIVER]
    return any(reach.may_share(driver, rider) for driver, rider in product(drivers, riders))

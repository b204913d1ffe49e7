"""Who should share with whom on one date. The solver's process reads the members for itself.

Loading a town takes seconds of Python, which in the bot's own process would hold up every chat.
"""

import asyncio
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import partial
from itertools import product

from bot.core import workdays
from bot.core.executors import open_executor
from bot.core.region import Region, open_bare_region
from bot.core.settings import Settings
from bot.core.unit_of_work import UnitOfWork
from bot.features.evening.batches import Setup
from bot.features.evening.solver_process import run_in_subprocess
from bot.features.rides.day import Day
from bot.features.rides.timetable import for_engine
from bot.planning.large_network import network_for
from bot.planning.routing import Routing
from matching.commuter import Commuter, Direction, ReturnCar, Role
from matching.filters import clash, may_overlap
from matching.plan import Reason
from storage.people import balances as stored_balances
from storage.people import members
from storage.people.communities import Community
from storage.rides import rides

# How far back a pool counts as regular, and a reason for being alone as known.
LOOK_BACK = timedelta(days=7)
# So few are loaded in a moment, which may show that the solver need not be started at all.
_FEW = 100


Pool = tuple[int, dict[int, list[Direction]]]


@dataclass(frozen=True)
class PlanInput:
    """What the planner is given: who is free, last week's pools, and who has driven most."""

    commuters: Sequence[Commuter[int]]
    regulars: Sequence[tuple[int, Sequence[int]]] = ()
    driving_balance: Mapping[int, float] = field(default_factory=dict)
    routing: Routing | None = None


@dataclass(frozen=True)
class DayPlan:
    """The planner's answer, by member id.

    `free` are all who were weighed. Each of the `pools` is a driver, and each passenger's trips with them.
    """

    free: list[int]
    pools: list[Pool] = field(default_factory=list)
    reasons: dict[int, Reason] = field(default_factory=dict)


async def plan_day(unit: UnitOfWork, community: Community, when: date, member_count: int) -> DayPlan:
    """Plan everybody who is free on a date, in a subprocess unless nobody could share."""
    if member_count <= _FEW:
        free = (await _load_input(unit, community, when)).commuters
        if not _anybody_could_share(free):
            return DayPlan([it.id for it in free])
    return await run_in_subprocess(partial(_load_and_solve, Setup.of(unit), community, when))


def solve(settings: Settings, given: PlanInput, region: Region | None = None) -> DayPlan:
    """Run the planner in this process. It blocks for up to `run_seconds`."""
    # Imported here, so that the bot's own process never loads the LP solver.
    from matching.community import plan_community

    free = [it.id for it in given.commuters]
    if not _anybody_could_share(given.commuters):
        return DayPlan(free)
    region = region or open_bare_region(settings)
    with open_executor(settings) as executor:
        plan = plan_community(
            given.commuters,
            network_for(given.commuters, region.roads, given.routing or region.routing),
            return_car=ReturnCar.ANY,
            time_limit=settings.run_seconds,
            regulars=given.regulars,
            driving_balance=given.driving_balance,
            executor=executor,
        )
    pools = [
        (
            car.driver,
            {
                key: [way for way in Direction if (trip := car.trip(way)) and key in trip.passengers]
                for key in car.passengers
            },
        )
        for car in plan.cars
    ]
    return DayPlan(free, pools, {it.member: it.reason for it in plan.alone})


def _load_and_solve(setup: Setup, community: Community, when: date) -> DayPlan:
    region = setup.open_region()
    (given,) = setup.run(region, [partial(_load_input, community=community, when=when)])
    return solve(setup.settings, given, region)


async def _load_input(unit: UnitOfWork, community: Community, when: date) -> PlanInput:
    day = await Day.load(unit, community, when, await unit.read(members.candidates, community.id))
    free = await asyncio.to_thread(_not_set_out, unit.region, day)
    ids = {it.id for it in free}
    last_drivers = await unit.read(rides.last_drivers, when - LOOK_BACK, when - workdays.DAY)
    pools = defaultdict(list)
    for member_id, driver_id in last_drivers:
        if member_id in ids and member_id != driver_id:
            pools[driver_id].append(member_id)
    balances = await unit.read(stored_balances.driving_balances, ids)
    return PlanInput(free, list(pools.items()), balances, day.routing)


def _not_set_out(region: Region, day: Day) -> list[Commuter[int]]:
    free = [it for it in day.free_candidates() if day.ahead(it.id) == day.trips(it.id).keys()]
    return for_engine(region, day, free)


def _anybody_could_share(free: Sequence[Commuter[int]]) -> bool:
    drivers = [it for it in free if it.role is not Role.PASSENGER]
    riders = [it for it in free if it.role is not Role.DRIVER]
    return any(a.id != b.id and may_overlap(a, b) and not clash(a, b) for a, b in product(drivers, riders))

"""Who would have a ride if everybody in a roster joined, and whom to invite first."""

import asyncio
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from bot.core.unit_of_work import UnitOfWork
from bot.features.evening.day_plan import PlanInput, solve
from bot.features.evening.solver_process import run_in_subprocess
from bot.roster.reading import Entry, Roster, on_one_day
from geo import Map
from geo.sphere import metres_between
from matching.commuter import Commuter, Direction
from storage.people.communities import Community

SMALLEST_CLUSTER, LARGEST_CLUSTER = 15, 25
MOST_CLUSTERS = 3
MOST_SECONDS = 10
# In grouping cars, a minute between their arrivals counts as this much distance.
_METRES_A_MINUTE = 100

Car = Sequence[Entry]


@dataclass(frozen=True)
class Forecast:
    """For the busiest weekday.

    Everybody in one of the `clusters` shares their car to work within it. `districts` are each one's
    commonest.
    """

    travellers: int
    sharing: int
    clusters: list[list[Entry]]
    districts: list[list[str]]


async def forecast(unit: UnitOfWork, community: Community, roster: Roster) -> Forecast:
    entries = on_one_day(roster, None).entries
    numbers = {it.commuter.id: number for number, it in enumerate(entries)}
    commuters = [_as_a_member(it.commuter, numbers, community) for it in entries]
    settings = unit.settings.model_copy(update={"run_seconds": min(unit.settings.run_seconds, MOST_SECONDS)})
    plan = await run_in_subprocess(partial(solve, settings, PlanInput(commuters)))
    sharing = {key for driver, passengers in plan.pools for key in (driver, *passengers)}
    cars = [
        [entries[driver], *(entries[key] for key, ways in passengers.items() if Direction.TO_WORK in ways)]
        for driver, passengers in plan.pools
    ]
    found = clusters([it for it in cars if len(it) > 1])
    districts = await asyncio.to_thread(lambda: [_districts(unit.region.map, it) for it in found])
    return Forecast(len(entries), len(sharing), found, districts)


def clusters(cars: Sequence[Car]) -> list[list[Entry]]:
    """The tightest groups of whole cars. Too few people for one group are all the first."""
    left, found = list(cars), list[list[Entry]]()
    while left and len(found) < MOST_CLUSTERS:
        gaps, sizes = _gaps(left), np.array([len(it) for it in left])
        order = gaps.argsort(axis=1, kind="stable")
        people = sizes[order].cumsum(axis=1)
        counts = np.minimum(
            (people < SMALLEST_CLUSTER).sum(axis=1) + 1, (people <= LARGEST_CLUSTER).sum(axis=1)
        ).clip(1)
        seed = min(range(len(left)), key=lambda it: gaps[it, order[it, : counts[it]]].mean())
        chosen = set(order[seed, : counts[seed]].tolist())
        cluster = [entry for at in sorted(chosen) for entry in left[at]]
        if found and len(cluster) < SMALLEST_CLUSTER:
            break
        found.append(cluster)
        left = [car for at, car in enumerate(left) if at not in chosen]
    return found


def commonest(names: Sequence[str], count: int) -> list[str]:
    return [name for name, _ in Counter(filter(None, names)).most_common(count)]


def _districts(town: Map | None, cluster: Sequence[Entry]) -> list[str]:
    return commonest(
        [(town and town.addresses.district_at(it.home.point)) or it.home.area for it in cluster], 2
    )


def _gaps(cars: Sequence[Car]) -> NDArray[np.float64]:
    homes, works = (
        np.array([np.mean([getattr(it, end).point for it in car], axis=0) for car in cars])
        for end in ("home", "work")
    )
    minutes = np.array([(car[0].commuter.arrive or 0) / 60 for car in cars])
    apart = metres_between(homes[:, None], homes) + metres_between(works[:, None], works)
    return np.asarray(apart + _METRES_A_MINUTE * abs(minutes[:, None] - minutes))


def _as_a_member(one: Commuter, numbers: Mapping[str, int], community: Community) -> Commuter[int]:
    """With the bot's limit on a driver's extra time, and picked up at the door."""
    member: Any = replace(
        one,
        favourites=frozenset(),
        communities=None,
        walk_metres=0,
        max_driving_extra_seconds=60 * community.driver_extra_minutes
        if one.max_extra_seconds is None
        else None,
    )
    blocked = frozenset(numbers[it] for it in one.never_with if it in numbers)
    return cast(Commuter[int], replace(member, id=numbers[one.id], never_with=blocked))

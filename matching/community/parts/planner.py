"""Plans a large community in parts, so that memory grows with the people and not with their square.

The first pass cuts the people into parts, and plans each on tables of its own. Every later pass cuts the
*cars* and those left alone somewhere else, plans each new part again, and keeps what is better. So whoever
lay at a seam comes to lie inside a part.
"""

import gc
import math
import time
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import Generic

import numpy as np

from matching.checker import check_plan, require
from matching.community.columns import PADDING, Columns
from matching.community.links import UNLINKED, links_of, one_way_trips
from matching.community.outcome import plan_of
from matching.community.parts.bound import full_cars_bound
from matching.community.parts.solving import Earlier, Part, Solved, solve_part
from matching.community.parts.splitting import features_of, split
from matching.community.parts.timetables import write_timetables
from matching.community.parts.workers import Job, Workers
from matching.community.progress import Progress, part_of
from matching.commuter import Commuter, Direction, Id, ReturnCar, Role
from matching.cores import Cores
from matching.costs import alone_cost
from matching.deadline import Deadline
from matching.kernel import Integers
from matching.network import NetworkSource
from matching.plan import Plan, Reason

PART_MEMBERS = 1500
PART_BYTES = 100e6
FIRST_PASS_SHARE = 0.6
# Mending ends when so many passes in a row have gained less than this share of the cost, or after the last.
IDLE_PASSES, SMALL_GAIN, MOST_PASSES = 2, 2e-4, 40
# Kept back for the tables of the timetables, beside what the planner keeps back anyway.
SECONDS_PER_TRIP = 0.0001
ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000


@dataclass(frozen=True)
class Goals(Generic[Id]):
    """The arguments of `plan_community` that decide which plan is best."""

    return_car: ReturnCar
    stranded_weight: float
    regulars: Sequence[tuple[Id, Sequence[Id]]]
    driving_balance: Mapping[Id, float]
    seed: int


@contextmanager
def _rare_collections() -> Iterator[None]:
    """Each full collection walks millions of objects, none of which is in a cycle."""
    usual = gc.get_threshold()
    gc.set_threshold(max(usual[0], ALLOCATIONS_BETWEEN_COLLECTIONS), *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)


@_rare_collections()
def plan_in_parts(
    commuters: Sequence[Commuter[Id]],
    source: NetworkSource,
    goals: Goals[Id],
    deadline: Deadline,
    executor: Executor | None,
    progress: Progress,
) -> Plan[Id]:
    members = one_way_trips(commuters, source) if goals.return_car is ReturnCar.ANY else list(commuters)
    state, searching = _Passes(members, source, goals), deadline.earlier(SECONDS_PER_TRIP * len(members))
    with ExitStack() as exits:
        if executor is None:
            executor = ThreadPoolExecutor(Cores().count, "carpool-part")
            exits.callback(executor.shutdown, wait=False, cancel_futures=True)
        workers = Workers(executor)
        state.run(state.first_parts(), searching.share(FIRST_PASS_SHARE), workers, part_of(progress, 0, 0.3))
        state.mend(searching, workers, part_of(progress, 0.3, 1))
        progress("Writing timetables", 1.0)
        routes = [row[row >= 0].tolist() for row in state.pools.stops]
        cars, legs = write_timetables(routes, members, source, goals.return_car, workers, deadline)
    bound = full_cars_bound(members, state.alone, source)
    plan = plan_of(routes, cars, bound, state.alone, members, state.reasons, goals.return_car)
    require(check_plan(plan, {it.id: it for it in commuters}, legs, stranded_weight=goals.stranded_weight))
    return replace(plan, in_parts=True)


class _Passes(Generic[Id]):
    """The plan so far, which each pass changes part by part."""

    def __init__(self, members: Sequence[Commuter[Id]], source: NetworkSource, goals: Goals[Id]) -> None:
        self._members, self._source, self._goals = members, source, goals
        self._random = np.random.default_rng(goals.seed % 2**64)
        self._seats = max([1, *(it.seats for it in members if it.role is not Role.PASSENGER)])
        self._goes_home_first = np.array([it.directions[:1] == (Direction.TO_HOME,) for it in members])
        self._duals, self._is_planned = np.zeros(len(members)), False
        self._regulars: dict[Id, list[tuple[Id, Sequence[Id]]]] = defaultdict(list)
        for pool in goals.regulars:
            self._regulars[pool[0]].append(pool)
        self.alone = np.array([alone_cost(it, source, goals.stranded_weight) for it in members])
        self.links, self.features = links_of(members), features_of(members)
        self.pools = Columns.blank(0, self._seats)
        self.reasons: dict[int, Reason] = {}

    @property
    def cost(self) -> float:
        return float(self.alone.sum() - self.pools.saving.sum())

    def first_parts(self) -> list[Integers]:
        """A person's two trips stay together, so that their role can be chosen."""
        numbers = np.arange(len(self.links), dtype=np.int32)
        return self._parts(np.where(self.links == UNLINKED, numbers, np.minimum(numbers, self.links)), None)

    def _mending_parts(self) -> list[Integers]:
        """A car stays together, and a part has one direction."""
        parts = self._parts(self._drivers(), self._random)
        return [parts[number] for number in self._random.permutation(len(parts))]

    def mend(self, deadline: Deadline, workers: Workers, progress: Progress) -> None:
        allowed, idle = deadline.seconds_left, 0
        for done in range(MOST_PASSES):
            if deadline.passed or idle == IDLE_PASSES:
                break
            spent = 1 - deadline.seconds_left / allowed if math.isfinite(allowed) else done / MOST_PASSES
            before = self.cost
            self.run(self._mending_parts(), deadline, workers, part_of(progress, spent, spent))
            idle = idle + 1 if before - self.cost < SMALL_GAIN * before else 0

    def run(
        self, parts: Sequence[Integers], deadline: Deadline, workers: Workers, progress: Progress
    ) -> None:
        stage = "Improving the plan" if self._is_planned else "Finding good cars"
        for done, (part, solved) in enumerate(workers.run(self._jobs(parts, deadline))):
            others = self.pools.take(~np.isin(self.pools.members[:, 0], part))
            self.pools = others.plus(solved.pools.renumbered(part, self._seats))
            self._duals[part] = solved.duals
            self.reasons |= {int(part[number]): reason for number, reason in solved.reasons.items()}
            progress(stage, (done + 1) / len(parts))
        self._is_planned = True

    def _parts(self, leaders: Integers, random: np.random.Generator | None) -> list[Integers]:
        """Members who have the same leader stay together."""
        parts = []
        for homeward in (False, True):
            numbers = np.flatnonzero(self._goes_home_first[leaders] == homeward).astype(np.int32)
            if len(numbers):
                units = np.unique(leaders[numbers], return_inverse=True)[1].astype(np.int32)
                parts += self._split(numbers, units, random)
        return parts

    def _split(
        self, numbers: Integers, units: Integers, random: np.random.Generator | None
    ) -> list[Integers]:
        def members_of(rows: Integers) -> Integers:
            return numbers[np.isin(units, rows)]

        def fits(rows: Integers) -> bool:
            return self._source.table_bytes([self._members[it] for it in members_of(rows)]) <= PART_BYTES

        own = self.features[numbers].T
        with np.errstate(invalid="ignore"):
            means = [np.bincount(units, np.nan_to_num(it)) / np.bincount(units, ~np.isnan(it)) for it in own]
        sizes = np.bincount(units).astype(np.int32)
        return list(map(members_of, split(np.column_stack(means), sizes, PART_MEMBERS, fits, random)))

    def _drivers(self) -> Integers:
        """Each member's driver. Those who are alone are their own."""
        drivers = np.arange(len(self.links) + 1, dtype=np.int32)
        drivers[self.pools.members] = self.pools.members[:, :1]
        return drivers[:-1]

    def _jobs(self, parts: Sequence[Integers], deadline: Deadline) -> Iterator[tuple[Integers, Job[Solved]]]:
        """In the first pass each gets its share of the time. In a later one, the last may get none."""
        seconds, balance = deadline.seconds_left, self._goals.driving_balance
        due = time.time() + seconds
        for numbers in parts:
            if self._is_planned and deadline.passed:
                return
            members = [self._members[number] for number in numbers]
            regulars = [pool for key in {it.id for it in members} for pool in self._regulars.get(key, ())]
            earlier = self._earlier(numbers) if self._is_planned else None
            part = Part(
                members,
                self._goals.stranded_weight,
                [*regulars, *self._other_cars(numbers)],
                {it.id: balance[it.id] for it in members if it.id in balance},
                earlier,
                seconds if earlier else seconds * min(Cores().count / len(parts), 1),
                due,
                int(self._random.integers(2**62)),
            )
            unchanged = Solved(earlier.pools, earlier.duals, {}) if earlier else None
            yield numbers, Job(partial(solve_part, part), self._source.recipe(members), due, unchanged)

    def _earlier(self, part: Integers) -> Earlier:
        local = np.full(len(self.links), PADDING, np.int32)
        local[part] = np.arange(len(part))
        pools = self.pools.take(local[self.pools.members[:, 0]] != PADDING).renumbered(local, self._seats)
        return Earlier(pools, self._duals[part], self.links[part] != UNLINKED)

    def _other_cars(self, part: Integers) -> list[tuple[Id, Sequence[Id]]]:
        """A passenger's driver on their other trip counts as their regular one, so that is preferred."""
        others = self.links[part][self.links[part] != UNLINKED]
        pairs = zip(self._drivers()[others].tolist(), others.tolist(), strict=True)
        return [(self._members[driver].id, [self._members[it].id]) for driver, it in pairs if driver != it]

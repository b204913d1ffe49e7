"""Ruin and recreate: free some related cars, dive again among their members, and keep what is better."""

import threading

import numpy as np
from scipy.sparse import csr_array, diags_array
from scipy.sparse.csgraph import connected_components

from matching.community.columns import PADDING, Columns
from matching.community.dive import DiveSettings, dive
from matching.community.duals import Duals
from matching.community.links import UNLINKED
from matching.community.progress import Progress
from matching.community.relaxation import Relaxation
from matching.community.seating import Seating
from matching.cores import Cores
from matching.deadline import Deadline
from matching.kernel import Flags, Integers

# Each try draws its size and its temperature, as a share of a typical member's cost, from these ranges.
REGION_MEMBERS = (60, 200)
TEMPERATURES = (0.005, 0.015)
STRIDE = 0.1
ROUNDS_PER_PRICING = 3
NOISE = 1.0
# A region follows a random walk of so many hops, through pools about this near their members' duals.
AFFINITY_TEMPERATURE = 0.03
HOPS = 4
LEAST_RANDOM_WEIGHT = 0.3
# The local search ends when every member has been freed this often, on average, without a gain.
MOST_IDLE_ROUNDS = 25
# It also ends this near the bound, where nobody would wait for the rest.
NEAR_ENOUGH = 2e-4


class LocalSearch:
    """Improves a plan, region by region.

    Threads work on regions that share no member, so each may replace its own cars at any time.
    """

    def __init__(self, relaxation: Relaxation, plan: Columns, seed: int) -> None:
        self.plan, self._relaxation, self._graph = plan, relaxation, relaxation.graph
        self._members = len(self._graph.alone)
        self._random, self._lock = np.random.default_rng(seed % 2**64), threading.Lock()
        self._busy, self._freed_without_gain = np.zeros(self._members, np.bool_), 0
        self._everybody = Seating.at_first(self._graph)
        self._affinity = _affinity(
            relaxation.columns, relaxation.duals, AFFINITY_TEMPERATURE * self._graph.scale
        )

    def run(self, deadline: Deadline, cores: Cores, progress: Progress) -> None:
        most, allowed = MOST_IDLE_ROUNDS * self._members, deadline.seconds_left
        enough = self._graph.alone.sum() - self._relaxation.bound * (1 + NEAR_ENOUGH)

        def work(thread: int) -> None:
            shown = 0.0
            while self._freed_without_gain < most and not halt[0] and self.plan.value.sum() < enough:
                self._recreate(deadline)
                if thread == 0:
                    spent = 1 - deadline.seconds_left / allowed if np.isfinite(allowed) else 0.0
                    shown = max(shown, spent, self._freed_without_gain / most)
                    progress("Improving the plan", shown)

        with deadline.halt_flag() as halt:
            cores.map(work, range(max(1, min(cores.count, self._members // (2 * REGION_MEMBERS[1])))))

    def _recreate(self, deadline: Deadline) -> None:
        relaxation = self._relaxation
        with self._lock:
            region, seed = self._region(), int(self._random.integers(2**62))
            settings = DiveSettings(
                self._random.uniform(*TEMPERATURES) * self._graph.scale,
                STRIDE,
                ROUNDS_PER_PRICING,
                NOISE,
                seed,
            )
            self._busy |= region
            old = self.plan.take(region[self.plan.members[:, 0]])
            seating = self._everybody.among(region, self.plan.riding(self._members))
        known = old.plus(relaxation.columns.take(seating.allows(relaxation.columns)))
        graph = self._graph.among(seating.may_drive, seating.may_ride)
        new = dive(graph, seating, relaxation.pricer, known, relaxation.duals, settings, deadline)
        best = best_of_both(old, new, graph.links)
        gained = best.value.sum() - old.value.sum() > 1e-9 * self._graph.scale
        with self._lock:
            self.plan = self.plan.take(~region[self.plan.members[:, 0]]).plus(best)
            self._busy &= ~region
            self._freed_without_gain = 0 if gained else self._freed_without_gain + region.sum()

    def _region(self) -> Flags:
        """Whole cars and lone members, taken by how likely a walk from a random member is to reach them."""
        car = self._drivers()
        sizes, reach = np.bincount(car, minlength=self._members), np.zeros(self._members)
        reach[self._random.choice(np.flatnonzero(~self._busy))] = 1.0
        for _ in range(HOPS):
            reach += self._affinity @ reach
            reach += np.append(reach, 0.0)[self._graph.links]
            by_car = np.bincount(car, reach, self._members)
            reach = np.where(self._busy, 0.0, by_car[car] / sizes[car])
        reached = np.flatnonzero(sizes * reach)
        order = reached[
            np.argsort(-reach[reached] * self._random.uniform(LEAST_RANDOM_WEIGHT, 1, len(reached)))
        ]
        count = 1 + np.searchsorted(sizes[order].cumsum(), self._random.integers(*REGION_MEMBERS))
        return np.isin(car, order[:count])

    def _drivers(self) -> Integers:
        """Each member's driver. Those who are alone are their own."""
        drivers = np.arange(self._members + 1, dtype=np.int32)
        drivers[self.plan.members] = self.plan.members[:, :1]
        return drivers[:-1]


def best_of_both(old: Columns, new: Columns, links: Integers) -> Columns:
    """Cars that two plans chain together by shared members form parts. Each takes its better plan.

    Whoever changes roles chains their two trips. A part that changes only one of them keeps the old plan.
    """
    both, members = old.plus(new), len(links)
    changed = (old.riding(members) != new.riding(members)) & (links != UNLINKED)
    pools, seats = np.nonzero(both.members != PADDING)
    starts = np.concatenate([both.members[pools, 0], np.flatnonzero(changed)])
    ends = np.concatenate([both.members[pools, seats], links[changed]])
    edges = csr_array((np.ones(len(starts)), (starts, ends)), (members, members))
    parts, part = connected_components(edges, directed=False)
    is_new, part_of_pool = np.arange(both.size) >= old.size, part[both.members[:, 0]]
    gain = np.bincount(part_of_pool, np.where(is_new, both.value, -both.value), parts)
    gain[part[changed & ~changed[links]]] = -1
    return both.take(is_new == (gain[part_of_pool] >= 0))


def _affinity(columns: Columns, duals: Duals, temperature: float) -> csr_array:
    """The chance of stepping from one member to another through a promising pool."""
    seated = columns.incidence(len(duals.own))
    promise = 1 / (1 + (duals.shortfall(columns).clip(min=0) / temperature) ** 2)
    steps = (seated.T * promise) @ seated
    steps -= diags_array(steps.diagonal())
    return csr_array(steps / steps.sum(axis=0).clip(min=1e-12))

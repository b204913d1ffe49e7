"""Plans one group, as set partitioning: everybody is in exactly one pool, or alone.

Column generation relaxes the problem, and a dive turns that into a first plan. Exact pricing then proves
a bound. A small group's gap is closed by an integer program, and what time is left goes to the local search.
Each step has a share of the time that remains, so there is a good plan whenever the run must end.
"""

from functools import cache
from typing import NamedTuple

from matching.community.columns import Columns
from matching.community.dive import DiveSettings, dive
from matching.community.integer_program import close_gap
from matching.community.local_search import LocalSearch
from matching.community.memory import release_freed_memory
from matching.community.pair_graph import PairGraph, build_pair_graph
from matching.community.progress import Progress, part_of, silent
from matching.community.relaxation import ROUNDS, WIDE_ROUNDS, Relaxation
from matching.community.seating import Seating
from matching.commuter import Commuter, Direction
from matching.cores import ONE_CORE, Cores
from matching.deadline import Deadline
from matching.network import Network
from matching.sparse.needed_legs import Trips, needed_legs, steps_of

# Costs are float32, so a plan this near its bound is as good as any.
PROOF_TOLERANCE = 1e-7
PROVABLE_MEMBERS = 300
WIDE_MEMBERS = 5000


class Solution(NamedTuple):
    """The pools chosen for a group.

    No plan of the group costs less than `bound`.
    """

    pools: Columns
    bound: float


def is_proven(cost: float, bound: float) -> bool:
    return bool(cost - bound <= PROOF_TOLERANCE * cost)


def solve(
    graph: PairGraph, deadline: Deadline, cores: Cores, seed: int, progress: Progress = silent
) -> Solution:
    """Plan one group.

    The bound is on true costs, so a graph with bonuses is relaxed once more without them.
    """
    if not graph.pairs["bonus"].any():
        return _solve(graph, deadline, cores, seed, progress)
    plain, bounding = Relaxation(graph.without_bonuses(), cores), deadline.share(0.4)
    plain.generate(bounding.share(0.4), part_of(progress, 0.0, 0.15))
    plain.tighten(bounding, bounding, part_of(progress, 0.15, 0.3))
    pools, bound = _solve(graph, deadline, cores, seed, part_of(progress, 0.3, 1.0))
    return Solution(pools, max(bound, plain.bound))


def _solve(graph: PairGraph, deadline: Deadline, cores: Cores, seed: int, progress: Progress) -> Solution:
    relaxation = Relaxation(graph, cores)
    is_wide = len(graph.alone) >= WIDE_MEMBERS
    share, rounds = (0.45, WIDE_ROUNDS) if is_wide else (0.35, ROUNDS)
    relaxation.generate(deadline.share(share), part_of(progress, 0.0, 0.15), rounds)
    if is_wide:
        release_freed_memory()
    progress("Choosing a plan", 0.15)
    settings = DiveSettings(temperature=0.01 * graph.scale, stride=0.05, rounds_per_pricing=4)
    known = relaxation.pricer, relaxation.columns, relaxation.duals
    plan = dive(graph, Seating.at_first(graph), *known, settings, deadline.share(0.5), cores)
    if deadline.passed:
        return Solution(plan, relaxation.bound)
    if is_wide:
        release_freed_memory()
    relaxation.tighten(deadline.share(0.9), deadline.share(0.35), part_of(progress, 0.2, 0.35))
    bound = relaxation.bound

    def is_open() -> bool:
        return not (deadline.passed or is_proven(graph.alone.sum() - plan.value.sum(), bound))

    if is_open() and len(graph.alone) <= PROVABLE_MEMBERS:
        progress("Proving the plan", 0.35)
        plan, bound = close_gap(relaxation, plan, deadline.share(0.6), cores)
    if is_open():
        local_search = LocalSearch(relaxation, plan, seed)
        local_search.run(deadline, cores, part_of(progress, 0.35, 1.0))
        plan = local_search.plan
    return Solution(plan, bound)


@cache
def load_kernels() -> None:
    """Compile the planner's kernels, or load them from the cache."""
    home, work, legs = (0.0, 0.0), (0.0, 1.0), [[0, 600], [600, 0]]
    network = Network.of([home, work], cost=legs, seconds=legs, metres=legs, metric=True)
    pair = [Commuter(name, home, work, arrive=8 * 3600) for name in "ab"]
    solve(build_pair_graph(pair, network, 1.0, ONE_CORE), Deadline.after(0), ONE_CORE, seed=0)
    trips = Trips.of(pair, Direction.TO_WORK, network.rows, network)
    needed_legs(trips, trips.drives, steps_of(network.cells[0]), ONE_CORE)

"""Plans one part, here or on a worker, which needs nothing but what it is sent."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from matching.community.bonuses import with_bonuses
from matching.community.columns import PADDING, Columns
from matching.community.dive import DiveSettings, dive
from matching.community.duals import Duals
from matching.community.links import UNLINKED
from matching.community.local_search import LocalSearch, best_of_both
from matching.community.outcome import reasons_of
from matching.community.pair_graph import PairGraph, build_pair_graph
from matching.community.progress import silent
from matching.community.relaxation import ROUNDS, Relaxation
from matching.community.seating import Seating
from matching.community.solving import load_kernels
from matching.commuter import Commuter, Id
from matching.cores import ONE_CORE
from matching.deadline import Deadline
from matching.kernel import Flags, Floats
from matching.network import Network
from matching.plan import Reason
from matching.reasons import Explainer
from matching.search.closure import with_floors

# The coldest rounds serve mostly the bound, which a part does not give. Mending starts from known duals.
FIRST_ROUNDS = ROUNDS[:7]
MENDING_ROUNDS = ROUNDS[3:8]


class Earlier(NamedTuple):
    """How a part's members stand. Those who are `bound` keep their role, which their other trip has fixed."""

    pools: Columns
    duals: Floats
    bound: Flags


@dataclass(frozen=True)
class Part(Generic[Id]):
    """It may wait in a queue, so besides its `seconds` it is `due` by the wall clock."""

    members: Sequence[Commuter[Id]]
    stranded_weight: float
    regulars: Sequence[tuple[Id, Sequence[Id]]]
    driving_balance: Mapping[Id, float]
    earlier: Earlier | None
    seconds: float
    due: float
    seed: int


class Solved(NamedTuple):
    """In the part's own numbers. Reasons are found only the first time."""

    pools: Columns
    duals: Floats
    reasons: dict[int, Reason]


def solve_part(part: Part[Id], network: Network) -> Solved:
    load_kernels()
    deadline = Deadline.after(min(part.seconds, max(0.0, part.due - time.time())))
    began = Deadline.after(0)
    network, _ = with_floors(network, part.members, deadline.share(0.3))
    plain = build_pair_graph(part.members, network, part.stranded_weight, ONE_CORE).without_one_way_lifts()
    graph = with_bonuses(plain, part.members, network, part.regulars, part.driving_balance)
    if part.earlier:
        return _mend(graph, part.earlier, deadline, began, part.seed)
    reasons = reasons_of(
        plain, Explainer(part.members, network, plain.instance, part.stranded_weight), ONE_CORE
    )
    relaxation = Relaxation(graph, ONE_CORE)
    relaxation.generate(deadline.share(0.5), silent, FIRST_ROUNDS)
    pools, duals = _dive(relaxation, deadline), relaxation.duals
    return Solved(pools, duals.own + duals.transfer * pools.riding(len(graph.alone)), reasons)


def _dive(relaxation: Relaxation, deadline: Deadline) -> Columns:
    graph = relaxation.graph
    settings = DiveSettings(temperature=0.01 * graph.scale, stride=0.1, rounds_per_pricing=4)
    known = relaxation.pricer, relaxation.columns, relaxation.duals
    return dive(graph, Seating.at_first(graph), *known, settings, deadline)


def _mend(graph: PairGraph, earlier: Earlier, deadline: Deadline, began: Deadline, seed: int) -> Solved:
    """A passenger who must keep a seat is dearer to leave alone, and a change that still does is refused."""
    count = len(graph.alone)
    owed = earlier.bound & earlier.pools.riding(count)
    stakes: Floats = np.where(owed, graph.scale, 0.0)
    graph = graph.among(~owed, owed | ~earlier.bound)._replace(alone=graph.alone + stakes)
    relaxation = Relaxation(graph, ONE_CORE)
    relaxation.duals = Duals.without_transfers((earlier.duals + stakes).clip(min=0))
    relaxation.generate(deadline.share(0.4), silent, MENDING_ROUNDS)
    old = _valued(earlier.pools.with_seats(graph.seats), graph, stakes)
    search = LocalSearch(relaxation, best_of_both(old, _dive(relaxation, deadline), graph.links), seed)
    # As long again as the part has taken.
    search.run(Deadline.after(min(began.seconds_ago, deadline.seconds_left)), ONE_CORE, silent)
    # Each who is bound is linked to one more member, whose role never changes.
    links = np.append(np.where(earlier.bound, count, UNLINKED), UNLINKED).astype(np.int32)
    pools = best_of_both(old, search.plan, links)
    return Solved(
        pools._replace(saving=pools.saving - pools.total(stakes)), relaxation.duals.own - stakes, {}
    )


def _valued(pools: Columns, graph: PairGraph, stakes: Floats) -> Columns:
    """Pools from another part, by this graph's stakes and bonuses."""
    count, saving = len(stakes), pools.saving + pools.total(stakes)
    bonuses = csr_array(
        (graph.pairs["bonus"].copy(), graph.pairs["passenger"].copy(), graph.starts), (count, count)
    )
    rows, seats = np.nonzero(pools.members[:, 1:] != PADDING)
    each = bonuses[pools.members[rows, 0], pools.members[rows, seats + 1]] if len(rows) else []
    return pools._replace(saving=saving, value=saving + np.bincount(rows, each, pools.size))

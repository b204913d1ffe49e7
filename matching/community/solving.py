"""Plans one group."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from matching.community.columns import Columns
from matching.community.cores import ONE_CORE, Cores
from matching.community.dive import dive
from matching.community.market import Market, open_market
from matching.community.pricing import Pricer
from matching.community.relaxation import Relaxation
from matching.commuter import Commuter
from matching.deadline import Deadline
from matching.network import Network

# Costs are float32, so a plan this near its bound is as good as any.
PROOF_TOLERANCE = 1e-7


class Solution(NamedTuple):
    """No plan of the group costs less than `bound`."""

    pools: Columns
    bound: float


def is_proven(cost: float, bound: float) -> bool:
    return bool(cost - bound <= PROOF_TOLERANCE * cost)


def solve(
    market: Market,
    deadline: Deadline,
    cores: Cores,
    seed: int,
    progress: Callable[[str, float], None] = lambda stage, share: None,
) -> Solution:
    pricer = Pricer(market, cores)
    relaxation = Relaxation(market, pricer)
    relaxation.generate(deadline.share(0.5))
    pools = dive(market, pricer, relaxation.columns, relaxation.claims, deadline)
    return Solution(pools, 0.0)


@cache
def load_kernels() -> None:
    """Compile the planner's kernels, or load them from the cache."""
    home, work, legs = (0.0, 0.0), (0.0, 1.0), [[0, 600], [600, 0]]
    network = Network.of([home, work], cost=legs, seconds=legs, metres=legs, metric=True)
    pair = [Commuter(name, home, work, arrive=8 * 3600) for name in "ab"]
    solve(open_market(pair, network, 1.0, ONE_CORE), Deadline.after(0), ONE_CORE, seed=0)

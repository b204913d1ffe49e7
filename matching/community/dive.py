"""From the relaxation to a plan: fix the likeliest pools, settle the rest anew, and repeat."""

from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from matching.community.claims import settle
from matching.community.columns import PADDING, Columns
from matching.community.market import Market
from matching.community.pricing import Effort, Pricer
from matching.cores import ONE_CORE, Cores
from matching.deadline import Deadline
from matching.kernel import Flags, Floats, Integers, kernel

SWEEPS = 30
# A pool with this share is fixed without counting towards the round's stride.
CERTAIN = 0.95
EFFORT = Effort(pools=6, neighbours=24, steps=2000, bidding=0.4)
# Before it ends, a dive looks this hard for any pool among those still alone.
LAST_EFFORT = Effort(pools=6, neighbours=200, steps=2000, bidding=0.4)
HURRIED_EFFORT = Effort(pools=6, neighbours=8, steps=200, bidding=0.8)


class Style(NamedTuple):
    """`stride` is the part of the remaining cars that a round fixes. `noise` is in units of `heat`."""

    heat: float
    stride: float
    rounds_per_pricing: int
    noise: float = 0.0
    seed: int = 0


def dive(
    market: Market,
    pricer: Pricer,
    columns: Columns,
    claims: Floats,
    style: Style,
    deadline: Deadline,
    cores: Cores = ONE_CORE,
) -> Columns:
    """A whole plan. Past the deadline it fixes all that it can in each round, and so ends in a few."""
    claims, free, never = claims.copy(), np.ones(len(claims), np.bool_), np.zeros(1, np.bool_)
    plan, chosen = Columns.blank(0, pricer.seats), []
    for done in count():
        hurried, exhausted = deadline.passed, done > 0 and not columns.size
        if exhausted:
            claims[:] = 0.0
        if not columns.size or (done % style.rounds_per_pricing == 0 and not hurried):
            market = market.among(free) if done else market
            effort = HURRIED_EFFORT if hurried else LAST_EFFORT if exhausted else EFFORT
            found = pricer.price(market, claims, effort, margin=4 * style.heat, halt=never, cores=cores)
            columns = columns.plus(found.columns).distinct()
            if exhausted and not columns.size:
                break
        shares = settle(_jittered(columns, style), claims, style.heat, SWEEPS)
        if not (hurried or shares.any()):
            continue
        wanted = columns.size if hurried else max(1, int(style.stride * shares.sum()))
        fixed, alive = np.zeros((2, columns.size), np.bool_)
        _fix(columns.members, shares, np.argsort(-shares), wanted, free, fixed, alive)
        chosen.append(columns.take(fixed))
        columns = columns.take(alive)
    return plan.plus(*chosen)


def _jittered(columns: Columns, style: Style) -> Columns:
    """The same pool gets the same nudge throughout one dive, and another in the next."""
    if not style.noise:
        return columns
    draws = (columns.key * np.uint64(2 * style.seed + 1)).view(np.int64) / 2.0**63
    return columns._replace(worth=columns.worth + style.noise * style.heat * draws)


@kernel
def _fix(
    members: Integers,
    shares: Floats,
    order: NDArray[np.intp],
    wanted: int,
    free: Flags,
    fixed: Flags,
    alive: Flags,
) -> None:
    """Fix pools in this order, then mark those whose members are all still free."""
    for index in range(len(order)):
        pool, possible = order[index], True
        for seat in range(members.shape[1]):
            possible &= members[pool, seat] == PADDING or free[members[pool, seat]]
        if possible and wanted > 0:
            fixed[pool] = True
            wanted -= shares[pool] < CERTAIN
            for seat in range(members.shape[1]):
                if members[pool, seat] != PADDING:
                    free[members[pool, seat]] = False
        else:
            alive[pool] = possible

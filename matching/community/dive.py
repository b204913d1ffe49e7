"""From the relaxation to a plan: fix the likeliest pools, solve the rest anew, and repeat."""

from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from matching.community.columns import PADDING, Columns
from matching.community.duals import Duals, solve_duals
from matching.community.links import UNLINKED
from matching.community.pair_graph import PairGraph
from matching.community.pricing import Pricer, PricingLimits
from matching.community.seating import Seating, is_open, seat_member
from matching.cores import ONE_CORE, Cores
from matching.deadline import Deadline
from matching.kernel import Flags, Floats, Integers, kernel

SWEEPS = 30
# A pool with this share is fixed without counting towards the round's stride.
CERTAIN = 0.95
# Under this share, a pool that commits a passenger's other trip is not worth the risk.
LEAST_LINKED_SHARE = 0.1
# After so many rounds without a pool to fix, the known ones are given up.
MOST_IDLE_ROUNDS = 3
LIMITS = PricingLimits(pools=6, neighbours=24, steps=2000, bidding=0.4)
# Before it ends, a dive looks this hard for any pool among those still alone.
LAST_LIMITS = PricingLimits(pools=6, neighbours=200, steps=2000, bidding=0.4)
HURRIED_LIMITS = PricingLimits(pools=6, neighbours=8, steps=200, bidding=0.8)


class DiveSettings(NamedTuple):
    """How greedy and how random a dive is.

    `stride` is the part of the remaining cars that a round fixes. `noise` is in units of `temperature`.
    """

    temperature: float
    stride: float
    rounds_per_pricing: int
    noise: float = 0.0
    seed: int = 0


def dive(
    graph: PairGraph,
    seating: Seating,
    pricer: Pricer,
    columns: Columns,
    duals: Duals,
    settings: DiveSettings,
    deadline: Deadline,
    cores: Cores = ONE_CORE,
) -> Columns:
    """Pools for all whom the seating leaves open.

    A passenger who is left with one seat of two loses that too, and the rest of that car are seated anew.
    Only a seat that the seating owed from the start can stay missing.
    """
    plan, start, known = Columns.blank(0, pricer.seats), seating, columns
    barred = np.zeros(len(graph.alone), np.bool_)
    while True:
        seating = seating.copy()
        plan = plan.plus(*_descend(graph, seating, pricer, known, duals, settings, deadline, cores))
        stranded = np.flatnonzero(seating.owed & ~start.owed)
        if not len(stranded):
            return plan
        barred[stranded] = barred[graph.links[stranded]] = True
        plan = plan.take(~plan.carries(barred))
        seating = start.after(plan, barred)
        known = columns.take(seating.allows(columns))


def _descend(
    graph: PairGraph,
    seating: Seating,
    pricer: Pricer,
    columns: Columns,
    duals: Duals,
    settings: DiveSettings,
    deadline: Deadline,
    cores: Cores,
) -> list[Columns]:
    """Fix pools until none is left. Past the deadline it fixes all that it can in each round."""
    duals, never, idle = seating.adapted(duals), np.zeros(1, np.bool_), 0
    chosen: list[Columns] = []
    searched_after = -1
    for done in count():
        hurried, exhausted = deadline.passed, done > 0 and (not columns.size or idle >= MOST_IDLE_ROUNDS)
        if exhausted:
            if searched_after == len(chosen):
                break
            duals.own[:], searched_after, idle = 0.0, len(chosen), 0
        if exhausted or not columns.size or (done % settings.rounds_per_pricing == 0 and not hurried):
            limits = HURRIED_LIMITS if hurried else LAST_LIMITS if exhausted else LIMITS
            # The narrowed graph is not kept, since among 10,000 each copy takes tens of megabytes.
            found = pricer.price(
                graph.among(seating.may_drive, seating.may_ride),
                duals,
                limits,
                margin=4 * settings.temperature,
                halt=never,
                cores=cores,
            )
            columns = columns.plus(found.columns).distinct()
        shares = solve_duals(_jittered(columns, settings), duals, seating.links, settings.temperature, SWEEPS)
        wanted = columns.size if hurried else max(1, int(settings.stride * shares.sum()))
        fixed, alive = np.zeros((2, columns.size), np.bool_)
        _fix(columns.members, shares, np.argsort(-shares), wanted, seating, duals, fixed, alive)
        idle = 0 if fixed.any() else idle + 1
        if not idle:
            chosen.append(columns.take(fixed))
            columns = columns.take(alive)
    return chosen


def _jittered(columns: Columns, settings: DiveSettings) -> Columns:
    """The same pool gets the same nudge throughout one dive, and another in the next."""
    if not settings.noise:
        return columns
    draws = (columns.key * np.uint64(2 * settings.seed + 1)).view(np.int64) / 2.0**63
    return columns._replace(value=columns.value + settings.noise * settings.temperature * draws)


@kernel
def _fix(
    members: Integers,
    shares: Floats,
    order: NDArray[np.intp],
    wanted: int,
    seating: Seating,
    duals: Duals,
    fixed: Flags,
    alive: Flags,
) -> None:
    """Fix pools in this order, then mark those that are still open."""
    for index in range(len(order)):
        pool, least = order[index], 0.0
        if wanted == 0:
            break
        for seat in range(1, members.shape[1]):
            if members[pool, seat] != PADDING and seating.links[members[pool, seat]] != UNLINKED:
                least = LEAST_LINKED_SHARE
        if shares[pool] > least and is_open(seating, members[pool]):
            fixed[pool] = True
            wanted -= shares[pool] < CERTAIN
            for seat in range(members.shape[1]):
                if members[pool, seat] != PADDING:
                    seat_member(seating, duals, members[pool, seat], seat > 0)
    for pool in range(len(members)):
        alive[pool] = is_open(seating, members[pool])

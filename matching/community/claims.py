"""The linear relaxation over the known pools, solved by matrix scaling.

Each member *claims* a part of the savings: the dual value of their row, never negative. A pool's *share*
is exp((worth - its members' claims) / heat). Raising one member's claim scales all their pools alike, so
a sweep can make each member's shares add up to one in turn, as Sinkhorn's algorithm does for an
assignment. That maximises worth plus heat times entropy, and tends to the linear program's optimum as
the heat falls. Unlike a simplex method's duals, warm claims are central and hardly jump between rounds.
"""

import math
from typing import NamedTuple

import numpy as np

from matching.community.columns import PADDING, Columns
from matching.kernel import Floats, Integers, inlined, kernel

# Steps a little longer than exact converge in fewer sweeps.
OVERSHOOT = 1.3
# In units of heat: a pool this far short of its members' claims has no share worth counting.
NEGLIGIBLE = 25.0
# In units of heat: a new pool this far above its members' claims would swamp the first sweep.
SWAMPING = 5.0
TINY = 1e-40


class _Incidence(NamedTuple):
    """Member i is in `pools[starts[i] : starts[i + 1]]`."""

    starts: Integers
    pools: Integers


def settle(columns: Columns, claims: Floats, heat: float, sweeps: int) -> Floats:
    """Adjust the claims in place, and return each pool's share."""
    incidence = _Incidence(np.zeros(len(claims) + 2, np.int32), np.empty(columns.members.size, np.int32))
    shares, seated = np.empty(columns.size), np.empty(len(claims), np.int32)
    _settle(columns.members, columns.worth, claims, heat, sweeps, incidence, seated, shares)
    return shares


@inlined
def _excess(members: Integers, worth: float, claims: Floats) -> float:
    for seat in range(len(members)):
        if members[seat] != PADDING:
            worth -= claims[members[seat]]
    return worth


@inlined
def _first_shares(members: Integers, worth: Floats, claims: Floats, heat: float, shares: Floats) -> None:
    for pool in range(len(members)):
        surplus = _excess(members[pool], worth[pool], claims) - SWAMPING * heat
        if surplus > 0:
            size = 0
            while size < members.shape[1] and members[pool, size] != PADDING:
                size += 1
            for seat in range(size):
                claims[members[pool, seat]] += surplus / size
    for pool in range(len(members)):
        excess = _excess(members[pool], worth[pool], claims) / heat
        shares[pool] = math.exp(excess) if excess > -NEGLIGIBLE else 0.0


@inlined
def _index(members: Integers, shares: Floats, incidence: _Incidence) -> None:
    """A counting sort of the pools that have a share."""
    starts = incidence.starts
    for pool in range(len(members)):
        for seat in range(members.shape[1] if shares[pool] else 0):
            if members[pool, seat] != PADDING:
                starts[members[pool, seat] + 2] += 1
    for member in range(1, len(starts)):
        starts[member] += starts[member - 1]
    for pool in range(len(members)):
        for seat in range(members.shape[1] if shares[pool] else 0):
            member = members[pool, seat]
            if member != PADDING:
                incidence.pools[starts[member + 1]] = pool
                starts[member + 1] += 1


@inlined
def _rescale(pools: Integers, shares: Floats, claim: float, heat: float) -> float:
    """Bring one member's shares to a sum of one, or less if they claim nothing. Returns the new claim."""
    total = TINY
    for index in range(len(pools)):
        total += shares[np.uint32(pools[index])]
    step = math.log(total)
    step = max(step * OVERSHOOT if abs(step) < 1 else step, -claim / heat)
    if step != 0:
        factor = math.exp(-step)
        for index in range(len(pools)):
            shares[np.uint32(pools[index])] *= factor
    return max(0.0, claim + heat * step)


@kernel
def _settle(
    members: Integers,
    worth: Floats,
    claims: Floats,
    heat: float,
    sweeps: int,
    incidence: _Incidence,
    seated: Integers,
    shares: Floats,
) -> None:
    _first_shares(members, worth, claims, heat, shares)
    _index(members, shares, incidence)
    starts, count = incidence.starts, 0
    for member in range(len(claims)):
        if starts[member] < starts[member + 1]:
            seated[count] = member
            count += 1
        else:
            claims[member] = max(0.0, claims[member] - NEGLIGIBLE * heat)
    for _ in range(sweeps):
        for index in range(count):
            member = seated[index]
            pools = incidence.pools[starts[member] : starts[member + 1]]
            claims[member] = _rescale(pools, shares, claims[member], heat)

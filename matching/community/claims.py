"""The linear relaxation over known pools, solved by matrix scaling."""

import math
from typing import NamedTuple

import numpy as np

from matching.community.columns import PADDING, Columns
from matching.kernel import Floats, Integers, inlined, kernel

OVERSHOOT = 1.3
TINY = 1e-40


class Incidence(NamedTuple):
    """Member i is in `pools[starts[i] : starts[i + 1]]`."""

    starts: Integers
    pools: Integers


def settle(columns: Columns, claims: Floats, heat: float, sweeps: int, boost: float = 0.0) -> Floats:
    """Adjust `claims` in place, and return each pool's share."""
    incidence = Incidence(np.zeros(len(claims) + 2, np.int32), np.empty(columns.members.size, np.int32))
    shares = np.empty(columns.size)
    _settle(
        columns.members,
        columns.worth,
        claims,
        heat,
        sweeps,
        boost,
        incidence,
        shares,
        np.empty(len(claims), np.int32),
    )
    return shares


@inlined
def _index(members: Integers, incidence: Incidence) -> None:
    starts = incidence.starts
    for pool in range(len(members)):
        for seat in range(members.shape[1]):
            if members[pool, seat] != PADDING:
                starts[members[pool, seat] + 2] += 1
    for member in range(1, len(starts)):
        starts[member] += starts[member - 1]
    for pool in range(len(members)):
        for seat in range(members.shape[1]):
            member = members[pool, seat]
            if member != PADDING:
                incidence.pools[starts[member + 1]] = pool
                starts[member + 1] += 1


@inlined
def _excess(members: Integers, worth: float, claims: Floats) -> tuple[float, int]:
    size = 0
    while size < len(members) and members[size] != PADDING:
        worth -= claims[members[size]]
        size += 1
    return worth, size


@kernel
def _settle(members, worth, claims, heat, sweeps, boost, incidence, shares, rows) -> None:
    _index(members, incidence)
    for pool in range(len(members)):
        excess, size = _excess(members[pool], worth[pool], claims)
        if excess > 5 * heat:
            for seat in range(size):
                claims[members[pool, seat]] += (excess - 5 * heat) / size
    for pool in range(len(members)):
        shares[pool] = math.exp(max(-300.0, _excess(members[pool], worth[pool], claims)[0] / heat))
    count = 0
    for member in range(len(claims)):
        if incidence.starts[member] < incidence.starts[member + 1]:
            rows[count] = member
            count += 1
        else:
            claims[member] = 0.0
    for _ in range(sweeps):
        for row in range(count):
            member = rows[row]
            first, last = np.uint32(incidence.starts[member]), np.uint32(incidence.starts[member + 1])
            total = TINY
            for index in range(first, last):
                total += shares[np.uint32(incidence.pools[index])]
            step = math.log(total)
            if abs(step) < 1:
                step *= OVERSHOOT
            step = max(step, -claims[member] / heat)
            if step != 0:
                claims[member] += heat * step
                factor = math.exp(-step)
                for index in range(first, last):
                    shares[np.uint32(incidence.pools[index])] *= factor
        if boost:
            for pool in range(len(shares)):
                shares[pool] *= 1 + boost * min(1.0, shares[pool])

"""The linear relaxation over the known pools, solved by matrix scaling.

Each member's row has a dual value, never negative: their part of the savings. A pool's *share*, its value
in the primal, is exp((value - its members' duals) / temperature). Raising one member's dual scales all their
pools alike, so a sweep can make each member's shares add up to one in turn, as Sinkhorn's algorithm does for
an assignment. That maximises value plus temperature times entropy, and tends to the linear program's optimum
as the temperature falls. Unlike a simplex method's, these duals are central and hardly jump between rounds.

Two linked trips have one more row: their shares as a passenger are equal. Its dual, the *transfer*, is added
to the passenger's price on one trip and taken off on the other. A sweep settles all three rows at once.
"""

import math
from typing import NamedTuple

import numpy as np

from matching.community.columns import PADDING, Columns
from matching.community.links import UNLINKED
from matching.kernel import Floats, Integers, inlined, kernel, subroutine

# Steps a little longer than exact converge in fewer sweeps.
OVERSHOOT = 1.3
# In units of temperature: a pool this far short of its members' duals has no share worth counting.
NEGLIGIBLE = 25.0
# In units of temperature: a new pool this far above its members' duals would swamp the first sweep.
MOST_FIRST_EXCESS = 5.0
TINY = 1e-40
# The share that a linked trip is taken to have in pools not yet known. It limits how far a transfer jumps.
UNSEEN_SHARE = 1e-4


class Duals(NamedTuple):
    """A member's price in a pool is their `own` as its driver, and `own` plus `transfer` as a passenger."""

    own: Floats
    transfer: Floats

    @classmethod
    def without_transfers(cls, own: Floats) -> "Duals":
        return cls(own, np.zeros(len(own)))

    def copy(self) -> "Duals":
        return Duals(self.own.copy(), self.transfer.copy())

    def blend(self, other: "Duals", share: float) -> "Duals":
        """That share of these duals, and the rest of the other's."""
        return Duals._make(share * a + (1 - share) * b for a, b in zip(self, other, strict=True))

    def shortfall(self, columns: Columns) -> Floats:
        """By how much each pool's value is under its members' prices."""
        return columns.total(self.own + self.transfer) - self.transfer[columns.members[:, 0]] - columns.value


class _Incidence(NamedTuple):
    """Slot s has `pools[starts[s] : starts[s + 1]]`. Member i drives those of slot 2i, and rides in 2i + 1.

    `rest` is each slot's share outside its pools, and is kept for linked trips only.
    """

    starts: Integers
    pools: Integers
    rest: Floats


def solve_duals(columns: Columns, duals: Duals, links: Integers, temperature: float, sweeps: int) -> Floats:
    """Adjust the duals in place, and return each pool's share."""
    slots = 2 * len(links)
    pools = np.empty(columns.members.size, np.int32)
    incidence = _Incidence(np.zeros(slots + 2, np.int32), pools, np.empty(slots))
    shares, seated = np.empty(columns.size), np.empty(len(links), np.int32)
    _solve_duals(columns.members, columns.value, duals, links, temperature, sweeps, incidence, seated, shares)
    return shares


@inlined
def _excess(members: Integers, value: float, duals: Duals) -> float:
    value -= duals.own[members[0]]
    for seat in range(1, len(members)):
        if members[seat] != PADDING:
            value -= duals.own[members[seat]] + duals.transfer[members[seat]]
    return float(value)


@inlined
def _first_shares(members: Integers, value: Floats, duals: Duals, temperature: float, shares: Floats) -> None:
    for pool in range(len(members)):
        surplus = _excess(members[pool], value[pool], duals) - MOST_FIRST_EXCESS * temperature
        if surplus > 0:
            size = 0
            while size < members.shape[1] and members[pool, size] != PADDING:
                size += 1
            for seat in range(size):
                duals.own[members[pool, seat]] += surplus / size
    for pool in range(len(members)):
        excess = _excess(members[pool], value[pool], duals) / temperature
        shares[pool] = math.exp(excess) if excess > -NEGLIGIBLE else 0.0


@inlined
def _index(members: Integers, shares: Floats, incidence: _Incidence) -> None:
    """A counting sort of the pools that have a share."""
    starts = incidence.starts
    for pool in range(len(members)):
        for seat in range(members.shape[1] if shares[pool] else 0):
            if members[pool, seat] != PADDING:
                starts[2 * members[pool, seat] + (seat > 0) + 2] += 1
    for slot in range(1, len(starts)):
        starts[slot] += starts[slot - 1]
    for pool in range(len(members)):
        for seat in range(members.shape[1] if shares[pool] else 0):
            if members[pool, seat] != PADDING:
                slot = 2 * members[pool, seat] + (seat > 0)
                incidence.pools[starts[slot + 1]] = pool
                starts[slot + 1] += 1


@inlined
def _sum(pools: Integers, shares: Floats) -> float:
    total = TINY
    for index in range(len(pools)):
        total += shares[np.uint32(pools[index])]
    return total


@inlined
def _scale(pools: Integers, shares: Floats, factor: float) -> None:
    for index in range(len(pools)):
        shares[np.uint32(pools[index])] *= factor


@inlined
def _rescale(pools: Integers, shares: Floats, dual: float, temperature: float) -> float:
    """Bring one member's shares to a sum of one, or less if their dual is zero. Returns the new dual."""
    step = math.log(_sum(pools, shares))
    step = max(step * OVERSHOOT if abs(step) < 1 else step, -dual / temperature)
    if step != 0:
        _scale(pools, shares, math.exp(-step))
    return max(0.0, dual + temperature * step)


@inlined
def _slot_sum(incidence: _Incidence, shares: Floats, slot: int) -> float:
    pools = incidence.pools[incidence.starts[slot] : incidence.starts[slot + 1]]
    total: float = _sum(pools, shares) + incidence.rest[slot]
    return total


@inlined
def _scale_slot(incidence: _Incidence, shares: Floats, slot: int, step: float) -> None:
    factor = math.exp(-step)
    _scale(incidence.pools[incidence.starts[slot] : incidence.starts[slot + 1]], shares, factor)
    incidence.rest[slot] *= factor


@subroutine
def _rescale_linked(
    a: int, b: int, incidence: _Incidence, shares: Floats, duals: Duals, temperature: float
) -> None:
    """Give both trips one share as a passenger, and the remainder at the wheel, which includes going alone.

    The day's price must stay the same in either role. So the odds of riding become the geometric mean of
    the two trips' odds.
    """
    drives_a, rides_a = _slot_sum(incidence, shares, 2 * a), _slot_sum(incidence, shares, 2 * a + 1)
    drives_b, rides_b = _slot_sum(incidence, shares, 2 * b), _slot_sum(incidence, shares, 2 * b + 1)
    odds = math.sqrt(rides_a / drives_a * rides_b / drives_b)
    step_a, step_b = math.log(drives_a * (1 + odds)), math.log(drives_b * (1 + odds))
    transfer = math.log(rides_a / drives_a / odds)
    if max(abs(step_a), abs(step_b), abs(transfer)) < 1:
        step_a, step_b, transfer = OVERSHOOT * step_a, OVERSHOOT * step_b, OVERSHOOT * transfer
    for trip, wanted, moved in ((a, step_a, transfer), (b, step_b, -transfer)):
        step = max(wanted, -duals.own[trip] / temperature)
        _scale_slot(incidence, shares, 2 * trip, step)
        _scale_slot(incidence, shares, 2 * trip + 1, step + moved)
        duals.own[trip] = max(0.0, duals.own[trip] + temperature * step)
        duals.transfer[trip] += temperature * moved


@kernel
def _solve_duals(
    members: Integers,
    value: Floats,
    duals: Duals,
    links: Integers,
    temperature: float,
    sweeps: int,
    incidence: _Incidence,
    seated: Integers,
    shares: Floats,
) -> None:
    _first_shares(members, value, duals, temperature, shares)
    _index(members, shares, incidence)
    starts, own, count = incidence.starts, duals.own, 0
    for member in range(len(links)):
        if links[member] != UNLINKED:
            incidence.rest[2 * member] = math.exp(-min(own[member] / temperature, NEGLIGIBLE))
            incidence.rest[2 * member + 1] = UNSEEN_SHARE
        if links[member] > member or (
            links[member] == UNLINKED and starts[2 * member] < starts[2 * member + 2]
        ):
            seated[count] = member
            count += 1
        elif links[member] == UNLINKED:
            own[member] = max(0.0, own[member] - NEGLIGIBLE * temperature)
    for _ in range(sweeps):
        for index in range(count):
            one = seated[index]
            if links[one] == UNLINKED:
                pools = incidence.pools[starts[2 * one] : starts[2 * one + 2]]
                own[one] = _rescale(pools, shares, own[one], temperature)
            else:
                _rescale_linked(one, links[one], incidence, shares, duals, temperature)

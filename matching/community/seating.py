"""What the pools fixed so far leave open to each member."""

from typing import NamedTuple

import numpy as np

from matching.community.columns import PADDING, Columns
from matching.community.duals import Duals
from matching.community.links import UNLINKED
from matching.community.pair_graph import PairGraph
from matching.kernel import Flags, Floats, Integers, inlined

# What is lost with a seat that is owed: the other trip, and this share of a typical member's cost.
BROKEN_DAY_SHARE = 0.3


class Seating(NamedTuple):
    """Who may still drive, who may still ride, and the `links` of the trips that are both still open.

    A member whose other trip is fixed as a passenger is `owed` a seat, which is worth their `stake`.
    """

    may_drive: Flags
    may_ride: Flags
    owed: Flags
    links: Integers
    stake: Floats

    @classmethod
    def at_first(cls, graph: PairGraph) -> "Seating":
        everybody = np.ones(len(graph.alone), np.bool_)
        stake = graph.alone[graph.links] + BROKEN_DAY_SHARE * graph.scale
        return cls(everybody, everybody, ~everybody, graph.links, stake)

    def among(self, free: Flags, riding: Flags) -> "Seating":
        """Only the `free` are left to seat. The others are `riding`, or else drive or travel alone."""
        settled = (self.links != UNLINKED) & ~free[self.links]
        owed = free & (self.owed | (settled & riding[self.links]))
        links = np.where(free & ~settled, self.links, np.int32(UNLINKED))
        may_ride = free & self.may_ride & (owed | ~settled)
        return Seating(free & self.may_drive & ~owed, may_ride, owed, links, self.stake)

    def after(self, plan: Columns, barred: Flags) -> "Seating":
        """With these pools fixed, and no ride for the `barred`."""
        members = len(self.links)
        rest = self.among(~plan.covered(members), plan.riding(members))
        links = np.where(barred, np.int32(UNLINKED), rest.links)
        return rest._replace(may_ride=rest.may_ride & ~barred, links=links)

    def copy(self) -> "Seating":
        return Seating._make(array.copy() for array in self)

    def allows(self, columns: Columns) -> Flags:
        riding = np.append(self.may_ride, True)[columns.members[:, 1:]].all(axis=1)
        allowed: Flags = self.may_drive[columns.members[:, 0]] & riding
        return allowed

    def adapted(self, duals: Duals) -> Duals:
        """A copy in which a seat that is owed is worth its stake, at the same price as before."""
        transfer = np.where(self.owed, -self.stake, np.where(self.links == UNLINKED, 0.0, duals.transfer))
        own = np.where(self.owed, duals.own + duals.transfer + self.stake, duals.own)
        return Duals(own.clip(min=0), transfer)


@inlined
def is_open(seating: Seating, members: Integers) -> bool:
    """Whether this pool can still be fixed."""
    possible = bool(seating.may_drive[members[0]])
    for seat in range(1, len(members)):
        possible &= members[seat] == PADDING or seating.may_ride[members[seat]]
    return possible


@inlined
def seat_member(seating: Seating, duals: Duals, member: int, rides: bool) -> None:
    """Fix one member's place, and with it their role on their other trip."""
    seating.may_drive[member] = seating.may_ride[member] = seating.owed[member] = False
    other = seating.links[member]
    if other == UNLINKED:
        return
    seating.links[member] = seating.links[other] = UNLINKED
    seating.may_drive[other], seating.may_ride[other], seating.owed[other] = not rides, rides, rides
    if rides:
        duals.own[other] = max(0.0, duals.own[other] + duals.transfer[other] + seating.stake[other])
    duals.transfer[other] = -seating.stake[other] if rides else 0.0

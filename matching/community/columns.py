"""Pools as the columns of a set-packing problem."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from matching.kernel import Flags, Floats, Integers

PADDING = -1


class Columns(NamedTuple):
    """Row c is one pool: its members with the driver first, and its route's stops, both padded.

    `saving` is against everybody travelling alone, and `value` is the saving plus the bonuses.
    Pools of the same members have the same `key`, unless it matters which of them drives.
    """

    members: Integers
    stops: Integers
    saving: Floats
    value: Floats
    key: NDArray[np.uint64]

    @classmethod
    def blank(cls, count: int, seats: int) -> "Columns":
        return cls(
            np.full((count, seats + 1), PADDING, np.int32),
            np.full((count, 2 * seats + 2), PADDING, np.int32),
            np.zeros(count),
            np.zeros(count),
            np.zeros(count, np.uint64),
        )

    @property
    def size(self) -> int:
        return len(self.key)

    def take(self, which: Flags | NDArray[np.integer]) -> "Columns":
        rows = np.flatnonzero(which) if which.dtype == np.bool_ else which
        return Columns._make(array.take(rows, axis=0) for array in self)

    def plus(self, *others: "Columns") -> "Columns":
        return Columns._make(map(np.concatenate, zip(self, *others, strict=True)))

    def renumbered(self, numbers: Integers, seats: int) -> "Columns":
        """The same pools in another graph, in which member i is `numbers[i]`."""
        members = np.where(self.members == PADDING, PADDING, numbers[self.members])
        stops = np.where(self.stops == PADDING, PADDING, 2 * numbers[self.stops // 2] + self.stops % 2)
        return self._replace(members=members, stops=stops).with_seats(seats)

    def with_seats(self, seats: int) -> "Columns":
        """With more padding, or less."""
        other = Columns.blank(self.size, seats)
        for old, new in ((self.members, other.members), (self.stops, other.stops)):
            width = min(old.shape[1], new.shape[1])
            new[:, :width] = old[:, :width]
        return self._replace(members=other.members, stops=other.stops)

    def distinct(self) -> "Columns":
        """Each key once, with the driver and the order that are worth most."""
        order = np.argsort(-self.value)
        return self.take(np.sort(order[np.unique(self.key[order], return_index=True)[1]]))

    def total(self, values: Floats) -> Floats:
        """For each pool, the sum of its members' values."""
        totals: Floats = np.append(values, 0.0).take(self.members) @ np.ones(self.members.shape[1])
        return totals

    def incidence(self, members: int, first_seat: int = 0) -> csr_array:
        """A row a pool, with a one for each of its members from that seat on."""
        seated = self.members[:, first_seat:]
        pools, seats = np.nonzero(seated != PADDING)
        return csr_array((np.ones(len(pools)), (pools, seated[pools, seats])), (self.size, members))

    def within(self, present: Flags) -> Flags:
        inside: Flags = self.total((~present).astype(np.float64)) == 0
        return inside

    def carries(self, marked: Flags) -> Flags:
        """Whether each pool has a passenger who is marked."""
        return np.asarray(np.append(marked, False)[self.members[:, 1:]].any(axis=1))

    def riding(self, members: int) -> Flags:
        """Whether each member is a passenger in any pool."""
        seated = np.zeros(members + 1, np.bool_)
        seated[self.members[:, 1:]] = True
        return seated[:members]

    def covered(self, members: int) -> Flags:
        seated = np.zeros(members + 1, np.bool_)
        seated[self.members] = True
        return seated[:members]

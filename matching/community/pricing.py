"""Finds the pools that are worth more than their members' claims, by the search for one driver."""

import math
import threading
from typing import NamedTuple

import numpy as np

from matching.community.columns import PADDING, Columns
from matching.community.cores import ONE_CORE, Cores
from matching.community.market import Market
from matching.kernel import Flags, Floats, Integers, Records, as_int, inlined, kernel, subroutine
from matching.search.pools import UNLIMITED
from matching.search.tree import Request, Tree, search

DRIVERS_AT_ONCE = 32


class Effort(NamedTuple):
    """For each driver: the best `pools` among so many of the likeliest passengers, in so many steps."""

    pools: int
    neighbours: int = UNLIMITED
    steps: int = UNLIMITED


class Priced(NamedTuple):
    """`excess` is how far each member's best car exceeds its claims; infinite if the search was cut short."""

    columns: Columns
    excess: Floats


class Pricer:
    def __init__(self, market: Market, cores: Cores = ONE_CORE) -> None:
        self.seats, self._cores = market.seats, cores
        self._members, self._memory = len(market.alone), threading.local()
        self._keys = np.random.default_rng(0).integers(0, 2**64, self._members, np.uint64)

    def price(self, market: Market, claims: Floats, effort: Effort, margin: float, halt: Flags) -> Priced:
        """Pools that fall short of their members' claims by less than `margin`."""
        drivers, excess = market.drivers, np.zeros(self._members)
        prizes = market.alone - claims

        def price_some(some: Integers) -> Columns:
            found = Columns.blank(len(some) * effort.pools, self.seats)
            tree = self._tree(effort.pools)
            count = _price(market, prizes, some, effort, margin, tree, halt, self._keys, found, excess)
            return Columns._make(array[:count] for array in found)

        parts = (
            1 if self._cores.count == 1 else 1 + min(len(drivers) // DRIVERS_AT_ONCE, 16 * self._cores.count)
        )
        first, *rest = self._cores.map(price_some, np.array_split(drivers, parts))
        return Priced(first.plus(*rest) if rest else first, excess)

    def _tree(self, pools: int) -> Tree:
        trees = self._memory.__dict__
        if pools not in trees:
            trees[pools] = Tree.sized(self._members, self.seats, pools)
        tree: Tree = trees[pools]
        return tree


@subroutine
def _select(options: Records, count: int) -> None:
    """Move the `count` cheapest to the front, by quickselect."""
    low, high = 0, len(options) - 1
    while low < high:
        pivot, left, right = options[count]["cost"], low, high
        while left <= right:
            while options[left]["cost"] < pivot:
                left += 1
            while options[right]["cost"] > pivot:
                right -= 1
            if left <= right:
                cost, item = options[left]["cost"], options[left]["item"]
                options[left] = options[right]
                options[right]["cost"], options[right]["item"] = cost, item
                left, right = left + 1, right - 1
        if right < count:
            low = left
        if count < left:
            high = right


@inlined
def _list_candidates(pairs: Records, prizes: Floats, neighbours: int, tree: Tree) -> int:
    candidates = tree.candidates[0]
    for index in range(len(pairs)):
        pair = pairs[index]
        candidates[index]["cost"] = pair["cost"] - prizes[pair["passenger"]] - pair["bonus"]
        candidates[index]["item"] = index
    if neighbours < len(pairs):
        _select(candidates[: len(pairs)], neighbours)
    listed = min(neighbours, len(pairs))
    for index in range(listed):
        pair = pairs[candidates[index]["item"]]
        candidates[index]["cost"], candidates[index]["item"] = pair["cost"], pair["passenger"]
        tree.prizes[pair["passenger"]] = prizes[pair["passenger"]] + pair["bonus"]
    return listed


@inlined
def _write_column(
    market: Market, prizes: Floats, keys: Integers, tree: Tree, place: int, found: Columns, row: int
) -> None:
    ranked, stops = tree.ranking.places[place], tree.ranking.stops[place]
    seated, saving, bonus, key = 0, -ranked["cost"], 0.0, np.uint64(0)
    for position in range(found.stops.shape[1]):
        stop = found.stops[row, position] = stops[position] if position < ranked["size"] else PADDING
        if stop % 2 == 0:
            member = stop // 2
            found.members[row, seated] = member
            saving, key = saving + market.alone[member], key ^ keys[member]
            bonus += tree.prizes[member] - prizes[member] if seated else 0.0
            seated += 1
    for seat in range(seated, found.members.shape[1]):
        found.members[row, seat] = PADDING
    found.saving[row], found.worth[row], found.key[row] = saving, saving + bonus, key


@kernel
def _price(
    market: Market,
    prizes: Floats,
    drivers: Integers,
    effort: Effort,
    margin: float,
    tree: Tree,
    halt: Flags,
    keys: Integers,
    found: Columns,
    excess: Floats,
) -> int:
    count = 0
    for index in range(len(drivers)):
        driver = as_int(drivers[index])
        excess[driver] = math.inf
        if halt[0]:
            continue
        pairs = market.pairs[market.starts[driver] : market.starts[driver + 1]]
        listed = _list_candidates(pairs, prizes, effort.neighbours, tree)
        seats = min(market.instance.journeys[driver]["seats"], listed)
        request = Request(driver, 1, seats, prizes[driver] + margin, effort.steps)
        if search(market.instance, request, tree, listed, halt):
            excess[driver] = max(0.0, prizes[driver] - tree.ranking.places[0]["value"])
        for place in range(len(tree.ranking.places)):
            if tree.ranking.places[place]["size"]:
                _write_column(market, prizes, keys, tree, place, found, count)
                count += found.saving[count] > 0
    return count

"""Finds the pools that are worth more than their members' duals, by the search for one driver."""

import math
import threading
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from matching.community.columns import PADDING, Columns
from matching.community.duals import Duals
from matching.community.links import UNLINKED
from matching.community.pair_graph import PairGraph
from matching.cores import ONE_CORE, Cores
from matching.kernel import Flags, Floats, Integers, Records, as_int, inlined, kernel, record, subroutine
from matching.search.nodes import Request, Tree
from matching.search.route import sort_options, swap_options
from matching.search.rules import UNLIMITED
from matching.search.tree import search

# A pool's excess is its value less its members' duals. No pool of the driver has more than `best`, and
# none that was left out has more than `omitted`. Both are infinite if the search was cut short.
EXCESS = record(best=np.float64, omitted=np.float64)
DRIVERS_AT_ONCE = 48


class PricingLimits(NamedTuple):
    """For each driver: the best `pools` among so many of the likeliest passengers, in so many steps.

    With `bidding`, each driver's best pool raises its members' duals by that part of its excess for the
    drivers who follow. Otherwise drivers who are alike would all find the same few passengers.
    """

    pools: int
    neighbours: int = UNLIMITED
    steps: int = UNLIMITED
    bidding: float = 0.0


class Priced(NamedTuple):
    """The pools that one pass of pricing found.

    `excess` has an entry for each driver asked about. It holds only for all neighbours and no bidding.
    """

    columns: Columns
    excess: Records


class _PricingInput(NamedTuple):
    prizes: Floats
    transfers: Floats
    bonuses: Floats
    keys: NDArray[np.uint64]
    margin: float
    limits: PricingLimits


class Pricer:
    """Prices a graph and any part of it. Threads may share one."""

    def __init__(self, graph: PairGraph) -> None:
        self.seats, self._members = graph.seats, len(graph.alone)
        self._keys = np.random.default_rng(0).integers(0, 2**64, self._members, np.uint64)
        self._memory = threading.local()

    def price(
        self,
        graph: PairGraph,
        duals: Duals,
        limits: PricingLimits,
        *,
        margin: float,
        halt: Flags,
        cores: Cores = ONE_CORE,
        drivers: Integers | None = None,
    ) -> Priced:
        """The pools that fall short of their members' duals by less than `margin`.

        One that saves nothing is listed only if it could make a passenger's other trip possible.
        """
        # Threads see each other's bids. One that is lost in a race does no harm.
        prizes = graph.alone - duals.own

        def price_some(some: Integers) -> Priced:
            pricing = _PricingInput(
                prizes, duals.transfer, np.empty(len(prizes)), self._keys, float(margin), limits
            )
            found, excess = Columns.blank(len(some) * limits.pools, self.seats), np.empty(len(some), EXCESS)
            count = _price(graph, some, pricing, self._tree(limits.pools), halt, found, excess)
            return Priced(Columns._make(array[:count] for array in found), excess)

        drivers = graph.drivers if drivers is None else drivers
        if cores.count == 1 or len(drivers) < 2 * DRIVERS_AT_ONCE:
            return price_some(drivers)
        columns, excess = zip(
            *cores.map(price_some, np.array_split(drivers, len(drivers) // DRIVERS_AT_ONCE)), strict=True
        )
        return Priced(Columns.plus(*columns), np.concatenate(excess, dtype=EXCESS))

    def _tree(self, pools: int) -> Tree:
        trees: dict[int, Tree] = vars(self._memory).setdefault("trees", {})
        if pools not in trees:
            trees[pools] = Tree.sized(self._members, self.seats, pools)
        return trees[pools]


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
                swap_options(options, as_int(left), right)
                left, right = left + 1, right - 1
        if right < count:
            low = left
        if count < left:
            high = right


@inlined
def _list_candidates(pairs: Records, pricing: _PricingInput, tree: Tree) -> int:
    """List those who pay best for their detour, in rising order of prize, and count them."""
    candidates, listed = tree.candidates[0, : len(pairs)], min(pricing.limits.neighbours, len(pairs))
    for index in range(len(pairs)):
        pair = pairs[index]
        rider = pair["passenger"]
        prize = tree.prizes[rider] = pricing.prizes[rider] - pricing.transfers[rider] + pair["bonus"]
        candidates[index]["cost"], candidates[index]["item"] = pair["cost"] - prize, index
    if listed < len(pairs):
        _select(candidates, listed)
    for index in range(listed):
        candidates[index]["cost"] = tree.prizes[pairs[candidates[index]["item"]]["passenger"]]
    sort_options(candidates[:listed])
    for index in range(listed):
        pair = pairs[candidates[index]["item"]]
        candidates[index]["cost"], candidates[index]["item"] = pair["cost"], pair["passenger"]
        pricing.bonuses[pair["passenger"]] = pair["bonus"]
    return listed


@inlined
def _write_column(
    graph: PairGraph, pricing: _PricingInput, tree: Tree, place: int, found: Columns, row: int
) -> bool:
    """Write a ranked pool into a row, and say whether it is worth keeping."""
    ranked, stops = tree.ranking.places[place], tree.ranking.stops[place]
    seated, saving, bonus, key = 0, -ranked["cost"], 0.0, np.uint64(0)
    linked = 0
    for position in range(found.stops.shape[1]):
        stop = found.stops[row, position] = stops[position] if position < ranked["size"] else PADDING
        if stop % 2 == 0:
            member = found.members[row, seated] = stop // 2
            saving, key = saving + graph.alone[member], key ^ pricing.keys[member]
            bonus += pricing.bonuses[member] if seated else 0.0
            linked += graph.links[member] != UNLINKED
            seated += 1
    for seat in range(seated, found.members.shape[1]):
        found.members[row, seat] = PADDING
    driver = found.members[row, 0]
    if linked:
        key += pricing.keys[driver] * pricing.keys[driver]
    found.saving[row], found.value[row], found.key[row] = saving, saving + bonus, key
    return bool(saving > 0 or linked > (graph.links[driver] != UNLINKED))


@inlined
def _bid(pricing: _PricingInput, tree: Tree, excess: float) -> None:
    size = tree.ranking.places[0]["size"]
    for position in range(size):
        stop = tree.ranking.stops[0, position]
        if stop % 2 == 0:
            pricing.prizes[stop // 2] -= pricing.limits.bidding * excess / (size // 2)


@kernel
def _price(
    graph: PairGraph,
    drivers: Integers,
    pricing: _PricingInput,
    tree: Tree,
    halt: Flags,
    found: Columns,
    excess: Records,
) -> int:
    count, places = as_int(0), tree.ranking.places
    for index in range(len(drivers)):
        driver, own = as_int(drivers[index]), excess[index]
        own["best"] = own["omitted"] = math.inf
        if halt[0]:
            continue
        listed = _list_candidates(graph.pairs[graph.starts[driver] : graph.starts[driver + 1]], pricing, tree)
        seats, prize = min(graph.instance.journeys[driver]["seats"], listed), pricing.prizes[driver]
        request = Request(driver, 1, seats, prize + pricing.margin, pricing.limits.steps, True)
        if search(graph.instance, request, tree, listed, halt):
            own["best"], own["omitted"] = prize - places[0]["value"], prize - places[len(places) - 1]["value"]
        for place in range(len(places)):
            if places[place]["size"]:
                count += _write_column(graph, pricing, tree, place, found, count)
        if pricing.limits.bidding and places[0]["value"] < prize:
            _bid(pricing, tree, prize - places[0]["value"])
    return count

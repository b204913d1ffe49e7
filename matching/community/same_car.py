"""Prefers one car for a passenger's two trips, where that is nearly as good.

A bonus for two columns together would not fit into pricing. So it is applied to the finished plan: on one
trip, two cars trade passengers while that gains more in bonuses than it costs. No role changes.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import product

import numpy as np

from matching.community.links import UNLINKED
from matching.community.pair_graph import PairGraph
from matching.costs import SAME_CAR_BONUS
from matching.deadline import Deadline
from matching.kernel import Floats, Integers
from matching.search.pools import PoolQuery, checked_cost, find_pools
from matching.search.rules import Stack

Route = list[int]
Riders = frozenset[int]

NOBODY: Riders = frozenset()
ORDERING_STEPS = 5_000
# A small plan is seen through even with no time left.
FEW_PASSENGERS = 20


def prefer_same_car(
    routes: Iterable[Route], graph: PairGraph, other_trip: Integers, solo_costs: Floats, deadline: Deadline
) -> list[Route]:
    """The routes after trading. `other_trip` links all two-way members, those who only drive too."""
    cars = _Cars(routes, graph, other_trip, solo_costs)
    deadline = deadline if len(cars.driver_of) > FEW_PASSENGERS else Deadline()
    traded = True
    while traded:
        traded = sum(not deadline.passed and cars.reunite(rider) for rider in sorted(cars.driver_of)) > 0
    return list(cars.routes.values())


class _Cars:
    """The one-way cars of a plan, by the number of their driver's trip."""

    def __init__(
        self, routes: Iterable[Route], graph: PairGraph, other_trip: Integers, solo_costs: Floats
    ) -> None:
        self._graph, self._other, self._solo_costs = graph, other_trip.tolist(), solo_costs
        self._bonuses, self._best_route = cache(self._list_bonuses), cache(self._find_route)
        self.routes = {route[0] // 2: route for route in routes}
        self.driver_of = {rider: driver for driver in self.routes for rider in self._riders(driver)}

    def reunite(self, rider: int) -> bool:
        """Make the best trade that seats this trip with the driver of the other, if any pays."""
        here, there = self.driver_of[rider], self._same_car(rider)
        if there in (here, UNLINKED) or rider not in self._bonuses(there):
            return False
        trades = list(self._trades(rider, here, there))
        gains = [sum(map(self._gain, trade, trade.values())) for trade in trades]
        if not max(gains, default=0) > 1e-9 * self._solo_costs[rider]:
            return False
        for driver, riders in trades[np.argmax(gains)].items():
            self.routes.pop(driver, None)
            if riders:
                self.routes[driver] = self._best_route(driver, riders)[1]
            self.driver_of |= dict.fromkeys(riders, driver)
        return True

    def _trades(self, rider: int, here: int, there: int) -> Iterator[dict[int, Riders]]:
        """The rider moves, alone or with all who belong there, for nobody, one or all of those who do not."""
        ours, theirs = self._riders(here), self._riders(there)
        strangers = frozenset(it for it in theirs if self._same_car(it) != there)
        going = {frozenset([rider]), frozenset(it for it in ours if self._same_car(it) == there), ours}
        coming = {NOBODY, strangers, *(frozenset([it]) for it in strangers)}
        for goes, comes in product(going, coming):
            trade = {here: ours - goes | comes, there: theirs - comes | goes}
            if all(map(self._may_fit, trade, trade.values())):
                yield trade

    def _may_fit(self, driver: int, riders: Riders) -> bool:
        seats = self._graph.instance.journeys["seats"][driver]
        return len(riders) <= seats and riders <= self._bonuses(driver).keys()

    def _gain(self, driver: int, riders: Riders) -> float:
        now = self._value(driver, self._riders(driver))
        return self._value(driver, riders) - now if now > -math.inf else -math.inf

    def _value(self, driver: int, riders: Riders) -> float:
        loyal = sum(float(self._solo_costs[it]) for it in riders if self._same_car(it) == driver)
        bonuses = sum(self._bonuses(driver)[it] for it in riders)
        return SAME_CAR_BONUS * loyal + bonuses - self._best_route(driver, riders)[0]

    def _same_car(self, rider: int) -> int:
        """The trip, in the rider's direction, of whoever drives them the other way."""
        other: int = self._other[rider]
        return UNLINKED if other == UNLINKED else self._other[self.driver_of[other]]

    def _riders(self, driver: int) -> Riders:
        return frozenset(stop // 2 for stop in self.routes.get(driver, ())) - {driver}

    def _list_bonuses(self, driver: int) -> dict[int, float]:
        """For each passenger who might fit this driver."""
        pairs = self._graph.pairs[self._graph.starts[driver] : self._graph.starts[driver + 1]]
        return dict(zip(pairs["passenger"].tolist(), pairs["bonus"].tolist(), strict=True))

    def _find_route(self, driver: int, riders: Riders) -> tuple[float, Route]:
        if not riders:
            return float(self._graph.alone[driver]), []
        aboard: Sequence[int] = [driver, *sorted(riders)]
        query = PoolQuery((), range(len(aboard)), forced=range(1, len(aboard)))
        instance = self._graph.instance.of_members(np.array(aboard, np.int32))
        for stops in find_pools(instance, query, Deadline(), ORDERING_STEPS).routes:
            stack, never = Stack.for_seats(len(riders)), np.zeros(1, np.bool_)
            cost = checked_cost(
                instance, np.array(stops, np.int32), np.zeros(0, np.int32), stack, stack, never
            )
            return cost, [2 * aboard[stop // 2] + stop % 2 for stop in stops]
        return math.inf, []

"""The search, as Python calls it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matching.deadline import Deadline
from matching.kernel import Flags, Integers, Records, as_bool, kernel
from matching.search.closure import close
from matching.search.instance import Instance, matrix_instance
from matching.search.nodes import Request, Tree
from matching.search.point_choice import choose_points
from matching.search.route import VISIT, exact_tables, set_route
from matching.search.rules import (
    UNLIMITED,
    Stack,
    clashes,
    fits_other_trip,
    price_route,
    route_at,
)
from matching.search.tree import search


@dataclass(frozen=True)
class PoolQuery:
    """Which pools to rank. Members are numbers in the instance, and the driver is member 0.

    `sizes` counts the priced trip's passengers, the forced among them; `others` ride only the other trip.
    """

    candidates: Sequence[int]
    sizes: range
    forced: Sequence[int] = ()
    others: Sequence[int] = ()
    prizes: Mapping[int, float] = field(default_factory=dict)
    ceiling: float = math.inf
    count: int = 1


class FoundPools(NamedTuple):
    """The stops of each pool, best first. With `proven`, there is none better."""

    routes: list[tuple[int, ...]]
    proven: bool


def find_pools(
    instance: Instance, query: PoolQuery, deadline: Deadline, steps: int = UNLIMITED
) -> FoundPools:
    """The best pools of member 0, within the deadline and so many steps."""
    listed = [*query.candidates, *query.forced]
    fewest, most = max(query.sizes.start, len(query.forced)), min(query.sizes.stop - 1, len(listed))
    if fewest > most:
        return FoundPools([], proven=True)
    tree = Tree.sized(instance.members, most + len(query.others), query.count)
    tree = tree._replace(others=np.array(query.others, np.int32))
    by_prize = fewest < most and bool(query.prizes) and not query.forced
    if by_prize:
        listed.sort(key=lambda member: query.prizes.get(member, 0.0))
    tree.candidates["item"][0, : len(listed)] = listed
    tree.forced[list(query.forced)] = True
    tree.prizes[list(query.prizes)] = list(query.prizes.values())
    request = Request(0, int(fewest), int(most), float(query.ceiling), steps, by_prize)
    with deadline.halt_flag() as halt:
        proven = search(instance, request, tree, len(listed), halt)
    sizes = tree.ranking.places["size"]
    return FoundPools(
        [tuple(row[:size].tolist()) for row, size in zip(tree.ranking.stops, sizes, strict=True) if size],
        proven,
    )


@cache
def load_search(precision: np.dtype[Any]) -> None:
    """Compile the search, or load it from the cache. Call it before a time limit starts to run."""
    cells = np.zeros((1, 2, 2), precision)
    find_pools(matrix_instance(cells, np.arange(2)), PoolQuery((), range(1)), Deadline())
    close(cells[0], Deadline())


def load_check() -> None:
    """As `load_search`, for `checked_cost` on road tables."""
    instance = matrix_instance(np.zeros((1, 2, 2), np.float32), np.arange(2))
    stops, stacks = np.arange(2, dtype=np.int32), (Stack.for_seats(1), Stack.for_seats(1))
    checked_cost(instance, stops, stops[:0], *stacks, np.zeros(1, np.bool_))


@kernel
def checked_cost(
    instance: Instance, stops: Integers, others: Integers, stack: Stack, spare: Stack, halt: Flags
) -> float:
    """A complete route's cost, or infinity if it breaks a rule."""
    route, tables = route_at(stack, len(stops) // 2 - 1), exact_tables(instance, stops[0] // 2)
    set_route(instance, stops, route)
    for position in range(len(stops)):
        for earlier in range(position):
            a, b = stops[position] // 2, stops[earlier] // 2
            if a != b and clashes(instance, a, b):
                return math.inf
    cost = price_route(instance, tables, route, math.inf, stack, halt)
    if cost < math.inf and fits_other_trip(instance, route, others, as_bool(True), spare, halt):
        return cost
    return math.inf


def chosen_points(instance: Instance, stops: Sequence[int]) -> list[int]:
    """At which of its points each stop is made, on a route that the search found."""
    route, steps_left = np.zeros(len(stops), VISIT), np.array([UNLIMITED])
    if not _choose_points(instance, np.array(stops, np.int32), route, steps_left, np.zeros(1, np.bool_)):
        raise RuntimeError("The search took a route that no choice of meeting points fits")
    points: list[int] = route["choice"]["best"].tolist()
    return points


@kernel
def _choose_points(
    instance: Instance, stops: Integers, route: Records, steps_left: NDArray[np.int64], halt: Flags
) -> bool:
    set_route(instance, stops, route)
    tables = exact_tables(instance, stops[0] // 2)
    return choose_points(instance, tables, route, math.inf, steps_left, halt) < math.inf

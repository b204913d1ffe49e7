"""The rules that an insertion alone cannot show: ride limits, clashes and the other trip.

On the floor tables each rule is monotone: a pool that breaks it still does with more passengers. So
the search applies them to partial pools on the floors, and to complete pools on the exact tables.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from matching.kernel import Flags, Integers, Records, as_int, inlined, record, subroutine, view
from matching.search.insertions import evaluate_route, find_insertions
from matching.search.instance import Instance
from matching.search.limits import keeps_limits, route_cost
from matching.search.point_choice import choose_points
from matching.search.route import (
    OPTION,
    VISIT,
    RouteTables,
    anybody_walks,
    drive_alone,
    exact_tables,
    floor_tables,
    insert,
    sort_options,
)

UNLIMITED = 1 << 62
CURSOR = record(journey=np.int64, tried=np.int64, count=np.int64)


class Stack(NamedTuple):
    """The routes along one path of a depth-first search.

    Row d holds a route with d passengers, and the insertions of the passenger to go in next.

    `steps_left[0]` counts down while the stack is searched.
    """

    routes: Records
    insertions: Records
    cursors: Records
    steps_left: NDArray[np.int64]

    @classmethod
    def for_seats(cls, seats: int) -> "Stack":
        return cls(
            np.zeros((seats + 1, 2 * seats + 2), VISIT),
            np.zeros((seats + 1, seats * (2 * seats + 1) + 2), OPTION),
            np.zeros(seats + 1, CURSOR),
            np.array([UNLIMITED], np.int64),
        )


@view
def route_at(stack: Stack, depth: int) -> Records:
    """The stack's route with that many passengers."""
    return stack.routes[depth, : 2 * depth + 2]


@subroutine
def list_insertions(instance: Instance, tables: RouteTables, stack: Stack, depth: int, limit: float) -> None:
    """Point this row's cursor at its journey's insertions under `limit`, cheapest first."""
    cursor, insertions = stack.cursors[depth], stack.insertions[depth]
    cursor["count"] = find_insertions(
        instance, tables, route_at(stack, depth), cursor["journey"], limit, insertions
    )
    cursor["tried"] = 0
    sort_options(insertions[: cursor["count"]])


@inlined
def take_insertion(instance: Instance, stack: Stack, depth: int) -> None:
    """Build the next row's route from this row's cheapest untried insertion."""
    cursor, longer = stack.cursors[depth], route_at(stack, depth + 1)
    insertion = stack.insertions[depth, cursor["tried"]]["item"]
    cursor["tried"] += 1
    insert(instance, route_at(stack, depth), cursor["journey"], insertion, longer)


@inlined
def clashes(instance: Instance, a: int, b: int) -> bool:
    """Whether preferences or a block keep these two members out of one car."""
    return bool(instance.clashes[a, b >> 3] >> (b & 7) & 1)


@inlined
def price_route(
    instance: Instance, tables: RouteTables, route: Records, limit: float, stack: Stack, halt: Flags
) -> float:
    """A complete route's cost, or infinity if it breaks a window or a ride limit, or is not under `limit`.

    Choosing its points uses up the stack's steps.
    """
    if anybody_walks(instance):
        return choose_points(instance, tables, route, limit, stack.steps_left, halt)
    cost = route_cost(instance, tables, route)
    return cost if cost < limit and keeps_limits(instance, tables, route) else math.inf


@inlined
def _board_other_trip(instance: Instance, route: Records, others: Integers, stack: Stack) -> int:
    """Line up on the stack those of the route's passengers, and of `others`, who make the other trip."""
    members, count = len(instance.journeys) // 2, 0
    for index in range(1, len(route) + len(others)):
        stop = route[index]["stop"] if index < len(route) else 2 * others[index - len(route)]
        if stop % 2 == 0 and instance.journeys[members + stop // 2]["made"]:
            stack.cursors[count]["journey"] = members + stop // 2
            count += 1
    return count


@subroutine
def fits_other_trip(
    instance: Instance, route: Records, others: Integers, exactly: bool, stack: Stack, halt: Flags
) -> bool:
    """Whether some order takes this pool, and `others` with it, on the driver's other trip.

    Gives up, with False, when the stack has no steps left or `halt` goes up in the middle of a long search.
    """
    driver = len(instance.journeys) // 2 + route[0]["stop"] // 2
    if not instance.journeys[driver]["made"]:
        return True
    riders = _board_other_trip(instance, route, others, stack)
    if riders > instance.journeys[driver]["seats"]:
        return False
    floor = floor_tables(instance, driver)
    final = exact_tables(instance, driver) if exactly else floor
    drive_alone(instance, driver, route_at(stack, 0))
    depth, steps = as_int(0), 0
    while stack.steps_left[0] > 0 and not (halt[0] and steps > 1000):
        steps += 1
        stack.steps_left[0] -= 1
        order = route_at(stack, depth)
        if depth == riders:
            if price_route(instance, final, order, math.inf, stack, halt) < math.inf:
                return True
            depth -= 1
        elif evaluate_route(instance, floor, order) < math.inf and keeps_limits(instance, floor, order):
            list_insertions(instance, floor, stack, depth, math.inf)
        else:
            depth -= 1
        while depth >= 0 and stack.cursors[depth]["tried"] == stack.cursors[depth]["count"]:
            depth -= 1
        if depth < 0:
            break
        take_insertion(instance, stack, depth)
        depth += 1
    return False

"""The places where one more passenger fits into a route.

After `evaluate_route`, each visit knows the cost and the time on either side of it, so one insertion of a
pickup and a drop-off is judged in constant time. Where people walk, `point_labels` does the same for every
point of every stop, and costs are lower bounds over all choices of points.
"""

import math

import numpy as np

from matching.kernel import Records, inlined, subroutine
from matching.search.instance import Instance
from matching.search.point_labels import find_insertions_at_points, label_points
from matching.search.route import (
    POSITIONS,
    RouteTables,
    anybody_walks,
    leg_cost,
    leg_seconds,
    twins_misordered,
)


@subroutine
def evaluate_route(instance: Instance, tables: RouteTables, route: Records) -> float:
    """Fill in what `find_insertions` needs. Returns the route's cost, or infinity if it misses a window."""
    if anybody_walks(instance):
        return label_points(instance, tables, route)
    route[0]["cost_before"], route[0]["soonest"] = 0.0, route[0]["earliest"]
    for position in range(len(route) - 1):
        here, following = route[position], route[position + 1]
        here["seconds_to_next"] = leg_seconds(instance, tables, here, following, position > 0)
        following["cost_before"] = here["cost_before"] + leg_cost(instance, tables, here, following)
        following["soonest"] = max(following["earliest"], here["soonest"] + here["seconds_to_next"])
        if following["soonest"] > following["latest"] + tables.slack:
            return math.inf
    end = route[len(route) - 1]
    total: float = end["cost_before"]
    end["cost_after"], end["latest_feasible"] = 0.0, end["latest"] + tables.slack
    for position in range(len(route) - 2, -1, -1):
        here, following = route[position], route[position + 1]
        here["cost_after"] = total - here["cost_before"]
        in_time_for_next = following["latest_feasible"] - here["seconds_to_next"]
        here["latest_feasible"] = min(here["latest"] + tables.slack, in_time_for_next)
    return total


@inlined
def _finish(
    instance: Instance, tables: RouteTables, last: np.void, time: float, dropoff: np.void, rejoin: np.void
) -> bool:
    """Whether a car that is at `last` at that time can make the drop-off and still rejoin the route."""
    time += leg_seconds(instance, tables, last, dropoff, True)
    return bool(
        time <= dropoff["latest"] + tables.slack
        and time + leg_seconds(instance, tables, dropoff, rejoin, True) <= rejoin["latest_feasible"]
        and not twins_misordered(last, dropoff)
        and not twins_misordered(dropoff, rejoin)
    )


@inlined
def find_insertions(
    instance: Instance, tables: RouteTables, route: Records, journey: int, limit: float, found: Records
) -> int:
    """List the insertions that keep every window and cost less than `limit`, and count them.

    If `found` has room for only one, it gets the cheapest.
    """
    if anybody_walks(instance):
        return find_insertions_at_points(instance, tables, route, journey, limit, found)
    pickup, dropoff = instance.stops[2 * journey], instance.stops[2 * journey + 1]
    count = 0
    for first in range(len(route) - 1):
        before = route[first]
        if pickup["earliest"] > route[first + 1]["latest_feasible"] or twins_misordered(before, pickup):
            continue
        cost = before["cost_before"] + leg_cost(instance, tables, before, pickup)
        time = max(
            pickup["earliest"], before["soonest"] + leg_seconds(instance, tables, before, pickup, first > 0)
        )
        last = pickup
        for second in range(first, len(route) - 1):
            rejoin = route[second + 1]
            onward = cost + leg_cost(instance, tables, last, rejoin)
            if onward + rejoin["cost_after"] >= limit or time > dropoff["latest"] + tables.slack:
                break
            total = (
                cost + leg_cost(instance, tables, last, dropoff) + leg_cost(instance, tables, dropoff, rejoin)
            )
            total += rejoin["cost_after"]
            if total < limit and _finish(instance, tables, last, time, dropoff, rejoin):
                if len(found) == 1:
                    count, limit = 0, total
                found[count]["cost"], found[count]["item"] = total, first * POSITIONS + second
                count += 1
            time = max(rejoin["earliest"], time + leg_seconds(instance, tables, last, rejoin, True))
            if time > rejoin["latest_feasible"] or twins_misordered(last, rejoin):
                break
            cost, last = onward, instance.stops[rejoin["stop"]]
    return count

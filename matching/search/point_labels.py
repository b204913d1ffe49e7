"""Bounds a route, and the insertions into it, over every choice of its meeting points at once.

With the order of the stops fixed, the cheapest choice of points is a shortest path through layers, one layer
a stop. So each point has a `forward` label, the least cost and the soonest time of getting there, and a
`backward` label, the least cost from there on and the latest time that keeps the later windows. The cost and
the time of a label may come from different paths, so it promises no more than a bound. A point that cannot be
used has infinite cost, and a time that no test passes.

An insertion is judged by carrying labels from the pickup to the drop-off, which chooses the points of all the
other stops anew as well.
"""

import math

import numpy as np

from matching.kernel import Records, as_bool, inlined, subroutine
from matching.search.instance import Instance
from matching.search.route import (
    POSITIONS,
    RouteTables,
    cell,
    point_window,
    seconds_between,
    twins_misordered,
)


@inlined
def _cost_to(instance: Instance, tables: RouteTables, origins: Records, row: int) -> float:
    least = math.inf
    for index in range(len(origins)):
        least = min(least, origins[index]["cost"] + cell(instance, tables.cost, origins[index]["row"], row))
    return least


@inlined
def _cost_from(instance: Instance, tables: RouteTables, row: int, onward: Records) -> float:
    least = math.inf
    for index in range(len(onward)):
        least = min(least, cell(instance, tables.cost, row, onward[index]["row"]) + onward[index]["cost"])
    return least


@inlined
def _soonest(instance: Instance, tables: RouteTables, origins: Records, row: int, stops: bool) -> float:
    soonest = math.inf
    for index in range(len(origins)):
        origin = origins[index]
        soonest = min(soonest, origin["time"] + seconds_between(instance, tables, origin["row"], row, stops))
    return soonest


@inlined
def _latest(instance: Instance, tables: RouteTables, row: int, onward: Records, stops: bool) -> float:
    latest = -math.inf
    for index in range(len(onward)):
        target = onward[index]
        latest = max(latest, target["time"] - seconds_between(instance, tables, row, target["row"], stops))
    return latest


@inlined
def _label_forward(instance: Instance, tables: RouteTables, route: Records, position: int) -> None:
    visit, before = route[position], route[position - 1]
    origins = before["forward"][: before["points"]]
    for point in range(visit["points"]):
        label, row = visit["forward"][point], instance.points[visit["stop"], point]["row"]
        earliest, latest = point_window(instance, visit["stop"], point)
        time = max(earliest, _soonest(instance, tables, origins, row, position > 1))
        label["row"], label["cost"], label["time"] = row, math.inf, math.inf
        if time <= latest + tables.slack:
            label["cost"], label["time"] = _cost_to(instance, tables, origins, row), time


@inlined
def _label_backward(instance: Instance, tables: RouteTables, route: Records, position: int) -> None:
    visit, following = route[position], route[position + 1]
    onward = following["backward"][: following["points"]]
    visit["latest_feasible"] = -math.inf
    for point in range(visit["points"]):
        label, reached = visit["backward"][point], visit["forward"][point]
        row, latest = reached["row"], point_window(instance, visit["stop"], point)[1]
        time = min(latest + tables.slack, _latest(instance, tables, row, onward, position > 0))
        label["row"], label["cost"], label["time"] = row, math.inf, -math.inf
        if reached["time"] <= time:
            label["cost"], label["time"] = _cost_from(instance, tables, row, onward), time
        visit["latest_feasible"] = max(visit["latest_feasible"], label["time"])


@subroutine
def label_points(instance: Instance, tables: RouteTables, route: Records) -> float:
    """Returns a cost that no choice of points beats, or infinity if none keeps the windows."""
    start, end = route[0], route[len(route) - 1]
    first, last = start["forward"][0], end["backward"][0]
    first["row"], first["cost"], first["time"] = start["row"], 0.0, start["earliest"]
    for position in range(1, len(route)):
        _label_forward(instance, tables, route, position)
    if end["forward"][0]["cost"] == math.inf:
        return math.inf
    last["row"], last["cost"], last["time"] = end["row"], 0.0, end["latest"] + tables.slack
    end["latest_feasible"] = last["time"]
    for position in range(len(route) - 2, -1, -1):
        _label_backward(instance, tables, route, position)
    least: float = start["backward"][0]["cost"]
    start["cost_after"] = least
    return least


@inlined
def _call_at(
    instance: Instance,
    tables: RouteTables,
    origins: Records,
    stops: bool,
    stop: int,
    onward: Records,
    limit: float,
    labels: Records,
) -> tuple[int, float]:
    """Label those points of a new stop from which the car can rejoin its route in time and under the limit.

    Returns how many they are, and the route's least cost with that stop.
    """
    count, least = 0, math.inf
    for point in range(instance.stops[stop]["points"]):
        row = instance.points[stop, point]["row"]
        cost = _cost_to(instance, tables, origins, row)
        total = cost + _cost_from(instance, tables, row, onward)
        if total >= limit:
            continue
        earliest, latest = point_window(instance, stop, point)
        time = max(earliest, _soonest(instance, tables, origins, row, stops))
        if time <= latest + tables.slack and time <= _latest(instance, tables, row, onward, as_bool(True)):
            labels[count]["row"], labels[count]["cost"], labels[count]["time"] = row, cost, time
            count, least = count + 1, min(least, total)
    return count, least


@inlined
def _carry(instance: Instance, tables: RouteTables, origins: Records, visit: np.void, limit: float) -> int:
    """Label the visit's points that are still of use with the new passenger on board, and count them."""
    count = 0
    for point in range(visit["points"]):
        rest, label = visit["backward"][point], visit["carrying"][count]
        cost = _cost_to(instance, tables, origins, rest["row"])
        if cost + rest["cost"] >= limit:
            continue
        earliest = point_window(instance, visit["stop"], point)[0]
        time = max(earliest, _soonest(instance, tables, origins, rest["row"], as_bool(True)))
        if time <= rest["time"]:
            label["row"], label["cost"], label["time"] = rest["row"], cost, time
            count += 1
    return count


@subroutine
def find_insertions_at_points(
    instance: Instance, tables: RouteTables, route: Records, journey: int, limit: float, found: Records
) -> int:
    """`find_insertions`, after `label_points`."""
    pickup, dropoff = instance.stops[2 * journey], instance.stops[2 * journey + 1]
    count, unused = 0, route[len(route) - 1]["boarded"]
    for first in range(len(route) - 1):
        before, rejoin = route[first], route[first + 1]
        if pickup["earliest"] > rejoin["latest_feasible"] or twins_misordered(before, pickup):
            continue
        origins, onward = before["forward"][: before["points"]], rejoin["backward"][: rejoin["points"]]
        usable, _ = _call_at(
            instance, tables, origins, first > 0, 2 * journey, onward, limit, before["boarded"]
        )
        last, origins = pickup, before["boarded"][:usable]
        for second in range(first, len(route) - 1):
            if len(origins) == 0:
                break
            rejoin = route[second + 1]
            if not (twins_misordered(last, dropoff) or twins_misordered(dropoff, rejoin)):
                onward = rejoin["backward"][: rejoin["points"]]
                _, total = _call_at(
                    instance, tables, origins, as_bool(True), 2 * journey + 1, onward, limit, unused
                )
                if total < limit:
                    if len(found) == 1:
                        count, limit = 0, total
                    found[count]["cost"], found[count]["item"] = total, first * POSITIONS + second
                    count += 1
            if second == len(route) - 2 or twins_misordered(last, rejoin):
                break
            usable = _carry(instance, tables, origins, rejoin, limit)
            last, origins = instance.stops[rejoin["stop"]], rejoin["carrying"][:usable]
    return count

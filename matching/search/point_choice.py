"""Chooses the point of every stop of a complete route.

Nobody should walk for a trifle, and a car should not halt twice where once would do. So the choice is the one
that keeps every rule at the least *charged* cost: the driving, plus a little for each walk and each halt. The
charges only choose. The route's cost is the driving alone, and is never more than from door to door.

The search is depth first, stop by stop. `ahead` holds the least that the rest of the route can take from each
point, so the first choice tried is the best, unless a window or a ride limit is in its way.
"""

import math

import numpy as np
from numpy.typing import NDArray

from matching.commuter import CHARGE_PER_METRE_WALKED, WALK_CHARGE_METRES
from matching.kernel import Flags, Records, as_int, inlined, subroutine
from matching.search.instance import Instance
from matching.search.limits import keeps_limits, pickup_position, route_cost
from matching.search.point_labels import label_points
from matching.search.route import RouteTables, cell, point_window, seconds_between

# Charges are in metres of driving, at the cost of a metre on the driver's own trip. Saving a halt alone must
# not pay for a walk, or walking could make a route dearer.
HALT_CHARGE_METRES = WALK_CHARGE_METRES
# Where driving is free, as it may be when only tolls count, walks are still kept short.
LEAST_COST_PER_METRE = 1e-9
TIE = 1e-12
# A choice that takes no more dead ends than this is finished even after the time limit.
FEW_DEAD_ENDS = 1000
NONE_LEFT = -1


@inlined
def _cost_per_metre(instance: Instance, tables: RouteTables, route: Records) -> float:
    start, end = route[0]["row"], route[len(route) - 1]["row"]
    cost, metres = (
        cell(instance, tables.cost, start, end),
        cell(instance, tables.metres, start, end),
    )
    return max(cost / metres, LEAST_COST_PER_METRE) if 0 < metres < math.inf else LEAST_COST_PER_METRE


@inlined
def _leg(
    instance: Instance, tables: RouteTables, route: Records, position: int, row: int, point: int, rate: float
) -> tuple[float, float, float]:
    """The charged cost, seconds and metres from that row to this point of the visit at this position."""
    target = instance.points[route[position]["stop"], point]
    charge = HALT_CHARGE_METRES * (row != target["row"])
    if point > 0:
        charge += WALK_CHARGE_METRES + CHARGE_PER_METRE_WALKED * target["walk_metres"]
    return (
        cell(instance, tables.cost, row, target["row"]) + rate * charge,
        seconds_between(instance, tables, row, target["row"], position > 1),
        cell(instance, tables.metres, row, target["row"]),
    )


@subroutine
def _look_ahead(instance: Instance, tables: RouteTables, route: Records, rate: float) -> None:
    end = route[len(route) - 1]["choice"]["ahead"][0]
    end["charged"] = end["seconds"] = end["metres"] = 0.0
    for position in range(len(route) - 1, 0, -1):
        before, visit = route[position - 1], route[position]
        for origin in range(before["points"]):
            least, row = before["choice"]["ahead"][origin], before["forward"][origin]["row"]
            least["charged"] = least["seconds"] = least["metres"] = math.inf
            for point in range(visit["points"]):
                if visit["backward"][point]["cost"] < math.inf:
                    charged, seconds, metres = _leg(instance, tables, route, position, row, point, rate)
                    rest = visit["choice"]["ahead"][point]
                    least["charged"] = min(least["charged"], charged + rest["charged"])
                    least["seconds"] = min(least["seconds"], seconds + rest["seconds"])
                    least["metres"] = min(least["metres"], metres + rest["metres"])


@inlined
def _move(instance: Instance, visit: np.void, point: int) -> None:
    visit["choice"]["point"], visit["row"] = point, instance.points[visit["stop"], point]["row"]
    visit["earliest"], visit["latest"] = point_window(instance, visit["stop"], point)


@subroutine
def _try_next_point(
    instance: Instance, tables: RouteTables, route: Records, position: int, rate: float, best: float
) -> bool:
    """Move the visit to its most promising untried point, if one is in time and could beat the best."""
    before, visit = route[position - 1], route[position]
    previous, choice, taken = before["choice"], visit["choice"], NONE_LEFT
    for point in range(choice["points"]):
        if choice["tried"] >> point & 1:
            continue
        charged, seconds, metres = _leg(instance, tables, route, position, before["row"], point, rate)
        charged += previous["so_far"]["charged"]
        time = max(point_window(instance, visit["stop"], point)[0], previous["time"] + seconds)
        if time <= visit["backward"][point]["time"] and charged + choice["ahead"][point]["charged"] < best:
            taken, best = point, charged + choice["ahead"][point]["charged"]
            choice["time"], choice["so_far"]["charged"] = time, charged
            choice["so_far"]["seconds"] = previous["so_far"]["seconds"] + seconds
            choice["so_far"]["metres"] = previous["so_far"]["metres"] + metres
    if taken == NONE_LEFT:
        return False
    choice["tried"] |= 1 << taken
    _move(instance, visit, taken)
    return True


@subroutine
def _may_keep_limits(instance: Instance, tables: RouteTables, route: Records, position: int) -> bool:
    """False if somebody on board must sit too long or too far, whatever is chosen after this position.

    The way to their drop-off is at least the way to the end, less the most that is left from the drop-off.
    """
    here = route[position]["choice"]
    ahead = here["ahead"][here["point"]]
    for later in range(position, len(route)):
        dropoff = route[later]
        journey = instance.journeys[dropoff["stop"] // 2]
        if dropoff["stop"] % 2 == 0 or min(journey["max_seconds"], journey["max_metres"]) == math.inf:
            continue
        boarded = pickup_position(route, later)
        if boarded > position:
            continue
        spare_seconds = spare_metres = 0.0
        for point in range(dropoff["choice"]["points"]):
            usable = (
                point == here["point"] if later == position else dropoff["backward"][point]["cost"] < math.inf
            )
            if usable:
                rest = dropoff["choice"]["ahead"][point]
                spare_seconds = max(spare_seconds, rest["seconds"])
                spare_metres = max(spare_metres, rest["metres"])
        start = route[boarded]["choice"]["so_far"]
        seconds = here["so_far"]["seconds"] - start["seconds"] + ahead["seconds"] - spare_seconds
        metres = here["so_far"]["metres"] - start["metres"] + ahead["metres"] - spare_metres
        if seconds > journey["max_seconds"] + tables.slack or metres > journey["max_metres"] + tables.slack:
            return False
    return True


@subroutine
def choose_points(
    instance: Instance,
    tables: RouteTables,
    route: Records,
    limit: float,
    steps_left: NDArray[np.int64],
    halt: Flags,
) -> float:
    """The route's cost at the chosen points, which are left in each visit's `best`.

    Infinity if no choice keeps the rules or the cost is not under `limit`. Each dead end takes a step, and it
    gives up, with infinity too, when none is left or `halt` goes up in the middle of a long search.
    """
    if label_points(instance, tables, route) >= limit:
        return math.inf
    rate = _cost_per_metre(instance, tables, route)
    _look_ahead(instance, tables, route, rate)
    for index in range(len(route)):
        choice = route[index]["choice"]
        choice["points"], choice["tried"], choice["point"] = route[index]["points"], 0, 0
        route[index]["points"] = 1
    start = route[0]["choice"]
    start["time"] = route[0]["earliest"]
    start["so_far"]["charged"] = start["so_far"]["seconds"] = start["so_far"]["metres"] = 0.0
    position, best, cost, dead_ends = as_int(1), math.inf, math.inf, 0
    while position > 0:
        if not _try_next_point(instance, tables, route, position, rate, best):
            route[position]["choice"]["tried"] = 0
            position -= 1
            continue
        possible = _may_keep_limits(instance, tables, route, position)
        if possible and position < len(route) - 1:
            position += 1
        elif possible and keeps_limits(instance, tables, route):
            best = route[position]["choice"]["so_far"]["charged"] * (1 - TIE)
            cost = route_cost(instance, tables, route)
            for index in range(len(route)):
                route[index]["choice"]["best"] = route[index]["choice"]["point"]
        else:
            dead_ends += 1
            steps_left[0] -= 1
            if steps_left[0] <= 0 or (halt[0] and dead_ends > FEW_DEAD_ENDS):
                position, cost = 0, math.inf
    for index in range(len(route)):
        visit, door = route[index], instance.stops[route[index]["stop"]]
        visit["points"], visit["row"] = visit["choice"]["points"], door["row"]
        visit["earliest"], visit["latest"] = door["earliest"], door["latest"]
    return cost if cost < limit else math.inf

"""Whether a route has a timetable within every member's window and ride limits.

While a visit's point is open, a leg counts as the least between any points and the window is the door's. The
answer is then only sure when it is no.
"""

import math

import numpy as np

from matching.commuter import STOP_SECONDS
from matching.kernel import Records, inlined, subroutine
from matching.search.instance import Instance
from matching.search.route import RouteTables, cell, leg_cost, leg_seconds


@subroutine
def _least_leg(instance: Instance, plane: int, origin: np.void, destination: np.void, moving: float) -> float:
    """Between any points of the two visits. `moving` is added unless they are one place."""
    least = math.inf
    for start in range(origin["points"]):
        row = instance.points[origin["stop"], start]["row"]
        for end in range(destination["points"]):
            column = instance.points[destination["stop"], end]["row"]
            least = min(least, cell(instance, plane, row, column) + moving * (row != column))
    return least


@inlined
def least_seconds(
    instance: Instance, tables: RouteTables, origin: np.void, destination: np.void, stops: bool
) -> float:
    """`leg_seconds`, between the points that make it least."""
    if origin["points"] == destination["points"] == 1:
        return leg_seconds(instance, tables, origin, destination, stops)
    return _least_leg(instance, tables.seconds, origin, destination, STOP_SECONDS * stops)


@inlined
def _least_metres(instance: Instance, tables: RouteTables, origin: np.void, destination: np.void) -> float:
    if origin["points"] == destination["points"] == 1:
        return cell(instance, tables.metres, origin["row"], destination["row"])
    return _least_leg(instance, tables.metres, origin, destination, 0.0)


@inlined
def pickup_position(route: Records, dropoff_position: int) -> int:
    position = dropoff_position - 1
    while route[position]["stop"] != route[dropoff_position]["stop"] - 1:
        position -= 1
    return position


@subroutine
def _keeps_distances(instance: Instance, tables: RouteTables, route: Records) -> bool:
    for position in range(1, len(route)):
        stop = route[position]["stop"]
        limit = instance.journeys[stop // 2]["max_metres"]
        if stop % 2 == 1 and limit < math.inf:
            metres = 0.0
            for leg in range(pickup_position(route, position), position):
                metres += _least_metres(instance, tables, route[leg], route[leg + 1])
            if metres > limit + tables.slack:
                return False
    return True


@inlined
def _delay_pickups(instance: Instance, tables: RouteTables, route: Records) -> bool:
    """Put off the pickup of anyone who would sit too long, and say whether there was one."""
    delayed = False
    for position in range(1, len(route)):
        dropoff = route[position]
        journey = instance.journeys[dropoff["stop"] // 2]
        limit = journey["max_driving_seconds"] if position == len(route) - 1 else journey["max_seconds"]
        if dropoff["stop"] % 2 == 1 and limit < math.inf:
            pickup = route[pickup_position(route, position)]
            if dropoff["time"] - pickup["time"] > limit + tables.slack:
                pickup["time"], delayed = dropoff["time"] - limit, True
    return delayed


@subroutine
def _keeps_times(instance: Instance, tables: RouteTables, route: Records) -> bool:
    """Bellman-Ford on the timetable's difference constraints: each round settles one more ride limit."""
    for position in range(len(route)):
        route[position]["time"] = route[position]["earliest"]
    for _ in range(len(route) // 2 + 1):
        for position in range(1, len(route)):
            before, here = route[position - 1], route[position]
            arrival = before["time"] + least_seconds(instance, tables, before, here, position > 1)
            here["time"] = max(here["time"], arrival)
            if here["time"] > here["latest"] + tables.slack:
                return False
        if not _delay_pickups(instance, tables, route):
            return True
    return False


@subroutine
def keeps_limits(instance: Instance, tables: RouteTables, route: Records) -> bool:
    """Whether some timetable keeps every member's window and ride limits."""
    return not tables.timed or (
        _keeps_times(instance, tables, route) and _keeps_distances(instance, tables, route)
    )


@inlined
def route_cost(instance: Instance, tables: RouteTables, route: Records) -> float:
    cost = 0.0
    for position in range(1, len(route)):
        cost += leg_cost(instance, tables, route[position - 1], route[position])
    return cost

"""One driver's best car among a roster of any size, told as a plan."""

from collections.abc import Mapping, Sequence

import numpy as np

from bot.planning.routing import Routing
from geo.roads.driving import Cost
from geo.roads.source import Roads
from matching.car import Car
from matching.commuter import Commuter, Id
from matching.costs import alone_cost, solo_cost
from matching.network import Network
from matching.plan import Plan
from matching.windows import ROUNDING_SECONDS, allowed_seconds

# So many are kept even if out of reach, so that a driver without a pool can hear what would help.
NEAREST_KEPT = 300


def within_reach(
    driver: Commuter[Id],
    candidates: Sequence[Commuter[Id]],
    roads: Roads,
    routing: Routing,
    *,
    least: int | None = None,
) -> list[Commuter[Id]]:
    """Leaves out those whose home or workplace the driver cannot pass in time even by the quickest roads.

    A table grows with the square of the people in it, and in a large roster most are far away. The
    nearest are kept even so: at `least` that many.
    """
    least = least or NEAREST_KEPT
    if len(candidates) <= least:
        return list(candidates)
    direction = driver.directions[0]
    driving = routing.driving(driver, direction, roads)
    start, end = driver.ends(direction)
    doors = [
        [door, *(point.location for point in points)]
        for one in candidates
        for door, points in zip(one.ends(direction), one.points(direction), strict=True)
    ]
    places, starts = [place for door in doors for place in door], np.cumsum([0, *map(len, doors[:-1])])
    out = roads.table([start], Cost.TIME, to=places, driving=driving)
    if not out.metric:
        return list(candidates)
    back = roads.table(places, Cost.TIME, to=[end], driving=driving)
    seconds = np.minimum.reduceat(out.seconds[0] + back.seconds[:, 0], starts).reshape(-1, 2).max(axis=1)
    alone = roads.table([start], routing.cost, to=[end], driving=driving).seconds.item()
    limit = max(allowed_seconds(driver, alone) + ROUNDING_SECONDS, np.sort(seconds)[least - 1])
    return [one for one, needed in zip(candidates, seconds, strict=True) if needed <= limit]


def plan_of(
    driver: Commuter,
    car: Car | None,
    commuters: Mapping[str, Commuter],
    network: Network,
    *,
    proven: bool,
    stranded_weight: float,
) -> Plan:
    """One driver's car as a plan.

    The costs cover the car's members and nobody else; without a car, the driver alone.
    """
    direction = driver.directions[0]
    alone = solo_cost(driver, network)
    trip = car and car.trip(direction)
    cost = trip.cost if trip else alone
    riders = [commuters[member] for member in (car.passengers if car else ())]
    apart = alone + sum(alone_cost(rider, network, stranded_weight) for rider in riders)
    table = network.table(driver, direction)
    # No detour is cheaper than the direct way, where the table promises that.
    least = alone if table.floor.cost == table.exact.cost else 0.0
    return Plan((car,) if car else (), (), cost, apart, cost if proven else least, proven)

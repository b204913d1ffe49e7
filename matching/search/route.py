"""A route under construction: an array of visits, exactly as long as the route.

A route fixes the order of its stops, and leaves open at which of its points each is made.
"""

from typing import NamedTuple

import numpy as np

from matching.commuter import MOST_POINTS, STOP_SECONDS
from matching.kernel import Integers, Records, inlined, record, subroutine
from matching.search.instance import NO_TWIN, Instance
from matching.sparse.tables import sparse_cell

# What is known about one point of a stop. `point_labels` and `point_choice` say what.
LABEL = record(row=np.uint32, cost=np.float64, time=np.float64)
LABELS = (LABEL, (1 + MOST_POINTS,))
TOTALS = record(charged=np.float64, seconds=np.float64, metres=np.float64)
CHOICE = record(
    points=np.int32,
    tried=np.int32,
    point=np.int32,
    best=np.int32,
    time=np.float64,
    so_far=TOTALS,
    ahead=(TOTALS, (1 + MOST_POINTS,)),
)
VISIT = record(
    stop=np.int32,
    row=np.uint32,
    twin=np.int32,
    rank=np.int32,
    points=np.int32,
    earliest=np.float64,
    latest=np.float64,
    cost_before=np.float64,
    cost_after=np.float64,
    seconds_to_next=np.float64,
    soonest=np.float64,
    latest_feasible=np.float64,
    time=np.float64,
    forward=LABELS,
    backward=LABELS,
    boarded=LABELS,
    carrying=LABELS,
    choice=CHOICE,
)
# Something to try, with a lower bound on the route's cost: a candidate, or one insertion of a candidate.
OPTION = record(cost=np.float64, item=np.int64)
POSITIONS = 1 << 16

# Limits are inclusive, so the last bits of a sum must not decide them.
EXACT_SLACK = 1e-6
# Tables are rounded to float32, so a floor may overstate a way with stops by a few millimetres.
FLOOR_SLACK = 0.1


class RouteTables(NamedTuple):
    """The planes of the tables that a route is measured on, and by how much it may overstep a limit."""

    cost: int
    seconds: int
    metres: int
    timed: bool
    slack: float


@inlined
def exact_tables(instance: Instance, driver: int) -> RouteTables:
    """The tables on which this driver's complete routes are priced and judged."""
    journey = instance.journeys[driver]
    planes = journey["exact"]
    return RouteTables(planes[0], planes[1], planes[2], journey["timed"], EXACT_SLACK)


@inlined
def floor_tables(instance: Instance, driver: int) -> RouteTables:
    """The tables that bound this driver's partial routes from below."""
    journey = instance.journeys[driver]
    planes = journey["floor"]
    return RouteTables(planes[0], planes[1], planes[2], journey["timed"], FLOOR_SLACK)


@inlined
def cell(instance: Instance, plane: int, row: int, column: int) -> float:
    if len(instance.sparse_index):
        return sparse_cell(instance.cells, instance.sparse_index, plane, row, column)
    return np.float64(instance.cells[plane, row, column])


@inlined
def leg_cost(instance: Instance, tables: RouteTables, origin: np.void, destination: np.void) -> float:
    return cell(instance, tables.cost, origin["row"], destination["row"])


@inlined
def leg_seconds(
    instance: Instance, tables: RouteTables, origin: np.void, destination: np.void, stops: bool
) -> float:
    """From one stop's time to the next one's. `stops` is false where the driver sets out."""
    if not tables.timed:
        return 0.0
    return seconds_between(instance, tables, origin["row"], destination["row"], stops)


@inlined
def anybody_walks(instance: Instance) -> bool:
    return bool(instance.points.shape[1] > 0)


@inlined
def seconds_between(
    instance: Instance, tables: RouteTables, origin: int, destination: int, stops: bool
) -> float:
    """`leg_seconds` for two rows of the tables."""
    seconds = cell(instance, tables.seconds, origin, destination)
    return seconds + STOP_SECONDS if stops and origin != destination else seconds


@inlined
def point_window(instance: Instance, stop: int, point: int) -> tuple[float, float]:
    """When the car may be there. The walk comes before a pickup, and after a drop-off."""
    door, walk = instance.stops[stop], instance.points[stop, point]["walk_seconds"]
    if stop % 2 == 0:
        return door["earliest"] + walk, door["latest"]
    return door["earliest"], door["latest"] - walk


@inlined
def _copy_stop(source: np.void, visit: np.void, stop: int) -> None:
    visit["stop"], visit["row"], visit["points"] = stop, source["row"], source["points"]
    visit["twin"], visit["rank"] = source["twin"], source["rank"]
    visit["earliest"], visit["latest"] = source["earliest"], source["latest"]


@inlined
def set_visit(instance: Instance, visit: np.void, stop: int) -> None:
    """Make this visit one to that stop."""
    _copy_stop(instance.stops[stop], visit, stop)


@subroutine
def set_route(instance: Instance, stops: Integers, route: Records) -> None:
    """Write the route of these stops."""
    for position in range(len(route)):
        set_visit(instance, route[position], stops[position])
    route[0]["points"] = route[len(route) - 1]["points"] = 1


@subroutine
def drive_alone(instance: Instance, driver: int, route: Records) -> None:
    """Write the route that carries nobody. A driver never walks."""
    for end in range(2):
        set_visit(instance, route[end], 2 * driver + end)
        route[end]["twin"], route[end]["points"] = NO_TWIN, 1


@subroutine
def insert(instance: Instance, route: Records, journey: int, insertion: int, longer: Records) -> None:
    """Write into `longer` the route with that journey's two stops put in."""
    pickup_after, dropoff_after = divmod(insertion, POSITIONS)
    for position in range(len(route)):
        visit, moved = route[position], position + (position > pickup_after) + (position > dropoff_after)
        _copy_stop(visit, longer[moved], visit["stop"])
    set_visit(instance, longer[pickup_after + 1], 2 * journey)
    set_visit(instance, longer[dropoff_after + 2], 2 * journey + 1)


@inlined
def twins_misordered(first: np.void, second: np.void) -> bool:
    return bool(
        first["twin"] == second["twin"] and first["twin"] != NO_TWIN and first["rank"] > second["rank"]
    )


@inlined
def swap_options(options: Records, a: int, b: int) -> None:
    cost, item = options[a]["cost"], options[a]["item"]
    options[a] = options[b]
    options[b]["cost"], options[b]["item"] = cost, item


@subroutine
def sort_options(options: Records) -> None:
    """Cheapest first. Shell sort, because numpy's sorts allocate and most lists here are short."""
    stride = 1
    while stride < len(options) // 3:
        stride = 3 * stride + 1
    while stride > 0:
        for start in range(stride, len(options)):
            cost, item = options[start]["cost"], options[start]["item"]
            hole = start
            while hole >= stride and options[hole - stride]["cost"] > cost:
                options[hole] = options[hole - stride]
                hole -= stride
            options[hole]["cost"], options[hole]["item"] = cost, item
        stride //= 3

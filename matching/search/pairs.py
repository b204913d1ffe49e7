"""How near one driver and one passenger come to sharing a car."""

import math
from enum import IntEnum

import numpy as np

from matching.kernel import Flags, Integers, Records, as_int, inlined, kernel, record
from matching.search.insertions import evaluate_route
from matching.search.instance import Instance
from matching.search.limits import least_seconds
from matching.search.route import EXACT_SLACK, drive_alone, exact_tables, insert, leg_cost
from matching.search.rules import Stack, clashes, price_route, route_at

PAIR_FIT = record(stage=np.int64, clash=np.bool_, detour=np.float64)


class Stage(IntEnum):
    """The first thing in the way, from the most hopeless on."""

    TOO_FAR = 0
    TIMES = 1
    LIMITS = 2
    OTHER_TRIP = 3
    FITS = 4


@inlined
def _trip_stage(
    instance: Instance, driver: int, passenger: int, stack: Stack, halt: Flags
) -> tuple[int, float]:
    """The stage reached on one trip, and the cost of a trip that fits."""
    tables, route = exact_tables(instance, driver), route_at(stack, 1)
    drive_alone(instance, driver, route_at(stack, 0))
    insert(instance, route_at(stack, 0), passenger, as_int(0), route)
    seconds = 0.0
    for position in range(3):
        seconds += least_seconds(instance, tables, route[position], route[position + 1], position > 0)
    if seconds > route[0]["latest"] - route[0]["earliest"] + EXACT_SLACK:
        return Stage.TOO_FAR.value, math.inf
    if evaluate_route(instance, tables, route) == math.inf:
        return Stage.TIMES.value, math.inf
    cost = price_route(instance, tables, route, math.inf, stack, halt)
    return Stage.FITS.value if cost < math.inf else Stage.LIMITS.value, cost


@kernel
def classify_pairs(
    instance: Instance, drivers: Integers, passengers: Integers, stack: Stack, halt: Flags, fits: Records
) -> None:
    """For each pair, the stage reached and, where the priced trip fits, what it adds to the driver's cost."""
    members = len(instance.journeys) // 2
    for pair in range(len(fits)):
        driver, passenger, fit = as_int(drivers[pair]), as_int(passengers[pair]), fits[pair]
        fit["clash"] = clashes(instance, driver, passenger)
        fit["stage"], cost = _trip_stage(instance, driver, passenger, stack, halt)
        if fit["stage"] != Stage.FITS.value:
            continue
        route = route_at(stack, 1)
        solo = leg_cost(instance, exact_tables(instance, driver), route[0], route[3])
        fit["detour"] = cost - solo
        if instance.journeys[members + passenger]["made"] and not (
            instance.journeys[members + driver]["made"]
            and _trip_stage(instance, members + driver, members + passenger, stack, halt)[0]
            == Stage.FITS.value
        ):
            fit["stage"] = Stage.OTHER_TRIP.value

"""Estimates for a service that has no map."""

from collections.abc import Sequence
from datetime import datetime

import numpy as np
from numpy.typing import NDArray

from geo.roads.driving import FREE_FLOW, Closures, Driving
from geo.roads.source import Table
from geo.roads.units import METRE_UNIT, SECOND_UNIT, cost_unit
from geo.sphere import Points, as_points, metres_between
from geo.walking.source import Walks
from geo.walking.straight import StraightWalking

ROAD_METRES_PER_STRAIGHT_METRE = 1.35
METRES_PER_SECOND = 40 / 3.6
ROWS_AT_ONCE = 64


class StraightLines(Walks):
    """Great-circle distance, stretched for bends and driven as a secondary road without tolls."""

    estimated = True
    walking = StraightWalking()

    def table(
        self, points: Points, cost: str = "time", *, to: Points | None = None, driving: Driving = FREE_FLOW
    ) -> Table:
        starts = as_points(points)
        ends = starts if to is None else as_points(to)
        rates = driving.prices.rates(cost)
        speed = METRES_PER_SECOND * driving.flat_speed_factor
        table = Table.blank(len(starts), len(ends), cost, metric=True)
        for first in range(0, len(starts), ROWS_AT_ONCE):
            rows = slice(first, first + ROWS_AT_ONCE)
            straight = metres_between(starts[rows, None], ends)
            metres = _round_up(straight * ROAD_METRES_PER_STRAIGHT_METRE, METRE_UNIT)
            seconds = _round_up(metres / speed, SECOND_UNIT)
            table.metres[rows], table.seconds[rows] = metres, seconds
            price = rates.per_second * seconds + rates.per_metre * metres
            table.cost[rows] = _round_up(price, cost_unit(rates))
        return table

    def route(
        self, points: Points, cost: str = "time", *, driving: Driving = FREE_FLOW
    ) -> NDArray[np.float64]:
        return as_points(points)

    def reaches(self, point: Sequence[float]) -> bool:
        return abs(point[0]) <= 90 and abs(point[1]) <= 180

    def kerb_metres(self, points: Points, *, driving: Driving = FREE_FLOW) -> NDArray[np.float64]:
        return np.zeros(len(as_points(points)))

    def closures(self, start: datetime, end: datetime, occupants: int = 1) -> Closures:
        return Closures()


def _round_up(values: NDArray[np.float64], unit: float) -> NDArray[np.float64]:
    # Rounding up keeps the triangle inequality; rounding to the nearest would not.
    return np.ceil(values / unit) * unit

"""The legs that some car could drive, which are all that a sparse table has to hold.

A leg is kept if one driver could visit each of its ends in time, and if a car that leaves the first as early
as any can would reach the second as late as any may. Both tests use seconds that no route can beat, so no
pool is lost and the bound stays true.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from matching.commuter import STOP_SECONDS, Commuter, Direction, Id, Location, Role
from matching.cores import Cores
from matching.kernel import Flags, Floats, Integers, inlined, kernel
from matching.network import SoloTrips
from matching.sparse.tables import LegBits, no_legs
from matching.windows import ROUNDING_SECONDS, window

# The least seconds between all places are kept in a byte each: in whole steps, rounded down.
STEP_SECONDS = 16
Steps = NDArray[np.uint8]


def steps_of(seconds: NDArray[np.float32]) -> Steps:
    return np.minimum(seconds / STEP_SECONDS, np.iinfo(np.uint8).max).astype(np.uint8)


class Trips(NamedTuple):
    """Trips in one direction. `starts` and `ends` have the door's row, and then those of meeting points."""

    starts: Integers
    ends: Integers
    earliest: Floats
    latest: Floats
    drives: Flags
    rides: Flags

    @classmethod
    def of(
        cls, commuters: Sequence[Commuter[Id]], way: Direction, rows: Mapping[Location, int], roads: SoloTrips
    ) -> "Trips":
        width = 1 + max((len(points) for it in commuters for points in it.points(way)), default=0)
        places = np.zeros((2, len(commuters), width), np.int32)
        for number, commuter in enumerate(commuters):
            for end, (door, points) in enumerate(zip(commuter.ends(way), commuter.points(way), strict=True)):
                places[end, number] = rows[door]
                places[end, number, 1 : 1 + len(points)] = [rows[it.location] for it in points]
        windows = [window(it, way, roads) for it in commuters]
        return cls(
            places[0],
            places[1],
            np.array([it.earliest for it in windows], np.float64),
            np.array([it.latest for it in windows], np.float64),
            np.array([it.may_drive for it in commuters], np.bool_),
            np.array([it.role is not Role.DRIVER for it in commuters], np.bool_),
        )

    def on_table(self, own: Flags) -> "Trips":
        """Only these may drive, and only those may ride who are out at the same time as one of them."""
        drives = self.drives & own
        order = np.argsort(self.earliest[drives])
        out_until = np.maximum.accumulate(np.append(-math.inf, self.latest[drives][order]))
        overlaps = out_until[self.earliest[drives][order].searchsorted(self.latest, "right")] >= self.earliest
        return self._replace(drives=drives, rides=self.rides & overlaps)

    def places(self, own: Flags) -> Integers:
        """The rows that the riders and these others need."""
        chosen = own | self.rides
        return np.union1d(self.starts[chosen], self.ends[chosen])


class _Visits(NamedTuple):
    """`legs` join any driver's places. No car may `leave` a place sooner, or `reach` it later."""

    legs: LegBits
    leave: Floats
    reach: Floats


def needed_legs(trips: Trips, own: Flags, least: Steps, cores: Cores) -> LegBits:
    """Those of any car, and each of the `own` trips from door to door."""
    starts, ends = trips.starts[:, :, None], trips.ends[:, None]
    carried = (STEP_SECONDS * least[starts, ends].astype(np.float64) + STOP_SECONDS * (starts != ends)).min(
        (1, 2)
    )

    def visits_of(drivers: Integers) -> _Visits:
        found = _Visits(no_legs(len(least)), np.full(len(least), math.inf), np.full(len(least), -math.inf))
        _visit_riders(trips, drivers, carried, least, found, np.zeros_like(found.legs[0]))
        return found

    drivers = np.flatnonzero(trips.drives).astype(np.int32)
    (legs, leave, reach), *others = cores.map(visits_of, np.array_split(drivers, cores.count))
    for other in others:
        legs |= other.legs
        leave, reach = np.minimum(leave, other.leave), np.maximum(reach, other.reach)
    _drop_late_legs(least, _Visits(legs, leave, reach))
    rows, columns = trips.starts[own, 0], trips.ends[own, 0]
    np.bitwise_or.at(legs, (rows, columns // 8), (1 << columns % 8).astype(np.uint8))
    return legs


@inlined
def _visit(found: _Visits, visited: LegBits, place: int, leave: float, reach: float) -> None:
    visited[place >> 3] |= 1 << (place & 7)
    found.leave[place], found.reach[place] = min(found.leave[place], leave), max(found.reach[place], reach)


@kernel
def _visit_riders(
    trips: Trips, drivers: Integers, carried: Floats, least: Steps, found: _Visits, visited: LegBits
) -> None:
    """`carried` is the least that each rider takes from getting in to getting out."""
    for driver in drivers:
        start, end = trips.starts[driver, 0], trips.ends[driver, 0]
        earliest, latest = trips.earliest[driver], trips.latest[driver]
        for byte in range(len(visited)):
            visited[byte] = 0
        _visit(found, visited, start, earliest, -math.inf)
        _visit(found, visited, end, math.inf, latest)
        for rider in range(len(trips.rides)):
            fetched, due = math.inf, -math.inf
            for point in range(trips.starts.shape[1]):
                pickup, dropoff = trips.starts[rider, point], trips.ends[rider, point]
                fetched = min(fetched, earliest + STEP_SECONDS * least[start, pickup])
                due = max(due, latest - STEP_SECONDS * least[dropoff, end] - STOP_SECONDS * (dropoff != end))
            fetched, due = max(fetched, trips.earliest[rider]), min(due, trips.latest[rider])
            if trips.rides[rider] and fetched + carried[rider] <= due + ROUNDING_SECONDS:
                for point in range(trips.starts.shape[1]):
                    pickup, dropoff = trips.starts[rider, point], trips.ends[rider, point]
                    _visit(found, visited, pickup, fetched + STOP_SECONDS, due - carried[rider])
                    _visit(found, visited, dropoff, fetched + carried[rider] + STOP_SECONDS, due)
        for place in range(len(least)):
            if visited[place >> 3] >> (place & 7) & 1:
                row = found.legs[place]
                for byte in range(len(visited)):
                    row[byte] |= visited[byte]


@kernel
def _drop_late_legs(least: Steps, found: _Visits) -> None:
    for origin in range(len(least)):
        row, leave = found.legs[origin], found.leave[origin] - ROUNDING_SECONDS
        for place in range(len(least)):
            is_late = leave + STEP_SECONDS * least[origin, place] > found.reach[place]
            row[place >> 3] &= ~((is_late and place != origin) << (place & 7))

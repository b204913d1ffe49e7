"""Commuters and their roads as the flat arrays that the kernels read.

Of n members, member i's priced trip is journey i, and their other trip is journey n + i. Journey j
begins at stop 2j and ends at stop 2j + 1, for a driver and a passenger alike. A passenger's stop is
made at one of its points: point 0 is the door, and the others are its meeting points.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matching.commuter import MOST_POINTS, Commuter, Direction, Id, MeetingPoint, Role
from matching.filters import clash_bits
from matching.kernel import Integers, Records, record
from matching.network import NO_INDEX, UNKNOWN, Network
from matching.windows import window

# Stops of one `twin` number can trade places in a route, so only their order by `rank` is searched.
# `row` and the window are the door's, and `points` counts the door too.
STOP = record(
    row=np.uint32, twin=np.int32, rank=np.int32, points=np.int32, earliest=np.float64, latest=np.float64
)
POINT = record(row=np.uint32, walk_metres=np.float32, walk_seconds=np.float64)
JOURNEY = record(
    made=np.bool_,
    timed=np.bool_,
    seats=np.int32,
    max_seconds=np.float64,
    max_metres=np.float64,
    max_driving_seconds=np.float64,
    exact=(np.uint32, (3,)),
    floor=(np.uint32, (3,)),
)
NO_TWIN = -1


class Instance(NamedTuple):
    """The tables, every stop's window, every journey's limits, and a bit for each pair who clash.

    `points` has a row for each stop, and no columns at all if nobody walks.
    """

    cells: NDArray[np.floating[Any]]
    sparse_index: NDArray[np.uint64]
    stops: Records
    journeys: Records
    clashes: NDArray[np.uint8]
    points: Records

    @property
    def members(self) -> int:
        return len(self.journeys) // 2

    def of_members(self, members: Integers) -> "Instance":
        """Only these members, numbered in this order, on the same tables."""
        journeys = np.concatenate([members, members + self.members])
        stops = (2 * journeys[:, None] + [0, 1]).ravel()
        clashes = np.zeros((len(members), (len(members) + 7) // 8), np.uint8)
        for row in np.flatnonzero(self.clashes.max(axis=1)[members]):
            bits = np.unpackbits(self.clashes[members[row]], bitorder="little")
            clashes[row] = np.packbits(bits[members], bitorder="little")
        return self._replace(
            stops=self.stops[stops],
            journeys=self.journeys[journeys],
            clashes=clashes,
            points=self.points[stops],
        )

    def with_own_tables(self) -> "Instance":
        """A copy that holds only its members' part of the tables, which must be full ones."""
        stops, points = self.stops.copy(), self.points.copy()
        rows = np.union1d(stops["row"], points["row"])
        for places in (stops, points):
            places["row"] = np.searchsorted(rows, places["row"])
        cells = np.ascontiguousarray(self.cells[:, rows[:, None], rows])
        return self._replace(cells=cells, stops=stops, points=points)


def commuter_instance(
    commuters: Sequence[Commuter[Id]], network: Network, directions: Sequence[Direction] | None = None
) -> Instance:
    """The arrays for these commuters.

    `directions` names the priced trip and the other for all; by default each member has their own.

    An unknown floor is replaced by the exact table. `closure.with_floors` says when that happens.
    """
    count = len(commuters)
    stops, journeys = np.zeros(4 * count, STOP), np.zeros(2 * count, JOURNEY)
    meeting_points: dict[int, tuple[MeetingPoint, ...]] = {}
    hidden_homes = []
    for member, commuter in enumerate(commuters):
        made = commuter.directions
        for number, direction in zip((member, count + member), directions or made, strict=False):
            if direction not in made:
                continue
            earliest, latest, *limits = window(commuter, direction, network)
            exact, floor = network.table(commuter, direction)
            known = [own if plane == UNKNOWN else plane for own, plane in zip(exact, floor, strict=True)]
            journeys[number] = (True, True, commuter.seats, *limits, exact, known)
            for end, place in enumerate(commuter.ends(direction)):
                stops[2 * number + end] = (network.rows[place], NO_TWIN, 0, 1, earliest, latest)
            if commuter.walks:
                meeting_points.update(enumerate(commuter.points(direction), 2 * number))
            if commuter.hides_home and commuter.home_points and commuter.role is Role.PASSENGER:
                hidden_homes.append(2 * number + (direction is Direction.TO_HOME))
    points = _list_points(stops, meeting_points, network)
    # A door that takes for ever to reach fits no window.
    points["walk_seconds"][hidden_homes, :1] = math.inf
    _mark_twins(stops, journeys, points)
    return Instance(network.cells, network.index, stops, journeys, clash_bits(commuters), points)


def matrix_instance(cells: NDArray[np.floating[Any]], rows: NDArray[np.intp]) -> Instance:
    """No rules at all. The first plane holds the costs and the last their floor; `rows` has each stop's."""
    count = len(rows) // 2
    stops, journeys = np.zeros(4 * count, STOP), np.zeros(2 * count, JOURNEY)
    stops["row"][: len(rows)], stops["points"] = rows, 1
    journeys["made"][:count] = True
    journeys["max_seconds"] = journeys["max_metres"] = journeys["max_driving_seconds"] = math.inf
    journeys["floor"] = len(cells) - 1
    points = np.zeros((len(stops), 0), POINT)
    _mark_twins(stops, journeys, points)
    return Instance(cells, NO_INDEX, stops, journeys, np.zeros((count, (count + 7) // 8), np.uint8), points)


def _list_points(
    stops: Records, meeting_points: Mapping[int, Sequence[MeetingPoint]], network: Network
) -> Records:
    """Every stop's points, which are also counted in `stops`."""
    most = max(map(len, meeting_points.values()), default=0)
    if most > MOST_POINTS:
        raise ValueError(f"A door may have {MOST_POINTS} meeting points at most, not {most}")
    points = np.zeros((len(stops), most and 1 + most), POINT)
    points["row"] = stops["row"][:, None]
    for stop, listed in meeting_points.items():
        stops["points"][stop] = 1 + len(listed)
        for number, point in enumerate(listed, 1):
            points[stop, number] = (network.rows[point.location], point.walk_metres, point.walk_seconds)
    return points


def _mark_twins(stops: Records, journeys: Records, points: Records) -> None:
    """Two pickups at one spot can always be made earliest first, and two drop-offs most urgent first.

    Swapping them changes no leg, and keeps every window. It could break a ride limit. Stops with meeting
    points swap their walks too, so they must have the same points and be equally urgent.
    """
    is_dropoff = np.arange(len(stops)) % 2
    unlimited = np.isinf(journeys["max_seconds"]) & np.isinf(journeys["max_metres"])
    urgency = np.where(is_dropoff, stops["latest"], stops["earliest"])
    spots = stops["row"].astype(np.int64)
    if points.size:
        kinds: dict[tuple[bytes, float], int] = {}
        unused = spots.max() + 1
        for stop in np.flatnonzero(stops["points"] > 1):
            spots[stop] = unused + kinds.setdefault((points[stop].tobytes(), urgency[stop]), len(kinds))
    stops["twin"] = np.where(unlimited.repeat(2), 2 * spots + is_dropoff, NO_TWIN)
    stops["rank"][np.argsort(urgency, kind="stable")] = np.arange(len(stops))

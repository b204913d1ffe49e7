"""Roads for more commuters than full tables should hold: sparse ones, or tables for a few at a time."""

import pickle
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import cast

import numpy as np

from bot.planning.network import (
    MOST_TABLES,
    RoadTables,
    TripDrivings,
    any_limits_metres,
    comfortable_bytes,
    drivings_of,
    places_of,
    tables_over,
)
from bot.planning.routing import Routing
from bot.planning.sparse_network import sparse_network
from geo.roads.driving import Cost, Driving
from geo.roads.source import Roads
from geo.roads.threads import one_thread_a_table
from matching.commuter import Commuter, Direction, Id, Location
from matching.network import Leg
from matching.sparse.tables import SparseNetwork

# Full tables are the quickest to make. Sparse ones give the same plan and bound, and parts a weak bound.
MOST_TABLE_BYTES = 400e6
MOST_SPARSE_BYTES = 1e9
LOW_TABLE_BYTES = 100e6
TRIPS_AT_ONCE = 400


class TablesOnDemand:
    """A source of networks for the planner. It keeps only each commuter's own trips."""

    def __init__(
        self,
        commuters: Sequence[Commuter[Id]],
        roads: Roads,
        routing: Routing,
        trips: TripDrivings,
        *,
        low_memory: bool,
    ) -> None:
        self._low_memory = low_memory
        self._roads, self._routing, self._trips = roads, routing, trips
        self.margin, self.merged = routing.traffic.margin_seconds, trips.merged
        self._alone: dict[tuple[str | int, Direction], Leg] = {}
        self._least: dict[tuple[str | int, Direction], float] = {}
        for way in Direction:
            # Colleagues share a column.
            travelling = sorted((it for it in commuters if way in it.directions), key=lambda it: it.work)
            for first in range(0, len(travelling), TRIPS_AT_ONCE):
                self._measure(travelling[first : first + TRIPS_AT_ONCE], way)

    def alone(self, commuter: Commuter[Id], direction: Direction) -> Leg:
        return self._alone[commuter.id, direction]

    def least_cost(self, commuter: Commuter[Id], direction: Direction) -> float:
        return self._least[commuter.id, direction]

    def driving(self, commuter: Commuter[Id], direction: Direction) -> Driving:
        return self._trips.drivings[self._trips.choices[commuter.id, direction]]

    def recipe(self, commuters: Sequence[Commuter[Id]]) -> Callable[[], RoadTables]:
        places, limits_metres = places_of(commuters), any_limits_metres(commuters)
        return _Recipe(self._roads, places, self._routing, _among(self._trips, commuters), limits_metres)

    def sparse(self, commuters: Sequence[Commuter[Id]]) -> SparseNetwork | None:
        if self._low_memory:
            return None
        most, trips = min(MOST_SPARSE_BYTES, comfortable_bytes()), _among(self._trips, commuters)
        return sparse_network(commuters, self._roads, self._routing, trips, self, most)

    def table_bytes(self, commuters: Sequence[Commuter[Id]]) -> int:
        return _table_bytes(commuters, self._routing, _among(self._trips, commuters))

    def _measure(self, commuters: Sequence[Commuter[Id]], way: Direction) -> None:
        """On every table, since a passenger is driven on their driver's."""
        ends = [
            [
                [door, *(it.location for it in points)]
                for door, points in zip(one.ends(way), one.points(way), strict=True)
            ]
            for one in commuters
        ]
        rows, columns = (
            {
                place: number
                for number, place in enumerate(dict.fromkeys(it for own in ends for it in own[end]))
            }
            for end in range(2)
        )
        cells = [[(rows[start], columns[end]) for start in starts for end in stops] for starts, stops in ends]
        firsts, flat = np.cumsum([0, *map(len, cells[:-1])]), tuple(np.concatenate(cells).T)
        least = np.full(len(commuters), np.inf)
        for number, driving in enumerate(self._trips.drivings):
            table = self._roads.table(list(rows), self._routing.cost, to=list(columns), driving=driving)
            cost, seconds, metres = (it[flat] for it in (table.cost, table.seconds, table.metres))
            least = np.minimum(least, np.minimum.reduceat(cost, firsts) if table.metric else 0.0)
            for one, at in zip(commuters, firsts.tolist(), strict=True):
                if self._trips.choices[one.id, way] == number:
                    taken = float(
                        seconds[at] + np.float32(self._routing.leg_seconds * (one.home != one.work))
                    )
                    paid = taken if self._routing.cost == Cost.TIME else cost.item(at)
                    self._alone[one.id, way] = Leg(paid, taken, metres.item(at))
        self._least |= {(one.id, way): it for one, it in zip(commuters, least.tolist(), strict=True)}


def network_for(
    commuters: Sequence[Commuter[Id]], roads: Roads, routing: Routing, *, low_memory: bool = False
) -> RoadTables | TablesOnDemand:
    """What the community planner should be given."""
    trips = drivings_of(commuters, roads, routing, MOST_TABLES)
    most = LOW_TABLE_BYTES if low_memory else min(MOST_TABLE_BYTES, comfortable_bytes())
    if _table_bytes(commuters, routing, trips) <= most:
        places, limits_metres = places_of(commuters), any_limits_metres(commuters)
        return tables_over(places, roads, routing, trips, limits_metres=limits_metres)
    return TablesOnDemand(commuters, roads, routing, trips, low_memory=low_memory)


@dataclass(frozen=True)
class _Recipe:
    """In another process the roads stay pickled until they are needed, and are then opened once."""

    roads: Roads | bytes
    places: Sequence[Location]
    routing: Routing
    trips: TripDrivings
    limits_metres: bool

    def __call__(self) -> RoadTables:
        roads = _unpickled(self.roads) if isinstance(self.roads, bytes) else self.roads
        with one_thread_a_table():
            return tables_over(self.places, roads, self.routing, self.trips, limits_metres=self.limits_metres)

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {
            "roads": self.roads if isinstance(self.roads, bytes) else pickle.dumps(self.roads)
        }


@lru_cache(maxsize=1)
def _unpickled(roads: bytes) -> Roads:
    return cast(Roads, pickle.loads(roads))


def _among(trips: TripDrivings, commuters: Sequence[Commuter[Id]]) -> TripDrivings:
    choices = {(one.id, way): trips.choices[one.id, way] for one in commuters for way in one.directions}
    numbers = {old: new for new, old in enumerate(dict.fromkeys(choices.values()))}
    drivings = tuple(trips.drivings[old] for old in numbers)
    return TripDrivings(drivings, {trip: numbers[old] for trip, old in choices.items()}, trips.merged)


def _table_bytes(commuters: Sequence[Commuter[Id]], routing: Routing, trips: TripDrivings) -> int:
    """At most: tables share some planes."""
    planes = {Cost.TIME: 2, Cost.DISTANCE: 3}.get(Cost(routing.cost), 4) * len(trips.drivings)
    return (
        planes
        * len({place for one in commuters for place in one.places}) ** 2
        * np.dtype(np.float32).itemsize
    )

"""Road tables of only the legs that some car could drive."""

from collections.abc import Sequence
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from bot.planning.network import Layout, TripDrivings, any_limits_metres, places_of
from bot.planning.routing import Routing
from geo.roads.driving import Cost, Driving
from geo.roads.source import Roads
from geo.roads.source import Table as RoadTable
from geo.roads.threads import one_thread_a_table
from matching.commuter import Commuter, Direction, Id, Location
from matching.cores import Cores
from matching.kernel import Flags, Integers
from matching.network import UNKNOWN, Planes, SoloTrips, Table
from matching.sparse.needed_legs import Trips, needed_legs, steps_of
from matching.sparse.tables import SLOTS, LegBits, SparseNetwork, index_of

# Every leg between a table's places is measured, though few are kept. These take about 15 s on two cores.
MOST_LEGS_MEASURED = 2.5e8
# On several tables the search is slower, so that beyond this, parts find a better plan in the usual minute.
MOST_TRIPS_IN_TRAFFIC = 15_000
STRIP_LEGS = 2_000_000


def sparse_network(
    commuters: Sequence[Commuter[Id]],
    roads: Roads,
    routing: Routing,
    drivings: TripDrivings,
    solo: SoloTrips,
    most_bytes: float,
) -> SparseNetwork | None:
    """None if it would take too long or too much memory, or if the roads' tables are not metric."""
    if len(drivings.drivings) > 1 and len(drivings.choices) > MOST_TRIPS_IN_TRAFFIC:
        return None
    places = places_of(commuters)
    if len(places) ** 2 > MOST_LEGS_MEASURED:
        return None
    rows = {place: row for row, place in enumerate(places)}
    limits_metres = any_limits_metres(commuters)
    tables = [
        _Table(roads, places, driving, Cost(routing.cost), limits_metres=limits_metres)
        for driving in drivings.drivings
    ]
    for way in Direction:
        travelling = [it for it in commuters if way in it.directions]
        trips = Trips.of(travelling, way, rows, solo)
        choices = np.array([drivings.choices[it.id, way] for it in travelling], np.int32)
        for number in np.unique(choices):
            tables[number].add(trips, choices == number)
    if (
        tables[0].planes.floor.seconds == UNKNOWN
        or sum(len(it.used) ** 2 for it in tables) > MOST_LEGS_MEASURED
    ):
        return None
    legs = [table.needed() for table in tables]
    counts = [int(np.bitwise_count(it).sum()) for it in legs]
    # Untouched, this takes no memory yet.
    cells = np.empty((1, sum(counts), max(it.layout.size for it in tables)), np.float32)
    if cells.nbytes > most_bytes:
        return None
    index = index_of(legs)
    for table, kept, own in zip(tables, legs, np.split(cells[0], np.cumsum(counts)[:-1]), strict=True):
        table.fill(own, kept, routing.leg_seconds)
    numbered = tuple(_numbered(it.planes, number) for number, it in enumerate(tables))
    return SparseNetwork(rows, cells, numbered, drivings.choices, routing.traffic.margin_seconds, index=index)


class _Table:
    """One way of driving, the trips that have it, and the rows that their cars may have `used`."""

    def __init__(
        self, roads: Roads, places: Sequence[Location], driving: Driving, cost: Cost, *, limits_metres: bool
    ) -> None:
        self._roads, self._places, self._driving = roads, np.array(places), driving
        self._trips: list[tuple[Trips, Flags]] = []
        self.layout = Layout(roads, places, cost, limits_metres=limits_metres)
        self.planes = self.layout.table(driving)
        self.used: Integers = np.zeros(0, np.int32)

    def add(self, trips: Trips, own: Flags) -> None:
        self._trips.append((trips := trips.on_table(own), own))
        self.used = np.union1d(self.used, trips.places(own))

    def needed(self) -> LegBits:
        least = np.zeros((len(self._places),) * 2, np.uint8)

        def measure(rows: Integers) -> None:
            seconds = self._measured(rows, Cost.TIME, self._driving).seconds
            for row, steps in zip(rows, steps_of(seconds), strict=True):
                least[row][self.used] = steps

        Cores().map(measure, self._strips())
        return reduce(np.bitwise_or, (needed_legs(trips, own, least, Cores()) for trips, own in self._trips))

    def fill(self, cells: NDArray[np.float32], legs: LegBits, leg_seconds: float) -> None:
        firsts = np.append(0, np.bitwise_count(legs).sum(axis=1, dtype=np.int64).cumsum())

        def measure(rows: Integers) -> None:
            bits = np.unpackbits(legs[rows], axis=1, bitorder="little").take(self.used, axis=1)
            kept, own = np.flatnonzero(bits.view(np.bool_)), cells[firsts[rows[0]] : firsts[rows[-1] + 1]]
            for cost, driving, slots in self.layout.measures():
                block = self._measured(rows, cost, driving)
                if leg_seconds:
                    block.seconds[rows[:, None] != self.used] += leg_seconds
                for quantity, slot in slots.items():
                    own[:, slot] = getattr(block, quantity).take(kept)

        Cores().map(measure, self._strips())

    def _measured(self, rows: Integers, cost: Cost, driving: Driving) -> RoadTable:
        with one_thread_a_table():
            return self._roads.table(self._places[rows], cost, to=self._places[self.used], driving=driving)

    def _strips(self) -> list[Integers]:
        height = max(1, STRIP_LEGS // Cores().count // len(self.used))
        return [self.used[top : top + height] for top in range(0, len(self.used), height)]


def _numbered(table: Table, number: int) -> Table:
    return Table._make(
        Planes._make(it if it == UNKNOWN else SLOTS * number + it for it in own) for own in table
    )

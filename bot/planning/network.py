"""Road tables for a set of commuters, in the form that the engine reads."""

import math
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bot.planning.routing import Routing
from geo.roads.driving import Closures, Cost, Driving
from geo.roads.source import Roads
from matching.commuter import Commuter, Direction, Id, Location
from matching.network import UNKNOWN, Network, Planes, Table

# Tables are fetched in strips of about this many cells, so that no second copy of a large one exists.
STRIP_CELLS = 8_000_000
# Each takes seconds to prepare on a large map. Four levels of traffic, with and without tolls, make eight.
MOST_TABLES = 12
# Tables are merged beyond the first share of the machine's memory, and refused beyond the second.
COMFORTABLE_MEMORY_SHARE = 0.4
MEMORY_SHARE = 0.8
USUAL_PLANES_PER_TABLE = 3
# Rows are ordered by the half hour of arrival, then from west to east in bands about 4 km wide.
SLOT_SECONDS = 1800
BAND_DEGREES = 0.04


@dataclass(frozen=True, eq=False)
class RoadTables(Network):
    """A network that knows how each of its tables is driven.

    With `merged`, some trips got heavier traffic or more closures than their own, to keep the tables few.
    """

    drivings: tuple[Driving, ...] = ()
    merged: bool = False

    def driving(self, commuter: Commuter[Id], direction: Direction) -> Driving:
        return self.drivings[self.choices[commuter.id, direction]]


class TripDrivings(NamedTuple):
    """The ways of driving, the number of each trip's among them, and whether some were `merged`."""

    drivings: tuple[Driving, ...]
    choices: Mapping[tuple[str | int, Direction], int]
    merged: bool


def build_network(
    commuters: Iterable[Commuter[Id]], roads: Roads, routing: Routing | None = None
) -> RoadTables:
    """One table over the distinct places for each way of driving that some commuter's trip has."""
    commuters, routing = list(commuters), routing or Routing()
    places = places_of(commuters)
    trips = drivings_of(commuters, roads, routing, most_tables(len(places)))
    return tables_over(places, roads, routing, trips, limits_metres=any_limits_metres(commuters))


def any_limits_metres(commuters: Iterable[Commuter[Id]]) -> bool:
    return any(one.max_metres is not None for one in commuters)


def drivings_of(commuters: Sequence[Commuter[Id]], roads: Roads, routing: Routing, most: int) -> TripDrivings:
    trips = [(commuter, direction) for commuter in commuters for direction in commuter.directions]
    conditions, merged = routing.conditions(trips, roads, most=most)
    numbers = {kind: number for number, kind in enumerate(dict.fromkeys(conditions))}
    choices: dict[tuple[str | int, Direction], int] = {
        (one.id, way): numbers[kind] for (one, way), kind in zip(trips, conditions, strict=True)
    }
    return TripDrivings(tuple(map(routing.driving_in, numbers)), choices, merged)


def tables_over(
    places: Sequence[Location],
    roads: Roads,
    routing: Routing,
    trips: TripDrivings,
    *,
    limits_metres: bool,
    known: NDArray[np.float32] | None = None,
) -> RoadTables:
    """`known` are the cells of the same tables over the first of the places."""
    layout = Layout(roads, places, Cost(routing.cost), limits_metres=limits_metres)
    tables = tuple(map(layout.table, trips.drivings))
    return RoadTables(
        rows={place: row for row, place in enumerate(places)},
        cells=layout.fetch(routing.leg_seconds, known),
        tables=tables,
        choices=trips.choices,
        margin=routing.traffic.margin_seconds,
        drivings=trips.drivings,
        merged=trips.merged,
    )


def places_of(commuters: Sequence[Commuter[Id]]) -> list[Location]:
    """Those who could share a car get rows near one another, which the processor's caches reward.

    A door's meeting points are read together with it, so they come next to it.
    """
    keys: dict[Location, tuple[int, int, float, float]] = {}
    for commuter in commuters:
        slot = (commuter.arrive or 0) // SLOT_SECONDS
        for end, (lat, lon) in enumerate((commuter.home, commuter.work)):
            key = keys.setdefault((lat, lon), (end, slot, lat // BAND_DEGREES, lon))
            for point in commuter.work_points if end else commuter.home_points:
                keys.setdefault(point.location, key)
    return sorted(keys, key=keys.__getitem__)


def _memory_bytes() -> float:
    return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") if hasattr(os, "sysconf") else math.inf


def comfortable_bytes() -> float:
    return COMFORTABLE_MEMORY_SHARE * _memory_bytes()


def _table_bytes(planes: int, places: int) -> int:
    return planes * places**2 * np.dtype(np.float32).itemsize


def most_tables(places: int) -> int:
    room = comfortable_bytes() / max(1, _table_bytes(USUAL_PLANES_PER_TABLE, places))
    return max(1, int(min(room, MOST_TABLES)))


def _check_memory(planes: int, places: int) -> None:
    """Refuse at once what the system would end minutes later by killing the process."""
    needed, installed = _table_bytes(planes, places), _memory_bytes()
    if needed > MEMORY_SHARE * installed:
        raise ValueError(
            f"The road tables for {places:,} places need {needed / 1e9:.1f} GB, and this machine has "
            f"{installed / 1e9:.1f} GB of memory. Match one area or one shift at a time."
        )


class Layout:
    """Decides which planes a network has, each once, and then fills them."""

    def __init__(self, roads: Roads, places: Sequence[Location], cost: Cost, *, limits_metres: bool) -> None:
        self._roads, self._places, self._cost, self._limits_metres = roads, places, cost, limits_metres
        self._planes: dict[tuple[Cost, Driving, str], int] = {}
        self._shortest: dict[tuple[bool, Closures], Driving] = {}
        self._is_metric: bool | None = None

    @property
    def size(self) -> int:
        return len(self._planes)

    def table(self, driving: Driving) -> Table:
        """Seconds along the cheapest ways are not metric, so their floor is the quickest ways' table."""
        exact = Planes(*(self._plane(self._cost, driving, quantity) for quantity in Planes._fields))
        if self._is_metric is None:
            self._is_metric = self._roads.table(self._places[:1], self._cost, driving=driving).metric
        if not self._is_metric:
            return Table(exact, Planes(UNKNOWN, UNKNOWN, UNKNOWN))
        quickest = self._plane(Cost.TIME, driving, "seconds")
        shortest = self._plane(Cost.DISTANCE, driving, "metres") if self._limits_metres else UNKNOWN
        return Table(exact, Planes(exact.cost, quickest, shortest))

    def _plane(self, cost: Cost, driving: Driving, quantity: str) -> int:
        if quantity == "cost":
            quantity = {Cost.TIME: "seconds", Cost.DISTANCE: "metres"}.get(cost, quantity)
        if (cost, quantity) == (Cost.DISTANCE, "metres"):
            # The shortest way is as long in any traffic, so the first table's plane serves the others.
            driving = self._shortest.setdefault((driving.avoid_tolls, driving.closures), driving)
        return self._planes.setdefault((cost, driving, quantity), len(self._planes))

    def measures(self) -> Iterator[tuple[Cost, Driving, dict[str, int]]]:
        """What to ask the roads for, and the plane of each quantity that is wanted from the answer."""
        for asked in dict.fromkeys(key[:2] for key in self._planes):
            yield *asked, {key[2]: plane for key, plane in self._planes.items() if key[:2] == asked}

    def fetch(self, leg_seconds: float, known: NDArray[np.float32] | None) -> NDArray[np.float32]:
        places, old = self._places, 0 if known is None else known.shape[1]
        _check_memory(len(self._planes), len(places))
        cells = np.zeros((len(self._planes), len(places), len(places)), np.float32)
        height = max(1, STRIP_CELLS // max(1, len(places)))
        blocks = [(slice(top, top + height), slice(None)) for top in range(old, len(places), height)]
        blocks += [(slice(old), slice(old, None))] if old else []
        for cost, driving, planes in self.measures():
            for rows, columns in blocks:
                block = self._roads.table(places[rows], cost, to=places[columns], driving=driving)
                for quantity, plane in planes.items():
                    cells[plane, rows, columns] = getattr(block, quantity)
        for plane in (it for key, it in self._planes.items() if key[2] == "seconds" and leg_seconds):
            cells[plane] += leg_seconds
            np.fill_diagonal(cells[plane], 0)
        if known is not None:
            cells[:, :old, :old] = known
        return cells

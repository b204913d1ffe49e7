"""Road tables for a set of commuters, in the form that the engine reads."""

import math
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from bot.planning.conditions import Conditions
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

# A table's seconds and metres, and its cost if that is neither.
Quantities = Mapping[str, NDArray[np.float32]]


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

    @classmethod
    def of(
        cls,
        trips: Sequence[tuple[Commuter[Id], Direction]],
        conditions: Sequence[Conditions],
        merged: bool,
        routing: Routing,
    ) -> "TripDrivings":
        numbers = {kind: number for number, kind in enumerate(dict.fromkeys(conditions))}
        choices: dict[tuple[str | int, Direction], int] = {
            (one.id, way): numbers[kind] for (one, way), kind in zip(trips, conditions, strict=True)
        }
        return cls(tuple(map(routing.driving_in, numbers)), choices, merged)


class Cells(Protocol):
    """Where a network's tables come from."""

    def is_metric(self, cost: Cost, driving: Driving, anywhere: Location) -> bool: ...

    def between(
        self, origins: Sequence[Location], places: Sequence[Location], cost: Cost, driving: Driving
    ) -> Quantities: ...


class FreshCells(NamedTuple):
    roads: Roads

    def is_metric(self, cost: Cost, driving: Driving, anywhere: Location) -> bool:
        return self.roads.table([anywhere], cost, driving=driving).metric

    def between(
        self, origins: Sequence[Location], places: Sequence[Location], cost: Cost, driving: Driving
    ) -> Quantities:
        table = self.roads.table(origins, cost, to=places, driving=driving)
        return {name: getattr(table, name) for name in {_quantity(cost, it) for it in Planes._fields}}


def build_network(
    commuters: Iterable[Commuter[Id]], roads: Roads, routing: Routing | None = None
) -> RoadTables:
    """One table over the distinct places for each way of driving that some commuter's trip has."""
    commuters, routing = list(commuters), routing or Routing()
    places = places_of(commuters)
    return tables_over(
        places,
        commuters,
        FreshCells(roads),
        routing,
        drivings_of(commuters, roads, routing, most_tables(len(places))),
    )


def drivings_of(commuters: Sequence[Commuter[Id]], roads: Roads, routing: Routing, most: int) -> TripDrivings:
    trips = [(commuter, direction) for commuter in commuters for direction in commuter.directions]
    return TripDrivings.of(trips, *routing.conditions(trips, roads, most=most), routing)


def tables_over(
    places: Sequence[Location],
    commuters: Sequence[Commuter[Id]],
    cells: Cells,
    routing: Routing,
    trips: TripDrivings,
) -> RoadTables:
    layout = _Layout(cells, limits_metres=any(one.max_metres is not None for one in commuters))
    tables = tuple(layout.table(Cost(routing.cost), driving, places[0]) for driving in trips.drivings)
    return RoadTables(
        rows={place: row for row, place in enumerate(places)},
        cells=layout.fetch(places, routing.leg_seconds),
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


def _quantity(cost: Cost, name: str) -> str:
    return {Cost.TIME: "seconds", Cost.DISTANCE: "metres"}.get(cost, name) if name == "cost" else name


class _Layout:
    """Decides which planes a network has, each once, and then fills them."""

    def __init__(self, cells: Cells, *, limits_metres: bool) -> None:
        self._cells, self._limits_metres = cells, limits_metres
        self._planes: dict[tuple[Cost, Driving, str], int] = {}
        self._shortest: dict[tuple[bool, Closures], Driving] = {}

    def table(self, cost: Cost, driving: Driving, anywhere: Location) -> Table:
        """Seconds along the cheapest ways are not metric, so their floor is the quickest ways' table."""
        exact = Planes(*(self._plane(cost, driving, quantity) for quantity in Planes._fields))
        if not self._cells.is_metric(cost, driving, anywhere):
            return Table(exact, Planes(UNKNOWN, UNKNOWN, UNKNOWN))
        quickest = self._plane(Cost.TIME, driving, "seconds")
        shortest = self._plane(Cost.DISTANCE, driving, "metres") if self._limits_metres else UNKNOWN
        return Table(exact, Planes(exact.cost, quickest, shortest))

    def _plane(self, cost: Cost, driving: Driving, quantity: str) -> int:
        quantity = _quantity(cost, quantity)
        if (cost, quantity) == (Cost.DISTANCE, "metres"):
            # The shortest way is as long in any traffic, so the first table's plane serves the others.
            driving = self._shortest.setdefault((driving.avoid_tolls, driving.closures), driving)
        return self._planes.setdefault((cost, driving, quantity), len(self._planes))

    def fetch(self, places: Sequence[Location], leg_seconds: float) -> NDArray[np.float32]:
        _check_memory(len(self._planes), len(places))
        cells = np.zeros((len(self._planes), len(places), len(places)), np.float32)
        height = max(1, STRIP_CELLS // max(1, len(places)))
        for cost, driving in dict.fromkeys(key[:2] for key in self._planes):
            planes = {key[2]: plane for key, plane in self._planes.items() if key[:2] == (cost, driving)}
            for top in range(0, len(places), height):
                strip = self._cells.between(places[top : top + height], places, cost, driving)
                for quantity, plane in planes.items():
                    cells[plane, top : top + height] = strip[quantity]
        for plane in (it for key, it in self._planes.items() if key[2] == "seconds" and leg_seconds):
            cells[plane] += leg_seconds
            np.fill_diagonal(cells[plane], 0)
        return cells

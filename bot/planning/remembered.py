"""Networks for the bot's searches, which ask about the same neighbours again and again."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from bot.planning.conditions import Conditions
from bot.planning.network import (
    FreshCells,
    Quantities,
    RoadTables,
    TripDrivings,
    most_tables,
    places_of,
    tables_over,
)
from bot.planning.routing import Routing
from geo.roads.driving import Cost, Driving
from geo.roads.source import Roads
from matching.commuter import Commuter, Direction, Id, Location

# A smaller table is quicker to compute than to add. The largest that is kept takes 18 MB by time or distance.
FEWEST_PLACES, MOST_PLACES = 200, 1500
TABLES_KEPT, ROUTINGS_KEPT, MOST_TRIPS = 5, 4, 10_000


class _Square(NamedTuple):
    rows: dict[Location, int]
    cells: Quantities


class _Slot:
    """Its square is replaced whole and never changed, so threads need no lock."""

    square: _Square | None = None


class RememberedRoads:
    """Gives the same networks as `build_network`, and keeps the tables and conditions that went into them."""

    def __init__(self, roads: Roads) -> None:
        self._roads, self._fresh = roads, FreshCells(roads)
        self._metric: dict[Cost, bool] = {}
        self._slot = lru_cache(TABLES_KEPT)(self._new_slot)
        self._known_trips = lru_cache(ROUTINGS_KEPT)(self._no_trips)

    def network(self, commuters: Iterable[Commuter[Id]], routing: Routing) -> RoadTables:
        commuters = list(commuters)
        places = places_of(commuters)
        trips = [(one, way) for one in commuters for way in one.directions]
        drivings = TripDrivings.of(
            trips, *self._conditions(trips, routing, most_tables(len(places))), routing
        )
        return tables_over(places, commuters, self, routing, drivings)

    def _conditions(
        self, trips: Sequence[tuple[Commuter[Id], Direction]], routing: Routing, most: int
    ) -> tuple[list[Conditions], bool]:
        """Merged conditions depend on the company, and undated ones on today's date, so neither is kept."""
        if routing.day is None:
            return routing.conditions(trips, self._roads, most=most)
        known = self._known_trips(routing)
        keys = [routing.deciding(*trip) for trip in trips]
        found = {key: it for key in keys if (it := known.get(key))}
        new = {key: trip for key, trip in zip(keys, trips, strict=True) if key not in found}
        conditions, merged = (
            routing.conditions(list(new.values()), self._roads, most=most) if new else ([], False)
        )
        found.update(zip(new, conditions, strict=True))
        if merged or len(set(found.values())) > most:
            return routing.conditions(trips, self._roads, most=most)
        if len(known) > MOST_TRIPS:
            known.clear()
        known.update(found)
        return [found[key] for key in keys], False

    def is_metric(self, cost: Cost, driving: Driving, anywhere: Location) -> bool:
        if cost not in self._metric:
            self._metric[cost] = self._fresh.is_metric(cost, driving, anywhere)
        return self._metric[cost]

    def between(
        self, origins: Sequence[Location], places: Sequence[Location], cost: Cost, driving: Driving
    ) -> Quantities:
        """The `origins` must be among the `places`."""
        slot = self._slot(cost, driving)
        square = slot.square
        if square is None or not all(place in square.rows for place in places):
            if not FEWEST_PLACES <= len(places) <= MOST_PLACES:
                return self._fresh.between(origins, places, cost, driving)
            slot.square = square = self._extended(square, places, cost, driving)
        rows, columns = (np.array([square.rows[it] for it in some], np.intp) for some in (origins, places))
        return {name: plane[rows].take(columns, axis=1) for name, plane in square.cells.items()}

    def _extended(
        self, old: _Square | None, places: Sequence[Location], cost: Cost, driving: Driving
    ) -> _Square:
        """When the new places would not fit, the old ones are forgotten."""
        new = [place for place in places if old is None or place not in old.rows]
        if old is None or len(old.rows) + len(new) > MOST_PLACES:
            everywhere, cells = list(places), self._fresh.between(places, places, cost, driving)
        else:
            everywhere = [*old.rows, *new]
            right = self._fresh.between(list(old.rows), new, cost, driving)
            below = self._fresh.between(new, everywhere, cost, driving)
            cells = {name: np.block([[it, right[name]], [below[name]]]) for name, it in old.cells.items()}
        return _Square({place: row for row, place in enumerate(everywhere)}, cells)

    @staticmethod
    def _new_slot(cost: Cost, driving: Driving) -> _Slot:
        return _Slot()

    @staticmethod
    def _no_trips(routing: Routing) -> dict[object, Conditions]:
        return {}

"""Networks for the bot's searches, which ask about the same neighbours again and again."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from itertools import accumulate
from typing import NamedTuple

from bot.planning.network import (
    MOST_TABLES,
    RoadTables,
    TripDrivings,
    any_limits_metres,
    build_network,
    places_of,
    tables_over,
)
from bot.planning.routing import Routing
from geo.roads.driving import Driving
from geo.roads.source import Roads
from matching.commuter import Commuter, Direction, Id, Location

Nearby = Callable[[], Iterable[Location]]

# A smaller network is quicker to compute than to look for. The largest takes 18 MB a table by time.
FEWEST_PLACES, MOST_PLACES = 20, 1500
MOST_TABLES_EACH, NETWORKS_KEPT, BYTES_KEPT = 5, 8, 100e6
ROUTINGS_KEPT, MOST_TRIPS = 8, 10_000
# Once a town has proved too large for one network, a network is added to only if it lacks at most this share.
SMALL_SHARE = 0.2


class _Kept(NamedTuple):
    """A network, and what its cells depend on besides its drivings."""

    network: RoadTables
    cost: str
    leg_seconds: float
    limits_metres: bool


class RememberedRoads:
    """Gives the same legs as `build_network`, from the latest few networks, which it adds to.

    They are replaced whole and never changed, so threads need no lock.
    """

    def __init__(self, roads: Roads) -> None:
        self._roads = roads
        self._trips = lru_cache(ROUTINGS_KEPT)(_KnownTrips)
        self._kept: list[_Kept] = []
        self._outgrown = False

    def network(
        self, commuters: Sequence[Commuter[Id]], routing: Routing, nearby: Nearby = tuple
    ) -> RoadTables:
        """It may hold other places too. A new one gets those `nearby`, which will be asked for next."""
        trips = [(one, way) for one in commuters for way in one.directions]
        # Without a date, closures depend on today's.
        drivings = self._trips(routing).drivings(trips, self._roads) if routing.day else None
        distinct = {id(it): it for it in drivings or ()}
        if drivings is None or not 0 < len(distinct) <= MOST_TABLES_EACH:
            return build_network(commuters, self._roads, routing)
        network = self._covering(commuters, routing, tuple(distinct.values()), nearby)
        numbers = {key: network.drivings.index(it) for key, it in distinct.items()}
        choices: dict[tuple[str | int, Direction], int] = {
            (one.id, way): numbers[id(it)] for (one, way), it in zip(trips, drivings, strict=True)
        }
        return replace(network, choices=choices, margin=routing.traffic.margin_seconds)

    def _covering(
        self,
        commuters: Sequence[Commuter[Id]],
        routing: Routing,
        drivings: tuple[Driving, ...],
        nearby: Nearby,
    ) -> RoadTables:
        places, limits_metres = {it for one in commuters for it in one.places}, any_limits_metres(commuters)
        alike = [it for it in self._kept if (it.cost, it.leg_seconds) == (routing.cost, routing.leg_seconds)]
        usable = [
            it
            for it in alike
            if it.limits_metres >= limits_metres and all(one in it.network.drivings for one in drivings)
        ]
        if covering := next((it for it in usable if places <= it.network.rows.keys()), None):
            return covering.network
        wanted = list(dict.fromkeys([*places_of(commuters), *nearby()]))
        if len(wanted) > MOST_PLACES:
            wanted = wanted[: len(places)]
        if not FEWEST_PLACES <= len(wanted) <= MOST_PLACES:
            return self._build(wanted, routing, drivings, limits_metres=limits_metres).network
        old = self._worth_extending(usable, wanted)
        if old:
            wanted, drivings = list(dict.fromkeys([*old.network.rows, *wanted])), old.network.drivings
            limits_metres = old.limits_metres
        elif alike and len(both := {*alike[0].network.drivings, *drivings}) <= MOST_TABLES_EACH:
            drivings = tuple(both)
        new = self._build(wanted, routing, drivings, old, limits_metres=limits_metres)
        kept = [new, *(it for it in self._kept if it is not old)][:NETWORKS_KEPT]
        sizes = accumulate(it.network.cells.nbytes for it in kept)
        self._kept = [it for it, size in zip(kept, sizes, strict=True) if size <= BYTES_KEPT]
        return new.network

    def _worth_extending(self, usable: Sequence[_Kept], wanted: Sequence[Location]) -> _Kept | None:
        old = max(usable, key=lambda it: len(it.network.rows), default=None)
        if old is None:
            return None
        missing = sum(it not in old.network.rows for it in wanted)
        if len(old.network.rows) + missing > MOST_PLACES:
            self._outgrown = True
            return None
        return None if self._outgrown and missing > SMALL_SHARE * len(wanted) else old

    def _build(
        self,
        places: Sequence[Location],
        routing: Routing,
        drivings: tuple[Driving, ...],
        old: _Kept | None = None,
        *,
        limits_metres: bool,
    ) -> _Kept:
        trips, known = TripDrivings(drivings, {}, merged=False), old.network.cells if old else None
        network = tables_over(places, self._roads, routing, trips, limits_metres=limits_metres, known=known)
        return _Kept(network, routing.cost, routing.leg_seconds, limits_metres)


class _KnownTrips:
    """How each trip that has been asked about is driven. Equal drivings are one object, to spare hashing."""

    def __init__(self, routing: Routing) -> None:
        self._routing, self._driving_in = routing, cache(routing.driving_in)
        self._known: dict[Hashable, Driving] = {}

    def drivings(self, trips: Sequence[tuple[Commuter[Id], Direction]], roads: Roads) -> list[Driving] | None:
        """None if some had to be merged, which depends on the company."""
        if len(self._known) > MOST_TRIPS:
            self._known = {}
        known, keys = self._known, [Routing.deciding(*trip) for trip in trips]
        if new := {key: trip for key, trip in zip(keys, trips, strict=True) if key not in known}:
            conditions, merged = self._routing.conditions(list(new.values()), roads, most=MOST_TABLES)
            if merged:
                return None
            known.update(zip(new, map(self._driving_in, conditions), strict=True))
        return [known[key] for key in keys]

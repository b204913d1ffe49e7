"""The best cars for one driver, under every rule."""

import dataclasses
import math
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Generic, NamedTuple

from matching.car import Car, Trip
from matching.commuter import Commuter, Direction, Id, Role
from matching.costs import (
    FAVOURITE_BONUS,
    STRANDED_WEIGHT,
    alone_cost,
    are_favourites,
    check_stranded_weight,
    solo_cost,
)
from matching.deadline import Deadline
from matching.filters import clash, could_ride, may_overlap
from matching.network import Network
from matching.pool import check_passengers
from matching.search.closure import with_floors
from matching.search.instance import commuter_instance
from matching.search.pools import PoolQuery, find_pools, load_check, load_search
from matching.solvers import module_solver
from matching.solvers.constrained import solve_with_rules
from matching.timetable import timed_trip

# Once a pool is known to fit, its other trip is not worth more ordering than this. Cars need far less.
ORDERING_STEPS = 100_000


class Choice(NamedTuple, Generic[Id]):
    """The cars that a search found.

    Best first, each with different members. With `proven`, there is none better, or none at all.
    """

    cars: tuple[Car[Id], ...]
    proven: bool


def best_cars(
    driver: Commuter[Id],
    candidates: Iterable[Commuter[Id]],
    network: Network,
    *,
    passengers: int | None = None,
    forced: Sequence[Commuter[Id]] = (),
    count: int = 1,
    stranded_weight: float = STRANDED_WEIGHT,
    solver: str = "auto",
    time_limit: float | None = None,
    seed: int = 0,
) -> Choice[Id]:
    """The `count` cheapest cars with exactly `passengers` in all, the forced included.

    Without `passengers`, the cars that save most against everybody travelling alone, among those that
    add somebody to the forced and save something by it. The paper's solvers give one car at most, and
    choose its people and their order as if nobody walked.
    """
    solve = module_solver(solver)
    load_search(network.cells.dtype)
    if solve:
        load_check()
    deadline = Deadline.after(time_limit)
    check_stranded_weight(stranded_weight)
    if passengers is not None:
        check_passengers(passengers)
    if count < 1:
        raise ValueError(f"The number of cars to list must be 1 or more, not {count}")
    if driver.role is Role.PASSENGER or not _may_share(driver, forced):
        return Choice((), proven=True)
    members = [driver, *forced, *_eligible(driver, candidates, forced)]
    network, sure = with_floors(network, members, deadline.share(0.7))
    query = dataclasses.replace(_seats_to_fill(members, len(forced), passengers), count=count)
    prizes = {
        i: FAVOURITE_BONUS * solo_cost(members[i], network)
        for i in query.candidates
        if are_favourites(driver, members[i])
    }
    if passengers is None:
        prizes = {
            i: prizes.get(i, 0) + alone_cost(members[i], network, stranded_weight) for i in query.candidates
        }
        query = dataclasses.replace(query, ceiling=_priced_cost(route_car(driver, forced, network), driver))
    query = dataclasses.replace(query, prizes=prizes)
    if solve is None:
        routes, proven = find_pools(commuter_instance(members, network, driver.directions), query, deadline)
    else:
        at_doors = [dataclasses.replace(member, home_points=(), work_points=()) for member in members]
        instance = commuter_instance(at_doors, network, driver.directions)
        routes, proven = solve_with_rules(solve, instance, query, deadline, seed)
        proven &= not any(member.walks for member in members[1:])
    others = [members[i] for i in query.others]
    return Choice(tuple(finish_car(stops, members, network, others) for stops in routes), proven and sure)


def route_car(driver: Commuter[Id], passengers: Sequence[Commuter[Id]], network: Network) -> Car[Id] | None:
    """These very people, in the best order each way, or None if they do not fit."""
    if not _may_share(driver, passengers):
        return None
    trips = {}
    for direction in driver.directions:
        trip = _best_trip(driver, passengers, direction, network)
        if trip is None:
            return None
        trips[direction] = trip
    return Car.of(driver.id, trips)


def finish_car(
    stops: Sequence[int],
    members: Sequence[Commuter[Id]],
    network: Network,
    others: Sequence[Commuter[Id]] = (),
) -> Car[Id]:
    """The car of a priced route that the search found, with `others` on its other trip."""
    driver = members[stops[0] // 2]
    passengers = [*(members[stop // 2] for stop in stops[1:] if stop % 2 == 0), *others]
    priced, *rest = driver.directions
    trips = {priced: timed_trip(stops, members, priced, network)}
    for direction in rest:
        trip = _best_trip(driver, passengers, direction, network)
        if trip is None:
            raise RuntimeError("The search took a pool whose other trip does not fit")
        trips[direction] = trip
    return Car.of(driver.id, trips)


def _eligible(
    driver: Commuter[Id], candidates: Iterable[Commuter[Id]], forced: Sequence[Commuter[Id]]
) -> list[Commuter[Id]]:
    aboard = [driver, *forced]
    return [
        candidate
        for candidate in {candidate.id: candidate for candidate in candidates}.values()
        if could_ride(candidate, driver)
        and may_overlap(candidate, driver)
        and not any(candidate.id == member.id or _meet_and_clash(candidate, member) for member in aboard)
    ]


def _meet_and_clash(a: Commuter[Id], b: Commuter[Id]) -> bool:
    """Preferences and blocks bind only those who are in the car on the same trip."""
    return clash(a, b) is not None and not set(a.directions).isdisjoint(b.directions)


def _may_share(driver: Commuter[Id], passengers: Sequence[Commuter[Id]]) -> bool:
    trips = set(driver.directions)
    return (
        bool(trips)
        and all(rider.directions and trips.issuperset(rider.directions) for rider in passengers)
        and all(sum(trip in rider.directions for rider in passengers) <= driver.seats for trip in trips)
        and not any(a.id == b.id or _meet_and_clash(a, b) for a, b in combinations([driver, *passengers], 2))
    )


def _seats_to_fill(members: Sequence[Commuter[Id]], forced: int, passengers: int | None) -> PoolQuery:
    """`members` are the driver, then so many forced passengers, then the candidates."""
    driver = members[0]
    aboard = [i for i in range(1, forced + 1) if driver.directions[0] in members[i].directions]
    others = [i for i in range(1, forced + 1) if i not in aboard]
    if passengers is None:
        sizes = range(len(aboard) + 1, driver.seats + 1)
    else:
        sizes = range(passengers - len(others), min(passengers - len(others), driver.seats) + 1)
    return PoolQuery(range(forced + 1, len(members)), sizes, aboard, others)


def _priced_cost(car: Car[Id] | None, driver: Commuter[Id]) -> float:
    trip = car and car.trip(driver.directions[0])
    return trip.cost if trip else math.inf


def _best_trip(
    driver: Commuter[Id], passengers: Sequence[Commuter[Id]], direction: Direction, network: Network
) -> Trip[Id] | None:
    members = [driver, *(rider for rider in passengers if direction in rider.directions)]
    network, _ = with_floors(network, members, Deadline())
    instance = commuter_instance(members, network, [direction])
    query = PoolQuery((), range(len(members)), forced=range(1, len(members)))
    steps = ORDERING_STEPS
    while True:
        routes, proven = find_pools(instance, query, Deadline(), steps)
        if routes or proven:
            return timed_trip(routes[0], members, direction, network) if routes else None
        steps *= 4

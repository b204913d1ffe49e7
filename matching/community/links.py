"""Planning a person's two trips apart.

Each trip then counts as a member of its own, who travels one way. The two are *linked*: one is a passenger
exactly if the other is. So whoever drives in drives home, and nobody is taken to work without a way back.
"""

import dataclasses
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from matching.car import Car, Trip
from matching.commuter import Commuter, Direction, Id
from matching.kernel import Integers
from matching.network import Network, SoloTrips
from matching.timetable import timed_trip

UNLINKED = -1


def one_way_trips(commuters: Iterable[Commuter[Id]], network: SoloTrips) -> list[Commuter[Id]]:
    """A copy of each commuter for each of their trips: everybody's first, then the second ones."""
    first, second = [], []
    for commuter in commuters:
        # A car must make both trips, with passengers or without.
        whole = commuter if _can_go_alone(commuter, network) else dataclasses.replace(commuter, seats=0)
        if len(commuter.directions) == len(Direction):
            first.append(dataclasses.replace(whole, leave=None))
            second.append(dataclasses.replace(whole, arrive=None))
        else:
            first.append(commuter)
    return first + second


def links_of(members: Sequence[Commuter[Id]]) -> Integers:
    """For each member, the number of the other that has their id."""
    links = np.full(len(members), UNLINKED, np.int32)
    numbers: dict[Id, int] = {}
    for number, member in enumerate(members):
        if (other := numbers.setdefault(member.id, number)) != number:
            links[number], links[other] = other, number
    return links


def joined_cars(cars: Iterable[Car[Id]], members: Sequence[Commuter[Id]], network: Network) -> list[Car[Id]]:
    """One car a driver, from their one-way cars. On a trip that has none, they go alone."""
    trips: dict[Id, dict[Direction, Trip[Id]]] = defaultdict(dict)
    for car in cars:
        trips[car.driver] |= {way: trip for way in Direction if (trip := car.trip(way))}
    for member in members:
        if member.id in trips and (way := member.directions[0]) not in trips[member.id]:
            trips[member.id][way] = timed_trip((0, 1), [member], way, network)
    return [Car.of(driver, own) for driver, own in trips.items()]


def _can_go_alone(commuter: Commuter[Id], network: SoloTrips) -> bool:
    metres = max((network.alone(commuter, way).metres for way in commuter.directions), default=0.0)
    return math.isfinite(metres) and (commuter.max_metres is None or metres <= commuter.max_metres)

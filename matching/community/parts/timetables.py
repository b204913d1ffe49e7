"""Writes the timetables of a large plan, a few cars at a time, and keeps their legs for the checker."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from matching.car import Car
from matching.community.outcome import timed_cars
from matching.community.parts.splitting import split
from matching.community.same_car import Route
from matching.commuter import Commuter, Direction, Id, Location, ReturnCar
from matching.kernel import Floats, Integers
from matching.network import Leg, NetworkSource

MEMBERS_AT_ONCE = 300


class KeptLegs:
    """The legs that a plan drives, and everybody's own trips."""

    def __init__(self, source: NetworkSource) -> None:
        self.margin, self._source = source.margin, source
        self.legs: dict[tuple[str | int, Direction, Location, Location], Leg] = {}

    def leg(self, driver: Commuter[Id], direction: Direction, origin: Location, destination: Location) -> Leg:
        return self.legs[driver.id, direction, origin, destination]

    def alone(self, commuter: Commuter[Id], direction: Direction) -> Leg:
        return self._source.alone(commuter, direction)


def write_timetables(
    routes: Sequence[Route],
    members: Sequence[Commuter[Id]],
    links: Integers,
    features: Floats,
    source: NetworkSource,
    return_car: ReturnCar,
) -> tuple[list[Car[Id]], KeptLegs]:
    """`links` leads from each of a person's trips to the other, which a driver makes even if alone."""
    by_driver: dict[Id, list[Route]] = defaultdict(list)
    for route in sorted(routes):
        by_driver[members[route[0] // 2].id].append(route)
    days, kept = list(by_driver.values()), KeptLegs(source)
    sizes = np.array([sum(map(len, day)) // 2 for day in days], np.int32)
    cars: dict[Id, Car[Id]] = {}
    near = features[[day[0][0] // 2 for day in days]]
    for rows in split(near, sizes, MEMBERS_AT_ONCE, lambda _: True) if days else ():
        own = [route for row in rows.tolist() for route in days[row]]
        aboard = {stop // 2 for route in own for stop in route}
        numbers = sorted(aboard | {other for route in own if (other := int(links[route[0] // 2])) >= 0})
        local = {number: place for place, number in enumerate(numbers)}
        people = [members[number] for number in numbers]
        network = source.among(people)
        renumbered = [[2 * local[stop // 2] + stop % 2 for stop in route] for route in own]
        drivers = {it.id: it for it in people}
        for car in timed_cars(renumbered, people, network, return_car):
            cars[car.driver] = car
            for way in Direction:
                for ends in pairwise(it.car_location for it in trip.stops) if (trip := car.trip(way)) else ():
                    kept.legs[car.driver, way, *ends] = network.leg(drivers[car.driver], way, *ends)
    return [cars[driver] for driver in by_driver], kept

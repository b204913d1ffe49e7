"""Writes the timetables of a large plan, a few cars at a time, and keeps their legs for the checker."""

import time
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from matching.car import Car
from matching.community.links import links_of
from matching.community.outcome import timed_cars
from matching.community.parts.splitting import features_of, split
from matching.community.parts.workers import Job, Workers
from matching.community.same_car import Route
from matching.commuter import Commuter, Direction, Id, Location, ReturnCar
from matching.deadline import Deadline
from matching.kernel import Integers
from matching.network import Leg, Network, NetworkSource

MEMBERS_AT_ONCE = 300

Legs = dict[tuple[str | int, Direction, Location, Location], Leg]


class KeptLegs:
    """The legs that a plan drives, and everybody's own trips."""

    def __init__(self, source: NetworkSource) -> None:
        self.margin, self._source = source.margin, source
        self.legs: Legs = {}

    def leg(self, driver: Commuter[Id], direction: Direction, origin: Location, destination: Location) -> Leg:
        return self.legs[driver.id, direction, origin, destination]

    def alone(self, commuter: Commuter[Id], direction: Direction) -> Leg:
        return self._source.alone(commuter, direction)


def write_timetables(
    routes: Sequence[Route],
    members: Sequence[Commuter[Id]],
    source: NetworkSource,
    return_car: ReturnCar,
    workers: Workers,
    deadline: Deadline,
) -> tuple[list[Car[Id]], KeptLegs]:
    by_driver: dict[Id, list[Route]] = defaultdict(list)
    for route in sorted(routes):
        by_driver[members[route[0] // 2].id].append(route)
    days, links, due = list(by_driver.values()), links_of(members), time.time() + deadline.seconds_left

    def job(rows: Integers) -> Job[tuple[list[Car[Id]], Legs]]:
        own = [route for row in rows.tolist() for route in days[row]]
        aboard = {stop // 2 for route in own for stop in route}
        # A driver makes their other trip even if alone.
        numbers = sorted(aboard | {other for route in own if (other := int(links[route[0] // 2])) >= 0})
        local = {number: place for place, number in enumerate(numbers)}
        people = [members[number] for number in numbers]
        renumbered = [[2 * local[stop // 2] + stop % 2 for stop in route] for route in own]
        return Job(partial(_cars_and_legs, renumbered, people, return_car), source.recipe(people), due)

    kept = KeptLegs(source)
    cars: dict[Id, Car[Id]] = {}
    if days:
        near = features_of([members[day[0][0] // 2] for day in days])
        sizes = np.array([sum(map(len, day)) // 2 for day in days], np.int32)
        batches = split(near, sizes, MEMBERS_AT_ONCE, lambda _: True)
        for _, (timed, legs) in workers.run(enumerate(map(job, batches))):
            cars |= {car.driver: car for car in timed}
            kept.legs |= legs
    return [cars[driver] for driver in by_driver], kept


def _cars_and_legs(
    routes: Sequence[Route], people: Sequence[Commuter[Id]], return_car: ReturnCar, network: Network
) -> tuple[list[Car[Id]], Legs]:
    cars, drivers = timed_cars(routes, people, network, return_car), {it.id: it for it in people}
    return cars, {
        (car.driver, way, start, end): network.leg(drivers[car.driver], way, start, end)
        for car in cars
        for way in Direction
        if (trip := car.trip(way))
        for start, end in pairwise(it.car_location for it in trip.stops)
    }

"""Random small rosters, and their right answers by trying everything. Shares no code with the search."""

import math
import random
from dataclasses import replace
from functools import cache
from itertools import combinations, pairwise, product

import numpy as np

from matching.commuter import Commuter, Direction, Gender, MeetingPoint, Role
from matching.network import UNKNOWN, Network, Planes, Table

EIGHT = 8 * 3600
FIVE_PM = 17 * 3600


def orders(waiting, aboard=frozenset()):
    """Every order of (member, 0) pickups and (member, 1) drop-offs."""
    if not waiting and not aboard:
        yield ()
    for member in waiting:
        yield from (((member, 0), *rest) for rest in orders(waiting - {member}, aboard | {member}))
    for member in aboard:
        yield from (((member, 1), *rest) for rest in orders(waiting, aboard - {member}))


def cheapest_pool(costs, passengers):
    return min(
        (
            sum(costs[leg] for leg in pairwise([0, *(2 + 2 * member + end for member, end in order), 1]))
            for members in combinations(range(len(costs) // 2 - 1), passengers)
            for order in orders(frozenset(members))
        ),
        default=math.inf,
    )


def a_roster(seed, size, *, metric=True, seats=3):
    """People who live near one another and work near one another, with every kind of rule among them."""
    chance = random.Random(seed)
    homes = [(chance.randrange(5), chance.randrange(5)) for _ in range(size)]
    works = [(chance.randrange(5, 12), chance.randrange(5)) for _ in range(chance.choice([1, 2, size]))]
    fussy, returning = chance.choice([0, 0.1, 0.4]), chance.choice([0, 0.7, 1])

    def sometimes(value, otherwise=None):
        return value if chance.random() < fussy else otherwise

    people = [
        Commuter(
            id=f"c{number}",
            home=chance.choice(homes),
            work=chance.choice(works),
            arrive=EIGHT + chance.choice([0, 0, 300, 600]),
            leave=FIVE_PM + chance.choice([0, 0, 300, 900]) if chance.random() < returning else None,
            role=chance.choice([Role.DRIVER, Role.PASSENGER, Role.EITHER, Role.EITHER]),
            seats=chance.randint(1, seats),
            flex_seconds=chance.choice([300, 600, 1200, 1200]),
            max_extra_seconds=sometimes(chance.choice([60, 240, 480])),
            max_metres=sometimes(chance.choice([8000, 12000])),
            gender=chance.choice([Gender.FEMALE, Gender.MALE, None]),
            same_gender=sometimes(chance.random() < 0.5, False),
            never_with=sometimes(frozenset({f"c{chance.randrange(size)}"} - {f"c{number}"}), frozenset()),
        )
        for number in range(size)
    ]
    return people, a_network(people, seed, metric=metric)


def a_network(people, seed=0, *, metric=True):
    """City blocks of 1 km and one minute. Without `metric`, each leg is stretched or shrunk at random."""
    places = sorted({place for person in people for place in person.places})
    blocks = np.abs(np.array(places)[:, None] - np.array(places)).sum(axis=2)
    noise = np.ones((3, 1, 1)) if metric else np.random.default_rng(seed).uniform(0.3, 2, (3, *blocks.shape))
    cost, seconds, metres = np.round(blocks * noise * np.array([100, 60, 1000])[:, None, None])
    return Network.of(places, cost=cost, seconds=seconds, metres=metres, metric=metric)


def with_a_rush(network, caught):
    """A second table, on which every leg takes half as long again, for the trips to work of those caught."""
    (usual,) = network.tables
    slow = Table(*(Planes(*(plane if plane == UNKNOWN else plane + 3 for plane in kind)) for kind in usual))
    cells = np.concatenate([network.cells, 1.5 * network.cells])
    return Network(network.rows, cells, (usual, slow), {(it.id, Direction.TO_WORK): 1 for it in caught})


def car_cost(driver, passengers, network):
    """The priced trip's least cost, or infinity if these people cannot share this driver's car."""
    everybody = [driver, *passengers]
    if (
        len(passengers) > driver.seats
        or any(_refuses(a, b) or _refuses(b, a) for a, b in combinations(everybody, 2))
        or not all(set(rider.directions) <= set(driver.directions) for rider in passengers)
    ):
        return math.inf
    costs = [
        trip_cost(driver, [rider for rider in passengers if way in rider.directions], way, network)
        for way in driver.directions
    ]
    return costs[0] if max(costs) < math.inf else math.inf


def trip_cost(driver, passengers, direction, network):
    routes = []
    for order in orders(frozenset(range(len(passengers)))):
        stops = [(driver, 0), *((passengers[number], end) for number, end in order), (driver, 1)]
        for choice in product(*(_spots(*stop, direction, walks=stop[0] is not driver) for stop in stops)):
            places, walks = zip(*choice, strict=True)
            legs = [network.leg(driver, direction, *ends) for ends in pairwise(places)]
            routes.append((sum(leg.cost for leg in legs), stops, places, walks, legs))
    routes.sort(key=lambda route: route[0])
    return next((cost for cost, *route in routes if _can_be_timed(*route, direction, network)), math.inf)


def best_plan_cost(people, network, stranded_weight):
    def pool_cost(pool):
        if len(pool) == 1:
            weight = stranded_weight if pool[0].role is Role.PASSENGER else 1
            return weight * network.alone(pool[0], pool[0].directions[0]).cost
        return min(
            (
                car_cost(driver, [it for it in pool if it is not driver], network)
                for driver in pool
                if driver.role is not Role.PASSENGER
                and all(it.role is not Role.DRIVER for it in pool if it is not driver)
            ),
            default=math.inf,
        )

    priced = cache(pool_cost)

    @cache
    def best(rest):
        if not rest:
            return 0
        return min(
            priced((rest[0], *company)) + best(tuple(it for it in rest[1:] if it not in company))
            for size in range(max(it.seats for it in rest) + 1)
            for company in combinations(rest[1:], size)
        )

    return best(tuple(people))


def best_cost_in_any_cars(people, network, stranded_weight):
    """Every choice of who rides, and then every way to seat them on each trip."""

    @cache
    def cost(driver, riders, way):
        weight = stranded_weight if driver.role is Role.PASSENGER else 1
        if not riders:
            return weight * network.alone(driver, way).cost
        apart = any(_refuses(a, b) or _refuses(b, a) for a, b in combinations([driver, *riders], 2))
        can_drive = all(trip_cost(driver, [], it, network) < math.inf for it in driver.directions)
        if apart or not can_drive or driver.role is Role.PASSENGER or len(riders) > driver.seats:
            return math.inf
        return trip_cost(driver, riders, way, network)

    def seated(riding, way):
        drivers = [it for it in people if it not in riding and way in it.directions]
        riders = [it for it in riding if way in it.directions]
        return min(
            (
                sum(
                    cost(one, tuple(it for it, car in zip(riders, cars, strict=True) if car is one), way)
                    for one in drivers
                )
                for cars in product(drivers, repeat=len(riders))
            ),
            default=math.inf,
        )

    willing = [it for it in people if it.role is not Role.DRIVER]
    return min(
        sum(seated(riding, way) for way in Direction)
        for size in range(len(willing) + 1)
        for riding in combinations(willing, size)
    )


def with_walks(people, seed):
    """Most get a point or two a block from each door, and some a limit at the wheel."""
    chance = random.Random(seed)

    def points(door):
        steps = chance.sample([(0, 1), (1, 0), (0, -1), (-1, 0)], chance.choice([0, 1, 2]))
        return tuple(
            MeetingPoint("corner", (door[0] + x, door[1] + y), 300, chance.choice([60, 240]))
            for x, y in steps
        )

    return [
        replace(
            it,
            walk_metres=300,
            home_points=points(it.home),
            work_points=points(it.work)[:1],
            hides_home=it.role is Role.PASSENGER and chance.random() < 0.5,
            max_driving_extra_seconds=chance.choice([None, None, 240]),
        )
        for it in people
    ]


def _refuses(one, other):
    unlike = one.gender is None or one.gender != other.gender
    return other.id in one.never_with or (one.same_gender and unlike)


def _spots(member, end, direction, *, walks):
    door, points = member.ends(direction)[end], member.points(direction)[end] if walks else ()
    hidden = points and member.hides_home and (end == 0) == (direction is Direction.TO_WORK)
    return [*([] if hidden else [(door, 0)]), *((it.location, it.walk_seconds) for it in points)]


def _can_be_timed(stops, places, walks, legs, direction, network):
    """The time rules as a graph of differences, which has a solution unless it has a negative cycle."""
    midnight = len(stops)
    most = np.full((midnight + 1, midnight + 1), np.inf)
    for at, leg in enumerate(legs):
        most[at + 1, at] = -leg.seconds - (60 if at and places[at] != places[at + 1] else 0)
    for member in {member for member, _ in stops}:
        gets_in, gets_out = stops.index((member, 0)), stops.index((member, 1))
        alone = network.alone(member, direction).seconds
        span = alone + member.flex_seconds
        earliest = member.arrive - span if direction is Direction.TO_WORK else member.leave
        most[gets_in, midnight], most[midnight, gets_out] = (
            -earliest - walks[gets_in],
            earliest + span - walks[gets_out],
        )
        if member.max_extra_seconds is not None:
            most[gets_in, gets_out] = alone + member.max_extra_seconds
        if gets_in == 0 and member.max_driving_extra_seconds is not None:
            most[0, gets_out] = min(most[0, gets_out], alone + member.max_driving_extra_seconds)
        if sum(leg.metres for leg in legs[gets_in:gets_out]) > (member.max_metres or math.inf):
            return False
    for via in range(midnight + 1):
        most = np.minimum(most, most[:, via, None] + most[via])
    return bool((most.diagonal() >= 0).all())

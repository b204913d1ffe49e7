"""Random small rosters, and their right answers by trying everything. Shares no code with the search."""

import math
import random
from functools import cache
from itertools import combinations, pairwise

import numpy as np

from matching.commuter import Commuter, Direction, Gender, Role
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
    places = sorted({place for person in people for place in (person.home, person.work)})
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
        places = [member.ends(direction)[end] for member, end in stops]
        legs = [network.leg(driver, direction, *ends) for ends in pairwise(places)]
        routes.append((sum(leg.cost for leg in legs), stops, places, legs))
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


def _refuses(one, other):
    unlike = one.gender is None or one.gender != other.gender
    return other.id in one.never_with or (one.same_gender and unlike)


def _can_be_timed(stops, places, legs, direction, network):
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
        most[gets_in, midnight], most[midnight, gets_out] = -earliest, earliest + span
        if member.max_extra_seconds is not None:
            most[gets_in, gets_out] = alone + member.max_extra_seconds
        if sum(leg.metres for leg in legs[gets_in:gets_out]) > (member.max_metres or math.inf):
            return False
    for via in range(midnight + 1):
        most = np.minimum(most, most[:, via, None] + most[via])
    return bool((most.diagonal() >= 0).all())

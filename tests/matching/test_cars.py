import math
from dataclasses import replace
from itertools import combinations

import pytest

from matching.cars import best_cars, route_car
from matching.checker import check_car
from matching.commuter import Commuter, Direction, Role
from tests.matching.exhaustive import EIGHT, FIVE_PM, a_network, a_roster, car_cost

HOME, WORK = (0, 0), (10, 0)


def a_commuter(name, home=HOME, work=WORK, **details):
    return Commuter(name, home, work, **{"arrive": EIGHT, **details})


def a_driver_and_riders(seed, size, metric):
    (driver, *others), network = a_roster(seed, size, metric=metric)
    return replace(driver, role=Role.EITHER), [it for it in others if it.role is not Role.DRIVER], network


def assert_keeps_rules(car, people, network):
    assert check_car(car, {person.id: person for person in people}, network) == []


@pytest.mark.parametrize("metric", [True, False])
def test_the_k_best_cars_of_a_size_are_those_of_an_exhaustive_search(metric):
    found = 0
    for seed in range(150):
        driver, riders, network = a_driver_and_riders(seed, 7, metric)
        forced, size = riders[: seed % 2], 1 + seed % 3
        pools = (pool for pool in combinations(riders, size) if set(forced) <= set(pool))
        costs = sorted(cost for pool in pools if (cost := car_cost(driver, pool, network)) < math.inf)

        choice = best_cars(driver, riders, network, passengers=size, forced=forced, count=3)

        assert choice.proven
        assert [car.to_work.cost for car in choice.cars] == costs[:3], seed
        assert len({frozenset(car.passengers) for car in choice.cars}) == len(choice.cars)
        for car in choice.cars:
            assert_keeps_rules(car, [driver, *riders], network)
        found += len(choice.cars)
    assert found > 50


@pytest.mark.parametrize("metric", [True, False])
def test_without_a_size_the_cars_are_those_that_save_most(metric):
    for seed in range(80):
        driver, riders, network = a_driver_and_riders(seed, 6, metric)
        solo = {it.id: network.alone(it, Direction.TO_WORK).cost for it in [driver, *riders]}
        worth = {it.id: solo[it.id] * (2 if it.role is Role.PASSENGER else 1) for it in [driver, *riders]}
        savings = [
            sum(worth[it.id] for it in (driver, *pool)) - car_cost(driver, pool, network)
            for size in (1, 2, 3)
            for pool in combinations(riders, size)
        ]

        cars = best_cars(driver, riders, network, stranded_weight=2, count=2).cars

        saved = [sum(worth[key] for key in (car.driver, *car.passengers)) - car.to_work.cost for car in cars]
        assert saved == sorted((saving for saving in savings if saving > 0), reverse=True)[:2], seed


@pytest.mark.parametrize("metric", [True, False])
def test_given_people_get_their_best_order_each_way(metric):
    for seed in range(100):
        driver, riders, network = a_driver_and_riders(seed, 4, metric)

        car = route_car(driver, riders, network)

        assert (car.to_work.cost if car else math.inf) == car_cost(driver, riders, network), seed
        if car:
            assert_keeps_rules(car, [driver, *riders], network)


def test_the_car_leaves_as_late_as_it_can_and_comes_home_as_early():
    driver, rider = a_commuter("driver", leave=FIVE_PM), a_commuter("rider", (2, 0), (8, 0), leave=FIVE_PM)

    car = route_car(driver, [rider], a_network([driver, rider]))

    assert [(EIGHT - stop.time) / 60 for stop in car.to_work.stops] == [12, 10, 3, 0]
    assert [(stop.time - FIVE_PM) / 60 for stop in car.to_home.stops] == [0, 2, 9, 12]


@pytest.mark.parametrize(("flex_seconds", "fits"), [(120, True), (119, False)])
def test_limits_are_inclusive_and_a_shared_kerb_is_one_stop(flex_seconds, fits):
    driver = a_commuter("driver", flex_seconds=flex_seconds)
    riders = [a_commuter(name, (2, 0), (8, 0)) for name in "ab"]

    assert (route_car(driver, riders, a_network([driver, *riders])) is not None) == fits


def test_someone_who_only_rides_home_keeps_the_seat_while_others_join():
    driver = a_commuter("driver", leave=FIVE_PM, seats=1)
    evening = a_commuter("evening", (1, 0), arrive=None, leave=FIVE_PM)
    both_ways, morning = a_commuter("both", leave=FIVE_PM), a_commuter("morning", (3, 0))
    people = [driver, evening, both_ways, morning]

    (car,) = best_cars(driver, [both_ways, morning], network := a_network(people), forced=[evening]).cars

    assert set(car.passengers) == {"evening", "morning"}
    assert_keeps_rules(car, people, network)


def test_a_favourite_wins_when_nearly_as_good():
    driver = a_commuter("driver", seats=1, favourites=frozenset({"friend"}))
    riders = [a_commuter("stranger", (1, 0)), a_commuter("friend", (1, 0.1))]

    (car,) = best_cars(driver, riders, a_network([driver, *riders]), passengers=1).cars

    assert car.passengers == ("friend",)

from dataclasses import replace
from itertools import combinations

import pytest

from matching.checker import Rule, check_plan
from matching.community import local_search, planner, relaxation, same_car, solving
from matching.commuter import Direction, ReturnCar, Role
from matching.plan import Cause
from tests.matching.community.test_planner import a_commuter, planned
from tests.matching.exhaustive import FIVE_PM, a_network, a_roster, best_cost_in_any_cars, with_a_rush

SEVEN_PM = FIVE_PM + 7200


def in_any_cars(people, network=None, **options):
    return planned(people, network, return_car=ReturnCar.ANY, **options)


def drivers_of(plan, member):
    return [
        car.driver
        for way in Direction
        for car in plan.cars
        if (trip := car.trip(way)) and member in trip.passengers
    ]


@pytest.fixture(scope="module")
def solved_rosters():
    cases = []
    for seed in range(50):
        people, network = a_roster(seed, 4 + seed % 3, metric=seed % 2 == 0)
        if seed % 7 == 0:
            people[0] = replace(people[0], arrive=None, leave=FIVE_PM)
        network = with_a_rush(network, people[::2]) if seed % 5 < 2 else network
        weight = (0.5, 1, 3)[seed % 3]
        cases.append((people, network, weight, best_cost_in_any_cars(people, network, weight)))
    return cases


def test_a_small_roster_gets_the_exhaustive_optimum_and_a_proof(solved_rosters, monkeypatch):
    monkeypatch.setattr(same_car, "SAME_CAR_BONUS", 0)
    changing = 0
    for people, network, weight, optimum in solved_rosters:
        plan = in_any_cars(people, network, stranded_weight=weight)

        assert plan.proven
        assert plan.bound == plan.cost == pytest.approx(optimum)
        changing += any(set(a.passengers) & set(b.passengers) for a, b in combinations(plan.cars, 2))
    assert changing


@pytest.mark.parametrize(
    ("time_limit", "module", "settings"),
    [
        (None, planner, {}),
        (0, solving, {}),
        (None, solving, {"PROVABLE_MEMBERS": 0}),
        (None, relaxation, {"EXACT_STEPS": (2,), "ROUNDS": ()}),
    ],
)
def test_the_bound_stays_true_wherever_a_run_is_cut_short(
    solved_rosters, monkeypatch, time_limit, module, settings
):
    monkeypatch.setattr(local_search, "MOST_IDLE_ROUNDS", 1)
    if module is relaxation:
        monkeypatch.setattr(solving, "PROVABLE_MEMBERS", 0)
    for name, value in settings.items():
        monkeypatch.setattr(module, name, value)
    for people, network, weight, optimum in solved_rosters:
        plan = in_any_cars(people, network, stranded_weight=weight, time_limit=time_limit)

        assert 0 <= plan.bound <= optimum + 1e-6 <= plan.cost + 2e-6
        assert not plan.proven or plan.cost == pytest.approx(optimum)


def early_late_and_rider():
    return [
        a_commuter("early", role=Role.DRIVER, leave=FIVE_PM),
        a_commuter("late", role=Role.DRIVER, arrive=10 * 3600, leave=SEVEN_PM),
        a_commuter("rider", (1, 0), role=Role.PASSENGER, leave=SEVEN_PM),
    ]


def test_a_passenger_goes_home_in_another_car_and_both_drivers_make_both_trips():
    plan = in_any_cars(early_late_and_rider(), stranded_weight=1)

    assert drivers_of(plan, "rider") == ["early", "late"]
    assert all(car.to_work and car.to_home for car in plan.cars)
    assert (plan.cost, plan.solo_cost) == (4 * 1000, 4 * 1000 + 2 * 900)


def test_nobody_is_taken_to_work_without_a_way_home():
    early, _, rider = early_late_and_rider()

    plan = in_any_cars([early, rider])

    assert plan.cars == ()
    assert {member: reason.cause for member, reason in plan.alone} == dict.fromkeys(
        ["early", "rider"], Cause.TRIP_HOME
    )


def test_the_checker_names_a_passenger_who_has_no_way_home():
    people = early_late_and_rider()
    plan = in_any_cars(people)
    stranding = replace(plan, cars=tuple(car for car in plan.cars if car.driver == "early"))

    found = check_plan(stranding, {it.id: it for it in people if it.id != "late"}, a_network(people))

    assert [(it.rule, it.member) for it in found] == [(Rule.WAY_HOME, "rider")]


def test_one_way_commuters_share_with_those_who_go_both_ways():
    people = [
        a_commuter("driver", role=Role.DRIVER, seats=1, leave=FIVE_PM),
        a_commuter("in", (1, 0), role=Role.PASSENGER),
        a_commuter("out", (2, 0), role=Role.PASSENGER, arrive=None, leave=FIVE_PM),
    ]

    (car,) = in_any_cars(people).cars

    assert (car.to_work.passengers, car.to_home.passengers) == (("in",), ("out",))


@pytest.mark.parametrize(("aside", "cars"), [(0.1, 1), (1, 2)])
def test_the_same_car_is_preferred_while_nearly_as_good(aside, cars):
    people = [
        a_commuter("both ways", (0, aside), (10, aside), role=Role.DRIVER, leave=FIVE_PM),
        a_commuter("home only", role=Role.DRIVER, arrive=10 * 3600, leave=FIVE_PM),
        a_commuter("rider", (1, 0), role=Role.PASSENGER, leave=FIVE_PM),
    ]

    assert len(set(drivers_of(in_any_cars(people), "rider"))) == cars


def test_a_town_whose_people_leave_at_all_hours_saves_more_in_any_cars(a_town, monkeypatch):
    monkeypatch.setattr(solving, "PROVABLE_MEMBERS", 0)
    monkeypatch.setattr(local_search, "MOST_IDLE_ROUNDS", 2)
    people, network = a_town(160)
    people = [replace(it, leave=FIVE_PM + 1800 * (number % 5)) for number, it in enumerate(people)]

    same, apart = planned(people, network), in_any_cars(people, network)

    assert apart.bound <= apart.cost <= 1.06 * apart.bound
    assert apart.cost / apart.solo_cost < same.cost / same.solo_cost

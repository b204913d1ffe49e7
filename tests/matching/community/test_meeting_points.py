from dataclasses import replace

import pytest

from matching.checker import Rule, check_plan
from matching.commuter import MeetingPoint, ReturnCar, Role
from tests.matching.community.test_planner import a_commuter, planned
from tests.matching.exhaustive import (
    EIGHT,
    FIVE_PM,
    a_network,
    a_roster,
    best_cost_in_any_cars,
    best_plan_cost,
    with_walks,
)

MAIN_ROAD = MeetingPoint("Bus stop, Main Road", (5, 0), 300, 240)
DRIVER = a_commuter("driver", role=Role.DRIVER)


def a_walker(name="walker", home=(5, 1), **details):
    return a_commuter(
        name, home, role=Role.PASSENGER, **{"walk_metres": 300, "home_points": (MAIN_ROAD,), **details}
    )


def stops_of(plan, member):
    (car,) = plan.cars
    return [it for trip in (car.to_work, car.to_home) if trip for it in trip.stops if it.member == member]


@pytest.mark.parametrize("return_car", ReturnCar)
def test_pools_and_points_are_the_best_that_an_exhaustive_search_finds(return_car, monkeypatch):
    monkeypatch.setattr("matching.community.same_car.SAME_CAR_BONUS", 0)
    exhaustive, walking = (
        {ReturnCar.SAME: best_plan_cost, ReturnCar.ANY: best_cost_in_any_cars}[return_car],
        0,
    )
    for seed in range(240):
        people = with_walks(a_roster(seed, 4, seats=2)[0], seed)
        network = a_network(people, seed)

        plan = planned(people, network, return_car=return_car)

        assert plan.proven
        assert plan.cost == pytest.approx(exhaustive(people, network, 3))
        walking += any(stop.meeting_point for car in plan.cars for stop in car.to_work.stops)
    assert walking > 60


def test_a_passenger_meets_the_car_on_its_road_on_both_trips():
    plan = planned([replace(DRIVER, leave=FIVE_PM), a_walker(leave=FIVE_PM)])

    assert [it.meeting_point for it in stops_of(plan, "walker")] == [MAIN_ROAD, None, None, MAIN_ROAD]
    assert plan.cost == 1000


def test_two_passengers_share_one_stop():
    plan = planned([DRIVER, a_walker("north"), a_walker("south", (5, -1))])

    north, south = (stops_of(plan, name)[0] for name in ("north", "south"))
    assert (north.meeting_point, north.time) == (south.meeting_point, south.time) == (MAIN_ROAD, EIGHT - 360)


def test_the_walk_counts_in_the_time_rule():
    """Alone takes 6 minutes. From the stop it is 1 + 5 in the car, after 4 on foot."""
    in_time, too_slow = (
        stops_of(planned([DRIVER, a_walker(flex_seconds=it)]), "walker")[0] for it in (240, 239)
    )

    assert (in_time.meeting_point, too_slow.meeting_point) == (MAIN_ROAD, None)


def test_nobody_walks_for_a_trifle():
    people = [DRIVER, a_walker(home=(5, 0.05))]

    assert stops_of(planned(people), "walker")[0].meeting_point is None


def test_a_driver_never_walks():
    driver = a_walker("driver")

    plan = planned([replace(driver, role=Role.DRIVER), a_commuter("rider", (6, 0), role=Role.PASSENGER)])

    assert [it.meeting_point for it in stops_of(plan, "driver")] == [None, None]


def test_the_checker_names_a_walk_beyond_the_limit():
    people = [DRIVER, a_walker()]
    plan = planned(people)

    found = check_plan(plan, {"driver": DRIVER, "walker": a_walker(walk_metres=299)}, a_network(people))

    assert [(it.rule, it.member) for it in found] == [(Rule.WALK, "walker")]


def test_a_limit_at_the_wheel_binds_only_the_one_who_drives():
    """Fetching takes 2 minutes of road and 1 at the stop."""
    rider = a_commuter("rider", (5, 1), role=Role.PASSENGER, max_driving_extra_seconds=0)

    plans = [planned([replace(DRIVER, max_driving_extra_seconds=it), rider]) for it in (180, 179)]

    assert [len(plan.cars) for plan in plans] == [1, 0]

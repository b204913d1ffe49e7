import math
import random
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from bot.planning import large_network, sparse_network
from bot.planning.large_network import network_for
from bot.planning.network import build_network
from bot.planning.routing import Routing
from geo import open_map
from geo.traffic import NO_TRAFFIC, TYPICAL
from matching.cars import best_cars
from matching.community import plan_community
from matching.commuter import Commuter, Direction, MeetingPoint, Role
from matching.plan import Cause
from tests.bot.matching_command import match, row

ROUTINGS = {
    "time": Routing("time", traffic=NO_TRAFFIC),
    "distance": Routing("distance", traffic=TYPICAL, day=date(2027, 1, 5), leg_seconds=30),
    "mix": Routing("mix", traffic=TYPICAL, day=date(2027, 1, 5)),
}


@pytest.fixture(scope="module")
def town(alderford):
    return open_map(alderford)


@pytest.fixture(autouse=True)
def no_full_tables(monkeypatch):
    monkeypatch.setattr(large_network, "MOST_TABLE_BYTES", 0)


def generated(town, seed, count=70):
    """Tight windows, so that many pools only just fit. Some walk, limit their ride or travel one way."""
    chance, points = random.Random(seed), town.streets.points
    spots = [tuple(it) for it in points[chance.sample(range(len(points)), 35)].tolist()]

    def near(door):
        nearest = points[np.abs(points - door).sum(axis=1).argsort()[[10, 25]]].tolist()
        return tuple(MeetingPoint("A corner", tuple(it), 200, 160) for it in nearest)

    people = []
    for number in range(count):
        home, work = chance.choice(spots), chance.choice(spots[:4])
        arrive, leave = 7 * 3600 + 300 * chance.randrange(8), 16 * 3600 + 300 * chance.randrange(3)
        arrive, leave = chance.choice([(arrive, leave), (arrive, leave), (arrive, None), (None, leave)])
        one = Commuter(f"g{number}", home, work, arrive, leave, role=chance.choice(list(Role)))
        one = replace(one, flex_seconds=60 * chance.randrange(5, 25))
        if seed % 2 and number % 3 == 0:
            one = replace(one, home_points=near(home), work_points=near(work), max_metres=9000)
        people.append(one)
    return people


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("routing", ROUTINGS)
def test_sparse_tables_hold_few_legs_and_lose_no_car(town, routing, seed):
    people, routing = generated(town, seed), ROUTINGS[routing]
    full, sparse = build_network(people, town, routing), network_for(people, town, routing).sparse(people)
    found = 0

    for driver in people:
        for size in (1, 2, 3):
            expected, got = (
                [
                    car.trip(driver.directions[0]).cost
                    for car in best_cars(driver, people, it, passengers=size, count=50).cars
                ]
                for it in (full, sparse)
            )
            assert got == pytest.approx(expected)
            found += len(got)

    assert found > 40
    assert sparse.cells.shape[1] < 0.8 * len(full.tables) * len(full.rows) ** 2


def test_a_leg_that_no_car_could_drive_has_no_road(town):
    first, second, *_ = generated(town, 0)
    early = replace(first, arrive=6 * 3600, leave=None, role=Role.EITHER)
    late = replace(second, arrive=11 * 3600, leave=None, role=Role.EITHER)
    sparse = network_for([early, late], town, ROUTINGS["time"]).sparse([early, late])

    assert sparse.leg(early, Direction.TO_WORK, early.home, late.home).cost == math.inf
    assert sparse.alone(late, Direction.TO_WORK) == build_network([late], town).alone(late, Direction.TO_WORK)


def test_very_many_trips_get_sparse_tables_only_on_empty_roads(town, monkeypatch):
    monkeypatch.setattr(sparse_network, "MOST_TRIPS_IN_TRAFFIC", 10)
    people = generated(town, 0)

    assert network_for(people, town, ROUTINGS["time"]).sparse(people) is not None
    assert network_for(people, town, ROUTINGS["mix"]).sparse(people) is None


@pytest.mark.parametrize("return_car", ["same", "any"])
def test_the_plan_its_proof_and_its_reasons_are_those_of_full_tables(town, return_car):
    people, routing = generated(town, 2, count=24), ROUTINGS["distance"]

    full, sparse = (
        plan_community(people, build(people, town, routing), return_car=return_car)
        for build in (build_network, network_for)
    )

    assert (sparse.cost, sparse.bound) == pytest.approx((full.cost, full.bound))
    assert {it for it in sparse.alone if it.reason.cause != Cause.TAKEN} == {
        it for it in full.alone if it.reason.cause != Cause.TAKEN
    }
    assert any(it.reason.help for it in sparse.alone)
    assert any(it.reason.cause == Cause.TIMES for it in sparse.alone)


@pytest.mark.parametrize(
    ("module", "limit"), [(large_network, "MOST_SPARSE_BYTES"), (sparse_network, "MOST_LEGS_MEASURED")]
)
def test_beyond_the_limits_of_sparse_tables_the_command_plans_in_parts(tmp_path, monkeypatch, module, limit):
    rows = [row(f"g{it}", "either", home=f"51.5, {-3 + it / 500}") for it in range(12)]
    whole = match(tmp_path, rows, "--json")
    monkeypatch.setattr(module, limit, 10)

    parts = match(tmp_path, rows, "--json")

    assert whole.json["proven"]
    assert "planned in parts" not in whole.err
    assert "planned in parts" in parts.err

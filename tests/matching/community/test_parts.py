import math
import os
import random
from concurrent.futures import Executor, Future
from dataclasses import replace
from functools import partial

import pytest

from matching.checker import check_plan
from matching.community import plan_community
from matching.community.parts import planner, workers
from matching.commuter import Direction, ReturnCar, Role
from tests.matching.community.executors import Dies, Refuses, Watched, dask_cluster
from tests.matching.exhaustive import FIVE_PM, a_network, a_roster, best_plan_cost


class OnDemand:
    """Hands out parts of one full network, and notes how large they were."""

    def __init__(self, network):
        self.network, self.margin, self.alone, self.sizes = network, network.margin, network.alone, []

    def recipe(self, commuters):
        self.sizes.append(len(commuters))
        return partial(self.network.among, commuters)

    def sparse(self, commuters):
        return None

    def table_bytes(self, commuters):
        return 12 * len({place for it in commuters for place in it.places}) ** 2

    def least_cost(self, commuter, direction):
        return self.alone(commuter, direction).cost


@pytest.fixture(autouse=True)
def small_parts(monkeypatch):
    monkeypatch.setattr(planner, "PART_MEMBERS", 40)
    monkeypatch.setattr(planner, "MOST_PASSES", 3)


@pytest.fixture(scope="module")
def town(a_town):
    return a_town(160)


def violations(plan, people, network):
    return check_plan(plan, {it.id: it for it in people}, network, stranded_weight=3)


def test_mending_the_seams_wins_back_most_of_what_the_cuts_cost(town, monkeypatch):
    people, network = town
    whole = plan_community(people, network, time_limit=1)

    mended = plan_community(people, OnDemand(network))
    monkeypatch.setattr(planner, "MOST_PASSES", 0)
    first = plan_community(people, source := OnDemand(network))

    assert source.sizes[:4] == pytest.approx([40] * 4, abs=2)
    assert violations(mended, people, network) == violations(first, people, network) == []
    assert mended.cost - whole.bound < (first.cost - whole.bound) / 2
    assert 0 < mended.bound <= whole.bound


def test_a_part_whose_tables_would_be_too_large_is_cut_again(town, monkeypatch):
    monkeypatch.setattr(planner, "PART_BYTES", 12 * 15**2)
    monkeypatch.setattr(planner, "MOST_PASSES", 0)
    people, network = town

    plan_community(people, source := OnDemand(network))

    assert max(source.sizes[:-1]) < 20


@pytest.mark.parametrize("seed", range(25))
def test_the_bound_of_a_plan_in_parts_is_under_the_true_optimum(seed, monkeypatch):
    monkeypatch.setattr(planner, "PART_MEMBERS", 3)
    people, network = a_roster(seed, 6)

    plan = plan_community(people, OnDemand(network))

    best = best_plan_cost(people, network, 3)
    assert plan.bound <= best + 1e-6 <= plan.cost + 2e-6
    assert violations(plan, people, network) == []


def test_nobody_loses_their_way_home_at_a_seam(town):
    chance = random.Random(0)
    people = [replace(it, leave=FIVE_PM + 1800 * chance.randrange(3)) for it in town[0]]
    network = a_network(people)

    plan = plan_community(people, OnDemand(network), return_car=ReturnCar.ANY)

    there, back = (
        {key: car.driver for car in plan.cars for key in car.trip(way).passengers} for way in Direction
    )
    assert there.keys() == back.keys()
    assert there != back
    assert len(there) > sum(it.role is Role.PASSENGER for it in people) / 2
    assert violations(plan, people, network) == []


def test_with_no_time_at_all_there_is_still_a_plan(town):
    people, network = town

    plan = plan_community(people, OnDemand(network), time_limit=0)

    assert plan.cars
    assert violations(plan, people, network) == []


@pytest.mark.parametrize("executor", [Dies(), Refuses()])
def test_a_lost_worker_loses_no_part(town, executor, monkeypatch, caplog):
    monkeypatch.setattr(planner, "MOST_PASSES", 0)
    people, network = town

    plan = plan_community(people, OnDemand(network), executor=executor)

    assert plan.cost == pytest.approx(plan_community(people, OnDemand(network)).cost)
    assert "planned here" in caplog.text


def test_workers_that_lack_the_map_are_sent_their_tables(town, monkeypatch):
    class WithoutMap(Executor):
        done = 0

        def submit(self, work, job):
            future = Future()
            if callable(job.network):
                future.set_exception(FileNotFoundError())
            else:
                future.set_result(work(job))
                self.done += 1
            return future

    monkeypatch.setattr(planner, "MOST_PASSES", 1)
    people, network = town

    plan = plan_community(people, OnDemand(network), executor=(executor := WithoutMap()))

    assert executor.done >= 4
    assert violations(plan, people, network) == []


def test_a_worker_that_never_answers_is_given_up(town, monkeypatch):
    class Silent(Executor):
        def submit(self, work, *arguments):
            return Future()

    monkeypatch.setattr(workers, "GRACE_SECONDS", 0)
    people, network = town

    plan = plan_community(people, OnDemand(network), executor=Silent(), time_limit=0.3)

    assert plan.cars


def test_a_dask_worker_that_is_killed_at_work_costs_time_and_not_the_plan(town, monkeypatch, tmp_path):
    def die_once(work, part):
        if not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            os._exit(1)
        return work(part)

    class Fragile(Watched):
        def submit(self, work, *arguments):
            return super().submit(die_once, work, *arguments)

    monkeypatch.setattr(planner, "MOST_PASSES", 0)
    people, network = town

    with dask_cluster() as executor:
        plan = plan_community(people, OnDemand(network), executor=(fragile := Fragile(executor)))
        answers = [future.result() for future in fragile.futures]

    assert (tmp_path / "died").exists()
    assert len(answers) == 5
    assert math.isclose(plan.cost, plan_community(people, OnDemand(network)).cost)

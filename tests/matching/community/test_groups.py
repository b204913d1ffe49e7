import multiprocessing
from concurrent.futures import Executor, Future, ProcessPoolExecutor

import pytest

from matching.community import groups, pair_graph, plan_community, solving
from tests.matching.community.executors import Dies, Refuses, Watched, dask_cluster


@pytest.fixture(scope="module")
def three_shifts(a_town):
    people, network = a_town(40, shifts=3)
    return people, network, plan_community(people, network)


@pytest.fixture(autouse=True)
def small_groups_travel(monkeypatch):
    monkeypatch.setattr(groups, "SENT_MEMBERS", 10)
    monkeypatch.setattr(groups, "BUNDLE_MEMBERS", 20)


def local_processes():
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


@pytest.mark.parametrize("open_executor", [local_processes, dask_cluster])
def test_groups_planned_elsewhere_make_the_same_plan(three_shifts, open_executor):
    people, network, at_home = three_shifts

    with open_executor() as executor:
        plan = plan_community(people, network, executor=(watched := Watched(executor)))
        answers = [future.result() for future in watched.futures]

    assert len(answers) >= 2
    assert plan.proven
    assert plan.cost == pytest.approx(at_home.cost)


def test_the_ways_of_a_large_graph_make_the_same_plan(three_shifts, monkeypatch):
    people, network, usual = three_shifts
    monkeypatch.setattr(pair_graph, "PAIRS_AT_ONCE", 7)
    in_batches = plan_community(people, network)
    monkeypatch.setattr(groups, "UNCUT_MEMBERS", 0)
    monkeypatch.setattr(groups, "UNCUT_SHARE", 0)
    monkeypatch.setattr(solving, "WIDE_MEMBERS", 0)

    for plan in (in_batches, plan_community(people, network)):
        assert plan.proven
        assert plan.cost == pytest.approx(usual.cost)


@pytest.mark.parametrize("executor", [Dies(), Refuses()])
def test_a_lost_worker_loses_no_group(three_shifts, executor, caplog):
    people, network, at_home = three_shifts

    plan = plan_community(people, network, executor=executor)

    assert plan.cost == pytest.approx(at_home.cost)
    assert "planned here" in caplog.text


def test_a_worker_that_never_answers_is_not_waited_for(three_shifts):
    class Silent(Executor):
        def submit(self, work, *arguments):
            return Future()

    people, network, _ = three_shifts

    plan = plan_community(people, network, executor=Silent(), time_limit=0.3)

    assert {car.driver[:2] for car in plan.cars} == {"s0", "s1", "s2"}

import multiprocessing
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager

import pytest

from matching.community import groups, plan_community


@pytest.fixture(scope="module")
def three_shifts(a_town):
    people, network = a_town(40, shifts=3)
    return people, network, plan_community(people, network)


@pytest.fixture(autouse=True)
def small_groups_travel(monkeypatch):
    monkeypatch.setattr(groups, "SENT_MEMBERS", 10)
    monkeypatch.setattr(groups, "BUNDLE_MEMBERS", 20)


class Watched(Executor):
    def __init__(self, executor):
        self.executor, self.futures = executor, []

    def submit(self, work, *arguments):
        self.futures.append(self.executor.submit(work, *arguments))
        return self.futures[-1]


def local_processes():
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


@contextmanager
def dask_cluster():
    distributed = pytest.importorskip("distributed", reason="the dask extra is not installed")
    options = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "worker_dashboard_address": "127.0.0.1:0",
    }
    with (
        distributed.LocalCluster(n_workers=1, threads_per_worker=2, **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client.get_executor(pure=False)


@pytest.mark.parametrize("open_executor", [local_processes, dask_cluster])
def test_groups_planned_elsewhere_make_the_same_plan(three_shifts, open_executor):
    people, network, at_home = three_shifts

    with open_executor() as executor:
        plan = plan_community(people, network, executor=(watched := Watched(executor)))
        answers = [future.result() for future in watched.futures]

    assert len(answers) >= 2
    assert plan.proven
    assert plan.cost == pytest.approx(at_home.cost)


class Dies(Executor):
    def submit(self, work, *arguments):
        future = Future()
        future.set_exception(BrokenExecutor())
        return future


class Refuses(Executor):
    def submit(self, work, *arguments):
        raise BrokenExecutor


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

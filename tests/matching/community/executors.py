"""Executors for the planner: a real Dask cluster on loopback, and some that fail."""

from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import contextmanager

import pytest


class Watched(Executor):
    def __init__(self, executor):
        self.executor, self.futures = executor, []

    def submit(self, work, *arguments):
        self.futures.append(self.executor.submit(work, *arguments))
        return self.futures[-1]


class Dies(Executor):
    def submit(self, work, *arguments):
        future = Future()
        future.set_exception(BrokenExecutor())
        return future


class Refuses(Executor):
    def submit(self, work, *arguments):
        raise BrokenExecutor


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

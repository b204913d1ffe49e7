"""Runs jobs side by side, each on tables of its own. One whose worker dies, or is late, is done here."""

import logging
import math
import pickle
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from matching.network import Network

Key = TypeVar("Key")
Result = TypeVar("Result")

# A job that was due may still be finishing in haste.
GRACE_SECONDS = 5.0
JOBS_SENT_AT_ONCE = 64
# One process makes tables about as fast as a few workers use them, and each takes memory until it is done.
TABLES_SENT_AT_ONCE = 6

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Job(Generic[Result]):
    """Work on a network, or on the one that a recipe makes. It is `due` by the wall clock.

    One that is only an improvement has a result for when it starts `too_late`.
    """

    work: Callable[[Network], Result]
    network: Network | Callable[[], Network]
    due: float
    too_late: Result | None = None

    def run(self) -> Result:
        if self.too_late is not None and time.time() >= self.due:
            return self.too_late
        return self.work(self.tables())

    def tables(self) -> Network:
        return self.network if isinstance(self.network, Network) else self.network()

    def __reduce__(self) -> tuple[type["_Sealed[Result]"], tuple[bytes]]:
        return _Sealed, (pickle.dumps(vars(self)),)


@dataclass(frozen=True)
class _Sealed(Generic[Result]):
    """A job on its way. Dask's scheduler unpickles each task and pickles it again, which bytes make cheap."""

    fields: bytes

    def run(self) -> Result:
        job: Job[Result] = Job(**pickle.loads(self.fields))
        return job.run()


def _run(job: Job[Result] | _Sealed[Result]) -> Result:
    return job.run()


class Workers:
    """Workers make their own tables. After a failure, which may mean that they lack the map, we send them."""

    def __init__(self, executor: Executor) -> None:
        self._executor, self._sends_tables = executor, False
        # Workers that still answer are waited for, even past the due time, since we would be no quicker.
        self._heard_at = 0.0

    def run(self, jobs: Iterable[tuple[Key, Job[Result]]]) -> Iterator[tuple[Key, Result]]:
        """In any order. `jobs` is read only as there is room."""
        running: dict[Future[Result], tuple[Key, Job[Result]]] = {}
        for key, job in jobs:
            sent = replace(job, network=job.tables()) if self._sends_tables else job
            try:
                running[self._executor.submit(_run, sent)] = key, sent
            except Exception as error:
                yield key, self._run_here(sent, error)
            while len(running) >= self._room:
                yield self._next_done(running)
        while running:
            yield self._next_done(running)

    @property
    def _room(self) -> int:
        """Few, until workers have shown that they can make tables."""
        return JOBS_SENT_AT_ONCE if self._heard_at and not self._sends_tables else TABLES_SENT_AT_ONCE

    def _next_done(self, running: dict[Future[Result], tuple[Key, Job[Result]]]) -> tuple[Key, Result]:
        oldest = next(iter(running))
        due = max(running[oldest][1].due, self._heard_at) + GRACE_SECONDS
        done, _ = wait(running, max(due - time.time(), 0) if math.isfinite(due) else None, FIRST_COMPLETED)
        future = next(iter(done), oldest)
        key, job = running.pop(future)
        try:
            result = future.result(0)
            self._heard_at = time.time()
        except Exception as error:
            future.cancel()
            result = self._run_here(job, error)
        return key, result

    def _run_here(self, job: Job[Result], error: Exception) -> Result:
        """Executors have no common error for a lost worker. A fault of ours recurs here."""
        logger.warning("A worker gave no plan (%s), so its part is planned here", type(error).__name__)
        self._sends_tables = True
        return job.run()

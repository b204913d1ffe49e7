"""Independent groups, planned apart: here, in other processes or on other machines."""

import logging
import math
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from matching.community.columns import Columns
from matching.community.cores import Cores
from matching.community.market import Market
from matching.community.solving import Solution, load_kernels, solve
from matching.deadline import Deadline
from matching.kernel import Integers

# Smaller groups are planned in bundles of about this size, since each run has a fixed cost.
BUNDLE_MEMBERS = 60
# A smaller group is planned here sooner than another process could start.
SENT_MEMBERS = 200
# The part of the time that a worker may use. The rest is for its answer, or for doing without it.
WORKER_SHARE = 0.9

logger = logging.getLogger(__name__)


class Job(NamedTuple):
    """A job may wait in a queue, so it is `due` by the wall clock, which workers share with us."""

    market: Market
    due: float
    seconds: float
    seed: int


def solve_groups(
    market: Market,
    deadline: Deadline,
    executor: Executor | None,
    seed: int,
    progress: Callable[[str, float], None],
) -> Solution:
    """The largest group stays here, where its tables are. So does any group whose worker fails."""
    groups = independent_groups(market)
    large = [group for group in groups[:-1] if executor and len(group) >= SENT_MEMBERS]
    kept = [group for group in groups if not any(group is other for other in large)]
    sent = _send(market, large, deadline, executor, seed) if executor else []
    solutions, done, total = [], 0, sum(map(len, kept))
    for group in kept:

        def report(stage: str, share: float, done: int = done, size: int = len(group)) -> None:
            progress(stage, (done + share * size) / total)

        turn = deadline.share(len(group) / (total - done) * (WORKER_SHARE if sent else 1))
        solutions.append(solve(market.of_group(group), turn, Cores(), seed, report))
        done += len(group)
    for group, future in zip(large, sent, strict=True):
        answer = _answer(future, deadline)
        solutions.append(answer or solve(market.of_group(group), deadline.share(0.5), Cores(), seed))
    ungrouped = np.ones(len(market.alone), np.bool_)
    pools, bound = Columns.blank(0, market.seats), 0.0
    for group, solution in zip([*kept, *large], solutions, strict=True):
        pools = pools.plus(solution.pools.renumbered(group, market.seats))
        bound += solution.bound
        ungrouped[group] = False
    return Solution(pools, bound + market.alone[ungrouped].sum())


def independent_groups(market: Market) -> list[Integers]:
    """Smallest first. Members who could share with nobody are in none."""
    size = len(market.alone)
    links = np.ones(len(market.pairs)), market.pairs["passenger"].copy(), market.starts
    _, labels = connected_components(csr_array(links, shape=(size, size)), directed=False)
    order = np.argsort(labels, kind="stable").astype(np.int32)
    components = np.split(order, np.cumsum(np.bincount(labels))[:-1])
    groups: list[Integers] = []
    for component in sorted((it for it in components if len(it) > 1), key=len):
        if groups and len(groups[-1]) + len(component) <= BUNDLE_MEMBERS:
            groups[-1] = np.concatenate([groups[-1], component])
        else:
            groups.append(component)
    return sorted(groups, key=len)


def run_job(job: Job) -> Solution:
    load_kernels()
    return solve(
        job.market, Deadline.after(min(job.seconds, max(0.0, job.due - time.time()))), Cores(), job.seed
    )


def _send(
    market: Market, groups: Sequence[Integers], deadline: Deadline, executor: Executor, seed: int
) -> list[Future[Solution]]:
    """Each job gets so much of the time that all are done even if only two run at once."""
    seconds, total = WORKER_SHARE * deadline.seconds_left, sum(map(len, groups))
    due = time.time() + seconds
    jobs = (
        Job(market.of_group(group).with_own_tables(), due, 2 * seconds * len(group) / total, seed)
        for group in groups
    )
    return [executor.submit(run_job, job) for job in jobs]


def _answer(future: Future[Solution], deadline: Deadline) -> Solution | None:
    seconds = deadline.seconds_left
    try:
        return future.result(seconds if math.isfinite(seconds) else None)
    except Exception as error:
        # Executors have no common error for a worker that died. A fault of ours is raised again here.
        logger.warning("A worker gave no plan (%s), so its group is planned here", type(error).__name__)
        future.cancel()
        return None

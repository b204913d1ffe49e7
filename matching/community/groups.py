"""Independent groups, planned apart: here, in other processes or on other machines."""

import logging
import math
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, Future
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from matching.community.columns import Columns
from matching.community.links import UNLINKED
from matching.community.pair_graph import PairGraph
from matching.community.progress import Progress, part_of
from matching.community.solving import Solution, load_kernels, solve
from matching.cores import Cores
from matching.deadline import Deadline
from matching.kernel import Integers

# Smaller groups are planned in bundles of about this size, since each run has a fixed cost.
BUNDLE_MEMBERS = 60
# A large graph that is nearly all one group is not cut, which would copy it.
UNCUT_MEMBERS, UNCUT_SHARE = 3000, 0.95
# A smaller group is planned here sooner than another process could start.
SENT_MEMBERS = 500
# The part of the time that workers may use, and the part that they are waited for.
WORKING_SHARE = 0.8
WAITING_SHARE = 0.9

logger = logging.getLogger(__name__)


class Job(NamedTuple):
    """One group, as it is sent to a worker.

    A job may wait in a queue, so it is also `due` by the wall clock, which workers share with us.
    """

    graph: PairGraph
    seconds: float
    due: float
    seed: int


def solve_groups(
    graph: PairGraph, deadline: Deadline, executor: Executor | None, seed: int, progress: Progress
) -> Solution:
    """The largest group stays here, where its tables are. So does any group whose worker fails."""
    groups, working, waiting = (
        independent_groups(graph),
        *map(deadline.share, (WORKING_SHARE, WAITING_SHARE)),
    )
    large = [number for number, group in enumerate(groups[:-1]) if len(group) >= SENT_MEMBERS]
    sent = dict(zip(large, _send(executor, graph, [groups[i] for i in large], working, seed), strict=False))
    kept = [group for number, group in enumerate(groups) if number not in sent]
    solved = list(_solve_in_turn(graph, kept, waiting if sent else deadline, seed, progress))
    answers = [(groups[number], _answer(future, waiting)) for number, future in sent.items()]
    solved += [(group, answer) for group, answer in answers if answer]
    lost = [group for group, answer in answers if not answer]
    solved += _solve_in_turn(graph, lost, deadline, seed, part_of(progress, 1.0, 1.0))
    nobody = Columns.blank(0, graph.seats)
    pools = nobody.plus(*(solution.pools.renumbered(group, graph.seats) for group, solution in solved))
    most_saved = sum(graph.alone[group].sum() - solution.bound for group, solution in solved)
    return Solution(pools, graph.alone.sum() - most_saved)


def independent_groups(graph: PairGraph) -> list[Integers]:
    """Smallest first. Members who could share with nobody need be in none."""
    size, linked = len(graph.alone), np.flatnonzero(graph.links != UNLINKED)
    labels = _joined(np.arange(size, dtype=np.int32), linked.astype(np.int32), graph.links[linked])
    for drivers, pairs in graph.batches():
        labels = _joined(labels, drivers, pairs["passenger"])
    if size >= UNCUT_MEMBERS and np.bincount(labels).max() >= UNCUT_SHARE * size:
        return [np.arange(size, dtype=np.int32)]
    order = np.argsort(labels, kind="stable").astype(np.int32)
    components = np.split(order, np.cumsum(np.bincount(labels))[:-1])
    groups: list[Integers] = []
    for component in sorted((it for it in components if len(it) > 1), key=len):
        if groups and len(groups[-1]) + len(component) <= BUNDLE_MEMBERS:
            groups[-1] = np.concatenate([groups[-1], component])
        else:
            groups.append(component)
    return sorted(groups, key=len)


def _joined(labels: Integers, ones: Integers, others: Integers) -> Integers:
    """Each member's group, once each of these is in the same as the other beside them."""
    edges = csr_array((np.ones(len(ones)), (labels[ones], labels[others])), (len(labels), len(labels)))
    merged: Integers = connected_components(edges, directed=False)[1]
    return merged[labels]


def run_job(job: Job) -> Solution:
    """Plan one group, in a worker's process."""
    load_kernels()
    seconds = min(job.seconds, max(0.0, job.due - time.time()))
    return solve(job.graph, Deadline.after(seconds), Cores(), job.seed)


def _solve_in_turn(
    graph: PairGraph, groups: Sequence[Integers], deadline: Deadline, seed: int, progress: Progress
) -> Iterator[tuple[Integers, Solution]]:
    """Each gets time by its size, and hands on what it does not need."""
    done, total = 0, sum(map(len, groups))
    for group in groups:
        turn = deadline.share(len(group) / (total - done))
        report = part_of(progress, done / total, (done + len(group)) / total)
        yield group, solve(graph.of_group(group), turn, Cores(), seed, report)
        done += len(group)


def _send(
    executor: Executor | None, graph: PairGraph, groups: Sequence[Integers], deadline: Deadline, seed: int
) -> Iterator[Future[Solution]]:
    """The jobs share the time so that all are done even if only two run at once."""
    if executor is None:
        return
    seconds, total = deadline.seconds_left, sum(map(len, groups))
    due = time.time() + seconds
    for group in groups:
        job = Job(graph.of_group(group).with_own_tables(), 2 * seconds * len(group) / total, due, seed)
        try:
            yield executor.submit(run_job, job)
        except Exception as error:
            _report_loss(error)
            return


def _answer(future: Future[Solution], deadline: Deadline) -> Solution | None:
    try:
        return future.result(deadline.seconds_left if math.isfinite(deadline.at) else None)
    except Exception as error:
        _report_loss(error)
        future.cancel()
        return None


def _report_loss(error: Exception) -> None:
    """Executors have no common error for a lost worker. A fault of ours recurs when we solve here."""
    logger.warning("A worker gave no plan (%s), so its group is planned here", type(error).__name__)

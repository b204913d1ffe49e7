"""Tables from a contraction hierarchy, by restricted sweeps (RPHAST: Delling, Goldberg and Werneck, 2011).

A best path climbs and then descends, so no queue is needed: one pass up the ranks and one pass down settle
every vertex. Only the ranks above some source or target take part, renumbered so that they sit together
in the processor's cache, and each pass serves one source per vector lane.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from geo.roads.network.arrays import NONE
from geo.roads.routing.dijkstra import lighter
from geo.roads.routing.hierarchy import Hierarchy, Slope
from geo.roads.routing.lanes import LANES, new_labels, relax
from geo.roads.routing.weights import HALF_BITS, KEY, LOAD, LOW_HALF, UNREACHED, Stops
from geo.roads.source import Table
from geo.roads.threads import table_threads
from geo.roads.units import METRE_UNIT, SECOND_UNIT

FEWEST_ROWS_PER_THREAD = 64


class _Cells(NamedTuple):
    cost: NDArray[np.float32]
    seconds: NDArray[np.float32]
    metres: NDArray[np.float32]
    toll_metres: NDArray[np.float32]
    cost_unit: float
    time_factor: float


def fill_table(
    table: Table, hierarchy: Hierarchy, sources: Stops, targets: Stops, cost_unit: float, time_factor: float
) -> None:
    exits, entries = hierarchy.ranks_of(sources.exit), hierarchy.ranks_of(targets.entry)
    climbed, descended = _above(hierarchy.up, exits), _above(hierarchy.down, entries)
    ranks = np.flatnonzero(climbed | descended)
    # The spare last slot turns NONE into NONE.
    number = np.full(len(hierarchy.rank) + 1, NONE, np.int32)
    number[ranks] = np.arange(len(ranks))
    up, down = (
        _restrict(hierarchy.up, climbed, ranks, number),
        _restrict(hierarchy.down, descended, ranks, number),
    )
    sources, targets = sources._replace(exit=number[exits]), targets._replace(entry=number[entries])
    cells = _Cells(table.cost, table.seconds, table.metres, table.toll_metres, cost_unit, time_factor)

    def fill(first_row: int, end_row: int) -> None:
        labels, reached = new_labels(len(ranks) + len(targets.link)), np.zeros(len(ranks), np.bool_)
        _fill_rows(cells, up, down, sources, targets, labels, reached, first_row, end_row)

    _share_rows(len(sources.link), fill)


def _share_rows(rows: int, fill: Callable[[int, int], None]) -> None:
    count = min(table_threads(), rows // FEWEST_ROWS_PER_THREAD)
    if count <= 1:
        fill(0, rows)
        return
    cuts = [rows * index // count for index in range(count + 1)]
    # Our own threads, because numba's default pool aborts when two threads enter it at once.
    with ThreadPoolExecutor(count) as threads:
        list(threads.map(fill, cuts[:-1], cuts[1:]))


@njit(cache=True, nogil=True)
def _above(slope: Slope, seeds: NDArray[np.int32]) -> NDArray[np.bool_]:
    """Mark the seeds and every rank that the slope joins to them."""
    marked = np.zeros(len(slope.starts) - 1, np.bool_)
    for seed in seeds.flat:
        if seed != NONE:
            marked[seed] = True
    for rank in range(len(marked)):
        if marked[rank]:
            for arc in range(slope.starts[rank], slope.starts[rank + 1]):
                marked[slope.higher[arc]] = True
    return marked


def _restrict(
    slope: Slope, marked: NDArray[np.bool_], ranks: NDArray[np.int64], number: NDArray[np.int32]
) -> Slope:
    first = slope.starts[ranks]
    sizes = (slope.starts[ranks + 1] - first) * marked[ranks]
    starts = np.concatenate([[0], np.cumsum(sizes)]).astype(np.int32)
    arcs = np.arange(starts[-1]) + np.repeat(first - starts[:-1], sizes)
    return Slope(starts, number[slope.higher[arcs]], slope.weight.take(arcs, axis=0))


@njit(cache=True, nogil=True)
def _fill_rows(
    cells: _Cells,
    up: Slope,
    down: Slope,
    sources: Stops,
    targets: Stops,
    labels: NDArray[np.int64],
    reached: NDArray[np.bool_],
    first_row: int,
    end_row: int,
) -> None:
    arrivals = labels[len(reached) :]
    for row in range(first_row, end_row, LANES):
        lanes = min(LANES, end_row - row)
        _seed(labels, reached, sources, row, lanes)
        _climb(labels, reached, up)
        _descend(labels, reached, down)
        _arrive(labels, targets, len(reached))
        for lane in range(lanes):
            _stay_on_link(arrivals, lane, sources, row + lane, targets)
            _write(cells, row + lane, arrivals, lane)


@njit(cache=True, nogil=True, inline="always")
def _clear(labels: NDArray[np.int64], vertex: int) -> None:
    for lane in range(LANES):
        labels[vertex, KEY, lane], labels[vertex, LOAD, lane] = UNREACHED, 0


@njit(cache=True, nogil=True)
def _seed(
    labels: NDArray[np.int64], reached: NDArray[np.bool_], sources: Stops, row: int, lanes: int
) -> None:
    for lane in range(lanes):
        for side in range(2):
            vertex = sources.exit[row + lane, side]
            if vertex == NONE:
                continue
            if not reached[vertex]:
                reached[vertex] = True
                _clear(labels, vertex)
            key, load = sources.ahead[row + lane, side, KEY], sources.ahead[row + lane, side, LOAD]
            if lighter(key, load, labels[vertex, KEY, lane], labels[vertex, LOAD, lane]):
                labels[vertex, KEY, lane], labels[vertex, LOAD, lane] = key, load


@njit(cache=True, nogil=True)
def _climb(labels: NDArray[np.int64], reached: NDArray[np.bool_], up: Slope) -> None:
    for vertex in range(len(reached)):
        if reached[vertex]:
            for arc in range(up.starts[vertex], up.starts[vertex + 1]):
                higher = up.higher[arc]
                if not reached[higher]:
                    reached[higher] = True
                    _clear(labels, higher)
                relax(labels, higher, vertex, up.weight[arc, KEY], up.weight[arc, LOAD])


@njit(cache=True, nogil=True)
def _descend(labels: NDArray[np.int64], reached: NDArray[np.bool_], down: Slope) -> None:
    """Also resets `reached` for the next sources."""
    for vertex in range(len(reached) - 1, -1, -1):
        if not reached[vertex]:
            _clear(labels, vertex)
        reached[vertex] = False
        for arc in range(down.starts[vertex], down.starts[vertex + 1]):
            relax(labels, vertex, down.higher[arc], down.weight[arc, KEY], down.weight[arc, LOAD])


@njit(cache=True, nogil=True)
def _arrive(labels: NDArray[np.int64], targets: Stops, first: int) -> None:
    """Settle the targets, whose labels follow those of the ranks."""
    entry, behind = targets.entry, targets.behind
    for target in range(len(entry)):
        _clear(labels, first + target)
        for side in range(2):
            if entry[target, side] != NONE:
                key, load = behind[target, side, KEY], behind[target, side, LOAD]
                relax(labels, first + target, entry[target, side], key, load)


@njit(cache=True, nogil=True)
def _stay_on_link(
    arrivals: NDArray[np.int64], lane: int, sources: Stops, source: int, targets: Stops
) -> None:
    link, links = sources.link[source], targets.link
    for target in range(len(links)):
        if links[target] == link:
            key, load = along_link(sources, source, targets, target)
            if lighter(key, load, arrivals[target, KEY, lane], arrivals[target, LOAD, lane]):
                arrivals[target, KEY, lane], arrivals[target, LOAD, lane] = key, load


@njit(cache=True, nogil=True)
def along_link(sources: Stops, source: int, targets: Stops, target: int) -> tuple[int, int]:
    """The weight from one stop to another without leaving their link."""
    if sources.link[source] == NONE or sources.link[source] != targets.link[target]:
        return UNREACHED, 0
    if sources.share[source] == targets.share[target]:
        return 0, 0
    side = int(targets.share[target] < sources.share[source])
    if not sources.is_open[source, side]:
        return UNREACHED, 0
    return (
        targets.behind[target, side, KEY] - sources.behind[source, side, KEY],
        targets.behind[target, side, LOAD] - sources.behind[source, side, LOAD],
    )


@njit(cache=True, nogil=True)
def _write(cells: _Cells, row: int, arrivals: NDArray[np.int64], lane: int) -> None:
    cost, seconds, metres, toll_metres = (
        cells.cost[row],
        cells.seconds[row],
        cells.metres[row],
        cells.toll_metres[row],
    )
    for column in range(len(arrivals)):
        key, load = arrivals[column, KEY, lane], arrivals[column, LOAD, lane]
        missing = np.inf if key >= UNREACHED else 0.0
        cost[column] = (key >> HALF_BITS) * cells.cost_unit + missing
        # Rounding up keeps the triangle inequality. A cost in seconds is this very array, so it comes second.
        seconds[column] = np.ceil((key & LOW_HALF) * cells.time_factor) * SECOND_UNIT + missing
        metres[column] = (load >> HALF_BITS) * METRE_UNIT + missing
        # Pages of zeros that are never written take no memory, so a map without tolls does not pay for them.
        if load & LOW_HALF:
            toll_metres[column] = (load & LOW_HALF) * METRE_UNIT

"""Floors for tables that break the triangle inequality: the cheapest way by any number of stops."""

import dataclasses
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matching.commuter import Commuter, Id
from matching.deadline import Deadline
from matching.kernel import Flags, Floats, kernel
from matching.network import UNKNOWN, Network, Planes, Table

# Closing takes cubic time: about a second a plane at 2,000 places, and ten at this size.
MOST_PLACES = 4000


@kernel
def _floyd_warshall(cells: NDArray[np.floating[Any]], halt: Flags) -> bool:
    for via in range(len(cells)):
        if halt[0]:
            return False
        onward = cells[via]
        for origin in range(len(cells)):
            row, first_leg = cells[origin], cells[origin, via]
            if origin != via and first_leg < math.inf:
                for destination in range(len(row)):
                    row[destination] = min(row[destination], first_leg + onward[destination])
    return True


def close(cells: NDArray[np.floating[Any]], deadline: Deadline) -> bool:
    """Replace a matrix by its metric closure. If time runs out first, returns False."""
    with deadline.halt_flag() as halt:
        return _floyd_warshall(cells, halt)


def cheapest_from(cells: NDArray[np.floating[Any]], source: int) -> Floats:
    """One row of the closure, by Bellman-Ford from the stops that the last round improved."""
    best = np.full(len(cells), math.inf)
    best[source] = 0.0
    improved = np.array([source])
    while len(improved):
        through = (best[improved, None] + cells[improved]).min(axis=0)
        improved = np.flatnonzero(through < best)
        best[improved] = through[improved]
    return best


def with_floors(
    network: Network, commuters: Sequence[Commuter[Id]], deadline: Deadline
) -> tuple[Network, bool]:
    """A network for these commuters, and whether it has every floor that a proof about them needs."""
    needed = 3 if any(commuter.max_metres is not None for commuter in commuters) else 2
    if all(UNKNOWN not in table.floor[:needed] for table in network.tables):
        return network, True
    if len({place for commuter in commuters for place in commuter.places}) > MOST_PLACES:
        return network, False
    network = network.among(commuters)
    pairs = (
        pair for table in network.tables for pair in zip(table.exact[:needed], table.floor, strict=False)
    )
    unknown = sorted({plane for plane, floor in pairs if floor == UNKNOWN})
    cells = np.concatenate([network.cells, network.cells[unknown]])
    closed = {plane: len(network.cells) + offset for offset, plane in enumerate(unknown)}
    if not all(close(cells[plane], deadline) for plane in closed.values()):
        return network, False

    def floors(table: Table) -> Planes:
        pairs = zip(table.exact, table.floor, strict=True)
        return Planes(*(closed.get(plane, UNKNOWN) if floor == UNKNOWN else floor for plane, floor in pairs))

    tables = tuple(Table(table.exact, floors(table)) for table in network.tables)
    return dataclasses.replace(network, cells=cells, tables=tables), True

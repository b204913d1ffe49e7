"""The arrays that an import leaves in the cache."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from geo.cache import load_arrays
from geo.roads.grid import Grid
from geo.roads.streets import Streets

NONE = -1


class Graph(NamedTuple):
    """Link `i` has two sides: `2 * i` is driven along its points, and `2 * i + 1` against them."""

    # Per arc. An arc whose side is NONE joins two vertices of one junction, and is free.
    tail: NDArray[np.int32]
    head: NDArray[np.int32]
    side: NDArray[np.int32]
    # Per side: free-flow time (inf if closed), the vertices that a stop on it is entered from and left
    # to, and the vertex of a stop at its very start. Any of the vertices may be NONE.
    seconds: NDArray[np.float64]
    entry: NDArray[np.int32]
    exit: NDArray[np.int32]
    corner: NDArray[np.int32]
    # Per link.
    metres: NDArray[np.float64]
    may_stop: NDArray[np.bool_]
    # Per point of the streets: the share of its link that lies behind it.
    share: NDArray[np.float32]

    @property
    def vertex_count(self) -> int:
        return int(self.tail.max()) + 1


class RoadNetwork(NamedTuple):
    streets: Streets
    graph: Graph
    grid: Grid


def load_network(folder: Path) -> RoadNetwork:
    return RoadNetwork(load_arrays(folder, Streets), load_arrays(folder, Graph), load_arrays(folder, Grid))

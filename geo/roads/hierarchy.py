"""A contraction hierarchy: every vertex has a rank, and best paths climb the ranks and then descend."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from geo.cache import load_arrays, save_arrays


class Slope(NamedTuple):
    """The arcs between each rank and higher ranks, which are `starts[rank]` up to `starts[rank + 1]`."""

    starts: NDArray[np.int32]
    higher: NDArray[np.int32]
    weight: NDArray[np.int64]


class Hierarchy(NamedTuple):
    rank: NDArray[np.int32]
    up: Slope
    down: Slope


def save_hierarchy(folder: Path, hierarchy: Hierarchy) -> None:
    save_arrays(folder, _Stored(hierarchy.rank, *hierarchy.up, *hierarchy.down))


def load_hierarchy(folder: Path) -> Hierarchy:
    stored = load_arrays(folder, _Stored)
    return Hierarchy(stored.rank, Slope(*stored[1:4]), Slope(*stored[4:]))


class _Stored(NamedTuple):
    rank: NDArray[np.int32]
    up_starts: NDArray[np.int32]
    up_higher: NDArray[np.int32]
    up_weight: NDArray[np.int64]
    down_starts: NDArray[np.int32]
    down_higher: NDArray[np.int32]
    down_weight: NDArray[np.int64]

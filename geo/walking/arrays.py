"""The arrays of a walking network. An edge is a straight piece of a way, from one OSM node to the next."""

from pathlib import Path
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from geo.cache import load_arrays, save_arrays
from geo.roads.kerbs.grid import Grid


class Edges(NamedTuple):
    """The edges of every way and road.

    Private ways have vertices of their own, with one-way exits to the public ones. So a walk may begin on
    a private way, and never returns to one.
    """

    # Per edge and end: its (lat, lon), its vertex, and the private vertex that has an exit to that one.
    # An edge that nobody may walk has the vertices NONE.
    ends: NDArray[np.float64]
    vertex: NDArray[np.int32]
    exit_from: NDArray[np.int32]
    # Per edge.
    metres: NDArray[np.float64]
    is_stairs: NDArray[np.bool_]
    is_public: NDArray[np.bool_]
    is_safe_stop: NDArray[np.bool_]
    # As in `geo.roads.kerbs.arrays.Ways`. No door opens on an edge whose penalty is inf.
    street: NDArray[np.int32]
    penalty_metres: NDArray[np.float32]
    off_street_metres: NDArray[np.float32]


class Joins(NamedTuple):
    """Per place: the edge that it joins, the share of that edge before it, and the way to the edge.

    That way leads through `via`, which is the place itself or the entrance of its site. A place that joins
    no edge has the edge NONE.
    """

    edge: NDArray[np.int32]
    share: NDArray[np.float64]
    metres: NDArray[np.float64]
    via: NDArray[np.float64]

    def pick(self, rows: NDArray[np.intp]) -> "Joins":
        return Joins._make(array[rows] for array in self)

    def plus(self, others: "Joins") -> "Joins":
        return Joins._make(np.concatenate([ours, others[field]]) for field, ours in enumerate(self))


class Names(NamedTuple):
    """Per meeting point: its position in `MeetingKind`, and its names, each a line of a stretch of text."""

    kind: NDArray[np.uint8]
    starts: NDArray[np.int64]
    utf8: NDArray[np.uint8]


class WalkingArrays(NamedTuple):
    """All that is cached. The meeting points are in order of latitude, and lie at `joins.via`."""

    edges: Edges
    grid: Grid
    joins: Joins
    names: Names

    def save(self, folder: Path) -> None:
        for arrays in self:
            save_arrays(folder, arrays)

    @classmethod
    def load(cls, folder: Path) -> Self:
        return cls._make(load_arrays(folder, kind) for kind in cls.__annotations__.values())

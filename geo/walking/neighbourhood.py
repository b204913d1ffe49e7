"""Shortest walks within a small part of the network.

No walk leaves the circle of its own length around the door, so the edges of a box around a few doors are
all that their searches need. SciPy searches them from every door in one call.
"""

import math

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from geo.roads.kerbs.grid import Grid, pieces_in_box
from geo.roads.network.arrays import NONE
from geo.sphere import METRES_PER_DEGREE
from geo.walking.arrays import Edges, Joins
from geo.walking.source import Degrees

# A sparse matrix takes an arc of no length for no arc.
LEAST_METRES = 1e-6
# Stairs are stretched by this share in a second search. That is too little to change a route, and the
# difference between the two searches gives the metres of stairs on each.
STAIRS_STRETCH = 1e-6

Floats = NDArray[np.float64]


class Neighbourhood:
    """The graph of all that lies within `reach_metres` of some doors, each of which has joined an edge."""

    def __init__(self, edges: Edges, grid: Grid, doors: Joins, reach_metres: float) -> None:
        self._edges, self._doors, self._reach_metres = edges, doors, reach_metres
        self.box = box_around(doors.via, reach_metres)
        near = np.union1d(grid.line[pieces_in_box(grid, *self.box)], doors.edge)
        self._near = near[edges.vertex[near, 0] != NONE]
        ends = np.stack([edges.vertex[self._near], edges.exit_from[self._near]])
        vertices, numbers = np.unique(ends, return_inverse=True)
        self._vertex, self._exit_from = numbers.reshape(ends.shape)
        self._has_exit = ends[1] != NONE
        self._sources = len(vertices) + np.arange(len(doors.edge))

    def measure(self, points: Joins) -> tuple[Floats, Floats]:
        """From each door to each point: the metres, inf if out of reach, and how many of them are stairs."""
        metres = self._metres_to(points, 0)
        if not self._edges.is_stairs[self._near].any():
            return metres, np.zeros_like(metres)
        with np.errstate(invalid="ignore"):
            stairs = (self._metres_to(points, STAIRS_STRETCH) - metres) / STAIRS_STRETCH
        return metres, np.where(np.isfinite(stairs), stairs, 0)

    def corners(self, point: Joins) -> Degrees | None:
        """The nodes that the first door's walk to one point passes; None if that is out of reach."""
        if not np.isfinite(self._metres_to(point, 0)[0, 0]):
            return None
        if point.edge[0] == self._doors.edge[0]:
            return np.empty((0, 2))
        metres, before = dijkstra(self._graph(0), indices=self._sources[0], return_predecessors=True)
        ends, to_ends = self._ends_of(point, 0)
        path = [ends[0, (metres[ends[0]] + to_ends[0]).argmin()]]
        while before[path[-1]] != self._sources[0]:
            path.append(before[path[-1]])
        places = np.empty((self._sources[0], 2))
        places[self._exit_from] = places[self._vertex] = self._edges.ends[self._near]
        return places[path[::-1]]

    def _metres_to(self, points: Joins, stretch: float) -> Floats:
        doors = self._doors
        to_vertex = dijkstra(self._graph(stretch), indices=self._sources, limit=self._reach_metres + 1)
        ends, to_ends = self._ends_of(points, stretch)
        round_by_an_end = (to_vertex[:, ends] + to_ends).min(axis=2)
        along_one_edge = abs(doors.share[:, None] - points.share) * self._lengths(points.edge, stretch)
        metres = np.where(doors.edge[:, None] == points.edge, along_one_edge, round_by_an_end)
        metres[:, ~np.isin(points.edge, self._near)] = np.inf
        return np.asarray(doors.metres[:, None] + metres + points.metres)

    def _graph(self, stretch: float) -> "csr_array[np.float64]":
        """Both ways along every edge, out of every exit, and from every door to the ends of its edge."""
        door_ends, to_door_ends = self._ends_of(self._doors, stretch)
        exits = self._exit_from[self._has_exit]
        tail = np.concatenate([self._vertex.ravel(), exits, self._sources.repeat(2)])
        head = np.concatenate(
            [self._vertex[:, ::-1].ravel(), self._vertex[self._has_exit], door_ends.ravel()]
        )
        metres = np.concatenate(
            [self._lengths(self._near, stretch).repeat(2), np.zeros(len(exits)), to_door_ends.ravel()]
        )
        size = int(self._sources[-1]) + 1
        # Two ways may share an edge, and a sparse matrix would add their lengths up.
        once = np.unique(tail * size + head, return_index=True)[1]
        return csr_array((np.maximum(metres[once], LEAST_METRES), (tail[once], head[once])), (size, size))

    def _ends_of(self, joins: Joins, stretch: float) -> tuple[NDArray[np.intp], Floats]:
        """The two vertices of each place's edge, and the way along it to each."""
        rows = np.searchsorted(self._near, joins.edge).clip(max=len(self._near) - 1)
        shares = np.column_stack([joins.share, 1 - joins.share])
        return self._vertex[rows], shares * self._lengths(joins.edge, stretch)[:, None]

    def _lengths(self, edges: NDArray[np.int32], stretch: float) -> Floats:
        return np.asarray(self._edges.metres[edges] * (1 + stretch * self._edges.is_stairs[edges]))


def box_around(points: Degrees, metres: float) -> tuple[Degrees, Degrees]:
    """The south-west and north-east corners of all that is within so many metres of the points."""
    north = metres / METRES_PER_DEGREE
    nearest_pole = min(abs(points[:, 0]).max() + north, 89)
    margin = np.array([north, north / math.cos(math.radians(nearest_pole))])
    return points.min(axis=0) - margin, points.max(axis=0) + margin

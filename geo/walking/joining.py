"""Where doors and meeting points join the walking network, by the search that finds a door's kerb."""

import numpy as np
from numpy.typing import NDArray

from geo.roads.kerbs.approaches import Approaches, Degrees
from geo.roads.kerbs.arrays import Obstacle
from geo.roads.kerbs.grid import Grid
from geo.roads.kerbs.search import Lines, Obstacles, search
from geo.roads.kerbs.snapping import share_nearest
from geo.roads.network.arrays import NONE
from geo.roads.road_network import RoadNetwork
from geo.roads.source import LONG_WALK_METRES, REACH_METRES
from geo.sphere import metres_between
from geo.walking.arrays import Edges, Joins

# A road that is closed to walkers may have its pavement mapped as a way of its own, this far off.
PAVEMENT_METRES = 20.0


class Joiner:
    """Joins places to edges, never across water, a railway or a motorway."""

    def __init__(self, roads: RoadNetwork, edges: Edges, grid: Grid) -> None:
        self._edges, self._grid = edges, grid
        around = roads.surroundings
        kind = around.places.obstacle_kind.copy()
        # A car may have to stop beyond one of these. A walker is never sent across.
        kind[np.isin(kind, (Obstacle.RAILWAY, Obstacle.MOTORWAY))] = Obstacle.RIVER
        self._obstacles = Obstacles(around.obstacle_grid, kind)
        self._ways = Lines(grid, edges.penalty_metres, edges.street, edges.off_street_metres)
        self._approaches = Approaches(
            around._replace(places=around.places._replace(obstacle_kind=kind)),
            self._ways,
            is_kerb=edges.is_public & np.isfinite(edges.penalty_metres),
        )
        self.pavements = self.among(edges.is_public)
        self.safe_stops = self.among(edges.is_safe_stop)

    def among(self, chosen: NDArray[np.bool_]) -> Lines:
        """These edges alone, all alike, for `nearest`."""
        return self._ways.only(chosen)

    def doors(self, doors: Degrees) -> Joins:
        """By the street of the door's address, or by the entrance of its site, where the map has those."""
        piece, via, metres = np.full(len(doors), NONE), doors.copy(), np.full(len(doors), np.inf)
        near = self._approaches.reach(doors)
        piece[near], via[near], metres[near] = self._approaches.find(doors[near])
        across_country = np.minimum(metres, REACH_METRES) - metres_between(doors, via) > LONG_WALK_METRES
        return self._joins(np.where(across_country, NONE, piece), via, metres)

    def stops(self, points: Degrees) -> Joins:
        return self.nearest(self.pavements, points, PAVEMENT_METRES)

    def nearest(self, lines: Lines, points: Degrees, limit_metres: float) -> Joins:
        found = search(lines, self._obstacles, points, limit_metres)
        return self._joins(found.piece, points, found.metres)

    def spots(self, joins: Joins) -> Degrees:
        """Where each place meets its edge."""
        start, end = self._edges.ends[joins.edge].swapaxes(0, 1)
        return np.asarray(start * (1 - joins.share[:, None]) + end * joins.share[:, None])

    def _joins(self, piece: NDArray[np.int64], via: Degrees, metres: NDArray[np.float64]) -> Joins:
        edge = np.where(piece == NONE, NONE, self._grid.line[piece]).astype(np.int32)
        return Joins(edge, share_nearest(via, *self._edges.ends[edge].swapaxes(0, 1)), metres, via)

"""Choosing the way that each door is approached by, which may be a private road."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from geo.roads.kerbs.arrays import Gates, Surroundings
from geo.roads.kerbs.grid import grid_of_points
from geo.roads.kerbs.search import Found, Lines, Obstacles, search
from geo.roads.network.arrays import NONE
from geo.roads.source import FARTHEST_METRES, REACH_METRES, far_point_error
from geo.sphere import metres_between

ON_STREET_METRES = 3.0
AT_ADDRESS_METRES = 20.0
OWN_STREET_METRES = 200.0
# Any entrance but a main one counts as this much farther.
SIDE_ENTRANCE_METRES = 300.0
# Nobody crosses an open campus to its entrance when a street is this many times nearer.
OPEN_SITE_DETOUR = 5.0

Degrees = NDArray[np.float64]


class Approach(NamedTuple):
    """Per door: a piece of the ways' grid, the place that it is reached from, and the way there and on to it.

    That place is the door, or else the entrance of its site. The piece is NONE if the door is cut off.
    """

    piece: NDArray[np.int64]
    origin: Degrees
    metres: NDArray[np.float64]


class Approaches:
    """Finds approaches among some ways. A door on one that `is_kerb` stays on it."""

    def __init__(self, surroundings: Surroundings, ways: Lines, is_kerb: NDArray[np.bool_]) -> None:
        _, places, _, address_grid, obstacle_grid = surroundings
        self._places, self._ways = places, ways
        self._own_streets = self._ways._replace(off_street_metres=np.full_like(ways.penalty_metres, np.inf))
        self._kerbs = self._ways.only(is_kerb)
        no_penalty = np.zeros(len(places.address_street), np.float32)
        self._addresses = Lines(address_grid, no_penalty, places.address_street, no_penalty)
        self._obstacles = Obstacles(obstacle_grid, places.obstacle_kind)
        self._no_obstacles = Obstacles(grid_of_points(np.empty((0, 2))), places.obstacle_kind)

    @classmethod
    def by_car(cls, surroundings: Surroundings, gates: Gates, shunned: NDArray[np.bool_]) -> Self:
        """Among the ways that lead to a kerb, but for the `shunned` lines."""
        ways = surroundings.ways
        has_gate = np.logical_and.reduceat(gates.point != NONE, ways.starts[:-1])
        penalties = np.where((gates.may_stop | has_gate) & ~shunned, ways.penalty_metres, np.float32(np.inf))
        lines = Lines(surroundings.way_grid, penalties, ways.street, ways.off_street_metres)
        return cls(surroundings, lines, gates.may_stop & ~shunned)

    def reach(self, doors: Degrees) -> NDArray[np.bool_]:
        """Whether each door has a way within reach, with no water or motorway in between."""
        return np.asarray(search(self._ways, self._obstacles, doors, REACH_METRES).piece != NONE)

    def find(self, doors: Degrees) -> Approach:
        """A door beyond the reach of every way gets the nearest street, whatever is in between."""
        nearest = search(self._kerbs, self._no_obstacles, doors, AT_ADDRESS_METRES)
        approach = Approach(nearest.piece, doors.copy(), nearest.metres)
        away = np.flatnonzero(nearest.metres > ON_STREET_METRES)
        if len(away):
            streets = self._address_streets(doors[away], nearest.metres[away])
            best = search(self._ways, self._obstacles, doors[away], REACH_METRES, streets)
            approach.piece[away], approach.metres[away] = best.piece, best.metres
            self._use_entrances(approach, away, best)
            self._serve_far_doors(approach, away[best.piece == NONE])
        return approach

    def _serve_far_doors(self, approach: Approach, doors: NDArray[np.int64]) -> None:
        nearest = search(self._kerbs, self._no_obstacles, approach.origin[doors], FARTHEST_METRES)
        if (nearest.piece == NONE).any():
            raise far_point_error(*approach.origin[doors[nearest.piece.argmin()]])
        far = nearest.metres > REACH_METRES
        approach.piece[doors[far]], approach.metres[doors[far]] = nearest.piece[far], nearest.metres[far]

    def _address_streets(self, doors: Degrees, street_metres: NDArray[np.float64]) -> NDArray[np.int32]:
        """The street of the address at each door, if it is near; else NONE."""
        address = search(self._addresses, self._no_obstacles, doors, AT_ADDRESS_METRES)
        at = np.flatnonzero(address.metres < street_metres)
        named = self._addresses.street[self._addresses.grid.line[address.piece[at]]]
        near = search(self._own_streets, self._obstacles, doors[at], OWN_STREET_METRES, named).piece != NONE
        streets = np.full(len(doors), NONE, np.int32)
        streets[at[near]] = named[near]
        return streets

    def _use_entrances(self, approach: Approach, doors: NDArray[np.int64], best: Found) -> None:
        """Send by an entrance those who would otherwise go straight out of a site."""
        places = self._places
        for index in np.flatnonzero(best.outline != NONE):
            door, site = doors[index], best.outline[index]
            own = slice(*places.entrance_starts[site : site + 2])
            metres = metres_between(approach.origin[door], places.entrance_point[own])
            if not len(metres):
                continue
            chosen = (metres + SIDE_ENTRANCE_METRES * ~places.is_main_entrance[own]).argmin()
            if not places.is_fenced[site] and metres[chosen] > OPEN_SITE_DETOUR * best.metres[index]:
                continue
            entrance = places.entrance_point[own][chosen, None]
            onward = search(self._ways, self._obstacles, entrance, REACH_METRES)
            if onward.piece[0] != NONE:
                approach.piece[door], approach.origin[door] = onward.piece[0], entrance[0]
                approach.metres[door] = metres[chosen] + onward.metres[0]

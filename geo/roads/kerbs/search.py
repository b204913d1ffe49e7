"""The compiled search for the line that serves a door best.

A line's cost is its distance from the door, plus its own penalty, plus a penalty for each obstacle on the
straight way there. No penalty is negative, so a search may end once its radius has passed the best cost.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from geo.roads.kerbs.arrays import Obstacle
from geo.roads.kerbs.grid import CELL_DEGREES, COLUMNS, PIECE_METRES, Grid
from geo.roads.network.arrays import NONE
from geo.sphere import METRES_PER_DEGREE

FIRST_RADIUS_METRES = 50.0
WALL_METRES = 100.0
RAILWAY_METRES = 500.0
# A line that the door or the spot lies on is not between them.
AT_DOOR_METRES, AT_SPOT_METRES = 2.0, 1.0
# A point this near a motorway is on it or between its carriageways. It may cross, if it can go nowhere else.
ON_MOTORWAY_METRES = 20.0
LEAVING_MOTORWAY_METRES = 2_000.0


class Lines(NamedTuple):
    """The lines to choose from. One whose penalty is inf is never chosen."""

    grid: Grid
    penalty_metres: NDArray[np.float32]
    street: NDArray[np.int32]
    off_street_metres: NDArray[np.float32]

    def only(self, chosen: NDArray[np.bool_]) -> "Lines":
        """The chosen lines, with no penalty."""
        return self._replace(penalty_metres=np.where(chosen, np.float32(0), np.float32(np.inf)))


class Obstacles(NamedTuple):
    """The lines that may stand in the way, and the kind of each."""

    grid: Grid
    kind: NDArray[np.uint8]


class Found(NamedTuple):
    """Per door: the best piece of the grid or NONE, its distance, and the outline left on the way or NONE."""

    piece: NDArray[np.int64]
    metres: NDArray[np.float64]
    outline: NDArray[np.int64]


class _Door(NamedTuple):
    """`east_metres` is the length of a degree of longitude there."""

    lat: float
    lon: float
    east_metres: float
    street: int


def search(
    lines: Lines,
    obstacles: Obstacles,
    doors: NDArray[np.float64],
    limit_metres: float,
    streets: NDArray[np.int32] | None = None,
) -> Found:
    """The cheapest line within the limit of each door. `streets` are those of the doors' addresses."""
    count = len(doors)
    found = Found(np.empty(count, np.int64), np.empty(count), np.empty(count, np.int64))
    if count:
        streets = np.full(count, NONE, np.int32) if streets is None else streets
        _search_all(lines, obstacles, doors, streets, limit_metres, found)
    return found


@njit(cache=True, nogil=True)
def _search_all(
    lines: Lines,
    obstacles: Obstacles,
    doors: NDArray[np.float64],
    streets: NDArray[np.int32],
    limit_metres: float,
    found: Found,
) -> None:
    for index in range(len(doors)):
        lat, lon = doors[index, 0], doors[index, 1]
        door = _Door(lat, lon, METRES_PER_DEGREE * max(math.cos(math.radians(lat)), 0.01), streets[index])
        radius = min(FIRST_RADIUS_METRES, limit_metres)
        while True:
            cost, piece, metres, outline = _cheapest_within(lines, obstacles, door, radius)
            if cost <= radius or radius >= limit_metres:
                break
            radius = min(2 * radius, cost, limit_metres)
        found.piece[index], found.metres[index], found.outline[index] = piece, metres, outline


@njit(cache=True, nogil=True)
def _cheapest_within(
    lines: Lines, obstacles: Obstacles, door: _Door, radius: float
) -> tuple[float, int, float, int]:
    grid = lines.grid
    best = (math.inf, NONE, math.inf, NONE)
    south, north, west, east = _cells(door, -radius, radius, -radius, radius)
    for row in range(south, north + 1):
        for piece in range(
            _find(grid.cell, row * COLUMNS + west), _find(grid.cell, row * COLUMNS + east + 1)
        ):
            x, y = _closest_to_door(*_ends(grid.start, grid.end, piece, door))
            metres, line = math.sqrt(x * x + y * y), grid.line[piece]
            if metres > radius or metres >= best[0]:
                continue
            is_own = door.street != NONE and lines.street[line] == door.street
            cost = metres + lines.penalty_metres[line]
            if door.street != NONE and not is_own:
                cost += lines.off_street_metres[line]
            if cost < best[0]:
                penalty, outline = _cross(obstacles, door, x, y, is_own)
                if cost + penalty < best[0]:
                    best = (cost + penalty, piece, metres, outline)
    return best


@njit(cache=True, nogil=True)
def _cross(obstacles: Obstacles, door: _Door, x: float, y: float, to_own_street: bool) -> tuple[float, int]:
    """The penalty for going straight from the door to (x, y), and an outline that this leaves for good."""
    grid, metres = obstacles.grid, math.sqrt(x * x + y * y)
    wall = barred = 0.0
    banks, outline, times_crossed = 0, NONE, 0
    if not len(grid.cell):
        return 0.0, NONE
    south, north, west, east = _cells(door, min(y, 0.0), max(y, 0.0), min(x, 0.0), max(x, 0.0))
    for row in range(south, north + 1):
        for piece in range(
            _find(grid.cell, row * COLUMNS + west), _find(grid.cell, row * COLUMNS + east + 1)
        ):
            share, from_left = _crossing(x, y, *_ends(grid.start, grid.end, piece, door))
            if not AT_DOOR_METRES < share * metres < metres - AT_SPOT_METRES:
                continue
            line = grid.line[piece]
            kind = obstacles.kind[line]
            banks += kind == Obstacle.BANK
            # One bank alone is the way ashore from a boat or a pier.
            if banks > 1 or kind == Obstacle.RIVER or (kind == Obstacle.COAST and from_left):
                return math.inf, NONE
            if kind == Obstacle.MOTORWAY:
                barred += LEAVING_MOTORWAY_METRES if share * metres < ON_MOTORWAY_METRES else math.inf
            elif kind == Obstacle.RAILWAY:
                barred = max(barred, RAILWAY_METRES)
            elif kind <= Obstacle.OUTLINE and not to_own_street:
                # Whatever stands between a house and its own street has a gate in it.
                wall = WALL_METRES
            if kind == Obstacle.OUTLINE and (outline < 0 or outline == line):
                outline, times_crossed = line, times_crossed + (1 if from_left else -1)
    return wall + barred, outline if times_crossed > 0 else NONE


@njit(cache=True, nogil=True, inline="always")
def _ends(
    start: NDArray[np.float64], end: NDArray[np.float64], piece: int, door: _Door
) -> tuple[float, float, float, float]:
    """A piece's two ends, in metres east and north of the door."""
    return (
        (start[piece, 1] - door.lon) * door.east_metres,
        (start[piece, 0] - door.lat) * METRES_PER_DEGREE,
        (end[piece, 1] - door.lon) * door.east_metres,
        (end[piece, 0] - door.lat) * METRES_PER_DEGREE,
    )


@njit(cache=True, nogil=True)
def _closest_to_door(x: float, y: float, end_x: float, end_y: float) -> tuple[float, float]:
    step_x, step_y = end_x - x, end_y - y
    length_square = step_x * step_x + step_y * step_y
    along = min(max(-(x * step_x + y * step_y) / length_square, 0.0), 1.0) if length_square else 0.0
    return x + along * step_x, y + along * step_y


@njit(cache=True, nogil=True)
def _crossing(
    x: float, y: float, start_x: float, start_y: float, end_x: float, end_y: float
) -> tuple[float, bool]:
    """Where a piece cuts the line through the door and (x, y), and whether the door is on its left.

    The door is at 0 and (x, y) at 1; no cut gives -1. Of two pieces that meet on the line, just one cuts it.
    """
    start_side, end_side = x * start_y - y * start_x, x * end_y - y * end_x
    if (start_side > 0) == (end_side > 0):
        return -1.0, False
    area = start_x * end_y - start_y * end_x
    return area / (end_side - start_side), area > 0


@njit(cache=True, nogil=True)
def _cells(door: _Door, south: float, north: float, west: float, east: float) -> tuple[int, int, int, int]:
    """The first and last row and column of the pieces that may touch a box, given in metres from the door."""
    margin = PIECE_METRES / 2 + 1
    return (
        int((door.lat + 90 + (south - margin) / METRES_PER_DEGREE) / CELL_DEGREES),
        int((door.lat + 90 + (north + margin) / METRES_PER_DEGREE) / CELL_DEGREES),
        int((door.lon + 180 + (west - margin) / door.east_metres) / CELL_DEGREES),
        int((door.lon + 180 + (east + margin) / door.east_metres) / CELL_DEGREES),
    )


@njit(cache=True, nogil=True)
def _find(cells: NDArray[np.int64], cell: int) -> int:
    """As np.searchsorted, which takes numba seconds to compile."""
    low, high = 0, len(cells)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if cells[middle] < cell else (low, middle)
    return low

"""A spatial index of lines: short straight pieces of them, sorted by the cell that their middle is in."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from geo.roads.network.streets import steps
from geo.sphere import METRES_PER_DEGREE, metres_between

CELL_DEGREES = 0.001
COLUMNS = round(360 / CELL_DEGREES) + 1
PIECE_METRES = 60.0
# A longer step is a mistake in the map, or crosses the 180th meridian.
LONGEST_STEP_METRES = 200_000.0


class Grid(NamedTuple):
    """Per piece: its cell as `row * COLUMNS + column`, its two ends, its line, and the point before it."""

    cell: NDArray[np.int64]
    start: NDArray[np.float64]
    end: NDArray[np.float64]
    line: NDArray[np.int32]
    point: NDArray[np.int32]


def grid_of_lines(points: NDArray[np.float64], starts: NDArray[np.int64], chosen: NDArray[np.bool_]) -> Grid:
    first = steps(starts, chosen)
    metres = metres_between(points[first], points[first + 1])
    sane = (metres < LONGEST_STEP_METRES) & (abs(points[first, 1] - points[first + 1, 1]) < 180)
    pieces = ((metres // PIECE_METRES).astype(np.int64) + 1) * sane
    step = np.repeat(np.arange(len(first)), pieces)
    piece = np.arange(len(step)) - (np.cumsum(pieces) - pieces)[step]
    point = first[step]

    def at(share: NDArray[np.float64]) -> NDArray[np.float64]:
        return points[point] * (1 - share[:, None]) + points[point + 1] * share[:, None]

    line = np.searchsorted(starts, point, side="right") - 1
    return _sorted(at(piece / pieces[step]), at((piece + 1) / pieces[step]), line, point)


def grid_of_points(points: NDArray[np.float64]) -> Grid:
    """Each point is a line of its own, with no length."""
    return _sorted(points, points, np.arange(len(points)), np.arange(len(points)))


def pieces_in_box(
    grid: Grid, south_west: NDArray[np.float64], north_east: NDArray[np.float64]
) -> NDArray[np.int64]:
    """Every piece that reaches into the box, and some that lie just outside it."""
    north = PIECE_METRES / 2 / METRES_PER_DEGREE
    margin = north / np.array([1, max(np.cos(np.radians(south_west[0])), 0.01)])
    corners = np.clip([south_west - margin, north_east + margin], (-90, -180), (90, 180))
    (first_row, west), (last_row, east) = _rows_and_columns(corners)
    rows = np.arange(first_row, last_row + 1) * COLUMNS
    starts, stops = np.searchsorted(grid.cell, [rows + west, rows + east + 1])
    sizes = stops - starts
    return np.asarray(np.repeat(starts - (np.cumsum(sizes) - sizes), sizes) + np.arange(sizes.sum()))


def _rows_and_columns(points: NDArray[np.float64]) -> NDArray[np.int64]:
    return np.asarray((points + np.array([90, 180])) / CELL_DEGREES).astype(np.int64)


def _sorted(
    start: NDArray[np.float64], end: NDArray[np.float64], line: NDArray[np.int64], point: NDArray[np.int64]
) -> Grid:
    row, column = _rows_and_columns((start + end) / 2).T
    cell = row * COLUMNS + column
    order = np.argsort(cell, kind="stable")
    return Grid(
        cell[order], start[order], end[order], line[order].astype(np.int32), point[order].astype(np.int32)
    )

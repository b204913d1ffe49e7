"""The walking network of one map, which is built when somebody first walks and memory-mapped ever after."""

from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from geo.cache import load_or_build
from geo.errors import MapError
from geo.place import Point
from geo.roads.network.arrays import NONE
from geo.roads.road_network import RoadNetwork
from geo.roads.source import LONG_WALK_METRES
from geo.sphere import as_points, metres_between
from geo.walking.arrays import WalkingArrays
from geo.walking.joining import Joiner
from geo.walking.neighbourhood import Neighbourhood, box_around
from geo.walking.points import METRES_PER_SECOND, MeetingKind, MeetingPoint, Walk
from geo.walking.source import AT_POINT_METRES, Degrees, is_taken

# Raise this whenever a change would find other ways or other points in the same file.
FORMAT_VERSION = 1
STAIRS_METRES_PER_SECOND = 0.6
# Doors in one tile of about 1.5 km share a graph.
TILE_DEGREES = 0.015
DOORS_AT_ONCE = 128
# A walk that is drawn is looked for up to this much beyond the straight line.
LONGEST_DETOUR_METRES = 3_000.0
LEAST_STEP_METRES = 0.05


class WalkingNetwork:
    """The `Walking` of a map. Safe to share between threads."""

    def __init__(self, roads: RoadNetwork, arrays: WalkingArrays) -> None:
        self._edges, self._grid, self._joins, self._names = arrays
        self._joiner = Joiner(roads, self._edges, self._grid)
        self._latitudes = self._joins.via[:, 0].copy()
        self._mapped_point = cache(self._read_point)

    def walks(
        self, doors: Degrees, limits: NDArray[np.float64], listed: Sequence[MeetingPoint]
    ) -> list[list[Walk]]:
        joined = self._joiner.doors(doors)
        listed_joins = self._joiner.stops(as_points([each.point for each in listed]))
        walks: list[list[Walk]] = [[] for _ in doors]
        for group in _groups(doors, np.flatnonzero((joined.edge != NONE) & (joined.metres <= limits))):
            near = Neighbourhood(self._edges, self._grid, joined.pick(group), limits[group].max())
            mapped = self._mapped_in(*near.box)
            mapped = mapped[~is_taken(self._joins.via[mapped], listed)]
            points = [*listed, *map(self._mapped_point, mapped.tolist())]
            joins = listed_joins.plus(self._joins.pick(mapped))
            metres, stairs = near.measure(joins)
            # The way to an edge is measured on a flat map, which may make it a hair too short.
            metres = np.ceil(np.maximum(metres.round(3), metres_between(doors[group, None], joins.via)))
            seconds = np.round((metres - stairs) / METRES_PER_SECOND + stairs / STAIRS_METRES_PER_SECOND)
            within = np.nonzero(metres <= limits[group, None])
            columns = (group[within[0]], within[1], metres[within], seconds[within])
            for door, point, *figures in zip(*(column.tolist() for column in columns), strict=True):
                walks[door].append(Walk(points[point], *figures))
        return walks

    def route(self, door: Degrees, point: Degrees) -> Degrees | None:
        start, end = self._joiner.doors(door[None]), self._joiner.stops(point[None])
        if NONE in (start.edge[0], end.edge[0]):
            return None
        reach = float(metres_between(door, point)) + LONGEST_DETOUR_METRES
        corners = Neighbourhood(self._edges, self._grid, start, reach).corners(end)
        if corners is None:
            return None
        line = np.vstack(
            [door, start.via, self._joiner.spots(start), corners, self._joiner.spots(end), point]
        )
        return np.asarray(line[np.append(True, metres_between(line[:-1], line[1:]) > LEAST_STEP_METRES)])

    def mapped_point_at(self, point: Degrees) -> MeetingPoint | None:
        rows = self._mapped_in(*box_around(point[None], AT_POINT_METRES))
        return self._mapped_point(int(rows[0])) if len(rows) else None

    def safe_stop(self, point: Degrees) -> Point:
        kerb = self._joiner.nearest(self._joiner.safe_stops, point[None], LONG_WALK_METRES)
        if kerb.edge[0] == NONE:
            raise MapError(f"the map has no street within {LONG_WALK_METRES:g} m where a car may safely stop")
        spots = self._joiner.spots(kerb).round(7)
        if self._joiner.stops(spots).edge[0] == NONE:
            raise MapError("the map has no way on foot to where a car would stop")
        return Point(*spots[0].tolist())

    def _mapped_in(self, south_west: Degrees, north_east: Degrees) -> NDArray[np.intp]:
        rows = np.arange(*np.searchsorted(self._latitudes, [south_west[0], north_east[0]]))
        lon = self._joins.via[rows, 1]
        return np.asarray(rows[(south_west[1] <= lon) & (lon <= north_east[1])])

    def _read_point(self, row: int) -> MeetingPoint:
        kind, starts, utf8 = self._names
        names = utf8[starts[row] : starts[row + 1]].tobytes().decode().split("\n")
        return MeetingPoint(list(MeetingKind)[kind[row]], tuple(names), Point(*self._joins.via[row].tolist()))


def open_walking(map_file: Path, roads: RoadNetwork) -> WalkingNetwork:
    def build(draft: Path) -> None:
        # Only an import needs osmium.
        from geo.walking.importing.pipeline import import_walking

        import_walking(map_file, roads).save(draft)

    folder = roads.folder / f"walking-v{FORMAT_VERSION}"
    return WalkingNetwork(roads, load_or_build(folder, WalkingArrays.load, build))


def _groups(doors: Degrees, rows: NDArray[np.intp]) -> Iterator[NDArray[np.intp]]:
    """The rows, a few neighbours at a time."""
    tile = np.unique(doors[rows] // TILE_DEGREES, axis=0, return_inverse=True)[1].ravel()
    order = np.argsort(tile, kind="stable")
    for neighbours in np.split(rows[order], np.flatnonzero(np.diff(tile[order])) + 1):
        for first in range(0, len(neighbours), DOORS_AT_ONCE):
            yield neighbours[first : first + DOORS_AT_ONCE]

"""An OpenStreetMap extract, imported once and memory-mapped ever after.

Osmium, SciPy and numba each take longer to load than a cached map does, so they are imported where needed.
"""

import hashlib
import os
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from geo.cache import default_cache_dir, load_or_build
from geo.errors import MapError
from geo.roads.driving import FREE_FLOW, Closures, Driving, Measure
from geo.roads.road_network import RoadNetwork
from geo.roads.segments import Path as RoadPath
from geo.roads.source import Table
from geo.sphere import Points, as_points
from geo.walking.source import Walks

if TYPE_CHECKING:
    from geo.addresses import AddressIndex
    from geo.roads.routing.router import Router
    from geo.walking.network import WalkingNetwork

# Raise this whenever a change would import a file, weigh its roads or place its public points differently.
FORMAT_VERSION = 6
ROUTERS_KEPT = 32

Progress = Callable[[str, float], None]


class Bounds(NamedTuple):
    """The box around a map's streets, in degrees."""

    south: float
    west: float
    north: float
    east: float


class Map(Walks):
    """The roads, paths and addresses of one extract. Share it between threads, or pickle it for a process."""

    estimated = False

    def __init__(self, path: Path, folder: Path) -> None:
        self.path = path
        self.folder = folder
        self._network = RoadNetwork(folder)
        self.streets = self._network.streets
        self.segments = self._network.segments
        self._routers = lru_cache(ROUTERS_KEPT)(partial(_new_router, self._network))

    def __reduce__(self) -> tuple[type["Map"], tuple[Path, Path]]:
        return Map, (self.path, self.folder)

    @cached_property
    def bounds(self) -> Bounds:
        lat, lon = self.streets.points.T
        return Bounds(float(lat.min()), float(lon.min()), float(lat.max()), float(lon.max()))

    @cached_property
    def may_stop(self) -> NDArray[np.bool_]:
        """For each link of `streets`, whether a car may stop on it."""
        return self._network.gates(Closures()).may_stop[: len(self.streets.road_class)]

    @cached_property
    def addresses(self) -> "AddressIndex":
        from geo.addresses import open_index

        return open_index(self.path, self.folder)

    @cached_property
    def walking(self) -> "WalkingNetwork":
        from geo.walking.network import open_walking

        return open_walking(self.path, self._network)

    def import_paths(self) -> None:
        """Do now what the first walk on this map would wait for."""
        self.walking.mapped_point_at(self.streets.points[0])

    def table(
        self, points: Points, cost: str = "time", *, to: Points | None = None, driving: Driving = FREE_FLOW
    ) -> Table:
        """The cheapest routes from each (lat, lon) of `points` to each of `to`, or to each other.

        `cost` is "time", "distance", "toll" or "mix". Routes run from kerb to kerb; see `snap`.
        """
        starts = as_points(points)
        ends = starts if to is None else as_points(to)
        table = Table.blank(len(starts), len(ends), cost, metric=True)
        self._routers(Measure.of(cost, driving)).fill(table, starts, ends, driving.exact_time_factor)
        return table

    def route(
        self, points: Points, cost: str = "time", *, driving: Driving = FREE_FLOW
    ) -> NDArray[np.float64]:
        """The (m, 2) polyline through the points in order. A leg that has no road is drawn straight."""
        return self._routers(Measure.of(cost, driving)).polyline(as_points(points))

    def paths(
        self, starts: Points, ends: Points, cost: str = "time", *, driving: Driving = FREE_FLOW
    ) -> list[RoadPath | None]:
        """The `segments` of the route from each start to its own end; None where there is no road."""
        firsts, lasts = as_points(starts), as_points(ends)
        if len(firsts) != len(lasts):
            raise ValueError(f"{len(firsts)} starts need as many ends, not {len(lasts)}")
        return self._routers(Measure.of(cost, driving)).paths(firsts, lasts)

    def closures(self, start: datetime, end: datetime, occupants: int = 1) -> Closures:
        """The roads and turns that such a car finds closed at any moment of a trip, in local time."""
        return self._network.rules.during(start, end, occupants)

    def warm_up(self, cost: str = "time", drivings: Iterable[Driving] = (FREE_FLOW,)) -> None:
        """Prepare these ways of driving now. On a large map the first use of each takes seconds."""
        links = np.flatnonzero(self.may_stop)
        corners = self.streets.points[self.streets.starts[links[[0, -1]]]]
        for driving in drivings:
            self.table(corners, cost, driving=driving)
            self.route(corners, cost, driving=driving)

    def snap(self, points: Points, *, driving: Driving = FREE_FLOW) -> NDArray[np.float64]:
        """Where a car stops for each door. One that water or a motorway cuts off stays where it is."""
        return self._network.kerbs(driving.closures, driving.avoid_tolls).snap(as_points(points)).point.copy()

    def kerb_metres(self, points: Points, *, driving: Driving = FREE_FLOW) -> NDArray[np.float64]:
        """The way from each door to where a car stops for it; `inf` if a car can stop nowhere."""
        return (
            self._network.kerbs(driving.closures, driving.avoid_tolls).snap(as_points(points)).metres.copy()
        )

    def reaches(self, point: Sequence[float]) -> bool:
        """Whether a street or a private road is near the point, with no water or motorway in between."""
        try:
            door = as_points([point])
        except ValueError:
            return False
        return bool(self._network.kerbs(Closures(), False).approaches.reach(door)[0])

    def street_points(self, name: str) -> NDArray[np.float64]:
        """Points at most 25 m apart, in no order, along every street of that name or road number."""
        return self.streets.points_on(name)


def open_map(
    path: str | os.PathLike[str],
    *,
    cache_dir: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> Map:
    """Open an .osm.pbf, .osm, .osm.gz or .osm.bz2 file, importing it if its contents are new.

    During an import, `progress` hears the stage and the share done. An unusable file raises MapError.
    """
    file = Path(path).expanduser().absolute()
    cache = Path(cache_dir or default_cache_dir()).expanduser().absolute()
    report = progress or (lambda stage, share: None)

    def build(draft: Path) -> None:
        from geo.roads.importing.pipeline import import_roads

        import_roads(file, draft, report)

    folder = cache / f"{_digest(file)}-v{FORMAT_VERSION}"
    return load_or_build(folder, lambda folder: Map(file, folder), build)


def _new_router(network: RoadNetwork, measure: Measure) -> "Router":
    from geo.roads.routing.router import Router

    return Router(network, measure)


def _digest(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()[:24]
    except OSError as error:
        raise MapError(f"cannot read the map {path}: {error.strerror}") from error

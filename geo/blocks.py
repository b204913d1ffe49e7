"""The public point of a place: one for all the doors of a block, which says nothing more about any of them.

A block is a cell of a fixed grid. Unlike random noise, that cannot be averaged away.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache
from itertools import product

import numpy as np
from numpy.typing import NDArray

from geo.map import Map
from geo.place import Place, Point
from geo.roads.driving import RoadClass
from geo.roads.network.streets import SPACING_METRES
from geo.sphere import METRES_PER_DEGREE, metres_between

BLOCK_METRES = 300
WIDE_BLOCK_METRES = 1200
# A block hides a home if it has this many addresses or, since most are not mapped, this much street.
ENOUGH_ADDRESSES = 10
ENOUGH_STREET_METRES = 650

Floats = NDArray[np.float64]


def blur(point: Sequence[float], metres: float = BLOCK_METRES) -> Point:
    """The centre of the point's cell."""
    lat_step = metres / METRES_PER_DEGREE
    lat = min(max((point[0] // lat_step + 0.5) * lat_step, -90), 90)
    lon_step = 360 / max(round(360 * math.cos(math.radians(lat)) / lat_step), 1)
    return Point(float(lat), float(((point[1] + 180) % 360 // lon_step + 0.5) * lon_step - 180))


class Blocks:
    """The blocks of a map. Without one, a public point is the centre of its cell, and has no name.

    Public points stay as they are for as long as `map_id` does.
    """

    def __init__(self, town: Map | None) -> None:
        self.map_id = town.folder.name if town else ""
        self._town = town
        self._home, self._own = cache(self._home_in), cache(self._place_in)
        self._hides = cache(self._has_enough_homes)
        self._samples = cache(self._sample)

    def of_home(self, door: Sequence[float]) -> Place:
        """A cell with few homes counts as the nearest neighbour that has enough, or as part of a wide one."""
        return self._home(blur(door))

    def of_workplace(self, door: Sequence[float]) -> tuple[Place, float]:
        """Also the walk from there, in a cell that no street enters, such as the middle of a campus."""
        place = self._own(cell := blur(door))
        return place, 0.0 if blur(place.point) == cell else float(metres_between(cell, place.point))

    def _home_in(self, cell: Point) -> Place:
        if self._town is None or self._hides(cell):
            return self._own(cell)
        if full := [it for it in _around(cell, 1) if self._hides(it)]:
            return self._own(min(full, key=lambda it: float(metres_between(self._own(it).point, cell))))
        wide = blur(cell, WIDE_BLOCK_METRES)
        lonely = [
            it
            for it in _around(wide, WIDE_BLOCK_METRES // BLOCK_METRES)
            if blur(it, WIDE_BLOCK_METRES) == wide and not any(map(self._hides, _around(it, 1)))
        ]
        return self._on_a_street(lonely or [cell], wide)

    def _place_in(self, cell: Point) -> Place:
        return self._on_a_street([cell], cell)

    def _on_a_street(self, cells: Sequence[Point], centre: Point) -> Place:
        """Amid the cells' streets, and failing those on the nearest, since a centre may lie in a river."""
        if self._town is None:
            return Place("", "", centre)
        streets, lanes, _ = self._samples(self._town)
        for points in (np.concatenate([kind(it) for it in cells]) for kind in (streets, lanes)):
            if len(points):
                point = points[metres_between(points, points.mean(axis=0)).argmin()]
                break
        else:
            point = self._town.snap([centre])[0]
        public = Point(*point.tolist())
        area = self._town.addresses.area_at(public)
        return Place(area, area, public)

    def _has_enough_homes(self, cell: Point) -> bool:
        if self._town is None:
            return False
        streets, _, houses = self._samples(self._town)
        is_built_up = len(streets(cell)) * SPACING_METRES >= ENOUGH_STREET_METRES
        return is_built_up or len(houses(cell)) >= ENOUGH_ADDRESSES

    @staticmethod
    def _sample(town: Map) -> list[Callable[[Point], Floats]]:
        """By cell: points along the streets where a car may stop, along service roads, and of addresses."""
        streets, is_service = town.streets, town.streets.road_class == RoadClass.SERVICE
        kinds = []
        for chosen in (town.may_stop & ~is_service, town.may_stop & is_service):
            first = streets.segments(chosen)
            kinds.append(_evenly(streets.points[first], streets.points[first + 1]))
        return [_by_cell(it) for it in (*kinds, town.addresses.houses.point)]


def _evenly(starts: Floats, ends: Floats) -> Floats:
    """One point for each `SPACING_METRES` of the segments, however short each is."""
    reached = np.cumsum(lengths := metres_between(starts, ends))
    marks = np.arange(SPACING_METRES / 2, reached[-1] if len(reached) else 0, SPACING_METRES)
    segment = reached.searchsorted(marks)
    share = (reached[segment] - marks) / lengths[segment]
    return np.asarray(ends[segment] + share[:, None] * (starts - ends)[segment])


def _by_cell(points: Floats) -> Callable[[Point], Floats]:
    ordered = points[np.argsort(points[:, 0], kind="stable")]
    lats, half = ordered[:, 0].copy(), BLOCK_METRES / METRES_PER_DEGREE / 2

    def within(cell: Point) -> Floats:
        row = ordered[slice(*lats.searchsorted([cell.lat - half, cell.lat + half]))]
        return np.asarray(row[np.abs(row[:, 1] - cell.lon) * math.cos(math.radians(cell.lat)) < half])

    return within


def _around(point: Point, cells: int) -> list[Point]:
    """The cells up to so many away, in a fixed order."""
    north = BLOCK_METRES / METRES_PER_DEGREE
    east = north / math.cos(math.radians(point.lat))
    steps = product(range(-cells, cells + 1), repeat=2)
    return sorted({blur((point.lat + up * north, point.lon + across * east)) for up, across in steps})

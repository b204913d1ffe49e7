"""Moving doors to the kerb: along the way that each is approached by, to where a car may stop."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from geo.roads.kerbs.approaches import Approach, Approaches, Degrees
from geo.roads.kerbs.arrays import Gates, Surroundings
from geo.roads.network.arrays import NONE, Links
from geo.sphere import metres_between

# A closure moves a stop by no more than this. A door that lies deeper has no route at that hour.
LONGEST_DIVERSION_METRES = 1_000.0
# A large table is fetched in strips, each of which asks for the same columns.
RECENT_SNAPS = 3
# Small tables ask for the same few members' doors again and again, in ever other company.
FEW_DOORS, DOORS_REMEMBERED = 200, 5_000


class Spots(NamedTuple):
    """Per door: its kerb, the link there, the share of that link behind it, and the way from the door.

    A door that is cut off stays where it is, on the link NONE and with a way of inf.
    """

    point: Degrees
    link: NDArray[np.int32]
    share: NDArray[np.float64]
    metres: NDArray[np.float64]


class Kerbs:
    """The kerbs of one network under one set of closures."""

    def __init__(
        self, links: Links, surroundings: Surroundings, usual: Gates, gates: Gates, shunned: NDArray[np.bool_]
    ) -> None:
        """`gates` are those under the closures. No car stops on a link that is `shunned`."""
        self._links, self._ways, self._grid = links, surroundings.ways, surroundings.way_grid
        self._usual, self._gates = usual, gates
        private_ways = len(usual.may_stop) - len(shunned)
        self.approaches = Approaches.by_car(surroundings, usual, np.pad(shunned, (0, private_ways)))
        self._recent = lru_cache(RECENT_SNAPS)(self._snap)
        self._by_door: dict[bytes, tuple[Any, ...]] = {}

    def snap(self, doors: Degrees) -> Spots:
        """The arrays are shared with other callers, and must not be changed."""
        if not 0 < len(doors) <= FEW_DOORS:
            return self._recent(doors.tobytes())
        keys = [door.tobytes() for door in doors]
        found = {key: row for key in keys if (row := self._by_door.get(key))}
        if missing := [key for key in dict.fromkeys(keys) if key not in found]:
            found |= zip(missing, zip(*self._snap(b"".join(missing)), strict=True), strict=True)
            self._by_door = (self._by_door if len(self._by_door) < DOORS_REMEMBERED else {}) | found
        return Spots._make(map(np.array, zip(*map(found.__getitem__, keys), strict=True)))

    def _snap(self, packed_doors: bytes) -> Spots:
        doors = np.frombuffer(packed_doors).reshape(-1, 2).copy()
        approach = self.approaches.find(doors)
        spots = self._follow(approach, self._usual)
        if self._gates is not self._usual:
            diverted = self._follow(approach, self._gates)
            near = diverted.metres <= spots.metres + LONGEST_DIVERSION_METRES
            for field, values in spots._asdict().items():
                values[near] = getattr(diverted, field)[near]
        cut_off = approach.piece == NONE
        spots.point[cut_off], spots.link[cut_off], spots.share[cut_off] = doors[cut_off], NONE, 0
        return spots

    def _follow(self, approach: Approach, gates: Gates) -> Spots:
        """The spot on each approach, or else the gate that is nearest to it along the ways."""
        points, line, first = (
            self._ways.points,
            self._grid.line[approach.piece],
            self._grid.point[approach.piece],
        )
        along = share_nearest(approach.origin, points[first], points[first + 1])
        second, metres = first + 1, approach.metres.copy()
        if len(walk := np.flatnonzero(~gates.may_stop[line])):
            ends = np.column_stack([first[walk], second[walk]])
            step = metres_between(points[first[walk]], points[second[walk]])
            by_end = gates.metres[ends] + step[:, None] * np.column_stack([along[walk], 1 - along[walk]])
            metres[walk] += by_end.min(axis=1)
            gate = gates.point[ends[np.arange(len(walk)), by_end.argmin(axis=1)]]
            first[walk] = second[walk] = np.maximum(gate, 0)
            line[walk] = np.searchsorted(self._ways.starts, first[walk], side="right") - 1
            along[walk] = 0
        share = self._links.share[first] * (1 - along) + self._links.share[second] * along
        point = points[first] * (1 - along[:, None]) + points[second] * along[:, None]
        return Spots(point, line, share, metres)


def share_nearest(origin: Degrees, start: Degrees, end: Degrees) -> NDArray[np.float64]:
    """How far along each straight step its nearest spot to the origin is."""
    scale = np.column_stack([np.ones(len(origin)), np.cos(np.radians(origin[:, 0]))])
    offset, step = (origin - start) * scale, (end - start) * scale
    squares = np.maximum((step * step).sum(axis=1), np.finfo(np.float64).tiny)
    return np.asarray(((offset * step).sum(axis=1) / squares).clip(0, 1))

"""Meeting points at street corners, named by the streets that meet there."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from geo.place import Point
from geo.roads.driving import RoadClass
from geo.roads.network.streets import name_key
from geo.roads.road_network import RoadNetwork
from geo.sphere import in_space, metres_between
from geo.walking.importing.edges import CutWays
from geo.walking.importing.extract import Extract
from geo.walking.points import COMPASS, MeetingKind, MeetingPoint

# At traffic lights, and on a road where no car may stop, the car waits this far into the side street.
SET_BACK_METRES = 20.0
SIGNAL_METRES = 15.0
# A turning into a street without a name is told by its distance from a named corner, if one is this near.
FARTHEST_REFERENCE_METRES = 2_000.0
NEAREST_TRIED = 40


class _Junction(NamedTuple):
    """`names` are those of its named streets, the greatest first."""

    place: NDArray[np.float64]
    names: Sequence[str]


def corner_points(extract: Extract, cut: CutWays, roads: RoadNetwork) -> Iterator[MeetingPoint]:
    """Corners of greater roads come first. A side is one end of a link; see `geo.roads.network.arrays`."""
    streets, links, segments = roads.streets, roads.links, roads.segments
    ways = [extract.ways.get(way_id) for way_id in links.way_id.tolist()]
    names = [way.name if way else "" for way in ways]
    keys = [name_key(name) for name in names]
    is_safe = cut.is_safe_link & np.array([way is not None and not way.is_fast for way in ways])
    is_interchange = segments.slip_road | segments.roundabout | (segments.road_class == RoadClass.MOTORWAY)
    place = streets.points[np.column_stack([streets.starts[:-1], streets.starts[1:] - 1]).ravel()]
    signals = KDTree(in_space(np.reshape(extract.signals, (-1, 2))))
    has_signal = np.isfinite(signals.query(in_space(place), distance_upper_bound=SIGNAL_METRES)[0])
    is_street = segments.road_class != RoadClass.SERVICE
    junctions = {}
    for sides in _junctions(roads):
        distinct = {keys[side // 2]: names[side // 2] for side in sides if keys[side // 2]}
        if distinct and not is_interchange[sides].any():
            junctions[tuple(sides)] = _Junction(place[sides[0]], list(distinct.values()))
    references = _References(list(junctions.values()))
    for all_sides, junction in junctions.items():
        named = [side for side in all_sides if keys[side // 2]]
        # Where only a drive joins, a street merely changes its name.
        arms = [side for side in all_sides if is_street[side] or side in named]
        if len(arms) < 3 or links.node_id[arms[0]] in extract.mini_roundabouts:
            continue
        sides_named = named if len(junction.names) > 1 else arms
        roomy = [s for s in sides_named if is_safe[s // 2] and links.metres[s // 2] >= 2 * SET_BACK_METRES]
        if all(is_safe[side // 2] for side in arms) and not has_signal[arms[0]]:
            spot = Point(*junction.place.tolist())
        elif roomy:
            spot = Point(*_set_back(roads, roomy[-1]).tolist())
        else:
            continue
        if len(junction.names) > 1:
            yield MeetingPoint(MeetingKind.CORNER, (junction.names[0], junction.names[-1]), spot)
        elif told := references.describe(junction):
            yield MeetingPoint(MeetingKind.TURNING, told, spot)


class _References:
    """The junctions by which a turning is told: one on its own street, or else one of another street."""

    def __init__(self, junctions: Sequence[_Junction]) -> None:
        self._junctions = junctions
        self._tree = KDTree(in_space(np.reshape([it.place for it in junctions], (-1, 2))))

    def describe(self, turning: _Junction) -> tuple[str, ...]:
        """The names of a `TURNING`, or none if no other named street is near."""
        (street,), here = turning.names, in_space(turning.place[None])[0]
        metres, rows = self._tree.query(here, NEAREST_TRIED, distance_upper_bound=FARTHEST_REFERENCE_METRES)
        near = [self._junctions[row] for row in np.asarray(rows)[np.isfinite(metres)]]
        others = [(it, name) for it in near for name in it.names if name_key(name) != name_key(street)]
        if not others:
            return ()
        reference, name = min(others, key=lambda other: street not in other[0].names)
        north, east = (turning.place - reference.place) * (1, np.cos(np.radians(turning.place[0])))
        side = COMPASS[round(np.arctan2(east, north) / (np.pi / 2)) % len(COMPASS)]
        tens = max(1, round(float(metres_between(turning.place, reference.place)) / 10))
        return street, name, side, str(10 * tens)


def _junctions(roads: RoadNetwork) -> list[list[int]]:
    """The sides that start at each junction, the greatest road first; and so are the junctions."""
    road_class, node_id = roads.segments.road_class, roads.links.node_id
    order = np.lexsort((road_class, node_id))
    junctions = [sides.tolist() for sides in np.split(order, np.flatnonzero(np.diff(node_id[order])) + 1)]
    return sorted((sides for sides in junctions if len(sides) > 2), key=lambda sides: road_class[sides[0]])


def _set_back(roads: RoadNetwork, side: int) -> NDArray[np.float64]:
    link, backwards = divmod(side, 2)
    own = slice(*roads.streets.starts[link : link + 2])
    share = abs(backwards - SET_BACK_METRES / roads.links.metres[link])
    return np.array([np.interp(share, roads.links.share[own], axis) for axis in roads.streets.points[own].T])

"""Meeting points where two named streets meet."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from geo.place import Point
from geo.roads.driving import RoadClass
from geo.roads.network.streets import name_key
from geo.roads.road_network import RoadNetwork
from geo.sphere import in_space
from geo.walking.importing.edges import CutWays
from geo.walking.importing.extract import Extract
from geo.walking.points import MeetingKind, MeetingPoint

# At traffic lights, and on a road where no car may stop, the car waits this far into the side street.
SET_BACK_METRES = 20.0
SIGNAL_METRES = 15.0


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
    for sides in _junctions(roads):
        named = [side for side in sides if keys[side // 2]]
        others = [side for side in named if keys[side // 2] != keys[named[0] // 2]]
        # Where only a drive joins, a street merely changes its name.
        arms = [side for side in sides if is_street[side] or side in named]
        if not others or len(arms) < 3:
            continue
        if is_interchange[sides].any() or links.node_id[sides[0]] in extract.mini_roundabouts:
            continue
        if all(is_safe[side // 2] for side in arms) and not has_signal[sides[0]]:
            spot = place[sides[0]]
        elif roomy := [s for s in named if is_safe[s // 2] and links.metres[s // 2] >= 2 * SET_BACK_METRES]:
            spot = _set_back(roads, roomy[-1])
        else:
            continue
        pair = names[named[0] // 2], names[others[-1] // 2]
        yield MeetingPoint(MeetingKind.CORNER, pair, Point(*spot.tolist()))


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

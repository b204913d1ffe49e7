"""The steps of the import, and the choice among meeting points that lie close together."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from scipy.spatial import KDTree

from geo.roads.driving import Closures
from geo.roads.kerbs.grid import grid_of_lines
from geo.roads.network.arrays import NONE
from geo.roads.road_network import RoadNetwork
from geo.sphere import as_points, in_space, metres_between
from geo.walking.arrays import Names, WalkingArrays
from geo.walking.importing.corners import corner_points
from geo.walking.importing.edges import cut_ways
from geo.walking.importing.extract import read_extract
from geo.walking.importing.sites import site_points
from geo.walking.joining import Joiner
from geo.walking.points import SAME_PLACE_METRES, MeetingKind, MeetingPoint
from geo.walking.source import Degrees

# Within this distance, two points of one name would have people wait at the wrong one.
SAME_NAME_METRES = 100.0
ON_KERB_METRES = 0.1


def import_walking(path: Path, roads: RoadNetwork) -> WalkingArrays:
    extract = read_extract(path)
    cut = cut_ways(extract, roads)
    ends = cut.edges.ends.reshape(-1, 2)
    grid = grid_of_lines(ends, np.arange(0, len(ends) + 1, 2), np.ones(len(cut.way), bool))
    joiner = Joiner(roads, cut.edges, grid)
    points = [*site_points(extract.sites, cut, joiner), *corner_points(extract, cut, roads)]
    spots = as_points([each.point for each in points]).round(7)
    joins = joiner.stops(spots)
    kerbs = roads.kerbs(Closures(), False).snap(spots)
    usable = np.flatnonzero((joins.edge != NONE) & (metres_between(kerbs.point, spots) < ON_KERB_METRES))
    kept = usable[_distinct([points[row] for row in usable], spots[usable])]
    kept = kept[np.argsort(spots[kept, 0], kind="stable")]
    return WalkingArrays(cut.edges, grid, joins.pick(kept), _names([points[row] for row in kept]))


def _distinct(points: Sequence[MeetingPoint], spots: Degrees) -> list[int]:
    """The positions of the points that have no easier one beside them. Of equals, the first is kept."""
    rank = {kind: position for position, kind in enumerate(MeetingKind)}
    places = in_space(spots)
    tree, kept, merged = KDTree(places), [], set()
    for row in sorted(range(len(points)), key=lambda row: rank[points[row].kind]):
        if row not in merged:
            kept.append(row)
            merged.update(tree.query_ball_point(places[row], SAME_PLACE_METRES))
            near = tree.query_ball_point(places[row], SAME_NAME_METRES)
            merged.update(other for other in near if _sound_alike(points[row], points[other]))
    return kept


def _sound_alike(one: MeetingPoint, other: MeetingPoint) -> bool:
    return one.kind is other.kind and set(one.names) == set(other.names)


def _names(points: Sequence[MeetingPoint]) -> Names:
    texts = ["\n".join(each.names).encode() for each in points]
    return Names(
        kind=np.array([list(MeetingKind).index(each.kind) for each in points], np.uint8),
        starts=np.cumsum([0, *map(len, texts)]),
        utf8=np.frombuffer(b"".join(texts), np.uint8),
    )

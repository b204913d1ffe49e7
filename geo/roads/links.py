"""Cutting roads into links at junctions, at barriers, and where the file's edge has lost their nodes.

Link `i` has two sides: `2 * i` is driven along its points, and `2 * i + 1` against them.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from geo.roads.extract import Extract
from geo.roads.streets import Streets
from geo.roads.tags import Road
from geo.sphere import metres_between

VISITOR_SECONDS = 90.0


class Links(NamedTuple):
    streets: Streets
    # Per point: the share of its link that lies behind it.
    share: NDArray[np.float32]
    # Per link.
    way_id: NDArray[np.int64]
    metres: NDArray[np.float64]
    may_stop: NDArray[np.bool_]
    # Per side: the time to drive it (inf if closed), and the junction and OSM node where it starts.
    seconds: NDArray[np.float64]
    junction: NDArray[np.int64]
    node_id: NDArray[np.int64]


def cut_links(extract: Extract) -> Links:
    roads = list(extract.roads.values())
    node_ids = np.asarray(extract.node_ids, dtype=np.int64)
    degrees = np.asarray(extract.degrees).reshape(-1, 2)
    road_of_node = np.repeat(np.arange(len(roads)), extract.node_counts)
    nodes, starts = _cut(node_ids, road_of_node, ~np.isnan(degrees[:, 0]), extract.barriers)
    road = road_of_node[nodes[starts[:-1]]]
    streets = _streets(roads, road, degrees[nodes], starts)
    metres, share = _measure(streets)
    kmh = np.array([(each.forward_kmh, each.backward_kmh) for each in roads]).reshape(-1, 2)[road]
    end_ids = node_ids[nodes[np.column_stack([starts[:-1], starts[1:] - 1]).ravel()]]
    junction = _junctions(end_ids, extract.barriers)
    visitors_only = np.array([each.visitors_only for each in roads], dtype=bool)[road]
    waits = _delays(extract, node_ids[nodes], starts) + _entry_delays(visitors_only, junction)
    with np.errstate(divide="ignore"):
        seconds = metres[:, None] * 3.6 / kmh + waits[:, None]
    return Links(
        streets=streets,
        share=share,
        way_id=np.array(list(extract.roads), dtype=np.int64)[road],
        metres=metres,
        may_stop=np.array([each.may_stop for each in roads], dtype=bool)[road],
        seconds=seconds.ravel(),
        junction=junction,
        node_id=end_ids,
    )


def _cut(
    node_ids: NDArray[np.int64], road: NDArray[np.int64], located: NDArray[np.bool_], barriers: list[int]
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The positions of each link's nodes, end to end, and where each link starts among them."""
    _, which, uses = np.unique(node_ids, return_inverse=True, return_counts=True)
    cuts = (uses[which] > 1) | np.isin(node_ids, barriers)
    joined = (road[:-1] == road[1:]) & located[:-1] & located[1:] & (node_ids[:-1] != node_ids[1:])
    segments = np.flatnonzero(joined)
    opens_link = cuts[segments] | (np.diff(segments, prepend=-2) > 1)
    first_segments = np.flatnonzero(opens_link)
    nodes = np.insert(segments + 1, first_segments, segments[first_segments])
    return nodes, np.append(first_segments + np.arange(len(first_segments)), len(nodes))


def _streets(
    roads: list[Road], road: NDArray[np.int64], points: NDArray[np.float64], starts: NDArray[np.int64]
) -> Streets:
    texts = {"": 0}
    name = [texts.setdefault(each.name, len(texts)) for each in roads]
    ref = [texts.setdefault(each.ref, len(texts)) for each in roads]
    return Streets(
        points=points,
        starts=starts,
        road_class=np.array([each.road_class for each in roads], dtype=np.uint8)[road],
        toll=np.array([each.toll for each in roads], dtype=bool)[road],
        name=np.array(name, dtype=np.int32)[road],
        ref=np.array(ref, dtype=np.int32)[road],
        names_utf8=np.frombuffer("\0".join(texts).encode(), dtype=np.uint8),
    )


def _measure(streets: Streets) -> tuple[NDArray[np.float64], NDArray[np.float32]]:
    first, sizes = streets.starts[:-1], np.diff(streets.starts)
    # The floor keeps a link between two nodes on one spot from having no length to take a share of.
    steps = np.maximum(metres_between(np.roll(streets.points, 1, axis=0), streets.points), 0.001)
    steps[first] = 0
    travelled = np.cumsum(steps)
    travelled -= np.repeat(travelled[first], sizes)
    metres = travelled[streets.starts[1:] - 1]
    return metres, (travelled / np.repeat(metres, sizes)).astype(np.float32)


def _delays(extract: Extract, node_ids: NDArray[np.int64], starts: NDArray[np.int64]) -> NDArray[np.float64]:
    """A wait at a junction is split between the link that enters it and the link that leaves."""
    seconds = np.zeros(len(node_ids))
    waits = np.flatnonzero(np.isin(node_ids, list(extract.delay_seconds)))
    seconds[waits] = [extract.delay_seconds[node_id] for node_id in node_ids[waits].tolist()]
    seconds[starts[:-1]] /= 2
    seconds[starts[1:] - 1] /= 2
    return np.add.reduceat(seconds, starts[:-1])


def _entry_delays(visitors_only: NDArray[np.bool_], junction: NDArray[np.int64]) -> NDArray[np.float64]:
    """A wait wherever a street for visitors meets the open network: those who cut through pay it twice.

    A ban on through traffic would break the triangle inequality, since a stop inside would lift it.
    Untagged driveways and side streets inside such an area are not the open network.
    """
    ends, size = junction.reshape(-1, 2), junction.max(initial=0) + 1
    first, last = ends[~visitors_only].T
    _, part = connected_components(
        coo_array((np.ones(len(first)), (first, last)), (size, size)), directed=False
    )
    borders = visitors_only[:, None] & (part[ends] == np.bincount(part).argmax())
    return np.asarray(VISITOR_SECONDS * borders.sum(axis=1))


def _junctions(end_ids: NDArray[np.int64], barriers: list[int]) -> NDArray[np.int64]:
    """Number the ends of links. At a barrier each link ends in a junction of its own."""
    ids, junction = np.unique(end_ids, return_inverse=True)
    blocked = np.isin(end_ids, barriers)
    junction[blocked] = len(ids) + np.arange(blocked.sum())
    return junction

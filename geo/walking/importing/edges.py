"""Cutting ways into edges, and deciding who may walk each and where a car may safely stop."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from geo.roads.driving import Closures
from geo.roads.importing.doors import (
    OTHER_SERVICE_ROAD_METRES,
    OTHER_STREET_METRES,
    PRIVATE_STREET_METRES,
    PRIVATE_WAY_METRES,
)
from geo.roads.network.arrays import NONE
from geo.roads.network.streets import name_key
from geo.roads.road_network import RoadNetwork
from geo.roads.segments import HIGHWAYS
from geo.sphere import metres_between
from geo.walking.arrays import Edges
from geo.walking.importing.extract import Extract
from geo.walking.importing.tags import Foot, Way
from geo.walking.source import Degrees

# How much farther from a door a path counts as. The nearest one often runs behind the garden.
PATH_METRES = 15.0

Mask = NDArray[np.bool_]


class CutWays(NamedTuple):
    """The edges, the position in `ways` of each one's way, and which links of the roads take a stop."""

    edges: Edges
    ways: list[Way]
    way: NDArray[np.int64]
    is_safe_link: Mask

    def where(self, test: Callable[[Way], bool]) -> Mask:
        """Per edge: whether its way passes the test."""
        return np.array([test(way) for way in self.ways], bool)[self.way]


def cut_ways(extract: Extract, roads: RoadNetwork) -> CutWays:
    ways, way_ids = list(extract.ways.values()), np.array(list(extract.ways), np.int64)
    way, node_ids, ends = _cut(extract)

    def per_edge(value: Callable[[Way], object], kind: type) -> NDArray[Any]:
        return np.array([value(each) for each in ways], kind)[way]

    def on_links(chosen: Mask) -> Mask:
        points = roads.streets.points[np.repeat(chosen, np.diff(roads.streets.starts))]
        on_way = np.isin(way_ids, roads.links.way_id[chosen])[way]
        return np.asarray(on_way & np.isin(_keys(ends), _keys(points)).all(axis=1))

    links = len(roads.links.way_id)
    is_safe_link = (
        np.isin(roads.links.way_id, way_ids[[each.may_pull_in for each in ways]])
        & roads.gates(Closures()).may_stop[:links]
        # A point must be the same for all, at every hour and with or without tolls.
        & roads.gates(roads.rules.strictest()).may_stop[:links]
        & ~roads.streets.toll
    )
    has_kerb = on_links(roads.gates(Closures()).may_stop[:links])
    vertex, exit_from, is_public = _vertices(node_ids, per_edge(lambda way: way.foot, int), extract, has_kerb)
    is_street = per_edge(lambda way: way.highway in HIGHWAYS and way.highway != "service", bool)
    private_metres = np.where(is_street, PRIVATE_STREET_METRES, PRIVATE_WAY_METRES["service"])
    penalty = (
        PATH_METRES * per_edge(lambda way: way.highway not in HIGHWAYS, bool) + private_metres * ~is_public
    )
    takes_doors = (vertex[:, 0] != NONE) & per_edge(lambda way: way.on_the_ground, bool)
    numbers = _street_numbers(roads)
    edges = Edges(
        ends=ends,
        vertex=vertex,
        exit_from=exit_from,
        metres=metres_between(ends[:, 0], ends[:, 1]),
        is_stairs=per_edge(lambda way: way.highway == "steps", bool),
        is_public=is_public,
        is_safe_stop=on_links(is_safe_link),
        street=per_edge(lambda way: numbers.get(name_key(way.name), NONE), np.int32),
        penalty_metres=np.where(takes_doors, penalty, np.inf).astype(np.float32),
        off_street_metres=np.where(is_street, OTHER_STREET_METRES, OTHER_SERVICE_ROAD_METRES).astype(
            np.float32
        ),
    )
    return CutWays(edges, ways, way, is_safe_link)


def _cut(extract: Extract) -> tuple[NDArray[np.int64], NDArray[np.int64], Degrees]:
    """Per edge: its way, its two nodes and where they lie. A way has a gap where the file lacks a node."""
    node_ids, degrees = np.asarray(extract.node_ids, np.int64), np.asarray(extract.degrees).reshape(-1, 2)
    way = np.repeat(np.arange(len(extract.ways)), extract.node_counts)
    located = ~np.isnan(degrees[:, 0])
    first = np.flatnonzero((np.diff(way) == 0) & located[:-1] & located[1:] & (np.diff(node_ids) != 0))
    both = np.column_stack([first, first + 1])
    return way[first], node_ids[both], degrees[both]


def _vertices(
    node_ids: NDArray[np.int64], foot: NDArray[np.int64], extract: Extract, has_kerb: Mask
) -> tuple[NDArray[np.int32], NDArray[np.int32], Mask]:
    """`vertex`, `exit_from` and `is_public` of `Edges`."""
    node = np.unique(node_ids, return_inverse=True)[1].reshape(-1, 2)
    # Where a barrier stops a walker, each edge ends at a vertex of its own.
    dead_end = node.size + np.arange(node.size).reshape(-1, 2)
    is_locked = np.isin(node_ids, [at for at, who in extract.barriers.items() if who is Foot.CLOSED])
    public_vertex = np.where(np.isin(node_ids, list(extract.barriers)), dead_end, node)
    private_vertex = 2 * node.size + np.where(is_locked, dead_end, node)
    # Open ways that lead to no street lie behind a gate, or are scraps that nothing joins.
    is_public = _joined_to(has_kerb, public_vertex, foot == Foot.OPEN)
    is_private = (foot != Foot.CLOSED) & ~is_public
    has_exit = np.isin(private_vertex, public_exits := private_vertex[is_public])
    is_private = _joined_to(np.asarray(has_exit.any(axis=1)), private_vertex, is_private)
    is_exit = np.zeros_like(is_locked)
    is_exit[is_public] = np.isin(public_exits, private_vertex[is_private])
    vertex = np.select([is_public[:, None], is_private[:, None]], [public_vertex, private_vertex], NONE)
    return vertex.astype(np.int32), np.where(is_exit, private_vertex, NONE).astype(np.int32), is_public


def _joined_to(goals: Mask, vertex: NDArray[np.int64], usable: Mask) -> Mask:
    """Per edge: whether it is usable, and usable edges lead from it to one that is a goal."""
    size = int(vertex.max()) + 1
    tail, head = vertex[usable].T
    _, part = connected_components(
        coo_array((np.ones(len(tail)), (tail, head)), (size, size)), directed=False
    )
    return np.asarray(usable & np.isin(part[vertex[:, 0]], part[vertex[usable & goals, 0]]))


def _street_numbers(roads: RoadNetwork) -> dict[str, int]:
    """The numbers by which the map's addresses name their streets."""
    names, numbers = roads.streets.names, roads.surroundings.ways.street[: len(roads.streets.name)]
    pairs = set(zip(roads.streets.name.tolist(), numbers.tolist(), strict=True))
    return {name_key(names[name]): number for name, number in pairs}


def _keys(points: Degrees) -> NDArray[np.int64]:
    """One number for each position, in the whole units that OpenStreetMap stores."""
    units = np.round(points * 1e7).astype(np.int64)
    return np.asarray((units[..., 0] << 32) + units[..., 1])

"""What it takes to drive each side of each link, and to reach and leave a stop.

A weight is four whole numbers packed into two words: the `key` holds cost above seconds, and the `load`
holds metres above toll metres. Adding the words adds all four. Weights compare by key, then by load, so
ties in cost are broken the same way by every search, and a route always has the figures of its table.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from geo.roads.driving import Measure
from geo.roads.network import NONE, RoadNetwork
from geo.roads.snapping import Spots
from geo.roads.units import METRE_UNIT, SECOND_UNIT, cost_unit

KEY, LOAD = 0, 1
HALF_BITS = 32
LOW_HALF = (1 << HALF_BITS) - 1
# Larger than any real key, yet small enough to add a few times without overflow.
UNREACHED = 1 << 60
CORNER_METRES = 0.5


class Stops(NamedTuple):
    """Per stop and side of its link: the vertex before and after it, and the weight from and to those."""

    link: NDArray[np.int32]
    share: NDArray[np.float64]
    entry: NDArray[np.int32]
    exit: NDArray[np.int32]
    behind: NDArray[np.int64]
    ahead: NDArray[np.int64]
    is_open: NDArray[np.bool_]


class Arcs(NamedTuple):
    tail: NDArray[np.int32]
    head: NDArray[np.int32]
    side: NDArray[np.int32]
    weight: NDArray[np.int64]


def weigh_arcs(network: RoadNetwork, measure: Measure) -> Arcs:
    graph = network.graph
    driven = graph.side != NONE
    weight = np.zeros((len(driven), 2), np.int64)
    weight[driven] = _pack(_units(network, measure, graph.side[driven]))
    usable = ~(measure.avoid_tolls & driven & network.streets.toll[graph.side // 2])
    return Arcs(graph.tail[usable], graph.head[usable], graph.side[usable], weight[usable])


def weigh_stops(network: RoadNetwork, measure: Measure, spots: Spots) -> Stops:
    graph = network.graph
    sides = 2 * spots.link[:, None] + np.arange(2)
    shares = np.column_stack([spots.share, 1 - spots.share])
    whole = _units(network, measure, sides)
    # The two parts add up to the link exactly, so a stop on the way costs nothing and saves nothing.
    behind = np.rint(whole * shares[..., None]).astype(np.int64)
    stops = Stops(
        link=spots.link.copy(),
        share=spots.share,
        entry=graph.entry[sides],
        exit=graph.exit[sides],
        behind=_pack(behind),
        ahead=_pack(whole - behind),
        is_open=np.isfinite(graph.seconds[sides]),
    )
    # A stop at a junction belongs to all its streets, not to whichever one it was snapped to.
    at_start = shares * graph.metres[spots.link, None] < CORNER_METRES
    corner = np.where(at_start, graph.corner[sides], NONE).max(axis=1)
    at_corner = np.flatnonzero(corner != NONE)
    stops.entry[at_corner] = stops.exit[at_corner] = corner[at_corner, None]
    stops.behind[at_corner] = stops.ahead[at_corner] = 0
    stops.link[at_corner] = NONE
    return stops


def _units(network: RoadNetwork, measure: Measure, sides: NDArray[np.integer]) -> NDArray[np.int64]:
    """Cost, seconds, metres and toll metres of each side, along a new last axis."""
    streets, graph, _ = network
    links = sides // 2
    free_flow = graph.seconds[sides]
    factor = np.array(measure.speed_factors)[streets.road_class[links]]
    seconds = np.where(np.isfinite(free_flow), free_flow, 0) / factor
    metres = graph.metres[links]
    toll_metres = metres * streets.toll[links]
    per_second, per_metre, per_toll_metre = measure.rates
    cost = per_second * seconds + per_metre * metres + per_toll_metre * toll_metres
    units = np.array([cost_unit(measure.rates), SECOND_UNIT, METRE_UNIT, METRE_UNIT])
    return np.asarray(np.rint(np.stack([cost, seconds, metres, toll_metres], axis=-1) / units), np.int64)


def _pack(units: NDArray[np.int64]) -> NDArray[np.int64]:
    return np.ascontiguousarray(units[..., 0::2] << HALF_BITS | units[..., 1::2])

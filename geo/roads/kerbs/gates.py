"""Deciding which links take stops, and finding the way to one from everywhere else.

A map falls into parts, within each of which a car can get from anywhere to anywhere. The largest is a
network, and so is an island's. The others are estates behind a gate, or scraps cut off by the map's edge.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from geo.roads.kerbs.arrays import Gates, Surroundings, Ways
from geo.roads.network.arrays import NO_PART, NONE, Graph, Links
from geo.roads.network.streets import steps
from geo.sphere import metres_between

LONGEST_PRIVATE_METRES = 3_000.0
# A track, or a street that only the map's edge keeps cars from, is followed no farther than this.
LONGEST_OTHER_METRES = 400.0
# A part that one can walk to by so short a private way is an estate, whatever its size.
ESTATE_GAP_METRES = 500.0
LEAST_NETWORK_METRES = 1_000.0
# A part of this size is a network even if it has another's streets within reach.
SURE_NETWORK_SHARE, SURE_NETWORK_METRES = 0.05, 50_000.0
SAMPLES_PER_PART = 40


def usual_gates(surroundings: Surroundings, links: Links, graph: Graph) -> Gates:
    """The gates when no trip is named. Every network takes stops."""
    ways, metres = surroundings.ways, _metres_by_part(links, graph)
    largest, *others = np.argsort(-metres, kind="stable")
    may_stop = links.may_stop & (graph.part == largest)
    gates = _find_gates(ways, may_stop)
    part_of_point = np.repeat(
        np.where(links.may_stop, graph.part, NO_PART), np.diff(ways.starts[: len(may_stop) + 1])
    )
    with_ferry = set(part_of_point[ways.is_landing[ways.node[: len(part_of_point)]]].tolist())
    least = min(LEAST_NETWORK_METRES, metres[largest] / 2)
    sure = min(SURE_NETWORK_SHARE * metres[largest], SURE_NETWORK_METRES)
    for part in (part for part in others if metres[part] >= least or part in with_ferry):
        points = np.flatnonzero(part_of_point == part)
        if gates.metres[points].min() <= ESTATE_GAP_METRES:
            continue
        if part in with_ferry or metres[part] >= sure or _is_out_of_reach(surroundings, gates, points):
            may_stop |= links.may_stop & (graph.part == part)
            gates = _find_gates(ways, may_stop)
    return gates


def gates_under_closures(ways: Ways, links: Links, graph: Graph, usual_graph: Graph, usual: Gates) -> Gates:
    """Of each network, the largest piece that the closures leave takes stops, and so do other large ones."""
    metres, may_stop = _metres_by_part(links, graph), np.zeros_like(links.may_stop)
    served = usual.may_stop[: len(may_stop)]
    for network in np.unique(usual_graph.part[served]):
        own = served & (usual_graph.part == network)
        pieces = np.unique(graph.part[own & (graph.part != NO_PART)])
        large = max(SURE_NETWORK_SHARE * links.metres[own].sum(), LEAST_NETWORK_METRES)
        kept = pieces[metres[pieces] >= min(large, metres[pieces].max(initial=0))]
        may_stop |= links.may_stop & np.isin(graph.part, kept)
    return _find_gates(ways, may_stop, LONGEST_PRIVATE_METRES)


def _metres_by_part(links: Links, graph: Graph) -> NDArray[np.float64]:
    """The length of street in each part where a car may stop."""
    counted = graph.part != NO_PART
    return np.bincount(graph.part[counted], (links.metres * links.may_stop)[counted]).astype(np.float64)


def _is_out_of_reach(surroundings: Surroundings, gates: Gates, points: NDArray[np.int64]) -> bool:
    # Imported here, because loading compiled code would double the time to import a small map.
    from geo.roads.kerbs.approaches import Approaches

    samples = surroundings.ways.points[points[:: 1 + len(points) // SAMPLES_PER_PART]]
    return not Approaches.by_car(surroundings, gates, shunned=~gates.may_stop).reach(samples).any()


def _find_gates(
    ways: Ways, links_with_stops: NDArray[np.bool_], other_metres: float = LONGEST_OTHER_METRES
) -> Gates:
    """`other_metres` limits the way to a kerb that is at no barrier and no private road."""
    may_stop = np.zeros_like(ways.walkable)
    may_stop[: len(links_with_stops)] = links_with_stops
    size = len(ways.is_private)
    kerb_of_node = np.full(size, NONE, np.int32)
    kerbs = np.flatnonzero(np.repeat(may_stop, np.diff(ways.starts)))
    kerb_of_node[ways.node[kerbs]] = kerbs
    first = steps(ways.starts, ways.walkable & ~may_stop)
    # Two ways may share a step, and a sparse matrix would add their lengths up.
    first = first[
        np.unique(ways.node[first].astype(np.int64) * size + ways.node[first + 1], return_index=True)[1]
    ]
    tail, head = ways.node[first], ways.node[first + 1]
    lengths = metres_between(ways.points[first], ways.points[first + 1])
    ends = np.union1d(tail, head)
    metres, _, source = dijkstra(
        csr_array((lengths, (tail, head)), (size, size)),
        directed=False,
        indices=ends[kerb_of_node[ends] != NONE],
        return_predecessors=True,
        limit=LONGEST_PRIVATE_METRES,
        min_only=True,
    )
    source = np.maximum(source, 0)
    metres[(metres > other_metres) & ~ways.is_private[source]] = np.inf
    gate = np.where(np.isfinite(metres), kerb_of_node[source], NONE)
    return Gates(may_stop, gate[ways.node], metres.astype(np.float32)[ways.node])

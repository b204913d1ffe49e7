"""The streets that a route follows. One leg is quick to search for without the hierarchy."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from geo.roads.dijkstra import explore, link_up, new_search, weight_to
from geo.roads.network import NONE, RoadNetwork
from geo.roads.snapping import Spots
from geo.roads.sweep import along_link
from geo.roads.weights import HALF_BITS, UNREACHED, Arcs, Stops

# Part of a link: the link, and the shares of it at which the car starts and stops.
Stretch = tuple[int, float, float]


class Tracer:
    def __init__(self, network: RoadNetwork, arcs: Arcs) -> None:
        self._network = network
        self._arcs = arcs
        self._outgoing = link_up(arcs.tail, arcs.head, network.graph.vertex_count, len(arcs.tail))

    def polyline(self, spots: Spots, stops: Stops) -> NDArray[np.float64]:
        pieces = [spots.point[:1]]
        for start in range(len(spots.point) - 1):
            pieces += [self._points(*stretch) for stretch in self._leg(stops, start, start + 1)]
            pieces.append(spots.point[start + 1, None])
        line = np.concatenate(pieces)
        moved = (np.diff(line, axis=0, prepend=np.nan) != 0).any(axis=1)
        return np.asarray(line[moved])

    def _leg(self, stops: Stops, start: int, end: int) -> list[Stretch]:
        direct = along_link(stops, start, stops, end)
        here = [(int(stops.link[start]), stops.share[start], stops.share[end])]
        options = [(direct, here), *self._ways_round(stops, start, end)]
        (key, _), stretches = min(options, key=lambda option: option[0])
        return [stretch for stretch in stretches if stretch[0] != NONE] if key < UNREACHED else []

    def _ways_round(
        self, stops: Stops, start: int, end: int
    ) -> Iterator[tuple[tuple[int, int], list[Stretch]]]:
        """The best way out by each side of the first stop's link and in by each side of the second's."""
        search = new_search(len(self._outgoing.first), 2 * len(self._arcs.tail))
        goals = stops.entry[end][stops.entry[end] != NONE]
        for out_side in np.flatnonzero(stops.exit[start] != NONE):
            origin = int(stops.exit[start, out_side])
            explore(self._outgoing, self._arcs.weight, search, origin, goals, NONE, UNREACHED, 1 << HALF_BITS)
            for in_side in np.flatnonzero(stops.entry[end] != NONE):
                goal = stops.entry[end, in_side]
                between = weight_to(search, goal)
                if between[0] < UNREACHED:
                    key, load = stops.ahead[start, out_side] + between + stops.behind[end, in_side]
                    first = (int(stops.link[start]), stops.share[start], float(1 - out_side))
                    last = (int(stops.link[end]), float(in_side), stops.share[end])
                    yield (key, load), [first, *self._whole_links(search.parent_arc, goal), last]

    def _whole_links(self, parent_arc: NDArray[np.int32], vertex: int) -> list[Stretch]:
        sides = []
        while (arc := parent_arc[vertex]) != NONE:
            sides.append(int(self._arcs.side[arc]))
            vertex = self._arcs.tail[arc]
        return [(side // 2, side % 2, 1 - side % 2) for side in reversed(sides) if side != NONE]

    def _points(self, link: int, start: float, end: float) -> NDArray[np.float64]:
        streets, graph, _ = self._network
        span = slice(streets.starts[link], streets.starts[link + 1])
        share = graph.share[span]
        points: NDArray[np.float64] = streets.points[span][
            (share >= min(start, end)) & (share <= max(start, end))
        ]
        return points if start <= end else points[::-1]

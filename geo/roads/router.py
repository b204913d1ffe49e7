"""Tables and routes of one road network under one measure."""

import hashlib
import threading
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from geo.cache import load_or_build
from geo.errors import MapError
from geo.roads.contraction import contract
from geo.roads.hierarchy import Hierarchy, load_hierarchy, save_hierarchy
from geo.roads.network import RoadNetwork
from geo.roads.snapping import snap
from geo.roads.source import Table
from geo.roads.sweep import fill_table
from geo.roads.tracing import Tracer
from geo.roads.units import cost_unit
from geo.roads.weights import Measure, Stops, weigh_arcs, weigh_stops


class Router:
    def __init__(self, network: RoadNetwork, measure: Measure, folder: Path) -> None:
        self._network = network
        self._measure = measure
        self._folder = folder / f"hierarchy-{hashlib.sha256(repr(measure).encode()).hexdigest()[:16]}"
        self._hierarchy: Hierarchy | None = None
        self._building = threading.Lock()

    def fill(self, table: Table, starts: NDArray[np.float64], ends: NDArray[np.float64]) -> None:
        sources = self._stops(starts)
        targets = sources if ends is starts else self._stops(ends)
        fill_table(table, self.hierarchy(), sources, targets, cost_unit(self._measure.rates))

    def polyline(self, points: NDArray[np.float64]) -> NDArray[np.float64]:
        spots = snap(self._network, points, avoid_tolls=self._measure.avoid_tolls)
        return self._tracer.polyline(spots, weigh_stops(self._network, self._measure, spots))

    def hierarchy(self) -> Hierarchy:
        with self._building:
            if self._hierarchy is None:
                try:
                    self._hierarchy = load_or_build(
                        self._folder, load_hierarchy, lambda draft: save_hierarchy(draft, self._contract())
                    )
                except MapError:
                    # A full or read-only disk is no reason to leave a member without a ride.
                    self._hierarchy = self._contract()
            return self._hierarchy

    def _contract(self) -> Hierarchy:
        return contract(weigh_arcs(self._network, self._measure), self._network.graph.vertex_count)

    @cached_property
    def _tracer(self) -> Tracer:
        return Tracer(self._network, weigh_arcs(self._network, self._measure))

    def _stops(self, points: NDArray[np.float64]) -> Stops:
        spots = snap(self._network, points, avoid_tolls=self._measure.avoid_tolls)
        return weigh_stops(self._network, self._measure, spots)

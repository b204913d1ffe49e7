"""Tables and routes of one road network under one measure."""

import hashlib
import threading
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from geo.cache import load_arrays, load_or_build, save_arrays
from geo.errors import MapError
from geo.roads.contraction import contract
from geo.roads.driving import Measure
from geo.roads.hierarchy import Hierarchy
from geo.roads.network import RoadNetwork
from geo.roads.snapping import Spots, snap
from geo.roads.source import Table
from geo.roads.sweep import fill_table
from geo.roads.tracing import trace
from geo.roads.units import cost_unit
from geo.roads.weights import Stops, weigh_arcs, weigh_stops


class Router:
    def __init__(self, network: RoadNetwork, measure: Measure, folder: Path) -> None:
        self._network = network
        self._measure = measure
        self._folder = folder / f"ranks-{hashlib.sha256(repr(measure).encode()).hexdigest()[:16]}"
        self._ranked: Hierarchy | None = None
        self._building = threading.Lock()

    def fill(self, table: Table, starts: NDArray[np.float64], ends: NDArray[np.float64]) -> None:
        sources = self._stops(self._snap(starts))
        targets = sources if ends is starts else self._stops(self._snap(ends))
        fill_table(table, self._hierarchy(), sources, targets, cost_unit(self._measure.rates))

    def polyline(self, points: NDArray[np.float64]) -> NDArray[np.float64]:
        spots = self._snap(points)
        return trace(self._network, self._hierarchy(), spots, self._stops(spots))

    def _snap(self, points: NDArray[np.float64]) -> Spots:
        return snap(self._network, points, avoid_tolls=self._measure.avoid_tolls)

    def _stops(self, spots: Spots) -> Stops:
        return weigh_stops(self._network, self._measure, spots)

    def _hierarchy(self) -> Hierarchy:
        with self._building:
            if self._ranked is None:
                self._ranked = self._load_or_contract()
            return self._ranked

    def _load_or_contract(self) -> Hierarchy:
        try:
            return load_or_build(
                self._folder,
                lambda folder: load_arrays(folder, Hierarchy),
                lambda draft: save_arrays(draft, self._contract()),
            )
        except MapError:
            # A full or read-only disk is no reason to leave a member without a ride.
            return self._contract()

    def _contract(self) -> Hierarchy:
        return contract(weigh_arcs(self._network, self._measure), self._network.graph.vertex_count)

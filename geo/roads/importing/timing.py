"""Describing each direction of each link: its time when empty, and all that a model of traffic reads."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from geo.roads.driving import Closures
from geo.roads.importing.extract import Extract
from geo.roads.importing.junctions import meetings
from geo.roads.importing.links import CutRoads
from geo.roads.importing.tags import FERRY_KMH, Controls, Road
from geo.roads.network.rules import CLOSED, Rules
from geo.roads.segments import HIGHWAYS, Segments

GATE_SECONDS = 30.0
SIGNAL_SECONDS = 4.0
VISITOR_SECONDS = 90.0


def describe_segments(extract: Extract, cut: CutRoads, rules: Rules) -> Segments:
    streets, links, road, _ = cut
    roads = list(extract.roads.values())

    def per_link(field: str) -> NDArray[Any]:
        return np.array([getattr(each, field) for each in roads])[road]

    def per_side(values: NDArray[Any], dtype: type) -> NDArray[Any]:
        return np.repeat(values, 2, axis=0).astype(dtype)

    is_open = links.rule != extract.number(CLOSED)
    junction = links.junctions(rules.closed(Closures()))
    gates, signals, stop_signs, give_ways, crossings, calmings = _count_controls(extract, cut).T
    highway, free_kmh = per_link("highway"), per_link("free_kmh").ravel()
    ferry = np.array([each.ferry is not None for each in roads])[road]
    free_seconds = np.repeat(links.metres, 2) * 3.6 / free_kmh + np.repeat(SIGNAL_SECONDS * signals, 2)
    fixed_seconds = GATE_SECONDS * gates + _entry_delays(per_link("visitors_only"), junction)
    fixed_seconds[ferry] += _ferry_seconds(roads, cut, ferry, junction)
    degree, other_class, turn_out, turn_in = meetings(streets, junction, is_open)
    opposite = np.arange(len(is_open)) ^ 1
    middles = (streets.starts[:-1] + streets.starts[1:] - 1) / 2
    return Segments(
        open=is_open,
        road_class=per_side(streets.road_class, np.uint8),
        highway=per_side(highway, np.uint8),
        slip_road=per_side(np.char.endswith(HIGHWAYS, "_link")[highway], np.bool_),
        roundabout=per_side(per_link("roundabout"), np.bool_),
        ferry=per_side(ferry, np.bool_),
        metres=per_side(links.metres, np.float64),
        middle=per_side(
            (streets.points[np.floor(middles).astype(int)] + streets.points[np.ceil(middles).astype(int)])
            / 2,
            np.float32,
        ),
        limit_kmh=per_link("limit_kmh").ravel().astype(np.float32),
        free_kmh=free_kmh.astype(np.float32),
        free_seconds=np.where(np.repeat(ferry, 2), 0, free_seconds),
        fixed_seconds=per_side(fixed_seconds, np.float64),
        signals=per_side(signals, np.float32),
        stop_signs=per_side(stop_signs, np.float32),
        give_ways=per_side(give_ways, np.float32),
        crossings=per_side(crossings, np.float32),
        calmings=per_side(calmings, np.float32),
        end_degree=degree[opposite],
        start_class=other_class,
        end_class=other_class[opposite],
        start_turn_degrees=turn_in,
        end_turn_degrees=turn_out[opposite],
    )


def _count_controls(extract: Extract, cut: CutRoads) -> NDArray[np.float64]:
    """Per link and kind. One at a junction is split between the link that enters and the one that leaves."""
    starts, kinds = cut.streets.starts, len(Controls._fields)
    at = np.flatnonzero(np.isin(cut.node_ids, list(extract.controls)))
    link = np.searchsorted(starts, at, side="right") - 1
    share = np.where((at == starts[link]) | (at == starts[link + 1] - 1), 0.5, 1)
    controls = np.array([extract.controls[node] for node in cut.node_ids[at].tolist()]).reshape(-1, kinds)
    counts = np.zeros((len(starts) - 1, kinds))
    np.add.at(counts, link, controls * share[:, None])
    return counts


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


def _ferry_seconds(
    roads: list[Road], cut: CutRoads, ferry: NDArray[np.bool_], junction: NDArray[np.int64]
) -> NDArray[np.float64]:
    """Per ferry link: its share of the crossing, and half the wait for each of its ends that is on land."""
    road, metres, ends = cut.road[ferry], cut.links.metres[ferry], junction.reshape(-1, 2)
    crossing, wait = np.array([roads[each].ferry for each in road], np.float64).reshape(-1, 2).T
    share = metres / np.bincount(road, metres)[road]
    sailing = np.where(np.isnan(crossing), metres * 3.6 / FERRY_KMH, crossing * share)
    return np.asarray(sailing + wait / 2 * np.isin(ends[ferry], ends[~ferry]).sum(axis=1))

"""Chooses from Geofabrik's index, GeoJSON with the outline and download address of each extract."""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from geo.extracts.downloading import fetch
from geo.extracts.locating import Box

# A box is covered if this many points along each side of it, and as many rows between, are.
_SAMPLES = 9

Ring = NDArray[np.float64]


class Extract(NamedTuple):
    name: str
    url: str


def read_index(url: str) -> list[Any]:
    try:
        return [
            it
            for it in json.loads(fetch(url))["features"]
            if it["geometry"] and "pbf" in it["properties"]["urls"]
        ]
    except (ValueError, LookupError, TypeError):
        raise OSError(f"{url} is not an index of extracts") from None


def smallest_covering(index: list[Any], box: Box) -> Extract | None:
    lons, lats = np.meshgrid(
        np.linspace(box.west, box.east, _SAMPLES), np.linspace(box.south, box.north, _SAMPLES)
    )
    points = np.column_stack([lons.ravel(), lats.ravel()])
    covering = []
    for feature in index:
        rings = list(_rings(feature["geometry"]))
        # A point in a hole lies inside two rings.
        if np.logical_xor.reduce([_inside(ring, points) for ring in rings]).all():
            about = feature["properties"]
            covering.append((sum(map(_area, rings)), Extract(about["name"], about["urls"]["pbf"])))
    return min(covering)[1] if covering else None


def _rings(geometry: Any) -> Iterator[Ring]:
    polygons = geometry["coordinates"] if geometry["type"] == "MultiPolygon" else [geometry["coordinates"]]
    return (np.array(ring, np.float64)[:, :2] for polygon in polygons for ring in polygon)


def _inside(ring: Ring, points: NDArray[np.float64]) -> NDArray[np.bool_]:
    """A ray to the east crosses the ring an odd number of times."""
    (x, y), (next_x, next_y) = ring.T, np.roll(ring, -1, axis=0).T
    lon, lat = points[:, :1], points[:, 1:]
    with np.errstate(divide="ignore", invalid="ignore"):
        crosses = ((y > lat) != (next_y > lat)) & (lon < x + (lat - y) * (next_x - x) / (next_y - y))
    return np.asarray(crosses.sum(axis=1) % 2 == 1)


def _area(ring: Ring) -> float:
    """In square degrees, which is enough to compare outlines of one place."""
    x, y = ring.T
    return float(abs(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2)

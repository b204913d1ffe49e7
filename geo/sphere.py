"""Points on the globe, as arrays of latitude and longitude."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

EARTH_RADIUS_METRES = 6_371_008.8
METRES_PER_DEGREE = math.radians(EARTH_RADIUS_METRES)

Points = NDArray[np.floating] | Sequence[Sequence[float]]


def as_points(points: Points) -> NDArray[np.float64]:
    """A checked (n, 2) copy."""
    try:
        array = np.array(points, dtype=np.float64, order="C")
    except (TypeError, ValueError):
        raise ValueError("points must be pairs of numbers: latitude, longitude") from None
    if array.shape == (0,):
        return array.reshape(0, 2)
    if array.ndim != 2 or array.shape[1] != 2:
        raise ValueError(f"points must have the shape (n, 2), not {array.shape}")
    on_globe = (np.abs(array) <= (90, 180)).all(axis=1)
    if not on_globe.all():
        lat, lon = array[on_globe.argmin()]
        raise ValueError(f"{lat}, {lon} is not a latitude and a longitude")
    return array


def metres_between(start: ArrayLike, end: ArrayLike) -> NDArray[np.float64]:
    """Great-circle distances between points of shape (..., 2), which broadcast."""
    a, b = np.radians(start, dtype=np.float64), np.radians(end, dtype=np.float64)
    north = np.sin((b[..., 0] - a[..., 0]) / 2) ** 2
    east = np.sin((b[..., 1] - a[..., 1]) / 2) ** 2 * np.cos(a[..., 0]) * np.cos(b[..., 0])
    return np.asarray(2 * EARTH_RADIUS_METRES * np.arcsin(np.sqrt(np.minimum(north + east, 1))))


def in_space(points: NDArray[np.float64]) -> NDArray[np.float64]:
    """Metres from the Earth's centre along three axes, in which a k-d tree can find neighbours."""
    lat, lon = np.radians(points).T
    axes = [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
    return np.asarray(EARTH_RADIUS_METRES * np.column_stack(axes))


def points_along(
    start: NDArray[np.float64], end: NDArray[np.float64], spacing_metres: float
) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    """The middles of equal pieces, none longer than the spacing, and the segment that each lies on."""
    pieces = (metres_between(start, end) // spacing_metres).astype(np.int64) + 1
    segment = np.repeat(np.arange(len(pieces)), pieces)
    piece = np.arange(len(segment)) - (np.cumsum(pieces) - pieces)[segment]
    share = (piece + 0.5) / pieces[segment]
    return start[segment] + share[:, None] * (end - start)[segment], segment

"""Points and the places that people name."""

from dataclasses import dataclass
from typing import NamedTuple


class Point(NamedTuple):
    """Degrees in WGS-84."""

    lat: float
    lon: float


@dataclass(frozen=True)
class Place:
    """A point with two names: `label` finds the door, and `area` is its street or district."""

    label: str
    area: str
    point: Point

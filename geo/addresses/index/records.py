"""The records that are read from a map and given to the index builder."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

Position = tuple[float, float]


class FeatureKind(IntEnum):
    """What a named feature is. From DISTRICT upwards, it is an area."""

    STREET = 0
    LANDMARK = 1
    # A bus stop or a gate, which is usually named after the place that a person means.
    MINOR_LANDMARK = 2
    DISTRICT = 3
    # Has a name that may follow an address, but no known middle: a county, or a town cut by the map's edge.
    REGION = 4
    POSTCODE = 5


class Address(NamedTuple):
    """A house's address tags, as mapped. Without a `street`, it is on the nearest.

    An `estimated` one is no house, but a spot where that number would be.
    """

    number: str
    street: str
    point: Position
    postcode: str = ""
    suburb: str = ""
    town: str = ""
    estimated: bool = False


class StreetPiece(NamedTuple):
    """One way of a street. The first of its names is the one to show."""

    names: tuple[str, ...]
    line: list[Position]


class NamedPlace(NamedTuple):
    """A named feature as a circle. The first of its names is the one to show."""

    kind: FeatureKind
    names: tuple[str, ...]
    point: Position
    radius_metres: float = 0.0


@dataclass
class MapRecords:
    """Everything in one map that the address search uses."""

    addresses: list[Address] = field(default_factory=list)
    streets: list[StreetPiece] = field(default_factory=list)
    places: list[NamedPlace] = field(default_factory=list)
    # Those of shops and the like that have no number.
    postcodes: list[tuple[str, Position]] = field(default_factory=list)

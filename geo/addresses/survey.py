"""What a map says about addresses, before it is indexed."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

Position = tuple[float, float]


class Kind(IntEnum):
    STREET = 0
    LANDMARK = 1
    # A bus stop or a gate, which is usually named after the place that a person means.
    LESSER_LANDMARK = 2
    DISTRICT = 3
    # Has a name that may follow an address, but no known middle: a county, or a town cut by the map's edge.
    REGION = 4
    POSTCODE = 5


class Address(NamedTuple):
    number: str
    street: str
    point: Position
    postcode: str = ""
    suburb: str = ""
    town: str = ""


class StreetPiece(NamedTuple):
    """The first name is the one to show."""

    names: tuple[str, ...]
    line: list[Position]


class NamedPlace(NamedTuple):
    """The first name is the one to show."""

    kind: Kind
    names: tuple[str, ...]
    point: Position
    radius_metres: float = 0.0


@dataclass
class Survey:
    addresses: list[Address] = field(default_factory=list)
    streets: list[StreetPiece] = field(default_factory=list)
    places: list[NamedPlace] = field(default_factory=list)

"""A meeting point, its name, and a walk to it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from geo.place import Point

METRES_PER_SECOND = 1.27
# Two places this close are one meeting point.
SAME_PLACE_METRES = 30.0
COMPASS = ("north", "east", "south", "west")

# The points that an organiser listed: a label and a (lat, lon) each.
Listed = Iterable[tuple[str, Sequence[float]]]


class MeetingKind(StrEnum):
    """What a person looks for, the easiest to find first. The name of a `SITE` says itself what it is."""

    LISTED = "listed"
    CARPOOL = "carpool"
    PARK_AND_RIDE = "park_and_ride"
    SITE = "site"
    BUS_STOP = "bus_stop"
    LAY_BY = "lay_by"
    CAR_PARK = "car_park"
    CORNER = "corner"
    TURNING = "turning"


_ENGLISH = {
    MeetingKind.CARPOOL: "Carpool point",
    MeetingKind.PARK_AND_RIDE: "Park and ride",
    MeetingKind.BUS_STOP: "Bus stop",
    MeetingKind.LAY_BY: "Lay-by",
    MeetingKind.CAR_PARK: "Car park",
}


@dataclass(frozen=True)
class MeetingPoint:
    """Somewhere a car may stop and a person can find. `point` is where the car stops.

    `names` are a corner's two streets, or the place's own name, its street, or both. A turning into a street
    without a name has four: its street, another street, and on which side of that it is by how many metres.
    """

    kind: MeetingKind
    names: tuple[str, ...]
    point: Point

    @property
    def label(self) -> str:
        """In English, such as "Bus stop, Gaer Road"."""
        if self.kind is MeetingKind.CORNER:
            return f"Corner of {' and '.join(self.names)}"
        if self.kind is MeetingKind.TURNING:
            street, other, side, metres = self.names
            return f"Turning on {street}, {metres} m {side} of {other}"
        place = ", ".join(self.names)
        return f"{_ENGLISH[self.kind]}, {place}" if self.kind in _ENGLISH else place


class Walk(NamedTuple):
    """The shortest way on foot between a door and a meeting point, in whole metres and seconds."""

    to: MeetingPoint
    metres: float
    seconds: float

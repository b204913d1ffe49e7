"""Where a car stops for a place. Call it off the event loop."""

import math
from collections.abc import Sequence

from bot.core.region import Region
from geo.place import Point
from geo.roads.source import seconds_on_foot
from storage.models.member import SavedPlace
from storage.models.ride import Kerb

# Nearer than this a navigation app finds the same spot from the door itself.
AT_THE_DOOR_METRES = 25


def kerbs_of(region: Region, doors: Sequence[tuple[float, float]]) -> list[Kerb | None]:
    """None for a door that the car comes to."""
    walks = region.roads.kerb_metres(doors).tolist()
    return [
        Kerb(round(metres), _stopping_place(region, door)) if AT_THE_DOOR_METRES < metres < math.inf else None
        for door, metres in zip(doors, walks, strict=True)
    ]


def walk_seconds(kerb: Kerb | None) -> int:
    """The time from the kerb to the door, in whole minutes. A short walk counts as none."""
    return seconds_on_foot(kerb.metres) if kerb else 0


def _stopping_place(region: Region, door: tuple[float, float]) -> SavedPlace | None:
    if region.map is None or region.roads is not region.map:
        return None
    lat, lon = region.map.snap([door])[0].tolist()
    place = region.geocoder({}).describe(Point(lat, lon))
    return SavedPlace(place.label.removeprefix("≈ "), place.area, (lat, lon))

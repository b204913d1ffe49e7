"""Finds a town by its name, with Nominatim."""

import math
from typing import NamedTuple

from geopy.exc import GeopyError
from geopy.geocoders import Nominatim

from geo.addresses.outside import USER_AGENT, server_options
from geo.addresses.text.coordinates import is_on_globe, read_coordinates
from geo.place import Point
from geo.sphere import METRES_PER_DEGREE

MOST_NAMESAKES = 5
_TIMEOUT_SECONDS = 20


class Box(NamedTuple):
    south: float
    west: float
    north: float
    east: float


class Town(NamedTuple):
    """`country` is an ISO code such as GB, and `part` one such as GB-WLS. Either may be empty."""

    name: str
    point: Point
    country: str = ""
    part: str = ""

    def around(self, metres: float) -> Box:
        lat, lon = self.point
        north = metres / METRES_PER_DEGREE
        east = north / max(math.cos(math.radians(lat)), 0.01)
        return Box(max(lat - north, -90), max(lon - east, -180), min(lat + north, 90), min(lon + east, 180))


def find_towns(text: str, url: str | None = None) -> list[Town]:
    """The likeliest first, and at least one. Coordinates are taken as they are, and nobody is asked."""
    if (point := read_coordinates(text)) and is_on_globe(point):
        return [Town(text, point)]
    client = Nominatim(user_agent=USER_AGENT, timeout=_TIMEOUT_SECONDS, **server_options(url))
    try:
        found = client.geocode(text, exactly_one=False, limit=MOST_NAMESAKES, addressdetails=True)
    except GeopyError as error:
        raise OSError(
            f"Nominatim did not answer ({type(error).__name__}); try again, or give lat, lon"
        ) from None
    if not found:
        raise ValueError(f"no place is called {text!r}; add its county or country, or give lat, lon")
    towns: dict[str, Town] = {}
    for it in found:
        address = it.raw.get("address", {})
        codes = address.get("country_code", "").upper(), address.get("ISO3166-2-lvl4", "")
        towns.setdefault(it.address, Town(it.address, Point(it.latitude, it.longitude), *codes))
    return list(towns.values())

"""The place in a row: an address, an alias, a pair of coordinates, or several columns that make one."""

from collections.abc import Callable, Mapping
from functools import cache

import numpy as np

from bot.parsing.values import quoted
from geo.addresses import Geocoder, Match, Problem, Search, Status
from geo.addresses.text.coordinates import is_on_globe, read_coordinates
from geo.place import Point

Reaches = Callable[[Point], bool]


def place_text(cells: Mapping[str, str], column: str) -> str:
    """The text to look up for that place column.

    Coordinates count before an address, being the more exact.
    """

    def part(name: str) -> str:
        return cells.get(f"{column}_{name}", "")

    if part("lat") and part("lon"):
        return _pair(part("lat"), part("lon"))
    whole = cells.get(column, "")
    if not (whole or part("street") or part("postcode")):
        raise ValueError(
            "needs both a latitude and a longitude" if part("lat") or part("lon") else "is empty"
        )
    if read_coordinates(whole):
        return whole
    street = f"{part('number')} {part('street') or whole}".strip()
    pieces = [whole if part("street") else "", street, part("line2"), part("town"), part("postcode")]
    return ", ".join(piece for piece in pieces if piece)


def _pair(lat: str, lon: str) -> str:
    both = f"{lat}; {lon}"
    try:
        point: Point | None = Point(*(float(degrees.replace(",", ".")) for degrees in (lat, lon)))
    except ValueError:
        # Brackets may be an accountant's minus, or just brackets.
        point = None if "(" in both else read_coordinates(both)
    if point is None or not np.isfinite(point).all():
        raise ValueError(f"{quoted(both)} is not a latitude and a longitude")
    return ", ".join(np.format_float_positional(degrees, trim="0") for degrees in point)


class PlaceFinder:
    """Turns a cell's text into a place, or raises ValueError to say why not.

    Takes only what is sure, since nobody is there to ask. Looks each text up once.
    """

    def __init__(self, geocoder: Geocoder, reaches: Reaches | None = None, *, describe: bool = True) -> None:
        self._geocoder, self._reaches = geocoder, reaches
        self._describe = (geocoder if describe else Geocoder(None)).describe
        self.find = cache(self._find)

    def _find(self, text: str) -> Match:
        search = self._search(text)
        if search.status is not Status.FOUND:
            raise ValueError(f"{quoted(text)} {self._why_not(text, search)}")
        point = search.matches[0].place.point
        if self._reaches and not self._reaches(point):
            swapped = Point(point.lon, point.lat)
            if is_on_globe(swapped) and self._reaches(swapped):
                raise ValueError(f"{quoted(text)} cannot be used: {Problem.SWAPPED}")
            raise ValueError(
                f"{quoted(text)} is outside the map, or far from any road, or cut off by water or a motorway"
            )
        return search.matches[0]

    def _search(self, text: str) -> Search:
        """Where the roads can check coordinates, the addresses need not."""
        point = read_coordinates(text) if self._reaches else None
        if point and is_on_globe(point):
            return Search(Status.FOUND, (Match(self._describe(point), 1.0),))
        return self._geocoder.search(text)

    def _why_not(self, text: str, search: Search) -> str:
        if search.problem:
            return f"cannot be used: {search.problem}"
        if search.matches:
            choices = " or ".join(quoted(match.place.label) for match in search.matches[:3])
            return f"is ambiguous: it may be {choices}; add the district or postcode, or give coordinates"
        if read_coordinates(text):
            return "is not a latitude and a longitude"
        if self._geocoder.has_map:
            return "was not found on the map"
        return "is not an alias or a pair of coordinates, and there is no map to find it on"

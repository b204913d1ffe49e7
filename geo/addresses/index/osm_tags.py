"""What OpenStreetMap's tags say about names and kinds of place."""

import math
import re
from collections.abc import Mapping

from geo.addresses.index.records import FeatureKind
from geo.addresses.text.folding import is_han

Tags = Mapping[str, str]

_OTHER_NAME_KEY = re.compile(r"(?:(?:alt|short|official|loc|int)_)?name(?:_\d|:[a-z]{2,3}(?:-[\w-]+)?)?")
_NAME_SEPARATOR = re.compile(r"\s*;\s*| / ")
_NOT_STREETS = {"bus_stop", "platform", "proposed", "elevator", "services", "rest_area", "raceway"}
_NUMBERED_ROADS = {"motorway", "trunk", "primary", "secondary", "tertiary", "unclassified"}
_ROAD_NUMBER = re.compile(r"[^\W\d]{1,4}[ -]?\d{1,4}\w?|\d{1,4}")
_LANDMARK_KEYS = {"aeroway", "amenity", "building", "craft", "healthcare", "historic", "landuse", "leisure"}
_LANDMARK_KEYS |= {"man_made", "military", "office", "shop", "tourism", "addr:housename", "addr:housenumber"}
_MINOR_AMENITIES = {
    "atm",
    "bench",
    "bicycle_parking",
    "bicycle_rental",
    "charging_station",
    "parking_entrance",
}
_MINOR_AMENITIES |= {"post_box", "recycling", "shelter", "taxi", "telephone", "toilets", "vending_machine"}
_DISTRICT_METRES = {
    "city": 10_000,
    "town": 4_000,
    "borough": 3_000,
    "suburb": 1_500,
    "village": 1_500,
    "quarter": 1_000,
    "neighbourhood": 1_000,
    "hamlet": 800,
    "locality": 800,
}
_LEVELS_ABOVE_ANY_TOWN = ("2", "3", "4", "5")


def names_of(tags: Tags) -> tuple[str, ...]:
    """Every name, the one to show first."""
    shown = tags.get("name") or tags.get("addr:housename") or ""
    if not shown.strip():
        return ()
    others = [value for key, value in tags.items() if _OTHER_NAME_KEY.fullmatch(key)]
    names = [shown, *(name for value in others for name in _NAME_SEPARATOR.split(value))]
    names = [" ".join(name.split()) for name in names if name.strip()]
    if _is_station(tags):
        names = [*map(_as_station, names), *(f"{name} railway station" for name in names)]
    return tuple(dict.fromkeys(names))


def street_names_of(tags: Tags) -> tuple[str, ...]:
    """Its names, and then its road numbers."""
    refs = [it.strip() for it in tags.get("ref", "").split(";") if tags.get("highway") in _NUMBERED_ROADS]
    numbers = [f"Highway {it}" if it.isdecimal() else it for it in refs if _ROAD_NUMBER.fullmatch(it)]
    return tuple(dict.fromkeys([*(names_of(tags) if "name" in tags else ()), *numbers]))


def is_street(tags: Tags) -> bool:
    return tags.get("highway", "platform") not in _NOT_STREETS or tags.get("place") == "square"


def kind_of(tags: Tags, *, is_node: bool) -> FeatureKind | None:
    """The kind of feature that the tags describe; None for one that is no place to meet, such as a river."""
    if tags.get("place") in _DISTRICT_METRES:
        return FeatureKind.DISTRICT
    if tags.get("boundary") == "administrative":
        return FeatureKind.REGION
    if tags.get("amenity") in _MINOR_AMENITIES or tags.get("tourism") in ("information", "artwork"):
        return FeatureKind.MINOR_LANDMARK
    if _is_station(tags) or tags.get("place") == "square" or not _LANDMARK_KEYS.isdisjoint(tags):
        return FeatureKind.LANDMARK
    return FeatureKind.MINOR_LANDMARK if is_node or tags.get("highway") in ("services", "rest_area") else None


def min_radius_metres(tags: Tags) -> float:
    """The radius to assume for a place that the map gives only as a point."""
    if tags.get("boundary") == "administrative" and tags.get("admin_level") in _LEVELS_ABOVE_ANY_TOWN:
        return math.inf
    return _DISTRICT_METRES.get(tags.get("place", ""), 0.0)


def _is_station(tags: Tags) -> bool:
    return tags.get("railway") in ("station", "halt")


def _as_station(name: str) -> str:
    """Add the word for "station", since a station is mapped under the bare name of its town."""
    if re.search("station|bahnhof|gare|estaci|estaç|stazione|вокзал|станция|站$", name.lower()):
        return name
    if is_han(name):
        return f"{name}站"
    return f"станция {name}" if re.search("[а-я]", name) else f"{name} station"

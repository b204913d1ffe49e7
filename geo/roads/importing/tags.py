"""What OpenStreetMap's tags say of a road or a car ferry: its kind, its speed, and what is on it."""

import math
import re
from typing import NamedTuple

from geo.roads.driving import RoadClass
from geo.roads.importing.access import DIRECTIONS, GATES, admits_cars, first_of, road_access, too_small
from geo.roads.importing.conditions import Tags
from geo.roads.network.rules import CLOSED, Rule
from geo.roads.segments import HIGHWAY_KINDS, HIGHWAYS

SHARE_OF_LIMIT = 0.8
# Service roads that nobody should be sent down to save a few seconds.
BACK_WAYS = frozenset({"alley", "driveway", "parking_aisle", "drive-through"})
BACK_WAY_KMH = 8
KMH_PER_UNIT = {"": 1.0, "km/h": 1.0, "kmh": 1.0, "kph": 1.0, "mph": 1.609344, "knots": 1.852}
# Limits given by name, such as "RO:urban", by their last word.
NAMED_LIMITS = {
    "walk": 7,
    "living_street": 10,
    "nsl_restricted": 48,
    "urban": 50,
    "rural": 90,
    "nsl_single": 97,
    "trunk": 100,
    "nsl_dual": 113,
    "motorway": 120,
    "none": 140,
}
SURFACE_KMH = {
    **dict.fromkeys(("unpaved", "gravel", "ground", "dirt", "grass", "pebblestone", "sett"), 40),
    **dict.fromkeys(("cobblestone", "unhewn_cobblestone"), 30),
    **dict.fromkeys(("earth", "sand", "mud"), 15),
}
FERRY_KMH = 15
FERRY_WAIT_SECONDS = 600.0
LONGEST_FERRY_WAIT_SECONDS = 1800.0


class Road(NamedTuple):
    """A way that a car may use at some time. Each pair is forwards, then backwards."""

    highway: int
    road_class: RoadClass
    rules: tuple[Rule, Rule]
    limit_kmh: tuple[float, ...]
    free_kmh: tuple[float, ...]
    toll: bool
    roundabout: bool
    may_stop: bool
    visitors_only: bool
    name: str
    ref: str
    ferry: "Ferry | None"


class Ferry(NamedTuple):
    """The time of the crossing, NaN if it is not mapped, and the wait before it."""

    crossing_seconds: float
    wait_seconds: float


class Controls(NamedTuple):
    """What a node on a road slows traffic with."""

    gate: bool
    signal: bool
    stop_sign: bool
    give_way: bool
    crossing: bool
    calming: bool


def read_road(tags: Tags) -> Road | None:
    """None if it is no road or car ferry, or is never open to cars."""
    is_ferry = tags.get("route") == "ferry"
    highway = "service" if is_ferry else tags.get("highway", "")
    if highway not in HIGHWAY_KINDS or not _passable(tags) or (is_ferry and not admits_cars(tags)):
        return None
    access = road_access(tags)
    if access.forward == access.backward == CLOSED:
        return None
    road_class, usual_kmh = HIGHWAY_KINDS[highway]
    limits = [limit_kmh(tags.get(f"maxspeed:{way}") or tags.get("maxspeed", "")) for way in DIRECTIONS]
    return Road(
        highway=HIGHWAYS.index(highway),
        road_class=road_class,
        rules=(access.forward, access.backward),
        limit_kmh=tuple(limit or math.nan for limit in limits),
        free_kmh=tuple(FERRY_KMH if is_ferry else _free_kmh(tags, limit, usual_kmh) for limit in limits),
        toll=first_of(tags, "toll:motorcar", "toll:motor_vehicle", "toll") == "yes",
        roundabout=tags.get("junction") in ("roundabout", "circular"),
        may_stop=not is_ferry and _may_stop(tags, road_class),
        # A "road" is of unknown kind, and may turn out to be a footpath.
        visitors_only=not is_ferry and (access.visitors_only or highway == "road"),
        name=tags.get("name", ""),
        ref=tags.get("ref", ""),
        ferry=_read_ferry(tags) if is_ferry else None,
    )


def read_controls(tags: Tags) -> Controls:
    highway = tags.get("highway")
    return Controls(
        gate=tags.get("barrier") in GATES,
        signal=highway == "traffic_signals",
        stop_sign=highway == "stop",
        give_way=highway in ("give_way", "mini_roundabout"),
        crossing=highway == "crossing",
        calming=tags.get("traffic_calming", "no") != "no",
    )


def _passable(tags: Tags) -> bool:
    return not (
        "yes" in (tags.get("area"), tags.get("impassable"))
        or tags.get("smoothness") == "impassable"
        or tags.get("service") == "emergency_access"
        or too_small(tags)
    )


def _may_stop(tags: Tags, road_class: RoadClass) -> bool:
    """Not on a flyover either: whoever lives beneath it would be fetched from the next slip road."""
    fast = road_class is RoadClass.MOTORWAY or "yes" in (tags.get("motorroad"), tags.get("expressway"))
    flyover = road_class <= RoadClass.PRIMARY and tags.get("bridge", "no") != "no"
    return not (fast or flyover or tags.get("tunnel", "no") != "no")


def _free_kmh(tags: Tags, limit: float | None, usual_kmh: float) -> float:
    kmh = limit * SHARE_OF_LIMIT if limit else usual_kmh
    kmh = min(kmh, SURFACE_KMH.get(tags.get("surface", ""), kmh))
    return min(kmh, BACK_WAY_KMH) if tags.get("service") in BACK_WAYS else kmh


def limit_kmh(text: str) -> float | None:
    if not text:
        return None
    word = text.lower().split(";")[0].rpartition(":")[2].removeprefix("zone").strip()
    number = re.fullmatch(r"(\d{1,3}(?:\.\d+)?)\s*([a-z/]*)", word)
    if number and number[2] in KMH_PER_UNIT and float(number[1]) >= 1:
        return float(number[1]) * KMH_PER_UNIT[number[2]]
    return NAMED_LIMITS.get(word)


def _read_ferry(tags: Tags) -> Ferry:
    """A car waits for half the time between two sailings."""
    interval = _duration_seconds(tags.get("interval", ""))
    wait = min(interval / 2, LONGEST_FERRY_WAIT_SECONDS) if interval else FERRY_WAIT_SECONDS
    return Ferry(_duration_seconds(tags.get("duration", "")) or math.nan, wait)


def _duration_seconds(text: str) -> float:
    """Of "15", "00:15", "00:15:00" or "PT15M"; 0 if it cannot be read."""
    for pattern in (
        r"()(\d{1,4})(?: ?min)?()",
        r"(\d{1,2}):(\d\d)(?::(\d\d))?",
        r"PT(?:(\d{1,2})H)?(?:(\d{1,4})M)?(?:(\d{1,5})S)?",
    ):
        if match := re.fullmatch(pattern, text.strip()):
            hours, minutes, seconds = (int(part or 0) for part in match.groups())
            return 3600 * hours + 60 * minutes + seconds
    return 0

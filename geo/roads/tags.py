"""What OpenStreetMap's tags mean for a private car."""

import re
from collections.abc import Iterator, Mapping
from enum import IntEnum
from typing import NamedTuple

from geo.roads.driving import RoadClass

Tags = Mapping[str, str]

# The class, and the usual km/h where no limit is mapped.
HIGHWAYS = {
    "motorway": (RoadClass.MOTORWAY, 90),
    "motorway_link": (RoadClass.MOTORWAY, 45),
    "trunk": (RoadClass.TRUNK, 80),
    "trunk_link": (RoadClass.TRUNK, 40),
    "primary": (RoadClass.PRIMARY, 60),
    "primary_link": (RoadClass.PRIMARY, 30),
    "secondary": (RoadClass.SECONDARY, 50),
    "secondary_link": (RoadClass.SECONDARY, 25),
    "tertiary": (RoadClass.TERTIARY, 40),
    "tertiary_link": (RoadClass.TERTIARY, 20),
    "unclassified": (RoadClass.RESIDENTIAL, 25),
    "residential": (RoadClass.RESIDENTIAL, 25),
    "road": (RoadClass.RESIDENTIAL, 20),
    "living_street": (RoadClass.RESIDENTIAL, 10),
    "service": (RoadClass.SERVICE, 15),
}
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
CAR_MODES = ("motorcar", "motor_vehicle", "vehicle")
ACCESS_KEYS = (*CAR_MODES, "access")
DIRECTED_ACCESS_KEYS = [
    tuple(key for mode in ACCESS_KEYS for key in (f"{mode}:{direction}", mode))
    for direction in ("forward", "backward")
]
CAR_SIZE = {"maxheight": 1.8, "maxwidth": 1.8}
PASSABLE_BARRIERS = frozenset(
    {"no", "entrance", "toll_booth", "border_control", "cattle_grid", "height_restrictor", "arch"}
    | {"sally_port", "bump_gate", "coupure"}
)
GATES = frozenset({"gate", "lift_gate", "swing_gate", "sliding_gate"})
GATE_SECONDS = 30.0
SIGNAL_SECONDS = 4.0


class Access(IntEnum):
    CLOSED = 0
    VISITORS = 1
    OPEN = 2


ACCESS_VALUES = {
    **dict.fromkeys(("yes", "permissive", "designated", "public", "discouraged"), Access.OPEN),
    **dict.fromkeys(("destination", "customers", "customer", "visitors"), Access.VISITORS),
    **dict.fromkeys(("no", "private", "permit", "residents", "delivery", "restricted"), Access.CLOSED),
    **dict.fromkeys(("agricultural", "forestry", "emergency", "military", "official"), Access.CLOSED),
    **dict.fromkeys(("psv", "bus", "taxi", "hov", "foot"), Access.CLOSED),
}


class Road(NamedTuple):
    """A way that a car may use. The speed of a closed direction is zero."""

    road_class: RoadClass
    forward_kmh: float
    backward_kmh: float
    toll: bool
    may_stop: bool
    visitors_only: bool
    name: str
    ref: str


def read_road(tags: Tags) -> Road | None:
    highway = tags.get("highway", "")
    if highway not in HIGHWAYS or not _passable(tags):
        return None
    road_class, usual_kmh = HIGHWAYS[highway]
    forward, backward = _access_each_way(tags)
    if forward is backward is Access.CLOSED:
        return None
    return Road(
        road_class=road_class,
        forward_kmh=0.0 if forward is Access.CLOSED else _kmh(tags, "forward", usual_kmh),
        backward_kmh=0.0 if backward is Access.CLOSED else _kmh(tags, "backward", usual_kmh),
        toll=_first(tags, "toll:motorcar", "toll:motor_vehicle", "toll") == "yes",
        may_stop=_may_stop(tags, road_class),
        # A "road" is of unknown kind, and may turn out to be a footpath.
        visitors_only=Access.OPEN not in (forward, backward) or highway == "road",
        name=tags.get("name", ""),
        ref=tags.get("ref", ""),
    )


def blocks_cars(tags: Tags) -> bool:
    """Whether a node on a road cannot be driven through."""
    barrier = tags.get("barrier", "no")
    if tags.get("locked") == "yes" or _too_small(tags):
        return True
    if (access := _access(tags, ACCESS_KEYS)) is not None:
        return access is Access.CLOSED
    if barrier == "kerb":
        return tags.get("kerb") == "raised" and tags.get("highway") != "crossing"
    return barrier not in PASSABLE_BARRIERS and barrier not in GATES


def delay_seconds(tags: Tags) -> float:
    """The usual wait at a node on a road."""
    if tags.get("barrier") in GATES:
        return GATE_SECONDS
    return SIGNAL_SECONDS if tags.get("highway") == "traffic_signals" else 0.0


def turn_rule(tags: Tags) -> str:
    """A relation's rule for cars, such as "no_left_turn"; empty if it has none."""
    if not {mode.strip() for mode in tags.get("except", "").split(";")}.isdisjoint(CAR_MODES):
        return ""
    rule = _first(tags, *(f"restriction:{mode}" for mode in CAR_MODES))
    if not rule and tags.get("type", "").removeprefix("restriction:") in ("restriction", *CAR_MODES):
        rule = tags.get("restriction", "")
    return rule if rule.startswith(("no_", "only_")) and not rule.endswith("_on_red") else ""


def _first(tags: Tags, *keys: str) -> str:
    return next((tags[key] for key in keys if key in tags), "")


def _passable(tags: Tags) -> bool:
    return not (
        "yes" in (tags.get("area"), tags.get("impassable"))
        or tags.get("smoothness") == "impassable"
        or tags.get("service") == "emergency_access"
        or _too_small(tags)
    )


def _may_stop(tags: Tags, road_class: RoadClass) -> bool:
    """Not on a flyover either: whoever lives beneath it would be fetched from the next slip road."""
    fast = road_class is RoadClass.MOTORWAY or "yes" in (tags.get("motorroad"), tags.get("expressway"))
    flyover = road_class <= RoadClass.PRIMARY and tags.get("bridge", "no") != "no"
    return not (fast or flyover or tags.get("tunnel", "no") != "no")


def _too_small(tags: Tags) -> bool:
    for key, car_metres in CAR_SIZE.items():
        limit = key in tags and re.fullmatch(r"(\d+(?:\.\d+)?) ?m?", tags[key])
        if limit and 0 < float(limit[1]) < car_metres:
            return True
    return False


def _directions(tags: Tags) -> tuple[bool, bool]:
    oneway = _first(tags, *(f"oneway:{mode}" for mode in CAR_MODES), "oneway")
    if oneway in ("no", "false", "0", "alternating"):
        return True, True
    if oneway in ("-1", "reverse"):
        return False, True
    if oneway == "reversible":
        return False, False
    implied = tags.get("junction") in ("roundabout", "circular") or tags["highway"] == "motorway"
    return True, not (implied or oneway in ("yes", "true", "1"))


def _access(tags: Tags, keys: tuple[str, ...]) -> Access | None:
    """The verdict of the most specific key that gives one; of a list, its most open value."""
    for key in keys:
        if key in tags:
            values = (value.strip() for value in tags[key].split(";"))
            if verdicts := [ACCESS_VALUES[value] for value in values if value in ACCESS_VALUES]:
                return max(verdicts)
    return None


def _access_each_way(tags: Tags) -> Iterator[Access]:
    for allowed, keys in zip(_directions(tags), DIRECTED_ACCESS_KEYS, strict=True):
        access = _access(tags, keys) if allowed else Access.CLOSED
        yield Access.OPEN if access is None else access


def _kmh(tags: Tags, direction: str, usual_kmh: float) -> float:
    limit = _limit_kmh(tags.get(f"maxspeed:{direction}") or tags.get("maxspeed", ""))
    kmh = limit * SHARE_OF_LIMIT if limit else usual_kmh
    kmh = min(kmh, SURFACE_KMH.get(tags.get("surface", ""), kmh))
    return min(kmh, BACK_WAY_KMH) if tags.get("service") in BACK_WAYS else kmh


def _limit_kmh(text: str) -> float | None:
    if not text:
        return None
    word = text.lower().split(";")[0].rpartition(":")[2].removeprefix("zone").strip()
    number = re.fullmatch(r"(\d{1,3}(?:\.\d+)?)\s*([a-z/]*)", word)
    if number and number[2] in KMH_PER_UNIT and float(number[1]) >= 1:
        return float(number[1]) * KMH_PER_UNIT[number[2]]
    return NAMED_LIMITS.get(word)

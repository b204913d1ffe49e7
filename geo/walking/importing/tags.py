"""What OpenStreetMap's tags say of walking along a way, of stopping on it, and of places to meet."""

import re
from enum import IntEnum
from typing import NamedTuple

from geo.roads.importing.access import first_of
from geo.roads.importing.conditions import Tags
from geo.roads.importing.doors import FAST_ROAD_KMH
from geo.roads.importing.tags import BACK_WAYS, limit_kmh
from geo.roads.segments import HIGHWAYS
from geo.walking.points import MeetingKind

PATHS = frozenset({"footway", "path", "steps", "pedestrian", "track", "platform"})
PATHS_IF_SIGNED = frozenset({"cycleway", "bridleway"})
BUS_ROADS = frozenset({"busway", "bus_guideway"})
WAYS = frozenset({*HIGHWAYS, *PATHS, *PATHS_IF_SIGNED, *BUS_ROADS})
SIDES = ("", ":both", ":left", ":right")
PAVEMENTS = frozenset({"yes", "both", "left", "right"})
# From this limit up, no car stops in the lane, and nobody walks where the map says there is no pavement.
OPEN_ROAD_KMH = 80.0
SOLID_BARRIERS = frozenset({"wall", "fence", "hedge", "retaining_wall", "ditch", "full-height_turnstile"})
# The three ways of tagging it: `parking:lane:left=no_stopping`, `parking:condition:*` and `*:restriction`.
NO_STOPPING = re.compile(r"no_stopping|no_standing|fire_lane")
PUBLIC_CAR_PARKS = frozenset({"yes", "public", "permissive", "designated", "unknown"})
OPEN_AIR_CAR_PARKS = frozenset({"surface", "street_side", "layby", "yes"})


class Foot(IntEnum):
    """Who may walk there. A `PRIVATE` way is for those whose door is on it."""

    CLOSED = 0
    PRIVATE = 1
    OPEN = 2


FOOT_VALUES = {
    **dict.fromkeys(("yes", "designated", "permissive", "public", "official", "destination"), Foot.OPEN),
    **dict.fromkeys(("private", "customers", "permit", "residents", "delivery", "restricted"), Foot.PRIVATE),
    **dict.fromkeys(("agricultural", "forestry", "psv", "bus", "emergency"), Foot.PRIVATE),
    **dict.fromkeys(("no", "use_sidepath", "military", "discouraged"), Foot.CLOSED),
}


class Way(NamedTuple):
    """A road or a path. `may_pull_in` is about the road's own tags, whether or not a car can get there."""

    highway: str
    name: str
    foot: Foot
    on_the_ground: bool
    may_pull_in: bool
    is_fast: bool


def read_way(tags: Tags) -> Way:
    highway = tags.get("highway", "")
    on_the_ground = all(tags.get(key, "no") == "no" for key in ("bridge", "tunnel"))
    kmh = limit_kmh(tags.get("maxspeed", ""))
    if highway.startswith("trunk"):
        is_fast = kmh is None or kmh >= FAST_ROAD_KMH
    else:
        is_fast = kmh is not None and kmh >= OPEN_ROAD_KMH
    may_pull_in = (
        highway in HIGHWAYS
        and on_the_ground
        and not highway.endswith("_link")
        and tags.get("junction") not in ("roundabout", "circular")
        and tags.get("service") not in BACK_WAYS - {"parking_aisle"}
        and not any(key.startswith("parking:") and NO_STOPPING.search(value) for key, value in tags.items())
    )
    name = spoken(tags.get("name") or tags.get("ref", ""))
    return Way(highway, name, _foot(tags, highway, is_fast=is_fast), on_the_ground, may_pull_in, is_fast)


def barrier_foot(tags: Tags) -> Foot:
    """Gates, stiles and bollards let a walker by unless their tags say otherwise."""
    if tags.get("locked") == "yes" and tags.get("foot") not in ("yes", "designated"):
        return Foot.CLOSED
    return _signed(tags, Foot.CLOSED if tags.get("barrier") in SOLID_BARRIERS else Foot.OPEN)


def site_kind(tags: Tags) -> MeetingKind | None:
    """The kind of meeting point that a node or an area is, if any."""
    amenity, highway = tags.get("amenity"), tags.get("highway")
    if highway == "bus_stop" or (tags.get("public_transport") == "platform" and tags.get("bus") == "yes"):
        return MeetingKind.BUS_STOP
    is_public = (first_of(tags, "motorcar", "motor_vehicle", "access") or "yes") in PUBLIC_CAR_PARKS
    is_outside = (
        tags.get("parking", "surface") in OPEN_AIR_CAR_PARKS and tags.get("location") != "underground"
    )
    if not (is_public and is_outside and (amenity in ("parking", "car_pooling") or highway == "rest_area")):
        return None
    if amenity == "car_pooling" or tags.get("carpool") in ("yes", "designated"):
        return MeetingKind.CARPOOL
    if tags.get("park_ride", "no") != "no":
        return MeetingKind.PARK_AND_RIDE
    is_lay_by = highway == "rest_area" or tags.get("parking") == "layby"
    return MeetingKind.LAY_BY if is_lay_by else MeetingKind.CAR_PARK


def spoken(name: str) -> str:
    """The first of several names, on one line."""
    return " ".join(name.split(";")[0].split())


def _foot(tags: Tags, highway: str, *, is_fast: bool) -> Foot:
    if highway.startswith("motorway") or tags.get("motorroad") == "yes":
        return Foot.CLOSED
    if tags.get("sac_scale", "hiking") != "hiking" or tags.get("indoor", "no") != "no":
        return Foot.CLOSED
    pavements = {tags[key] for side in SIDES if (key := f"sidewalk{side}") in tags}
    is_risky = is_fast and pavements.isdisjoint(PAVEMENTS) and (pavements or highway.startswith("trunk"))
    needs_a_sign = is_risky or highway in PATHS_IF_SIGNED or highway in BUS_ROADS
    return Foot.CLOSED if needs_a_sign and "foot" not in tags else _signed(tags, Foot.OPEN)


def _signed(tags: Tags, otherwise: Foot) -> Foot:
    """The most specific tag wins. A walk is the same at every hour, so what ever closes is not public."""
    verdicts = (FOOT_VALUES.get(tags.get(key, "").split(";")[0]) for key in ("foot", "access"))
    foot = next((verdict for verdict in verdicts if verdict is not None), otherwise)
    has_hours = tags.get("opening_hours", "24/7") != "24/7" or "foot:conditional" in tags
    return min(foot, Foot.PRIVATE) if has_hours else foot

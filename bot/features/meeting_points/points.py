"""The meeting points of members' doors. Call it off the event loop."""

import threading
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from weakref import WeakKeyDictionary

from bot.core.region import Region
from bot.planning.meeting_points import Door, for_engine, shortlists
from geo.roads.source import Roads
from matching.commuter import Commuter, MeetingPoint, Role
from storage.models.member import Preferences, SavedPlace
from storage.models.ride import Meeting
from storage.people.communities import Community

POINTS_A_DOOR = 4
MOST_DOORS_REMEMBERED = 20_000

Listed = tuple[SavedPlace, ...]
_Shortlists = dict[tuple[Door, Listed], tuple[MeetingPoint, ...]]

# Every search weighs the same neighbours again, and a shortlist never changes.
_remembered: WeakKeyDictionary[Roads, _Shortlists] = WeakKeyDictionary()
_lock = threading.Lock()


def walk_metres(preferences: Preferences, community: Community) -> int:
    """How far a member walks to or from a car."""
    if preferences.walk_metres is not None:
        return preferences.walk_metres
    return community.walk_metres if preferences.usual_walk else 0


def any_known(region: Region, community: Community) -> bool:
    """Whether walking could lead anywhere."""
    return region.map is not None or bool(community.meeting_points)


def with_points(region: Region, commuters: Sequence[tuple[Commuter[int], Listed]]) -> list[Commuter[int]]:
    """Each commuter with their points, given those that their organiser has listed."""
    keys = {
        number: (
            (Door(one.home, one.work, one.walk_metres), listed),
            (Door(one.work, one.home, one.walk_metres), listed),
        )
        for number, (one, listed) in enumerate(commuters)
        if one.walk_metres and one.role is not Role.DRIVER
    }
    found = _shortlists(region, {key for pair in keys.values() for key in pair})
    return [
        replace(one, home_points=found[keys[number][0]], work_points=found[keys[number][1]])
        if number in keys
        else one
        for number, (one, _) in enumerate(commuters)
    ]


def stored(region: Region, point: MeetingPoint | None, listed: Listed) -> Meeting | None:
    """The engine's point in the form that a ride keeps."""
    if point is None:
        return None
    mapped = region.roads.meeting_point_at(point.location, _labelled(listed))
    if mapped is None:
        raise LookupError("the engine chose a meeting point that the map does not have")
    lat, lon = point.location
    return Meeting(mapped.kind, mapped.names, (lat, lon), round(point.walk_metres), round(point.walk_seconds))


def _shortlists(region: Region, wanted: set[tuple[Door, Listed]]) -> _Shortlists:
    if not wanted:
        return {}
    with _lock:
        known = _remembered.setdefault(region.roads, {})
        found = {key: known[key] for key in wanted if key in known}
    missing: dict[Listed, list[Door]] = defaultdict(list)
    for door, listed in wanted - found.keys():
        missing[listed].append(door)
    for listed, doors in missing.items():
        walks = shortlists(
            doors, region.roads, region.map, region.routing, _labelled(listed), most=POINTS_A_DOOR
        )
        found |= {(door, listed): for_engine(own) for door, own in zip(doors, walks, strict=True)}
    with _lock:
        if len(known) > MOST_DOORS_REMEMBERED:
            known.clear()
        known |= found
    return found


def _labelled(listed: Listed) -> list[tuple[str, tuple[float, float]]]:
    return [(place.label, place.point) for place in listed]

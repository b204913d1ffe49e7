"""The organiser lists meeting points of their own."""

import asyncio
import hashlib
from dataclasses import replace

from bot.core.errors import Refusal, RefusedError
from bot.core.unit_of_work import UnitOfWork
from bot.telegram.buttons import MOST_BUTTONS
from geo.errors import MapError
from storage.models.member import SavedPlace
from storage.people import communities
from storage.people.communities import Community

MOST_LISTED = MOST_BUTTONS


async def add(unit: UnitOfWork, community: Community, name: str, place: SavedPlace) -> Community:
    """List a point, in place of any of that name."""
    others = tuple(it for it in community.meeting_points if it.label != name)
    if len(others) >= MOST_LISTED:
        raise RefusedError(Refusal.TOO_MANY_POINTS)
    try:
        await asyncio.to_thread(unit.region.roads.listed_point, name, place.point)
    except MapError:
        raise RefusedError(Refusal.NO_SAFE_STOP) from None
    return _save(unit, community, (*others, SavedPlace(name, place.area, place.point)))


def remove(unit: UnitOfWork, community: Community, key: str) -> Community:
    """Rides that are arranged keep the point until they are routed again."""
    return _save(unit, community, tuple(it for it in community.meeting_points if key_of(it) != key))


def key_of(place: SavedPlace) -> str:
    """What a button names a point by, since a name may be too long for one."""
    return hashlib.blake2s(place.label.encode(), digest_size=6).hexdigest()


def _save(unit: UnitOfWork, community: Community, points: tuple[SavedPlace, ...]) -> Community:
    changed = replace(community, meeting_points=points)
    unit.write(communities.save, changed)
    return changed

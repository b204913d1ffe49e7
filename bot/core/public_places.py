"""A member's places as they count for everybody who has not agreed to ride with them."""

import asyncio
import time
from dataclasses import replace
from functools import partial

from bot.core.region import Region
from bot.core.unit_of_work import UnitOfWork
from geo.blocks import Blocks, blur
from geo.place import Place, Point
from geo.roads.source import seconds_on_foot
from storage.models.member import Commute, SavedPlace
from storage.people import members
from storage.people.communities import Community
from storage.people.members import Ends

BATCH, REST_PER_WORK = 100, 2


def public_places(blocks: Blocks, commute: Commute) -> tuple[SavedPlace, SavedPlace]:
    """Home and work. They are the same wherever in its block each door is."""
    work, walk_metres = blocks.of_workplace(commute.work.point)
    return _saved(blocks.of_home(commute.home.point)), _saved(work, seconds_on_foot(walk_metres))


def public_ends(blocks: Blocks, commute: Commute) -> Ends:
    home, work = public_places(blocks, commute)
    return Ends(home.point, work.point, blocks.map_id)


def sites_of(region: Region, community: Community) -> dict[Point, SavedPlace]:
    """By cell, the places that an organiser has named for everybody. The community's own come first."""
    named = [*map(_saved, region.aliases.values()), *community.scheme.workplaces]
    return {blur(it.point): replace(it, label=it.area) for it in named}


async def store_public_points(unit: UnitOfWork) -> None:
    """The nearest members are picked by stored points, which another map would move."""
    after_id: int | None = 0
    while after_id is not None:
        began = time.monotonic()
        after_id = await unit.run_separately(partial(_store_batch, after_id=after_id))
        # A metropolis takes a minute, in which the chat must keep most of the processor.
        await asyncio.sleep(0 if after_id is None else REST_PER_WORK * (time.monotonic() - began))


async def _store_batch(unit: UnitOfWork, after_id: int) -> int | None:
    """The last id of a full batch."""
    blocks = unit.region.blocks
    moved = await unit.read(members.placed_on_another_map, blocks.map_id, after_id, BATCH)
    for member in moved:
        if member.commute:
            unit.at_commit(members.set_ends, member, public_ends(blocks, member.commute))
        await asyncio.sleep(0)
    return moved[-1].id if len(moved) == BATCH else None


def _saved(place: Place, walk_seconds: int = 0) -> SavedPlace:
    return SavedPlace(place.label, place.area, (place.point.lat, place.point.lon), walk_seconds)

"""Changes what an organiser has listed for a community."""

import hashlib
from dataclasses import replace
from datetime import date
from typing import Any

from bot.core import jobs, workdays
from bot.core.errors import Refusal, RefusedError
from bot.core.unit_of_work import UnitOfWork
from storage.models.member import Hours, SavedPlace
from storage.people import communities
from storage.people.communities import Community

MOST_OF_A_KIND = 12
_LISTS = ("workplaces", "shifts", "closures")

Item = SavedPlace | Hours | tuple[date, date]


def add(unit: UnitOfWork, community: Community, kind: str, item: Item) -> Community:
    """`kind` names a list of the scheme. Closures that are over are dropped."""
    today = workdays.today(community.zone, unit.now)
    kept = [
        it
        for it in getattr(community.scheme, kind)
        if it != item and not (isinstance(it, tuple) and it[1] < today)
    ]
    if len(kept) >= MOST_OF_A_KIND:
        raise RefusedError(Refusal.LIST_FULL)
    return change(unit, community, **{kind: (*kept, item)})


def remove(unit: UnitOfWork, community: Community, key: str) -> Community:
    lists = {
        kind: tuple(it for it in getattr(community.scheme, kind) if key_of(it) != key) for kind in _LISTS
    }
    return change(unit, community, **lists)


def change(unit: UnitOfWork, community: Community, **fields: Any) -> Community:
    scheme = replace(community.scheme, **fields)
    unit.write(communities.replace_scheme, community, scheme)
    unit.schedule(jobs.closures(community.id, unit.now))
    return replace(community, scheme=scheme)


def key_of(item: Item) -> str:
    """What a button names an item by."""
    return hashlib.blake2s(repr(item).encode(), digest_size=6).hexdigest()

"""Members, saved under a version so that work done on an old copy cannot commit."""

import math
from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import NamedTuple

from pydantic import TypeAdapter
from sqlalchemy import Connection, Select, bindparam, delete, insert, select, update

from storage.errors import Conflict
from storage.models.member import Member
from storage.statements import select_in
from storage.tables.people import members, memberships


class Ends(NamedTuple):
    """Where a member counts as living and working, and the map that has those points."""

    home: tuple[float, float]
    work: tuple[float, float]
    map_id: str | None = None


PROFILE = TypeAdapter(Member)
PROFILES = select(members.c.id, members.c.profile)
BY_ID = select(members.c.profile).where(members.c.id == bindparam("id"))
_REPLACE = update(members).where(
    members.c.id == bindparam("member_id"), members.c.version == bindparam("seen")
)
_VERSIONS = select(members.c.id, members.c.version)


def get(connection: Connection, member_id: int) -> Member | None:
    profile = connection.scalar(BY_ID, {"id": member_id})
    return parsed(profile) if profile else None


# An update and its jobs read one member again and again, and each search the same thousand neighbours.
@lru_cache(maxsize=2048)
def parsed(profile: str) -> Member:
    return PROFILE.validate_json(profile)


def get_many(connection: Connection, ids: Collection[int]) -> dict[int, Member]:
    rows = select_in(connection, PROFILES, members.c.id, ids)
    return {row.id: parsed(row.profile) for row in rows}


def save(connection: Connection, member: Member, ends: Ends | None = None) -> None:
    """Store `member`, whose version must be one more than the stored one.

    `nearest_candidates` takes them to live and work at the `ends`, or else at their own places.
    """
    row: dict[str, object] = {
        "version": member.version,
        "profile": PROFILE.dump_json(member).decode(),
        "candidate": member.candidate,
        "organiser": member.admin or bool(member.organises),
    }
    if member.commute:
        row |= _columns(ends or Ends(member.commute.home.point, member.commute.work.point))
    if member.version == 1:
        connection.execute(insert(members), {"id": member.id, **row})
        return
    if not connection.execute(_REPLACE, row | {"member_id": member.id, "seen": member.version - 1}).rowcount:
        raise Conflict


def placed_on_another_map(connection: Connection, map_id: str, after_id: int, limit: int) -> list[Member]:
    """In the order of their ids."""
    query = select(members.c.profile).where(
        members.c.id > after_id, members.c.home_lat.is_not(None), members.c.map_id.is_distinct_from(map_id)
    )
    return list(map(PROFILE.validate_json, connection.scalars(query.order_by(members.c.id).limit(limit))))


def set_ends(connection: Connection, member: Member, ends: Ends) -> None:
    """Unless the member has been saved since."""
    connection.execute(_REPLACE, _columns(ends) | {"member_id": member.id, "seen": member.version})


def _columns(ends: Ends) -> dict[str, object]:
    names = "home_lat", "home_lon", "work_lat", "work_lon", "map_id"
    return dict(zip(names, (*ends.home, *ends.work, ends.map_id), strict=True))


def require_unchanged(connection: Connection, versions: Mapping[int, int]) -> None:
    rows = select_in(connection, _VERSIONS, members.c.id, versions)
    if {row.id: row.version for row in rows} != versions:
        raise Conflict


def erase(connection: Connection, member_id: int) -> None:
    connection.execute(delete(members).where(members.c.id == member_id))


def suspended(connection: Connection) -> list[Member]:
    idle = connection.scalars(select(members.c.profile).where(~members.c.candidate))
    return [member for member in map(PROFILE.validate_json, idle) if member.suspended]


def organisers(connection: Connection) -> list[Member]:
    """Those who were made so in the chat."""
    return list(
        map(PROFILE.validate_json, connection.scalars(select(members.c.profile).where(members.c.organiser)))
    )


def of_community(connection: Connection, community_id: str) -> list[Member]:
    query = select(members.c.profile).join(memberships).where(memberships.c.community_id == community_id)
    return list(map(PROFILE.validate_json, connection.scalars(query)))


def candidates(connection: Connection, community_id: str) -> list[int]:
    return list(connection.scalars(_candidates_in([community_id]).order_by(members.c.id)))


def nearest_candidates(
    connection: Connection, community_ids: Collection[str], ends: Ends, limit: int
) -> list[int]:
    """Candidates, those whose home and work are nearest to these first."""
    (home_lat, home_lon), (work_lat, work_lon) = ends.home, ends.work
    shrink = math.cos(math.radians(home_lat))
    gaps = (
        members.c.home_lat - home_lat,
        members.c.work_lat - work_lat,
        (members.c.home_lon - home_lon) * shrink,
        (members.c.work_lon - work_lon) * shrink,
    )
    distance = sum((gap * gap for gap in gaps[1:]), gaps[0] * gaps[0])
    return list(
        connection.scalars(_candidates_in(community_ids).order_by(distance, members.c.id).limit(limit))
    )


def _candidates_in(community_ids: Collection[str]) -> Select[tuple[int]]:
    inside = select(memberships.c.member_id).where(memberships.c.community_id.in_(community_ids))
    return select(members.c.id).where(members.c.candidate, members.c.id.in_(inside))

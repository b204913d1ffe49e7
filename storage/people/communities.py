"""Communities, who belongs to them, and their invitations."""

from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass
from datetime import date, datetime, time
from functools import lru_cache
from typing import Any
from zoneinfo import ZoneInfo

from pydantic import TypeAdapter
from sqlalchemy import Connection, bindparam, delete, func, insert, select, update

from storage.errors import Conflict
from storage.models.member import Hours, SavedPlace
from storage.statements import select_in, upsert
from storage.tables.people import communities, invitations, member_links, members, memberships

# The community of those who came without an invitation. The deployment's settings describe it.
EVERYONE = "everyone"
_PLACES = TypeAdapter(tuple[SavedPlace, ...])
_ALL = select(communities)
_MEMBERSHIPS = select(memberships.c.member_id, memberships.c.community_id).order_by(
    memberships.c.joined_at.desc(), memberships.c.community_id
)


@dataclass(frozen=True)
class Scheme:
    """What an organiser has listed for a community. It is kept as JSON.

    `closures` are first and last dates, and `holidays` is a code such as GB-WLS. `used_code` is a hash of the
    last set-up link that made somebody an organiser.
    """

    workplaces: tuple[SavedPlace, ...] = ()
    shifts: tuple[Hours, ...] = ()
    closures: tuple[tuple[date, date], ...] = ()
    holidays: str = ""
    used_code: str = ""


_SCHEME = TypeAdapter(Scheme)


@dataclass(frozen=True)
class Community:
    """A group whose members may be matched, with its clock, units and prices.

    `driver_extra_minutes` and `walk_metres` hold for members who have not chosen their own.
    """

    id: str
    name: str
    timezone: str
    run_time: time
    currency: str
    distance_unit: str
    price_per_km: float
    toll_per_km: float
    group_id: int | None = None
    driver_extra_minutes: int = 10
    walk_metres: int = 0
    meeting_points: tuple[SavedPlace, ...] = ()
    # What the organiser tells somebody who is left at work.
    ride_home_text: str = ""
    members_invite: bool = False
    # What the bot speaks in the community's group.
    language: str = "en"
    scheme: Scheme = Scheme()

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)


@dataclass(frozen=True)
class Invitation:
    """The code of a link that joins a community."""

    code: str
    community_id: str
    created_at: datetime


LATEST_FIRST = (memberships.c.joined_at.desc(), communities.c.id)
OF_MEMBER = (
    select(communities)
    .join(memberships)
    .where(memberships.c.member_id == bindparam("id"))
    .order_by(*LATEST_FIRST)
)


def get(connection: Connection, community_id: str) -> Community | None:
    row = connection.execute(select(communities).where(communities.c.id == community_id)).first()
    return from_row(row) if row else None


def of_group(connection: Connection, group_id: int) -> Community | None:
    row = connection.execute(select(communities).where(communities.c.group_id == group_id)).first()
    return from_row(row) if row else None


def get_all(connection: Connection) -> list[Community]:
    return [from_row(row) for row in connection.execute(select(communities).order_by(communities.c.name))]


def of_member(connection: Connection, member_id: int) -> list[Community]:
    """The latest joined comes first."""
    return [from_row(row) for row in connection.execute(OF_MEMBER, {"id": member_id})]


def of_members(connection: Connection, member_ids: Collection[int]) -> dict[int, list[Community]]:
    """Each member's communities, the latest joined first."""
    rows = list(select_in(connection, _MEMBERSHIPS, memberships.c.member_id, member_ids))
    named = select_in(connection, _ALL, communities.c.id, {row.community_id for row in rows})
    by_id = {row.id: from_row(row) for row in named}
    found: dict[int, list[Community]] = {member_id: [] for member_id in member_ids}
    for member_id, community_id in rows:
        found[member_id].append(by_id[community_id])
    return found


def member_ids(connection: Connection, community_id: str, after_id: int, limit: int) -> list[int]:
    query = select(memberships.c.member_id).filter_by(community_id=community_id)
    return list(
        connection.scalars(
            query.where(memberships.c.member_id > after_id).order_by(memberships.c.member_id).limit(limit)
        )
    )


def registered(connection: Connection, community_id: str) -> int:
    inside = select(func.count()).select_from(memberships.join(members))
    return (
        connection.scalar(
            inside.where(memberships.c.community_id == community_id, members.c.home_lat.is_not(None))
        )
        or 0
    )


def last_rode(
    connection: Connection, community_id: str, member_ids: Collection[int]
) -> dict[int, date | None]:
    """For those who belong to the community."""
    query = select(memberships.c.member_id, memberships.c.last_rode).filter_by(community_id=community_id)
    return dict(connection.execute(query.where(memberships.c.member_id.in_(member_ids))).all())


def note_ride(
    connection: Connection, community_id: str, member_id: int, before: date | None, day: date
) -> None:
    """Two rides that end together must not both count the member as new that month."""
    own = update(memberships).filter_by(community_id=community_id, member_id=member_id, last_rode=before)
    if not connection.execute(own.values(last_rode=day)).rowcount:
        raise Conflict


def save(connection: Connection, community: Community) -> None:
    row = asdict(community) | {"meeting_points": _PLACES.dump_json(community.meeting_points).decode()}
    row["scheme"] = _SCHEME.dump_json(community.scheme).decode()
    upsert(connection, communities, row, replacing=row.keys() - {"id"})


def set_group(connection: Connection, community_id: str, group_id: int) -> None:
    connection.execute(update(communities).filter_by(id=community_id).values(group_id=group_id))


def replace_scheme(connection: Connection, community: Community, scheme: Scheme) -> None:
    """Raises `Conflict` if somebody else has changed it since `community` was read."""
    stored = get(connection, community.id)
    if stored is None or stored.scheme != community.scheme:
        raise Conflict
    connection.execute(
        update(communities).filter_by(id=community.id).values(scheme=_SCHEME.dump_json(scheme).decode())
    )


def join(connection: Connection, member_id: int, community_id: str, now: datetime) -> None:
    upsert(connection, memberships, {"member_id": member_id, "community_id": community_id, "joined_at": now})


def leave(connection: Connection, member_id: int, community_id: str) -> None:
    for table in (memberships, member_links):
        connection.execute(delete(table).filter_by(member_id=member_id, community_id=community_id))


def invite(connection: Connection, invitation: Invitation) -> None:
    connection.execute(insert(invitations), asdict(invitation))


def revoke(connection: Connection, community_id: str, code: str) -> None:
    connection.execute(delete(invitations).filter_by(community_id=community_id, code=code))


def invitations_to(connection: Connection, community_id: str) -> list[Invitation]:
    query = select(invitations).filter_by(community_id=community_id).order_by(invitations.c.created_at)
    return [Invitation(*row) for row in connection.execute(query)]


def invited_to(connection: Connection, code: str) -> Community | None:
    row = connection.execute(select(communities).join(invitations).where(invitations.c.code == code)).first()
    return from_row(row) if row else None


def from_row(row: Sequence[Any]) -> Community:
    """From the values of the table's columns, in their order."""
    return _parsed(tuple(row))


# Every update reads its community, which seldom changes.
@lru_cache(maxsize=256)
def _parsed(row: tuple[Any, ...]) -> Community:
    values = dict(zip(communities.c.keys(), row, strict=True))
    values["meeting_points"] = _PLACES.validate_json(values["meeting_points"])
    values["scheme"] = _SCHEME.validate_json(values["scheme"])
    return Community(**values)

"""The members who are waiting for a match on a date, and since when."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import asdict, dataclass
from datetime import date, datetime

from sqlalchemy import Connection, bindparam, delete, select

from storage.statements import upsert
from storage.tables.people import memberships
from storage.tables.rides import waiting

_FROM_DATE = select(waiting).where(waiting.c.date >= bindparam("first")).order_by(waiting.c.date)
_OF_MEMBER = _FROM_DATE.where(waiting.c.member_id == bindparam("id"))
# As a subquery for each who waits. With IN, SQLite would first list the whole community.
_IN_COMMUNITIES = _FROM_DATE.order_by(waiting.c.since, waiting.c.member_id).where(
    select(memberships.c.member_id)
    .where(memberships.c.member_id == waiting.c.member_id)
    .where(memberships.c.community_id.in_(bindparam("communities", expanding=True)))
    .exists()
)
# The cause of an entry that its member has not been told of.
UNTOLD = "untold"


@dataclass(frozen=True)
class WaitlistEntry:
    """A place on the waitlist. `without_car` marks someone who cannot fall back on driving that day."""

    member_id: int
    date: date
    cause: str
    since: datetime
    without_car: bool


def add(connection: Connection, entry: WaitlistEntry) -> None:
    """Someone already on the waitlist keeps their place."""
    upsert(connection, waiting, asdict(entry), replacing=["cause", "without_car"])


def remove(connection: Connection, day: date, member_id: int) -> None:
    connection.execute(delete(waiting).filter_by(date=day, member_id=member_id))


def remove_untold_after(connection: Connection, day: date, member_id: int) -> None:
    connection.execute(
        delete(waiting).filter_by(member_id=member_id, cause=UNTOLD).where(waiting.c.date > day)
    )


def of_member(connection: Connection, member_id: int, first: date) -> list[WaitlistEntry]:
    return [WaitlistEntry(*row) for row in connection.execute(_OF_MEMBER, {"id": member_id, "first": first})]


def on_date(connection: Connection, day: date) -> list[WaitlistEntry]:
    return [WaitlistEntry(*row) for row in connection.execute(select(waiting).filter_by(date=day))]


def by_date(connection: Connection, community_ids: Collection[str], first: date) -> dict[date, list[int]]:
    """Who waits on each date from `first` on, the longest waiting first."""
    found = defaultdict(list)
    for row in connection.execute(_IN_COMMUNITIES, {"first": first, "communities": list(community_ids)}):
        found[row.date].append(row.member_id)
    return dict(found)

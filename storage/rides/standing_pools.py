"""Standing pools: pairs of driver and passenger who both want to keep riding together."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, bindparam, delete, or_, select

from storage.statements import select_in, upsert
from storage.tables.people import memberships, standing_seats

AGREED = select(standing_seats.c.driver_id, standing_seats.c.passenger_id).where(
    standing_seats.c.driver_keeps, standing_seats.c.passenger_keeps
)
_OF_MEMBER = (
    select(standing_seats)
    .where(
        or_(standing_seats.c.driver_id == bindparam("id"), standing_seats.c.passenger_id == bindparam("id"))
    )
    .order_by(standing_seats.c.since.nulls_first(), standing_seats.c.passenger_id)
)


@dataclass(frozen=True)
class StandingSeat:
    """A driver and a passenger, and which of them wants to keep riding together."""

    passenger_id: int
    driver_id: int
    driver_keeps: bool
    passenger_keeps: bool
    directions: str
    since: datetime | None

    @property
    def agreed(self) -> bool:
        return self.driver_keeps and self.passenger_keeps

    @property
    def trips(self) -> frozenset[str]:
        return frozenset(self.directions.split())

    def kept_by(self, member_id: int) -> bool:
        return self.driver_keeps if member_id == self.driver_id else self.passenger_keeps

    def other_than(self, member_id: int) -> int:
        return self.passenger_id if member_id == self.driver_id else self.driver_id


def keep(
    connection: Connection,
    driver_id: int,
    passenger_id: int,
    directions: Collection[str],
    by: int,
    now: datetime,
) -> None:
    row = {"driver_id": driver_id, "passenger_id": passenger_id, "directions": " ".join(sorted(directions))}
    sides = {"driver_keeps": by == driver_id, "passenger_keeps": by == passenger_id}
    upsert(
        connection,
        standing_seats,
        row | sides | {"since": now},
        replacing=["directions", *(side for side in sides if sides[side])],
    )


def end(connection: Connection, seat: StandingSeat) -> None:
    connection.execute(
        delete(standing_seats).filter_by(driver_id=seat.driver_id, passenger_id=seat.passenger_id)
    )


def of_member(connection: Connection, member_id: int) -> list[StandingSeat]:
    return [StandingSeat(*row) for row in connection.execute(_OF_MEMBER, {"id": member_id})]


def partners_of(connection: Connection, member_ids: Collection[int]) -> dict[int, set[int]]:
    """For those who are in a standing pool, their drivers and passengers."""
    partners = defaultdict(set)
    for side in AGREED.selected_columns:
        for row in select_in(connection, AGREED, side, member_ids):
            partners[row.driver_id].add(row.passenger_id)
            partners[row.passenger_id].add(row.driver_id)
    return dict(partners)


def drivers_in(connection: Connection, community_id: str) -> list[int]:
    query = AGREED.join(memberships, memberships.c.member_id == standing_seats.c.driver_id)
    return sorted(
        {row.driver_id for row in connection.execute(query.where(memberships.c.community_id == community_id))}
    )

"""What stands between members on one date: who is booked, refused, sitting out or waiting."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, datetime

from sqlalchemy import Connection, delete, select

from storage import communities, companions, members
from storage.companions import Opinion
from storage.member import Member
from storage.statements import put, select_among
from storage.tables.people import memberships
from storage.tables.rides import bookings, refusals, sit_outs, waiting


@dataclass(frozen=True)
class Booking:
    ride_id: str
    driving: bool


@dataclass(frozen=True)
class Traveller:
    """A member with all that decides their matches on one date. `bookings` go by direction."""

    member: Member
    communities: frozenset[str]
    bookings: dict[str, Booking]
    never_with: frozenset[int]
    favourites: frozenset[int]
    sitting_out: bool
    waiting_since: datetime | None


@dataclass(frozen=True)
class Wait:
    member_id: int
    date: date
    cause: str
    since: datetime


def travellers(connection: Connection, day: date, member_ids: Collection[int]) -> dict[int, Traveller]:
    """In the order given, without those who no longer exist."""
    found = members.get_many(connection, member_ids)
    joined = communities.ids_of_members(connection, found)
    booked: dict[int, dict[str, Booking]] = defaultdict(dict)
    for row in select_among(connection, select(bookings).filter_by(date=day), bookings.c.member_id, found):
        booked[row.member_id][row.direction] = Booking(row.ride_id, driving=row.number == 0)
    never: dict[int, set[int]] = defaultdict(set)
    liked: dict[int, set[int]] = defaultdict(set)
    for row in select_among(connection, select(refusals).filter_by(date=day), refusals.c.driver_id, found):
        never[row.driver_id].add(row.passenger_id)
    for companion in companions.with_opinions(connection, found):
        (never if companion.opinion is Opinion.NEVER else liked)[companion.member_id].add(companion.other_id)
    out_rows = select_among(connection, select(sit_outs).filter_by(date=day), sit_outs.c.member_id, found)
    out = {row.member_id for row in out_rows}
    line_rows = select_among(connection, select(waiting).filter_by(date=day), waiting.c.member_id, found)
    line = {row.member_id: row.since for row in line_rows}
    return {
        key: Traveller(
            found[key],
            joined[key],
            booked[key],
            frozenset(never[key]),
            frozenset(liked[key]),
            key in out,
            line.get(key),
        )
        for key in member_ids
        if key in found
    }


def refuse(connection: Connection, day: date, driver_id: int, passenger_id: int) -> None:
    put(connection, refusals, {"date": day, "driver_id": driver_id, "passenger_id": passenger_id})


def sit_out(connection: Connection, day: date, member_id: int) -> None:
    put(connection, sit_outs, {"date": day, "member_id": member_id})
    stop_waiting(connection, day, member_id)


def take_part(connection: Connection, day: date, member_id: int) -> None:
    connection.execute(delete(sit_outs).filter_by(date=day, member_id=member_id))


def wait(connection: Connection, entry: Wait) -> None:
    """Someone already in line keeps their place."""
    row = {"member_id": entry.member_id, "date": entry.date, "cause": entry.cause, "since": entry.since}
    put(connection, waiting, row, replacing=["cause"])


def stop_waiting(connection: Connection, day: date, member_id: int) -> None:
    connection.execute(delete(waiting).filter_by(date=day, member_id=member_id))


def waits_of(connection: Connection, member_id: int, first: date) -> list[Wait]:
    query = select(waiting).where(waiting.c.member_id == member_id, waiting.c.date >= first)
    return [Wait(*row) for row in connection.execute(query.order_by(waiting.c.date))]


def waits_on(connection: Connection, day: date) -> list[Wait]:
    return [Wait(*row) for row in connection.execute(select(waiting).filter_by(date=day))]


def lines(connection: Connection, community_ids: Collection[str], first: date) -> dict[date, list[int]]:
    """Who waits on each date from `first` on, the longest waiting first."""
    inside = select(memberships.c.member_id).where(memberships.c.community_id.in_(community_ids))
    query = select(waiting).where(waiting.c.date >= first, waiting.c.member_id.in_(inside))
    found = defaultdict(list)
    for row in connection.execute(query.order_by(waiting.c.date, waiting.c.since, waiting.c.member_id)):
        found[row.date].append(row.member_id)
    return dict(found)

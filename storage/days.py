"""What stands between members on one date: who is booked, refused, sitting out or waiting."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import asdict, dataclass
from datetime import date, datetime
from typing import Any

from sqlalchemy import Column, Connection, bindparam, delete, select

from storage import communities, companions, members, standing
from storage.companions import Opinion
from storage.member import Member
from storage.ride import SeatState
from storage.statements import put, select_among
from storage.tables.people import memberships
from storage.tables.rides import bookings, refusals, rides, seats, sit_outs, waiting

IS_HELD = (
    select(seats.c.id)
    .where(seats.c.ride_id == bookings.c.ride_id, seats.c.member_id == bookings.c.member_id)
    .where(seats.c.state == SeatState.HELD)
    .exists()
)
ON_DAY = {
    table: select(table).where(table.c.date == bindparam("day"))
    for table in (bookings, refusals, sit_outs, waiting)
}
ON_DAY[bookings] = ON_DAY[bookings].add_columns(IS_HELD.label("held"))
_WAITS = select(waiting).where(waiting.c.date >= bindparam("first")).order_by(waiting.c.date)
_WAITS_OF = _WAITS.where(waiting.c.member_id == bindparam("id"))
# As a subquery for each who waits. With IN, SQLite would first list the whole community.
_LINES = _WAITS.order_by(waiting.c.since, waiting.c.member_id).where(
    select(memberships.c.member_id)
    .where(memberships.c.member_id == waiting.c.member_id)
    .where(memberships.c.community_id.in_(bindparam("communities", expanding=True)))
    .exists()
)


@dataclass(frozen=True)
class Booking:
    """The member has not heard of one that is `held`."""

    ride_id: str
    driving: bool
    held: bool


@dataclass(frozen=True)
class Wait:
    """A place in line. `without_car` marks someone who cannot fall back on driving that day."""

    member_id: int
    date: date
    cause: str
    since: datetime
    without_car: bool


@dataclass(frozen=True)
class Traveller:
    """A member with all that decides their matches on one date.

    `bookings` go by direction, and `sitting_out` holds the directions that they want no offer for.
    """

    member: Member
    communities: frozenset[str]
    bookings: dict[str, Booking]
    never_with: frozenset[int]
    favourites: frozenset[int]
    sitting_out: frozenset[str]
    waiting: Wait | None
    in_standing_pool: bool


def travellers(connection: Connection, day: date, member_ids: Collection[int]) -> dict[int, Traveller]:
    """In the order given, without those who no longer exist."""
    found = members.get_many(connection, member_ids)

    def rows_of(member: Column[int]) -> Iterator[Any]:
        return select_among(connection, ON_DAY[member.table], member, found, day=day)

    booked: dict[int, dict[str, Booking]] = defaultdict(dict)
    for row in rows_of(bookings.c.member_id):
        booked[row.member_id][row.direction] = Booking(row.ride_id, driving=row.number == 0, held=row.held)
    never: dict[int, set[int]] = defaultdict(set)
    liked: dict[int, set[int]] = defaultdict(set)
    for row in rows_of(refusals.c.driver_id):
        never[row.driver_id].add(row.passenger_id)
    for companion in companions.with_opinions(connection, found):
        (never if companion.opinion is Opinion.NEVER else liked)[companion.member_id].add(companion.other_id)
    out: dict[int, set[str]] = defaultdict(set)
    for row in rows_of(sit_outs.c.member_id):
        out[row.member_id].add(row.direction)
    line = {row.member_id: Wait(*row) for row in rows_of(waiting.c.member_id)}
    joined, regulars = (
        communities.ids_of_members(connection, found),
        standing.members_among(connection, found),
    )
    return {
        key: Traveller(
            found[key],
            joined[key],
            booked[key],
            frozenset(never[key]),
            frozenset(liked[key]),
            frozenset(out[key]),
            line.get(key),
            key in regulars,
        )
        for key in member_ids
        if key in found
    }


def refuse(connection: Connection, day: date, driver_id: int, passenger_id: int) -> None:
    put(connection, refusals, {"date": day, "driver_id": driver_id, "passenger_id": passenger_id})


def turned_down_by(connection: Connection, day: date, driver_id: int) -> list[int]:
    """Those whom the driver has refused for that date, and who have not refused the driver."""
    unwilling = (
        select(seats.c.member_id)
        .join(rides)
        .where(rides.c.driver_id == driver_id, rides.c.date == day)
        .where(seats.c.state.in_([SeatState.DECLINED, SeatState.EXPIRED]))
    )
    refused = select(refusals.c.passenger_id).filter_by(date=day, driver_id=driver_id)
    return list(connection.scalars(refused.where(refusals.c.passenger_id.not_in(unwilling))))


def take_back_refusals(connection: Connection, day: date, driver_id: int) -> None:
    own = refusals.c.passenger_id.in_(turned_down_by(connection, day, driver_id))
    connection.execute(delete(refusals).filter_by(date=day, driver_id=driver_id).where(own))


def sit_out(connection: Connection, day: date, member_id: int, directions: Collection[str]) -> None:
    for direction in directions:
        put(connection, sit_outs, {"date": day, "member_id": member_id, "direction": direction})


def take_part(connection: Connection, day: date, member_id: int, directions: Collection[str]) -> None:
    own = delete(sit_outs).filter_by(date=day, member_id=member_id)
    connection.execute(own.where(sit_outs.c.direction.in_(directions)))


def wait(connection: Connection, entry: Wait) -> None:
    """Someone already in line keeps their place."""
    put(connection, waiting, asdict(entry), replacing=["cause", "without_car"])


def stop_waiting(connection: Connection, day: date, member_id: int) -> None:
    connection.execute(delete(waiting).filter_by(date=day, member_id=member_id))


def waits_of(connection: Connection, member_id: int, first: date) -> list[Wait]:
    return [Wait(*row) for row in connection.execute(_WAITS_OF, {"id": member_id, "first": first})]


def waits_on(connection: Connection, day: date) -> list[Wait]:
    return [Wait(*row) for row in connection.execute(select(waiting).filter_by(date=day))]


def lines(connection: Connection, community_ids: Collection[str], first: date) -> dict[date, list[int]]:
    """Who waits on each date from `first` on, the longest waiting first."""
    found = defaultdict(list)
    for row in connection.execute(_LINES, {"first": first, "communities": list(community_ids)}):
        found[row.date].append(row.member_id)
    return dict(found)

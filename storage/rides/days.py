"""Each member's state on one date: their bookings, refused pairings and trips sat out."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

from sqlalchemy import Column, Connection, bindparam, delete, or_, select

from storage.models.member import Member
from storage.models.ride import Ride, SeatState
from storage.people import communities, companions, members
from storage.people.communities import Community
from storage.people.companions import Opinion
from storage.rides import detour_requests, standing_pools
from storage.rides.rides import get_many as get_rides
from storage.rides.waitlist import WaitlistEntry
from storage.statements import is_one_of, select_in, upsert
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
_other = seats.alias()
_UNSETTLED = (
    select(seats.c.member_id)
    .select_from(seats.join(rides).join(_other, _other.c.ride_id == rides.c.id))
    .where(
        or_(_other.c.state == SeatState.HELD, _other.c.state == SeatState.OFFERED),
        or_(_other.c.id == seats.c.id, seats.c.member_id == rides.c.driver_id),
        rides.c.date != bindparam("day"),
    )
)


@dataclass(frozen=True)
class Booking:
    """The member has not heard of one that is `held`."""

    ride_id: str
    driving: bool
    held: bool


@dataclass(frozen=True)
class MemberDay:
    """A member with all that decides their matches on one date.

    `bookings` go by direction, and `sitting_out` holds the directions that they want no offer for. A member
    who is `busy` has an offer open or a seat held for another date, or drives somebody who has. `partners`
    share a standing pool with them.
    """

    member: Member
    communities: frozenset[str]
    latest_community: Community | None
    bookings: dict[str, Booking]
    never_with: frozenset[int]
    favourites: frozenset[int]
    sitting_out: frozenset[str]
    waiting: WaitlistEntry | None
    partners: frozenset[int]
    busy: bool


def snapshot(
    connection: Connection, day: date, member_ids: Collection[int]
) -> tuple[dict[int, MemberDay], dict[int, Ride]]:
    """Those members and their passengers by id, and the open rides that they drive by driver."""
    found = _member_days(connection, day, member_ids)
    driven = {it.ride_id for one in found.values() for it in one.bookings.values() if it.driving}
    open_rides = [ride for ride in get_rides(connection, driven) if ride.open]
    if seated := {seat.member_id for ride in open_rides for seat in ride.seats} - found.keys():
        found |= _member_days(connection, day, seated)
    # A member may have been erased between two of the statements.
    whole = (ride for ride in open_rides if all(seat.member_id in found for seat in ride.seats))
    return found, {ride.driver_id: ride for ride in whole}


def _member_days(connection: Connection, day: date, member_ids: Collection[int]) -> dict[int, MemberDay]:
    """In the order given, without those who no longer exist."""
    found = members.get_many(connection, member_ids)

    def rows_of(member: Column[int]) -> Iterator[Any]:
        return select_in(connection, ON_DAY[member.table], member, found, day=day)

    booked: dict[int, dict[str, Booking]] = defaultdict(dict)
    for row in rows_of(bookings.c.member_id):
        booked[row.member_id][row.direction] = Booking(row.ride_id, driving=row.number == 0, held=row.held)
    never: dict[int, set[int]] = defaultdict(set)
    liked: dict[int, set[int]] = defaultdict(set)
    for row in rows_of(refusals.c.driver_id):
        never[row.driver_id].add(row.passenger_id)
    for request in detour_requests.not_granted(connection, found, day):
        never[request.driver_id].add(request.passenger_id)
    for companion in companions.with_opinions(connection, found):
        (never if companion.opinion is Opinion.NEVER else liked)[companion.member_id].add(companion.other_id)
    out: dict[int, set[str]] = defaultdict(set)
    for row in rows_of(sit_outs.c.member_id):
        out[row.member_id].add(row.direction)
    entries = {row.member_id: WaitlistEntry(*row) for row in rows_of(waiting.c.member_id)}
    joined, standing = (
        communities.of_members(connection, found),
        standing_pools.partners_of(connection, found),
    )
    busy = {row.member_id for row in select_in(connection, _UNSETTLED, seats.c.member_id, found, day=day)}
    return {
        key: MemberDay(
            found[key],
            frozenset(it.id for it in joined[key]),
            next(iter(joined[key]), None),
            booked[key],
            frozenset(never[key]),
            frozenset(liked[key]),
            frozenset(out[key]),
            entries.get(key),
            frozenset(standing.get(key, ())),
            key in busy,
        )
        for key in member_ids
        if key in found
    }


def refuse(connection: Connection, day: date, driver_id: int, passenger_id: int) -> None:
    upsert(connection, refusals, {"date": day, "driver_id": driver_id, "passenger_id": passenger_id})


def allow(connection: Connection, day: date, driver_id: int, passenger_id: int) -> None:
    connection.execute(delete(refusals).filter_by(date=day, driver_id=driver_id, passenger_id=passenger_id))


def turned_down_by(connection: Connection, day: date, driver_id: int) -> list[int]:
    """Those whom the driver has refused for that date, and who have not refused the driver."""
    unwilling = (
        select(seats.c.member_id)
        .join(rides)
        .where(rides.c.driver_id == driver_id, rides.c.date == day)
        .where(is_one_of(seats.c.state, SeatState.DECLINED, SeatState.EXPIRED))
    )
    refused = select(refusals.c.passenger_id).filter_by(date=day, driver_id=driver_id)
    return list(connection.scalars(refused.where(refusals.c.passenger_id.not_in(unwilling))))


def clear_refusals(connection: Connection, day: date, driver_id: int) -> None:
    own = refusals.c.passenger_id.in_(turned_down_by(connection, day, driver_id))
    connection.execute(delete(refusals).filter_by(date=day, driver_id=driver_id).where(own))


def sit_out(connection: Connection, day: date, member_id: int, directions: Collection[str]) -> None:
    for direction in directions:
        upsert(connection, sit_outs, {"date": day, "member_id": member_id, "direction": direction})


def sits_out(connection: Connection, day: date, member_id: int) -> bool:
    return connection.execute(select(sit_outs).filter_by(date=day, member_id=member_id)).first() is not None


def clear_sit_outs(connection: Connection, day: date, member_id: int, directions: Collection[str]) -> None:
    own = delete(sit_outs).filter_by(date=day, member_id=member_id)
    connection.execute(own.where(sit_outs.c.direction.in_(directions)))

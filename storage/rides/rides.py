"""Rides, each saved whole: both trips, every seat and every booking, or nothing."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from typing import Any

from pydantic import TypeAdapter
from sqlalchemy import Connection, Select, bindparam, delete, insert, select, update

from storage.errors import Conflict
from storage.models.ride import Ride, RideState, Seat, SeatState, SharedTrip
from storage.statements import is_one_of, select_in
from storage.tables.rides import bookings, rides, seats

TRIPS = TypeAdapter(tuple[SharedTrip, ...])
IS_OPEN = is_one_of(rides.c.state, RideState.PROPOSED, RideState.CONFIRMED)
# One statement reads a ride with its seats, so a commit in between cannot tear it.
WHOLE = (
    select(
        rides,
        seats.c.id.label("seat_id"),
        seats.c.member_id,
        seats.c.state.label("seat_state"),
        seats.c.directions,
        seats.c.revision,
    )
    .join(seats)
    .order_by(rides.c.date, rides.c.id, seats.c.position)
)
_OPEN_FOR = WHOLE.where(
    IS_OPEN, rides.c.id.in_(select(bookings.c.ride_id).where(bookings.c.member_id == bindparam("id")))
)


def get(connection: Connection, ride_id: str) -> Ride | None:
    return next(iter(get_many(connection, [ride_id])), None)


def get_many(connection: Connection, ride_ids: Collection[str]) -> list[Ride]:
    return _assemble(list(select_in(connection, WHOLE, rides.c.id, ride_ids)))


def with_seat(connection: Connection, seat_id: str) -> Ride | None:
    ride_ids = select(seats.c.ride_id).where(seats.c.id == seat_id)
    return next(iter(_among(connection, ride_ids)), None)


def open_for(connection: Connection, member_id: int) -> list[Ride]:
    return _assemble(connection.execute(_OPEN_FOR, {"id": member_id}).all())


def ever_with(connection: Connection, member_id: int) -> list[Ride]:
    return _among(connection, select(seats.c.ride_id).where(seats.c.member_id == member_id))


def on_date(connection: Connection, member_id: int, day: date) -> list[Ride]:
    """In which the member has or had a seat."""
    own = select(seats.c.ride_id).join(rides).where(seats.c.member_id == member_id, rides.c.date == day)
    return _among(connection, own)


def of_community(connection: Connection, community_id: str, first: date, last: date) -> list[Ride]:
    dated = select(rides.c.id).where(rides.c.community_id == community_id, rides.c.date.between(first, last))
    return _among(connection, dated)


def last_drivers(connection: Connection, first: date, last: date) -> set[tuple[int, int]]:
    """Everybody in an agreed ride on those dates, with whoever drove their latest trip each way."""
    query = (
        select(seats.c.member_id, seats.c.directions, rides.c.driver_id)
        .join_from(rides, seats)
        .where(rides.c.date.between(first, last), seats.c.state == SeatState.ACCEPTED)
        .where(rides.c.state.in_([RideState.CONFIRMED, RideState.DONE]))
    )
    rows = connection.execute(query.order_by(rides.c.date))
    latest = {(row.member_id, way): row.driver_id for row in rows for way in row.directions.split()}
    return {(member_id, driver_id) for (member_id, _), driver_id in latest.items()}


def save(connection: Connection, ride: Ride) -> None:
    """Store `ride`, whose version must be one more than the stored one."""
    row = {
        "version": ride.version,
        "capacity": ride.capacity,
        "state": ride.state,
        "trips": TRIPS.dump_json(ride.trips).decode(),
    }
    if ride.version == 1:
        fixed = {
            "id": ride.id,
            "community_id": ride.community_id,
            "date": ride.date,
            "driver_id": ride.driver_id,
        }
        connection.execute(
            insert(rides), row | fixed | {"standing": ride.standing, "currency": ride.currency}
        )
    else:
        _claim(connection, ride)
        connection.execute(delete(bookings).where(bookings.c.ride_id == ride.id))
        connection.execute(delete(seats).where(seats.c.ride_id == ride.id))
        connection.execute(update(rides).where(rides.c.id == ride.id), row)
    connection.execute(insert(seats), _seat_rows(ride))
    if booked := _booking_rows(ride):
        connection.execute(insert(bookings), booked)


def require_unchanged(connection: Connection, ride: Ride) -> None:
    if connection.scalar(select(rides.c.version).where(rides.c.id == ride.id)) != ride.version:
        raise Conflict


def require_unseated(connection: Connection, member_id: int, day: date) -> None:
    """Fail if the member has an offer or an accepted seat in a ride of that date that is not over."""
    own = (ride.seat_of(member_id) for ride in open_for(connection, member_id) if ride.date == day)
    if any(seat and seat.state is not SeatState.HELD for seat in own):
        raise Conflict


def require_no_other(connection: Connection, member_id: int, ride_ids: Collection[str]) -> None:
    """Fail if the member has been given a seat in a ride that the caller has not seen."""
    unseen = select(seats.c.id).where(seats.c.member_id == member_id, seats.c.ride_id.not_in(ride_ids))
    if connection.scalar(unseen.limit(1)):
        raise Conflict


def _claim(connection: Connection, ride: Ride) -> None:
    previous = update(rides).where(rides.c.id == ride.id, rides.c.version == ride.version - 1)
    if not connection.execute(previous.values(version=ride.version)).rowcount:
        raise Conflict


def _seat_rows(ride: Ride) -> list[dict[str, object]]:
    return [
        {
            "id": seat.id,
            "ride_id": ride.id,
            "position": position,
            "member_id": seat.member_id,
            "state": seat.state,
            "directions": " ".join(sorted(seat.directions)),
            "revision": seat.revision,
        }
        for position, seat in enumerate(ride.seats)
    ]


def _booking_rows(ride: Ride) -> list[dict[str, object]]:
    shared = {"ride_id": ride.id, "date": ride.date, "capacity": ride.capacity}
    aboard = defaultdict(list)
    for seat in ride.taken:
        for direction in seat.directions:
            aboard[direction].append(seat.member_id)
    return [
        {"member_id": member_id, "direction": direction, "number": number, **shared}
        for direction, member_ids in aboard.items()
        for number, member_id in enumerate(member_ids, start=0 if ride.driver_id in member_ids else 1)
    ]


def _among(connection: Connection, ride_ids: Select[Any]) -> list[Ride]:
    return _assemble(connection.execute(WHOLE.where(rides.c.id.in_(ride_ids.correlate(None)))).all())


def _assemble(rows: Collection[Any]) -> list[Ride]:
    seated = defaultdict(list)
    for row in rows:
        directions = frozenset(row.directions.split())
        seated[row.id].append(
            Seat(row.seat_id, row.member_id, SeatState(row.seat_state), directions, row.revision)
        )
    return [
        Ride(
            id=row.id,
            community_id=row.community_id,
            date=row.date,
            driver_id=row.driver_id,
            capacity=row.capacity,
            currency=row.currency,
            seats=tuple(seated[row.id]),
            trips=TRIPS.validate_json(row.trips),
            state=RideState(row.state),
            standing=row.standing,
            version=row.version,
        )
        for row in {row.id: row for row in rows}.values()
    ]

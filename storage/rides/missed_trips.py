"""Trips that did not happen, as one side reported them."""

from dataclasses import asdict, dataclass
from datetime import date

from sqlalchemy import Connection, func, insert, or_, select, update

from storage.tables.rides import missed_trips


@dataclass(frozen=True)
class MissedTrip:
    """One passenger's trip. It counts as a no-show of the other, unless they have `contested` it."""

    id: str
    ride_id: str
    date: date
    direction: str
    passenger_id: int
    reporter_id: int
    other_id: int
    contested: bool = False


def add(connection: Connection, missed: MissedTrip) -> None:
    connection.execute(insert(missed_trips), asdict(missed))


def get(connection: Connection, missed_id: str) -> MissedTrip | None:
    row = connection.execute(select(missed_trips).filter_by(id=missed_id)).first()
    return MissedTrip(*row) if row else None


def of_ride(connection: Connection, ride_id: str) -> list[MissedTrip]:
    return [MissedTrip(*row) for row in connection.execute(select(missed_trips).filter_by(ride_id=ride_id))]


def of_member(connection: Connection, member_id: int) -> list[MissedTrip]:
    own = or_(missed_trips.c.reporter_id == member_id, missed_trips.c.other_id == member_id)
    return [MissedTrip(*row) for row in connection.execute(select(missed_trips).where(own))]


def contest(connection: Connection, missed_id: str) -> None:
    connection.execute(update(missed_trips).filter_by(id=missed_id).values(contested=True))


def days_absent(connection: Connection, member_id: int, since: date) -> int:
    """On how many dates the member did not come, and has not said otherwise."""
    query = select(func.count(missed_trips.c.date.distinct())).where(missed_trips.c.date >= since)
    return connection.execute(query.filter_by(other_id=member_id, contested=False)).scalar_one()

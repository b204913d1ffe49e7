"""Rides, and what is known about each member's day."""

from sqlalchemy import (
    Boolean,
    CheckConstraint,
    Column,
    Date,
    ForeignKey,
    ForeignKeyConstraint,
    Integer,
    Table,
    Text,
    UniqueConstraint,
)

from storage.tables.base import Instant, metadata
from storage.tables.people import community_column, member_column

rides = Table(
    "rides",
    metadata,
    Column("id", Text, primary_key=True),
    Column("version", Integer, nullable=False),
    community_column(),
    Column("date", Date, nullable=False, index=True),
    member_column("driver_id", index=True),
    Column("capacity", Integer, nullable=False),
    Column("state", Text, nullable=False),
    Column("standing", Boolean, nullable=False),
    Column("currency", Text, nullable=False),
    Column("trips", Text, nullable=False),
    UniqueConstraint("id", "date", "capacity", name="what_bookings_copy"),
)

seats = Table(
    "seats",
    metadata,
    Column("id", Text, primary_key=True),
    Column("ride_id", Text, ForeignKey("rides.id", ondelete="CASCADE"), nullable=False, index=True),
    Column("position", Integer, nullable=False),
    member_column(index=True),
    Column("state", Text, nullable=False),
    Column("directions", Text, nullable=False),
    Column("revision", Integer, nullable=False),
)

# A row for each trip of each seat that is taken. The constraints are the service's two invariants.
bookings = Table(
    "bookings",
    metadata,
    # One ride a member a trip.
    member_column(key=True),
    Column("date", Date, primary_key=True),
    Column("direction", Text, primary_key=True),
    Column("ride_id", Text, nullable=False),
    # Never more passengers than seats: they are numbered from 1, and the driver is 0.
    Column("number", Integer, nullable=False),
    Column("capacity", Integer, nullable=False),
    UniqueConstraint("ride_id", "direction", "number", name="one_member_a_seat"),
    CheckConstraint("number BETWEEN 0 AND capacity", name="seat_exists"),
    ForeignKeyConstraint(
        ["ride_id", "date", "capacity"], ["rides.id", "rides.date", "rides.capacity"], ondelete="CASCADE"
    ),
)

refusals = Table(
    "refusals",
    metadata,
    member_column("driver_id", key=True),
    Column("date", Date, primary_key=True),
    member_column("passenger_id", key=True, index=True),
)

sit_outs = Table(
    "sit_outs",
    metadata,
    member_column(key=True),
    Column("date", Date, primary_key=True),
    Column("direction", Text, primary_key=True),
)

waiting = Table(
    "waiting",
    metadata,
    member_column(key=True),
    Column("date", Date, primary_key=True, index=True),
    Column("cause", Text, nullable=False),
    Column("since", Instant, nullable=False),
    Column("without_car", Boolean, nullable=False),
)

# One passenger's trip that did not happen. `other_id` is whoever of the two did not report it.
missed_trips = Table(
    "missed_trips",
    metadata,
    Column("id", Text, primary_key=True),
    Column("ride_id", Text, ForeignKey("rides.id", ondelete="CASCADE"), nullable=False),
    Column("date", Date, nullable=False),
    Column("direction", Text, nullable=False),
    member_column("passenger_id", index=True),
    member_column("reporter_id", index=True),
    member_column("other_id", index=True),
    Column("contested", Boolean, nullable=False),
    UniqueConstraint("ride_id", "direction", "passenger_id", name="missed_once"),
)

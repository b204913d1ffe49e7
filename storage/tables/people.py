"""Members, their communities and what stands between them.

Every row about a member cascades from `members`, so one DELETE erases them.
"""

from sqlalchemy import (
    BigInteger,
    Boolean,
    CheckConstraint,
    Column,
    Date,
    Double,
    ForeignKey,
    Integer,
    Table,
    Text,
    Time,
    UniqueConstraint,
    false,
)

from storage.tables.base import Instant, metadata


def member_column(name: str = "member_id", *, key: bool = False, index: bool = False) -> Column[int]:
    reference = ForeignKey("members.id", ondelete="CASCADE")
    return Column(name, BigInteger, reference, primary_key=key, nullable=False, index=index)


def community_column(*, key: bool = False) -> Column[str]:
    return Column(
        "community_id", Text, ForeignKey("communities.id"), primary_key=key, nullable=False, index=True
    )


members = Table(
    "members",
    metadata,
    Column("id", BigInteger, primary_key=True, autoincrement=False),
    Column("version", Integer, nullable=False),
    Column("profile", Text, nullable=False),
    # The rest follow from the profile, so that SQL can pick the nearest candidates. Points are public ones.
    Column("candidate", Boolean, nullable=False),
    Column("home_lat", Double),
    Column("home_lon", Double),
    Column("work_lat", Double),
    Column("work_lon", Double),
    Column("organiser", Boolean, nullable=False, server_default=false()),
    Column("map_id", Text),
)

conversations = Table(
    "conversations",
    metadata,
    member_column(key=True),
    Column("state", Text, nullable=False),
    Column("changed_at", Instant, nullable=False),
)

communities = Table(
    "communities",
    metadata,
    Column("id", Text, primary_key=True),
    Column("name", Text, nullable=False),
    Column("timezone", Text, nullable=False),
    Column("run_time", Time, nullable=False),
    Column("currency", Text, nullable=False),
    Column("distance_unit", Text, nullable=False),
    Column("price_per_km", Double, nullable=False),
    Column("toll_per_km", Double, nullable=False),
    Column("group_id", BigInteger, unique=True),
    Column("driver_extra_minutes", Integer, nullable=False, server_default="10"),
    Column("walk_metres", Integer, nullable=False, server_default="0"),
    Column("meeting_points", Text, nullable=False, server_default="[]"),
    Column("ride_home_text", Text, nullable=False, server_default=""),
    Column("members_invite", Boolean, nullable=False, server_default=false()),
    Column("language", Text, nullable=False, server_default="en"),
    Column("scheme", Text, nullable=False, server_default="{}"),
)

memberships = Table(
    "memberships",
    metadata,
    member_column(key=True),
    community_column(key=True),
    Column("joined_at", Instant, nullable=False),
    Column("last_rode", Date),
)

invitations = Table(
    "invitations",
    metadata,
    Column("code", Text, primary_key=True),
    community_column(),
    Column("created_at", Instant, nullable=False),
)

member_links = Table(
    "member_links",
    metadata,
    Column("code", Text, primary_key=True),
    member_column(),
    community_column(),
    UniqueConstraint("member_id", "community_id", name="one_link_a_community"),
)

roster_rows = Table(
    "roster_rows",
    metadata,
    Column("code", Text, primary_key=True),
    community_column(),
    Column("key", Text, nullable=False),
    Column("answers", Text),
    Column("never_with", Text, nullable=False),
    Column("expires_at", Instant, nullable=False),
    Column("member_id", BigInteger, ForeignKey("members.id", ondelete="CASCADE"), index=True),
    UniqueConstraint("community_id", "key", name="one_row_a_person"),
)

aliases = Table(
    "aliases",
    metadata,
    Column("id", Text, primary_key=True),
    Column("owner_id", BigInteger, ForeignKey("members.id", ondelete="CASCADE"), index=True),
    Column("state", Text, nullable=False, index=True),
    Column("name", Text, nullable=False),
    Column("label", Text, nullable=False),
    Column("area", Text, nullable=False),
    Column("lat", Double, nullable=False),
    Column("lon", Double, nullable=False),
)

companions = Table(
    "companions",
    metadata,
    Column("id", Text, primary_key=True),
    member_column(),
    member_column("other_id", index=True),
    Column("opinion", Text),
    UniqueConstraint("member_id", "other_id", name="one_view_of_each_companion"),
)

standing_seats = Table(
    "standing_seats",
    metadata,
    member_column("passenger_id", key=True),
    member_column("driver_id", key=True, index=True),
    Column("driver_keeps", Boolean, nullable=False),
    Column("passenger_keeps", Boolean, nullable=False),
    Column("directions", Text, nullable=False, server_default="to_home to_work"),
    Column("since", Instant),
)

reports = Table(
    "reports",
    metadata,
    Column("id", Text, primary_key=True),
    member_column("reporter_id", index=True),
    member_column("about_id", index=True),
    Column("text", Text, nullable=False),
    Column("created_at", Instant, nullable=False),
)

balances = Table(
    "balances",
    metadata,
    member_column("first_id", key=True),
    member_column("second_id", key=True, index=True),
    Column("currency", Text, primary_key=True),
    # What the first owes the second. One signed figure a pair keeps the books at zero.
    Column("cents", BigInteger, nullable=False),
    CheckConstraint("first_id < second_id", name="one_balance_a_pair"),
)

# The debtor says that they have paid, and the creditor has yet to confirm it.
payment_claims = Table(
    "payment_claims",
    metadata,
    member_column("debtor_id", key=True),
    member_column("creditor_id", key=True, index=True),
    Column("currency", Text, primary_key=True),
)

# A row for each member of a circle of debts that was cancelled.
offsets = Table(
    "offsets",
    metadata,
    Column("id", Text, primary_key=True),
    member_column(index=True),
    member_column("debtor_id", index=True),
    member_column("creditor_id", index=True),
    Column("currency", Text, nullable=False),
    Column("cents", BigInteger, nullable=False),
    Column("date", Date, nullable=False),
)

detour_requests = Table(
    "detour_requests",
    metadata,
    Column("id", Text, primary_key=True),
    member_column("driver_id", index=True),
    member_column("passenger_id", index=True),
    Column("date", Date, nullable=False),
    Column("minutes", Integer, nullable=False),
    Column("asked_at", Instant, nullable=False),
    Column("answer", Text),
)

tallies = Table(
    "tallies",
    metadata,
    member_column(key=True),
    Column("currency", Text, primary_key=True),
    Column("days_driven", BigInteger, nullable=False),
    Column("days_ridden", BigInteger, nullable=False),
    Column("metres", BigInteger, nullable=False),
    Column("saved_metres", BigInteger, nullable=False),
    Column("saved_cents", BigInteger, nullable=False),
)

figures = Table(
    "figures",
    metadata,
    community_column(key=True),
    Column("date", Date, primary_key=True),
    Column("name", Text, primary_key=True),
    Column("amount", BigInteger, nullable=False),
)

"""Cards and missed trips."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "keyed_messages",
        sa.Column("chat_id", sa.BigInteger(), autoincrement=False, nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("message_id", sa.BigInteger(), nullable=False),
        sa.Column("copy", sa.Text(), nullable=True),
        sa.Column("picture", sa.Text(), nullable=True),
        sa.Column("digest", sa.Text(), nullable=True),
        sa.Column("pinned", sa.Boolean(), nullable=False),
        sa.Column("changed_at", sa.DateTime(timezone=True), nullable=False),
        sa.PrimaryKeyConstraint("chat_id", "key", name=op.f("pk_keyed_messages")),
    )
    with op.batch_alter_table("keyed_messages", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_keyed_messages_changed_at"), ["changed_at"], unique=False)

    op.create_table(
        "missed_trips",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("ride_id", sa.Text(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("direction", sa.Text(), nullable=False),
        sa.Column("passenger_id", sa.BigInteger(), nullable=False),
        sa.Column("reporter_id", sa.BigInteger(), nullable=False),
        sa.Column("other_id", sa.BigInteger(), nullable=False),
        sa.Column("contested", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(
            ["ride_id"], ["rides.id"], name=op.f("fk_missed_trips_ride_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["passenger_id"], ["members.id"], name=op.f("fk_missed_trips_passenger_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["reporter_id"], ["members.id"], name=op.f("fk_missed_trips_reporter_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["other_id"], ["members.id"], name=op.f("fk_missed_trips_other_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_missed_trips")),
        sa.UniqueConstraint("ride_id", "direction", "passenger_id", name="missed_once"),
    )
    with op.batch_alter_table("missed_trips", schema=None) as batch_op:
        for column in ("other_id", "passenger_id", "reporter_id"):
            batch_op.create_index(batch_op.f(f"ix_missed_trips_{column}"), [column], unique=False)

    with op.batch_alter_table("communities", schema=None) as batch_op:
        batch_op.add_column(sa.Column("ride_home_text", sa.Text(), server_default="", nullable=False))

    with op.batch_alter_table("standing_seats", schema=None) as batch_op:
        batch_op.add_column(sa.Column("since", sa.DateTime(timezone=True), nullable=True))

"""Limits walks and offsets."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "detour_requests",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("driver_id", sa.BigInteger(), nullable=False),
        sa.Column("passenger_id", sa.BigInteger(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("minutes", sa.Integer(), nullable=False),
        sa.Column("asked_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("answer", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(
            ["driver_id"], ["members.id"], name=op.f("fk_detour_requests_driver_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["passenger_id"], ["members.id"], name=op.f("fk_detour_requests_passenger_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_detour_requests")),
    )
    with op.batch_alter_table("detour_requests", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_detour_requests_driver_id"), ["driver_id"], unique=False)
        batch_op.create_index(batch_op.f("ix_detour_requests_passenger_id"), ["passenger_id"], unique=False)

    op.create_table(
        "offsets",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("member_id", sa.BigInteger(), nullable=False),
        sa.Column("debtor_id", sa.BigInteger(), nullable=False),
        sa.Column("creditor_id", sa.BigInteger(), nullable=False),
        sa.Column("currency", sa.Text(), nullable=False),
        sa.Column("cents", sa.BigInteger(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.ForeignKeyConstraint(
            ["creditor_id"], ["members.id"], name=op.f("fk_offsets_creditor_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["debtor_id"], ["members.id"], name=op.f("fk_offsets_debtor_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["member_id"], ["members.id"], name=op.f("fk_offsets_member_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_offsets")),
    )
    with op.batch_alter_table("offsets", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_offsets_creditor_id"), ["creditor_id"], unique=False)
        batch_op.create_index(batch_op.f("ix_offsets_debtor_id"), ["debtor_id"], unique=False)
        batch_op.create_index(batch_op.f("ix_offsets_member_id"), ["member_id"], unique=False)

    op.create_table(
        "payment_claims",
        sa.Column("debtor_id", sa.BigInteger(), nullable=False),
        sa.Column("creditor_id", sa.BigInteger(), nullable=False),
        sa.Column("currency", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["creditor_id"], ["members.id"], name=op.f("fk_payment_claims_creditor_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["debtor_id"], ["members.id"], name=op.f("fk_payment_claims_debtor_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("debtor_id", "creditor_id", "currency", name=op.f("pk_payment_claims")),
    )
    with op.batch_alter_table("payment_claims", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_payment_claims_creditor_id"), ["creditor_id"], unique=False)

    with op.batch_alter_table("communities", schema=None) as batch_op:
        batch_op.add_column(
            sa.Column("driver_extra_minutes", sa.Integer(), server_default="10", nullable=False)
        )
        batch_op.add_column(sa.Column("walk_metres", sa.Integer(), server_default="0", nullable=False))
        batch_op.add_column(sa.Column("meeting_points", sa.Text(), server_default="[]", nullable=False))

    with op.batch_alter_table("standing_seats", schema=None) as batch_op:
        batch_op.add_column(
            sa.Column("directions", sa.Text(), server_default="to_home to_work", nullable=False)
        )

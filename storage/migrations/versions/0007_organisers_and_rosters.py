"""Organisers, what they list for a community, rows of rosters, and when a member last rode."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    # Not in batch mode, which on SQLite may copy the table, and so delete all that cascades from it.
    op.add_column("communities", sa.Column("scheme", sa.Text(), server_default="{}", nullable=False))
    op.add_column("members", sa.Column("organiser", sa.Boolean(), server_default=sa.false(), nullable=False))
    op.add_column("memberships", sa.Column("last_rode", sa.Date(), nullable=True))

    op.create_table(
        "roster_rows",
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("community_id", sa.Text(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("answers", sa.Text(), nullable=True),
        sa.Column("never_with", sa.Text(), nullable=False),
        sa.Column("expires_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("member_id", sa.BigInteger(), nullable=True),
        sa.ForeignKeyConstraint(
            ["community_id"], ["communities.id"], name=op.f("fk_roster_rows_community_id")
        ),
        sa.ForeignKeyConstraint(
            ["member_id"], ["members.id"], name=op.f("fk_roster_rows_member_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("code", name=op.f("pk_roster_rows")),
        sa.UniqueConstraint("community_id", "key", name="one_row_a_person"),
    )
    for column in ("community_id", "member_id"):
        op.create_index(op.f(f"ix_roster_rows_{column}"), "roster_rows", [column], unique=False)

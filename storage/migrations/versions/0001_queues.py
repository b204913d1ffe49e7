"""The inbox, the outbox and due jobs."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    big_key = sa.BigInteger().with_variant(sa.Integer, "sqlite")
    instant = sa.DateTime(timezone=True)

    op.create_table(
        "inbox",
        sa.Column("update_id", big_key, primary_key=True, autoincrement=False),
        sa.Column("received_at", instant, nullable=False, index=True),
        sa.Column("chat_id", sa.BigInteger),
        sa.Column("content", sa.Text),
    )
    waiting = sa.text("chat_id IS NOT NULL")
    op.create_index(
        "ix_inbox_waiting", "inbox", ["chat_id", "update_id"], sqlite_where=waiting, postgresql_where=waiting
    )

    op.create_table(
        "outbox",
        sa.Column("id", big_key, primary_key=True),
        sa.Column("chat_id", sa.BigInteger, nullable=False),
        sa.Column("content", sa.Text, nullable=False),
        sa.Column("bulk", sa.Boolean, nullable=False),
        sa.Column("due_at", instant, nullable=False),
        sa.Column("stale_at", instant),
        sa.Column("topic", sa.Text),
        sa.Column("starts_job", sa.Text),
        sa.Column("starts_seconds", sa.Integer),
        sa.Column("attachment", sa.LargeBinary),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_outbox_turn", "outbox", ["bulk", "due_at"])
    op.create_index("ix_outbox_chat", "outbox", ["chat_id", "id"])
    has_topic = sa.text("topic IS NOT NULL")
    op.create_index(
        "ix_outbox_topic", "outbox", ["topic"], sqlite_where=has_topic, postgresql_where=has_topic
    )

    op.create_table(
        "jobs",
        sa.Column("key", sa.Text, primary_key=True),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("due_at", instant, nullable=False),
        sa.Column("payload", sa.JSON, nullable=False),
        sa.Column("ticket", sa.Text, nullable=False),
        sa.Column("failures", sa.Integer, nullable=False),
        sa.Column("next_try_at", instant, nullable=False, index=True),
    )

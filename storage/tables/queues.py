"""The three queues that let a crash lose nothing: updates in, messages out, and work that falls due."""

from sqlalchemy import JSON, BigInteger, Boolean, Column, Index, Integer, LargeBinary, Table, Text, text

from storage.tables.base import BigKey, Instant, metadata

_WAITING = text("chat_id IS NOT NULL")
_HAS_TOPIC = text("topic IS NOT NULL")

# A handled update keeps only its id and time, so that a repeat is recognised.
inbox = Table(
    "inbox",
    metadata,
    Column("update_id", BigKey, primary_key=True, autoincrement=False),
    Column("received_at", Instant, nullable=False, index=True),
    Column("chat_id", BigInteger),
    Column("content", Text),
    Index("ix_inbox_waiting", "chat_id", "update_id", sqlite_where=_WAITING, postgresql_where=_WAITING),
)

# Ids are never reused: the sender may be about to strike off a row that was retracted meanwhile.
outbox = Table(
    "outbox",
    metadata,
    Column("id", BigKey, primary_key=True),
    Column("chat_id", BigInteger, nullable=False),
    Column("content", Text, nullable=False),
    Column("bulk", Boolean, nullable=False),
    Column("due_at", Instant, nullable=False),
    Column("stale_at", Instant),
    Column("topic", Text),
    Column("starts_job", Text),
    Column("starts_seconds", Integer),
    Column("attachment", LargeBinary),
    Index("ix_outbox_turn", "bulk", "due_at"),
    Index("ix_outbox_chat", "chat_id", "id"),
    Index("ix_outbox_topic", "topic", sqlite_where=_HAS_TOPIC, postgresql_where=_HAS_TOPIC),
    sqlite_autoincrement=True,
)

jobs = Table(
    "jobs",
    metadata,
    Column("key", Text, primary_key=True),
    Column("kind", Text, nullable=False),
    Column("due_at", Instant, nullable=False),
    Column("payload", JSON, nullable=False),
    Column("ticket", Text, nullable=False),
    Column("failures", Integer, nullable=False),
    Column("next_try_at", Instant, nullable=False, index=True),
)

# Written by the sender, which alone learns a message's id.
keyed_messages = Table(
    "keyed_messages",
    metadata,
    Column("chat_id", BigInteger, primary_key=True, autoincrement=False),
    Column("key", Text, primary_key=True),
    Column("message_id", BigInteger, nullable=False),
    Column("copy", Text),
    Column("picture", Text),
    Column("digest", Text),
    Column("pinned", Boolean, nullable=False),
    Column("changed_at", Instant, nullable=False, index=True),
)

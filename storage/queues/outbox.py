"""What the bot owes to chats. A row goes in with the change that it tells of, and out once delivered."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, fields
from datetime import datetime

from sqlalchemy import Boolean, Connection, bindparam, delete, false, func, insert, select, update

from storage.statements import select_in
from storage.tables.queues import outbox


@dataclass(frozen=True)
class OutboxMessage:
    """One Bot API call. Its delivery brings the job `starts_job` forward to `starts_seconds` later."""

    chat_id: int
    content: str
    due_at: datetime
    attachment: bytes | None = None
    bulk: bool = False
    stale_at: datetime | None = None
    topic: str | None = None
    starts_job: str | None = None
    starts_seconds: int | None = None


_ADD = insert(outbox)
_REMOVE = delete(outbox).where(outbox.c.id == bindparam("outbox_id"))
_urgent, _same_chat = outbox.alias("urgent"), outbox.alias("same_chat")
_FIRST_OF_URGENT_CHATS = (
    select(outbox.c.id, *(outbox.c[field.name] for field in fields(OutboxMessage)))
    .where(
        outbox.c.id.in_(
            select(
                select(func.min(_same_chat.c.id))
                .where(_same_chat.c.chat_id == _urgent.c.chat_id, _same_chat.c.due_at <= bindparam("now"))
                .scalar_subquery()
            )
            .where(
                _urgent.c.bulk.in_([false(), bindparam("bulk_too", type_=Boolean)]),
                _urgent.c.due_at <= bindparam("now"),
                _urgent.c.chat_id.not_in(bindparam("skipped", expanding=True)),
            )
            .order_by(_urgent.c.bulk, _urgent.c.due_at)
            .limit(bindparam("limit"))
        )
    )
    .order_by(outbox.c.bulk, outbox.c.id)
)


def add(connection: Connection, messages: Sequence[OutboxMessage]) -> None:
    connection.execute(_ADD, [vars(message) for message in messages])


def next_up(
    connection: Connection, now: datetime, skipped_chats: Collection[int], limit: int, *, bulk: bool = True
) -> dict[int, OutboxMessage]:
    """By id, the oldest due message of the most urgent chats: first those owed a reply, then the rest."""
    rows = connection.execute(
        _FIRST_OF_URGENT_CHATS, {"now": now, "bulk_too": bulk, "skipped": list(skipped_chats), "limit": limit}
    )
    return {outbox_id: OutboxMessage(*values) for outbox_id, *values in rows}


def remove(connection: Connection, outbox_id: int) -> None:
    connection.execute(_REMOVE, {"outbox_id": outbox_id})


def rewrite(connection: Connection, outbox_id: int, message: OutboxMessage) -> None:
    """Change a message, keeping its place in the queue."""
    connection.execute(update(outbox).where(outbox.c.id == outbox_id).values(vars(message)))


def retract(connection: Connection, topic: str) -> None:
    connection.execute(delete(outbox).where(outbox.c.topic == topic))


def clear_chat(connection: Connection, chat_id: int) -> None:
    connection.execute(delete(outbox).where(outbox.c.chat_id == chat_id))


def readdress(connection: Connection, old_chat_id: int, new_chat_id: int) -> None:
    connection.execute(update(outbox).where(outbox.c.chat_id == old_chat_id).values(chat_id=new_chat_id))


def purge(connection: Connection, before: datetime) -> None:
    """Drop messages that could not be delivered in all the time that anything is kept."""
    connection.execute(delete(outbox).where(outbox.c.bulk.in_([False, True]), outbox.c.due_at < before))


def count_due(connection: Connection, now: datetime) -> int:
    return connection.execute(select(func.count()).where(outbox.c.due_at <= now)).scalar_one()


def undelivered(connection: Connection, topics: Collection[str]) -> list[OutboxMessage]:
    """Without their attachments."""
    query = select(outbox.c.chat_id, outbox.c.content, outbox.c.due_at, outbox.c.topic)
    return [OutboxMessage(**row._asdict()) for row in select_in(connection, query, outbox.c.topic, topics)]

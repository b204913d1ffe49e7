"""Adds rows to the outbox, where at most one update of each keyed message waits: the newest."""

from collections.abc import Sequence
from dataclasses import replace

from bot.core.messages.encoding import decode, encode
from bot.core.messages.items import KeyedUpdate
from storage.database import Connection
from storage.queues import outbox
from storage.queues.outbox import OutboxMessage

_PREFIX = "keyed:"


def topic_of(chat_id: int, key: str) -> str:
    """The outbox topic of a keyed message's updates."""
    return f"{_PREFIX}{chat_id}:{key}"


def enqueue(connection: Connection, rows: Sequence[OutboxMessage]) -> None:
    topics = {row.topic for row in rows if row.topic and row.topic.startswith(_PREFIX)}
    newest = {row.topic: row for row in outbox.undelivered(connection, topics)}
    for topic in filter(None, newest):
        outbox.retract(connection, topic)
    queued: list[OutboxMessage] = []
    for row in rows:
        if row.topic not in topics:
            queued.append(row)
            continue
        older = newest.get(row.topic)
        newest[row.topic] = _in_place_of(older, row) if older else row
        queued = [*(it for it in queued if it is not older), newest[row.topic]]
    outbox.add(connection, queued)


def _in_place_of(older: OutboxMessage, newer: OutboxMessage) -> OutboxMessage:
    """An edit that overtakes a new copy is sent as that copy, so no question goes unheard.

    The older row may be on its way at this moment. The copy keeps its id, so it is not sent twice.
    """
    old, new = decode(older), decode(newer)
    if not (isinstance(old, KeyedUpdate) and isinstance(new, KeyedUpdate) and old.message and new.message):
        return newer
    message = new.message
    new = replace(new, only_edit=new.only_edit and old.only_edit)
    if new.copy or not old.copy:
        return replace(newer, content=encode(new)[0])
    content, _ = encode(replace(new, copy=old.copy, message=replace(message, silent=old.message.silent)))
    return replace(newer, content=content)

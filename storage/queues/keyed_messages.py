"""Where in its chat each message is that the bot keeps up to date."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, bindparam, delete, select

from storage.statements import upsert
from storage.tables.queues import keyed_messages


@dataclass(frozen=True)
class KeyedMessage:
    """`copy` tells this sending of the message from others, and `picture` and `digest` are hashes of it."""

    chat_id: int
    key: str
    message_id: int
    copy: str | None
    picture: str | None
    digest: str | None
    pinned: bool
    changed_at: datetime


_OF_CHAT = select(keyed_messages).where(keyed_messages.c.chat_id == bindparam("chat_id"))
_GET = _OF_CHAT.where(keyed_messages.c.key == bindparam("key"))
_BY_ID = _OF_CHAT.where(keyed_messages.c.message_id == bindparam("message_id"))


def get(connection: Connection, chat_id: int, key: str) -> KeyedMessage | None:
    row = connection.execute(_GET, {"chat_id": chat_id, "key": key}).first()
    return KeyedMessage(*row) if row else None


def key_of(connection: Connection, chat_id: int, message_id: int) -> str | None:
    row = connection.execute(_BY_ID, {"chat_id": chat_id, "message_id": message_id}).first()
    return row.key if row else None


def save(connection: Connection, message: KeyedMessage) -> None:
    upsert(connection, keyed_messages, vars(message), replacing=vars(message).keys() - {"chat_id", "key"})


def remove(connection: Connection, chat_id: int, key: str) -> None:
    connection.execute(delete(keyed_messages).filter_by(chat_id=chat_id, key=key))


def clear_chat(connection: Connection, chat_id: int) -> None:
    connection.execute(delete(keyed_messages).filter_by(chat_id=chat_id))

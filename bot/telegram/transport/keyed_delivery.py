"""Brings a keyed message up to date: by an edit where that is possible, and else by a new copy.

The deletion of the old copy and any pinning follow as rows of their own, queued in the commit that notes
the new message's id. So a crash can repeat a step, and cannot skip one.
"""

import hashlib
from dataclasses import replace

from telegram.error import BadRequest

from bot.core.context import AppContext
from bot.core.messages.encoding import encode
from bot.core.messages.items import Deletion, Item, KeyedUpdate, Pin
from bot.core.messages.message import Message
from bot.telegram.transport import delivery
from bot.telegram.transport.client import Client
from storage.database import Connection, Write
from storage.queues import keyed_messages, outbox
from storage.queues.keyed_messages import KeyedMessage
from storage.queues.outbox import OutboxMessage


async def deliver(context: AppContext, bot: Client, row: OutboxMessage, update: KeyedUpdate) -> Write:
    """Returns the write that notes how the chat now stands."""
    chat_id, message, now = row.chat_id, update.message, context.clock.now()
    old = await context.retry(lambda: context.database.read(keyed_messages.get, chat_id, update.key))
    new = None
    if message:
        picture, digest = _digest(message.picture), _digest(repr(replace(message, silent=True)).encode())
        wants_copy = update.copy is not None and not (old and old.copy == update.copy)
        # Telegram can give a text a picture, but cannot take one away.
        editable = old and not wants_copy and (picture or not old.picture or update.only_edit)
        if old and editable and (digest == old.digest or await _edit(bot, old, message, picture)):
            new = replace(
                old, picture=picture or old.picture, digest=digest, pinned=update.pinned, changed_at=now
            )
        elif old or not update.only_edit:
            sent = await delivery.send(bot, chat_id, message if wants_copy else replace(message, silent=True))
            new = KeyedMessage(chat_id, update.key, sent, update.copy, picture, digest, update.pinned, now)
    steps = [OutboxMessage(chat_id, encode(it)[0], now, bulk=row.bulk) for it in _steps_after(old, new)]

    def note(connection: Connection) -> None:
        if new:
            keyed_messages.save(connection, new)
        elif old:
            keyed_messages.remove(connection, chat_id, update.key)
        if steps:
            outbox.add(connection, steps)

    return note


def _digest(content: bytes | None) -> str | None:
    return hashlib.blake2s(content, digest_size=8).hexdigest() if content else None


async def _edit(bot: Client, old: KeyedMessage, message: Message, picture: str | None) -> bool:
    """Whether the message now reads as it should."""
    as_caption = old.picture is not None and picture in (None, old.picture)
    try:
        await delivery.edit(bot, old.chat_id, old.message_id, message, as_caption=as_caption)
    except BadRequest as error:
        return "not modified" in error.message.lower()
    return True


def _steps_after(old: KeyedMessage | None, new: KeyedMessage | None) -> list[Item]:
    if old and new and old.message_id == new.message_id:
        return [Pin(new.message_id, new.pinned)] if new.pinned != old.pinned else []
    steps: list[Item] = []
    if old:
        # Deleting would unpin it too, but Telegram may refuse that.
        steps += [Pin(old.message_id, pinned=False)] if old.pinned else []
        steps.append(Deletion(old.message_id, captioned=old.picture is not None))
    return [*steps, Pin(new.message_id, pinned=True)] if new and new.pinned else steps

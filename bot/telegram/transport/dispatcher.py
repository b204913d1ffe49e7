"""Hands stored updates to the app: each chat's in order, different chats side by side."""

import asyncio
import json
import logging
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress

from telegram import Chat, ChatMember, Update
from telegram.error import TelegramError
from telegram.ext import filters

from bot.core.context import AppContext
from bot.core.metrics import Metric
from bot.core.unit_of_work import UnitOfWork, run_with_retry
from bot.telegram.transport.app import App
from bot.telegram.transport.client import Client
from bot.telegram.transport.queue_worker import QueueWorker
from bot.telegram.transport.rate_limits import TokenBuckets
from storage.errors import AlreadyDone
from storage.queues import inbox
from storage.queues.inbox import InboxUpdate

log = logging.getLogger(__name__)
UpdateHandler = Callable[[Update, UnitOfWork], Awaitable[None]]

TRIES = 3
HANDLER_SECONDS = 120
FLOOD_BURST = 40
FLOOD_BACKLOG = 200
_CHATS_AT_ONCE = 64
_TOAST_LIMIT = 200
_PRIVATE_SERVICE_MESSAGE = filters.ChatType.PRIVATE & filters.StatusUpdate.ALL


class Dispatcher(QueueWorker[int]):
    """The inbox's worker. It retries a handler that raises, and slows a chat that floods."""

    def __init__(self, context: AppContext, app: App, bot: Client) -> None:
        super().__init__(context)
        self._app = app
        self._bot = bot
        self._flood_limit = TokenBuckets(context.settings.flood_rate, FLOOD_BURST)
        self._flooding: set[int] = set()

    async def poll(self) -> float | None:
        database = self.context.database
        slowed = self._flood_limit.empty()
        self._flooding = {chat_id for chat_id in self._flooding if not self._flood_limit.is_full(chat_id)}
        skipped = {*self.busy, *slowed}
        while (room := _CHATS_AT_ONCE - len(self.busy)) > 0:
            waiting = await database.read(inbox.next_up, skipped, room)
            for stored in waiting:
                skipped.add(stored.chat_id)
                if await database.claim(f"chat {stored.chat_id}"):
                    self.launch(stored.chat_id, self._dispatch(stored))
            if len(waiting) < room:
                break
        return min(slowed.values(), default=None)

    async def _dispatch(self, stored: InboxUpdate) -> None:
        began = time.monotonic()
        try:
            await self._handle_or_give_up(stored)
            self.context.metrics[Metric.UPDATE_SECONDS] += time.monotonic() - began
        except AlreadyDone:
            pass
        finally:
            await self.context.database.release(f"chat {stored.chat_id}")

    async def _handle_or_give_up(self, stored: InboxUpdate) -> None:
        try:
            update = Update.de_json(json.loads(stored.content), self._bot)
        except Exception:
            log.exception("Update %d cannot be parsed and is skipped", stored.update_id)
        else:
            await self._throttle_chat(stored, update)
            for _ in range(TRIES):
                if await self._attempt(self._route, update):
                    self.context.metrics[Metric.UPDATES_HANDLED] += 1
                    return
            log.error("Update %d failed %d times and is given up", stored.update_id, TRIES)
            if await self._attempt(self._app.failed, update):
                self.context.metrics[Metric.UPDATES_FAILED] += 1
                return
        self.context.metrics[Metric.UPDATES_FAILED] += 1
        await self.context.commit_with_retry(
            lambda connection: inbox.mark_handled(connection, stored.update_id)
        )

    async def _attempt(self, handler: UpdateHandler, update: Update) -> bool:
        async def action(unit: UnitOfWork) -> dict[str, str]:
            unit.at_commit(inbox.mark_handled, update.update_id)
            async with asyncio.timeout(HANDLER_SECONDS):
                await handler(update, unit)
            return unit.toasts

        try:
            toasts = await run_with_retry(self.context, action)
        except AlreadyDone:
            raise
        except Exception:
            log.exception("Handling update %d failed", update.update_id)
            return False
        if press := update.callback_query:
            await self._answer(press.id, toasts.get(press.id, ""))
        return True

    async def _route(self, update: Update, unit: UnitOfWork) -> None:
        app, change, message = self._app, update.my_chat_member, update.message
        if change and change.chat.type == Chat.PRIVATE and change.new_chat_member.status == ChatMember.BANNED:
            await app.chat_lost(change.chat.id, unit)
        elif message and message.migrate_to_chat_id:
            await app.chat_migrated(message.chat.id, message.migrate_to_chat_id, unit)
        elif message and message.migrate_from_chat_id:
            await app.chat_migrated(message.migrate_from_chat_id, message.chat.id, unit)
        elif message and message.pinned_message:
            # Telegram's note that a message was pinned is nobody's answer, and the bot's own is clutter.
            if message.from_user and message.from_user.id == self._bot.id:
                unit.delete_message(message.chat.id, message.message_id)
        # The filter tries some fifty kinds in turn, none of which has text.
        elif (message and message.text) or not _PRIVATE_SERVICE_MESSAGE.check_update(update):
            await app.handle(update, unit)

    async def _answer(self, press_id: str, text: str) -> None:
        # The action is done. A press that is too old to answer only loses its toast.
        with suppress(TelegramError):
            await self._bot.answer_callback_query(press_id, text[:_TOAST_LIMIT] or None, read_timeout=3)

    async def _throttle_chat(self, stored: InboxUpdate, update: Update) -> None:
        chat_id = stored.chat_id
        # A busy group is many people, and shedding its updates would lose who joined and left.
        if chat_id <= 0:
            return
        self._flood_limit.take(chat_id)
        if not self._flood_limit.is_empty(chat_id):
            return
        await self.context.commit_with_retry(
            lambda connection: inbox.discard_backlog(connection, chat_id, FLOOD_BACKLOG)
        )
        if chat_id not in self._flooding:
            self._flooding.add(chat_id)
            self.context.metrics[Metric.FLOODS] += 1
            log.warning("A chat is flooding the bot, and is slowed from update %d on", stored.update_id)
            await run_with_retry(self.context, lambda unit: self._app.flooding(update, unit))

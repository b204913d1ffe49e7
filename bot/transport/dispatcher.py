"""Hands stored updates to the app: each chat's in order, different chats side by side."""

import asyncio
import json
import logging
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress

from telegram import Chat, ChatMember, Update
from telegram.error import TelegramError

from bot.transport.pump import Pump
from bot.transport.rates import Buckets
from bot.transport.runtime import Event, Runtime
from bot.unit import Unit
from storage import inbox
from storage.errors import AlreadyDone
from storage.inbox import Arrival

log = logging.getLogger(__name__)
Reaction = Callable[[Update, Unit], Awaitable[None]]

TRIES = 3
HANDLER_SECONDS = 120
FLOOD_BURST = 40
FLOOD_BACKLOG = 200
_CHATS_AT_ONCE = 64
_TOAST_LIMIT = 200


class Dispatcher(Pump[int]):
    def __init__(self, runtime: Runtime) -> None:
        super().__init__(runtime)
        self._pace = Buckets(runtime.settings.flood_rate, FLOOD_BURST)
        self._flooding: set[int] = set()

    async def look(self) -> float | None:
        database = self.runtime.database
        slowed = self._pace.empty()
        self._flooding = {chat_id for chat_id in self._flooding if not self._pace.is_full(chat_id)}
        skipped = {*self.busy, *slowed}
        while (room := _CHATS_AT_ONCE - len(self.busy)) > 0:
            waiting = await database.read(inbox.next_up, skipped, room)
            for arrival in waiting:
                skipped.add(arrival.chat_id)
                if await database.claim(f"chat {arrival.chat_id}"):
                    self.launch(arrival.chat_id, self._dispatch(arrival))
            if len(waiting) < room:
                break
        return min(slowed.values(), default=None)

    async def _dispatch(self, arrival: Arrival) -> None:
        began = time.monotonic()
        try:
            await self._handle_or_give_up(arrival)
            self.runtime.counts[Event.UPDATE_SECONDS] += time.monotonic() - began
        except AlreadyDone:
            pass
        finally:
            await self.runtime.database.release(f"chat {arrival.chat_id}")

    async def _handle_or_give_up(self, arrival: Arrival) -> None:
        try:
            update = Update.de_json(json.loads(arrival.content), self.runtime.bot)
        except Exception:
            log.exception("Update %d cannot be parsed and is skipped", arrival.update_id)
        else:
            await self._mind_the_pace(arrival, update)
            for _ in range(TRIES):
                if await self._attempt(self._route, update):
                    self.runtime.counts[Event.UPDATES_HANDLED] += 1
                    return
            log.error("Update %d failed %d times and is given up", arrival.update_id, TRIES)
            if await self._attempt(self.runtime.app.failed, update):
                self.runtime.counts[Event.UPDATES_FAILED] += 1
                return
        self.runtime.counts[Event.UPDATES_FAILED] += 1
        await self.runtime.commit(lambda connection: inbox.mark_handled(connection, arrival.update_id))

    async def _attempt(self, react: Reaction, update: Update) -> bool:
        async def action(unit: Unit) -> dict[str, str]:
            unit.write(inbox.mark_handled, update.update_id)
            async with asyncio.timeout(HANDLER_SECONDS):
                await react(update, unit)
            return unit.answers

        try:
            answers = await self.runtime.run(action)
        except AlreadyDone:
            raise
        except Exception:
            log.exception("Handling update %d failed", update.update_id)
            return False
        if press := update.callback_query:
            await self._answer(press.id, answers.get(press.id, ""))
        return True

    async def _route(self, update: Update, unit: Unit) -> None:
        app, change, message = self.runtime.app, update.my_chat_member, update.message
        if change and change.chat.type == Chat.PRIVATE and change.new_chat_member.status == ChatMember.BANNED:
            await app.chat_lost(change.chat.id, unit)
        elif message and message.migrate_to_chat_id:
            await app.chat_migrated(message.chat.id, message.migrate_to_chat_id, unit)
        else:
            await app.handle(update, unit)

    async def _answer(self, press_id: str, text: str) -> None:
        # The action is done. A press that is too old to answer only loses its toast.
        with suppress(TelegramError):
            await self.runtime.bot.answer_callback_query(
                press_id, text[:_TOAST_LIMIT] or None, read_timeout=3
            )

    async def _mind_the_pace(self, arrival: Arrival, update: Update) -> None:
        chat_id = arrival.chat_id
        # A busy group is many people, and shedding its updates would lose who joined and left.
        if chat_id <= 0:
            return
        self._pace.take(chat_id)
        if not self._pace.is_empty(chat_id):
            return
        await self.runtime.commit(lambda connection: inbox.shed(connection, chat_id, FLOOD_BACKLOG))
        if chat_id not in self._flooding:
            self._flooding.add(chat_id)
            self.runtime.counts[Event.FLOODS] += 1
            log.warning("A chat is flooding the bot, and is slowed from update %d on", arrival.update_id)
            await self.runtime.run(lambda unit: self.runtime.app.flooding(update, unit))

"""Delivers the outbox: each chat in order, replies ahead of bulk notices, all within Telegram's rates.

One worker sends for all, so the rates hold across workers with nothing to agree on. A letter is struck off
after Telegram takes it and before the chat's next one goes, so a crash loses no message and can repeat at
most one for each chat.
"""

import asyncio
import logging
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from telegram.error import BadRequest, ChatMigrated, Forbidden, RetryAfter, TelegramError

from bot import chores
from bot.letters import pack, unpack
from bot.message import Message
from bot.transport.calls import deliver, plainer
from bot.transport.client import wait_asked
from bot.transport.logs import describe
from bot.transport.outages import Complaints, back_off
from bot.transport.pump import Pump
from bot.transport.rates import Buckets, Window
from bot.transport.runtime import Event, Runtime
from bot.unit import Unit
from storage import jobs, outbox
from storage.backend import SENDER
from storage.database import Connection
from storage.outbox import Letter

log = logging.getLogger(__name__)

CHAT_BURST = 3
_GROUP_SLOWDOWN = 3.2
_CHATS_AT_ONCE = 64
_SHARE_KEPT_FOR_REPLIES = 0.1
_MOST_RESTING = 2000
_FORGIVEN_AFTER = timedelta(minutes=5)


@dataclass(frozen=True)
class _Rest:
    until: datetime
    failures: int
    ordered: bool
    """Telegram asked for it, so it cannot be cut short."""


class Sender(Pump[int]):
    def __init__(self, runtime: Runtime) -> None:
        super().__init__(runtime)
        settings = runtime.settings
        self._overall = Window(settings.send_rate)
        self._kept_for_replies = int(settings.send_rate * _SHARE_KEPT_FOR_REPLIES)
        self._people = Buckets(settings.chat_rate, CHAT_BURST)
        self._groups = Buckets(settings.chat_rate / _GROUP_SLOWDOWN, 1)
        self._rests: dict[int, _Rest] = {}
        self._paused_until: datetime | None = None
        self._stood_by = False
        self._complaints = Complaints()

    def resume(self) -> None:
        """An outage is over: do not sit out the rest of each chat's back-off."""
        self._rests = {chat_id: rest for chat_id, rest in self._rests.items() if rest.ordered}
        self.wake()

    async def look(self) -> float | None:
        if not await self._is_my_turn():
            return None
        now = self.runtime.clock.now()
        self._rests = {chat: rest for chat, rest in self._rests.items() if now < rest.until + _FORGIVEN_AFTER}
        resting = [chat_id for chat_id, rest in self._rests.items() if now < rest.until]
        if (self._paused_until and now < self._paused_until) or len(resting) > _MOST_RESTING:
            return None
        waits = self._people.empty() | self._groups.empty()
        await self._launch_due(now, {*self.busy, *resting, *waits})
        if not waits and self._overall.free() > self._kept_for_replies:
            return None
        held_back = await self.runtime.database.read(outbox.next_up, now, {*self.busy, *resting}, 1)
        return min(*waits.values(), self._overall.seconds_to_next() or 1, 1) if held_back else None

    async def _is_my_turn(self) -> bool:
        if not await self.runtime.database.claim(SENDER):
            self._stood_by = True
            return False
        if self._stood_by:
            log.info("This worker takes over sending")
            # The last sender's final second still counts against the rate.
            await asyncio.sleep(1)
            self._stood_by = False
        return True

    async def _launch_due(self, now: datetime, skipped: set[int]) -> None:
        free = self._overall.free()
        bulk = free > self._kept_for_replies
        room = int(min(free - bulk * self._kept_for_replies, _CHATS_AT_ONCE - len(self.busy)))
        if room <= 0:
            return
        letters = await self.runtime.database.read(outbox.next_up, now, skipped, room, bulk=bulk)
        for letter_id, letter in letters.items():
            if letter.stale_at and letter.stale_at <= now:
                self.launch(letter.chat_id, self._drop(letter_id))
            else:
                self._overall.begin()
                self.launch(letter.chat_id, self._send(letter_id, letter))
        if letters and len(letters) < room and any(letter.bulk for letter in letters.values()):
            # One chat's many letters may have hidden other chats.
            self.wake()

    async def _send(self, letter_id: int, letter: Letter) -> None:
        try:
            await self._call(letter)
        except RetryAfter as error:
            self._obey(letter.chat_id, wait_asked(error))
        except ChatMigrated as error:
            await self._follow(letter.chat_id, error.new_chat_id)
        except Forbidden:
            await self._lose(letter.chat_id)
        except BadRequest as error:
            await self._mend(letter_id, letter, error)
        except TelegramError as error:
            self._retry_later(letter.chat_id, error)
        except Exception:
            log.exception("Message %d cannot be sent and is dropped", letter_id)
            await self._drop(letter_id)
        else:
            await self._strike_off(letter_id, letter)

    async def _call(self, letter: Letter) -> None:
        try:
            item = unpack(letter)
            await deliver(self.runtime.bot, letter.chat_id, item)
            if isinstance(item, Message):
                (self._groups if letter.chat_id < 0 else self._people).take(letter.chat_id)
        finally:
            self._overall.end()

    async def _strike_off(self, letter_id: int, letter: Letter) -> None:
        delivered_at = self.runtime.clock.now()

        def strike_off(connection: Connection) -> None:
            outbox.remove(connection, letter_id)
            if letter.starts_job:
                due_at = delivered_at + timedelta(seconds=letter.starts_seconds or 0)
                jobs.bring_forward(connection, letter.starts_job, due_at)

        self._rests.pop(letter.chat_id, None)
        self.runtime.counts[Event.MESSAGES_SENT] += 1
        await self.runtime.commit(strike_off)

    async def _drop(self, letter_id: int) -> None:
        self.runtime.counts[Event.MESSAGES_DROPPED] += 1
        await self.runtime.commit(lambda connection: outbox.remove(connection, letter_id))

    def _obey(self, chat_id: int, wait: timedelta) -> None:
        now = self.runtime.clock.now()
        # Telegram does not say which limit was hit. Two chats at once means the overall one.
        if any(rest.ordered and now < rest.until for rest in self._rests.values()):
            shortest = min(
                now + wait, *(r.until for r in self._rests.values() if r.ordered and now < r.until)
            )
            self._paused_until = max(shortest, self._paused_until or now)
        self._rests[chat_id] = _Rest(now + wait, 0, ordered=True)
        self.runtime.counts[Event.MESSAGES_RETRIED] += 1
        self._complaints.make("Telegram asks us to send more slowly (429). Waiting as told", logging.WARNING)

    def _retry_later(self, chat_id: int, error: TelegramError) -> None:
        failures = self._rests[chat_id].failures + 1 if chat_id in self._rests else 1
        until = self.runtime.clock.now() + timedelta(seconds=back_off(failures, 0.5, 30))
        self._rests[chat_id] = _Rest(until, failures, ordered=False)
        self.runtime.counts[Event.MESSAGES_RETRIED] += 1
        self._complaints.make(f"Sending failed and will be tried again: {describe(error)}", logging.WARNING)

    async def _follow(self, old_id: int, new_id: int) -> None:
        async def follow(unit: Unit) -> None:
            unit.write(outbox.readdress, old_id, new_id)
            unit.schedule(chores.chat_migrated(old_id, new_id, unit.now))

        await self.runtime.run(follow)

    async def _lose(self, chat_id: int) -> None:
        async def lose(unit: Unit) -> None:
            unit.write(outbox.clear_chat, chat_id)
            unit.schedule(chores.chat_lost(chat_id, unit.now))

        self.runtime.counts[Event.MESSAGES_DROPPED] += 1
        await self.runtime.run(lose)

    async def _mend(self, letter_id: int, letter: Letter, error: BadRequest) -> None:
        item = unpack(letter)
        if "chat not found" in error.message.lower():
            await self._lose(letter.chat_id)
        elif not isinstance(item, Message):
            # The buttons are as we want them already, or their message is gone.
            await self.runtime.commit(lambda connection: outbox.remove(connection, letter_id))
        elif remedy := plainer(item, error.message):
            log.warning("Telegram refused message %d, so a plainer one goes: %s", letter_id, error)
            content, attachment = pack(remedy)
            mended = replace(letter, content=content, attachment=attachment)
            await self.runtime.commit(lambda connection: outbox.rewrite(connection, letter_id, mended))
        else:
            log.error("Telegram refused message %d, and it is dropped: %s", letter_id, error)
            await self._drop(letter_id)

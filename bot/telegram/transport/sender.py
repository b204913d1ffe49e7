"""Delivers the outbox: each chat in order, replies ahead of bulk notices, all within Telegram's rates.

One worker sends for all, so the rates hold across workers with nothing to agree on. A message is deleted
after Telegram takes it and before the chat's next one goes, so a crash loses no message and can repeat at
most one for each chat.
"""

import asyncio
import logging
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from telegram.error import BadRequest, ChatMigrated, Forbidden, RetryAfter, TelegramError

from bot.core import jobs
from bot.core.context import AppContext
from bot.core.messages.encoding import decode, encode
from bot.core.messages.items import KeyedUpdate, Pin, Stub
from bot.core.messages.message import Message
from bot.core.metrics import Metric
from bot.core.outages import ThrottledLogger, back_off
from bot.core.unit_of_work import UnitOfWork, run_with_retry
from bot.telegram.transport import keyed_delivery
from bot.telegram.transport.client import Client, retry_delay
from bot.telegram.transport.delivery import deliver, remedy_for
from bot.telegram.transport.logs import describe
from bot.telegram.transport.queue_worker import QueueWorker
from bot.telegram.transport.rate_limits import SlidingWindow, TokenBuckets
from storage.backends.backend import SENDER_LOCK
from storage.database import Connection, Write
from storage.queues import jobs as stored_jobs
from storage.queues import outbox
from storage.queues.outbox import OutboxMessage

log = logging.getLogger(__name__)

CHAT_BURST = 3
_GROUP_SLOWDOWN = 3.2
_CHATS_AT_ONCE = 64
_SHARE_KEPT_FOR_REPLIES = 0.1
_MOST_BACKED_OFF = 2000
_BACKOFF_RESETS_AFTER = timedelta(minutes=5)
_LONGEST_WAIT_FOR_A_PIN = timedelta(seconds=10)


@dataclass(frozen=True)
class _Backoff:
    """A pause in sending to one chat."""

    until: datetime
    failures: int
    requested: bool
    """Telegram asked for it, so it cannot be cut short."""


class Sender(QueueWorker[int]):
    """The outbox's worker."""

    def __init__(self, context: AppContext, bot: Client) -> None:
        super().__init__(context)
        self._bot = bot
        settings = context.settings
        self._overall = SlidingWindow(settings.send_rate)
        self._kept_for_replies = int(settings.send_rate * _SHARE_KEPT_FOR_REPLIES)
        self._people = TokenBuckets(settings.chat_rate, CHAT_BURST)
        self._groups = TokenBuckets(settings.chat_rate / _GROUP_SLOWDOWN, 1)
        self._backoffs: dict[int, _Backoff] = {}
        self._paused_until: datetime | None = None
        self._stood_by = False
        self._throttled_log = ThrottledLogger()

    def resume(self) -> None:
        """An outage is over: do not sit out the rest of each chat's back-off."""
        self._backoffs = {
            chat_id: backoff for chat_id, backoff in self._backoffs.items() if backoff.requested
        }
        self.wake()

    async def poll(self) -> float | None:
        if not await self._claim_sending():
            return None
        now = self.context.clock.now()
        self._backoffs = {
            chat: backoff
            for chat, backoff in self._backoffs.items()
            if now < backoff.until + _BACKOFF_RESETS_AFTER
        }
        backed_off = [chat_id for chat_id, backoff in self._backoffs.items() if now < backoff.until]
        if (self._paused_until and now < self._paused_until) or len(backed_off) > _MOST_BACKED_OFF:
            return None
        waits = self._people.empty() | self._groups.empty()
        # Read once: a slot that comes free meanwhile must not hide that the rate held something back.
        free = self._overall.free()
        launched = await self._launch_due(now, {*self.busy, *backed_off, *waits}, free)
        if not waits and free - launched > self._kept_for_replies:
            return None
        held_back = await self.context.database.read(outbox.next_up, now, {*self.busy, *backed_off}, 1)
        return min(*waits.values(), self._overall.seconds_to_next(), 1) if held_back else None

    async def _claim_sending(self) -> bool:
        if not await self.context.database.claim(SENDER_LOCK):
            self._stood_by = True
            return False
        if self._stood_by:
            log.info("This worker takes over sending")
            # The last sender's final second still counts against the rate.
            await asyncio.sleep(1)
            self._stood_by = False
        return True

    async def _launch_due(self, now: datetime, skipped: set[int], free: float) -> int:
        bulk = free > self._kept_for_replies
        room = int(min(free - bulk * self._kept_for_replies, _CHATS_AT_ONCE - len(self.busy)))
        if room <= 0:
            return 0
        messages = await self.context.database.read(outbox.next_up, now, skipped, room, bulk=bulk)
        for outbox_id, message in messages.items():
            if message.stale_at and message.stale_at <= now:
                self.launch(message.chat_id, self._drop(outbox_id))
            else:
                self._overall.begin()
                self.launch(message.chat_id, self._send(outbox_id, message))
        if messages and len(messages) < room and any(message.bulk for message in messages.values()):
            # One chat's many messages may have hidden other chats.
            self.wake()
        return len(messages)

    async def _send(self, outbox_id: int, message: OutboxMessage) -> None:
        try:
            note = await self._call(message)
        except RetryAfter as error:
            # Pins have a limit of their own, and none is worth holding up the chat's messages for.
            if isinstance(decode(message), Pin) and retry_delay(error) > _LONGEST_WAIT_FOR_A_PIN:
                await self._drop(outbox_id)
            else:
                self._handle_retry_after(message.chat_id, retry_delay(error))
        except ChatMigrated as error:
            await self._handle_migration(message.chat_id, error.new_chat_id)
        except Forbidden:
            await self._handle_lost_chat(message.chat_id)
        except BadRequest as error:
            await self._handle_bad_request(outbox_id, message, error)
        except TelegramError as error:
            self._retry_later(message.chat_id, error)
        except Exception:
            log.exception("Message %d cannot be sent and is dropped", outbox_id)
            await self._drop(outbox_id)
        else:
            await self._mark_delivered(outbox_id, message, note)

    async def _call(self, message: OutboxMessage) -> Write | None:
        """Returns what must be noted in the commit that strikes the message off."""
        try:
            item, note = decode(message), None
            if isinstance(item, KeyedUpdate):
                note = await keyed_delivery.deliver(self.context, self._bot, message, item)
            else:
                await deliver(self._bot, message.chat_id, item)
            if isinstance(item, Message | KeyedUpdate):
                (self._groups if message.chat_id < 0 else self._people).take(message.chat_id)
            return note
        finally:
            self._overall.end()

    async def _mark_delivered(self, outbox_id: int, message: OutboxMessage, note: Write | None) -> None:
        delivered_at = self.context.clock.now()

        def mark_delivered(connection: Connection) -> None:
            outbox.remove(connection, outbox_id)
            if note:
                note(connection)
            if message.starts_job:
                due_at = delivered_at + timedelta(seconds=message.starts_seconds or 0)
                stored_jobs.bring_forward(connection, message.starts_job, due_at)

        self._backoffs.pop(message.chat_id, None)
        self.context.metrics[Metric.MESSAGES_SENT] += 1
        await self.context.commit_with_retry(mark_delivered)

    async def _drop(self, outbox_id: int) -> None:
        self.context.metrics[Metric.MESSAGES_DROPPED] += 1
        await self.context.commit_with_retry(lambda connection: outbox.remove(connection, outbox_id))

    def _handle_retry_after(self, chat_id: int, wait: timedelta) -> None:
        now = self.context.clock.now()
        # Telegram does not say which limit was hit. Two chats at once means the overall one.
        if any(backoff.requested and now < backoff.until for backoff in self._backoffs.values()):
            shortest = min(
                now + wait, *(r.until for r in self._backoffs.values() if r.requested and now < r.until)
            )
            self._paused_until = max(shortest, self._paused_until or now)
        self._backoffs[chat_id] = _Backoff(now + wait, 0, requested=True)
        self.context.metrics[Metric.MESSAGES_RETRIED] += 1
        self._throttled_log.log(
            "Telegram asks us to send more slowly (429). Waiting as told", logging.WARNING
        )

    def _retry_later(self, chat_id: int, error: TelegramError) -> None:
        failures = self._backoffs[chat_id].failures + 1 if chat_id in self._backoffs else 1
        until = self.context.clock.now() + timedelta(seconds=back_off(failures, 0.5, 30))
        self._backoffs[chat_id] = _Backoff(until, failures, requested=False)
        self.context.metrics[Metric.MESSAGES_RETRIED] += 1
        self._throttled_log.log(f"Sending failed and will be tried again: {describe(error)}", logging.WARNING)

    async def _handle_migration(self, old_id: int, new_id: int) -> None:
        async def follow(unit: UnitOfWork) -> None:
            unit.at_commit(outbox.readdress, old_id, new_id)
            unit.schedule(jobs.chat_migrated(old_id, new_id, unit.now))

        await run_with_retry(self.context, follow)

    async def _handle_lost_chat(self, chat_id: int) -> None:
        async def lose(unit: UnitOfWork) -> None:
            unit.at_commit(outbox.clear_chat, chat_id)
            unit.schedule(jobs.chat_lost(chat_id, unit.now))

        self.context.metrics[Metric.MESSAGES_DROPPED] += 1
        await run_with_retry(self.context, lose)

    async def _handle_bad_request(self, outbox_id: int, message: OutboxMessage, error: BadRequest) -> None:
        item = decode(message)
        if "chat not found" in error.message.lower():
            await self._handle_lost_chat(message.chat_id)
        elif remedy := remedy_for(item, error.message):
            if not isinstance(remedy, Stub):
                log.warning("Telegram refused message %d, so a plainer one goes: %s", outbox_id, error)
            content, attachment = encode(remedy)
            simpler = replace(message, content=content, attachment=attachment)
            await self.context.commit_with_retry(
                lambda connection: outbox.rewrite(connection, outbox_id, simpler)
            )
        elif isinstance(item, Message | KeyedUpdate):
            log.error("Telegram refused message %d, and it is dropped: %s", outbox_id, error)
            await self._drop(outbox_id)
        else:
            # The message that was to change is as we want it already, or is gone.
            await self.context.commit_with_retry(lambda connection: outbox.remove(connection, outbox_id))

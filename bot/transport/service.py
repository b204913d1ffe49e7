"""One worker: it receives updates, hands them to the app, runs due jobs and delivers the outbox."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from contextlib import AsyncExitStack, suppress
from datetime import UTC, datetime, timedelta
from itertools import count
from typing import Any, Self

from apscheduler.schedulers.asyncio import AsyncIOScheduler
from telegram.error import InvalidToken, RetryAfter, TelegramError

from bot.clock import Clock
from bot.settings import Settings, SettingsError
from bot.transport.app import App
from bot.transport.client import WRONG_TOKEN, make_client, wait_asked
from bot.transport.dispatcher import Dispatcher
from bot.transport.due_work import DueWork
from bot.transport.outages import Link, back_off
from bot.transport.polling import Poller, explain
from bot.transport.pump import Pump
from bot.transport.runtime import Runtime
from bot.transport.sender import Sender
from bot.transport.webhook import Webhook
from storage import inbox, outbox
from storage.backend import Signal
from storage.database import Database
from storage.errors import Unavailable

log = logging.getLogger(__name__)

DRAIN_SECONDS = 4
# Telegram keeps an update for a day, so it cannot repeat one that is older than this.
_REPEATS_END = timedelta(days=2)


class Service:
    """`async with Service(...)` runs it. Leaving finishes what is under way and keeps the rest."""

    def __init__(self, settings: Settings, database: Database, clock: Clock, app: App) -> None:
        self.bot = make_client(settings)
        self.runtime = runtime = Runtime(settings, database, clock, app, self.bot, Link(clock))
        self._source = Webhook(runtime, settings.webhook_url) if settings.webhook_url else Poller(runtime)
        sender = Sender(runtime)
        self._pumps: dict[Signal, Pump[Any]] = {
            Signal.INBOX: Dispatcher(runtime),
            Signal.JOBS: DueWork(runtime),
            Signal.OUTBOX: sender,
        }
        runtime.link.on_recovery = sender.resume
        self._exits = AsyncExitStack()

    @property
    def online_since(self) -> datetime:
        """When the last outage or downtime ended; the present moment while one lasts."""
        return self.runtime.link.online_since

    async def __aenter__(self) -> Self:
        async with AsyncExitStack() as exits:
            exits.push_async_callback(self.bot.request.shutdown)
            await self._insist(self.bot.initialize)
            await self._insist(lambda: self.runtime.app.start(self))
            exits.push_async_callback(self._stop_pumps)
            exits.push_async_callback(self._source.stop)
            await self._insist(self._source.start)
            for signal, pump in self._pumps.items():
                self.runtime.database.listen(signal, pump.wake)
                pump.start()
            exits.callback(self._start_scheduler().shutdown, wait=False)
            self._exits = exits.pop_all()
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._exits.aclose()

    async def settle(self) -> None:
        """Return once Telegram holds no update for us and nothing that is due remains to be done.

        Work that a rate holds back is waited for. A retry that lies in the clock's future is not.
        """
        await self._fetch_all()
        await self._sweep()
        await self._until_idle()

    async def tidy(self) -> None:
        """Drop what is past keeping. The scheduler calls this once a minute."""
        now, database = self.runtime.clock.now(), self.runtime.database
        kept = timedelta(days=self.runtime.settings.retention_days)
        with suppress(Unavailable):
            await database.commit(
                lambda connection: inbox.purge(connection, now - _REPEATS_END),
                lambda connection: outbox.purge(connection, now - kept),
            )
            await database.scrub()

    async def _insist(self, step: Callable[[], Awaitable[object]]) -> None:
        """A machine that starts before its network must not need a second start."""
        for failures in count(1):
            try:
                await self.runtime.patiently(step)
            except InvalidToken:
                raise SettingsError(WRONG_TOKEN) from None
            except TelegramError as error:
                self.runtime.link.failed(explain(error))
                asked = wait_asked(error).total_seconds() if isinstance(error, RetryAfter) else 0
                await asyncio.sleep(max(asked, back_off(failures, 0.25, 10)))
            else:
                self.runtime.link.worked()
                return

    def _start_scheduler(self) -> AsyncIOScheduler:
        # By default a tick that comes a second late is dropped.
        scheduler = AsyncIOScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None})
        scheduler.add_job(self._sweep, "interval", seconds=1)
        scheduler.add_job(self.probe, "interval", seconds=20)
        scheduler.add_job(self.tidy, "interval", minutes=1)
        scheduler.start()
        return scheduler

    async def _sweep(self) -> None:
        for pump in self._pumps.values():
            pump.wake()

    async def probe(self) -> None:
        """Ask whether updates get through. A worker that does not poll would never notice otherwise."""
        try:
            await self._source.probe()
        except TelegramError as error:
            self.runtime.link.failed(explain(error))

    async def _fetch_all(self) -> None:
        poller = self._source if isinstance(self._source, Poller) else None
        # One failed poll may have begun before we were asked; a second one means that the trouble lasts.
        give_up_at = poller.failures + 2 if poller else 0
        with suppress(TelegramError):
            while (await self.bot.get_webhook_info()).pending_update_count or (
                poller and not self.runtime.link.is_up
            ):
                if poller:
                    if poller.failures >= give_up_at:
                        return
                    poller.hurry()
                await asyncio.sleep(0.002)

    async def _until_idle(self) -> None:
        # Work wakes the next pump before it ends, so when all are idle at one moment nothing is left.
        while busy := [pump for pump in self._pumps.values() if not pump.idle.is_set()]:
            await busy[0].idle.wait()

    async def _stop_pumps(self) -> None:
        if all(pump.is_running for pump in self._pumps.values()):
            with suppress(TimeoutError):
                await asyncio.wait_for(self._until_idle(), DRAIN_SECONDS)
        # A send that is cut off may have arrived, and would be repeated; a job merely starts over.
        grace = {Signal.INBOX: 1, Signal.JOBS: 0, Signal.OUTBOX: DRAIN_SECONDS}
        await asyncio.gather(*(pump.stop(grace[signal]) for signal, pump in self._pumps.items()))

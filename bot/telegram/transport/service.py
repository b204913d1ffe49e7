"""One worker: it receives updates, hands them to the app, runs due jobs and delivers the outbox."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import AsyncExitStack, suppress
from datetime import UTC, timedelta
from itertools import count
from typing import Any, Self

from apscheduler.schedulers.asyncio import AsyncIOScheduler
from telegram.error import InvalidToken, RetryAfter, TelegramError

from bot.core.context import AppContext
from bot.core.outages import back_off
from bot.core.settings import SettingsError
from bot.telegram.transport.app import App
from bot.telegram.transport.client import WRONG_TOKEN, make_client, retry_delay
from bot.telegram.transport.dispatcher import Dispatcher
from bot.telegram.transport.job_worker import JobWorker
from bot.telegram.transport.polling import Poller, explain
from bot.telegram.transport.queue_worker import QueueWorker
from bot.telegram.transport.sender import Sender
from bot.telegram.transport.webhook import Webhook
from storage.backends.backend import Queue
from storage.errors import Unavailable
from storage.queues import inbox, outbox

DRAIN_SECONDS = 4
# Telegram keeps an update for a day, so it cannot repeat one that is older than this.
_REPEATS_END = timedelta(days=2)


class Service:
    """The source of updates and the three queue workers of one process.

    `async with Service(...)` runs it. Leaving finishes what is under way and keeps the backoff.
    """

    def __init__(self, context: AppContext, app: App) -> None:
        self.context, self._app = context, app
        self.bot = bot = make_client(context.settings)
        webhook_url = context.settings.webhook_url
        self._source = Webhook(context, bot, webhook_url) if webhook_url else Poller(context, bot)
        sender = Sender(context, bot)
        self._workers: dict[Queue, QueueWorker[Any]] = {
            Queue.INBOX: Dispatcher(context, app, bot),
            Queue.JOBS: JobWorker(context, app),
            Queue.OUTBOX: sender,
        }
        context.telegram.on_recovery = sender.resume
        self._exits = AsyncExitStack()

    async def __aenter__(self) -> Self:
        async with AsyncExitStack() as exits:
            exits.push_async_callback(self.bot.request.shutdown)
            await self._retry_startup(self.bot.initialize)
            await self._retry_startup(lambda: self._app.start(self.context, self.bot))
            exits.push_async_callback(self._stop_workers)
            exits.push_async_callback(self._source.stop)
            await self._retry_startup(self._source.start)
            for signal, worker in self._workers.items():
                self.context.database.listen(signal, worker.wake)
                worker.start()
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
        await self._wake_workers()
        await self._until_idle()

    async def purge_queues(self) -> None:
        """Drop what is past keeping. The scheduler calls this once a minute."""
        now, database = self.context.clock.now(), self.context.database
        kept = timedelta(days=self.context.settings.retention_days)
        with suppress(Unavailable):
            await database.commit(
                lambda connection: inbox.purge(connection, now - _REPEATS_END),
                lambda connection: outbox.purge(connection, now - kept),
            )
            await database.scrub()

    async def _retry_startup(self, step: Callable[[], Awaitable[object]]) -> None:
        """A machine that starts before its network must not need a second start."""
        for failures in count(1):
            try:
                await self.context.retry(step)
            except InvalidToken:
                raise SettingsError(WRONG_TOKEN) from None
            except TelegramError as error:
                self.context.telegram.failed(explain(error))
                asked = retry_delay(error).total_seconds() if isinstance(error, RetryAfter) else 0
                await asyncio.sleep(max(asked, back_off(failures, 0.25, 10)))
            else:
                self.context.telegram.worked()
                return

    def _start_scheduler(self) -> AsyncIOScheduler:
        # By default a tick that comes a second late is dropped.
        scheduler = AsyncIOScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None})
        scheduler.add_job(self._wake_workers, "interval", seconds=1)
        scheduler.add_job(self.probe, "interval", seconds=20)
        scheduler.add_job(self.purge_queues, "interval", minutes=1)
        scheduler.start()
        return scheduler

    async def _wake_workers(self) -> None:
        for worker in self._workers.values():
            worker.wake()

    async def probe(self) -> None:
        """Ask whether updates get through. A worker that does not poll would never notice otherwise."""
        try:
            await self._source.probe()
        except TelegramError as error:
            self.context.telegram.failed(explain(error))

    async def _fetch_all(self) -> None:
        poller = self._source if isinstance(self._source, Poller) else None
        # One failed poll may have begun before we were asked; a second one means that the trouble lasts.
        give_up_at = poller.failures + 2 if poller else 0
        with suppress(TelegramError):
            while (await self.bot.get_webhook_info()).pending_update_count or (
                poller and not self.context.telegram.is_up
            ):
                if poller:
                    if poller.failures >= give_up_at:
                        return
                    poller.hurry()
                await asyncio.sleep(0.002)

    async def _until_idle(self) -> None:
        # Work wakes the next worker before it ends, so when all are idle at one moment nothing is left.
        while busy := [worker for worker in self._workers.values() if not worker.idle.is_set()]:
            await busy[0].idle.wait()

    async def _stop_workers(self) -> None:
        if all(worker.is_running for worker in self._workers.values()):
            with suppress(TimeoutError):
                await asyncio.wait_for(self._until_idle(), DRAIN_SECONDS)
        # A send that is cut off may have arrived, and would be repeated; a job merely starts over.
        grace = {Queue.INBOX: 1, Queue.JOBS: 0, Queue.OUTBOX: DRAIN_SECONDS}
        await asyncio.gather(*(worker.stop(grace[signal]) for signal, worker in self._workers.items()))

"""The life of a `carpool serve` process."""

import asyncio
import gc
import logging
import signal
import sys
from collections.abc import Callable
from contextlib import suppress

from telegram.error import TelegramError

from bot.core.clock import Clock
from bot.core.context import AppContext
from bot.core.region import Region, open_region
from bot.core.settings import Settings, unknown_variables
from bot.telegram.transport.app import App
from bot.telegram.transport.client import fetch_username
from bot.telegram.transport.health import serve_health
from bot.telegram.transport.logs import start_logging
from bot.telegram.transport.service import Service
from storage.database import Database

if sys.platform == "win32":
    from asyncio import new_event_loop
else:
    from uvloop import new_event_loop

log = logging.getLogger(__name__)
RegionLoader = Callable[[Settings], Region]


def run_until_stopped(settings: Settings, app: App, load_region: RegionLoader = open_region) -> None:
    """Serve until SIGTERM or Ctrl-C. Bad settings raise ValueError or OSError before anything is served."""
    start_logging(settings)
    # While a thread draws or searches, the event loop waits this long after each of its system calls.
    sys.setswitchinterval(0.001)
    try:
        with (
            suppress(KeyboardInterrupt, asyncio.CancelledError),
            asyncio.Runner(loop_factory=new_event_loop) as runner,
        ):
            runner.run(_serve(settings, app, load_region))
    except (ValueError, OSError):
        raise
    except Exception:
        # Python's own report would print the exception's message.
        log.exception("Stopped by an unexpected error")
        raise SystemExit(1) from None
    log.info("Stopped")


async def _serve(settings: Settings, app: App, load_region: RegionLoader) -> None:
    _stop_on_sigterm()
    # Say that the token is wrong now, not after a map has been imported. An outage is waited out later.
    with suppress(TelegramError):
        await fetch_username(settings, seconds=3)
    async with await Database.open(settings.database) as database:
        context = AppContext(settings, await asyncio.to_thread(load_region, settings), database, Clock())
        service = Service(context, app)
        async with serve_health(context), service:
            for remark in unknown_variables():
                log.warning("%s", remark)
            mode = "webhook" if settings.webhook_url else "polling"
            log.info(
                "Serving @%s by %s, with the database %s", service.bot.username, mode, database.backend.name
            )
            # A full collection would walk all that start-up loaded, and stall every chat meanwhile.
            gc.freeze()
            await asyncio.Event().wait()


def _stop_on_sigterm() -> None:
    # Cancelling is what asyncio does for Ctrl-C too. It unwinds the service, which then drains.
    if task := asyncio.current_task():
        # Windows has no such handlers.
        with suppress(NotImplementedError):
            asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, task.cancel)

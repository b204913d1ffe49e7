"""The life of a `carpool demo` process."""

import asyncio
import logging
import signal
import socket
from collections.abc import Coroutine
from contextlib import suppress
from pathlib import Path

from rich.console import Console

from bot.local.demo.site import serve_page
from bot.local.demo.stage import open_stage
from bot.local.demo.tour import play_tour
from bot.local.demo.world import World


def run_tour(map_file: Path | None) -> None:
    async def tour() -> None:
        async with open_stage(map_file) as stage:
            await play_tour(stage, Console(highlight=False))

    _run(tour())


def run_page(map_file: Path | None, listener: socket.socket) -> None:
    async def page() -> None:
        async with open_stage(map_file) as stage:
            world = await World.populated(stage)
            async with serve_page(world, listener) as url:
                print(f"The demo is at {url} (Ctrl-C ends it)", flush=True)
                await world.rehearse()
                await asyncio.Event().wait()

    with suppress(KeyboardInterrupt, asyncio.CancelledError):
        _run(page())


def _run(work: Coroutine[None, None, None]) -> None:
    async def stoppable() -> None:
        # Cancelling unwinds the stage, which erases its folder. Windows has no such handlers.
        if task := asyncio.current_task():
            with suppress(NotImplementedError):
                asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, task.cancel)
        await work

    logging.basicConfig(level=logging.WARNING)
    asyncio.run(stoppable())

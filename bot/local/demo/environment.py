"""Starts the bot with a temporary database and a local Telegram, for as long as the demo lasts."""

import asyncio
import sys
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass
from datetime import UTC, datetime, time, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from pydantic_settings import BaseSettings, PydanticBaseSettingsSource

from bot.app import Carpool
from bot.core.clock import JumpingClock
from bot.core.context import AppContext
from bot.core.region import open_region
from bot.core.settings import Settings
from bot.local.server import LocalTelegram
from bot.planning.progress import progress_bar
from bot.telegram.transport.service import Service
from geo import Map, open_map
from geo.town import layout, write_town
from storage.database import Database

ORGANISER_ID = 1
SUNDAY = 6
OPENING_TIME = time(16)


class DemoSettings(Settings):
    """Reads neither the environment nor `.env`, so the demo cannot touch a real bot or its database."""

    @classmethod
    def settings_customise_sources(
        cls,
        settings_cls: type[BaseSettings],
        init_settings: PydanticBaseSettingsSource,
        env_settings: PydanticBaseSettingsSource,
        dotenv_settings: PydanticBaseSettingsSource,
        file_secret_settings: PydanticBaseSettingsSource,
    ) -> tuple[PydanticBaseSettingsSource, ...]:
        return (init_settings,)


@dataclass(frozen=True)
class DemoEnvironment:
    """The parts of a running demo bot. `title` names its map."""

    title: str
    map: Map
    settings: Settings
    clock: JumpingClock
    telegram: LocalTelegram
    database: Database


@asynccontextmanager
async def open_environment(map_file: Path | None) -> AsyncIterator[DemoEnvironment]:
    """Run the bot on this map, or on the generated town. Its files are erased on leaving."""
    async with AsyncExitStack() as exits:
        folder = Path(exits.enter_context(TemporaryDirectory(prefix="carpool-demo-")))
        town = await asyncio.to_thread(_open_town, map_file, folder)
        print("Starting the bot. The first start compiles code, and takes a few minutes.", file=sys.stderr)
        clock = JumpingClock(_coming_sunday())
        telegram = await exits.enter_async_context(LocalTelegram(clock))
        settings = _settings(telegram, town, folder)
        database = await exits.enter_async_context(await Database.open(settings.database))
        context = AppContext(settings, await asyncio.to_thread(open_region, settings), database, clock)
        service = await exits.enter_async_context(Service(context, Carpool()))
        telegram.settle = service.settle
        title = map_file.name if map_file else f"{layout.NAME}, a generated town"
        yield DemoEnvironment(title, town, settings, clock, telegram, database)


def _open_town(map_file: Path | None, folder: Path) -> Map:
    if map_file is None:
        write_town(map_file := folder / "town.osm")
    with progress_bar("Importing the map") as report:
        return open_map(map_file, progress=report)


def _coming_sunday() -> datetime:
    """Nobody is on the road yet, and the evening run for Monday is still to come."""
    today = datetime.now(UTC).date()
    return datetime.combine(today + timedelta(days=SUNDAY - today.weekday()), OPENING_TIME, UTC)


def _settings(telegram: LocalTelegram, town: Map, folder: Path) -> Settings:
    values: dict[str, Any] = {
        "telegram_bot_token": telegram.token,
        "telegram_api_url": telegram.url,
        "database": folder / "carpool.db",
        "map": town.path,
        "cache_dir": town.folder.parent,
        "admins": {ORGANISER_ID},
        "run_seconds": 3,
        # So that any two neighbours fit one car, on any map.
        "driver_extra_minutes": 20,
        "log_level": "warning",
    }
    # Neighbours register faster than Telegram lets a bot answer.
    return DemoSettings(**values, send_rate=0, chat_rate=0, flood_rate=0)

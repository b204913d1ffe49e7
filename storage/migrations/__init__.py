"""Alembic migrations, applied whenever a database is opened."""

import asyncio
import importlib
import pkgutil
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import cache
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, MetaData, inspect

import storage.tables
from storage.errors import UnusableDatabase
from storage.tables.base import metadata

_ALEMBIC = threading.Lock()


def whole_schema() -> MetaData:
    """The metadata, with every table module loaded."""
    for module in pkgutil.iter_modules(storage.tables.__path__, "storage.tables."):
        importlib.import_module(module.name)
    return metadata


def is_current(connection: Connection) -> bool:
    """Whether no migration is left to apply. Refuses a newer or foreign database, and writes nothing."""
    revision = MigrationContext.configure(connection).get_current_revision()
    # Another worker may have made our own tables since the line above.
    if revision is None and (tables := inspect(connection).get_table_names()) and "inbox" not in tables:
        raise UnusableDatabase("it holds another program's tables and is left untouched; give an empty one")
    if revision is not None and revision not in _revisions():
        raise UnusableDatabase(
            f"it was written by a newer release (schema {revision}; this one knows up to {_revisions()[0]}) "
            "and is left untouched. Upgrade carpool-bot, or restore a backup"
        )
    return revision == _revisions()[0]


@asynccontextmanager
async def turn() -> AsyncIterator[None]:
    """Alembic keeps its connection in a global, so a process may migrate only one database at a time."""
    while not _ALEMBIC.acquire(blocking=False):  # noqa: ASYNC110 - the holder may be on another event loop
        await asyncio.sleep(0.01)
    try:
        yield
    finally:
        _ALEMBIC.release()


def upgrade(connection: Connection) -> None:
    """Apply the missing migrations inside the caller's transaction."""
    config = _config()
    config.attributes["connection"] = connection
    command.upgrade(config, "head")


@cache
def _revisions() -> list[str]:
    """Newest first."""
    return [script.revision for script in ScriptDirectory.from_config(_config()).walk_revisions()]


def _config() -> Config:
    config = Config()
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    return config

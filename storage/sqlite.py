"""One file, served by one process."""

import sqlite3
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, event
from sqlalchemy.ext.asyncio import AsyncEngine, create_async_engine

from storage.backend import Signal

BUSY_MILLISECONDS = 5000
_READERS = 4
_PRAGMAS = (
    f"busy_timeout = {BUSY_MILLISECONDS}",
    "foreign_keys = ON",
    # Telegram forgets an update once we confirm it, so a commit must outlive a power cut too.
    "synchronous = FULL",
    # Members are promised that what they delete is gone.
    "secure_delete = ON",
)


class Sqlite:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.name = str(path)
        self.reader = _engine(path, _READERS, "query_only = ON", pool_reset_on_return=None)
        self.writer = _engine(path, 1)
        self._lock: sqlite3.Connection | None = None

    def create(self) -> None:
        """Make the file if it is missing, readable by its owner alone: it will hold home addresses."""
        if not self.path.exists():
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self.path.touch(mode=0o600)

    async def prepare(self, hear: Callable[[Signal], None]) -> None:
        async with self.writer.connect() as connection:
            await connection.exec_driver_sql("PRAGMA journal_mode = WAL")

    def begin(self, connection: Connection, signals: Collection[Signal]) -> None:
        # A plain BEGIN that reads and then writes fails at once if another writer came between.
        connection.exec_driver_sql("BEGIN IMMEDIATE")

    def begin_snapshot(self, connection: Connection) -> None:
        connection.exec_driver_sql("BEGIN")

    async def claim(self, name: str) -> bool:
        """The first process to ask gets all the work; a second one stands by."""
        if self._lock is None:
            # An empty database of its own is a file lock that works on every system.
            lock = sqlite3.connect(f"{self.path.resolve()}-lock", timeout=0, isolation_level=None)
            try:
                lock.execute("PRAGMA journal_mode = OFF")
                lock.execute("BEGIN EXCLUSIVE")
            except sqlite3.OperationalError:
                lock.close()
                return False
            self._lock = lock
        return True

    async def release(self, name: str) -> None:
        """The file stays this process's until it closes."""

    async def scrub(self) -> None:
        # The write-ahead log keeps old pages. Rather than wait for a backup to finish, try again next time.
        async with self.writer.connect() as connection:
            await connection.exec_driver_sql("PRAGMA busy_timeout = 50")
            try:
                await connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)")
            finally:
                await connection.exec_driver_sql(f"PRAGMA busy_timeout = {BUSY_MILLISECONDS}")

    async def close(self) -> None:
        await self.reader.dispose()
        await self.writer.dispose()
        if self._lock:
            self._lock.close()


def _engine(path: Path, connections: int, *pragmas: str, **options: Any) -> AsyncEngine:
    engine = create_async_engine(
        URL.create("sqlite+aiosqlite", database=str(path.absolute())),
        # The driver's own transactions would leave reads and DDL outside.
        connect_args={"isolation_level": None},
        pool_size=connections,
        max_overflow=0,
        hide_parameters=True,
        **options,
    )

    @event.listens_for(engine.sync_engine, "connect")
    def set_pragmas(connection: Any, _: object) -> None:
        cursor = connection.cursor()
        for pragma in (*_PRAGMAS, *pragmas):
            cursor.execute(f"PRAGMA {pragma}")
        cursor.close()

    return engine

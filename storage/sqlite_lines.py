"""Ways to run a repository's function on a SQLite file without holding up the event loop.

SQLAlchemy's own aiosqlite dialect goes to the connection's thread and back five times for each statement,
which costs several times what the statement does. Here a whole function makes the trip once, and a read that
is over in a moment does not make it at all.
"""

import asyncio
import sqlite3
import time
from collections.abc import Callable, Sequence
from typing import Any, TypeVar, cast

import aiosqlite
from sqlalchemy import Connection, Engine, exc

T = TypeVar("T")

_MOMENT_SECONDS = 0.002
_STEPS_BETWEEN_CHECKS = 500
_CUT_SHORT = (sqlite3.SQLITE_INTERRUPT, sqlite3.SQLITE_BUSY)


class TooSlow(Exception):
    """The read must be made again, on a thread."""


class TidyConnection(sqlite3.Connection):
    """A cursor that is left half read would keep the connection's view of the database in the past."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._cursors: list[sqlite3.Cursor] = []

    def cursor(self, *args: Any, **kwargs: Any) -> Any:
        self._cursors.append(super().cursor(*args, **kwargs))
        return self._cursors[-1]

    def tidy(self) -> None:
        while self._cursors:
            self._cursors.pop().close()
        self.rollback()


class Line:
    """One connection, opened on first use. The engine's connections must be `TidyConnection`s."""

    def __init__(self, engine: Engine, pragmas: Sequence[str]) -> None:
        self._engine = engine
        self._pragmas = pragmas
        self._connection: Connection | None = None

    def driver(self) -> TidyConnection:
        return cast(TidyConnection, self._connected().connection.driver_connection)

    def run(self, work: Callable[[Connection], T]) -> T:
        connection, driver = self._connected(), self.driver()
        try:
            with connection.begin():
                return work(connection)
        finally:
            driver.tidy()

    def run_briefly(self, read: Callable[[Connection], T]) -> T:
        """Raises TooSlow as soon as the read has taken more than a moment, or would have to wait."""
        began: float | None = None

        def is_too_slow() -> bool:
            # Reading this clock is a system call, and most reads end before their first check.
            nonlocal began
            now = time.thread_time()
            began = began or now
            return now - began > _MOMENT_SECONDS

        try:
            self.driver().set_progress_handler(is_too_slow, _STEPS_BETWEEN_CHECKS)
            return self.run(read)
        except exc.OperationalError as error:
            if getattr(error.orig, "sqlite_errorcode", 0) & 0xFF in _CUT_SHORT:
                raise TooSlow from error
            raise

    def close(self) -> None:
        if self._connection:
            self._connection.close()
            self._connection = None

    def _connected(self) -> Connection:
        if self._connection is None:
            connection = self._engine.connect()
            try:
                for pragma in self._pragmas:
                    connection.exec_driver_sql(f"PRAGMA {pragma}").close()
                connection.commit()
            except BaseException:
                connection.close()
                raise
            self._connection = connection
        return self._connection


class ThreadedLine:
    """A line on an aiosqlite thread, which takes work in the order given."""

    def __init__(self, line: Line) -> None:
        self._line = line
        self._thread: _Thread | None = None
        self._opening = asyncio.Lock()
        self.queued = 0

    async def run(self, work: Callable[[Connection], T]) -> T:
        self.queued += 1
        try:
            async with self._opening:
                if self._thread is None:
                    self._thread = cast(_Thread, await _Thread(self._line))
            return await self._thread.call(lambda: self._line.run(work))
        finally:
            self.queued -= 1

    async def close(self) -> None:
        thread, self._thread = self._thread, None
        if thread:
            await thread.call(self._line.close)
            await thread.close()


class _Thread(aiosqlite.Connection):
    def __init__(self, line: Line) -> None:
        super().__init__(line.driver, iter_chunk_size=1)
        # A database that was never closed must not keep the process alive.
        self._thread.daemon = True

    async def call(self, function: Callable[[], T]) -> T:
        return cast(T, await self._execute(function))  # type: ignore[no-untyped-call]

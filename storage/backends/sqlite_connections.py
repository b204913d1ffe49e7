"""Ways to run a repository's function on a SQLite file without holding up the event loop.

SQLAlchemy's own aiosqlite dialect goes to the connection's thread and back five times for each statement,
which costs several times what the statement does. Here a whole function makes the trip once, and one that
is over in a moment does not make it at all. That matters most when the loop is busy: a thread gives up the
GIL around each call into SQLite, and then waits its turn to get it back.
"""

import asyncio
import sqlite3
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar, cast

from sqlalchemy import Connection, Engine, exc

T = TypeVar("T")

_READING_SECONDS = 0.002
_WRITING_SECONDS = 0.03
_STEPS_BETWEEN_CHECKS = 4000
_CUT_SHORT = (sqlite3.SQLITE_INTERRUPT, sqlite3.SQLITE_BUSY)


class TooSlow(Exception):
    """The work has had no effect, and must be done again on a thread."""


class CursorTrackingConnection(sqlite3.Connection):
    """A connection that can close all its cursors. One left half read would keep its view in the past."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._cursors: list[sqlite3.Cursor] = []

    def cursor(self, *args: Any, **kwargs: Any) -> Any:
        self._cursors.append(super().cursor(*args, **kwargs))
        return self._cursors[-1]

    def close_cursors(self) -> None:
        while self._cursors:
            self._cursors.pop().close()

    def reset(self) -> None:
        self.close_cursors()
        self.rollback()


class LazyConnection:
    """One connection, opened on first use. The engine must make `CursorTrackingConnection`s."""

    def __init__(self, engine: Engine, pragmas: Sequence[str]) -> None:
        self._engine = engine
        self._pragmas = pragmas
        self._connection: Connection | None = None

    def driver(self) -> CursorTrackingConnection:
        return cast(CursorTrackingConnection, self._connected().connection.driver_connection)

    def run(self, work: Callable[[Connection], T]) -> T:
        connection, driver = self._connected(), self.driver()
        try:
            with connection.begin():
                return work(connection)
        finally:
            driver.reset()

    def read_inline(self, query: Callable[[Connection], T]) -> T:
        """Run a query on the calling thread, unless it proves `TooSlow`."""
        try:
            return self._run_with_time_limit(query, _READING_SECONDS)
        finally:
            self.driver().reset()

    def write_inline(self, work: Callable[[Connection], object]) -> None:
        """Unless this raises, the transaction stays open for `commit`."""
        try:
            self._run_with_time_limit(work, _WRITING_SECONDS)
        except BaseException:
            self.driver().reset()
            raise

    def commit(self) -> None:
        driver = self.driver()
        try:
            driver.close_cursors()
            driver.commit()
        finally:
            driver.reset()

    def close(self) -> None:
        if self._connection:
            self._connection.close()
            self._connection = None

    def _run_with_time_limit(self, work: Callable[[Connection], T], seconds: float) -> T:
        """Raises TooSlow as soon as the work has taken that long, or would have to wait."""
        began: float | None = None

        def is_too_slow() -> bool:
            # Reading this clock is a system call, and most work ends before its first check.
            nonlocal began
            now = time.thread_time()
            began = began or now
            return now - began > seconds

        try:
            self.driver().set_progress_handler(is_too_slow, _STEPS_BETWEEN_CHECKS)
            return work(self._connected())
        except exc.OperationalError as error:
            if getattr(error.orig, "sqlite_errorcode", 0) & 0xFF in _CUT_SHORT:
                raise TooSlow from error
            raise
        finally:
            if self._connection:
                self.driver().set_progress_handler(None, 0)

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


class ConnectionThread:
    """A connection with a thread of its own, which takes work in the order given."""

    def __init__(self, connection: LazyConnection) -> None:
        self._connection = connection
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="sqlite")
        self.queued = 0

    async def run(self, work: Callable[[Connection], T]) -> T:
        self.queued += 1
        try:
            return await self._call(lambda: self._connection.run(work))
        finally:
            self.queued -= 1

    async def write_inline(self, work: Callable[[Connection], object]) -> None:
        """Only the commit, which waits for the disk, goes to the thread. One call at a time."""
        self._connection.write_inline(work)
        await self._call(self._connection.commit)

    async def close(self) -> None:
        await self._call(self._connection.close)

    async def _call(self, function: Callable[[], T]) -> T:
        return await asyncio.get_running_loop().run_in_executor(self._thread, function)

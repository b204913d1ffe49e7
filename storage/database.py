"""Reads side by side, and commits one after another, on SQLite or PostgreSQL."""

import asyncio
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Concatenate, ParamSpec, Self, TypeVar

from sqlalchemy import Connection

from storage.backends.backend import Backend, Queue
from storage.backends.sqlite import Sqlite
from storage.errors import Unavailable, UnusableDatabase, translate_errors

__all__ = ["Connection", "Database", "Write", "backend_for"]

P = ParamSpec("P")
T = TypeVar("T")
Write = Callable[[Connection], object]

_LARGEST_GROUP = 100


@dataclass(frozen=True)
class _Commit:
    changes: Sequence[Write]
    signals: Collection[Queue]
    done: asyncio.Future[None]


def backend_for(target: str | Path) -> Backend:
    """What a path or a `postgresql://` URL names. Nothing is opened yet."""
    scheme, is_url, _ = str(target).partition("://")
    if not is_url:
        return Sqlite(Path(target).expanduser())
    if scheme not in ("postgresql", "postgres", "postgresql+asyncpg"):
        raise UnusableDatabase(f"the database must be a file's path or a postgresql:// URL, not {scheme}://")
    from storage.backends.postgresql import Postgresql

    return Postgresql(str(target))


class Database:
    """The connection to the database: `async with await Database.open(target) as database`."""

    def __init__(self, backend: Backend) -> None:
        self.backend = backend
        self._waiting: list[_Commit] = []
        self._writing: asyncio.Task[None] | None = None
        self._listeners: defaultdict[Queue, list[Callable[[], None]]] = defaultdict(list)

    @classmethod
    async def open(cls, target: str | Path) -> Self:
        """Open or create the database, and bring its schema up to date."""
        database = cls(backend_for(target))
        try:
            await database._migrate()
        except (OSError, ValueError) as error:
            await database.close()
            raise UnusableDatabase(f"Cannot use the database {database.backend.name}: {error}") from error
        except BaseException:
            await database.close()
            raise
        return database

    async def close(self) -> None:
        if self._writing:
            await self._writing
        await self.backend.close()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def read(
        self, query: Callable[Concatenate[Connection, P], T], /, *args: P.args, **kwargs: P.kwargs
    ) -> T:
        """Run a repository's query. Each of its statements sees all that was committed before it."""
        with translate_errors():
            return await self.backend.read(lambda connection: query(connection, *args, **kwargs))

    async def read_after(
        self,
        writes: Sequence[Write],
        query: Callable[Concatenate[Connection, P], T],
        /,
        *args: P.args,
        **kwargs: P.kwargs,
    ) -> T:
        """Run a query as if `writes` had been committed. They are rolled back, and other writers wait."""

        def work(connection: Connection) -> T:
            self.backend.begin(connection, ())
            for write in writes:
                write(connection)
            return query(connection, *args, **kwargs)

        with translate_errors():
            return await self.backend.dry_run(work)

    async def commit(self, *changes: Write, signals: Collection[Queue] = ()) -> None:
        """Apply all the changes or none, with no other writer in between.

        Commits that wait together share a transaction, and so one flush to disk. If one of them fails the
        others are run again, so a change must have no effect outside the database.
        """
        commit = _Commit(changes, signals, asyncio.get_running_loop().create_future())
        self._waiting.append(commit)
        if self._writing is None or self._writing.done():
            self._writing = asyncio.create_task(self._write_waiting())
        await asyncio.shield(commit.done)

    def listen(self, signal: Queue, listener: Callable[[], None]) -> None:
        """Call `listener` after each commit, by any worker, that gives this signal."""
        self._listeners[signal].append(listener)

    async def claim(self, name: str) -> bool:
        """Whether this process, and no other, may do the named work, until `release` or its death."""
        with translate_errors():
            return await self.backend.claim(name)

    async def release(self, name: str) -> None:
        await self.backend.release(name)

    async def scrub(self) -> None:
        """Remove the copies of deleted rows that linger in SQLite's write-ahead log."""
        with translate_errors():
            await self.backend.scrub()

    async def compact(self) -> None:
        """Rewrite a SQLite file, so that no trace of a deleted row is left in it."""
        with translate_errors():
            await self.backend.compact()

    async def _migrate(self) -> None:
        # Alembic is slow to load, and a solver's process never migrates.
        from storage import migrations

        if isinstance(self.backend, Sqlite):
            self.backend.create()
        is_current = await self.read(migrations.is_current)
        with translate_errors():
            await self.backend.prepare(self._hear)
            if not is_current:
                async with migrations.turn(), self.backend.engine.begin() as connection:
                    await connection.run_sync(self.backend.begin, ())
                    await connection.run_sync(migrations.upgrade)

    def _hear(self, signal: Queue) -> None:
        for listener in self._listeners[signal]:
            listener()

    async def _write_waiting(self) -> None:
        while self._waiting:
            group, self._waiting = self._waiting[:_LARGEST_GROUP], self._waiting[_LARGEST_GROUP:]
            await self._write(group)

    async def _write(self, group: list[_Commit]) -> None:
        signals = {signal for commit in group for signal in commit.signals}
        try:
            with translate_errors():
                await self.backend.write(lambda connection: self._apply(connection, group, signals))
        except Exception as error:
            if len(group) == 1 or isinstance(error, Unavailable):
                for commit in group:
                    commit.done.set_exception(error)
            else:
                await self._write(group[: len(group) // 2])
                await self._write(group[len(group) // 2 :])
            return
        for signal in signals:
            self._hear(signal)
        for commit in group:
            commit.done.set_result(None)

    def _apply(self, connection: Connection, group: list[_Commit], signals: set[Queue]) -> None:
        self.backend.begin(connection, signals)
        for commit in group:
            for change in commit.changes:
                change(connection)

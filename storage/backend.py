"""The little that differs between SQLite and PostgreSQL."""

from collections.abc import Callable, Collection
from enum import StrEnum
from functools import cache
from typing import Protocol, TypeVar

from sqlalchemy import Connection, Table
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.ext.asyncio import AsyncEngine

T = TypeVar("T")

SENDER = "sender"
"""The claim that one worker of a running service always holds."""


class Signal(StrEnum):
    """News that a commit has put work in a queue."""

    INBOX = "inbox"
    OUTBOX = "outbox"
    JOBS = "jobs"


class Backend(Protocol):
    name: str
    """Where the database is, without any password."""
    engine: AsyncEngine
    """For work on the whole database: migrating and copying it."""

    async def prepare(self, hear: Callable[[Signal], None]) -> None:
        """Make a database that is known to be ours ready for writing, and pass other workers' signals on."""

    async def read(self, query: Callable[[Connection], T]) -> T:
        """The query may be cut short and run again."""

    async def write(self, work: Callable[[Connection], object]) -> None:
        """Run `work`, which starts with `begin`, and commit unless it raises."""

    def begin(self, connection: Connection, signals: Collection[Signal]) -> None:
        """Wait until no other writer is at work. Other workers hear `signals` if this one commits."""

    def begin_snapshot(self, connection: Connection) -> None:
        """Let the connection see one moment of the database, while others go on writing."""

    async def claim(self, name: str) -> bool:
        """Take or keep the sole right to a piece of work. It ends with the process, however that ends."""

    async def release(self, name: str) -> None: ...

    async def scrub(self) -> None:
        """Remove the copies of deleted rows that are cheap to remove."""

    async def compact(self) -> None:
        """Remove the rest of them too, by rewriting the database. Writers wait meanwhile."""

    async def close(self) -> None: ...


def insert_new(connection: Connection, table: Table) -> sqlite.Insert | postgresql.Insert:
    """An INSERT that skips rows whose key is taken."""
    return _insert_new(connection.dialect.name, table)


@cache
def _insert_new(dialect: str, table: Table) -> sqlite.Insert | postgresql.Insert:
    return (
        sqlite.insert(table) if dialect == "sqlite" else postgresql.insert(table)
    ).on_conflict_do_nothing()


def upsert(dialect: str, table: Table) -> sqlite.Insert | postgresql.Insert:
    """An INSERT that takes `on_conflict_do_update` and `on_conflict_do_nothing` on either database."""
    return sqlite.insert(table) if dialect == "sqlite" else postgresql.insert(table)

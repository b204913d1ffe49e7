"""What the parts of one running service share."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TypeVar

from bot.clock import Clock
from bot.settings import Settings
from bot.transport.app import App
from bot.transport.client import Client
from bot.transport.outages import Link, Patience
from bot.unit import Unit, run_unit
from storage.database import Change, Database

T = TypeVar("T")


class Event(StrEnum):
    """What is counted for the metrics endpoint."""

    UPDATES_HANDLED = "updates_handled"
    UPDATES_FAILED = "updates_failed"
    UPDATE_SECONDS = "update_seconds"
    FLOODS = "floods"
    MESSAGES_SENT = "messages_sent"
    MESSAGES_RETRIED = "messages_retried"
    MESSAGES_DROPPED = "messages_dropped"
    JOBS_DONE = "jobs_done"
    JOBS_FAILED = "jobs_failed"


@dataclass(frozen=True)
class Runtime:
    settings: Settings
    database: Database
    clock: Clock
    app: App
    bot: Client
    link: Link
    patiently: Patience = field(default_factory=Patience)
    counts: dict[Event, float] = field(default_factory=lambda: dict.fromkeys(Event, 0.0))

    async def run(self, action: Callable[[Unit], Awaitable[T]]) -> T:
        """Run a unit of work, waiting out any trouble with the database."""
        return await self.patiently(lambda: run_unit(self.database, self.clock, action))

    async def commit(self, change: Change) -> None:
        await self.patiently(lambda: self.database.commit(change))

"""A unit of work: read, decide, and then commit the new state together with all that follows from it."""

import asyncio
import random
from collections.abc import Awaitable, Callable
from dataclasses import replace as changed
from datetime import datetime, timedelta
from typing import Concatenate, ParamSpec, TypeVar

from bot import chores
from bot.clock import Clock
from bot.letters import ButtonEdit, pack
from bot.message import Keyboard, Message
from bot.splitting import split_message
from storage import jobs, outbox
from storage.backend import Signal
from storage.database import Change, Conflict, Connection, Database
from storage.jobs import Job
from storage.outbox import Letter

P = ParamSpec("P")
T = TypeVar("T")

_MOST_ATTEMPTS = 12


class Unit:
    """Reads happen at once and do not see this unit's writes, which wait for the commit."""

    def __init__(self, database: Database, clock: Clock) -> None:
        self.now = clock.now()
        self.answers: dict[str, str] = {}
        self._database = database
        self._clock = clock
        self._changes: list[Change] = []
        self._letters: list[Letter] = []
        self._signals: set[Signal] = set()

    async def read(
        self, query: Callable[Concatenate[Connection, P], T], /, *args: P.args, **kwargs: P.kwargs
    ) -> T:
        return await self._database.read(query, *args, **kwargs)

    def write(
        self, change: Callable[Concatenate[Connection, P], object], /, *args: P.args, **kwargs: P.kwargs
    ) -> None:
        """Queue a change. It runs with no other writer at work, and may raise `Conflict` to start over."""
        self._changes.append(lambda connection: change(connection, *args, **kwargs))

    def send(
        self,
        chat_id: int,
        message: Message,
        *,
        bulk: bool = False,
        not_before: datetime | None = None,
        stale_at: datetime | None = None,
        topic: str | None = None,
        starts: tuple[str, timedelta] | None = None,
    ) -> None:
        """Queue a message.

        Replies to other chats overtake `bulk` notices. A message held by `not_before` holds up no other,
        and one still undelivered at `stale_at` is dropped. `starts` names a job, which is brought forward to
        that long after delivery.
        """
        for part in split_message(message):
            content, attachment = pack(part)
            self._letters.append(
                Letter(chat_id, content, not_before or self.now, attachment, bulk, stale_at, topic)
            )
        if starts:
            key, delay = starts
            self._letters[-1] = changed(
                self._letters[-1], starts_job=key, starts_seconds=round(delay.total_seconds())
            )

    def edit_buttons(self, chat_id: int, message_id: int, keyboard: Keyboard) -> None:
        """Replace a sent message's buttons; `()` removes them."""
        content, _ = pack(ButtonEdit(message_id, keyboard))
        self._letters.append(Letter(chat_id, content, self.now))

    def answer(self, callback_query_id: str, text: str = "") -> None:
        """Show a toast for the press being handled. It is of use for seconds only, so it is not stored."""
        self.answers[callback_query_id] = text

    def retract(self, topic: str) -> None:
        """Drop the undelivered messages of this topic that earlier units queued."""
        self.write(outbox.retract, topic)

    def forget(self, chat_id: int) -> None:
        """Erase what earlier units queued for a chat, and soon every trace of the rows that this one deletes.

        The inbox keeps nothing of a handled update anyway.
        """
        self.write(outbox.clear_chat, chat_id)
        self.schedule(chores.compact(self._clock.now()))

    def schedule(self, job: Job, *, replace: bool = True) -> None:
        self.write(jobs.schedule, job, replace=replace)
        if job.due_at <= self._clock.now():
            self._signals.add(Signal.JOBS)

    def unschedule(self, key: str) -> None:
        self.write(jobs.unschedule, key)

    async def commit(self) -> None:
        if self._letters:
            self.write(outbox.add, self._letters)
            self._signals.add(Signal.OUTBOX)
        if self._changes:
            await self._database.commit(*self._changes, signals=self._signals)


async def run_unit(database: Database, clock: Clock, action: Callable[[Unit], Awaitable[T]]) -> T:
    """Run the action and commit. When somebody else got there first, run it again on what is true now."""
    attempt = 0
    while True:
        attempt += 1
        unit = Unit(database, clock)
        try:
            result = await action(unit)
            await unit.commit()
        except Conflict:
            if attempt == _MOST_ATTEMPTS:
                raise
            # Rivals that start over together would collide again.
            await asyncio.sleep(random.uniform(0, 0.01 * (attempt - 1)))
        else:
            return result

"""A unit of work: read, decide, and then commit the new state together with all that follows from it."""

import asyncio
import random
from collections.abc import Awaitable, Callable
from dataclasses import replace as changed
from datetime import datetime, timedelta
from typing import Concatenate, ParamSpec, Protocol, TypeVar, cast

from bot.core import jobs
from bot.core.context import AppContext
from bot.core.messages.coalescing import enqueue, topic_of
from bot.core.messages.encoding import encode
from bot.core.messages.items import ButtonEdit, Deletion, KeyedUpdate
from bot.core.messages.message import Keyboard, Message
from bot.core.messages.splitting import as_one_part, split_message
from bot.core.region import Region
from bot.core.settings import Settings
from storage.backends.backend import Queue
from storage.database import Connection, Write
from storage.errors import Conflict
from storage.queues import jobs as stored_jobs
from storage.queues import keyed_messages, outbox
from storage.queues.jobs import Job
from storage.queues.outbox import OutboxMessage

P = ParamSpec("P")
T = TypeVar("T")

_MOST_ATTEMPTS = 12


class Deferred(Protocol):
    """Work that gathers while a unit runs, and is done once as it ends."""

    async def run(self, unit: "UnitOfWork") -> None: ...


D = TypeVar("D", bound=Deferred)


class UnitOfWork:
    """The reads, writes, jobs and messages of one update or job, which commit together or not at all.

    Writes wait for the commit, so no transaction is open while a use case searches or draws. Reads see
    them nonetheless. They do not see the unit's jobs and messages.

    `caller` is the chat whose update is being handled, and `pressed` the key of the message whose button
    they tapped, if it has one. Their phone is in their hand, so nothing that the unit sends them rings.
    """

    def __init__(self, context: AppContext) -> None:
        self.context = context
        self.now = context.clock.now()
        self.toasts: dict[str, str] = {}
        self.caller: int | None = None
        self.pressed: str | None = None
        self._deferred: dict[type, Deferred] = {}
        self._statements: list[Write] = []
        self._writes: list[Write] = []
        self._outgoing: list[OutboxMessage] = []
        self._signals: set[Queue] = set()

    @property
    def settings(self) -> Settings:
        return self.context.settings

    @property
    def region(self) -> Region:
        return self.context.region

    async def read(
        self, query: Callable[Concatenate[Connection, P], T], /, *args: P.args, **kwargs: P.kwargs
    ) -> T:
        """Run a repository's query. After a `write` it holds up other writers, so read first if you can."""
        if not self._writes:
            return await self.context.database.read(query, *args, **kwargs)
        return await self.context.database.read_after(tuple(self._writes), query, *args, **kwargs)

    def write(
        self, change: Callable[Concatenate[Connection, P], object], /, *args: P.args, **kwargs: P.kwargs
    ) -> None:
        """Queue a change. It runs with no other writer at work, and may raise `Conflict` to start over."""
        self.at_commit(change, *args, **kwargs)
        self._writes.append(self._statements[-1])

    def at_commit(
        self, statement: Callable[Concatenate[Connection, P], object], /, *args: P.args, **kwargs: P.kwargs
    ) -> None:
        """Queue what reads need not see: a check that may raise `Conflict`, or a change to a queue."""
        self._statements.append(lambda connection: statement(connection, *args, **kwargs))

    async def run_separately(self, action: "Action[T]") -> T:
        """Run `action` in a unit of its own, which commits now and does not see this one's writes."""
        return await run_unit(self.context, action)

    def send(
        self,
        chat_id: int,
        message: Message,
        *,
        bulk: bool = False,
        not_before: datetime | None = None,
        stale_at: datetime | None = None,
        topic: str | None = None,
    ) -> None:
        """Queue a message.

        Replies to other chats overtake `bulk` notices. A message held by `not_before` holds up no other,
        and one still undelivered at `stale_at` is dropped.
        """
        for part in split_message(self._hushed(chat_id, message)):
            content, attachment = encode(part)
            self._outgoing.append(
                OutboxMessage(chat_id, content, not_before or self.now, attachment, bulk, stale_at, topic)
            )

    def show(
        self,
        chat_id: int,
        key: str,
        message: Message,
        *,
        copy: str | None = None,
        pinned: bool = False,
        only_edit: bool = False,
        bulk: bool = False,
        stale_at: datetime | None = None,
        starts: tuple[str, timedelta] | None = None,
    ) -> None:
        """Make the chat's one message of that key read so. See `KeyedUpdate`, and `send` for the rest.

        `starts` names a job, which is brought forward to that long after delivery.
        """
        message = as_one_part(self._hushed(chat_id, message))
        content, attachment = encode(KeyedUpdate(key, message, copy, pinned, only_edit))
        row = OutboxMessage(chat_id, content, self.now, attachment, bulk, stale_at, topic_of(chat_id, key))
        self._outgoing.append(_starting(row, starts))

    def remove(self, chat_id: int, key: str) -> None:
        """Delete the chat's message of that key, if it has one."""
        content, _ = encode(KeyedUpdate(key, None))
        self._outgoing.append(
            OutboxMessage(chat_id, content, self.now, bulk=True, topic=topic_of(chat_id, key))
        )

    def edit_buttons(self, chat_id: int, message_id: int, keyboard: Keyboard) -> None:
        """Replace a sent message's buttons; `()` removes them."""
        content, _ = encode(ButtonEdit(message_id, keyboard))
        self._outgoing.append(OutboxMessage(chat_id, content, self.now))

    def delete_message(self, chat_id: int, message_id: int) -> None:
        content, _ = encode(Deletion(message_id))
        self._outgoing.append(OutboxMessage(chat_id, content, self.now, bulk=True))

    def toast(self, callback_query_id: str, text: str = "") -> None:
        """Show a toast for the press being handled. It is of use for seconds only, so it is not stored."""
        self.toasts[callback_query_id] = text

    def retract(self, topic: str) -> None:
        """Drop the undelivered messages of this topic that earlier units queued."""
        self.at_commit(outbox.retract, topic)

    def forget(self, chat_id: int) -> None:
        """Erase what earlier units queued for a chat, and soon every trace of the rows that this one deletes.

        The inbox keeps nothing of a handled update anyway.
        """
        self.at_commit(outbox.clear_chat, chat_id)
        self.at_commit(keyed_messages.clear_chat, chat_id)
        self.schedule(jobs.compact(self.context.clock.now()))

    def schedule(self, job: Job, *, replace: bool = True) -> None:
        self.at_commit(stored_jobs.schedule, job, replace=replace)
        if job.due_at <= self.context.clock.now():
            self._signals.add(Queue.JOBS)

    def unschedule(self, key: str) -> None:
        self.at_commit(stored_jobs.unschedule, key)

    def deferred(self, kind: type[D]) -> D:
        """The unit's one instance of `kind`, which is run before the commit."""
        return cast(D, self._deferred.setdefault(kind, kind()))

    async def run_deferred(self) -> None:
        """Do now what has gathered so far."""
        while self._deferred:
            await self._deferred.pop(next(iter(self._deferred))).run(self)

    async def commit(self) -> None:
        await self.run_deferred()
        if self._outgoing:
            self.at_commit(enqueue, self._outgoing)
            self._signals.add(Queue.OUTBOX)
        if self._statements:
            await self.context.database.commit(*self._statements, signals=self._signals)

    def _hushed(self, chat_id: int, message: Message) -> Message:
        return changed(message, silent=True) if chat_id == self.caller else message


def _starting(row: OutboxMessage, starts: tuple[str, timedelta] | None) -> OutboxMessage:
    if starts is None:
        return row
    return changed(row, starts_job=starts[0], starts_seconds=round(starts[1].total_seconds()))


Action = Callable[[UnitOfWork], Awaitable[T]]


async def run_unit(context: AppContext, action: Action[T]) -> T:
    """Run the action and commit. When somebody else got there first, run it again on what is true now."""
    attempt = 0
    while True:
        attempt += 1
        unit = UnitOfWork(context)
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


async def run_with_retry(context: AppContext, action: Action[T]) -> T:
    """`run_unit`, waiting out any trouble with the database."""
    return await context.retry(lambda: run_unit(context, action))

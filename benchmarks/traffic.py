"""Ordinary updates from many members, and how long each waited for its reply."""

import asyncio
import random
import time
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from bot.local.chats import ChatMessage
from bot.local.server import LocalTelegram

# Two steps each, and one reply a step. The second and third visit change the member's record.
VISITS = (
    ("/rides", "/week"),
    ("/pause", "/resume"),
    ("form:leave:", "17:30"),
    ("/profile", "/balance"),
    ("/help", "thanks"),
)
_VISITING_AT_ONCE = 400
_GIVE_UP_SECONDS = 120


class Reply(NamedTuple):
    asked_at: float
    waited_seconds: float


class Traffic:
    def __init__(self, telegram: LocalTelegram, member_ids: Sequence[int]) -> None:
        self.replies: list[Reply] = []
        self.first_other_message_at: float | None = None
        self._telegram = telegram
        self._member_ids = member_ids
        self._steps = self._visits(random.Random(0))
        self._asked_at: defaultdict[int, deque[float]] = defaultdict(deque)
        self._surplus: list[str] = []
        self._answered = asyncio.Event()
        self.unanswered = 0
        telegram.on_message = self._hear

    async def steady(self, rate: float, seconds: float) -> list[Reply]:
        """A wait counts from when the update was due, so a stall of this process hides nothing."""
        self.replies, began = [], time.monotonic()
        for number in range(round(rate * seconds)):
            due_at = began + number / rate
            await asyncio.sleep(due_at - time.monotonic())
            await self._ask(due_at)
        await self._until_at_most(0)
        return self.replies

    async def flat_out(self, updates: int, at_once: int = 100) -> float:
        """Keep the bot busy, and return the updates that it answered a second."""
        self.replies, began = [], time.monotonic()
        for _ in range(updates):
            if not await self._until_at_most(at_once - 1):
                break
            await self._ask(time.monotonic())
        await self._until_at_most(0)
        return len(self.replies) / (time.monotonic() - began)

    def _visits(self, chance: random.Random) -> Iterator[tuple[int, str]]:
        while True:
            visitors = chance.sample(self._member_ids, _VISITING_AT_ONCE)
            for step in range(2):
                yield from ((it, VISITS[n % len(VISITS)][step]) for n, it in enumerate(visitors))

    async def _ask(self, due_at: float) -> None:
        if self._surplus:
            raise RuntimeError(f"A second reply spoils the measure: {self._surplus[0]}")
        member_id, step = next(self._steps)
        phone = self._telegram.phone(member_id, "Generated")
        self._asked_at[member_id].append(due_at)
        self.unanswered += 1
        await (phone.press(step) if step.startswith("form:") else phone.send(step))

    def _hear(self, message: ChatMessage) -> None:
        now = time.monotonic()
        if asked_at := self._asked_at.get(message.chat.id):
            self.replies.append(Reply(asked_at[0], now - asked_at.popleft()))
            self.unanswered -= 1
            self._answered.set()
        elif message.chat.id in self._member_ids:
            self._surplus.append(message.text)
        elif self.first_other_message_at is None:
            self.first_other_message_at = now

    async def _until_at_most(self, unanswered: int) -> bool:
        with suppress(TimeoutError):
            while self.unanswered > unanswered:
                self._answered.clear()
                async with asyncio.timeout(_GIVE_UP_SECONDS):
                    await self._answered.wait()
        return self.unanswered <= unanswered

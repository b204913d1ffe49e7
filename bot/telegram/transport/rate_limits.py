"""Rate limits. They run on real time, because Telegram's do. A rate of 0 is no limit."""

import math
import time
from collections import deque
from collections.abc import Callable


class SlidingWindow:
    """At most `limit` calls reach the server in any one second.

    A call keeps its slot until a second after it *ends*, so the promise holds however the network delays it.
    """

    def __init__(self, limit: int, timer: Callable[[], float] = time.monotonic) -> None:
        self._limit = limit or math.inf
        self._timer = timer
        self._in_flight = 0
        self._freed_at: deque[float] = deque()

    def free(self) -> float:
        now = self._timer()
        while self._freed_at and self._freed_at[0] <= now:
            self._freed_at.popleft()
        return self._limit - self._in_flight - len(self._freed_at)

    def seconds_to_next(self) -> float:
        """Until one more slot is free; infinite if that depends on a call in flight, or none is taken."""
        return max(0.0, self._freed_at[0] - self._timer()) if self._freed_at else math.inf

    def begin(self) -> None:
        self._in_flight += 1

    def end(self) -> None:
        self._in_flight -= 1
        if self._limit < math.inf:
            self._freed_at.append(self._timer() + 1)


class TokenBuckets:
    """Each chat may do `burst` things at once, and then `rate` a second."""

    def __init__(self, rate: float, burst: int, timer: Callable[[], float] = time.monotonic) -> None:
        self._interval = 1 / rate if rate else 0
        self._slack = self._interval * (burst - 1)
        self._timer = timer
        self._full_at: dict[int, float] = {}

    def take(self, chat_id: int) -> None:
        if self._interval:
            self._full_at[chat_id] = (
                max(self._full_at.get(chat_id, -math.inf), self._timer()) + self._interval
            )

    def empty(self) -> dict[int, float]:
        """The chats that must wait, with the seconds for each."""
        now = self._timer()
        self._full_at = {chat: at for chat, at in self._full_at.items() if at > now}
        return {chat: at - self._slack - now for chat, at in self._full_at.items() if at - self._slack > now}

    def is_full(self, chat_id: int) -> bool:
        return self._full_at.get(chat_id, -math.inf) <= self._timer()

    def is_empty(self, chat_id: int) -> bool:
        return self._full_at.get(chat_id, -math.inf) - self._slack > self._timer()

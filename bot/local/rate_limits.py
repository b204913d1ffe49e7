"""Telegram's limits on sending. The real thresholds are unpublished; these are the ones its FAQ gives."""

import math
from collections import deque
from dataclasses import dataclass, field
from typing import NamedTuple

from bot.local.errors import too_many_requests


class RateLimit(NamedTuple):
    """At most `messages` in any window of `seconds`."""

    messages: int
    seconds: float


OVERALL = RateLimit(30, 1)
# One message a second, with a short burst of four on top.
PER_PRIVATE_CHAT = RateLimit(9, 5)
PER_GROUP = RateLimit(20, 60)
# Not in the FAQ: a few restarts that each set the menus have been told to wait this long.
MENU_LIMIT = RateLimit(24, 490)


@dataclass
class RateLimits:
    """Enforces the limits for the whole bot, for each private chat and for each group."""

    overall: RateLimit = OVERALL
    private: RateLimit = PER_PRIVATE_CHAT
    group: RateLimit = PER_GROUP
    _sent: deque[tuple[float, int]] = field(default_factory=deque, init=False)

    def admit(self, chat_id: int, now: float) -> None:
        """Count one message, or raise a 429 that says when it would pass."""
        longest = max(self.overall.seconds, self.private.seconds, self.group.seconds)
        while self._sent and self._sent[0][0] <= now - longest:
            self._sent.popleft()
        to_anyone = [moment for moment, _ in self._sent]
        to_chat = [moment for moment, chat in self._sent if chat == chat_id]
        free_at = max(
            _free_at(to_anyone, self.overall), _free_at(to_chat, self.private if chat_id > 0 else self.group)
        )
        if free_at > now:
            raise too_many_requests(math.ceil(free_at - now))
        self._sent.append((now, chat_id))


def _free_at(sent: list[float], limit: RateLimit) -> float:
    return sent[-limit.messages] + limit.seconds if len(sent) >= limit.messages else -math.inf

"""Faults that a test orders for the bot's next calls."""

from dataclasses import dataclass
from http import HTTPStatus

from bot.local.refusal import Refusal, too_many_requests


@dataclass
class Fault:
    """Answers with `refusal`; without one, waits `silent_seconds` and then drops the connection."""

    method: str
    chat_id: int | None
    times: float
    refusal: Refusal | None = None
    took_effect: bool = False
    silent_seconds: float = 0


class Faults:
    """Each hits the next `times` calls whose method starts with `method`, to `chat_id` if that is given."""

    def __init__(self) -> None:
        self.pending: list[Fault] = []

    def too_many_requests(
        self, retry_after: int = 1, *, method: str = "send", chat_id: int | None = None, times: float = 1
    ) -> None:
        self.pending.append(Fault(method, chat_id, times, too_many_requests(retry_after, blameless=True)))

    def error(
        self,
        status: int = 502,
        description: str = "",
        *,
        method: str = "send",
        chat_id: int | None = None,
        times: float = 1,
    ) -> None:
        refusal = Refusal(status, description or HTTPStatus(status).phrase, blameless=True)
        self.pending.append(Fault(method, chat_id, times, refusal))

    def time_out(
        self,
        *,
        took_effect: bool = False,
        seconds: float = 3600,
        method: str = "send",
        chat_id: int | None = None,
        times: float = 1,
    ) -> None:
        """No answer comes. With `seconds=0` the connection drops at once, which spares a test the wait."""
        self.pending.append(Fault(method, chat_id, times, None, took_effect, seconds))

    def take(self, method: str, chat_id: int | None) -> Fault | None:
        for fault in self.pending:
            if method.lower().startswith(fault.method.lower()) and fault.chat_id in (None, chat_id):
                fault.times -= 1
                if fault.times <= 0:
                    self.pending.remove(fault)
                return fault
        return None

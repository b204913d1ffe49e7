"""What a member's phone has shown, and what they did on it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from textwrap import indent
from typing import NamedTuple

from bot.local.chats import ChatMessage
from bot.local.demo.chat_actions import InlineButton
from bot.local.keyboards import buttons_of
from bot.local.phone import Phone


class Kind(StrEnum):
    """What happened on a phone."""

    REGISTER = "setup"
    RING = "rings"
    SILENT = "silent"
    EDIT = "edited"
    ACCEPT = "accepts"
    CANCEL = "cancels"


class Event(NamedTuple):
    """A message as it then read, or a member's step."""

    at: datetime
    kind: Kind
    text: str

    def __str__(self) -> str:
        return f"{self.at:%a %d %H:%M} {self.kind:8}{indent(self.text, ' ' * 21).lstrip()}"


@dataclass
class Screen:
    """A phone with its history."""

    phone: Phone
    events: list[Event] = field(default_factory=list)
    _shown: dict[int, tuple[str, str]] = field(default_factory=dict)

    def read(self, now: datetime, ringing: list[bool]) -> Iterator[ChatMessage]:
        """Record and give the messages that are new or edited. `ringing` tells of each new one, in order."""
        rings = iter(ringing)
        for message in self.phone.messages:
            before, shown = self._shown.get(message.id), (message.text, repr(message.keyboard))
            if shown != before:
                self._shown[message.id] = shown
                kind = Kind.EDIT if before else Kind.RING if next(rings) else Kind.SILENT
                self.events.append(Event(now, kind, _as_text(message)))
                yield message
        # These were deleted before they could be read.
        self.events += (Event(now, Kind.RING, "(deleted)") for rang in rings if rang)

    def button(self, wanted: list[str]) -> InlineButton | None:
        """The newest button with the first of those data that any button has."""
        buttons = {
            button.get("callback_data"): (message, button["text"])
            for message in self.phone.messages
            for button in buttons_of(message.keyboard)
        }
        return next((InlineButton(*buttons[data], data) for data in wanted if data in buttons), None)


def _as_text(message: ChatMessage) -> str:
    buttons = " ".join(f"[{label}]" for label in message.buttons)
    return "\n".join(filter(None, [f"#{message.id}", *message.text.splitlines(), buttons]))

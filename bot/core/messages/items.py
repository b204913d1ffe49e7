"""What a row of the outbox may hold besides a new message: changes to messages that were sent earlier."""

from dataclasses import dataclass

from bot.core.messages.message import Keyboard, Message


@dataclass(frozen=True)
class ButtonEdit:
    """New buttons for a message."""

    message_id: int
    buttons: Keyboard


@dataclass(frozen=True)
class Deletion:
    """A message to delete. `captioned` is whether its text is a picture's caption."""

    message_id: int
    captioned: bool = False


@dataclass(frozen=True)
class Stub:
    """A message that Telegram will no longer delete, and that is to lose its words and buttons instead."""

    message_id: int
    captioned: bool


@dataclass(frozen=True)
class Pin:
    """A message to pin or to unpin."""

    message_id: int
    pinned: bool


@dataclass(frozen=True)
class KeyedUpdate:
    """How a chat's one message of some key should now read. No `message` means that it should be gone.

    Only the sender learns message ids, so use cases name the message by its key. It is edited if it is
    there, and sent if not. A `copy` that the chat does not have yet is sent in any case, and the old one
    deleted. An update that is `only_edit` is for a chat that has the message, and keeps any picture that
    the old one has.
    """

    key: str
    message: Message | None
    copy: str | None = None
    pinned: bool = False
    only_edit: bool = False


Item = Message | ButtonEdit | Deletion | Stub | Pin | KeyedUpdate

"""What the bot says, as plain values that views build and the transport delivers."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Button:
    """An inline button, which comes back as a press carrying `data`, or opens `url`."""

    label: str
    data: str | None = None
    url: str | None = None


Keyboard = tuple[tuple[Button, ...], ...]


@dataclass(frozen=True)
class Document:
    """A file attached to a message."""

    name: str
    content: bytes


@dataclass(frozen=True)
class Pin:
    """A place that opens in the phone's own map. `title` and `detail` are plain text."""

    point: tuple[float, float]
    title: str
    detail: str


@dataclass(frozen=True)
class ContactKeyboard:
    """A reply keyboard: a key that shares one's own number, then keys that type their label."""

    label: str
    keys: tuple[str, ...] = ()


@dataclass(frozen=True)
class Message:
    """One outgoing message, whose `text` is Telegram HTML.

    It carries at most one of `buttons`, `contact_keyboard` and `remove_keyboard`.
    """

    text: str
    buttons: Keyboard = ()
    picture: bytes | None = None
    document: Document | None = None
    contact_keyboard: ContactKeyboard | None = None
    remove_keyboard: bool = False
    pin: Pin | None = None

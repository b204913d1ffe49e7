"""What the bot says, as plain values that views build and the transport delivers."""

from dataclasses import dataclass
from typing import Literal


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
class ContactKeyboard:
    """A reply keyboard: a key that shares one's own number, then keys that type their label."""

    label: str
    keys: tuple[str, ...] = ()


@dataclass(frozen=True)
class Location:
    """A pin on Telegram's own map: a venue if it has a `title`, and one that moves for `live_seconds`."""

    lat: float
    lon: float
    title: str = ""
    address: str = ""
    live_seconds: int = 0


@dataclass(frozen=True)
class Media:
    """A photo or voice note that Telegram holds already. It is passed on by its id, and never downloaded."""

    kind: Literal["photo", "voice"]
    file_id: str


@dataclass(frozen=True)
class Message:
    """One outgoing message, whose `text` is Telegram HTML.

    It carries at most one of `buttons`, `contact_keyboard` and `remove_keyboard`. One with a `location` has
    no text. A `silent` one arrives without a sound.
    """

    text: str
    buttons: Keyboard = ()
    picture: bytes | None = None
    document: Document | None = None
    contact_keyboard: ContactKeyboard | None = None
    remove_keyboard: bool = False
    location: Location | None = None
    silent: bool = False
    media: Media | None = None

"""Encodes an item as the JSON and attachment of an outbox row, and decodes it again."""

import json
from typing import Any

from bot.core.messages.items import ButtonEdit, Deletion, Item, KeyedUpdate, Pin, Stub
from bot.core.messages.message import Button, ContactKeyboard, Document, Keyboard, Location, Media, Message
from storage.queues.outbox import OutboxMessage

_PLAIN: dict[str, type[Deletion | Stub | Pin]] = {"delete": Deletion, "stub": Stub, "pin": Pin}


def encode(item: Item) -> tuple[str, bytes | None]:
    """The content and attachment of an outbox row. A message must fit one call; see `split_message`."""
    message = message_in(item)
    content = _encode_message(message) if message else {}
    if isinstance(item, KeyedUpdate):
        content["keyed"] = {name: value for name, value in vars(item).items() if name != "message"}
    elif isinstance(item, ButtonEdit):
        content = {"buttons": _encode_buttons(item.buttons), "edit": item.message_id}
    content |= {name: vars(item) for name, kind in _PLAIN.items() if isinstance(item, kind)}
    attachment = (message.document.content if message.document else message.picture) if message else None
    return json.dumps(content), attachment


def decode(row: OutboxMessage) -> Item:
    content = json.loads(row.content)
    for name, kind in _PLAIN.items():
        if name in content:
            return kind(**content[name])
    if "edit" in content:
        return ButtonEdit(content["edit"], _decode_buttons(content))
    if "keyed" in content:
        message = _decode_message(content, row.attachment) if "text" in content else None
        return KeyedUpdate(message=message, **content["keyed"])
    return _decode_message(content, row.attachment)


def message_in(item: Item) -> Message | None:
    """What the item would have its reader see, if it has words of its own."""
    if isinstance(item, KeyedUpdate):
        return item.message
    return item if isinstance(item, Message) else None


def _encode_message(message: Message) -> dict[str, Any]:
    return {
        "buttons": _encode_buttons(message.buttons),
        "text": message.text,
        "document": message.document.name if message.document else None,
        "prompt": vars(message.contact_keyboard) if message.contact_keyboard else None,
        "close_prompt": message.remove_keyboard,
        "location": vars(message.location) if message.location else None,
        "silent": message.silent,
        "media": vars(message.media) if message.media else None,
    }


def _decode_message(content: dict[str, Any], attachment: bytes | None) -> Message:
    """Rows that an earlier release queued have no `location`, `silent` or `media`."""
    name, prompt, location = content["document"], content["prompt"], content.get("location")
    return Message(
        content["text"],
        _decode_buttons(content),
        picture=None if name else attachment,
        document=Document(name, attachment or b"") if name else None,
        contact_keyboard=ContactKeyboard(prompt["label"], tuple(prompt["keys"])) if prompt else None,
        remove_keyboard=content["close_prompt"],
        location=Location(**location) if location else None,
        silent=content.get("silent", False),
        media=Media(**media) if (media := content.get("media")) else None,
    )


def _encode_buttons(keyboard: Keyboard) -> list[list[dict[str, Any]]]:
    return [[vars(button) for button in row] for row in keyboard]


def _decode_buttons(content: dict[str, Any]) -> Keyboard:
    return tuple(tuple(Button(**button) for button in row) for row in content["buttons"])

"""Encodes a message as the JSON and attachment of an outbox row, and decodes it again."""

import json
from dataclasses import dataclass
from typing import Any

from bot.core.messages.message import Button, ContactKeyboard, Document, Keyboard, Message, Pin
from storage.queues.outbox import OutboxMessage


@dataclass(frozen=True)
class ButtonEdit:
    """New buttons for a message that was sent earlier."""

    message_id: int
    buttons: Keyboard


def encode(item: Message | ButtonEdit) -> tuple[str, bytes | None]:
    """The content and attachment of an outbox row. The message must fit one call; see `split_message`."""
    content: dict[str, Any] = {"buttons": [[vars(button) for button in row] for row in item.buttons]}
    if isinstance(item, ButtonEdit):
        return json.dumps(content | {"edit": item.message_id}), None
    content |= {
        "text": item.text,
        "document": item.document.name if item.document else None,
        "prompt": vars(item.contact_keyboard) if item.contact_keyboard else None,
        "close_prompt": item.remove_keyboard,
        "pin": vars(item.pin) if item.pin else None,
    }
    return json.dumps(content), item.document.content if item.document else item.picture


def decode(row: OutboxMessage) -> Message | ButtonEdit:
    content = json.loads(row.content)
    buttons = tuple(tuple(Button(**button) for button in row) for row in content["buttons"])
    if "edit" in content:
        return ButtonEdit(content["edit"], buttons)
    name, prompt, pin = content["document"], content["prompt"], content.get("pin")
    return Message(
        content["text"],
        buttons,
        picture=None if name else row.attachment,
        document=Document(name, row.attachment or b"") if name else None,
        contact_keyboard=ContactKeyboard(prompt["label"], tuple(prompt["keys"])) if prompt else None,
        remove_keyboard=content["close_prompt"],
        pin=Pin(tuple(pin["point"]), pin["title"], pin["detail"]) if pin else None,
    )

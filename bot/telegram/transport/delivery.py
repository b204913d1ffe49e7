"""Makes the Bot API call for an item of the outbox, and simplifies one that Telegram refuses."""

import html
import json
from dataclasses import replace

from telegram import InputFile
from telegram.constants import ParseMode

from bot.core.messages.items import ButtonEdit, Deletion, Item, KeyedUpdate, Pin, Stub
from bot.core.messages.message import Button, Keyboard, Message
from bot.core.messages.splitting import plain
from bot.telegram.transport.client import Client

# A preview would make Telegram fetch a navigation status, with its coordinates.
_NO_PREVIEW = json.dumps({"is_disabled": True})
# What is left of a message that is too old to delete. It needs no language.
_STUB = "⬇️"


async def deliver(bot: Client, chat_id: int, item: Message | ButtonEdit | Deletion | Stub | Pin) -> None:
    if isinstance(item, Message):
        await send(bot, chat_id, item)
        return
    target = {"chat_id": chat_id, "message_id": item.message_id}
    match item:
        case ButtonEdit():
            await bot.call("editMessageReplyMarkup", reply_markup=_inline(item.buttons), **target)
        case Deletion():
            await bot.call("deleteMessage", **target)
        case Stub():
            await edit(bot, chat_id, item.message_id, Message(_STUB), as_caption=item.captioned)
        case Pin(pinned=True):
            await bot.call("pinChatMessage", disable_notification=True, **target)
        case Pin():
            await bot.call("unpinChatMessage", **target)


async def send(bot: Client, chat_id: int, message: Message) -> int:
    """Returns the new message's id."""
    method, content = _sending(message)
    sent = await bot.call(
        method,
        chat_id=chat_id,
        reply_markup=_markup(message),
        disable_notification=message.silent or None,
        **content,
    )
    return int(sent["message_id"])


async def edit(bot: Client, chat_id: int, message_id: int, message: Message, *, as_caption: bool) -> None:
    """Rewrite a sent message. `as_caption` keeps the picture that it has."""
    method, content = _editing(message, as_caption)
    await bot.call(
        method, chat_id=chat_id, message_id=message_id, reply_markup=_inline(message.buttons), **content
    )


def remedy_for(item: Item, reason: str) -> Item | None:
    """What to try in place of an item that Telegram has refused, if anything."""
    match item:
        case Message():
            return fallback_for(item, reason)
        case KeyedUpdate(message=Message() as message) if plainer := fallback_for(message, reason):
            return replace(item, message=plainer)
        case Deletion() if "can't be deleted" in reason.lower():
            return Stub(item.message_id, item.captioned)
    return None


def fallback_for(message: Message, reason: str) -> Message | None:
    """The message without the part that Telegram objects to, or None if nothing more can go."""
    reason = reason.lower()
    unlinked = tuple(filter(None, (tuple(each for each in row if not each.url) for row in message.buttons)))
    remedies = (
        (("entit",), replace(message, text=html.escape(plain(message.text), quote=False))),
        (("button", "url", "markup"), replace(message, buttons=unlinked)),
        (("button", "markup"), replace(message, buttons=(), contact_keyboard=None)),
        (
            ("photo", "image", "file", "caption", "voice"),
            replace(message, picture=None, document=None, media=None),
        ),
    )
    for words, remedy in remedies:
        if any(word in reason for word in words) and remedy != message and remedy.text:
            return remedy
    return None


def _sending(message: Message) -> tuple[str, dict[str, object]]:
    if pin := message.location:
        point: dict[str, object] = {"latitude": pin.lat, "longitude": pin.lon}
        if pin.title:
            return "sendVenue", point | {"title": pin.title, "address": pin.address or pin.title}
        return "sendLocation", point | {"live_period": pin.live_seconds or None}
    caption = {"caption": message.text or None, "parse_mode": ParseMode.HTML}
    if message.picture:
        return "sendPhoto", {"photo": InputFile(message.picture, "map.jpg"), **caption}
    if media := message.media:
        return f"send{media.kind.capitalize()}", {media.kind: media.file_id, **caption}
    if file := message.document:
        return "sendDocument", {"document": InputFile(file.content, file.name), **caption}
    return "sendMessage", _text(message)


def _editing(message: Message, as_caption: bool) -> tuple[str, dict[str, object]]:
    if pin := message.location:
        return "editMessageLiveLocation", {"latitude": pin.lat, "longitude": pin.lon}
    caption: dict[str, object] = {"caption": message.text, "parse_mode": ParseMode.HTML}
    if as_caption:
        return "editMessageCaption", caption
    if message.picture:
        media = {"type": "photo", "media": "attach://map", **caption}
        return "editMessageMedia", {"media": media, "map": InputFile(message.picture, "map.jpg")}
    return "editMessageText", _text(message)


def _text(message: Message) -> dict[str, object]:
    return {"text": message.text, "parse_mode": ParseMode.HTML, "link_preview_options": _NO_PREVIEW}


def _markup(message: Message) -> str | None:
    if prompt := message.contact_keyboard:
        rows = [[{"text": prompt.label, "request_contact": True}], [{"text": key} for key in prompt.keys]]
        keyboard = [row for row in rows if row]
        return json.dumps({"keyboard": keyboard, "resize_keyboard": True, "one_time_keyboard": True})
    return json.dumps({"remove_keyboard": True}) if message.remove_keyboard else _inline(message.buttons)


def _inline(keyboard: Keyboard) -> str | None:
    rows = [[_button(button) for button in row] for row in keyboard if row]
    return json.dumps({"inline_keyboard": rows}) if rows else None


def _button(button: Button) -> dict[str, str | None]:
    action = {"url": button.url} if button.url else {"callback_data": button.data}
    return {"text": button.label, **action}

"""Makes the Bot API call for a message, and simplifies one that Telegram refuses."""

import html
import json
from dataclasses import replace

from telegram import InputFile
from telegram.constants import ParseMode

from bot.core.messages.encoding import ButtonEdit
from bot.core.messages.message import Button, Keyboard, Message
from bot.core.messages.splitting import plain
from bot.telegram.transport.client import Client

# A preview would make Telegram fetch a navigation status, with its coordinates.
_NO_PREVIEW = json.dumps({"is_disabled": True})


async def deliver(bot: Client, chat_id: int, item: Message | ButtonEdit) -> None:
    if isinstance(item, ButtonEdit):
        markup = _inline(item.buttons)
        await bot.call(
            "editMessageReplyMarkup", chat_id=chat_id, message_id=item.message_id, reply_markup=markup
        )
        return
    common = {"chat_id": chat_id, "parse_mode": ParseMode.HTML, "reply_markup": _markup(item)}
    if pin := item.pin:
        place = {
            "latitude": pin.point[0],
            "longitude": pin.point[1],
            "title": pin.title,
            "address": pin.detail,
        }
        # The message that it belongs to follows at once, and makes the sound.
        await bot.call("sendVenue", chat_id=chat_id, disable_notification=True, **place)
    elif item.picture:
        await bot.call(
            "sendPhoto", photo=InputFile(item.picture, "map.jpg"), caption=item.text or None, **common
        )
    elif item.document:
        document = InputFile(item.document.content, item.document.name)
        await bot.call("sendDocument", document=document, caption=item.text or None, **common)
    else:
        await bot.call("sendMessage", text=item.text, link_preview_options=_NO_PREVIEW, **common)


def fallback_for(message: Message, reason: str) -> Message | None:
    """The message without the part that Telegram objects to, or None if nothing more can go."""
    reason = reason.lower()
    unlinked = tuple(filter(None, (tuple(each for each in row if not each.url) for row in message.buttons)))
    remedies = (
        (("entit",), replace(message, text=html.escape(plain(message.text), quote=False))),
        (("button", "url", "markup"), replace(message, buttons=unlinked)),
        (("button", "markup"), replace(message, buttons=(), contact_keyboard=None)),
        (("photo", "image", "file", "caption"), replace(message, picture=None, document=None)),
    )
    for words, remedy in remedies:
        if any(word in reason for word in words) and remedy != message and remedy.text:
            return remedy
    return None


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

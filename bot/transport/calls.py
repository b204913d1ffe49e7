"""Turns a letter into its Bot API call, and a refused one into something that Telegram may take."""

import html
from dataclasses import replace

from telegram import (
    Bot,
    InlineKeyboardButton,
    InlineKeyboardMarkup,
    KeyboardButton,
    LinkPreviewOptions,
    ReplyKeyboardMarkup,
    ReplyKeyboardRemove,
)
from telegram.constants import ParseMode

from bot.message import Keyboard, Message, Share
from bot.transport.letters import ButtonEdit
from bot.transport.splitting import plain

# A preview would make Telegram fetch a navigation link, with its coordinates.
_NO_PREVIEW = LinkPreviewOptions(is_disabled=True)


async def deliver(bot: Bot, chat_id: int, item: Message | ButtonEdit) -> None:
    if isinstance(item, ButtonEdit):
        await bot.edit_message_reply_markup(chat_id, item.message_id, reply_markup=_inline(item.buttons))
        return
    markup, caption = _markup(item), item.text or None
    if item.picture:
        await bot.send_photo(chat_id, item.picture, caption, parse_mode=ParseMode.HTML, reply_markup=markup)
    elif file := item.document:
        await bot.send_document(
            chat_id, file.content, caption, filename=file.name, parse_mode=ParseMode.HTML, reply_markup=markup
        )
    else:
        await bot.send_message(
            chat_id, item.text, ParseMode.HTML, reply_markup=markup, link_preview_options=_NO_PREVIEW
        )


def plainer(message: Message, reason: str) -> Message | None:
    """The message without the part that Telegram objects to, or None if nothing more can go."""
    reason = reason.lower()
    unlinked = tuple(filter(None, (tuple(each for each in row if not each.url) for row in message.buttons)))
    remedies = (
        (("entit",), replace(message, text=html.escape(plain(message.text), quote=False))),
        (("button", "url", "markup"), replace(message, buttons=unlinked)),
        (("button", "markup"), replace(message, buttons=(), prompt=None)),
        (("photo", "image", "file", "caption"), replace(message, picture=None, document=None)),
    )
    for words, remedy in remedies:
        if any(word in reason for word in words) and remedy != message and remedy.text:
            return remedy
    return None


def _markup(message: Message) -> InlineKeyboardMarkup | ReplyKeyboardMarkup | ReplyKeyboardRemove | None:
    if prompt := message.prompt:
        share = KeyboardButton(
            prompt.label,
            request_contact=prompt.share is Share.CONTACT or None,
            request_location=prompt.share is Share.LOCATION or None,
        )
        rows = [[share], [KeyboardButton(key) for key in prompt.keys]]
        return ReplyKeyboardMarkup([row for row in rows if row], resize_keyboard=True, one_time_keyboard=True)
    return ReplyKeyboardRemove() if message.close_prompt else _inline(message.buttons)


def _inline(keyboard: Keyboard) -> InlineKeyboardMarkup | None:
    rows = [
        [InlineKeyboardButton(each.label, each.url, each.data) for each in row] for row in keyboard if row
    ]
    return InlineKeyboardMarkup(rows) if rows else None

"""Reads a Telegram update into a `Turn`, a command or an answer."""

import re
from dataclasses import replace
from typing import NamedTuple

import telegram

from bot.core import jobs
from bot.core.members import save_member
from bot.core.messages.message import Media
from bot.core.unit_of_work import UnitOfWork
from bot.telegram.forms.question import SentFile, UserInput
from bot.telegram.turn import Turn
from geo.place import Point
from locales.catalogues import language_for
from storage.models.member import Member
from storage.people import sessions
from storage.queues import keyed_messages

# Control characters, which PostgreSQL refuses; halves of pairs; and marks that would reverse later text.
_UNSAFE = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\u200b\u202a-\u202e\u2066-\u2069\ufeff]")
_COMMAND = re.compile(r"[/／](\w+)(?:@\w+)?\s*(.*)", re.DOTALL)


class LiveLocation(NamedTuple):
    """One position of a live location, or none when sharing has stopped."""

    point: Point | None
    is_first: bool


def clean(text: str | None) -> str:
    """The text without characters that cannot be stored or shown safely."""
    return _UNSAFE.sub("", text or "").strip()


async def open_turn(
    unit: UnitOfWork, bot: telegram.Bot, user: telegram.User, press: telegram.CallbackQuery | None
) -> Turn:
    """The turn of whoever sent an update. Any word takes back a member who was unreachable or silent."""
    everyone = unit.context.everyone
    unit.caller = user.id
    if press and press.message:
        unit.pressed = await unit.read(keyed_messages.key_of, user.id, press.message.message_id)
    session = await unit.read(sessions.get, user.id)
    if session is None:
        newcomer = Member(user.id, clean(user.full_name) or "?", language_for(user.language_code))
        return Turn(unit, bot, newcomer, everyone, None, press)
    member = session.member
    if member.unreachable or member.silent:
        member = save_member(unit, replace(member, unreachable=False, silent=False))
        unit.schedule(jobs.review_on_return(member.id, unit.now))
    return Turn(unit, bot, member, session.community or everyone, session.conversation, press)


def live_location_in(update: telegram.Update) -> LiveLocation | None:
    message = update.message or update.edited_message
    if message is None or (place := message.location) is None:
        return None
    # The attribute warns that its type will change.
    is_live = "live_period" in place.to_dict()
    if update.message and not is_live:
        return None
    return LiveLocation(Point(place.latitude, place.longitude) if is_live else None, bool(update.message))


def command_in(message: telegram.Message) -> tuple[str, str] | None:
    """The name, and the text after it."""
    found = _COMMAND.fullmatch(clean(message.text))
    return (found[1].lower(), found[2]) if found else None


def input_in(message: telegram.Message) -> UserInput:
    """The text, pin, photo, voice note or own phone number in a message."""
    markup = message.reply_to_message.reply_markup if message.reply_to_message else None
    buttons = (it for row in markup.inline_keyboard for it in row) if markup else ()
    sent = UserInput(replied_to=tuple(clean(str(it.callback_data)) for it in buttons if it.callback_data))
    if message.location:
        return replace(sent, pin=Point(message.location.latitude, message.location.longitude))
    if message.contact and message.contact.user_id == message.chat.id:
        return replace(sent, phone="+" + clean(message.contact.phone_number).lstrip("+"))
    if document := message.document:
        # Even a picture, which as a file may say where it was taken, and so is not passed on.
        return replace(
            sent, file=SentFile(document.file_id, clean(document.file_name), document.file_size or 0)
        )
    if file := message.voice or next(reversed(message.photo), None):
        media = Media("voice" if message.voice else "photo", file.file_id)
        return replace(sent, media=media, caption=clean(message.caption))
    return replace(sent, text=clean(message.text) or None)

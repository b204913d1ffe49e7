"""From Telegram's types to ours."""

import re
from functools import partial

import telegram

from bot.chat.forms.question import Reply
from bot.chat.turn import Turn
from bot.context import Context
from bot.members import profile
from geo.place import Point
from locales.catalogues import language_for
from storage import speakers
from storage.member import Member

# Control characters, which PostgreSQL refuses; halves of pairs; and marks that would reverse later text.
_UNSAFE = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\u200b\u202a-\u202e\u2066-\u2069\ufeff]")
_COMMAND = re.compile(r"[/／](\w+)(?:@\w+)?\s*(.*)", re.DOTALL)


def clean(text: str | None) -> str:
    return _UNSAFE.sub("", text or "").strip()


async def open_turn(
    context: Context, bot: telegram.Bot, user: telegram.User, press: telegram.CallbackQuery | None
) -> Turn:
    everyone = context.deployment.everyone
    speaker = await context.unit.read(speakers.get, user.id)
    if speaker and speaker.member.unreachable:
        await context.deployment.perform(partial(profile.set_reachable, member_id=user.id, reachable=True))
        speaker = await context.unit.read(speakers.get, user.id)
    if speaker is None:
        newcomer = Member(user.id, clean(user.full_name) or "?", language_for(user.language_code))
        return Turn(context, bot, newcomer, everyone, None, press)
    return Turn(context, bot, speaker.member, speaker.community or everyone, speaker.conversation, press)


def command_in(message: telegram.Message) -> tuple[str, str] | None:
    """The name, and the text after it."""
    found = _COMMAND.fullmatch(clean(message.text))
    return (found[1].lower(), found[2]) if found else None


def reply_in(message: telegram.Message) -> Reply:
    if message.location:
        return Reply(pin=Point(message.location.latitude, message.location.longitude))
    if message.contact and message.contact.user_id == message.chat.id:
        return Reply(phone="+" + clean(message.contact.phone_number).lstrip("+"))
    return Reply(clean(message.text) or None)

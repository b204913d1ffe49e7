"""Registers and taps buttons from a phone. Buttons are found by callback data, so in any language."""

from datetime import time
from typing import NamedTuple

from bot.local.chats import ChatMessage
from bot.local.demo.commutes import Commute
from bot.local.keyboards import buttons_of
from bot.local.phone import Phone
from bot.telegram.buttons import SEPARATOR, Verb
from bot.telegram.forms.views import NONE
from geo.place import Point
from matching.commuter import Role

Answer = str | Point


class InlineButton(NamedTuple):
    """A button under a message, with its callback data."""

    message: ChatMessage
    label: str
    data: str

    async def press(self, phone: Phone) -> None:
        await phone.press(self.data, self.message)


def find_button(message: ChatMessage, verb: Verb, last_argument: str | None = None) -> InlineButton | None:
    """The message's first button with this verb and, if one is given, this last argument."""
    for button in buttons_of(message.keyboard):
        data = button.get("callback_data", "")
        if data.startswith(verb + SEPARATOR) and (
            last_argument is None or data.endswith(SEPARATOR + last_argument)
        ):
            return InlineButton(message, button["text"], data)
    return None


def newest_button(phone: Phone, verb: Verb, last_argument: str | None = None) -> InlineButton | None:
    """The same as `find_button`, in the newest message that has such a button."""
    buttons = (find_button(message, verb, last_argument) for message in reversed(phone.messages))
    return next(filter(None, buttons), None)


def answers_for(commute: Commute) -> list[Answer]:
    """The answers that register this commute, in the order of the bot's questions."""
    seats = [] if commute.role is Role.PASSENGER else [str(commute.seats)]
    days = "".join(str(day + 1) for day in sorted(commute.days))
    hours = [_typed(commute.arrive), _typed(commute.leave)]
    return [commute.role, *seats, commute.home, commute.work, days, *hours, str(commute.flex_minutes)]


async def register(phone: Phone, commute: Commute) -> None:
    await phone.send("/start")
    for answer in answers_for(commute):
        await answer_question(phone, answer)


async def answer_question(phone: Phone, answer: Answer) -> None:
    """Tap the answer if the question has a button for it, and otherwise send it."""
    if isinstance(answer, Point):
        await phone.send_location(*answer)
    elif button := find_button(phone.last_message, Verb.ANSWER, answer):
        await button.press(phone)
    else:
        await phone.send(answer)


def _typed(moment: time | None) -> str:
    return NONE if moment is None else f"{moment:%H:%M}"

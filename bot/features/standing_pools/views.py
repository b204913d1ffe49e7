"""Messages about standing pools."""

from collections.abc import Sequence

from bot.core.messages.message import Message
from bot.telegram.buttons import Terms, Verb, button, keyboard
from bot.telegram.formatting import lines
from locales.localizer import Localizer
from storage.models.ride import Seat


def kept(say: Localizer, agreed: Sequence[str], asked: Sequence[str]) -> Message:
    standing = say(
        "You now have a regular car with {names}. I’ll arrange it each working day without asking. "
        "Skip a day or end it in /week.",
        names=say.all_of(agreed),
    )
    waiting = say(
        "I’ve asked {names} to make this a regular car, and will tell you if they agree.",
        names=say.all_of(asked),
    )
    return Message(lines(standing if agreed else None, waiting if asked else None))


def keep_request(say: Localizer, name: str, seat: Seat) -> Message:
    text = say(
        "{name} would like to share with you every working day, with no daily confirmation. If you would "
        "too, tap below.",
        name=name,
    )
    return Message(text, keyboard([button(say.label("Keep this pool"), Verb.ACCEPT, seat.id, Terms.KEEP)]))


def stopped_by(say: Localizer, name: str) -> Message:
    return Message(say("{name} has ended your regular car. I’ll look for another.", name=name))


def stopped(say: Localizer) -> Message:
    return Message(say("You have no regular car now. A ride today or tomorrow stays: see /rides."))

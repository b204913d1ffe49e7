"""The question for a few more minutes, and the replies to its answer."""

from datetime import timedelta
from enum import Enum, auto

from bot.core.messages.message import Message
from bot.features.balances import cost_split
from bot.telegram.buttons import Verb, button, keyboard
from bot.telegram.formatting import bold, lines, paragraphs
from locales.localizer import Localizer
from storage.models.ride import Ride
from storage.rides.detour_requests import DetourAnswer, DetourRequest


class Outcome(Enum):
    """What came of an answer that brings the driver no offer."""

    DECLINED = auto()
    NOT_NEEDED = auto()
    AWAITING_OTHER_CAR = auto()


def question(say: Localizer, request: DetourRequest, ride: Ride, name: str, usual_minutes: int) -> Message:
    span, usual = (say.duration(timedelta(minutes=it)) for it in (request.minutes, usual_minutes))
    share = cost_split.shares(ride)[request.passenger_id]
    text = paragraphs(
        bold(
            say(
                "{name} has no other ride on {date}. Could you spare a few more minutes?",
                name=name,
                date=say.date(request.date),
            )
        ),
        lines(
            say(
                "A trip would take up to {span} longer than alone. Your limit is {usual}.",
                span=span,
                usual=usual,
            ),
            say("{name} would pay you {amount}.", name=name, amount=say.money(share, ride.currency))
            if share
            else None,
        ),
        say("Nothing changes unless you say yes, and they won’t know whom I asked."),
    )
    answers = {
        DetourAnswer.THAT_DAY: say.label("Yes, that day"),
        DetourAnswer.NO: say.label("No"),
        DetourAnswer.ALWAYS: say.label("Yes, and make {span} my limit", span=span),
    }
    *short, always = (button(label, Verb.DETOUR, request.id, given) for given, label in answers.items())
    return Message(text, keyboard(short, [always]))


def reply(say: Localizer, outcome: Outcome) -> Message:
    return Message(
        {
            Outcome.DECLINED: say("That’s fine. Your limit stays as it is."),
            Outcome.NOT_NEEDED: say(
                "Thank you. Plans have changed since I asked, so that detour isn’t needed."
            ),
            Outcome.AWAITING_OTHER_CAR: say(
                "Thank you. Their other trip needs a yes from another driver. If it comes, I’ll send you "
                "the ride."
            ),
        }[outcome]
    )

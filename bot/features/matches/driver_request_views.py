"""The question whether a driver would take one more, and the replies to its answer."""

from datetime import timedelta
from enum import Enum, auto

from bot.core.messages.message import Button, Message
from bot.features.balances import cost_split
from bot.telegram.buttons import Terms, Verb, button, keyboard
from bot.telegram.formatting import bold, lines, paragraphs
from locales.localizer import Localizer
from storage.models.ride import Ride
from storage.rides.detour_requests import DetourAnswer, DetourRequest


class Outcome(Enum):
    """What came of a driver's answer."""

    OFFERED = auto()
    DECLINED = auto()
    NOT_NEEDED = auto()
    AWAITING_OTHER_CAR = auto()


def question(
    say: Localizer, request: DetourRequest, ride: Ride, name: str, limit_minutes: int | None
) -> Message:
    """`limit_minutes` is the driver's limit, if the detour is beyond it."""
    span, share = (
        say.duration(timedelta(minutes=request.minutes)),
        cost_split.shares(ride)[request.passenger_id],
    )
    about = {"name": name, "date": say.date(request.date)}

    def yes(label: str, given: DetourAnswer) -> Button:
        return button(label, Verb.ACCEPT, request.id, Terms.JOIN, given)

    if limit_minutes is None:
        heading = say("{name} needs a ride from {date}. May they join your regular car?", **about)
        detour, always = say("A trip would take up to {span} longer than alone.", span=span), None
    else:
        heading = say("{name} has no other ride on {date}. Could you spare a few more minutes?", **about)
        usual = say.duration(timedelta(minutes=limit_minutes))
        detour = say(
            "A trip would take up to {span} longer than alone. Your limit is {usual}.", span=span, usual=usual
        )
        always = yes(say.label("Yes, and make {span} my limit", span=span), DetourAnswer.ALWAYS)
    pay = say("{name} would pay you {amount}.", name=name, amount=say.money(share, ride.currency))
    text = paragraphs(
        bold(heading),
        lines(detour, pay if share else None),
        say("Nothing changes unless you say yes, and they won’t know whom I asked."),
    )
    answers = [
        yes(say.label("Yes, regularly"), DetourAnswer.REGULAR),
        yes(say.label("Only this day"), DetourAnswer.THAT_DAY),
        button(say.label("No"), Verb.DETOUR, request.id, DetourAnswer.NO),
    ]
    return Message(text, keyboard(answers, [always]))


def reply(say: Localizer, outcome: Outcome) -> Message:
    return Message(
        {
            Outcome.OFFERED: say("Thank you. I’m asking them now."),
            Outcome.DECLINED: say("That’s fine. Nothing changes."),
            Outcome.NOT_NEEDED: say(
                "Thank you. Plans have changed since I asked, so that detour isn’t needed."
            ),
            Outcome.AWAITING_OTHER_CAR: say(
                "Thank you. Their other trip needs a yes from another driver. If it comes, I’ll send you "
                "the ride."
            ),
        }[outcome]
    )

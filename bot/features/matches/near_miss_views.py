"""Puts a concession to the member who would make it."""

from datetime import timedelta

from markupsafe import Markup

from bot.core.messages.message import Button, Message
from bot.telegram.buttons import Verb, button, keyboard
from bot.telegram.formatting import bold, lines, paragraphs
from locales.localizer import Localizer
from storage.models.member import Commute, Concession


def terms(say: Localizer, given: Concession, commute: Commute) -> Markup:
    """A line for each thing that is asked."""
    found = [say("• ride as a passenger, and leave your car at home") if given.leaves_car else None]
    if given.flex_minutes:
        span = _more_flex(say, given, commute)
        found.append(say("• leave up to {span} earlier, or get home that much later", span=span))
    if given.driving_minutes:
        span = say.duration(timedelta(minutes=given.driving_minutes))
        found.append(say("• drive up to {span} longer than alone, each way", span=span))
    return lines(*found)


def buttons(say: Localizer, given: Concession, commute: Commute) -> list[Button]:
    """For that day, and for good."""
    labels = say.label("Yes, that day"), say.label("Yes, from now on")
    if not (given.driving_minutes or given.leaves_car):
        span = _more_flex(say, given, commute)
        labels = say.label("Allow {span} more that day", span=span), say.label("Always allow it")
    values = (given.date, given.flex_minutes, given.driving_minutes, int(given.leaves_car))
    return [button(label, Verb.CONCEDE, *values, for_good) for for_good, label in enumerate(labels)]


def own_part(say: Localizer, given: Concession, commute: Commute, *, other_too: bool) -> Markup:
    return lines(
        say("Somebody nearby would fit if you could:"),
        terms(say, given, commute),
        say("They would have to give a little too. I’ll ask them once you have.") if other_too else None,
    )


def request(say: Localizer, given: Concession, commute: Commute) -> Message:
    text = paragraphs(
        lines(
            bold(
                say(
                    "Somebody nearby could share a car with you on {date}, if you could:",
                    date=say.date(given.date),
                )
            ),
            terms(say, given, commute),
        ),
        say("You would see the ride before you accept it. They won’t know whom I asked."),
    )
    return Message(text, keyboard(buttons(say, given, commute), [button(say.label("No"), Verb.DISMISS)]))


def _more_flex(say: Localizer, given: Concession, commute: Commute) -> str:
    return say.duration(timedelta(minutes=max((given.flex_minutes or 0) - commute.flex_on(given.date), 0)))

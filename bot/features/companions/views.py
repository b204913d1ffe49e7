"""What a member thinks of those they have ridden with."""

from collections.abc import Sequence

from bot.core.messages.message import Button, Message
from bot.telegram.buttons import FormName, Verb, button, command, form, in_rows, keyboard
from bot.telegram.forms.views import Prompt, text_hint
from locales.localizer import Localizer
from storage.people.companions import Companion, Opinion

MOST_BUTTONS = 60
MARKS = {Opinion.AGAIN: "⭐ ", Opinion.NEVER: "🚫 "}


def opinion_request(say: Localizer, companion: Companion, name: str, *, with_report: bool = False) -> Message:
    labels = {
        Opinion.AGAIN: say.label("Again"),
        Opinion.FINE: say.label("Fine"),
        Opinion.NEVER: say.label("Never again"),
    }
    opinions = [button(label, Verb.RATE, companion.id, opinion) for opinion, label in labels.items()]
    text = say("Would you share a car with {name} again? They never see your answer.", name=name)
    return Message(text, keyboard(opinions, [_report(say, companion.id) if with_report else None]))


def opinion_noted(say: Localizer, companion_id: str, name: str, opinion: Opinion) -> Message:
    if opinion is Opinion.AGAIN:
        return Message(say("I’ll prefer cars with {name}.", name=name))
    if opinion is Opinion.FINE:
        return Message(say("Noted. You may be matched with {name} like anybody else.", name=name))
    text = say("You won’t share a car with {name} again, and they won’t be told.", name=name)
    return Message(text, keyboard([_report(say, companion_id)]))


def companions(say: Localizer, named: Sequence[tuple[Companion, str]]) -> Message:
    back = command(say.label("Back"), "profile")
    if not named:
        return Message(say("The people you have shared a car with will be listed here."), keyboard([back]))
    buttons = (
        button(MARKS.get(it.opinion or Opinion.FINE, "") + name, Verb.COMPANION, it.id)
        for it, name in named[:MOST_BUTTONS]
    )
    return Message(
        say("Tap a name to prefer, block or report that person."), keyboard(*in_rows(buttons, 2), [back])
    )


def report_question(say: Localizer, longest: int) -> Prompt:
    return Prompt(
        say(
            "What happened? The organiser reads this with both your names. The other person isn’t told, "
            "and you won’t be matched with them again."
        ),
        hint=text_hint(say, longest),
    )


def reported(say: Localizer) -> Message:
    return Message(say("Thank you. The organiser has your report."))


def suspension(say: Localizer, *, suspended: bool) -> Message:
    if suspended:
        return Message(
            say("The organiser has suspended you, so you get no rides for now. Please speak to them.")
        )
    return Message(say("The organiser has lifted your suspension. /match finds your next ride."))


def _report(say: Localizer, companion_id: str) -> Button:
    return form(say.label("Report to the organiser"), FormName.REPORT, companion_id)

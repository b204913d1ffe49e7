"""Renders a form's question with its choices, and the hints and pages that forms share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import NamedTuple

from markupsafe import Markup

from bot.core.messages.message import Button, ContactKeyboard, Keyboard, Message
from bot.telegram.buttons import Verb, button, command, form, in_rows, keyboard
from bot.telegram.formatting import bold, fact, lines, paragraphs
from locales.localizer import Localizer

# The answer that clears or leaves out an optional value.
NONE = "-"


class Choice(NamedTuple):
    """A button below a question.

    Tapping it is the same as typing `value`. One that only `ticks` redraws the choices for that value.
    """

    label: str
    value: str
    ticks: bool = False


@dataclass(frozen=True)
class Prompt:
    """The text and choices of a question.

    `hint` is for an answer that was not understood.

    `contact` labels a key that shares one's own number.
    """

    text: str
    choices: Sequence[Sequence[Choice]] = ()
    hint: str | None = None
    picture: bytes | None = None
    contact: str | None = None


def question(
    say: Localizer,
    key: str,
    prompt: Prompt,
    *,
    step: tuple[int, int] | None = None,
    lead: str | None = None,
) -> Message:
    counter = say("<i>Step {number} of {count}</i>", number=step[0], count=step[1]) if step else None
    text = paragraphs(lead, lines(counter, prompt.text))
    if prompt.contact:
        keys = (*(choice.label for row in prompt.choices for choice in row), back(say), cancel(say))
        return Message(text, contact_keyboard=ContactKeyboard(prompt.contact, keys))
    return Message(text, choices(say, key, prompt, first=step is not None and step[0] == 1), prompt.picture)


def choices(say: Localizer, key: str, prompt: Prompt, *, first: bool = False) -> Keyboard:
    rows = (
        [button(it.label, Verb.TICK if it.ticks else Verb.ANSWER, key, it.value) for it in row]
        for row in prompt.choices
    )
    return keyboard(
        *rows, [None if first else button(back(say), Verb.BACK, key), command(cancel(say), "cancel")]
    )


def back(say: Localizer) -> str:
    return say.label("Back")


def cancel(say: Localizer) -> str:
    return say.label("Cancel")


def yes_or_no(say: Localizer) -> list[list[Choice]]:
    return [[Choice(say.label("Yes"), "yes"), Choice(say.label("No"), "no")]]


def name_hint(say: Localizer, longest: int) -> str:
    return say("Please type a name of up to {count} characters.", count=longest)


def text_hint(say: Localizer, longest: int) -> str:
    return say("I can pass on text only, up to {count} characters.", count=longest)


def not_understood(say: Localizer, prompt: Prompt) -> str:
    return prompt.hint or say("Please tap one of the buttons.")


def still_open(say: Localizer) -> str:
    return say("Back to my question:")


def old_question(say: Localizer) -> str:
    return say("That button belongs to an earlier question. Here is the open one:")


def keyboard_put_away(say: Localizer) -> Message:
    return Message(say("OK."), remove_keyboard=True)


def cancelled(say: Localizer, *, registered: bool) -> Message:
    if registered:
        return Message(say("Cancelled. Nothing has changed."))
    return Message(say("Cancelled. Send /start whenever you’re ready."))


def nothing_to_cancel(say: Localizer) -> Message:
    return Message(say("No question is open. To give up a ride, see /rides."))


def minutes_choices(say: Localizer, *minutes: int) -> list[Choice]:
    return [Choice(say.duration(timedelta(minutes=it)), str(it)) for it in minutes]


def minutes_hint(say: Localizer, most: int) -> Markup:
    return say("Please give a number of minutes, up to {most}.", most=most)


def walk_choices(say: Localizer) -> list[list[Choice]]:
    walks = [Choice(say.short_distance(metres), f"{metres} m") for metres in (200, 400, 800)]
    return [walks, [Choice(say.label("At my door only"), "0")]]


def walk_hint(say: Localizer, most: int) -> Markup:
    return say("Please give a distance of up to {most}.", most=say.short_distance(most))


def time_hint(say: Localizer) -> Markup:
    return say("I didn’t get that time. Type it like 8:30 or 17:00.")


def settings_page(
    say: Localizer,
    heading: str,
    fields: Mapping[str, tuple[str, str]],
    note: str,
    back: Button,
    subject: str = "",
) -> Message:
    """Each field's name and value, and a button for the form that asks for it again."""
    text = paragraphs(bold(heading), lines(*(fact(say, *field) for field in fields.values())), note)
    buttons = in_rows((form(label, name, subject) for name, (label, _) in fields.items()), 2)
    return Message(text, keyboard(*buttons, [back]))

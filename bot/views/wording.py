"""The shape of a question in a form."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from bot.message import Button, Keyboard, Message, Prompt
from bot.views.buttons import Verb, button, command, keyboard
from bot.views.layout import lines, paragraphs
from locales.voice import Voice

# The answer that clears or leaves out an optional value.
NONE = "-"


class Choice(NamedTuple):
    """Tapping it is the same as typing `value`. One that only `ticks` redraws the choices for that value."""

    label: str
    value: str
    ticks: bool = False


@dataclass(frozen=True)
class Wording:
    """`hint` is for an answer that was not understood.

    `contact` labels a key that shares one's own number.
    """

    text: str
    choices: Sequence[Sequence[Choice]] = ()
    hint: str | None = None
    picture: bytes | None = None
    contact: str | None = None


def question(
    say: Voice, key: str, wording: Wording, *, step: tuple[int, int] | None = None, lead: str | None = None
) -> Message:
    counter = say("<i>Step {number} of {count}</i>", number=step[0], count=step[1]) if step else None
    text = paragraphs(lead, lines(counter, wording.text))
    if wording.contact:
        keys = (*(choice.label for row in wording.choices for choice in row), back(say), cancel(say))
        return Message(text, prompt=Prompt(wording.contact, keys))
    return Message(text, choices(say, key, wording, first=step is not None and step[0] == 1), wording.picture)


def choices(say: Voice, key: str, wording: Wording, *, first: bool = False) -> Keyboard:
    rows = (
        [button(it.label, Verb.TICK if it.ticks else Verb.ANSWER, key, it.value) for it in row]
        for row in wording.choices
    )
    return keyboard(
        *rows, [None if first else button(back(say), Verb.BACK, key), command(cancel(say), "cancel")]
    )


def answered(label: str) -> Keyboard:
    """Stands in for a question's choices, so that the chat shows what was tapped."""
    return ((Button(f"✓ {label}", Verb.ANSWERED),),)


def back(say: Voice) -> str:
    return say.label("Back")


def cancel(say: Voice) -> str:
    return say.label("Cancel")


def yes_or_no(say: Voice) -> list[list[Choice]]:
    return [[Choice(say.label("Yes"), "yes"), Choice(say.label("No"), "no")]]


def name_hint(say: Voice, longest: int) -> str:
    return say("Please type a name of up to {count} characters.", count=longest)


def text_hint(say: Voice, longest: int) -> str:
    return say("I can pass on text only, up to {count} characters.", count=longest)


def not_understood(say: Voice, wording: Wording) -> str:
    return wording.hint or say("Please tap one of the buttons.")


def still_open(say: Voice) -> str:
    return say("Back to my question:")


def old_question(say: Voice) -> str:
    return say("That button belongs to an earlier question. Here is the open one:")


def keyboard_put_away(say: Voice) -> Message:
    return Message(say("OK."), close_prompt=True)


def cancelled(say: Voice, *, registered: bool) -> Message:
    if registered:
        return Message(say("Cancelled. Nothing has changed."))
    return Message(say("Cancelled. Send /start whenever you’re ready."))


def nothing_to_cancel(say: Voice) -> Message:
    return Message(say("No question is open. To give up a ride, see /rides."))

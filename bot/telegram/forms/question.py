"""A question, a form of them, and a form half filled."""

from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Generic, TypeVar

from pydantic import JsonValue

from bot.core.messages.message import Media
from bot.telegram.access import Access
from bot.telegram.buttons import FormName
from bot.telegram.forms import views
from bot.telegram.forms.views import Prompt
from bot.telegram.turn import Turn
from geo.place import Point
from locales.localizer import Localizer
from matching.commuter import Habit

T_co = TypeVar("T_co", covariant=True)
T = TypeVar("T")
SUBJECT = "subject"


@dataclass(frozen=True)
class SentFile:
    """A file that Telegram holds."""

    id: str
    name: str
    size: int


@dataclass(frozen=True)
class UserInput:
    """What a member sent. All is None for a sticker and the like. `phone` is only ever their own number.

    `caption` goes with `media`. `replied_to` holds the data of the buttons on the message that this answers.
    """

    text: str | None = None
    pin: Point | None = None
    phone: str | None = None
    tapped: bool = False
    media: Media | None = None
    caption: str = ""
    replied_to: tuple[str, ...] = ()
    file: SentFile | None = None


@dataclass(frozen=True)
class Draft:
    """The answers given to a form so far. `notes` is what the open question remembers between messages."""

    turn: Turn
    answers: dict[str, JsonValue]
    notes: JsonValue = None

    @property
    def say(self) -> Localizer:
        return self.turn.say

    @property
    def subject(self) -> str:
        """What the form is about, such as a seat or a community."""
        return str(self.answers.get(SUBJECT, ""))

    def __contains__(self, question: "Question[object]") -> bool:
        return question.key in self.answers

    def __getitem__(self, question: "Question[T]") -> T:
        return question.value(self.answers[question.key], self)

    def get(self, question: "Question[T]", default: T) -> T:
        return self[question] if question.key in self.answers else default


@dataclass(frozen=True)
class Answer:
    """An accepted answer, as it is stored in the draft."""

    stored: JsonValue


@dataclass(frozen=True)
class AskAgain:
    """The question stays open, perhaps in other words."""

    lead: str | None = None
    notes: JsonValue = None
    prompt: Prompt | None = None


@dataclass(frozen=True)
class Question(ABC, Generic[T_co]):
    """One step of a form. `key` is stored with drafts and carried by buttons, so it never changes."""

    key: str
    applies: Callable[[Draft], bool] = field(default=lambda _: True, kw_only=True)

    @abstractmethod
    def prompt(self, draft: Draft) -> Prompt: ...

    @abstractmethod
    async def read(self, reply: UserInput, draft: Draft) -> Answer | AskAgain: ...

    def rules_out(self, text: str, draft: Draft) -> bool:
        """Whether the text is certainly no answer."""
        return False

    @abstractmethod
    def value(self, stored: JsonValue, draft: Draft) -> T_co: ...


@dataclass(frozen=True)
class TextQuestion(Question[T_co]):
    """Answered with text, which a button only saves typing.

    `parse` raises ValueError for what it cannot use. It also reads the stored answer, perhaps days
    later, so a rule that depends on the time belongs in `allows`.
    """

    make_prompt: Callable[[Draft], Prompt]
    parse: Callable[[str, Draft], T_co]
    allows: Callable[[Any, Draft], bool] = lambda *_: True

    def prompt(self, draft: Draft) -> Prompt:
        return self.make_prompt(draft)

    def rules_out(self, text: str, draft: Draft) -> bool:
        with suppress(ValueError):
            self.parse(text, draft)
            return False
        return True

    async def read(self, reply: UserInput, draft: Draft) -> Answer | AskAgain:
        prompt = self.prompt(draft)
        text = reply.phone if prompt.contact and reply.text != views.NONE else reply.text
        with suppress(ValueError):
            if text and self.allows(value := self.parse(text, draft), draft):
                # "Tomorrow" would mean another date by the time that the form is finished.
                return Answer(value.isoformat() if isinstance(value, date) else text)
        return AskAgain(views.not_understood(draft.say, prompt))

    def value(self, stored: JsonValue, draft: Draft) -> T_co:
        return self.parse(str(stored), draft)


@dataclass(frozen=True)
class Volunteered:
    """Answers that were picked out of a sentence, by their questions' keys, and the words that show them
    back.
    """

    answers: dict[str, str]
    noted: str | None = None


@dataclass(frozen=True)
class Form:
    """A sequence of questions, and the handler that `finish`es it.

    `origin` is the button that Back presses at the first question.

    `check` may refuse the form's subject. A form that the bot opens `unasked` is dropped at the member's
    next step. `read_sentence` is given what was typed and the open question, and may answer any questions.
    """

    name: FormName | Habit
    questions: Sequence[Question[Any]]
    finish: Callable[[Turn, Draft], Awaitable[None]]
    origin: str
    access: Access = Access.REGISTERED
    check: Callable[[Turn, str], Awaitable[object]] | None = None
    unasked: bool = False
    read_sentence: Callable[[str, Draft, Question[Any]], Awaitable[Volunteered | None]] | None = None

"""Moving through a form: forwards with an answer, backwards, or out."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import timedelta
from typing import Any

from pydantic import JsonValue

from bot.telegram.buttons import FormName
from bot.telegram.formatting import paragraphs
from bot.telegram.forms import views
from bot.telegram.forms.question import SUBJECT, AskAgain, Draft, Form, Question, UserInput, Volunteered
from bot.telegram.forms.views import Choice, Prompt
from bot.telegram.turn import Turn
from geo.addresses.text.folding import fold, fold_alphanumeric
from storage.people.conversations import Conversation

# A shorter form needs no "Step 2 of 8".
COUNTED_FROM = 5
FORGOTTEN_AFTER = timedelta(minutes=15)
UNASKED_LASTS = timedelta(hours=2)
# Among the answers: those that were given before their questions were asked.
_AHEAD = "ahead"


async def start(
    turn: Turn, form: Form, subject: str = "", known: Mapping[str, JsonValue] | None = None
) -> None:
    """Ask a form's first question. What is `known`, by the questions' keys, is read as if it were typed."""
    if form.check:
        await form.check(turn, subject)
    await _advance(form, Draft(turn, {SUBJECT: subject} | ({_AHEAD: dict(known)} if known else {})))


async def nothing_more(turn: Turn, draft: Draft) -> None:
    """The `finish` of a form whose question acts on its answer itself."""


class OpenQuestion:
    """The question that a member has been asked, and the moves from it."""

    def __init__(self, turn: Turn, form: Form, conversation: Conversation) -> None:
        self.turn, self.form = turn, form
        self.draft = Draft(turn, conversation.answers, conversation.notes)
        self._asked_at = conversation.asked_at
        self._place = [it.key for it in form.questions].index(conversation.question)
        self.question = form.questions[self._place]

    def ask_again(self, lead: str | None = None) -> None:
        _ask(self.form, self.draft, self.question, lead)

    def remind(self) -> None:
        """After the member has done something else. A question long left aside is dropped instead."""
        is_recent = self.turn.unit.now - self._asked_at < FORGOTTEN_AFTER and not self.form.unasked
        if self.form.name is FormName.REGISTER or is_recent:
            self.ask_again(views.still_open(self.turn.say))
        else:
            self.leave()

    @property
    def is_stale(self) -> bool:
        """What is typed hours after a question that the member never opened is not its answer."""
        return self.form.unasked and self.turn.unit.now - self._asked_at > UNASKED_LASTS

    async def answer(self, reply: UserInput) -> None:
        if not reply.tapped and (choice := self._choice_named(reply.text or "")):
            reply = UserInput(choice.value, tapped=True)
        is_plain = reply.tapped and not self.question.rules_out(reply.text or "", self.draft)
        read_sentence = None if is_plain else self.form.read_sentence
        if (
            read_sentence
            and reply.text
            and (given := await read_sentence(reply.text, self.draft, self.question))
        ):
            await self._take(given)
            return
        result = await self.question.read(reply, self.draft)
        if isinstance(result, AskAgain):
            _ask(
                self.form, replace(self.draft, notes=result.notes), self.question, result.lead, result.prompt
            )
            return
        self._put_keyboard_away()
        answers = self.draft.answers | {self.question.key: result.stored}
        await _advance(self.form, Draft(self.turn, answers))

    def is_choice(self, text: str) -> bool:
        return self._choice_named(text) is not None

    def tick(self, value: str) -> None:
        """Redraw the choices, for a question that takes several."""
        prompt = self.question.prompt(replace(self.draft, notes=value))
        self.turn.replace_buttons(views.choices(self.turn.say, self.question.key, prompt))

    def back(self) -> bool:
        """Whether there was a question to go back to. If not, the form is left."""
        earlier = [it for it in self.form.questions[: self._place] if it in self.draft]
        if not earlier and not self.draft.notes:
            self.leave()
            return False
        self._put_keyboard_away()
        question = self.question if self.draft.notes else earlier[-1]
        answers = {key: it for key, it in self.draft.answers.items() if key != question.key}
        _ask(self.form, Draft(self.turn, answers), question)
        return True

    def leave(self) -> None:
        self._put_keyboard_away()
        self.turn.remember(None)

    async def _take(self, given: Volunteered) -> None:
        """Each is read when its question's turn comes, in place of any earlier answer."""
        new = {it.key: given.answers[it.key] for it in self.form.questions if it.key in given.answers}
        kept = {key: it for key, it in self.draft.answers.items() if key not in new}
        await _advance(
            self.form, Draft(self.turn, kept | {_AHEAD: {**_ahead(self.draft), **new}}), given.noted
        )

    def _choice_named(self, text: str) -> Choice | None:
        """Marks are ignored, except after a digit: without them 1.5 and 15 look alike."""
        plain = fold if text[:1].isdecimal() else fold_alphanumeric
        offered = (it for row in self.question.prompt(self.draft).choices for it in row if not it.ticks)
        return next((it for it in offered if plain(text) and plain(it.label) == plain(text)), None)

    def _put_keyboard_away(self) -> None:
        if self.question.prompt(self.draft).contact:
            self.turn.reply(views.keyboard_put_away(self.turn.say))


async def _advance(form: Form, draft: Draft, lead: str | None = None) -> None:
    """Ask the first question that lacks an answer, or else finish."""
    while question := next((it for it in form.questions if it not in draft and it.applies(draft)), None):
        ahead = _ahead(draft)
        if (text := ahead.pop(question.key, None)) is None:
            _ask(form, draft, question, lead)
            return
        draft = Draft(draft.turn, draft.answers | {_AHEAD: ahead})
        result = await question.read(UserInput(str(text)), draft)
        if isinstance(result, AskAgain):
            _ask(
                form,
                replace(draft, notes=result.notes),
                question,
                paragraphs(lead, result.lead),
                result.prompt,
            )
            return
        draft = Draft(draft.turn, draft.answers | {question.key: result.stored})
    draft.turn.remember(None)
    await form.finish(draft.turn, draft)


def _ahead(draft: Draft) -> dict[str, JsonValue]:
    ahead = draft.answers.get(_AHEAD)
    return dict(ahead) if isinstance(ahead, dict) else {}


def _ask(
    form: Form, draft: Draft, question: Question[Any], lead: str | None = None, prompt: Prompt | None = None
) -> None:
    turn = draft.turn
    turn.remember(Conversation(form.name, question.key, turn.unit.now, draft.answers, draft.notes))
    asked = [it.key for it in form.questions if it.applies(draft)]
    step = (asked.index(question.key) + 1, len(asked)) if len(asked) >= COUNTED_FROM else None
    turn.reply(views.question(turn.say, question.key, prompt or question.prompt(draft), step=step, lead=lead))

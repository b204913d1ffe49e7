"""Hands each update of a private chat to its handler, and sees that it gets a reply."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches

from telegram import Update
from telegram.ext import filters

from bot.core.errors import Refusal, RefusedError
from bot.telegram import updates, views
from bot.telegram.access import Access, check_access, may_organise
from bot.telegram.buttons import SEPARATOR, FormName, Verb
from bot.telegram.forms import flow
from bot.telegram.forms import views as form_views
from bot.telegram.forms.flow import OpenQuestion
from bot.telegram.forms.question import UserInput
from bot.telegram.routes import DocumentHandler, Interruption, MessageHandler, Route, Routes
from bot.telegram.turn import Turn
from geo.addresses.text.folding import fold_alphanumeric
from matching.commuter import Habit

_EDITED_TEXT = filters.UpdateType.EDITED_MESSAGE & filters.TEXT


class Router:
    """The routes of all features, and the buttons and commands that move through any form."""

    def __init__(
        self, features: Iterable[Routes], on_message: MessageHandler, on_document: DocumentHandler
    ) -> None:
        """Only an organiser's files go to `on_document`."""
        self._on_message, self._on_document = on_message, on_document
        tables = [self._own_routes(), *features]
        self.commands = {name: route for each in tables for name, route in each.commands.items()}
        self.buttons = {verb: route for each in tables for verb, route in each.buttons.items()}
        self.links = {prefix: route for each in tables for prefix, route in each.links.items()}
        self.forms = {name: form for each in tables for name, form in each.forms.items()}

    async def handle(self, turn: Turn, update: Update) -> None:
        """After anything but an answer, the open question is put again, so that it stays last in the chat."""
        if turn.conversation and turn.conversation.form == FormName.WISH:
            is_fresh = turn.unit.now - turn.conversation.asked_at < flow.FORGOTTEN_AFTER
            turn.shown_back = str(turn.conversation.notes) if is_fresh else None
            turn.remember(None)
        try:
            if update.callback_query:
                await self._on_press(turn, updates.clean(update.callback_query.data))
            elif update.message and (command := updates.command_in(update.message)):
                await self._on_command(turn, *command)
            elif update.message:
                await self._on_input(turn, updates.input_in(update.message))
            elif _EDITED_TEXT.check_update(update):
                turn.reply(views.edits_ignored(turn.say))
            else:
                return
        except RefusedError as refusal:
            turn.reply(views.refusal(turn.say, refusal.why, turn.member.id))
        await turn.unit.run_deferred()
        if not turn.asked and (question := self._open_question(turn)):
            question.remind()

    async def _on_command(self, turn: Turn, name: str, text: str = "") -> None:
        linked = (
            route for prefix, route in self.links.items() if name == "start" and text.startswith(prefix)
        )
        if route := next(linked, None) or self.commands.get(name):
            await _call(turn, route, route.command_arguments(text))
        else:
            likely = get_close_matches(name, self.commands, n=1, cutoff=0.75)
            turn.reply(views.unknown_command(turn.say, likely[0] if likely else None))

    async def _on_press(self, turn: Turn, data: str) -> None:
        verb, _, arguments = data.partition(SEPARATOR)
        if (route := self.buttons.get(verb)) is None:
            raise RefusedError(Refusal.OLD_BUTTON)
        await _call(turn, route, route.button_arguments(arguments))

    async def _on_input(self, turn: Turn, sent: UserInput) -> None:
        question, typed = self._open_question(turn), fold_alphanumeric(sent.text or "")
        if sent.file and turn.is_organiser:
            await self._on_document(turn, sent.file)
        elif question is None or question.is_stale:
            if turn.member.commute:
                await self._on_message(turn, sent, Interruption.NO_QUESTION)
            else:
                await self._on_command(turn, "start")
        elif typed in ("back", fold_alphanumeric(form_views.back(turn.say))):
            await self._back(turn, question.question.key)
        elif typed in ("cancel", fold_alphanumeric(form_views.cancel(turn.say))):
            await self._cancel(turn)
        elif not (turn.member.commute and await self._on_message(turn, sent, _interruption(question, sent))):
            await question.answer(sent)

    def _own_routes(self) -> Routes:
        routes = Routes(Access.ANYONE)
        routes.button(Verb.COMMAND)(self._press_command)
        routes.button(Verb.FORM)(self._open_form)
        routes.button(Verb.ANSWER)(self._answer)
        routes.button(Verb.TICK)(self._tick)
        routes.button(Verb.BACK)(self._back)
        routes.button(Verb.ANSWERED)(_already_answered)
        routes.command("back")(self._back_command)
        routes.command("cancel")(self._cancel)
        return routes

    async def _press_command(self, turn: Turn, name: str) -> None:
        await self._on_command(turn, name)

    async def _open_form(self, turn: Turn, name: FormName | Habit, subject: str | None) -> None:
        if name is FormName.REGISTER:
            raise RefusedError(Refusal.OLD_BUTTON)
        check_access(turn, self.forms[name].access, subject or "")
        if question := self._open_question(turn):
            question.leave()
        await flow.start(turn, self.forms[name], subject or "")

    async def _answer(self, turn: Turn, key: str, value: str) -> None:
        if question := self._still_open(turn, key):
            turn.mark_pressed()
            await question.answer(UserInput(value, tapped=True))

    async def _tick(self, turn: Turn, key: str, value: str | None) -> None:
        if question := self._still_open(turn, key):
            question.tick(value or "")
            turn.asked = True

    async def _back(self, turn: Turn, key: str) -> None:
        if question := self._still_open(turn, key):
            turn.replace_buttons()
            if not question.back():
                await self._on_press(turn, question.form.origin)

    async def _back_command(self, turn: Turn) -> None:
        await (self._back(turn, turn.conversation.question) if turn.conversation else self._cancel(turn))

    async def _cancel(self, turn: Turn) -> None:
        if question := self._open_question(turn):
            question.leave()
            turn.replace_buttons()
            turn.reply(form_views.cancelled(turn.say, registered=question.form.name != FormName.REGISTER))
        else:
            turn.reply(form_views.nothing_to_cancel(turn.say))

    def _open_question(self, turn: Turn) -> OpenQuestion | None:
        """None too for a form that the member may no longer fill in."""
        form = self.forms.get(turn.conversation.form) if turn.conversation else None
        question = OpenQuestion(turn, form, turn.conversation) if form and turn.conversation else None
        return (
            question
            if question and may_organise(turn, question.form.access, question.draft.subject)
            else None
        )

    def _still_open(self, turn: Turn, key: str) -> OpenQuestion | None:
        """The open question if it is the one that a button names. If not, it is put again."""
        question = self._open_question(turn)
        if question is None:
            raise RefusedError(Refusal.OLD_QUESTION)
        if question.question.key != key:
            question.ask_again(form_views.old_question(turn.say))
            return None
        return question


def _interruption(question: OpenQuestion, sent: UserInput) -> Interruption:
    if sent.text and question.is_choice(sent.text):
        return Interruption.UNLIKELY
    if question.form.unasked:
        return Interruption.UNASKED
    is_no_answer = sent.text and question.question.rules_out(sent.text, question.draft)
    return Interruption.NO_ANSWER if is_no_answer else Interruption.UNLIKELY


async def _call(turn: Turn, route: Route, arguments: Sequence[object]) -> None:
    check_access(turn, route.access, route.community_in(arguments))
    await route.handler(turn, *arguments)


async def _already_answered(turn: Turn) -> None:
    raise RefusedError(Refusal.ALREADY_DONE)

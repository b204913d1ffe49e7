"""Hands each update of a private chat to its handler, and sees that it gets a reply."""

from collections.abc import Sequence
from difflib import get_close_matches

from telegram import Update
from telegram.ext import filters

from bot.chat import (
    accounts,
    community_settings,
    commute,
    companions,
    intake,
    matching,
    offers,
    organiser,
    places,
    preferences,
    privacy,
    profile,
    start,
    travel,
    week,
)
from bot.chat.forms import filling
from bot.chat.forms.filling import Filling
from bot.chat.forms.question import Form, Reply
from bot.chat.routes import Access, Route, Routes
from bot.chat.turn import Turn
from bot.refusal import RefusedError, Why
from bot.rides import cards
from bot.rides.answers import OfferChangedError
from bot.views import guidance, matches, wording
from bot.views.buttons import SEPARATOR, FormName, Verb
from geo.addresses.folding import squash
from matching.commuter import Habit

_EDITED_TEXT = filters.UpdateType.EDITED_MESSAGE & filters.TEXT
routes = Routes(Access.ANYONE)


async def handle(turn: Turn, update: Update) -> None:
    """After anything but an answer, the open question is put again, so that it stays last in the chat."""
    try:
        if update.callback_query:
            await _press(turn, intake.clean(update.callback_query.data))
        elif update.message and (command := intake.command_in(update.message)):
            await _command(turn, *command)
        elif update.message:
            await _reply(turn, intake.reply_in(update.message))
        elif _EDITED_TEXT.check_update(update):
            turn.reply(guidance.edits_ignored(turn.say))
        else:
            return
    except RefusedError as refusal:
        turn.reply(guidance.refusal(turn.say, refusal.why, turn.member.id))
    except OfferChangedError as changed:
        turn.replace_buttons()
        turn.reply(
            await cards.card_now(turn.context, changed.ride, changed.seat, [matches.offer_changed(turn.say)])
        )
    if not turn.asked and (question := _open_question(turn)):
        question.remind()


async def _command(turn: Turn, name: str, text: str = "") -> None:
    if route := COMMANDS.get(name):
        await _follow(turn, route, route.after_command(text))
    else:
        likely = get_close_matches(name, COMMANDS, n=1, cutoff=0.75)
        turn.reply(guidance.unknown_command(turn.say, likely[0] if likely else None))


async def _press(turn: Turn, data: str) -> None:
    verb, _, arguments = data.partition(SEPARATOR)
    if verb not in BUTTONS:
        raise RefusedError(Why.OLD_BUTTON)
    await _follow(turn, BUTTONS[verb], BUTTONS[verb].of_button(arguments))


async def _follow(turn: Turn, route: Route, arguments: Sequence[object]) -> None:
    _check_access(turn, route.access)
    await route.handler(turn, *arguments)


async def _reply(turn: Turn, reply: Reply) -> None:
    question, typed = _open_question(turn), squash(reply.text or "")
    if question is None:
        if turn.member.commute:
            turn.reply(guidance.what_now(turn.say))
        else:
            await _command(turn, "start")
    elif typed in ("back", squash(wording.back(turn.say))):
        await back(turn, question.question.key)
    elif typed in ("cancel", squash(wording.cancel(turn.say))):
        await cancel(turn)
    else:
        await question.answer(reply)


@routes.button(Verb.COMMAND)
async def press_command(turn: Turn, name: str) -> None:
    await _command(turn, name)


@routes.button(Verb.FORM)
async def open_form(turn: Turn, name: FormName | Habit, subject: str | None) -> None:
    if name is FormName.REGISTER:
        raise RefusedError(Why.OLD_BUTTON)
    _check_access(turn, FORMS[name].access)
    if question := _open_question(turn):
        question.leave()
    await filling.start(turn, FORMS[name], subject or "")


@routes.button(Verb.ANSWER)
async def answer(turn: Turn, key: str, value: str) -> None:
    if question := _still_open(turn, key):
        turn.mark_pressed()
        await question.answer(Reply(value, tapped=True))


@routes.button(Verb.TICK)
async def tick(turn: Turn, key: str, value: str | None) -> None:
    if question := _still_open(turn, key):
        question.tick(value or "")
        turn.asked = True


@routes.button(Verb.BACK)
async def back(turn: Turn, key: str) -> None:
    if question := _still_open(turn, key):
        turn.replace_buttons()
        if not question.back():
            await _press(turn, question.form.origin)


@routes.command("back")
async def back_command(turn: Turn) -> None:
    await (back(turn, turn.conversation.question) if turn.conversation else cancel(turn))


@routes.button(Verb.ANSWERED)
async def answered(turn: Turn) -> None:
    raise RefusedError(Why.ALREADY_DONE)


@routes.command("cancel")
async def cancel(turn: Turn) -> None:
    if question := _open_question(turn):
        question.leave()
        turn.replace_buttons()
        turn.reply(wording.cancelled(turn.say, registered=question.form.name != FormName.REGISTER))
    else:
        turn.reply(wording.nothing_to_cancel(turn.say))


def _open_question(turn: Turn) -> Filling | None:
    """None too for a form that the member may no longer fill in."""
    form = FORMS.get(turn.conversation.form) if turn.conversation else None
    if form is None or turn.conversation is None or (form.access is Access.ADMIN and not turn.is_admin):
        return None
    return Filling(turn, form, turn.conversation)


def _still_open(turn: Turn, key: str) -> Filling | None:
    question = _open_question(turn)
    if question is None:
        raise RefusedError(Why.OLD_QUESTION)
    if question.question.key != key:
        question.ask_again(wording.old_question(turn.say))
        return None
    return question


def _is_registering(turn: Turn) -> bool:
    return turn.conversation is not None and turn.conversation.form == FormName.REGISTER


def _check_access(turn: Turn, access: Access) -> None:
    if access is Access.ADMIN and not turn.is_admin:
        raise RefusedError(Why.NOT_ADMIN)
    if access is Access.REGISTERED and not turn.member.commute:
        raise RefusedError(Why.REGISTERING if _is_registering(turn) else Why.NOT_REGISTERED)
    if access is Access.ADMITTED and not turn.member.version:
        raise RefusedError(Why.NOT_REGISTERED)


_WITH_FORMS = (community_settings, companions, organiser, places, preferences, profile, travel, week)
_ROUTES: list[Routes] = [
    routes,
    *(it.routes for it in (accounts, matching, offers, privacy, start, *_WITH_FORMS)),
]
COMMANDS = {name: route for each in _ROUTES for name, route in each.commands.items()}
BUTTONS = {verb: route for each in _ROUTES for verb, route in each.buttons.items()}
FORMS: dict[str, Form] = {form.name: form for module in (commute, *_WITH_FORMS) for form in module.forms}

"""/profile, pausing, and the optional answers about oneself."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from bot.core.members import save_member, update_member
from bot.features.help import menus
from bot.features.profile import editing, views
from bot.parsing.values import OLDEST, parse_gender
from bot.telegram.access import Access
from bot.telegram.buttons import FormName, Verb
from bot.telegram.forms import flow, parsers
from bot.telegram.forms.question import Draft, Form, Question, TextQuestion
from bot.telegram.routes import Routes
from bot.telegram.turn import Turn
from storage.models.member import Member

LONGEST_NAME = 64
AGES = range(14, OLDEST + 1)

routes = Routes()


@routes.command("profile")
@routes.command("settings")
async def show(turn: Turn) -> None:
    turn.reply(views.profile(turn.say, turn.member, turn.commute, turn.community.run_time))


@routes.button(Verb.ABOUT)
async def about(turn: Turn) -> None:
    turn.reply(views.about(turn.say, turn.member))


@routes.button(Verb.PAUSE)
async def set_paused(turn: Turn, paused: bool) -> None:
    update_member(turn.unit, turn.member, paused=paused)
    turn.reply(views.paused(turn.say) if paused else views.resumed(turn.say, turn.community.run_time))


@routes.command("pause")
@routes.command("stop")
async def pause(turn: Turn) -> None:
    await set_paused(turn, True)


@routes.command("resume")
async def resume(turn: Turn) -> None:
    await set_paused(turn, False)


@routes.command("language", Access.ADMITTED)
async def languages(turn: Turn) -> None:
    turn.reply(views.languages(turn.say))


@routes.button(Verb.SPEAK, Access.ADMITTED)
async def set_language(turn: Turn, language: str) -> None:
    """A button and not a form, so that it works in the middle of registration."""
    turn.member = editing.set_language(turn.unit, turn.member, language)
    turn.mark_pressed()
    turn.reply(views.language_set(turn.say))
    await menus.follow_language(turn)


NAME = TextQuestion(
    "name", lambda draft: views.name_question(draft.say, LONGEST_NAME), parsers.line(LONGEST_NAME)
)
PHONE = TextQuestion(
    "phone", lambda draft: views.phone_question(draft.say), parsers.optional(parsers.line(32))
)
EMAIL = TextQuestion("email", lambda draft: views.email_question(draft.say), parsers.optional(parsers.email))
GENDER = TextQuestion(
    "gender", lambda draft: views.gender_question(draft.say), parsers.optional(parsers.plain(parse_gender))
)
AGE = TextQuestion(
    "age", lambda draft: views.age_question(draft.say, AGES), parsers.optional(parsers.whole(AGES))
)
CAR = TextQuestion(
    "car",
    lambda draft: views.car_question(draft.say, LONGEST_NAME),
    parsers.optional(parsers.line(LONGEST_NAME)),
)


async def _save_car(turn: Turn, draft: Draft) -> None:
    turn.member = update_member(turn.unit, turn.member, car=draft[CAR] or "")
    turn.reply(views.car_saved(turn.say, turn.member.car))


CAR_FORM = Form(FormName.CAR, [CAR], _save_car, Verb.ABOUT, unasked=True)


async def ask_for_car(turn: Turn) -> None:
    """Once, and not in the middle of another question. Nothing waits for the answer."""
    if turn.member.car is None and turn.conversation is None:
        turn.member = save_member(turn.unit, replace(turn.member, car=""))
        await flow.start(turn, CAR_FORM)


def _changing(name: FormName, question: Question[Any], update: Callable[..., Member]) -> Form:
    """The question's key is the name of the field."""

    async def finish(turn: Turn, draft: Draft) -> None:
        turn.member = update(turn.unit, turn.member, **{question.key: draft[question]})
        turn.reply(views.about(turn.say, turn.member, saved=True))

    return Form(name, [question], finish, Verb.ABOUT)


routes.add_forms(
    CAR_FORM,
    _changing(FormName.NAME, NAME, update_member),
    _changing(FormName.PHONE, PHONE, update_member),
    _changing(FormName.EMAIL, EMAIL, update_member),
    _changing(FormName.GENDER, GENDER, editing.update_preferences),
    _changing(FormName.AGE, AGE, editing.update_preferences),
)

"""/profile, pausing, and the optional answers about oneself."""

from collections.abc import Callable
from typing import Any

from bot.chat import menus
from bot.chat.forms import parsers
from bot.chat.forms.question import Draft, Form, Question, Typed
from bot.chat.routes import Access, Routes
from bot.chat.turn import Turn
from bot.members import profile
from bot.typed.values import OLDEST, parse_gender
from bot.views import profile as view
from bot.views.buttons import FormName, Verb
from storage.member import Member

LONGEST_NAME = 64
AGES = range(14, OLDEST + 1)

routes = Routes()


@routes.command("profile")
@routes.command("settings")
async def show(turn: Turn) -> None:
    turn.reply(view.profile(turn.say, turn.member, turn.commute, turn.community.run_time))


@routes.button(Verb.ABOUT)
async def about(turn: Turn) -> None:
    turn.reply(view.about(turn.say, turn.member))


@routes.button(Verb.PAUSE)
async def set_paused(turn: Turn, paused: bool) -> None:
    profile.update(turn.context, turn.member, paused=paused)
    turn.reply(view.paused(turn.say) if paused else view.resumed(turn.say, turn.community.run_time))


@routes.command("pause")
@routes.command("stop")
async def pause(turn: Turn) -> None:
    await set_paused(turn, True)


@routes.command("resume")
async def resume(turn: Turn) -> None:
    await set_paused(turn, False)


@routes.command("language", Access.ADMITTED)
async def languages(turn: Turn) -> None:
    turn.reply(view.languages(turn.say))


@routes.button(Verb.SPEAK, Access.ADMITTED)
async def speak(turn: Turn, language: str) -> None:
    """A button and not a form, so that it works in the middle of registration."""
    turn.member = profile.set_language(turn.context, turn.member, language)
    turn.mark_pressed()
    turn.reply(view.language_set(turn.say))
    await menus.follow_language(turn)


NAME = Typed("name", lambda draft: view.name_question(draft.say, LONGEST_NAME), parsers.line(LONGEST_NAME))
PHONE = Typed("phone", lambda draft: view.phone_question(draft.say), parsers.optional(parsers.line(32)))
EMAIL = Typed("email", lambda draft: view.email_question(draft.say), parsers.optional(parsers.email))
GENDER = Typed(
    "gender", lambda draft: view.gender_question(draft.say), parsers.optional(parsers.plain(parse_gender))
)
AGE = Typed("age", lambda draft: view.age_question(draft.say, AGES), parsers.optional(parsers.whole(AGES)))


def _changing(name: FormName, question: Question[Any], update: Callable[..., Member]) -> Form:
    """The question's key is the name of the field."""

    async def finish(turn: Turn, draft: Draft) -> None:
        turn.member = update(turn.context, turn.member, **{question.key: draft[question]})
        turn.reply(view.about(turn.say, turn.member, saved=True))

    return Form(name, [question], finish, Verb.ABOUT)


forms = [
    _changing(FormName.NAME, NAME, profile.update),
    _changing(FormName.PHONE, PHONE, profile.update),
    _changing(FormName.EMAIL, EMAIL, profile.update),
    _changing(FormName.GENDER, GENDER, profile.update_preferences),
    _changing(FormName.AGE, AGE, profile.update_preferences),
]

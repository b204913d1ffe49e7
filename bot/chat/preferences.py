"""Whom and how a member is willing to share with."""

from collections.abc import Callable
from functools import partial
from typing import Any

from bot.chat.forms import parsers
from bot.chat.forms.place import PlaceQuestion
from bot.chat.forms.question import Draft, Form, Question, Typed
from bot.chat.profile import AGES
from bot.chat.routes import Routes
from bot.chat.turn import Turn
from bot.members import profile
from bot.members.profile import MOST_FLEX_MINUTES
from bot.typed.values import parse_gender, parse_stance, parse_time, parse_yes_no
from bot.views import habits
from bot.views import preferences as view
from bot.views.buttons import FormName, Verb
from matching.commuter import Habit
from storage.member import Corridor

routes = Routes()


@routes.button(Verb.PREFERENCES)
async def show(turn: Turn) -> None:
    turn.reply(view.preferences(turn.say, turn.member.preferences))


def _age_range(text: str, draft: Draft) -> tuple[int, int]:
    ages = parsers.pair(parsers.whole(AGES))(text, draft)
    return min(ages), max(ages)


SAME_GENDER = Typed(
    "same_gender", lambda draft: view.same_gender_question(draft.say), parsers.plain(parse_yes_no)
)
OWN_GENDER = Typed(
    "gender",
    lambda draft: view.own_gender_question(draft.say),
    parsers.plain(parse_gender),
    applies=lambda draft: (
        SAME_GENDER in draft and draft[SAME_GENDER] and not draft.turn.member.preferences.gender
    ),
)
AGE_RANGE = Typed("age_range", lambda draft: view.age_range_question(draft.say), parsers.optional(_age_range))
LONGEST = Typed(
    "max_metres", lambda draft: view.longest_question(draft.say), parsers.optional(parsers.metres)
)
EXTRA = Typed(
    "max_extra_minutes",
    lambda draft: view.extra_question(draft.say, MOST_FLEX_MINUTES),
    parsers.optional(parsers.minutes(MOST_FLEX_MINUTES)),
)
TOLLS = Typed("avoid_tolls", lambda draft: view.tolls_question(draft.say), parsers.plain(parse_yes_no))
QUIET = Typed(
    "quiet_hours",
    lambda draft: view.quiet_question(draft.say),
    parsers.optional(parsers.pair(parsers.plain(parse_time))),
)

NEAR = Typed(
    "near",
    lambda draft: view.corridor_question(draft.say),
    parsers.optional(parsers.one_of([view.OWN_ROUTE, view.NAMED_PLACE])),
)
ALONG = PlaceQuestion(
    "along",
    view.corridor_label,
    view.along_question,
    applies=lambda draft: NEAR in draft and draft[NEAR] == view.NAMED_PLACE,
)
WIDTH = Typed(
    "width",
    lambda draft: view.width_question(draft.say),
    parsers.metres,
    applies=lambda draft: NEAR in draft and bool(draft[NEAR]),
)


def _corridor(draft: Draft) -> dict[str, object]:
    return {"corridor": Corridor(draft[WIDTH], draft.get(ALONG, None)) if draft[NEAR] else None}


def _changing(
    name: FormName | Habit,
    *questions: Question[Any],
    fields: Callable[[Draft], dict[str, object]] | None = None,
) -> Form:
    """Unless `fields` says otherwise, each question's key is the name of a preference."""

    async def finish(turn: Turn, draft: Draft) -> None:
        answers = fields(draft) if fields else {it.key: draft[it] for it in questions if it in draft}
        member = profile.update_preferences(turn.context, turn.member, **answers)
        turn.reply(view.preferences(turn.say, member.preferences, saved=True))

    return Form(name, questions, finish, Verb.PREFERENCES)


def _habit_form(habit: Habit) -> Form:
    stance = Typed(
        habit.value,
        lambda draft: habits.question(draft.say, habit),
        parsers.optional(parsers.plain(partial(parse_stance, habit))),
    )

    def fields(draft: Draft) -> dict[str, object]:
        wishes, own = draft.turn.member.preferences, {habit.value}
        return {
            "habits": wishes.habits | own if draft[stance] is True else wishes.habits - own,
            "avoids": wishes.avoids | own if draft[stance] is False else wishes.avoids - own,
        }

    return _changing(habit, stance, fields=fields)


forms = [
    _changing(FormName.SAME_GENDER, SAME_GENDER, OWN_GENDER),
    *map(_habit_form, Habit),
    _changing(FormName.AGE_RANGE, AGE_RANGE),
    _changing(FormName.LONGEST, LONGEST),
    _changing(FormName.EXTRA, EXTRA),
    _changing(FormName.TOLLS, TOLLS),
    _changing(FormName.QUIET, QUIET),
    _changing(FormName.CORRIDOR, NEAR, ALONG, WIDTH, fields=_corridor),
]

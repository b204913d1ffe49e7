"""The preferences page, and a form for each preference."""

from collections.abc import Callable
from functools import partial
from typing import Any

from bot.features.places.question import PlaceQuestion
from bot.features.preferences import habit_views, views
from bot.features.profile import editing
from bot.features.profile.editing import MOST_FLEX_MINUTES
from bot.features.profile.handlers import AGES
from bot.parsing.values import parse_gender, parse_stance, parse_time, parse_yes_no
from bot.telegram.buttons import FormName, Verb
from bot.telegram.forms import parsers
from bot.telegram.forms.question import Draft, Form, Question, TextQuestion
from bot.telegram.routes import Routes
from bot.telegram.turn import Turn
from matching.commuter import Habit
from storage.models.member import Corridor

routes = Routes()


@routes.button(Verb.PREFERENCES)
async def show(turn: Turn) -> None:
    turn.reply(views.preferences(turn.say, turn.member.preferences, turn.community))


def _age_range(text: str, draft: Draft) -> tuple[int, int]:
    ages = parsers.pair(parsers.whole(AGES))(text, draft)
    return min(ages), max(ages)


def _extra_minutes(text: str, draft: Draft) -> int | str:
    return text if text == views.USUAL else parsers.minutes(MOST_FLEX_MINUTES)(text, draft)


SAME_GENDER = TextQuestion(
    "same_gender", lambda draft: views.same_gender_question(draft.say), parsers.plain(parse_yes_no)
)
OWN_GENDER = TextQuestion(
    "gender",
    lambda draft: views.own_gender_question(draft.say),
    parsers.plain(parse_gender),
    applies=lambda draft: (
        SAME_GENDER in draft and draft[SAME_GENDER] and not draft.turn.member.preferences.gender
    ),
)
AGE_RANGE = TextQuestion(
    "age_range", lambda draft: views.age_range_question(draft.say), parsers.optional(_age_range)
)
LONGEST = TextQuestion(
    "max_metres", lambda draft: views.longest_question(draft.say), parsers.optional(parsers.metres)
)
EXTRA = TextQuestion(
    "max_extra_minutes",
    lambda draft: views.extra_question(draft.say, MOST_FLEX_MINUTES, draft.turn.community),
    parsers.optional(_extra_minutes),
)
TOLLS = TextQuestion(
    "avoid_tolls", lambda draft: views.tolls_question(draft.say), parsers.plain(parse_yes_no)
)
QUIET = TextQuestion(
    "quiet_hours",
    lambda draft: views.quiet_question(draft.say),
    parsers.optional(parsers.pair(parsers.plain(parse_time))),
)

NEAR = TextQuestion(
    "near",
    lambda draft: views.corridor_question(draft.say),
    parsers.optional(parsers.one_of([views.OWN_ROUTE, views.NAMED_PLACE])),
)
ALONG = PlaceQuestion(
    "along",
    views.corridor_label,
    views.along_question,
    applies=lambda draft: NEAR in draft and draft[NEAR] == views.NAMED_PLACE,
)
WIDTH = TextQuestion(
    "width",
    lambda draft: views.width_question(draft.say),
    parsers.metres,
    applies=lambda draft: NEAR in draft and bool(draft[NEAR]),
)


def _corridor(draft: Draft) -> dict[str, object]:
    return {"corridor": Corridor(draft[WIDTH], draft.get(ALONG, None)) if draft[NEAR] else None}


def _extra_time(draft: Draft) -> dict[str, object]:
    """Flexibility bounds every detour, so the most of that is as good as no limit."""
    answer = draft[EXTRA]
    return {
        "max_extra_minutes": None if answer == views.USUAL else answer,
        "driving_extra_minutes": MOST_FLEX_MINUTES if answer is None else None,
    }


def _changing(
    name: FormName | Habit,
    *questions: Question[Any],
    fields: Callable[[Draft], dict[str, object]] | None = None,
) -> Form:
    """Unless `fields` says otherwise, each question's key is the name of a preference."""

    async def finish(turn: Turn, draft: Draft) -> None:
        answers = fields(draft) if fields else {it.key: draft[it] for it in questions if it in draft}
        member = editing.update_preferences(turn.unit, turn.member, **answers)
        turn.reply(views.preferences(turn.say, member.preferences, turn.community, saved=True))

    return Form(name, questions, finish, Verb.PREFERENCES)


def _habit_form(habit: Habit) -> Form:
    stance = TextQuestion(
        habit.value,
        lambda draft: habit_views.question(draft.say, habit),
        parsers.optional(parsers.plain(partial(parse_stance, habit))),
    )

    def fields(draft: Draft) -> dict[str, object]:
        preferences, own = draft.turn.member.preferences, {habit.value}
        return {
            "habits": preferences.habits | own if draft[stance] is True else preferences.habits - own,
            "avoids": preferences.avoids | own if draft[stance] is False else preferences.avoids - own,
        }

    return _changing(habit, stance, fields=fields)


routes.add_forms(
    _changing(FormName.SAME_GENDER, SAME_GENDER, OWN_GENDER),
    *map(_habit_form, Habit),
    _changing(FormName.AGE_RANGE, AGE_RANGE),
    _changing(FormName.LONGEST, LONGEST),
    _changing(FormName.EXTRA, EXTRA, fields=_extra_time),
    _changing(FormName.TOLLS, TOLLS),
    _changing(FormName.QUIET, QUIET),
    _changing(FormName.CORRIDOR, NEAR, ALONG, WIDTH, fields=_corridor),
)

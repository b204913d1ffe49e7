"""Registration, and changing any one of its answers."""

from collections.abc import Callable
from dataclasses import replace
from datetime import time
from typing import Any

from bot.chat.forms import parsers
from bot.chat.forms.place import PlaceQuestion
from bot.chat.forms.question import Draft, Form, Question, Typed
from bot.chat.routes import Access
from bot.chat.turn import Turn
from bot.members import profile
from bot.members.profile import MOST_FLEX_MINUTES, MOST_SEATS
from bot.typed.values import parse_role, parse_time
from bot.views import commute as view
from bot.views.buttons import FormName, command_data
from bot.views.profile import profile as profile_page
from bot.views.profile import registered
from bot.views.wording import NONE
from matching.commuter import Role
from storage.member import Commute, Hours, SavedPlace

USUAL_SEATS = 3


def _drives(draft: Draft) -> bool:
    return ROLE not in draft or draft[ROLE] is not Role.PASSENGER


def _stored(draft: Draft, part: Callable[[Commute], SavedPlace]) -> SavedPlace | None:
    return part(draft.turn.member.commute) if draft.turn.member.commute else None


def _ticked(draft: Draft) -> set[int]:
    if isinstance(draft.notes, str):
        return {day for day in view.WEEK if str(day + 1) in draft.notes}
    return set(draft.turn.member.commute.days) if draft.turn.member.commute else set()


def _arrival(draft: Draft) -> time | None:
    return draft.get(ARRIVE, draft.turn.member.commute.hours.arrive if draft.turn.member.commute else None)


def _departure(text: str, draft: Draft) -> time | None:
    """Someone with no trip to work must have one home."""
    return None if text == NONE and _arrival(draft) else parsers.time_after(text, _arrival(draft))


ROLE = Typed("role", lambda draft: view.role_question(draft.say), parsers.plain(parse_role))
SEATS = Typed(
    "seats",
    lambda draft: view.seats_question(draft.say, MOST_SEATS),
    parsers.whole(range(1, MOST_SEATS + 1)),
    applies=_drives,
)
HOME = PlaceQuestion(
    "home", view.home_name, view.home_question, lambda draft: _stored(draft, lambda it: it.work)
)
WORK = PlaceQuestion(
    "work",
    view.work_name,
    view.work_question,
    lambda draft: draft[HOME] if HOME in draft else _stored(draft, lambda it: it.home),
)
DAYS = Typed("days", lambda draft: view.days_question(draft.say, _ticked(draft)), parsers.weekdays)
ARRIVE = Typed(
    "arrive", lambda draft: view.arrive_question(draft.say), parsers.optional(parsers.plain(parse_time))
)
LEAVE = Typed("leave", lambda draft: view.leave_question(draft.say, _arrival(draft)), _departure)
FLEX = Typed(
    "flex_minutes",
    lambda draft: view.flex_question(draft.say, MOST_FLEX_MINUTES),
    parsers.minutes(MOST_FLEX_MINUTES),
)

_FIRST_SEATS = replace(
    SEATS, applies=lambda draft: _drives(draft) and draft.turn.commute.role == Role.PASSENGER
)
_ONLY_TRIP = replace(
    LEAVE, applies=lambda draft: ARRIVE in draft and not draft[ARRIVE] and not draft.turn.commute.hours.leave
)


async def register(turn: Turn, draft: Draft) -> None:
    seats = draft.get(SEATS, USUAL_SEATS)
    commute = Commute(
        draft[ROLE],
        seats,
        draft[HOME],
        draft[WORK],
        draft[DAYS],
        Hours(draft[ARRIVE], draft[LEAVE]),
        draft[FLEX],
    )
    profile.update(turn.context, turn.member, commute=commute)
    turn.reply(registered(turn.say, commute, turn.community.run_time))


def _changing(name: FormName, *questions: Question[Any]) -> Form:
    """Each question's key is the name of a field of the commute, or of its hours."""

    async def finish(turn: Turn, draft: Draft) -> None:
        answers = {question.key: draft[question] for question in questions if question in draft}
        hours = replace(
            turn.commute.hours, **{key: answers.pop(key) for key in (ARRIVE.key, LEAVE.key) if key in answers}
        )
        turn.member = profile.update_commute(turn.context, turn.member, hours=hours, **answers)
        turn.reply(profile_page(turn.say, turn.member, turn.commute, turn.community.run_time, saved=True))

    return Form(name, questions, finish, command_data("profile"))


REGISTRATION = Form(
    FormName.REGISTER,
    (ROLE, SEATS, HOME, WORK, DAYS, ARRIVE, LEAVE, FLEX),
    register,
    command_data("help"),
    Access.ADMITTED,
)
forms = [
    REGISTRATION,
    _changing(FormName.ROLE, ROLE, _FIRST_SEATS),
    _changing(FormName.SEATS, SEATS),
    _changing(FormName.HOME, HOME),
    _changing(FormName.WORK, WORK),
    _changing(FormName.DAYS, DAYS),
    _changing(FormName.ARRIVE, ARRIVE, _ONLY_TRIP),
    _changing(FormName.LEAVE, LEAVE),
    _changing(FormName.FLEX, FLEX),
]

"""The questions about a commute, and a form to change each answer."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import time
from typing import Any

from bot.features.places.question import PlaceQuestion
from bot.features.profile import commute_views, editing
from bot.features.profile.editing import MOST_FLEX_MINUTES, MOST_SEATS
from bot.features.profile.views import profile as profile_page
from bot.parsing.values import parse_role
from bot.parsing.wishes.commute_answers import ambiguous_half, read_answers
from bot.telegram.buttons import FormName, command_data
from bot.telegram.forms import parsers
from bot.telegram.forms.question import (
    Answer,
    AskAgain,
    Draft,
    Form,
    Question,
    TextQuestion,
    UserInput,
    Volunteered,
)
from bot.telegram.forms.views import NONE
from bot.telegram.routes import Routes
from bot.telegram.turn import Turn
from matching.commuter import Role
from storage.models.member import Commute, SavedPlace


def _drives(draft: Draft) -> bool:
    return ROLE not in draft or draft[ROLE] is not Role.PASSENGER


def _stored(draft: Draft, part: Callable[[Commute], SavedPlace]) -> SavedPlace | None:
    return part(draft.turn.member.commute) if draft.turn.member.commute else None


def _ticked(draft: Draft) -> set[int]:
    if isinstance(draft.notes, str):
        return {day for day in commute_views.WEEK if str(day + 1) in draft.notes}
    return set(draft.turn.member.commute.days) if draft.turn.member.commute else set()


def _arrival(draft: Draft) -> time | None:
    return draft.get(ARRIVE, draft.turn.member.commute.hours.arrive if draft.turn.member.commute else None)


def _departure(text: str, draft: Draft) -> time | None:
    """Someone with no trip to work must have one home."""
    return None if text == NONE and _arrival(draft) else parsers.time_after(text, _arrival(draft))


class _TimeQuestion(TextQuestion[time | None]):
    """Asks which is meant by a time that countries read differently."""

    async def read(self, reply: UserInput, draft: Draft) -> Answer | AskAgain:
        text = reply.text or ""
        if text and self.rules_out(text, draft) and (hour := ambiguous_half(text, draft.say.language)):
            readings = [self.parse(f"{it or 12}:30", draft) for it in (hour, hour - 1)]
            return AskAgain(prompt=commute_views.which_time(draft.say, list(filter(None, readings))))
        return await super().read(reply, draft)


ROLE = TextQuestion("role", lambda draft: commute_views.role_question(draft.say), parsers.plain(parse_role))
SEATS = TextQuestion(
    "seats",
    lambda draft: commute_views.seats_question(draft.say, MOST_SEATS),
    parsers.whole(range(1, MOST_SEATS + 1)),
    applies=_drives,
)
HOME = PlaceQuestion(
    "home",
    commute_views.home_name,
    commute_views.home_question,
    lambda draft: _stored(draft, lambda it: it.work),
)
WORK = PlaceQuestion(
    "work",
    commute_views.work_name,
    commute_views.work_question,
    lambda draft: draft[HOME] if HOME in draft else _stored(draft, lambda it: it.home),
    lambda draft: draft.turn.community.scheme.workplaces,
)
DAYS = TextQuestion(
    "days", lambda draft: commute_views.days_question(draft.say, _ticked(draft)), parsers.weekdays
)
ARRIVE = _TimeQuestion(
    "arrive",
    lambda draft: commute_views.arrive_question(draft.say, draft.turn.community.scheme.shifts),
    parsers.optional(parsers.plain(parsers.work_time)),
)
LEAVE = _TimeQuestion(
    "leave", lambda draft: commute_views.leave_question(draft.say, _arrival(draft)), _departure
)
FLEX = TextQuestion(
    "flex_minutes",
    lambda draft: commute_views.flex_question(draft.say, MOST_FLEX_MINUTES),
    parsers.minutes(MOST_FLEX_MINUTES),
)

_FIRST_SEATS = replace(
    SEATS, applies=lambda draft: _drives(draft) and draft.turn.commute.role == Role.PASSENGER
)
_ONLY_TRIP = replace(
    LEAVE, applies=lambda draft: ARRIVE in draft and not draft[ARRIVE] and not draft.turn.commute.hours.leave
)


async def read_sentence(text: str, draft: Draft, asked: Question[Any]) -> Volunteered | None:
    """None where the open question can be left to read the text itself."""
    is_plain = isinstance(asked, TextQuestion) and not asked.rules_out(text, draft)
    if is_plain and len(text.split()) <= 2:
        return None
    answers = await asyncio.to_thread(read_answers, text, draft.say.language, asked.key)
    if not answers or (is_plain and answers.keys() == {asked.key}):
        return None
    given, noted = replace(draft, answers={**draft.answers, **answers}), dict[str, Any]()
    for question in (ROLE, SEATS, DAYS, ARRIVE, LEAVE, FLEX):
        with suppress(ValueError):
            noted |= {question.key: given[question]} if question.key in answers else {}
    return Volunteered(answers, commute_views.noted(draft.say, **noted))


async def read_own_sentence(text: str, draft: Draft, asked: Question[Any]) -> Volunteered | None:
    """For a form of one question, or of the two times."""
    given = await read_sentence(text, draft, asked)
    return Volunteered(given.answers) if given and asked.key in given.answers else None


def _changing(name: FormName, *questions: Question[Any]) -> Form:
    """Each question's key is the name of a field of the commute, or of its hours."""

    async def finish(turn: Turn, draft: Draft) -> None:
        answers = {question.key: draft[question] for question in questions if question in draft}
        hours = replace(
            turn.commute.hours, **{key: answers.pop(key) for key in (ARRIVE.key, LEAVE.key) if key in answers}
        )
        turn.member = editing.update_commute(turn.unit, turn.member, hours=hours, **answers)
        turn.reply(profile_page(turn.say, turn.member, turn.commute, turn.community.run_time, saved=True))

    return Form(name, questions, finish, command_data("profile"), read_sentence=read_own_sentence)


routes = Routes()
routes.add_forms(
    _changing(FormName.ROLE, ROLE, _FIRST_SEATS),
    _changing(FormName.SEATS, SEATS),
    _changing(FormName.HOME, HOME),
    _changing(FormName.WORK, WORK),
    _changing(FormName.DAYS, DAYS),
    _changing(FormName.ARRIVE, ARRIVE, _ONLY_TRIP),
    _changing(FormName.LEAVE, LEAVE),
    _changing(FormName.FLEX, FLEX),
)

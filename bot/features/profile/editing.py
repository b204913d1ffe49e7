"""Changing what is known about a member. Their rides are checked against it straight afterwards."""

from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from bot.core.members import commute_of, save_member, update_member
from bot.core.unit_of_work import UnitOfWork
from locales.catalogues import language_for
from storage.models.member import Member

MOST_SEATS = 12
MOST_FLEX_MINUTES = 180


def update_commute(unit: UnitOfWork, member: Member, **fields: Any) -> Member:
    return update_member(unit, member, commute=replace(commute_of(member), **fields))


def update_preferences(unit: UnitOfWork, member: Member, **fields: Any) -> Member:
    return update_member(unit, member, preferences=replace(member.preferences, **fields))


def set_language(unit: UnitOfWork, member: Member, tag: str) -> Member:
    return save_member(unit, replace(member, language=language_for(tag)))


def widen_flexibility(unit: UnitOfWork, member: Member, day: date, flex_minutes: int) -> Member:
    """Raise the member's flexibility for one date. It breaks no ride, so none is checked."""
    commute, first = commute_of(member), unit.now.date() - timedelta(days=2)
    wider = {key: it for key, it in commute.flex_by_date.items() if key >= first}
    wider[day] = min(max(flex_minutes, commute.flex_on(day)), MOST_FLEX_MINUTES)
    return save_member(unit, replace(member, commute=replace(commute, flex_by_date=wider)))

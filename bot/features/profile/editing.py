"""Changing what is known about a member. Their rides are checked against it straight afterwards."""

from dataclasses import replace
from datetime import date, timedelta
from typing import Any, TypeVar

from bot.core.members import commute_of, save_member, update_member
from bot.core.settings import MOST_EXTRA_MINUTES
from bot.core.unit_of_work import UnitOfWork
from locales.catalogues import language_for
from matching.commuter import Role
from storage.models.member import Concession, Member

USUAL_SEATS, MOST_SEATS = 3, 12
MOST_FLEX_MINUTES = 180
_KEPT_FOR = timedelta(days=60)

T = TypeVar("T")


def update_commute(unit: UnitOfWork, member: Member, **fields: Any) -> Member:
    return update_member(unit, member, commute=replace(commute_of(member), **fields))


def update_preferences(unit: UnitOfWork, member: Member, **fields: Any) -> Member:
    return update_member(unit, member, preferences=replace(member.preferences, **fields))


def set_language(unit: UnitOfWork, member: Member, tag: str) -> Member:
    return save_member(unit, replace(member, language=language_for(tag)))


def conceding(member: Member, given: Concession, *, for_good: bool = False) -> Member:
    """The member once they have given that much. No limit is lowered, so no ride of theirs is broken."""
    commute, preferences, day = commute_of(member), member.preferences, given.date
    flex = min(given.flex_minutes or 0, MOST_FLEX_MINUTES)
    minutes = min(given.driving_minutes or 0, MOST_EXTRA_MINUTES)
    if for_good:
        role = Role.EITHER if given.leaves_car else commute.role
        commute = replace(commute, flex_minutes=max(flex, commute.flex_minutes), role=role)
        if minutes > (preferences.driving_extra_minutes or 0):
            preferences = replace(preferences, driving_extra_minutes=minutes)
        return replace(member, commute=commute, preferences=preferences)
    commute = replace(
        commute,
        flex_by_date=_with(commute.flex_by_date, day, flex and max(flex, commute.flex_on(day))),
        driving_minutes_by_date=_with(commute.driving_minutes_by_date, day, minutes),
        role_by_date=_with(commute.role_by_date, day, Role.EITHER if given.leaves_car else None),
    )
    return replace(member, commute=commute)


def _with(by_date: dict[date, T], day: date, value: T | None) -> dict[date, T]:
    kept = {key: it for key, it in by_date.items() if key > day - _KEPT_FOR}
    return kept | {day: value} if value else kept

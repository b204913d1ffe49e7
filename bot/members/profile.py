"""Changing what is known about a member. Their rides are checked against it straight afterwards."""

from dataclasses import replace
from datetime import date
from typing import Any

from bot import week
from bot.context import Context
from bot.rides import due
from bot.rides.day import commute_of
from locales.catalogues import language_for
from storage import members
from storage.communities import Community
from storage.member import Change, Hours, Member

MOST_SEATS = 12
MOST_FLEX_MINUTES = 180
MOST_CHANGES = 100


def update(context: Context, member: Member, **fields: Any) -> Member:
    context.unit.schedule(due.review(member.id, context.now))
    return context.save(replace(member, **fields))


def update_commute(context: Context, member: Member, **fields: Any) -> Member:
    return update(context, member, commute=replace(commute_of(member), **fields))


def update_preferences(context: Context, member: Member, **fields: Any) -> Member:
    return update(context, member, preferences=replace(member.preferences, **fields))


def set_language(context: Context, member: Member, tag: str) -> Member:
    return context.save(replace(member, language=language_for(tag)))


def set_weekday_hours(context: Context, member: Member, weekday: int, hours: Hours) -> Member:
    commute = commute_of(member)
    special = {
        day: it for day, it in (commute.weekday_hours | {weekday: hours}).items() if it != commute.hours
    }
    return update_commute(context, member, weekday_hours=special, days=commute.days | {weekday})


def change_dates(context: Context, member: Member, community: Community, change: Change) -> Member:
    """Other hours, or days off. Earlier changes that this one covers are dropped, as are those gone by."""
    kept = [
        it
        for it in changes_ahead(context, member, community)
        if not change.first <= it.first <= it.last <= change.last
    ]
    return update_commute(context, member, changes=(*kept, change)[-MOST_CHANGES:])


def changes_ahead(context: Context, member: Member, community: Community) -> list[Change]:
    yesterday = week.today(community.zone, context.now) - week.DAY
    return [it for it in commute_of(member).changes if it.last >= yesterday]


def next_whole_day(context: Context, member: Member, community: Community) -> date | None:
    today = week.today(community.zone, context.now)
    return next(
        (day for day in week.days_ahead(commute_of(member), community.zone, context.now) if day > today), None
    )


async def widen(context: Context, member_id: int, flex_minutes: int) -> Member:
    """More flexibility breaks no ride, so none is checked."""
    member = await _stored(context, member_id)
    commute = commute_of(member)
    widest = min(max(flex_minutes, commute.flex_minutes), MOST_FLEX_MINUTES)
    return context.save(replace(member, commute=replace(commute, flex_minutes=widest)))


async def set_reachable(context: Context, member_id: int, *, reachable: bool) -> Member | None:
    """Someone who has blocked the bot cannot be told of a ride, so they have none."""
    member = await context.unit.read(members.get, member_id)
    if member is None or member.unreachable is not reachable:
        return member
    return update(context, member, unreachable=not reachable)


async def _stored(context: Context, member_id: int) -> Member:
    if member := await context.unit.read(members.get, member_id):
        return member
    raise LookupError("the member is not stored")

"""Saving a member, which every feature does the same way."""

from dataclasses import replace
from datetime import timedelta
from typing import Any

from bot.core import jobs
from bot.core.errors import Refusal, RefusedError
from bot.core.public_places import public_ends
from bot.core.unit_of_work import UnitOfWork
from storage.models.member import Commute, Member
from storage.people import members

MOST_MOVES_A_DAY = 20


def update_member(unit: UnitOfWork, member: Member, **fields: Any) -> Member:
    """Change fields of a member, and have their rides checked against the change."""
    changed = replace(member, **fields)
    if member.commute and _whereabouts(changed) != _whereabouts(member):
        recent = [at for at in member.moved_at if at > unit.now - timedelta(days=1)]
        if len(recent) >= MOST_MOVES_A_DAY:
            raise RefusedError(Refusal.TOO_MANY_MOVES)
        changed = replace(changed, moved_at=(*recent, unit.now))
    unit.schedule(jobs.review(member.id, unit.now))
    return save_member(unit, changed)


def _whereabouts(member: Member) -> object:
    """All that one could vary to sound out where others live."""
    commute = commute_of(member)
    return commute.home.point, commute.work.point, member.preferences.corridor


async def mark_unreachable(unit: UnitOfWork, member_id: int) -> None:
    """Someone who has blocked the bot cannot be told of a ride, so they have none until they write again."""
    member = await unit.read(members.get, member_id)
    if member and not member.unreachable:
        update_member(unit, member, unreachable=True)


def commute_of(member: Member) -> Commute:
    """The commute of a member who is known to be registered."""
    if member.commute is None:
        raise LookupError("the member has not finished registering")
    return member.commute


def save_member(unit: UnitOfWork, member: Member) -> Member:
    """Store the member under their next version, so that work done on the old one cannot commit."""
    saved = replace(member, version=member.version + 1)
    ends = public_ends(unit.region.blocks, saved.commute) if saved.commute else None
    unit.write(members.save, saved, ends)
    refresh_boards(unit, member)
    return saved


def refresh_boards(unit: UnitOfWork, member: Member) -> None:
    """After a change to the member or to their rides."""
    for community_id in member.preferences.boards:
        unit.schedule(jobs.board(community_id, unit.now))

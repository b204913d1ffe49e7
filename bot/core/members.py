"""Saving a member, which every feature does the same way."""

from dataclasses import replace
from typing import Any

from bot.core import jobs
from bot.core.unit_of_work import UnitOfWork
from storage.models.member import Commute, Member
from storage.people import members


def update_member(unit: UnitOfWork, member: Member, **fields: Any) -> Member:
    """Change fields of a member, and have their rides checked against the change."""
    unit.schedule(jobs.review(member.id, unit.now))
    return save_member(unit, replace(member, **fields))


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
    unit.write(members.save, saved)
    refresh_boards(unit, member)
    return saved


def refresh_boards(unit: UnitOfWork, member: Member) -> None:
    """After a change to the member or to their rides."""
    for community_id in member.preferences.boards:
        unit.schedule(jobs.board(community_id, unit.now))

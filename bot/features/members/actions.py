"""What an organiser can do to one member."""

from dataclasses import replace
from functools import partial

from bot.core.members import save_member
from bot.core.notifications import tell
from bot.core.unit_of_work import UnitOfWork
from bot.features.communities import membership
from bot.features.members import views
from storage.models.member import Member
from storage.people import roster_rows
from storage.people.communities import Community


async def remove(unit: UnitOfWork, community: Community, member: Member) -> None:
    """They leave their rides, and keep their own data until they erase it."""
    rows = await unit.read(roster_rows.of_member, member.id)
    unit.write(roster_rows.remove, [it.code for it in rows if it.community_id == community.id])
    await tell(unit, member, partial(views.you_were_removed, community=community))
    membership.leave(unit, replace(member, organises=member.organises - {community.id}), community.id)


async def ask_for_address(unit: UnitOfWork, member: Member) -> None:
    await tell(unit, member, views.please_check_address)


async def set_organiser(unit: UnitOfWork, community: Community, member: Member, *, organises: bool) -> Member:
    if organises:
        await tell(unit, member, partial(views.you_organise, community=community))
    own = member.organises | {community.id} if organises else member.organises - {community.id}
    return save_member(unit, replace(member, organises=own))

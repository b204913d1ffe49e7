"""Communities: founding them, and who is in them."""

from collections.abc import Awaitable, Callable
from dataclasses import replace

from bot.core import jobs, workdays
from bot.core.communities import community_by_id, community_of, schedule_evening_run
from bot.core.errors import Refusal, RefusedError
from bot.core.ids import new_id
from bot.core.members import save_member
from bot.core.notifications import admins, localizer_for, tell
from bot.core.unit_of_work import UnitOfWork
from bot.features.communities import admin_views, views
from storage.models.member import Member
from storage.people import communities, member_links, members
from storage.people.communities import EVERYONE, Community, Invitation

# A link's code that starts so names a group's community. Invitation codes never start so.
GROUP_PREFIX = "group-"
MEMBER_PREFIX = "m"
InGroup = Callable[[int], Awaitable[bool]]


async def admit(
    unit: UnitOfWork, member: Member, code: str, in_group: InGroup
) -> tuple[Member, Community | None]:
    """Store a newcomer, and let anybody use a link.

    Returns the community joined by it, or by being in its group.
    """
    community = await _invited_to(unit, code, in_group) if code else None
    belongs = await joined_by(unit, member)
    shut = unit.settings.closed and not member.admin and member.id not in unit.settings.admins
    if community is None and not belongs and shut:
        community = await _by_group(unit, in_group)
    if community and community not in belongs and code.startswith(MEMBER_PREFIX):
        member = save_member(unit, replace(member, invited_with=code))
        unit.schedule(jobs.tell_inviter(member.id, unit.now))
    elif not member.version:
        member = save_member(unit, member)
    if community or not (belongs or member.commute):
        join(unit, member, community.id if community else EVERYONE)
    return member, community


def join(unit: UnitOfWork, member: Member, community_id: str) -> None:
    unit.write(communities.join, member.id, community_id, unit.now)
    if member.commute:
        unit.schedule(jobs.review(member.id, unit.now))


def join_everyone(unit: UnitOfWork, member: Member) -> None:
    if unit.settings.closed:
        raise RefusedError(Refusal.CLOSED)
    join(unit, member, EVERYONE)


def leave(unit: UnitOfWork, member: Member, community_id: str) -> None:
    # Saved anew so that no offer worked out before this can commit after it.
    save_member(unit, member)
    unit.write(communities.leave, member.id, community_id)
    unit.schedule(jobs.review(member.id, unit.now))


def save(unit: UnitOfWork, community: Community) -> Community:
    """Store a community, and schedule its evening run by its own clock."""
    unit.write(communities.save, community)
    schedule_evening_run(unit, community)
    return community


def create(unit: UnitOfWork, name: str) -> Community:
    """A new community, with the deployment's clock, units and prices."""
    return save(unit, replace(unit.context.everyone, id=new_id(), name=name))


async def joined_by(unit: UnitOfWork, member: Member) -> list[Community]:
    return await unit.read(communities.of_member, member.id)


async def editable(unit: UnitOfWork, community_id: str) -> Community:
    """A community whose settings can be changed in the chat: any but the open one."""
    community = await community_by_id(unit, community_id)
    if community.id == EVERYONE:
        raise RefusedError(Refusal.OLD_BUTTON)
    return community


async def invitations(unit: UnitOfWork, community: Community) -> list[Invitation]:
    return await unit.read(communities.invitations_to, community.id)


def revoke(unit: UnitOfWork, community_id: str, code: str) -> None:
    unit.write(communities.revoke, community_id, code)


def invite(unit: UnitOfWork, community: Community) -> None:
    """Make a new invitation link to the community."""
    unit.write(communities.invite, Invitation(f"i{new_id()}", community.id, unit.now))


async def link_group(unit: UnitOfWork, group_id: int, title: str, language: str) -> Community:
    """Make a Telegram group a community, unless it is one. That is for an organiser to decide."""
    community = await unit.read(communities.of_group, group_id)
    if community is None:
        community = save(unit, replace(create(unit, title), group_id=group_id, language=language))
    unit.schedule(jobs.board(community.id, unit.now))
    return community


async def ask_to_link(unit: UnitOfWork, group_id: int, title: str, language: str) -> bool:
    """Each organiser is asked once, however often this is called. Returns whether there is any to ask."""
    reachable = [it for it in await admins(unit) if not it.unreachable]
    for admin in reachable:
        own = await community_of(unit, admin)
        question = admin_views.link_question(localizer_for(admin, own), group_id, title, language)
        is_night = workdays.quiet_until(admin.preferences.quiet_hours, own.zone, unit.now) is not None
        unit.show(admin.id, link_question_key(group_id), replace(question, silent=is_night), copy="once")
    return bool(reachable)


def link_question_key(group_id: int) -> str:
    return f"group:{group_id}"


async def left_group(unit: UnitOfWork, group_id: int, member_id: int) -> None:
    """Take somebody who left a Telegram group out of its community, and tell them."""
    community = await unit.read(communities.of_group, group_id)
    member = await unit.read(members.get, member_id)
    if community and member and community in await joined_by(unit, member):
        leave(unit, member, community.id)
        await tell(unit, member, lambda say: views.left_group(say, community))


async def _invited_to(unit: UnitOfWork, code: str, in_group: InGroup) -> Community:
    if link := await unit.read(member_links.get, code):
        invited, inviter = (
            await community_by_id(unit, link.community_id),
            await unit.read(members.get, link.member_id),
        )
        if not invited.members_invite or inviter is None or inviter.suspended:
            raise RefusedError(Refusal.BAD_INVITATION)
        if invited.group_id and not await in_group(invited.group_id):
            raise RefusedError(Refusal.NOT_IN_GROUP)
        return invited
    if not code.startswith(GROUP_PREFIX):
        if by_organiser := await unit.read(communities.invited_to, code):
            return by_organiser
        raise RefusedError(Refusal.BAD_INVITATION)
    community = await unit.read(communities.get, code.removeprefix(GROUP_PREFIX))
    # The link of a community that was merged into another.
    community = community or await unit.read(communities.invited_to, code)
    if community is None or community.group_id is None:
        raise RefusedError(Refusal.BAD_INVITATION)
    if not await in_group(community.group_id):
        raise RefusedError(Refusal.NOT_IN_GROUP)
    return community


async def _by_group(unit: UnitOfWork, in_group: InGroup) -> Community:
    for community in await unit.read(communities.get_all):
        if community.group_id and await in_group(community.group_id):
            return community
    raise RefusedError(Refusal.CLOSED)

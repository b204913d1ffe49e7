"""Communities: founding them, and who is in them."""

from collections.abc import Awaitable, Callable
from dataclasses import replace

from bot.context import Context, new_id
from bot.refusal import RefusedError, Why
from bot.rides import due, evening
from bot.views import communities as view
from storage import communities, members
from storage.communities import EVERYONE, Community, Invitation
from storage.member import Member

# A link's code that starts so names a group's community. Invitation codes never start so.
GROUP_PREFIX = "group-"
InGroup = Callable[[int], Awaitable[bool]]


async def admit(
    context: Context, member: Member, code: str, in_group: InGroup
) -> tuple[Member, Community | None]:
    """Store a newcomer, and let anybody use a link.

    Returns the community joined by it, or by being in its group.
    """
    community = await _invited_to(context, code, in_group) if code else None
    belongs = await joined_by(context, member)
    shut = context.settings.closed and member.id not in context.settings.admins
    if community is None and not belongs and shut:
        community = await _by_group(context, in_group)
    if not member.version:
        member = context.save(member)
    if community or not (belongs or member.commute):
        join(context, member, community.id if community else EVERYONE)
    return member, community


def join(context: Context, member: Member, community_id: str) -> None:
    context.unit.write(communities.join, member.id, community_id, context.now)
    if member.commute:
        context.unit.schedule(due.review(member.id, context.now))


def join_everyone(context: Context, member: Member) -> None:
    if context.settings.closed:
        raise RefusedError(Why.CLOSED)
    join(context, member, EVERYONE)


def leave(context: Context, member: Member, community_id: str) -> None:
    # Saved anew so that no offer worked out before this can commit after it.
    context.save(member)
    context.unit.write(communities.leave, member.id, community_id)
    context.unit.schedule(due.review(member.id, context.now))


def save(context: Context, community: Community) -> Community:
    context.unit.write(communities.save, community)
    evening.schedule(context, community)
    return community


def found(context: Context, name: str, group_id: int | None = None) -> Community:
    """It starts with the deployment's clock, units and prices."""
    return save(context, replace(context.deployment.everyone, id=new_id(), name=name, group_id=group_id))


async def joined_by(context: Context, member: Member) -> list[Community]:
    return await context.unit.read(communities.of_member, member.id)


async def editable(context: Context, community_id: str) -> Community:
    """The open community follows the deployment's settings instead."""
    community = await context.community(community_id)
    if community.id == EVERYONE:
        raise RefusedError(Why.OLD_BUTTON)
    return community


async def invitations(context: Context, community: Community) -> list[Invitation]:
    return await context.unit.read(communities.invitations_to, community.id)


async def revoke(context: Context, community: Community, code: str) -> list[Invitation]:
    """Returns those that remain."""
    context.unit.write(communities.revoke, code)
    return [it for it in await invitations(context, community) if it.code != code]


def invite(context: Context, community: Community) -> Invitation:
    invitation = Invitation(f"i{new_id()}", community.id, context.now)
    context.unit.write(communities.invite, invitation)
    return invitation


async def link_group(context: Context, group_id: int, title: str, by: int) -> Community | None:
    """A group becomes a community only by an organiser's hand."""
    known = await context.unit.read(communities.of_group, group_id)
    return known or (found(context, title, group_id) if by in context.settings.admins else None)


async def move_group(context: Context, old_id: int, new_id: int) -> None:
    if community := await context.unit.read(communities.of_group, old_id):
        context.unit.write(communities.save, replace(community, group_id=new_id))


async def left_group(context: Context, group_id: int, member_id: int) -> None:
    community = await context.unit.read(communities.of_group, group_id)
    member = await context.unit.read(members.get, member_id)
    if community and member and community in await joined_by(context, member):
        leave(context, member, community.id)
        await context.tell(member, lambda say: view.left_group(say, community))


async def _invited_to(context: Context, code: str, in_group: InGroup) -> Community:
    if not code.startswith(GROUP_PREFIX):
        if invited := await context.unit.read(communities.invited_to, code):
            return invited
        raise RefusedError(Why.BAD_INVITATION)
    community = await context.unit.read(communities.get, code.removeprefix(GROUP_PREFIX))
    if community is None or community.group_id is None:
        raise RefusedError(Why.BAD_INVITATION)
    if not await in_group(community.group_id):
        raise RefusedError(Why.NOT_IN_GROUP)
    return community


async def _by_group(context: Context, in_group: InGroup) -> Community:
    for community in await context.unit.read(communities.every):
        if community.group_id and await in_group(community.group_id):
            return community
    raise RefusedError(Why.CLOSED)

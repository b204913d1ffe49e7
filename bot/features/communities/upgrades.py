"""A group that becomes a supergroup gets a new id, and stays one community."""

from dataclasses import replace

from bot.core import jobs
from bot.core.members import save_member
from bot.core.unit_of_work import UnitOfWork
from bot.features.communities.membership import GROUP_PREFIX
from storage.people import communities, members, merging
from storage.people.communities import Community, Invitation


async def move_group(unit: UnitOfWork, old_id: int, new_id: int) -> None:
    """A second community that was founded under the new id joins the first, whose settings hold."""
    community = await unit.read(communities.of_group, old_id)
    if community is None:
        return
    second = await unit.read(communities.of_group, new_id)
    if second:
        await _merge(unit, second, community)
    unit.write(communities.set_group, community.id, new_id)
    unit.schedule(jobs.board(community.id, unit.now))


async def _merge(unit: UnitOfWork, second: Community, first: Community) -> None:
    def renamed(ids: frozenset[str]) -> frozenset[str]:
        return frozenset(first.id if it == second.id else it for it in ids)

    concerned = [*await unit.read(members.of_community, second.id), *await unit.read(members.organisers)]
    for member in {it.id: it for it in concerned}.values():
        preferences = replace(member.preferences, boards=renamed(member.preferences.boards))
        save_member(unit, replace(member, preferences=preferences, organises=renamed(member.organises)))
        unit.schedule(jobs.review(member.id, unit.now))
    unit.write(merging.merge, second.id, first.id)
    # Its link stands in the group's history.
    unit.write(communities.invite, Invitation(GROUP_PREFIX + second.id, first.id, unit.now))
    unit.unschedule(jobs.key(jobs.JobKind.EVENING, second.id))
    unit.schedule(jobs.check_group_members(first.id, unit.now))

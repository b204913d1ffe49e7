"""What an organiser sees of a community, and does to all of it."""

from collections import Counter
from datetime import timedelta

from bot import week
from bot.context import Context, voice_for
from bot.rides import due, evening, travel
from bot.views import organiser as view
from bot.views.organiser import Overview
from matching.plan import Cause
from storage import communities, figures, members
from storage.communities import Community

OVERVIEW_DAYS = 30
ANNOUNCED_AT_ONCE = 200


async def overview(context: Context, community: Community) -> Overview:
    first = week.today(community.zone, context.now) - timedelta(days=OVERVIEW_DAYS)
    counts = await context.unit.read(figures.since, community.id, first)
    return Overview(
        community,
        OVERVIEW_DAYS,
        members=await context.unit.read(communities.size, community.id),
        travellers=counts[evening.TRAVELLERS],
        matched=counts[evening.MATCHED],
        cars_saved=counts[travel.PASSENGERS_CARRIED],
        metres_saved=counts[travel.METRES_SAVED],
        causes=Counter({cause: counts[cause] for cause in Cause}),
    )


def ask_for_run(context: Context, community: Community, admin: int) -> None:
    context.unit.schedule(due.run_now(community.id, admin, context.now), replace=False)


async def run_now(context: Context, community_id: str, admin_id: int) -> None:
    community = await context.community(community_id)
    result = await evening.run(context, community, week.today(community.zone, context.now) + week.DAY)
    if admin := await context.unit.read(members.get, admin_id):
        say = voice_for(admin, community)
        context.unit.send(admin.id, view.run_finished(say, result.day, result.travellers, result.matched))


def ask_to_announce(context: Context, community: Community, text: str) -> None:
    context.unit.schedule(due.announce(community.id, text, context.now))


async def announce(context: Context, community_id: str, text: str, after_id: int) -> None:
    """One batch, which schedules the next, so that no commit grows with the community."""
    community = await context.community(community_id)
    ids = await context.unit.read(communities.member_ids, community_id, after_id, ANNOUNCED_AT_ONCE)
    for member in (await context.unit.read(members.get_many, ids)).values():
        context.notify(member, community, view.announcement(voice_for(member, community), text), bulk=True)
    if len(ids) == ANNOUNCED_AT_ONCE:
        context.unit.schedule(due.announce(community_id, text, context.now, ids[-1]))

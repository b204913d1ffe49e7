"""A community's figures, and an evening run on demand."""

from collections import Counter
from datetime import timedelta

from bot.core import jobs, workdays
from bot.core.communities import community_by_id
from bot.core.notifications import localizer_for
from bot.core.unit_of_work import UnitOfWork
from bot.features.balances import tally
from bot.features.evening import run
from bot.features.organiser import views
from bot.features.organiser.views import Overview
from bot.features.punctuality.figures import punctuality_of
from matching.plan import Cause
from storage.people import communities, members
from storage.people.communities import Community
from storage.rides import daily_counts

OVERVIEW_DAYS = 30


async def overview(unit: UnitOfWork, community: Community) -> Overview:
    """The figures that the panel shows."""
    first = workdays.today(community.zone, unit.now) - timedelta(days=OVERVIEW_DAYS)
    counts = await unit.read(daily_counts.since, community.id, first)
    return Overview(
        community,
        OVERVIEW_DAYS,
        members=await unit.read(communities.registered, community.id),
        travellers=counts[run.TRAVELLERS],
        matched=counts[run.MATCHED],
        cars_left=counts[tally.CARS_LEFT],
        rides_given=counts[tally.RIDES_GIVEN],
        emissions=unit.settings.emissions,
        metres_saved=counts[tally.METRES_SAVED],
        causes=Counter({cause: counts[cause] for cause in Cause}),
        punctuality=await punctuality_of(unit, community.id, counts),
    )


def ask_for_run(unit: UnitOfWork, community: Community, admin: int) -> None:
    unit.schedule(jobs.run_now(community.id, admin, unit.now), replace=False)


async def run_now(unit: UnitOfWork, community_id: str, admin_id: int) -> None:
    """Plan tomorrow, and tell the organiser who asked how it went."""
    community = await community_by_id(unit, community_id)
    result = await run.run_for_date(unit, community, workdays.today(community.zone, unit.now) + workdays.DAY)
    if admin := await unit.read(members.get, admin_id):
        say = localizer_for(admin, community)
        unit.send(admin.id, views.run_finished(say, result.day, result.travellers, result.matched))

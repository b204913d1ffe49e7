"""Calls off the rides that were arranged for days on which a community has since closed."""

from collections import defaultdict
from datetime import date
from functools import partial

from bot.core import workdays
from bot.core.communities import community_by_id, community_of
from bot.core.notifications import tell
from bot.core.unit_of_work import UnitOfWork
from bot.features.offers.rematch import review
from bot.features.scheme import views
from storage.people import members
from storage.rides import rides


async def call_off_rides(unit: UnitOfWork, community_id: str) -> None:
    community = await community_by_id(unit, community_id)
    affected: dict[int, set[date]] = defaultdict(set)
    for ride in await unit.read(
        rides.of_community, community_id, workdays.today(community.zone, unit.now), date.max
    ):
        # Passengers first, so that none hears that their driver has dropped out.
        for seat in reversed(ride.taken) if ride.open and workdays.is_closed(community, ride.date) else ():
            affected[seat.member_id].add(ride.date)
    for member_id, dates in affected.items():
        member = await unit.read(members.get, member_id)
        if member and member.commute:
            own = await community_of(unit, member)
            if off := sorted(it for it in dates if not workdays.hours_on(member.commute, it, own)):
                await tell(unit, member, partial(views.closed_on, dates=off))
                await unit.run_separately(partial(review, member_id=member_id))

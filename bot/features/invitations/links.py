"""A member's own invitation link, and word to them when it has brought somebody who fits."""

import asyncio
import io
from dataclasses import replace
from functools import partial
from itertools import islice

import segno

from bot.core import workdays
from bot.core.communities import community_of
from bot.core.ids import new_id
from bot.core.members import commute_of, save_member
from bot.core.notifications import tell, topic_from
from bot.core.region import Region
from bot.core.unit_of_work import UnitOfWork
from bot.features.communities.membership import MEMBER_PREFIX
from bot.features.invitations import views
from bot.features.matches import search
from bot.features.rides.day import Day
from matching.commuter import Role
from storage.models.member import Member
from storage.people import member_links, members
from storage.people.communities import Community
from storage.people.member_links import MemberLink

DAYS_TRIED = 7
# Pixels a square, which prints sharply on a page.
_QR_SCALE = 24


async def code_for(unit: UnitOfWork, member: Member, community: Community) -> str:
    """Always the same, so that a printed one stays good."""
    for link in await unit.read(member_links.of_member, member.id):
        if link.community_id == community.id:
            return link.code
    link = MemberLink(MEMBER_PREFIX + new_id(), member.id, community.id)
    unit.write(member_links.add, link)
    return link.code


def qr_code(link: str) -> bytes:
    """A PNG."""
    picture = io.BytesIO()
    segno.make_qr(link, error="q").save(picture, "png", scale=_QR_SCALE)
    return picture.getvalue()


async def tell_inviter(unit: UnitOfWork, member_id: int) -> None:
    member = await unit.read(members.get, member_id)
    if member is None or member.commute is None or member.invited_with is None:
        return
    link = await unit.read(member_links.get, member.invited_with)
    inviter = await unit.read(members.get, link.member_id) if link else None
    if inviter and inviter.active and await _fits(unit, member, inviter.id):
        news = partial(views.somebody_joined, name=member.first_name)
        await tell(unit, inviter, news, topic=topic_from(member.id))
    save_member(unit, replace(member, invited_with=None))


async def _fits(unit: UnitOfWork, member: Member, other_id: int) -> bool:
    community = await community_of(unit, member)
    for when in islice(workdays.days_ahead(commute_of(member), community, unit.now), DAYS_TRIED):
        day = await Day.load(unit, community, when, [member.id, other_id])
        if await asyncio.to_thread(_could_share, unit.region, day, member.id, other_id):
            return True
    return False


def _could_share(region: Region, day: Day, one_id: int, other_id: int) -> bool:
    """As if neither had a ride yet, since the newcomer may have been offered one this very moment."""
    day = replace(day, rides={})
    for key in (one_id, other_id):
        day = day.assuming(key, bookings={}, busy=False, partners=frozenset())
    return any(
        (passenger := day.free(passenger_id))
        and passenger.role is not Role.DRIVER
        and search.best_car(region, day, passenger, [driver_id])
        for driver_id, passenger_id in ((one_id, other_id), (other_id, one_id))
    )

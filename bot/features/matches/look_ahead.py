"""Arranges a member's coming days without being asked: their regular car, and else the next offer."""

from datetime import date
from functools import partial

from bot.core import workdays
from bot.core.communities import community_of
from bot.core.unit_of_work import UnitOfWork
from bot.features.matches import requests
from bot.features.rides.day import NEIGHBOURS, Day
from bot.features.standing_pools import daily
from matching.commuter import Role
from storage.people import members
from storage.rides import waitlist


async def look_ahead(unit: UnitOfWork, member_id: int) -> None:
    member = await unit.read(members.get, member_id) if unit.settings.days_ahead else None
    if member is None or member.commute is None or not member.active:
        return
    community = await community_of(unit, member)
    dates = [
        when
        for when in workdays.days_within(member.commute, community, unit.now, unit.settings.days_ahead)
        # For a day that has begun, they have made other plans.
        if not workdays.has_begun(member.commute, when, community, unit.now)
    ]
    for driver_id in await daily.drivers_of(unit, member_id):
        for when in dates:
            await unit.run_separately(partial(daily.confirm, driver_id=driver_id, when=when))
    for when in dates:
        may_ride = member.commute.role_on(when) != Role.DRIVER
        if may_ride and await unit.run_separately(partial(_look, member_id=member_id, when=when)):
            return


async def _look(unit: UnitOfWork, member_id: int, when: date) -> bool:
    """Returns whether to look no further, since there is an offer or a ride for one day only."""
    member = await unit.read(members.get, member_id)
    if member is None or not member.candidate:
        return True
    community = await community_of(unit, member)
    own = await Day.load(unit, community, when, [member_id])
    traveller = own.travellers[member_id]
    if traveller.busy or (
        traveller.bookings and not traveller.partners and own.ahead(member_id) == own.trips(member_id).keys()
    ):
        return True
    has_begun = workdays.has_begun(own.commute(member_id), when, community, unit.now + requests.TOO_SOON)
    if traveller.waiting or has_begun or own.free(member_id) is None:
        return False
    day = await Day.around(unit, community, when, member, NEIGHBOURS)
    if (commuter := day.free(member_id)) is None:
        return False
    if commuter.role is not Role.PASSENGER and not day.planned and _anybody_has_no_car(day):
        # Seats are kept for those who need them, until the evening run has weighed everybody.
        return True
    if await requests.find(unit, day, commuter, bulk=True):
        return True
    unit.write(waitlist.add, day.waitlist_entry(commuter, waitlist.UNTOLD))
    return False


def _anybody_has_no_car(day: Day) -> bool:
    return any(day.stated_role(key) is Role.PASSENGER for key in day.travellers)

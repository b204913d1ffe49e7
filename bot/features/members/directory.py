"""How each member of a community is doing, and what their organiser can do about it."""

from datetime import timedelta
from enum import StrEnum
from typing import NamedTuple

from rapidfuzz import fuzz

from bot.core import workdays
from bot.core.errors import Refusal, RefusedError
from bot.core.unit_of_work import UnitOfWork
from geo.addresses.text.folding import fold
from storage.models.member import Member
from storage.models.ride import Ride, RideState
from storage.people import members, roster_rows
from storage.people.communities import Community
from storage.rides import rides

# Somebody with a ride this near, before or after today, counts as active.
ACTIVE_WITHIN = timedelta(days=7)
_ALIKE = 80


class Standing(StrEnum):
    """Buttons carry these."""

    ACTIVE = "active"
    WITHOUT_RIDE = "no-ride"
    QUIET = "quiet"
    PAUSED = "paused"
    REGISTERING = "registering"


class Listed(NamedTuple):
    member: Member
    standing: Standing


async def everybody(unit: UnitOfWork, community: Community) -> list[Listed]:
    """By name."""
    today = workdays.today(community.zone, unit.now)
    near = await unit.read(rides.of_community, community.id, today - ACTIVE_WITHIN, today + ACTIVE_WITHIN)
    riding = {
        seat.member_id for ride in near if ride.state is not RideState.CANCELLED for seat in ride.agreed
    }
    found = sorted(await unit.read(members.of_community, community.id), key=lambda it: (fold(it.name), it.id))
    return [Listed(it, _standing(it, rides=it.id in riding)) for it in found]


async def one(unit: UnitOfWork, community: Community, member_id: int) -> Listed:
    """Somebody of another community is refused as if they did not exist."""
    for listed in await everybody(unit, community):
        if listed.member.id == member_id:
            return listed
    raise RefusedError(Refusal.OLD_BUTTON)


def matching(listed: list[Listed], text: str) -> list[Listed]:
    """Those whose name holds the text, or nearly does, the closest first."""
    scored = [(fuzz.partial_ratio(fold(text), fold(it.member.name)), it) for it in listed]
    return [it for score, it in sorted(scored, key=lambda it: -it[0]) if score >= _ALIKE]


async def unopened_links(unit: UnitOfWork, community: Community) -> int:
    rows = await unit.read(roster_rows.of_community, community.id)
    return sum(it.answers is not None and it.expires_at > unit.now for it in rows)


async def cars_today(unit: UnitOfWork, community: Community) -> list[tuple[Ride, Member]]:
    """The confirmed rides with their drivers, in order of arrival."""
    today = workdays.today(community.zone, unit.now)
    found = await unit.read(rides.of_community, community.id, today, today)
    shared = [it for it in found if it.state in (RideState.CONFIRMED, RideState.DONE) and it.trips]
    drivers = await unit.read(members.get_many, {it.driver_id for it in shared})
    return [
        (it, drivers[it.driver_id])
        for it in sorted(shared, key=lambda it: it.trips[0].ends)
        if it.driver_id in drivers
    ]


def _standing(member: Member, *, rides: bool) -> Standing:
    if member.commute is None:
        return Standing.REGISTERING
    if member.paused or member.suspended:
        return Standing.PAUSED
    if member.silent or member.unreachable:
        return Standing.QUIET
    return Standing.ACTIVE if rides else Standing.WITHOUT_RIDE

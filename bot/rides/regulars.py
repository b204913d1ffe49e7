"""Standing pools, which ride each working day without being asked."""

import asyncio
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from bot.context import Context, topic_from, voice_for
from bot.refusal import RefusedError, Why
from bot.region import Region
from bot.rides import states
from bot.rides.day import Day
from bot.rides.publish import publish
from bot.rides.timetable import arrange, offerable
from bot.views import regulars as view
from matching.commuter import Role
from storage import members, rides, standing
from storage.communities import Community
from storage.member import Member
from storage.ride import Ride, SeatState


@dataclass(frozen=True)
class Kept:
    """The names of those who have agreed, and of those still to be asked."""

    agreed: list[str]
    asked: list[str]


async def keep(context: Context, member: Member, seat_id: str) -> Kept:
    """A driver keeps every passenger of a ride, and a passenger the driver.

    It stands where the other agrees.
    """
    ride = await context.unit.read(rides.with_seat, seat_id)
    seat = ride.seat(seat_id) if ride else None
    if ride is None or seat is None or seat.member_id != member.id:
        raise RefusedError(Why.OLD_BUTTON)
    if seat not in ride.agreed:
        raise RefusedError(Why.NOT_CONFIRMED)
    day = await Day.of(context, ride)
    known = {
        (it.driver_id, it.passenger_id): it for it in await context.unit.read(standing.of_member, member.id)
    }
    kept = Kept([], [])
    for other in ride.agreed[1:] if member.id == ride.driver_id else ride.agreed[:1]:
        pair = (ride.driver_id, other.member_id if member.id == ride.driver_id else member.id)
        earlier, partner = known.get(pair), day.member(other.member_id)
        mutual = earlier is not None and earlier.kept_by(partner.id)
        (kept.agreed if mutual else kept.asked).append(partner.name)
        if earlier is None or not earlier.kept_by(member.id):
            context.unit.write(standing.keep, *pair, by=member.id)
            say = voice_for(partner, day.community)
            message = (
                view.kept(say, [member.name], []) if mutual else view.keep_request(say, member.name, other)
            )
            context.notify(partner, day.community, message, topic=topic_from(member.id))
    return kept


async def partners(context: Context, member: Member) -> list[Member]:
    seats = await context.unit.read(standing.of_member, member.id)
    found = await context.unit.read(members.get_many, {it.other_than(member.id) for it in seats if it.agreed})
    return list(found.values())


async def stop(context: Context, member: Member) -> None:
    """End the member's standing pools. Rides already arranged stay."""
    for partner in await partners(context, member):
        await context.tell(
            partner, lambda say: view.stopped_by(say, member.name), topic=topic_from(member.id)
        )
    for seat in await context.unit.read(standing.of_member, member.id):
        context.unit.write(standing.end, seat)


async def ride_early(context: Context, member: Member, community: Community, when: date) -> bool:
    """Confirm the standing pool of a member who asks for a match before the evening run has done so."""
    for driver_id, passenger_ids in (await context.unit.read(standing.pools_in, community.id)).items():
        if member.id in (driver_id, *passenger_ids):
            day = await Day.load(context, community, when, [driver_id, *passenger_ids])
            ride = await asyncio.to_thread(_standing_ride, context.region, day, driver_id, passenger_ids)
            if ride and ride.seat_of(member.id):
                await publish(context, day, None, ride, by=member.id)
                return True
    return False


async def ride_again(
    context: Context, community: Community, when: date, driver_id: int, passenger_ids: Sequence[int]
) -> None:
    day = await Day.load(context, community, when, [driver_id, *passenger_ids])
    if ride := await asyncio.to_thread(_standing_ride, context.region, day, driver_id, passenger_ids):
        await publish(context, day, None, ride, bulk=True)


def _standing_ride(region: Region, day: Day, driver_id: int, passenger_ids: Sequence[int]) -> Ride | None:
    """A standing pool's ride, with those of it who travel and still fit."""
    free = {key: it for key in day.travellers if day.member(key).candidate and (it := day.free(key))}
    if driver_id not in free or free[driver_id].role is Role.PASSENGER:
        return None
    ride = replace(day.empty_ride(driver_id, SeatState.ACCEPTED), standing=True)
    for passenger_id in passenger_ids:
        if (rider := free.get(passenger_id)) and rider.role is not Role.DRIVER:
            ride = states.add_passenger(ride, passenger_id, rider.directions, SeatState.ACCEPTED)
    fitted = arrange(region, day, ride)
    fitted = replace(fitted, seats=fitted.taken, trips=())
    return offerable(region, day, fitted) if fitted.passengers else None

"""Agreeing on a standing pool, ending it, and confirming its ride for a date."""

import asyncio
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

from bot.core.errors import Refusal, RefusedError
from bot.core.notifications import notify, tell, topic_from
from bot.core.region import Region
from bot.core.seats import seat_by_id
from bot.core.unit_of_work import UnitOfWork
from bot.features.rides import states
from bot.features.rides.day import Day
from bot.features.rides.publish import publish
from bot.features.rides.timetable import arrange, offerable
from bot.features.rides.two_cars import other_place
from bot.features.standing_pools import views
from matching.commuter import Direction, Role
from storage.models.member import Member
from storage.models.ride import Ride, SeatState
from storage.people import members
from storage.people.communities import Community
from storage.rides import standing_pools

Pools = Mapping[int, Mapping[int, frozenset[str]]]


@dataclass(frozen=True)
class Kept:
    """The names of those who have agreed, and of those still to be asked."""

    agreed: list[str]
    asked: list[str]


async def keep(unit: UnitOfWork, member: Member, seat_id: str) -> Kept:
    """A driver keeps every passenger of a ride, and a passenger the driver.

    It stands where the other agrees.
    """
    ride, seat = await seat_by_id(unit, member, seat_id)
    if seat not in ride.agreed:
        raise RefusedError(Refusal.NOT_CONFIRMED)
    known = {
        (it.driver_id, it.passenger_id): it for it in await unit.read(standing_pools.of_member, member.id)
    }
    kept, second = Kept([], []), await other_place(unit, ride, seat)
    for car, own in [(ride, seat), *([second] if second and second.seat in second.ride.agreed else [])]:
        day = await Day.of(unit, car)
        for other in car.agreed[1:] if member.id == car.driver_id else car.agreed[:1]:
            rider = other if member.id == car.driver_id else own
            earlier, partner = known.get((car.driver_id, rider.member_id)), day.member(other.member_id)
            mutual = earlier is not None and earlier.kept_by(partner.id)
            (kept.agreed if mutual else kept.asked).append(partner.name)
            if earlier is None or not earlier.kept_by(member.id):
                in_two_cars = (
                    len({it.ride_id for it in day.travellers[rider.member_id].bookings.values()}) > 1
                )
                ways = rider.directions if in_two_cars else frozenset(Direction)
                unit.write(standing_pools.keep, car.driver_id, rider.member_id, ways, by=member.id)
                say = day.localizer(partner.id)
                message = (
                    views.kept(say, [member.name], [])
                    if mutual
                    else views.keep_request(say, member.name, other)
                )
                notify(unit, partner, day.community_of(partner.id), message, topic=topic_from(member.id))
    return kept


async def partners(unit: UnitOfWork, member: Member) -> list[Member]:
    """Those with whom the member has a standing pool."""
    seats = await unit.read(standing_pools.of_member, member.id)
    found = await unit.read(members.get_many, {it.other_than(member.id) for it in seats if it.agreed})
    return list(found.values())


async def stop(unit: UnitOfWork, member: Member) -> None:
    """End the member's standing pools. Rides already arranged stay."""
    for partner in await partners(unit, member):
        await tell(unit, partner, lambda say: views.stopped_by(say, member.name), topic=topic_from(member.id))
    for seat in await unit.read(standing_pools.of_member, member.id):
        unit.write(standing_pools.end, seat)


async def confirm_on_request(unit: UnitOfWork, member: Member, community: Community, when: date) -> bool:
    """Confirm the standing pools of a member who asks for a match before the evening run has done so."""
    everybody = await unit.read(standing_pools.pools_in, community.id)
    own = [key for key, passengers in everybody.items() if member.id in (key, *passengers)]
    confirmed = [await _confirm(unit, community, when, everybody, key, by=member.id) for key in own]
    return any(ride and ride.seat_of(member.id) for ride in confirmed)


async def confirm_all(unit: UnitOfWork, community: Community, when: date) -> None:
    """Confirm each standing pool's ride in a commit of its own, with those of it who travel that day."""
    everybody = await unit.read(standing_pools.pools_in, community.id)
    for key in everybody:
        await unit.run_separately(
            partial(_confirm, community=community, when=when, pools=everybody, driver_id=key)
        )


async def _confirm(
    unit: UnitOfWork, community: Community, when: date, pools: Pools, driver_id: int, by: int | None = None
) -> Ride | None:
    day = await Day.load(unit, community, when, [driver_id, *pools[driver_id]])
    if ride := await asyncio.to_thread(_standing_ride, unit.region, day, driver_id, pools[driver_id]):
        await publish(unit, day, None, ride, by=by, bulk=by is None)
    return ride


def _standing_ride(
    region: Region, day: Day, driver_id: int, passengers: Mapping[int, frozenset[str]]
) -> Ride | None:
    """A standing pool's ride, with those of it who travel and still fit."""
    free = {key: it for key in day.travellers if day.member(key).candidate and (it := day.free(key))}
    if driver_id not in free or free[driver_id].role is Role.PASSENGER:
        return None
    ride = replace(day.empty_ride(driver_id, SeatState.ACCEPTED), standing=True)
    for passenger_id, ways in passengers.items():
        rider = free.get(passenger_id)
        if rider and rider.role is not Role.DRIVER and (trips := ways.intersection(rider.directions)):
            ride = states.add_passenger(ride, passenger_id, trips, SeatState.ACCEPTED)
    fitted = arrange(region, day, ride)
    fitted = replace(fitted, seats=fitted.taken, trips=())
    return offerable(region, day, fitted) if fitted.passengers else None

"""Agreeing on a regular car, and ending it. Each side of a pair of driver and passenger says yes once."""

from collections.abc import Collection
from dataclasses import dataclass

from bot.core import jobs
from bot.core.errors import Refusal, RefusedError
from bot.core.members import commute_of
from bot.core.notifications import tell, topic_from
from bot.core.seats import seat_by_id
from bot.core.unit_of_work import UnitOfWork
from bot.features.rides.two_cars import Place, other_place
from bot.features.standing_pools import views
from storage.models.member import Member
from storage.people import members
from storage.rides import rides, standing_pools


@dataclass(frozen=True)
class Kept:
    """The names of those who have agreed, and of those still to be asked."""

    agreed: list[str]
    asked: list[str]


async def agree(unit: UnitOfWork, driver_id: int, passenger_id: int, trips: Collection[str], by: int) -> bool:
    """Note one side's yes to riding together regularly. Returns whether the other has said it too."""
    known = await unit.read(standing_pools.of_member, driver_id)
    earlier = next((it for it in known if (it.driver_id, it.passenger_id) == (driver_id, passenger_id)), None)
    trips = earlier.trips.union(trips) if earlier and earlier.agreed else trips
    unit.write(standing_pools.keep, driver_id, passenger_id, trips, by, unit.now)
    if mutual := earlier is not None and earlier.kept_by(earlier.other_than(by)):
        unit.schedule(jobs.look_ahead(passenger_id, unit.now))
    return mutual


async def agree_by_accepting(unit: UnitOfWork, place: Place) -> None:
    """A driver's yes covers the passengers on the card. For any other, the driver is asked now."""
    ride, seat = place
    if seat.member_id == ride.driver_id:
        for passenger in ride.passengers:
            await agree(unit, ride.driver_id, passenger.member_id, passenger.directions, by=ride.driver_id)
    elif await _has_room(unit, place) and not await agree(
        unit, ride.driver_id, seat.member_id, seat.directions, by=seat.member_id
    ):
        await _ask(unit, place, by=seat.member_id)


async def keep(unit: UnitOfWork, member: Member, seat_id: str) -> Kept:
    """After a yes for one day: a driver keeps every passenger of a ride, and a passenger their drivers."""
    ride, seat = await seat_by_id(unit, member, seat_id)
    if seat not in ride.agreed:
        raise RefusedError(Refusal.NOT_CONFIRMED)
    if member.id == ride.driver_id:
        return await _keep(unit, member, [Place(ride, it) for it in ride.agreed[1:]])
    other = await other_place(unit, ride, seat)
    return await _keep(
        unit, member, [Place(ride, seat), *([other] if other and other.seat in other.ride.agreed else [])]
    )


async def answer_request(unit: UnitOfWork, member: Member, seat_id: str) -> Kept:
    """Say yes to whoever has asked. The seat is the passenger's, whichever of the two that was."""
    ride = await unit.read(rides.with_seat, seat_id)
    seat = ride.seat(seat_id) if ride else None
    known = await unit.read(standing_pools.of_member, member.id)
    if ride is None or seat is None or member.id not in (ride.driver_id, seat.member_id):
        raise RefusedError(Refusal.OLD_BUTTON)
    if (ride.driver_id, seat.member_id) not in {(it.driver_id, it.passenger_id) for it in known}:
        raise RefusedError(Refusal.OLD_BUTTON)
    return await _keep(unit, member, [Place(ride, seat)])


async def partners(unit: UnitOfWork, member: Member) -> list[Member]:
    """Those with whom the member has a standing pool."""
    seats = await unit.read(standing_pools.of_member, member.id)
    found = await unit.read(members.get_many, {it.other_than(member.id) for it in seats if it.agreed})
    return list(found.values())


async def stop(unit: UnitOfWork, member: Member) -> None:
    """End the member's standing pools. Rides that the evening run has confirmed stay."""
    for partner in await partners(unit, member):
        await tell(unit, partner, lambda say: views.stopped_by(say, member.name), topic=topic_from(member.id))
    for seat in await unit.read(standing_pools.of_member, member.id):
        unit.write(standing_pools.end, seat)
    unit.schedule(jobs.review(member.id, unit.now))


async def _keep(unit: UnitOfWork, member: Member, places: list[Place]) -> Kept:
    """`places` are the passengers'."""
    kept, known = Kept([], []), await unit.read(standing_pools.of_member, member.id)
    said = {(it.driver_id, it.passenger_id) for it in known if it.kept_by(member.id)}
    for ride, seat in places:
        partner = await unit.read(
            members.get, seat.member_id if member.id == ride.driver_id else ride.driver_id
        )
        if partner is None:
            continue
        mutual = await agree(unit, ride.driver_id, seat.member_id, seat.directions, by=member.id)
        (kept.agreed if mutual else kept.asked).append(partner.name)
        if (ride.driver_id, seat.member_id) in said:
            continue
        if mutual:
            await tell(
                unit, partner, lambda say: views.kept(say, [member.name], []), topic=topic_from(member.id)
            )
        else:
            await _ask(unit, Place(ride, seat), by=member.id)
    return kept


async def _ask(unit: UnitOfWork, place: Place, by: int) -> None:
    pair = await unit.read(members.get_many, [place.ride.driver_id, place.seat.member_id])
    asker = pair.pop(by)
    for partner in pair.values():
        await tell(
            unit, partner, lambda say: views.keep_request(say, asker.name, place.seat), topic=topic_from(by)
        )


async def _has_room(unit: UnitOfWork, place: Place) -> bool:
    """A seat that is free only because a regular is away cannot become regular itself."""
    ride, seat = place
    known = await unit.read(standing_pools.of_member, ride.driver_id)
    others = {it.passenger_id: it.trips for it in known if it.agreed and it.driver_id == ride.driver_id}
    others.pop(seat.member_id, None)
    found = await unit.read(members.get_many, others)
    coming = [key for key, it in found.items() if it.active and ride.date.weekday() in commute_of(it).days]
    return all(sum(way in others[key] for key in coming) < ride.capacity for way in seat.directions)

"""Nobody is offered a ride to work without a way home: half a day is made whole, or taken back."""

import asyncio
from datetime import date

from bot.core.communities import community_of
from bot.core.unit_of_work import UnitOfWork
from bot.features.matches.best_offer import best_offers
from bot.features.rides import states
from bot.features.rides.day import NEIGHBOURS, Day
from bot.features.rides.exact_stops import arrange
from bot.features.rides.publish import publish, publish_all
from matching.commuter import Direction, Role
from storage.models.ride import Ride, Seat, SeatState
from storage.people import members
from storage.rides import rides


async def complete(unit: UnitOfWork, member_id: int, when: date) -> None:
    """Find a car for the other trip of a passenger who is held for one, or else free that seat."""
    member = await unit.read(members.get, member_id)
    if member is None or member.commute is None:
        return
    day = await Day.around(unit, await community_of(unit, member), when, member, NEIGHBOURS)
    if missing := day.free(member_id):
        if offers := await asyncio.to_thread(best_offers, unit.region, day, missing):
            await publish_all(unit, day, offers, bulk=True)
        else:
            await take_back_half(unit, day, member_id, even_if_agreed=False)


async def take_back_half(unit: UnitOfWork, day: Day, member_id: int, *, even_if_agreed: bool) -> bool:
    """Withdraw the seat of a passenger whose other trip has no car. Their whole day is then matched anew."""
    booked = {it.ride_id for it in day.travellers[member_id].bookings.values() if not it.driving}
    for ride in await unit.read(rides.get_many, booked):
        seat = ride.seat_of(member_id) if ride.open else None
        is_useful = (
            day.stated_role(member_id) is Role.PASSENGER and seat and Direction.TO_WORK not in seat.directions
        )
        if seat and is_useful and seat.state is SeatState.HELD:
            # The way home is worth having alone, and was only waiting for the other car.
            await publish(unit, await Day.of(unit, ride), ride, ride)
        elif (
            seat
            and not is_useful
            and (even_if_agreed or seat not in ride.agreed)
            and _is_ahead(day, ride, seat)
        ):
            own, after = await Day.of(unit, ride), states.move_seats(ride, [seat], SeatState.WITHDRAWN)
            await publish(unit, own, ride, await asyncio.to_thread(arrange, unit.region, own, after))
            return True
    return False


def _is_ahead(day: Day, ride: Ride, seat: Seat) -> bool:
    """Whether the member can still make other plans for the whole day."""
    return day.all_ahead(seat.member_id) and seat.directions.isdisjoint(day.fixed_directions(ride))

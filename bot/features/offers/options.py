"""A driver looks at other pools before accepting one."""

import asyncio
import hashlib
from dataclasses import replace
from itertools import islice

from bot.core.communities import community_by_id
from bot.core.errors import Refusal, RefusedError
from bot.core.region import Region
from bot.core.unit_of_work import UnitOfWork
from bot.features.matches import reach, search
from bot.features.matches.best_offer import Offer, as_passenger
from bot.features.matches.views import driver_asked
from bot.features.offers.answers import open_offer
from bot.features.offers.views import Options
from bot.features.rides import cards, day_cards, states
from bot.features.rides.day import Day
from bot.features.rides.publish import publish, publish_all
from matching.commuter import Role
from storage.models.member import Member
from storage.models.ride import Ride, Seat, SeatState

SHOWN = 3


async def options(unit: UnitOfWork, member: Member, seat_id: str, revision: int, size: int | None) -> Options:
    """The next best pools for a driver who holds an offer."""
    ride, day = await _proposal(unit, member, seat_id, revision)
    pools = await asyncio.to_thread(_pools, unit.region, day, ride, size)
    ride_views = {digest: cards.view_of(unit, day, pool, pool.driver) for digest, pool in pools.items()}
    staying = sum(seat.accepted for seat in ride.passengers)
    commute = day.commute(member.id)
    could_ride = day.stated_role(member.id) is Role.EITHER and not staying
    return Options(ride.driver, size, range(staying + 1, commute.seats + 1), ride_views, could_ride)


async def choose(
    unit: UnitOfWork, member: Member, seat_id: str, revision: int, size: int | None, digest: str
) -> bool:
    """Switch to one of the options, unless somebody in it has been taken meanwhile."""
    ride, day = await _proposal(unit, member, seat_id, revision)
    chosen = (await asyncio.to_thread(_pools, unit.region, day, ride, size)).get(digest)
    if chosen:
        await publish(unit, day, ride, states.limit(chosen, len(chosen.passengers)))
    return chosen is not None


async def ride_instead(unit: UnitOfWork, member: Member, seat_id: str, revision: int) -> bool:
    """Someone who will do either swaps the pool that they would drive for a seat, if there is one."""
    ride, day = await _proposal(unit, member, seat_id, revision)
    offer = await asyncio.to_thread(_seat_instead, unit.region, day, ride)
    if not offer:
        return False
    given_up = states.give_up(ride, ride.driver, ride.driver.directions, SeatState.DECLINED)
    await publish(unit, day, ride, given_up, leaver=member.id)
    await publish_all(unit, day, offer.rides)
    card = day_cards.update_for(unit, day, member.id)
    card.notice = None if card.place else driver_asked(day.localizer(member.id), day.date)
    return True


async def _proposal(unit: UnitOfWork, member: Member, seat_id: str, revision: int) -> tuple[Ride, Day]:
    """The open offer, in a day where those who have not accepted it are free again."""
    ride, _ = (await open_offer(unit, member, seat_id, revision))[-1]
    if member.id != ride.driver_id:
        raise RefusedError(Refusal.OLD_BUTTON)
    day = await Day.around(unit, await community_by_id(unit, ride.community_id), ride.date, member)
    for seat in ride.passengers:
        if not seat.accepted and (traveller := day.travellers.get(seat.member_id)):
            elsewhere = {way: it for way, it in traveller.bookings.items() if it.ride_id != ride.id}
            day = day.assuming(seat.member_id, bookings=elsewhere)
    return ride, day


def _seat_instead(region: Region, day: Day, ride: Ride) -> Offer | None:
    if passenger := day.commuter(ride.driver_id, ride.driver.directions, Role.EITHER):
        return as_passenger(region, day, passenger, reach.drivers_for(region, day, passenger))
    return None


def _pools(region: Region, day: Day, ride: Ride, size: int | None) -> dict[str, Ride]:
    undecided = [seat for seat in ride.passengers if not seat.accepted]
    emptied = states.move_seats(ride, undecided, SeatState.WITHDRAWN)
    emptied = states.limit(replace(emptied, trips=()), day.commute(ride.driver_id).seats)
    found = search.best_pools(region, day, emptied, day.free_candidates(), size=size)
    others = (option.ride for option in found if _digest(option.ride) != _digest(ride))
    return {_digest(pool): _keeping_seats(pool, undecided) for pool in islice(others, SHOWN)}


def _keeping_seats(pool: Ride, earlier: list[Seat]) -> Ride:
    """Whoever is in both pools keeps the seat that they may already have been offered."""
    for old in earlier:
        if new := pool.seat_of(old.member_id):
            pool = replace(pool, seats=tuple(seat for seat in pool.seats if seat != new))
            pool = states.with_seat(pool, replace(old, directions=new.directions))
    return pool


def _digest(ride: Ride) -> str:
    passengers = sorted(seat.member_id for seat in ride.passengers)
    return hashlib.blake2s(f"{ride.id}{passengers}".encode(), digest_size=4).hexdigest()

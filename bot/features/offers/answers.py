"""A member answers an offer, or gives up a seat."""

from collections.abc import Collection, Sequence

from bot.core import workdays
from bot.core.errors import Refusal, RefusedError
from bot.core.unit_of_work import UnitOfWork
from bot.features.offers.rematch import leave, load_day
from bot.features.rides import cards, states
from bot.features.rides.day import Day
from bot.features.rides.publish import FINISH_AFTER, publish
from bot.features.rides.seats import own_seat
from bot.features.rides.two_cars import Place, joint_revision, other_place
from bot.features.standing_pools import pools
from matching.commuter import Direction
from storage.models.member import Member
from storage.models.ride import SeatState
from storage.rides import days, waitlist


class OfferChangedError(Exception):
    """The button belongs to an earlier form of the offer."""

    def __init__(self, place: Place) -> None:
        self.place = place


async def open_offer(unit: UnitOfWork, member: Member, seat_id: str, revision: int) -> list[Place]:
    """The seats of the member's unanswered offer, which must be as it was when its button was sent."""
    own = Place(*await own_seat(unit, member, seat_id))
    if own.seat.accepted:
        raise RefusedError(Refusal.ALREADY_DONE)
    if revision == own.seat.revision:
        return [own]
    other = await other_place(unit, *own)
    if other and revision == joint_revision(own.seat, other.seat):
        return [other, own]
    raise OfferChangedError(own)


async def accept(unit: UnitOfWork, member: Member, seat_id: str, revision: int, *, regular: bool) -> None:
    places = await open_offer(unit, member, seat_id, revision)
    await note_terms(unit, places, regular=regular)
    for ride, seat in places:
        accepted = states.move_seats(ride, [seat], SeatState.ACCEPTED)
        if ride.driver.state is SeatState.HELD:
            # An earlier release asked the passenger first.
            accepted = states.move_seats(accepted, [ride.driver], SeatState.OFFERED)
        await publish(unit, await Day.of(unit, ride), ride, accepted)


async def note_terms(unit: UnitOfWork, places: Sequence[Place], *, regular: bool) -> None:
    """A yes settles the later days too: by a regular car, or else each on its own eve."""
    ride, seat = places[0]
    if regular and await cards.regular_days(unit, await Day.of(unit, ride), places):
        for place in places:
            await pools.agree_by_accepting(unit, place)
    if seat.member_id != ride.driver_id:
        unit.at_commit(waitlist.remove_untold_after, ride.date, seat.member_id)


async def decline(unit: UnitOfWork, member: Member, seat_id: str, revision: int) -> None:
    """The no holds for all the days that the offer was for."""
    places = await open_offer(unit, member, seat_id, revision)
    for ride, seat in places:
        for other in ride.passengers if member.id == ride.driver_id else [seat]:
            for ahead in range(1 + unit.settings.days_ahead * (not other.accepted)):
                unit.write(days.refuse, ride.date + ahead * workdays.DAY, ride.driver_id, other.member_id)
        # Only a passenger who declines wants other offers. A driver would be asked for every car in turn.
        if member.id == ride.driver_id:
            unit.write(days.sit_out, ride.date, member.id, seat.directions)
    await give_up(unit, places, list(Direction), SeatState.DECLINED)


async def cancel(unit: UnitOfWork, member: Member, seat_id: str, directions: Collection[str]) -> None:
    """Give up trips of the seat's day, in whichever car."""
    places = await day_places(unit, member, seat_id)
    given_up = cancellable(unit, places).intersection(directions)
    if not given_up:
        raise RefusedError(Refusal.ALREADY_DONE)
    unit.write(days.sit_out, places[0].ride.date, member.id, directions)
    await give_up(unit, [it for it in places if it.seat.directions & given_up], given_up, SeatState.DECLINED)


async def day_places(unit: UnitOfWork, member: Member, seat_id: str) -> list[Place]:
    """The seat that a button names, after the member's other one of that date."""
    own = Place(*await own_seat(unit, member, seat_id))
    other = await other_place(unit, *own)
    return [other, own] if other else [own]


def cancellable(unit: UnitOfWork, places: Sequence[Place]) -> frozenset[str]:
    """The trips that can still be given up."""
    return frozenset(
        way
        for ride, seat in places
        for way in seat.directions
        if not ((trip := ride.trip(way)) and trip.ends + FINISH_AFTER <= unit.now)
    )


async def give_up(
    unit: UnitOfWork, places: Sequence[Place], trips: Collection[str], state: SeatState
) -> None:
    for ride, seat in places:
        after = states.give_up(ride, seat, seat.directions.intersection(trips), state)
        day = await load_day(unit, ride, after)
        if state is SeatState.DECLINED and day.unbooked(seat.member_id).issubset(trips):
            unit.write(waitlist.remove, ride.date, seat.member_id)
        await leave(unit, day, ride, after, seat.member_id)

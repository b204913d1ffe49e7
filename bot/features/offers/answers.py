"""A member answers an offer or gives up a seat, or lets the time for that pass."""

from collections.abc import Collection, Sequence
from datetime import timedelta

from bot.core import jobs
from bot.core.errors import Refusal, RefusedError
from bot.core.unit_of_work import UnitOfWork
from bot.features.offers.rematch import leave, load_day
from bot.features.rides import notifications, states
from bot.features.rides.day import Day
from bot.features.rides.publish import FINISH_AFTER, publish
from bot.features.rides.seats import own_seat
from bot.features.rides.two_cars import Place, awaiting_other_car, joint_revision, other_place
from matching.commuter import Direction
from storage.models.member import Member
from storage.models.ride import Ride, Seat, SeatState
from storage.rides import days, rides, waitlist

# Telegram drops button presses after 150 s, so silence during an outage is not a refusal.
GRACE = timedelta(minutes=10)
# The evening run may not have reached a passenger's other car yet.
WAIT_FOR_OTHER_CAR = timedelta(minutes=5)


class OfferChangedError(Exception):
    """The button belongs to an earlier form of the offer."""

    def __init__(self, ride: Ride, seat: Seat) -> None:
        self.ride, self.seat = ride, seat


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
    raise OfferChangedError(*own)


async def accept(unit: UnitOfWork, member: Member, seat_id: str, revision: int) -> None:
    places = await open_offer(unit, member, seat_id, revision)
    for ride, seat in places:
        day, accepted = await Day.of(unit, ride), states.move_seats(ride, [seat], SeatState.ACCEPTED)
        if member.id == ride.driver_id or ride.driver.state is SeatState.HELD:
            unready = awaiting_other_car(day, ride)
            accepted = states.ask_everybody(accepted, but=unready)
            for held in unready:
                unit.schedule(jobs.offer_day(held.member_id, ride.date, unit.now + WAIT_FOR_OTHER_CAR))
        await publish(unit, day, ride, accepted, by=member.id, untold=_untold(places, seat))


async def decline(unit: UnitOfWork, member: Member, seat_id: str, revision: int) -> None:
    places = await open_offer(unit, member, seat_id, revision)
    await _give_up(unit, places, list(Direction), SeatState.DECLINED, by=member.id)


async def cancel(unit: UnitOfWork, member: Member, seat_id: str, directions: Collection[str]) -> None:
    """Give up trips of the seat's day, in whichever car."""
    places = await day_places(unit, member, seat_id)
    given_up = cancellable(unit, places).intersection(directions)
    if not given_up:
        raise RefusedError(Refusal.ALREADY_DONE)
    leaving = [it for it in places if it.seat.directions & given_up]
    await _give_up(unit, leaving, given_up, SeatState.DECLINED, by=member.id)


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


async def expire(unit: UnitOfWork, seat_id: str) -> None:
    """End an unanswered offer, or send it again if an outage may have swallowed the answer."""
    ride = await unit.read(rides.with_seat, seat_id)
    seat = ride.seat(seat_id) if ride else None
    if ride is None or seat is None or seat.state is not SeatState.OFFERED:
        return
    if unit.now < min(unit.context.telegram.online_since + GRACE, notifications.answer_deadline(ride, seat)):
        await notifications.resend(unit, await Day.of(unit, ride), ride, seat)
        return
    other = await other_place(unit, ride, seat)
    also = [other] if other and other.seat.state is SeatState.OFFERED else []
    await _give_up(unit, [*also, Place(ride, seat)], list(Direction), SeatState.EXPIRED)


async def _give_up(
    unit: UnitOfWork, places: Sequence[Place], trips: Collection[str], state: SeatState, by: int | None = None
) -> None:
    silent = state is SeatState.EXPIRED
    for ride, seat in places:
        member_id, directions = seat.member_id, seat.directions.intersection(trips)
        # Only a passenger who declines wants other offers. Anybody else would be asked for every car in turn.
        if silent or seat.accepted or member_id == ride.driver_id:
            unit.write(days.sit_out, ride.date, member_id, list(Direction) if silent else directions)
        after = states.give_up(ride, seat, directions, state)
        for other in ride.passengers:
            unseen = silent and other.state is SeatState.HELD
            if not after.seat_of(other.member_id) and not unseen:
                unit.write(days.refuse, ride.date, ride.driver_id, other.member_id)
        day = await load_day(unit, ride, after)
        if silent or day.unbooked(member_id).issubset(trips):
            unit.write(waitlist.remove, ride.date, member_id)
        await leave(unit, day, ride, after, member_id, by=by, untold=_untold(places, seat))


def _untold(places: Sequence[Place], seat: Seat) -> int | None:
    """Of a change to two seats, their member hears once, with the last."""
    return None if seat.id == places[-1].seat.id else seat.member_id

"""A member answers an offer or gives up a seat, or lets the time for that pass."""

from collections.abc import Collection
from datetime import timedelta

from bot.context import Context
from bot.refusal import RefusedError, Why
from bot.rides import news, states
from bot.rides.day import Day
from bot.rides.publish import FINISH_AFTER, publish
from bot.rides.rematch import leave
from matching.commuter import Direction
from storage import days, rides
from storage.member import Member
from storage.ride import Ride, RideState, Seat, SeatState

# Telegram drops button presses after 150 s, so silence during an outage is not a refusal.
GRACE = timedelta(minutes=10)


class OfferChangedError(Exception):
    """The button belongs to an earlier form of the offer."""

    def __init__(self, ride: Ride, seat: Seat) -> None:
        self.ride, self.seat = ride, seat


async def own_seat(context: Context, member: Member, seat_id: str) -> tuple[Ride, Seat]:
    """The one gate to a ride: the seat must be this member's, and still theirs."""
    ride = await context.unit.read(rides.with_seat, seat_id)
    seat = ride.seat(seat_id) if ride else None
    if ride is None or seat is None or seat.member_id != member.id or seat.state is SeatState.HELD:
        raise RefusedError(Why.OLD_BUTTON)
    if not seat.taken:
        raise RefusedError(Why.SEAT_GIVEN_UP)
    if ride.state is RideState.DONE:
        raise RefusedError(Why.RIDE_OVER)
    return ride, seat


async def open_offer(context: Context, member: Member, seat_id: str, revision: int) -> tuple[Ride, Seat]:
    ride, seat = await own_seat(context, member, seat_id)
    if seat.accepted:
        raise RefusedError(Why.ALREADY_DONE)
    if seat.revision != revision:
        raise OfferChangedError(ride, seat)
    return ride, seat


async def accept(context: Context, member: Member, seat_id: str, revision: int) -> None:
    ride, seat = await open_offer(context, member, seat_id, revision)
    accepted = states.move_seats(ride, [seat], SeatState.ACCEPTED)
    if member.id == ride.driver_id or ride.driver.state is SeatState.HELD:
        accepted = states.ask_everybody(accepted)
    await publish(context, await Day.of(context, ride), ride, accepted, by=member.id)


async def decline(context: Context, member: Member, seat_id: str, revision: int) -> None:
    ride, seat = await open_offer(context, member, seat_id, revision)
    await _step_out(context, ride, seat, seat.directions, SeatState.DECLINED, by=member.id)


async def cancel(context: Context, member: Member, seat_id: str, directions: Collection[str]) -> None:
    """Give up trips that were accepted."""
    ride, seat = await own_seat(context, member, seat_id)
    given_up = cancellable(context, ride, seat).intersection(directions)
    if not given_up:
        raise RefusedError(Why.ALREADY_DONE)
    await _step_out(context, ride, seat, given_up, SeatState.DECLINED, by=member.id)


def cancellable(context: Context, ride: Ride, seat: Seat) -> frozenset[str]:
    return seat.directions - {
        trip.direction for trip in ride.trips if trip.ends + FINISH_AFTER <= context.now
    }


async def expire(context: Context, seat_id: str) -> None:
    ride = await context.unit.read(rides.with_seat, seat_id)
    seat = ride.seat(seat_id) if ride else None
    if ride is None or seat is None or seat.state is not SeatState.OFFERED:
        return
    if context.now < min(context.deployment.online_since() + GRACE, news.last_moment(ride, seat)):
        await news.restate(context, await Day.of(context, ride), ride, seat)
        return
    await _step_out(context, ride, seat, seat.directions, SeatState.EXPIRED)


async def _step_out(
    context: Context,
    ride: Ride,
    seat: Seat,
    directions: Collection[str],
    state: SeatState,
    by: int | None = None,
) -> None:
    member_id, silent = seat.member_id, state is SeatState.EXPIRED
    # Only a passenger who declines wants other offers. Anybody else would be asked for every car in turn.
    if silent or seat.accepted or member_id == ride.driver_id:
        context.unit.write(days.sit_out, ride.date, member_id, list(Direction) if silent else directions)
    if silent or (await Day.of(context, ride)).unbooked(member_id).issubset(directions):
        context.unit.write(days.stop_waiting, ride.date, member_id)
    after = states.give_up(ride, seat, directions, state)
    for other in ride.passengers:
        unseen = silent and other.state is SeatState.HELD
        if not after.seat_of(other.member_id) and not unseen:
            context.unit.write(days.refuse, ride.date, ride.driver_id, other.member_id)
    await leave(context, ride, after, member_id, by=by)

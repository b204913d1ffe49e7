"""Erasing a member, and purging what is past keeping."""

from dataclasses import replace
from datetime import timedelta
from functools import partial

from markupsafe import escape

from bot.context import Context, topic_from
from bot.letters import unpack
from bot.message import Message
from bot.rides import due, news, rematch, states
from bot.rides.day import Day
from bot.views import accounts as view
from storage import accounts, members, retention, rides
from storage.errors import Conflict
from storage.member import Member
from storage.ride import Ride, SeatState


async def erase(context: Context, member: Member) -> None:
    """The rides are left one by one, each mended and committed apart. Then everything goes at once."""
    unit = context.unit
    for ride in await unit.read(rides.open_for, member.id):
        await context.deployment.perform(partial(_leave, ride_id=ride.id, member_id=member.id))
    past = await unit.read(rides.ever_with, member.id)
    if any(ride.open and ride.seat_of(member.id) for ride in past):
        raise Conflict
    unit.write(rides.require_no_other, member.id, [ride.id for ride in past])
    await _reword_undelivered(context, member, past)
    for ride in past:
        if ride.driver_id != member.id:
            unit.write(rides.save, _without(ride, member.id))
    await _tell_of_dropped_balances(context, member)
    unit.retract(topic_from(member.id))
    unit.forget(member.id)
    unit.write(members.erase, member.id)


def purge(context: Context) -> None:
    context.unit.write(retention.purge, context.now - timedelta(days=context.settings.retention_days))
    context.unit.schedule(due.purge(context.now + timedelta(days=1)))


async def _leave(context: Context, ride_id: str, member_id: int) -> None:
    ride = await context.unit.read(rides.get, ride_id)
    if ride and ride.open and (seat := ride.seat_of(member_id)):
        after = states.give_up(ride, seat, seat.directions, SeatState.DECLINED)
        await rematch.leave(context, ride, after, member_id, unnamed=True)


def _without(ride: Ride, member_id: int) -> Ride:
    seats = tuple(seat for seat in ride.seats if seat.member_id != member_id)
    return states.without_absent(replace(ride, seats=seats, version=ride.version + 1))


async def _reword_undelivered(context: Context, member: Member, past: list[Ride]) -> None:
    """Messages to others that wait out quiet hours or an outage may name the member."""
    seats = {
        news.topic_of(seat): (ride, seat)
        for ride in past
        for seat in ride.seats
        if seat.member_id != member.id
    }
    naming = {
        letter.topic
        for letter in await context.unit.read(retention.undelivered, seats)
        if isinstance(message := unpack(letter), Message) and escape(member.first_name) in message.text
    }
    for topic, (ride, seat) in seats.items():
        if topic in naming:
            await news.restate(context, (await Day.of(context, ride)).without_name(member.id), ride, seat)


async def _tell_of_dropped_balances(context: Context, member: Member) -> None:
    for debt in await context.unit.read(accounts.debts_of, member.id):
        if other := await context.unit.read(members.get, debt.other_than(member.id)):
            await context.tell(
                other,
                partial(
                    view.balance_dropped,
                    cents=debt.cents,
                    currency=debt.currency,
                    was_owed=debt.creditor_id == other.id,
                ),
            )

"""Erasing a member, and purging what is past keeping."""

from dataclasses import replace
from datetime import timedelta
from functools import partial

from markupsafe import escape

from bot.core import jobs
from bot.core.members import save_member
from bot.core.messages.coalescing import topic_of
from bot.core.messages.encoding import decode, message_in
from bot.core.notifications import tell, topic_from
from bot.core.unit_of_work import UnitOfWork
from bot.features.balances import views as balance_views
from bot.features.offers import rematch
from bot.features.rides import day_cards, states
from bot.features.rides.day import Day
from bot.features.rides.views import changes as changes_views
from storage import retention
from storage.errors import Conflict, Unavailable
from storage.models.member import Member
from storage.models.ride import Ride, SeatState
from storage.people import balances, members, roster_rows
from storage.queues import outbox
from storage.rides import rides


async def erase(unit: UnitOfWork, member: Member) -> None:
    """Erase a member. They leave each ride in a commit of its own, and then everything goes at once."""
    await unit.run_separately(partial(_stop_matching, member_id=member.id))
    for ride in await unit.read(rides.open_for, member.id):
        await unit.run_separately(partial(_leave, ride_id=ride.id, member_id=member.id))
    past = await unit.read(rides.ever_with, member.id)
    if any(ride.open and ride.seat_of(member.id) for ride in past):
        raise Conflict
    unit.at_commit(rides.require_no_other, member.id, [ride.id for ride in past])
    await _reword_undelivered(unit, member, past)
    for ride in past:
        if ride.driver_id != member.id:
            unit.write(rides.save, _without(ride, member.id))
    await _tell_of_dropped_balances(unit, member)
    unit.retract(topic_from(member.id))
    unit.forget(member.id)
    unit.write(members.erase, member.id)


def purge(unit: UnitOfWork) -> None:
    """Delete what is older than the retention period, and schedule the next purge."""
    unit.write(retention.purge, unit.now - timedelta(days=unit.settings.retention_days))
    unit.write(roster_rows.purge, unit.now)
    unit.schedule(jobs.purge(unit.now + timedelta(days=1)))


async def compact(unit: UnitOfWork) -> None:
    """Rewrite the database, so that it keeps no trace of erased rows."""
    try:
        await unit.context.database.compact()
    except Unavailable as error:
        # Other work may well fit on the disk, so this is no reason to put it on hold.
        raise OSError("the database could not be rewritten") from error


async def _stop_matching(unit: UnitOfWork, member_id: int) -> None:
    """Otherwise each seat that the member leaves could be offered to them again before they are gone."""
    member = await unit.read(members.get, member_id)
    if member and not member.unreachable:
        save_member(unit, replace(member, unreachable=True))


async def _leave(unit: UnitOfWork, ride_id: str, member_id: int) -> None:
    ride = await unit.read(rides.get, ride_id)
    if ride and ride.open and (seat := ride.seat_of(member_id)):
        after = states.give_up(ride, seat, seat.directions, SeatState.DECLINED)
        day = await rematch.load_day(unit, ride, after)
        await rematch.leave(unit, day.without_name(member_id), ride, after, member_id)


def _without(ride: Ride, member_id: int) -> Ride:
    seats = tuple(seat for seat in ride.seats if seat.member_id != member_id)
    return states.without_absent(replace(ride, seats=seats, version=ride.version + 1))


async def _reword_undelivered(unit: UnitOfWork, member: Member, past: list[Ride]) -> None:
    """Others' cards that wait out an outage may name the member."""
    places = {
        topic_of(seat.member_id, day_cards.card_key(ride.date)): (ride, seat)
        for ride in past
        for seat in ride.seats
        if seat.member_id != member.id
    }
    naming = {
        queued.topic
        for queued in await unit.read(outbox.undelivered, places)
        if (message := message_in(decode(queued))) and escape(member.first_name) in message.text
    }
    for topic, (ride, seat) in places.items():
        if topic in naming:
            day = (await Day.of(unit, ride)).without_name(member.id)
            card, say = day_cards.update_for(unit, day, seat.member_id), day.localizer(seat.member_id)
            card.news.append(changes_views.someone_left(say))
            card.last_word = changes_views.called_off(say, ride)


async def _tell_of_dropped_balances(unit: UnitOfWork, member: Member) -> None:
    for debt in await unit.read(balances.debts_of, member.id):
        if other := await unit.read(members.get, debt.other_than(member.id)):
            await tell(
                unit,
                other,
                partial(
                    balance_views.balance_dropped,
                    cents=debt.cents,
                    currency=debt.currency,
                    was_owed=debt.creditor_id == other.id,
                ),
            )

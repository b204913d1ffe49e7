"""What each member hears when a ride changes, and whether that is worth a sound."""

from datetime import datetime, timedelta

from bot.core import jobs
from bot.core.unit_of_work import UnitOfWork
from bot.features.rides import cards, day_cards
from bot.features.rides.day import Day
from bot.features.rides.day_cards import CardUpdate, Sound
from bot.features.rides.two_cars import Place
from bot.features.rides.views import changes as changes_views
from matching.commuter import Direction
from storage.models.ride import Ride, Seat, SeatState

DEADLINE_BEFORE_START = timedelta(minutes=2)
# A smaller change of one's own time is only written on the card.
EARLIER_BY, LATER_BY = timedelta(minutes=3), timedelta(minutes=10)


def notify_members(
    unit: UnitOfWork, day: Day, before: Ride | None, after: Ride, *, leaver: int | None, bulk: bool
) -> None:
    """Bring the card of each member whom the change concerns up to date."""
    for seat in after.seats:
        old = before.seat(seat.id) if before else None
        knew = old is not None and old.state in (SeatState.OFFERED, SeatState.ACCEPTED)
        if old and old.state is SeatState.OFFERED and seat.state is not SeatState.OFFERED:
            unit.unschedule(jobs.key(jobs.JobKind.EXPIRE, seat.id))
        if not knew and seat.state not in (SeatState.OFFERED, SeatState.ACCEPTED):
            continue
        card, say = day_cards.update_for(unit, day, seat.member_id), day.localizer(seat.member_id)
        view = cards.view_of(unit, day, after, seat)
        card.bulk = bulk
        if before and not seat.taken:
            card.end(Place(after, seat), changes_views.ended(say, view, before, leaver))
        else:
            card.place = Place(after, seat)
            card.news += changes_views.changes(say, view, before, leaver) if before and knew else []
        if seat.state is SeatState.OFFERED and not (old and old.state is SeatState.OFFERED):
            ask(unit, day, after, seat)
        elif (
            seat.state is SeatState.OFFERED
            and before
            and answer_deadline(after, seat) < answer_deadline(before, seat)
        ):
            unit.schedule(jobs.expire(seat.id, answer_deadline(after, seat)))
        elif before and old and old.accepted and seat.member_id != leaver:
            card.sound = max(card.sound, _sound(day, before, after, seat))
        elif (
            seat.accepted and old is None and day.planned and (unit.settings.days_ahead or not after.standing)
        ):
            # A ride that they did not have when they last heard of this day.
            card.sound = max(card.sound, Sound.BY_DAY)
        card.with_pin |= seat in after.agreed and before is not None and old not in before.agreed


def ask(unit: UnitOfWork, day: Day, ride: Ride, seat: Seat) -> CardUpdate:
    """Put an offer to its member. The time to answer runs from its delivery."""
    deadline = answer_deadline(ride, seat)
    unit.schedule(jobs.expire(seat.id, deadline))
    card = day_cards.update_for(unit, day, seat.member_id)
    card.place, card.sound = Place(ride, seat), max(card.sound, Sound.BY_DAY)
    card.within = max(
        min(day_cards.time_to_answer(unit, day, seat.member_id), deadline - unit.now), timedelta(minutes=1)
    )
    return card


def answer_deadline(ride: Ride, seat: Seat) -> datetime:
    """An offer that is still open as the car is about to leave has expired, delivered or not."""
    return min(trip.starts for trip in ride.trips if trip.visit_of(seat.member_id)) - DEADLINE_BEFORE_START


def _sound(day: Day, before: Ride, after: Ride, seat: Seat) -> Sound:
    """For somebody who had accepted: only what they must act on rings."""
    was, now = before.visits_of(seat.member_id), after.visits_of(seat.member_id)
    if seat.member_id != after.driver_id and (lost := was.keys() - now.keys()):
        is_coming = Direction.TO_WORK in lost and day.planned and seat.id in {it.id for it in before.agreed}
        return Sound.ANY_TIME if is_coming else Sound.BY_DAY
    if not day.planned or not before.agreed:
        return Sound.NONE
    if seat.member_id == after.driver_id and _fetched(before) != _fetched(after):
        return Sound.BY_DAY
    moved = (
        not -EARLIER_BY < visit.sets_out - was[way].sets_out < LATER_BY
        or visit.car_points[0] != was[way].car_points[0]
        for way, visit in now.items()
        if way in was
    )
    return Sound.BY_DAY if any(moved) else Sound.NONE


def _fetched(ride: Ride) -> set[tuple[int, frozenset[str]]]:
    return {(seat.member_id, seat.directions) for seat in ride.agreed[1:]}

"""Who hears what when a ride changes. Each member gets at most one message."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from bot.core import jobs, workdays
from bot.core.messages.message import Message
from bot.core.notifications import notify
from bot.core.unit_of_work import UnitOfWork
from bot.features.balances import cost_split
from bot.features.rides import cards, states
from bot.features.rides.day import Day
from bot.features.rides.two_cars import other_place
from bot.features.rides.views import card as card_views
from bot.features.rides.views import changes as changes_views
from bot.features.rides.views.ride_view import RideView
from locales.localizer import Localizer
from storage.models.ride import Ride, Seat, SeatState
from storage.rides import rides

# Whoever has just asked is at their phone, and others are held for them meanwhile.
REQUESTER_ANSWER_TIME = timedelta(minutes=15)
DEADLINE_BEFORE_START = timedelta(minutes=2)


@dataclass(frozen=True)
class _Change:
    unit: UnitOfWork
    day: Day
    before: Ride | None
    after: Ride
    by: int | None
    leaver: int | None
    bulk: bool
    untold: int | None = None

    @property
    def stale_at(self) -> datetime | None:
        """News of a trip that is off matters until that trip would have ended."""
        trips = (*self.after.trips, *(self.before.trips if self.before else ()))
        return max((trip.ends for trip in trips), default=None)


async def notify_members(
    unit: UnitOfWork,
    day: Day,
    before: Ride | None,
    after: Ride,
    *,
    by: int | None,
    leaver: int | None,
    bulk: bool,
    untold: int | None,
) -> None:
    """Send each member the offer or the news that a change to a ride holds for them."""
    change = _Change(unit, day, before, after, by, leaver, bulk, untold)
    for seat in after.seats:
        old = before.seat(seat.id) if before else None
        knew = old is not None and old.state in (SeatState.OFFERED, SeatState.ACCEPTED)
        if old and old.state is SeatState.OFFERED and seat.state is not SeatState.OFFERED:
            unit.unschedule(jobs.key(jobs.JobKind.EXPIRE, seat.id))
        if seat.member_id == untold:
            if seat.state is SeatState.OFFERED:
                unit.schedule(jobs.expire(seat.id, answer_deadline(after, seat)))
            unit.retract(topic_of(seat))
        elif seat.state is SeatState.OFFERED:
            if not knew or (old and old.revision != seat.revision):
                await _offer(change, seat, knew=knew)
        elif seat.accepted:
            await _update(change, seat, old)
        elif knew and before and old:
            ended = changes_views.ended(*_seen_by(change, seat), before, leaver)
            _send(change, seat, ended, supersedes=True, stale_at=change.stale_at)


async def resend(unit: UnitOfWork, day: Day, ride: Ride, seat: Seat) -> None:
    """Replace what is still undelivered about a seat with how things stand."""
    unit.at_commit(rides.require_unchanged, ride)
    change = _Change(unit, day, ride, ride, None, None, False)
    say = day.localizer(seat.member_id)
    if seat.state is SeatState.OFFERED:
        await _offer(change, seat, knew=False)
    elif seat.accepted and ride.open:
        message = await cards.card(unit, day, ride, seat, news=[changes_views.someone_left(say)])
        _send(change, seat, message, supersedes=True, stale_at=change.stale_at)
    else:
        _send(change, seat, changes_views.called_off(say, ride), supersedes=True, stale_at=None)


def answer_deadline(ride: Ride, seat: Seat) -> datetime:
    """An offer that is still open as the car is about to leave has expired, delivered or not."""
    return min(trip.starts for trip in ride.trips if trip.visit_of(seat.member_id)) - DEADLINE_BEFORE_START


def topic_of(seat: Seat) -> str:
    """The outbox topic of messages about a seat, by which newer ones replace undelivered ones."""
    return f"seat:{seat.id}"


async def _offer(change: _Change, seat: Seat, *, knew: bool) -> None:
    unit, ride = change.unit, change.after
    member = change.day.member(seat.member_id)
    allowed = timedelta(minutes=unit.settings.offer_minutes)
    if seat.member_id == change.by:
        holding = any(other.state is SeatState.HELD for other in ride.seats)
        allowed = min(allowed, REQUESTER_ANSWER_TIME) if holding else allowed
    elif wakes := workdays.quiet_until(
        member.preferences.quiet_hours, change.day.community_of(member.id).zone, unit.now
    ):
        # Sleeping is not refusing.
        allowed += wakes - unit.now
    deadline = answer_deadline(ride, seat)
    if (other := await other_place(unit, ride, seat)) and other.seat.state is SeatState.OFFERED:
        # This message replaces the other seat's, and so does its time to answer.
        unit.retract(topic_of(other.seat))
        unit.schedule(jobs.expire(other.seat.id, answer_deadline(*other)))
        deadline = min(deadline, answer_deadline(*other))
    job = jobs.expire(seat.id, deadline)
    unit.schedule(job)
    within = max(min(allowed, deadline - unit.now), timedelta(minutes=1))
    news = _news(change, seat) if knew else []
    message = await cards.card(unit, change.day, ride, seat, news=news, within=within)
    _send(
        change,
        seat,
        message,
        supersedes=True,
        stale_at=deadline + DEADLINE_BEFORE_START,
        starts=(job.key, allowed),
    )


async def _update(change: _Change, seat: Seat, old: Seat | None) -> None:
    """News for someone who has accepted: a line if that says it all, else their card again."""
    before, after = change.before, change.after
    say, ride_view = _seen_by(change, seat)
    news = _news(change, seat) if old else []
    own_answer = old is None or not old.accepted
    if not news and not own_answer:
        return
    if ride_view.drives:
        settled = all(other.accepted for other in after.passengers)
    else:
        settled = ride_view.agreed and not (before and old in before.agreed)
    moved = before and states.stops_of(before, seat) != states.stops_of(after, seat)
    day_view = await cards.day_view_of(change.unit, change.day, after, seat)
    if own_answer and not news and not any(it.agreed for it in day_view):
        message = card_views.waiting(say, day_view)
    elif own_answer or (ride_view.trips and (settled or moved)):
        message = await cards.card(change.unit, change.day, after, seat, news=news, pin=ride_view.agreed)
    else:
        message = changes_views.brief(say, ride_view, news)
    # Money still matters once the trip is over.
    repriced = before and cost_split.shares(before) != cost_split.shares(after)
    _send(change, seat, message, supersedes=False, stale_at=None if repriced else change.stale_at)


def _news(change: _Change, seat: Seat) -> list[str]:
    return (
        changes_views.changes(*_seen_by(change, seat), change.before, change.leaver) if change.before else []
    )


def _seen_by(change: _Change, seat: Seat) -> tuple[Localizer, RideView]:
    say = change.day.localizer(seat.member_id)
    return say, cards.view_of(change.unit, change.day, change.after, seat)


def _send(
    change: _Change,
    seat: Seat,
    message: Message,
    *,
    supersedes: bool,
    stale_at: datetime | None,
    starts: tuple[str, timedelta] | None = None,
) -> None:
    unit, topic = change.unit, topic_of(seat)
    if supersedes:
        unit.retract(topic)
    if seat.member_id == change.by:
        unit.send(seat.member_id, message, topic=topic, starts=starts)
        return
    member, community = change.day.member(seat.member_id), change.day.community_of(seat.member_id)
    notify(
        unit,
        member,
        community,
        message,
        about=change.day.date,
        bulk=change.bulk,
        stale_at=stale_at,
        topic=topic,
        starts=starts,
    )

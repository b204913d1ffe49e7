"""Who hears what when a ride changes. Each member gets at most one message."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from bot import fares, week
from bot.context import Context, voice_for
from bot.message import Message
from bot.rides import cards, due, states
from bot.rides.day import Day
from bot.views import card
from bot.views import news as view
from bot.views.sheet import Sheet
from locales.voice import Voice
from storage import rides
from storage.ride import Ride, Seat, SeatState

# Whoever has just asked is at their phone, and others are held for them meanwhile.
ASKER_TIME = timedelta(minutes=15)
LAST_MOMENT = timedelta(minutes=2)


@dataclass(frozen=True)
class _Change:
    context: Context
    day: Day
    before: Ride | None
    after: Ride
    by: int | None
    leaver: int | None
    bulk: bool

    @property
    def stale_at(self) -> datetime | None:
        """News of a trip that is off matters until that trip would have ended."""
        trips = (*self.after.trips, *(self.before.trips if self.before else ()))
        return max((trip.ends for trip in trips), default=None)


async def tell(
    context: Context,
    day: Day,
    before: Ride | None,
    after: Ride,
    *,
    by: int | None,
    leaver: int | None,
    bulk: bool,
) -> None:
    change = _Change(context, day, before, after, by, leaver, bulk)
    for seat in after.seats:
        old = before.seat(seat.id) if before else None
        knew = old is not None and old.state in (SeatState.OFFERED, SeatState.ACCEPTED)
        if old and old.state is SeatState.OFFERED and seat.state is not SeatState.OFFERED:
            context.unit.unschedule(due.key(due.Kind.EXPIRE, seat.id))
        if seat.state is SeatState.OFFERED:
            if not knew or (old and old.revision != seat.revision):
                await _offer(change, seat, knew=knew)
        elif seat.accepted:
            await _update(change, seat, old)
        elif knew and before and old:
            ended = view.ended(*_seen_by(change, seat), before, leaver)
            _send(change, seat, ended, supersedes=True, stale_at=change.stale_at)


async def restate(context: Context, day: Day, ride: Ride, seat: Seat) -> None:
    """Replace what is still undelivered about a seat with how things stand."""
    context.unit.write(rides.require_unchanged, ride)
    change = _Change(context, day, ride, ride, None, None, False)
    say = voice_for(day.member(seat.member_id), day.community)
    if seat.state is SeatState.OFFERED:
        await _offer(change, seat, knew=False)
    elif seat.accepted and ride.open:
        message = await cards.card(context, day, ride, seat, news=[view.someone_left(say)])
        _send(change, seat, message, supersedes=True, stale_at=change.stale_at)
    else:
        _send(change, seat, view.called_off(say, ride), supersedes=True, stale_at=None)


def last_moment(ride: Ride, seat: Seat) -> datetime:
    """An offer that is still open as the car is about to leave has expired, delivered or not."""
    return min(trip.starts for trip in ride.trips if trip.visit_of(seat.member_id)) - LAST_MOMENT


def topic_of(seat: Seat) -> str:
    return f"seat:{seat.id}"


async def _offer(change: _Change, seat: Seat, *, knew: bool) -> None:
    context, ride = change.context, change.after
    member = change.day.member(seat.member_id)
    allowed = timedelta(minutes=context.settings.offer_minutes)
    if seat.member_id == change.by:
        holding = any(other.state is SeatState.HELD for other in ride.seats)
        allowed = min(allowed, ASKER_TIME) if holding else allowed
    elif wakes := week.quiet_until(member.preferences.quiet_hours, change.day.community.zone, context.now):
        # Sleeping is not refusing.
        allowed += wakes - context.now
    deadline = last_moment(ride, seat)
    job = due.expire(seat.id, deadline)
    context.unit.schedule(job)
    within = max(min(allowed, deadline - context.now), timedelta(minutes=1))
    news = _news(change, seat) if knew else []
    message = await cards.card(context, change.day, ride, seat, news=news, within=within)
    _send(change, seat, message, supersedes=True, stale_at=deadline + LAST_MOMENT, starts=(job.key, allowed))


async def _update(change: _Change, seat: Seat, old: Seat | None) -> None:
    """News for someone who has accepted: a line if that says it all, else their card again."""
    before, after = change.before, change.after
    say, sheet = _seen_by(change, seat)
    news = _news(change, seat) if old else []
    own_answer = old is None or not old.accepted
    if not news and not own_answer:
        return
    if sheet.drives:
        settled = all(other.accepted for other in after.passengers)
    else:
        settled = sheet.agreed and not (before and old in before.agreed)
    moved = before and states.stops_of(before, seat) != states.stops_of(after, seat)
    if own_answer and not news and not sheet.agreed:
        message = card.waiting(say, sheet)
    elif own_answer or (sheet.trips and (settled or moved)):
        message = await cards.card(change.context, change.day, after, seat, news=news)
    else:
        message = view.brief(say, sheet, news)
    # Money still matters once the trip is over.
    repriced = before and fares.shares(before) != fares.shares(after)
    _send(change, seat, message, supersedes=False, stale_at=None if repriced else change.stale_at)


def _news(change: _Change, seat: Seat) -> list[str]:
    return view.changes(*_seen_by(change, seat), change.before, change.leaver) if change.before else []


def _seen_by(change: _Change, seat: Seat) -> tuple[Voice, Sheet]:
    say = voice_for(change.day.member(seat.member_id), change.day.community)
    return say, cards.sheet_of(change.context, change.day, change.after, seat)


def _send(
    change: _Change,
    seat: Seat,
    message: Message,
    *,
    supersedes: bool,
    stale_at: datetime | None,
    starts: tuple[str, timedelta] | None = None,
) -> None:
    context, topic = change.context, topic_of(seat)
    if supersedes:
        context.unit.retract(topic)
    if seat.member_id == change.by:
        context.unit.send(seat.member_id, message, topic=topic, starts=starts)
        return
    member, community = change.day.member(seat.member_id), change.day.community
    context.notify(
        member,
        community,
        message,
        about=change.day.date,
        bulk=change.bulk,
        stale_at=stale_at,
        topic=topic,
        starts=starts,
    )

"""For each wish that would change something: the question that shows it back, and the button that does it."""

from dataclasses import replace
from datetime import date, time

from bot.core import workdays
from bot.features.rides.views.signals import LATE_MINUTES, MOST_LATE_MINUTES
from bot.features.wishes import date_runs, views
from bot.features.wishes.day_changes import hours_for
from bot.features.wishes.situation import SOON, Situation
from bot.features.wishes.views import Proposal
from bot.parsing.wishes.wish import Intent, Wish
from locales.localizer import Localizer
from matching.commuter import Direction, Role

# For reading "at 5" when a member has only one trip a day.
_OFFICE_HOURS = {Direction.TO_WORK: time(9), Direction.TO_HOME: time(17)}


def propose(say: Localizer, intent: Intent, wish: Wish, now: Situation) -> Proposal | None:
    """None for an intent that changes nothing."""
    match intent:
        case Intent.NOT_COMING:
            return _not_coming(say, wish, now)
        case Intent.PAUSE:
            return _not_coming(say, wish, now) if len(wish.dates) > 1 else views.pause(say, now.member.paused)
        case Intent.RESUME:
            return views.resume(say, now.member.paused)
        case Intent.OTHER_TIMES:
            return _other_times(say, wish, now)
        case Intent.LATE:
            return _late(say, wish, now)
        case Intent.NEED_RIDE | Intent.CANNOT_DRIVE | Intent.CAN_DRIVE:
            return _travel_as(say, intent, wish, now)
        case Intent.MOVED:
            return views.moved(say, workplace=wish.workplace)
    return None


def _not_coming(say: Localizer, wish: Wish, now: Situation) -> Proposal:
    dates = date_runs.fitting(wish.dates or [now.next_day])
    wanted = {wish.trip} if wish.trip else set(Direction)
    travelled = [day for day in dates if now.trips_ahead(day) & wanted]
    if not travelled:
        return views.not_travelling(say, dates)
    # Weekends inside a range stay in it, so that it is one run.
    dates = [day for day in dates if travelled[0] <= day <= travelled[-1]]
    left = now.trips_ahead(dates[0]) & wanted if len(dates) == 1 else wanted
    following = (it for it in workdays.days_ahead(now.commute, now.community, now.now) if it > dates[0])
    return views.cancel(
        say,
        dates,
        wish.trip,
        only=next(iter(left)) if len(left) == 1 else None,
        told=now.companions(dates, wish.trip),
        instead=next(following, None) if not wish.dates and dates == [now.today] else None,
    )


def _other_times(say: Localizer, wish: Wish, now: Situation) -> Proposal:
    dates = _working(wish, now)
    hours = hours_for(now.commute, dates[0], now.community)
    usual = dict(zip(Direction, (hours.arrive, hours.leave), strict=True))
    new = wish.new_times({way: usual[way] or at for way, at in _OFFICE_HOURS.items()})
    if not new:
        return views.which_times(say, dates[0], leaves=Direction.TO_HOME in now.trips_ahead(dates[0]))
    if not wish.dates and Direction.TO_WORK in new and Direction.TO_WORK not in now.trips_ahead(dates[0]):
        later = (it for it in workdays.days_ahead(now.commute, now.community, now.now) if it > dates[0])
        dates = [next(later, dates[0])]
    return views.new_hours(say, dates, new, shares=bool(now.companions(dates)))


def _late(say: Localizer, wish: Wish, now: Situation) -> Proposal:
    own, minutes = now.next_trip(SOON), wish.late_minutes
    if own is None:
        return views.no_trip_soon(say)
    if minutes is None and (named := next((it.typed for it in wish.times if not it.typed.bare), None)):
        due = own.visit.gets_in.astimezone(now.community.zone)
        there = workdays.moment(due.date(), named.nearest(due.time()), now.community.zone)
        minutes = own.visit.late_minutes + round((there - due).total_seconds() / 60)
    minutes = minutes if minutes and minutes > 0 else LATE_MINUTES
    if minutes > MOST_LATE_MINUTES:
        way = Direction(own.trip.direction)
        return _other_times(say, replace(wish, minutes=minutes, times=(), earlier=False, shifted=way), now)
    # Whoever is 10 minutes late already, and writes "5 more", is 15 in all.
    minutes += own.visit.late_minutes * (minutes <= own.visit.late_minutes)
    return views.late(say, own, minutes, now.names[own.place.ride.driver_id])


def _travel_as(say: Localizer, intent: Intent, wish: Wish, now: Situation) -> Proposal:
    dates = _working(wish, now)
    role = Role.DRIVER if intent is Intent.CAN_DRIVE else Role.PASSENGER
    leaving = [
        ride.date
        for ride, seat in now.places
        if ride.date in dates and (seat is ride.driver) is (role is Role.PASSENGER)
    ]
    if role is Role.DRIVER:
        is_new = now.commute.role == Role.PASSENGER
        return views.drive(say, dates, now.commute.seats, left=now.companions(leaving), for_good=is_new)
    if intent is Intent.CANNOT_DRIVE and any(now.role_on(day) is not Role.PASSENGER for day in dates):
        return views.stop_driving(say, dates, left=now.companions(leaving))
    # "A lift to work" does not say that they have a way home.
    trip = wish.trip if wish.trip is Direction.TO_HOME else None
    return views.ride(
        say, dates, trip, left=now.companions(leaving), to_work_only=wish.trip is Direction.TO_WORK
    )


def _working(wish: Wish, now: Situation) -> list[date]:
    """A date that is named alone counts even if it is a day off. Of a range, only the usual days do."""
    dates = list(wish.dates or [now.next_day])
    usual = [it for it in dates if it.weekday() in now.commute.days or now.trips_ahead(it)]
    return date_runs.fitting(usual if usual and len(dates) > 2 else dates)

"""From a member's weekly pattern to moments in time.

Patterns are kept as local wall-clock times and turned into UTC one date at a time, so a change of the
clocks moves nobody's morning.
"""

from collections.abc import Iterator, Mapping
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from itertools import takewhile
from zoneinfo import ZoneInfo

from bot.core.public_holidays import holidays_in
from matching.commuter import Direction
from storage.models.member import END_OF_DAY, Commute, Hours
from storage.people.communities import Community

DAY = timedelta(days=1)
HORIZON_DAYS = 400


# A search asks this several times for each candidate, and most share their hours.
@lru_cache(maxsize=4096)
def moment(day: date, at: time, zone: ZoneInfo) -> datetime:
    """A time that the clocks repeat means its first occurrence; one that they skip comes an hour later."""
    if at == END_OF_DAY:
        day, at = day + DAY, time()
    return datetime.combine(day, at, zone).astimezone(UTC)


def today(zone: ZoneInfo, now: datetime) -> date:
    return now.astimezone(zone).date()


def next_occurrence(at: time, zone: ZoneInfo, now: datetime) -> datetime:
    """The first moment after `now` at which the local clocks show `at`."""
    day = today(zone, now)
    return min(later for days in range(3) if (later := moment(day + days * DAY, at, zone)) > now)


def monday_of(day: date) -> date:
    return day - day.weekday() * DAY


def is_closed(community: Community, day: date) -> bool:
    scheme = community.scheme
    is_holiday = bool(scheme.holidays) and day in holidays_in(scheme.holidays, day.year)
    return is_holiday or any(first <= day <= last for first, last in scheme.closures)


def hours_on(commute: Commute, day: date, community: Community) -> Hours | None:
    """The latest change that covers the day wins over the pattern, and over a closure too."""
    for change in reversed(commute.changes):
        if change.first <= day <= change.last:
            return change.hours
    # Counted in days, because week numbers stumble over a year of 53 weeks.
    off_week = commute.fortnight_from and (day - commute.fortnight_from).days // 7 % 2
    if off_week or day.weekday() not in commute.days or is_closed(community, day):
        return None
    return commute.weekday_hours.get(day.weekday(), commute.hours)


def trips_on(commute: Commute, day: date, community: Community) -> dict[Direction, datetime]:
    """The latest arrival at work and the earliest departure from it."""
    hours = hours_on(commute, day, community)
    trips = {}
    if hours and hours.arrive is not None:
        trips[Direction.TO_WORK] = moment(day, hours.arrive, community.zone)
    if hours and hours.leave is not None:
        overnight = hours.arrive is not None and hours.leave <= hours.arrive
        trips[Direction.TO_HOME] = moment(day + overnight * DAY, hours.leave, community.zone)
    return trips


def trips_ahead(commute: Commute, day: date, community: Community, now: datetime) -> frozenset[Direction]:
    return still_ahead(trips_on(commute, day, community), commute.flex_on(day), now)


def still_ahead(
    trips: Mapping[Direction, datetime], flex_minutes: int, now: datetime
) -> frozenset[Direction]:
    """The trips that can still be made. The trip home can be until the flexibility runs out."""
    return frozenset(
        way
        for way, at in trips.items()
        if now < at or (way is Direction.TO_HOME and now < at + timedelta(minutes=flex_minutes))
    )


def has_begun(commute: Commute, day: date, community: Community, now: datetime) -> bool:
    """Whether the time of the day's first trip has come."""
    return any(at <= now for at in trips_on(commute, day, community).values())


def days_ahead(commute: Commute, community: Community, now: datetime) -> Iterator[date]:
    """Dates with a trip still to come. Yesterday counts while its night shift lasts."""
    days = (today(community.zone, now) + offset * DAY for offset in range(-1, HORIZON_DAYS))
    return (day for day in days if trips_ahead(commute, day, community, now))


def coming_week(commute: Commute, community: Community, now: datetime) -> dict[date, Hours | None]:
    """The next seven days, and today unless its trips are over."""
    first = today(community.zone, now)
    is_over = hours_on(commute, first, community) and not trips_ahead(commute, first, community, now)
    return {
        day: hours_on(commute, day, community) for day in (first + n * DAY for n in range(bool(is_over), 8))
    }


def days_within(commute: Commute, community: Community, now: datetime, days: int) -> list[date]:
    """Dates with a trip still to come, up to so many days after today."""
    last = today(community.zone, now) + days * DAY
    return list(takewhile(lambda day: day <= last, days_ahead(commute, community, now)))


def after_waking(span: timedelta, hours: tuple[time, time] | None, zone: ZoneInfo, now: datetime) -> datetime:
    """When so much time has passed, not counting quiet hours."""
    if hours is None or hours[0] == hours[1]:
        return now + span
    while True:
        now = quiet_until(hours, zone, now) or now
        bedtime = next_occurrence(hours[0], zone, now)
        if now + span <= bedtime:
            return now + span
        span, now = span - (bedtime - now), bedtime


def quiet_until(hours: tuple[time, time] | None, zone: ZoneInfo, now: datetime) -> datetime | None:
    """When the quiet hours that have begun will end."""
    if hours is None:
        return None
    begin, end = (next_occurrence(at, zone, now) for at in hours)
    return end if end < begin else None

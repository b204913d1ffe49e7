from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta
from itertools import islice
from zoneinfo import ZoneInfo

from hypothesis import given
from hypothesis import strategies as st

from bot.core import workdays
from matching.commuter import Direction
from storage.models.member import Commute, DateOverride, Hours, SavedPlace
from storage.people.communities import Community

DAY = timedelta(days=1)
MINUTE = timedelta(minutes=1)
PLACE = SavedPlace("1 High Street", "High Street", (0, 0))
DAILY = Commute("either", 3, PLACE, PLACE, frozenset(range(7)), Hours(time(8), time(17)), flex_minutes=20)
OPEN = Community("acme", "Acme", "UTC", time(19), "EUR", "km", 0.15, 0.1)
# Santiago changes its clocks at midnight, and Lord Howe by half an hour.
ZONES = ["UTC", "Europe/Berlin", "America/Santiago", "Australia/Lord_Howe", "Pacific/Kiritimati"]
CLOCK_CHANGES = [date(2026, 3, 29), date(2026, 4, 5), date(2026, 9, 6), date(2026, 10, 4), date(2026, 10, 25)]

zones = st.sampled_from(ZONES).map(ZoneInfo)
days = st.dates(date(2026, 1, 1), date(2033, 1, 1)) | st.builds(
    lambda day, offset: day + offset * DAY, st.sampled_from(CLOCK_CHANGES), st.integers(-1, 1)
)
times = st.builds(time, st.integers(0, 3) | st.integers(0, 23), st.sampled_from([0, 10, 30, 59]))
daytimes = times.filter(lambda at: 4 <= at.hour < 23)
moments = st.builds(lambda day, at: datetime.combine(day, at, UTC), days, times)


def open_in(zone):
    return replace(OPEN, timezone=zone.key)


@given(days, daytimes, daytimes, zones)
def test_trips_keep_their_wall_clock_times_and_the_trip_home_comes_second(day, arrive, leave, zone):
    trips = workdays.trips_on(replace(DAILY, hours=Hours(arrive, leave)), day, open_in(zone))

    to_work, to_home = (trips[way].astimezone(zone) for way in Direction)
    assert (to_work.date(), to_work.time(), to_home.time()) == (day, arrive, leave)
    assert timedelta() < trips[Direction.TO_HOME] - trips[Direction.TO_WORK] <= timedelta(hours=25)


@given(moments, times, zones)
def test_a_daily_time_comes_once_a_day_whatever_the_clocks_do(now, at, zone):
    first = workdays.next_occurrence(at, zone, now)
    second = workdays.next_occurrence(at, zone, first)

    assert now < first <= now + timedelta(hours=25)
    assert timedelta(hours=23) <= second - first <= timedelta(hours=25)


@given(days, st.integers(-800, 800))
def test_of_two_days_a_week_apart_an_alternating_commute_has_exactly_one(start, offset):
    commute, day = replace(DAILY, fortnight_from=workdays.monday_of(start)), start + offset * DAY

    assert workdays.hours_on(commute, start, OPEN)
    assert bool(workdays.hours_on(commute, day, OPEN)) != bool(
        workdays.hours_on(commute, day + 7 * DAY, OPEN)
    )


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(0, 5), st.none() | times), max_size=5))
def test_each_change_overwrites_the_days_that_it_covers(entries):
    start = date(2026, 12, 21)
    diary = {start + offset * DAY: DAILY.hours for offset in range(15)}
    changes = []
    for offset, length, arrive in entries:
        change = DateOverride(
            start + offset * DAY, start + (offset + length) * DAY, arrive and Hours(arrive, None)
        )
        changes.append(change)
        diary |= {change.first + later * DAY: change.hours for later in range(length + 1)}

    assert {
        day: workdays.hours_on(replace(DAILY, changes=tuple(changes)), day, OPEN) for day in diary
    } == diary


@given(moments, st.frozensets(st.integers(0, 6), min_size=1), daytimes, daytimes, zones)
def test_the_days_ahead_are_the_working_days_whose_trip_home_can_still_be_made(
    now, working, arrive, leave, zone
):
    commute = replace(DAILY, days=working, hours=Hours(arrive, leave))
    nearby = (now.date() + offset * DAY for offset in range(-3, 30))

    expected = [
        day
        for day in nearby
        if day.weekday() in working
        and datetime.combine(day + (leave <= arrive) * DAY, leave, zone) > now - 20 * MINUTE
    ]

    assert list(islice(workdays.days_ahead(commute, open_in(zone), now), 3)) == expected[:3]


@given(moments, daytimes, daytimes, zones)
def test_quiet_hours_hold_from_their_start_until_their_end_even_over_midnight(now, begin, end, zone):
    clock = now.astimezone(zone).time()
    quiet = begin <= clock < end if begin <= end else not end <= clock < begin

    until = workdays.quiet_until((begin, end), zone, now)

    assert (until and until.astimezone(zone).time()) == (end if quiet else None)
    assert until is None or now < until <= now + timedelta(hours=25)

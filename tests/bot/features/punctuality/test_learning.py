import json
import re
from datetime import UTC, date, datetime, time, timedelta

import pytest
from sqlalchemy import select

from storage.tables.punctuality import leg_counts, taps
from tests.bot.features.steps import on_sqlite_only
from tests.bot.features.timetables import events_of
from tests.bot.town import a_driver, accept, ask, living_on_route

TUESDAY = date(2026, 12, 22)
EVERY_DAY = {"days": "Mon-Sun", "leave": "-"}


def planned(driver, day):
    """When the driver's latest card has them leave home and reach work."""
    card = next(it.text for it in reversed(driver.messages) if "Leave home" in it.text)
    times = re.search(r"(\d\d:\d\d)  Leave home.*?(\d\d:\d\d)  \d\. Arrive at work", card, re.DOTALL).groups()
    return [datetime.combine(day, time.fromisoformat(it), UTC) for it in times]


async def drive(town, driver, day, took):
    """Returns when the car was at work."""
    leaves, _ = planned(driver, day)
    await town.go_to(leaves)
    await driver.tap("On my way")
    await town.go_to(leaves + took)
    await driver.tap("I’m at work")
    await town.later(hours=2)
    return leaves + took


async def commute_for(town, durations):
    """A standing pool drives for that many times its first plan on each day. Returns plans and arrivals."""
    driver, passenger = await town.pool(a_driver(**EVERY_DAY), living_on_route(**EVERY_DAY))
    for phone in (driver, passenger):
        await phone.tap("Keep this pool")
    leaves, arrives = planned(driver, TUESDAY)
    days = []
    for number, factor in enumerate(durations):
        day = TUESDAY + timedelta(days=number)
        await town.at(f"{day - timedelta(days=1)} 19:01")
        start, end = planned(driver, day)
        days.append((end - start, await drive(town, driver, day, (arrives - leaves) * factor)))
    return days


async def stored(town, table):
    return await town.database.read(lambda connection: connection.execute(select(table)).all())


@on_sqlite_only
async def test_a_car_on_slow_roads_is_late_at_first_and_then_on_time(town):
    days = await commute_for(town, [1.7] * 15)

    (first_plan, first_arrival), (last_plan, last_arrival) = days[0], days[-1]
    assert first_arrival.time() > time(8)
    assert last_arrival.time() <= time(8)
    assert last_plan > first_plan * 1.2
    await town.admin.send("/admin")
    on_time = sum(arrival.time() < time(8) for _, arrival in days)
    assert f"Cars timed to work: 15\nOn time: {on_time / 15:.0%}" in town.admin.last_message.text
    assert re.search(r"allow \d+% more time in the rush hour", town.admin.last_message.text)


@on_sqlite_only
@pytest.mark.parametrize("wrong", [0.5, 4])
async def test_a_prank_or_a_late_tap_hardly_moves_the_plan(town, wrong):
    (before, _), _, (after, _) = await commute_for(town, [1, wrong, 1])

    assert len(await stored(town, leg_counts)) >= 2
    assert abs(after - before) <= timedelta(minutes=1)


async def test_a_trip_leaves_one_count_however_many_tap_and_no_tap_is_kept(town):
    driver, passenger = await town.pool(a_driver(), living_on_route())
    leaves, arrives = planned(driver, TUESDAY)
    await town.go_to(leaves)
    await driver.tap("On my way")
    await town.go_to(arrives)
    for phone in (driver, passenger, passenger):
        await phone.tap("I’m at work")
    assert "already done" in passenger.last_message.text
    await driver.send("/export")
    assert [it["kind"] for it in json.loads(driver.last_message.document.content)["taps"]] == [
        "left",
        "arrived",
    ]

    await town.later(minutes=92)

    assert await stored(town, taps) == []
    assert [(it.week, it.legs) for it in await stored(town, leg_counts)] == [(date(2026, 12, 21), 1)]
    await town.admin.send("/admin")
    assert "Cars timed to work: 1\nOn time: 100%\nWithin 5 min" in town.admin.last_message.text


@on_sqlite_only
@pytest.mark.parametrize(
    ("before", "legs"),
    [
        ([("driver", -20, "On my way")], 0),
        ([("passenger", 0, "On my way")], 0),
        ([("driver", 0, "On my way"), ("passenger", 1, "10 minutes late"), ("driver", 1, "I’ll wait")], 0),
        ([("driver", 3, "I’m here")], 1),
        ([("driver", 3, "I’m here"), ("driver", 4, "I’m here")], 0),
    ],
)
async def test_only_taps_that_time_the_road_are_learnt_from(town, before, legs):
    driver, passenger = await town.pool(a_driver(), living_on_route())
    leaves, arrives = planned(driver, TUESDAY)
    await town.go_to(leaves - timedelta(minutes=29))
    for who, minutes, label in before:
        await town.go_to(leaves + timedelta(minutes=minutes))
        await {"driver": driver, "passenger": passenger}[who].tap(label)

    await town.go_to(arrives)
    await passenger.tap("I’m at work")
    await town.later(hours=2)

    assert len(await stored(town, leg_counts)) == legs


@on_sqlite_only
async def test_nobody_arrives_as_they_get_in_or_in_another_persons_seat(town):
    driver, _ = await town.pool(a_driver(), living_on_route())
    stranger = await town.register(a_driver(name="Eve Ellis"))
    leaves, arrives = planned(driver, TUESDAY)
    await town.go_to(leaves - timedelta(minutes=4))
    (data,) = (
        it["callback_data"]
        for row in driver.last_message.keyboard
        for it in row
        if it["text"] == "I’m at work"
    )

    await town.go_to(leaves + timedelta(minutes=2))
    await driver.tap("I’m at work")
    await town.go_to(arrives)
    await stranger.press(data)

    assert "too early" in driver.last_message.text
    assert "out of date" in stranger.last_message.text
    assert await stored(town, taps) == []


@on_sqlite_only
async def test_counts_made_against_other_roads_are_not_applied(town):
    await commute_for(town, [2] * 3)
    await town.admin.send("/admin")
    assert "more time in the rush hour" in town.admin.last_message.text

    await town.restart(map=None)

    await town.admin.send("/admin")
    assert "rush hour" not in town.admin.last_message.text


@on_sqlite_only
async def test_a_weekday_morning_takes_longer_than_a_sundays_and_has_time_to_spare(town):
    driver, passenger = await town.pool(a_driver(**EVERY_DAY), living_on_route(**EVERY_DAY))
    _, arrives = planned(driver, TUESDAY)
    spare = (datetime.combine(TUESDAY, time(8), UTC) - arrives) // timedelta(minutes=1)
    assert spare >= 3
    assert f"{arrives:%H:%M}  Drop-off at work ({spare} min" in passenger.last_message.text

    (tuesday,) = await events_of(driver)

    await town.at("2026-12-26 12:00")
    await ask(driver)
    for phone in (driver, passenger):
        await accept(phone)

    (sunday,) = await events_of(driver)
    assert sunday.start.weekday() == 6
    assert sunday.duration < tuesday.duration


@on_sqlite_only
async def test_lateness_that_eats_the_margin_is_said(town):
    driver, passenger = await town.pool(a_driver(), living_on_route())
    leaves, arrives = planned(driver, TUESDAY)
    await town.go_to(leaves - timedelta(minutes=20))

    await driver.tap("10 minutes late")

    later = arrives + timedelta(minutes=10)
    assert re.search(
        rf"{later:%H:%M}  Drop-off at work \({later.minute} mins? late", passenger.last_message.text
    )

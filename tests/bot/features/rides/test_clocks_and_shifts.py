from datetime import UTC, date, datetime

from tests.bot.features.timetables import events_of, times_in
from tests.bot.town import a_driver, accept, living_on_route, open_town


async def test_at_six_in_los_angeles_a_ride_for_ten_that_night_is_for_that_day(sqlite_target, alderford):
    six_pm = datetime(2026, 12, 22, 2, tzinfo=UTC)
    async with open_town(sqlite_target, six_pm, map=alderford, timezone="America/Los_Angeles") as town:
        shift = {"arrive": "22:00", "leave": "06:00"}
        _, passenger = await town.pool(a_driver(**shift), living_on_route(**shift))

        assert "Today, Mon 21 Dec: you ride" in passenger.last_message.text
        assert times_in(passenger.last_message)[1] == "22:00"


async def test_eight_in_berlin_stays_eight_while_the_clocks_change(sqlite_target, alderford):
    friday = datetime(2026, 10, 23, 12, tzinfo=UTC)
    async with open_town(sqlite_target, friday, map=alderford, timezone="Europe/Berlin") as town:
        driver, passenger = await town.register(
            a_driver(days="daily", seats=1), living_on_route(days="daily")
        )
        await driver.send("/rides")
        arrivals = []
        for day in (24, 25, 26):
            await driver.press(f"match:2026-10-{day}")
            await accept(driver)
            await accept(passenger)
            assert times_in(passenger.last_message)[1] == "08:00"
            arrivals.append((await events_of(passenger))[0].end.hour)

        assert arrivals == [6, 7, 7]


async def test_the_ride_home_from_a_friday_night_shift_is_on_saturday(town):
    shift = {"days": "Fri", "arrive": "22:00", "leave": "06:00"}
    _, passenger = await town.pool(a_driver(**shift), living_on_route(**shift))

    assert "Trip home, on Sat 26 Dec" in passenger.last_message.text
    assert [event.start.date() for event in await events_of(passenger)] == [
        date(2026, 12, 25),
        date(2026, 12, 26),
    ]


async def test_for_an_arrival_just_after_midnight_the_pickup_is_the_evening_before(town):
    shift = {"days": "Wed", "arrive": "00:10", "leave": "08:00"}
    _, passenger = await town.pool(
        a_driver(**shift), living_on_route(home="Millbrook Shopping Centre", **shift)
    )

    assert "Trip to work, on Tue 22 Dec" in passenger.last_message.text
    assert times_in(passenger.last_message)[0].startswith("23:5")


async def test_colleagues_due_at_five_to_midnight_and_at_24_share_a_car_on_tuesday_night(town):
    tuesdays = {"days": "Tue", "leave": "6:00"}
    _, passenger = await town.pool(
        a_driver(arrive="23:55", **tuesdays), living_on_route(arrive="24:00", **tuesdays)
    )

    to_work, home = (event.decoded("dtstart") for event in await events_of(passenger))

    assert (to_work.day, to_work.hour) == (22, 23)
    assert (home.day, home.hour) == (23, 6)
    await passenger.send("/profile")
    assert "24:00–06:00 the next day" in passenger.last_message.text

import re
from datetime import UTC, date, datetime

from icalendar import Calendar

from storage import jobs, rides
from tests.bot.town import (
    a_driver,
    ask,
    choose,
    heard,
    living_further_on,
    living_on_route,
    open_town,
)


def times_in(message):
    return re.findall(r"(\d\d:\d\d)  (?:Pickup|Drop-off)", message.text)


async def events_of(phone):
    await phone.tap("Add to calendar")
    return Calendar.from_ical(phone.last_message.document.content).walk("VEVENT")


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
            await driver.tap("Accept")
            await passenger.tap("Accept")
            assert times_in(passenger.last_message)[1] == "08:00"
            arrivals.append((await events_of(passenger))[0].end.hour)

        assert arrivals == [6, 7, 7]


async def test_a_run_set_for_half_past_two_happens_once_when_that_time_comes_twice(sqlite_target):
    night = datetime(2026, 10, 25, 0, 0, tzinfo=UTC)
    async with open_town(sqlite_target, night, timezone="Europe/Berlin", run_time="02:30") as town:
        due = [(await town.database.read(jobs.get, "evening:everyone")).due_at]
        await town.later(minutes=31)
        due.append((await town.database.read(jobs.get, "evening:everyone")).due_at)

        assert due == [datetime(2026, 10, 25, 0, 30, tzinfo=UTC), datetime(2026, 10, 26, 1, 30, tzinfo=UTC)]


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


async def test_a_half_day_has_both_rides(town):
    _, passenger = await town.pool(a_driver(leave="12:00"), living_on_route(leave="12:00"))

    assert times_in(passenger.last_message)[1:3] == ["08:00", "12:00"]


async def test_friday_uses_its_own_time(town):
    phones = await town.register(a_driver(leave="16:30", seats=1), living_on_route(leave="16:30"))
    for phone in phones:
        await choose(phone, "/week", "Times by weekday", "Fri", "08:00")
        await phone.send("13:00")

    for day, leaves in ((24, "16:30"), (25, "13:00")):
        await phones[1].press(f"match:2026-12-{day}")
        assert times_in(phones[1].last_message)[2] == leaves


async def test_every_second_monday_steps_over_a_year_of_53_weeks(town):
    phone = await town.register(living_on_route(days="Mon"))
    await choose(phone, "/week", "Alternating weeks", "from Mon 21 Dec")

    await ask(phone)

    assert "No car for Mon 4 Jan" in phone.last_message.text


async def test_a_passenger_with_no_way_home_is_warned_before_accepting_and_gets_one_when_it_appears(town):
    _, passenger = await town.register(a_driver(leave="No trip home"), living_on_route())

    await ask(passenger)

    assert "You have no ride home yet" in passenger.last_message.text
    await passenger.tap("Accept")
    await town.register(a_driver(name="Eve", arrive="Trip home only"))
    assert "Eve’s car" in passenger.last_message.text
    assert "no ride" not in passenger.last_message.text


async def test_when_the_driver_drops_the_evening_the_passenger_is_rematched_for_that_trip_alone(town):
    driver, passenger = await town.pool(a_driver(), living_on_route())
    await town.register(a_driver(name="Eve"))
    confirmed = passenger.last_message

    await choose(driver, "/rides", "Can’t make it", "Trip home")

    kept, offer = heard(passenger, confirmed)
    assert "can’t take you home after all" in kept
    assert "Trip to work" in kept
    assert "Eve’s car" in offer
    assert "Trip to work" not in offer


async def test_if_saving_the_return_trip_fails_neither_trip_is_saved(sqlite_target, alderford, monkeypatch):
    async with open_town(sqlite_target, map=alderford) as town:
        driver, passenger = await town.register(a_driver(seats=1), living_on_route())
        whole = rides._booking_rows

        def broken(ride):
            return [row | {"number": 99} if row["direction"] == "to_home" else row for row in whole(ride)]

        monkeypatch.setattr(rides, "_booking_rows", broken)
        await driver.send("/match")

        assert "something went wrong" in driver.last_message.text
        assert await town.database.read(rides.ever_with, passenger.id) == []


async def test_not_tomorrow_gives_up_that_ride_alone(town):
    driver, passenger = await town.pool(a_driver(), living_on_route())

    await choose(passenger, "/week", "Not tomorrow")

    assert "Mei can’t make it" in driver.last_message.text
    await ask(passenger)
    assert "Wed 23 Dec: a seat" in passenger.last_message.text


async def test_a_holiday_is_skipped_and_a_one_off_trip_is_not(town):
    phone = await town.register(living_on_route())
    await choose(phone, "/week", "Days off", "Tomorrow")
    await phone.send("5 Jan")
    await ask(phone)
    assert "Wed 6 Jan" in phone.last_message.text

    await choose(phone, "/week", "Change one date")
    for answer in ("27.12", "10", "14:00"):
        await phone.send(answer)

    assert "Sun 27 Dec: 10:00–14:00" in phone.last_message.text
    await ask(phone)
    assert "Sun 27 Dec" in phone.last_message.text


async def test_a_changed_time_that_no_longer_fits_frees_the_seat_and_tells_both(town):
    driver, passenger = await town.pool(a_driver(), living_on_route())
    confirmed = passenger.last_message

    await choose(passenger, "/week", "Change one date", "Tomorrow", "09:30", "18:00")

    assert "no longer in this car" in driver.last_message.text
    assert any("no longer fits" in text for text in heard(passenger, confirmed))


async def test_a_reminder_comes_and_lateness_gives_the_others_new_times(town):
    driver, first, second = await town.pool(a_driver(), living_on_route(), living_further_on())
    pickup = times_in(second.last_message)[0]

    await town.at("2026-12-22 07:20")
    assert f"picks you up at {pickup}" in second.last_message.text
    await driver.tap("On my way")
    assert second.last_message.text == "Dan Drover is on the way."
    await first.tap("10 minutes late")

    hours, minutes = map(int, pickup.split(":"))
    assert times_in(second.last_message)[0] == "{:02}:{:02}".format(*divmod(hours * 60 + minutes + 10, 60))
    await first.tap("10 minutes late")
    assert "already done" in first.last_message.text


async def test_in_quiet_hours_only_the_next_departure_is_written_about(town):
    driver, passenger = await town.pool(a_driver(seats=1), living_on_route())
    await driver.press("match:2026-12-24")
    await driver.tap("Accept")
    await passenger.tap("Accept")
    await town.at("2026-12-21 23:00")
    await driver.send("/rides")
    tomorrow, thursday = driver.messages[-2:]
    asleep = passenger.last_message

    await driver.tap("Can’t make it", thursday)
    await driver.tap("The whole day")
    assert passenger.last_message is asleep
    await driver.tap("Can’t make it", tomorrow)
    await driver.tap("The whole day")
    assert all("Tue 22 Dec" in text for text in heard(passenger, asleep))
    assert passenger.last_message is not asleep

    await town.at("2026-12-22 07:01")
    assert any("can’t drive you on Thu 24 Dec" in text for text in heard(passenger, asleep))


async def test_a_form_left_open_for_days_keeps_the_dates_that_were_meant_and_does_not_nag(town):
    returning, forgetting = await town.register(living_on_route(days="Sun"), living_further_on(days="Sun"))
    for phone in (returning, forgetting):
        await choose(phone, "/week", "Days off")
        await phone.send("tomorrow")
    await town.at("2026-12-24 12:00")

    await returning.send("10 Jan")
    await forgetting.send("/balance")

    assert "Tue 22 Dec – Sun 10 Jan: day off" in returning.last_message.text
    assert "You owe nothing" in forgetting.last_message.text

import re

from tests.bot.features.steps import on_sqlite_only
from tests.bot.features.timetables import times_in
from tests.bot.town import (
    a_driver,
    ask,
    choose,
    drivers_accept,
    living_further_on,
    living_on_route,
)


async def test_the_week_marks_confirmed_rides_and_drops_a_day_that_is_over(town):
    driver, _ = await town.pool(a_driver(), living_on_route())
    await driver.send("/week")
    assert "Today" in driver.last_message.text

    await town.at("2026-12-21 18:00")
    await driver.send("/week")

    assert "Today" not in driver.last_message.text
    assert re.findall(r"(\w+ \d+ Dec).*🚗", driver.last_message.text) == ["Tue 22 Dec"]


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
        await drivers_accept(phones[1])
        assert times_in(phones[1].last_message)[2] == leaves


async def test_every_second_monday_steps_over_a_year_of_53_weeks(town):
    phone = await town.register(living_on_route(days="Mon"))
    await choose(phone, "/week", "Alternating weeks", "from Mon 21 Dec")

    await ask(phone)

    assert "No car for Mon 4 Jan" in phone.last_message.text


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


@on_sqlite_only
async def test_days_off_can_be_typed_as_one_range(town):
    await choose(phone := await town.register(living_on_route()), "/week", "Days off")

    await phone.send("22-23 Dec")

    assert "22 Dec: day off\nWed 23 Dec: day off\nThu 24 Dec: 08:00" in phone.last_message.text

"""Workplaces, shifts, closed days and public holidays."""

import re

from storage.rides import rides
from tests.bot.features.steps import card, on_sqlite_only, type_in
from tests.bot.town import WORK, a_driver, ask, choose, living_on_route


async def list_one(town, kind, *answers):
    await choose(town.admin, "/admin", "Sites, shifts, closures", kind)
    await type_in(town.admin, *answers)


async def test_a_workplace_and_a_shift_make_registration_shorter(town):
    await list_one(town, "Add a workplace", WORK)
    await list_one(town, "Add a shift", "6 to 2")
    await town.restart()

    await type_in(phone := town.phone(), "/start", "passenger", "Market Square", "mon-fri")
    await phone.tap("06:00–14:00")
    await phone.tap("20 min")

    assert f"Work: {WORK}\nDays: Mon–Fri\nHours: 06:00–14:00" in phone.last_message.text


@on_sqlite_only
async def test_no_ride_is_arranged_for_christmas_day_unless_one_asks(town):
    await town.restart(holidays="gb-wls", days_ahead=7)
    driver, passenger = await town.register(a_driver(), living_on_route())
    for phone in (driver, passenger):
        await phone.tap("Accept")
    assert [it.date.day for it in await town.database.read(rides.open_for, driver.id)] == [22, 23, 24]

    for phone, text in ((passenger, "I need a lift on 25 Dec"), (driver, "I can drive on 25 Dec")):
        await phone.send(text)
        await phone.tap(phone.last_message.buttons[0])

    assert 25 in [it.date.day for it in await town.database.read(rides.open_for, passenger.id)]


@on_sqlite_only
async def test_closing_a_day_calls_off_its_rides_and_says_why(town):
    driver, passenger = await town.pool(a_driver(), living_on_route())

    await list_one(town, "Add closed days", "tomorrow", "23 Dec")

    assert await town.database.read(rides.open_for, driver.id) == []
    assert all(card(it, "Your organiser has closed Tue 22 Dec") for it in (driver, passenger))
    await ask(passenger)
    assert "Thu 24 Dec" in passenger.last_message.text


@on_sqlite_only
async def test_closed_days_can_be_typed_as_one_range(town):
    await town.register(a_driver(), phone=town.admin)
    await list_one(town, "Add closed days")

    await town.admin.send("31 Dec to 2 Jan")

    assert re.search("Closed: Thu 31 Dec.*Sat 2 Jan", town.admin.last_message.text)

from tests.bot.features.steps import has_offer, on_sqlite_only
from tests.bot.town import a_driver, accept, ask, drivers_accept, heard, living_on_route, mark

pytestmark = on_sqlite_only


async def test_a_pause_keeps_an_accepted_ride_and_ends_an_open_offer(town):
    driver, passenger = await town.pool(a_driver(seats=1), living_on_route())
    await driver.press("match:2026-12-23")
    await accept(driver)
    assert has_offer(passenger)

    await passenger.send("/pause")

    assert "no passengers on Wed 23 Dec" in driver.last_message.text
    await passenger.send("/rides")
    assert "Tue 22 Dec: you ride with Dan" in passenger.last_message.text


async def test_a_pause_stops_unasked_offers_only_and_resume_brings_them_back(town):
    passenger = await town.register(living_on_route())
    await ask(passenger)
    await passenger.send("/pause")
    paused = mark(passenger)

    await town.register(a_driver())
    assert heard(passenger, paused) == []
    await passenger.press("match:2026-12-23")
    await drivers_accept(passenger)
    assert "Wed 23 Dec: a seat" in passenger.last_message.text
    await accept(passenger)
    await passenger.send("/resume")

    await drivers_accept(passenger)
    assert "Tue 22 Dec: a seat" in passenger.last_message.text

import pytest

from tests.bot.features.steps import card, has_offer, on_sqlite_only
from tests.bot.town import a_driver, accept, choose, living_on_route


def eve(leave):
    return a_driver(name="Eve", arrive="10:00", leave=leave)


@pytest.fixture
async def pair(town):
    return await town.pool(a_driver(), living_on_route())


async def test_somebody_left_at_work_finds_a_car_that_leaves_later(town, pair):
    driver, passenger = pair
    await town.at("2026-12-22 16:57")
    await choose(driver, "/rides", "Can’t make it", "Yes, give it up")
    await town.at("2026-12-22 17:25")
    colleague = await town.register(eve("17:45"))

    await passenger.send("/match")
    await accept(colleague, passenger)

    assert "17:45" in card(passenger, "Today, Tue 22 Dec: you ride with Eve").text


@on_sqlite_only
async def test_with_no_car_home_the_phone_rings_at_once_with_the_organisers_text(town, pair):
    driver, passenger = pair
    await town.restart(ride_home_text="Ring <Acme> Cabs")
    await town.at("2026-12-22 12:00")

    await choose(driver, "/rides", "Can’t make it", "Yes, give it up")

    assert "No ride home" in passenger.rings[-1].text
    assert "Ring <Acme> Cabs" in passenger.rings[-1].text


async def test_todays_departure_moves_in_two_taps_and_for_that_day_alone(town, pair):
    _, passenger = pair
    colleague = await town.register(eve("18:00"))
    await town.at("2026-12-22 12:00")

    await passenger.tap("Leave at another time")
    await passenger.tap("18:00")
    await accept(colleague)

    assert has_offer(passenger)
    assert "18:00  Pickup" in passenger.last_message.text
    await passenger.send("/profile")
    assert "08:00–17:00" in passenger.last_message.text


@on_sqlite_only
async def test_somebody_stranded_is_promised_nothing_and_can_try_another_time(town, pair):
    driver, passenger = pair
    colleague = await town.register(eve("16:00"))
    await town.at("2026-12-22 12:00")
    await choose(driver, "/rides", "Can’t make it", "Yes, give it up")

    await passenger.send("how do I get home?")
    await passenger.tap("Find a seat")
    assert "plan another way home" in card(passenger, "No ride home").text
    await passenger.tap("Leave at another time", card(passenger, "No ride home"))
    await passenger.tap("16:00")
    await accept(colleague)

    assert has_offer(passenger)

import re

from tests.bot.features.steps import on_sqlite_only, prefer
from tests.bot.town import a_driver, ask, choose, living_further_on, living_off_route, living_on_route

pytestmark = on_sqlite_only


def living_further_out(**answers):
    """On the driver's way too, with a longer commute to save than from the Market or the Town Hall."""
    return living_on_route(name="Bo Birch", home="Millbrook Shopping Centre", **answers)


async def test_a_driver_who_picks_a_number_gets_the_cheapest_route_with_that_many(town):
    driver, *_ = await town.register(
        a_driver(flex="60"),
        living_off_route(home="Northgate School", flex="60"),
        living_on_route(flex="60"),
        living_further_on(flex="60"),
    )

    await choose(driver, "/match", "2")

    assert set(re.findall(r"Pick up (\w+)", driver.last_message.text)) == {"Mei", "Ana"}


async def test_left_to_the_bot_the_pool_that_saves_most_is_offered(town):
    driver, *_ = await town.register(a_driver(seats=1), living_further_on(), living_further_out())

    await ask(driver)

    assert "Pick up Bo" in driver.last_message.text


async def test_left_to_the_bot_someone_without_a_car_comes_before_a_larger_saving(town):
    driver, *_ = await town.register(
        a_driver(seats=1), living_further_out(role="either"), living_further_on()
    )

    await ask(driver)

    assert "Pick up Ana" in driver.last_message.text


async def test_a_pool_that_would_cost_more_than_driving_alone_is_not_proposed(town):
    # The detour fits everybody's time, but is longer than the passenger's own drive.
    driver, passenger = await town.register(
        a_driver(home="Market Square", flex="90"),
        living_off_route(home="Northgate School", work="Town Hall", flex="90"),
    )
    await prefer(driver, "Most extra time", "30")

    await choose(driver, "/match", "1")
    await ask(passenger)

    for phone in (driver, passenger):
        assert "would cost more than sharing saves" in phone.last_message.text

import pytest

from tests.bot.features.steps import has_offer, on_sqlite_only, prefer
from tests.bot.town import a_driver, ask, choose, drivers_accept, living_on_route

pytestmark = on_sqlite_only

# Fetching this passenger takes the driver between 3 and 13 minutes longer.
DRIVER = {"home": "Town Hall", "flex": "60"}
PASSENGER = {"home": "Millbrook Shopping Centre", "flex": "60"}
QUESTION = "Could you spare a few more minutes?"


@pytest.fixture
async def pair(town):
    await town.restart(driver_extra_minutes=3)
    return await town.register(a_driver(**DRIVER), living_on_route(**PASSENGER))


async def test_a_driver_is_asked_and_a_yes_holds_for_that_day_only(pair):
    driver, passenger = pair

    await ask(passenger)
    assert "I’ve asked a driver" in passenger.last_message.text
    assert QUESTION in driver.last_message.text
    await driver.tap("Only this day")

    assert has_offer(passenger)
    await passenger.press("match:2026-12-23")
    assert "No car" in passenger.last_message.text
    assert QUESTION in driver.last_message.text


async def test_a_driver_can_make_it_their_limit(pair):
    driver, passenger = pair
    await ask(passenger)

    await driver.tap("my limit")
    await passenger.press("match:2026-12-23")
    await drivers_accept(driver)

    assert has_offer(passenger)


@pytest.mark.parametrize("answer", ["No", None])
async def test_after_a_no_or_silence_the_driver_is_left_in_peace(pair, answer):
    driver, passenger = pair
    await ask(passenger)
    if answer:
        await driver.tap(answer)

    await ask(passenger)
    await passenger.press("match:2026-12-23")

    assert sum(QUESTION in it.text for it in driver.messages) == 1
    assert not has_offer(passenger)


async def test_a_driver_who_has_set_a_limit_is_not_asked(pair):
    driver, passenger = pair
    await prefer(driver, "Most extra time", "3")

    await ask(passenger)

    assert not any(QUESTION in it.text for it in driver.messages)


async def test_nobody_is_asked_for_a_member_who_could_drive(town):
    await town.restart(driver_extra_minutes=3)
    driver, either = await town.register(a_driver(**DRIVER), living_on_route(role="either", **PASSENGER))

    await ask(either)

    assert not any(QUESTION in it.text for it in driver.messages)


async def test_a_new_driver_is_asked_about_somebody_who_is_waiting(town):
    await town.restart(driver_extra_minutes=3)
    await choose(await town.register(living_on_route(**PASSENGER)), "/match")

    driver = await town.register(a_driver(**DRIVER))

    assert QUESTION in driver.last_message.text

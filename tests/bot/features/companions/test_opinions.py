from tests.bot.features.steps import AFTER_THE_RIDE, on_sqlite_only
from tests.bot.town import (
    a_driver,
    accept,
    choose,
    heard,
    living_further_on,
    living_on_route,
    mark,
)

pytestmark = on_sqlite_only


async def test_the_question_comes_after_the_first_ride_together_and_not_after_the_second(town):
    driver, passenger = await town.pool(a_driver(seats=1), living_on_route())
    await driver.press("match:2026-12-23")
    for phone in (driver, passenger):
        await accept(phone)
        await phone.send("/pause")

    await town.at(AFTER_THE_RIDE)
    (question,) = (it for it in passenger.messages if "again?" in it.text)
    asked = mark(passenger)
    await town.at("2026-12-23 18:00")

    assert question.buttons == ["Again", "Fine", "Never again"]
    assert not any("again?" in text for text in heard(passenger, asked))


async def test_a_favourite_is_not_preferred_to_a_much_better_fit(town):
    driver, _ = await town.pool(a_driver(seats=1), living_further_on())
    await choose(driver, "/profile", "Companions", "Ana", "Again")
    await town.register(living_on_route(home="Westfield Park and Ride"))

    await driver.press("match:2026-12-23")

    assert "Mei" in driver.last_message.text


async def test_a_report_blocks_too_until_the_block_is_lifted_under_companions(town):
    driver, passenger = await town.pool(a_driver(seats=1), living_on_route())
    await choose(passenger, "/profile", "Companions", "Dan", "Report to the organiser")
    await passenger.send("He ran a red light.")

    await driver.press("match:2026-12-23")
    assert "aren’t available" in driver.last_message.text
    await choose(passenger, "/profile", "Companions", "Dan", "Fine")
    await driver.press("match:2026-12-24")

    assert "Pick up Mei" in driver.last_message.text

from tests.bot.features.steps import card
from tests.bot.town import a_driver, choose, heard, living_on_route, mark


async def test_a_kept_pool_needs_no_confirmation_and_a_day_can_still_be_skipped(town):
    driver, passenger = await town.pool(a_driver(), living_on_route())
    await passenger.tap("Keep this pool")
    assert "would like to share" in driver.last_message.text
    await driver.tap("Keep this pool")

    await town.at("2026-12-22 19:00")
    assert "regular car" in card(passenger, "Wed 23 Dec: you ride with Dan").text
    await choose(passenger, "/rides", "Can’t make it", "The whole day")
    skipped = mark(passenger)
    await town.at("2026-12-23 19:00")

    assert any("Thu 24 Dec: you ride with Dan" in it for it in heard(passenger, skipped))
    await choose(driver, "/week", "End regular car")
    assert "has ended your regular car" in passenger.last_message.text

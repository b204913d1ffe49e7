from tests.bot.features.steps import has_offer, on_sqlite_only
from tests.bot.town import a_driver, accept, choose, drivers_accept, living_on_route

pytestmark = on_sqlite_only


async def test_a_pool_stands_only_from_when_both_keep_it_until_either_ends_it(town):
    driver, passenger = await town.pool(a_driver(), living_on_route())

    await passenger.tap("Keep this pool")
    await passenger.press("match:2026-12-23")
    await drivers_accept(driver)
    assert has_offer(passenger)
    await accept(passenger)

    await driver.tap("Keep this pool")
    await passenger.press("match:2026-12-24")
    assert "your regular car" in passenger.last_message.text

    await choose(driver, "/week", "End regular car")
    await passenger.press("match:2026-12-25")
    await drivers_accept(driver)
    assert has_offer(passenger)

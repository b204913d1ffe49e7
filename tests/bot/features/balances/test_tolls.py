from tests.bot.features.figures import cents
from tests.bot.features.steps import BY_THE_TOLL_ROAD, on_sqlite_only
from tests.bot.town import a_driver, accept, living_on_route

pytestmark = on_sqlite_only


async def test_tolls_are_added_to_the_cost_of_a_drive_and_shared(town):
    await town.restart(toll_per_km=0)
    driver, passenger = await town.pool(
        a_driver(seats=1, **BY_THE_TOLL_ROAD), living_on_route(**BY_THE_TOLL_ROAD)
    )
    untolled = cents(driver.last_message, "The drive costs")
    await town.restart(toll_per_km=1)

    await driver.press("match:2026-12-23")
    tolled = cents(driver.last_message, "The drive costs")
    await accept(driver)

    # The expressway is about 7 km from end to end, and is driven both ways.
    assert 1000 < tolled - untolled < 1600
    assert cents(passenger.last_message, "against") == tolled
    # Each of the two trips is rounded to the cent.
    assert abs(cents(passenger.last_message, "Your share is") - tolled / 2) <= 1

from tests.bot.features.steps import on_sqlite_only, type_in
from tests.bot.town import a_driver, heard, living_on_route, mark

pytestmark = on_sqlite_only


async def test_a_message_to_the_car_has_at_most_1000_characters(town):
    driver, passenger = await town.pool(a_driver(), living_on_route())
    confirmed = mark(passenger)
    await driver.tap("Message the car")

    await type_in(driver, "x" * 1001, "y" * 1000)

    (passed_on,) = heard(passenger, confirmed)
    assert passed_on.endswith("y" * 1000)

import pytest

from tests.bot.features.steps import has_offer, on_sqlite_only, prefer
from tests.bot.town import a_driver, ask, drivers_accept, living_on_route

pytestmark = on_sqlite_only


@pytest.mark.parametrize(
    ("limit", "too_little", "enough"), [("Longest commute", "7", "20"), ("Most extra time", "3", "40")]
)
async def test_a_driver_is_sent_on_no_detour_beyond_their_limit(town, limit, too_little, enough):
    # Fetching this passenger turns the driver's 5 km into 9.
    driver, _ = await town.register(
        a_driver(home="Town Hall", flex="60"), living_on_route(home="Millbrook Shopping Centre", flex="60")
    )

    await prefer(driver, limit, too_little)
    await ask(driver)
    assert "would break a limit" in driver.last_message.text
    await prefer(driver, limit, enough)

    assert has_offer(driver)


async def test_a_passengers_longest_commute_limits_their_own_part_of_the_route(town):
    # The passenger rides the last 5 km of the driver's 9.
    _, passenger = await town.register(a_driver(), living_on_route())

    await prefer(passenger, "Longest commute", "4")
    await ask(passenger)
    assert "No car" in passenger.last_message.text
    await prefer(passenger, "Longest commute", "8")
    await drivers_accept(passenger)

    assert has_offer(passenger)

from tests.bot.features.steps import has_offer, on_sqlite_only, prefer
from tests.bot.town import a_driver, accept, ask, choose, living_on_route, new_community

pytestmark = on_sqlite_only

# Fetching this passenger takes the driver between 3 and 15 minutes longer.
DRIVER = {"home": "Town Hall", "flex": "60"}
PASSENGER = {"home": "Millbrook Shopping Centre", "flex": "60"}


async def test_a_driver_without_a_limit_gets_the_communitys_and_can_lift_it(town):
    await town.restart(driver_extra_minutes=3)
    driver, _ = await town.register(a_driver(**DRIVER), living_on_route(**PASSENGER))

    await ask(driver)
    assert "would break a limit" in driver.last_message.text
    await driver.tap("Preferences")
    assert "Most extra time: 3 min when I drive" in driver.last_message.text
    await driver.tap("Most extra time")
    await driver.tap("No limit")

    assert has_offer(driver)


async def test_the_limit_is_ten_minutes_until_the_organiser_changes_it(town):
    link = await new_community(town)
    driver, _ = await town.register(a_driver(link=link, **DRIVER), living_on_route(link=link, **PASSENGER))
    await choose(driver, "/profile", "Preferences")
    assert "10 min when I drive" in driver.last_message.text

    await town.admin.tap("Drivers’ extra time")
    await town.admin.send("3")
    await ask(driver)

    assert "would break a limit" in driver.last_message.text


async def test_the_limit_does_not_bind_somebody_who_will_do_either_when_they_ride(town):
    await town.restart(driver_extra_minutes=0)
    driver, either = await town.register(a_driver(), living_on_route(role="either"))
    await prefer(driver, "Most extra time", "20")
    # The second passenger's stop makes the first one's ride longer than driving alone.
    await town.register(living_on_route(name="Ana Archer", home="Town Hall"))

    await driver.send("/match")
    await driver.tap("2")
    await accept(driver)

    assert has_offer(either)


async def test_an_agreed_ride_survives_a_lower_limit_when_it_is_routed_again(town):
    await town.restart(driver_extra_minutes=30)
    driver, passenger = await town.pool(a_driver(**DRIVER), living_on_route(**PASSENGER))
    await town.restart(driver_extra_minutes=3)

    await prefer(driver, "Longest commute", "50")

    await passenger.send("/rides")
    assert "Confirmed" in passenger.last_message.text

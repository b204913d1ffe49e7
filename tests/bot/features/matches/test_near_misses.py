"""No match is no dead end."""

from storage.people import members
from tests.bot.features.steps import card, has_offer, on_sqlite_only
from tests.bot.town import a_driver, accept, ask, drivers_accept, heard, living_on_route, mark

pytestmark = on_sqlite_only
LATER = {"arrive": "08:45", "leave": "16:15"}


async def commute_of(town, phone):
    return (await town.database.read(members.get, phone.id)).commute


async def test_the_other_side_is_asked_when_it_is_they_who_would_have_to_give(town):
    driver, passenger = await town.register(a_driver(**LATER), living_on_route())
    await ask(passenger)
    assert "I’ve asked them" in passenger.last_message.text
    assert "earlier" in driver.last_message.text
    assert "Mei" not in driver.last_message.text

    await driver.tap("that day")
    assert "regular car" not in driver.last_message.text
    await accept(driver)

    assert has_offer(passenger)
    assert "regular car" not in passenger.last_message.text
    assert (await commute_of(town, driver)).flex_minutes == 20


async def test_nobody_is_asked_again_within_a_fortnight(town):
    driver, passenger = await town.register(a_driver(**LATER), living_on_route())
    await ask(passenger)
    await driver.tap("No")
    told = mark(driver)

    await passenger.press("match:2026-12-23")

    assert "No car for Wed 23 Dec" in passenger.last_message.text
    assert heard(driver, told) == []


async def test_ones_own_flexibility_can_be_widened_for_good(town):
    _, passenger = await town.register(a_driver(), living_on_route(**LATER))
    await ask(passenger)
    await passenger.tap("Always allow it")
    await drivers_accept(passenger)

    assert has_offer(passenger)
    assert "regular car" in passenger.last_message.text
    assert (await commute_of(town, passenger)).flex_minutes >= 45


async def test_of_two_drivers_one_is_asked_to_ride(town):
    driver, other = await town.register(a_driver(), living_on_route(role="driver"))
    await ask(other)
    assert "leave your car at home" in other.last_message.text

    await other.tap("Yes, that day")
    await accept(driver)

    assert "a seat in Dan’s car" in other.last_message.text
    assert (await commute_of(town, other)).role == "driver"


async def test_no_match_is_said_once_and_not_every_evening(town):
    passenger = await town.register(living_on_route())
    await town.at("2026-12-21 19:01")
    assert "won’t repeat" in card(passenger, "No car for Tue 22 Dec").text
    told = mark(passenger)

    for day in (22, 23, 24, 25, 26, 27, 28):
        await town.at(f"2026-12-{day} 19:01")

    assert heard(passenger, told) == []

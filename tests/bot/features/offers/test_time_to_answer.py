from datetime import timedelta

from tests.bot.features.figures import tuesday_at
from tests.bot.features.steps import card, has_offer, on_sqlite_only
from tests.bot.town import a_driver, accept, choose, living_on_route

pytestmark = on_sqlite_only


async def test_quiet_hours_do_not_count_against_an_offer(town):
    late_shift = {"arrive": "11:00", "leave": "18:00"}
    await town.at("2026-12-21 23:00")
    driver, sleeper = await town.register(a_driver(seats=1, **late_shift), living_on_route(**late_shift))
    await choose(driver, "/match", "Accept")
    assert has_offer(sleeper)

    await town.at("2026-12-22 07:55")
    assert "Accept" in card(sleeper, "a seat in").buttons
    await town.at("2026-12-22 08:05")

    assert "haven’t answered" in sleeper.last_message.text


async def test_an_offer_lasts_as_long_as_the_organiser_has_set(town):
    await town.restart(offer_minutes=90)
    driver, passenger = await town.register(a_driver(seats=1), living_on_route())
    await choose(driver, "/match", "Accept")

    await town.later(minutes=85)
    assert has_offer(passenger)
    await town.later(minutes=10)

    assert "haven’t answered" in passenger.last_message.text


async def test_an_offer_ends_two_minutes_before_the_car_leaves(town):
    await town.at("2026-12-22 07:01")
    driver, passenger = await town.register(a_driver(seats=1), living_on_route())
    await driver.send("/match")
    leaves = tuesday_at(driver.last_message, "Leave home")
    await accept(driver)

    # The card leaves out the seconds.
    await town.go_to(leaves - timedelta(minutes=2, seconds=45))
    assert has_offer(passenger)
    await town.go_to(leaves - timedelta(minutes=1))

    assert "haven’t answered" in passenger.last_message.text

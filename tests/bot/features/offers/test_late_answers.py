import pytest

from tests.bot.features.steps import card, has_offer, on_sqlite_only
from tests.bot.town import a_driver, accept, ask, heard, living_off_route, living_on_route, mark


@pytest.fixture
async def lapsed(town):
    """The only seat was Mei's, and is now on offer to Tom."""
    driver, slow, next_in_line = await town.register(a_driver(seats=1), living_on_route(), living_off_route())
    await ask(driver)
    await accept(driver)
    await town.later(minutes=61)
    assert has_offer(next_in_line)
    return driver, slow, next_in_line


async def test_a_late_yes_has_the_seat_if_it_comes_first(lapsed):
    driver, slow, next_in_line = lapsed

    await accept(slow)

    assert "Confirmed" in card(slow, "you ride with Dan").text
    assert "Pick up Mei" in card(driver, "you drive 1").text
    assert not has_offer(next_in_line)


async def test_a_late_yes_takes_no_seat_that_another_has_accepted(lapsed):
    driver, slow, next_in_line = lapsed
    await accept(next_in_line)
    late = mark(slow)

    await accept(slow)

    assert "has gone" in heard(slow, late)[0]
    assert "Pick up Tom" in card(driver, "you drive 1").text


async def test_a_drivers_late_yes_counts_while_the_passengers_are_free(town):
    driver, passenger = await town.register(a_driver(), living_on_route())
    await passenger.send("/match")
    await town.later(hours=2)

    await accept(driver, passenger)

    assert "Confirmed" in card(passenger, "you ride with Dan").text


async def test_whoever_does_not_answer_is_told_once_and_is_back_at_their_first_word(town):
    driver, passenger = await town.register(a_driver(), living_on_route())
    await town.at("2026-12-21 19:00")
    await town.at("2026-12-21 20:30")
    assert "no more offers until I hear from you" in driver.last_message.text
    told = mark(driver)

    await town.at("2026-12-22 19:01")
    assert not any("Wed 23 Dec" in text for text in heard(driver, told))
    assert not has_offer(passenger)

    await driver.send("hello")
    assert "Wed 23 Dec: you drive" in driver.last_message.text


@on_sqlite_only
async def test_an_offer_sent_shortly_before_quiet_hours_lasts_into_the_morning(town):
    late_shift = {"arrive": "11:00", "leave": "18:00"}
    await town.at("2026-12-21 21:09")
    driver, _ = await town.register(a_driver(**late_shift), living_on_route(**late_shift))
    await ask(driver)

    await town.at("2026-12-22 07:05")

    assert has_offer(driver)


@on_sqlite_only
async def test_a_passenger_who_heard_that_a_driver_was_asked_hears_of_their_no(town):
    driver, passenger = await town.register(a_driver(), living_on_route())
    await passenger.send("/match")

    await driver.tap("Decline")

    assert not any("asked its driver" in it.text for it in passenger.messages)
    assert "No car" in passenger.last_message.text

import pytest
from rich.cells import cell_len

from bot.local.demo.chat_actions import newest_button
from bot.telegram.buttons import Verb
from locales.catalogues import LANGUAGES
from tests.bot.features.steps import card, on_sqlite_only
from tests.bot.town import a_driver, accept, ask, choose, living_further_on, living_on_route

pytestmark = on_sqlite_only

# As measured on the demo's page, 375 pixels wide. The chat has what a screen of 667 leaves between its bars.
LINE_LETTERS, LINE_PIXELS, BUTTON_PIXELS, CHAT_PIXELS = 44, 20.4, 39, 555


def pixels(message):
    """The height of its words and buttons."""
    rows = sum(max(1, -(-cell_len(line) // LINE_LETTERS)) for line in message.text.splitlines())
    return rows * LINE_PIXELS + len(message.keyboard) * BUTTON_PIXELS


def cards(phone):
    return [it for it in phone.messages if "Tue 22 Dec" in it.text]


async def test_a_day_is_one_message_from_the_offer_to_the_ride_home_and_pinned_while_it_stands(town):
    driver, passenger = await town.register(a_driver(), living_on_route())
    await ask(passenger)
    offer = passenger.last_message
    await accept(passenger)
    assert cards(passenger) == [offer]
    assert "Decline" not in offer.buttons

    for moment in ("07:30", "12:00", "16:45"):
        await town.at(f"2026-12-22 {moment}")
        for phone in (driver, passenger):
            assert len(phone.pinned) == 1
            assert cards(phone) == phone.pinned

    await town.at("2026-12-22 18:59")
    (over,) = cards(passenger)
    assert (over.buttons, passenger.pinned) == (["A trip didn’t happen"], [])


async def test_a_change_that_needs_nothing_done_makes_no_sound(town):
    _, staying, leaving = await town.pool(a_driver(), living_on_route(), living_on_route(name="Eve"))
    await town.at("2026-12-21 19:01")
    rings = len(staying.rings)

    await leaving.tap("Skip this day")

    assert "Your share is now" in card(staying, "Tue 22 Dec").text
    assert len(staying.rings) == rings


async def test_a_driver_whose_route_changes_is_rung(town):
    driver, _, leaving = await town.pool(a_driver(), living_on_route(), living_further_on())
    await town.at("2026-12-21 19:01")

    await leaving.tap("Skip this day")

    assert "can’t make it" in driver.rings[-1].text


async def test_a_card_that_was_deleted_is_sent_again_at_its_next_change(town):
    driver, passenger = await town.register(a_driver(), living_on_route())
    await ask(passenger)
    driver.delete(card(driver, "Tue 22 Dec"))

    await accept(passenger)

    (again,) = cards(driver)
    assert "Confirmed" in again.text


async def test_rides_does_not_say_still_looking_once_there_is_an_offer(town):
    passenger = await town.register(living_on_route())
    await ask(passenger)
    await accept(await town.register(a_driver()))

    await choose(passenger, "/rides")

    assert ["a seat in Dan’s car" in it.text for it in cards(passenger)] == [True]


@pytest.mark.parametrize("language", LANGUAGES)
async def test_the_words_and_buttons_of_a_card_fit_a_small_phone(town, language):
    riders = await town.register(living_on_route(language=language), living_further_on(language=language))
    driver = await town.register(a_driver(language=language))
    await driver.send("/match")
    await driver.tap(driver.last_message.buttons[0])
    heights = []

    for phone in (driver, *riders):
        accepting = newest_button(phone, Verb.ACCEPT)
        heights.append(pixels(accepting.message))
        await accepting.press(phone)
        heights.append(pixels(accepting.message))
    await town.at("2026-12-22 07:30")
    heights += [pixels(it.pinned[-1]) for it in (driver, *riders)]

    assert max(heights) <= CHAT_PIXELS


async def test_on_the_road_a_card_shows_that_trip_and_only_the_buttons_that_are_of_use(town):
    driver, passenger = await town.pool(a_driver(), living_on_route())
    await town.at("2026-12-22 07:30")
    assert "Trip home\n17:00  Pickup at work\n\n" in passenger.last_message.text
    assert "Skip this day" not in driver.last_message.buttons

    await driver.tap("On my way")
    assert "tap “I’m at work” when you arrive" in driver.last_message.text
    await driver.tap("Picked up Mei")

    assert "I’m at work" in passenger.last_message.buttons
    assert {"On my way", "I’m here", "10 minutes late"}.isdisjoint(passenger.last_message.buttons)


async def test_a_trip_that_is_put_back_keeps_its_buttons_for_the_road(town):
    driver, passenger = await town.pool(a_driver(), living_on_route())
    await town.at("2026-12-22 07:16")

    await driver.tap("10 minutes late")

    assert driver.last_message.text.startswith("I’ve told the car. The times are now:")
    assert all("I’m here" in it.last_message.buttons for it in (driver, passenger))

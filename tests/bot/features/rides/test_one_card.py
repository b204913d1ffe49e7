from tests.bot.features.steps import card, on_sqlite_only
from tests.bot.town import a_driver, accept, ask, choose, living_further_on, living_on_route

pytestmark = on_sqlite_only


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

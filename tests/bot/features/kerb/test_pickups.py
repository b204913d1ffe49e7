import pytest

from tests.bot.features.figures import cents, tuesday_at
from tests.bot.features.steps import AFTER_THE_RIDE, card, on_sqlite_only
from tests.bot.town import a_driver, accept, ask, living_on_route


@pytest.fixture
async def pair(town):
    return await town.pool(a_driver(), living_on_route())


async def owed(passenger):
    await passenger.send("/balance")
    return (
        cents(passenger.last_message, "You owe Dan Drover")
        if "You owe Dan" in passenger.last_message.text
        else 0
    )


async def test_the_car_is_asked_for_once_holds_nothing_up_and_is_shown_after_both_accept(town):
    driver, passenger = await town.register(a_driver(), living_on_route())
    await ask(passenger)
    assert "a seat in" in passenger.last_message.text
    await driver.send("Blue <b>Fiat, AB12 CDE")
    await passenger.send("/rides")
    assert "Fiat" not in passenger.last_message.text

    await accept(passenger)

    assert "Blue <b>Fiat, AB12 CDE" in card(passenger, "Tue 22 Dec").text
    await passenger.press("match:2026-12-23")
    await accept(driver)
    assert sum("know your car?" in it.text for it in driver.messages) == 1


@on_sqlite_only
async def test_a_passengers_lateness_moves_nothing_if_the_driver_cannot_wait(town, pair):
    driver, passenger = pair
    await town.at("2026-12-22 07:30")
    pickup = tuesday_at(card(passenger, "Pickup at"), "Pickup at")

    for _ in range(3):
        await passenger.tap("10 minutes late")
    await driver.tap("I can’t wait")

    assert "can’t wait" in passenger.rings[-1].text
    assert tuesday_at(passenger.last_message, "Pickup at") == pickup


async def test_a_driver_may_leave_after_the_pickup_time_and_that_trip_is_not_charged(town, pair):
    driver, passenger = pair
    share, pickup = (
        cents(passenger.last_message, "Your share is"),
        tuesday_at(passenger.last_message, "Pickup at"),
    )
    await town.at("2026-12-22 07:45")
    await driver.tap("Mei isn’t here")
    assert "can’t see you" in passenger.rings[-1].text
    await driver.tap("Leaving without Mei")
    assert "wait until" in driver.last_message.text

    await town.go_to(pickup.replace(second=59))
    await driver.tap("Leaving without Mei")

    assert "has left without you" in passenger.rings[-1].text
    assert "keep looking" not in passenger.rings[-1].text
    await town.at(AFTER_THE_RIDE)
    assert 0.4 * share < await owed(passenger) < 0.6 * share


@pytest.mark.parametrize("reporter", [0, 1], ids=["driver", "passenger"])
async def test_either_side_can_say_afterwards_that_a_trip_did_not_happen(town, pair, reporter):
    await town.at(AFTER_THE_RIDE)
    before = await owed(pair[1])

    await pair[reporter].tap("A trip didn’t happen")
    await pair[reporter].tap("Trip to work")

    assert "didn’t happen, so it is not charged" in pair[1 - reporter].last_message.text
    assert 0.4 * before < await owed(pair[1]) < 0.6 * before


@on_sqlite_only
async def test_a_report_that_is_contested_goes_to_the_organiser(town, pair):
    driver, passenger = pair
    await town.admin.send("/admin")
    await town.at(AFTER_THE_RIDE)
    await driver.tap("A trip didn’t happen")
    await driver.tap("Trip to work")

    await passenger.tap("That’s not right")

    assert "which I dispute" in town.admin.last_message.text


@on_sqlite_only
async def test_the_second_no_show_reaches_the_organiser_and_the_first_does_not(town, pair):
    driver, passenger = pair
    await town.admin.send("/admin")
    await passenger.press("match:2026-12-23")
    await accept(driver, passenger)

    told = []
    for day in (22, 23):
        await town.at(f"2026-12-{day} 18:00")
        await driver.tap("A trip didn’t happen", card(driver, f"{day} Dec is over"))
        await driver.tap("Trip to work")
        told.append("Did not come" in town.admin.last_message.text)

    assert told == [False, True]


async def test_the_mornings_buttons_go_without_a_sound_once_everybody_is_at_work(town, pair):
    await town.at("2026-12-22 07:45")
    rings = [len(phone.rings) for phone in pair]
    assert all("I’m at work" in card(phone, "Trip to work").buttons for phone in pair)

    await town.at("2026-12-22 10:00")

    for phone in pair:
        assert not {"I’m at work", "On my way"} & set(card(phone, "Trip home").buttons)
        assert "Leave at another time" in card(phone, "Trip home").buttons
    assert [len(phone.rings) for phone in pair] == rings

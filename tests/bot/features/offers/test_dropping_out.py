import pytest

from tests.bot.features.steps import has_offer
from tests.bot.town import (
    a_driver,
    ask,
    choose,
    drivers_accept,
    heard,
    living_further_on,
    living_on_route,
    mark,
)


async def test_a_trip_that_was_given_up_is_not_offered_again_but_the_other_is_still_looked_after(town):
    driver, passenger = await town.pool(a_driver(), living_on_route())
    await choose(passenger, "/rides", "Can’t make it", "Trip home")
    second = await town.register(a_driver(name="Eve"))
    await ask(second)
    assert "No passengers" in second.last_message.text

    await choose(driver, "/rides", "Can’t make it", "The whole day")

    await drivers_accept(driver)
    assert "Eve’s car" in passenger.last_message.text
    assert "Trip home" not in passenger.last_message.text


async def test_the_trip_home_is_not_moved_to_a_time_that_is_gone(town):
    _, staying, last_out = await town.pool(
        a_driver(flex="40"), living_on_route(flex="40"), living_further_on(leave="17:25")
    )
    await town.at("2026-12-22 17:10")

    await choose(last_out, "/rides", "Can’t make it", "Yes, give it up")

    await staying.send("/rides")
    assert "17:25  Pickup" in staying.last_message.text


async def test_someone_who_left_their_car_at_home_gets_a_lift_back_when_the_driver_is_erased(town):
    driver, either = await town.pool(a_driver(), living_on_route(role="either"))
    await town.at("2026-12-22 12:00")
    before = mark(either)

    await choose(driver, "/delete", "Yes, delete everything")

    assert "No ride home" in heard(either, before)[-1]
    await town.register(a_driver(name="Eve", days="Tue"))
    await drivers_accept(either)
    assert has_offer(either)


async def test_changing_ones_flexibility_frees_a_seat_that_no_longer_fits(town):
    driver, passenger = await town.pool(a_driver(), living_on_route(arrive="08:15"))

    agreed = mark(driver)
    await choose(passenger, "/profile", "Flexibility")
    await passenger.send("5")

    assert "no longer in this car" in heard(driver, agreed)[0]


async def test_a_new_share_heads_the_card(town):
    _, staying, leaving = await town.pool(a_driver(), living_on_route(), living_on_route(name="Eve"))

    await choose(leaving, "/rides", "Can’t make it", "The whole day")

    news, card = staying.last_message.text.split("Tomorrow, Tue 22 Dec")
    assert "Your share is now" in news
    assert "Dan Drover" in card


async def test_a_driver_hears_when_a_new_wish_takes_a_passenger_off_the_trip_home(town):
    driver, passenger = await town.pool(a_driver(), living_on_route())
    await town.at("2026-12-22 12:00")
    told_driver, told_passenger = mark(driver), mark(passenger)

    await choose(passenger, "/profile", "Preferences", "Age range")
    await passenger.send("25-50")

    assert any("won’t ride home with you" in text for text in heard(driver, told_driver))
    assert any("can’t take you home" in text for text in heard(passenger, told_passenger))


@pytest.mark.parametrize(("leaver", "news"), [(0, "can’t take you home"), (1, "won’t ride home with you")])
async def test_a_trip_home_that_is_given_up_after_the_morning_is_news_to_the_other(town, leaver, news):
    phones = await town.pool(a_driver(), living_on_route())
    await town.at("2026-12-22 12:00")
    other = phones[1 - leaver]
    before = mark(other)

    await choose(phones[leaver], "/rides", "Can’t make it", "Yes, give it up")

    assert news in heard(other, before)[0]

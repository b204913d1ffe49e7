import pytest

from matching.commuter import Habit
from tests.bot.town import (
    a_driver,
    ask,
    choose,
    drivers_accept,
    living_further_on,
    living_off_route,
    living_on_route,
)


async def set_gender(phone, gender):
    await choose(phone, "/profile", "About me", "Gender", gender)


async def test_an_unstated_gender_is_left_out_of_restricted_cars_only(town):
    strict, unstated, woman = await town.register(a_driver(), living_on_route(), living_further_on())
    await choose(strict, "/profile", "Preferences", "Same gender only", "Yes", "Female")
    await set_gender(woman, "Female")

    await choose(strict, "/match", "See candidates")
    assert "1 candidate passes" in strict.last_message.text
    assert "Gender: 1" in strict.last_message.text
    assert strict.last_message.picture
    await ask(strict)
    assert "Ana" in strict.last_message.text
    assert "Mei" not in strict.last_message.text
    await town.register(a_driver(name="Eve"))
    await ask(unstated)
    assert "Eve’s car" in unstated.last_message.text


async def test_preferences_bind_between_passengers(town):
    driver, smoker, smoke_free = await town.register(a_driver(), living_on_route(), living_further_on())
    await choose(smoker, "/profile", "Preferences", "Smoking", "I smoke")
    await choose(smoke_free, "/profile", "Preferences", "Smoking", "Smoke-free")

    await ask(driver)

    assert "you drive 1 passenger" in driver.last_message.text


async def test_a_driver_can_keep_to_people_near_a_named_place(town):
    driver, *_ = await town.register(a_driver(), living_further_on(), living_off_route())
    await choose(driver, "/profile", "Preferences", "Pickup area", "Near a road or place")
    await driver.send("Town Hall")
    await driver.send("500 m")

    await choose(driver, "/match", "See candidates")

    assert "Pickup area: 1" in driver.last_message.text
    await ask(driver)
    assert "Ana" in driver.last_message.text
    assert "Pick up Tom" not in driver.last_message.text


@pytest.mark.parametrize("habit", Habit)
async def test_a_habit_keeps_apart_only_who_has_it_and_who_avoids_it(town, habit):
    driver, passenger = await town.register(a_driver(), living_on_route())
    for phone, stance in ((driver, "yes"), (passenger, "no")):
        await phone.press(f"form:{habit}:")
        await phone.send(stance)

    await ask(passenger)
    assert "Preferences rule out" in passenger.last_message.text
    await passenger.press(f"form:{habit}:")
    await passenger.tap("I don’t mind")
    await drivers_accept(passenger)

    assert "a seat in Dan’s car" in passenger.last_message.text

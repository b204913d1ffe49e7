import asyncio
import re

from tests.bot.features.steps import has_offer
from tests.bot.town import (
    a_driver,
    a_second_driver,
    accept,
    ask,
    choose,
    drivers_accept,
    living_further_on,
    living_off_route,
    living_on_route,
)


async def test_a_driver_chooses_the_size_of_the_team_and_is_sent_no_more(town):
    driver, near, other = await town.register(a_driver(), living_on_route(), living_further_on())

    await choose(driver, "/match", "1")
    assert "you drive 1 passenger." in driver.last_message.text
    await accept(driver)
    unasked = next(phone for phone in (near, other) if not has_offer(phone))
    await ask(unasked)

    assert "No car" in unasked.last_message.text


async def test_a_passenger_gets_a_free_seat_in_a_car_already_formed(town):
    driver, _ = await town.pool(a_driver(), living_on_route())
    late_comer = await town.register(living_further_on())

    await choose(late_comer, "/match", "Accept")

    assert "Confirmed" in late_comer.last_message.text
    assert "you drive 2 passengers" in driver.last_message.text


async def test_no_match_says_why_and_one_tap_applies_what_would_help(town):
    _, passenger = await town.register(a_driver(arrive="07:30", leave="17:25"), living_on_route(flex="10"))

    await ask(passenger)

    assert "other times" in passenger.last_message.text
    assert "would give you 1 match." in passenger.last_message.text
    await passenger.tap("Allow")
    await drivers_accept(passenger)
    assert has_offer(passenger)


async def test_two_drivers_who_ask_at_once_do_not_get_the_same_passenger(town):
    *drivers, _ = await town.register(a_driver(seats=1), a_second_driver(seats=1), living_on_route())

    await asyncio.gather(*(driver.send("/match") for driver in drivers))

    assert sorted("Pick up Mei" in driver.last_message.text for driver in drivers) == [False, True]


async def test_a_paused_member_is_no_candidate_until_they_resume(town):
    driver, passenger = await town.register(a_driver(seats=1), living_on_route())
    await choose(passenger, "/profile", "Pause matching")

    await ask(driver)
    assert "No passengers" in driver.last_message.text
    await passenger.tap("Resume matching")
    await ask(driver)

    assert "Pick up Mei" in driver.last_message.text


async def test_nobody_joins_a_confirmed_car_whose_detour_the_others_would_pay_for(town):
    await town.restart(driver_extra_minutes=60)
    driver, _ = await town.pool(a_driver(flex="45"), living_on_route(flex="45"))
    confirmed = driver.last_message
    aside = await town.register(
        living_off_route(home="Northgate School", work="Alderford University", flex="45")
    )

    await ask(aside)

    assert "would cost more than sharing saves" in aside.last_message.text
    assert driver.last_message is confirmed


async def test_a_driver_who_declined_gets_others_first_and_then_the_same_people_again(town):
    driver, *_ = await town.register(a_driver(seats=1), living_on_route(), living_further_on())
    offered = []

    for _ in range(3):
        await ask(driver)
        offered.append(re.search(r"Pick up (\w+)", driver.last_message.text)[1])
        await driver.tap("Decline")

    assert offered == ["Mei", "Ana", "Mei"]


async def test_a_driver_cannot_take_back_a_passengers_no(town):
    driver, unwilling, willing = await town.register(a_driver(), living_on_route(), living_further_on())
    await ask(driver)
    await accept(driver, willing)
    await unwilling.tap("Decline")
    await choose(driver, "/rides", "Can’t make it", "The whole day")
    await ask(unwilling)

    await ask(driver)
    await accept(driver)

    assert "a seat in Dan’s car" in willing.last_message.text
    assert "No car" in unwilling.last_message.text


async def test_more_flexibility_is_allowed_for_that_day_only(town):
    _, passenger = await town.register(a_driver(arrive="07:30", leave="17:25"), living_on_route(flex="10"))
    await ask(passenger)
    await passenger.tap("more that day")

    await passenger.press("match:2026-12-23")

    assert "No car for Wed 23 Dec" in passenger.last_message.text

import asyncio
import re

from storage.rides import days
from tests.bot.features.steps import OFFER, has_offer
from tests.bot.town import (
    a_driver,
    a_second_driver,
    accept,
    ask,
    choose,
    drivers_accept,
    heard,
    living_further_on,
    living_off_route,
    living_on_route,
    mark,
)


async def test_a_declined_seat_goes_to_the_next_best_passenger(town):
    driver, near, far = await town.register(a_driver(seats=1), living_on_route(), living_off_route())
    await driver.send("/match")
    await accept(driver)

    await near.tap("Decline")

    assert has_offer(far)
    assert "Tom takes the seat" in driver.last_message.text


async def test_a_driver_can_take_another_option_before_anybody_is_asked(town):
    driver, near, far = await town.register(a_driver(seats=1), living_on_route(), living_off_route())

    await choose(driver, "/match", "Other options", "Pool 1", "Accept")

    assert has_offer(far)
    assert "registered" in near.last_message.text


async def test_of_two_who_go_for_the_last_seat_at_once_one_has_it_and_the_other_is_matched_anew(town):
    *_, one, other = await town.register(
        a_driver(seats=1), a_second_driver(seats=1), living_on_route(), living_further_on()
    )

    await asyncio.gather(one.send("/match"), other.send("/match"))
    await drivers_accept(one)

    drivers = {re.search(r"a seat in (\w+)", phone.last_message.text)[1] for phone in (one, other)}
    assert drivers == {"Dan", "Eve"}


async def test_an_unanswered_offer_expires_and_everybody_concerned_is_told(town):
    driver, near, far = await town.register(a_driver(seats=1), living_on_route(), living_off_route())
    await choose(driver, "/match", "Accept")

    await town.later(minutes=58)
    assert has_offer(near)
    await town.later(minutes=3)

    assert "haven’t answered" in near.last_message.text
    assert "Pick up Tom" in driver.last_message.text
    assert has_offer(far)


async def test_silence_during_downtime_is_not_a_refusal(town):
    driver, near = await town.register(a_driver(seats=1), living_on_route())
    await choose(driver, "/match", "Accept")

    await town.stop()
    town.clock.jump_to(town.clock.now().replace(hour=15))
    await town.start()
    await accept(near)

    assert "Confirmed" in near.last_message.text


async def test_when_the_driver_cancels_each_passenger_is_told_once_and_matched_anew(town):
    driver, confirmed, undecided = await town.register(a_driver(), living_on_route(), living_further_on())
    await ask(driver)
    await accept(driver)
    await accept(confirmed)
    await town.register(a_second_driver())
    last_seen = {phone: mark(phone) for phone in (confirmed, undecided)}

    await choose(driver, "/rides", "Can’t make it", "The whole day")

    for phone, message in last_seen.items():
        assert "can’t drive you" in heard(phone, message)[-1]
    await drivers_accept(driver)
    for phone in last_seen:
        assert "Eve’s car" in phone.last_message.text


async def test_a_button_pressed_twice_or_after_the_ride_is_off_changes_nothing(town):
    driver, passenger = await town.register(a_driver(seats=1), living_on_route())
    await choose(driver, "/match", "Accept")
    accept, decline = map(passenger.last_message.data_of, OFFER)
    await passenger.press(accept)
    confirmed = driver.last_message

    for data in (accept, decline):
        await passenger.press(data)
        assert "already done" in passenger.last_message.text
    assert driver.last_message is confirmed

    await choose(driver, "/rides", "Can’t make it", "The whole day")
    await passenger.press(accept)
    assert "no longer in that ride" in passenger.last_message.text


async def test_accepting_an_offer_that_has_changed_shows_it_anew_and_accepts_nothing(town):
    driver, first, second = await town.register(a_driver(), living_on_route(), living_off_route())
    await ask(driver)
    await accept(driver)
    old = first.last_message.data_of("Accept")
    await second.tap("Decline")

    await first.press(old)

    assert "The offer has changed" in first.last_message.text
    assert has_offer(first)


async def test_a_declined_pairing_is_not_offered_again_that_date_but_is_the_next(town):
    driver, passenger = await town.register(a_driver(seats=1), living_on_route())
    await choose(driver, "/match", "Accept")
    await passenger.tap("Decline")
    assert "no passengers on Tue 22 Dec" in driver.last_message.text

    for phone in (driver, passenger):
        await ask(phone)
        assert "yet" in phone.last_message.text
    await passenger.tap("Another day")
    await passenger.tap("Wed 23 Dec")
    await drivers_accept(passenger)

    assert has_offer(passenger)


async def test_a_driver_who_deletes_the_account_or_blocks_the_bot_leaves_nobody_stranded(town):
    driver, *passengers = await town.pool(a_driver(), living_on_route(), living_further_on())
    second = await town.register(a_second_driver())
    since = [mark(phone) for phone in passengers]

    await choose(driver, "/delete", "Yes, delete everything")
    await drivers_accept(second)

    for phone, message in zip(passengers, since, strict=True):
        assert "Tue 22 Dec" in heard(phone, message)[0]
        assert "Eve’s car" in phone.last_message.text
    await second.block()
    for phone in passengers:
        assert "Your earlier seat on Tue 22 Dec is off" in phone.last_message.text
        assert "in line" in phone.last_message.text


async def test_nobody_can_act_on_another_persons_ride(town):
    driver, passenger = await town.pool(a_driver(seats=1), living_on_route())
    stranger = await town.register(living_off_route(days="Sun"))
    seat = passenger.last_message.data_of("Add to calendar").partition(":")[2]
    told = driver.last_message, passenger.last_message
    forged = [
        *(f"{verb}:{seat}" for verb in ("calendar", "keep", "which", "form:to-the-car")),
        *(f"{verb}:{seat}:0" for verb in ("accept", "decline", "instead")),
        *(f"give-up:{seat}:", f"late:{seat}:to_work:10", f"signal:{seat}:to_work:here", f"options:{seat}:0:"),
        *("accept", "accept:x:y", "size:9999-12-31:", "size:2026-12-22:-1", "form:register:", "::", "é"),
    ]

    for data in forged:
        await stranger.press(data)
        assert "out of date" in stranger.last_message.text, data

    assert (driver.last_message, passenger.last_message) == told


async def test_someone_who_will_do_either_can_ride_instead_of_driving(town):
    _, either, _ = await town.register(a_driver(), a_second_driver(role="either"), living_on_route())

    await choose(either, "/match", "1", "Other options", "Ride instead")
    await drivers_accept(either)

    assert "a seat in Dan’s car" in either.last_message.text


async def test_a_decline_loads_the_day_once(town, monkeypatch):
    driver, near, far = await town.register(a_driver(seats=1), living_on_route(), living_off_route())
    await ask(driver)
    await accept(driver)
    loads, snapshot = [], days.snapshot
    monkeypatch.setattr(days, "snapshot", lambda *args: loads.append(args) or snapshot(*args))

    await near.tap("Decline")

    assert has_offer(far)
    assert len(loads) == 1

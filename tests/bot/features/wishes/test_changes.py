"""A typed wish is shown back, and only its first button changes anything."""

from datetime import date, time

import pytest

from bot.core import workdays
from storage.models.member import Hours
from storage.people import members
from storage.rides import rides
from tests.bot.features.steps import card, has_offer, on_sqlite_only
from tests.bot.town import (
    a_driver,
    a_second_driver,
    accept,
    ask,
    drivers_accept,
    heard,
    living_on_route,
    mark,
)

pytestmark = on_sqlite_only
TUESDAY = date(2026, 12, 22)


async def confirm(phone):
    await phone.tap(phone.last_message.buttons[0], phone.last_message)


async def stored(town, phone):
    return await town.database.read(members.get, phone.id), await town.database.read(
        rides.ever_with, phone.id
    )


async def hours_on(town, phone, day):
    return workdays.hours_on((await stored(town, phone))[0].commute, day, town.context.everyone)


async def test_nothing_changes_until_the_first_button_is_tapped(town):
    driver, passenger = await town.pool(a_driver(), living_on_route())
    before, told = await stored(town, passenger), mark(driver)

    for text in (
        "stop",
        "I've moved",
        "I can drive tomorrow",
        "tomorrow 9 to 6",
        "sick, not coming tomorrow",
        "yes",
    ):
        await passenger.send(text)
        assert (await stored(town, passenger), heard(driver, told)) == (before, [])

    assert "Cancel both trips on Tue 22 Dec?\nI’ll tell Dan." in passenger.last_message.text
    assert "Please tap the first button" in passenger.last_message.text
    await confirm(passenger)
    assert await hours_on(town, passenger, TUESDAY) is None
    assert "Mei" in driver.last_message.text


async def test_a_typed_no_drops_the_wish_and_a_denial_proposes_nothing(town):
    _, passenger = await town.pool(a_driver(), living_on_route())
    await passenger.send("wfh tomorrow")
    await passenger.send("no")
    assert passenger.last_message.text == "OK. Nothing has changed."

    await passenger.send("I'm not sick, see you at 8")

    assert not any("Cancel" in it for it in passenger.last_message.buttons)


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("en", "on hols from the 28th to the 31st 🏖"),
        ("es", "del 28 al 31 de vacaciones"),
        ("ru", "с 28 по 31 декабря я в отпуске"),
        ("zh", "28号到31号休假"),
    ],
)
async def test_a_range_of_days_is_taken_off(town, language, text):
    member = await town.register(living_on_route(language=language))
    await member.send(text)
    await confirm(member)

    (change,) = (await stored(town, member))[0].commute.changes
    assert (change.first, change.last, change.hours) == (date(2026, 12, 28), date(2026, 12, 31), None)


async def test_one_trip_is_cancelled_and_the_other_stands(town):
    _, passenger = await town.pool(a_driver(), living_on_route())
    await passenger.send("don't need a lift home tomorrow")
    await confirm(passenger)

    (ride,) = (await stored(town, passenger))[1]
    assert list(ride.visits_of(passenger.id)) == ["to_work"]


async def test_at_work_only_the_trip_home_is_left_to_cancel_and_tomorrow_is_offered_too(town):
    _, passenger = await town.pool(a_driver(), living_on_route())
    await town.at("2026-12-22 11:00")
    await passenger.send("I'm sick")

    assert passenger.last_message.buttons[:2] == ["No trip home on Tue 22 Dec", "Cancel Wed 23 Dec"]
    await confirm(passenger)
    (ride,) = (await stored(town, passenger))[1]
    assert list(ride.visits_of(passenger.id)) == ["to_work"]


async def test_other_times_hold_for_that_day_and_keep_the_time_that_was_not_named(town):
    member = await town.register(living_on_route())
    await member.send("finishing at 4ish tomorow")
    assert "Tue 22 Dec only: leaving work at 16:00" in member.last_message.text
    await confirm(member)

    assert await hours_on(town, member, TUESDAY) == Hours(time(8), time(16))
    assert await hours_on(town, member, date(2026, 12, 23)) == Hours(time(8), time(17))


async def test_a_driver_whose_car_has_broken_down_gets_a_seat_and_so_does_their_passenger(town):
    driver, passenger = await town.pool(a_driver(home="Millbrook Shopping Centre"), living_on_route())
    await town.register(a_driver(name="Eve Elgar"))

    await driver.send("my car won't start, can't drive tomorrow")
    assert "I’ll tell Mei" in driver.last_message.text
    await confirm(driver)
    await drivers_accept(driver)

    assert all("Eve’s car" in card(it, "Tue 22 Dec:").text for it in (driver, passenger))
    assert (await stored(town, driver))[0].commute.role == "driver"


async def test_a_car_that_breaks_down_at_work_leaves_nobody_there(town):
    driver, passenger = await town.pool(a_driver(home="Millbrook Shopping Centre"), living_on_route())
    await town.register(a_driver(name="Eve Elgar"))
    await town.at("2026-12-22 13:00")

    await driver.send("the car has broken down")
    await confirm(driver)
    await drivers_accept(driver)

    assert all("Eve" in card(it, "Tue 22 Dec:").text and has_offer(it) for it in (driver, passenger))


async def test_a_passenger_can_drive_for_one_day(town):
    willing, passenger = await town.register(a_driver(role="passenger"), living_on_route())
    await willing.send("I can drive tomorrow")
    await confirm(willing)
    await accept(willing)

    assert "a seat in Dan’s car" in passenger.last_message.text


async def test_needing_a_ride_undoes_a_day_off(town):
    _, passenger = await town.register(a_second_driver(), living_on_route())
    for text in ("off tomorrow", "I need a lift tomorrow after all"):
        await passenger.send(text)
        await confirm(passenger)
    await drivers_accept(passenger)

    assert "Tue 22 Dec: a seat in Eve’s car" in passenger.last_message.text


async def test_yes_and_no_answer_the_open_offer(town):
    driver, passenger = await town.register(a_driver(), living_on_route())
    await ask(driver)
    await driver.send("yes please")
    await confirm(driver)
    await passenger.send("nah")
    assert passenger.last_message.buttons[0] == "Decline"

    await passenger.send("/rides")
    await passenger.send("👍")
    await confirm(passenger)

    assert "Confirmed" in card(passenger, "you ride with Dan").text


async def test_a_typed_yes_counts_after_the_offer_has_lapsed(town):
    driver, passenger = await town.register(a_driver(), living_on_route())
    await ask(passenger)
    await town.later(hours=2)

    await passenger.send("ok")
    await confirm(passenger)

    assert "Confirmed" in card(driver, "you drive").text


async def test_a_doubtful_yes_has_the_open_offer_among_its_guesses(town):
    _, passenger = await town.register(a_driver(), living_on_route())
    await ask(passenger)

    await passenger.send("yes if it is still free")
    await passenger.tap("Accept", passenger.last_message)

    assert "Confirmed" in card(passenger, "you ride with Dan").text


async def test_stop_pauses_and_im_back_resumes(town):
    member = await town.register(living_on_route())
    for text, paused in (("stop", True), ("I'm back", False)):
        await member.send(text)
        await confirm(member)
        assert (await stored(town, member))[0].paused is paused


async def test_being_sick_is_heard_in_the_middle_of_another_question(town):
    member = await town.register(living_on_route())
    await member.press("form:flex:")
    await member.send("I'm sick tomorrow")

    assert member.last_message.buttons[0] == "Cancel Tue 22 Dec"


@pytest.mark.parametrize(
    "data", ["off:20261201,0-0:", "off:20261341,0-0:", "off:x:", "hours:20261222,0-0:2575:"]
)
async def test_a_stale_or_altered_button_changes_nothing(town, data):
    member = await town.register(living_on_route())
    before = await stored(town, member)
    await member.press(data)

    assert "out of date" in member.last_message.text
    assert await stored(town, member) == before


async def test_whoever_writes_that_they_are_leaving_is_shown_the_way_out(town):
    phone = await town.register(living_on_route())

    for text in ("please delete my data", "I want to leave the carpool", "удалите меня, пожалуйста"):
        await phone.send(text)
        assert "Erase my data" in phone.last_message.buttons
    await phone.tap("Erase my data")

    assert "Yes, delete everything" in phone.last_message.buttons

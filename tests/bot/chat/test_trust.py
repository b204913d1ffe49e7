import json
import re

import pytest
from icalendar import Calendar
from sqlalchemy import select

from geo.pictures import blur
from matching.commuter import Habit
from storage import members, rides
from storage.migrations import whole_schema
from tests.bot.town import a_driver, ask, choose, heard, living_further_on, living_off_route, living_on_route

AFTER_THE_RIDE = "2026-12-22 18:00"


def everything_stored(connection):
    return repr([connection.execute(select(table)).all() for table in whole_schema().tables.values()])


async def set_gender(phone, gender):
    await choose(phone, "/profile", "About me", "Gender", gender)


async def test_an_offer_shows_no_house_number_exact_point_or_contact_until_both_accept(town):
    driver, passenger = await town.register(a_driver(seats=1), living_on_route(home="12 High Street"))
    await choose(passenger, "/profile", "About me", "Phone")
    await passenger.send_contact("+447700900123")
    lat, lon = (await town.database.read(members.get, passenger.id)).commute.home.point
    secrets = ["12 High", "Marsh", "+447700900123", f"{lat:.6f},{lon:.6f}"]

    await choose(driver, "/match", "Accept")
    await driver.send("/rides")
    before = " ".join(f"{message.text} {message.links}" for message in driver.messages)
    await passenger.tap("Accept")

    after = f"{driver.last_message.text} {driver.last_message.links}"
    assert [secret for secret in secrets if secret in before] == []
    assert [secret for secret in secrets if secret in after] == secrets


async def test_the_picture_of_an_offer_is_the_same_for_two_doors_in_one_block(town):
    driver, passenger = await town.register(a_driver(seats=1), living_on_route())
    await driver.send("/match")
    first = driver.last_message.picture
    from_centre = blur((await town.database.read(members.get, passenger.id)).commute.home.point)

    await choose(passenger, "/profile", "Home")
    await passenger.send_location(from_centre.lat + 0.0003, from_centre.lon - 0.0005)
    await driver.send("/rides")

    assert driver.last_message.picture == first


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
    driver, *_ = await town.register(a_driver(), living_on_route(), living_off_route())
    await choose(driver, "/profile", "Preferences", "Pickup area", "Near a road or place")
    await driver.send("Town Hall")
    await driver.tap("1 km")

    await choose(driver, "/match", "See candidates")

    assert "Pickup area: 1" in driver.last_message.text
    await ask(driver)
    assert "Pick up Tom" not in driver.last_message.text


async def test_a_member_without_a_username_is_reached_through_the_bot_and_text_stays_text(town):
    name, words = "<b>A & B_*", "<i>=1+1</i> {name} & co"
    driver, passenger = await town.pool(a_driver(), living_on_route(name=name))
    assert passenger.account.username is None
    assert f"Pick up {name}," in driver.last_message.text

    await driver.tap("Message the car")
    await driver.send(words)
    await driver.tap("Add to calendar")

    assert passenger.last_message.text.endswith(words)
    assert name in Calendar.from_ical(driver.last_message.document.content).walk("VEVENT")[0]["description"]


async def test_never_again_holds_both_ways_and_is_not_revealed(town):
    driver, passenger = await town.pool(a_driver(seats=1), living_on_route())
    await town.at(AFTER_THE_RIDE)
    before = driver.last_message

    await passenger.tap("Never again")

    assert driver.last_message is before
    for phone in (driver, passenger):
        await ask(phone)
        assert "aren’t available" in phone.last_message.text


async def test_a_favourite_is_preferred_to_a_slightly_better_fit(town):
    driver, favourite = await town.pool(a_driver(seats=1), living_further_on())
    await town.at(AFTER_THE_RIDE)
    lat, lon = (await town.database.read(members.get, favourite.id)).commute.home.point
    await town.register(living_on_route(home=(lat, lon - 0.001)))
    await driver.press("match:2026-12-23")
    assert "Mei" in driver.last_message.text

    await driver.tap("Again")
    await driver.press("match:2026-12-24")

    assert "Ana" in driver.last_message.text


async def test_a_report_reaches_the_organiser_who_can_suspend_and_reinstate(town):
    await town.admin.send("/admin")
    driver, passenger = await town.pool(a_driver(), living_on_route())
    await choose(passenger, "/profile", "Companions", "Dan", "Report to the organiser")
    await passenger.send("He ran a red light.")

    assert "He ran a red light." in town.admin.last_message.text
    await town.admin.tap("Suspend Dan")
    await ask(driver)
    assert "suspended" in driver.last_message.text
    await choose(town.admin, "/admin", "Reports", "Suspended members", "Reinstate Dan")
    assert "lifted" in driver.last_message.text


async def test_shares_become_balances_that_only_the_one_who_is_owed_can_settle(town):
    driver, passenger = await town.pool(a_driver(), living_on_route())
    share = re.search(r"Your share is (€\d+\.\d\d)", passenger.last_message.text)[1]
    await town.at(AFTER_THE_RIDE)

    await passenger.send("/balance")
    assert f"You owe Dan Drover {share}." in passenger.last_message.text
    await passenger.press(passenger.last_message.data_of("I’ve paid Dan Drover").replace("paid", "settle", 1))
    assert "I did nothing" in passenger.last_message.text
    await passenger.tap("I’ve paid")
    await driver.tap("has paid me")

    for phone in (driver, passenger):
        assert f"{share} with" in phone.last_message.text
        await phone.send("/balance")
        assert "You owe nothing" in phone.last_message.text
    await passenger.send("/stats")
    assert "Days as a passenger: 1" in passenger.last_message.text


async def test_an_export_has_ones_own_data_and_nobody_elses_places(town):
    _, passenger = await town.pool(a_driver(), living_on_route())
    await town.at(AFTER_THE_RIDE)

    await passenger.send("/export")

    content = passenger.last_message.document.content
    data = json.loads(content)
    assert data["profile"]["commute"]["home"]["label"] == "Market Square"
    assert data["rides"][0]["share_cents"] == -data["balances"][0]["cents_owed_to_you"] > 0
    assert b"Park and Ride" not in content


async def test_delete_leaves_nothing_even_in_messages_that_wait_for_others(town):
    driver, other = await town.pool(a_driver(), living_further_on())
    leaver = town.telegram.phone(987654321, "Zuleika Quince")
    for answer in (
        "/start",
        "passenger",
        "Market Square",
        "Larkhill Science Park",
        "weekdays",
        "8",
        "17",
        "20",
    ):
        await leaver.send(answer)
    await choose(leaver, "/match", "Accept")
    await leaver.press("match:2026-12-25")
    for phone in (leaver, driver):
        await phone.tap("Accept")
    await town.at("2026-12-22 23:00")
    asleep = driver.last_message
    await choose(leaver, "/rides", "Can’t make it", "The whole day")
    assert driver.last_message is asleep
    traces = ["Zuleika", "987654321", "Market Square"]
    kept = await town.database.read(everything_stored)
    assert all(trace in kept for trace in traces)

    await choose(leaver, "/delete", "Yes, delete everything")

    kept = await town.database.read(everything_stored)
    assert [trace for trace in traces if trace in kept] == []
    await town.at("2026-12-23 07:01")
    for news in ("no longer kept", "Someone has left this ride"):
        assert any(news in text for text in heard(driver, asleep))
    assert len(await town.database.read(rides.ever_with, other.id)) >= 1


async def test_old_rides_are_purged_and_balances_stay(town):
    _, passenger = await town.pool(a_driver(), living_on_route())
    await town.at(AFTER_THE_RIDE)
    await passenger.send("/pause")

    await town.later(days=91)

    assert await town.database.read(rides.ever_with, passenger.id) == []
    await passenger.send("/balance")
    assert "You owe Dan" in passenger.last_message.text


async def test_an_old_delete_button_asks_again(town):
    phone = await town.register(living_on_route())
    await phone.send("/delete")
    await town.later(hours=1)

    await phone.tap("Yes, delete everything")

    assert "Erase everything" in phone.last_message.text
    assert await town.database.read(members.get, phone.id)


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

    assert "a seat in Dan’s car" in passenger.last_message.text

import json

from sqlalchemy import select

from geo.pictures import blur
from storage.migrations import whole_schema
from storage.people import members
from storage.rides import rides
from tests.bot.features.steps import AFTER_THE_RIDE
from tests.bot.town import (
    a_driver,
    accept,
    choose,
    heard,
    living_further_on,
    living_on_route,
    mark,
)


def everything_stored(connection):
    return repr([connection.execute(select(table)).all() for table in whole_schema().tables.values()])


async def test_an_offer_shows_no_house_number_exact_point_or_contact_until_both_accept(town):
    driver, passenger = await town.register(a_driver(seats=1), living_on_route(home="12 High Street"))
    await choose(passenger, "/profile", "About me", "Phone")
    await passenger.send_contact("+447700900123")
    lat, lon = (await town.database.read(members.get, passenger.id)).commute.home.point
    secrets = ["12 High", "Marsh", "+447700900123", f"{lat:.6f},{lon:.6f}"]

    await choose(driver, "/match", "Accept")
    await driver.send("/rides")
    before = " ".join(f"{message.text} {message.links}" for message in driver.messages)
    await accept(passenger)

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
    await accept(driver, leaver)
    await town.at("2026-12-22 23:00")
    asleep = mark(driver)
    await choose(leaver, "/rides", "Message the car")
    await leaver.send("Ring at Quince")
    assert heard(driver, asleep) == []
    traces = ["Zuleika", "987654321", "Market Square"]
    kept = await town.database.read(everything_stored)
    assert all(trace in kept for trace in traces)

    await choose(leaver, "/delete", "Yes, delete everything")

    kept = await town.database.read(everything_stored)
    assert [trace for trace in traces if trace in kept] == []
    await town.at("2026-12-23 07:01")
    assert any("no longer kept" in text for text in heard(driver, asleep))
    assert not any("Ring at" in text for text in heard(driver, asleep))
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

import re

import pytest

from storage.people import members
from tests.bot.features.privacy.test_who_sees_what import everything_stored
from tests.bot.features.steps import card, on_sqlite_only
from tests.bot.town import (
    a_driver,
    accept,
    ask,
    living_further_on,
    living_off_route,
    living_on_route,
)


def car_on(phone):
    shown = [it.attachment["location"] for it in phone.messages if "location" in it.attachment]
    return [(it["latitude"], it["longitude"]) for it in shown if "live_period" in it]


def minutes(phone):
    return int(re.search(r"is (\d+) min away", card(phone, "Tue 22 Dec").text)[1])


async def home_of(town, phone):
    return tuple((await town.database.read(members.get, phone.id)).commute.home.point)


@pytest.fixture
async def car(town):
    phones = await town.pool(a_driver(), living_on_route(), living_further_on())
    await town.at("2026-12-22 07:40")
    return phones


async def test_passengers_see_the_car_move_and_hear_once_when_it_is_near(town, car):
    driver, first, _ = car
    start, stop = await home_of(town, driver), await home_of(town, first)
    shared = await driver.send_location(*start, live=True)
    far, rings = minutes(first), len(first.rings)

    for share in (0.8, 0.85, 0.9):
        point = tuple(a + (b - a) * share for a, b in zip(start, stop, strict=True))
        await driver.move(shared, *point)

    assert car_on(first) == [pytest.approx(point)]
    assert minutes(first) < far
    assert len(first.rings) == rings + 1


@on_sqlite_only
async def test_it_is_shared_only_with_that_trips_passengers_until_each_is_picked_up(town, car):
    driver, first, second = car
    stranger = await town.register(living_off_route(arrive="13:00", leave="21:00"))
    start = await home_of(town, driver)
    shared = await driver.send_location(*start, live=True)

    await driver.tap("Picked up Mei")
    await driver.move(shared, *await home_of(town, first))

    assert [len(car_on(it)) for it in (first, second, stranger)] == [0, 1, 0]
    await driver.move(shared, *start, sharing=False)
    assert car_on(second) == []


@on_sqlite_only
async def test_a_car_that_has_stopped_at_the_door_and_gone_on_is_no_longer_shown(town, car):
    driver, first, second = car
    shared = await driver.send_location(*await home_of(town, first), live=True)
    assert car_on(first)

    await driver.move(shared, *await home_of(town, second))

    assert car_on(first) == []


@on_sqlite_only
async def test_a_passenger_who_has_not_accepted_sees_nothing_and_nor_does_anybody_hours_before(town):
    driver, agreed, undecided = await town.register(a_driver(), living_on_route(), living_further_on())
    start = await home_of(town, driver)
    await town.at("2026-12-22 05:00")
    await ask(driver)
    await accept(driver, agreed)
    shared = await driver.send_location(*start, live=True)
    assert car_on(agreed) == []

    await town.at("2026-12-22 07:20")
    await driver.move(shared, *start)

    assert [len(car_on(it)) for it in (agreed, undecided)] == [1, 0]


async def test_no_position_is_kept(town, car):
    driver, first, _ = car
    lat, lon = await home_of(town, driver)
    point = (round(lat, 3) + 0.000123, round(lon, 3) + 0.000321)

    await driver.send_location(*point, live=True)

    assert car_on(first)
    assert f"{point[0]:.5f}" not in await town.database.read(everything_stored)

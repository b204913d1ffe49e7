from datetime import date

import pytest

from storage.rides import rides
from tests.bot.features.steps import card, has_offer, on_sqlite_only
from tests.bot.town import (
    a_driver,
    a_second_driver,
    accept,
    choose,
    heard,
    living_further_on,
    living_on_route,
    mark,
)


@pytest.fixture
async def week(town):
    await town.restart(days_ahead=7)
    return town


@pytest.fixture
async def regulars(week):
    phones = await week.register(a_driver(seats=2), living_on_route())
    for phone in phones:
        await phone.tap("Accept")
    return phones


async def agreed_days(town, phone):
    found = await town.database.read(rides.open_for, phone.id)
    return sorted(ride.date.day for ride in found if ride.seat_of(phone.id) in ride.agreed)


async def test_a_car_is_looked_for_on_registering_and_its_driver_is_asked_first(week):
    driver, passenger = await week.register(a_driver(), living_on_route())

    assert "you drive 1 passenger" in driver.last_message.text
    assert not any("Dan" in it.text for it in passenger.messages)
    await driver.tap("Accept")
    assert "a seat in Dan’s car" in passenger.last_message.text


async def test_one_yes_each_settles_the_days_ahead_and_no_later_day_asks_or_rings(week, regulars):
    assert await agreed_days(week, regulars[1]) == [22, 23, 24, 25, 28]
    await week.at("2026-12-22 18:50")
    rings = [len(phone.rings) for phone in regulars]

    await week.at("2026-12-22 19:01")

    assert 29 in await agreed_days(week, regulars[1])
    assert [len(phone.rings) for phone in regulars] == rings
    assert "Confirmed: this is your regular car" in card(regulars[1], "Wed 23 Dec").text


@on_sqlite_only
async def test_only_this_day_settles_no_other(week):
    phones = await week.register(a_driver(), living_on_route())

    await accept(*phones)

    assert await agreed_days(week, phones[1]) == [22]


@on_sqlite_only
async def test_a_regular_car_is_for_the_days_that_both_travel(week):
    phones = await week.register(a_driver(days="Tue Thu Fri"), living_on_route(days="Tue Wed Thu"))

    for phone in phones:
        await phone.tap("Accept")

    assert await agreed_days(week, phones[1]) == [22, 24]


async def test_a_day_is_skipped_in_one_tap_and_the_others_stand(week, regulars):
    await regulars[1].tap("Skip this day", card(regulars[1], "Tue 22 Dec"))
    await week.at("2026-12-21 19:01")

    assert await agreed_days(week, regulars[1]) == [23, 24, 25, 28]


async def test_a_driver_is_asked_before_somebody_joins_a_regular_car(week, regulars):
    driver, _ = regulars
    newcomer = await week.register(living_further_on())
    assert "May they join your regular car?" in driver.last_message.text
    assert not has_offer(newcomer)

    await driver.tap("Yes, regularly")
    await newcomer.tap("Accept")

    assert await agreed_days(week, newcomer) == [22, 23, 24, 25, 28]


@on_sqlite_only
async def test_a_regular_car_is_not_changed_for_somebody_who_has_a_car(week, regulars):
    settled = mark(regulars[0])

    await week.register(living_further_on(role="either"))
    await week.at("2026-12-21 19:01")

    assert not any("Ana" in text for text in heard(regulars[0], settled))


@on_sqlite_only
async def test_a_driver_who_waits_for_an_answer_is_offered_no_other_day(week):
    *_, driver = await week.register(living_on_route(), living_further_on(), a_driver(seats=1))

    await driver.tap("Accept")

    assert [it.date for it in await week.database.read(rides.open_for, driver.id)] == [date(2026, 12, 22)]


async def test_whoever_loses_their_car_for_a_day_goes_straight_to_a_back_up(week, regulars):
    driver, passenger = regulars
    spare = await week.register(a_second_driver())

    await driver.tap("Skip this day", card(driver, "Tue 22 Dec"))
    await accept(spare, passenger)

    assert "Tue 22 Dec: you ride with Eve" in passenger.last_message.text
    assert {it.driver_id for it in await week.database.read(rides.open_for, passenger.id)} == {
        driver.id,
        spare.id,
    }


@on_sqlite_only
async def test_regulars_who_will_do_either_take_turns_at_the_wheel(week):
    phones = await week.register(a_driver(role="either"), a_driver(name="Eve", role="either"))
    for phone in sorted(phones, key=has_offer, reverse=True):
        await phone.tap("Accept")

    drivers = [it.driver_id for it in await week.database.read(rides.open_for, phones[0].id)]

    assert sorted(drivers.count(phone.id) for phone in phones) == [2, 3]


@on_sqlite_only
async def test_ending_a_regular_car_frees_its_later_days(week, regulars):
    await week.at("2026-12-21 19:01")

    await choose(regulars[0], "/week", "End regular car")

    assert await agreed_days(week, regulars[1]) == [22]

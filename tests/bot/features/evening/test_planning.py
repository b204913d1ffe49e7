import re
from datetime import date

import pytest

from bot.features.evening import day_plan
from storage.people import members
from storage.rides import rides
from tests.bot.features.steps import card
from tests.bot.town import (
    a_driver,
    accept,
    ask,
    choose,
    drivers_accept,
    living_further_on,
    living_off_route,
    living_on_route,
)
from tests.storage.queries import rides_on

TUESDAY = date(2026, 12, 22)


@pytest.fixture
def database_target(sqlite_target):
    """Each run starts a solver, which no database changes."""
    return sqlite_target


async def west_of(town, phone, degrees):
    """A home further from work, whose owner gains more from a lift."""
    lat, lon = (await town.database.read(members.get, phone.id)).commute.home.point
    return lat, lon - degrees


@pytest.mark.parametrize(
    ("rode_yesterday", "degrees", "chosen"),
    [(False, 0.004, "Mei"), (True, 0.0003, "Ana"), (True, 0.014, "Mei")],
)
async def test_yesterdays_pool_is_preferred_only_when_nearly_as_good(town, rode_yesterday, degrees, chosen):
    await town.at("2026-12-21 18:00")
    driver, regular = await town.register(
        a_driver(seats=1, days="Tue Wed"), living_further_on(days="Tue Wed")
    )
    await choose(driver, "/match", "Only this day")
    await regular.tap("Only this day" if rode_yesterday else "Decline")
    await town.register(living_on_route(home=await west_of(town, regular, degrees), days="Wed"))

    await town.at("2026-12-22 19:00")

    assert f"Pick up {chosen}" in card(driver, "Wed 23 Dec").text


async def test_neighbours_who_will_do_either_take_turns_at_the_wheel(town):
    nearer = await town.register(living_on_route(role="either"))
    further = await town.register(a_driver(role="either", home=await west_of(town, nearer, 0.0003)))
    turns = {nearer: 0, further: 0}

    for day in range(21, 25):
        await town.at(f"2026-12-{day} 19:00")
        (driver,) = (it for it in turns if any("Decline" in shown.buttons for shown in it.messages))
        turns[driver] += 1
        await accept(driver, *(turns.keys() - {driver}))

    assert list(turns.values()) == [2, 2]


async def test_a_confirmed_ride_stays_although_swapping_passengers_would_be_better(town):
    await town.pool(a_driver(seats=1), living_off_route())
    (confirmed,) = await town.database.read(rides_on, TUESDAY)
    _, newcomer = await town.register(a_driver(name="Eve"), living_on_route())

    await town.at("2026-12-21 19:00")

    assert await town.database.read(rides.get, confirmed.id) == confirmed
    await drivers_accept(newcomer)
    assert "Eve’s car" in newcomer.last_message.text


async def test_a_free_seat_in_a_confirmed_car_is_offered_and_no_solver_is_started_for_that(town, monkeypatch):
    monkeypatch.delattr(day_plan, "run_in_subprocess")
    _, aboard = await town.pool(a_driver(seats=2), living_on_route())
    left_over = await town.register(living_further_on(), living_further_on(name="Ben"))

    await town.at("2026-12-21 19:00")

    answers = [re.search("a seat in Dan’s car|No car", phone.last_message.text)[0] for phone in left_over]
    assert answers == ["a seat in Dan’s car", "No car"]
    assert (await town.database.read(rides.open_for, aboard.id))[0].seat_of(aboard.id).accepted


async def test_someone_held_for_a_car_during_the_run_gets_their_answer_when_it_falls_through(town):
    driver, passenger = await town.register(a_driver(), living_on_route())
    await town.at("2026-12-21 18:55")
    await ask(driver)
    await town.at("2026-12-21 19:00")

    await driver.tap("Decline")

    assert "No car for Tue 22 Dec" in passenger.last_message.text


async def test_a_standing_pool_is_kept_from_others_who_ask_before_the_run(town):
    driver, regular = await town.pool(a_driver(seats=1), living_further_on())
    for phone in (driver, regular):
        await phone.tap("Keep this pool")
    stranger = await town.register(living_on_route())

    await stranger.press("match:2026-12-23")
    assert "No car" in stranger.last_message.text
    await regular.press("match:2026-12-23")

    for phone in (driver, regular):
        await phone.send("/rides")
        assert "your regular car" in card(phone, "Wed 23 Dec").text

"""Rules of the manual at their edges, and guards that stand behind a first one."""

from dataclasses import replace

import pytest

from bot.core.unit_of_work import run_unit
from bot.features.rides import cards
from bot.features.rides.day import Day
from bot.features.rides.two_cars import release_held
from matching.commuter import Direction
from storage.models.ride import SeatState
from storage.rides import rides
from tests.bot.features.steps import on_sqlite_only
from tests.bot.town import a_driver, choose, living_further_on, living_on_route

pytestmark = on_sqlite_only


@pytest.mark.parametrize(("arrival", "rings"), [("07:58", 0), ("07:56", 1)])
async def test_a_pickup_rings_once_it_is_three_minutes_earlier(town, arrival, rings):
    driver, passenger = await town.pool(a_driver(), living_on_route())
    await town.at("2026-12-21 19:01")
    before = len(passenger.rings)

    await choose(driver, "/profile", "Arrival")
    await driver.send(arrival)

    assert "Your pickup is now" in passenger.last_message.text
    assert len(passenger.rings) - before == rings


@pytest.mark.parametrize(("lost", "rings"), [("The whole day", 1), ("Trip home", 0)])
async def test_at_night_only_the_loss_of_the_mornings_ride_rings(town, lost, rings):
    driver, passenger = await town.pool(a_driver(), living_on_route())
    await town.at("2026-12-21 23:00")
    before = len(passenger.rings)

    (ride,) = await town.database.read(rides.open_for, driver.id)
    await driver.press(f"which:{ride.driver.id}")
    await driver.tap(lost)

    assert len(passenger.rings) - before == rings


async def test_a_regular_car_goes_on_under_a_limit_that_its_detour_exceeds(town):
    await town.restart(driver_extra_minutes=30, days_ahead=7)
    driver, passenger = await town.register(
        a_driver(home="Town Hall", flex="60"), living_on_route(home="Millbrook Shopping Centre", flex="60")
    )
    for phone in (driver, passenger):
        await phone.tap("Accept")
    await town.restart(driver_extra_minutes=3)

    await town.at("2026-12-22 19:01")

    assert 29 in [it.date.day for it in await town.database.read(rides.open_for, passenger.id) if it.agreed]


@pytest.mark.parametrize(
    ("direction", "state"), [(Direction.TO_WORK, SeatState.HELD), (Direction.TO_HOME, SeatState.OFFERED)]
)
async def test_a_seat_to_work_is_not_offered_while_its_passenger_has_no_way_home(town, direction, state):
    _, passenger = await town.pool(a_driver(), living_on_route())
    (ride,) = await town.database.read(rides.open_for, passenger.id)
    seat = replace(ride.seat_of(passenger.id), state=SeatState.HELD, directions=frozenset([direction]))

    async def release(unit):
        return await release_held(unit, await Day.of(unit, ride), replace(ride, seats=(ride.driver, seat)))

    after, _ = await run_unit(town.context, release)

    assert after.seat_of(passenger.id).state is state


async def test_a_view_holds_another_members_door_only_if_it_is_the_drivers(town):
    phones = await town.pool(a_driver(), living_on_route(), living_further_on())
    (ride,) = await town.database.read(rides.open_for, phones[0].id)

    async def doors_known(unit):
        day = await Day.of(unit, ride)
        views = [cards.view_of(unit, day, ride, ride.seat_of(it.id)) for it in phones]
        # The first three stops to work are the homes.
        return [{it.member_id for it in view.stops(ride.trips[0])[:3] if it.exact} for view in views]

    driver, first, second = (it.id for it in phones)
    assert await run_unit(town.context, doors_known) == [{driver, first, second}, {first}, {second}]

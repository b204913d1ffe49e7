import random
import re
from dataclasses import replace

import pytest

from bot.core.members import save_member
from bot.core.unit_of_work import run_unit
from geo.sphere import metres_between
from geo.town.terrain import Terrain
from storage.models.member import Preferences
from storage.people import members
from storage.rides import rides
from tests.bot.features.figures import tuesday_at
from tests.bot.features.steps import has_offer, on_sqlite_only, type_in
from tests.bot.town import a_driver, accept, ask, choose, drivers_accept, living_on_route

pytestmark = on_sqlite_only

to_point = Terrain(random.Random(0)).point
# Two blocks north of the main road.
HOME = tuple(to_point((-20, 4.3)))
ON_FOOT = "Set out on foot"


@pytest.fixture
async def pair(town):
    return await town.register(a_driver(), living_on_route(home=HOME))


async def test_one_tap_on_an_offer_moves_the_pickup_to_a_meeting_point(pair):
    _, passenger = pair
    await ask(passenger)
    assert ON_FOOT not in passenger.last_message.text

    await passenger.tap("I’d walk up to 400 m")

    offer = passenger.last_message
    assert "Your stops have changed." in offer.text
    assert offer.buttons[:3] == ["Accept", "Only this day", "Decline"]
    assert not any("walk" in label for label in offer.buttons)
    minutes, metres = map(int, re.search(rf"{ON_FOOT}: (\d+) min, (\d+) m", offer.text).groups())
    assert 0 < metres <= 400
    assert (tuesday_at(offer, "Pickup at") - tuesday_at(offer, ON_FOOT)).seconds == 60 * minutes
    assert offer.picture


async def test_a_regular_car_brings_one_pin_and_not_one_for_each_day_ahead(town):
    await town.restart(days_ahead=7)
    passenger = await town.register(living_on_route(home=HOME))
    await choose(passenger, "/profile", "Walking", "400 m")
    driver = await town.register(a_driver())

    for phone in (driver, passenger):
        await phone.tap("Accept")

    assert len(await town.database.read(rides.open_for, passenger.id)) > 1
    assert sum("venue" in it.attachment for it in passenger.messages) == 1


async def test_the_passenger_gets_a_pin_and_the_driver_never_learns_the_home(town, pair):
    driver, passenger = pair
    await choose(passenger, "/profile", "Walking", "400 m")
    home = (await town.database.read(members.get, passenger.id)).commute.home

    await ask(driver)
    await accept(driver)
    await accept(passenger)
    await town.at("2026-12-22 07:20")

    venue = passenger.messages[-2].attachment["venue"]
    pin = venue["location"]["latitude"], venue["location"]["longitude"]
    assert "Set out at" in passenger.last_message.text
    assert 100 < metres_between(pin, HOME) <= 400
    assert venue["title"] in driver.last_message.text
    await town.at("2026-12-22 16:40")
    told = " ".join(f"{it.text} {it.links}" for it in driver.messages)
    assert f"{pin[0]:.4f}"[:-1] in told
    assert home.label not in told
    assert f"{HOME[0]:.5f}"[:-1] not in told


async def test_the_communitys_walk_holds_for_newcomers_until_they_choose_their_door(town):
    await town.restart(walk_metres=400)
    _, passenger = await town.register(a_driver(), living_on_route(home=HOME))
    await ask(passenger)
    assert ON_FOOT in passenger.last_message.text

    await passenger.tap("At my door only")

    assert has_offer(passenger)
    assert ON_FOOT not in passenger.last_message.text


async def test_whoever_registered_before_meeting_points_keeps_door_pickup(town, pair):
    async def as_stored_earlier(unit):
        member = await unit.read(members.get, pair[1].id)
        save_member(unit, replace(member, preferences=Preferences()))

    await run_unit(town.context, as_stored_earlier)
    await town.restart(walk_metres=400)

    await ask(pair[1])

    assert has_offer(pair[1])
    assert ON_FOOT not in pair[1].last_message.text


async def test_the_evening_run_plans_with_meeting_points(town, pair):
    await choose(pair[1], "/profile", "Walking")
    await pair[1].send("0.4 km")

    await town.at("2026-12-21 20:01")

    await drivers_accept(pair[1])
    assert ON_FOOT in pair[1].last_message.text


async def test_a_point_that_the_organiser_lists_is_used_by_its_name_until_it_is_removed(town, pair):
    _, passenger = pair
    await choose(passenger, "/profile", "Walking", "400 m")
    await ask(passenger)
    (ride,) = await town.database.read(rides.open_for, passenger.id)
    await choose(town.admin, "/admin", "Meeting points", "Add a meeting point")
    await town.admin.send("The <old> pump")
    await town.admin.send_location(*ride.trips[0].visits[1].car_points[0])

    await passenger.press("match:2026-12-24")
    await drivers_accept(passenger)
    assert "Pickup at The <old> pump" in passenger.last_message.text
    await town.admin.tap("Remove")
    await passenger.press("match:2026-12-23")

    await drivers_accept(passenger)
    assert "Pickup at" in passenger.last_message.text
    assert "pump" not in passenger.last_message.text


async def test_a_walk_beyond_the_limit_is_asked_again(pair):
    await choose(pair[1], "/profile", "Walking")

    await type_in(pair[1], "5 km")

    assert "up to 1,500 m" in pair[1].last_message.text

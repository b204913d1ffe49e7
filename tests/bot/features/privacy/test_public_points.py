"""Until both sides accept, nothing that a stranger can get depends on where in its block a door is."""

import ast
import random
import re
import shutil

import pytest

from bot.core.members import MOST_MOVES_A_DAY
from geo import open_map
from geo.addresses import Geocoder
from geo.blocks import blur
from geo.sphere import metres_between
from locales.extraction import ROOT
from storage.people import members
from storage.rides import rides
from tests.bot.features.steps import card, on_sqlite_only, prefer
from tests.bot.town import WORK, a_driver, accept, ask, choose, living_further_on, living_on_route, open_town


def doors_in_block(town_map, name, luck):
    """Random points in the cell of a named place."""
    cell = blur(Geocoder(town_map.addresses).search(name).matches[0].place.point)
    while True:
        door = (cell.lat + luck.uniform(-2, 2) / 1e3, cell.lon + luck.uniform(-3, 3) / 1e3)
        if blur(door) == cell and town_map.reaches(door):
            yield door


async def move(phone, field, place):
    await choose(phone, "/profile", field)
    await (phone.send(place) if isinstance(place, str) else phone.send_location(*place))


async def in_group(town, group, resident, phone=None):
    await group.join(phone := phone or town.phone(resident.name))
    await phone.open_link(group.chat.pinned[0].links[0])
    await town.register(resident, phone=phone)
    await choose(phone, "/profile", "Communities", "Show me on the board")
    return phone


async def a_driver_sounds_out_a_passenger(town, group, stranger, homes, works, walk="At my door"):
    victim = await in_group(town, group, living_on_route(home=next(homes), work=next(works), flex="10"))
    await choose(victim, "/profile", "Walking", walk)
    await in_group(town, group, a_driver(arrive="08:25", flex="10"), stranger)
    await ask(stranger)
    await choose(stranger, "/profile", "Arrival")
    await stranger.send("08:00")
    for km in ("0.1", "0.25", "0.6"):
        await prefer(stranger, "Pickup area", "Near a road or place", "Market Square", km)
        await choose(stranger, "/match", "See candidates")
    await prefer(stranger, "Pickup area", "Anywhere")
    await ask(stranger)
    await stranger.tap("Only this day")
    await move(victim, "Home", next(homes))
    await move(victim, "Work", next(works))
    await move(stranger, "Home", "Millbrook Shopping Centre")
    await stranger.send("/rides")
    return "Pick up Mei"


async def a_driver_sounds_out_a_walker(*story):
    return await a_driver_sounds_out_a_passenger(*story, walk="400 m")


async def a_passenger_sounds_out_a_car_that_is_agreed(town, group, stranger, homes, works):
    driver = await in_group(town, group, a_driver(work=next(works)))
    victim = await in_group(town, group, living_on_route(home=next(homes), work=next(works)))
    await ask(driver)
    await accept(driver, victim)
    await in_group(town, group, living_further_on(), stranger)
    await ask(stranger)
    await move(victim, "Home", next(homes))
    await move(stranger, "Home", "Central Station")
    await ask(stranger)
    return "Also in the car: Mei"


async def a_passenger_sounds_out_a_driver(town, group, stranger, homes, works):
    victim = await in_group(town, group, a_driver(home=next(homes), work=next(works)))
    await in_group(town, group, living_further_on(), stranger)
    await ask(stranger)
    await move(victim, "Home", next(homes))
    await stranger.send("/rides")
    return "a seat in Dan’s car"


async def all_that_a_stranger_gets(story, target, map_file, seed):
    """Every message to them or to their group, as it is sent or rewritten. Random ids are blanked."""
    town_map, luck, seen = open_map(map_file), random.Random(seed), {}
    homes, works = (doors_in_block(town_map, it, luck) for it in ("Market Square", WORK))
    async with open_town(target, map=map_file) as town:
        group, stranger = town.telegram.group("Usk House", town.admin), town.phone("Sam")
        await group.add_bot()

        def note(message):
            if message.chat.id in (group.id, stranger.id):
                buttons = re.sub(r"(?<=[:-])[\w-]{12}\b|[\w-]{12}(?=[:'])", "ID", str(message.keyboard))
                shown = (message.text, buttons, message.picture, message.attachment.get("location"))
                seen.setdefault(message.chat is group.chat, []).append(shown)

        town.telegram.on_message = town.telegram.on_edit = note
        expected = await story(town, group, stranger, homes, works)
    assert any(expected in text for text, *_ in seen[False])
    # How many times the board is rewritten depends on the order of its jobs.
    return seen[False], group.chat.pinned[0].text


@pytest.mark.parametrize(
    "story",
    [
        a_driver_sounds_out_a_passenger,
        a_driver_sounds_out_a_walker,
        a_passenger_sounds_out_a_car_that_is_agreed,
        a_passenger_sounds_out_a_driver,
    ],
)
async def test_moving_doors_within_their_blocks_changes_nothing_for_a_stranger(
    story, sqlite_target, alderford, tmp_path
):
    first, *others = [
        await all_that_a_stranger_gets(
            story, shutil.copy(sqlite_target, tmp_path / f"{seed}"), alderford, seed
        )
        for seed in range(3)
    ]

    for other in others:
        assert other == first


def test_only_a_few_modules_read_a_members_door():
    """The rest must go through `Day.public_places`, or the engine's commuter, which is built on it."""

    def reads_a_door(node):
        return (
            isinstance(node, ast.Attribute)
            and node.attr in ("home", "work", "doors")
            and ("commute" in ast.unparse(node.value).replace("commuter", "") or node.attr == "doors")
        )

    readers = {
        path.relative_to(ROOT / "bot/features").as_posix()
        for path in ROOT.glob("bot/features/**/*.py")
        if any(map(reads_a_door, ast.walk(ast.parse(path.read_bytes()))))
    }

    own_eyes = {"profile/commute_views.py", "matches/candidates.py"}
    assert readers == own_eyes | {"members/views.py", "rides/day.py", "rides/shared_trips.py"}


@on_sqlite_only
async def test_once_all_have_accepted_the_ride_is_timed_between_the_doors(town):
    driver, passenger = await town.register(a_driver(), living_on_route(home="12 High Street"))
    await ask(driver)
    await accept(driver)
    (offered,) = await town.database.read(rides.open_for, driver.id)

    await accept(passenger)

    (agreed,) = await town.database.read(rides.open_for, driver.id)
    stops = sorted(
        it for visit in agreed.trips[0].visits for it in zip(visit.order, visit.car_points, strict=True)
    )
    legs = town.context.region.roads.table([point for _, point in stops]).metres.diagonal(1)
    assert agreed.trips[0].drive.metres == pytest.approx(legs.sum(), abs=1)
    assert agreed.trips[0].drive.metres != offered.trips[0].drive.metres


@on_sqlite_only
async def test_doors_that_miss_a_limit_by_a_moment_leave_the_agreed_times_standing(town, alderford):
    """In one block, the two are one stop in public, and two at their doors. There is no time for a second."""
    homes = doors_in_block(open_map(alderford), "Market Square", random.Random(1))
    driver, passenger = await town.register(
        a_driver(home=next(homes), flex="1"), living_on_route(home=next(homes), flex="1")
    )
    await ask(driver)
    await accept(driver)
    (offered,) = await town.database.read(rides.open_for, driver.id)

    await accept(passenger)

    assert [it.trips for it in await town.database.read(rides.open_for, driver.id)] == [offered.trips]
    assert "Confirmed" in passenger.last_message.text


@on_sqlite_only
async def test_a_door_that_is_far_by_road_from_its_public_point_is_called_off_at_once(town, monkeypatch):
    region = town.context.region
    on_route, far_off = (
        region.geocoder({}).search(it).matches[0].place for it in ("Market Square", "2 Foxhollow Road")
    )
    of_home = region.blocks.of_home
    monkeypatch.setattr(
        region.blocks,
        "of_home",
        lambda door: on_route if metres_between(door, far_off.point) < 1 else of_home(door),
    )
    driver, passenger = await town.register(a_driver(flex="3"), living_on_route(home=far_off.point))
    await ask(driver)

    await accept(driver, passenger)

    assert await town.database.read(rides.open_for, driver.id) == []
    assert card(passenger, "No car for Tue 22 Dec")


@pytest.mark.parametrize("stored_for", [None, "another map", "this map"])
async def test_a_start_works_out_public_points_anew_only_after_an_upgrade_or_on_another_map(
    town, monkeypatch, stored_for
):
    def homes(connection):
        return [tuple(it) for it in connection.exec_driver_sql("SELECT home_lat, home_lon FROM members")]

    monkeypatch.setattr("bot.core.public_places.BATCH", 1)
    phone = await town.register(living_on_route(home="12 High Street"))
    member, blocks = await town.database.read(members.get, phone.id), town.context.region.blocks
    door, public = member.commute.home.point, blocks.of_home(member.commute.home.point).point
    assert await town.database.read(homes) == [public] != [door]
    map_id = blocks.map_id if stored_for == "this map" else stored_for
    await town.database.commit(lambda it: members.set_ends(it, member, members.Ends(door, door, map_id)))

    await town.restart()

    assert await town.database.read(homes) == [door if stored_for == "this map" else public]


@on_sqlite_only
async def test_places_and_areas_can_be_changed_only_so_often_in_a_day(town):
    phone = await town.register(a_driver())
    for number in range(MOST_MOVES_A_DAY):
        await phone.press("form:corridor:")
        await phone.tap("Near my own route")
        await phone.send(str(number + 1))

    await move(phone, "Home", "Town Hall")
    assert card(phone, "very often today")
    assert "Park and Ride" in (await town.database.read(members.get, phone.id)).commute.home.label

    await town.later(days=1)
    await move(phone, "Home", "Town Hall")
    assert (await town.database.read(members.get, phone.id)).commute.home.label == "Town Hall"

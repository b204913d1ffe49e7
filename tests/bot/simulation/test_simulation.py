"""CARPOOL_TEST_SEED gives other people and other luck. The order of simultaneous taps is never fixed."""

import logging
import os
from datetime import UTC, datetime

import numpy as np
import pytest

from bot.features.places import lookup
from bot.features.rides import pictures
from geo import open_map
from geo.pictures import draw
from geo.town import write_town
from tests.bot.simulation import events
from tests.bot.simulation.people import generate
from tests.bot.simulation.world import World
from tests.bot.town import open_town

SEED = int(os.environ.get("CARPOOL_TEST_SEED", "1"))
# Britain's clocks go back on the Sunday in the middle.
MONDAY_MORNING = datetime(2026, 10, 19, 10, tzinfo=UTC)


async def simulate(target, map_file, caplog, *, people, days, events_a_day):
    town_map = open_map(map_file)
    spots = town_map.streets.points[
        np.random.default_rng(SEED).integers(len(town_map.streets.points), size=999)
    ]
    streets = [(round(lat, 5), round(lon, 5)) for lat, lon in spots.tolist() if town_map.reaches((lat, lon))]
    settings = {"map": map_file, "timezone": "Europe/London", "run_seconds": 1, "days_ahead": 2}
    async with open_town(target, MONDAY_MORNING, **settings) as town:
        world = World(town, generate(people, streets, SEED), streets, events_a_day)
        await world.register()
        await world.live(days)
        world.audit.check_balances(await world.balances())
        assert world.audit.overdue_rides() == []
    assert [it.getMessage() for it in caplog.records if it.levelno >= logging.ERROR] == []
    assert [it for it in town.telegram.refused if "blocked" not in str(it)] == []
    print(dict(world.done), dict(world.audit.seen), sep="\n")
    return world


def draw_only_once(monkeypatch):
    """Thousands of maps would double the time, and the audit looks at none. The other test draws all."""
    drawn = []

    def first_picture(*arguments, **options):
        if not drawn:
            drawn.append(draw(*arguments, **options))
        return drawn[0]

    for module in (pictures, lookup):
        monkeypatch.setattr(module, "draw", first_picture)


@pytest.mark.skipif("CARPOOL_TEST_LONG" not in os.environ, reason="takes minutes; set CARPOOL_TEST_LONG")
async def test_200_commuters_for_two_weeks_in_newport(sqlite_target, data, caplog, monkeypatch):
    draw_only_once(monkeypatch)
    newport = data / "maps" / "newport-wales.osm.pbf"

    world = await simulate(sqlite_target, newport, caplog, people=200, days=14, events_a_day=0.15)

    tried = [*(event.__name__ for event in events.EVENTS), "accept", "decline", "give-up", "keep", "late"]
    assert [name for name in tried if not world.done[name]] == []
    assert any(person.never_with for person in world.inboxes)
    seen = world.audit.seen
    assert seen["rides"] > 200
    assert seen["balances"] > 200
    assert all(seen[kind] for kind in ("standing rides", "night rides", "one-way seats", "expired seats"))


async def test_a_few_hectic_days_in_the_generated_town(sqlite_target, tmp_path, caplog):
    write_town(alderford := tmp_path / "alderford.osm")

    world = await simulate(sqlite_target, alderford, caplog, people=32, days=3, events_a_day=1)

    assert world.audit.seen["rides"] > 5
    assert world.audit.seen["balances"] > 5

import re
from datetime import timedelta

import pytest

from geo import open_map
from storage.tables.punctuality import leg_counts
from tests.bot.features.figures import tuesday_at
from tests.bot.features.steps import on_sqlite_only
from tests.bot.town import a_driver, accept, ask, living_on_route

pytestmark = on_sqlite_only


@pytest.fixture
def in_a_field(alderford):
    """A point east of the town's streets and some minutes' walk from them, with its kerb."""
    streets = open_map(alderford)
    points = [(54.70, 2.06 + step / 1000) for step in range(20)]
    door = next(
        it for it, metres in zip(points, streets.kerb_metres(points), strict=True) if 400 < metres < 900
    )
    return door, streets.snap([door])[0]


def links_on(message):
    return {button["text"]: button["url"] for row in message.keyboard for button in row if "url" in button}


async def test_a_long_walk_at_work_is_said_and_planned_for_and_both_links_lead_to_the_kerb(town, in_a_field):
    door, (lat, lon) = in_a_field
    driver, passenger = await town.pool(a_driver(work=door), living_on_route(work=door))

    card = passenger.last_message
    walk = timedelta(minutes=int(re.search(r"A car stops \d+ m away \((\d+) mins? on foot\)", card.text)[1]))
    assert walk >= timedelta(minutes=6)
    assert f"{tuesday_at(card, 'Drop-off') + walk:%H:%M}" == "08:00"
    assert f"17:{walk.seconds // 60:02}  Pickup" in card.text
    assert any(it.text.startswith("Work:") and "A car stops" in it.text for it in passenger.messages)
    assert f"{lat:.6f},{lon:.6f}" in links_on(card)["Pickup from work"]
    assert f"{lat:.6f},{lon:.6f}" in links_on(driver.last_message)["Navigate to work"]


async def test_a_driver_learns_nothing_of_a_passengers_kerb_before_both_accept(town, in_a_field):
    door, _ = in_a_field
    driver, passenger = await town.register(a_driver(flex="60"), living_on_route(work=door, flex="60"))

    await ask(driver)
    assert "Accept" in driver.last_message.buttons
    assert "A car stops" not in driver.last_message.text

    for phone in (driver, passenger):
        await accept(phone)
    assert "A car stops" in driver.last_message.text


async def test_a_long_walk_is_not_mistaken_for_a_slow_road(town, in_a_field):
    door, _ = in_a_field
    await town.restart(traffic="typical")
    driver, _ = await town.pool(a_driver(work=door), living_on_route(work=door))
    leaves = tuesday_at(driver.last_message, "Leave home")
    await town.go_to(leaves)
    await driver.tap("On my way")
    await town.at("2026-12-22 07:58")

    await driver.tap("I’m at work")
    await town.later(hours=2)

    assert await town.database.read(lambda connection: connection.execute(leg_counts.select()).all()) == []
    await town.admin.send("/admin")
    assert "On time: 100%" in town.admin.last_message.text

from datetime import timedelta

import pytest

from tests.bot.features.figures import cents, figure, tuesday_at
from tests.bot.features.steps import AFTER_THE_RIDE, on_sqlite_only
from tests.bot.town import a_driver, living_on_route

pytestmark = on_sqlite_only


async def test_shares_are_added_a_quarter_of_an_hour_after_the_last_trip(town):
    driver, passenger = await town.pool(a_driver(), living_on_route(home="Westfield Park and Ride"))
    home = tuesday_at(passenger.last_message, "Drop-off at Westfield")

    await town.go_to(home + timedelta(minutes=14))
    await driver.send("/balance")
    assert "nobody owes you" in driver.last_message.text
    await town.go_to(home + timedelta(minutes=17))
    await driver.send("/balance")

    assert "Mei Marsh owes you" in driver.last_message.text


async def test_stats_give_the_distance_money_and_co2_that_one_saved(town):
    # Two with the same commute save half of it each.
    _, passenger = await town.pool(a_driver(), living_on_route(home="Westfield Park and Ride"))
    alone, share = (cents(passenger.last_message, it) for it in ("against", "Your share is"))
    await town.at(AFTER_THE_RIDE)

    await passenger.send("/stats")

    stats = passenger.last_message
    kilometres, grams_each = figure(stats, "Driving saved"), figure(stats, "A kilometre counts as")
    assert kilometres == pytest.approx(figure(stats, "Distance travelled together") / 2, abs=0.1)
    assert figure(stats, "CO₂ saved") == pytest.approx(kilometres * grams_each / 1000, abs=0.1)
    assert cents(stats, "Money saved:") == alone - share

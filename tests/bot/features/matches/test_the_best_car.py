import pytest

from tests.bot.features.steps import has_offer, on_sqlite_only
from tests.bot.town import a_driver, ask, living_further_on, living_on_route

pytestmark = on_sqlite_only


@pytest.mark.parametrize(("home", "chosen"), [("Central Station", "Eve"), ("Market Square", "Dan")])
async def test_a_passenger_gets_the_cheapest_car_to_join_with_passengers_or_not(town, home, chosen):
    await town.pool(a_driver(flex="60"), living_further_on(flex="60"))
    _, passenger = await town.register(
        a_driver(name="Eve", home="Central Station", flex="60"), living_on_route(home=home, flex="60")
    )

    await ask(passenger)

    assert f"a seat in {chosen}’s car" in passenger.last_message.text


async def test_an_offer_of_the_way_home_alone_warns_that_the_way_to_work_is_missing(town):
    _, passenger = await town.register(a_driver(arrive="Trip home only"), living_on_route())

    await ask(passenger)

    assert has_offer(passenger)
    assert "You have no ride to work yet" in passenger.last_message.text

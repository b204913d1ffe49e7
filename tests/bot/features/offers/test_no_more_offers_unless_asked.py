import pytest

from tests.bot.features.steps import on_sqlite_only
from tests.bot.town import a_driver, accept, ask, choose, living_on_route

pytestmark = on_sqlite_only


async def let_it_expire(town, passenger):
    await town.later(minutes=61)


async def accept_and_cancel(town, passenger):
    await accept(passenger)
    await choose(passenger, "/rides", "Can’t make it", "The whole day")


@pytest.mark.parametrize("step_out", [let_it_expire, accept_and_cancel])
async def test_a_passenger_who_steps_out_gets_no_more_offers_for_that_date_unless_they_ask(town, step_out):
    driver, passenger = await town.register(a_driver(seats=1), living_on_route())
    await choose(driver, "/match", "Accept")
    await step_out(town, passenger)
    second_driver = await town.register(a_driver(name="Eve", seats=1))

    await ask(second_driver)
    assert "No passengers" in second_driver.last_message.text
    await ask(passenger)

    assert "Tue 22 Dec: a seat in" in passenger.last_message.text

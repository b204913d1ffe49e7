import pytest

from tests.bot.features.figures import cents, figure
from tests.bot.features.steps import AFTER_THE_RIDE, has_offer, on_sqlite_only, prefer, type_in
from tests.bot.town import (
    a_driver,
    accept,
    ask,
    choose,
    living_further_on,
    living_off_route,
    living_on_route,
    new_community,
)

pytestmark = on_sqlite_only


async def test_a_drive_costs_its_distance_at_the_communitys_price(town):
    link = await new_community(town)
    await town.admin.tap("Prices")
    await type_in(town.admin, "2", "0")
    driver, _ = await town.pool(
        a_driver(link=link), living_on_route(link=link, home="Westfield Park and Ride")
    )
    cost = cents(driver.last_message, "The drive costs")

    await town.at(AFTER_THE_RIDE)
    await driver.send("/stats")

    assert cost == pytest.approx(200 * figure(driver.last_message, "Distance travelled together"), abs=11)


async def test_whoever_causes_the_detour_pays_for_it(town):
    _, *passengers = await town.pool(a_driver(), living_on_route(), living_off_route())
    parts = []
    for phone in passengers:
        await phone.send("/rides")
        card = phone.last_message
        parts.append(cents(card, "Your share is") / cents(card, "against"))

    on_route, off_route = parts
    assert on_route + 0.05 < off_route < 1


@pytest.fixture
async def left_with_a_loss(town):
    """A driver and their last passenger. Only the one who has cancelled paid for the detour."""
    aside = {"home": "Northgate School", "flex": "90"}
    driver = await town.register(a_driver(home="Market Square", flex="90"))
    await prefer(driver, "Most extra time", "60")
    staying, leaving = await town.register(
        living_on_route(work="Town Hall", **aside), living_further_on(**aside)
    )
    await ask(driver)
    for phone in (driver, staying, leaving):
        await accept(phone)
    await choose(leaving, "/rides", "Can’t make it", "The whole day")
    return driver, staying


async def test_a_driver_whom_a_cancellation_leaves_with_a_loss_is_asked_again(left_with_a_loss):
    driver, staying = left_with_a_loss

    assert "more than you would alone" in driver.last_message.text
    assert has_offer(driver)
    await accept(driver)

    await staying.send("/rides")
    card = staying.last_message
    assert "Confirmed" in card.text
    assert cents(card, "Your share is") == cents(card, "against")


async def test_a_driver_who_does_not_agree_to_a_loss_does_not_bear_it(town, left_with_a_loss):
    driver, staying = left_with_a_loss

    await town.later(hours=2)

    assert any("is off" in message.text for message in staying.messages)
    await town.at(AFTER_THE_RIDE)
    await driver.send("/balance")
    assert "nobody owes you" in driver.last_message.text

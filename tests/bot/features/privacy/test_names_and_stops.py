from tests.bot.features.steps import on_sqlite_only
from tests.bot.town import (
    a_driver,
    accept,
    ask,
    choose,
    living_further_on,
    living_on_route,
)

pytestmark = on_sqlite_only


def all_shown_to(phone):
    return " ".join(f"{message.text} {message.buttons} {message.links}" for message in phone.messages)


async def test_a_driver_viewing_candidates_sees_a_first_name_and_a_street(town):
    driver, _ = await town.register(a_driver(), living_on_route(home="12 High Street"))

    await choose(driver, "/match", "See candidates")

    assert "Mei: High Street" in driver.last_message.text
    assert "Marsh" not in all_shown_to(driver)


async def test_a_passenger_gets_the_drivers_full_name_and_email_once_both_have_accepted(town):
    driver, passenger = await town.register(a_driver(), living_on_route())
    await choose(driver, "/profile", "About me", "Email")
    await driver.send("dan@example.org")
    details = ["Drover", "dan@example.org"]

    await ask(passenger)
    await passenger.send("/rides")
    assert [it for it in details if it in all_shown_to(passenger)] == []
    await accept(passenger)

    assert [it for it in details if it in passenger.last_message.text] == details


async def test_fellow_passengers_get_a_full_name_once_accepted_and_never_an_exact_stop(town):
    driver, first, second = await town.register(
        a_driver(home="2 Western Avenue"), living_on_route(home="12 High Street"), living_further_on()
    )
    await ask(driver)
    for phone in (driver, second):
        await accept(phone)
    assert "Marsh" not in all_shown_to(second)

    await accept(first)
    await second.send("/rides")
    assert "Mei Marsh" in second.last_message.text
    await second.tap("Add to calendar")

    shown = all_shown_to(second) + second.last_message.document.content.decode().replace("\r\n ", "")
    assert "12 High Street" in all_shown_to(driver)
    assert [door for door in ("12 High", "2 Western") if door in shown] == []

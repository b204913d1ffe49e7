from tests.bot.features.steps import on_sqlite_only
from tests.bot.town import a_driver, accept, ask, living_on_route, new_community


@on_sqlite_only
async def test_a_member_keeps_their_own_clock_and_unit_in_a_ride_of_another_community(town):
    link = await new_community(town)
    for setting, answer in (("Time zone", "Europe/Berlin"), ("Distance unit", "mi")):
        await town.admin.tap(setting)
        await town.admin.send(answer)
    driver = await town.register(a_driver(arrive="09:00", leave="18:00"))
    await town.later(minutes=1)
    await driver.open_link(link)
    passenger = await town.register(living_on_route(arrive="08:00", leave="17:00"))

    await ask(passenger)
    await accept(passenger)

    assert "09:00  " in driver.last_message.text
    assert " mi" in driver.last_message.text.replace(" min", "")

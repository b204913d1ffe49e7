from tests.bot.features.steps import on_sqlite_only, type_in
from tests.bot.town import a_driver, ask, choose, heard, living_on_route, mark

pytestmark = on_sqlite_only


async def test_a_report_has_at_most_1000_characters_and_dismissing_it_suspends_nobody(town):
    await town.admin.send("/admin")
    panel = mark(town.admin)
    driver, passenger = await town.pool(a_driver(), living_on_route())
    await choose(passenger, "/profile", "Companions", "Dan", "Report to the organiser")

    await type_in(passenger, "x" * 1001, "y" * 1000)
    (report,) = heard(town.admin, panel)
    assert report.endswith("y" * 1000)
    await town.admin.tap("Dismiss")

    await choose(town.admin, "/admin", "Reports")
    assert "No reports are open" in town.admin.last_message.text
    await ask(driver)
    assert "No passengers" in driver.last_message.text

from tests.bot.features.steps import on_sqlite_only
from tests.bot.town import ADMIN_ID, a_driver, ask, choose, living_on_route, new_community


@on_sqlite_only
async def test_any_admin_can_rename_a_community_that_another_founded(town):
    colleague = town.phone()
    await town.restart(admins=[ADMIN_ID, colleague.id])
    member = await town.register(living_on_route(link=await new_community(town)))

    await choose(colleague, "/admin", "→ Acme", "Settings", "Community name")
    await colleague.send("Apex")

    await choose(member, "/profile", "Communities")
    assert "Apex" in member.last_message.text


@on_sqlite_only
async def test_the_open_community_follows_the_deployments_settings(town):
    driver, _ = await town.register(a_driver(), living_on_route())

    await town.restart(currency="GBP", distance_unit="mi", run_time="16:30")

    await ask(driver)
    assert "costs £" in driver.last_message.text
    assert " mi less driving" in driver.last_message.text
    await driver.send("/profile")
    assert "every day at 16:30" in driver.last_message.text


async def test_a_member_of_several_communities_lives_by_the_latest_one_joined(town):
    links = {}
    for name, run_time in (("Acme", "17:00"), ("Apex", "20:00")):
        links[run_time] = await new_community(town, name)
        await town.admin.tap("Daily run")
        await town.admin.tap(run_time)
    member = await town.register(living_on_route())

    for run_time in ("20:00", "17:00"):
        await town.later(minutes=1)
        await member.open_link(links[run_time])
        await member.send("/profile")
        assert f"every day at {run_time}" in member.last_message.text

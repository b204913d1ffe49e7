import re

from tests.bot.town import a_driver, accept, ask, choose, living_further_on, living_on_route, new_community


async def test_members_are_matched_only_within_a_community_that_they_share(town):
    link = await new_community(town)
    driver, outsider, _ = await town.register(
        a_driver(link=link), living_on_route(), living_further_on(link=link)
    )

    await ask(outsider)
    await ask(driver)

    assert "No car" in outsider.last_message.text
    assert "you drive 1 passenger" in driver.last_message.text
    assert "Ana" in driver.last_message.text


async def test_a_revoked_link_and_a_closed_deployment_let_nobody_in(town):
    link = await new_community(town)
    await town.restart(closed=True)
    await town.register(a_driver(link=link))
    await town.admin.tap("Revoke 1")
    stranger = town.phone()

    await stranger.open_link(link)
    assert "no longer valid" in stranger.last_message.text
    for text in ("/start", "hello"):
        await stranger.send(text)
        assert "by invitation" in stranger.last_message.text
    await stranger.send("/export")
    assert "I keep nothing" in stranger.last_message.text


async def test_a_group_makes_a_community_and_leaving_it_ends_the_rides_in_it(town):
    group = town.telegram.group("Campus", town.admin)
    await group.add_bot()
    (link,) = group.messages[-1].links
    driver, passenger = await town.register(a_driver(), living_on_route())
    await driver.open_link(link)
    assert "can’t see you in it" in driver.last_message.text
    await group.migrate()
    for phone in (driver, passenger):
        await group.join(phone)
        await phone.open_link(link)
        await choose(phone, "/profile", "Communities", "Leave “The open community”")
    await ask(driver)
    await accept(driver)
    await accept(passenger)

    await group.leave(passenger)

    assert "Mei can’t make it" in driver.last_message.text


async def test_only_the_organiser_can_make_a_group_a_community(town):
    group = town.telegram.group("Pub quiz", town.phone())

    await group.add_bot()

    assert group.messages[-1].links == []


async def test_a_community_has_its_own_clock_currency_and_unit(town):
    link = await new_community(town)
    settings = {
        "Time zone": "america/new york",
        "Daily run": "4 pm",
        "Currency": "usd",
        "Distance unit": "mi",
    }
    for field, answer in settings.items():
        await town.admin.tap(field)
        await town.admin.send(answer)
    driver, _ = await town.register(a_driver(link=link), living_on_route(link=link))

    await town.at("2026-12-21 20:59")
    assert "registered" in driver.last_message.text
    await town.at("2026-12-21 21:00")

    assert re.search(r"[\d.]+ mi \(.*08:00  2\. Arrive at work", driver.last_message.text, re.DOTALL)
    assert "costs $" in driver.last_message.text

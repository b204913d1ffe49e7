import re

from bot.chat.router import BUTTONS, FORMS
from bot.chat.routes import Access
from tests.bot.town import a_driver, ask, choose, living_further_on, living_on_route, new_community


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
    await driver.tap("Accept")
    await passenger.tap("Accept")

    await group.leave(passenger)

    assert "no longer in this car" in driver.last_message.text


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

    assert re.search(r"08:00 .* Arrive.*\n[\d.]+ mi, ", driver.last_message.text)
    assert "costs $" in driver.last_message.text


async def test_the_panel_counts_what_happened(town):
    await town.pool(a_driver(), living_on_route())
    await town.register(living_further_on(arrive="13:00", leave="21:00"), a_driver(name="Eve", days="Sun"))
    await town.at("2026-12-21 19:00")
    await town.at("2026-12-22 18:00")

    await town.admin.send("/admin")

    for figure in (
        "Members: 4",
        "daily run: 67%",
        "Car trips saved: 1",
        "The others travel at other times. (1)",
    ):
        assert figure in town.admin.last_message.text


async def test_an_announcement_is_previewed_before_anybody_gets_it(town):
    member = await town.register(living_on_route())
    await choose(town.admin, "/admin", "Announce")

    await town.admin.send("The <north> gate is shut.")
    assert "The <north> gate is shut." in town.admin.last_message.text
    assert "registered" in member.last_message.text
    await town.admin.tap("Send it")

    assert member.last_message.text.endswith("The <north> gate is shut.")


async def test_a_proposed_name_works_for_everybody_once_approved_and_until_removed(town):
    await town.admin.send("/admin")
    proposer, other = await town.register(living_on_route(), living_further_on())
    await choose(proposer, "/profile", "My places", "Name a place")
    for answer in ("The Zoo", "Central Station"):
        await proposer.send(answer)
    await proposer.tap("Propose for everybody")

    await town.admin.tap("Approve")
    await choose(other, "/profile", "Home")
    await other.send("the zoo")
    assert "Saved" in other.last_message.text

    await choose(town.admin, "/admin", "Place names", "Remove a name")
    await town.admin.send("THE ZOO")
    await choose(other, "/profile", "Home")
    await other.send("the zoo")
    assert "can’t find" in other.last_message.text


async def test_a_name_from_the_organisers_file_can_be_removed_in_the_chat(town, tmp_path):
    (tmp_path / "aliases.csv").write_text("alias,place\nCBD,Town Hall\nHQ,Market Square\n")
    await town.restart(aliases=tmp_path / "aliases.csv")
    await town.register(living_on_route(home="cbd"))

    await choose(town.admin, "/admin", "Place names", "Remove a name")
    await town.admin.send("CBD")
    await choose(town.admin, "/admin", "Place names")

    assert "HQ" in town.admin.last_message.text
    assert "CBD" not in town.admin.last_message.text


async def test_nothing_of_the_organisers_works_for_a_member(town):
    member = await town.register(living_on_route())
    buttons = [
        "panel:x",
        "run:x",
        "invitations:x",
        "invite:x",
        "revoke:x:x",
        "reports",
        "judge:x:True",
        "suspensions",
    ]
    buttons += ["reinstate:5", "aliases", "judge-alias:x:True", "settings:x"]
    assert {it.partition(":")[0] for it in buttons} == {
        verb for verb, it in BUTTONS.items() if it.access is Access.ADMIN
    }
    forms = [f"form:{name}:everyone" for name, form in FORMS.items() if form.access is Access.ADMIN]

    for data in [*buttons, *forms, "form:announce:everyone", "do:admin"]:
        await member.press(data)
        assert member.last_message.text.startswith("That is for the organiser only."), data

from bot.app import Carpool
from bot.telegram.access import Access
from tests.bot.town import a_driver, choose, living_further_on, living_on_route


async def test_the_panel_counts_what_happened(town):
    await town.pool(a_driver(), living_on_route())
    await town.register(living_further_on(arrive="13:00", leave="21:00"), a_driver(name="Eve", days="Sun"))
    await town.at("2026-12-21 19:00")
    await town.at("2026-12-22 18:00")

    await town.admin.send("/admin")

    for figure in (
        "Members: 4",
        "daily run: 67%",
        "Cars left at home: 0",
        "Rides for people without a car: 1",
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
    buttons += ["reinstate:5", "aliases", "judge-alias:x:True", "settings:x", "points:x", "remove-point:x:x"]
    buttons += ["link-group:-5:en", "members:x", "member-list:x:active:0", "member:x:5", "export-members:x"]
    buttons += ["member-action:x:5:surely", "cars-today:x", "scheme:x", "unlist:x:x", "months:x", "roster:x"]
    buttons += ["month:x:2026-12-01"]
    router, guarded = Carpool().router, (Access.ADMIN, Access.ORGANISER)
    assert {it.partition(":")[0] for it in buttons} == {
        verb for verb, it in router.buttons.items() if it.access in guarded
    }
    forms = [f"form:{name}:everyone" for name, form in router.forms.items() if form.access in guarded]

    for data in [*buttons, *forms, "form:announce:everyone", "do:admin"]:
        await member.press(data)
        assert member.last_message.text.startswith("That is for the organiser only."), data

"""The organiser's tools for members, and organisers of one community."""

import io

import openpyxl

from bot.app import Carpool
from bot.telegram.access import Access
from storage.people import communities
from tests.bot.features.steps import card, on_sqlite_only
from tests.bot.town import a_driver, choose, heard, living_further_on, living_on_route, mark, new_community


async def test_members_are_counted_found_exported_and_removed(town):
    driver, passenger = await town.pool(a_driver(), living_on_route())
    await town.register(living_further_on(name="=Ana Archer", arrive="13:00"))
    await choose(town.admin, "/admin", "Members")
    assert "Active: 2\nWithout a ride: 1\nQuiet: 0" in town.admin.last_message.text

    await town.admin.tap("Export the list")
    sheet = openpyxl.load_workbook(io.BytesIO(town.admin.last_message.document.content)).active
    assert [(row[0].value, row[0].data_type, row[1].value) for row in sheet][1] == (
        "=Ana Archer",
        "s",
        "Without a ride",
    )

    await town.admin.tap("Find a member")
    await town.admin.send("marhs")
    assert "Market Square" not in town.admin.last_message.text
    await town.admin.tap("Ask them to check an address")
    assert "Change my home" in passenger.last_message.buttons

    told = mark(driver)
    await choose(
        town.admin, "/admin", "Members", "Active", "Mei Marsh", "Remove from the community", "Yes, remove"
    )
    assert card(passenger, "has taken you out")
    assert not any("another car" in it or "in line" in it for it in heard(passenger, 0))
    assert heard(driver, told)
    assert "Can’t make it" not in card(driver, "Tue 22 Dec").buttons


@on_sqlite_only
async def test_todays_cars_have_their_plates(town):
    driver, _ = await town.pool(a_driver(), living_on_route())
    await driver.send("blue Fiesta, CK21 XYZ")
    await town.at("2026-12-22 07:00")

    await choose(town.admin, "/admin", "Today’s cars")

    assert (
        "08:00 · blue Fiesta, CK21 XYZ · Dan Drover · Larkhill Science Park · 1 passenger"
        in town.admin.last_message.text
    )


@on_sqlite_only
async def test_a_communitys_own_organiser_sees_no_other(town):
    own, outsider = await town.register(living_on_route(link=await new_community(town)), a_driver())
    await choose(
        town.admin, "/admin", "→ Acme", "Members", "Without a ride", "Mei Marsh", "Make an organiser"
    )
    (acme,) = await town.database.read(communities.of_member, own.id)

    await own.send("/admin")
    assert own.last_message.text.startswith("Acme")
    assert not {"→ The open community", "Reports", "New community"} & set(own.last_message.buttons)

    router = Carpool().router
    rest = {
        "member-list": ":active:0",
        "member": ":101",
        "member-action": ":101:surely",
        "month": ":2026-12-01",
    }
    rest |= dict.fromkeys(("revoke", "remove-point", "unlist"), ":x")
    buttons = [
        f"{verb}:everyone{rest.get(verb, '')}"
        for verb, it in router.buttons.items()
        if it.access is Access.ORGANISER
    ]
    forms = [
        f"form:{name}:everyone"
        for name, it in router.forms.items()
        if it.access in (Access.ORGANISER, Access.ADMIN)
    ]
    for data in (*buttons, *forms, "reports", "aliases"):
        await own.press(data)
        assert "organiser only" in own.last_message.text, data
    await own.press(f"member:{acme.id}:{outsider.id}")
    assert "Dan" not in own.last_message.text


@on_sqlite_only
async def test_the_set_up_link_makes_only_the_first_to_open_it_the_organiser(town):
    await town.restart(admins=[], organiser_code="s3cret")
    guesser, first, second = town.phone(), town.phone(), town.phone()
    for phone, code in ((guesser, "o-guess"), (first, "o-s3cret"), (second, "o-s3cret")):
        await phone.send(f"/start {code}")
    await town.restart()

    for phone in (guesser, first, second):
        await phone.send("/admin")

    assert ["New community" in it.last_message.buttons for it in (guesser, first, second)] == [
        False,
        True,
        False,
    ]

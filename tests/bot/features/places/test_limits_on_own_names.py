from tests.bot.features.steps import on_sqlite_only, type_in
from tests.bot.town import choose, heard, living_on_route, mark

pytestmark = on_sqlite_only


async def name_a_place(phone, name):
    await phone.tap("Name a place")
    await type_in(phone, name, "Town Hall")


async def test_a_member_can_name_20_places(town):
    phone = await town.register(living_on_route())
    await choose(phone, "/profile", "My places")
    for number in range(20):
        await name_a_place(phone, f"Stop {number}")
    assert "I’ll remember “Stop 19”" in phone.last_message.text
    before = mark(phone)

    await name_a_place(phone, "One too many")

    assert any("as many places as I can keep" in text for text in heard(phone, before))


async def test_a_places_name_has_at_most_40_characters(town):
    phone = await town.register(living_on_route())
    await choose(phone, "/profile", "My places", "Name a place")

    await phone.send("x" * 41)
    assert "Where is it?" not in phone.last_message.text
    await phone.send("x" * 40)

    assert "Where is it?" in phone.last_message.text

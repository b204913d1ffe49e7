from datetime import date, timedelta

from tests.bot.features.steps import on_sqlite_only, type_in
from tests.bot.town import choose, heard, living_on_route, mark

pytestmark = on_sqlite_only


async def test_a_dated_change_is_within_a_year(town):
    phone = await town.register(living_on_route())
    await choose(phone, "/week", "Change one date")

    await phone.send("2027-12-23")
    assert "within a year" in phone.last_message.text
    await type_in(phone, "2027-12-21", "10:00", "14:00")

    assert "21 Dec: 10:00–14:00" in phone.last_message.text


async def test_a_member_has_at_most_100_dated_changes(town):
    phone = await town.register(living_on_route())
    for days in range(101):
        await phone.press(f"skip:{date(2027, 1, 1) + timedelta(days)}")
    assert "this one is not saved" in phone.last_message.text
    before = mark(phone)

    await phone.send("/week")

    further_ahead = "".join(heard(phone, before)).partition("Further ahead")[2]
    assert further_ahead.count("day off") == 100

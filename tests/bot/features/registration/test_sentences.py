"""Registration in one's own words."""

from datetime import time

import pytest

from storage.models.member import Hours
from storage.people import members
from tests.bot.features.steps import on_sqlite_only, type_in
from tests.bot.town import WORK

pytestmark = on_sqlite_only
PLACES = ("Market Square", WORK)


async def registered(town, *answers, language="en"):
    phone = town.phone(language=language)
    await type_in(phone, "/start", *answers)
    return (await town.database.read(members.get, phone.id)).commute


@pytest.mark.parametrize(
    ("language", "answers"),
    [
        ("en", ["I need a lift", *PLACES, "weekdays", "half past eight", "5ish", "half an hour"]),
        ("en", ["no car", f"I live at Market Square and work at {WORK}", "mon to fri 8:30 to 5", "30"]),
        (
            "en",
            [
                "drvier",
                "sorry, I'm a passenger",
                *PLACES,
                "mon-fri",
                "9",
                "actually I start at 8:30",
                "5",
                "30",
            ],
        ),
        ("en", ["passenger", *PLACES, "mon-fri", "half 8", "08:30", "five", "30"]),
        ("es", ["no tengo coche", *PLACES, "de lunes a viernes", "de ocho y media a cinco", "media hora"]),
        ("ru", ["ищу попутку", *PLACES, "по будням с 8:30 до 5", "полчаса"]),
        ("zh", ["我想搭车", *PLACES, "周一到周五", "八点半到五点", "半小时"]),
    ],
)
async def test_the_same_commute_in_other_words(town, language, answers):
    commute = await registered(town, *answers, language=language)

    assert (commute.role, commute.days, commute.flex_minutes) == ("passenger", {0, 1, 2, 3, 4}, 30)
    assert (commute.hours, commute.home.label[:13]) == (Hours(time(8, 30), time(17)), "Market Square")


async def test_half_eight_is_confirmed_with_both_readings(town):
    phone = town.phone()
    await type_in(phone, "/start", "passenger", *PLACES, "mon-fri", "8 to half 5")

    assert phone.last_message.buttons[:2] == ["17:30", "16:30"]


async def test_a_change_of_mind_is_shown_back_and_asks_only_what_it_makes_necessary(town):
    phone = town.phone()
    await type_in(phone, "/start", "passenger", *PLACES, "mon-fri", "actually I drive")
    assert phone.last_message.text.startswith("✓ Role: I drive")
    assert "free seats" in phone.last_message.text

    await phone.send("two")

    assert "must you be at work" in phone.last_message.text

"""A member's whole life with the bot, in each language."""

import re
from zoneinfo import ZoneInfo

import pytest

from bot.features.help.views import menu
from locales.catalogues import LANGUAGES
from locales.localizer import Localizer
from tests.bot.town import WORK, heard, living_off_route, living_on_route

# No language here spells a word like these, and few English messages do without them.
ENGLISH = re.compile(r"(?<!/)\b(the|you|your|is|to|of|at|with|near|for|and(?! Ride))\b", re.IGNORECASE)


async def register_by_typing_labels(town, language):
    """Every answer is the label of a button, typed."""
    phone = town.phone("Dan Drover", language)
    await phone.send("/start")
    for _ in ("role", "seats"):
        await phone.send(phone.last_message.buttons[0])
    await phone.send("2 Church Lane")
    await phone.send(next(it for it in phone.last_message.buttons if "Westfield" in it))
    await phone.send(WORK)
    for place in (0, 2, 3, 2):
        await phone.send(phone.last_message.buttons[place])
    return phone


def read_by(*phones):
    labels = [label for phone in phones for it in phone.messages for label in it.buttons]
    return [*labels, *(text for phone in phones for text in heard(phone, 0))]


@pytest.mark.parametrize("language", LANGUAGES)
async def test_from_registering_to_leaving(town, language):
    say = Localizer(language, ZoneInfo("UTC"))
    driver = await register_by_typing_labels(town, language)
    assert say("You’re registered.") in driver.last_message.text
    assert "08:00–17:00" in driver.last_message.text
    assert driver.menu == menu(say)
    near, far = await town.register(living_on_route(language=language), living_off_route(language=language))

    await driver.send("/match")
    await driver.tap(say.label("Accept"))
    await near.tap(say.label("Decline"))
    assert say("{name} takes the seat if they accept.", name="Tom") in driver.last_message.text
    await far.tap(say.label("Accept"))
    assert say("✅ Confirmed. I’ll tell you if anything changes.") in far.last_message.text

    await town.at("2026-12-22 07:25")
    await far.tap(say.label("I’m here"))
    assert driver.last_message.text.startswith(say("{name} is at the pickup point.", name="Tom Tanner"))

    await town.at("2026-12-22 18:30")
    await far.send("/balance")
    await far.tap(say.label("I’ve paid {name}", name="Dan Drover"))
    await driver.tap(say.label("{name} has paid me", name="Tom Tanner"))
    await far.send("/balance")
    assert far.last_message.text.startswith(
        say("You owe nothing, and nobody owes you. Shares appear here after each ride.")
    )

    for command in ("/stats", "/week", "/profile", "/help", "/privacy", "/delete"):
        await far.send(command)
    await far.tap(say.label("Yes, delete everything"))
    assert far.last_message.text == say("Everything is erased. Send /start if you ever want to come back.")
    english = [it for it in read_by(driver, near, far) if ENGLISH.search(it)]
    assert len(english) > 50 if language == "en" else english == []


async def test_the_language_can_be_changed_in_the_middle_of_a_question(town):
    phone = town.phone("Mei", "zh-hans")
    await phone.send("/start")
    assert "我搭车" in phone.last_message.buttons

    await phone.send("/language")
    await phone.tap("Русский")
    await phone.send("я пассажир")

    assert "Теперь я говорю по-русски." in read_by(phone)
    assert "Где вы живёте?" in phone.last_message.text
    assert phone.menu["balance"] == "Кто кому должен"

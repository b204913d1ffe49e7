"""Ways in which Telegram, or the road to it, differs from what one would assume."""

import pytest

from tests.bot.features.steps import on_sqlite_only
from tests.bot.town import a_driver, living_on_route

pytestmark = on_sqlite_only


async def test_restarts_do_not_set_the_menus_again(town):
    calls = len(town.telegram.menu_changes)

    for _ in range(3):
        await town.restart()

    assert len(town.telegram.menu_changes) == calls > 0


async def test_the_bot_answers_while_its_menus_wait_out_a_429(town):
    town.telegram.menus.clear()
    town.telegram.faults.too_many_requests(490, method="setMyCommands")

    await town.restart()
    await town.admin.send("/help")
    assert town.admin.messages
    assert not town.admin.menu

    await town.later(seconds=491)
    assert "match" in town.admin.menu


@pytest.mark.parametrize("words", ["Forbidden", "Forbidden: denied by policy"])
async def test_a_403_that_is_not_telegrams_cancels_no_ride(town, words):
    driver, passenger = await town.pool(a_driver(), living_on_route())
    town.telegram.faults.error(403, words, chat_id=driver.id)

    await driver.send("/rides")
    await town.later(minutes=1)

    assert "Confirmed" in driver.last_message.text
    assert "Confirmed" in passenger.last_message.text


async def test_a_service_message_is_no_answer(town):
    await town.admin.send("/start")
    before = list(town.admin.messages)

    await town.admin.set_auto_delete()

    assert town.admin.messages == before


async def test_a_pin_that_must_wait_holds_up_no_reply(town):
    driver, _ = await town.register(a_driver(), living_on_route())
    town.telegram.faults.too_many_requests(3600, method="pin", chat_id=driver.id, times=9)
    await town.at("2026-12-21 19:00")
    await driver.tap("Accept")
    assert any(it.method == "pinChatMessage" and it.status == 429 for it in town.telegram.calls)

    await driver.send("/balance")

    assert "owe" in driver.last_message.text


async def test_somebody_who_refuses_voice_notes_hears_that_one_came(town):
    driver, passenger = await town.pool(a_driver(), living_on_route())
    driver.chat.refuses_voice_notes = True
    await town.at("2026-12-22 07:20")

    await passenger.send_voice()

    assert "voice note" in driver.last_message.text

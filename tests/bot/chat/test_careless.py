import random

import pytest

from bot.chat.router import BUTTONS, COMMANDS, FORMS
from bot.views.buttons import FormName, Verb
from tests.bot.town import a_driver, data_on, living_on_route

TEXTS = [
    *(
        "yes",
        "no",
        "back",
        "3",
        "0",
        "-",
        "-1",
        "8:15",
        "25-50",
        "22-7",
        "mon",
        "tomorrow",
        "31 Feb",
        "1e9",
        "GBP",
    ),
    *(
        "Town Hall",
        "2 Church Lane",
        "2 mill raod",
        "54.7, 2.0",
        "a@b.co",
        "<b>{0}</b>",
        "💥",
        "\u202e",
        "x" * 4096,
    ),
]


def test_every_verb_and_form_that_a_view_can_show_has_a_handler():
    assert set(BUTTONS) == set(Verb)
    assert set(FORMS) == set(FormName)


@pytest.mark.parametrize("seed", range(2))
async def test_whatever_is_typed_or_tapped_in_whatever_order_gets_an_answer(town, seed):
    """The fixture also fails the test if a handler raises, or if Telegram would refuse a message."""
    chance = random.Random(seed)
    phones = [*await town.pool(a_driver(), living_on_route()), town.admin]
    commands = sorted(COMMANDS.keys() - {"delete"})

    for _ in range(250):
        phone = chance.choice(phones)
        before, roll = len(phone.messages) and phone.last_message, chance.random()
        shown = [message for message in phone.messages if data_on(message)]
        if roll < 0.2 or not shown:
            await phone.send(f"/{chance.choice(commands)}")
        elif roll < 0.45:
            await phone.send(chance.choice(TEXTS))
        else:
            message = shown[-1] if roll < 0.85 else chance.choice(shown)
            data = chance.choice(data_on(message))
            if data.startswith((Verb.TICK, Verb.RUN_NOW)):
                continue
            await phone.press(data, message)
        assert phone.last_message is not before

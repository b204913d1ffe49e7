import random
from datetime import UTC

import pytest

from bot.app import Carpool
from bot.features.matches.views import filter_names
from bot.telegram.buttons import FormName, Verb
from locales.localizer import Localizer
from matching.commuter import Habit
from matching.filters import PREFERENCES, PRIVATE_FILTERS
from storage.people import conversations
from tests.bot.town import a_driver, ask, choose, data_on, living_on_route, new_community

ROUTER = Carpool().router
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
        "sick tomorrow",
        "yes",
        "10 min late",
        "I can drive on Wednesday",
        "car broke down",
        "leaving at 4",
        "\u202e",
        "x" * 4096,
    ),
]


def test_every_verb_and_form_that_a_view_can_show_has_a_handler():
    assert set(ROUTER.buttons) == set(Verb)
    assert set(ROUTER.forms) == {*FormName, *Habit} - {FormName.WISH}


async def test_whatever_is_typed_or_tapped_in_whatever_order_gets_an_answer(town):
    """The fixture also fails the test if a handler raises, or if Telegram would refuse a message."""
    chance = random.Random(1)
    phones = [*await town.pool(a_driver(), living_on_route()), town.admin]
    commands = sorted(ROUTER.commands.keys() - {"delete"})

    for _ in range(250):
        phone = chance.choice(phones)
        before, roll = len(phone.messages) and phone.last_message.shown, chance.random()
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
        assert phone.last_message.shown > before


@pytest.mark.parametrize("end", [0, -1], ids=["first choices", "last choices"])
async def test_every_form_can_be_filled_in_to_its_end(town, end):
    link = await new_community(town)
    await town.register(a_driver(name="Olga", link=link), phone=town.admin)
    passenger = await town.register(living_on_route(link=link))
    await ask(town.admin)
    for phone in (town.admin, passenger):
        await phone.tap("Accept")
    await choose(town.admin, "/profile", "Companions", "Mei")
    await choose(town.admin, "/admin", "Sites, shifts, closures")
    await choose(town.admin, "/admin", "Members")
    shown = [data.split(":") for message in town.admin.messages for data in data_on(message)]
    subjects = {parts[1]: parts[2] for parts in shown if parts[0] == Verb.FORM}
    typed = {"home": "Central Station", "work": "Quayside Works", "along": "Town Hall", "place": "Town Hall"}
    typed |= {"name": "Zed", "text": "Hello", "timezone": "UTC", "price_per_km": "0.2", "toll_per_km": "0"}
    typed |= {"shift": "6-14", "first": "2027-01-04", "last": "2027-01-05", "region": "GB"}

    # These two have stories of their own.
    names = ROUTER.forms.keys() - {FormName.REGISTER, FormName.ROSTER}
    for name in sorted(names, key=lambda it: (it != FormName.TO_THE_CAR, it)):
        await town.admin.press(f"form:{name}:{subjects.get(name, '')}")
        asked = []
        while conversation := await town.database.read(conversations.get, town.admin.id):
            assert conversation.question not in asked, town.admin.last_message.text
            asked.append(conversation.question)
            choices = [it for it in data_on(town.admin.last_message) if it.startswith("answer:")]
            if choices:
                await town.admin.press(choices[end])
            else:
                await town.admin.send(typed.get(conversation.question) or town.admin.keys[1])
        assert asked, name


def test_every_filter_that_may_be_shown_has_a_name():
    assert filter_names(Localizer("en", UTC)).keys() >= {
        preference.filter for preference in PREFERENCES
    }.difference(PRIVATE_FILTERS)


async def test_a_misspelt_command_gets_a_suggestion(town):
    await town.admin.send("/mach")

    assert "Did you mean /match?" in town.admin.last_message.text

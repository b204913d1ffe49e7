"""What members do in many of these stories."""

import pytest

from tests.bot.town import choose

OFFER = ["Accept", "Decline"]
AFTER_THE_RIDE = "2026-12-22 18:00"
# The quickest way from here to work is the Alder Expressway, the town's toll road.
BY_THE_TOLL_ROAD = {"home": "2 Foxhollow Road", "flex": "45"}

# For a rule that no query decides, and that a second database would only repeat.
on_sqlite_only = pytest.mark.parametrize("database_target", ["sqlite"], indirect=True)


def has_offer(phone):
    return set(OFFER) <= set(phone.last_message.buttons)


def card(phone, words):
    """The newest message that has these words, wherever it stands in the chat."""
    return next(it for it in reversed(phone.messages) if words in it.text)


async def prefer(phone, preference, *answers):
    await choose(phone, "/profile", "Preferences", preference)
    await type_in(phone, *answers)


async def type_in(phone, *answers):
    for answer in answers:
        await phone.send(answer)

"""A community's clock, units and prices."""

from bot.message import Message
from bot.views.buttons import FormName
from bot.views.commute import time_hint
from bot.views.organiser import back_to_panel
from bot.views.profile import settings_page
from bot.views.wording import Choice, Wording, name_hint
from locales.voice import Voice
from storage.communities import Community


def settings(say: Voice, community: Community) -> Message:
    prices = say.label(
        "{running} a km, and {toll} more on toll roads",
        running=say.number(community.price_per_km),
        toll=say.number(community.toll_per_km),
    )
    fields: dict[str, tuple[str, str]] = {
        FormName.COMMUNITY_NAME: (say.label("Community name"), community.name),
        FormName.TIME_ZONE: (say.label("Time zone"), community.timezone),
        FormName.RUN_TIME: (say.label("Daily run"), say.time(community.run_time)),
        FormName.CURRENCY: (say.label("Currency"), community.currency),
        FormName.DISTANCE_UNIT: (say.label("Distance unit"), _unit_names(say)[community.distance_unit]),
        FormName.PRICES: (say.label("Prices"), prices),
    }
    note = say("Changes hold for rides arranged from now on.")
    return settings_page(say, say("Settings"), fields, note, back_to_panel(say, community.id), community.id)


def name_question(say: Voice, longest: int) -> Wording:
    return Wording(
        say("What is the community called?"),
        hint=name_hint(say, longest),
    )


def zone_question(say: Voice) -> Wording:
    return Wording(
        say("Which time zone? Type it like Europe/London."), hint=say("I don’t know that time zone.")
    )


def run_time_question(say: Voice) -> Wording:
    choices = [[Choice(it, it) for it in ("17:00", "18:00", "19:00", "20:00")]]
    return Wording(say("At what time shall I match everybody for the next day?"), choices, time_hint(say))


def currency_question(say: Voice) -> Wording:
    choices = [[Choice(it, it) for it in ("EUR", "USD", "GBP", "CNY", "RUB")]]
    return Wording(
        say("Which currency? Tap or type its three-letter code."), choices, say("I don’t know that currency.")
    )


def unit_question(say: Voice) -> Wording:
    return Wording(
        say("Kilometres or miles?"), [[Choice(name, unit) for unit, name in _unit_names(say).items()]]
    )


def running_price_question(say: Voice) -> Wording:
    return Wording(
        say("What does a kilometre cost in fuel and wear?"), hint=say("Please give an amount, such as 0.15.")
    )


def toll_price_question(say: Voice) -> Wording:
    return Wording(
        say("And what is the toll for a kilometre of toll road?"),
        hint=say("Please give an amount, such as 0.15."),
    )


def _unit_names(say: Voice) -> dict[str, str]:
    return {"km": say.label("Kilometres"), "mi": say.label("Miles")}

"""A community's settings and invitations, as its organiser sees them."""

from collections.abc import Mapping, Sequence
from datetime import timedelta

from bot.core.messages.message import Button, Message
from bot.features.communities.views import name_of, walk_name
from bot.telegram.buttons import MOST_BUTTONS, FormName, Verb, button, command_data, in_rows, keyboard
from bot.telegram.formatting import lines, paragraphs, quoted
from bot.telegram.forms.views import (
    NONE,
    Choice,
    Prompt,
    minutes_choices,
    minutes_hint,
    name_hint,
    settings_page,
    text_hint,
    time_hint,
    walk_choices,
    walk_hint,
    yes_or_no,
)
from locales.localizer import Localizer
from storage.people.communities import EVERYONE, Community

PANEL = command_data("admin")


def settings(say: Localizer, community: Community) -> Message:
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
        FormName.DRIVER_EXTRA: (
            say.label("Drivers’ extra time"),
            say.duration(timedelta(minutes=community.driver_extra_minutes)),
        ),
        FormName.USUAL_WALK: (say.label("Usual walk"), walk_name(say, community.walk_metres)),
        FormName.RIDE_HOME: (
            say.label("Guaranteed ride home"),
            community.ride_home_text or say.label("not given"),
        ),
        FormName.MEMBERS_INVITE: (
            say.label("Members may invite"),
            say.label("Yes") if community.members_invite else say.label("No"),
        ),
    }
    note = say("Changes hold for rides arranged from now on.")
    return settings_page(say, say("Settings"), fields, note, back_to_panel(say, community.id), community.id)


def name_question(say: Localizer, longest: int) -> Prompt:
    return Prompt(
        say("What is the community called?"),
        hint=name_hint(say, longest),
    )


def zone_question(say: Localizer) -> Prompt:
    return Prompt(
        say("Which time zone? Type it like Europe/London."), hint=say("I don’t know that time zone.")
    )


def run_time_question(say: Localizer) -> Prompt:
    choices = [[Choice(it, it) for it in ("17:00", "18:00", "19:00", "20:00")]]
    return Prompt(say("At what time shall I match everybody for the next day?"), choices, time_hint(say))


def currency_question(say: Localizer) -> Prompt:
    choices = [[Choice(it, it) for it in ("EUR", "USD", "GBP", "CNY", "RUB")]]
    return Prompt(
        say("Which currency? Tap or type its three-letter code."), choices, say("I don’t know that currency.")
    )


def unit_question(say: Localizer) -> Prompt:
    return Prompt(
        say("Kilometres or miles?"), [[Choice(name, unit) for unit, name in _unit_names(say).items()]]
    )


def running_price_question(say: Localizer) -> Prompt:
    return Prompt(
        say("What does a kilometre cost in fuel and wear?"), hint=say("Please give an amount, such as 0.15.")
    )


def toll_price_question(say: Localizer) -> Prompt:
    return Prompt(
        say("And what is the toll for a kilometre of toll road?"),
        hint=say("Please give an amount, such as 0.15."),
    )


def driver_extra_question(say: Localizer, most: int) -> Prompt:
    return Prompt(
        say("How many extra minutes a trip, stops included, may I ask of a driver who has set no limit?"),
        [minutes_choices(say, 5, 10, 15, 20)],
        minutes_hint(say, most),
    )


def usual_walk_question(say: Localizer, most: int) -> Prompt:
    return Prompt(
        say("How far may I ask a new member to walk to a meeting point, until they choose for themselves?"),
        walk_choices(say),
        walk_hint(say, most),
    )


def ride_home_question(say: Localizer, longest: int) -> Prompt:
    return Prompt(
        say(
            "What shall I tell somebody who has no ride home? For example, how to get a taxi that "
            "you pay for."
        ),
        [[Choice(say.label("Nothing"), NONE)]],
        text_hint(say, longest),
    )


def members_invite_question(say: Localizer) -> Prompt:
    return Prompt(
        say("May any member invite others? With no, the links that they have handed out stop working."),
        yes_or_no(say),
    )


def link_question(say: Localizer, group_id: int, title: str, language: str) -> Message:
    text = lines(
        say("Somebody has added me to this Telegram group. Shall its members carpool together?"),
        quoted(title),
    )
    return Message(
        text, keyboard([button(say.label("Make it a community"), Verb.LINK_GROUP, group_id, language)])
    )


def leavers_unseen(say: Localizer, community: Community) -> Message:
    return Message(
        say(
            "I’m no longer an admin of the Telegram group “{name}”, so I may miss who leaves it. Please "
            "make me one again.",
            name=community.name,
        )
    )


def not_in_group(say: Localizer, community: Community, names: Sequence[str]) -> Message:
    text = say(
        "These members of “{name}” are not in its Telegram group. Remove any who have left:",
        name=community.name,
    )
    return Message(lines(text, *names), keyboard([button(say.label("Members"), Verb.MEMBERS, community.id)]))


def _unit_names(say: Localizer) -> dict[str, str]:
    return {"km": say.label("Kilometres"), "mi": say.label("Miles")}


def back_to_panel(say: Localizer, community_id: str = EVERYONE) -> Button:
    return button(say.label("Back"), Verb.PANEL, community_id)


def invitations(say: Localizer, community: Community, links: Mapping[str, str]) -> Message:
    numbered = list(enumerate(links.items(), start=1))[-MOST_BUTTONS:]
    text = paragraphs(
        say(
            "Whoever opens one of these links joins <b>{name}</b>. Revoking a link keeps those who have "
            "joined.",
            name=name_of(say, community),
        )
        if links
        else say("<b>{name}</b> has no invitation link yet.", name=name_of(say, community)),
        lines(*(f"{number}. {link}" for number, (_, link) in numbered)),
        say("To make a Telegram group a community, add me to it as an admin."),
    )
    revoke = (
        button(say.label("Revoke {number}", number=number), Verb.REVOKE, community.id, code)
        for number, (code, _) in numbered
    )
    new = button(say.label("New link"), Verb.INVITE, community.id)
    return Message(text, keyboard(*in_rows(revoke, 3), [new, back_to_panel(say, community.id)]))

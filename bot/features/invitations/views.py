"""A member's invitation, and news of whom it brought."""

from collections.abc import Sequence
from urllib.parse import quote, urlencode

from bot.core.messages.message import Button, Message
from bot.features.communities.views import name_of
from bot.telegram.buttons import Verb, button, command, keyboard
from bot.telegram.formatting import paragraphs
from locales.localizer import Localizer
from storage.people.communities import Community


def invitation(
    say: Localizer, community: Community, link: str, qr_code: bytes, others: Sequence[Community]
) -> Message:
    pitch = say.label("Shall we share a car to work? This bot finds out who goes the same way.")
    share = "https://t.me/share/url?" + urlencode({"url": link, "text": pitch}, quote_via=quote)
    text = paragraphs(
        say("Send this link to colleagues and neighbours, or print the code for a notice board."),
        link,
        say("It works for members of the Telegram group “{name}”.", name=community.name)
        if community.group_id
        else None,
        say("I’ll tell you when somebody joins who could share a car with you."),
    )
    switch = ([button(f"→ {name_of(say, it)}", Verb.INVITE_TO, it.id)] for it in others)
    return Message(text, keyboard([Button(say.label("Share the link"), url=share)], *switch), qr_code)


def closed(say: Localizer) -> Message:
    return Message(say("Only the organiser can invite people here. Please ask them for a link."))


def somebody_joined(say: Localizer, name: str) -> Message:
    text = say("{name} has joined with your link, and could share a car with you.", name=name)
    return Message(text, keyboard([command(say.label("Find a match now"), "match")]))

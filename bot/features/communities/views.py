"""Joining and leaving communities."""

from collections.abc import Collection, Sequence

from bot.core.messages.message import Button, Message
from bot.telegram.buttons import Verb, button, command, keyboard
from bot.telegram.formatting import lines, paragraphs
from locales.localizer import Localizer
from storage.people.communities import EVERYONE, Community


def name_of(say: Localizer, community: Community) -> str:
    return say.label("The open community") if community.id == EVERYONE else community.name


def joined(say: Localizer, community: Community, boards: Collection[str] = ()) -> Message:
    if community.id == EVERYONE:
        return Message(say("You have joined the open community, and can be matched with its members."))
    text = say(
        "You have joined <b>{name}</b>, and can be matched with its members.", name=name_of(say, community)
    )
    return Message(text, keyboard([board_button(say, community, boards)]))


def board_button(say: Localizer, community: Community, boards: Collection[str]) -> Button | None:
    if community.group_id is None:
        return None
    if community.id in boards:
        return button(
            say.label("Take me off the board of “{name}”", name=community.name),
            Verb.ON_BOARD,
            community.id,
            False,
        )
    return button(
        say.label("Show me on the board of “{name}”", name=community.name), Verb.ON_BOARD, community.id, True
    )


def left_group(say: Localizer, community: Community) -> Message:
    return Message(
        say(
            "You have left the Telegram group “{name}”, so I no longer match you with its members.",
            name=community.name,
        )
    )


def own_communities(
    say: Localizer, found: Sequence[Community], boards: Collection[str], *, closed: bool
) -> Message:
    names = [name_of(say, it) for it in found]
    text = paragraphs(
        lines(say("You are matched only with members of:"), *(f"• {name}" for name in names))
        if found
        else say("You are in no community, so I can’t match you."),
        say("To join another, open the invitation link from its organiser."),
    )
    leave = (
        [button(say.label("Leave “{name}”", name=name), Verb.LEAVE, it.id)]
        for it, name in zip(found, names, strict=True)
    )
    may_join = not closed and all(it.id != EVERYONE for it in found)
    everyone = button(say.label("Match me with anybody"), Verb.JOIN_EVERYONE) if may_join else None
    return Message(
        text,
        keyboard(
            *([board_button(say, it, boards)] for it in found),
            *leave,
            [everyone],
            [command(say.label("Back"), "profile")],
        ),
    )


def group_invitation(say: Localizer, link: str, *, sees_leavers: bool = True) -> Message:
    text = lines(
        say("Members of this group can carpool with each other. Tap below to talk to me in private."),
        None
        if sees_leavers
        else say("Please make me an admin here. Otherwise I can’t tell who is in the group."),
    )
    return Message(text, keyboard([Button(say.label("Join the carpool"), url=link)]))


def group_not_linked(say: Localizer, *, asked: bool) -> Message:
    if asked:
        return Message(
            say(
                "This group is no carpool community yet. I’ve asked my organiser, and will post here once "
                "it is."
            )
        )
    return Message(
        say("This group is no carpool community yet. My organiser can make it one by sending /start here.")
    )


def walk_name(say: Localizer, metres: int) -> str:
    return (
        say.label("up to {distance}", distance=say.short_distance(metres))
        if metres
        else say.label("door pickup")
    )

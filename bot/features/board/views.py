"""A group's board, and what a member is told on joining or leaving it."""

from collections.abc import Sequence
from datetime import date, time
from typing import NamedTuple

from markupsafe import Markup

from bot.core.messages.message import Button, Message
from bot.features.communities.views import board_button
from bot.features.profile.commute_views import days_name, hours_name
from bot.telegram.buttons import keyboard
from bot.telegram.formatting import bold, lines, paragraphs
from locales.localizer import Localizer
from storage.models.member import Hours
from storage.people.communities import Community

# Of each kind, which keeps the board within one message.
MOST_LINES = 15


class Entry(NamedTuple):
    """One member's offer of `seats` or, with none, their wish for one. It names nobody."""

    home_area: str
    work_area: str
    hours: Hours
    seats: int


Listed = Sequence[tuple[Entry, Sequence[date]]]


def board(say: Localizer, entries: Listed, link: str) -> Message:
    offered, wanted = ([it for it in entries if bool(it[0].seats) is kind] for kind in (True, False))
    text = paragraphs(
        bold(say("Carpool: the next 7 days")),
        _section(say, say("🚗 Free seats"), offered),
        _section(say, say("🙋 Rides wanted"), wanted),
        None if entries else say("No free seat or wanted ride is listed yet."),
        say("Tap below to find a car, or to be listed. Nobody is listed without choosing to be."),
    )
    return Message(text, keyboard([Button(say.label("Join the carpool"), url=link)]), silent=True)


def chosen(say: Localizer, community: Community, boards: frozenset[str]) -> Message:
    if community.id in boards:
        text = say(
            "The group’s board now shows your street or area, your days and hours, and any free seats. It "
            "doesn’t show your name."
        )
    else:
        text = say("You are off the group’s board.")
    return Message(text, keyboard([board_button(say, community, boards)]))


def _section(say: Localizer, heading: str, entries: Listed) -> Markup | None:
    ordered = sorted(entries, key=lambda it: (it[0].home_area, it[0].hours.arrive or time.max, it[1]))
    more = say("…and {count} more", count=len(ordered) - MOST_LINES) if len(ordered) > MOST_LINES else None
    return lines(bold(heading), *(_line(say, *it) for it in ordered[:MOST_LINES]), more) if entries else None


def _line(say: Localizer, entry: Entry, dates: Sequence[date]) -> Markup:
    parts = [
        Markup("<b>{}</b> → {}").format(entry.home_area, entry.work_area),
        days_name(say, [it.weekday() for it in dates]),
        hours_name(say, entry.hours),
        *([say.plural("{n} seat", "{n} seats", entry.seats)] if entry.seats else []),
    ]
    return Markup(" · ").join(parts)

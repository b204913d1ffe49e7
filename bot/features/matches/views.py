"""The choices before a match: the day, the number of passengers, and who the candidates are."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from markupsafe import Markup

from bot.core.messages.message import Message
from bot.features.preferences.habit_views import labels_for
from bot.telegram.buttons import Verb, button, command, in_rows, keyboard
from bot.telegram.formatting import bold, day_name, fact, lines, paragraphs
from locales.localizer import Localizer
from matching.commuter import Habit
from matching.filters import Filter


@dataclass(frozen=True)
class Candidate:
    """A possible passenger, as much as a stranger may see of them."""

    first_name: str
    home_area: str
    work_area: str


@dataclass(frozen=True)
class Candidates:
    """The result of filtering a driver's candidates.

    `listed` are the nearest of those `passing`, numbered in the picture.
    """

    day: date
    passing: int
    listed: list[Candidate]
    removed: Counter[Filter | Habit]
    picture: bytes


def which_size(say: Localizer, day: date, today: date, sizes: Sequence[int]) -> Message:
    return Message(
        say("<b>{day}</b>: how many passengers would you take?", day=day_name(say, day, today)),
        keyboard(
            [button(say.label("Let the bot choose"), Verb.MATCH_SIZE, day, None)],
            *in_rows((button(str(size), Verb.MATCH_SIZE, day, size) for size in sizes), 5),
            [
                button(say.label("See candidates"), Verb.CANDIDATES, day),
                button(say.label("Another day"), Verb.MATCH_DAYS),
            ],
        ),
    )


def which_day(say: Localizer, days: Sequence[date], today: date) -> Message:
    choices = in_rows((button(day_name(say, day, today), Verb.MATCH, day) for day in days), 2)
    return Message(say("For which day?"), keyboard(*choices, [command(say.label("Change my week"), "week")]))


def not_travelling(say: Localizer, day: date | None) -> Message:
    week = command(say.label("Change my week"), "week")
    if day is None:
        return Message(say("You have no trips ahead, so there is nothing to match."), keyboard([week]))
    text = say("You have no trip left on {date}.", date=say.date(day))
    return Message(text, keyboard([button(say.label("Another day"), Verb.MATCH_DAYS), week]))


def driver_asked(say: Localizer, day: date) -> Message:
    """A passenger hears which car only once it is real."""
    return Message(
        say(
            "I’ve found a car for {date}, and asked its driver. You’ll hear as soon as they say yes.",
            date=say.date(day),
        )
    )


def only_driver_home_asked(say: Localizer, day: date) -> Message:
    return Message(
        say(
            "For {date} I’ve found a car home, and asked its driver. You have no ride to work yet.",
            date=say.date(day),
        )
    )


def already_arranged(say: Localizer) -> Message:
    text = say("That day is already arranged:")
    return Message(text, keyboard([button(say.label("Another day"), Verb.MATCH_DAYS)]))


def candidates(say: Localizer, found: Candidates) -> Message:
    heading = say.plural(
        "{n} candidate passes your filters on {date}.",
        "{n} candidates pass your filters on {date}.",
        found.passing,
        date=say.date(found.day),
    )
    listed = [
        Markup("{}. {}: {} → {}").format(number, it.first_name, it.home_area, it.work_area)
        for number, it in enumerate(found.listed, start=1)
    ]
    removed = [fact(say, filter_names(say)[why], str(count)) for why, count in found.removed.most_common()]
    text = paragraphs(
        lines(bold(heading), say("These are the nearest:") if found.passing > len(listed) else None, *listed),
        lines(say("Left out by each filter:"), *removed) if removed else None,
    )
    buttons = [
        button(say.label("Find passengers"), Verb.MATCH, found.day),
        button(say.label("Preferences"), Verb.PREFERENCES),
    ]
    return Message(text, keyboard(buttons), found.picture)


def filter_names(say: Localizer) -> dict[Filter | Habit, str]:
    return {
        Filter.SCHEDULE: say.label("Schedule"),
        Filter.DISTANCE: say.label("Pickup area"),
        Filter.GENDER: say.label("Gender"),
        Filter.AGE: say.label("Age"),
        **{habit: labels_for(say, habit).name for habit in Habit},
    }

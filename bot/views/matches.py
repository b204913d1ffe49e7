"""The choices around a match: the day, the team's size, other pools, and who the candidates are."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from enum import Enum, auto

from markupsafe import Markup

from bot import fares
from bot.message import Message
from bot.views.buttons import Verb, button, command, in_rows, keyboard
from bot.views.habits import words_for
from bot.views.layout import bold, day_name, fact, lines, paragraphs
from bot.views.sheet import Sheet
from locales.voice import Voice
from matching.commuter import Habit
from matching.filters import Filter
from storage.ride import Seat


@dataclass(frozen=True)
class Options:
    """`pools` go by a digest of their passengers, which lets a button name one without naming them."""

    seat: Seat
    size: int | None
    sizes: range
    pools: dict[str, Sheet]
    could_ride: bool


class Removed(Enum):
    """What removes a candidate besides the engine's filters."""

    SCHEDULE = auto()
    CORRIDOR = auto()


@dataclass(frozen=True)
class Candidate:
    first_name: str
    home_area: str
    work_area: str


@dataclass(frozen=True)
class Candidates:
    """`listed` are the nearest of those `passing`, numbered in the picture."""

    day: date
    passing: int
    listed: list[Candidate]
    removed: Counter[Removed | Filter | Habit]
    picture: bytes


def which_size(say: Voice, day: date, today: date, sizes: Sequence[int]) -> Message:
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


def which_day(say: Voice, days: Sequence[date], today: date) -> Message:
    choices = in_rows((button(day_name(say, day, today), Verb.MATCH, day) for day in days), 2)
    return Message(say("For which day?"), keyboard(*choices, [command(say.label("Change my week"), "week")]))


def not_travelling(say: Voice, day: date | None) -> Message:
    week = command(say.label("Change my week"), "week")
    if day is None:
        return Message(say("You have no trips ahead, so there is nothing to match."), keyboard([week]))
    text = say("You have no trip left on {date}.", date=say.date(day))
    return Message(text, keyboard([button(say.label("Another day"), Verb.MATCH_DAYS), week]))


def already_arranged(say: Voice) -> Message:
    text = say("That day is already arranged, as shown above.")
    return Message(text, keyboard([button(say.label("Another day"), Verb.MATCH_DAYS)]))


def options(say: Voice, found: Options) -> Message:
    offer = (found.seat.id, found.seat.revision)
    numbered = list(enumerate(found.pools.items(), start=1))
    listing = [_option(say, number, sheet) for number, (_, sheet) in numbered]
    heading = (
        say("Other pools, the best first:")
        if listing
        else say("No other pool fits. Try another number of passengers, or keep your offer.")
    )
    choose = [
        button(say.label("Pool {number}", number=number), Verb.CHOOSE, *offer, found.size, digest)
        for number, (digest, _) in numbered
    ]
    sizes = [
        button(say.plural("{n} passenger", "{n} passengers", size).unescape(), Verb.OPTIONS, *offer, size)
        for size in found.sizes
        if size != found.size and len(found.sizes) > 1
    ]
    instead = button(say.label("Ride instead"), Verb.RIDE_INSTEAD, *offer) if found.could_ride else None
    back = command(say.label("Keep my offer"), "rides")
    return Message(paragraphs(heading, *listing), keyboard(choose, *in_rows(sizes, 3), [instead, back]))


def option_gone(say: Voice) -> Message:
    return Message(say("Someone in that pool has just found another car. Your own offer still stands."))


def no_seat_instead(say: Voice) -> Message:
    return Message(say("No car has a seat for you just now. Your own offer still stands."))


def offer_changed(say: Voice) -> Markup:
    return say("The offer has changed since that message, so I did nothing. Here it is now:")


def candidates(say: Voice, found: Candidates) -> Message:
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


def filter_names(say: Voice) -> dict[Removed | Filter | Habit, str]:
    return {
        Removed.SCHEDULE: say.label("Schedule"),
        Removed.CORRIDOR: say.label("Pickup area"),
        Filter.GENDER: say.label("Gender"),
        Filter.AGE: say.label("Age"),
        **{habit: words_for(say, habit).name for habit in Habit},
    }


def _option(say: Voice, number: int, sheet: Sheet) -> Markup:
    trip = sheet.ride.trips[0]
    names = say.all_of(sheet.people[seat.member_id].name for seat in sheet.ride.passengers)
    return lines(
        bold(Markup("{}. {}").format(number, names)),
        say(
            "Leave at {time}, +{extra}. Together you save {distance}.",
            time=say.time(trip.starts),
            extra=say.duration(trip.detour),
            distance=say.distance(max(fares.saved_metres(sheet.ride), 0)),
        ),
    )

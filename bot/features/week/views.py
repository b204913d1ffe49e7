"""The coming days, and the questions that change them."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date, time, timedelta

from bot.core.messages.message import Message
from bot.features.profile.commute_views import hours_name
from bot.telegram.buttons import FormName, Verb, button, command, form, in_rows, keyboard
from bot.telegram.formatting import bold, day_name, fact, lines, paragraphs
from bot.telegram.forms.views import NONE, Choice, Prompt
from locales.localizer import Localizer
from storage.models.member import DateOverride, Hours


def week(
    say: Localizer,
    days: Mapping[date, Hours | None],
    changes: Sequence[DateOverride],
    partners: Sequence[str],
    *,
    today: date,
    ride_days: Collection[date],
    next_day: date | None,
    saved: bool = False,
) -> Message:
    marked = {
        day: _hours(say, hours) + " 🚗" * bool(hours and day in ride_days) for day, hours in days.items()
    }
    later = [fact(say, _dates(say, it), _hours(say, it.hours)) for it in changes if it.last > max(days)]
    text = paragraphs(
        bold(say("Saved.") if saved else say("Your week")),
        lines(*(fact(say, day_name(say, day, today), hours) for day, hours in marked.items())),
        say("🚗 marks a confirmed ride: see /rides.") if any(days.get(day) for day in ride_days) else None,
        lines(say("Further ahead:"), *later) if later else None,
        say("You have a regular car with {names}.", names=say.all_of(partners)) if partners else None,
    )
    skip = None
    if next_day:
        tomorrow = next_day == today + timedelta(days=1)
        label = say.label("Not tomorrow") if tomorrow else say.label("Not on {date}", date=say.date(next_day))
        skip = button(label, Verb.SKIP_DAY, next_day)
    return Message(
        text,
        keyboard(
            [skip, form(say.label("Days off"), FormName.HOLIDAY)],
            [
                form(say.label("Change one date"), FormName.ONE_DAY),
                form(say.label("Times by weekday"), FormName.WEEKDAY),
            ],
            [
                form(say.label("Alternating weeks"), FormName.FORTNIGHT),
                button(say.label("Undo date changes"), Verb.CLEAR_CHANGES) if changes else None,
            ],
            [
                command(say.label("Find a match now"), "match"),
                button(say.label("End regular car"), Verb.END_POOL) if partners else None,
            ],
        ),
    )


def which_departure(say: Localizer, day: date, times: Sequence[time]) -> Message:
    choices = in_rows((button(say.time(it), Verb.LEAVE_AT, day, f"{it:%H:%M}") for it in times), 4)
    text = say("When will you leave work on {date}?", date=say.date(day))
    return Message(text, keyboard(*choices, [form(say.label("Change one date"), FormName.ONE_DAY)]))


def departure_moved(say: Localizer, at: time) -> Message:
    return Message(say("You leave at {time}, that day only. I’m checking your trip home.", time=say.time(at)))


def first_day_off_question(say: Localizer, today: date) -> Prompt:
    return _date_question(say, say("What is your first day off? Tap or type it."), today, today)


def last_day_off_question(say: Localizer, first: date, today: date) -> Prompt:
    return _date_question(say, say("And your last day off?"), first, today)


def one_date_question(say: Localizer, today: date) -> Prompt:
    return _date_question(
        say,
        say("Which date has other times, or a trip that you don’t usually make? Tap or type it."),
        today,
        today,
    )


def weekday_question(say: Localizer, days: Collection[int]) -> Prompt:
    choices = [Choice(say.weekday(day), str(day + 1)) for day in sorted(days)]
    return Prompt(say("Which weekday has times of its own?"), [choices[:4], choices[4:]])


def fortnight_question(say: Localizer, monday: date) -> Prompt:
    mondays = (monday, monday + timedelta(weeks=1))
    alternate = [
        [Choice(say.label("Every second week from {date}", date=say.date(it)), str(it))] for it in mondays
    ]
    return Prompt(
        say("In which weeks do you commute?"), [[Choice(say.label("Every week"), NONE)], *alternate]
    )


def _date_question(say: Localizer, text: str, first: date, today: date) -> Prompt:
    choices = [
        Choice(day_name(say, day, today), str(day)) for day in (first + timedelta(days=n) for n in range(6))
    ]
    hint = say(
        "Please give a date from {first} on and within a year, such as {example}.",
        first=say.date(first),
        example=say.date(first + timedelta(days=9)),
    )
    return Prompt(text, [choices[:2], choices[2:4], choices[4:]], hint)


def _dates(say: Localizer, change: DateOverride) -> str:
    first, last = say.date(change.first), say.date(change.last)
    return first if change.first == change.last else f"{first} – {last}"


def _hours(say: Localizer, hours: Hours | None) -> str:
    return hours_name(say, hours) if hours else say.label("day off")

"""The prompts about a commute, and a commute in words."""

from collections.abc import Collection, Sequence
from datetime import time, timedelta

from markupsafe import Markup

from bot.telegram.formatting import fact, lines
from bot.telegram.forms.views import NONE, Choice, Prompt, minutes_choices, minutes_hint, time_hint
from locales.localizer import Localizer
from matching.commuter import Role
from storage.models.member import END_OF_DAY, Commute, Hours

WEEK = range(7)


def role_question(say: Localizer) -> Prompt:
    return Prompt(
        say("Do you drive, need a ride, or either?"), [[Choice(role_name(say, it), it) for it in Role]]
    )


def seats_question(say: Localizer, most: int) -> Prompt:
    return Prompt(
        say(
            "How many free seats do you have? Don’t count yourself or anyone who always comes along: five "
            "seats with you and a companion leave 3."
        ),
        [[Choice(str(n), str(n)) for n in range(1, 7)]],
        say("Please give a number from 1 to {most}.", most=most),
    )


def home_name(say: Localizer) -> str:
    return say.label("Home")


def work_name(say: Localizer) -> str:
    return say.label("Work")


def home_question(say: Localizer) -> Markup:
    return say(
        "Where do you live? Type an address, or send a pin (📎 → Location). A station or car park works too."
    )


def work_question(say: Localizer) -> Markup:
    return say("Where do you work? Type its name or address, or send a pin (📎 → Location).")


def days_question(say: Localizer, ticked: Collection[int]) -> Prompt:
    ticks = [
        Choice(
            f"✓ {say.weekday(day)}" if day in ticked else say.weekday(day),
            _days_value(set(ticked) ^ {day}),
            ticks=True,
        )
        for day in WEEK
    ]
    usual = [Choice(days_name(say, days), _days_value(days)) for days in (range(5), range(6), WEEK)]
    done = (
        [Choice(say.label("Done: {days}", days=days_name(say, ticked)), _days_value(ticked))]
        if ticked
        else []
    )
    hint = say(
        "I didn’t get the days. Tap them, or type them like “{example}”.", example=days_name(say, [0, 2, 4])
    )
    return Prompt(
        say("On which days do you commute? Pick a usual week, or tick your days."),
        [usual, ticks[:4], ticks[4:], done],
        hint,
    )


def arrive_question(say: Localizer, shifts: Sequence[Hours] = ()) -> Prompt:
    """A shift answers the next question too."""
    spans = ["-".join(say.time(at) for at in (it.arrive, it.leave) if at is not None) for it in shifts]
    listed = [[Choice(hours_name(say, it), span)] for it, span in zip(shifts, spans, strict=True)]
    choices = [
        *(listed or [_times(7, 7.5, 8), _times(8.5, 9, 9.5)]),
        [Choice(say.label("Trip home only"), NONE)],
    ]
    return Prompt(say("By what time must you be at work? Tap or type it."), choices, time_hint(say))


def leave_question(say: Localizer, arrive: time | None) -> Prompt:
    arrive = time() if arrive == END_OF_DAY else arrive
    start = arrive.hour + arrive.minute // 30 / 2 if arrive else 8
    likely = [_times(start + 7.5, start + 8, start + 8.5), _times(start + 9, start + 9.5, start + 10)]
    one_way = [Choice(say.label("No trip home"), NONE)] if arrive else []
    return Prompt(
        say("From what time can you leave work? Tap or type it."), [*likely, one_way], time_hint(say)
    )


def which_time(say: Localizer, readings: Sequence[time]) -> Prompt:
    choices = [Choice(say.time(it), say.time(it)) for it in readings]
    return Prompt(say("That means different times in different countries. Which do you mean?"), [choices])


def noted(
    say: Localizer,
    *,
    role: Role | None = None,
    seats: int | None = None,
    days: Collection[int] = (),
    arrive: time | None = None,
    leave: time | None = None,
    flex_minutes: int | None = None,
) -> Markup:
    facts = [
        role and fact(say, say.label("Role"), role_name(say, role)),
        fact(say, say.label("Seats"), str(seats)) if seats else None,
        fact(say, say.label("Days"), days_name(say, days)) if days else None,
        arrive and fact(say, say.label("Arrival"), say.time(arrive)),
        leave and fact(say, say.label("Departure"), say.time(leave)),
    ]
    if flex_minutes is not None:
        facts.append(fact(say, say.label("Flexibility"), say.duration(timedelta(minutes=flex_minutes))))
    return lines(*(Markup("✓ ") + it for it in facts if it))


def flex_question(say: Localizer, most: int) -> Prompt:
    return Prompt(
        say(
            "To share a car, how much earlier could you leave home? You may get home that much later, too. "
            "More time gives more matches."
        ),
        [minutes_choices(say, 10, 20, 30, 45)],
        minutes_hint(say, most),
    )


def summary(say: Localizer, commute: Commute) -> Markup:
    role: str = role_name(say, Role(commute.role))
    if commute.role != Role.PASSENGER:
        role = say.plural(
            "{role}, with {n} free seat", "{role}, with {n} free seats", commute.seats, role=role
        )
    days = days_name(say, commute.days)
    return lines(
        fact(say, say.label("Role"), role),
        fact(say, home_name(say), commute.home.label),
        fact(say, work_name(say), commute.work.label),
        fact(
            say,
            say.label("Days"),
            say("{days}, every second week", days=days) if commute.fortnight_from else days,
        ),
        fact(say, say.label("Hours"), hours_name(say, commute.hours)),
        *(
            fact(say, say.weekday(day), hours_name(say, it))
            for day, it in sorted(commute.weekday_hours.items())
            if day in commute.days
        ),
        fact(say, say.label("Flexibility"), say.duration(timedelta(minutes=commute.flex_minutes))),
    )


def role_name(say: Localizer, role: Role) -> str:
    return {
        Role.DRIVER: say.label("I drive"),
        Role.PASSENGER: say.label("I ride"),
        Role.EITHER: say.label("Either"),
    }[role]


def days_name(say: Localizer, days: Collection[int]) -> str:
    ordered = sorted(days)
    if len(ordered) == len(WEEK):
        return say.label("Every day")
    if len(ordered) > 2 and ordered[-1] - ordered[0] == len(ordered) - 1:
        # Translators: A run of weekdays, as in "Mon–Fri".
        return say.label("{first}–{last}", first=say.weekday(ordered[0]), last=say.weekday(ordered[-1]))
    return say.listing(say.weekday(day) for day in ordered)


def hours_name(say: Localizer, hours: Hours) -> str:
    arrive, leave = hours.arrive, hours.leave
    if arrive is None or leave is None:
        if arrive is not None:
            return say.label("at work by {time}, no trip home", time=say.time(arrive))
        return say.label("trip home only, from {time}", time=say.time(leave or time()))
    span = f"{say.time(arrive)}–{say.time(leave)}"
    return say.label("{hours} the next day", hours=span) if leave <= arrive else span


def _days_value(days: Collection[int]) -> str:
    return "".join(str(day + 1) for day in sorted(days))


def _times(*hours: float) -> list[Choice]:
    texts = (f"{int(hour) % 24:02}:{round(hour % 1 * 60):02}" for hour in hours)
    return [Choice(text, text) for text in texts]

"""Whom and how a member is willing to share with."""

from datetime import time, timedelta

from markupsafe import Markup

from bot.message import Message
from bot.views import habits
from bot.views.buttons import FormName, command
from bot.views.commute import minutes_choices, minutes_hint
from bot.views.profile import gender_question, settings_page
from bot.views.wording import NONE, Choice, Wording, yes_or_no
from locales.voice import METRES_PER_UNIT, Voice
from matching.commuter import Habit
from storage.member import Corridor, Preferences

OWN_ROUTE, NAMED_PLACE = "route", "place"


def preferences(say: Voice, wishes: Preferences, *, saved: bool = False) -> Message:
    no_limit, extra = say.label("no limit"), wishes.max_extra_minutes
    fields: dict[str, tuple[str, str]] = {
        FormName.SAME_GENDER: (say.label("Same gender only"), _yes_or_no(say, wishes.same_gender)),
        **{habit: habits.setting(say, habit, wishes) for habit in Habit},
        FormName.AGE_RANGE: (
            say.label("Age range"),
            "{}–{}".format(*wishes.age_range) if wishes.age_range else no_limit,
        ),
        FormName.LONGEST: (
            say.label("Longest commute"),
            say.distance(wishes.max_metres) if wishes.max_metres else no_limit,
        ),
        FormName.EXTRA: (
            say.label("Most extra time"),
            no_limit if extra is None else say.duration(timedelta(minutes=extra)),
        ),
        FormName.CORRIDOR: (
            corridor_label(say),
            _corridor_name(say, wishes.corridor) if wishes.corridor else no_limit,
        ),
        FormName.TOLLS: (say.label("Avoid tolls"), _yes_or_no(say, wishes.avoid_tolls)),
        FormName.QUIET: (
            say.label("Quiet hours"),
            _span(say, *wishes.quiet_hours) if wishes.quiet_hours else say.label("none"),
        ),
    }
    note = say("Every car that I offer keeps to these. Each limit leaves fewer matches.")
    return settings_page(
        say,
        say("Saved.") if saved else say("Preferences"),
        fields,
        note,
        command(say.label("Back"), "profile"),
    )


def same_gender_question(say: Voice) -> Wording:
    return Wording(say("Share a car only with people of your own gender?"), yes_or_no(say))


def own_gender_question(say: Voice) -> Wording:
    from_profile = gender_question(say)
    return Wording(say("For that I need your own gender. It is never shown."), from_profile.choices[:1])


def age_range_question(say: Voice) -> Wording:
    return Wording(
        say(
            "Which ages would you share a car with? Type a range, such as 25-50. Members who gave no age "
            "are then left out."
        ),
        [[Choice(say.label("No limit"), NONE)]],
        say("Please type two ages, such as 25-50."),
    )


def longest_question(say: Voice) -> Wording:
    return Wording(
        say("What is the longest route that you would sit through, one way? Tap or type it."),
        [_distances(say, 10, 20, 30, 50), [Choice(say.label("No limit"), NONE)]],
        _distance_hint(say),
    )


def extra_question(say: Voice, most: int) -> Wording:
    return Wording(
        say("How much longer than driving alone may your time in the car be?"),
        [minutes_choices(say, 5, 10, 15, 20), [Choice(say.label("No limit"), NONE)]],
        minutes_hint(say, most),
    )


def tolls_question(say: Voice) -> Wording:
    return Wording(
        say("When you drive, shall I keep you off toll roads wherever there is another way?"), yes_or_no(say)
    )


def corridor_question(say: Voice) -> Wording:
    choices = [
        [Choice(say.label("Near my own route"), OWN_ROUTE)],
        [Choice(say.label("Near a road or place"), NAMED_PLACE)],
        [Choice(say.label("Anywhere"), NONE)],
    ]
    return Wording(say("Where may the people in your car live?"), choices)


def corridor_label(say: Voice) -> str:
    return say.label("Pickup area")


def along_question(say: Voice) -> Markup:
    return say("Near which road or place? Type its name, or send a pin (📎 → Location).")


def width_question(say: Voice) -> Wording:
    return Wording(say("How far from it, at most?"), [_distances(say, 0.5, 1, 2, 5)], _distance_hint(say))


def quiet_question(say: Voice) -> Wording:
    usual = [_span(say, time(begin), time(end)) for begin, end in ((21, 7), (22, 7), (23, 6))]
    return Wording(
        say(
            "When shall I stay quiet? In those hours I write unasked only about your next departure. Tap "
            "or type them."
        ),
        [[Choice(it, it) for it in usual], [Choice(say.label("No quiet hours"), NONE)]],
        say("Please type two times, such as 22:00-07:00."),
    )


def _distances(say: Voice, *amounts: float) -> list[Choice]:
    return [Choice(say.distance(it * METRES_PER_UNIT[say.distance_unit]), str(it)) for it in amounts]


def _distance_hint(say: Voice) -> Markup:
    return say("Please give a distance, such as {example}.", example=_distances(say, 5)[0].label)


def _corridor_name(say: Voice, corridor: Corridor) -> str:
    distance = say.distance(corridor.metres)
    if corridor.along:
        return say.label("within {distance} of {place}", distance=distance, place=corridor.along.label)
    return say.label("within {distance} of my route", distance=distance)


def _yes_or_no(say: Voice, value: bool) -> str:
    return say.label("Yes") if value else say.label("No")


def _span(say: Voice, begin: time, end: time) -> str:
    return f"{say.time(begin)}–{say.time(end)}"

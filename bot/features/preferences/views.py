"""The preferences page, and the prompts of its forms."""

from datetime import time, timedelta

from markupsafe import Markup

from bot.core.messages.message import Message
from bot.features.preferences import habit_views
from bot.features.profile.editing import MOST_FLEX_MINUTES
from bot.features.profile.views import gender_question
from bot.telegram.buttons import FormName, command
from bot.telegram.forms.views import (
    NONE,
    Choice,
    Prompt,
    minutes_choices,
    minutes_hint,
    settings_page,
    yes_or_no,
)
from locales.localizer import METRES_PER_UNIT, Localizer
from matching.commuter import Habit
from storage.models.member import Corridor, Preferences
from storage.people.communities import Community

OWN_ROUTE, NAMED_PLACE = "route", "place"
USUAL = "usual"


def preferences(
    say: Localizer, preferences: Preferences, community: Community, *, saved: bool = False
) -> Message:
    no_limit = say.label("no limit")
    fields: dict[str, tuple[str, str]] = {
        FormName.SAME_GENDER: (say.label("Same gender only"), _yes_or_no(say, preferences.same_gender)),
        **{habit: habit_views.setting(say, habit, preferences) for habit in Habit},
        FormName.AGE_RANGE: (
            say.label("Age range"),
            "{}–{}".format(*preferences.age_range) if preferences.age_range else no_limit,
        ),
        FormName.LONGEST: (
            say.label("Longest commute"),
            say.distance(preferences.max_metres) if preferences.max_metres else no_limit,
        ),
        FormName.EXTRA: (say.label("Most extra time"), _extra_time(say, preferences, community)),
        FormName.CORRIDOR: (
            corridor_label(say),
            _corridor_name(say, preferences.corridor) if preferences.corridor else no_limit,
        ),
        FormName.TOLLS: (say.label("Avoid tolls"), _yes_or_no(say, preferences.avoid_tolls)),
        FormName.QUIET: (
            say.label("Quiet hours"),
            _span(say, *preferences.quiet_hours) if preferences.quiet_hours else say.label("none"),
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


def same_gender_question(say: Localizer) -> Prompt:
    return Prompt(say("Share a car only with people of your own gender?"), yes_or_no(say))


def own_gender_question(say: Localizer) -> Prompt:
    from_profile = gender_question(say)
    return Prompt(say("For that I need your own gender. It is never shown."), from_profile.choices[:1])


def age_range_question(say: Localizer) -> Prompt:
    return Prompt(
        say(
            "Which ages would you share a car with? Type a range, such as 25-50. Members who gave no age "
            "are then left out."
        ),
        [[Choice(say.label("No limit"), NONE)]],
        say("Please type two ages, such as 25-50."),
    )


def longest_question(say: Localizer) -> Prompt:
    return Prompt(
        say("What is the longest route that you would sit through, one way? Tap or type it."),
        [_distances(say, 10, 20, 30, 50), [Choice(say.label("No limit"), NONE)]],
        _distance_hint(say),
    )


def extra_question(say: Localizer, most: int, community: Community) -> Prompt:
    usual = Choice(_at_the_wheel(say, community.driver_extra_minutes), USUAL)
    return Prompt(
        say("How much longer than driving alone may your time in the car be?"),
        [minutes_choices(say, 5, 10, 15, 20), [usual, Choice(say.label("No limit"), NONE)]],
        minutes_hint(say, most),
    )


def tolls_question(say: Localizer) -> Prompt:
    return Prompt(
        say("When you drive, shall I keep you off toll roads wherever there is another way?"), yes_or_no(say)
    )


def corridor_question(say: Localizer) -> Prompt:
    choices = [
        [Choice(say.label("Near my own route"), OWN_ROUTE)],
        [Choice(say.label("Near a road or place"), NAMED_PLACE)],
        [Choice(say.label("Anywhere"), NONE)],
    ]
    return Prompt(say("Where may the people in your car live?"), choices)


def corridor_label(say: Localizer) -> str:
    return say.label("Pickup area")


def along_question(say: Localizer) -> Markup:
    return say("Near which road or place? Type its name, or send a pin (📎 → Location).")


def width_question(say: Localizer) -> Prompt:
    return Prompt(say("How far from it, at most?"), [_distances(say, 0.5, 1, 2, 5)], _distance_hint(say))


def quiet_question(say: Localizer) -> Prompt:
    usual = [_span(say, time(begin), time(end)) for begin, end in ((21, 7), (22, 7), (23, 6))]
    return Prompt(
        say(
            "When shall I stay quiet? In those hours I write unasked only about your next departure. Tap "
            "or type them."
        ),
        [[Choice(it, it) for it in usual], [Choice(say.label("No quiet hours"), NONE)]],
        say("Please type two times, such as 22:00-07:00."),
    )


def _extra_time(say: Localizer, preferences: Preferences, community: Community) -> str:
    own, raised = preferences.max_extra_minutes, preferences.driving_extra_minutes
    if own is not None:
        return say.duration(timedelta(minutes=own))
    if raised == MOST_FLEX_MINUTES:
        return say.label("no limit")
    return _at_the_wheel(say, community.driver_extra_minutes if raised is None else raised)


def _at_the_wheel(say: Localizer, minutes: int) -> str:
    return say.label("{span} when I drive", span=say.duration(timedelta(minutes=minutes)))


def _distances(say: Localizer, *amounts: float) -> list[Choice]:
    return [Choice(say.distance(it * METRES_PER_UNIT[say.distance_unit]), str(it)) for it in amounts]


def _distance_hint(say: Localizer) -> Markup:
    return say("Please give a distance, such as {example}.", example=_distances(say, 5)[0].label)


def _corridor_name(say: Localizer, corridor: Corridor) -> str:
    distance = say.distance(corridor.metres)
    if corridor.along:
        return say.label("within {distance} of {place}", distance=distance, place=corridor.along.label)
    return say.label("within {distance} of my route", distance=distance)


def _yes_or_no(say: Localizer, value: bool) -> str:
    return say.label("Yes") if value else say.label("No")


def _span(say: Localizer, begin: time, end: time) -> str:
    return f"{say.time(begin)}–{say.time(end)}"

"""What is coming, apart from the rides' own cards."""

from collections.abc import Sequence
from datetime import date, time

from bot.message import Message
from bot.views.buttons import Verb, button, command, keyboard
from bot.views.layout import lines
from locales.voice import Voice


def rest_of_agenda(
    say: Voice, *, has_rides: bool, waits: Sequence[date], paused: bool, run_time: time
) -> Message | None:
    if has_rides and not waits:
        return None
    dates = say.all_of(say.date(day) for day in waits)
    text = lines(
        None if has_rides else say("You have no rides coming."),
        say("I’m still looking for a match for {dates}.", dates=dates) if waits else None,
        next_run(say, run_time, paused=paused),
    )
    resume = button(say.label("Resume matching"), Verb.PAUSE, False) if paused else None
    return Message(text, keyboard([command(say.label("Find a match now"), "match"), resume]))


def next_run(say: Voice, run_time: time, *, paused: bool) -> str:
    if paused:
        return say("Matching is paused: you get no offers unless you ask.")
    return say(
        "Every day at {time} I look for your next day’s pool, and message you.", time=say.time(run_time)
    )

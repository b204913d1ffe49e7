"""Why there is no match, and what would help."""

from dataclasses import dataclass
from datetime import date, timedelta

from markupsafe import Markup

from bot.core.messages.message import Button, Message
from bot.features.matches import near_miss_views
from bot.features.matches.near_miss import NearMiss
from bot.features.meeting_points.views import walk_buttons
from bot.telegram.buttons import Verb, button, command, in_rows, keyboard
from bot.telegram.formatting import bold, lines, paragraphs, quoted
from locales.localizer import Localizer
from matching.commuter import Direction, Role
from matching.plan import Cause, Reason
from storage.models.member import Commute, Concession

_A_WALK_MAY_HELP = (Cause.TOO_FAR, Cause.LIMITS, Cause.NO_SAVING)
_ANOTHER_TIME_MAY_HELP = (Cause.TIMES, Cause.TRIP_HOME, Cause.TAKEN)


@dataclass(frozen=True)
class NoMatch:
    """A search that found nothing.

    `size` is the number of passengers asked for; `directions` are the trips left without a car. With
    `to_work_only`, a car would take them there but none back. `ride_home_text` is the organiser's. If only
    the other member of a `miss` has to give, they have been asked.
    """

    day: date
    role: Role
    directions: tuple[Direction, ...]
    reason: Reason
    size: int | None = None
    to_work_only: bool = False
    driver_asked: bool = False
    could_walk: bool = False
    ride_to_work_ahead: bool = False
    ride_home_text: str = ""
    miss: NearMiss | None = None

    @property
    def lacks_only_a_ride_home(self) -> bool:
        return self.role is Role.PASSENGER and self.directions == (Direction.TO_HOME,)


def no_match(say: Localizer, outcome: NoMatch, commute: Commute) -> Message:
    drives, day = outcome.role is not Role.PASSENGER, outcome.day
    another_day = button(say.label("Another day"), Verb.MATCH_DAYS)
    candidates = button(say.label("See candidates"), Verb.CANDIDATES, day) if drives else None
    if outcome.size and outcome.size > 1 and outcome.reason.cause is Cause.NO_SAVING:
        text = say.plural(
            "No pool of exactly {n} passenger works on {date}. A smaller one may.",
            "No pool of exactly {n} passengers works on {date}. A smaller one may.",
            outcome.size,
            date=say.date(day),
        )
        any_size = button(say.label("Let the bot choose"), Verb.MATCH_SIZE, day, None)
        return Message(text, keyboard([any_size], [candidates, another_day]))
    advice, remedies = _advice(say, outcome, commute)
    if outcome.role is Role.DRIVER:
        waiting = say("I’ll tell you as soon as a passenger fits.")
    elif outcome.lacks_only_a_ride_home:
        waiting = say("You’re in line, but I can’t promise a car. Please plan another way home too.")
    else:
        waiting = say(
            "You’re in line: I’ll offer you a seat as soon as one appears, and won’t repeat this every day."
        )
    asked = say("I’ve asked a driver for a few more minutes than usual.") if outcome.driver_asked else None
    guarantee = (
        lines(say("From your organiser:"), quoted(outcome.ride_home_text)) if outcome.ride_home_text else None
    )
    half_day, choice = _half_day(say, outcome)
    heading = lines(bold(_heading(say, outcome)), cause(say, outcome.reason.cause), advice)
    walking = walk_buttons(say, 0) if outcome.could_walk and outcome.reason.cause in _A_WALK_MAY_HELP else []
    invite = command(say.label("Invite somebody"), "invite")
    buttons = keyboard(remedies, walking, [choice], *in_rows([candidates, another_day, invite], 2))
    return Message(paragraphs(heading, half_day, guarantee, lines(asked, waiting)), buttons)


def _half_day(say: Localizer, outcome: NoMatch) -> tuple[Markup | None, Button | None]:
    if outcome.ride_to_work_ahead:
        return say("⚠️ Your ride to work still stands. Give it up unless you can get home another way."), None
    if outcome.to_work_only:
        text = say("A car could take you to work, but I offer that only if you have your own way home.")
        return text, button(say.label("I have my own way home"), Verb.TO_WORK_ONLY, outcome.day)
    return None, None


def cause(say: Localizer, why: Cause) -> Markup:
    return {
        Cause.NO_ROAD: say("I can’t find a road between home and work."),
        Cause.NO_SEATS: say("The car has no seats to offer."),
        Cause.NO_DRIVERS: say("No driver is free that day."),
        Cause.NO_PASSENGERS: say("No passenger is free that day."),
        Cause.NOBODY: say("Nobody else is free that day."),
        Cause.PREFERENCES: say("Preferences rule out those who go the same way."),
        Cause.TRIP_HOME: say("The way to work fits, but the times home don’t."),
        Cause.TIMES: say("The others travel at other times."),
        Cause.TOO_FAR: say("The detour to the others is too long."),
        Cause.LIMITS: say("Sharing would break a limit on distance or extra time."),
        Cause.NO_SAVING: say("The detour would cost more than sharing saves."),
        Cause.TAKEN: say("Those who would fit aren’t available."),
    }[why]


def _heading(say: Localizer, outcome: NoMatch) -> Markup:
    when = say.date(outcome.day)
    if outcome.role is Role.DRIVER:
        return say("No passengers for {date} yet.", date=when)
    if outcome.role is Role.EITHER:
        return say("No pool for {date} yet.", date=when)
    if outcome.directions == (Direction.TO_HOME,):
        return say("No ride home for {date} yet.", date=when)
    return say("No car for {date} yet.", date=when)


def _advice(say: Localizer, outcome: NoMatch, commute: Commute) -> tuple[Markup, list[Button]]:
    if found := outcome.reason.help:
        minutes = -(-found.flex_seconds // 60)
        span = say.duration(timedelta(minutes=minutes))
        advice = say.plural(
            "Leaving up to {span} earlier, and getting home that much later, would give you {n} match.",
            "Leaving up to {span} earlier, and getting home that much later, would give you {n} matches.",
            found.matches,
            span=span,
        )
        given = Concession(outcome.day, commute.flex_on(outcome.day) + minutes)
        return advice, near_miss_views.buttons(say, given, commute)
    if (miss := outcome.miss) and miss.own:
        advice = near_miss_views.own_part(say, miss.own, commute, other_too=bool(miss.other))
        return advice, near_miss_views.buttons(say, miss.own, commute)
    if miss:
        return say("Somebody nearby nearly fits. I’ve asked them whether they can adjust."), []
    if outcome.lacks_only_a_ride_home and outcome.reason.cause in _ANOTHER_TIME_MAY_HELP:
        leave = button(say.label("Leave at another time"), Verb.LEAVE_WHEN, outcome.day)
        return say("There may be a car at another time."), [leave]
    profile = [command(say.label("Change my commute"), "profile")]
    match outcome.reason.cause:
        case Cause.NO_ROAD | Cause.NO_SEATS:
            return say("Please check your places and seats."), profile
        case Cause.LIMITS if outcome.role is Role.PASSENGER:
            return say("It may be a driver’s limit. Meeting the car nearer its way may help."), profile
        case Cause.PREFERENCES | Cause.LIMITS:
            return say("Fewer preferences may help."), [button(say.label("Preferences"), Verb.PREFERENCES)]
        case Cause.TIMES | Cause.TRIP_HOME:
            return say("Other times, or more flexibility, may help."), profile
        case Cause.TOO_FAR | Cause.NO_SAVING:
            return say("Starting from a station or car park on a main road may help."), profile
    return say("It helps to bring in colleagues and neighbours."), []
